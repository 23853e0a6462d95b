--- Whether a file belongs to the standard library or to a .c3l library.
local function is_library(path)
  for folder in vim.fs.parents(path) do
    local is_std = vim.fs.basename(folder) == 'std' and vim.uv.fs_stat(folder .. '/libc/libc.c3')
    if is_std or vim.endswith(folder, '.c3l') then
      return true
    end
  end
  return false
end

--- The server of the buffer that the user came from, or else any.
local function running_server()
  local previous = vim.fn.bufnr('#')
  return previous > 0 and vim.lsp.get_clients({ name = 'c3ls', bufnr = previous })[1]
    or vim.lsp.get_clients({ name = 'c3ls' })[1]
end

local SIGNATURE_HELP = 'editor.action.triggerParameterHints'
local SUGGEST = 'editor.action.triggerSuggest'
local MOVE_TO_MODULE = 'c3ls.moveToModule'

---@type vim.lsp.Config
return {
  cmd = { require('c3ls.install').program() },
  filetypes = { 'c3' },
  root_markers = { 'project.json5', 'project.json', 'manifest.json', '.git' },
  -- What the server may ask for once a completion or a code action is accepted.
  capabilities = { experimental = { commands = { commands = { SIGNATURE_HELP, SUGGEST, MOVE_TO_MODULE } } } },
  commands = {
    [SIGNATURE_HELP] = vim.schedule_wrap(function()
      vim.lsp.buf.signature_help({ focusable = false, silent = true })
    end),
    [MOVE_TO_MODULE] = function(command)
      require('c3ls.requests').report_failure(require('c3ls.moves').pick, command.arguments[1])
    end,
    [SUGGEST] = vim.schedule_wrap(function()
      vim.lsp.completion.get()
    end),
  },
  -- A jump into a library stays with the project's server, which knows the target and the library's users.
  root_dir = function(buffer, on_root)
    local server = is_library(vim.api.nvim_buf_get_name(buffer)) and running_server()
    if server then
      on_root(server.root_dir)
    else
      on_root(vim.fs.root(buffer, vim.lsp.config.c3ls.root_markers))
    end
  end,
}
