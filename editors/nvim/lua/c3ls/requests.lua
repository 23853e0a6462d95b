--- The `c3ls/` requests, for the plugin's commands. Failures are raised as messages for the user.
local M = {}

local TIMEOUT_MS = 60000

function M.fail(message)
  error(message, 0)
end

function M.client()
  local client = vim.lsp.get_clients({ bufnr = 0, name = 'c3ls' })[1]
    or vim.lsp.get_clients({ bufnr = 0, name = 'c3_lsp' })[1]
  return client or M.fail('c3ls is not attached to this buffer. :checkhealth c3ls says why.')
end

function M.ask(method, params)
  local reply, problem = M.client():request_sync(method, params, TIMEOUT_MS, 0)
  if not reply or reply.err then
    M.fail(('%s failed: %s'):format(method, reply and reply.err.message or problem))
  end
  return reply.result
end

--- Runs an action, and shows its failure without a traceback.
function M.report_failure(action, ...)
  local succeeded, problem = pcall(action, ...)
  if not succeeded then
    vim.notify(tostring(problem), vim.log.levels.ERROR)
  end
end

return M
