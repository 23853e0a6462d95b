"""The variables that flow into and out of a run of statements, or an expression."""

from dataclasses import dataclass

from tree_sitter import Node

from c3ls.flow.effects import Use
from c3ls.ide.actions.support.declarations import declared_type
from c3ls.ide.actions.support.flow import find, require, uses_of
from c3ls.ide.actions.support.layout import statement_holding
from c3ls.ide.actions.support.values import is_constant
from c3ls.ide.actions.support.view import ItemView, child, is_field, is_variable, parent_of
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.model.types import Optional, Type, unwrap


@dataclass
class Variable:
    symbol: Symbol
    type: Type
    uses: list[Node]  # those inside the region
    is_shared: bool  # the region and the code around it need the same storage
    is_watched: bool  # through a pointer, or by a `defer`, so a copy that is returned would not do


class Variables:
    """`inputs` are declared before the region. `outputs` are declared in it and needed after it."""

    def __init__(self, view: ItemView, nodes: list[Node], *, ends_scope: bool) -> None:
        self._view = view
        self._nodes = nodes
        self._span = range(nodes[0].start_byte, nodes[-1].end_byte)
        self._flow, _ = require(view, nodes[0])
        self._stretch = self._span.start, self._span.stop
        self._writes_memory = bool(self._flow.effects_within(self._stretch).stores)
        self.inputs: list[Variable] = []
        self.outputs: list[Variable] = []
        self.constants: list[Node] = []  # the declarations of the local constants that it uses
        found = [each for each in view.references_in(self._span.start, self._span.stop) if self._is_local(each.start)]
        if any(each.variants for each in found):
            raise UnsafeEditError("The code uses a variable that several compile-time branches declare.")
        for symbol in dict.fromkeys(each.symbol for each in found):
            if symbol.start not in self._span:
                self._add_input(symbol)
            else:
                self._add_output(symbol, ends_scope=ends_scope)
        self.inputs.sort(key=lambda each: each.symbol.start)

    def _is_local(self, start: int) -> bool:
        symbol, token = self._view.analysis.references[start].symbol, self._view.token(start)
        is_label = parent_of(token).type == "named_arg" and is_field(token, "name")
        return symbol.kind in (Kind.LOCAL, Kind.PARAMETER) and symbol.item is self._view.item and not is_label

    def _add_input(self, symbol: Symbol) -> None:
        view, declaration = self._view, parent_of(self._view.token(symbol.start))
        if declaration.type == "const_declaration" and is_constant(view, child(declaration, "value")):
            self.constants.append(declaration)
            return
        if not is_variable(symbol):
            raise UnsafeEditError(f"'{symbol.name}' exists only at compile time, so it cannot be passed.")
        uses = [each for each in view.uses(symbol) if each.start_byte in self._span and self._is_local(each.start_byte)]
        usages, type_ = {use for each in uses for use in uses_of(view, each)}, view.type_of(uses[0])
        escapes = self._flow.escapes(symbol)
        is_written = Use.WRITE in usages and (escapes or self._is_read_later(symbol))
        is_shared = is_written or Use.ADDRESS in usages or (escapes and self._writes_memory)
        is_deferred = self._flow.defers_use_of(self._stretch, symbol)
        is_narrowed = type_ != declared_type(view, symbol)
        if any(isinstance(view.type_of(each), Optional) for each in uses) or (is_shared and is_narrowed):
            raise UnsafeEditError(f"'{symbol.name}' is optional, and a parameter cannot be.")
        self.inputs.append(Variable(symbol, type_, uses, is_shared, escapes or is_deferred))

    def _is_read_later(self, symbol: Symbol) -> bool:
        """A contract, or code for another target, may read it too."""
        is_unseen = any(find(self._view, each) is None for each in self._view.uses(symbol))
        return is_unseen or self._flow.is_read_after(self._stretch, symbol)

    def _add_output(self, symbol: Symbol, *, ends_scope: bool) -> None:
        view = self._view
        later = [each for each in view.uses(symbol) if each.start_byte >= self._span.stop]
        statement = statement_holding(view.token(symbol.start))
        is_plain = statement is not None and statement in self._nodes and statement.type == "declaration_stmt"
        is_plain &= statement is not None and statement.child_by_field_name("storage") is None and is_variable(symbol)
        # Something may keep a pointer to it, so it must live as long as it did.
        escapes = is_plain and not ends_scope and self._flow.escapes(symbol)
        if not later and not escapes:
            return
        if not is_plain:
            raise UnsafeEditError(f"'{symbol.name}' is used after the selection, and cannot be returned.")
        uses = [each for each in view.uses(symbol) if each.start_byte in self._span]
        type_ = declared_type(view, symbol)
        if later and isinstance(type_, Optional) and all(view.type_of(each) == type_.inner for each in later):
            type_ = unwrap(type_)  # the region has shown that it holds a value
        is_addressed = any(Use.ADDRESS in uses_of(view, each) for each in uses)
        if later or is_addressed:
            self.outputs.append(Variable(symbol, type_, uses, is_addressed, is_addressed))
