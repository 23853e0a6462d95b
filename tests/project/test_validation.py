"""Project files by release, and those of other tools."""

import json
import zipfile
from pathlib import Path

import pytest

from c3ls.project.config import keys, values
from c3ls.project.config.settings import parse_version
from c3ls.semantics.target import Target
from c3ls.text.problem import Severity

SCHEMAS = Path(__file__).parents[2] / "editors" / "vscode" / "schemas"
HOST = Target.host().name


def project(target=None, **fields):
    content = {"sources": ["src"], "targets": {"app": {"type": "executable"} | (target or {})}} | fields
    return f"//- project.json\n{json.dumps(content)}\n//- src/main.c3\nmodule app;\n"


def library(name, **fields):
    manifest = json.dumps({"provides": name, "targets": {HOST: {}}} | fields)
    return f"//- {name}.c3l/manifest.json\n{manifest}\n//- {name}.c3l/{name}.c3\nmodule {name};\n"


@pytest.fixture
def release(desk):
    return lambda number, files: desk(files, stdlib=number[:3], lang_version=parse_version(number))


def test_a_misspelt_key_gets_a_warning(desk):
    desk = desk(project({"typo": 1, "authors": []}, sourcs=[], name="x"))
    assert dict(desk.complaints()) == {
        '"sourcs"': "c3c ignores the unknown key 'sourcs'; did you mean 'sources'?",
        '"name"': "c3c reads 'name' only in a target",
        '"typo"': "c3c ignores the unknown key 'typo'",
        '"authors"': "c3c reads 'authors' only at the top level",
    }
    assert {each.severity for each in desk.config().problems} == {Severity.WARNING}


def test_features_have_no_override(desk):
    desk = desk(project({"features-override": ["B"]}, features=["A"]))
    assert desk.program("src/main.c3").target.features == {"A"}
    assert [marked for marked, _ in desk.complaints()] == ['"features-override"']


@pytest.mark.parametrize(
    ("first", "before", "fields"),
    [
        ("0.8.4", "0.8.3", {"stack-probe": "inline"}),
        ("0.8.5", "0.8.4", {"data-sections": True}),
        ("0.8.6", "0.8.5", {"depends-on": []}),
        ("0.8.6", "0.8.5", {"type": "source-lib"}),
        ("0.8.7", "0.8.6", {"compiler-rt-module": "rt"}),
    ],
)
def test_a_key_needs_its_release(release, first, before, fields):
    assert release(first, project(fields)).complaints() == []
    ((_, message),) = release(before, project(fields)).complaints()
    assert message.endswith(f"needs C3 {first}, and this is {before}")


@pytest.mark.parametrize(
    "fields",
    [
        *({"type": "exe"}, {"opt": "O9"}, {"opt": ["O1"]}, {"link-libc": "false"}, {"features": ["fast"]}),
        *({"target": "windows-x86"}, {"target": "linux"}, {"version": 1}, {"cflags-override": ["-O2"]}),
        *({"link-args": "-s"}, {"c-sources": [1]}, {"symtab": "big"}, {"symtab": 10}, {"reloc": "yes"}),
        *({"quiet": 1}, {"extension": "bin"}),
    ],
)
def test_a_wrong_value_is_an_error_unless_the_release_is_unknown(release, fields):
    assert [each.severity for each in release("0.8.6", project(fields)).config().problems] == [Severity.ERROR]
    assert [each.severity for each in release("0.8.99", project(fields)).config().problems] == [Severity.WARNING]


@pytest.mark.parametrize("spelt", ["me/bell", "me/bell@1.0.0", "https://x.example:80/r:me/bell@1.0:0fa3", "me/bell:0f"])
def test_a_registry_dependency_counts_by_its_name(release, spelt):
    files = project(dependencies=[spelt, "rope"]) + library("bell", dependencies=["me/rope@2"]) + library("rope")
    desk = release("0.8.6", files)
    assert (desk.complaints(), len(desk.files("src/main.c3"))) == ([], 3)
    assert "needs C3 0.8.6" in release("0.8.5", files).complaints()[0][1]


def test_an_indirect_dependency_must_be_listed_since_0_8(release):
    files = project(dependencies=["bell"]) + library("bell", dependencies=["rope"]) + library("rope")
    assert release("0.7.11", files).complaints() == []
    desk = release("0.8.0", files)
    assert desk.complaints() == [
        ('"bell"', "'bell' needs 'rope', and c3c loads only the libraries listed here; add 'rope'")
    ]
    assert "rope.c3l/rope.c3" in desk.files("src/main.c3")


def test_a_manifest_without_targets_fits_all_since_0_8_6(release):
    files = project(dependencies=["bell"]) + '//- bell.c3l/manifest.json\n{"provides": "bell", "version": "1"}\n'
    assert release("0.8.6", files).complaints() == []
    assert "lists no target" in release("0.8.5", files).complaints()[0][1]


@pytest.mark.parametrize(("key", "severity"), [("sources", Severity.ERROR), ("test-sources", Severity.WARNING)])
def test_a_source_that_does_not_exist(desk, key, severity):
    problems = desk(project(**{key: ["gone/**"]})).config().problems
    assert [(each.code, each.severity) for each in problems] == [("missing-source", severity)]


def test_environment_variables(release, monkeypatch):
    files = project(sources=["src", "${MORE}/**"]) + "//- extra/more.c3\n"
    desk = release("0.8.6", files)
    assert desk.complaints() == [('"${MORE}/**"', "MORE is not set in the environment of c3ls")]
    assert not desk.program("src/main.c3").is_complete
    monkeypatch.setenv("MORE", "extra")
    assert release("0.8.6", files).files("src/main.c3") == ["extra/more.c3", "src/main.c3"]
    assert "does not exist" in release("0.8.5", files).complaints()[0][1]


@pytest.mark.parametrize(
    "text",
    [
        '{"name": "shop", "projectType": "application", "targets": {"build": {"executor": "@nx/js:tsc"}}}',
        '{"targets": {"build": {"command": "make", "options": {"type": "x", "sources": []}}}}',
        '{"name": "shop", "targets": {}}',
        '{"version": "1.0.0-*", "dependencies": {"NETStandard.Library": "1.6.0"}}',
        '{"name": "shop", "sourceRoot": ',
    ],
)
def test_another_tools_project_file_is_left_alone(desk, text):
    desk = desk(f'//- project.json\n{text}\n//- web/manifest.json\n{{"x": {{"provides": "y"}}}}\n//- web/a.c3\n')
    assert desk.config() is None and desk.config("web/manifest.json") is None
    assert desk.program("web/a.c3").is_loose


@pytest.mark.parametrize(
    "text", ["", "{}", '{"sourcs": []}', '{"name": "x", "langrev": "1"}', '{"targets": {"a": {}}}']
)
def test_a_half_written_project_file_is_ours(desk, text):
    assert desk(f"//- project.json\n{text}\n").config().problems


@pytest.mark.parametrize("author", ["表示", "表"])
def test_a_legacy_encoding_is_named(desk, author):
    desk = desk(project())
    (desk.root / "project.json").write_bytes(f'{{\n"authors": ["{author}"],\n"sources": []}}'.encode("shift_jis"))
    ((_, message),) = desk.complaints()
    assert "not in UTF-8" in message


def test_the_whole_library_folder_is_compiled(desk):
    desk = desk(project() + "//- ../lib/extra/rt.c3\nmodule rt;\n")
    assert desk.path("../lib/extra/rt.c3") in desk.program("src/main.c3").files


@pytest.mark.parametrize(
    ("name", "tables"),
    [("project", (keys.PROJECT_KEYS, keys.TARGET_KEYS)), ("manifest", (keys.MANIFEST_KEYS, keys.PLATFORM_KEYS))],
)
def test_the_schema_describes_the_keys_of_the_newest_release(name, tables):
    definitions = json.loads((SCHEMAS / f"{name}.schema.json").read_bytes())["definitions"]
    described = {key for each in definitions.values() for key in each.get("properties", ())}
    newest = parse_version("0.8.7")
    wanted = {key for table in tables for key, releases in table.items() if newest.has(releases)}
    assert wanted - {"$schema"} - described == set()
    assert described - {key for table in tables for key in table} == set()


def test_the_schema_offers_platforms_that_we_take():
    schema = json.loads((SCHEMAS / "project.schema.json").read_bytes())
    names = schema["definitions"]["settings"]["properties"]["target"]["examples"]
    assert [Target.named(name).name for name in names] == names and set(names) == set(values.PLATFORMS)


@pytest.mark.parametrize("author", ["Ann <ann@example.org", "Ann <>", "Ann <ann@example.org> "])
def test_a_malformed_author_is_refused_since_0_7_4(release, author):
    files = project(authors=["Bo", "Cy <cy@example.org>", author])
    assert [marked for marked, _ in release("0.7.4", files).complaints()] == [f'"{author}"']
    assert release("0.7.3", files).complaints() == []


def test_a_search_path_that_does_not_exist(desk):
    desk = desk(project(**{"dependency-search-paths": ["lib"]}))
    assert [marked for marked, _ in desk.complaints()] == ['"lib"']
    (desk.root / "lib").mkdir()
    assert desk.complaints() == []


def test_a_platform_that_the_release_lacks_in_a_dependency(release):
    files = project(dependencies=["bell"]) + library("bell", targets={HOST: {}, "emscripten": {}})
    assert release("0.8.0", files).complaints() == []
    ((marked, message),) = release("0.7.11", files).complaints()
    assert marked == '"bell"' and "'emscripten' needs C3 0.8.0" in message


def test_an_unknown_platform_in_ones_own_manifest(desk):
    desk = desk('//- manifest.json\n{"provides": "bell", "targets": {"windows-x86": {}}}\n//- bell.c3\n')
    assert [marked for marked, _ in desk.complaints("manifest.json")] == ['"windows-x86"']


@pytest.mark.parametrize("broken", ["old.c3l", "old.c3l/notes.txt", "old.c3l/manifest.json"])
def test_a_broken_library_beside_a_used_one(desk, broken):
    desk = desk(project(dependencies=["bell"]) + library("bell") + f"//- {broken}\n{{\n")
    ((_, message),) = desk.complaints()
    assert "old.c3l" in message and "bell.c3l/bell.c3" in desk.files("src/main.c3")


def test_only_what_c3c_has_unpacked_is_left_out(desk):
    names = ["_c3l/own.c3", "unpacked_c3l/own.c3", "_c3l/bell.c3l_1f/bell.c3", "unpacked_c3l/bell.c3l/bell.c3"]
    desk = desk(project() + "".join(f"//- src/{name}\n" for name in names))
    assert desk.files("src/main.c3") == ["src/_c3l/own.c3", "src/main.c3", "src/unpacked_c3l/own.c3"]


@pytest.mark.parametrize(("value", "is_unpacked"), [('$embed("art/ring.wav")', True), ('"ring"', False)])
def test_a_zip_that_embeds_a_file_is_unpacked_with_it(desk, value, is_unpacked):
    desk = desk(project(dependencies=["bell"]))
    with zipfile.ZipFile(desk.root / "bell.c3l", "w") as archive:
        archive.writestr("manifest.json", json.dumps({"provides": "bell", "targets": {HOST: {}}}))
        archive.writestr("bell.c3", f"module bell;\nconst char[] RING = {value};")
        archive.writestr("art/", "")
        archive.writestr("art/ring.wav", "ding")
    (source,) = (Path(path) for path in desk.program("src/main.c3").files if path.endswith("bell.c3"))
    assert (source.parent / "art" / "ring.wav").exists() is is_unpacked
