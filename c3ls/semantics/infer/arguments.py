"""Matching the arguments of a call to its parameters."""

from collections.abc import Sequence
from typing import Final

from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.infer.coercion import check, hinted, require_constant, require_storable
from c3ls.semantics.infer.context import Given, InferenceContext
from c3ls.semantics.infer.initializers import is_splat, splat_parts
from c3ls.semantics.infer.invocation import Arguments
from c3ls.semantics.infer.names import takes_type_from_place
from c3ls.semantics.infer.output import Held
from c3ls.semantics.infer.suggestions import report_unknown
from c3ls.semantics.infer.unresolved import declared_here
from c3ls.semantics.model.analysis import Argument, Call, NameKind
from c3ls.semantics.model.expansions import Expansion
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.signatures import Parameter, is_type_variable
from c3ls.semantics.model.types import UNKNOWN, Shape
from c3ls.semantics.model.values import (
    DEFERRED,
    DOUBT,
    GUESS,
    IN_PARAMETER,
    INVALID,
    MAYBE_OPTIONAL,
    NOTHING,
    OPTIONALITY,
    OUT_PARAMETER,
    READ_ONLY,
    RUNTIME,
    SLICING,
    TYPE,
    Value,
)
from c3ls.semantics.model.wording import counted
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code


class Lazy:
    """An argument that is checked only if, and as, the macro uses it."""

    __slots__ = ("held", "index", "node")

    def __init__(self, index: int, node: ast.Expr, held: Held | None) -> None:
        self.index = index
        self.node = node
        self.held = held  # None if it takes its type from its use, and has not been walked


class Matcher:
    def __init__(self, cx: InferenceContext, call: Call, name: ast.Node) -> None:
        self.cx: Final = cx
        self.call: Final = call
        self.name: Final = name
        self.parameters: Final = call.signature.parameters
        self.arguments: Final = Arguments(len(self.parameters))
        self.lazy: Final[list[Lazy]] = []
        self.is_macro: Final = call.callee is not None and call.callee.kind is Kind.MACRO
        self.position = 0
        self.last_named: ast.Node | None = None
        self.is_faulty = False  # so that what the callee makes of the arguments is no further finding

    def match(self, receiver: Value | None, written: Sequence[ast.Expr]) -> None:
        if receiver is not None:
            self.arguments.optionality = receiver.flags & OPTIONALITY
            if self.call.has_receiver and self.parameters:
                self.arguments.given[0], self.position = receiver, 1
        for node in written:
            if isinstance(node, ast.NamedArgument):
                self._named(node, node.name, node.value)
            elif isinstance(node, ast.Designator):
                self._named(node, node.steps[0].field if node.steps else None, node.value)
            elif is_splat(node):
                self._splat(node)
            else:
                self._positional(node)
        if self.arguments.is_complete and not self.is_faulty:
            self._check_missing()

    def settle(self, expansion: Expansion | None) -> None:
        """Reports what was held back, now that it is known which lazy arguments are evaluated."""
        cx = self.cx
        for lazy in self.lazy:
            level = expansion.used.get(lazy.index, Checking.INACTIVE) if expansion else Checking.INACTIVE
            is_member_name = expansion is not None and lazy.index in expansion.member_names
            if is_member_name and isinstance(ast.without_parentheses(lazy.node), ast.Unary | ast.Binary):
                cx.out.report(
                    Code.INVALID_EXPRESSION, "the macro puts this after a dot, so it must be a name", lazy.node
                )
            if lazy.held is not None:
                lazy.held.release(level)
                continue
            wanted, sureness = (expansion.wanted if expansion else {}).get(lazy.index, (UNKNOWN, level))
            with Held(cx.out) as held, cx.branch():
                cx.expr(lazy.node, wanted)
            held.release(min(level, sureness))

    def _refuse(self, code: Code, message: str, node: ast.Node) -> None:
        callee = self.call.callee
        if self.call.is_certain and not self.is_faulty and callee is not None:
            self.cx.out.report(code, message, node).related = declared_here(callee)
        self.is_faulty = True

    def _callee_name(self) -> str:
        return f"'{self.call.callee.name}'" if self.call.callee else "the function"

    def _note(self, node: ast.Expr, parameter: Parameter | None, value: Value, is_named: bool = False) -> None:
        if self.cx.recorder is not None:
            self.cx.recorder.note_argument(self.call, node, parameter)
        if self.cx.out.analysis is not None and type(node) is not Given:
            argument = Argument(node.start, node.end, parameter, is_named)
            argument.value = value
            self.call.arguments.append(argument)

    def _positional(self, node: ast.Expr) -> None:
        arguments, index = self.arguments, self.position
        if self.last_named is not None and self.cx.db.has(Difference.NAMED_ARGUMENTS_IN_ORDER):
            self._refuse(Code.ARGUMENT_ORDER, "named arguments come after the positional ones", self.last_named)
        if not arguments.is_complete or index >= len(self.parameters):
            if arguments.is_complete:
                takes = counted(len(self.parameters) - self.call.has_receiver, "argument")
                self._refuse(Code.SURPLUS_ARGUMENT, f"{self._callee_name()} takes {takes}; this is one too many", node)
            self._note(node, None, self._unmatched(node))
            return
        parameter = self.parameters[index]
        if parameter.is_variadic:
            value = self._value(node, parameter, len(self.parameters) + len(arguments.rest or ()))
            if arguments.rest is not None:
                arguments.rest.append(value)
        else:
            value = arguments.given[index] = self._value(node, parameter, index)
            self.position += 1
        self._note(node, parameter, value)

    def _unmatched(self, node: ast.Expr) -> Value:
        self.arguments.optionality |= MAYBE_OPTIONAL
        with self.cx.out.at(Checking.INACTIVE if self.is_macro else Checking.LIVE, node):
            return self.cx.expr(node, UNKNOWN)

    def _splat(self, node: ast.Expr) -> None:
        arguments, first = (
            self.arguments,
            self.parameters[self.position] if self.position < len(self.parameters) else None,
        )
        parts, whole = splat_parts(self.cx, node)
        self.call.has_splat = True
        self._note(node, first if arguments.is_complete else None, whole)
        arguments.optionality |= whole.flags & OPTIONALITY
        is_slice = first is not None and first.is_variadic and not first.is_raw and whole is not NOTHING
        if parts is not None and not is_slice:
            for part in parts:
                self._positional(part)
            return
        if (
            first is not None
            and first.is_raw
            and whole.flags & (RUNTIME | GUESS | SLICING) == RUNTIME
            and whole.plain.shape is Shape.SLICE
        ):
            self._refuse(Code.NOT_CONSTANT, "a bare '...' needs a splat of known length, such as '...list[:2]'", node)
        arguments.rest = None
        arguments.is_complete = arguments.is_complete and first is not None and first.is_variadic
        self.cx.out.doubts += 1

    def _named(self, node: ast.Expr, name: ast.Expr | None, written: ast.Expr | None) -> None:
        index = self._index_of(name)
        if index is None or written is None or not isinstance(name, ast.Name):
            self.arguments.is_complete = False
            self._note(
                node,
                None if index is None else self.parameters[index],
                self._unmatched(written) if written else NOTHING,
                True,
            )
            return
        given, parameter = self.arguments.given, self.parameters[index]
        if given[index] is not None:
            self._refuse(Code.REPEATED_ARGUMENT, f"'{name.text}' is given twice", name)
        elif any(given[index:]) and self.cx.db.has(Difference.NAMED_ARGUMENTS_IN_ORDER):
            self._refuse(Code.ARGUMENT_ORDER, "named arguments must follow the order of the parameters", name)
        self.last_named = name
        parts = splat_parts(self.cx, written)[0] if is_splat(written) else [written]
        value = NOTHING
        if parameter.is_variadic:
            value, self.arguments.rest = self._unmatched(written), None
        elif parts is None:
            self.arguments.is_complete = False
        elif parts:
            value = given[index] = self._value(parts[0], parameter, index)
        self._note(node, parameter, value, True)

    def _index_of(self, name: ast.Expr | None) -> int | None:
        cx, call = self.cx, self.call
        if isinstance(name, ast.TypeExpr):
            name = name.base
        if not isinstance(name, ast.Name):
            if name is not None:
                with Held(cx.out):
                    cx.expr(name, UNKNOWN)
            return None
        for index, parameter in enumerate(self.parameters):
            if name.text and parameter.symbol.name == name.text:
                cx.out.record(name, parameter.symbol, parameter.type, call.bindings)
                return index
        left = [each for each, value in zip(self.parameters, self.arguments.given, strict=True) if value is None]
        cx.out.record_unresolved(name, NameKind.ARGUMENT).candidates = tuple(
            [(each.symbol, each.type) for each in left]
        )
        if name.text and call.is_certain:
            message = f"{self._callee_name()} has no parameter '{name.text}'"
            names = [each.symbol.name for each in self.parameters]
            has_rivals = call.callee is not None and len(cx.db.program.declarations.get(call.callee.name, ())) > 1
            report_unknown(
                cx,
                Code.UNKNOWN_ARGUMENT,
                message,
                name,
                lambda: names,
                Checking.TEMPLATE if has_rivals else Checking.INACTIVE,
            )
        self.is_faulty = True
        return None

    def _check_missing(self) -> None:
        missing = [
            each
            for each, value in zip(self.parameters, self.arguments.given, strict=True)
            if value is None and not each.has_default and not each.is_variadic and each.type.shape is not Shape.VOID
        ]
        if missing:
            listed = ", ".join([f"'{each.symbol.name or each.type}'" for each in missing])
            self._refuse(Code.MISSING_ARGUMENT, f"the call of {self._callee_name()} lacks {listed}", self.name)

    def _value(self, node: ast.Expr, parameter: Parameter, index: int) -> Value:
        cx = self.cx
        if parameter.sigil == "#" or (self.is_macro and parameter.is_raw):
            return self._lazy(node, parameter, index)
        errors = cx.out.errors
        if self.call.is_certain:
            value = argument_value(cx, node, parameter)
        else:
            value = hinted(cx, node, Value(parameter.type, GUESS))
        self.is_faulty = self.is_faulty or cx.out.errors > errors
        self.arguments.optionality |= value.flags & OPTIONALITY
        return value

    def _lazy(self, node: ast.Expr, parameter: Parameter, index: int) -> Value:
        cx = self.cx
        if parameter.node.type is not None and self.call.is_certain and cx.db.has(Difference.LAZY_PARAMETER_HAS_TYPE):
            with cx.branch():
                return check(cx, node, parameter.type, True)
        if takes_type_from_place(cx, node) and not _is_constant_list(node):
            self.lazy.append(Lazy(index, node, None))
            return Value(UNKNOWN, DEFERRED | DOUBT)
        with Held(cx.out) as held, cx.branch() as branch:
            value = cx.expr(node)
        cx.passes(branch.completes or None)  # the macro may evaluate an argument that never returns
        self.lazy.append(Lazy(index, node, held))
        bare = ast.without_parentheses(node)
        if isinstance(bare, ast.Literal) and bare.form in ("integer", "real", "bool"):
            return value.with_flags(value.flags | READ_ONLY)  # unlike a compile-time variable with that value
        return Value(UNKNOWN, INVALID | DOUBT) if held.has_error else value


def _is_constant_list(node: ast.Expr) -> bool:
    return (
        isinstance(node, ast.Initializer)
        and bool(node.elements)
        and all(isinstance(each, ast.Literal) for each in node.elements)
    )


def argument_value(cx: InferenceContext, node: ast.Expr, parameter: Parameter) -> Value:
    """Of any parameter but a lazy one."""
    type_, name = parameter.type, parameter.symbol.name
    if parameter.sigil and is_type_variable(name):
        value = cx.expr(node)
        if not value.flags & (TYPE | GUESS) and (value.plain.shape is not Shape.TYPEID or value.flags & RUNTIME):
            return cx.out.fail(Code.TYPE_MISMATCH, f"'{name}' takes a type, not a value", node)
        return cx.read(node, value) if value.as_type.shape is Shape.REFLECTION else value
    if parameter.is_reference and parameter.node.type is not None:
        # In 0.6, `&name` takes a variable, whose address is passed.
        return cx.expr(node, UNKNOWN)
    is_type = isinstance(node, ast.TypeExpr) and parameter.node.type is None and parameter.sigil == "$"
    if is_type and cx.db.has(Difference.TYPE_FOR_CONSTANT_PARAMETER_REFUSED):
        cx.expr(node)
        return cx.out.fail(Code.TYPE_MISMATCH, f"'{name}' takes a value; add '.typeid' after the type", node)
    if parameter.node.type is None:
        value = cx.value(node)
        value = value if parameter.sigil else require_storable(cx, node, value)
    else:
        value = check(cx, node, type_, True)
    if parameter.sigil:
        return require_constant(cx, node, value, f"the argument for '{name}'")
    if parameter.mode:
        _check_mode(cx, node, parameter, value)
    return value


def _check_mode(cx: InferenceContext, node: ast.Expr, parameter: Parameter, value: Value) -> None:
    name, mode, node = parameter.symbol.name, parameter.mode.lstrip("&"), ast.without_parentheses(node)
    if parameter.mode[0] == "&" and value.constant == 0 and value.plain.shape is parameter.type.shape is Shape.POINTER:
        cx.out.report(Code.PARAMETER_MODE, f"'{name}' is marked '[{parameter.mode}]', so it cannot be null", node)
    elif isinstance(node, ast.Name) and value.flags & IN_PARAMETER and mode in ("out", "inout"):
        cx.out.report(Code.PARAMETER_MODE, f"'{node.text}' is marked '[in]', but '{name}' is written through", node)
    elif isinstance(node, ast.Name) and value.flags & OUT_PARAMETER and mode in ("in", "inout"):
        cx.out.report(Code.PARAMETER_MODE, f"'{node.text}' is marked '[out]', but '{name}' is read through", node)
