"""An item's tree together with its analysis."""

from collections.abc import Iterable, Iterator

from tree_sitter import Node

from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.source import Item, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.analysis import Call, Reference, Role
from c3ls.semantics.model.signatures import Parameter
from c3ls.semantics.model.types import UNKNOWN, Type, unwrap
from c3ls.semantics.program import Program
from c3ls.semantics.queries.declarations import flattened
from c3ls.syntax.nodes import NAME_TOKENS, ancestors, parts
from c3ls.text.edits import Edit, apply_edits

CALLABLES = ("func_definition", "macro_declaration", "lambda_expr")
MEMBER_ACCESSES = ("field_expr", "type_access_expr")


class ItemView:
    """Offsets count from the item's start."""

    def __init__(self, program: Program, item: Item) -> None:
        self.program = program
        self.item = item
        self.file = item.file
        self.analysis = analyze(program, item, with_types=True)
        self.db = self.analysis.db
        self.section = item.sections[-1]
        self.parsed = item.parsed
        self.root = self.parsed.root
        self._calls = {each.start: each for each in self.analysis.calls}

    def text(self, node: Node) -> str:
        return self.parsed.text_of(node)

    def between(self, start: int, end: int, edits: Iterable[Edit] = ()) -> str:
        """The text of a span, with the edits that lie in it applied."""
        return apply_edits(self.item.text[start:end], [each.shifted(-start) for each in edits]).decode(errors="replace")

    def type_of(self, node: Node) -> Type:
        found = self.analysis.type_of(node)
        if found == UNKNOWN and (reference := self.reference(node)) is not None:
            return reference.type
        return found

    def flat_type_of(self, node: Node) -> Type:
        """Without its optional, and under any typedefs."""
        return flattened(self.db, unwrap(self.type_of(node)))

    def reference(self, node: Node) -> Reference | None:
        """For a name, with or without a path, or for a member access."""
        if node.type in MEMBER_ACCESSES:
            node = child(node, "field")
        elif node.type == "module_ident_expr":
            node = child(node, "name")
        return self.analysis.references.get(node.start_byte) if node.type in NAME_TOKENS else None

    def symbol(self, node: Node) -> Symbol | None:
        reference = self.reference(node)
        return reference.symbol if reference else None

    def references_in(self, start: int, end: int) -> list[Reference]:
        found = [each for each in self.analysis.references.values() if start <= each.start < end]
        return sorted(found, key=lambda each: each.start)

    def uses(self, symbol: Symbol) -> list[Node]:
        """In order, without its declaration."""
        found = [each for each in self.analysis.references.values() if each.symbol == symbol or symbol in each.variants]
        return [
            self.token(start) for start in sorted(each.start for each in found if each.role is not Role.DECLARATION)
        ]

    def token(self, offset: int) -> Node:
        return self.root.descendant_for_byte_range(offset, offset + 1) or self.root

    def call(self, node: Node) -> Call | None:
        """For a call expression."""
        invocation = node.child_by_field_name("arguments")
        return self._calls.get(invocation.start_byte) if invocation is not None else None

    def parameter_for(self, argument: Node) -> Parameter | None:
        """The parameter that takes an argument, with or without its name."""
        if argument.parent is not None and argument.parent.type == "named_arg":
            argument = argument.parent
        call = self._calls.get(parent_of(argument).start_byte)
        given = call.arguments if call else []
        return next((each.parameter for each in given if each.start == argument.start_byte), None)

    def require_valid_syntax(self) -> None:
        if self.parsed.errors:
            raise UnsafeEditError("Fix the syntax errors in this declaration first.")


def child(node: Node, field: str) -> Node:
    """A field that the grammar requires, and that only broken code lacks."""
    if (found := node.child_by_field_name(field)) is None:
        raise UnsafeEditError("The code here is incomplete.")
    return found


def parent_of(node: Node) -> Node:
    return node.parent or node


def is_field(node: Node, field: str) -> bool:
    return parent_of(node).child_by_field_name(field) == node


def operator_of(node: Node) -> str:
    operator = node.child_by_field_name("operator")
    return "" if operator is None else operator.type


def enclosing_callable(node: Node) -> Node | None:
    return next((each for each in ancestors(node) if each.type in CALLABLES), None)


def descendants(nodes: Iterable[Node], *, into_lambdas: bool = False) -> Iterator[Node]:
    """The nodes and all the named nodes in them, in the order of the text."""
    pending = list(nodes)[::-1]
    while pending:
        node = pending.pop()
        yield node
        if into_lambdas or node.type != "lambda_expr":
            pending += parts(node)[::-1]


def whole_name(token: Node) -> Node:
    """A name together with its path, or with what stands before its dot."""
    parent = parent_of(token)
    is_last_part = parent.type == "module_ident_expr" or (parent.type in MEMBER_ACCESSES and is_field(token, "field"))
    return parent if is_last_part else token


def without_parentheses(node: Node) -> Node:
    while node.type == "paren_expr":
        node = child(node, "value")
    return node


def with_parentheses(node: Node) -> Node:
    """The node, or the outermost parentheses that hold nothing else."""
    while node.parent is not None and node.parent.type == "paren_expr":
        node = node.parent
    return node


def arguments_of(call: Node) -> list[Node]:
    return [each for each in parts(child(call, "arguments")) if each.type != "parameter"]


def value_of_argument(argument: Node) -> Node:
    return child(argument, "value") if argument.type in ("named_arg", "designator") else argument


def is_variable(symbol: Symbol) -> bool:
    """Whether it is a run-time local or parameter."""
    is_local = symbol.kind in (Kind.LOCAL, Kind.PARAMETER)
    return is_local and symbol.name[:1] not in "$#@" and not symbol.flags & Flag.CONSTANT and not symbol.name.isupper()


def replace(node: Node, text: str) -> Edit:
    return Edit(node.start_byte, node.end_byte, text)


def insert(offset: int, text: str) -> Edit:
    return Edit(offset, offset, text)
