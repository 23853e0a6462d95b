"""How findings speak of types and numbers."""

from c3ls.semantics.model.types import Derived, Optional, Shape, Type, show_constant
from c3ls.semantics.model.values import Value


def spelling(type_: Type) -> str:
    """By the names that it was written with."""
    if type_.alias:
        return type_.alias
    return spelling(type_.inner) + type_.suffix if isinstance(type_, Derived) else str(type_)


def quoted(type_: Type) -> str:
    """`'Vec3' (float[<3>])`, or `'int'`."""
    if isinstance(type_, Optional):
        return "a fault" if type_.inner.shape is Shape.NEVER else f"an optional {quoted(type_.inner)}"
    if type_.shape is Shape.LIST:
        return "a list with no type"
    written = spelling(type_)
    return f"'{written}'" if written == str(type_) else f"'{written}' ({type_})"


def shown(value: Value) -> str:
    return show_constant(value.constant)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
