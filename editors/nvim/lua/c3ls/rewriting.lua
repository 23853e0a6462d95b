--- :C3lsUpgrade and :C3lsFix, which edit the buffers of a whole project, and :C3lsUndo, which takes that back.
local requests = require('c3ls.requests')

local M = {}

--- The state of each buffer before and after the last of these edits.
local last = {}

local function change_number(buffer)
  return vim.api.nvim_buf_call(buffer, function()
    return vim.fn.undotree().seq_cur
  end)
end

local function edited_buffers(edit)
  local uris = vim.tbl_keys(edit.changes or {})
  for _, change in ipairs(edit.documentChanges or {}) do
    table.insert(uris, change.textDocument.uri)
  end
  return vim.tbl_map(vim.uri_to_bufnr, uris)
end

local function apply(answer, client)
  local states = {}
  for _, buffer in ipairs(edited_buffers(answer.edit)) do
    vim.fn.bufload(buffer)
    -- Setting this ends the open undo block, so that the edit is a step of its own.
    vim.bo[buffer].undolevels = vim.bo[buffer].undolevels
    states[buffer] = { before = change_number(buffer) }
  end
  vim.lsp.util.apply_workspace_edit(answer.edit, client.offset_encoding)
  for buffer, state in pairs(states) do
    state.after = change_number(buffer)
  end
  if #answer.notes > 0 then
    local items = vim.lsp.util.locations_to_items(answer.notes, client.offset_encoding)
    for _, item in ipairs(items) do
      item.text = item.user_data.message
    end
    vim.fn.setqflist({}, ' ', { title = 'c3ls', items = items })
  end
  last = next(states) and states or last
  local advice = next(states) and ' :wall saves, and :C3lsUndo takes it back.' or ''
  vim.notify(answer.summary .. advice .. (#answer.notes > 0 and ' :copen lists what to look at.' or ''))
end

--- It may take many seconds, so the editor does not wait.
function M.run(method, params)
  local client = requests.client()
  params.textDocument = vim.lsp.util.make_text_document_params()
  vim.api.nvim_echo({ { 'c3ls is rewriting the project…' } }, false, {})
  client:request(method, params, function(problem, answer)
    if problem then
      vim.notify(problem.message, vim.log.levels.ERROR)
    else
      requests.report_failure(apply, answer, client)
    end
  end, 0)
end

function M.undo()
  if not next(last) then
    requests.fail('There is no upgrade or fix to undo.')
  end
  for buffer, state in pairs(last) do
    if not vim.api.nvim_buf_is_loaded(buffer) or change_number(buffer) ~= state.after then
      requests.fail('A file has been edited or closed since. Undo with u in each buffer.')
    end
  end
  for buffer, state in pairs(last) do
    vim.api.nvim_buf_call(buffer, function()
      vim.cmd(('silent undo %d'):format(state.before))
    end)
  end
  last = {}
end

return M
