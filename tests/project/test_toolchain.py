"""CompilerMessage the compiler and the standard library, and reading flags and settings."""

import os

import pytest
from disk_files import write_stdlib
from stand_in_compiler import install
from versions import V08

from c3ls.commands.serve import read_flags
from c3ls.project.compiler.toolchain import find_compiler, find_toolchain
from c3ls.project.config.settings import Settings, SettingSources, read_settings
from c3ls.syntax.version import Version


@pytest.mark.parametrize("label", ["0.6", "0.7", "0.8"])
@pytest.mark.parametrize("ending", ["", "lib", "lib/std", "lib/std/"])
def test_the_library_tells_the_version(tmp_path, label, ending):
    write_stdlib(tmp_path / "lib", label)
    found = find_toolchain(Settings(stdlib_path=f"{tmp_path}/{ending}"), None)
    assert (found.stdlib.folder, found.version.label, found.complaints) == (str(tmp_path.resolve() / "lib"), label, ())


def library_with(folder, *names):
    write_stdlib(folder)
    for name in names:
        (folder / "std" / name).parent.mkdir(exist_ok=True)
        (folder / "std" / name).touch()
    return str(folder)


@pytest.mark.parametrize(
    ("added", "wanted", "spoken", "label"),
    [
        ("threads/threadpool.c3", None, None, "0.8.2"),
        ("gfx/gfx.c3", None, None, "0.8.5 to 0.8.6"),
        ("gfx/gfx.c3", "0.8", None, "0.8.5 to 0.8.6"),
        ("gfx/gfx.c3", "0.8", "0.8.6", "0.8.6"),
        ("gfx/gfx.c3", "0.8.5", "0.8.6", "0.8.5"),
        ("gfx/gfx.c3", "0.8.3", None, "0.8.3 to 0.8.6"),
        ("gfx/gfx.c3", None, "0.7.11", "0.8.5 to 0.8.6"),
        ("math/ease.c3", None, "0.9.1", "0.9.1"),
    ],
)
def test_the_setting_the_compiler_and_the_library_tell_the_release(tmp_path, added, wanted, spoken, label):
    settings = Settings(
        stdlib_path=library_with(tmp_path / "lib", added),
        lang_version=wanted and Version.parse(wanted),
        compiler_path=spoken and install(tmp_path / "bin", version=spoken).path,
    )
    assert find_toolchain(settings, None).version.label == label


def test_the_compiler_is_asked_for_its_release_once(tmp_path, monkeypatch):
    compiler = install(tmp_path / "bin", version="0.8.6")
    settings = Settings(stdlib_path=library_with(tmp_path / "lib"), compiler_path=compiler.path)
    assert find_toolchain(settings, None).version.label == "0.8.6"
    monkeypatch.setattr("c3ls.project.compiler.toolchain.ask_compiler", None)
    assert find_toolchain(settings, None).version.label == "0.8.6"


def test_the_order_of_places(tmp_path, monkeypatch):
    compiler = install(tmp_path / "bin", stdlib=write_stdlib(tmp_path / "asked"))

    def chosen(**settings):
        return os.path.basename(find_toolchain(Settings(compiler_path=compiler.path, **settings), None).stdlib.folder)

    assert chosen() == "asked"
    write_stdlib(tmp_path / "lib")
    assert chosen() == "lib"
    monkeypatch.setenv("C3C_LIB", str(write_stdlib(tmp_path / "env", "0.7")))
    assert chosen() == "env"
    assert chosen(lang_version=V08) == "lib"
    assert chosen(stdlib_path=str(write_stdlib(tmp_path / "set"))) == "set"


def test_a_wrong_path_is_named(tmp_path):
    found = find_toolchain(Settings(stdlib_path=str(tmp_path), compiler_path=str(tmp_path / "c3c")), None)
    assert ["no compiler at" in found.complaints[0], "no std/ folder at" in found.complaints[1]] == [True, True]


def test_the_current_folder_never_supplies_the_compiler(tmp_path, monkeypatch):
    compiler = install(tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f".{os.pathsep}")
    assert find_compiler(None) is None
    assert find_compiler(str(tmp_path)) == compiler.path


def test_flags_as_plugins_send_them():
    words = ["-c3c-path", "c3c", "--stdlib-path=/x/lib\r", "--log-path", "", "--what", "--debug", "-stdio"]
    values, unknown = read_flags([*words, "--diagnostics-delay", "2000", "--send-crash-reports", "--lang-version="])
    assert read_settings(values) == ({"compiler_path": "c3c", "stdlib_path": "/x/lib", "diagnostics_delay": 2000}, [])
    assert (unknown, values["debug"]) == (["--what"], "true")


@pytest.mark.parametrize(
    "data",
    [
        {"diagnosticsDelay": 7},
        {"diagnostics": {"delay": 7}},
        {"c3ls.diagnostics.delay": "7"},
        {"c3ls": {"diagnostics-delay": 7.0}},
    ],
)
def test_spellings_of_a_setting(data):
    assert read_settings(data | {"unknown": 1, "target": ""}) == ({"diagnostics_delay": 7}, [])


def test_a_bad_value_costs_only_itself():
    found, complaints = read_settings({"platform": "amiga", "langVersion": "0.5", "stdlibPath": 3, "target": "app"})
    assert found == {"target": "app"}
    assert [complaint.split()[2] for complaint in complaints] == ["platform", "langVersion", "stdlibPath"]


def test_flags_win():
    sources = SettingSources({"target": "a", "platform": "wasm32"}, {"target": "b"}, {}, {"target": "flag"})
    assert sources.at("", {"target": "c"}) == Settings(target="flag", platform="wasm32")
