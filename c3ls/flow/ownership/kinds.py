"""What ownership needs to know of a type."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Final

from c3ls.flow.fields import fields_of
from c3ls.index.source import Symbol
from c3ls.semantics.database import Database, VolatileCache
from c3ls.semantics.model.types import Named, Pointer, Shape, Sized, Slice, Type, unwrap
from c3ls.semantics.queries.declarations import flattened
from c3ls.semantics.queries.members import method
from c3ls.semantics.queries.signatures import signature_of

_POINTING: Final = (Shape.POINTER, Shape.SLICE, Shape.ANY, Shape.INTERFACE, Shape.UNKNOWN)
_POINTERS: Final[VolatileCache[Hashable, bool]] = VolatileCache()
_DESTRUCTORS: Final[VolatileCache[Hashable, str]] = VolatileCache()


def is_standard(symbol: Symbol) -> bool:
    """By its module, since the library is also edited as a project."""
    module = symbol.module
    return module.startswith(("std::", "libc")) and (
        symbol.file.is_library or "/std/" in symbol.path.replace("\\", "/")
    )


def has_pointers(db: Database, type_: Type) -> bool:
    shape = type_.shape
    if shape < Shape.STRUCT or shape is Shape.SLICE:
        return shape in _POINTING
    known = _POINTERS.of(db)
    found = known.get(type_.key)
    if found is None:
        known[type_.key] = False  # for a struct that holds itself
        flat = flattened(db, unwrap(type_))
        if isinstance(flat, Sized):
            found = has_pointers(db, flat.inner)
        elif isinstance(flat, Named) and flat.shape in (Shape.STRUCT, Shape.UNION):
            found = any(has_pointers(db, each) for _, each in fields_of(db, flat))
        else:
            found = flat.shape in _POINTING
        known[type_.key] = found
    return found


def is_record(db: Database, type_: Type) -> bool:
    """Whether it is made of cells, rather than being one."""
    return flattened(db, type_).shape in (Shape.STRUCT, Shape.UNION, Shape.ARRAY, Shape.VECTOR)


def is_allocator(type_: Type) -> bool:
    return isinstance(type_, Named) and type_.symbol.name == "Allocator" and type_.shape is Shape.INTERFACE


def is_stream(type_: Type) -> bool:
    """An interface of the library, other than that of allocators."""
    is_interface = isinstance(type_, Named) and type_.shape is Shape.INTERFACE and is_standard(type_.symbol)
    return is_interface and not is_allocator(type_)


def is_text(type_: Type) -> bool:
    return isinstance(type_, Named) and type_.symbol.name in ("String", "ZString", "DString")


def is_plain_data(db: Database, type_: Type) -> bool:
    """Text, or a slice of or a pointer to numbers."""
    flat = flattened(db, type_)
    if not isinstance(flat, Slice | Pointer) or flat.inner.shape is Shape.VOID or destructor_of(db, type_):
        return False
    inner = flattened(db, flat.inner)
    inner = inner.inner if isinstance(inner, Sized) else inner
    return not has_pointers(db, inner) and (isinstance(flat, Slice) or not is_record(db, inner))


def destructor_of(db: Database, type_: Type) -> str:
    """The method by which a type of the library frees all that it has, with the allocator that it remembers."""
    if not isinstance(type_, Named) or type_.shape is Shape.INTERFACE:
        return ""
    known = _DESTRUCTORS.of(db)
    if type_.key not in known:
        known[type_.key] = ""
        for name in ("free", "destroy", "close") if is_standard(type_.symbol) else ():
            if (found := method(db, type_, name)) is not None:
                is_whole = len(signature_of(db, found.symbol, found.bindings).parameters) == 1
                known[type_.key] = name if is_whole else ""
                break
    return known[type_.key]
