import json

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

PROJECT = """
//- project.json
{ "sources": ["src/a.c3", "src/parts/**"], "test-sources": ["test"], "targets": { "app": { "type": "executable" } } }
//- src/a.c3
module a;
$include("table.inc");
char[] logo = $embed("../art/logo.png");
fn int helper() @private => 1;
fn int ‸size() => helper();
fn int main() => helper() + size() + logo[0];
//- src/table.inc
//- src/parts/p.c3
module a::parts;
//- test/b.c3
module b;
"""


def new_texts(edit):
    """What the edit writes, by file name."""
    steps = [each for each in edit.document_changes if isinstance(each, types.TextDocumentEdit)]
    return {each.text_document.uri.rpartition("/")[2]: "".join(one.new_text for one in each.edits) for each in steps}


def rename(editor, name):
    return editor.client.text_document_rename_async(types.RenameParams(*editor.cursor, name))


async def test_a_new_file_joins_the_sources_and_the_user_confirms_a_wider_name(start_editor):
    editor = await start_editor(PROJECT, "visual-studio-code")
    edit = await rename(editor, "b::size")
    assert edit.document_changes[0].uri == editor.uri("src/b.c3")
    assert new_texts(edit)["project.json"] == ', "src/b.c3"'
    assert [each.label for each in edit.change_annotations.values()] == ["'helper' will be public."]


async def test_an_editor_without_annotations_is_asked_first(start_editor):
    def adjust(capabilities):
        capabilities.workspace.workspace_edit.change_annotation_support = None

    editor, applied = await start_editor(PROJECT, "visual-studio-code", adjust=adjust), []

    @editor.client.feature(types.WINDOW_SHOW_MESSAGE_REQUEST)
    def answer(params):
        return params.actions[0] if params.message == "'helper' will be public." else None

    @editor.client.feature(types.WORKSPACE_APPLY_EDIT)
    def apply(params):
        applied.append(params.edit)
        return types.ApplyWorkspaceEditResult(applied=True)

    assert not (await rename(editor, "a::parts::size")).document_changes
    assert "fn int size() => a::helper();" in new_texts((await editor.until(lambda: applied))[0])["p.c3"]


async def test_an_editor_that_cannot_create_files_is_told_so(start_editor):
    def adjust(capabilities):
        capabilities.workspace.workspace_edit.resource_operations = None

    editor = await start_editor(PROJECT, "visual-studio-code", adjust=adjust)
    with pytest.raises(JsonRpcException, match="must create a file"):
        await rename(editor, "b::size")


@pytest.mark.parametrize(
    ("old", "new", "written"),
    [
        ("src/a.c3", "a.c3", {"a.c3": "src/table.incart/logo.png", "project.json": '"a.c3"'}),
        ("src/table.inc", "src/data/t.inc", {"a.c3": "data/t.inc"}),
        ("art", "images", {"a.c3": "../images/logo.png"}),
        ("src", "code", {"project.json": json.dumps("code/a.c3") + json.dumps("code/parts/**")}),
        ("src/parts/p.c3", "src/q.c3", {"project.json": ', "src/q.c3"'}),
        ("src/parts/p.c3", "src/parts/deep/p.c3", None),
        ("src/parts/p.c3", "test/q.c3", None),
        ("src/parts/p.c3", "test/p.c3", None),
    ],
)
async def test_files_that_the_editor_moves(start_editor, old, new, written):
    editor = await start_editor(PROJECT, "visual-studio-code")
    assert editor.offers.workspace.file_operations.will_rename and editor.offers.workspace.workspace_folders.supported
    params = types.RenameFilesParams([types.FileRename(editor.uri(old), editor.uri(new))])
    edit = await editor.client.workspace_will_rename_files_async(params)
    assert (edit and new_texts(edit)) == written


@pytest.mark.parametrize("profile", ["visual-studio-code", "neovim"])
async def test_unused_hints_follow_an_edit_of_another_file(start_editor, profile):
    padding = "// Too much to be checked with the first diagnostics.\n" * 300
    source = "//- a.c3\nmodule a @private;\nfn void ‸idle() {}\n//- b.c3\nmodule a;\nfn void run() { }\n" + padding
    editor = await start_editor(source, profile)
    await editor.diagnostics("a.c3", until=lambda found: [each.code for each in found] == ["unused-declaration"])
    editor.open("b.c3")
    editor.replace("b.c3", "{ }", "{ idle(); }")
    await editor.diagnostics("a.c3", until=lambda found: not found)
