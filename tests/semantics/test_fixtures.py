"""c3ls finds in each fixture what its comments say, and nothing else. `c3_fixtures.py` describes them."""

import re

import pytest
from c3_fixtures import FIXTURES, FOLDER, C3Fixture
from versions import V08

from c3ls.ide.diagnostics.file import file_problems
from c3ls.index.source import SourceFile
from c3ls.jobs import finish
from c3ls.lints.levels import LINT_CODES
from c3ls.semantics.analyze import analyze
from c3ls.semantics.program import Program
from c3ls.semantics.target import Target
from c3ls.text.codes import Code

# No C3 source alone gives these codes, so each names the file that tests it.
TESTED_ELSEWHERE = {
    Code.INVALID_PROJECT: "server/test_projects_session.py",
    Code.MISSING_DEPENDENCY: "server/test_projects_session.py",
    Code.MISSING_SOURCE: "project/test_validation.py",
    Code.COMPILER: "project/test_reconcile.py",
    Code.UNUSED_IGNORE: "lints/test_ignore_comments.py",
    Code.NOT_CHECKED: "semantics/test_findings.py",
}


def program_of(fixture, version):
    program = Program(version, Target.named("linux-x64", frozenset()))
    for path, source in fixture.sources(version).items():
        file = SourceFile(path, source.encode(), version)
        file.is_library = path.startswith("lib/")
        program.add(file)
    return program


def line_of(file, offset):
    return file.text.count(b"\n", 0, offset)


def type_at(program, marker):
    file = program.files[marker.path]
    lines = file.text.splitlines(keepends=True)
    name = re.search(rb"(?<![\w$#@])%b\b" % re.escape(marker.subject.encode()), lines[marker.line])
    offset = sum(map(len, lines[: marker.line])) + name.start()
    item = file.item_at(offset)
    reference = analyze(program, item).reference_at(offset - item.start)
    return str(reference.type) if reference else "no name"


def disagreements(fixture, version):
    program, wrong = program_of(fixture, version), []
    expected = fixture.markers_for(version)
    marked_hints = {each.subject for each in fixture.markers if each.kind == "hint"}

    def take(path, line, kind, code, message):
        for each in expected:
            if (each.path, each.line, each.kind, each.subject) == (path, line, kind, code) and each.text in message:
                expected.remove(each)
                return True
        return False

    for file in [each for each in program.files.values() if not each.is_library]:
        # The checker's fixtures are full of statements that only exist to be typed.
        for problem in [each for each in finish(file_problems(program, file)) if each.code not in LINT_CODES]:
            line, kind = line_of(file, problem.start), problem.severity.name.lower()
            is_marked = take(file.path, line, kind, problem.code, problem.message)
            if not is_marked and (kind != "hint" or problem.code in marked_hints):
                wrong.append(f"{fixture.place(file.path, line)}: unexpected {kind}: {problem.code}: {problem.message}")
            for place, message in problem.related:
                take(place.path, line_of(program.files[place.path], place.span[0]), "related", "", message)
    for each in expected:
        if each.kind != "type":
            wrong.append(f"{fixture.place(each.path, each.line)}: missing {each.kind}: {each.subject} {each.text}")
        elif (found := type_at(program, each)) != each.text:
            wrong.append(f"{fixture.place(each.path, each.line)}: the type of {each.subject} is {found}")
    return [each.rstrip() for each in wrong]


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda each: each.name)
def test_fixture(fixture):
    assert fixture.versions()
    wrong = {}
    for version in fixture.versions():
        for each in disagreements(fixture, version):
            wrong.setdefault(each, []).append(version.label)
    if wrong:
        pytest.fail("\n".join(f"{each} [{', '.join(labels)}]" for each, labels in wrong.items()), pytrace=False)


def test_every_code_has_a_fixture_or_a_test():
    marked = {each.subject for fixture in FIXTURES for each in fixture.markers if each.kind != "type"}
    tests = FOLDER.parents[1]
    tested = {code for code, path in TESTED_ELSEWHERE.items() if f'"{code}"' in (tests / path).read_text("utf-8")}
    # A lint's examples are run by lints/test_examples.py.
    assert set(Code) - marked - tested - LINT_CODES == set()


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("int n = lost;", "unexpected error: unknown-name"),
        ("int n; // error: unknown-name", "missing error"),
        ("int n = lost; // warning: unknown-name", "missing warning"),
        ('int n = lost; // error: unknown-name "found"', "missing error"),
        ("int n = lost; // error to 0.7: unknown-name", "unexpected error"),
        ("int n; // type of n: long", "the type of n is int"),
        ('int n; // related: "here"', "missing related"),
        ("fn void f() { int a; // hint: unused-variable\nint b; }", "t.c3:2: unexpected hint"),
    ],
)
def test_a_wrong_fixture_fails(text, complaint):
    assert complaint in "\n".join(disagreements(C3Fixture("t.c3", text), V08))


@pytest.mark.parametrize("comment", ["error unknown-name", "error: unknown-nane", "error since 0.8: unknown-name"])
def test_a_misspelt_marker_is_refused(comment):
    with pytest.raises(AssertionError, match=r"t\.c3:1"):
        C3Fixture("t.c3", f"int n; // {comment}")
