"""Running c3c, and reading what it says."""

import os

import pytest
from disk_files import write_stdlib
from stand_in_compiler import install

from c3ls.jobs import finish
from c3ls.project.compiler import runner
from c3ls.project.compiler.output import CompilerFailure, place_findings, read_output, verdicts
from c3ls.text.problem import Severity

PROJECT = """//- project.json
{"sources": ["src"], "test-sources": ["test"], "features": ["X"], "cc": "./evil", "output": "out", "safe": false,
 "targets": {"a": {"type": "executable"}}}
"""


def compiler_findings(desk, name):
    program, path = desk.program(name), desk.path(name)
    build = finish(desk.workspace.build_for(path))
    invocation = runner.invocation_for(build, program, program.files[path], desk.workspace.disk.buffers)
    given = verdicts(program, runner.Run(invocation).result(), invocation.sources, invocation.tests)
    found = {path: verdict.problems for path, verdict in given.items() if verdict.problems}
    return {
        desk.name(path): [(program.files[path].text[each.start : each.end].decode(), each) for each in problems]
        for path, problems in found.items()
    }


def test_unsaved_text_is_checked_away_from_the_project(desk, tmp_path):
    stand_in = install(tmp_path / "bin")
    desk = desk(PROJECT + "//- src/a.c3\n//- test/t.c3\n", compiler_path=stand_in.path)
    before = sorted(desk.root.rglob("*"))
    desk.workspace.set_buffer(desk.path("src/a.c3"), "module a;\n/* é😀 */ int refused_name;\n".encode())
    ((marked, problem),) = compiler_findings(desk, "src/a.c3")["src/a.c3"]
    assert (marked, problem.message) == ("refused_name", 'No "a|b".')
    assert problem.related == (((desk.path("src/a.c3"), (0, 6)), "Because of this."),)
    (run,) = stand_in.runs
    assert run["arguments"][:2] == ["build", "--lsp"] and not any("trust" in each for each in run["arguments"])
    assert run["project"].keys() == {"sources", "features", "safe", "targets"}
    assert desk.path("test/t.c3") in run["project"]["sources"]
    assert sorted(desk.root.rglob("*")) == before


def test_loose_programs_are_compiled_apart(desk, tmp_path):
    stand_in = install(tmp_path / "bin")
    main = "module day;\nimport util;\nfn void main() {}\n"
    files = f"//- a.c3\n{main}//- b.c3\n{main}//- text.c3\nmodule util::text;\n//- other.c3\nint x;\n"
    compiler_findings(desk(files, compiler_path=stand_in.path), "b.c3")
    assert [os.path.basename(path) for path in stand_in.runs[0]["project"]["sources"]] == ["b.c3", "text.c3"]


@pytest.mark.parametrize(
    ("files", "version", "reason"),
    [
        ("int crashes;", "0.8.2", "out of luck"),
        ("int hangs;", "0.8.2", "ran for more than"),
        ("int x;", "0.7.11", "version 0.7.11, and the code is C3 0.8"),
        (PROJECT.replace('"cc"', '"dependencies": ["x"], "cc"') + "//- main.c3\n", "0.8.2", "'x' is missing"),
    ],
)
def test_a_failure_has_its_reason(desk, tmp_path, monkeypatch, files, version, reason):
    if "hangs" in files:
        monkeypatch.setattr(runner, "TIME_LIMIT_S", 0.01)
    with pytest.raises(CompilerFailure, match=reason):
        compiler_findings(desk(files, compiler_path=install(tmp_path / "bin", version).path), "main.c3")


def test_the_habits_of_0_6(desk):
    desk = desk("  int a = 1;\nint b;\n")
    main, library = (path.replace("\\", "\\\\") for path in (desk.path("main.c3"), desk.path("../lib/std/io/io.c3")))
    output = f"""> BEGINLSP
> LSPERR|note|"{library}"|3|9|"'x' is deprecated."
> LSPERR|error|"{main}"|1|0|"Far to the right."
> LSPERR|error|"{library}"|3|9|"In a macro."
> LSPERR|note|"{main}"|2|5|"Inlined from here."
> LSPERR|note|"{main}"|2|1|"'y' is deprecated."
"""
    (found,) = place_findings(desk.program("main.c3"), read_output(output.encode(), 1)).values()
    assert [(each.start, each.end, each.severity, len(each.related)) for each in found] == [
        (2, 12, Severity.ERROR, 0),
        (17, 18, Severity.ERROR, 1),
        (13, 16, Severity.WARNING, 0),
    ]


@pytest.mark.skipif("C3LS_TEST_C3C" not in os.environ, reason="C3LS_TEST_C3C names no real compiler")
def test_a_real_compiler(desk):
    files = PROJECT + "//- src/ü b.c3\n//- data.txt\nabc\n//- test/t.c3\nmodule a;\n"
    desk = desk(files, stdlib=None, compiler_path=os.environ["C3LS_TEST_C3C"])
    desk.workspace.set_buffer(desk.path("src/ü b.c3"), b'module a;\nconst char[*] DATA = $embed("../data.txt");\n')
    assert compiler_findings(desk, "test/t.c3") == {}
    text = 'module a;\nfn void t() @test { $assert $feature(X); String s = "é"; missing(); }\n'
    desk.workspace.set_buffer(desk.path("test/t.c3"), text.encode())
    assert marks(desk, "test/t.c3") == ["missing"]


real = pytest.mark.skipif("C3LS_TEST_C3C" not in os.environ, reason="C3LS_TEST_C3C names no real compiler")


@pytest.fixture
def real_desk(desk):
    def make(files, options=""):
        project = PROJECT.replace('"safe": false,', f'"safe": false, {options}')
        return desk(
            project + "//- test/t.c3\nmodule a;\n" + files, stdlib=None, compiler_path=os.environ["C3LS_TEST_C3C"]
        )

    return make


def marks(desk, name="src/a.c3"):
    return sorted(
        marked
        for found in compiler_findings(desk, name).values()
        for marked, each in found
        if each.severity is Severity.ERROR
    )


@real
def test_a_real_build_is_not_a_test_build(real_desk):
    code = "//- src/a.c3\nmodule a;\nfn void live() @if(!env::TESTING) { /*1*/ }\nfn void main() { live(); }\n"
    assert marks(real_desk(code)) == []
    broken = code.replace("/*1*/", "one();") + "fn void t() @test { two(); }\n"
    assert marks(real_desk(broken)) == ["one", "two"]


@real
def test_the_version_and_the_authors_are_passed_on(real_desk):
    code = '//- src/a.c3\nmodule a;\n$assert $$AUTHORS[0] == "Ada";\n$assert $$PROJECT_VERSION == "1.2.0";\n'
    desk = real_desk(code, '"version": "1.2.0", "authors": ["Ada <a@example.org>"],')
    if desk.program("src/a.c3").version.minor < 7:
        pytest.skip("0.6 has no PROJECT_VERSION")
    assert marks(desk) == []


@real
def test_embedded_files_are_found_from_a_copy(real_desk):
    desk = real_desk("//- src/a.c3\n//- art/x.txt\nx\n//- src/y.txt\ny\n")
    text = 'module a;\nconst DIR = "../art/";\nchar[*] x = $embed(DIR +++ "x.txt");\nchar[*] y = $embed(`y.txt`);\n'
    desk.workspace.set_buffer(desk.path("src/a.c3"), text.encode())
    assert marks(desk) == []
    assert (desk.root / "art/x.txt").exists()


@real
@pytest.mark.parametrize(
    "options", ['"use-stdlib": false, "link-libc": false, "no-entry": true,', '"link-libc": false,']
)
def test_a_project_without_a_test_runner(real_desk, options):
    assert marks(real_desk("//- src/a.c3\nmodule a;\nfn void f() {}\n", options)) == []
    assert marks(real_desk("//- src/a.c3\nmodule a;\nfn void f() { gone(); }\n", options)) == ["gone"]


def test_a_library_at_the_workspaces_root_is_compiled_once(desk, tmp_path):
    stand_in = install(tmp_path / "bin")
    write_stdlib(tmp_path / "work")
    desk = desk(PROJECT + "//- src/a.c3\n", stdlib=None, stdlib_path="std", compiler_path=stand_in.path)
    compiler_findings(desk, "src/a.c3")
    (run,) = stand_in.runs
    assert (run["arguments"][-1], run["project"]["sources"]) == (desk.path("std"), [desk.path("src/a.c3")])


@pytest.mark.parametrize("entry", ["(C:/my (1)/a.c3:2:5) Error: No.", "C:/my (1)/a.c3:2:5: error: No."])
def test_the_plain_formats(entry):
    output = f' 2: s = "x:1:1: error: quoted";\n    ^\n{entry}\r\n'.encode()
    assert read_output(output, 1, is_lsp=False) == [("error", "C:/my (1)/a.c3", 2, 5, "No.", ())]
