if vim.fn.has('nvim-0.11') == 0 then
  return
end

vim.filetype.add({ extension = { c3 = 'c3', c3i = 'c3', c3t = 'c3' } })

vim.api.nvim_create_autocmd('FileType', {
  group = vim.api.nvim_create_augroup('c3ls', {}),
  pattern = 'c3',
  callback = function(event)
    require('c3ls.parser').highlight(event.buf)
  end,
})

vim.api.nvim_create_user_command('C3lsInstallParser', function()
  local problem = require('c3ls.parser').install()
  if problem then
    vim.notify(problem, vim.log.levels.ERROR)
  else
    vim.notify('The C3 parser is installed. Restart Neovim to use it.')
  end
end, { desc = "Compile c3ls's tree-sitter parser, and install it with its queries" })
