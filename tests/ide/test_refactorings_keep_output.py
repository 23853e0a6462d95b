"""Makes every refactoring that is offered anywhere in a program, builds each result, and compares what it prints."""

import contextlib
import difflib
import os
import re
import subprocess
from pathlib import Path

import pytest
from markers import load
from program_generator import generate

from c3ls.ide.actions import Effort, list_assists
from c3ls.ide.actions.assist import REFACTORINGS
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.layout import statements_of
from c3ls.ide.actions.support.view import descendants
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.ide.move.by_rename import move_by_rename
from c3ls.ide.move.placement import Layout
from c3ls.jobs import finish
from c3ls.text.edits import apply_edits

PROGRAMS = sorted(Path(__file__).with_name("programs").glob("*.c3"))
SEEDS = range(int(os.environ.get("C3LS_TEST_SEEDS", "2")))
EXTERNS = "extern fn int printf(char* format, ...);\nextern fn int fflush(void* stream);\n"
LONGEST_RUN = 4
SEPARATOR = "-- next --"


def build_and_run(folder, texts):
    """What each prints, or else c3c's error. Each is a module of one executable, as a build takes far longer."""
    outputs = {}
    for number, text in enumerate(texts):
        (folder / f"v{number}.c3").write_text(re.sub(r"\bsample(?=;|::)", f"v{number}", text))
    command = [os.environ["C3LS_TEST_FULL_C3C"], "compile", "--single-module=yes", "--build-dir", "build", "-o", "all"]
    while left := [number for number in range(len(texts)) if number not in outputs]:
        imports = "".join(f"import v{number};\n" for number in left)
        calls = "".join(f'\tv{number}::run(); printf("{SEPARATOR}"); fflush(null);\n' for number in left)
        (folder / "main.c3").write_text(f"module main;\n{imports}{EXTERNS}fn void main()\n{{\n{calls}}}\n")
        sources = ["main.c3", *[f"v{number}.c3" for number in left]]
        built = subprocess.run([*command, *sources], cwd=folder, capture_output=True, text=True)
        if built.returncode:
            errors = re.findall(r"\bv(\d+)\.c3:(\d+:\d+\) Error: .*)", built.stderr)
            if not errors:
                raise RuntimeError((built.stdout + built.stderr)[:4000])
            outputs |= {int(number): message for number, message in errors}
        else:
            # After a crash the last piece is that module's, and the rest are built again.
            printed = subprocess.run([folder / "all"], capture_output=True, text=True, timeout=60).stdout
            outputs |= dict(zip(left, printed.split(SEPARATOR), strict=False))
    return [outputs[number] for number in range(len(texts))]


@pytest.fixture(scope="module", autouse=True)
def _compiler_that_builds(tmp_path_factory):
    if "C3LS_TEST_FULL_C3C" not in os.environ:
        pytest.skip("C3LS_TEST_FULL_C3C names no real compiler")
    empty = "module sample;\nextern fn int printf(char* format, ...);\nfn void run() { $assert int::size == 4; }\n"
    try:
        works = build_and_run(tmp_path_factory.mktemp("probe"), [empty]) == [""]
    except (RuntimeError, FileNotFoundError):
        works = False
    if not works:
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


def moves(source):
    """Every module under every other, and every declaration into every module. The files are joined again."""
    fixture, found = load(source), {}
    modules = [each.module for each in fixture.file.sections if each.declaration]
    subjects = [(each, each.rpartition("::")[2]) for each in modules if each != "sample"]
    subjects += [(each, each.name) for each in fixture.file.declarations() if each.name != "run"]
    for meaning, name in subjects:
        for goal in [*modules, "sample::fresh"]:
            with contextlib.suppress(UnsafeEditError):
                texts = finish(move_by_rename([fixture.program], Layout(), meaning, f"{goal}::{name}")).texts()
                found[b"\n".join(filter(None, texts.values())).decode() or source] = f"{name} to {goal}"
    return found


def differences(source, folder, variants=variants):
    """How many refactorings there are, and a report of each that changes the output."""
    # The harness is an outside caller of `run`, so its signature must stay.
    found = {text: title for text, title in variants(source).items() if "fn void run()" in text}
    expected, *outputs = build_and_run(folder, [source, *found])
    assert expected and "Error: " not in expected, f"{expected}\n{source}"
    reports = [
        f"{title}: {output[:200]}\n" + "".join(difflib.unified_diff(source.splitlines(True), text.splitlines(True)))
        for (text, title), output in zip(found.items(), outputs, strict=True)
        if output != expected
    ]
    print(f"{len(found)} refactorings, {len(reports)} differences")
    return len(found), reports


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_in_a_written_program(path, tmp_path):
    count, reports = differences(path.read_text(), tmp_path)
    assert count > 200 and not reports, "\n".join(reports)


@pytest.mark.parametrize("seed", SEEDS)
def test_in_a_generated_program(seed, tmp_path):
    count, reports = differences(generate(seed), tmp_path)
    assert count > 50 and not reports, "\n".join(reports)


def test_moves_and_module_renames(tmp_path):
    count, reports = differences(
        (Path(__file__).with_name("programs") / "modules" / "shop.c3").read_text(), tmp_path, moves
    )
    assert count > 100 and not reports, "\n".join(reports)
