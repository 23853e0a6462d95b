"""What a bare name could be: a variable, a value of the expected enum, a label or a generic parameter."""

from c3ls.ide.common.functions import faults_of_switch
from c3ls.ide.common.switch_cases import lacking_values
from c3ls.ide.completion.context import CompletionContext
from c3ls.ide.completion.item import ItemKind, Proximity
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.types import FAULT, TYPE_EXPRESSION, Named, is_kind, unwrap
from c3ls.semantics.program import program_of
from c3ls.semantics.queries.declarations import enum_values, flattened
from c3ls.semantics.resolve.conditions import is_active
from c3ls.semantics.resolve.generics import generic_names
from c3ls.semantics.resolve.visibility import ends_with_path

# Points for the variable declared last; each earlier one gets less.
_NEWEST = 4.0
_OLDER = 0.8
_MOST_CASES = 20


def complete_locals(context: CompletionContext, *, types_only: bool = False) -> None:
    at_cursor, recency = context.at_cursor, _NEWEST
    being_declared = _being_declared(context)
    for symbol, type_ in reversed(at_cursor.unresolved.candidates if at_cursor.unresolved else ()):
        if symbol.name and (type_ is TYPE_EXPRESSION or not types_only):
            proximity = Proximity.RARE if symbol.start == being_declared else Proximity.LOCAL + recency
            context.add_symbol(symbol, proximity, type_=type_)
            recency *= _OLDER


def _being_declared(context: CompletionContext) -> int | None:
    """The start of the local whose initializer holds the cursor. It is in scope there, but seldom wanted."""
    for node in context.at_cursor.ancestors:
        if node.type == "local_decl_after_type":
            return node.start_byte
        if node.type == "compound_stmt":
            break
    return None


def complete_generic_parameters(context: CompletionContext) -> None:
    at_cursor = context.at_cursor
    # A declaration lists them after its name, which may be after the cursor too.
    symbols = [*at_cursor.draft.declarations, *context.cursor.item.declarations]
    names = {name for each in symbols for name in generic_names(at_cursor.db, each)}
    for name in names.union(at_cursor.section.generics):
        context.add(name, ItemKind.GENERIC_PARAMETER, Proximity.LOCAL)


def complete_expected_values(context: CompletionContext) -> None:
    db, expected = context.db, unwrap(context.at_cursor.expected)
    enum = flattened(db, expected) if is_kind(expected, Kind.TYPEDEF) else expected
    if not isinstance(enum, Named) or not is_kind(enum, Kind.ENUM, Kind.CONSTDEF, Kind.FAULT_TYPE):
        return
    covered = covered_cases(context)
    for value in enum_values(db, enum.symbol):
        is_wanted = context.matcher.quality(value.name) is not None and value not in covered
        if is_wanted and is_active(db, value, enum.bindings) is not False:
            context.add_symbol(value, Proximity.EXPECTED, type_=enum).bindings = enum.bindings


def complete_caught_faults(context: CompletionContext) -> None:
    """After `case` in a switch on a fault, those that can get there. They replace the list's items for them."""
    at_cursor, cursor = context.at_cursor, context.cursor
    level = int(at_cursor.parent() == "module_ident_expr")
    if (at_cursor.parent(level), at_cursor.parent(level + 1)) != ("case_stmt", "switch_body"):
        return
    program, cases = program_of(context.db), at_cursor.ancestors[level + 1]
    faults = faults_of_switch(at_cursor.draft, at_cursor.analysis, cases).symbols
    # The program keeps nothing of a draft.
    at_cursor.analysis.db.forget(at_cursor.draft)
    at_cursor.draft.drop_tree()
    switches = [*at_cursor.analysis.switches, *analyze(program, cursor.item).switches] if faults else []
    covered = {fault for each in switches if each.start == cases.start_byte for fault in each.covered}
    wanted = [e for e in faults if e not in covered and (not cursor.path or ends_with_path(e.module, cursor.path))]
    context.items[:] = [each for each in context.items if each.symbol not in wanted]
    for fault in wanted:
        item = context.add_symbol(fault, Proximity.EXPECTED + Proximity.LOCAL, type_=FAULT)
        if fault.parent is not None:
            item.before = f"{fault.parent.name}."


def complete_whole_cases(context: CompletionContext) -> None:
    """Where `case` may stand, each case that the switch lacks."""
    at_cursor = context.at_cursor
    is_wanted = context.cursor.typed or not at_cursor.tokens.accepts_value
    if not is_wanted or not "case".startswith(context.cursor.typed) or not at_cursor.tokens.accepts_keyword("case"):
        return
    # The draft ends at the cursor, and later cases count too.
    analysis = analyze(program_of(context.db), context.cursor.item)
    ancestors = [each for each in analysis.switches if each.start < context.cursor.start <= each.end]
    for switch in sorted(ancestors, key=lambda each: each.start)[-1:]:
        for value in lacking_values(analysis.db, switch)[:_MOST_CASES]:
            item = context.add("case", ItemKind.KEYWORD, Proximity.KEYWORD - 1)
            item.after = f" {value.name}:"


def covered_cases(context: CompletionContext) -> set[Symbol]:
    """The enum values that have a case already, if the cursor is in the value of one."""
    at_cursor = context.at_cursor
    level = int(at_cursor.parent() == "type_access_expr")
    if (at_cursor.parent(level), at_cursor.parent(level + 1)) != ("case_stmt", "switch_body"):
        return set()
    start = at_cursor.ancestors[level + 1].start_byte
    return {value for each in at_cursor.analysis.switches if each.start == start for value in each.covered}
