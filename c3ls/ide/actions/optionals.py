"""The ways to handle an optional."""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.action import Action
from c3ls.ide.actions.lines import indent_unit, indentation_at
from c3ls.index.source import Item, SourceFile
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.analyze import analyze
from c3ls.semantics.conversions import Shape, shape_of
from c3ls.semantics.program import Program
from c3ls.semantics.types import UNKNOWN
from c3ls.syntax.nodes import ancestors
from c3ls.text.edits import Edit
from c3ls.text.lines import line_break
from c3ls.text.problem import Problem

# Those that a postfix operator applies to as a whole.
_TIGHT = frozenset(
    {"ident", "module_ident_expr", "call_expr", "field_expr", "subscript_expr", "paren_expr", "hash_ident"}
)
_RAISES = ("raise_expr", "suffix_expr")
_DECLARATIONS = ("local_decl", "var_decl")
_CALLABLES = ("func_definition", "macro_declaration", "lambda_expr")
_ZEROS = {Shape.INTEGER: "0", Shape.FLOAT: "0", Shape.BOOL: "false", Shape.POINTER: "null", Shape.FUNCTION: "null"}


def handle_optional(program: Program, file: SourceFile, problem: Problem) -> Iterator[Action]:
    item = file.item_at(problem.start)
    node = _expression(item, problem.start - item.start, problem.end - item.start)
    if node is not None and node.type not in _DECLARATIONS:
        for index, (title, edits) in enumerate(_ways(item, analyze(program, item), node)):
            yield Action(title, [each.shifted(item.start) for each in edits], problem=problem, is_preferred=not index)


def _expression(item: Item, start: int, end: int) -> Node | None:
    """A finding marks only the first line of its expression."""
    node = item.parsed.root.descendant_for_byte_range(start, end)
    while node is not None and node.parent is not None and node.parent.start_byte == start:
        outer = node.parent
        goes_on = outer.type.endswith("_expr") and not item.text[end : outer.end_byte].partition(b"\n")[0].strip()
        if not goes_on and node.is_named:
            break
        node = outer
    return node


def _ways(item: Item, analysis: Analysis, node: Node) -> Iterator[tuple[str, list[Edit]]]:
    start, end = node.byte_range
    marker = analysis.world.version.optional_mark
    holder = node.parent.type if node.parent else ""

    def followed_by(text: str) -> list[Edit]:
        return [Edit(end, end, text)] if node.type in _TIGHT else [Edit(start, start, "("), Edit(end, end, ")" + text)]

    function = next((each for each in ancestors(node) if each.type in (*_CALLABLES, "defer_stmt")), None)
    if function is None:
        return
    result = function.child_by_field_name("return_type")
    is_raise = node.type in _RAISES
    rethrow = [] if holder in ("return_stmt", "implies_body") else followed_by("!")
    may_fail = result.child_by_field_name("optional") if result else function.type == "macro_declaration"
    if may_fail and rethrow:
        yield "Pass the fault on to the caller with '!'", rethrow
    if holder == "expr_stmt" and node.parent is not None:
        yield "Handle the fault with 'if (catch ...)'", _caught(item, analysis, node, node.parent)
    if not is_raise:
        yield "Panic on a fault with '!!'", followed_by("!!")
    if holder == "expr_stmt":
        yield "Discard the result with '(void)'", [Edit(start, start, "(void)")]
    elif not is_raise and (zero := _zero(analysis, node)):
        yield f"Fall back on '{zero}' with '??'", followed_by(f" ?? {zero}")
    if not may_fail and result is not None and function.type != "lambda_expr" and not _is_main(item, function):
        written = item.parsed.text_of(result) + marker
        yield f"Return '{written}' and pass the fault on", [Edit(result.end_byte, result.end_byte, marker), *rethrow]


def _is_main(item: Item, function: Node) -> bool:
    name = function.child_by_field_name("name")
    return name is not None and item.parsed.text_of(name) == "main" and not function.child_by_field_name("receiver")


def _caught(item: Item, analysis: Analysis, call: Node, statement: Node) -> list[Edit]:
    file = item.file
    taken = {each.symbol.name for each in analysis.references.values()}
    name = next(each for number in range(len(taken) + 1) if (each := f"err{number or ''}") not in taken)
    indent, newline = indentation_at(file, item.start + call.start_byte), line_break(file.text)
    block = f"){newline}{indent}{{{newline}{indent}{indent_unit(file)}{newline}{indent}}}"
    # As the bare body of an `if`, it would take that one's `else`.
    is_bare = statement.parent is not None and statement.parent.type in ("if_stmt", "else_part")
    opening, closing = ("{ ", " }") if is_bare else ("", "")
    return [
        Edit(call.start_byte, call.start_byte, f"{opening}if (catch {name} = "),
        Edit(call.end_byte, statement.end_byte, block + closing),
    ]


def _zero(analysis: Analysis, node: Node) -> str:
    """A value of its type, where the analysis tells the type and the operator needs no parentheses."""
    type_ = next((each.result for each in analysis.calls if each.end == node.end_byte), UNKNOWN)
    if node.type == "ident" and (reference := analysis.references.get(node.start_byte)) is not None:
        type_ = reference.type
    is_operand = (
        node.parent is not None and node.parent.type.endswith("_expr") and node.parent.type != "assignment_expr"
    )
    return "" if is_operand or node.type not in _TIGHT else _ZEROS.get(shape_of(analysis.world, type_), "")
