"""`c3ls upgrade` and `c3ls fix`, as a user meets them."""

import codecs
import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

OLD = "//- a.c3\nmodule a;\nfault Failure { BAD }\n//- b.c3\nmodule b;\nimport a;\nfn int! f() => Failure.BAD?;\n"
PROJECT = '//- project.json\n{"sources": ["src"], "dependency-search-paths": ["lib"], "dependencies": ["old"],\n'
PROJECT += '"targets": {"app": {"type": "executable", /* kept */ "features": [], "sources-add": []}}}\n'
PROJECT += "//- src/main.c3\nmodule app;\ndef Count = int;\n"
MANIFEST = '{"provides": "old", "targets": {"linux-x64": {}}}'


@pytest.mark.parametrize(
    ("source", "said"),
    [
        (OLD, "From C3 0.6, as the code reads,"),
        ("faultdef BAD;\nfn int? f() => BAD?;\n", "From C3 0.7, as the code reads,"),
        ("fn bool g(usz n, long m) => n < m;\n", "From C3 0.7"),
        ("sz size = int::size;\n", "The code reads as C3 0.8 already."),
    ],
)
def test_it_says_which_release_it_found(run, source, said):
    outcome = run(source, "upgrade")
    assert outcome.code == 0 and outcome.out.startswith(said)


def test_current_code_keeps_its_meaning(run):
    source = "fn int f(int n, char c) => n ?: 10 - (int)(ulong)(c << 24);\n"
    assert run(source, "upgrade").files["main.c3"] == source.encode()


def test_diff_changes_no_file(run, tmp_path):
    outcome = run(OLD, "upgrade", "--diff")
    assert "+fn int? f() => a::BAD~;" in outcome.out and outcome.out.startswith("--- a.c3")
    assert b"Failure.BAD?" in outcome.files["b.c3"] and not (tmp_path / "state").exists()
    assert outcome.code == 0 and "Would change 2 of 2 files." in outcome.err


def test_what_it_cannot_decide_stays_and_is_listed(run):
    outcome = run("def Count = int;\nfn int f() => {| return 1; |};\n", "upgrade")
    assert outcome.code == 1 and "main.c3:2:15: error: an expression block" in outcome.out
    assert outcome.files["main.c3"] == b"alias Count = int;\nfn int f() => {| return 1; |};\n"


@pytest.mark.parametrize(
    ("mark", "codec"), [(b"", "latin-1"), (codecs.BOM_UTF8, "utf-8"), (codecs.BOM_UTF16_LE, "utf-16-le")]
)
def test_encodings_and_line_endings_stay(run, mark, codec):
    Path("a.c3").write_bytes(mark + "// é\r\ndef Count = int;\r\n".encode(codec))
    assert run("", "upgrade").files["a.c3"] == mark + "// é\r\nalias Count = int;\r\n".encode(codec)


def test_a_change_of_behaviour_is_pointed_out(run):
    outcome = run("import std::io;\nfn sz? f(File* file) => io::write_varint(file, 1);\n", "upgrade", "--from", "0.7")
    assert outcome.code == 0 and "main.c3:2:29: note: 'io::write_varint': a signed number" in outcome.out


def test_originals_are_kept_outside_the_project(run):
    folder = Path(run(OLD, "upgrade").out.partition("kept in ")[2].splitlines()[0])
    assert b"Failure.BAD?" in (folder / "b.c3").read_bytes() and Path.cwd() not in folder.parents


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_only_what_git_lacks_is_copied(run, tmp_path):
    run(OLD, "--version")
    for words in (
        ["init"],
        ["add", "a.c3"],
        ["-c", "user.name=t", "-c", "user.email=t@example.com", "commit", "-m", "a"],
    ):
        subprocess.run(["git", *words], check=True, capture_output=True)
    run("", "upgrade")
    assert [each.name for each in (tmp_path / "state").rglob("*.c3")] == ["b.c3"]


def test_a_failed_write_changes_no_file(run, monkeypatch):
    replace = os.replace

    def refuse_the_second(source, target):
        if target.endswith("b.c3"):
            raise OSError(28, "No space left on device")
        replace(source, target)

    before = run(OLD, "--version").files
    monkeypatch.setattr(os, "replace", refuse_the_second)
    outcome = run("", "upgrade")
    assert outcome.code == 2 and "b.c3: No space left on device. No file was changed." in outcome.err
    assert outcome.files == before


def test_project_files_and_unzipped_libraries_follow(run):
    library = f"//- lib/old.c3l/manifest.json\n{MANIFEST}\n//- lib/old.c3l/old.c3\nmodule old;\ndef Size = int;\n"
    files = run(PROJECT + library + '//- c3lsp.json\n{"C3": {"version": "0.6.8"}}\n', "upgrade").files
    assert b'/* kept */ "features": [], "sources": []' in files["project.json"]
    assert b"alias Size" in files["lib/old.c3l/old.c3"] and b'"version": "0.8' in files["c3lsp.json"]


def test_a_zipped_library_is_named(run):
    os.mkdir("lib")
    with zipfile.ZipFile("lib/old.c3l", "w") as archive:
        archive.writestr("manifest.json", MANIFEST)
        archive.writestr("old.c3", "module old;\ndef Size = int;\n")
    assert "old.c3l is C3 0.6. Unzip it" in run(PROJECT, "upgrade").out


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["upgrade", "--to", "0.7"], "needs the standard library of C3 0.7"),
        (["upgrade", "--from", "five"], "such as 0.7"),
        (["upgrade", "a.c3"], "name its folder"),
        (["fix"], "Run `c3ls upgrade` first"),
        (["fix", "--select", "unused-imprt"], "unused-import"),
    ],
)
def test_refusals_change_nothing(run, arguments, said):
    outcome = run(OLD, *arguments)
    assert outcome.code == 2 and said in outcome.err and b"Failure.BAD?" in outcome.files["b.c3"]


FIXABLE = 'import std::thread;\nfn sz f(String s)\n{\n\tint idle = 1;\n\treturn s.strip("a").len();\n}\n'


def test_fix_applies_only_the_safe_fixes(run):
    outcome = run(FIXABLE, "fix")
    assert outcome.files["main.c3"] == b'fn sz f(String s)\n{\n\tint idle = 1;\n\treturn s.strip_prefix("a").len;\n}\n'
    assert outcome.code == 0 and "1 unused-import" in outcome.out


def test_fix_with_unsafe_and_select(run):
    outcome = run(FIXABLE, "fix", "--unsafe", "--select", "unused-variable")
    assert outcome.files["main.c3"].decode() == FIXABLE.replace("\tint idle = 1;\n", "")
    assert outcome.code == 1


def test_fix_applies_no_guess(run):
    source = "fn int f(int count) => cuont;\n"
    assert run(source, "fix", "--unsafe").files["main.c3"] == source.encode()
