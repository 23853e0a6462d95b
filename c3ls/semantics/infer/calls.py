"""Calls of functions, macros, function pointers and trailing bodies."""

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.convert.equality import same_type
from c3ls.semantics.convert.table import casts, converts
from c3ls.semantics.infer.access import computed_member
from c3ls.semantics.infer.arguments import Matcher
from c3ls.semantics.infer.assignment import forget_all_values
from c3ls.semantics.infer.builtins import builtin_call
from c3ls.semantics.infer.coercion import check
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.infer.initializers import is_splat, splat_parts
from c3ls.semantics.infer.invocation import TRAILING_BODY, invoke
from c3ls.semantics.infer.names import declare_symbol
from c3ls.semantics.infer.output import Held, LazyUse
from c3ls.semantics.infer.reflection import compiler_function, is_compiler_function
from c3ls.semantics.infer.unresolved import declared_here
from c3ls.semantics.model.analysis import Call, NameKind
from c3ls.semantics.model.expansions import Expansion
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.signatures import Signature, is_type_variable
from c3ls.semantics.model.types import (
    NO_EXPECTATION,
    UNKNOWN,
    VOID,
    Bindings,
    Builtin,
    Function,
    Named,
    Pointer,
    Shape,
    Type,
    base_of,
    unwrap,
)
from c3ls.semantics.model.values import (
    CALLABLE,
    CONSTANT,
    DOUBT,
    GUESS,
    INHERITED,
    NOTHING,
    ON_STACK,
    OPTIONAL,
    OPTIONALITY,
    PLACE,
    RUNTIME,
    TYPE,
    Value,
    type_value,
    typed,
)
from c3ls.semantics.model.wording import counted, quoted
from c3ls.semantics.queries.attributes import is_pure
from c3ls.semantics.queries.declarations import enum_constant, flattened, value_of
from c3ls.semantics.queries.members import own_member
from c3ls.semantics.queries.signatures import signature_of
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code


def call(cx: InferenceContext, node: ast.Call, expected: Type) -> Value:
    written = node.callee
    if isinstance(written, ast.Name):
        if is_compiler_function(cx, written):
            return compiler_function(cx, node, written.text, expected)
    elif isinstance(written, ast.BuiltinName):
        return builtin_call(cx, node, written.text)
    elif isinstance(written, ast.Access) and written.name.text == "$eval" and node.arguments:
        owner = cx.expr(written.owner)
        return computed_member(cx, written, owner, cx.value(node.arguments[0]), expected)
    # A generic function may take its arguments from the expected type.
    is_named = isinstance(written, ast.Name) or (
        isinstance(written, ast.Access) and isinstance(written.owner, ast.TypeExpr)
    )
    callee = cx.expr(written, expected if is_named and isinstance(base_of(expected), Named) else NO_EXPECTATION)
    symbol, own = callee.symbol, cx.body.signature
    if callee.flags & CALLABLE and symbol is not None:
        if callee.bindings and expected is NO_EXPECTATION:
            _check_generic(cx, node, symbol, callee.bindings)
        return _declared(cx, node, callee, symbol, callee.bindings)
    if own is not None and own.block is not None and symbol == own.block:
        return _own_block(cx, node, own.block, own)
    pointer = flattened(cx.db, callee.plain)
    if not isinstance(pointer, Function):
        return _not_a_function(cx, node, callee, pointer)
    if pointer.symbol is not None:
        return _declared(cx, node, callee, pointer.symbol, pointer.bindings)
    if isinstance(callee.constant, str):
        return _type_function(cx, node, callee.constant, pointer.result)
    return _lambda_call(cx, node, callee, pointer)


def _check_generic(cx: InferenceContext, node: ast.Call, symbol: Symbol, bindings: Bindings) -> None:
    """With no arguments and no result, a call has nothing to infer its generic arguments from."""
    written = node.callee
    if not isinstance(written, ast.Name) or written.arguments is not None or node.arguments or cx.env.bindings:
        return
    if len(cx.db.program.declarations.get(symbol.name, ())) == 1 and signature_of(cx.db, symbol).result == VOID:
        names = ", ".join([name for name, _ in bindings])
        cx.out.report(Code.GENERIC_ARGUMENTS, f"'{symbol.name}' is generic, and needs arguments for {names}", written)


def _declared(cx: InferenceContext, node: ast.Call, callee: Value, symbol: Symbol, bindings: Bindings) -> Value:
    signature, name = signature_of(cx.db, symbol, bindings), node.name
    is_direct = bool(callee.flags & CALLABLE)
    receiver = callee.operands[0] if is_direct and callee.operands else None
    record = Call(name.start, node.opening, node.closing, symbol, signature, bindings)
    # An interface's method lists no `self`.
    record.has_receiver = receiver is not None and symbol.parent is None
    is_unbound = symbol.parent is not None and receiver is None
    record.is_certain = not (callee.flags & GUESS or signature.is_damaged or symbol.flags & Flag.DAMAGED or is_unbound)
    matcher = Matcher(cx, record, name)
    matcher.match(receiver if is_direct else callee, node.arguments)
    is_sound = record.is_certain and _fits_block(cx, node, symbol, signature) and not matcher.is_faulty
    if is_sound:
        _check_use(cx, node, symbol)
        value, expansion = invoke(cx, name, symbol, bindings, signature, matcher.arguments)
    else:
        with Held(cx.out), cx.branch() as branch:
            value, expansion = invoke(cx, name, symbol, bindings, signature, matcher.arguments)
        cx.passes(None if branch.completes is not True or not record.is_certain else True)
        cx.out.doubts += 1
        if not record.is_certain or signature.result is None:
            value = value.doubted()
    if cx.recorder is not None:
        cx.recorder.note_call(node, record, matcher.arguments, expansion)
    if expansion is not None and expansion.assigns_constant:
        forget_all_values(cx)
    if matcher.lazy:
        matcher.settle(expansion if record.is_certain else None)
    if node.block is not None:
        _trailing_body(cx, node, node.block, signature, expansion)
    if cx.out.analysis is not None:
        record.result = typed(value.plain, value.flags & OPTIONAL if not matcher.arguments.optionality else 0).type
        record.result = (
            signature.result if signature.result is not None and signature.result.is_known else record.result
        )
        cx.out.analysis.calls.append(record)
    return value


def _fits_block(cx: InferenceContext, node: ast.Call, symbol: Symbol, signature: Signature) -> bool:
    if (node.block is None) != (signature.block is None):
        problem = "needs a trailing body" if node.block is None else "takes no trailing body"
    elif len(node.block_parameters) != len(signature.block_parameters):
        problem = f"passes {counted(len(signature.block_parameters), 'argument')} to its trailing body"
    else:
        return True
    cx.out.report(Code.TRAILING_BODY, f"'{symbol.name}' {problem}", node.name).related = declared_here(symbol)
    return False


def _check_use(cx: InferenceContext, node: ast.Call, symbol: Symbol) -> None:
    if symbol.kind is Kind.FUNCTION and (symbol.flags & Flag.TEST) and cx.db.has(Difference.TEST_CALL_REFUSED):
        cx.out.report(Code.NOT_CALLABLE, f"'{symbol.name}' is a test or benchmark, and cannot be called", node.name)
    elif (
        cx.body.is_pure
        and symbol.kind is Kind.FUNCTION
        and "@pure" not in node.attributes
        and not is_pure(cx.db, symbol)
    ):
        message = f"a '@pure' function cannot call '{symbol.name}', which is not; '@pure' after the call overrides this"
        cx.out.report(Code.FAILED_CONTRACT, message, node.name)


def _trailing_body(
    cx: InferenceContext, node: ast.Call, block: ast.Stmt, signature: Signature | None, expansion: Expansion | None
) -> None:
    passed = (expansion.block_arguments if expansion else None) or ()
    declared = signature.block_parameters if signature else ()
    level = (
        max(expansion.used.get(TRAILING_BODY, Checking.TEMPLATE), Checking.INACTIVE) if expansion else Checking.TEMPLATE
    )
    # The macro may run it any number of times.
    with cx.scopes, cx.repeated, cx.branch() as branch, cx.out.at(level, block):
        for index, each in enumerate(node.block_parameters):
            wanted = declared[index].type if index < len(declared) else UNKNOWN
            value = passed[index] if index < len(passed) else NOTHING
            type_ = cx.written_type(each.type) if each.type is not None else wanted
            if each.type is not None and wanted.is_known and same_type(cx.db, type_, wanted) is False:
                cx.out.report(Code.TYPE_MISMATCH, f"the macro passes {quoted(wanted)} here", each.type)
            elif each.type is not None and cx.out.judge(converts(cx.db, value, type_)):
                cx.out.report(Code.TYPE_MISMATCH, f"the macro passes {quoted(value.plain)} here", each.type)
            if each.name is None:
                continue
            if is_type_variable(each.name.text):
                value = type_value(UNKNOWN, DOUBT)
            elif each.name.text[:1] in "$#":
                value = (
                    Value(type_, CONSTANT)
                    if type_.shape and each.name.text[0] == "$"
                    else Value(type_ if type_.shape else value.plain, DOUBT)
                )
            else:
                doubt = 0 if type_.shape else value.flags & GUESS
                held = type_ if type_.shape else value.plain
                is_address = each.is_reference and not type_.shape
                value = Value(Pointer(held) if is_address else held, RUNTIME | PLACE | ON_STACK | doubt)
            declare_symbol(cx, each.name, cx.new_symbol(each.name, Kind.PARAMETER), value)
        cx.stmt(block)
    cx.body.has_runtime_code = True
    cx.passes(True if branch.completes else None)


def _own_block(cx: InferenceContext, node: ast.Call, symbol: Symbol, own: Signature) -> Value:
    """A macro runs its caller's trailing body."""
    name = node.name
    record = Call(name.start, node.opening, node.closing, symbol, Signature(own.block_parameters, VOID), ())
    matcher = Matcher(cx, record, name)
    matcher.match(None, node.arguments)
    for each in [each for each in node.arguments if isinstance(each, ast.NamedArgument)][:1]:
        cx.out.report(Code.UNKNOWN_ARGUMENT, "a trailing body takes no named arguments", each)
    matcher.settle(None)
    if cx.recorder is not None:
        cx.recorder.note_call(node, record, matcher.arguments, None)
    cx.out.lazy_uses.append(LazyUse(TRAILING_BODY, cx.out.checking, UNKNOWN))
    if cx.body.block_arguments is None:
        values = [each or NOTHING for each in matcher.arguments.given]
        cx.body.block_arguments = [each.doubted() for each in values] if cx.undecided.depth else values
    if cx.out.analysis is not None:
        cx.out.analysis.calls.append(record)
    cx.body.has_runtime_code = True
    return Value(VOID, RUNTIME)


def _type_function(cx: InferenceContext, node: ast.Call, name: str, result: Type) -> Value:
    """`from_ordinal`, `lookup_field`, `has_tag` and their kin."""
    arguments, enum = node.arguments, unwrap(result)
    if name == "lookup_field" and arguments:
        # The first is the bare name of an associated value.
        field, arguments = arguments[0], arguments[1:]
        if isinstance(field, ast.Name) and (member := own_member(cx.db, enum, field.text)) is not None:
            cx.out.record(field, member.symbol, value_of(cx.db, member.symbol, member.bindings).type)
    values = [cx.expr(each, UNKNOWN) for each in arguments]
    if name == "is_generic" and values and not values[0].flags & GUESS:
        asked = values[0].as_type
        if isinstance(asked, Builtin) or (isinstance(asked, Named) and not asked.bindings):
            return cx.out.fail(Code.GENERIC_ARGUMENTS, f"{quoted(asked)} is not generic", arguments[0])
    count = 2 if name == "lookup_field" else 1
    if len(node.arguments) != count and not any(is_splat(each) for each in node.arguments):
        code = Code.MISSING_ARGUMENT if len(node.arguments) < count else Code.SURPLUS_ARGUMENT
        return cx.out.fail(code, f"'{name}' takes {counted(count, 'argument')}", node.name)
    if name == "from_ordinal" and len(values) == 1:
        ordinal = values[0].integer
        if ordinal is not None and cx.out.judge(casts(cx.db, values[0], enum)):
            return cx.out.fail(
                Code.INDEX_OUT_OF_RANGE, f"{quoted(enum)} has no value with the ordinal {ordinal}", arguments[0]
            )
        flags = values[0].flags & (INHERITED | CONSTANT) & ~GUESS
        return Value(enum, flags, None if ordinal is None else enum_constant(cx.db, flattened(cx.db, enum), ordinal))
    return typed(result, DOUBT if name.startswith("lookup") else CONSTANT)


def _lambda_call(cx: InferenceContext, node: ast.Call, callee: Value, pointer: Function) -> Value:
    types, flags = pointer.parameters or (), callee.flags & INHERITED | (0 if callee.flags & GUESS else RUNTIME)
    is_plain = not any(is_splat(each) or isinstance(each, ast.NamedArgument) for each in node.arguments)
    is_matched = is_plain and len(types) == len(node.arguments) and not callee.flags & GUESS
    for index, each in enumerate(node.arguments):
        flags |= check(cx, each, types[index] if is_matched else UNKNOWN, True).flags & OPTIONALITY
    cx.out.doubts += not is_matched
    cx.body.has_runtime_code = True
    return typed(pointer.result, flags)


def _not_a_function(cx: InferenceContext, node: ast.Call, callee: Value, flat: Type) -> Value:
    name = node.name
    if callee.flags & TYPE:
        if callee.as_type.shape is not Shape.UNKNOWN:
            cx.out.report(Code.NOT_CALLABLE, f"{quoted(callee.as_type)} is a type, and cannot be called", name)
    elif not callee.flags & GUESS and flat.shape not in (Shape.UNKNOWN, Shape.NEVER, Shape.REFLECTION):
        what = f"'{name.text}'" if isinstance(name, ast.Name) else "this"
        cx.out.report(Code.NOT_CALLABLE, f"{what} is a {quoted(callee.plain)}, not a function", name)
    # It may be a macro that never evaluates its arguments, or never returns.
    for each in node.arguments:
        label = each.name if isinstance(each, ast.NamedArgument) else None
        if isinstance(label, ast.Name):
            cx.out.record_unresolved(label, NameKind.ARGUMENT)
        with cx.out.at(Checking.TEMPLATE, each), cx.branch():
            if is_splat(each):
                splat_parts(cx, each)
            else:
                cx.expr(each, UNKNOWN)
    if node.block is not None:
        _trailing_body(cx, node, node.block, None, None)
    cx.body.has_runtime_code = True
    cx.passes(None)
    return NOTHING
