"""Where control goes after a statement."""

from tree_sitter import Node

from c3ls.ide.actions.support.effects import JUMPS
from c3ls.ide.actions.support.evaluation import LOOPS
from c3ls.ide.actions.support.layout import statements_of
from c3ls.ide.actions.support.view import CALLABLES, ItemView, child, parent_of
from c3ls.index.summary import Flag
from c3ls.semantics.model.types import UNKNOWN, Type
from c3ls.semantics.queries.signatures import signature_of
from c3ls.syntax.nodes import ancestors


def jump_target(view: ItemView, jump: Node) -> Node | None:
    """The loop, switch or labelled statement that a jump leaves or repeats; for a `return`, its function."""
    label = jump.child_by_field_name("target")
    forms = {"return_stmt": CALLABLES, "continue_stmt": LOOPS, "nextcase_stmt": ("switch_stmt",)}
    for holder in ancestors(jump):
        if label is not None:
            written = holder.child_by_field_name("label")
            if written is not None and view.text(child(written, "name")) == view.text(label):
                return holder
        elif holder.type in forms.get(jump.type, (*LOOPS, "switch_stmt")):
            return holder
    return None


def always_jumps(view: ItemView, statement: Node) -> bool:
    """Whether it plainly never reaches the next statement."""
    if statement.child_by_field_name("label") is not None:
        return False
    if statement.type == "compound_stmt":
        return any(always_jumps(view, each) for each in statements_of(statement)[-1:])
    if statement.type == "if_stmt" and (otherwise := statement.child_by_field_name("else")) is not None:
        return always_jumps(view, child(statement, "body")) and always_jumps(view, child(otherwise, "body"))
    if statement.type == "expr_stmt" and (call := view.call(child(statement, "value"))) is not None:
        return call.callee is not None and bool(call.callee.flags & Flag.NORETURN)
    return statement.type in JUMPS


def ends_function(statement: Node) -> bool:
    """Whether the function's end comes right after it."""
    while (holder := parent_of(statement)).type not in CALLABLES:
        if holder.type in ("compound_stmt", "case_stmt", "default_stmt"):
            if statements_of(holder)[-1:] != [statement]:
                return False
        elif holder.type not in ("if_stmt", "else_part", "switch_body", "switch_stmt"):
            return False
        statement = holder
    return True


def result_type(view: ItemView, function: Node) -> Type:
    """As declared; unknown for a macro or a lambda that declares none."""
    name = function.child_by_field_name("name")
    symbol = view.symbol(name) if name is not None else None
    result = signature_of(view.db, symbol).result if symbol else None
    return result or UNKNOWN
