"""Functions, methods and macros that break a rule of their kind."""

from typing import Final, NamedTuple

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.checks.context import CheckContext, span
from c3ls.semantics.convert.equality import same_type
from c3ls.semantics.database import Database
from c3ls.semantics.model.facts import Declared
from c3ls.semantics.model.signatures import Member, Signature
from c3ls.semantics.model.types import (
    BOOL,
    UNKNOWN,
    VOID,
    Named,
    Pointer,
    Shape,
    Slice,
    Type,
    integer_type,
    optional,
    unwrap,
)
from c3ls.semantics.model.values import NOTHING
from c3ls.semantics.model.wording import counted, quoted
from c3ls.semantics.queries.attributes import attribute_argument, flags_of, has_attribute
from c3ls.semantics.queries.declarations import flattened, interfaces_of, shape_of, string_type
from c3ls.semantics.queries.members import layers, overloaded_operators, overloads, own_member
from c3ls.semantics.queries.properties import value_property
from c3ls.semantics.queries.signatures import receiver_type, signature_of
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix

_MOST_PARAMETERS: Final = 255
_SUBSCRIPT_ARITY: Final = {"[]": 2, "&[]": 2, "[]=": 3, "len": 1}
_POINTS: Final = (Shape.POINTER, Shape.SLICE, Shape.ANY, Shape.INTERFACE, Shape.FUNCTION, Shape.UNKNOWN)


class Callee(NamedTuple):
    node: ast.Function
    name: ast.Name
    symbol: Symbol
    signature: Signature
    flags: int

    @property
    def result(self) -> Type:
        return self.signature.result or UNKNOWN


def signature_rules(cx: CheckContext, declared: Declared) -> None:
    node = declared.node
    if not isinstance(node, ast.Function) or not node.names or not declared.symbols or cx.tree.is_damaged:
        return
    symbol = declared.symbols[0]
    signature = signature_of(cx.db, symbol, declared.bindings)
    if signature.is_damaged:
        return
    callee = Callee(node, node.names[0], symbol, signature, flags_of(cx.db, symbol))
    for rule in (
        _parameters,
        _pure_body,
        _body,
        _result,
        _entry_point,
        _macro_name,
        _constant_macro,
        _body_parameters,
        _modes,
        _format,
    ):
        rule(cx, callee)
    if symbol.flags & Flag.METHOD:
        receiver = receiver_type(cx.db, symbol, declared.bindings)
        if isinstance(receiver, Named) and not receiver.is_known:
            _implementation(cx, callee, receiver)
        elif receiver.is_known and "construct" not in overloaded_operators(cx.db, symbol):
            for method_rule in (_receiver, _method_name, _implementation, _operator):
                method_rule(cx, callee, receiver)
    elif callee.flags & (Flag.DYNAMIC | Flag.OPERATOR):
        _refuse(cx, f"only a method can be '{'@dynamic' if callee.flags & Flag.DYNAMIC else '@operator'}'", callee.name)


def _refuse(cx: CheckContext, message: str, node: ast.Node, other: Symbol | None = None) -> None:
    cx.report(Code.INVALID_SIGNATURE, message, node, other)


def _parameters(cx: CheckContext, callee: Callee) -> None:
    parameters = callee.node.parameters
    if len(parameters) > _MOST_PARAMETERS:
        _refuse(cx, f"nothing can have more than {_MOST_PARAMETERS} parameters", parameters[_MOST_PARAMETERS])
    elif (
        parameters
        and parameters[0].is_reference
        and callee.node.receiver is None
        and cx.db.has(Difference.REFERENCE_MARK_REFUSED)
    ):
        _refuse(cx, "only a method's first parameter can have '&'", parameters[0])


def _pure_body(cx: CheckContext, callee: Callee) -> None:
    body = callee.node.body
    if (
        body is None
        or callee.symbol.kind is not Kind.FUNCTION
        or not any(each.tag == "@pure" for each in callee.node.contracts)
    ):
        return
    for each in cx.analysis.references.values():
        if (
            each.symbol.kind is Kind.GLOBAL
            and body.start <= each.start < body.end
            and not any(inner.start <= each.start < inner.end for inner in cx.facts.lambdas)
        ):
            cx.report(
                Code.FAILED_CONTRACT,
                f"a '@pure' function cannot use the global '{each.symbol.name}'",
                span(each.start, each.end),
            )


def _body(cx: CheckContext, callee: Callee) -> None:
    file = callee.symbol.file
    if callee.node.body is None and not callee.node.is_extern and not file.is_interface and not file.host:
        _refuse(cx, "a function needs a body, or 'extern' before it", callee.name)


def _result(cx: CheckContext, callee: Callee) -> None:
    shape, node = callee.result.shape, callee.node.result or callee.name
    if shape is Shape.UNKNOWN:
        return
    if callee.flags & Flag.NO_DISCARD and shape is Shape.VOID:
        _refuse(cx, "'@nodiscard' needs a result", node)
    elif callee.flags & Flag.MAY_DISCARD and shape is not Shape.OPTIONAL:
        _refuse(cx, "'@maydiscard' needs an optional result", node)
    elif callee.flags & Flag.NORETURN and shape is not Shape.VOID and cx.db.has(Difference.NORETURN_RESULT_REFUSED):
        _refuse(cx, "what is '@noreturn' must return 'void'", node)
    elif (
        callee.result == optional(VOID)
        and callee.node.attribute("@const") is not None
        and cx.db.has(Difference.CONST_MACRO_OPTIONAL_VOID_REFUSED)
    ):
        _refuse(cx, "a '@const' macro cannot return 'void?'", node)


def _entry_point(cx: CheckContext, callee: Callee) -> None:
    db, symbol, result = cx.db, callee.symbol, callee.result
    if symbol.kind is not Kind.FUNCTION:
        return
    if callee.flags & Flag.TEST or any(has_attribute(db, symbol, each) for each in ("@init", "@finalizer")):
        what = "a test or benchmark" if callee.flags & Flag.TEST else "an '@init' or '@finalizer' function"
        may_fail = callee.flags & Flag.TEST and not db.has(Difference.OPTIONAL_TEST_REFUSED)
        if callee.signature.parameters:
            _refuse(cx, f"{what} takes no parameters", callee.name)
        elif (unwrap(result) if may_fail else result).shape > Shape.VOID:
            has_flag = callee.flags & Flag.TEST and unwrap(result) == VOID and db.has(Difference.TESTS_MAY_FAIL)
            advice = ", unless c3c gets '--old-test-bench=yes'" if has_flag else ""
            _refuse(cx, f"{what} must return 'void'{advice}", callee.node.result or callee.name)
    elif symbol.name == "main" and not symbol.flags & Flag.METHOD and callee.node.body is not None:
        _main(cx, callee)


def _main(cx: CheckContext, callee: Callee) -> None:
    db, result = cx.db, callee.result
    types = [flattened(db, each.type) for each in callee.signature.parameters]
    plain = flattened(db, unwrap(result))
    if callee.symbol.visibility != Flag.PUBLIC:
        _refuse(cx, "'main' must be public", callee.name)
    elif result.shape is Shape.OPTIONAL and db.has(Difference.TESTS_MAY_FAIL) is False:
        _refuse(cx, "'main' cannot return an optional", callee.name)
    elif plain.shape > Shape.VOID and plain != integer_type(db.int_bits, True):
        _refuse(cx, "'main' must return 'void' or 'int'", callee.name)
    elif len(types) == 1 and same_type(db, types[0], Slice(string_type(db))) is False and db.program.is_complete:
        _refuse(cx, "the one parameter of 'main' must be a 'String[]'", callee.name)
    elif len(types) == 2 and any(
        each.shape not in (wanted, Shape.UNKNOWN)
        for each, wanted in zip(types, (Shape.INTEGER, Shape.POINTER), strict=True)
    ):
        _refuse(cx, "the two parameters of a C-style 'main' must be an 'int' and a 'char**'", callee.name)


def _macro_name(cx: CheckContext, callee: Callee) -> None:
    symbol, signature = callee.symbol, callee.signature
    # A `#` parameter is a matter of syntax, unless a user-defined attribute may stand for `@safemacro`.
    has_lazy_parameter = any(each.sigil == "#" for each in signature.parameters)
    is_lazy = bool(symbol.flags & Flag.CUSTOM) if has_lazy_parameter else signature.block is not None
    if (
        is_lazy
        and symbol.kind is Kind.MACRO
        and not symbol.name.startswith("@")
        and has_attribute(cx.db, symbol, "@safemacro") is False
    ):
        _refuse(cx, f"a macro with '#' parameters or a trailing body must be named '@{symbol.name}'", callee.name)


def _constant_macro(cx: CheckContext, callee: Callee) -> None:
    node = callee.node
    if callee.symbol.kind is not Kind.MACRO or node.attribute("@const") is None or callee.result == optional(VOID):
        return
    if callee.result == VOID:
        _refuse(cx, "a '@const' macro must give a value", node.result or callee.name)
        return
    for each in node.body.statements if isinstance(node.body, ast.Block) else ():
        if isinstance(each, ast.Return) and each.value is None:
            cx.report(
                Code.MISSING_RETURN_VALUE, "a '@const' macro must give a value", each
            ).checking = cx.facts.checking_at(callee.name.start)


def _body_parameters(cx: CheckContext, callee: Callee) -> None:
    for each in callee.signature.block_parameters if cx.db.has(Difference.REFERENCE_PARAMETERS) else ():
        if each.is_reference and each.type.shape not in (Shape.POINTER, Shape.UNKNOWN):
            _refuse(cx, f"a parameter with '&' is a pointer, such as '{each.type}*'", each.node)


def _modes(cx: CheckContext, callee: Callee) -> None:
    for parameter in callee.signature.parameters if callee.symbol.kind is Kind.FUNCTION else ():
        if parameter.mode and not parameter.is_variadic and shape_of(cx.db, parameter.type) not in _POINTS:
            named = [
                each
                for each in callee.node.contracts
                if each.mode and each.parameter and each.parameter.text == parameter.symbol.name
            ]
            message = f"'[{parameter.mode}]' is for pointers and slices, not for {quoted(parameter.type)}"
            cx.report(Code.INVALID_CONTRACT, message, named[0] if named else parameter.node)


def _format(cx: CheckContext, callee: Callee) -> None:
    marked = attribute_argument(cx.db, callee.symbol, "@format") if callee.flags & Flag.FORMAT else None
    parameters, index = callee.signature.parameters, marked.integer if marked else None
    if index is None:
        return
    if (
        not 0 <= index < len(parameters)
        or parameters[index].is_variadic
        or shape_of(cx.db, parameters[index].type) not in (Shape.SLICE, Shape.UNKNOWN)
    ):
        _refuse(cx, "'@format' must give the position of a 'String' parameter", callee.name)
    elif callee.symbol.kind is Kind.FUNCTION and not any(each.is_variadic for each in parameters):
        _refuse(cx, "'@format' needs a last parameter such as 'args...'", callee.name)


def _receiver(cx: CheckContext, callee: Callee, receiver: Type) -> None:
    parameters = callee.signature.parameters
    if not parameters or parameters[0].is_variadic:
        _refuse(cx, "a method needs a first parameter, such as 'self' or '&self'", callee.name)
        return
    first = parameters[0].type
    if same_type(cx.db, first, Pointer(receiver)) is not False:
        return
    if same_type(cx.db, first, receiver) is False:
        _refuse(cx, f"the first parameter must be a '{receiver}' or a '{receiver}*'", callee.name)
    elif callee.flags & Flag.DYNAMIC and receiver.shape not in (Shape.ANY, Shape.INTERFACE):
        _refuse(cx, "the first parameter of a '@dynamic' method must be a pointer, such as '&self'", callee.name)


def _method_name(cx: CheckContext, callee: Callee, receiver: Type) -> None:
    db, name = cx.db, callee.symbol.name
    if callee.symbol.kind is not Kind.FUNCTION or not db.has(Difference.METHOD_NAMED_LIKE_FIELD_REFUSED):
        return
    has_fields = receiver.shape in (Shape.STRUCT, Shape.UNION, Shape.ENUM) or (
        receiver.shape is Shape.BITSTRUCT and db.has(Difference.METHOD_NAMED_LIKE_BIT_FIELD_REFUSED)
    )
    field = own_member(db, receiver, name) if has_fields else None
    if field is not None and field.is_active:
        _refuse(cx, f"'{receiver}' already has a field named '{name}'", callee.name, field.symbol)
    elif (
        receiver.shape in (Shape.ENUM, Shape.ANY, Shape.INTERFACE, Shape.SLICE, Shape.ARRAY, Shape.VECTOR)
        and value_property(db, NOTHING, receiver, name) is not None
    ):
        _refuse(cx, f"a method cannot be named like the built-in '.{name}'", callee.name)


def _implementation(cx: CheckContext, callee: Callee, receiver: Type) -> None:
    """A `@dynamic` method must have the signature that its type's interfaces give it."""
    db, signature = cx.db, callee.signature
    if receiver.shape in (Shape.ANY, Shape.INTERFACE):
        if callee.flags & Flag.DYNAMIC:
            _refuse(cx, f"{quoted(receiver)} cannot have '@dynamic' methods", callee.name)
        return
    for interface in interfaces_of(db, receiver) if isinstance(receiver, Named) else ():
        member = next(
            (found for each in layers(db, interface) if (found := own_member(db, each, callee.symbol.name))), None
        )
        if member is None or member.variants or member.symbol.kind is not Kind.FUNCTION:
            continue
        if not callee.flags & Flag.DYNAMIC:
            if callee.symbol.kind is Kind.FUNCTION and member.is_active and not callee.flags & Flag.CUSTOM:
                _lacks_dynamic(cx, callee, interface, member.symbol)
            return
        wanted = signature_of(db, member.symbol, member.bindings)
        expected = [wanted.result or UNKNOWN, *[each.type for each in wanted.parameters]]
        found_types = [callee.result, *[each.type for each in signature.parameters[1:]]]
        differs = len(expected) != len(found_types) or any(
            same_type(db, *pair) is False for pair in zip(expected, found_types, strict=True)
        )
        if differs and not wanted.is_damaged:
            listed = ", ".join(map(str, expected[1:]))
            message = f"'{interface}' declares '{callee.symbol.name}' as 'fn {expected[0]}({listed})'"
            cx.report(Code.INVALID_SIGNATURE, message, callee.name, member.symbol, "the interface's method is here")


def _lacks_dynamic(cx: CheckContext, callee: Callee, interface: Type, declared: Symbol) -> None:
    message = f"'{callee.symbol.name}' is a method of '{interface}', so it must be '@dynamic'"
    finding = cx.report(Code.INVALID_SIGNATURE, message, callee.name, declared, "the interface's method is here")
    if (body := callee.node.body) is not None:
        end = len(cx.tree.chars[: body.start].rstrip())
        is_after_comment = "//" in cx.tree.chars[cx.tree.chars.rfind("\n", 0, end) + 1 : end]
        edit = Edit(body.start, body.start, "@dynamic ") if is_after_comment else Edit(end, end, " @dynamic")
        finding.fixes = (Fix("Add '@dynamic'", (edit,)),)


def _operator(cx: CheckContext, callee: Callee, receiver: Type) -> None:
    for operator in dict.fromkeys([each.removeprefix("r") for each in overloaded_operators(cx.db, callee.symbol)]):
        if not isinstance(receiver, Named):
            _refuse(cx, "only a type that is declared with a name can have operators", callee.name)
        elif problem := _operator_problem(cx.db, operator, callee, receiver):
            _refuse(cx, f"a method with '@operator({operator})' {problem}", callee.name)
        elif operator in _SUBSCRIPT_ARITY:
            _subscript_rivals(cx, operator, callee, receiver)


def _operator_problem(db: Database, operator: str, callee: Callee, receiver: Type) -> str:
    count, result = len(callee.signature.parameters), callee.result
    arity = _SUBSCRIPT_ARITY.get(operator) or (1 if operator == "~" or (operator == "-" and count == 1) else 2)
    if (
        receiver.shape is Shape.BITSTRUCT
        and operator in ("&", "|", "^", "~")
        and db.has(Difference.BITSTRUCT_OVERLOAD_REFUSED)
    ):
        return "cannot be given to a bitstruct, which has that operator"
    if receiver.shape is Shape.ENUM and operator == "len" and db.has(Difference.ENUM_LENGTH_OVERLOAD_REFUSED):
        return "cannot be given to an enum, which has a length"
    if count != arity:
        return f"takes {counted(arity, 'parameter')}"
    if callee.signature.result is None:
        return "must have its result's type written" if db.has(Difference.ARITHMETIC_OVERLOADS) else ""
    if not result.is_known or operator == "[]=":
        return ""
    if operator == "len":
        return "" if shape_of(db, result) is Shape.INTEGER else "must return an integer"
    if operator == "&[]":
        return "" if shape_of(db, result) is Shape.POINTER else "must return a pointer"
    if operator in ("==", "!=", "<"):
        return "" if result == BOOL else "must return 'bool'"
    if arity == 1:
        return "" if result == receiver else f"must return {quoted(receiver)}"
    if result.shape is Shape.OPTIONAL and operator != "[]":
        return "cannot return an optional"
    return "must return a value" if result.shape is Shape.VOID and not operator.endswith("=") else ""


def _subscript_types(db: Database, member: Member, operator: str) -> tuple[Type, Type]:
    """The index and the element."""
    signature = signature_of(db, member.symbol, member.bindings)
    types, result = [each.type for each in signature.parameters], unwrap(signature.result or UNKNOWN)
    if len(types) != _SUBSCRIPT_ARITY[operator]:
        return UNKNOWN, UNKNOWN
    element = (
        types[2]
        if operator == "[]="
        else result
        if operator == "[]"
        else result.inner
        if isinstance(result, Pointer)
        else UNKNOWN
    )
    return types[1], element


def _subscript_rivals(cx: CheckContext, operator: str, callee: Callee, receiver: Type) -> None:
    db, symbol = cx.db, callee.symbol
    for other in _SUBSCRIPT_ARITY if operator != "len" else ():
        for rival in overloads(db, receiver, other) if other != "len" else ():
            if not rival.is_active or rival.symbol.file is not symbol.file or rival.symbol.span >= symbol.span:
                continue
            pairs = zip(
                _subscript_types(db, Member(symbol, ()), operator), _subscript_types(db, rival, other), strict=True
            )
            if other == operator:
                _refuse(cx, f"'{receiver}' already has '@operator({operator})'", callee.name, rival.symbol)
            elif any(same_type(db, *pair) is False for pair in pairs):
                _refuse(
                    cx,
                    f"its index and element must have the types that '{rival.symbol.name}' has",
                    callee.name,
                    rival.symbol,
                )
