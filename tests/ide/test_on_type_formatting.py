from pathlib import Path

import pytest
from markers import load
from versions import V08

from c3ls.ide.formatting.document import format_edits
from c3ls.ide.formatting.on_type import indent_edits
from c3ls.ide.formatting.style import Style
from c3ls.index.source import SourceFile
from c3ls.jobs import finish
from c3ls.text.edits import apply_edits

SAMPLE = (Path(__file__).parents[1] / "editors" / "typed.c3").read_text(encoding="utf-8")


def typed(text, style, triggers="\n:;{}"):
    """As in an editor that indents nothing itself."""
    file = SourceFile("typed.c3", b"", V08)
    for key in "".join(line.lstrip(" \t") for line in text.splitlines(keepends=True)):
        file.update(file.text + key.encode())
        if key in triggers:
            edits = indent_edits(file, len(file.text), style, after_line_break=key == "\n")
            file.update(apply_edits(file.text, edits))
    return "".join(line.rstrip(" \t") + "\n" for line in file.text.decode().splitlines())


def indented(marked, *, after_line_break=True):
    fixture = load(marked)
    edits = indent_edits(fixture.file, fixture.cursor, Style(), after_line_break=after_line_break)
    return apply_edits(fixture.file.text, edits).decode()


def test_the_sample_is_as_the_formatter_leaves_it():
    assert finish(format_edits(SourceFile("typed.c3", SAMPLE.encode(), V08), Style())) == []


@pytest.mark.parametrize("triggers", ["\n:;{}", "\n"])
def test_typing_with_no_indentation_gives_the_formatters(triggers):
    assert typed(SAMPLE, Style(), triggers) == SAMPLE
    assert typed(SAMPLE, Style(2, use_tabs=False), triggers) == SAMPLE.replace("\t", "  ")


def test_a_case_follows_the_first_of_its_switch():
    head = "fn void f()\n{\n\tswitch (1)\n\t{\n\tcase 1:\n\t\tf();\n"
    assert indented(head + "\t\tcase 2:‸", after_line_break=False) == head + "\tcase 2:"


def test_a_case_whose_edit_was_dropped_is_mended_later():
    head = "fn void f()\n{\n\tswitch (1)\n\t{\n\t\tcase 1:\n\t\t\tf();\n"
    result = indented(head + "\t\t\tcase 2:\n\t\t\t\tf();\n\t\t\t\tf();‸", after_line_break=False)
    assert result == head + "\t\tcase 2:\n\t\t\tf();\n\t\t\tf();"


@pytest.mark.parametrize(
    "body",
    [
        "\tString s = `one\n   two;\n‸`;",
        "\t/* one\n   two;\n‸*/",
        "\tint n = 1 +\n\t        2;\n\t‸",
        "\tcall(1,\n\t     2);\n\t‸",
        "\tbool[<*>] mask = { true };\n\t‸",
        '\tString s = "{"; // {\n\t‸',
    ],
)
def test_text_and_lined_up_lines_stay(body):
    source = f"fn void f()\n{{\n{body}\n}}\n"
    assert indented(source) == source.replace("‸", "")


def test_indentation_that_was_left_behind_the_cursor_goes():
    assert indented("fn void f()\n{\nf();‸\t\n}", after_line_break=False) == "fn void f()\n{\n\tf();\n}"


def test_a_closing_brace_moves_with_its_opener():
    result = indented("fn void f()\n{\n\tdefer\n\t\t{\n\t\t\t‸\n\t\t}\n}")
    assert result == "fn void f()\n{\n\tdefer\n\t{\n\t\t\n\t}\n}"


@pytest.mark.parametrize(("line", "tabs"), [("f(1,", 2), ("if (a &&", 2), ("f(1", 1), ("f(n++", 1)])
def test_a_line_break_before_a_closer_continues_what_is_unfinished(line, tabs):
    head = f"fn void f()\n{{\n\t{line}\n"
    assert indented(head + "‸)\n}") == head + "\t" * tabs + ")\n}"
