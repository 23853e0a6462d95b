"""Blocks, local variables and simple statements."""

from collections.abc import Sequence
from typing import Final

from c3ls.index.summary import Flag, Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.lowering import LazyStatement
from c3ls.semantics.infer.attributes import attributes_hold, walk_attributes
from c3ls.semantics.infer.coercion import (
    as_type,
    coerce,
    condition,
    hinted,
    require_constant,
    require_plain,
    require_storable,
)
from c3ls.semantics.infer.context import Body, Enclosure, InferenceContext, Local
from c3ls.semantics.infer.instructions import check_instructions
from c3ls.semantics.infer.invocation import result_of
from c3ls.semantics.infer.limits import check_local_size
from c3ls.semantics.infer.names import declare
from c3ls.semantics.infer.output import Held, Unrecorded
from c3ls.semantics.infer.type_syntax import declared_type
from c3ls.semantics.model.facts import Checking, Returned
from c3ls.semantics.model.signatures import is_type_variable
from c3ls.semantics.model.types import (
    FAULT,
    NO_EXPECTATION,
    UNKNOWN,
    VOID,
    Optional,
    Shape,
    Type,
    infers_length,
    unwrap,
)
from c3ls.semantics.model.values import (
    CALLABLE,
    CONSTANT,
    DOUBT,
    GUESS,
    NOTHING,
    ON_STACK,
    OPTIONAL,
    OPTIONALITY,
    PLACE,
    READ_ONLY,
    RUNTIME,
    TYPE,
    UNINITIALIZED,
    WRITE_ONLY,
    Value,
    type_value,
    typed,
)
from c3ls.semantics.model.wording import quoted
from c3ls.semantics.queries.declarations import shape_of, with_length
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code

_LOCAL: Final = RUNTIME | PLACE | ON_STACK
_COMPILE_TIME: Final = (ast.CtIf, ast.CtSwitch, ast.CtLoop, ast.CtMessage)


def block(cx: InferenceContext, node: ast.Block) -> None:
    with cx.scopes:
        statements(cx, node.statements)


def statements(cx: InferenceContext, nodes: Sequence[ast.Stmt]) -> None:
    body = cx.body
    for index, node in enumerate(nodes):
        if body.is_reachable is False:
            if cx.out.analysis is not None:
                _unreachable(cx, nodes[index:], nodes[index - 1] if index else None)
            return
        cx.stmt(node)


def _unreachable(cx: InferenceContext, nodes: Sequence[ast.Stmt], cause: ast.Stmt | None) -> None:
    nodes = [each.lowered() if isinstance(each, LazyStatement) else each for each in nodes]
    with cx.conditional, cx.branch() as first:
        cx.stmt(nodes[0])
    with cx.conditional, cx.branch():
        for node in nodes[1:]:
            cx.body.is_reachable = True
            cx.stmt(node)
    # No hint for code that another platform may reach, or for an `unreachable()` or `break` that only marks it.
    is_remark = first.completes is False and len(nodes) == 1 and not isinstance(nodes[0], ast.Return)
    is_empty = isinstance(nodes[0], ast.Block) and not nodes[0].statements
    if cx.out.facts is not None and cause is not None and not (is_remark or is_empty or cx.body.has_compile_time_jump):
        cx.out.facts.unreachable.append((nodes[0].start, nodes[-1].end))


def expression(cx: InferenceContext, node: ast.ExprStmt) -> None:
    discard(cx, node.value)


def discard(cx: InferenceContext, node: ast.Expr) -> None:
    value = cx.expr(node, UNKNOWN if isinstance(node, ast.Missing) else NO_EXPECTATION)
    if isinstance(ast.without_parentheses(node), ast.Assign | ast.Variables):
        return
    block = cx.body.signature.block if cx.body.signature else None
    if value.flags & WRITE_ONLY:
        cx.read(node, value)
    elif value.symbol is not None and (value.flags & (CALLABLE | GUESS) == CALLABLE or value.symbol == block):
        cx.out.report(Code.DISCARDED_RESULT, f"'{value.symbol.name}' is not called; add '()'", node)
    elif cx.out.facts is not None:
        cx.out.facts.discarded.append((node, value))
    cx.body.has_runtime_code |= not value.flags & CONSTANT and value.plain.shape is not Shape.VOID


def missing(cx: InferenceContext, node: ast.Missing, expected: Type) -> Value:
    with cx.out.at(Checking.PROBE, node), Held(cx.out), cx.branch():
        for part in node.parts:
            if isinstance(part, ast.Stmt):
                cx.stmt(part)
            else:
                cx.expr(part, UNKNOWN)
    return NOTHING


def variables(cx: InferenceContext, node: ast.Variables, expected: Type) -> Value:
    """Gives the last variable."""
    written, last = None, NOTHING
    if node.type is not None:
        written = declared_type(cx, node.type, may_infer=any(each.value is not None for each in node.declarators))
    for declarator in node.declarators:
        exists = attributes_hold(cx, declarator.attributes) if declarator.attributes else True
        if exists:
            earlier = cx.locals.get(declarator.name.text)
            if node.storage or declarator.name.text.startswith("$"):
                with cx.static:
                    last = _variable(cx, node, declarator, written).value
            else:
                last = _variable(cx, node, declarator, written).value
            if earlier is not None and _is_half_typed(cx, node, declarator):
                cx.scopes.bind(earlier)
        else:
            with cx.out.at(Checking.INACTIVE, declarator), cx.undecided if exists is None else cx.untaken:
                _variable(cx, node, declarator, written).exists = exists
        walk_attributes(cx, declarator.attributes)
        # Elsewhere this is a matter of syntax.
        for each in declarator.attributes if cx.env.callers and declarator.value is not None else ():
            if each.name.text == "@noinit" and cx.db.has(Difference.INITIALIZED_NOINIT_REFUSED):
                cx.out.report(Code.INVALID_ATTRIBUTE, "'@noinit' contradicts the initial value", each)
        if declarator.attributes and cx.out.facts is not None:
            cx.out.facts.may_be_unused.add(declarator.name.start)
    return last


def _is_half_typed(cx: InferenceContext, node: ast.Variables, declarator: ast.Declarator) -> bool:
    """A lone type takes the first name of the next line, which is not meant to hide the variable of that name."""
    if node.type is None or cx.tree is None or declarator is not node.declarators[0] or declarator.name.text[0] == "$":
        return False
    return cx.tree.chars.find("\n", node.type.end, declarator.name.start) >= 0


def _variable(cx: InferenceContext, node: ast.Variables, declarator: ast.Declarator, written: Value | None) -> Local:
    name, initial = declarator.name, declarator.value
    if name.text.startswith("$"):
        return _compile_time_variable(cx, declarator, written)
    is_constant = node.storage == "const"
    cx.body.has_runtime_code |= not cx.unevaluated.depth
    flags = CONSTANT | READ_ONLY | PLACE if is_constant else RUNTIME | PLACE if node.storage else _LOCAL
    symbol_flags = Flag.CONSTANT if is_constant else 0
    if written is None:
        value = require_storable(cx, initial, cx.value(initial)) if initial is not None else NOTHING
        if initial is not None and is_constant:
            require_constant(cx, initial, value, "a constant's value")
        elif initial is not None:
            _check_inferred(cx, declarator, initial)
        flags |= value.flags & (OPTIONAL | DOUBT)
        return declare(cx, name, Value(value.plain, flags, value.constant if is_constant else None), symbol_flags)
    type_, doubt = written.as_type, written.flags & DOUBT
    if not is_constant and not infers_length(type_):
        # Its own initializer may take its address or its size.
        local = declare(cx, name, typed(type_, flags | doubt))
        value, whole = NOTHING, local.value
        if initial is not None:
            local.value = whole.with_flags(whole.flags | UNINITIALIZED)
            value, local.value = initial_value(cx, initial, written), whole
    else:
        value = as_type(cx.db, initial_value(cx, initial, written), type_) if initial is not None else NOTHING
        whole = typed(with_length(type_, value.plain), flags | doubt, value.constant if is_constant else None)
        local = declare(cx, name, whole, symbol_flags)
    if not node.storage and not doubt:
        check_local_size(cx, name, local.value.plain)
    if node.storage and initial is not None:
        require_constant(cx, initial, value, "a constant's value" if is_constant else "a static variable's first value")
    return local


def initial_value(cx: InferenceContext, node: ast.Expr, written: Value) -> Value:
    """`written` is the declared type."""
    type_ = written.as_type
    if written.flags & GUESS:
        return hinted(cx, node, Value(unwrap(type_), GUESS))
    value = cx.value(node, type_)
    if value.plain.key == type_.key and not value.flags & OPTIONALITY and type_.is_known:
        return value
    return coerce(
        cx, node, value, type_, False, bool(type_.alias) or type_.shape not in (Shape.TYPEDEF, Shape.CONSTDEF)
    )


def _check_inferred(cx: InferenceContext, declarator: ast.Declarator, initial: ast.Expr) -> None:
    body = cx.body
    is_in_macro = body.is_macro or (body.symbol is not None and body.symbol.kind is Kind.MACRO)
    is_lambda = isinstance(ast.without_parentheses(initial), ast.Lambda)
    if not (is_in_macro or declarator.attributes or cx.unevaluated.depth or is_lambda):
        cx.out.report(
            Code.INVALID_TYPE, "outside macros, 'var' can hold only a lambda; write the type", declarator.name
        )


def _compile_time_variable(cx: InferenceContext, declarator: ast.Declarator, written: Value | None) -> Local:
    name, initial = declarator.name, declarator.value
    if is_type_variable(name.text):
        value = cx.expr(initial) if initial is not None else NOTHING
        if initial is not None and not value.flags & (TYPE | GUESS) and value.plain.shape is not Shape.TYPEID:
            cx.out.report(Code.TYPE_MISMATCH, f"'{name.text}' holds a type, not a value", initial)
        elif initial is not None and not value.flags & (TYPE | GUESS):
            require_constant(cx, initial, value, "a type")
        local = declare(cx, name, type_value(value.as_type, value.flags & DOUBT))
        local.is_set = initial is not None
        return local
    if initial is None:
        value = Value(written.as_type if written else UNKNOWN, CONSTANT | (written.flags & DOUBT if written else 0))
        if value.plain.shape is Shape.POINTER and not value.flags & GUESS:
            value = Value(value.plain, CONSTANT, 0)
    else:
        value = cx.value(initial) if written is None else initial_value(cx, initial, written)
        value = require_constant(cx, initial, value, "the value of a compile-time variable")
        if value.plain.shape is Shape.VOID:
            value = require_storable(cx, initial, value)
        if written is not None:
            value = as_type(cx.db, value, written.as_type)
            value = value.doubted() if written.flags & GUESS else value
    local = declare(cx, name, Value(value.plain, value.flags & (OPTIONAL | DOUBT) | CONSTANT, value.constant))
    local.is_set = initial is not None or written is not None
    local.is_typed = written is not None and not written.flags & GUESS
    return local


def return_statement(cx: InferenceContext, node: ast.Return) -> None:
    body, written = cx.body, node.value
    result = body.result
    if node.is_short_body and isinstance(written, ast.Call) and written.block is not None:
        # `=> @macro() { ... }` is a statement, and its trailing body does the returning.
        value = cx.expr(written)
        if value.plain.shape > Shape.NEVER and not value.flags & GUESS:
            cx.out.report(
                Code.TRAILING_BODY,
                f"after '=>' a macro with a trailing body must give 'void', not {quoted(value.plain)}",
                written,
            )
        return
    if body.is_deferred:
        cx.out.report(Code.MISPLACED_JUMP, "'return' cannot leave a 'defer'", node)
    if written is None:
        value = Value(VOID)
        if result is not None and unwrap(result).shape not in (Shape.VOID, Shape.UNKNOWN):
            cx.out.report(Code.MISSING_RETURN_VALUE, f"expected a value of type {quoted(result)}", node)
    elif result is None:
        value = cx.value(written, body.wanted)
    elif unwrap(result).shape is Shape.VOID:
        value = _void_return(cx, node, written, result)
    else:
        value = cx.value(written, result)
        if body.is_reachable is not False or value.plain.shape is not Shape.VOID:
            value = coerce(cx, written, value, result)
    if written is not None and cx.out.facts is not None:
        cx.out.facts.returned.append(Returned(written, value, result or UNKNOWN, body.is_macro, body.faults))
    if written is not None and body.ensures and isinstance(value.constant, int | float) and not value.flags & GUESS:
        _check_ensures(cx, written, value)
    if body.is_macro:
        cx.add_return(written or node, value)
    cx.passes(False)


def _check_ensures(cx: InferenceContext, node: ast.Expr, value: Value) -> None:
    body, before = cx.body, cx.body.returned
    body.returned = as_type(cx.db, value, body.result or UNKNOWN)
    for test in [each for contract in body.ensures for each in contract.values]:
        with Unrecorded(cx.out), Held(cx.out), cx.branch():
            truth = cx.value(test).truth
        if truth is False:
            cx.out.report(Code.FAILED_CONTRACT, f"this breaks '@ensure {cx.quote(test)}'", node)
            break
    body.returned = before


def _void_return(cx: InferenceContext, node: ast.Return, written: ast.Expr, result: Type) -> Value:
    if node.is_short_body and not isinstance(result, Optional):
        discard(cx, written)
        return Value(VOID)
    value = cx.value(written)
    if value.flags & GUESS or value.plain.shape in (Shape.VOID, Shape.NEVER) or node.is_short_body:
        if not isinstance(result, Optional):
            require_plain(cx, written, value)
        return value
    is_fault = isinstance(result, Optional) and value.plain.shape in (Shape.FAULT, Shape.FAULT_TYPE)
    advice = f"; to return the fault, add '{cx.db.version.raise_mark}' after it" if is_fault else ""
    return cx.out.fail(Code.SURPLUS_RETURN_VALUE, f"a '{result}' function returns no value{advice}", written)


def defer(cx: InferenceContext, node: ast.Defer) -> None:
    body = cx.body
    body.has_runtime_code = True
    with cx.scopes, cx.branch(), body.enclosed(Enclosure("defer")):
        if node.fault is not None:
            declare(cx, node.fault, Value(FAULT, _LOCAL))
        cx.stmt(node.body)


def assertion(cx: InferenceContext, node: ast.Assert) -> None:
    if not node.values:
        return
    first = node.values[0]
    test = condition(cx, first)
    if isinstance(first, ast.Assign) and first.operator == "=":
        cx.out.report(
            Code.MISSING_PARENTHESES,
            "an assignment as a condition needs its own parentheses; did you mean '=='?",
            first,
        )
    for index, each in enumerate(node.values[1:]):
        value = cx.value(each)
        if index:
            if value.plain.shape is Shape.NEVER and isinstance(ast.without_parentheses(each), ast.Unwrap):
                cx.out.report(Code.INVALID_TYPE, "this never gives a value", each)
            require_plain(cx, each, require_storable(cx, each, value))
        elif not value.flags & GUESS and shape_of(cx.db, value.plain) is not Shape.SLICE:
            cx.out.report(
                Code.TYPE_MISMATCH, f"an assertion's message must be a string, not {quoted(value.plain)}", each
            )
        else:
            require_constant(cx, each, value, "an assertion's message")
    cx.body.has_runtime_code |= test.truth is not True
    if test.truth is False:
        owner = cx.body.symbol
        is_test = owner is not None and (owner.flags | owner.section.flags) & (Flag.TEST | Flag.CUSTOM)
        # A macro may be expanded in a test, or in dead code.
        is_certain = cx.body.is_reachable is True and not (cx.conditional.depth or is_test or cx.body.is_macro)
        if is_certain:
            advice = "write 'unreachable()' instead" if isinstance(first, ast.Literal) else "this is always false"
            cx.out.report(Code.FAILED_ASSERTION, f"the assertion cannot hold; {advice}", first).least = Checking.LIVE
        cx.passes(None)


def assembly(cx: InferenceContext, node: ast.Assembly) -> None:
    """Registers and labels look like names, so only variables are looked up."""
    if node.text is not None:
        require_constant(cx, node.text, cx.value(node.text))
    with cx.out.at(Checking.PROBE, node), Held(cx.out):
        for name in node.names:
            if name.path or name.text in cx.locals or name.text in cx.db.program.declarations:
                cx.expr(name, UNKNOWN)
    check_instructions(cx, node.instructions)
    cx.body.has_runtime_code = True
    cx.passes(None)


def block_expression(cx: InferenceContext, node: ast.BlockExpr, expected: Type) -> Value:
    inner = Body(cx.body.symbol, is_macro=True)
    inner.signature, inner.wanted = cx.body.signature, expected
    with cx.scopes, cx.inside(inner):
        statements(cx, node.statements)
        with Held(cx.out):
            value = result_of(cx, node)
    cx.body.has_runtime_code = True
    cx.passes(True if inner.returns or inner.is_reachable else None)
    return value.doubted()
