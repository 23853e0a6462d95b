-- Plugin managers load the root of a repository. This hands over to the Neovim plugin in editors/nvim, and enables
-- the server unless vim.g.c3ls_enable is false.
if vim.fn.has('nvim-0.11') == 0 then
  return
end

local checkout = vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(debug.getinfo(1, 'S').source:sub(2))))
local plugin = vim.fs.joinpath(checkout, 'editors', 'nvim')

-- After the user's own configuration, which overrides ours, and before Neovim's files, which ours override.
local paths = vim.opt.runtimepath:get()
if not vim.list_contains(paths, plugin) then
  table.insert(paths, 2, plugin)
  vim.opt.runtimepath = paths
end
for name in vim.fs.dir(plugin .. '/plugin') do
  dofile(plugin .. '/plugin/' .. name)
end

if vim.g.c3ls_enable ~= false then
  vim.lsp.enable('c3ls')
end
