"""A callee with `@format` must get a fitting argument for each placeholder."""

import re
from collections.abc import Sequence
from typing import Final, NamedTuple

from c3ls.index.summary import Flag
from c3ls.semantics.ast.text import readable
from c3ls.semantics.checks.context import CheckContext, span
from c3ls.semantics.database import Database
from c3ls.semantics.model.analysis import Argument, Call
from c3ls.semantics.model.signatures import Parameter
from c3ls.semantics.model.types import Shape
from c3ls.semantics.model.values import GUESS
from c3ls.semantics.model.wording import counted, quoted
from c3ls.semantics.queries.attributes import attribute_argument
from c3ls.semantics.queries.declarations import shape_of
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code

_PLACEHOLDER: Final = re.compile(r"%[-+0# ]*(\*|\d*)(?:\.(\*|\d*))?(.?)", re.DOTALL)
_NUMERIC: Final = "dXxBboaAFfeEgG"
_LETTERS: Final = _NUMERIC + "scpHh"
_NO_NUMBERS: Final = (Shape.SLICE, Shape.STRUCT, Shape.UNION, Shape.ARRAY, Shape.ENUM, Shape.FAULT)


class FormatMistake(NamedTuple):
    message: str
    argument: Argument | None = None  # that its placeholder cannot take
    is_miscounted: bool = False


def format_arguments(cx: CheckContext) -> None:
    for call in cx.analysis.calls:
        if call.callee is None or not call.callee.flags & Flag.FORMAT or call.has_splat or not call.is_certain:
            continue
        parameter = marked_format(cx.db, call)
        text = next((each for each in call.arguments if parameter is not None and each.parameter is parameter), None)
        rest = [each for each in call.arguments if each.parameter is not None and each.parameter.is_variadic]
        if text is None or not isinstance(text.value.constant, str) or any(each.is_named for each in rest):
            continue
        if (mistake := format_mistake(cx.db, text.value.constant, rest, is_marked=True)) is not None:
            blamed = mistake.argument or text
            name = span(call.name_start, call.name_start + len(call.callee.name))
            place = name if mistake.is_miscounted else span(blamed.start, blamed.end)
            cx.report(Code.FORMAT_ARGUMENTS, mistake.message, place)


def marked_format(db: Database, call: Call) -> Parameter | None:
    """The parameter that the callee's `@format` names."""
    marked = attribute_argument(db, call.callee, "@format") if call.callee is not None else None
    index, parameters = marked.integer if marked is not None else None, call.signature.parameters
    return parameters[index] if index is not None and 0 <= index < len(parameters) else None


def format_mistake(db: Database, text: str, rest: Sequence[Argument], *, is_marked: bool) -> FormatMistake | None:
    """The first one. Without `@format`, only what the library cannot print counts."""
    wanted: list[str] = []
    is_strict = db.has(Difference.FORMAT_LETTERS_CHECKED)
    letters = _LETTERS if is_marked else _LETTERS + "O"
    for width, precision, letter in _PLACEHOLDER.findall(text):
        if is_strict and letter != "%" and (not letter or letter not in letters):
            advice = "'%d' prints unsigned numbers too" if letter == "u" else "write '%%' for a percent sign"
            return FormatMistake(f"'%{readable(letter)}' is no placeholder; {advice}")
        wanted += [] if letter == "%" else [*[each for each in (width, precision) if each == "*"], letter]
    if len(wanted) != len(rest):
        return FormatMistake(f"the format has {counted(len(wanted), 'placeholder')}, but {len(rest)} given", None, True)
    for letter, each in zip(wanted, rest, strict=True):
        shape = Shape.UNKNOWN if each.value.flags & GUESS else shape_of(db, each.value.plain)
        if letter in _NUMERIC + "c*p" and (
            shape in _NO_NUMBERS or (letter in "c*" and shape in (Shape.FLOAT, Shape.POINTER, Shape.BOOL))
        ):
            advice = "take its '.ordinal', or print it with '%s'" if shape is Shape.ENUM else "'%s' prints anything"
            if shape is not Shape.ENUM or is_strict:
                return FormatMistake(f"'%{letter}' cannot take {quoted(each.value.plain)}; {advice}", each)
    return None
