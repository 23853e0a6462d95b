"""The walk over an item's top-level declarations."""

from collections.abc import Sequence

from c3ls.index.source import Item, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.lower import ItemTree
from c3ls.semantics.infer.attributes import attributes_hold, walk_attributes
from c3ls.semantics.infer.coercion import coerce, hinted, require_constant, require_storable
from c3ls.semantics.infer.context import Environment, InferenceContext, environment_of
from c3ls.semantics.infer.dispatch import aliased, new_context
from c3ls.semantics.infer.functions import declare_parameters, walk_callable, walk_contracts
from c3ls.semantics.infer.initializers import spread
from c3ls.semantics.infer.names import record_module, takes_type_from_place
from c3ls.semantics.infer.output import Held, Output
from c3ls.semantics.infer.statements import initial_value
from c3ls.semantics.infer.suggestions import replacement, report_unknown
from c3ls.semantics.infer.type_syntax import declared_type
from c3ls.semantics.model.analysis import Role
from c3ls.semantics.model.facts import Checking, Declared
from c3ls.semantics.model.logic import both
from c3ls.semantics.model.signatures import Signature
from c3ls.semantics.model.types import UNKNOWN, Bindings, Named, Shape, Type, are_known, infers_length
from c3ls.semantics.model.values import GUESS, TYPE, Value
from c3ls.semantics.model.wording import counted
from c3ls.semantics.queries.declarations import backing_type, members_of, shape_of, value_of
from c3ls.semantics.queries.signatures import read_parameters
from c3ls.semantics.resolve.conditions import is_active, section_is_active
from c3ls.semantics.resolve.generics import generic_names
from c3ls.semantics.resolve.visibility import module_exists, modules_ending_with
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code


def walk_item(
    analysis: Analysis, item: Item, tree: ItemTree, out: Output, is_at_home: bool, instance: Bindings = ()
) -> list[Declared]:
    """`is_at_home` tells whether the item is read for the program's own platform. `instance` binds a generic."""
    db, found = analysis.db, []
    by_start = {symbol.start: symbol for symbol in item.symbols}
    for node in tree.declarations:
        symbols = [
            by_start[each.start]
            for each in (node.path[:1] if isinstance(node, ast.Module) else node.names)
            if each.start in by_start
        ]
        if not symbols and isinstance(node, ast.Function | ast.Variable):
            # Its name is yet to be typed, but the rest of it has names of its own.
            symbols = [Symbol(item, Kind.FUNCTION if isinstance(node, ast.Function) else Kind.GLOBAL, "", node.start)]
        section = item.section_at(node.start)
        if symbols:
            bindings = instance if generic_names(db, symbols[0]) == tuple([name for name, _ in instance]) else ()
            cx = new_context(db, environment_of(db, symbols[0], bindings), out)
            is_live = is_active(db, symbols[0], bindings)
        else:
            cx = new_context(db, Environment(item, section, section.declaration if section.generics else None), out)
            is_live = both(section_is_active(db, section), attributes_hold(cx, node.attributes))
        cx.tree = tree
        level = (
            Checking.INACTIVE
            if not is_live or not is_at_home
            else Checking.TEMPLATE
            if not are_known(tuple(cx.env.bindings.items()))
            else Checking.LIVE
        )
        if symbols and symbols[0].kind is not Kind.MODULE:
            analysis.is_checked = analysis.is_checked and level is Checking.LIVE
        with out.at(level, ast.Name("", min([node.start, *[each.start for each in node.contracts]]), node.end)):
            if symbols:
                _declaration(cx, node, symbols)
            else:
                _directive(cx, node)
        found.append(Declared(node, symbols, tuple(cx.env.bindings.items())))
    return found


def _directive(cx: InferenceContext, node: ast.Declaration) -> None:
    if isinstance(node, ast.Import):
        for path in node.paths:
            _module_path(cx, path)
    elif isinstance(node, ast.Directive):
        walk_attributes(cx, node.attributes)
        for value in node.values:
            cx.expr(value, UNKNOWN)
        if node.statement is not None:
            cx.stmt(node.statement)


def _module_path(cx: InferenceContext, path: Sequence[ast.Name]) -> None:
    module, program = "::".join([each.text for each in path]), cx.db.program
    if not path or not all(each.text for each in path):
        return
    record_module(cx, path, module)
    if not program.is_complete or module_exists(program, module):
        return
    whole, message = ast.Name(module, path[0].start, path[-1].end), f"there is no module '{module}'"
    if longer := min(modules_ending_with(program, module), default=""):
        cx.out.report(Code.UNKNOWN_MODULE, f"{message}; did you mean '{longer}'?", whole).fixes = (
            replacement(whole, longer),
        )
    else:
        report_unknown(cx, Code.UNKNOWN_MODULE, message, whole, lambda: program.modules)


def _declaration(cx: InferenceContext, node: ast.Declaration, symbols: Sequence[Symbol]) -> None:
    db, symbol, bindings = cx.db, symbols[0], tuple(cx.env.bindings.items())
    for name in node.generics:
        cx.out.record_declaration(Symbol(symbol.item, Kind.GENERIC_PARAMETER, name.text, name.start, parent=symbol))
    if isinstance(node, ast.Module):
        record_module(cx, node.path, symbol.name, Role.DECLARATION)
    else:
        has_type = symbol.kind > Kind.INCLUDE and symbol.kind is not Kind.ATTRIBUTE
        for each in symbols:
            cx.out.record_declaration(each, value_of(db, each, bindings).denoted if has_type else UNKNOWN)
    if isinstance(node, ast.Function):
        walk_callable(cx, node, symbol, node.contracts)
        return
    if isinstance(node, ast.Alias) and node.function is not None:
        walk_callable(cx, node.function, symbol, node.contracts)
    else:
        walk_contracts(cx, node.contracts, None, Checking.INACTIVE)
    if isinstance(node, ast.AttributeDefinition):
        with cx.out.at(Checking.TEMPLATE, ast.Name("", node.names[0].end if node.names else node.start, node.end)):
            declare_parameters(cx, Signature(read_parameters(symbol, node.parameters, cx.written_type), None))
            for local in cx.locals.values():
                local.value = local.value.doubted()
            walk_attributes(cx, [*node.values, *node.attributes])
        return
    walk_attributes(cx, node.attributes)
    if isinstance(node, ast.Variable):
        _variable(cx, node, symbol)
    elif isinstance(node, ast.Alias):
        _alias(cx, node, symbol)
    elif isinstance(node, ast.TypeDefinition):
        _type_definition(cx, node, Named(symbol, bindings))


def _variable(cx: InferenceContext, node: ast.Variable, symbol: Symbol) -> None:
    initial = node.value
    written = (
        None if node.type is None else declared_type(cx, node.type, may_infer=initial is not None or node.is_extern)
    )
    if initial is not None:
        value = cx.value(initial) if written is None else initial_value(cx, initial, written)
        require_constant(
            cx, initial, value, "a constant's value" if symbol.kind is Kind.CONSTANT else "a global's first value"
        )
        if written is None and value.plain.shape is Shape.VOID:
            require_storable(cx, initial, value)


def _alias(cx: InferenceContext, node: ast.Alias, symbol: Symbol) -> None:
    _module_path(cx, node.module)
    if node.value is None:
        return
    value = aliased(cx, node.value)
    target = value.symbol
    if value.flags & TYPE and infers_length(value.as_type):
        cx.out.report(Code.INVALID_TYPE, "a length can be inferred only from an initializer; write it out", node.value)
    elif target is not None and not value.flags & GUESS and symbol.kind is Kind.ALIAS and node.names:
        if target.name.startswith("@") != symbol.name.startswith("@"):
            cx.out.report(
                Code.NAME_CASE,
                f"either both of '{symbol.name}' and '{target.name}' start with '@', or neither",
                node.names[0],
            )
        elif target.name.isupper() != symbol.name.isupper() and target.kind is not Kind.ENUM_VALUE:
            cx.out.report(Code.NAME_CASE, f"the alias must be named in the case of '{target.name}'", node.names[0])
        elif (
            target.visibility & Flag.LOCAL
            and not symbol.visibility & Flag.LOCAL
            and cx.db.has(Difference.ALIAS_OF_LOCAL_REFUSED)
        ):
            cx.out.report(Code.PRIVATE_ACCESS, f"'{target.name}' is '@local', so its alias must be too", node.value)
    if (
        not value.flags & GUESS
        and bool(value.flags & TYPE) != (symbol.kind is Kind.TYPE_ALIAS)
        and value.plain.shape is not Shape.TYPEID
    ):
        cx.out.report(
            Code.TYPE_MISMATCH, "a type's alias must be named like a type, and no other alias may", node.value
        )


def _type_definition(cx: InferenceContext, node: ast.TypeDefinition, owner: Named) -> None:
    for each in node.interfaces:
        cx.expr(each)
    if node.backing is not None:
        declared_type(cx, node.backing, may_be_void=True)
    db = cx.db
    by_start = {each.start: each for each in members_of(db, owner.symbol)}
    associated: list[Value] = []
    for member in node.members:
        starts = [each.start for each in member.names] or [member.start]
        symbols = [by_start[each] for each in starts if each in by_start]
        is_live = not symbols or is_active(db, symbols[0], owner.bindings)
        if is_live is False and cx.out.analysis is not None:
            cx.out.analysis.inactive.append((member.start, member.end))
        with cx.out.at(Checking.LIVE if is_live else Checking.INACTIVE, member):
            type_ = _member(cx, member, owner, symbols, associated)
        for symbol in symbols:
            cx.out.record_declaration(symbol, type_)


def _member(
    cx: InferenceContext, node: ast.Declaration, owner: Named, symbols: Sequence[Symbol], associated: list[Value]
) -> Type:
    if isinstance(node, ast.Function):
        if symbols:
            walk_callable(cx, node, symbols[0], node.contracts)
        return UNKNOWN
    walk_attributes(cx, node.attributes)
    if isinstance(node, ast.EnumValue):
        _enum_value(cx, node, owner, associated)
        return owner
    if isinstance(node, ast.TypeDefinition):
        inner = value_of(cx.db, symbols[0], owner.bindings).plain if symbols else UNKNOWN
        if isinstance(inner, Named):
            _type_definition(cx, node, inner)
        return inner
    if not isinstance(node, ast.Variable) or node.type is None:
        return UNKNOWN
    written = declared_type(cx, node.type, may_infer=True)
    associated.append(written)
    for each in node.bits or ():
        if each is not None:
            require_constant(cx, each, cx.value(each), "a bit's position")
    if node.value is not None:
        initial_value(cx, node.value, written)
    return written.as_type


def _enum_value(cx: InferenceContext, node: ast.EnumValue, owner: Named, associated: list[Value]) -> None:
    value, arguments = node.value, node.arguments
    if owner.shape is Shape.CONSTDEF:
        backing = backing_type(cx.db, owner)
        if value is not None:
            _constdef_value(cx, value, owner, backing)
        for each in arguments or ():
            cx.expr(each, UNKNOWN)
        return
    if arguments is None and value is not None:
        # With one associated value, `= { x }` may also be that value's own initializer.
        is_own = len(associated) == 1 and shape_of(cx.db, associated[0].as_type) in (
            Shape.STRUCT,
            Shape.UNION,
            Shape.BITSTRUCT,
            Shape.ARRAY,
            Shape.VECTOR,
            Shape.SLICE,
            Shape.UNKNOWN,
        )
        if is_own and isinstance(value, ast.Initializer) and value.type is None:
            is_wrapped = len(value.elements) == 1 and not isinstance(value.elements[0], ast.Designator)
            hinted(cx, value.elements[0] if is_wrapped else value, Value(associated[0].as_type, GUESS))
            return
        arguments = value.elements if isinstance(value, ast.Initializer) and value.type is None else [value]
    listed, is_complete = spread(cx, arguments or ())
    is_matched = is_complete and len(listed) == len(associated)
    if is_complete and not is_matched and not cx.is_damaged:
        code = Code.SURPLUS_ARGUMENT if len(listed) > len(associated) else Code.MISSING_ARGUMENT
        cx.out.report(
            code, f"this enum has {counted(len(associated), 'associated value')}, but {len(listed)} given", node
        )
    for index, each in enumerate(listed):
        if is_matched and not isinstance(each, ast.Designator):
            require_constant(cx, each, initial_value(cx, each, associated[index]), "an associated value")
        else:
            hinted(cx, each, Value(associated[index].as_type if index < len(associated) else UNKNOWN, GUESS))


def _constdef_value(cx: InferenceContext, node: ast.Expr, owner: Named, backing: Type) -> None:
    is_own = not isinstance(node, ast.Initializer) and takes_type_from_place(cx, node)
    with Held(cx.out) as held:
        found = cx.value(node, owner if is_own else backing)
        if found.plain != owner:
            coerce(cx, node, found, backing, False, True)
    if isinstance(ast.without_parentheses(node), ast.Binary) and not cx.db.has(Difference.SIGN_CHANGE_NEEDS_CAST):
        # Some of these releases compute in the constdef's own type, so that `1 << 31` fits an unsigned one.
        held.findings = [each for each in held.findings if each.code is not Code.TYPE_MISMATCH]
    held.release(Checking.LIVE)
    require_constant(cx, node, found, "a constant's value")
