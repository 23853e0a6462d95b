" Colours for what needs no parser. The server's semantic tokens add the names.
if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,$,@-@,#
syntax sync fromstart

syntax keyword c3Conditional if else switch case default nextcase
syntax keyword c3Repeat for foreach foreach_r while do
syntax keyword c3Statement return break continue defer assert asm try catch
syntax keyword c3Keyword fn macro var alias def typedef distinct attrdef faultdef
syntax keyword c3Structure struct union bitstruct enum constdef interface
syntax keyword c3StorageClass const static extern tlocal inline
syntax keyword c3Include module import
syntax keyword c3Boolean true false null
syntax keyword c3Type void bool char ichar short ushort int uint long ulong int128 uint128 iptr uptr sz isz usz
syntax keyword c3Type float double float16 bfloat float128 any typeid fault anyfault
syntax match c3Type /\<_*\u[0-9A-Z_]*\l\w*\>/
syntax match c3Constant /\<_*\u[0-9A-Z_]*\>/
syntax match c3PreProc /\$\$\=\w\+/
syntax match c3Macro /@\w\+/
syntax match c3Number /\<\d\w*\%(\.\d\w*\)\=/

syntax match c3Escape /\\\%(x\x\{2}\|u\x\{4}\|U\x\{8}\|.\)/ contained
syntax region c3String start=/"/ skip=/\\./ end=/"\|$/ contains=c3Escape
syntax region c3String start=/`/ end=/`/
syntax region c3Character start=/'/ skip=/\\./ end=/'\|$/ contains=c3Escape

syntax keyword c3Todo TODO FIXME contained
syntax match c3Contract /\%(^\s*\|<\*\s*\)\@20<=@\l\+[?!]\=/ contained
syntax match c3Comment +//.*+ contains=c3Todo,@Spell
syntax region c3BlockComment start=+/\*+ end=+\*/+ contains=c3BlockComment,c3Todo,@Spell
" [<*>] is a vector of inferred length.
syntax region c3DocComment start=/\[\@1<!<\*/ end=/\*>/ contains=c3Contract,c3Todo,@Spell

for s:group in split('Conditional Repeat Statement Keyword Structure StorageClass Include Boolean Type Constant PreProc'
      \ . ' Macro Number String Character Todo Comment')
  execute 'highlight default link c3' . s:group s:group
endfor
highlight default link c3BlockComment Comment
highlight default link c3DocComment Comment
highlight default link c3Contract SpecialComment
highlight default link c3Escape SpecialChar

let b:current_syntax = 'c3'
