"""A callee with `@format` must get a fitting argument for each placeholder."""

import re
from collections.abc import Sequence
from typing import Final

from c3ls.index.summary import Flag
from c3ls.semantics.ast.text import readable
from c3ls.semantics.checks.context import CheckContext, span
from c3ls.semantics.model.analysis import Argument, Call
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


def format_arguments(cx: CheckContext) -> None:
    for call in cx.analysis.calls:
        if call.callee is None or not call.callee.flags & Flag.FORMAT or call.has_splat or not call.is_certain:
            continue
        marked, parameters = attribute_argument(cx.db, call.callee, "@format"), call.signature.parameters
        index = marked.integer if marked is not None else None
        if index is None or not 0 <= index < len(parameters):
            continue
        text = next((each for each in call.arguments if each.parameter is parameters[index]), None)
        rest = [each for each in call.arguments if each.parameter is not None and each.parameter.is_variadic]
        if text is not None and isinstance(text.value.constant, str) and not any(each.is_named for each in rest):
            _check(cx, call, text, text.value.constant, rest)


def _check(cx: CheckContext, call: Call, argument: Argument, text: str, rest: Sequence[Argument]) -> None:
    wanted: list[str] = []
    is_strict = cx.db.has(Difference.FORMAT_LETTERS_CHECKED)
    for width, precision, letter in _PLACEHOLDER.findall(text):
        if is_strict and letter != "%" and (not letter or letter not in _LETTERS):
            advice = "'%d' prints unsigned numbers too" if letter == "u" else "write '%%' for a percent sign"
            cx.report(
                Code.FORMAT_ARGUMENTS,
                f"'%{readable(letter)}' is no placeholder; {advice}",
                span(argument.start, argument.end),
            )
            return
        wanted += [] if letter == "%" else [*[each for each in (width, precision) if each == "*"], letter]
    if len(wanted) != len(rest):
        name = span(call.name_start, call.name_start + len(call.callee.name if call.callee else ""))
        cx.report(
            Code.FORMAT_ARGUMENTS, f"the format has {counted(len(wanted), 'placeholder')}, but {len(rest)} given", name
        )
        return
    for letter, each in zip(wanted, rest, strict=True):
        shape = Shape.UNKNOWN if each.value.flags & GUESS else shape_of(cx.db, each.value.plain)
        if letter in _NUMERIC + "c*p" and (
            shape in _NO_NUMBERS or (letter in "c*" and shape in (Shape.FLOAT, Shape.POINTER, Shape.BOOL))
        ):
            advice = "take its '.ordinal', or print it with '%s'" if shape is Shape.ENUM else "'%s' prints anything"
            if shape is not Shape.ENUM or is_strict:
                cx.report(
                    Code.FORMAT_ARGUMENTS,
                    f"'%{letter}' cannot take {quoted(each.value.plain)}; {advice}",
                    span(each.start, each.end),
                )
