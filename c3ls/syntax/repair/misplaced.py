"""C3 in the wrong place: a declaration inside another, and the separator of the other kind of list."""

import re

from c3ls.syntax.repair.context import ErrorContext
from c3ls.syntax.repair.model import Gap, Rewrite
from c3ls.syntax.repair.patches import Patch, blanked
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.lines import line_break
from c3ls.text.problem import Fix, Problem

_DECLARATION = re.compile(
    rb"(fn|extern fn)[ \t]+[^\s(][^(\r\n]*[ \t*.][a-z_]\w*\("
    rb"|(import|module|macro|alias|def|typedef|distinct|enum|constdef|constset"
    rb"|interface|faultdef|excuse|attrdef)[ \t]+[@\w]"
    rb"|(struct|union|bitstruct)[ \t]+[A-Z]\w*\s*[{:(@]"
)
_END_OR_BRACKET = re.compile(rb"[;({}]")
_ENUM_HEAD = re.compile(rb"\s*(?:enum|constdef|constset|cenum)\b")


def _nested_declaration(context: ErrorContext, gap: Gap) -> Rewrite | None:
    source = context.source
    match = _DECLARATION.match(context.text, gap.start)
    if match is None or context.before(gap) not in (b";", b"{", b"}", b":") or context.recognizer.may_end(gap.state):
        return None
    # An interface has functions, and an inner struct with a type's name is only misnamed.
    if not context.fits(gap.state, b"defer") and (match[3] or not context.fits(gap.state, b"inline int q;")):
        return None
    # Without the indentation, it is more likely that a `}` is missing before it.
    if source.open_braces > 0 and not source.indent(gap.start):
        return None
    assert match.lastindex is not None
    keyword, end = match[match.lastindex].decode(), _declaration_end(context, gap.start)
    fixes = (_moved_out(context, gap, end),) if end is not None and keyword != "module" else ()
    message = f"'{keyword}' can stand only at the top level of a file"
    if keyword == "fn" and context.fits(gap.state, b"defer"):
        message = "a function cannot be declared inside another; move it out, or use a lambda"
    elif keyword == "fn":
        message, fixes = "a method is declared outside its type, as 'fn void Type.name(&self)'", ()
    end = end or source.line_end(gap.start)
    problem = Problem(Code.UNEXPECTED_TOKEN, message, *match.span(match.lastindex), fixes=fixes)
    return Rewrite(end, [blanked(context.text, gap.start, end)], problem)


def _declaration_end(context: ErrorContext, start: int) -> int | None:
    """None if it is unfinished, going by its brackets and by the indentation of its last line."""
    source, offset = context.source, start
    while (mark := _END_OR_BRACKET.search(source.code, offset)) is not None and mark[0] != b"}":
        if mark[0] == b";":
            return None if source.breaks_line(offset, mark.start()) else mark.end()
        if (end := source.after_partner(mark.start())) is None or source.indent(end) < source.indent(start):
            return None
        if mark[0] == b"{" and not source.code[end : source.line_end(end)].strip(b" \t}"):
            return end
        offset = end
    return None


def _moved_out(context: ErrorContext, gap: Gap, end: int) -> Fix:
    source, newline = context.source, line_break(context.text)
    text = context.text[gap.start : end]
    # The lines of a raw string are its value.
    if b"`" not in text:
        text = text.replace(b"\n" + source.indentation(gap.start), b"\n")
    top = source.token(0).start
    start = gap.start - len(context.text[gap.end : gap.start]) + len(context.text[gap.end : gap.start].rstrip())
    return Fix(
        "Move it to the top level", (Edit(top, top, text.decode(errors="replace") + 2 * newline), Edit(start, end, ""))
    )


def _separator(context: ErrorContext, gap: Gap) -> Rewrite | None:
    written, end = context.text[gap.start : gap.start + 1], gap.start + 1
    if written == b";" and gap is context.here and _ENUM_HEAD.match(context.source.code):
        if not context.fits(gap.state, b", Q }"):
            return None
        wanted, message = ",", "the values of an enum are separated by ',', not ';'"
    elif written == b"," and len(context.gaps) > 1 and gap is context.gaps[-2]:
        if not context.fits(gap.state, b"; inline int q;"):
            return None
        wanted, message = ";", "each member of a struct ends with ';', not ','"
    else:
        return None
    fix = Fix(f"Write '{wanted}'", (Edit(gap.start, end, wanted),))
    problem = Problem(Code.UNEXPECTED_TOKEN, message, gap.start, end, fixes=(fix,))
    return Rewrite(end, [Patch(gap.start, end, wanted.encode())], problem, repeats=True)


RECOGNISERS = (_nested_declaration, _separator)
