"""What a bare name could be: a variable, a value of the expected enum, a label or a generic parameter."""

from c3ls.ide.common.switch_cases import lacking_values
from c3ls.ide.completion.offers import Form, Nearness, Question
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics import declared
from c3ls.semantics.analyze import analyze
from c3ls.semantics.conditions import is_active
from c3ls.semantics.members import flattened
from c3ls.semantics.types import TYPE_EXPRESSION, Named, is_kind, unwrap

# Points for the variable declared last; each earlier one gets less.
_NEWEST = 4.0
_OLDER = 0.8
_MOST_CASES = 20


def offer_locals(question: Question, *, types_only: bool = False) -> None:
    place, recency = question.place, _NEWEST
    unborn = _being_declared(question)
    for symbol, type_ in reversed(place.unresolved.candidates if place.unresolved else ()):
        if symbol.name and (type_ is TYPE_EXPRESSION or not types_only):
            nearness = Nearness.RARE if symbol.start == unborn else Nearness.LOCAL + recency
            question.offer_symbol(symbol, nearness, type_=type_)
            recency *= _OLDER


def _being_declared(question: Question) -> int | None:
    """A variable is in reach of its own initializer, but seldom meant there."""
    for node in question.place.around:
        if node.type == "local_decl_after_type":
            return node.start_byte
        if node.type == "compound_stmt":
            break
    return None


def offer_generic_parameters(question: Question) -> None:
    place = question.place
    # A declaration lists them after its name, which may be after the cursor too.
    symbols = [*place.draft.declarations, *question.cursor.item.declarations]
    names = {name for each in symbols for name in declared.generic_names(place.world, each)}
    for name in names.union(place.section.generics):
        question.offer(name, Form.GENERIC_PARAMETER, Nearness.LOCAL)


def offer_expected_values(question: Question) -> None:
    world, expected = question.world, unwrap(question.place.expected)
    enum = flattened(world, expected) if is_kind(expected, Kind.TYPEDEF) else expected
    if not isinstance(enum, Named) or not is_kind(enum, Kind.ENUM, Kind.CONSTDEF, Kind.FAULT_TYPE):
        return
    covered = covered_cases(question)
    for value in declared.enum_values(world, enum.symbol):
        is_wanted = question.matcher.quality(value.name) is not None and value not in covered
        if is_wanted and is_active(world, value, enum.bindings) is not False:
            question.offer_symbol(value, Nearness.EXPECTED, type_=enum).bindings = enum.bindings


def offer_whole_cases(question: Question) -> None:
    """Where `case` may stand, each case that the switch lacks."""
    place, item = question.place, question.cursor.item
    is_wanted = question.cursor.typed or not place.outlook.takes_value
    if not is_wanted or not "case".startswith(question.cursor.typed) or not place.outlook.takes_keyword("case"):
        return
    # The draft ends at the cursor, and later cases count too.
    analysis = analyze(question.world.program, item)
    around = [each for each in analysis.switches if each.start < question.cursor.start <= each.end]
    for switch in sorted(around, key=lambda each: each.start)[-1:]:
        for value in lacking_values(analysis.world, switch)[:_MOST_CASES]:
            offer = question.offer("case", Form.KEYWORD, Nearness.KEYWORD - 1)
            offer.after = f" {value.name}:"


def covered_cases(question: Question) -> set[Symbol]:
    """The enum values that have a case already, if the cursor is in the value of one."""
    place = question.place
    level = int(place.parent() == "type_access_expr")
    if (place.parent(level), place.parent(level + 1)) != ("case_stmt", "switch_body"):
        return set()
    start = place.around[level + 1].start_byte
    return {value for each in place.analysis.switches if each.start == start for value in each.covered}
