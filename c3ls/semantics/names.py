"""Resolving a bare or module-qualified name where it stands in code."""

from tree_sitter import Node

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics import declared
from c3ls.semantics.analysis import ModuleReference, Role, Site
from c3ls.semantics.checks import naming
from c3ls.semantics.conditions import is_active, likeliest_first
from c3ls.semantics.frame import NOTHING, Frame, Local, Trust, Value, expression, type_value
from c3ls.semantics.lookup import (
    Found,
    Obstacle,
    is_generic,
    is_visible,
    lookup,
    module_alias,
    modules_ending_with,
    needs_prefix,
)
from c3ls.semantics.members import flattened, member_table, types_spelling
from c3ls.semantics.properties import size_type
from c3ls.semantics.types import UNKNOWN, Bindings, Constant, Named, Pointer, Type, Unknown, is_kind, unwrap
from c3ls.syntax.keywords import COMPILE_TIME_WORDS
from c3ls.syntax.nodes import parts


@expression("ident", "at_ident", "hash_ident", "ct_ident", "const_ident")
def _bare_name(frame: Frame, node: Node, expected: Type) -> Value:
    return resolve(frame, node, expected)


@expression("module_ident_expr")
def _qualified_name(frame: Frame, node: Node, expected: Type) -> Value:
    name = node.child_by_field_name("name")
    return resolve(frame, name, expected, node.children_by_field_name("path")) if name else NOTHING


@expression("trailing_generic_expr")
def _instance(frame: Frame, node: Node, expected: Type) -> Value:
    arguments = generic_arguments(frame, node.child_by_field_name("arguments"))
    named = node.child_by_field_name("argument")
    if named is None:
        return NOTHING
    name = named.child_by_field_name("name") or named
    return resolve(frame, name, expected, named.children_by_field_name("path"), arguments)


def generic_arguments(frame: Frame, listed: Node | None) -> list[Constant]:
    return [frame.constant(argument).constant for argument in (parts(listed) if listed else ())]


def resolve(
    frame: Frame,
    node: Node,
    expected: Type = UNKNOWN,
    path: list[Node] | None = None,
    arguments: list[Constant] | None = None,
    site: Site = Site.VALUE,
) -> Value:
    name = frame.chars[node.start_byte : node.end_byte]
    if not name:
        return NOTHING
    if not path:
        if expected is not UNKNOWN and node.type == "const_ident" and (value := _enum_value(frame, node, expected)):
            return value
        local = frame.locals.get(name)
        if local is not None and (local.exists is not False or frame.trust <= Trust.DORMANT):
            type_ = local.value.as_type if site is Site.TYPE else local.value.type
            frame.record(node, local.symbol, type_, variants=local.variants)
            return local.value
        if name in frame.bindings:
            return _generic_parameter(frame, node, name)
        if name[0] == "$" and name in COMPILE_TIME_WORDS:
            count = None if frame.varargs is None else len(frame.varargs)
            return Value(size_type(frame.world), count) if name == "$vacount" else NOTHING
    written = "::".join(frame.text(each.child_by_field_name("name")) for each in path) if path else ""
    found = lookup(frame.world, frame.section, name, written, with_arguments=arguments is not None)
    if found is not None and not path and _is_coincidence(frame, found):
        found = None
    if path and frame.analysis is not None:
        _record_path(frame, path, written, found)
    if found is None or found.obstacle > Obstacle.AMBIGUOUS:
        # Where the expected type cannot be told, a bare constant may be a value of any enum.
        may_be_inferred = (
            not path
            and node.type == "const_ident"
            and isinstance(flattened(frame.world, unwrap(expected)), Unknown)
            and bool(types_spelling(frame.world, name))
        )
        if found is None or may_be_inferred or naming.may_be_declared_unseen(frame):
            if frame.analysis is not None:
                visible = frame.locals.values() if frame.analysis.focus is not None else ()
                in_reach = tuple((each.symbol, each.value.type) for each in visible)
                frame.record_unresolved(node, site, path=written, expected=expected, candidates=in_reach)
            if not may_be_inferred:
                naming.unknown_name(frame, node, site, path or [], written, expected_enum(frame, expected))
            return NOTHING
    symbol = found.symbol
    if found.obstacle or found.is_active is not True or symbol.flags & Flag.DEPRECATED:
        naming.check_use(frame, node, found, written)
    if frame.analysis is not None:
        frame.analysis.used_modules.add(symbol.module)
    bindings = _bindings(frame, node, symbol, arguments, expected)
    if found.is_active is None and found.variants and bindings:
        found = _for_instance(frame, found, bindings)
        symbol = found.symbol
    value = declared.value_of(frame.world, symbol, bindings)
    if found.is_active is None and found.variants:
        value = _agreed(frame, value, found)
    type_ = value.as_type if site is Site.TYPE else value.type
    frame.record(node, symbol, type_, Role.READ, bindings, found.variants)
    return value


def _is_coincidence(frame: Frame, found: Found) -> bool:
    """A bare name is unlikely to mean what some far module hides, or a variable of one that is not imported."""
    symbol = found.symbol
    if found.obstacle < Obstacle.NOT_IMPORTED or symbol.module == frame.section.module or not needs_prefix(symbol):
        return False
    return found.obstacle > Obstacle.NOT_IMPORTED or symbol.kind is Kind.GLOBAL


def _for_instance(frame: Frame, found: Found, bindings: Bindings) -> Found:
    """Generic arguments may decide among variants."""
    judged = likeliest_first((is_active(frame.world, each, bindings), each) for each in (found.symbol, *found.variants))
    return Found(judged[0][1], tuple(each for _, each in judged[1:]), found.obstacle, judged[0][0] or None)


def _agreed(frame: Frame, value: Value, found: Found) -> Value:
    """With undecided conditions any variant may be the real one, so no finding may rest on this one."""
    frame.guesses += 1
    return value if isinstance(value.constant, Type) else Value(value.type, None, value.symbol, value.bindings)


def declare(frame: Frame, name: Node, kind: Kind, value: Value, flags: int = 0) -> Local:
    symbol = frame.new_symbol(name, kind, flags)
    return declare_symbol(frame, name, symbol, value)


def declare_symbol(frame: Frame, name: Node | None, symbol: Symbol, value: Value) -> Local:
    """A compile-time variable or `#` parameter stands for its value; any other names a place."""
    if symbol.name[:1] not in "$#":
        value = Value(value.type, value.constant if symbol.flags & Flag.CONSTANT else None, symbol)
    local = Local(symbol, value)
    if name is not None and frame.analysis is not None:
        naming.check_shadowing(frame, name, symbol)
        frame.record_declaration(symbol, value.denoted)
    if symbol.name:
        frame.bind(local)
    return local


def takes_type_from_place(frame: Frame, node: Node) -> bool:
    """Whether it is a braced list, a lambda, or a bare constant that only an enum can explain."""
    if node.type != "const_ident":
        return node.type in ("initializer_list", "lambda_expr")
    if (name := frame.text(node)) in frame.locals or name in frame.bindings:
        return False
    found = lookup(frame.world, frame.section, name)
    return found is None or bool(found.obstacle)


def expected_enum(frame: Frame, expected: Type) -> Named | None:
    expected = unwrap(expected)
    if is_kind(expected, Kind.TYPEDEF):
        expected = flattened(frame.world, expected)
    is_enum = is_kind(expected, Kind.ENUM, Kind.CONSTDEF, Kind.FAULT_TYPE)
    return expected if is_enum and isinstance(expected, Named) else None


def _enum_value(frame: Frame, node: Node, expected: Type) -> Value | None:
    enum = expected_enum(frame, expected)
    if enum is None or not (found := member_table(frame.world, enum.symbol).get(frame.text(node))):
        return None
    frame.record(node, found[0], enum, bindings=enum.bindings)
    naming.check_deprecation(frame, node, found[0])
    return declared.value_of(frame.world, found[0], enum.bindings)


def _generic_parameter(frame: Frame, node: Node, name: str) -> Value:
    argument = frame.bindings[name]
    is_type = not name.isupper()
    value = type_value(argument if isinstance(argument, Type) else UNKNOWN) if is_type else Value(UNKNOWN, argument)
    if frame.analysis is not None and frame.generic_owner is not None:
        for symbol in generic_parameters(frame.generic_owner):
            if symbol.name == name:
                frame.record(node, symbol, value.as_type)
    return value


def generic_parameters(owner: Symbol) -> list[Symbol]:
    node, chars = owner.node(), owner.item.parsed.chars
    listed = node and node.child_by_field_name("generics")
    return [
        Symbol(
            owner.item, Kind.GENERIC_PARAMETER, chars[each.start_byte : each.end_byte], each.start_byte, parent=owner
        )
        for each in (parts(listed) if listed else ())
    ]


def _bindings(frame: Frame, node: Node, symbol: Symbol, arguments: list[Constant] | None, expected: Type) -> Bindings:
    """A generic's arguments are written, shared with the enclosing generic, or taken from the expected type."""
    if not is_generic(symbol):
        if arguments is not None:
            naming.check_generic_arguments(frame, node, symbol, (), arguments)
        return ()
    names = symbol.generics or symbol.section.generics
    if arguments is not None:
        naming.check_generic_arguments(frame, node, symbol, names, arguments)
    elif all(name in frame.bindings for name in names):
        arguments = [frame.bindings[name] for name in names]
    else:
        wanted = unwrap(expected)
        wanted = wanted.inner if isinstance(wanted, Pointer) else wanted
        arguments = [value for _, value in wanted.bindings] if isinstance(wanted, Named) else []
    if len(arguments) != len(names):
        return declared.unbound(names)
    pairs = zip(declared.unbound(names), arguments, strict=True)
    return tuple((name, unknown if value is None else value) for (name, unknown), value in pairs)


def _record_path(frame: Frame, path: list[Node], written: str, found: Found | None) -> None:
    names = [name for each in path if (name := each.child_by_field_name("name")) is not None]
    if (alias := module_alias(frame.section, written)) is not None:
        frame.record(names[0], alias)
        return
    module = found.symbol.module if found else None
    if module is None:
        matching = modules_ending_with(frame.world.program, written)
        module = min(matching, key=lambda each: (not is_visible(frame.section, each), each), default=None)
    if module is not None:
        record_module(frame, names, module)


def record_module(frame: Frame, names: list[Node], module: str, role: Role = Role.READ) -> None:
    """`names` are the last segments of `module`."""
    segments = module.split("::")
    for index, name in enumerate(names, len(segments) - len(names) + 1):
        if frame.analysis is not None:
            own_role = role if index == len(segments) else Role.READ
            frame.analysis.modules.append(ModuleReference(*name.byte_range, "::".join(segments[:index]), own_role))
