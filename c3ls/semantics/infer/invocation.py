"""What a function or a macro gives for the arguments of one call."""

from collections.abc import Hashable, Sequence
from typing import Final

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.convert.common import common_type
from c3ls.semantics.database import Database
from c3ls.semantics.infer.coercion import as_type, constant_as
from c3ls.semantics.infer.context import Body, Given, InferenceContext, Local
from c3ls.semantics.infer.expansion import check_requirements, expand, surface
from c3ls.semantics.model.expansions import Expansion
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.signatures import Member, Parameter, Signature, is_type_variable
from c3ls.semantics.model.types import (
    NEVER,
    NO_EXPECTATION,
    UNKNOWN,
    VOID,
    Bindings,
    EnumConstant,
    Pointer,
    Shape,
    Slice,
    are_known,
    infers_length,
    unwrap,
)
from c3ls.semantics.model.values import (
    CALLABLE,
    CONSTANT,
    DOUBT,
    GUESS,
    IN_PARAMETER,
    INHERITED,
    INVALID,
    MAY_DISCARD,
    MUST_USE,
    NOTHING,
    ON_STACK,
    OPTIONAL,
    OPTIONALITY,
    OUT_PARAMETER,
    PLACE,
    RUNTIME,
    UNINITIALIZED,
    UNWRAPPED,
    Elements,
    Value,
    type_value,
    typed,
)
from c3ls.semantics.model.wording import quoted
from c3ls.semantics.queries.attributes import flags_of
from c3ls.semantics.queries.declarations import flattened, with_length
from c3ls.semantics.queries.members import dereferenced, layers
from c3ls.semantics.queries.signatures import function_of, signature_of
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code

# Among the indices of lazy arguments, that of the trailing body.
TRAILING_BODY: Final = 1 << 20
_OF_RUNTIME_PARAMETER: Final = RUNTIME | PLACE | ON_STACK


class Arguments:
    """A lazy argument's index is that of its parameter. Those that `...` takes follow the last parameter."""

    __slots__ = ("given", "is_complete", "optionality", "rest")

    def __init__(self, count: int) -> None:
        self.given: list[Value | None] = [None] * count
        self.rest: list[Value] | None = []  # what `...` took, if that is known
        self.is_complete = True  # False after a splat that may fill any parameter
        self.optionality = 0  # an optional argument makes the call optional


def invoke(
    cx: InferenceContext, node: ast.Node, callee: Symbol, bindings: Bindings, signature: Signature, arguments: Arguments
) -> tuple[Value, Expansion | None]:
    """Errors are reported at `node`. A macro's expansion is returned too."""
    flags, expansion = flags_of(cx.db, callee), None
    if callee.kind is Kind.MACRO:
        expansion = expand_macro(cx, callee, bindings, signature, arguments)
        surface(cx, node, callee.name, expansion)
        value = expansion.value
        cx.passes(False if flags & Flag.NORETURN else expansion.returns)
    else:
        _check_function(cx, node, callee, bindings, signature, arguments)
        value = typed(signature.result or UNKNOWN, RUNTIME | (DOUBT if signature.is_damaged else 0))
        cx.body.has_runtime_code = True
        if flags & (Flag.NORETURN | Flag.CUSTOM | Flag.DAMAGED):
            cx.passes(False if flags & Flag.NORETURN else None)
    if flags & Flag.NORETURN and callee.kind is Kind.MACRO:
        return Value(NEVER, RUNTIME | arguments.optionality), expansion
    extra = arguments.optionality
    if flags & Flag.NO_DISCARD and value.plain.shape is not Shape.VOID:
        extra |= MUST_USE
    elif flags & (Flag.MAY_DISCARD | Flag.CUSTOM) and not extra & OPTIONAL:
        extra |= MAY_DISCARD
    return value.with_flags(value.flags | extra) if extra else value, expansion


def invoke_overload(cx: InferenceContext, node: ast.Node, member: Member, operands: Sequence[Value]) -> Value:
    signature = signature_of(cx.db, member.symbol, member.bindings)
    arguments = Arguments(len(signature.parameters))
    is_guess = member.is_active is not True
    for index, operand in enumerate(operands[: len(signature.parameters)]):
        arguments.given[index] = operand
        arguments.optionality |= operand.flags & OPTIONALITY
        is_guess = is_guess or (not index and bool(operand.flags & GUESS))
    with cx.out.at(Checking.INACTIVE if is_guess else Checking.LIVE, node):
        value = invoke(cx, node, member.symbol, member.bindings, signature, arguments)[0]
    if cx.recorder is not None:
        cx.recorder.note_overload(node, member, arguments, is_guess)
    return value.doubted() if is_guess else value


def _check_function(
    cx: InferenceContext, node: ast.Node, callee: Symbol, bindings: Bindings, signature: Signature, arguments: Arguments
) -> None:
    """Its `@require` for constant arguments, and the body of a project's own generic for this instance."""
    if cx.out.checking is Checking.INACTIVE or callee.kind is not Kind.FUNCTION:
        return
    if (
        signature.requirements
        and cx.db.has(Difference.CALLER_CHECKS_REQUIRE)
        and any(each is not None and each.constant is not None for each in arguments.given)
    ):
        values = [
            _folded(cx.db, each, value or NOTHING)
            for each, value in zip(signature.parameters, arguments.given, strict=True)
        ]

        def require(inner: InferenceContext, expansion: Expansion) -> None:
            for parameter, value in zip(signature.parameters, values, strict=True):
                inner.scopes.bind(Local(parameter.symbol, value))
            check_requirements(inner, signature.requirements, expansion)

        expansion = expand(cx, callee, bindings, tuple([each.key for each in values]), require)
        if expansion.failure is not None and expansion.failure.code is Code.FAILED_CONTRACT:
            surface(cx, node, callee.name, expansion)
    is_wanted = not callee.file.is_library or cx.db.walk.watch is not None
    if bindings and is_wanted and callee.item.interface is callee.item.text and are_known(bindings):
        _check_instance(cx, node, callee, bindings, signature)


def _folded(db: Database, parameter: Parameter, value: Value) -> Value:
    """A function's contract sees a constant number as the constant."""
    if parameter.is_variadic or not isinstance(value.constant, int | float | EnumConstant) or value.flags & GUESS:
        return runtime_parameter(parameter)
    return Value(parameter.type, CONSTANT | PLACE, constant_as(db, value, parameter.type))


def _check_instance(
    cx: InferenceContext, node: ast.Node, callee: Symbol, bindings: Bindings, signature: Signature
) -> None:
    function = function_of(cx.db, callee)
    if function is None or function.body is None or callee in cx.env.callers or cx.out.checking is Checking.PROBE:
        return
    body = function.body

    def walk(inner: InferenceContext, expansion: Expansion) -> None:
        inner.body = Body(callee)
        inner.body.result, inner.body.signature = signature.result, signature
        for parameter in signature.parameters:
            inner.scopes.bind(Local(parameter.symbol, runtime_parameter(parameter)))
        inner.stmt(body)

    expansion = expand(cx, callee, bindings, "body", walk)
    if expansion.failure is not None:
        surface(cx, node, callee.name, expansion)


def runtime_parameter(parameter: Parameter) -> Value:
    """As its own function sees it."""
    mode = parameter.mode.lstrip("&")
    flags = _OF_RUNTIME_PARAMETER | (IN_PARAMETER if mode == "in" else OUT_PARAMETER if mode == "out" else 0)
    type_ = unwrap(parameter.type)
    flags |= GUESS if infers_length(type_) else 0
    return Value(Slice(type_) if parameter.is_variadic else type_, flags, None, parameter.symbol)


def _seen_lazily(value: Value) -> Value:
    """Without the caller's own names, so that like calls share one expansion."""
    if value.flags & CALLABLE:
        method = Value(UNKNOWN, 0, None, value.symbol, value.bindings, [_seen_lazily(each) for each in value.operands])
        method.flags = value.flags
        return method
    operands = [_seen_lazily(each) for each in value.operands] if value.operands else ()
    return Value(value.plain, value.flags & ~(MUST_USE | UNWRAPPED | UNINITIALIZED), value.constant, None, (), operands)


def _bound(db: Database, parameter: Parameter, value: Value, is_receiver: bool) -> Value:
    """What the macro's body can tell of an argument."""
    type_, sigil, given = parameter.type, parameter.sigil, value.plain
    if sigil:
        if is_type_variable(parameter.symbol.name):
            return type_value(value.as_type, value.flags & DOUBT)
        is_typed = parameter.node.type is not None and not is_receiver and type_ != given
        if is_typed and sigil == "#" and not db.has(Difference.LAZY_PARAMETER_HAS_TYPE):
            return _seen_lazily(value.doubted())
        return _seen_lazily(as_type(db, value, type_) if is_typed and not value.flags & INVALID else value)
    if type_.is_known:
        return Value(unwrap(type_), _OF_RUNTIME_PARAMETER)
    doubt = value.flags & GUESS
    if is_receiver:
        given = dereferenced(given)
        given = next((each for each in layers(db, given) if each.shape is dereferenced(type_).shape), given)
        given = Pointer(given) if isinstance(type_, Pointer) else given
    elif parameter.is_reference:
        given = Pointer(given)
    if parameter.node.type is not None or is_receiver:
        given = with_length(type_, flattened(db, given))
    return Value(given, _OF_RUNTIME_PARAMETER | doubt)


def _bound_rest(db: Database, parameter: Parameter, rest: Sequence[Value] | None) -> Value:
    if not parameter.sigil:
        return Value(Slice(parameter.type), _OF_RUNTIME_PARAMETER)
    if rest is None or parameter.node.type is None:
        return Value(UNKNOWN, CONSTANT)
    return Value(Slice(parameter.type), CONSTANT, Elements([as_type(db, each, parameter.type) for each in rest]))


def expand_macro(
    cx: InferenceContext, macro: Symbol, bindings: Bindings, signature: Signature, arguments: Arguments
) -> Expansion:
    binder = Binder(cx.db, macro, signature, arguments)
    return expand(cx, macro, bindings, binder.key, binder.walk, binder.varargs, binder.size)


class Binder:
    """A macro with its parameters bound."""

    def __init__(self, db: Database, macro: Symbol, signature: Signature, arguments: Arguments) -> None:
        self.macro, self.signature, self.is_complete = macro, signature, arguments.is_complete
        self.values: list[Value | None] = []
        self.varargs: list[Given] | None = None
        count, rest = len(signature.parameters), arguments.rest if arguments.is_complete else None
        for index, (parameter, value) in enumerate(zip(signature.parameters, arguments.given, strict=True)):
            if parameter.is_raw:
                if rest is not None:
                    self.varargs = [
                        Given(_seen_lazily(each), parameter.node, count + at) for at, each in enumerate(rest)
                    ]
                self.values.append(NOTHING)
            elif parameter.is_variadic:
                self.values.append(_bound_rest(db, parameter, rest))
            else:
                is_receiver = not index and bool(macro.flags & Flag.METHOD)
                self.values.append(None if value is None else _bound(db, parameter, value, is_receiver))
        spread = None if self.varargs is None else tuple([each.value.key for each in self.varargs])
        self.key: Hashable = (tuple([each and each.key for each in self.values]), spread, self.is_complete)
        self.size = sum([each.size for each in self.values if each] + [each.value.size for each in self.varargs or ()])

    def bind(self, cx: InferenceContext) -> None:
        signature = self.signature
        body = cx.body = Body(self.macro, is_macro=True)
        body.signature, body.result = signature, signature.result
        for index, (parameter, value) in enumerate(zip(signature.parameters, self.values, strict=True)):
            local = Local(parameter.symbol, value or NOTHING)
            local.is_omittable = parameter.node.is_omittable
            if value is not None:
                local.lazy_index = index if parameter.sigil == "#" else -1
            elif not self.is_complete:
                local.value = _bound(cx.db, parameter, NOTHING, False)
                local.is_given = None if local.is_omittable else True
            elif parameter.node.default is not None:
                local.value = _default(cx, parameter, parameter.node.default)
            else:
                local.is_given = not local.is_omittable
            if parameter.symbol.name:
                cx.scopes.bind(local)
        if signature.block is not None:
            cx.scopes.bind(Local(signature.block, Value(UNKNOWN, DOUBT, None, signature.block)))

    def walk(self, cx: InferenceContext, expansion: Expansion) -> None:
        function, result = function_of(cx.db, self.macro), self.signature.result
        expansion.value = NOTHING if result is None else typed(result)
        if function is None or function.body is None or self.signature.is_damaged:
            expansion.value = expansion.value.doubted()
            cx.out.doubts += 1
            return
        self.bind(cx)
        if not check_requirements(cx, self.signature.requirements, expansion):
            return
        cx.body.has_runtime_code = False
        cx.body.ensures = [each for each in function.contracts if each.tag == "@ensure"]
        cx.stmt(function.body)
        body = cx.body
        expansion.block_arguments = body.block_arguments
        expansion.returns = True if body.returns else body.is_reachable
        if body.returns and not body.has_compiled_return and body.is_reachable is not True:
            expansion.returns = None
        value = result_of(cx, function.body)
        if any(not each.sigil and not each.is_raw for each in self.signature.parameters):
            value = Value(value.plain, value.flags & ~CONSTANT | RUNTIME)
        has_code = _declares_variable(function.body)
        is_untyped = value.plain.shape is Shape.LIST and cx.db.has(Difference.UNTYPED_LIST_RESULT_REFUSED)
        if value.flags & RUNTIME and is_untyped:
            cx.out.report(
                Code.INVALID_TYPE, "it returns a list with no type, which only a constant can be", function.names[0]
            )
        elif (value.flags & RUNTIME or has_code) and function.attribute("@const") is not None:
            cx.out.report(
                Code.NOT_CONSTANT, "it is '@const', but its value is not known at compile time", function.names[0]
            )
        expansion.value = value if not cx.out.errors else expansion.value


def _declares_variable(body: ast.Stmt) -> bool:
    listed = [
        each.value
        for each in (body.statements if isinstance(body, ast.Block) else ())
        if isinstance(each, ast.ExprStmt)
    ]
    return any(
        isinstance(each, ast.Variables) and each.declarators and each.declarators[0].name.text[:1].islower()
        for each in listed
    )


def _default(cx: InferenceContext, parameter: Parameter, node: ast.Expr) -> Value:
    wanted = parameter.type if parameter.node.type is not None else NO_EXPECTATION
    value = cx.expr(node, wanted) if parameter.sigil else cx.value(node, wanted)
    return _bound(cx.db, parameter, value, False)


def result_of(cx: InferenceContext, node: ast.Node) -> Value:
    """Of the macro or expression block that was just walked."""
    body, declared = cx.body, cx.body.result
    values = [value for _, value in body.returns]
    is_sure = not body.has_undecided_return and body.is_reachable is not None
    if declared is not None:
        whole = with_length(declared, values[0].plain if values and not values[0].flags & GUESS else UNKNOWN)
        value = typed(whole)
    else:
        value = _common_result(cx, is_sure)
    if body.is_reachable is True and is_sure and value.plain.shape > Shape.NEVER and not value.flags & GUESS:
        cx.out.report(Code.MISSING_RETURN, f"its end can be reached without returning {quoted(value.plain)}", node)
    if len(values) != 1 or not is_sure or body.is_reachable is not False:
        return value
    only = values[0]
    if only.flags & CONSTANT and not body.has_runtime_code:
        folded = only if declared is None else as_type(cx.db, only, declared)
        return Value(folded.plain, folded.flags & (INHERITED | CONSTANT) | value.flags & OPTIONAL, folded.constant)
    return value.with_flags(value.flags | only.flags & RUNTIME)


def _common_result(cx: InferenceContext, is_sure: bool) -> Value:
    body = cx.body
    result, flags, is_uniform = Value(NEVER, RUNTIME), 0, True
    for node, value in body.returns:
        first = body.returns[0][1]
        flags |= value.flags & (OPTIONAL | DOUBT)
        is_uniform = is_uniform and value.plain == first.plain
        if result.plain.shape is Shape.NEVER or result.plain.shape is Shape.UNKNOWN:
            result = value if value.plain.shape is not Shape.NEVER else result
        elif value.plain.shape is not Shape.UNKNOWN:
            common = common_type(cx.db, result, value)
            if common is None and is_sure and not flags & GUESS:
                return cx.out.fail(
                    Code.TYPE_MISMATCH, f"it returns both {quoted(result.plain)} and {quoted(value.plain)}", node
                )
            flags |= GUESS if common is None or common.shape is Shape.UNKNOWN else 0
            result = result if common is None or common.shape is Shape.UNKNOWN else Value(common, RUNTIME)
    type_ = result.plain
    if type_.shape is Shape.NEVER and body.is_reachable is not False:
        type_, flags = VOID, flags | (0 if body.is_reachable else GUESS)
    elif not body.returns and body.signature is not None and not body.has_compile_time_jump:
        type_ = VOID  # only `@noreturn` makes a macro fit everywhere
    if not is_sure:
        # Which of the returns are compiled is not known.
        flags |= 0 if is_uniform and body.is_reachable is False else GUESS
        flags |= DOUBT if flags & OPTIONAL and not all(each.flags & OPTIONAL for _, each in body.returns) else 0
    return Value(type_, flags)
