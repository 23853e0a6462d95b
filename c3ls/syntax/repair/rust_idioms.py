"""Types after names, as Rust and many newer languages write them."""

import re

from c3ls.syntax.repair.context import ErrorContext
from c3ls.syntax.repair.model import TYPE, Gap, Rewrite
from c3ls.syntax.repair.patches import Patch, blanked
from c3ls.syntax.repair.rewrites import foreign, type_in_c3
from c3ls.text.edits import Edit

_TYPE = rb"\w+(?:::\w+)*(?:[*?]|\[\w*\])*"
_TYPED_NAME = re.compile(rb"\b([a-z_]\w*)[ \t]*:[ \t]*(%b)" % _TYPE)
_SIGNATURE = re.compile(
    rb"fn[ \t]+(%b[ \t]+)?((?:\w+\.)?[a-z_]\w*)\(([^()]*)\)([ \t]*(?:->|:)[ \t]*(%b))?" % (_TYPE, _TYPE)
)
_LET = re.compile(rb"(?:let|var)[ \t]+(?:mut[ \t]+)?(?=\w+[ \t]*:(?!:))")
_MEMBER_END = re.compile(rb"[ \t]*[,;]|(?=[ \t]*[\r\n}])")
_PUB = re.compile(rb"(pub|public|export)[ \t]+(?=(?:fn|macro|struct|enum|const|union|interface)\b)")


def _spelt(context: ErrorContext, written: bytes) -> str:
    base = written.decode().rstrip("*?")
    return (type_in_c3(base, context.version) or base) + written.decode()[len(base) :]


def _swapped(context: ErrorContext, typed: re.Match[bytes]) -> tuple[Edit, list[Patch]]:
    """The edit that puts the type first, and patches that declare the name with an unknown type."""
    patches = [Patch(typed.start(), typed.start(), TYPE + b" "), blanked(context.text, typed.end(1), typed.end())]
    return Edit(*typed.span(), f"{_spelt(context, typed[2])} {typed[1].decode()}"), patches


def _signature(context: ErrorContext, gap: Gap) -> Rewrite | None:
    match = _SIGNATURE.match(context.source.code, gap.start) if context.recognizer.may_end(gap.state) else None
    if match is None:
        return None
    parameters = list(_TYPED_NAME.finditer(context.source.code, *match.span(3)))
    if not parameters and not match[4]:
        return None
    edits, patches = list[Edit](), list[Patch]()
    if not match[1]:
        edits.append(Edit(match.start(2), match.start(2), f"{_spelt(context, match[5] or b'void')} "))
        patches.append(Patch(match.start(2), match.start(2), TYPE + b" "))
    for typed in parameters:
        edit, made = _swapped(context, typed)
        edits.append(edit)
        patches += made
    if match[4]:
        edits.append(Edit(*match.span(4), ""))
        patches.append(blanked(context.text, *match.span(4)))
    start, end = parameters[0].span() if parameters else (match.end() - len(match[4].lstrip()), match.end())
    message = "C3 puts types before names, as in 'fn int add(int a, int b)'"
    return Rewrite(match.end(), patches, foreign(message, (start, end), ("Put the types first", edits)))


def _variable(context: ErrorContext, gap: Gap) -> Rewrite | None:
    keyword = _LET.match(context.text, gap.start)
    if keyword is None or (typed := _TYPED_NAME.match(context.text, keyword.end())) is None:
        return None
    edit, patches = _swapped(context, typed)
    fix = "Put the type first", [edit._replace(start=gap.start)]
    problem = foreign(f"C3 puts the type before the name: '{edit.text}'", (gap.start, typed.end()), fix)
    return Rewrite(typed.end(), [blanked(context.text, *keyword.span()), *patches], problem)


def _member(context: ErrorContext, gap: Gap) -> Rewrite | None:
    typed = _TYPED_NAME.match(context.text, gap.start)
    if typed is None or not context.fits(gap.state, b"inline int q;"):
        return None
    if (end := _MEMBER_END.match(context.text, typed.end())) is None:
        return None
    edit, patches = _swapped(context, typed)
    fix = "Put the types first", [Edit(gap.start, end.end(), edit.text + ";")]
    problem = foreign("C3 puts a member's type before its name, as in 'int x;'", typed.span(), fix)
    return Rewrite(end.end(), [*patches, Patch(*end.span(), b";".rjust(len(end[0])))], problem, repeats=True)


def _public(context: ErrorContext, gap: Gap) -> Rewrite | None:
    if (match := _PUB.match(context.text, gap.start)) is None:
        return None
    word = match[1].decode()
    fix = f"Remove '{word}'", [Edit(*match.span(), "")]
    problem = foreign(f"C3 has no '{word}': a declaration is public unless it is '@private'", match.span(1), fix)
    return Rewrite(match.end(), [blanked(context.text, *match.span())], problem)


RECOGNISERS = (_signature, _variable, _member, _public)
