"""Gives a switch on an enum a case for each value that it lacks."""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.action import Action, Purpose
from c3ls.ide.actions.lines import indent_unit, indentation_at, starts_line
from c3ls.ide.common.switch_cases import lacking_values
from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.semantics.analyze import analyze
from c3ls.semantics.program import Program
from c3ls.syntax.nodes import holders, parts
from c3ls.text.edits import Edit
from c3ls.text.lines import line_break
from c3ls.text.problem import Problem

MISSING_CASE = "missing-case"


def fill_cases(program: Program, file: SourceFile, offset: int, problems: list[Problem]) -> Iterator[Action]:
    """For the switch whose head, braces or case labels hold the offset."""
    item = file.item_at(offset)
    analysis, at = analyze(program, item), offset - item.start
    statement = _switch_at(item, at) if analysis.switches else None
    body = statement and statement.child_by_field_name("body")
    if statement is None or body is None or item.parsed.text[body.end_byte - 1 : body.end_byte] != b"}":
        return
    switch = next((each for each in analysis.switches if each.start == body.start_byte), None)
    if switch is None or not (lacking := lacking_values(analysis.world, switch)):
        return
    head = range(item.start + statement.start_byte, item.start + body.start_byte + 1)
    problem = next((each for each in problems if each.code == MISSING_CASE and each.start in head), None)
    title = f"Add the {len(lacking)} missing cases" if len(lacking) > 1 else f"Add a case for '{lacking[0].name}'"
    edit = _insertion(item, statement, body, lacking)
    yield Action(title, [edit], Purpose.FIX if problem else Purpose.REWRITE, problem, problem is not None)


def _switch_at(item: Item, offset: int) -> Node | None:
    node = item.parsed.root.descendant_for_byte_range(offset, offset + 1)
    for each in (node, *holders(item.parsed.root, node)) if node else ():
        if each.type == "switch_stmt":
            return each
        if each.type.endswith("_stmt") and each.type not in ("case_stmt", "default_stmt"):
            break
    return None


def _insertion(item: Item, statement: Node, body: Node, values: list[Symbol]) -> Edit:
    """After the last case with statements that precedes `default`, so that no empty case falls into a new one."""
    file, cases = item.file, parts(body)
    unit, newline, outer = (
        indent_unit(file),
        line_break(file.text),
        indentation_at(file, item.start + statement.start_byte),
    )
    first = item.start + cases[0].start_byte if cases else None
    indent = indentation_at(file, first) if first is not None and starts_line(file, first) else outer + unit
    after = body.start_byte + 1
    for case in cases:
        if case.type == "default_stmt":
            break
        if statements := case.children_by_field_name("body"):
            after = statements[-1].end_byte
    written = cases[0].child_by_field_name("value") if cases else None
    # New cases name the enum if the first one does.
    owner = written.child_by_field_name("argument") if written and written.type == "type_access_expr" else None
    prefix = item.parsed.text_of(owner) + "." if owner else ""
    text = "".join(f"{newline}{indent}case {prefix}{each.name}:{newline}{indent}{unit}break;" for each in values)
    at = item.start + after
    line_end = file.lines.line_end(file.lines.line_of(at))
    rest = file.text[at:line_end].lstrip()
    if not rest or rest.startswith(b"//"):
        return Edit(line_end, line_end, text)
    return Edit(at, line_end - len(rest), text + newline + (outer if rest.startswith(b"}") else indent))
