"""Writes a function's doc comment, or adds the `@param` and `@return?` lines that it lacks."""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.flow.faults import FaultSearch
from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.layout import indentation_at, starts_line
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.view import ItemView, child, insert
from c3ls.index.source import Symbol
from c3ls.index.summary import Flag
from c3ls.semantics.model.types import Optional
from c3ls.semantics.queries.signatures import signature_of
from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import doc_comment_of, parts
from c3ls.text.edits import Edit


def write_doc_comment(context: AssistContext) -> Iterator[Assist]:
    view, node = context.view, context.innermost("func_definition", "func_declaration", "macro_declaration")
    symbol = view.symbol(child(node, "name")) if node and context.end <= child(node, "parameters").end_byte else None
    if node is None or symbol is None or not view.db.version.has(Difference.DOCS_IN_ANGLE_BRACKETS):
        return
    doc, speller = doc_comment_of(node), Speller(view)
    contracts = parts(doc) if doc else []
    lines = _parameter_lines(view, symbol, contracts)
    if all(each.type != "faults_contract" for each in contracts):
        lines += _fault_lines(view, symbol, speller)

    def build() -> SourceChange:
        edit = _new_comment(view, node, lines) if doc is None else _addition(view, doc, lines)
        return speller.add_imports(context.change(edit))

    if doc is None or lines:
        yield Assist("Write a doc comment" if doc is None else "Complete the doc comment", AssistKind.REWRITE, build)


def _parameter_lines(view: ItemView, function: Symbol, contracts: list[Node]) -> list[str]:
    documented = {view.text(child(each, "name")) for each in contracts if each.type == "param_contract"}
    has_receiver = bool(function.flags & Flag.METHOD) and function.parent is None
    names = [each.symbol.name for each in signature_of(view.db, function).parameters[has_receiver:]]
    separator = " : " if view.db.version.has(Difference.COLON_BEFORE_DESCRIPTION) else " "
    return [f'@param {name}{separator}""' for name in names if name and name not in documented]


def _fault_lines(view: ItemView, function: Symbol, speller: Speller) -> list[str]:
    if not isinstance(signature_of(view.db, function).result, Optional):
        return []
    faults = FaultSearch(view.db).of_function(function)
    # c3c holds the function to the list, and callers trust it, so a partial one is worse than none.
    if not faults.symbols or not faults.is_complete:
        return []
    return [f"@return{view.db.version.optional_mark} {', '.join(map(speller.fault, faults.symbols))}"]


def _new_comment(view: ItemView, function: Node, lines: list[str]) -> Edit:
    indent = indentation_at(view.item, function.start_byte)
    body = "".join(f"\n{indent} {each}" for each in lines)
    return insert(function.start_byte, f"<*\n{body}\n{indent}*>\n{indent}")


def _addition(view: ItemView, doc: Node, lines: list[str]) -> Edit:
    """After the last `@param`, or else at the end."""
    item, closing = view.item, doc.end_byte - len("*>")
    contracts = [each for each in parts(doc) if each.type.endswith("_contract")]
    last = next((each for each in reversed(contracts) if each.type == "param_contract"), None)
    end = len(item.text[: last.end_byte if last else closing].rstrip())
    outer = indentation_at(item, doc.start_byte)
    indent = indentation_at(item, end) if "\n" in view.between(doc.start_byte, end) else outer + " "
    text = "".join(f"\n{indent}{each}" for each in lines)
    if starts_line(item, closing) or view.between(end, closing).strip():
        return insert(end, text)
    return Edit(end, closing, f"{text}\n{outer}")
