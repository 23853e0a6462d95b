"""The methods that an interface asks of a type."""

from c3ls.index.summary import Flag, Kind
from c3ls.semantics import declared
from c3ls.semantics.conditions import is_active
from c3ls.semantics.members import Member, layers, may_have_unseen_method, method
from c3ls.semantics.program import World
from c3ls.semantics.types import Named


def missing_methods(world: World, owner: Named, interface: Named) -> list[Member]:
    """Those of the interface and its parents that are not optional, and that the type has no `@dynamic` method for."""
    missing = []
    for layer in layers(world, interface):
        if not isinstance(layer, Named) or layer.symbol.kind is not Kind.INTERFACE:
            continue
        for wanted in declared.members(world, layer.symbol):
            is_required = not wanted.flags & (Flag.OPTIONAL | Flag.CUSTOM) and is_active(world, wanted, layer.bindings)
            if is_required and not _implements(world, owner, wanted.name):
                missing.append(Member(wanted, layer.bindings))
    return missing


def _implements(world: World, owner: Named, name: str) -> bool:
    found = (method(world, layer, name) for layer in layers(world, owner))
    is_dynamic = any(each and each.symbol.flags & (Flag.DYNAMIC | Flag.CUSTOM) for each in found)
    return is_dynamic or may_have_unseen_method(world, owner, name)
