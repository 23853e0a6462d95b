--- Runs `main` or a test with c3c, and builds them for a debugger.
local requests = require('c3ls.requests')

local M = {}

local NO_COMPILER = 'Running needs the C3 compiler. Install it from c3-lang.org and put c3c on PATH, or name it:\n'
  .. "vim.lsp.config('c3ls', { settings = { c3ls = { compilerPath = '/path/to/c3c' } } })"
local DEBUGGERS = vim.fs.joinpath(require('c3ls.checkout'), 'editors', 'nvim', 'debuggers')
-- The second line is for c3c 0.8.4 and later. The first pattern drops the excerpts of source.
local BUILD_ERRORS = '%-G%\\s%#%\\d%\\+: %.%#,(%f:%l:%c) %trror: %m,(%f:%l) %trror: %m,'
  .. '%f:%l:%c: %trror: %m,%f:%l: %trror: %m,%-G%.%#'

local function project()
  local info = requests.ask('c3ls/projectInfo', { uri = vim.uri_from_bufnr(0) })
  if not info.compiler then
    requests.fail(NO_COMPILER)
  end
  vim.cmd('silent wall')
  return info
end

local function has_main()
  local runnables = requests.ask('c3ls/runnables', { textDocument = { uri = vim.uri_from_bufnr(0) } })
  return vim.iter(runnables):any(function(each)
    return each.kind == 'main'
  end)
end

--- c3c's command line and folder: for the project's target, or else for this file alone.
local function invocation(info, command, arguments)
  if info.root and info.target then
    local is_left_out = not info.listedAs or (info.listedAs == 'test' and command ~= 'test')
    -- From a file with nothing to run, such as a library's, the project's program is meant.
    if not is_left_out or (command ~= 'test' and not has_main()) then
      return vim.list_extend({ info.compiler, command, info.target }, arguments), info.root
    end
    vim.notify('No target lists this file in its sources, so it is compiled alone.')
  end
  local file = vim.api.nvim_buf_get_name(0)
  local alone = command == 'build' and 'compile' or 'compile-' .. command
  return vim.list_extend({ info.compiler, alone, file }, arguments), vim.fs.dirname(file)
end

--- The test whose declaration holds the cursor.
local function test_at_cursor()
  local document = { textDocument = { uri = vim.uri_from_bufnr(0) } }
  local row, name = vim.fn.line('.') - 1, nil
  local function search(symbols)
    for _, symbol in ipairs(symbols or {}) do
      if symbol.range.start.line <= row and row <= symbol.range['end'].line then
        name = symbol.selectionRange.start
        search(symbol.children)
      end
    end
  end
  search(requests.ask('textDocument/documentSymbol', document))
  for _, each in ipairs(requests.ask('c3ls/runnables', document)) do
    if each.kind == 'test' and vim.deep_equal(each.range.start, name) then
      return { name = each.module .. '::' .. each.name, line = name.line + 1, file = vim.api.nvim_buf_get_name(0) }
    end
  end
end

local function show_failures(title, entries, summary)
  vim.fn.setqflist({}, ' ', { title = title, items = entries })
  vim.cmd('botright copen | wincmd p')
  vim.notify(summary, vim.log.levels.ERROR)
end

local function show_build_errors(output)
  local lines = vim.split(vim.trim(output), '\r?\n')
  local entries = vim.fn.getqflist({ lines = lines, efm = BUILD_ERRORS }).items
  if #entries == 0 then
    entries = vim.iter(lines):map(function(line)
      return { text = line }
    end):totable()
  end
  show_failures('c3c', entries, 'The build failed.')
end

--- Runs `main` in a terminal, with these arguments.
function M.main(arguments)
  local command, folder = invocation(project(), 'run', #arguments > 0 and { '--', unpack(arguments) } or {})
  vim.cmd('botright 12new')
  vim.fn.jobstart(command, { cwd = folder, term = true })
  vim.cmd('normal! G')
end

--- What the runner printed for this test alone. Its filter takes a substring, so it runs `add_twice` with `add`.
local function output_of(test, output)
  local lines, is_own = {}, false
  for line in vim.gsplit(output:gsub('\27%[[%d;]*m', ''), '\r?\n') do
    local name = line:match('^Testing (%S+) ')
    is_own = name == test.name or (is_own and not name and not line:match('^%d+ tests? run%.'))
    lines[#lines + 1] = is_own and line or nil
  end
  return table.concat(lines, '\n')
end

local function report(test, result)
  local all = result.stdout .. result.stderr
  local output = output_of(test, result.stdout)
  if output == '' and result.code ~= 0 and not all:find('Testing ', 1, true) then
    return show_build_errors(all)
  elseif output == '' then
    return vim.notify(test.name .. ' did not run: this target does not compile it.', vim.log.levels.WARN)
  elseif output:find('[PASS]', 1, true) and not output:find('[FAIL]', 1, true) then
    if vim.fn.getqflist({ title = 0 }).title == test.name then
      vim.fn.setqflist({}, 'r', { title = test.name, items = {} })
      vim.cmd('cclose')
    end
    return vim.notify(test.name .. ' passed.')
  end
  local failure = { filename = test.file, lnum = test.line, type = 'E', text = 'The test failed.' }
  local place, message = output:match('Test failed %^%^%^ (%( .- %)) ([^\n]*)')
  -- The failure's own place if it is in this file, or else the first frame of the backtrace that is.
  local line = ((place or '') .. output):match('[ /\\]' .. vim.pesc(vim.fs.basename(test.file)) .. ':(%d+)')
  failure.text, failure.lnum = message or failure.text, tonumber(line) or test.line
  local entries = { failure }
  for each in output:gmatch('[^\n]+') do
    entries[#entries + 1] = { text = each }
  end
  show_failures(test.name, entries, test.name .. ' failed.')
end

--- Runs the test at the cursor. A failure goes to the quickfix list.
function M.test()
  local test = test_at_cursor() or requests.fail('The cursor is not in a function marked @test.')
  local command, folder = invocation(project(), 'test', { '--test-filter', test.name })
  vim.notify(('Running %s...'):format(test.name))
  vim.system(command, { cwd = folder, text = true }, vim.schedule_wrap(function(result)
    report(test, result)
  end))
end

--- On Windows, c3c 0.6 and most of 0.7 link without a word. Their program is the one written since `since`.
local function new_executable(folder, since)
  for name, kind in vim.fs.dir(folder, { depth = 4 }) do
    local path = vim.fs.joinpath(folder, name)
    if kind == 'file' and vim.endswith(name, '.exe') and vim.fn.getftime(path) >= since then
      return path
    end
  end
end

local function lldb_commands()
  local commands = vim.json.decode(table.concat(vim.fn.readfile(DEBUGGERS .. '/lldb.json'))).initCommands
  return vim.list_extend(commands, { ('command script import %q'):format(DEBUGGERS .. '/c3_lldb.py') })
end

--- For nvim-dap: builds the test at the cursor, or else `main`, with debug information.
--- @return { program: string, args: string[], cwd: string, initCommands: string[], runInTerminal: boolean }
function M.debug_build()
  local test = test_at_cursor()
  local info = project()
  -- With -v, c3c names the program even for a project that is "quiet". A project's target ignores -o.
  local output, start = vim.fn.tempname(), os.time()
  local arguments = { '-v', '-O0', '-g', '-o', output, test and '--suppress-run' }
  local command, folder = invocation(info, test and 'test' or 'build', arguments)
  local result = vim.system(command, { cwd = folder, text = true }):wait()
  if result.code ~= 0 then
    show_build_errors(result.stdout .. result.stderr)
    requests.fail('The build failed.')
  end
  local program = result.stdout:match("Program linked to executable '([^\n]*)'%.")
    or (vim.uv.fs_stat(output .. '.exe') and output .. '.exe')
    or (vim.fn.has('win32') == 1 and new_executable(folder, start))
    or requests.fail('This target makes no executable.')
  local is_absolute = program:match('^[/\\]') or program:match('^%a:')
  return {
    program = is_absolute and program or vim.fs.joinpath(folder, program),
    args = test and { '--test-filter', test.name, '--test-nocapture' } or {},
    cwd = folder,
    initCommands = lldb_commands(),
    -- Only a terminal takes input. Most releases of lldb-dap refuse one on Windows.
    runInTerminal = vim.fn.has('win32') == 0,
  }
end

return M
