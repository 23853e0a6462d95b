"""What stands for each of a macro's parameters and variables at one call."""

import re
from itertools import count
from typing import NamedTuple

from tree_sitter import Node

from c3ls.ide.actions.support.precedence import POSTFIX, PREFIX, operand, rank_of
from c3ls.ide.actions.support.view import ItemView, arguments_of, is_variable, parent_of, value_of_argument
from c3ls.ide.render.types import can_show, is_filled, show_type, show_value
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.database import Database
from c3ls.semantics.model.analysis import Call, Role
from c3ls.semantics.model.signatures import Parameter
from c3ls.semantics.model.types import ANY, UNKNOWN, Function, Pointer, Shape, Slice, Type, unwrap
from c3ls.semantics.model.values import PLACE
from c3ls.semantics.queries.declarations import shape_of

_WORD = re.compile(r"(?<![\w.$#@])\w+")
# A value of these kinds can change through its fields and methods, with no write to its name.
_AGGREGATES = (Shape.STRUCT, Shape.UNION, Shape.BITSTRUCT, Shape.ARRAY, Shape.VECTOR)


class Code(NamedTuple):
    text: str
    rank: int = POSTFIX


class _Argument(NamedTuple):
    code: Code
    type: Type
    is_plain: bool = False  # a literal, constant or variable, which reads the same each time


class Substitution:
    """A run-time argument is evaluated once, so it gets a variable unless that could make no difference."""

    def __init__(self, caller: ItemView, node: Node, call: Call, macro: ItemView) -> None:
        self.caller, self.node, self.call, self.macro = caller, node, call, macro
        self.replacements: dict[Symbol, Code] = {}
        self.declarations: list[tuple[str, str]] = []  # each name, and the statement that declares it
        self.varargs: list[Code] | None = None  # what a bare `...` took, if that is known
        self.generics = {name: show_value(caller.db, value) for name, value in call.bindings if is_filled(value)}
        self._written = {each.start_byte: each for each in arguments_of(node)}
        self._may_run_callers_code = call.signature.block is not None or any(
            each.sigil == "#" or each.is_raw for each in call.signature.parameters
        )
        self._keep_names_apart()
        for index, parameter in enumerate(call.signature.parameters):
            if parameter.is_variadic:
                self._bind_rest(parameter)
            elif given := self._receiver(parameter) if call.has_receiver and not index else self._given(parameter):
                self._bind(parameter, given)

    def _keep_names_apart(self) -> None:
        """The macro's variables are not the caller's, even where they have the same name."""
        callers = set(_WORD.findall(self.caller.text(self.node)))
        taken = callers | set(_WORD.findall(self.macro.parsed.chars))
        for each in self.macro.analysis.references.values():
            name = each.symbol.name
            if each.role is Role.DECLARATION and is_variable(each.symbol) and name in callers:
                fresh = next(made for number in count(1) if (made := f"{name}_{number}") not in taken)
                self.replacements[each.symbol] = Code(fresh)

    def _nodes_for(self, parameter: Parameter) -> list[Node]:
        starts = [each.start for each in self.call.arguments if each.parameter is parameter]
        return [value_of_argument(self._written[each]) for each in starts if each in self._written]

    def _argument(self, view: ItemView, node: Node) -> _Argument:
        symbol = view.symbol(node) if node.type in ("ident", "const_ident") else None
        is_unchanged = symbol is not None and (not is_variable(symbol) or not self._may_run_callers_code)
        is_steady = symbol is not None and is_unchanged and (is_variable(symbol) or symbol.name.isupper())
        is_plain = is_steady or node.type.endswith("_literal") or node.type == "string_expr"
        return _Argument(Code(view.text(node), rank_of(node)), view.type_of(node), is_plain)

    def _given(self, parameter: Parameter) -> _Argument | None:
        for node in self._nodes_for(parameter):
            given = self._argument(self.caller, node)
            return _address_of(given) if parameter.is_reference else given
        default = parameter.node.default
        written = self.macro.root.named_descendant_for_byte_range(default.start, default.end) if default else None
        return self._argument(self.macro, written) if written and not self.call.has_splat else None

    def _receiver(self, parameter: Parameter) -> _Argument | None:
        if (node := receiver_of(self.node)) is None:
            return None
        given, is_wanted = self._argument(self.caller, node), isinstance(parameter.type, Pointer)
        if not isinstance(given.type, Pointer):
            return _address_of(given) if is_wanted else given
        return given if is_wanted else _Argument(Code("*" + operand(*given.code, PREFIX), PREFIX), given.type.inner)

    def _bind(self, parameter: Parameter, given: _Argument) -> None:
        type_ = parameter.type if parameter.type.is_known else given.type
        is_copy = parameter.sigil != "#" and self._may_change(parameter.symbol, UNKNOWN if parameter.sigil else type_)
        if not is_copy and (parameter.sigil or (given.is_plain and unwrap(given.type) == unwrap(type_))):
            self.replacements[parameter.symbol] = given.code
        else:
            self._declare(parameter, UNKNOWN if parameter.sigil else type_, given.code.text)

    def _bind_rest(self, parameter: Parameter) -> None:
        nodes = self._nodes_for(parameter)
        listed = [Code(self.caller.text(each), rank_of(each)) for each in nodes]
        if parameter.is_raw:
            self.varargs = None if self.call.has_splat else listed
            return
        texts = [each.text for each in listed]
        if parameter.type == ANY:
            values = [each.value for each in self.call.arguments if each.parameter is parameter]
            texts = [
                code.text if value.plain == ANY else ("&" if value.flags & PLACE else "&&") + operand(*code, PREFIX)
                for code, value in zip(listed, values, strict=False)
            ]
        whole = f"{{ {', '.join(texts)} }}" if texts else "{}"
        if len(nodes) == 1 and nodes[0].type == "splat":
            whole = listed[0].text.removeprefix("...")
        self._declare(parameter, Slice(parameter.type), whole)

    def _declare(self, parameter: Parameter, type_: Type, value: str) -> None:
        name = self.replacements.get(parameter.symbol, Code(parameter.symbol.name)).text
        written = declared_type(self.caller.db, type_)
        self.declarations.append((name, f"{written} {name} = {value};"))

    def _may_change(self, symbol: Symbol, type_: Type) -> bool:
        is_aggregate = shape_of(self.caller.db, unwrap(type_)) in _AGGREGATES
        for use in self.macro.uses(symbol):
            reference, holder = self.macro.reference(use), parent_of(use)
            if holder.type == "param_contract":
                continue
            is_addressed = holder.type == "unary_expr" and self.macro.text(holder).startswith("&")
            if is_addressed or (reference is not None and reference.role is Role.WRITE):
                return True
            if is_aggregate and holder.type in ("field_expr", "subscript_expr"):
                return True
        return False


def has_name(type_: Type) -> bool:
    is_lambda = isinstance(type_, Function) and (type_.symbol is None or type_.symbol.kind is not Kind.TYPE_ALIAS)
    return can_show(type_) and not is_lambda


def declared_type(db: Database, type_: Type) -> str:
    return show_type(db, type_) if has_name(type_) else "var"


def receiver_of(call: Node) -> Node | None:
    callee = call.child_by_field_name("function")
    return callee.child_by_field_name("argument") if callee is not None and callee.type == "field_expr" else None


def _address_of(given: _Argument) -> _Argument:
    return _Argument(Code("&" + operand(*given.code, PREFIX), PREFIX), Pointer(given.type))
