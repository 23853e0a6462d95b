--- Installs the server from this checkout into Neovim's data folder, with scripts/dev.py.
local M = {}

local checkout = require('c3ls.checkout')

local IS_WINDOWS = vim.fn.has('win32') == 1
local FOLDER = vim.fs.joinpath(vim.fn.stdpath('data'), 'c3ls')
local PROGRAM = vim.fs.joinpath(FOLDER, 'bin', IS_WINDOWS and 'c3ls.exe' or 'c3ls')
local LOG = vim.fs.joinpath(FOLDER, 'install.log')
local PYTHONS = { 'python3', 'python', 'py', 'python3.14', 'python3.13', 'python3.12', 'python3.11' }
local LINES_OF_A_FAILURE = 12

local is_running = false

local function notify(message, level)
  vim.notify('c3ls: ' .. message, level)
end

--- The server that :C3lsInstall set up, or else the name to look for on PATH.
function M.program()
  return vim.fn.executable(PROGRAM) == 1 and PROGRAM or 'c3ls'
end

--- Neovim only logs that a server is missing.
function M.advise_if_missing()
  local command = vim.lsp.config.c3ls.cmd
  local is_missing = vim.deep_equal(command, { 'c3ls' }) and vim.fn.executable('c3ls') == 0
  local is_enabled = not vim.lsp.is_enabled or vim.lsp.is_enabled('c3ls')
  if is_missing and is_enabled and not is_running then
    vim.notify_once('c3ls: The server is not installed. Run :C3lsInstall.', vim.log.levels.WARN)
  end
end

local function find_python()
  local candidates = vim.list_extend({ vim.g.python3_host_prog and vim.fn.expand(vim.g.python3_host_prog) }, PYTHONS)
  return vim.iter(candidates):find(function(name)
    local is_recent = { name, '-I', '-c', 'import sys; sys.exit(sys.version_info < (3, 11))' }
    return vim.fn.executable(name) == 1 and vim.system(is_recent, { cwd = checkout }):wait().code == 0
  end)
end

--- Starts the new server for the open files, unless the user's configuration names another.
local function restart()
  if vim.lsp.is_enabled and not vim.lsp.is_enabled('c3ls') then
    return
  end
  local command = vim.lsp.config.c3ls.cmd
  if type(command) ~= 'table' or (command[1] ~= 'c3ls' and command[1] ~= PROGRAM) then
    return notify('Your configuration sets `cmd`. Remove it to use the server just installed.', vim.log.levels.WARN)
  end
  vim.lsp.config('c3ls', { cmd = vim.list_extend({ PROGRAM }, command, 2) })
  for _, client in ipairs(vim.lsp.get_clients({ name = 'c3ls' })) do
    client:stop()
  end
  vim.wait(5000, function()
    return #vim.lsp.get_clients({ name = 'c3ls' }) == 0
  end)
  vim.lsp.enable('c3ls')
end

local function report_failure(output)
  vim.fn.mkdir(FOLDER, 'p')
  vim.fn.writefile(output, LOG)
  local ending = table.concat(vim.list_slice(output, math.max(1, #output - LINES_OF_A_FAILURE + 1)), '\n')
  local message = 'The install failed, and nothing was changed. The log is %s, and it ends:\n%s'
  notify(message:format(LOG, ending), vim.log.levels.ERROR)
end

--- Runs in the background, unless `wait` is set. Then it returns whether it succeeded.
--- @param options? { wait: boolean }
function M.install(options)
  local script = checkout .. '/scripts/dev.py'
  if is_running then
    return notify('An install is already running.', vim.log.levels.WARN)
  elseif not vim.uv.fs_stat(script) then
    return notify(script .. ' is missing. Load this plugin from a whole checkout of c3ls.', vim.log.levels.ERROR)
  end
  local python = find_python()
  if not python then
    local advice = 'Install it, or name it in vim.g.python3_host_prog.'
    return notify('Installing needs Python 3.11 or later, and none is on PATH. ' .. advice, vim.log.levels.ERROR)
  end

  local output, has_succeeded = {}, false
  -- A job's chunks end anywhere in a line.
  local function line_reader()
    local unfinished = ''
    return function(_, chunks)
      chunks[1] = unfinished .. chunks[1]
      unfinished = table.remove(chunks)
      for _, line in ipairs(chunks) do
        table.insert(output, (line:gsub('\r$', '')))
        if vim.startswith(line, '==> ') then
          notify(vim.trim(line:sub(5)))
        end
      end
    end
  end

  -- Unlike vim.system's children, a job and all that it started end when Neovim does.
  local job = vim.fn.jobstart({ python, script, 'install', '--into', FOLDER }, {
    cwd = checkout,
    stdin = 'null',
    on_stdout = line_reader(),
    on_stderr = line_reader(),
    on_exit = function(_, code)
      is_running, has_succeeded = false, code == 0
      if has_succeeded then
        restart()
      elseif vim.v.exiting == vim.NIL then
        report_failure(output)
      end
    end,
  })
  is_running = job > 0
  if options and options.wait then
    vim.fn.jobwait({ job })
    return has_succeeded
  end
end

return M
