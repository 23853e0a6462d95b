"""Generic parameters, and the arguments of an instance."""

from c3ls.index.source import Symbol
from c3ls.index.summary import TYPE_KINDS
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.infer.coercion import require_constant
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.infer.expansion import check_instance
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.types import (
    BOOL,
    INT,
    UNKNOWN,
    Bindings,
    Constant,
    EnumConstant,
    Function,
    Named,
    Shape,
    Type,
    are_known,
    base_of,
)
from c3ls.semantics.model.values import CONSTANT, GUESS, TYPE, Value, type_value
from c3ls.semantics.model.wording import quoted
from c3ls.semantics.resolve.generics import generic_parameters, unbound
from c3ls.semantics.resolve.visibility import access_error, is_generic
from c3ls.text.codes import Code


def generic_parameter(cx: InferenceContext, node: ast.Name) -> Value:
    argument, owner = cx.env.bindings[node.text], cx.env.generic_owner
    if not node.text.isupper():
        value = type_value(argument if isinstance(argument, Type) else UNKNOWN)
    elif isinstance(argument, EnumConstant) and argument.symbol.parent is not None:
        value = Value(Named(argument.symbol.parent), CONSTANT, argument)
    elif isinstance(argument, bool):
        value = Value(BOOL, CONSTANT, argument)
    else:
        # An instance keeps its argument's value, not its type.
        value = Value(UNKNOWN if argument is None else INT, CONSTANT | GUESS, argument)
    if cx.out.analysis is not None and owner is not None:
        for symbol in generic_parameters(cx.db, owner):
            if symbol.name == node.text:
                cx.out.record(node, symbol, value.as_type)
    return value


def bindings_for(cx: InferenceContext, node: ast.Name, symbol: Symbol, expected: Type) -> tuple[Bindings, bool]:
    """Generic arguments as written, or from the enclosing generic or expected type; and whether they are sure."""
    names = (symbol.generics or symbol.section.generics) if is_generic(symbol) else ()
    if node.arguments is not None:
        return _written(cx, node, symbol, names), True
    if not names:
        return (), True
    if all(each in cx.env.bindings for each in names):
        owner = cx.env.generic_owner
        return tuple((each, cx.env.bindings[each]) for each in names), owner is None or owner.module == symbol.module
    wanted = base_of(expected)
    if isinstance(wanted, Named) and len(wanted.bindings) == len(names):
        is_sure = wanted.symbol.module == symbol.module and [each for each, _ in wanted.bindings] == list(names)
        return tuple(zip(names, [value for _, value in wanted.bindings], strict=True)), is_sure
    return unbound(names), symbol.kind in TYPE_KINDS


def _written(cx: InferenceContext, node: ast.Name, symbol: Symbol, names: tuple[str, ...]) -> Bindings:
    written = node.arguments or ()
    values = [cx.expr(each, UNKNOWN) for each in written]
    if not names:
        cx.out.report(Code.GENERIC_ARGUMENTS, f"'{symbol.name}' is not generic", node.token)
        return ()
    if len(names) != len(values):
        is_only_one = len(cx.db.program.declarations.get(symbol.name, ())) == 1
        if is_only_one and not any(isinstance(each, ast.Splat) for each in written):
            message = f"'{symbol.name}' takes {{{', '.join(names)}}}, but {len(values)} given"
            cx.out.report(Code.GENERIC_ARGUMENTS, message, node.token)
        return unbound(names)
    arguments = [_argument(cx, *each) for each in zip(names, written, values, strict=True)]
    bindings = tuple(
        (name, unknown if argument is None else argument)
        for (name, unknown), argument in zip(unbound(names), arguments, strict=True)
    )
    if are_known(bindings):
        errors = cx.out.errors
        check_instance(cx, node, symbol, bindings)
        if cx.out.checking is Checking.LIVE and cx.out.errors == errors:
            cx.out.instances.append((node, symbol, bindings))
    return bindings


def _argument(cx: InferenceContext, name: str, node: ast.Expr, value: Value) -> Constant:
    if value.flags & (TYPE | GUESS) == TYPE:
        require_arguments(cx, node, value.as_type)
    if value.flags & GUESS and value.flags & TYPE and value.as_type.is_known:
        return None
    if value.flags & TYPE and value.as_type.shape is Shape.OPTIONAL:
        cx.out.report(Code.GENERIC_ARGUMENTS, f"a generic argument cannot be {quoted(value.as_type)}", node)
    elif value.flags & TYPE and name.isupper():
        cx.out.report(Code.GENERIC_ARGUMENTS, f"'{name}' takes a constant, not a type", node)
    elif not name.isupper() and not value.flags & (TYPE | GUESS) and value.plain.shape is not Shape.TYPEID:
        cx.out.report(Code.GENERIC_ARGUMENTS, f"'{name}' takes a type, not a value", node)
    else:
        return require_constant(cx, node, value, "a generic argument").constant
    return None


def require_arguments(cx: InferenceContext, node: ast.Expr, type_: Type) -> None:
    """For a written type whose place lends it no generic arguments."""
    written, named = node.base if isinstance(node, ast.TypeExpr) else node, base_of(type_)
    if not isinstance(written, ast.Name) or written.arguments is not None or cx.env.bindings:
        return
    if (
        not isinstance(named, Named | Function)
        or named.symbol is None
        or named.symbol.name != written.text
        or named.is_known
    ):
        return
    declared = cx.db.program.declarations.get(written.text, ())
    if named.bindings and all(is_generic(each) or access_error(cx.env.section, each) for each in declared):
        names = ", ".join([name for name, _ in named.bindings])
        cx.out.report(Code.GENERIC_ARGUMENTS, f"'{written.text}' is generic, and needs arguments for {names}", written)
