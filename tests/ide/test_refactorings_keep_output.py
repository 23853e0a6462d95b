"""Makes every refactoring that is offered anywhere in a program, builds each result, and compares what it prints."""

import difflib
import os
import subprocess
from pathlib import Path

import pytest
from markers import load

from c3ls.ide.actions import Effort, list_assists
from c3ls.ide.actions.assist import REFACTORINGS
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.layout import statements_of
from c3ls.ide.actions.support.view import descendants
from c3ls.jobs import finish
from c3ls.text.edits import apply_edits

PROGRAMS = sorted(Path(__file__).with_name("programs").glob("*.c3"))
LONGEST_RUN = 4
SEPARATOR = "-- next --"


def build_and_run(folder, texts):
    """Each text is a module of one executable, since a build takes far longer than a module does."""
    for number, text in enumerate(texts):
        (folder / f"v{number}.c3").write_text(text.replace("module sample;", f"module v{number};"))
    imports = "".join(f"import v{number};\n" for number in range(len(texts)))
    calls = "".join(f'\tv{number}::run(); v0::printf("{SEPARATOR}");\n' for number in range(len(texts)))
    (folder / "main.c3").write_text(f"module main;\n{imports}fn void main()\n{{\n{calls}}}\n")
    sources = [each.name for each in folder.glob("*.c3")]
    command = [os.environ["C3LS_TEST_FULL_C3C"], "compile", "--single-module=yes", "--build-dir", "build", "-o", "all"]
    built = subprocess.run([*command, *sources], cwd=folder, capture_output=True, text=True)
    if built.returncode:
        raise RuntimeError((built.stdout + built.stderr)[:4000])
    return subprocess.run([folder / "all"], capture_output=True, text=True).stdout.split(SEPARATOR)[:-1]


@pytest.fixture(scope="module", autouse=True)
def _compiler_that_builds(tmp_path_factory):
    if "C3LS_TEST_FULL_C3C" not in os.environ:
        pytest.skip("C3LS_TEST_FULL_C3C names no real compiler")
    empty = "module sample;\nextern fn int printf(char* format, ...);\nfn void run() { $assert int::size == 4; }\n"
    try:
        build_and_run(tmp_path_factory.mktemp("probe"), [empty])
    except (RuntimeError, FileNotFoundError):
        pytest.skip("C3LS_TEST_FULL_C3C is not a compiler of C3 0.8 that can build programs")


def ranges(file):
    """A cursor at the start of each node, each node as a selection, and each short run of statements."""
    for item in file.items:
        for node in descendants([item.parsed.root]):
            start, statements = item.start + node.start_byte, statements_of(node)
            yield from ((start, start), (start, item.start + node.end_byte))
            for index, first in enumerate(statements):
                for last in statements[index : index + LONGEST_RUN] + statements[-1:]:
                    yield item.start + first.start_byte, item.start + last.end_byte


def variants(source):
    """The title of each refactoring, by the text that it leaves."""
    fixture, found = load(source), {}
    for start, end in sorted(set(ranges(fixture.file))):
        context = AssistContext(fixture.program, fixture.file, start, end)
        for assist, change, _ in finish(list_assists(context, REFACTORINGS, Effort.COMPLETE)):
            if change is not None:
                found[apply_edits(fixture.file.text, change.edits[fixture.file]).decode()] = assist.title
    return found


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_every_refactoring_keeps_the_output(path, tmp_path):
    source = path.read_text()
    # The harness is an outside caller of `run`, so its signature must stay.
    found = {text: title for text, title in variants(source).items() if "fn void run()" in text}
    expected, *outputs = build_and_run(tmp_path, [source, *found])
    print(f"{path.name}: {len(found)} refactorings")
    assert len(found) > 200 and expected
    for (text, title), output in zip(found.items(), [*outputs, "crashed"], strict=False):
        change = "".join(difflib.unified_diff(source.splitlines(True), text.splitlines(True)))
        assert output == expected, f"{title}\n{change}"
