"""`c3ls check` says the same from the cache, and from other processes, as it does afresh."""

import io
import json
import os
import shutil
import subprocess
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest
from build_under_test import SERVER_COMMAND
from disk_files import write_files, write_stdlib
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from c3ls.batch import checking, pool
from c3ls.cli import main
from c3ls.commands import progress
from c3ls.project.workspace import Workspace

FILES = """
//- project.json
{"sources": ["src"], "features": ["LOUD"], "dependencies": ["bell"], "targets": {"app": {"type": "executable"}}}
//- bell.c3l/manifest.json
{"provides": "bell"}
//- bell.c3l/bell.c3
module bell;
fn void ring(int times) {}
macro twice(x) { return x + x; }
//- src/shapes.c3
module app;
struct Point { int x; }
struct Box <Ty> { Ty item; }
fn Ty Box.get(&self) { return self.item; }
fn Ty same(Ty value) <Ty> { return value; }
fn int filler() { /*room*/ return 1; }
fn int area(Point p) { return p.x; }
fn int brief() => 1;
fn void helper() @private {}
int doubled;
int loud @if($feature(LOUD));
int wide @if($$REGISTER_SIZE == 64);
//- src/main.c3
module app;
import bell;
import std::io;
fn void first() { /*gap*/ }
int doubled;
fn int main()
{
    Point p = { 1 };
    Box{int} box;
    bell::ring(bell::twice(area(p)));
    io::printn("hello");
    helper();
    return box.get() + same{int}(loud) + wide + brief();
}
"""
# Each replaces the one text with the other, or back.
EDITS = [
    ("src/shapes.c3", "/*room*/", "\n\n\tint unused = gone;\n"),
    ("src/shapes.c3", "return p.x;", "return p.y;"),
    ("src/shapes.c3", "{ int x; }", "{ int y; }"),
    ("src/shapes.c3", "area(Point p)", "area(Point p, int scale)"),
    ("src/shapes.c3", "return self.item;", "return self.item.inner;"),
    ("src/shapes.c3", "return value;", "return value.inner;"),
    ("src/shapes.c3", "=> 1;", '=> "text";'),
    ("src/shapes.c3", "return 1; }", "return 1; /*open*/"),
    ("src/shapes.c3", "module app;", "module other;"),
    ("src/main.c3", "/*gap*/", "\n\n\tfiller(); int x = 1\n"),
    ("src/main.c3", "    helper();", "    /*no helper*/"),
    ("src/main.c3", 'io::printn("hello");', "/*silent*/"),
    ("src/main.c3", "import bell;", '$include("../part.inc");'),
    ("part.inc", "int spare;", "int loud;"),
    ("project.json", '["LOUD"]', '["QUIET"]'),
    ("project.json", '["bell"]', '["absent"]'),
    ("project.json", '["src"]', '["src/main.c3"]'),
    ("bell.c3l/bell.c3", "int times", "String name"),
    ("bell.c3l/bell.c3", "x + x", "x.left"),
    ("../lib/std/io/io.c3", "printn(String", "println(String"),
    ("../lib/std/core/env.c3", "const int LLVM", "const usz LLVM"),
]
ARGUMENTS = [(), (), (), ("--hints",), ("--platform=wasm32",), ("--lang-version=0.8.99",), ("src/shapes.c3",)]


class Project:
    def __init__(self, folder):
        self.folder, self.root = folder, folder / "work"
        write_stdlib(folder / "lib")
        write_files(self.root, FILES + "//- part.inc\nint spare;\n")

    def toggle(self, name, one, other):
        text = (self.root / name).read_text()
        text = text.replace(one, other) if one in text else text.replace(other, one)
        (self.root / name).write_text(text, newline="\n")

    def check(self, *arguments, cache="cache"):
        here, output = os.getcwd(), io.StringIO()
        flags = [f"--stdlib-path={self.folder / 'lib'}", f"--cache-path={self.folder / cache}", "--json"]
        os.chdir(self.root)
        try:
            with redirect_stdout(output), redirect_stderr(output):
                return main(["check", *flags, *arguments]), output.getvalue()
        finally:
            os.chdir(here)

    def fresh(self, *arguments):
        shutil.rmtree(self.folder / "empty", ignore_errors=True)
        return self.check(*arguments, cache="empty")


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path.resolve())


@settings(max_examples=30, deadline=None, suppress_health_check=list(HealthCheck))
@given(
    st.lists(
        st.tuples(st.lists(st.sampled_from(EDITS), max_size=2), st.sampled_from(ARGUMENTS)), min_size=3, max_size=7
    )
)
def test_cached_and_fresh_agree(steps):
    with tempfile.TemporaryDirectory() as folder:
        project = Project(Path(folder).resolve())
        for edits, arguments in steps:
            for edit in edits:
                project.toggle(*edit)
            assert project.check(*arguments) == project.fresh(*arguments)


@pytest.mark.parametrize("arguments", [(), ("--hints",)])
def test_they_agree_after_each_single_edit(project, arguments):
    original = project.check(*arguments)
    for edit in EDITS:
        project.toggle(*edit)
        assert project.check(*arguments) == project.check(*arguments) == project.fresh(*arguments), edit
        project.toggle(*edit)
        assert project.check(*arguments) == original, edit


def watch_checks(monkeypatch):
    """Gives the items that this process checks."""
    checked, check = [], checking.checked_record
    monkeypatch.setattr(
        checking, "checked_record", lambda *given, **how: checked.append(given[1]) or check(*given, **how)
    )
    return checked


def test_only_what_changed_is_checked_again(project, monkeypatch):
    checked = watch_checks(monkeypatch)
    first = project.check()
    assert len(checked) > 10 and json.loads(first[1])["diagnostics"][0]["related"]
    checked.clear()
    with monkeypatch.context() as patch:
        patch.setattr(Workspace, "program_of", None)
        assert project.check() == first
    project.toggle(*EDITS[1])
    project.check()
    # The lints of the caller have read this body, and any body may spell a new instance of a generic.
    assert {item.symbols[0].name for item in checked} == {"area", "main", "Box", "get", "same"}


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-5], lambda data: data[:30] + b"x" + data[31:]]
)
def test_a_damaged_record_is_a_miss(project, damage):
    first = project.check()
    for folder in ("findings", "records"):
        (record,) = (project.folder / "cache" / folder).iterdir()
        record.write_bytes(damage(record.read_bytes()))
    assert project.check() == first


@pytest.fixture
def idle_parent(monkeypatch):
    """Leaves all the work to two workers. Gives the items that the parent has had to check after all."""
    checked = watch_checks(monkeypatch)
    for name in ("BYTES_PER_FORK", "BYTES_PER_SPAWN", "_CHUNK_BYTES"):
        monkeypatch.setattr(checking, name, 50)
    monkeypatch.setattr(checking, "spare_cores", lambda: 2)
    monkeypatch.setattr(pool, "own_command", lambda: SERVER_COMMAND)
    monkeypatch.setattr(pool.Pool, "claim", lambda self, number: False)
    return checked


@pytest.mark.parametrize("forks", {False, checking.CAN_FORK})
@pytest.mark.parametrize("arguments", [(), ("--hints",)])
def test_workers_find_the_same(project, request, monkeypatch, forks, arguments):
    project.toggle(*EDITS[0])
    alone = project.fresh(*arguments)
    by_parent = request.getfixturevalue("idle_parent")
    monkeypatch.setattr(checking, "CAN_FORK", forks)
    assert project.fresh(*arguments) == alone and by_parent == []


def test_the_parent_does_what_a_worker_fails_to(project, request, monkeypatch):
    alone = project.fresh()
    by_parent = request.getfixturevalue("idle_parent")
    monkeypatch.setattr(checking, "CAN_FORK", False)
    monkeypatch.setattr(pool, "build_key", lambda build: b"as if the project had changed meanwhile")
    assert project.fresh() == alone and by_parent


@pytest.mark.parametrize(("is_terminal", "delay", "is_shown"), [(True, 0, True), (True, 999, False), (False, 0, False)])
def test_progress_is_for_a_long_wait_on_a_terminal(monkeypatch, is_terminal, delay, is_shown):
    class Stream(io.StringIO):
        def isatty(self):
            return is_terminal

    monkeypatch.setattr(progress, "DELAY_S", delay)
    line = progress.ProgressLine(stream := Stream())
    line.report("Checking", 1, 4)
    line.clear()
    assert stream.getvalue() == (f"\rChecking: 25%\r\r{'':13}\r" if is_shown else "")


def test_a_lint_follows_the_body_of_a_library_function(project):
    write_files(
        project.root,
        """
        //- bell.c3l/bell.c3
        module bell;
        fn int rung(int times) { return times + 1; }
        int count;
        //- src/shapes.c3
        module app;
        //- src/main.c3
        module app;
        import bell;
        fn void main() { bell::rung(1); }
        """,
    )
    assert "no-effect" in project.check()[1]
    project.toggle("bell.c3l/bell.c3", "return times", "count++; return times")
    assert project.check() == project.fresh() and "no-effect" not in project.check()[1]


def test_a_hint_follows_the_sources_of_another_target(project):
    write_files(
        project.root,
        """
        //- project.json
        {"sources": ["src"], "targets": {"app": {"type": "executable"}, "b": {"type": "executable", "sources": ["b"]}}}
        //- src/shapes.c3
        module app;
        fn void spare() @private {}
        //- src/main.c3
        module app;
        fn void main() {}
        //- b/b.c3
        module app;
        fn void other() @export { /*nothing*/ }
        """,
    )
    assert "'spare'" in project.check("--hints")[1]
    project.toggle("b/b.c3", "/*nothing*/", "spare();")
    assert project.check("--hints") == project.fresh("--hints") and "'spare'" not in project.check("--hints")[1]


def test_processes_that_write_one_cache_at_once_each_get_their_own_answer(project):
    command = [*SERVER_COMMAND, "check", "--json", f"--stdlib-path={project.folder / 'lib'}"]
    command.append(f"--cache-path={project.folder / 'cache'}")
    for edit in EDITS[2:4]:
        project.toggle(*edit)
        variants = [[], ["--lang-version=0.8.99"]]
        running = [subprocess.Popen(command + each, cwd=project.root, stdout=subprocess.PIPE) for each in variants]
        for process, arguments in zip(running, variants, strict=True):
            printed = process.communicate()[0].decode()
            assert json.loads(printed) == json.JSONDecoder().raw_decode(_json_of(project.fresh(*arguments)))[0]


def _json_of(result):
    return result[1][result[1].index("{") :]
