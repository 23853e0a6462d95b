"""A program as one platform sees it, with every answer that has been worked out so far."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from typing import Final, Generic, TypeVar, cast

from c3ls.index.source import Item, Section, Symbol
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.lower import ItemTree, lower
from c3ls.semantics.model.expansions import Expansion, WalkState
from c3ls.semantics.model.memo import StatementMemo
from c3ls.semantics.model.resolution import Resolution
from c3ls.semantics.model.signatures import Layout, Member, Signature
from c3ls.semantics.model.types import UNKNOWN, Bindings, Builtin, Type, integer_type, key_of_bindings
from c3ls.semantics.model.values import NOTHING, Value
from c3ls.semantics.symbols import SymbolTable
from c3ls.semantics.target import Target
from c3ls.syntax.differences import Difference
from c3ls.syntax.parsed import Parsed
from c3ls.syntax.release import Releases

K = TypeVar("K")
T = TypeVar("T")

# Past this many expansions and lookups, they are dropped and worked out again.
_VOLATILE_LIMIT: Final = 100_000
# A chain of declarations that each need the next, such as a generic that instantiates itself, ends here.
_QUERY_DEPTH_LIMIT: Final = 200
# So many instances may one question ask about. A generic that holds two new instances of itself needs no end of them.
_QUERY_INSTANCE_LIMIT: Final = 500


class Evaluator(ABC):
    """Queries need the values in a declaration, and inference needs queries. This breaks the cycle."""

    @abstractmethod
    def evaluate(self, db: Database, owner: Symbol, bindings: Bindings, node: ast.Expr, expected: Type) -> Value:
        """The expression as `owner`'s declaration sees it, converted to the expected type if that is known."""

    @abstractmethod
    def condition(self, db: Database, owner: Symbol, bindings: Bindings, node: ast.Declaration) -> bool | None:
        """Whether its `@if` and `@feat` attributes hold."""


class Query(Generic[T]):
    """One memoised question about a declaration. A question that needs its own answer gets `on_cycle`."""

    def __init__(self, db: Database, on_cycle: T) -> None:
        self._db = db
        self._on_cycle = on_cycle
        # These live until their item, or a name that it mentions, changes.
        self._by_item: dict[Item, dict[int, T]] = {}
        self._cyclic: dict[Item, set[int]] = {}
        # An instance may depend on names that its declaration does not spell, so any change drops these.
        self._of_instances: dict[Hashable, T] = {}
        self._pending: dict[Hashable, Symbol] = {}
        self._instances_left = 0
        db.forgetters.append(self._forget)

    def get(self, symbol: Symbol, bindings: Bindings, compute: Callable[[Database, Symbol, Bindings], T]) -> T:
        item, start = symbol.item, symbol.start
        if not bindings and (answers := self._by_item.get(item)) is not None and start in answers:
            return answers[start]
        key = (item, start, key_of_bindings(bindings))
        if key in self._of_instances:
            return self._of_instances[key]
        if key in self._pending:
            for each in list(self._pending.values())[list(self._pending).index(key) :]:
                self._cyclic.setdefault(each.item, set()).add(each.start)
            return self._on_cycle
        self._instances_left = self._instances_left - bool(bindings) if self._pending else _QUERY_INSTANCE_LIMIT
        if len(self._pending) > _QUERY_DEPTH_LIMIT or (bindings and self._instances_left < 0):
            return self._on_cycle
        self._db.tree_of(item)
        self._pending[key] = symbol
        try:
            answer = compute(self._db, symbol, bindings)
        finally:
            del self._pending[key]
        if bindings:
            self._of_instances[key] = answer
        else:
            self._by_item.setdefault(item, {})[start] = answer
        return answer

    def is_cyclic(self, symbol: Symbol) -> bool:
        """Whether its answer needed itself. Ask the question first."""
        return symbol.start in self._cyclic.get(symbol.item, ())

    def _forget(self, item: Item | None) -> None:
        if item is None:
            self._of_instances.clear()
        else:
            self._by_item.pop(item, None)
            self._cyclic.pop(item, None)


class Database:
    def __init__(self, program: SymbolTable, target: Target, evaluator: Evaluator) -> None:
        self.program = program
        self.target = target
        self.version = program.version
        self.evaluator = evaluator
        # An item with a tree is one that some answer may depend on.
        self.trees: dict[Item, ItemTree] = {}
        self.last_analysed: tuple[Item, bytes, ItemTree] | None = None
        self.forgetters: list[Callable[[Item | None], None]] = []

        self.values: Query[Value] = Query(self, NOTHING)
        self.signatures: Query[Signature] = Query(self, Signature((), UNKNOWN))
        self.receivers: Query[Type] = Query(self, UNKNOWN)
        self.backing_types: Query[Type] = Query(self, UNKNOWN)
        self.inline_types: Query[Type | None] = Query(self, None)
        self.interfaces: Query[Sequence[Type]] = Query(self, ())
        self.members: Query[Sequence[Symbol]] = Query(self, ())
        self.member_tables: Query[dict[str, list[Symbol]]] = Query(self, {})
        self.ordinals: Query[dict[int, int]] = Query(self, {})
        self.layouts: Query[Layout | None] = Query(self, None)
        self.attributes: Query[Sequence[tuple[Symbol, ast.Attribute]]] = Query(self, ())
        self.generic_owners: Query[Symbol | None] = Query(self, None)
        self.conditions: Query[bool | None] = Query(self, None)

        # These live until any declaration changes.
        self.resolutions: dict[tuple[Section, str, str, bool], Resolution | None] = {}
        self.found_members: dict[Hashable, Member | None] = {}
        self.overloads: dict[Hashable, Sequence[Member]] = {}
        self.receiver_names: dict[str, Sequence[str]] = {}
        self.types_spelling: dict[str, Sequence[Symbol]] = {}
        self.library_types: dict[str, Type] = {}
        self.blind_sections: dict[Section, bool] = {}
        self.expansions: dict[Hashable, Expansion] = {}

        self.volatile_caches: dict[object, object] = {}
        self.statement_memo: StatementMemo | None = None  # of the long function that was last checked
        self.literals: dict[str, Value] = {}
        self.walk = WalkState([], None)  # of the walk that is running
        self._differences: dict[Releases, bool | None] = {}
        signed, unsigned = integer_type(target.pointer_bits, True), integer_type(target.pointer_bits, False)
        self.sized_types = {name: Builtin(signed.name, name) for name in ("sz", "isz", "iptr")}
        self.sized_types |= {name: Builtin(unsigned.name, name) for name in ("usz", "uptr")}
        # The type of lengths and indices.
        self.size_type = self.sized_types["sz" if self.has(Difference.SIGNED_SIZES) else "usz"]
        self.int_bits = min(target.pointer_bits, 32)

    def has(self, difference: Releases) -> bool | None:
        """None when only some of the possible releases do."""
        if difference not in self._differences:
            is_certain = self.version.has(difference)
            self._differences[difference] = is_certain or (None if self.version.may_have(difference) else False)
        return self._differences[difference]

    def tree_of(self, item: Item) -> ItemTree:
        """Without a function's body, which changes while the item stays."""
        tree = self.trees.get(item)
        if tree is None:
            text = item.interface
            parsed = item.parsed if text is item.text else Parsed(text + b"{}", item.file.version)
            tree = self.trees[item] = lower(parsed)
        return tree

    def whole_tree_of(self, item: Item) -> ItemTree:
        """With a function's body. The lints and the second walk follow an analysis, and get its tree."""
        if item.interface is item.text:
            return self.tree_of(item)
        last = self.last_analysed
        return last[2] if last is not None and last[0] is item and last[1] is item.text else lower(item.parsed)

    def declaration_of(self, symbol: Symbol) -> ast.Declaration | None:
        return self.tree_of(symbol.item).by_name.get(symbol.start)

    def forget(self, item: Item) -> None:
        if self.trees.pop(item, None) is not None:
            for forget in self.forgetters:
                forget(item)

    def forget_all(self) -> None:
        for item in list(self.trees):
            self.forget(item)
        self.forget_volatile()

    def forget_volatile(self) -> None:
        for forget in self.forgetters:
            forget(None)
        self.resolutions.clear()
        self.found_members.clear()
        self.overloads.clear()
        self.receiver_names.clear()
        self.types_spelling.clear()
        self.library_types.clear()
        self.blind_sections.clear()
        self.expansions.clear()
        self.volatile_caches.clear()
        self.statement_memo = None

    def trim(self) -> None:
        """Bounds the memory. Call it between walks."""
        if len(self.resolutions) + len(self.expansions) + len(self.literals) > _VOLATILE_LIMIT:
            self.forget_volatile()
            self.literals.clear()


class VolatileCache(Generic[K, T]):
    """For the layers above: a table in each database, which is emptied when any declaration changes."""

    def of(self, db: Database) -> dict[K, T]:
        return cast("dict[K, T]", db.volatile_caches.setdefault(self, {}))
