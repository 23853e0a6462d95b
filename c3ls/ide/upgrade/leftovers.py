"""Errors that a newer release brings to code which it still reads, and that have one right answer."""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.support.precedence import prefixed
from c3ls.ide.actions.support.view import ItemView, child, insert, operator_of, parent_of
from c3ls.ide.common.library_changes import is_standard
from c3ls.ide.upgrade.integers import COMPARISONS
from c3ls.ide.upgrade.nodes import node_of, split_path, tokens
from c3ls.ide.upgrade.overlay import Rewrite
from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.model.analysis import Role
from c3ls.semantics.model.types import ANY, Optional, unwrap
from c3ls.semantics.queries.layouts import layout_of
from c3ls.syntax.nodes import ancestors, parts
from c3ls.syntax.rules.check import parenthesized
from c3ls.text.codes import Code
from c3ls.text.edits import Edit

_LARGEST_LOCAL_BYTES = 64 * 1024


def names(view: ItemView) -> Iterator[Rewrite]:
    """The library has moved a name out of view, or has gained one that the project declares too."""
    for problem in view.analysis.problems:
        declared = [each.place for each in problem.related if isinstance(each.place, Symbol)]
        own = [each for each in declared if not is_standard(each)]
        own = own or [each for each in declared if each.flags & Flag.DEPRECATED]
        if problem.code is Code.MISSING_PREFIX and len(problem.fixes) == 1:
            yield Rewrite(problem.fixes[0].edits)
        elif problem.code is Code.MISSING_IMPORT and len(problem.subjects) == 1:
            yield Rewrite([], problem.subjects)
        elif problem.code is Code.AMBIGUOUS_NAME and len(own) == 1:
            whole, path = split_path(view.parsed, view.token(problem.start))
            segments = own[0].module.split("::")
            longer = "::".join(segments[-(path.count("::") + 2 if path else 1) :])
            yield Rewrite([Edit(whole.start_byte, problem.start, f"{longer}::")] if longer != path else [])


def needless_unwraps(view: ItemView) -> Iterator[Rewrite]:
    """A library call that can no longer fail."""
    for problem in [each for each in view.analysis.problems if each.code is Code.NOT_OPTIONAL]:
        marked = node_of(view, problem) or view.token(problem.start)
        unwrap_ = next((each for each in (marked, parent_of(marked)) if each.type == "rethrow_expr"), None)
        value = child(unwrap_, "argument") if unwrap_ else None
        call = view.call(value) if value else None
        if (
            unwrap_
            and value
            and call
            and call.callee
            and is_standard(call.callee)
            and not isinstance(call.result, Optional)
        ):
            yield Rewrite([Edit(value.end_byte, unwrap_.end_byte, "")])


def switches_on_any(view: ItemView) -> Iterator[Rewrite]:
    """In 0.6 the variable took the type of each case."""
    for keyword in tokens(view.parsed, r"\bswitch\b"):
        condition = parent_of(keyword).child_by_field_name("condition")
        subject = parts(condition)[-1] if condition and parts(condition) else None
        if subject is None or unwrap(view.type_of(subject)) != ANY or subject.type not in ("ident", "field_expr"):
            continue
        edits, variable = [insert(subject.end_byte, ".type")], view.symbol(subject) if subject.type == "ident" else None
        for use in view.uses(variable) if variable else ():
            case = next((each for each in ancestors(use) if parent_of(parent_of(each)) == parent_of(keyword)), None)
            if case is not None and case.type == "case_stmt" and not _is_shared(case):
                cast = f"({view.text(child(case, 'value'))}*){view.text(use)}"
                is_tight = parent_of(use).type in ("field_expr", "subscript_expr")
                edits.append(Edit(*use.byte_range, f"({cast})" if is_tight else cast))
        yield Rewrite(edits)


def _is_shared(case: Node) -> bool:
    before = case.prev_named_sibling
    return before is not None and before.type == "case_stmt" and before.child_by_field_name("body") is None


def stricter_rules(view: ItemView) -> Iterator[Rewrite]:
    """What looks like a slip must now say that it is meant."""
    for problem in [*(view.item.syntax_problems or ()), *view.analysis.problems]:
        node = node_of(view, problem)
        if node is None:
            continue
        if problem.code is Code.MISSING_PARENTHESES and node.type == "assignment_expr":
            yield Rewrite(parenthesized(node))
        elif problem.code is Code.DISCARDED_RESULT and operator_of(node) in COMPARISONS:
            yield Rewrite(prefixed(node, "(void)"), note="this comparison has no effect; was '=' meant?")
    for literal in tokens(view.parsed, r"(?<=-)\d\w*[uU][lL]*\b"):
        if operator_of(parent_of(literal)) == "-" and parent_of(literal).type == "unary_expr":
            yield Rewrite(parenthesized(literal))


def large_locals(view: ItemView) -> Iterator[Rewrite]:
    """The stack no longer takes a large variable. In a function that runs once, a static one is the same."""
    if not any(each.name == "main" or (each.flags | each.section.flags) & Flag.TEST for each in view.item.declarations):
        return
    for each in view.analysis.references.values():
        layout = (
            layout_of(view.db, each.type) if each.role is Role.DECLARATION and each.symbol.kind is Kind.LOCAL else None
        )
        node = each.symbol.node() if layout is not None and layout.size > _LARGEST_LOCAL_BYTES else None
        if node is None or node.type != "local_decl_after_type" or node.child_by_field_name("value"):
            continue
        statement = parent_of(node)
        if parent_of(parent_of(statement)).type == "func_definition" and not statement.child_by_field_name("storage"):
            yield Rewrite([insert(statement.start_byte, "static ")])
