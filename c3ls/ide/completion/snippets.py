"""Snippets for statements and declarations, in the brace style of the file."""

import re
from itertools import islice
from typing import NamedTuple

from c3ls.ide.completion.context import CompletionContext
from c3ls.ide.completion.item import ItemKind, Proximity
from c3ls.index.source import SourceFile
from c3ls.semantics.program import Program, program_of
from c3ls.syntax.differences import Difference

# `BRACE` stands for the blank or the line break before an opening brace, and the brace.
_BLOCK = "BRACE\n\t$0\n}"
_STATEMENTS = {
    "if": "if (${1:condition})" + _BLOCK,
    "while": "while (${1:condition})" + _BLOCK,
    "do": "do" + _BLOCK + " while (${1:condition});",
    "for": "for (${1:int} ${2:i} = 0; $2 < ${3:count}; $2++)" + _BLOCK,
    "foreach": "foreach (${2:item} : ${1:items})" + _BLOCK,
    "foreach_r": "foreach_r (${2:item} : ${1:items})" + _BLOCK,
    "switch": "switch (${1:value})BRACE\n\tcase $2:\n\t\t$0\n}",
    "$if": "\\$if ${1:condition}:\n\t$0\n\\$endif",
    "$for": "\\$for var \\$${1:i} = 0; \\$$1 < ${2:count}; \\$$1++:\n\t$0\n\\$endfor",
    "$foreach": "\\$foreach \\$${2:item} : ${1:items}:\n\t$0\n\\$endforeach",
    "$switch": "\\$switch ${1:value}:\n\t\\$case $2:\n\t\t$0\n\\$endswitch",
}
_STATEMENTS_06 = _STATEMENTS | {
    "$for": "\\$for (var \\$${1:i} = 0; \\$$1 < ${2:count}; \\$$1++)\n\t$0\n\\$endfor",
    "$foreach": "\\$foreach (\\$${2:item} : ${1:items})\n\t$0\n\\$endforeach",
    "$switch": "\\$switch (${1:value})\n\t\\$case $2:\n\t\t$0\n\\$endswitch",
}
_DECLARATIONS = {
    "fn": "fn ${1:void} ${2:name}($3)" + _BLOCK,
    "macro": "macro ${1:name}($2)" + _BLOCK,
    "bitstruct": "bitstruct ${1:Name} : ${2:uint}" + _BLOCK,
    **{word: word + " ${1:Name}" + _BLOCK for word in ("struct", "union", "enum", "constdef", "interface")},
}
# These are no keywords: each has a description and a body.
_NAMED_STATEMENTS = {
    "fori": ("Counting loop", _STATEMENTS["for"]),
    "ifcatch": ("Handle a fault", "if (catch ${1:problem} = ${2:value})" + _BLOCK),
    "iftry": ("Use a value if present", "if (try ${1:value} = ${2:optional})" + _BLOCK),
}
_NAMED_DECLARATIONS = {
    "main": ("Main function", "fn void main()" + _BLOCK),
    "test": ("Test function", "fn void ${1:name}() @test" + _BLOCK),
    "method": ("Method", "fn ${3:void} ${1:Type}.${2:name}(&self$4)" + _BLOCK),
}
# The line's indentation, and the heading before the brace.
_OPENING_LINE = re.compile(rb"^([ \t]*+)(?:((?:fn|macro|struct|enum|if|for|foreach|while|switch)\b.*))?\{\s*?$", re.M)
_SAMPLE_BYTES = 40_000
_FILES_TRIED = 5


class BraceStyle(NamedTuple):
    """Whether the opening brace has a line of its own."""

    declarations: bool = True
    statements: bool = True


def brace_style(program: Program, file: SourceFile) -> BraceStyle:
    """A file with no block yet follows the project's other files."""
    others = (each for each in program.files.values() if not each.is_library)
    for each in (file, *islice(others, _FILES_TRIED)):
        votes: dict[bool, list[bool]] = {False: [], True: []}  # by whether the line is indented
        for indentation, heading in _OPENING_LINE.findall(each.text, 0, _SAMPLE_BYTES):
            votes[bool(indentation)].append(not heading)
        if votes[False] or votes[True]:
            groups = votes[False] or votes[True], votes[True] or votes[False]
            return BraceStyle(*(2 * sum(group) >= len(group) for group in groups))
    return BraceStyle()


def complete_snippets(context: CompletionContext) -> None:
    """Gives the keywords among the items their snippets, where the rest of the line is still to be written."""
    cursor, tokens = context.cursor, context.at_cursor.tokens
    if not context.options.snippets or cursor.line_after not in (b"", b"}"):
        return
    is_top_level = tokens.accepts(b"import") and not cursor.line_before
    if not is_top_level and not tokens.accepts(b"if"):
        return
    style = brace_style(program_of(context.db), cursor.item.file)
    brace = "\n{" if (style.declarations if is_top_level else style.statements) else " {"
    statements = _STATEMENTS if context.db.version.has(Difference.COMPILE_TIME_HEADER_COLON) else _STATEMENTS_06
    bodies = _DECLARATIONS if is_top_level else statements
    for item in context.items:
        if item.kind is ItemKind.KEYWORD and item.name in bodies:
            item.snippet = bodies[item.name].replace("BRACE", brace)
    for name, (description, body) in (_NAMED_DECLARATIONS if is_top_level else _NAMED_STATEMENTS).items():
        item = context.add(name, ItemKind.SNIPPET, Proximity.RARE)
        item.note, item.snippet = description, body.replace("BRACE", brace)
