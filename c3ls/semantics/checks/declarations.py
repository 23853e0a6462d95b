"""Module-level declarations that the compiler would refuse."""

from itertools import islice

from tree_sitter import Node

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics import declared
from c3ls.semantics.analysis import Parameter, Signature
from c3ls.semantics.checks.records import CYCLE_SEARCH_LIMIT
from c3ls.semantics.checks.spelling import report_unknown
from c3ls.semantics.conditions import is_active
from c3ls.semantics.conversions import Shape, shape_of
from c3ls.semantics.folding import compare
from c3ls.semantics.frame import Frame, Trust, Value
from c3ls.semantics.lookup import is_generic, lookup
from c3ls.semantics.members import own_member, types_spelling
from c3ls.semantics.types import TYPE_EXPRESSION, UNKNOWN, VOID, Named, Optional, Pointer, Unknown, is_known
from c3ls.syntax.attributes import builtin_attributes
from c3ls.text.problem import Related


def check_unique(frame: Frame, name: Node, symbol: Symbol) -> None:
    """Of two in one file the later is marked; of two in different files, each."""
    program = frame.world.program
    if symbol.flags & Flag.METHOD:
        rivals = program.methods.get(symbol.target, {}).get(symbol.name, ())
    else:
        rivals = program.declarations.get(symbol.name, ())
    for rival in rivals if len(rivals) > 1 and not symbol.flags & (Flag.WEAK | Flag.CUSTOM) else ():
        is_later = rival.file is not symbol.file or rival.span < symbol.span
        if is_later and _clash(frame, symbol, rival) and is_active(frame.world, rival):
            related = (Related(rival, "the other one is here"),)
            frame.report("duplicate-declaration", f"'{symbol.name}' is already declared", name, related=related)
            return


def _clash(frame: Frame, symbol: Symbol, rival: Symbol) -> bool:
    world, is_apart = frame.world, rival.file is not symbol.file
    if rival.flags & (Flag.WEAK | Flag.CUSTOM) or is_generic(symbol) or is_generic(rival):
        return False
    if is_apart and (world.program.is_loose or any(each.file.is_interface for each in (symbol, rival))):
        return False
    hidden = [each.visibility & Flag.LOCAL for each in (symbol, rival)]
    if symbol.flags & Flag.METHOD:
        is_hidden = world.version.minor == 6 and any(each.visibility != Flag.PUBLIC for each in (symbol, rival))
        receiver = declared.receiver_type(world, symbol)
        return not is_hidden and is_known(receiver) and receiver == declared.receiver_type(world, rival)
    return symbol.module == rival.module and (symbol.section is rival.section or not any(hidden))


def check_parameter(frame: Frame, node: Node, parameter: Parameter) -> None:
    written = node.child_by_field_name("type")
    if written is not None and parameter.type == VOID:
        frame.report_type("invalid-type", "a parameter cannot be 'void'; write '()' for none", written)


def check_callable(frame: Frame, node: Node, symbol: Symbol, signature: Signature) -> None:
    name = node.child_by_field_name("name")
    if name is None or frame.item.parsed.errors:
        return
    if symbol.flags & Flag.METHOD and symbol.parent is None:
        _check_method(frame, name, symbol, signature)
        _check_implementation(frame, name, symbol, signature)
    elif _is_main(symbol) and node.type == "func_definition":
        _check_main(frame, name, signature)
    elif symbol.flags & Flag.TEST and symbol.kind is Kind.FUNCTION and signature.parameters:
        frame.report("invalid-signature", "a test or benchmark takes no parameters", name)
    is_prototype = node.type == "func_declaration" and symbol.parent is None and not symbol.file.is_interface
    if is_prototype and node.child_by_field_name("extern") is None and not symbol.file.host:
        frame.report("invalid-signature", "a function needs a body, or 'extern' before it", name)
    if symbol.kind is Kind.MACRO and not symbol.name.startswith("@") and not symbol.flags & Flag.CUSTOM:
        is_lazy = signature.block is not None or any(each.symbol.name[:1] == "#" for each in signature.parameters)
        if is_lazy and "@safemacro" not in frame.chars:
            message = f"a macro with '#' parameters or a trailing body must be named '@{symbol.name}'"
            frame.report("invalid-signature", message, name)


def _is_main(symbol: Symbol) -> bool:
    return symbol.kind is Kind.FUNCTION and symbol.name == "main" and symbol.parent is None


def _check_main(frame: Frame, name: Node, signature: Signature) -> None:
    shapes = [shape_of(frame.world, each.type) for each in signature.parameters]
    result = signature.result or UNKNOWN
    if isinstance(result, Optional) and frame.version.minor > 6:
        frame.report("invalid-signature", "'main' cannot return an optional", name)
    elif shape_of(frame.world, result) not in (Shape.VOID, Shape.INTEGER, Shape.UNKNOWN):
        frame.report("invalid-signature", "'main' must return 'void' or 'int'", name)
    elif len(shapes) == 1 and shapes[0] not in (Shape.SLICE, Shape.UNKNOWN):
        frame.report("invalid-signature", "the one parameter of 'main' must be a 'String[]'", name)


def _check_method(frame: Frame, name: Node, symbol: Symbol, signature: Signature) -> None:
    receiver = declared.receiver_type(frame.world, symbol)
    if not is_known(receiver):
        return
    # In 0.6 a constructor is a method with no receiver.
    if "@operator(construct)" in frame.chars:
        return
    first = signature.parameters[0].type if signature.parameters else None
    if first is None:
        frame.report("invalid-signature", "a method needs a first parameter, such as 'self' or '&self'", name)
    elif is_known(first) and first not in (receiver, Pointer(receiver)):
        frame.report("invalid-signature", f"the first parameter must be a '{receiver}' or a '{receiver}*'", name)


def _check_implementation(frame: Frame, name: Node, symbol: Symbol, signature: Signature) -> None:
    """A `@dynamic` method must have the signature that its type's interfaces give it."""
    owner = declared.receiver_type(frame.world, symbol)
    if not symbol.flags & Flag.DYNAMIC or not isinstance(owner, Named):
        return
    for interface in declared.interfaces(frame.world, owner):
        member = own_member(frame.world, interface, symbol.name)
        if member is None or member.variants or member.symbol.kind is not Kind.FUNCTION:
            continue
        wanted = declared.signature_of(frame.world, member.symbol, member.bindings)
        expected = [wanted.result, *(each.type for each in wanted.parameters)]
        found = [signature.result, *(each.type for each in signature.parameters[1:])]
        pairs = zip(expected, found, strict=False)
        if len(expected) != len(found) or any(compare("==", *pair) is False for pair in pairs):
            related = (Related(member.symbol, "the interface's method is here"),)
            message = (
                f"'{interface}' declares '{symbol.name}' as 'fn {expected[0]}({', '.join(map(str, expected[1:]))})'"
            )
            frame.report_type("invalid-signature", message, name, related=related)


def check_alias(frame: Frame, node: Node, symbol: Symbol, value: Value) -> None:
    written = node.child_by_field_name("value")
    if written is None:
        return
    if _names_itself(frame, symbol):
        frame.report("recursive-definition", f"'{symbol.name}' is defined by itself", written)
    elif isinstance(value.type, Unknown):
        return
    elif (value.type is TYPE_EXPRESSION) != (symbol.kind is Kind.TYPE_ALIAS) and value.symbol is not None:
        frame.report_type("type-mismatch", "a type's alias must be named like a type, and no other alias may", written)


def check_initializer(frame: Frame, node: Node, symbol: Symbol, initial: Node | None, value: Value) -> None:
    if initial is None:
        return
    if symbol.kind is Kind.CONSTANT and _names_itself(frame, symbol):
        frame.report("recursive-definition", f"'{symbol.name}' is defined by itself", initial)
    elif value.is_variable:
        frame.report_type("not-constant", "a global's value must be known at compile time", initial)


def _names_itself(frame: Frame, symbol: Symbol) -> bool:
    """Follows the names that aliases and constants cannot be evaluated without."""
    pending = _plain_dependencies(frame, symbol)
    seen: set[Symbol] = set()
    for each in islice(pending, CYCLE_SEARCH_LIMIT):
        if each == symbol:
            return True
        if each not in seen:
            seen.add(each)
            pending += _plain_dependencies(frame, each)
    return False


def _plain_dependencies(frame: Frame, symbol: Symbol) -> list[Symbol]:
    value = declared.value_of(frame.world, symbol)
    if symbol.kind is Kind.CONSTANT and value.constant is not None:
        return []
    node, chars, found = symbol.node(), symbol.item.parsed.chars, []
    pending = [node and node.child_by_field_name("value")]
    for each in pending:
        if each is not None and each.type in ("type", "binary_expr", "paren_expr"):
            operator, children = each.child_by_field_name("operator"), each.named_children
            is_instance = any(child.type == "generic_arguments" for child in children)
            pending += children if not is_instance and (operator is None or operator.type in "+-*/") else ()
        elif each is not None and each.type in ("ident", "type_ident", "const_ident"):
            name = chars[each.start_byte : each.end_byte]
            is_enum_value = each.type == "const_ident" and name == symbol.name and types_spelling(frame.world, name)
            named = None if is_enum_value else lookup(frame.world, symbol.section, name)
            if named and not named.obstacle and named.symbol.kind in (Kind.ALIAS, Kind.TYPE_ALIAS, Kind.CONSTANT):
                found.append(named.symbol)
    return found


def check_attribute_arguments(frame: Frame, node: Node, symbol: Symbol, arguments: list[Node]) -> None:
    parameters = declared.signature_of(frame.world, symbol).parameters
    if len(arguments) > len(parameters):
        frame.report("surplus-argument", f"'{symbol.name}' takes {len(parameters)} arguments", node)
    elif any(not each.has_default for each in parameters[len(arguments) :]):
        frame.report("missing-argument", f"'{symbol.name}' takes {len(parameters)} arguments", node)


def check_builtin_attribute(frame: Frame, name: Node) -> None:
    """Those of other versions are a matter of syntax."""
    if frame.text(name) not in builtin_attributes(None):
        known = builtin_attributes(frame.version)
        report_unknown(
            frame, "unknown-attribute", f"there is no attribute '{frame.text(name)}'", name, known, least=Trust.DORMANT
        )


def check_import(frame: Frame, path: Node, module: str) -> None:
    if module == frame.section.module and frame.version.minor > 6:
        frame.report("duplicate-declaration", "a module cannot import itself", path)
    first = next((each for each in frame.section.imports if each.name == module), None)
    if first is not None and first.file is frame.item.file and first.span[0] < frame.item.start + path.start_byte:
        related = (Related(first, "the first import is here"),)
        frame.report("duplicate-declaration", f"'{module}' is already imported", path, related=related)
