"""Spells types, names and borrowed code so that they mean the same in another place."""

from collections.abc import Iterable

from tree_sitter import Node

from c3ls.ide.actions.assist import SourceChange
from c3ls.ide.actions.support.view import ItemView, parent_of
from c3ls.ide.common.imports import import_edits, route_to
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.model.types import (
    BOOL,
    Array,
    Bindings,
    Builtin,
    Constant,
    Function,
    Named,
    Optional,
    Pointer,
    Slice,
    Type,
    Unknown,
    Vector,
    is_kind,
    is_number,
    show_constant,
    unwrap,
)
from c3ls.semantics.queries.declarations import enum_values, flattened
from c3ls.semantics.resolve.generics import generic_names
from c3ls.syntax.keywords import type_keywords
from c3ls.text.edits import Edit


class Speller:
    """Writes for one item, and collects the imports that its text needs."""

    def __init__(self, view: ItemView) -> None:
        self._view = view
        self.imports: set[str] = set()
        owners = view.item.declarations[-1:]
        self._generics = {name for each in owners for name in generic_names(view.db, each)}

    def add_imports(self, change: SourceChange) -> SourceChange:
        view = self._view
        for edits in import_edits(view.db, view.section, sorted(self.imports)).values():
            change.in_file(view.file, *[each for each in edits if each not in change.edits.get(view.file, ())])
        return change

    def name(self, symbol: Symbol) -> str:
        """A module-level name, with the shortest path that reaches it."""
        route = route_to(self._view.db, self._view.section, symbol)
        if route is None:
            raise UnsafeEditError(f"'{symbol.name}' cannot be named in module '{self._view.section.module}'.")
        if route.missing_import:
            self.imports.add(route.missing_import)
        return f"{route.path}::{symbol.name}" if route.path else symbol.name

    def fault(self, fault: Symbol) -> str:
        """In 0.6 a fault is a value of a type."""
        return f"{self.name(fault.parent)}.{fault.name}" if fault.parent else self.name(fault)

    def type(self, type_: Type, source: ItemView | None = None) -> str:
        """An alias that this item or `source` uses for the type is preferred."""
        if isinstance(type_, Optional):
            return self.type(type_.inner, source) + self._view.db.version.optional_mark
        if (alias := self._alias_for(type_, source)) is not None:
            return self.name(alias)
        if isinstance(type_, Pointer):
            return self.type(type_.inner, source) + "*"
        if isinstance(type_, Slice):
            return self.type(type_.inner, source) + "[]"
        if isinstance(type_, Array | Vector) and type_.length is not None:
            length = f"<{type_.length}>" if isinstance(type_, Vector) else type_.length
            return f"{self.type(type_.inner, source)}[{length}]"
        if isinstance(type_, Named) and type_.symbol.parent is None:
            return self.name(type_.symbol) + self._arguments(type_.symbol, type_.bindings)
        if isinstance(type_, Function) and type_.symbol is not None and type_.symbol.kind is Kind.TYPE_ALIAS:
            return self.name(type_.symbol) + self._arguments(type_.symbol, type_.bindings)
        if isinstance(type_, Builtin):
            words = type_keywords(self._view.db.version)
            spellings = ["anyfault", "fault"] if type_.name == "fault" else [str(type_), type_.name]
            if (word := next((each for each in spellings if each in words), None)) is not None:
                return word
        if isinstance(type_, Unknown):
            if type_.name in self._generics:
                return type_.name
            raise UnsafeEditError("The type of this value is not known.")
        raise UnsafeEditError(f"The type '{type_}' has no name that could be written here.")

    def _alias_for(self, type_: Type, source: ItemView | None) -> Symbol | None:
        # An alias of a built-in type, such as `Pid`, would say more than is known of the value.
        if isinstance(type_, Builtin | Unknown):
            return None
        for view in (self._view, source) if source else (self._view,):
            for each in view.analysis.references.values():
                is_alias = each.symbol.kind is Kind.TYPE_ALIAS and each.type == type_ and not each.bindings
                if is_alias and route_to(self._view.db, self._view.section, each.symbol):
                    return each.symbol
        return None

    def _arguments(self, generic: Symbol, bindings: Bindings) -> str:
        listed = [self._argument(name, value) for name, value in bindings]
        is_own_instance = generic.module == self._view.section.module and listed == [name for name, _ in bindings]
        if not listed or is_own_instance:
            return ""
        opening, closing = self._view.db.version.generic_brackets
        return opening + ", ".join(listed) + closing

    def _argument(self, name: str, value: Constant) -> str:
        if isinstance(value, Type):
            return self.type(value)
        if value is None and name not in self._generics:
            raise UnsafeEditError("The type of this value is not known.")
        return name if value is None else show_constant(value)

    def zero(self, type_: Type) -> str:
        """The value that a variable of the type starts with."""
        db, type_ = self._view.db, unwrap(type_)
        if is_number(type_):
            return "0"
        if type_ == BOOL:
            return "false"
        if isinstance(flattened(db, type_), Pointer | Function) and not isinstance(type_, Named):
            return "null"
        values = enum_values(db, type_.symbol) if isinstance(type_, Named) else []
        return values[0].name if values and is_kind(type_, Kind.ENUM) else "{}"

    def borrowed(self, source: ItemView, start: int, end: int, edits: Iterable[Edit] = ()) -> str:
        """Code of another item, with the paths that its names need here. `edits` replace parts of it."""
        edits = list(edits)
        for reference in source.references_in(start, end):
            symbol = reference.symbol
            is_replaced = any(each.start <= reference.start < each.end for each in edits)
            is_module_level = Kind.INCLUDE < symbol.kind <= Kind.FAULT and not symbol.flags & Flag.METHOD
            if is_module_level and not is_replaced and source.section is not self._view.section:
                edits.append(Edit(_path_start(source.token(reference.start)), reference.end, self.name(symbol)))
        return source.between(start, end, edits)


def _path_start(name: Node) -> int:
    holder = parent_of(name)
    return holder.start_byte if holder.type.startswith("module_") else name.start_byte
