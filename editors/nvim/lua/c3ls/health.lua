local M = {}

local INSTALL = 'Run :C3lsInstall.'
local NAME_IT = "Or name it: vim.lsp.config('c3ls', { cmd = { '/path/to/c3ls' } })"
local TIMEOUT_MS = 60000
local FLAGS = {
  compilerPath = '--compiler-path',
  stdlibPath = '--stdlib-path',
  langVersion = '--lang-version',
  target = '--target',
  platform = '--platform',
  cachePath = '--cache-path',
}

local function output_of(command)
  local result = vim.system(command, { text = true }):wait(TIMEOUT_MS)
  return vim.trim((result.stdout or '') .. (result.stderr or ''))
end

--- Puts a subcommand before the flags, and so after the "-m c3ls" of a Python command line.
local function with_subcommand(command, subcommand)
  local words = vim.list_slice(command)
  table.insert(words, words[2] == '-m' and 4 or 2, subcommand)
  return words
end

local function check_server(command)
  if vim.fn.executable(command[1]) == 0 then
    vim.health.error(('"%s" was not found.'):format(command[1]), { INSTALL, NAME_IT })
    return false
  end
  local program = vim.fn.exepath(command[1])
  local version = output_of(vim.list_extend(vim.list_slice(command), { '--version' }))
  if not version:match('^c3ls %d+%.%d+%.%d+') then
    local message = '%s is another program. Its version is "%s".'
    vim.health.error(message:format(program, version), { INSTALL, NAME_IT })
    return false
  end
  vim.health.ok(('%s at %s'):format(version, program))
  return true
end

local function report_project(config)
  local command = with_subcommand(config.cmd, 'doctor')
  for setting, flag in pairs(FLAGS) do
    local value = vim.tbl_get(config, 'settings', 'c3ls', setting)
    if value then
      table.insert(command, ('%s=%s'):format(flag, value))
    end
  end
  local client = vim.lsp.get_clients({ name = 'c3ls' })[1]
  table.insert(command, client and client.root_dir or vim.fn.getcwd())
  vim.health.start('c3ls doctor')
  vim.health.info(output_of(command))
end

function M.check()
  vim.health.start('c3ls')
  if vim.fn.has('nvim-0.11') == 0 then
    vim.health.error('This plugin needs Neovim 0.11 or later.')
    return
  end
  if not vim.lsp.is_enabled or vim.lsp.is_enabled('c3ls') then
    vim.health.ok('The configuration is loaded.')
  else
    vim.health.warn('The server is not enabled.', "Add vim.lsp.enable('c3ls') to init.lua.")
  end
  if require('c3ls.parser').is_installed() then
    vim.health.ok('The tree-sitter parser is installed.')
  else
    vim.health.info('Colours come from the server alone. :C3lsInstallParser adds tree-sitter highlighting.')
  end
  local config = vim.lsp.config.c3ls
  if type(config.cmd) == 'table' and check_server(config.cmd) then
    report_project(config)
  end
end

return M
