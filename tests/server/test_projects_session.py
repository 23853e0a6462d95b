"""Projects, libraries and changes on disk, through a real server process."""

import codecs
import json
import os
import zipfile

import pytest
from disk_files import write_stdlib
from lsprotocol import types

from c3ls.semantics.target import Target

APP = """
    //- project.json
    {
      // Two programs.
      "sources": ["src/**"], "dependency-search-paths": ["lib"],
      "dependencies": ["chime"],
      "targets": {
        "one": {"type": "executable", "sources": ["one.c3"]},
        "two": {"type": "executable", "sources": ["two.c3"]},
      },
    }
    //- src/use.c3
    module app;
    import chime;
    $include("part.inc");
    fn void use() { hel‸per(); chime::ring(); part(); }
    //- src/part.inc
    fn void part() {}
    //- one.c3
    module app;
    fn void «helper»() {}
    fn void main() {}
    //- two.c3
    module app;
    fn void «helper»() {}
    fn void main() {}
    //- unlisted.c3
    module app;
    fn void main() { use(); }
"""


async def project_info(editor, name):
    return await editor.client.protocol.send_request_async("c3ls/projectInfo", {"uri": editor.uri(name)})


async def test_targets_libraries_and_a_broken_project_file(start_editor):
    editor = await start_editor(APP)
    client, project = editor.client, editor.uri("project.json")
    assert await editor.definition() == editor.marked[:1]
    assert (await editor.definition("src/use.c3", "part()"))[0].uri == editor.uri("src/part.inc")
    assert (await editor.definition("unlisted.c3", "use"))[0].uri == editor.uri("src/use.c3")
    (missing,) = await editor.diagnostics("project.json")
    assert (missing.code, missing.range) == ("missing-dependency", editor.range_of("project.json", '"chime"'))
    (reports,) = client.progress_reports.values()
    assert (reports[0].kind, reports[-1].kind) == ("begin", "end")

    (editor.root / "lib").mkdir()
    with zipfile.ZipFile(editor.root / "lib/bells.c3l", "w") as archive:
        archive.writestr("manifest.json", json.dumps({"provides": "chime", "targets": {Target.host().name: {}}}))
        archive.writestr("chime.c3i", "module chime;\nfn void ring();\n")
    assert "workspace/didChangeWatchedFiles" in [each.method for each in editor.registrations]
    event = types.FileEvent(editor.uri("lib/bells.c3l"), types.FileChangeType.Created)
    client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
    await editor.until(lambda: not client.diagnostics[project])
    (ring,) = await editor.definition("src/use.c3", "ring")
    assert "/c3ls/libraries/" in ring.uri

    client.set_configuration({"target": "two"}, section="c3ls")
    client.workspace_did_change_configuration(types.DidChangeConfigurationParams(None))
    assert await editor.definition() == editor.marked[1:]
    info = await project_info(editor, "project.json")
    assert (info.version, info.target, info.targets, info.root) == ("0.8", "two", ["one", "two"], str(editor.root))
    assert editor.project_changes >= 2

    (editor.root / "project.json").write_text('{\n"sources": [\n"src" "x"')
    client.text_document_did_save(types.DidSaveTextDocumentParams(editor.document()))
    (broken,) = await editor.diagnostics("project.json", until=bool)
    assert (broken.code, broken.range.start.line) == ("invalid-project", 2)
    assert await editor.definition() == editor.marked[1:]


async def test_loose_programs_and_the_disk_without_watchers(start_editor):
    program = "module day;\nfn void «solve»() {}\nfn void main() { sol‸ve(); util(); }\n"
    editor = await start_editor(f"//- 1/a.c3\n{program}//- 2/a.c3\n{program}", "neovim")
    assert (await editor.definition())[0] == editor.marked[1]
    assert [each.code for each in await editor.diagnostics("2/a.c3")] == ["unknown-name"]

    (editor.root / "ü b.c3").write_bytes(codecs.BOM_UTF8 + b"module day;\r\nfn void util() {}\r\n")
    await editor.diagnostics("2/a.c3", until=lambda found: not found)
    assert await editor.definition("2/a.c3", "util") == [
        types.Location(editor.uri("ü b.c3"), editor.range_of("ü b.c3", "util"))
    ]
    editor.open("ü b.c3", "module day;\n")
    assert await editor.definition("2/a.c3", "util") == []
    editor.close("ü b.c3")
    assert await editor.definition("2/a.c3", "util")
    (editor.root / "ü b.c3").unlink()
    await editor.diagnostics("2/a.c3", until=bool)


@pytest.mark.skipif(os.name == "nt", reason="needs links")
async def test_folders_come_and_go_each_with_its_own_version(start_editor, tmp_path):
    files = """
        //- real/deep/a.c3
        module a;
        fn void f() { g(); }
        //- real/g.c3
        module a;
        fn void g() {}
        //- real.c3l/manifest.json
        {"provides": "real", "sources": ["src"]}
        //- real.c3l/src/r.c3
    """
    editor = await start_editor(files, stdlib=None, workspace_folders=None)
    client = editor.client
    (editor.root / "link").symlink_to("real")
    (editor.root / "real/loop").symlink_to(".")
    editor.open("link/deep/a.c3")
    assert await editor.definition("link/deep/a.c3", "g()") == []
    assert ["stdlibPath" in each.message for each in client.messages] == [True]

    folders = [types.WorkspaceFolder(editor.uri(name), name) for name in ("link", "real.c3l")]
    for folder, version in zip(folders, ("0.6", "0.7"), strict=True):
        stdlib = str(write_stdlib(tmp_path / version, version))
        client.set_configuration({"stdlibPath": stdlib}, section="c3ls", scope_uri=folder.uri)

    def change_folders(added, removed):
        event = types.WorkspaceFoldersChangeEvent(added, removed)
        client.workspace_did_change_workspace_folders(types.DidChangeWorkspaceFoldersParams(event))

    change_folders(folders, [])
    assert (await editor.definition("link/deep/a.c3", "g()"))[0].uri == editor.uri("link/g.c3")
    infos = [await project_info(editor, name) for name in ("link/g.c3", "real.c3l/src/r.c3")]
    assert [(info.version, info.target, info.targets) for info in infos] == [("0.6", None, []), ("0.7", None, [])]
    change_folders([], folders)
    assert await editor.definition("link/deep/a.c3", "g()") == []
    assert len(client.messages) == 1
