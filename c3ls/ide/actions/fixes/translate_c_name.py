"""Writes C's `NULL` and `sizeof` the C3 way.

p = ‸NULL;   ->   p = null;
"""

from collections.abc import Iterator

from c3ls.ide.actions.assist import Assist
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.signatures import call_of
from c3ls.ide.actions.support.view import arguments_of, insert, replace
from c3ls.syntax.differences import Difference
from c3ls.text.problem import Problem

_WORDS = {"NULL": "null", "nullptr": "null", "TRUE": "true", "FALSE": "false"}
# A type's property since 0.8, and before it.
_OPERATORS = {"sizeof": ("size", "sizeof"), "alignof": ("alignment", "alignof")}


def translate_c_name(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    view = context.view
    name = view.token(context.start)
    word, call = view.text(name), call_of(name)
    if word in _WORDS:
        yield context.quick_fix(problem, f"Write '{_WORDS[word]}'", replace(name, _WORDS[word]), is_preferred=True)
    if word not in _OPERATORS or call is None or len(arguments := arguments_of(call)) != 1:
        return
    is_scoped = view.db.version.has(Difference.SCOPED_TYPE_PROPERTIES)
    property_ = _OPERATORS[word][not is_scoped]
    if arguments[0].type == "type":
        written = f"{view.text(arguments[0])}{'::' if is_scoped else '.'}{property_}"
        edits = [replace(call, written)]
    elif is_scoped:
        written, edits = (
            f"$reflect(...).{property_}",
            [replace(name, "$reflect"), insert(call.end_byte, f".{property_}")],
        )
    else:
        written, edits = f"${property_}", [replace(name, f"${property_}")]
    yield context.quick_fix(problem, f"Write '{written}'", *edits, is_preferred=True)._replace(may_reveal_errors=True)
