if vim.fn.has('nvim-0.11') == 0 then
  return
end

vim.filetype.add({ extension = { c3 = 'c3', c3i = 'c3', c3t = 'c3' } })

vim.api.nvim_create_autocmd('FileType', {
  group = vim.api.nvim_create_augroup('c3ls', {}),
  pattern = 'c3',
  callback = function(event)
    require('c3ls.parser').highlight(event.buf)
    require('c3ls.closers').attach(event.buf)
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

local function add_command(name, action, options)
  vim.api.nvim_create_user_command(name, function(command)
    require('c3ls.requests').report_failure(action, command.fargs)
  end, options)
end

add_command('C3lsRun', function(arguments)
  require('c3ls.run').main(arguments)
end, { nargs = '*', desc = 'Build and run main, with these arguments' })

add_command('C3lsTest', function()
  require('c3ls.run').test()
end, { desc = 'Run the test at the cursor' })

add_command('C3lsExpandMacro', function()
  require('c3ls.macros').expand()
end, { desc = 'Show the expansion of the macro call at the cursor' })

add_command('C3lsUpgrade', function(arguments)
  require('c3ls.rewriting').run('c3ls/upgrade', { from = arguments[1] })
end, { nargs = '?', desc = 'Rewrite the project for the installed C3; the argument names the old release' })

add_command('C3lsFix', function(arguments)
  require('c3ls.rewriting').run('c3ls/fix', { unsafe = arguments[1] == 'unsafe' })
end, { nargs = '?', desc = "Apply every safe fix in the project; with 'unsafe', the unsafe ones too" })

add_command('C3lsUndo', function()
  require('c3ls.rewriting').undo()
end, { desc = 'Take back the last :C3lsUpgrade or :C3lsFix, in every file' })
