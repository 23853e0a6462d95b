"""The part of libclang's C interface that bindings need.

That interface is stable, so these declarations fit whichever clang is installed. LLVM's own Python package fits only
the release that it comes with.
"""

from __future__ import annotations

import ctypes
import os
from collections.abc import Sequence
from ctypes import POINTER, Structure, byref, c_char_p, c_double, c_int, c_longlong, c_uint, c_ulong, c_ulonglong
from ctypes import c_void_p as handle
from enum import IntEnum
from typing import Any, NamedTuple

from c3ls.bind import BindError

_KEEP_MACROS, _SKIP_BODIES = 0x1, 0x40
_ERROR = 3
_NEXT_SIBLING = 1
_INTEGER, _REAL = 1, 2
_STATIC = 3


class CursorKind(IntEnum):
    STRUCT = 2
    UNION = 3
    ENUM = 5
    ENUM_CONSTANT = 7
    FUNCTION = 8
    VARIABLE = 9
    PARAMETER = 10
    TYPEDEF = 20
    STRING = 109
    ASM_LABEL = 407
    MACRO = 501
    INCLUDE = 503


class TypeKind(IntEnum):
    VOID = 2
    BOOL = 3
    PLAIN_UNSIGNED_CHAR = 4
    UNSIGNED_CHAR = 5
    UNSIGNED_SHORT = 8
    UNSIGNED_INT = 9
    UNSIGNED_LONG = 10
    UNSIGNED_LONG_LONG = 11
    UNSIGNED_INT128 = 12
    PLAIN_SIGNED_CHAR = 13
    SIGNED_CHAR = 14
    SHORT = 16
    INT = 17
    LONG = 18
    LONG_LONG = 19
    INT128 = 20
    FLOAT = 21
    DOUBLE = 22
    FLOAT16 = 32
    POINTER = 101
    RECORD = 105
    ENUM = 106
    TYPEDEF = 107
    FUNCTION_WITHOUT_PROTOTYPE = 110
    FUNCTION = 111
    ARRAY = 112
    INCOMPLETE_ARRAY = 114
    VARIABLE_ARRAY = 115
    ELABORATED = 119


class _String(Structure):
    _fields_ = (("data", handle), ("flags", c_uint))


class _Location(Structure):
    _fields_ = (("data", handle * 2), ("offset", c_uint))


class _Range(Structure):
    _fields_ = (("data", handle * 2), ("start", c_uint), ("end", c_uint))


class _Token(Structure):
    _fields_ = (("numbers", c_uint * 4), ("data", handle))


class _Unsaved(Structure):
    _fields_ = (("name", c_char_p), ("text", c_char_p), ("length", c_ulong))


class Place(NamedTuple):
    path: str  # empty for what is built in
    line: int
    offset: int


class Complaint(NamedTuple):
    place: Place
    message: str
    shown: str  # as clang prints it


class Type(Structure):
    _fields_ = (("kind", c_int), ("data", handle * 2))
    kind: int

    @property
    def spelling(self) -> str:
        return _text(_call["getTypeSpelling"](self))

    @property
    def canonical(self) -> Type:
        return self._related("getCanonicalType")

    @property
    def bare(self) -> Type:
        """Without a `struct` keyword, parentheses or attributes, but still a typedef if it is one."""
        if self.kind == TypeKind.ELABORATED:
            return self._related("Type_getNamedType").bare
        return self if self.kind in _TYPE_KINDS else self.canonical

    @property
    def pointee(self) -> Type:
        return self._related("getPointeeType")

    @property
    def element(self) -> Type:
        return self._related("getArrayElementType")

    @property
    def result(self) -> Type:
        return self._related("getResultType")

    @property
    def parameters(self) -> list[Type]:
        return [_call["getArgType"](self, each) for each in range(_call["getNumArgTypes"](self))]

    @property
    def declaration(self) -> Cursor:
        cursor: Cursor = _call["getTypeDeclaration"](self)
        return cursor

    @property
    def fields(self) -> list[Cursor]:
        """With the nameless field that holds each anonymous member."""
        found: list[Cursor] = []

        def note(field: Cursor, _: object) -> int:
            found.append(Cursor.from_buffer_copy(field))
            return _NEXT_SIBLING

        _call["Type_visitFields"](self, _FieldVisitor(note), None)
        return found

    @property
    def length(self) -> int:
        return int(_call["getArraySize"](self))

    @property
    def size(self) -> int:
        """Negative if it has none."""
        return int(_call["Type_getSizeOf"](self))

    @property
    def alignment(self) -> int:
        return int(_call["Type_getAlignOf"](self))

    @property
    def calling_convention(self) -> int:
        return int(_call["getFunctionTypeCallingConv"](self))

    @property
    def is_const(self) -> bool:
        return bool(_call["isConstQualifiedType"](self))

    @property
    def is_variadic(self) -> bool:
        return self.canonical.kind == TypeKind.FUNCTION and bool(_call["isFunctionTypeVariadic"](self))

    def _related(self, function: str) -> Type:
        found: Type = _call[function](self)
        return found


class Cursor(Structure):
    _fields_ = (("kind", c_int), ("extra", c_int), ("data", handle * 3))
    kind: int
    data: Any

    @property
    def name(self) -> str:
        """Empty if it has none, which clang 16 and later spell out."""
        name = _text(_call["getCursorSpelling"](self))
        return "" if "(" in name and self.kind != CursorKind.STRING else name

    @property
    def identity(self) -> int:
        """The same for every declaration of one thing."""
        return int(_call["getCanonicalCursor"](self).data[0])

    @property
    def place(self) -> Place:
        return _place(_call["getCursorLocation"](self))

    @property
    def extent(self) -> tuple[Place, Place]:
        whole = _call["getCursorExtent"](self)
        return _place(_call["getRangeStart"](whole)), _place(_call["getRangeEnd"](whole))

    @property
    def type(self) -> Type:
        return self._type("getCursorType")

    @property
    def aliased_type(self) -> Type:
        return self._type("getTypedefDeclUnderlyingType")

    @property
    def enum_type(self) -> Type:
        return self._type("getEnumDeclIntegerType")

    @property
    def children(self) -> list[Cursor]:
        found: list[Cursor] = []

        def note(child: Cursor, *_: object) -> int:
            found.append(Cursor.from_buffer_copy(child))
            return _NEXT_SIBLING

        _call["visitChildren"](self, _ChildVisitor(note), None)
        return found

    @property
    def tokens(self) -> list[str]:
        """Without comments."""
        unit, tokens, count = _call["Cursor_getTranslationUnit"](self), POINTER(_Token)(), c_uint()
        _call["tokenize"](unit, _call["getCursorExtent"](self), byref(tokens), byref(count))
        spelt = [_text(_call["getTokenSpelling"](unit, tokens[each])) for each in range(count.value)]
        _call["disposeTokens"](unit, tokens, count)
        return [each.removeprefix("\\\n") for each in spelt if not each.startswith(("/*", "//"))]

    @property
    def number(self) -> int | float | None:
        """What a variable is initialized with."""
        if not (result := _call["Cursor_Evaluate"](self)):
            return None
        kind, number = _call["EvalResult_getKind"](result), None
        if kind == _INTEGER:
            is_unsigned = _call["EvalResult_isUnsignedInt"](result)
            number = _call["EvalResult_getAsUnsigned" if is_unsigned else "EvalResult_getAsLongLong"](result)
        elif kind == _REAL:
            number = _call["EvalResult_getAsDouble"](result)
        _call["EvalResult_dispose"](result)
        return number

    def enum_value(self, *, is_unsigned: bool) -> int:
        return int(_call["getEnumConstantDeclUnsignedValue" if is_unsigned else "getEnumConstantDeclValue"](self))

    @property
    def bit_offset(self) -> int:
        return int(_call["Cursor_getOffsetOfField"](self))

    @property
    def bit_width(self) -> int | None:
        return int(_call["getFieldDeclBitWidth"](self)) if _call["Cursor_isBitField"](self) else None

    @property
    def included_path(self) -> str:
        return _path(_call["getIncludedFile"](self))

    @property
    def is_static(self) -> bool:
        return bool(_call["Cursor_getStorageClass"](self) == _STATIC)

    @property
    def is_inline(self) -> bool:
        return bool(_call["Cursor_isFunctionInlined"](self))

    @property
    def is_thread_local(self) -> bool:
        return bool(_call["getCursorTLSKind"](self))

    def _type(self, function: str) -> Type:
        found: Type = _call[function](self)
        return found


class Unit:
    """A parsed file. It lives as long as the process, and so do its cursors."""

    def __init__(self, path: str, text: str, flags: Sequence[str]) -> None:
        name, source, unit = os.fsencode(path), os.fsencode(text), handle()
        words = (c_char_p * len(flags))(*map(os.fsencode, flags))
        unsaved, options = _Unsaved(name, source, len(source)), _KEEP_MACROS | _SKIP_BODIES
        index = _call["createIndex"](0, 0)
        if _call["parseTranslationUnit2"](index, name, words, len(flags), byref(unsaved), 1, options, byref(unit)):
            raise BindError(f"clang cannot run with these flags: {' '.join(flags)}")
        self._handle = unit
        _paths.clear()
        self.cursors: list[Cursor] = _call["getTranslationUnitCursor"](unit).children

    @property
    def errors(self) -> list[Complaint]:
        said = [_call["getDiagnostic"](self._handle, each) for each in range(_call["getNumDiagnostics"](self._handle))]
        return [
            Complaint(
                _place(_call["getDiagnosticLocation"](each)),
                _text(_call["getDiagnosticSpelling"](each)),
                _text(_call["formatDiagnostic"](each, 3)),
            )
            for each in said
            if _call["getDiagnosticSeverity"](each) >= _ERROR
        ]

    def is_system_file(self, path: str) -> bool:
        file = _call["getFile"](self._handle, os.fsencode(path))
        return bool(_call["Location_isInSystemHeader"](_call["getLocationForOffset"](self._handle, file, 0)))


_TYPE_KINDS = frozenset(TypeKind)
_ChildVisitor = ctypes.CFUNCTYPE(c_int, Cursor, Cursor, handle)
_FieldVisitor = ctypes.CFUNCTYPE(c_int, Cursor, handle)
# The result, the parameters, and the functions that have them.
_SIGNATURES: list[tuple[Any, list[Any], str]] = [
    (Type, [Type], "getCanonicalType Type_getNamedType getPointeeType getArrayElementType getResultType"),
    (Type, [Type, c_uint], "getArgType"),
    (Type, [Cursor], "getCursorType getTypedefDeclUnderlyingType getEnumDeclIntegerType"),
    (Cursor, [Type], "getTypeDeclaration"),
    (Cursor, [Cursor], "getCanonicalCursor"),
    (Cursor, [handle], "getTranslationUnitCursor"),
    (c_int, [Type], "getNumArgTypes getFunctionTypeCallingConv isConstQualifiedType isFunctionTypeVariadic"),
    (c_int, [Cursor], "getFieldDeclBitWidth Cursor_isBitField Cursor_getStorageClass Cursor_isFunctionInlined"),
    (c_int, [Cursor], "getCursorTLSKind"),
    (c_int, [handle], "EvalResult_getKind EvalResult_isUnsignedInt getNumDiagnostics getDiagnosticSeverity"),
    (c_int, [_Location], "Location_isInSystemHeader"),
    (c_int, [Type, _FieldVisitor, handle], "Type_visitFields"),
    (c_int, [Cursor, _ChildVisitor, handle], "visitChildren"),
    (c_int, [handle, c_char_p, handle, c_int, handle, c_uint, c_uint, handle], "parseTranslationUnit2"),
    (c_longlong, [Type], "getArraySize Type_getSizeOf Type_getAlignOf"),
    (c_longlong, [Cursor], "getEnumConstantDeclValue Cursor_getOffsetOfField"),
    (c_longlong, [handle], "EvalResult_getAsLongLong"),
    (c_ulonglong, [Cursor], "getEnumConstantDeclUnsignedValue"),
    (c_ulonglong, [handle], "EvalResult_getAsUnsigned"),
    (c_double, [handle], "EvalResult_getAsDouble"),
    (c_char_p, [_String], "getCString"),
    (_String, [Type], "getTypeSpelling"),
    (_String, [Cursor], "getCursorSpelling"),
    (_String, [handle], "getFileName getDiagnosticSpelling"),
    (_String, [handle, c_uint], "formatDiagnostic"),
    (_String, [handle, _Token], "getTokenSpelling"),
    (_Location, [Cursor], "getCursorLocation"),
    (_Location, [_Range], "getRangeStart getRangeEnd"),
    (_Location, [handle], "getDiagnosticLocation"),
    (_Location, [handle, handle, c_uint], "getLocationForOffset"),
    (_Range, [Cursor], "getCursorExtent"),
    (handle, [Cursor], "Cursor_getTranslationUnit Cursor_Evaluate getIncludedFile"),
    (handle, [c_int, c_int], "createIndex"),
    (handle, [handle, c_uint], "getDiagnostic"),
    (handle, [handle, c_char_p], "getFile"),
    (None, [_String], "disposeString"),
    (None, [handle], "EvalResult_dispose"),
    (None, [handle, _Range, handle, handle], "tokenize"),
    (None, [handle, handle, c_uint], "disposeTokens"),
    (None, [_Location, handle, handle, handle, handle], "getExpansionLocation"),
]
_call: dict[str, Any] = {}
_paths: dict[int | None, str] = {}


def load(path: str) -> None:
    try:
        library = ctypes.CDLL(path)
        for result, parameters, names in _SIGNATURES:
            for name in names.split():
                function = _call[name] = library[f"clang_{name}"]
                function.restype, function.argtypes = result, parameters
    except (OSError, AttributeError) as error:
        raise BindError(f"{path} is no usable libclang: {error}") from None


def _text(string: _String) -> str:
    text = os.fsdecode(_call["getCString"](string) or b"")
    _call["disposeString"](string)
    return text


def _path(file: int | None) -> str:
    if file not in _paths:
        _paths[file] = os.path.normpath(_text(_call["getFileName"](file))) if file else ""
    return _paths[file]


def _place(location: _Location) -> Place:
    file, line, offset = handle(), c_uint(), c_uint()
    _call["getExpansionLocation"](location, byref(file), byref(line), None, byref(offset))
    return Place(_path(file.value), line.value, offset.value)
