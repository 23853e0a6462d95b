"""How diagnostics reach the editor, ours and the compiler's."""

import os

import pytest
from disk_files import write_files, write_stdlib
from stand_in_compiler import install

from c3ls.ide.diagnostics import recorded
from c3ls.project import disk
from c3ls.server import diagnostics, indexing

PUSH = "textDocument/publishDiagnostics"
RICH = {"relatedInformation": True, "tagSupport": {"valueSet": [1, 2]}, "versionSupport": True}
PUSHING = {"textDocument": {"publishDiagnostics": RICH}}
PULLING = {"textDocument": {"diagnostic": {}}, "workspace": {"diagnostics": {"refreshSupport": True}}}
FILES = """
    //- project.json
    {"sources": ["."], "targets": {"app": {"type": "static-lib"}}}
    //- main.c3
    module app;
    fn void main() { run(); }
    //- run.c3
    module app;
    fn void run() {}
"""


@pytest.fixture
def start(connect, tmp_path):
    def start(capabilities, files=FILES, hello=None, **settings):
        root, wire = tmp_path / "work", connect()
        write_files(root, files)
        settings["stdlibPath"] = str(write_stdlib(tmp_path / "lib"))
        wire.offers = wire.initialize(root, capabilities, initializationOptions=settings, **(hello or {}))
        wire.uri = lambda name: (root / name).as_uri()
        wire.open_file = lambda name: wire.open(wire.uri(name), (root / name).read_text())
        return wire

    return start


def codes(items):
    return [each["code"] for each in items]


def pushed(wire, name, wanted):
    return wire.told(PUSH, lambda each: each["uri"] == wire.uri(name) and codes(each["diagnostics"]) == wanted)[
        "params"
    ]


def pull(wire, name, **params):
    return wire.ask("textDocument/diagnostic", textDocument={"uri": wire.uri(name)}, **params)


def test_an_edit_refreshes_the_other_open_files(start):
    wire = start(PUSHING)
    assert "diagnosticProvider" not in wire.offers
    wire.open_file("main.c3")
    wire.open_file("run.c3")
    assert pushed(wire, "main.c3", [])["version"] == 1
    wire.change(wire.uri("run.c3"), "module app;")
    assert pushed(wire, "main.c3", ["unknown-name"])
    wire.notify("textDocument/didClose", textDocument={"uri": wire.uri("run.c3")})
    assert pushed(wire, "main.c3", [])


def test_a_client_that_pulls_is_told_when_and_gets_no_push(start):
    wire = start(PULLING)
    wire.open_file("main.c3")
    wire.open_file("run.c3")
    first = pull(wire, "main.c3")
    assert pull(wire, "main.c3", previousResultId=first["resultId"])["kind"] == "unchanged"
    wire.change(wire.uri("run.c3"), "module app;")
    assert wire.told("workspace/diagnostic/refresh")
    assert codes(pull(wire, "main.c3", previousResultId=first["resultId"])["items"]) == ["unknown-name"]
    assert not [each for each in wire.seen if each.get("method") == PUSH]


def test_a_client_that_cannot_be_told_to_pull_gets_pushes(start):
    wire = start({"textDocument": {"diagnostic": {}}})
    assert "diagnosticProvider" not in wire.offers
    wire.open_file("main.c3")
    wire.open(wire.uri("run.c3"), "module app;")
    assert pushed(wire, "main.c3", ["unknown-name"])


@pytest.mark.parametrize(("name", "is_spared"), [("emacs", True), ("Eglot", True), ("Neovim", False)])
def test_project_changes_spare_clients_that_would_warn(start, name, is_spared):
    def is_told(target):
        wire.notify("workspace/didChangeConfiguration", settings={"c3ls": {"platform": target}})
        wire.ask("workspace/symbol", query="run")
        told = [each for each in wire.seen if each.get("method") == "c3ls/projectChanged"]
        wire.seen.clear()
        return bool(told)

    wire = start({}, hello={"clientInfo": {"name": name}})
    assert is_told("wasm32") is not is_spared
    wire.ask("c3ls/projectInfo", uri=wire.uri("main.c3"))
    assert is_told("wasm64")


@pytest.mark.skipif(os.name == "nt", reason="needs links")
@pytest.mark.parametrize("sources", ['["."]', '["main.c3", "shared/deep/**"]', None])
def test_a_closed_file_behind_a_link_keeps_the_projects_path(start, tmp_path, sources):
    write_files(tmp_path / "elsewhere", "//- deep/run.c3\nmodule app;\nfn void run() {}\n")
    (tmp_path / "work").mkdir()
    (tmp_path / "work/shared").symlink_to(tmp_path / "elsewhere")
    project = f'//- project.json\n{{"sources": {sources}, "targets": {{"a": {{"type": "static-lib"}}}}}}\n'
    wire = start({}, (project if sources else "") + "//- main.c3\nmodule app;\nfn void main() { run(); }\n")
    place = {"textDocument": {"uri": wire.uri("main.c3")}, "position": {"line": 1, "character": 18}}
    assert [each["uri"] for each in wire.ask("textDocument/definition", **place)] == [wire.uri("shared/deep/run.c3")]
    edit = wire.ask("textDocument/rename", newName="go", **place)
    assert edit["changes"].keys() == {wire.uri("main.c3"), wire.uri("shared/deep/run.c3")}
    wire.open(wire.uri("shared/deep/run.c3"), "module app;\nfn void run() { main(); }\n")
    assert pushed(wire, "shared/deep/run.c3", [])


def test_workspace_diagnostics_cover_closed_files_and_clear(start):
    wire = start(PULLING)
    wire.open(wire.uri("run.c3"), "module app;")
    (report,) = wire.ask("workspace/diagnostic", previousResultIds=[])["items"]
    assert (report["uri"], report["version"], codes(report["items"])) == (wire.uri("main.c3"), None, ["unknown-name"])
    known = [{"uri": report["uri"], "value": report["resultId"]}]
    assert wire.ask("workspace/diagnostic", previousResultIds=known)["items"][0]["kind"] == "unchanged"
    wire.change(wire.uri("run.c3"), "module app;\nfn void run() {}")
    assert wire.ask("workspace/diagnostic", previousResultIds=known)["items"][0]["items"] == []


@pytest.mark.parametrize("name", ["work/run.c3", "loose.c3"])
def test_what_was_pulled_for_a_file_is_cleared_once_it_is_closed(start, tmp_path, name):
    """VS Code keeps a closed file's diagnostics, and forgets their id."""
    wire = start(PULLING)
    uri = (tmp_path / name).as_uri()
    wire.open(uri, "module app;\nfn void run() { missing(); }")
    assert codes(wire.ask("textDocument/diagnostic", textDocument={"uri": uri})["items"]) == ["unknown-name"]
    wire.ask("workspace/diagnostic", previousResultIds=[])
    wire.notify("textDocument/didClose", textDocument={"uri": uri})
    reports = wire.ask("workspace/diagnostic", previousResultIds=[])["items"]
    assert [(each["uri"], each["items"]) for each in reports] == [(uri, [])]
    assert wire.ask("workspace/diagnostic", previousResultIds=[])["items"] == []


def test_closed_files_of_a_large_workspace_wait_for_a_save(start, monkeypatch):
    monkeypatch.setattr(diagnostics, "LARGE_WORKSPACE_BYTES", 1)
    wire = start(PULLING)
    assert wire.ask("workspace/diagnostic", previousResultIds=[])["items"] == []
    wire.open(wire.uri("run.c3"), "module app;")
    assert wire.ask("workspace/diagnostic", previousResultIds=[])["items"] == []
    wire.notify("textDocument/didSave", textDocument={"uri": wire.uri("run.c3")})
    assert len(wire.ask("workspace/diagnostic", previousResultIds=[])["items"]) == 1


def test_much_work_goes_to_the_indexer_and_to_the_disk_cache(start, monkeypatch, tmp_path):
    def report(cache):
        wire = start(PULLING | {"textDocument": {"diagnostic": RICH}}, cachePath=str(tmp_path / cache))
        wire.open(wire.uri("run.c3"), "module app;\nfn void main() {}\n")
        items = wire.ask("workspace/diagnostic", previousResultIds=[])["items"]
        return {each["uri"]: each["items"] for each in items}

    plain = report("other")
    assert sorted(code for items in plain.values() for code in codes(items))[-1] == "unknown-name"
    monkeypatch.setattr(indexing, "BULK_BYTES", 1)
    monkeypatch.setattr(recorded, "checked_record", None)
    assert report("cache") == plain
    monkeypatch.setattr(indexing, "own_command", None)
    assert report("cache") == plain


@pytest.mark.parametrize("capabilities", [PUSHING, {}])
def test_tags_and_related_places_go_to_clients_that_know_them(start, capabilities):
    wire = start(capabilities)
    wire.open(wire.uri("main.c3"), "module app;\nfn void unused() { int x; }\n")
    (hint,) = wire.told(PUSH)["params"]["diagnostics"]
    assert hint.get("tags") == ([1] if capabilities else None)
    wire.open(wire.uri("z.c3"), "module app;\nfn void run() {}\n")
    (error,) = wire.told(PUSH, lambda each: each["uri"] == wire.uri("z.c3"))["params"]["diagnostics"]
    places = [each["location"]["uri"] for each in error.get("relatedInformation", ())]
    assert places == ([wire.uri("run.c3")] if capabilities else [])


def test_codes_can_be_turned_off_while_running(start):
    wire = start(PUSHING)
    wire.open(wire.uri("main.c3"), "int x = y;")
    assert pushed(wire, "main.c3", ["unknown-name"])
    for options, wanted in (({"disabled": ["unknown-name"]}, []), ({}, ["unknown-name"]), ({"enabled": False}, [])):
        wire.notify("workspace/didChangeConfiguration", settings={"c3ls": {"diagnostics": options}})
        assert pushed(wire, "main.c3", wanted)


def test_an_unknown_code_in_the_settings_gets_a_warning(start):
    wire = start(PUSHING, diagnostics={"disabled": ["unknown-name", "unusd-import"]})
    assert "'unusd-import' is no diagnostic code" in wire.told("window/showMessage")["params"]["message"]


def test_a_buffer_past_the_limit_says_so(start, monkeypatch):
    monkeypatch.setattr(disk, "MAX_FILE_BYTES", 1000)
    wire = start(PUSHING)
    wire.open(wire.uri("main.c3"), " " * 1001)
    assert "larger than" in pushed(wire, "main.c3", ["not-checked"])["diagnostics"][0]["message"]
    wire.change(wire.uri("main.c3"), "int x = y;")
    assert pushed(wire, "main.c3", ["unknown-name"])


@pytest.fixture
def compiler(tmp_path):
    return install(tmp_path / "bin")


def test_the_compiler_adds_what_we_do_not_find(start, compiler):
    wire = start(PUSHING, compilerPath=compiler.path, diagnosticsDelay=0)
    wire.open(wire.uri("main.c3"), "module app;\nint refused;\nint x = refused_too;\n")
    found, _ = pushed(wire, "main.c3", ["compiler", "unknown-name"])["diagnostics"]
    assert (found["source"], found["range"]["end"]) == ("c3c", {"line": 1, "character": 11})
    assert found["relatedInformation"][0]["message"] == "Because of this."
    wire.change(wire.uri("main.c3"), "module app;\n")
    assert wire.told(PUSH, lambda each: each["version"] == 2)["params"]["diagnostics"] == []


def test_an_edit_or_the_end_stops_a_run(start, compiler):
    def wait_for_run(number):
        while len(compiler.runs) < number:
            wire.ask("c3ls/projectInfo", uri=wire.uri("main.c3"))

    wire = start(PUSHING, compilerPath=compiler.path, diagnosticsDelay=0)
    wire.open(wire.uri("main.c3"), "int hangs;")
    wait_for_run(1)
    wire.change(wire.uri("main.c3"), "int hangs_again;")
    wait_for_run(2)
    wire.close()
    for run in compiler.runs:
        with pytest.raises(ProcessLookupError):
            os.kill(run["process"], 0)


def test_a_failing_compiler_is_mentioned_once(start, compiler):
    wire = start(PUSHING, compilerPath=compiler.path, diagnosticsDelay=0)
    wire.open(wire.uri("main.c3"), "int crashes = y;")
    assert "out of luck" in wire.told("window/showMessage")["params"]["message"]
    assert pushed(wire, "main.c3", ["unknown-name"])
    wire.change(wire.uri("main.c3"), "int crashes;")
    while len(compiler.runs) < 2:
        wire.ask("c3ls/projectInfo", uri=wire.uri("main.c3"))
    wire.change(wire.uri("main.c3"), "int refused;")
    assert pushed(wire, "main.c3", ["compiler"])
    assert not [each for each in wire.seen if each.get("method") == "window/showMessage"]


def test_the_compiler_has_the_last_word(start, compiler):
    wire = start(PUSHING, compilerPath=compiler.path, diagnosticsDelay=0)
    wire.open(wire.uri("main.c3"), "int accepted = novel;\n")
    assert pushed(wire, "main.c3", [])
    wire.change(wire.uri("main.c3"), "int hangs = gone;\nint accepted = novel;\n")
    (left,) = wire.told(PUSH, lambda each: each["version"] == 2)["params"]["diagnostics"]
    assert "'gone'" in left["message"]


def test_what_one_target_accepts_stays_an_error_in_another(start, compiler):
    files = """
        //- project.json
        {"sources": ["shared.c3"], "targets": {"one": {"type": "static-lib", "sources": ["one.c3"]},
                                              "two": {"type": "static-lib", "sources": ["two.c3"]}}}
        //- shared.c3
        module app;
        int x = only_in_two;
        //- one.c3
        int refused;
        //- two.c3
        int accepted = novel;
    """
    wire = start(PULLING, files, compilerPath=compiler.path, diagnosticsDelay=0)
    wire.open_file("shared.c3")
    wire.open_file("two.c3")
    while pull(wire, "two.c3")["items"]:
        wire.told("workspace/diagnostic/refresh")
    assert codes(pull(wire, "shared.c3")["items"]) == ["unknown-name"]


def test_a_compiler_that_is_installed_later_is_noticed(start, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")
    wire = start(PUSHING, diagnosticsDelay=0)
    wire.open(wire.uri("main.c3"), "int refused;")
    assert wire.ask("c3ls/projectInfo", uri=wire.uri("main.c3"))["compiler"] is None
    compiler = install(tmp_path / "bin")
    wire.notify("textDocument/didSave", textDocument={"uri": wire.uri("main.c3")})
    assert pushed(wire, "main.c3", ["compiler"]) and wire.told("c3ls/projectChanged")
    assert wire.ask("c3ls/projectInfo", uri=wire.uri("main.c3"))["compiler"] == compiler.path


@pytest.mark.parametrize("version", ["0.8.99", "0.9.0"])
def test_a_newer_compiler_is_mentioned_and_trusted(start, tmp_path, version):
    wire = start(PUSHING, compilerPath=install(tmp_path / "bin", version).path, diagnosticsDelay=0)
    wire.open(wire.uri("main.c3"), "fn void f() @novel {}\nint x = gone;\nint refused;\n")
    found = pushed(wire, "main.c3", ["unknown-attribute", "unknown-name", "compiler"])["diagnostics"]
    assert [each["severity"] for each in found] == [2, 1, 1]
    assert version in wire.told("window/showMessage")["params"]["message"]
    info = wire.ask("c3ls/projectInfo", uri=wire.uri("main.c3"))
    assert (info["compilerVersion"], info["compilerIsNewer"]) == (version, True)
    assert not [each for each in wire.seen if each.get("method") == "window/showMessage"]


@pytest.mark.parametrize("is_for_the_indexer", [False, True])
def test_the_lints_of_a_long_function_follow_in_a_pause(start, monkeypatch, tmp_path, is_for_the_indexer):
    if is_for_the_indexer:
        monkeypatch.setattr(recorded, "checked_record", None)
        monkeypatch.setattr(indexing, "PAUSE_S", 999)
    remark = "/* " + "." * (indexing.LONGEST_ITEM_BYTES - (0 if is_for_the_indexer else 200)) + " */"
    text = (
        f"module app;\nfn void run() {{}}\nfn int f(int n) {{ {remark} if (n) {{ return 1; }} else {{ return 2; }} }}\n"
    )
    wire = start(PUSHING, cachePath=str(tmp_path / "cache"))
    wire.open(wire.uri("run.c3"), text)
    assert codes(wire.told(PUSH)["params"]["diagnostics"]) == []
    wire.change(wire.uri("run.c3"), text.replace("return 2", "return 1"))
    assert [codes(wire.told(PUSH)["params"]["diagnostics"]) for _ in range(2)] == [[], ["identical-branches"]]
