if vim.fn.has('nvim-0.11') == 0 then
  return
end

vim.api.nvim_create_user_command('C3lsInstall', function(command)
  require('c3ls.install').install({ wait = command.bang })
end, { bang = true, desc = 'Install the c3ls server from this checkout; with !, wait until it is done' })

vim.api.nvim_create_autocmd('FileType', {
  group = vim.api.nvim_create_augroup('c3ls.install', {}),
  pattern = 'c3',
  callback = function()
    vim.schedule(require('c3ls.install').advise_if_missing)
  end,
})
