"""Replaces a local with its initial value at every use.

int ‸area = w * h;   ->   return w * h + 1;
return area + 1;
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.flow.effects import Use
from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.declarations import declared_type
from c3ls.ide.actions.support.fixed_fields import is_fixed
from c3ls.ide.actions.support.flow import effects_before, require, uses_of
from c3ls.ide.actions.support.inlining import Inlinee, check_not_hidden, inlined, substitution
from c3ls.ide.actions.support.layout import indentation_at, reindented, remove_statement, statement_holding
from c3ls.ide.actions.support.placement import ties_of
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.values import has_temporaries, is_place
from c3ls.ide.actions.support.view import ItemView, child, is_variable, parent_of
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.model.types import Optional


def inline_variable(context: AssistContext) -> Iterator[Assist]:
    view, name = context.view, context.innermost("ident")
    symbol = view.symbol(name) if name else None
    if symbol is None or symbol.kind is not Kind.LOCAL or not is_variable(symbol):
        return
    declarator = parent_of(view.token(symbol.start))
    is_statement = parent_of(declarator).type in ("declaration_stmt", "var_stmt")
    if is_statement and declarator.child_by_field_name("value") is not None and view.uses(symbol):
        yield Assist(f"Inline '{symbol.name}'", AssistKind.INLINE, lambda: _inline(context, symbol, declarator))


def _inline(context: AssistContext, symbol: Symbol, declarator: Node) -> SourceChange | Job[SourceChange]:
    view, speller = context.view, Speller(context.view)
    statement, value, uses = parent_of(declarator), child(declarator, "value"), view.uses(symbol)
    view.require_valid_syntax()
    _check_is_never_changed(view, symbol, statement, uses)
    fields = _check_same_value(view, symbol, value, uses)
    check_not_hidden(view, value, view)
    edits, old_indent = [remove_statement(view, statement)], indentation_at(view.item, statement.start_byte)
    for use in uses:
        text = reindented(view.text(value), old_indent, indentation_at(view.item, use.start_byte))
        edits.append(
            substitution(use, inlined(Inlinee.of(view, value, text), declared_type(view, symbol), view, use, speller))
        )
    change = speller.add_imports(context.change(*edits))
    return _if_fixed(context, fields, change) if fields else change


def _if_fixed(context: AssistContext, fields: set[Symbol], change: SourceChange) -> Job[SourceChange]:
    for field in sorted(fields, key=lambda each: each.name):
        if not (yield from is_fixed(context.program, field)):
            raise UnsafeEditError(f"A call may change '{field.name}', which would then be read at another time.")
    return change


def _check_is_never_changed(view: ItemView, symbol: Symbol, statement: Node, uses: list[Node]) -> None:
    if statement.child_by_field_name("storage") is not None:
        raise UnsafeEditError(f"'{symbol.name}' keeps its value between calls.")
    if parent_of(statement).type == "ct_stmt_body" or symbol.name in view.analysis.probed_names:
        raise UnsafeEditError(f"Compile-time code declares or looks up '{symbol.name}'.")
    usages = {use for each in uses if require(view, each) for use in uses_of(view, each)}
    if Use.WRITE in usages:
        raise UnsafeEditError(f"'{symbol.name}' is assigned to after its declaration.")
    if Use.ADDRESS in usages or any(each.start_byte < statement.end_byte for each in uses):
        raise UnsafeEditError(f"'{symbol.name}' is used by reference, so it needs storage of its own.")


def _check_same_value(view: ItemView, symbol: Symbol, value: Node, uses: list[Node]) -> set[Symbol]:
    """Evaluating it at each use must give the same value and effects. Returns the fields that no call may change."""
    statement, fields = parent_of(parent_of(value)), set[Symbol]()
    flow, declaration = require(view, statement)
    effects, is_temporary = flow.effects_within(statement.byte_range), has_temporaries(view, [value])
    effects.writes.discard(symbol)
    effects.declares.discard(symbol)
    must_run_once = not effects.is_pure or is_temporary or isinstance(declared_type(view, symbol), Optional)
    if must_run_once and len(uses) > 1:
        raise UnsafeEditError(f"The value of '{symbol.name}' would be computed {len(uses)} times.")
    if any(e.symbol.kind is Kind.LOCAL and e.symbol.name[:1] == "$" for e in view.references_in(*value.byte_range)):
        raise UnsafeEditError("The value names a compile-time variable, which may change before the use.")
    for use in uses:
        starts, ends = declaration.ends, require(view, use)[1].begins
        is_once = effects.is_pure or not (flow.may_repeat(starts, ends) or flow.may_skip(starts, ends))
        is_deeper = parent_of(statement_holding(use) or use) != parent_of(statement)
        if not is_once or (is_temporary and is_deeper) or (len(ends) > len(starts) and ties_of(view, [value])):
            raise UnsafeEditError(f"The value of '{symbol.name}' would no longer be computed exactly once.")
        between = effects_before(view, starts, use, until_read=is_place(view, value))
        loaded = effects.pointer_fields | between.pointer_fields
        if not effects.commutes_with(between, loaded):
            line = view.file.lines.line_of(view.item.start + use.start_byte) + 1
            raise UnsafeEditError(f"The code before the use on line {line} may affect the value, or be affected by it.")
        fields |= {each for each in loaded if not effects.commutes_with(between, loaded - {each})}
    return fields
