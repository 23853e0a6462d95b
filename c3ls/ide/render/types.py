"""Types and constants, spelt as the program's version of C3 spells them."""

from c3ls.index.summary import Kind
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import (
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
    show_constant,
)
from c3ls.semantics.queries.signatures import signature_of
from c3ls.syntax.differences import Difference


def show_type(db: Database, type_: Type) -> str:
    suffixes = []
    while isinstance(type_, Pointer | Slice | Array | Vector | Optional):
        is_optional = isinstance(type_, Optional)
        suffixes.append(db.version.optional_mark if is_optional else type_.suffix)
        type_ = type_.inner
    return _show_base(db, type_) + "".join(reversed(suffixes))


def _show_base(db: Database, type_: Type) -> str:
    if isinstance(type_, Named):
        return str(Named(type_.symbol)) + show_arguments(db, type_.bindings)
    if isinstance(type_, Function) and type_.symbol is not None:
        if type_.symbol.kind is Kind.TYPE_ALIAS:
            return type_.symbol.name + show_arguments(db, type_.bindings)
        signature = signature_of(db, type_.symbol, type_.bindings)
        # A function's parameter may have the type of a pointer to that same function, so these do not recurse.
        return f"fn {signature.result}({', '.join(str(each.type) for each in signature.parameters)})"
    if isinstance(type_, Builtin) and type_.name == "fault":
        return "anyfault" if db.version.has(Difference.FAULT_TYPES) else "fault"
    return str(type_)


def show_value(db: Database, value: Constant) -> str:
    return show_type(db, value) if isinstance(value, Type) else show_constant(value)


def show_arguments(db: Database, bindings: Bindings) -> str:
    """`{int, 4}`; an argument that is not known goes by its parameter's name."""
    if not bindings:
        return ""
    listed = ", ".join(show_value(db, value) if is_filled(value) else name for name, value in bindings)
    opening, closing = db.version.generic_brackets
    return opening + listed + closing


def is_filled(value: Constant) -> bool:
    return value is not None and not (isinstance(value, Type) and not can_show(value))


def can_show(type_: Type) -> bool:
    """Whether it has a spelling. A generic parameter has one, though it is not known."""
    while isinstance(type_, Pointer | Slice | Array | Vector | Optional):
        type_ = type_.inner
    return not isinstance(type_, Unknown) or type_.name != "?"
