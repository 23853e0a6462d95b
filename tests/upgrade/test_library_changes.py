"""The table of the library's changes, and what the editor makes of it."""

import os
import re
from pathlib import Path

import pytest

from c3ls.index.source import SourceFile
from c3ls.syntax.library_changes import MODULE, QUALIFIED_NAME, library_changes
from c3ls.syntax.version import Version

CHANGES = [change for listed in library_changes().values() for change in listed]
# Each is the `lib` folder of a release, inside a folder that is named after it.
LIBRARIES = [Path(each) for each in os.environ.get("C3LS_TEST_STDLIBS", "").split(os.pathsep) if each]


def test_a_replacement_passes_on_each_argument_that_it_names():
    for change in [each for each in CHANGES if each.parameters and each.replacement]:
        dropped = {each.name for each in change.parameters} - set(re.findall(r"\w+", change.replacement))
        assert dropped <= {"allocator", "mark"}, change


@pytest.mark.skipif(not LIBRARIES, reason="C3LS_TEST_STDLIBS names no standard library")
@pytest.mark.parametrize("folder", LIBRARIES or [None], ids=lambda each: each and each.parent.name)
def test_each_target_exists_in_its_release(folder):
    version = Version.parse(folder.parent.name)
    rows = [each for each in CHANGES if each.release == version.first and each.replacement]
    files = [SourceFile(str(path), path.read_bytes(), version) for path in folder.rglob("*.c3")] if rows else []
    symbols = [symbol for file in files for symbol in file.declarations()]
    declared = {(each.module, each.name) for each in symbols if not each.receiver}
    methods = {each.name for each in symbols if each.receiver}

    def has_member(owner, name):
        bodies = [each.item.text for each in symbols if each.name == owner]
        return name in methods or any(re.search(rf"\b{name}\b".encode(), text) for text in bodies)

    def exists(change):
        first = re.match(r"(\.?)(@?\w+)(::)?", change.replacement)
        if change.name == MODULE:
            return any(module == change.replacement for module, _ in declared)
        if first and not first[3]:
            return has_member(change.receiver, first[2]) if first[1] else (change.module, first[2]) in declared
        named = re.finditer(rf"{QUALIFIED_NAME.pattern}(?:\.(\w+))?", change.replacement)
        return all(
            (each[1][:-2], each[2]) in declared and (not each[3] or has_member(each[2], each[3])) for each in named
        )

    missing = [f"{each.old_name} -> {each.replacement}" for each in rows if not exists(each)]
    assert not missing, "; ".join(missing)


@pytest.mark.parametrize(
    ("statement", "advice"),
    [
        ('s.strip("a");', "no longer has 'String.strip'; use '.strip_prefix'"),
        ("s.to_integer(uint);", "use 'string::to_integer{Type}(self, base)'"),
        ("ZString z = s;", "add '.zstr_tcopy()'"),
    ],
)
def test_the_message_names_the_successor(run, statement, advice):
    assert advice in run(f"fn void f(String s) {{ {statement} }}\n", "check").out
