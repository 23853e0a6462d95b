"""Changes a function's parameters together with all its calls."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from tree_sitter import Node

from c3ls.ide.actions.assist import SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.declarations import attributes_named, parameters_of
from c3ls.ide.actions.support.layout import append_to_list
from c3ls.ide.actions.support.placement import check_is_not_quoted
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.uses import all_uses
from c3ls.ide.actions.support.view import ItemView, arguments_of, child, insert, is_field, parent_of, whole_name
from c3ls.ide.common.relatives import variants_of
from c3ls.ide.common.trial import UnsafeEditError, place
from c3ls.index.source import Item, Symbol
from c3ls.index.summary import CALLABLE_KINDS, Flag
from c3ls.jobs import Job
from c3ls.semantics.model.signatures import Parameter
from c3ls.semantics.model.types import Type
from c3ls.semantics.queries.signatures import signature_of
from c3ls.text.edits import Edit

# Code that c3ls cannot change calls a function with one of these, or relies on the order of its parameters.
_FIXING_ATTRIBUTES = ("@export", "@wasm", "@cname", "@extern", "@weak", "@init", "@finalizer", "@winmain", "@naked")
_FIXING_FLAGS = Flag.DYNAMIC | Flag.OPERATOR | Flag.TEST | Flag.FORMAT


class Function(NamedTuple):
    symbol: Symbol
    view: ItemView
    node: Node

    @staticmethod
    def of(view: ItemView, symbol: Symbol | None) -> "Function | None":
        """A function or macro with a body, in the user's own code."""
        if symbol is None or symbol.kind not in CALLABLE_KINDS or symbol.file.is_library:
            return None
        own = view if symbol.item is view.item else ItemView(view.program, symbol.item)
        node = parent_of(own.token(symbol.start))
        return Function(symbol, own, node) if node.child_by_field_name("body") is not None else None

    @property
    def parameters(self) -> Sequence[Parameter]:
        return signature_of(self.view.db, self.symbol).parameters

    @property
    def first_free(self) -> int:
        """The position of the first parameter that is not a method's receiver."""
        return 1 if self.symbol.flags & Flag.METHOD else 0

    def check_can_change(self) -> None:
        symbol, module = self.symbol, self.symbol.section.declaration
        self.view.require_valid_syntax()
        is_exported = module is not None and b"@export" in module.item.text
        is_main = symbol.name == "main" and not symbol.flags & Flag.METHOD
        is_fixed = symbol.flags & _FIXING_FLAGS or attributes_named(self.view, self.node, _FIXING_ATTRIBUTES)
        if is_main or is_exported or is_fixed:
            raise UnsafeEditError(
                f"The compiler, an interface or outside code relies on the signature of '{symbol.name}'."
            )
        if len(variants_of(self.view.program, symbol)) > 1:
            raise UnsafeEditError(f"'{symbol.name}' has other definitions, for other platforms or builds.")


class CallSite(NamedTuple):
    view: ItemView
    node: Node
    arguments: list[Node]
    positions: list[int]  # of each argument's parameter; one past the last for a surplus argument

    def argument_for(self, position: int) -> Node | None:
        return self.arguments[self.positions.index(position)] if position in self.positions else None

    @property
    def place(self) -> str:
        return place(self.view.file, self.view.item.start + self.node.start_byte)


class NestedEdits:
    """Edits of calls that nest, made from the inside out: code that is taken brings the edits in it along."""

    def __init__(self) -> None:
        self._by_item: dict[Item, list[Edit]] = {}

    def add(self, view: ItemView, *edits: Edit) -> None:
        self._by_item.setdefault(view.item, []).extend(edits)

    def take(self, view: ItemView, start: int, end: int) -> str:
        """The span's text as edited so far. The caller goes on to replace that span."""
        edits = self._by_item.get(view.item, [])
        inside = [each for each in edits if start <= each.start < end and each.end <= end]
        self._by_item[view.item] = [each for each in edits if each not in inside]
        return view.between(start, end, inside)

    def add_to(self, change: SourceChange) -> SourceChange:
        for item, edits in self._by_item.items():
            change.in_item(item, *edits)
        return change


def function_at(context: AssistContext) -> Function | None:
    """The function or macro whose declaration holds the range."""
    node = context.innermost("func_definition", "macro_declaration", "lambda_expr")
    name = node.child_by_field_name("name") if node else None
    return Function.of(context.view, context.view.symbol(name)) if name else None


def call_of(name: Node) -> Node | None:
    """The call whose callee this name token is."""
    callee = whole_name(name)
    callee = parent_of(callee) if parent_of(callee).type == "trailing_generic_expr" else callee
    return parent_of(callee) if is_field(callee, "function") else None


def call_sites(context: AssistContext, function: Function, change: SourceChange) -> Job[list[CallSite]]:
    """Refuses if the function is used in any other way. Has the trial of `change` check every caller.

    A call comes before any that it is nested in.
    """
    change.programs, uses = yield from all_uses(context, function.symbol)
    change.changed_names.add(function.symbol.name)
    symbols, sites = [each.symbol for each in function.parameters], []
    for view, name in uses:
        where = place(view.file, view.item.start + name.start_byte)
        if (node := call_of(name)) is None:
            if parent_of(parent_of(whole_name(name))).type == "faults_contract":
                continue
            raise UnsafeEditError(f"'{function.symbol.name}' is used without being called at {where}.")
        check_is_not_quoted(view, [node.byte_range])
        arguments = arguments_of(node)
        parameters = [view.parameter_for(each) for each in arguments]
        if any(a.type == "splat" and not (p and p.is_variadic) for a, p in zip(arguments, parameters, strict=True)):
            raise UnsafeEditError(f"The call at {where} spreads its arguments with '...'.")
        positions = [
            symbols.index(each.symbol) if each and each.symbol in symbols else len(symbols) for each in parameters
        ]
        sites.append(CallSite(view, node, arguments, positions))
    return sorted(sites, key=lambda each: each.node.end_byte - each.node.start_byte)


def add_parameter(
    context: AssistContext, function: Function, type_: Type, name: str, value_at: Callable[[CallSite, Speller], str]
) -> Job[SourceChange]:
    """After the parameters that every call must give. `value_at` gives a call's new argument, or "" if it has one."""
    change, parameters = SourceChange(), function.parameters
    position = next((n for n, each in enumerate(parameters) if each.has_default or each.is_variadic), len(parameters))
    view, at_head = function.view, Speller(function.view)
    brackets, text = child(function.node, "parameters"), f"{at_head.type(type_, context.view)} {name}"
    at_head.add_imports(
        change.in_item(view.item, *_inserted(view, brackets, parameters_of(function.node), position, text))
    )
    for site in (yield from call_sites(context, function, change)):
        speller, index = Speller(site.view), sum(each < position for each in site.positions)
        if value := value_at(site, speller):
            label = f"{name}: " if any(each.type == "named_arg" for each in site.arguments[:index]) else ""
            edits = _inserted(site.view, child(site.node, "arguments"), site.arguments, index, label + value)
            speller.add_imports(change.in_item(site.view.item, *edits))
    return change


def _inserted(view: ItemView, brackets: Node, entries: list[Node], index: int, text: str) -> list[Edit]:
    if index < len(entries):
        return [insert(entries[index].start_byte, f"{text}, ")]
    return append_to_list(view, brackets, entries, [text])
