"""Parameter names at calls and the types of variables that spell none, except where the code says as much."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from c3ls.ide.common.relatives import is_listed
from c3ls.ide.render.excerpts import shortened
from c3ls.ide.render.types import can_show, show_type
from c3ls.index.source import Item, SourceFile
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.analysis import Call, Reference, Role
from c3ls.semantics.model.types import TYPE_EXPRESSION, VOID, Unknown
from c3ls.semantics.program import Program, program_of
from c3ls.syntax.spelling import is_type_variable, words_of

_LONGEST_TYPE = 40
_LONGEST_COMPARED = 200
_OPAQUE_VALUES = ("true", "false", "null")
# Names that say nothing of what an argument is for.
_BLAND = re.compile(
    r"[a-z]?\d*|(?:arg|param|val|value|op|var)\d*|self|other|lhs|rhs|left|right|expr|cond|condition|fmt|format"
)
_TELLING_VALUES = frozenset(
    {"integer_literal", "real_literal", "string_literal", "raw_string_literal", "char_literal", "bool_literal"}
    | {"cast_expr", "typed_initializer_list", "lambda_expr"}
)


class Hint(NamedTuple):
    offset: int
    label: str
    is_type: bool


def inlay_hints(
    program: Program, file: SourceFile, start: int, end: int, *, parameters: bool = True, types: bool = True
) -> Job[list[Hint]]:
    hints: list[Hint] = []
    for item in [each for each in file.items if each.start <= end and start < each.end and (parameters or types)]:
        analysis, found = analyze(program, item), list[Hint]()
        if parameters:
            found += (hint for call in analysis.calls for hint in _parameter_hints(item, call))
        if types:
            found += filter(None, (_type_hint(item, analysis, each) for each in analysis.references.values()))
        shifted = (each._replace(offset=item.start + each.offset) for each in sorted(set(found)))
        hints += (each for each in shifted if start <= each.offset <= end)
        yield
    return hints


def _parameter_hints(item: Item, call: Call) -> Iterator[Hint]:
    is_alone = len(call.arguments) == 1
    callee = _words(call.callee.name) if call.callee else []
    for argument in call.arguments:
        parameter = argument.parameter
        if parameter is None or argument.is_named or parameter.is_variadic or argument.start == argument.end:
            continue
        name = parameter.symbol.name
        bare = name.lstrip("$#_")
        written = item.text[argument.start : min(argument.end, argument.start + _LONGEST_COMPARED)].decode("latin-1")
        if is_type_variable(name) or _BLAND.fullmatch(bare) or _says(_words(written), bare):
            continue
        # A function's name tells what its one argument is, and often what its first is.
        if (is_alone and written not in _OPAQUE_VALUES) or (argument is call.arguments[0] and _says(callee, bare)):
            continue
        yield Hint(argument.start, name + ":", is_type=False)


def _words(text: str) -> list[str]:
    return [word for word in words_of(text.partition('"')[0]) if word.isalpha()]


def _says(words: list[str], name: str) -> bool:
    """Whether they hold the name, or are short for it, as `buf` is for `buffer`."""
    wanted = _words(name)
    if len(words) == 1 and len(words[0]) > 2 and any(each.startswith(words[0]) for each in wanted):
        return True
    return bool(wanted) and f" {' '.join(wanted)}" in f" {' '.join(words)}"


def _type_hint(item: Item, analysis: Analysis, reference: Reference) -> Hint | None:
    symbol, type_ = reference.symbol, reference.type
    if reference.role is not Role.DECLARATION or symbol.kind not in (Kind.LOCAL, Kind.PARAMETER):
        return None
    node = symbol.node()
    if node is None or node.type not in ("var_decl", "foreach_var", "try_unwrap", "parameter"):
        return None
    if node.child_by_field_name("type") is not None or not can_show(type_) or type_ in (VOID, TYPE_EXPRESSION):
        return None
    holder, shown = node.parent, show_type(analysis.db, type_)
    # A declaration's own untyped parameters are `self` and `args...`, whose types are plain.
    if node.type == "parameter" and is_listed(program_of(analysis.db), symbol):
        return None
    if holder is not None and holder.child_by_field_name("index") == node:
        return None
    if (value := node.child_by_field_name("value")) is not None:
        written = item.parsed.chars[value.start_byte : min(value.end_byte, value.start_byte + _LONGEST_COMPARED)]
        if value.type in _TELLING_VALUES or re.search(rf"(?<![\w$]){re.escape(shown.rstrip('*?![]'))}(?!\w)", written):
            return None
    if symbol.name.lstrip("$_")[:1].isupper() or (isinstance(type_, Unknown) and type_.name == "void"):
        return None
    shown = shortened(shown, _LONGEST_TYPE)
    # It stands where C3 would have it, but `var` leaves no such place.
    if node.type == "var_decl":
        return Hint(reference.end, f": {shown}", is_type=True)
    return Hint(reference.start if node.type == "try_unwrap" else node.start_byte, shown, is_type=True)
