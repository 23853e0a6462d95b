"""Lays out new code in the style of its file. Offsets count from the item's start."""

import re
from itertools import takewhile

from tree_sitter import Node

from c3ls.ide.actions.support.view import ItemView, descendants, insert, parent_of
from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.syntax.nodes import ancestors, parts
from c3ls.text.edits import Edit
from c3ls.text.lines import LINE_BREAK

BLOCKS = ("compound_stmt", "case_stmt", "default_stmt", "ct_stmt_body", "expr_block")
COMMENTS = ("line_comment", "block_comment")

_BLANKS = re.compile(rb"[ \t]*")
_FIRST_INDENT = re.compile(rb"^(?:[^\s/][^\n]*)?\{\s*\n([ \t]+)\S", re.MULTILINE)
_FUNCTION_BRACE = re.compile(rb"^(?:fn|macro) [^{};=]*?(\n?)\{[ \t]*\r?$", re.MULTILINE)
_STATEMENT_BRACE = re.compile(rb"^[ \t]+(?:if|for|foreach|while|switch) ?\([^\n{]*?(\r?\n[ \t]*)?\{\s*?$", re.MULTILINE)
_SAMPLE_BYTES = 50_000


def indentation_at(item: Item, offset: int) -> str:
    """Of the line that holds the offset."""
    blanks = _BLANKS.match(item.file.text, item.start + _line_start(item, offset))
    return blanks[0].decode() if blanks else ""


def starts_line(item: Item, offset: int) -> bool:
    return not item.file.text[item.start + _line_start(item, offset) : item.start + offset].strip()


def _line_start(item: Item, offset: int) -> int:
    lines = item.file.lines
    return lines.starts[lines.line_of(item.start + offset)] - item.start


def rest_of_line(item: Item, offset: int) -> bytes:
    lines = item.file.lines
    return item.file.text[item.start + offset : lines.line_end(lines.line_of(item.start + offset))]


def after_trailing_comment(item: Item, offset: int) -> int:
    """The end of the line if only a comment follows the offset, or else the offset."""
    rest = rest_of_line(item, offset)
    return offset + len(rest) if rest.lstrip()[:2] in (b"", b"//") else offset


def indent_unit(file: SourceFile) -> str:
    """One level, going by the first indented block. The protocol gives code actions no tab settings."""
    found = _FIRST_INDENT.search(file.text, 0, _SAMPLE_BYTES)
    return found[1].decode() if found else "\t"


def block(file: SourceFile, lines: list[str], indent: str = "", *, is_function: bool = False) -> str:
    """Braces around the lines, with the blank or the line break that the file has before its braces."""
    patterns = (_FUNCTION_BRACE,) if is_function else (_STATEMENT_BRACE, _FUNCTION_BRACE)
    sample = next(filter(None, [each.search(file.text, 0, _SAMPLE_BYTES) for each in patterns]), None)
    opening = " {" if sample and not sample[1] else f"\n{indent}{{"
    inner = indent + indent_unit(file)
    return opening + "".join(f"\n{inner}{each}" for each in lines) + f"\n{indent}}}"


def reindented(text: str, old: str, new: str) -> str:
    """Moves all lines but the first from one indentation to another. Those inside a raw string stay as they are."""
    pattern = re.compile(
        rf"""(//[^\n]*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`)|\n{old}(?![\r\n])""", re.DOTALL
    )
    return pattern.sub(lambda match: match[1] or "\n" + new, text)


def statement_holding(node: Node) -> Node | None:
    """The innermost statement or `=>` body that is, or holds, the node."""
    step: Node | None = node
    while step is not None and not is_statement(step) and step.type != "implies_body":
        step = step.parent
    return step


def is_statement(node: Node) -> bool:
    if node.type == "const_declaration":
        return parent_of(node).type != "source_file"
    return node.type.endswith("_stmt") and node.type not in ("case_stmt", "default_stmt", "ct_case_stmt")


def statements_of(block: Node) -> list[Node]:
    return [each for each in parts(block) if is_statement(each)]


def needs_braces(statement: Node) -> bool:
    """For a declaration to go before it: it is a bare body, or a compile-time loop repeats it in one scope."""
    holders = takewhile(lambda each: each.type.startswith("ct_"), ancestors(statement))
    is_unrolled = any(each.type in ("ct_for_stmt", "ct_foreach_stmt") for each in holders)
    return is_unrolled or parent_of(statement).type not in BLOCKS


def insert_before(view: ItemView, statement: Node, new: str) -> list[Edit]:
    """Puts a statement before another."""
    item, start = view.item, statement.start_byte
    indent = indentation_at(item, start)
    if needs_braces(statement):
        return [insert(start, f"{{ {new} "), insert(statement.end_byte, " }")]
    return [insert(start, new + (f"\n{indent}" if starts_line(item, start) else " "))]


def removal(item: Item, start: int, end: int) -> Edit:
    """Takes the whole line along if nothing else stands on it."""
    rest = rest_of_line(item, end)
    if starts_line(item, start) and not rest.strip():
        line_break = LINE_BREAK.match(item.file.text, item.start + end + len(rest))
        return Edit(_line_start(item, start), end + len(rest) + (len(line_break[0]) if line_break else 0), "")
    return Edit(start, end + len(rest) - len(rest.lstrip()), "")


def remove_statement(view: ItemView, statement: Node) -> Edit:
    if parent_of(statement).type in ("case_stmt", "default_stmt") and len(statements_of(parent_of(statement))) == 1:
        return Edit(*statement.byte_range, "break;")  # an empty case would fall through
    if parent_of(statement).type in BLOCKS:
        return removal(view.item, *statement.byte_range)
    return Edit(*statement.byte_range, "{}")


def remove_declaration(view: ItemView, declaration: Node) -> Edit:
    """A top-level one, with its doc comment and with one of the blank lines around it."""
    item, text = view.item, view.file.text
    before = declaration.prev_named_sibling
    start = before.start_byte if before is not None and before.type == "doc_comment" else declaration.start_byte
    edit = removal(item, start, declaration.end_byte)
    follows_blank = text.endswith((b"\n\n", b"\n\r\n"), 0, item.start + edit.start) or not item.start + edit.start
    blank = LINE_BREAK.match(text, item.start + edit.end) if follows_blank else None
    return edit._replace(end=edit.end + len(blank[0])) if blank else edit


def remove_from_list(entries: list[Node], index: int) -> Edit:
    """One of a comma-separated list, with its comma."""
    if index + 1 < len(entries):
        return Edit(entries[index].start_byte, entries[index + 1].start_byte, "")
    if index:
        return Edit(entries[index - 1].end_byte, entries[index].end_byte, "")
    comma = entries[index].next_sibling
    return Edit(entries[index].start_byte, (comma if comma and comma.type == "," else entries[index]).end_byte, "")


def append_to_list(view: ItemView, brackets: Node, entries: list[Node], new: list[str]) -> list[Edit]:
    """Adds to a comma-separated list: on lines of their own if the last entry has one."""
    item = view.item
    if not entries:
        return [insert(brackets.start_byte + 1, ", ".join(new))]
    last = entries[-1]
    if not starts_line(item, last.start_byte):
        return [insert(last.end_byte, "".join(f", {each}" for each in new))]
    indent, following = indentation_at(item, last.start_byte), last.next_sibling
    lines = ",".join(f"\n{indent}{each}" for each in new)
    if following is not None and following.type == ",":
        return [insert(after_trailing_comment(item, following.end_byte), lines + ",")]
    return [insert(last.end_byte, ","), insert(after_trailing_comment(item, last.end_byte), lines)]


def top_level_node(node: Node) -> Node:
    while node.parent is not None and node.parent.parent is not None:
        node = node.parent
    return node


def add_after(view: ItemView, node: Node, declaration: str) -> Edit:
    """A new top-level declaration, below the one that holds the node."""
    return insert(after_trailing_comment(view.item, top_level_node(node).end_byte), f"\n\n{declaration}")


def add_before(view: ItemView, node: Node, declaration: str) -> Edit:
    """A new top-level declaration, above the one that holds the node and above its comments."""
    holder = top_level_node(node)
    doc = holder.prev_named_sibling
    start = (doc if doc is not None and doc.type == "doc_comment" else holder).start_byte
    lines, text = view.file.lines, view.file.text
    line = first = lines.line_of(view.item.start + start)
    while starts_line(view.item, start) and line and text.startswith(b"//", lines.starts[line - 1]):
        line -= 1
    return insert(start if line == first else lines.starts[line] - view.item.start, f"{declaration}\n\n")


def comments_in(root: Node, start: int, end: int) -> list[Node]:
    holder = root.descendant_for_byte_range(start, end) or root
    found = [
        each for node in descendants([holder], into_lambdas=True) for each in node.children if each.type in COMMENTS
    ]
    return [each for each in found if start <= each.start_byte < end]


def end_of_methods(owner: Symbol) -> int:
    """The file offset after a type's declaration, or after the last of its methods in the same section."""
    methods = [each for each in owner.section.declarations if each.receiver == owner.name and each.file is owner.file]
    last = max([owner, *methods], key=lambda each: each.span)
    node = last.node()
    return last.item.start + after_trailing_comment(last.item, node.end_byte if node else len(last.item.text))
