--- Indents a line from the tokens above it. The rules are those of c3ls/ide/formatting/on_type.py.
local M = {}

local function set(words)
  local found = {}
  for word in words:gmatch('%S+') do
    found[word] = true
  end
  return found
end

local CLOSER_OF = { ['{'] = '}', ['('] = ')', ['['] = ']' }
for word in pairs(set('if for foreach switch')) do
  CLOSER_OF['$' .. word] = '$end' .. word
end
local CLOSERS = set('} ) ] $else $endif $endfor $endforeach $endswitch')
local PARENTHESES = set(') ]')
local LABELS = set('case default $case $default')
-- These may have a body without braces on the next line. `if` may not.
local CONTROL = set('for foreach foreach_r while defer')
local HEADINGS = set('if else for foreach foreach_r while defer do switch')
local DECLARATIONS = set('fn macro struct union bitstruct enum constdef interface module')
local END_OF = { ['/*'] = '*/', ['<*'] = '*>', ['`'] = '`' }

--- The tokens of a line, without comments. `state.open` lists the comments or raw string that run on.
local function tokens_of(line, state, indent)
  local tokens, at, open = {}, 1, state.open
  while at <= #line do
    local two, inside = line:sub(at, at + 1), open[#open]
    local width = 1
    if inside then
      if vim.startswith(two, END_OF[inside]) then
        width = #END_OF[table.remove(open)]
      elseif inside == '/*' and two == '/*' then
        open[#open + 1], width = two, 2
      end
    elseif two == '//' then
      break
    elseif two == '/*' or (two == '<*' and line:sub(at - 1, at - 1) ~= '[') then
      open[1], width, state.comment_indent = two, 2, indent
    elseif two:match('^["\']') then
      while at + width <= #line and line:sub(at + width, at + width) ~= two:sub(1, 1) do
        width = width + (line:sub(at + width, at + width) == '\\' and 2 or 1)
      end
      tokens[#tokens + 1], width = '"', width + 1
    elseif two:match('^%S') then
      local token = line:match('^[$@#]*[%w_]+', at) or (two == '::' and two) or two:sub(1, 1)
      tokens[#tokens + 1], width, open[1] = token, #token, token == '`' and token or nil
    end
    at = at + width
  end
  return tokens
end

--- The position in `blocks` of the one that the token closes.
local function closed_by(blocks, token)
  for at = CLOSERS[token] and #blocks or 0, 2, -1 do
    if blocks[at].closer == (token == '$else' and '$endif' or token) then
      return at
    end
  end
end

local function end_statement(block)
  block.statement, block.keyword = nil, ''
end

local function read(state, token, indent, is_first)
  local blocks = state.blocks
  local block, closed = blocks[#blocks], closed_by(blocks, token)
  local in_label = LABELS[block.keyword]
  state.previous = token
  if closed then
    for at = #blocks, closed + (token == '$else' and 1 or 0), -1 do
      blocks[at] = nil
    end
    if not PARENTHESES[token] then
      end_statement(blocks[#blocks])
    end
  elseif token == ';' or (token == ':' and in_label) or (token == ',' and block.closer == '}' and not in_label) then
    end_statement(block)
  else
    if not block.statement or (is_first and HEADINGS[token]) then
      block.statement = indent
    end
    if LABELS[token] and block.keyword ~= 'nextcase' then
      block.keyword, block.label = token, block.label or indent
    elseif HEADINGS[token] or token == 'nextcase' then
      block.keyword, block.last_if = token, token == 'if' and indent or block.last_if
    elseif CLOSER_OF[token] then
      local is_body = token == '{' and not is_first and not PARENTHESES[block.closer]
      local base = is_body and block.statement or indent
      blocks[#blocks + 1] = { closer = CLOSER_OF[token], base = base, keyword = '', is_compile_time = #token > 1 }
    end
  end
end

local function read_line(state, number)
  local indent, depth = vim.fn.indent(number), #state.blocks
  for position, token in ipairs(tokens_of(vim.fn.getline(number), state, indent)) do
    read(state, token, indent, position == 1)
  end
  -- The header of a `$if` or its kin ends with its line.
  local block = state.blocks[#state.blocks]
  if #state.blocks > depth and block.is_compile_time then
    end_statement(block)
  end
end

--- The state after the last line that was read, so that `=` on a long function does not read it again for each line.
local last_read = {}

local function state_before(number, unit)
  local first = math.max(number - 1, 1)
  while first > 1 and not DECLARATIONS[vim.fn.getline(first):match('^%l+%f[%s]')] do
    first = first - 1
  end
  local lines = vim.fn.getline(first, number - 1)
  local state, done = last_read.state, last_read.lines or {}
  if last_read.unit ~= unit or #done > #lines or not vim.deep_equal(done, vim.list_slice(lines, 1, #done)) then
    state, done = { blocks = { { closer = '', base = -unit, keyword = '' } }, open = {}, previous = '' }, {}
  end
  for line = first + #done, number - 1 do
    read_line(state, line)
  end
  last_read = { state = state, lines = lines, unit = unit }
  return state
end

--- For 'indentexpr': the indentation in columns, or -1 to keep it.
function M.indent(number)
  local unit, line, current = vim.fn.shiftwidth(), vim.fn.getline(number), vim.fn.indent(number)
  local state = state_before(number, unit)
  local is_blank = not line:find('%S')
  if state.open[1] == '<*' and (is_blank or line:match('^%s*%*>')) then
    return state.comment_indent + (is_blank and 1 or 0)
  elseif state.open[1] then
    return -1
  end
  local first, previous = tokens_of(line, { open = {} })[1], state.previous
  local block, closed = state.blocks[#state.blocks], closed_by(state.blocks, first)
  -- A continued line may be lined up with anything further right.
  local function continued(from)
    return first and math.max(current, from + unit) or from + unit
  end
  if closed then
    return state.blocks[closed].base
  elseif PARENTHESES[block.closer] then
    return continued(block.base)
  elseif LABELS[first] then
    return block.label or block.base + unit
  elseif first == 'else' and block.last_if then
    return block.last_if
  elseif not block.statement then
    local is_case_block = first == '{' and block.label and previous == ':'
    return is_case_block and block.label or (block.label or block.base) + unit
  elseif first == '{' then
    return block.statement
  elseif CONTROL[block.keyword] and (previous == ')' or CONTROL[previous]) then
    return block.statement + unit
  end
  -- After a heading such as `fn void f()`, the brace is the likely next token.
  return not first and previous:match('[%w)]$') and block.statement or continued(block.statement)
end

return M
