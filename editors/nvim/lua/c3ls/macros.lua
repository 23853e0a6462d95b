local requests = require('c3ls.requests')

local M = {}

--- Shows the expansion of the macro call at the cursor, in a read-only split.
function M.expand()
  local params = vim.lsp.util.make_position_params(0, requests.client().offset_encoding)
  local found = requests.ask('c3ls/expandMacro', params)
  if not found then
    requests.fail('There is no macro call at the cursor.')
  end
  local lines = vim.split(('// Expansion of %s\n%s'):format(found.name, vim.trim(found.expansion)), '\r?\n')
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.api.nvim_open_win(buffer, true, { split = 'below', height = math.min(#lines + 1, math.floor(vim.o.lines / 2)) })
  vim.bo[buffer].filetype, vim.bo[buffer].bufhidden, vim.bo[buffer].modifiable = 'c3', 'wipe', false
  vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buffer })
end

return M
