--- Tree-sitter highlighting with the grammar and the queries of this checkout.
local M = {}

-- Not "c3": nvim-treesitter uses that name for another grammar, whose queries do not fit ours.
local LANGUAGE = 'c3ls'

local checkout = require('c3ls.checkout')

function M.is_installed()
  return vim.treesitter.language.add(LANGUAGE) == true
end

function M.highlight(buffer)
  if M.is_installed() then
    vim.treesitter.language.register(LANGUAGE, 'c3')
    vim.treesitter.start(buffer, LANGUAGE)
  end
end

--- Compiles the parser into Neovim's data folder, and copies the queries that match it.
--- @return string? problem
function M.install()
  local sources = checkout .. '/grammar/src'
  local command = vim.split(vim.env.CC or 'cc', ' ', { trimempty = true })
  if not vim.uv.fs_stat(sources .. '/parser.c') then
    return ('%s/parser.c is missing. Load this plugin from a whole checkout of c3ls.'):format(sources)
  elseif vim.fn.executable(command[1] or '') == 0 then
    return ('The C compiler "%s" was not found. Install one, or name it in $CC.'):format(command[1])
  end

  local site = vim.fn.stdpath('data') .. '/site'
  local library = ('%s/parser/%s.so'):format(site, LANGUAGE)
  local queries = ('%s/queries/%s'):format(site, LANGUAGE)
  local unfinished = site .. '/parser/unfinished.tmp'
  vim.fn.mkdir(vim.fs.dirname(library), 'p')
  vim.fn.mkdir(queries, 'p')
  vim.list_extend(command, { '-shared', '-fPIC', '-O1', '-Dtree_sitter_c3=tree_sitter_' .. LANGUAGE })
  vim.list_extend(command, { '-I.', 'parser.c', 'scanner.c', '-o', unfinished })
  local result = vim.system(command, { cwd = sources, text = true }):wait()
  if result.code ~= 0 then
    return 'The parser failed to compile:\n' .. result.stderr
  end
  -- Writing in place would crash a Neovim that has the old one loaded.
  assert(vim.uv.fs_rename(unfinished, library))
  for name in vim.fs.dir(checkout .. '/queries') do
    if vim.endswith(name, '.scm') then
      assert(vim.uv.fs_copyfile(checkout .. '/queries/' .. name, queries .. '/' .. name))
    end
  end
end

return M
