"""The expansion of the macro call at the cursor, one level deep."""

import re
import textwrap
from typing import NamedTuple

from tree_sitter import Node

from c3ls.ide.actions.support.view import ItemView
from c3ls.ide.formatting.document import format_edits
from c3ls.ide.formatting.style import Style
from c3ls.ide.macros.arguments import Substitution, receiver_of
from c3ls.ide.macros.printer import DROPPED, Printer, compile_time_names
from c3ls.index.source import SourceFile, Symbol
from c3ls.index.summary import Kind
from c3ls.jobs import finish
from c3ls.semantics.infer.tracing import TracedStatement, trace_macro
from c3ls.semantics.model.analysis import Call
from c3ls.semantics.model.values import NOTHING, PLACE, RUNTIME, typed
from c3ls.semantics.program import Program
from c3ls.syntax.nodes import holders
from c3ls.text.edits import apply_edits

_DROPPED_LINE = re.compile(rf"^[ \t]*{DROPPED}[ \t{DROPPED}]*(?://.*)?\n", re.MULTILINE)
_DROPPED = re.compile(rf"(?<=}}){DROPPED};|{DROPPED} ?")
_BLANK_LINES = re.compile(r"(?<={)\n\s*\n|\n\s*\n(?=[ \t]*})|(\n)\s*\n\s*\n")
_ONE_RETURN = re.compile(r"return\s+([^;]*);")
_HEAD = "macro m()\n{\n"


class MacroExpansion(NamedTuple):
    name: str
    text: str
    start: int  # of the call, in its file
    end: int


def expand_macro(program: Program, file: SourceFile, offset: int) -> MacroExpansion | None:
    """Of the innermost macro call that holds the offset, outside its trailing body."""
    view = ItemView(program, file.item_at(offset))
    offset -= view.item.start
    for token in (view.token(offset), view.token(max(offset - 1, 0))):
        for node in holders(view.root, token):
            call = view.call(node) if node.type == "call_expr" else None
            if call and call.callee and call.callee.kind is Kind.MACRO and offset <= call.end:
                text = _expansion(view, node, call, call.callee)
                start, end = view.item.start + node.start_byte, view.item.start + node.end_byte
                return None if text is None else MacroExpansion(call.callee.name, text, start, end)
    return None


def _expansion(caller: ItemView, node: Node, call: Call, macro: Symbol) -> str | None:
    receiver = receiver_of(node)
    value = typed(caller.type_of(receiver), RUNTIME | PLACE) if receiver else NOTHING
    trace, view = trace_macro(caller.db, macro, call, value), ItemView(caller.program, macro.item)
    declaration = macro.node()
    body = declaration.child_by_field_name("body") if declaration else None
    if trace is None or body is None or view.parsed.errors:
        return None
    substitution, kept = Substitution(caller, node, call, view), set[str]()
    while True:
        text = _statements(Printer(substitution, kept), body, trace.inner[0])
        declared = [line for name, line in substitution.declarations if name[:1] != "$" or name in kept]
        text = "\n".join([*declared, text])
        if (needed := compile_time_names(text)) <= kept:
            return _tidied(text, caller)
        kept |= needed


def _statements(printer: Printer, body: Node, traced: TracedStatement) -> str:
    if body.type == "compound_stmt":
        text = printer.statement(body, traced)[1:-1]
    else:
        value = body.child_by_field_name("value") or body
        keyword = "" if value.child_by_field_name("body") and value.type == "call_expr" else "return "
        text = keyword + printer.code(value, traced).text + ";"
    return _DROPPED.sub("", _DROPPED_LINE.sub("", text.replace("\r\n", "\n") + "\n")).strip()


def _tidied(statements: str, caller: ItemView) -> str:
    """A lone `return` becomes its value. Other statements are indented by the formatter."""
    statements = _BLANK_LINES.sub(lambda match: "\n\n" if match[1] else "\n", statements.strip())
    draft = SourceFile("", f"{_HEAD}{statements}\n}}\n".encode(), caller.db.version)
    text = apply_edits(draft.text, finish(format_edits(draft, Style()))).decode(errors="replace")
    statements = textwrap.dedent(text[len(_HEAD) :].rstrip().removesuffix("}")).strip()
    found = _ONE_RETURN.fullmatch(statements)
    return found[1] if found else statements or "{}"
