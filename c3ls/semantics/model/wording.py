"""How findings speak of types and numbers."""

from typing import Final

from c3ls.semantics.model.types import Derived, Optional, Shape, Type, show_constant
from c3ls.semantics.model.values import Value

_LONGEST_QUOTE: Final = 160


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
    written, meant = _shortened(spelling(type_)), _shortened(str(type_))
    return f"'{written}'" if written == meant else f"'{written}' ({meant})"


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"


def shown(value: Value) -> str:
    return _shortened(show_constant(value.constant))


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


# Between the library's kinds of text, a cast would compile but lose the length or the closing zero.
TEXT_CONVERSIONS: Final = {
    ("String", "ZString"): ".zstr_tcopy()",
    ("ZString", "String"): ".str_view()",
    ("DString", "String"): ".str_view()",
    ("DString", "ZString"): ".zstr_view()",
}
