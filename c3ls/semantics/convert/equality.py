"""When two types are the same, or the same behind a pointer or in a sequence."""

from collections.abc import Hashable
from typing import Final

from c3ls.semantics.database import Database
from c3ls.semantics.model.logic import all_of, any_of, both, either, negation
from c3ls.semantics.model.types import CHAR, Builtin, Derived, Function, Named, Pointer, Shape, Sized, Type, Vector
from c3ls.semantics.queries.declarations import flattened, inline_chain
from c3ls.semantics.queries.layouts import layout_of
from c3ls.semantics.queries.signatures import pointer_signature
from c3ls.syntax.differences import Difference

# So many pairs of function types may one comparison open.
_SIGNATURE_LIMIT: Final = 64


def same_type(db: Database, one: Type, other: Type, opened: set[Hashable] | None = None) -> bool | None:
    if one.key == other.key:
        return True if one.is_known else None
    if one.shape is not other.shape:
        return None if Shape.UNKNOWN in (one.shape, other.shape) else False
    if isinstance(one, Derived) and isinstance(other, Derived):
        return both(_same_length(one, other), same_type(db, one.inner, other.inner, opened))
    if isinstance(one, Function) and isinstance(other, Function):
        opened = set() if opened is None else opened
        # A pair that comes again, even inside itself, is judged where it came first.
        if (one.key, other.key) in opened:
            return True
        opened.add((one.key, other.key))
        mine, theirs = pointer_signature(db, one), pointer_signature(db, other)
        if mine is None or theirs is None or len(opened) > _SIGNATURE_LIMIT:
            return None
        if len(mine) != len(theirs):
            return False
        return all_of(same_type(db, each, twin, opened) for each, twin in zip(mine, theirs, strict=True))
    if isinstance(one, Named) and isinstance(other, Named):
        if one.symbol == other.symbol:
            return False if one.is_known and other.is_known and not _has_function(one) else None
        # Loose files may be separate programs, each with its own copy of a type.
        is_twin = one.symbol.name == other.symbol.name and one.symbol.module == other.symbol.module
        return None if is_twin and one.symbol.item is not other.symbol.item else False
    return None if one.shape is Shape.UNKNOWN else False


def _has_function(instance: Named) -> bool:
    return any(isinstance(value, Function) for _, value in instance.bindings)


def _same_length(one: Type, other: Type) -> bool | None:
    if not isinstance(one, Sized) or not isinstance(other, Sized):
        return True
    if one.length is None or other.length is None:
        return None
    if isinstance(one, Vector) and isinstance(other, Vector) and one.is_simd != other.is_simd:
        return None if one.length == other.length else False
    return one.length == other.length


def fits_length(source: Sized, target: Sized) -> bool | None:
    if target.is_inferred:
        return True
    return None if source.length is None or target.length is None else source.length == target.length


def is_subtype(db: Database, type_: Type, ancestor: Type) -> bool | None:
    """Whether it is that type, or inlines it."""
    return any_of(same_type(db, each, ancestor) for each in inline_chain(db, type_))


def differ_in_sign(one: Type, other: Type) -> bool:
    if not isinstance(one, Builtin) or not isinstance(other, Builtin):
        return False
    return one.shape is other.shape is Shape.INTEGER and one.bits == other.bits and one.is_signed != other.is_signed


def pointee_converts(db: Database, source: Type, target: Type, is_cast: bool = False) -> bool | None:
    """Whether a `source*` is a `target*`."""
    if is_cast:
        source, target = flattened(db, source), flattened(db, target)
    if source.shape is Shape.VOID or target.shape is Shape.VOID:
        return True
    verdict = is_subtype(db, source, target)
    if verdict:
        return True
    if isinstance(source, Sized):
        if isinstance(target, Sized):
            whole = both(fits_length(source, target), elements_match(db, source.inner, target.inner, is_cast))
            # The alignment of a vector decides.
            is_alike = source.shape is target.shape and not differ_in_sign(source.inner, target.inner)
            is_aligned = False if not is_cast and _needs_more_alignment(db, source, target) else None
            verdict = either(verdict, whole if is_alike else both(whole, is_aligned))
        return either(verdict, pointee_converts(db, source.inner, target, is_cast))
    if isinstance(source, Pointer) and isinstance(target, Pointer):
        return either(verdict, pointee_converts(db, source.inner, target.inner, is_cast))
    return verdict


def _needs_more_alignment(db: Database, source: Sized, target: Sized) -> bool:
    if not isinstance(target, Vector) or not db.has(Difference.ARRAY_POINTER_NEEDS_VECTOR_ALIGNMENT):
        return False
    mine, theirs = layout_of(db, source), layout_of(db, target)
    return mine is not None and theirs is not None and theirs.alignment > mine.alignment


def elements_match(db: Database, source: Type, target: Type, is_cast: bool) -> bool | None:
    """Whether a sequence of one may be read as a sequence of the other."""
    if is_cast:
        source, target = flattened(db, source), flattened(db, target)
    verdict = same_type(db, source, target)
    if verdict or {source.key, target.key} == {"void", CHAR.key}:
        return True
    if differ_in_sign(source, target):
        return is_cast or negation(db.has(Difference.ELEMENT_SIGN_NEEDS_CAST))
    if isinstance(source, Sized) and isinstance(target, Sized) and source.shape is target.shape:
        return both(fits_length(source, target), elements_match(db, source.inner, target.inner, is_cast))
    if isinstance(source, Pointer) and isinstance(target, Pointer):
        if differ_in_sign(source.inner, target.inner):
            return None
        forward = pointee_converts(db, target.inner, source.inner, is_cast)
        return either(forward, both(pointee_converts(db, source.inner, target.inner, is_cast), None))
    if {source.shape, target.shape} == {Shape.POINTER, Shape.FUNCTION}:
        return any(isinstance(each, Pointer) and each.inner.shape is Shape.VOID for each in (source, target))
    # Structs with the same fields may be cast.
    return None if is_cast and source.shape is Shape.STRUCT else verdict
