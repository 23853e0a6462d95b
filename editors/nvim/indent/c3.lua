if vim.b.did_indent then
  return
end
vim.b.did_indent = true

vim.bo.indentexpr = "v:lua.require'c3ls.indent'.indent(v:lnum)"
-- "<:>" is a colon; "0=word" fires when a line so far is that word.
vim.bo.indentkeys = '0{,0},0),0],<:>,!^F,o,O,0=else,0=*>,0=$else,0=$endif,0=$endfor,0=$endforeach,0=$endswitch'
-- While the completion menu is open, Neovim matches these keys against keywords only.
vim.opt_local.iskeyword:append('$')
vim.b.undo_indent = 'setlocal indentexpr< indentkeys< iskeyword<'
