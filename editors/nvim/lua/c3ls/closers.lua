--- Lets a typed `)` or `}` take the place of the one that a completion has inserted.
local M = {}

local NAMESPACE = vim.api.nvim_create_namespace('c3ls.closers')
local GROUP = vim.api.nvim_create_augroup('c3ls.closers', {})
local OPENERS = { [')'] = '(', ['}'] = '{' }
local has_completed = false

--- Marks the pair around the cursor, if it is empty.
local function mark_pair()
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local line = vim.api.nvim_get_current_line()
  if OPENERS[line:sub(column + 1, column + 1)] == line:sub(column, column) then
    local range = { end_col = column + 1, invalidate = true }
    vim.api.nvim_buf_set_extmark(0, NAMESPACE, row - 1, column - 1, range)
  end
end

local function forget()
  has_completed = false
  vim.api.nvim_buf_clear_namespace(0, NAMESPACE, 0, -1)
end

--- Whether a closer after this text would belong to something in it.
local function is_open(text, closer)
  local code = text:gsub('\\.', ''):gsub("'[^']'", ''):gsub('"[^"]*"', ''):gsub('`[^`]*`', '')
  return code:gsub('%b' .. OPENERS[closer] .. closer, ''):find('["\'`' .. OPENERS[closer] .. ']') ~= nil
end

--- For InsertCharPre, where the text cannot be changed.
local function before_typing()
  if has_completed then
    has_completed = false
    mark_pair()
  end
  local typed, row, column = vim.v.char, unpack(vim.api.nvim_win_get_cursor(0))
  if not OPENERS[typed] or vim.api.nvim_get_current_line():sub(column + 1, column + 1) ~= typed then
    return
  end
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, NAMESPACE, 0, -1, { details = true })) do
    local _, start_row, start_column, ends = unpack(mark)
    if not ends.invalid and ends.end_row == row - 1 and ends.end_col == column + 1 then
      local inside = vim.api.nvim_buf_get_text(0, start_row, start_column + 1, row - 1, column, {})
      if not is_open(table.concat(inside, ' '), typed) then
        vim.v.char = ''
        return vim.api.nvim_feedkeys(vim.keycode('<C-g>U<Right>'), 'in', false)
      end
    end
  end
end

function M.attach(buffer)
  vim.api.nvim_clear_autocmds({ group = GROUP, buffer = buffer })
  local function on(event, callback)
    vim.api.nvim_create_autocmd(event, { group = GROUP, buffer = buffer, callback = callback })
  end
  on('CompleteDone', function()
    -- The snippet is expanded by another handler of this event, so it is looked at with the next key.
    has_completed = vim.tbl_get(vim.v.completed_item, 'user_data', 'nvim', 'lsp') ~= nil or has_completed
  end)
  on('InsertCharPre', before_typing)
  on('InsertLeave', forget)
end

return M
