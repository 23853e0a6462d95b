"""Type definitions that the compiler would refuse."""

from itertools import islice

from tree_sitter import Node

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics import declared
from c3ls.semantics.checks.naming import may_be_declared_unseen
from c3ls.semantics.conditions import is_active
from c3ls.semantics.conversions import Shape, shape_of
from c3ls.semantics.frame import Frame
from c3ls.semantics.members import member_table
from c3ls.semantics.obligations import missing_methods
from c3ls.semantics.program import World
from c3ls.semantics.types import VOID, Array, Named, Optional, Type, Unknown, is_kind
from c3ls.text.problem import Related

# Keeps a long chain of declarations from costing its length at each link.
CYCLE_SEARCH_LIMIT = 50


def check_interface(frame: Frame, node: Node, owner: Named, listed: Type) -> None:
    if isinstance(listed, Unknown):
        return
    if not isinstance(listed, Named) or not is_kind(listed, Kind.INTERFACE):
        frame.report_type("invalid-type", f"'{listed}' is not an interface", node)
        return
    must_implement = owner.symbol.kind is not Kind.INTERFACE and not may_be_declared_unseen(frame)
    if must_implement and (missing := missing_methods(frame.world, owner, listed)):
        names = ", ".join(f"'{each.symbol.name}'" for each in missing)
        related = tuple(Related(each.symbol, "required here") for each in missing)
        message = f"'{owner.symbol.name}' lacks a '@dynamic' method for {names} of '{listed}'"
        frame.report_type("missing-interface-method", message, node, related=related)


def check_backing_type(frame: Frame, node: Node | None, owner: Named, backing: Type) -> None:
    if node is None:
        return
    shape, kind = shape_of(frame.world, backing), owner.symbol.kind
    if kind is Kind.ENUM and shape not in (Shape.INTEGER, Shape.UNKNOWN):
        frame.report_type("invalid-type", f"an enum is stored as an integer, not as '{backing}'", node)
    elif kind is Kind.BITSTRUCT and shape not in (Shape.INTEGER, Shape.ARRAY, Shape.UNKNOWN):
        frame.report_type("invalid-type", f"a bitstruct is stored as an integer or an array, not as '{backing}'", node)
    elif isinstance(backing, Optional) or (backing == VOID and kind is not Kind.TYPEDEF):
        frame.report_type("invalid-type", f"a type cannot be based on '{backing}'", node)


def check_unique_member(frame: Frame, name: Node, symbol: Symbol, owner: Named) -> None:
    top = owner.symbol
    while not top.name and top.parent is not None:
        top = top.parent
    for rival in member_table(frame.world, top).get(symbol.name, ()):
        if rival.start < symbol.start and is_active(frame.world, rival, owner.bindings):
            related = (Related(rival, "the first one is here"),)
            frame.report("duplicate-declaration", f"'{symbol.name}' is already declared", name, related=related)
            return


def check_enum_arguments(frame: Frame, node: Node, wanted: int, arguments: list[Node]) -> None:
    if len(arguments) != wanted and not frame.item.parsed.errors and all(each.type != "splat" for each in arguments):
        code = "surplus-argument" if len(arguments) > wanted else "missing-argument"
        frame.report(code, f"this enum has {wanted} associated values, but {len(arguments)} given", node)


def check_not_empty(frame: Frame, node: Node, named: Named) -> None:
    name, is_record = node.child_by_field_name("name"), is_kind(named, Kind.STRUCT, Kind.UNION)
    if name and is_record and not declared.members(frame.world, named.symbol) and not frame.item.parsed.errors:
        frame.report("invalid-type", f"'{named.symbol.name}' needs at least one member", name)


def check_recursion(frame: Frame, node: Node, named: Named) -> None:
    name = node.child_by_field_name("name")
    seen: set[Symbol] = set()
    pending = _held(frame.world, named)
    for held in islice(pending, CYCLE_SEARCH_LIMIT):
        if held.symbol == named.symbol and name is not None:
            verb = "extends" if named.symbol.kind is Kind.INTERFACE else "contains"
            frame.report("recursive-definition", f"'{named.symbol.name}' {verb} itself", name)
            return
        # A library's type cannot hold the project's, except as a generic argument.
        if held.symbol not in seen and (held.bindings or held.symbol.file.is_library == named.symbol.file.is_library):
            seen.add(held.symbol)
            pending += _held(frame.world, held)


def _held(world: World, named: Named) -> list[Named]:
    """The named types that it holds by value, or extends."""
    kind = named.symbol.kind
    if kind is Kind.INTERFACE:
        return [each for each in declared.interfaces(world, named) if isinstance(each, Named)]
    if kind in (Kind.STRUCT, Kind.UNION):
        fields = (each for each in declared.members(world, named.symbol) if is_active(world, each, named.bindings))
        types = [declared.value_of(world, each, named.bindings).type for each in fields]
    else:
        types = [declared.inner_type(world, named)]
    held = []
    for type_ in types:
        while isinstance(type_, Array):
            type_ = type_.inner
        if isinstance(type_, Named) and type_.symbol.kind is not Kind.INTERFACE:
            held.append(type_)
    return held
