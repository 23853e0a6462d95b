local requests = require('c3ls.requests')

local M = {}

local NEW_MODULE = 'New module...'

--- Run by a code action of the server's: asks for a module, and moves the selected declarations there.
function M.pick(selection)
  local client = requests.client()
  local function move(module)
    local edit = requests.ask('c3ls/move', vim.tbl_extend('force', selection, { module = module }))
    vim.lsp.util.apply_workspace_edit(edit, client.offset_encoding)
  end
  local function chosen(module)
    if module and module ~= '' then
      requests.report_failure(move, module)
    end
  end
  local choices = vim.list_extend(requests.ask('c3ls/moveTargets', selection), { NEW_MODULE })
  vim.ui.select(choices, { prompt = 'Move to which module?' }, function(choice)
    if choice == NEW_MODULE then
      vim.ui.input({ prompt = "The module's whole path: " }, chosen)
    else
      chosen(choice)
    end
  end)
end

return M
