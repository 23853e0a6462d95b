"""What follows a dot or `::`."""

from typing import Final

from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.infer import unresolved
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.infer.names import require_varargs
from c3ls.semantics.infer.output import Held, LazyUse, Unrecorded
from c3ls.semantics.infer.reflection import name_from_string
from c3ls.semantics.model.analysis import NameKind, Property
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.signatures import Member
from c3ls.semantics.model.types import (
    NO_EXPECTATION,
    REFLECTION,
    UNKNOWN,
    Pointer,
    Shape,
    Type,
    Vector,
    base_of,
)
from c3ls.semantics.model.values import (
    BEHIND_IN,
    CALLABLE,
    CONSTANT,
    DOUBT,
    GUESS,
    IN_PARAMETER,
    INHERITED,
    MAYBE_OPTIONAL,
    NOTHING,
    ON_STACK,
    OPTIONAL,
    PLACE,
    READ_ONLY,
    RUNTIME,
    TYPE,
    Reflected,
    Value,
)
from c3ls.semantics.model.wording import quoted, spelling
from c3ls.semantics.queries import properties
from c3ls.semantics.queries.declarations import flattened, value_of
from c3ls.semantics.queries.members import find_member, layers
from c3ls.syntax.differences import Difference
from c3ls.syntax.keywords import RENAMED_PROPERTIES
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix

# What a field shares with the struct that holds it.
_OF_HOLDER: Final = INHERITED | CONSTANT | PLACE | READ_ONLY | ON_STACK


def access(cx: InferenceContext, node: ast.Access, expected: Type) -> Value:
    before, name = node.owner, node.name
    if isinstance(before, ast.Name) and before.text not in cx.locals:
        if before.text == "$vaarg" and name.text == "len":
            require_varargs(cx, node)
            return Value(cx.db.size_type, CONSTANT, None if cx.env.varargs is None else len(cx.env.varargs))
        if unresolved.names_module(cx, node):
            return NOTHING
    # `List.new()` may take its generic arguments from the expected type.
    owner = cx.expr(before, expected if isinstance(before, ast.TypeExpr) else NO_EXPECTATION)
    if not name.text or name.text == "$eval":
        return NOTHING
    if name.text[0] == "#":
        # The argument is the member's bare name, and no expression.
        with cx.out.at(Checking.PROBE, name), Held(cx.out) as held:
            cx.expr(name, UNKNOWN)
        held.release(Checking.PROBE)
        if (local := cx.locals.get(name.text)) is not None and local.lazy_index >= 0:
            cx.out.member_names.append(LazyUse(local.lazy_index, cx.out.checking, UNKNOWN))
        # No field is an optional.
        return Value(UNKNOWN, owner.flags & (OPTIONAL | MAYBE_OPTIONAL))
    if name.text[0] == "$":
        return computed_member(cx, node, owner, cx.expr(name, UNKNOWN), expected)
    return member(cx, node, name, owner, expected)


def computed_member(cx: InferenceContext, node: ast.Access, owner: Value, name: Value, expected: Type) -> Value:
    """`owner.$name` or `owner.$eval(name)`."""
    constant = name.constant
    if isinstance(constant, Reflected) and constant.value.symbol is not None and constant.owner.is_known:
        flags = _through(owner) if owner.plain.shape is Shape.POINTER else owner.flags & _OF_HOLDER
        return Value(constant.value.plain, flags | constant.value.flags)
    made = name_from_string(node.name, constant) if isinstance(constant, str) else None
    if made is None:
        return NOTHING
    cx.out.probed.add(made.text)
    with Unrecorded(cx.out):
        return member(cx, node, made, owner, expected)


def member(cx: InferenceContext, node: ast.Access, name: ast.Name, owner: Value, expected: Type) -> Value:
    type_, flags = owner.plain, owner.flags
    if cx.out.checking is Checking.PROBE:
        cx.out.probed.add(name.text)
    if flags & (CALLABLE | GUESS) == CALLABLE and owner.symbol is not None and _needs_call(cx, owner, name.text):
        what = "a method" if owner.operands else "a macro" if owner.symbol.kind is Kind.MACRO else "a function"
        return cx.out.fail(Code.UNKNOWN_MEMBER, f"'{owner.symbol.name}' is {what}; add '()' before the dot", name)
    if isinstance(owner.constant, str) and type_.shape is Shape.FUNCTION:
        return cx.out.fail(Code.UNKNOWN_MEMBER, f"'{owner.constant}' must be called before the dot", name)
    if flags & TYPE:
        return _of_type(cx, node, name, owner, expected)
    if isinstance(type_, Pointer) and type_.inner.shape is not Shape.VOID:
        type_, flags = type_.inner, _through(owner)
        if owner.constant == 0 and _reads_field_of_null(cx, type_, name.text, flags):
            return cx.out.fail(Code.INVALID_OPERAND, "this dereferences null", node)
    if type_.shape is Shape.UNKNOWN or type_.shape is Shape.REFLECTION or type_.shape is Shape.NEVER:
        return _of_reflection(cx, name, owner)
    found = find_member(cx.db, type_, name.text, cx.env.item.file.path)
    if (
        found is None
        and type_.shape is Shape.FUNCTION
        and not flags & RUNTIME
        and name.text.endswith(("tag", "tagof", "tags"))
    ):
        return NOTHING  # a lambda has its tags, which a pointer has not
    if found is None or found.symbol.kind is not Kind.FIELD:
        # A property wins over a method of the same type, and loses to one of a type that forwards to it.
        holder = owner if type_ is owner.plain else Value(type_, flags)
        for layer in layers(cx.db, type_) if found is None else (type_,):
            if (value := properties.value_property(cx.db, holder, layer, name.text)) is not None:
                return _property(cx, name, layer, checked_swizzle(cx, name, layer, value), flags)
    if found is None or found.symbol.kind is Kind.ENUM_VALUE:
        record = cx.out.record_unresolved(name, NameKind.MEMBER)
        record.owner, record.expected = owner.type, UNKNOWN if expected is NO_EXPECTATION else expected
        unresolved.unknown_member(cx, name, type_, NameKind.MEMBER, bool(flags & GUESS))
        return NOTHING
    return _declared_member(cx, name, found, owner, flags if type_.shape is not Shape.ENUM else flags & ~PLACE)


def _needs_call(cx: InferenceContext, callee: Value, name: str) -> bool:
    """Whether the name cannot be a member of the function or macro itself."""
    db = cx.db
    if "tag" in name or callee.operands:
        return "tag" not in name
    if not db.has(Difference.SCOPED_TYPE_PROPERTIES) and name in properties.type_property_names(db):
        return False
    return not any(name in db.program.methods.get(each.name, ()) for each in db.program.type_aliases.get("fn", ()))


def _through(pointer: Value) -> int:
    """The flags of what a pointer points to."""
    return pointer.flags & INHERITED | PLACE


def _reads_field_of_null(cx: InferenceContext, type_: Type, name: str, flags: int) -> bool:
    if flags & GUESS or cx.unevaluated.depth or not cx.db.has(Difference.NULL_DEREFERENCE_REFUSED):
        return False
    found = find_member(cx.db, type_, name)
    return type_.shape is Shape.ANY and name in ("ptr", "type") if found is None else found.symbol.kind is Kind.FIELD


def _declared_member(cx: InferenceContext, name: ast.Name, found: Member, owner: Value | None, flags: int) -> Value:
    symbol = found.symbol
    value = value_of(cx.db, symbol, found.bindings)
    cx.out.record(name, symbol, value.plain, found.bindings, found.variants)
    if (found.is_active is not True or symbol.flags or symbol.parent is None) and not unresolved.check_member_use(
        cx, name, found, bool(flags & GUESS)
    ):
        flags |= DOUBT
    if value.flags & CALLABLE:
        method = Value(UNKNOWN, 0, None, symbol, found.bindings, () if owner is None else (owner,))
        method.flags = CALLABLE | flags & DOUBT
        return method
    if owner is None:
        return value.doubted() if flags & GUESS else value
    # The compiler follows `[in]` through one member only.
    held = flags & _OF_HOLDER | (BEHIND_IN if owner.flags & IN_PARAMETER else 0)
    return Value(value.plain, value.flags | held, None, symbol, found.bindings)


def _property(cx: InferenceContext, name: ast.Name, owner: Type, value: Value, flags: int) -> Value:
    if cx.out.analysis is not None:
        cx.out.analysis.properties.append(Property(name.start, name.end, owner, value.type, value.constant))
    if flags & GUESS:
        return value.doubted()
    passed = flags & (OPTIONAL | DOUBT)
    # A constant of an optional, such as an array's length, may or may not be one itself.
    return (
        value.with_flags(value.flags | (DOUBT if value.flags & CONSTANT and flags & OPTIONAL else passed))
        if passed
        else value
    )


def checked_swizzle(cx: InferenceContext, name: ast.Name, owner: Type, value: Value) -> Value:
    vector = flattened(cx.db, owner)
    if not isinstance(vector, Vector) or vector.length is None or not properties.SWIZZLE.fullmatch(name.text):
        return value
    letters = "xyzw" if name.text[0] in "xyzw" else "rgba"
    if any(each not in letters for each in name.text):
        return cx.out.fail(
            Code.UNKNOWN_MEMBER, "a swizzle takes its letters from 'xyzw' or from 'rgba', not both", name
        )
    beyond = [each for each in name.text if letters.index(each) >= vector.length]
    if beyond:
        return cx.out.fail(Code.UNKNOWN_MEMBER, f"{quoted(owner)} has no component '{beyond[0]}'", name)
    return value.with_flags(value.flags & ~PLACE) if len(set(name.text)) < len(name.text) else value


def _of_reflection(cx: InferenceContext, name: ast.Name, owner: Value) -> Value:
    """Also of what is unknown."""
    is_reflection = owner.plain.shape is Shape.REFLECTION
    reflected = owner.constant if isinstance(owner.constant, Reflected) else None
    if reflected is not None and reflected.owner.is_known:
        # `Type.field.inner` reflects on a field of a field.
        found = find_member(cx.db, reflected.value.plain, name.text)
        if found is not None and found.symbol.kind is Kind.FIELD:
            field = _declared_member(cx, name, found, None, 0)
            is_property = properties.reflection_property(cx.db, NOTHING, name.text) is not None
            return NOTHING if is_property else Value(REFLECTION, CONSTANT, Reflected(field, reflected.owner))
    if is_reflection and not owner.flags & GUESS and _is_respelt(cx, name, reflected):
        return NOTHING
    if is_reflection and (value := properties.reflection_property(cx.db, owner, name.text)) is not None:
        return _property(cx, name, REFLECTION, value, owner.flags & GUESS)
    cx.out.record_unresolved(name, NameKind.MEMBER).owner = REFLECTION if is_reflection else UNKNOWN
    return NOTHING


def _is_respelt(cx: InferenceContext, name: ast.Name, reflected: Reflected | None) -> bool:
    """Reports a property in another version's spelling."""
    db, text = cx.db, name.text
    is_modern = db.has(Difference.SCOPED_TYPE_PROPERTIES)
    if reflected is None or is_modern is None or (not is_modern and not reflected.owner.is_known):
        return False
    renamed = RENAMED_PROPERTIES if is_modern else {new: old for old, new in RENAMED_PROPERTIES.items()}
    if text in renamed:
        unresolved.report_respelt(cx, name, renamed[text])
    return text in renamed


def _of_type(cx: InferenceContext, node: ast.Access, name: ast.Name, owner: Value, expected: Type) -> Value:
    db, type_, doubt = cx.db, owner.as_type, owner.flags & DOUBT
    if type_.shape is Shape.REFLECTION and name.text == "typeid":
        return cx.read(node, owner)
    if type_.shape is Shape.LIST and name.text == "typeid" and db.has(Difference.SCOPED_TYPE_PROPERTIES) is False:
        return NOTHING if doubt else cx.out.fail(Code.INVALID_TYPE, "a list with no type has no typeid", node)
    takes_properties = node.has_colons or not db.has(Difference.SCOPED_TYPE_PROPERTIES)
    found = None if node.has_colons else find_member(db, type_, name.text, cx.env.item.file.path)
    if takes_properties and name.text in properties.type_property_names(db):
        has_it = properties.has_type_property(db, type_, name.text)
        if found is None or has_it:
            if cx.out.judge(has_it if not doubt else None):
                return cx.out.fail(Code.UNKNOWN_MEMBER, f"{quoted(type_)} has no property '{name.text}'", name)
            return _property(cx, name, type_, properties.type_property(db, type_, name.text), doubt)
    if found is not None:
        value = _declared_member(cx, name, found, None, doubt)
        # `Type.field` reflects on the field, and is no value of its type.
        return (
            Value(REFLECTION, CONSTANT | doubt, Reflected(value, type_)) if found.symbol.kind is Kind.FIELD else value
        )
    kind = NameKind.TYPE_PROPERTY if node.has_colons else NameKind.TYPE_MEMBER
    record = cx.out.record_unresolved(name, kind)
    record.owner, record.expected = type_, UNKNOWN if expected is NO_EXPECTATION else expected
    if base_of(type_).shape is Shape.UNKNOWN:
        return NOTHING
    is_gone = not takes_properties and name.text == "lookup"
    if not takes_properties and name.text in properties.type_property_names(db) and not doubt:
        finding = cx.out.report(
            Code.UNKNOWN_MEMBER, f"a type's property follows '::', as in '{spelling(type_)}::{name.text}'", name
        )
        finding.fixes = (Fix("Change '.' to '::'", (Edit(node.owner.end, name.start, "::"),)),)
    elif not properties.is_type_property_of_any_version(name.text) or cx.out.checking is Checking.PROBE or is_gone:
        unresolved.unknown_member(cx, name, type_, kind, bool(doubt))
    return NOTHING
