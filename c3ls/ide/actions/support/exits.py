"""The ways in which control leaves a run of statements, or an expression, other than by its end."""

from tree_sitter import Node

from c3ls.ide.actions.support.control_flow import jump_target
from c3ls.ide.actions.support.effects import JUMPS
from c3ls.ide.actions.support.values import is_constant
from c3ls.ide.actions.support.view import ItemView, descendants, operator_of
from c3ls.ide.common.trial import UnsafeEditError


class Exits:
    def __init__(self, view: ItemView, nodes: list[Node]) -> None:
        self.rethrows = False
        self.raises: list[Node] = []  # the `return`s of a fault
        self.returns: list[Node] = []  # the other ones
        self.jumps: list[Node] = []  # `break`, `continue` and `nextcase` to a statement outside
        for node in descendants(nodes):
            value = node.child_by_field_name("value") if node.type in JUMPS else None
            if node.type in ("rethrow_expr", "suffix_expr") and operator_of(node) == "!":
                self.rethrows = True
            elif node.type == "return_stmt":
                is_raise = value is not None and value.type in ("raise_expr", "suffix_expr")
                (self.raises if is_raise else self.returns).append(node)
            elif node.type in JUMPS:
                target = jump_target(view, node)
                if target is None or target.start_byte < nodes[0].start_byte:
                    if value is not None and not is_constant(view, value):
                        raise UnsafeEditError("The selection jumps to a case that it computes.")
                    self.jumps.append(node)

    @property
    def may_fail(self) -> bool:
        return self.rethrows or bool(self.raises)
