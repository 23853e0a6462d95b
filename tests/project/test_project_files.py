"""project.json, manifests and libraries, sound and broken."""

import json
import os
import zipfile

import pytest

from c3ls.project.config.jsonc import JsonError, parse
from c3ls.project.libraries import archives
from c3ls.semantics.target import Target

HOST = Target.host().name
PROJECT = """
    //- project.json
    {
      "sources": ["src/**"], "dependency-search-paths": ["lib"],
      "dependencies": ["chime"],
      "targets": {"app": {"type": "executable"}}
    }
    //- src/main.c3
    import chime;
    fn void main() { chime::ring(); }
"""
CHIME = "module chime;\nfn void ring();\n"


def manifest(provides, **fields):
    return json.dumps({"provides": provides, "targets": {HOST: {}}} | fields)


def write_zip(desk, entries, name="lib/chime.c3l"):
    (desk.root / "lib").mkdir(exist_ok=True)
    with zipfile.ZipFile(desk.root / name, "w", zipfile.ZIP_DEFLATED) as archive:
        for entry, text in ({"manifest.json": manifest("chime")} | entries).items():
            archive.writestr(entry, text)


def test_libraries_are_found_by_what_they_provide_and_in_turn(desk):
    desk = desk(PROJECT)
    desk.write(
        f"//- lib/bells.c3l/manifest.json\n{manifest('chime', targets={HOST: {'dependencies': ['metal']}})}\n"
        f"//- lib/bells.c3l/chime.c3i\n{CHIME}//- lib/bells.c3l/examples/no.c3\n"
        f"//- lib/m.c3l/manifest.json\n{manifest('metal', sources=['src/**'], dependencies=['chime'])}\n"
        f"//- lib/m.c3l/src/a/m.c3\n//- lib/m.c3l/no.c3\n"
        f"//- lib/unused.c3l/manifest.json\n{manifest('unused')}\n//- lib/unused.c3l/no.c3\n"
    )
    assert desk.files("src/main.c3") == ["lib/bells.c3l/chime.c3i", "lib/m.c3l/src/a/m.c3", "src/main.c3"]
    program = desk.program("lib/bells.c3l/chime.c3i")
    assert program is desk.program("src/main.c3")
    assert program.files[desk.path("lib/bells.c3l/chime.c3i")].is_library
    assert ["add 'metal'" in message for _, message in desk.complaints()] == [True]


def test_a_template_adds_to_its_target(desk):
    desk = desk(PROJECT.replace('"executable"', '"executable", "template": "chime/loud", "features": ["OWN"]'))
    desk.write(f"//- lib/c.c3l/manifest.json\n{manifest('chime', templates={'loud': {'features': ['LOUD']}})}")
    assert desk.program("src/main.c3").target.features == {"OWN", "LOUD"}


def test_a_missing_library_is_reported_until_it_comes(desk):
    desk = desk(PROJECT)
    assert desk.complaints() == [('"chime"', "the library 'chime' was not found: no .c3l in 'lib' provides it")]
    assert desk.errors("src/main.c3") == []
    write_zip(desk, {"chime.c3i": "module chime;\n"})
    assert desk.complaints() == []
    assert desk.errors("src/main.c3") == ["unknown-name"]


def test_a_zip_is_unpacked_read_only_and_mended(desk):
    desk = desk(PROJECT)
    write_zip(desk, {"chime.c3i": CHIME, "linux-x64/libchime.a": "binary"})
    (path,) = [path for path in desk.program("src/main.c3").files if path.endswith("chime.c3i")]
    assert path.startswith(desk.workspace.cache_folder) and not os.stat(path).st_mode & 0o222
    assert sorted(os.listdir(os.path.dirname(path))) == ["chime.c3i", "manifest.json"]
    assert desk.program(path) is desk.program("src/main.c3")
    archives.remove_tree(os.path.dirname(path))
    assert desk.jump("src/main.c3", "ring").endswith("chime.c3i") and os.path.exists(path)


def test_a_zip_is_unpacked_without_a_cache(desk, tmp_path):
    (tmp_path / "cache").write_text("not a folder")
    desk = desk(PROJECT)
    write_zip(desk, {"chime.c3i": CHIME})
    assert desk.jump("src/main.c3", "ring").endswith("chime.c3i")


@pytest.mark.parametrize("entry", ["../out.c3", "a/../../out.c3", "/out.c3", "..\\out.c3", "C:/out.c3"])
def test_an_entry_that_escapes_is_refused(desk, tmp_path, entry):
    desk = desk(PROJECT)
    write_zip(desk, {entry: ""})
    ((marked, message),) = desk.complaints()
    assert marked == '"chime"' and "would escape" in message
    assert not list(tmp_path.rglob("out.c3"))


def test_a_large_or_damaged_zip_is_refused(desk, monkeypatch):
    monkeypatch.setattr(archives, "MAX_UNPACKED_BYTES", 2**20)
    desk = desk(PROJECT)
    write_zip(desk, {"a.c3": " " * 2**20})
    assert "more than 1 MiB" in desk.complaints()[0][1]
    (desk.root / "lib/chime.c3l").write_text("junk")
    assert "no readable zip file" in desk.complaints()[0][1]


def test_a_library_on_its_own(desk):
    desk = desk(f"//- manifest.json\n{manifest('chime')}\n//- chime.c3i\n{CHIME}")
    desk.write("//- test/t.c3\nimport chime;\nfn void t() { chime::ring(); }\n")
    program = desk.program("chime.c3i")
    assert desk.files("chime.c3i") == ["chime.c3i"]
    assert program.is_complete and not program.files[desk.path("chime.c3i")].is_library
    assert desk.jump("test/t.c3", "ring") == "chime.c3i"
    desk.workspace.set_buffer(desk.path("chime.c3i"), b"module chime;\nimport metal;\nfn void ring(Brass b);\n")
    assert desk.errors("chime.c3i") == []


def test_the_manifest_of_another_tool_is_no_library(desk):
    desk = desk('//- main.c3\n//- web/manifest.json\n{"name": "app"}\n//- web/a.c3\n')
    assert desk.files("main.c3") == ["main.c3", "web/a.c3"]


def test_a_broken_project_keeps_its_last_good_model(desk):
    desk = desk(PROJECT + "    //- other.c3\n")
    assert desk.files("src/main.c3") == ["src/main.c3"]
    desk.write('//- project.json\n{"sources": ["src"] "targets": {}}')
    assert desk.complaints() == [("]", "expected ',' or '}' after this value")]
    assert desk.files("src/main.c3") == ["src/main.c3"]


def test_a_project_that_never_worked_is_loose(desk):
    desk = desk("//- project.json\n{\n//- src/a.c3\nimport chime;\n//- b.c3\n")
    assert desk.files("src/a.c3") == ["b.c3", "src/a.c3"]
    assert desk.errors("src/a.c3") == []


@pytest.mark.parametrize(
    ("fields", "marked", "words"),
    [
        ('"sources": "src"', '"src"', "must be a list"),
        ('"sources": [1]', "1", "expected a string"),
        ('"sources": ["a\\u0000"]', '"a\\u0000"', "printable"),
        ('"sources": ["src/*.c3"]', '"src/*.c3"', "wildcards"),
        ('"sources": ["gone/**"]', '"gone/**"', "does not exist"),
        ('"target": "amiga"', '"amiga"', "not a platform"),
        ('"targets": {"b": {}}', "{", 'needs a "type"'),
        ('"targets": {}', "{", "at least one"),
    ],
)
def test_a_wrong_value_is_marked(desk, fields, marked, words):
    desk = desk(f'//- project.json\n{{{fields}, "targets": {{"a": {{"type": "test"}}}}}}\n//- src/a.c3\n')
    ((text, message),) = desk.complaints()
    assert text == marked and words in message


@pytest.mark.parametrize("text", ["", "{", "{a: 1}", '{"a" 1}', '{"a": }', '{"a": "b}', '["\\q"]', "[" * 5000, "[,]"])
def test_wrong_json_has_a_place(text):
    with pytest.raises(JsonError) as caught:
        parse(text.encode())
    assert 0 <= caught.value.start <= caught.value.end <= len(text)


def test_json_keeps_slashes_in_strings():
    assert parse(b'{"a": ["x/**", "//", -1.5, null,], /* "b" */ "a": 2}').plain() == {"a": ["x/**", "//", -1.5, None]}
