"""Turns a header's declarations into C3.

A name is settled only when all are known, so the text holds a numbered blank for each until `Translation.text`.
"""

import re
from collections import deque
from collections.abc import Callable, Collection, Hashable, Sequence
from functools import partial

from c3ls.bind import c_types, dialect, names
from c3ls.bind.c_types import ARRAYS, BUILT_IN, Inexpressible, is_function, is_plain_char, without_typedefs
from c3ls.bind.comments import comment_of
from c3ls.bind.dialect import Dialect
from c3ls.bind.header import Constant, Header
from c3ls.bind.layout import BitField, Member, Record, record_lines
from c3ls.bind.libclang import Cursor, CursorKind, Type, TypeKind
from c3ls.bind.names import Wish
from c3ls.syntax.spelling import Case, recased

# A name, or with a symbol after it the attribute that ties that name to the symbol.
_BLANK = re.compile("\0(\\d+)(?: ([^\0]*))?\0")
_BODY = re.compile(rb"\s*\{")
_RECORDS = (CursorKind.STRUCT, CursorKind.UNION)
_TYPEDEF, _TAG, _MADE_UP = range(3)
_INT = range(-(1 << 31), 1 << 31)
_Position = tuple[int, int]


class Translation:
    """`foreign` are typedefs that stand in for types which the text only names. They get a name and no declaration."""

    def __init__(self, header: Header, style: Dialect, prefixes: Sequence[str], foreign: Collection[str] = ()) -> None:
        self._header, self._style, self._prefixes, self._foreign = header, style, prefixes, foreign
        self._wishes: list[Wish] = []
        self._blanks: dict[Hashable, str] = {}
        self._blocks: list[tuple[_Position, list[str]]] = []
        self._pending: deque[Callable[[], None]] = deque()
        # The typedef that gives its name to a struct or an enum, by the identity of that.
        self._namesakes: dict[int, Cursor] = {}
        self._opaque: dict[int, tuple[Type, str]] = {}  # with their names; until something holds one by value
        self._declared: set[str] = set()
        self.omissions: dict[str, str] = {}  # the reason, by C name
        for cursor in header.declarations:
            self._note_namesake(cursor)
        for cursor in header.declarations:
            self._attempt(cursor.name, partial(self._declaration, cursor))
        self._finish_pending()
        for name, value in header.values.items():
            if name not in self._declared and name not in self.omissions:
                self._attempt(name, partial(self._macro, name, value))
        self._finish_pending()
        for type_, name in self._opaque.values():
            self._add(type_.declaration, [f"{style.typedef} {name} = void;"])

    def text(self) -> str:
        """The declarations in the header's order, and then what they need from the system's."""
        chosen = names.assign(self._wishes, self._prefixes)

        def filled(blank: re.Match[str]) -> str:
            name, symbol = chosen[int(blank[1])], blank[2]
            return name if symbol is None else "" if symbol == name else self._style.linked_as(symbol)

        lines: list[str] = []
        was_short = False
        for _, block in sorted(self._blocks, key=lambda each: each[0]):
            lines += block if not lines or (was_short and len(block) == 1) else ["", *block]
            was_short = len(block) == 1
        return _BLANK.sub(filled, "".join(f"{each}\n" for each in lines))

    def _attempt(self, name: str, work: Callable[[], None]) -> None:
        try:
            work()
        except Inexpressible as reason:
            self.omissions[name] = str(reason)

    def _finish_pending(self) -> None:
        while self._pending:
            self._pending.popleft()()

    def _name(self, key: Hashable, c_name: str, case: Case, rank: int = _TYPEDEF) -> str:
        if key not in self._blanks:
            self._blanks[key] = f"\0{len(self._wishes)}\0"
            self._wishes.append(Wish(len(self._wishes), c_name, case, rank))
        return self._blanks[key]

    def _add(self, cursor: Cursor, lines: list[str], *, has_doc: bool = True) -> None:
        place, paths = cursor.place, self._header.paths
        position = (paths[place.path], place.offset) if self._header.is_own(cursor) else (len(paths), 0)
        self._blocks.append((position, (self._doc(cursor) if has_doc else []) + lines))

    def _doc(self, cursor: Cursor, *, is_member: bool = False) -> list[str]:
        start, end = cursor.extent
        if start.path != end.path or not self._header.is_own(cursor):
            return []
        text, last = self._header.text_of(start.path), end.offset
        if cursor.kind == CursorKind.FUNCTION:
            # One that ends inside a macro's arguments seems to end where that macro begins.
            last = max(last, text.find(b";", last))
        comment = comment_of(text, start.offset, last)
        return self._style.doc(comment, is_member=is_member)

    def _declaration(self, cursor: Cursor) -> None:
        if cursor.kind in (CursorKind.FUNCTION, CursorKind.VARIABLE):
            if cursor.name not in self._declared:
                (self._function if cursor.kind == CursorKind.FUNCTION else self._variable)(cursor)
        elif cursor.kind == CursorKind.ENUM:
            self._enum(cursor.type.declaration)
        elif cursor.kind == CursorKind.TYPEDEF:
            self._typedef(cursor, is_stored=False)
        elif cursor.kind in _RECORDS and cursor.name:
            self._type(cursor.type, cursor, "", is_stored=False)

    def _external(self, cursor: Cursor) -> tuple[str, str]:
        """The blanks for its name and for its `@cname`."""
        labels = [each.name for each in cursor.children if each.kind == CursorKind.ASM_LABEL]
        symbol = labels[0].removeprefix(self._header.symbol_prefix) if labels else cursor.name
        name = self._name(("value", cursor.name), cursor.name, Case.LOWER)
        self._declared.add(cursor.name)
        return name, f"{name[:-1]} {symbol}\0"

    def _function(self, cursor: Cursor) -> None:
        if cursor.is_inline or cursor.is_static:
            raise Inexpressible("an inline function" if cursor.is_inline else "a static function")
        end = cursor.extent[1]
        if _BODY.match(self._header.text_of(end.path), end.offset):
            raise Inexpressible("a function with a body")
        result, parameters = self._signature(cursor.type, cursor, cursor.name)
        name, attribute = self._external(cursor)
        self._add(cursor, [f"extern fn {result} {name}{parameters}{attribute};"])

    def _variable(self, cursor: Cursor) -> None:
        if cursor.is_static or "=" in cursor.tokens:
            number = cursor.number if cursor.type.canonical.is_const else None
            if number is None:
                raise Inexpressible("a variable that the header defines")
            self._constant(cursor, Constant(cursor.type, number, False))
            return
        type_ = self._type(cursor.type, cursor, cursor.name)
        name, attribute = self._external(cursor)
        note = " // The first element of an array." * type_.endswith("[*]")
        declaration = f"{type_.removesuffix('[*]')} {name}{attribute};{note}"
        self._add(cursor, [f"extern {'tlocal ' * cursor.is_thread_local}{declaration}"])

    def _macro(self, name: str, value: Constant | str) -> None:
        if isinstance(value, str):
            raise Inexpressible(value)
        self._constant(self._header.macros[name], value)

    def _constant(self, cursor: Cursor, constant: Constant) -> None:
        value, kind = constant.value, constant.type.canonical.kind
        type_ = "ZString" if isinstance(value, bytes) else self._type(constant.type, cursor, cursor.name)
        if isinstance(value, bytes):
            spelt = dialect.string(value)
        elif isinstance(value, float):
            if (finite := dialect.real(value, is_single=kind != TypeKind.DOUBLE)) is None:
                raise Inexpressible("a number that is not finite")
            spelt = finite
        elif kind == TypeKind.POINTER:
            address = value % (1 << 8 * constant.type.size)
            spelt = f"({type_})(uptr){dialect.integer(address, is_hexadecimal=True)}" if value else "null"
        elif kind == TypeKind.BOOL:
            spelt = "true" if value else "false"
        else:
            is_signed_enum = kind == TypeKind.ENUM and self._enum_backing(constant.type.canonical.declaration) == "CInt"
            value -= (1 << 32) * (is_signed_enum and value not in _INT)
            spelt = dialect.integer(value, is_hexadecimal=constant.is_hexadecimal)
        self._declared.add(cursor.name)
        self._add(cursor, [f"const {type_} {self._name(('value', cursor.name), cursor.name, Case.UPPER)} = {spelt};"])

    def _type(self, type_: Type, owner: Cursor, hint: str, *, is_stored: bool = True) -> str:
        """`owner` is the declaration that spells it, and `hint` names a type that C leaves without a name."""
        type_ = type_.bare
        if type_.kind in BUILT_IN:
            return BUILT_IN[type_.kind]
        if type_.kind == TypeKind.TYPEDEF:
            return self._typedef(type_.declaration, is_stored=is_stored)
        if type_.kind == TypeKind.POINTER:
            return self._pointer(type_.pointee, owner, hint)
        if type_.kind == TypeKind.RECORD:
            return self._record(type_, hint, is_stored=is_stored)
        if type_.kind == TypeKind.ENUM:
            return self._enum(type_.declaration)
        if is_function(type_):
            return self._callback(type_, owner, hint)
        if type_.kind not in (TypeKind.ARRAY, TypeKind.INCOMPLETE_ARRAY):
            raise Inexpressible(f"C3 has no '{type_.spelling}'")
        element = "char" if is_plain_char(type_.element) else self._type(type_.element, owner, hint)
        if element.endswith("[*]") or (type_.length <= 0 and not is_stored):
            raise Inexpressible("an array without a length")
        return f"{element}[{type_.length if type_.length > 0 else '*'}]"

    def _pointer(self, pointee: Type, owner: Cursor, hint: str, *, is_const: bool = False) -> str:
        if is_plain_char(pointee.canonical) and (is_const or pointee.canonical.is_const):
            return "ZString"
        if is_plain_char(pointee):
            return "char*"
        try:
            # C3's function types are pointers already.
            return self._type(pointee, owner, hint, is_stored=False) + "*" * (not is_function(pointee))
        except Inexpressible:
            return "void*"

    def _signature(self, function: Type, owner: Cursor, hint: str) -> tuple[str, str]:
        """The result; and the parameters in parentheses, with the calling convention."""
        function = without_typedefs(function)
        if (convention := c_types.CALLING_CONVENTIONS.get(function.calling_convention)) is None:
            raise Inexpressible("C3 lacks its calling convention")
        types = function.parameters
        # Those of a function type that it returns come first.
        declared = [each for each in owner.children if each.kind == CursorKind.PARAMETER][-len(types) :]
        owners = declared if len(declared) == len(types) else []
        spelt = names.assign(Wish(index, each.name, Case.LOWER) for index, each in enumerate(owners) if each.name)
        parameters = []
        for index, type_ in enumerate(types):
            name = spelt.get(index, "")
            written = self._parameter(type_, owners[index] if owners else owner, f"{hint}_{name or index + 1}")
            parameters.append(f"{written} {name}".rstrip())
        listed = ", ".join(parameters + ["..."] * function.is_variadic)
        return self._passed(function.result, owner, f"{hint}_result"), f"({listed}){convention}"

    def _parameter(self, type_: Type, owner: Cursor, hint: str) -> str:
        if c_types.is_va_list(type_):
            return "void*"
        if (array := without_typedefs(type_)).kind in ARRAYS:
            return self._pointer(array.element, owner, hint, is_const=type_.canonical.is_const)
        return self._passed(type_, owner, hint)

    def _passed(self, type_: Type, owner: Cursor, hint: str) -> str:
        if type_.canonical.kind == TypeKind.RECORD and not self._is_passable(type_.canonical):
            raise Inexpressible(f"C3 cannot pass '{type_.spelling}' as C does")
        return self._type(type_, owner, hint)

    def _is_passable(self, type_: Type) -> bool:
        """What is kept as bytes would travel in the wrong registers."""
        if type_.kind in ARRAYS:
            return self._is_passable(type_.element.canonical)
        if type_.kind == TypeKind.RECORD:
            return type_.size > 0 and all(self._is_passable(each.type.canonical) for each in type_.fields)
        return type_.kind in BUILT_IN or type_.kind in (TypeKind.POINTER, TypeKind.ENUM)

    def _callback(self, function: Type, owner: Cursor, hint: str) -> str:
        """C3 has no function type without a name."""
        key = ("callback", hint, function.canonical.spelling)
        if key not in self._blanks:
            result, parameters = self._signature(function, owner, hint)
            name = self._name(key, _made_up(f"{hint}_fn"), Case.TYPE, _MADE_UP)
            self._add(owner, [f"{self._style.alias} {name} = fn {result}{parameters};"], has_doc=False)
        return self._blanks[key]

    def _note_namesake(self, typedef: Cursor) -> None:
        """`typedef struct { } point` and `typedef struct point point` each make one type."""
        if typedef.kind == CursorKind.TYPEDEF and (named := typedef.aliased_type.bare).kind in (
            TypeKind.RECORD,
            TypeKind.ENUM,
        ):
            tag = named.declaration
            if not tag.name or names.respelt(tag.name, Case.TYPE) == names.respelt(typedef.name, Case.TYPE):
                self._namesakes.setdefault(tag.identity, typedef)

    def _typedef(self, cursor: Cursor, *, is_stored: bool) -> str:
        c_name, aliased, key = cursor.name, cursor.aliased_type, ("typedef", cursor.name)
        if c_name in self._foreign:
            return self._name(key, c_name, Case.TYPE)
        if c_name in c_types.STANDARD_TYPEDEFS or c_name in c_types.SIGNED_SIZES:
            return c_types.STANDARD_TYPEDEFS.get(c_name, self._style.signed_size)
        self._note_namesake(cursor)
        is_tagged = aliased.bare.kind in (TypeKind.RECORD, TypeKind.ENUM)
        namesake = self._namesakes.get(aliased.bare.declaration.identity) if is_tagged else None
        is_internal = c_name.startswith("__") and not self._header.is_own(cursor)
        if is_internal or (namesake is not None and namesake.name == c_name):
            return self._type(aliased, cursor, c_name, is_stored=is_stored)
        if key not in self._blanks:
            pointee = aliased.bare.pointee if aliased.bare.kind == TypeKind.POINTER else aliased
            if is_function(pointee) and pointee.bare.kind != TypeKind.TYPEDEF:
                meaning = "fn {}{}".format(*self._signature(pointee, cursor, c_name))
            else:
                meaning = self._type(aliased, cursor, f"{c_name}_target", is_stored=False)
            self._add(cursor, [f"{self._style.alias} {self._name(key, c_name, Case.TYPE)} = {meaning};"])
        if is_stored and aliased.canonical.kind == TypeKind.RECORD:
            self._record(aliased.canonical, c_name, is_stored=True)
        return self._blanks[key]

    def _tag_name(self, cursor: Cursor, hint: str) -> str:
        key, namesake = ("tag", cursor.identity), self._namesakes.get(cursor.identity)
        if namesake is not None:
            return self._name(key, namesake.name, Case.TYPE)
        if cursor.name:
            return self._name(key, cursor.name, Case.TYPE, _TAG)
        return self._name(key, _made_up(hint), Case.TYPE, _MADE_UP)

    def _enum_backing(self, cursor: Cursor) -> str:
        """C's enum constants are `int`s, whatever the compiler stores them in."""
        backing = cursor.enum_type.canonical
        values = [each.enum_value(is_unsigned=c_types.is_unsigned(backing)) for each in _enum_constants(cursor)]
        return "CInt" if backing.size == 4 and all(each in _INT for each in values) else BUILT_IN[backing.kind]

    def _enum(self, cursor: Cursor) -> str:
        """An integer type and constants, which mix with other integers as they do in C."""
        key = ("enum", cursor.identity)
        if key not in self._blanks:
            type_ = backing = self._enum_backing(cursor)
            if cursor.name or cursor.identity in self._namesakes:
                type_ = self._tag_name(cursor, "")
                self._add(cursor, [f"{self._style.alias} {type_} = {backing};"])
            self._blanks[key] = type_
            for constant in _enum_constants(cursor):
                value = dialect.integer(constant.enum_value(is_unsigned=c_types.is_unsigned(cursor.enum_type)))
                self._declared.add(constant.name)
                name = self._name(("value", constant.name), constant.name, Case.UPPER)
                self._add(constant, [f"const {type_} {name} = {value};"])
        return self._blanks[key]

    def _record(self, type_: Type, hint: str, *, is_stored: bool) -> str:
        cursor = type_.declaration
        if is_stored and type_.size <= 0:
            raise Inexpressible(f"'{type_.spelling}' has no size")
        is_new, name = ("tag", cursor.identity) not in self._blanks, self._tag_name(cursor, hint)
        # The insides of the system's private types, such as FILE, are nobody's business.
        is_private = cursor.name.startswith("_") and not self._header.is_own(cursor)
        if is_new and not is_stored and (type_.size <= 0 or is_private):
            self._opaque[cursor.identity] = type_, name
        elif is_new or (is_stored and cursor.identity in self._opaque):
            self._opaque.pop(cursor.identity, None)
            self._pending.append(partial(self._write_record, type_, name))
        return name

    def _write_record(self, type_: Type, name: str) -> None:
        cursor, c_name = type_.declaration, self._wishes[int(name[1:-1])].c_name
        spelt = names.assign(Wish(each, each, Case.LOWER) for each in _named_fields(type_))
        lines = record_lines(self._layout(type_, c_name, spelt), name)
        # The size of a foreign type is not known.
        checks = [] if self._foreign else [self._style.layout_assertion(name, type_.size, type_.alignment)]
        self._add(cursor, lines + checks)

    def _layout(self, type_: Type, hint: str, spelt: dict[Hashable, str]) -> Record:
        keyword = "union" if type_.declaration.kind == CursorKind.UNION else "struct"
        record, fields = Record(keyword, type_.size, type_.alignment), type_.fields
        for field in fields:
            plain, width, c_name = field.type.canonical, field.bit_width, field.name
            offset, size, doc = field.bit_offset // 8, max(plain.size, 0), self._doc(field, is_member=True)
            if width is not None:
                if c_name:
                    kind = plain.declaration.enum_type.canonical.kind if plain.kind == TypeKind.ENUM else plain.kind
                    record.members.append(
                        BitField(doc, f"{BUILT_IN[kind]} {spelt[c_name]}", field.bit_offset, width, size)
                    )
            elif not c_name:
                if size:
                    record.members.append(Member([], offset, size, plain.alignment, self._layout(plain, hint, spelt)))
            elif not size and not (
                plain.kind in ARRAYS and field is fields[-1] and record.members and keyword == "struct"
            ):
                self.omissions[f"{hint}.{c_name}"] = "a field without a size"
            else:
                try:
                    written, alignment = self._type(field.type, field, f"{hint}_{c_name}"), _alignment(plain)
                except Inexpressible as reason:
                    self.omissions[f"{hint}.{c_name}"] = f"kept as bytes, since {reason}"
                    written, alignment = f"char[{size or '*'}]", 1
                record.members.append(Member([*doc, f"{written} {spelt[c_name]};"], offset, size, alignment))
        return record


def _alignment(type_: Type) -> int:
    return _alignment(type_.element.canonical) if type_.kind in ARRAYS else type_.alignment


def _made_up(hint: str) -> str:
    """In lowercase, so that all its words are respelt alike."""
    return recased(hint, Case.LOWER) or hint


def _enum_constants(enum: Cursor) -> list[Cursor]:
    return [each for each in enum.children if each.kind == CursorKind.ENUM_CONSTANT]


def _named_fields(record: Type) -> list[str]:
    """With those of its anonymous members."""
    found: list[str] = []
    for field in record.fields:
        if field.name:
            found.append(field.name)
        elif field.bit_width is None:
            found += _named_fields(field.type.canonical)
    return found
