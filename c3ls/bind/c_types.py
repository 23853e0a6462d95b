"""C's built-in types as C3 has them, and questions about any type."""

from c3ls.bind.libclang import Type, TypeKind

BUILT_IN: dict[int, str] = {
    TypeKind.VOID: "void",
    TypeKind.BOOL: "bool",
    TypeKind.PLAIN_UNSIGNED_CHAR: "CChar",
    TypeKind.PLAIN_SIGNED_CHAR: "CChar",
    TypeKind.UNSIGNED_CHAR: "char",
    TypeKind.SIGNED_CHAR: "ichar",
    TypeKind.UNSIGNED_SHORT: "CUShort",
    TypeKind.SHORT: "CShort",
    TypeKind.UNSIGNED_INT: "CUInt",
    TypeKind.INT: "CInt",
    TypeKind.UNSIGNED_LONG: "CULong",
    TypeKind.LONG: "CLong",
    TypeKind.UNSIGNED_LONG_LONG: "CULongLong",
    TypeKind.LONG_LONG: "CLongLong",
    TypeKind.UNSIGNED_INT128: "uint128",
    TypeKind.INT128: "int128",
    TypeKind.FLOAT16: "float16",
    TypeKind.FLOAT: "float",
    TypeKind.DOUBLE: "double",
}
STANDARD_TYPEDEFS = {
    "int8_t": "ichar",
    "uint8_t": "char",
    "int16_t": "short",
    "uint16_t": "ushort",
    "int32_t": "int",
    "uint32_t": "uint",
    "int64_t": "long",
    "uint64_t": "ulong",
    "size_t": "usz",
    "intptr_t": "iptr",
    "uintptr_t": "uptr",
}
SIGNED_SIZES = ("ssize_t", "ptrdiff_t")
ARRAYS = (TypeKind.ARRAY, TypeKind.INCOMPLETE_ARRAY, TypeKind.VARIABLE_ARRAY)
# By clang's numbers. The first is C's own.
CALLING_CONVENTIONS = {1: "", 2: ' @callconv("stdcall")'}


class Inexpressible(Exception):
    """Its text says what C3 lacks."""


def is_function(type_: Type) -> bool:
    return type_.canonical.kind in (TypeKind.FUNCTION, TypeKind.FUNCTION_WITHOUT_PROTOTYPE)


def is_plain_char(type_: Type) -> bool:
    return type_.kind in (TypeKind.PLAIN_SIGNED_CHAR, TypeKind.PLAIN_UNSIGNED_CHAR)


def is_unsigned(type_: Type) -> bool:
    return TypeKind.BOOL <= type_.canonical.kind <= TypeKind.UNSIGNED_INT128


def without_typedefs(type_: Type) -> Type:
    """Unlike the canonical type, it keeps the typedefs in its parts."""
    while (type_ := type_.bare).kind == TypeKind.TYPEDEF:
        type_ = type_.declaration.aliased_type
    return type_


def is_va_list(type_: Type) -> bool:
    while (type_ := type_.bare).kind == TypeKind.TYPEDEF:
        if type_.declaration.name == "__builtin_va_list":
            return True
        type_ = type_.declaration.aliased_type
    return False
