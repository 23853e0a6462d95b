"""Which function's graph holds a node of an item's tree."""

from tree_sitter import Node

from c3ls.flow.faults import Faults, FaultSearch
from c3ls.index.source import Item, Symbol
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.model.types import Shape
from c3ls.syntax.nodes import ancestors, parts


def function_holding(item: Item, node: Node) -> tuple[Symbol, tuple[int, int] | None] | None:
    """The function or macro, and the span of the innermost lambda around the node."""
    holders = list(ancestors(node))
    function = next((each for each in holders if each.type in ("func_definition", "macro_declaration")), None)
    name = function.child_by_field_name("name") if function else None
    symbol = next((each for each in item.symbols if name and each.start == name.start_byte), None)
    lambda_ = next((each.byte_range for each in holders if each.type == "lambda_expr"), None)
    return (symbol, lambda_) if symbol else None


def faults_of_switch(item: Item, analysis: Analysis, cases: Node) -> Faults:
    """What the subject of the switch with these braces may be. There are none unless it is a fault."""
    switch = next((each for each in analysis.switches if each.start == cases.start_byte), None)
    condition = cases.parent.child_by_field_name("condition") if cases.parent else None
    holder = function_holding(item, cases)
    if switch is None or switch.subject.shape is not Shape.FAULT or condition is None or holder is None:
        return Faults()
    subject = parts(condition)[-1]
    return FaultSearch(analysis.db).of_switch(*holder, subject.byte_range, is_catch=subject.type == "catch_unwrap")
