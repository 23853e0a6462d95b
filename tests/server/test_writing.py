import pytest
from editor import PROFILES
from lsprotocol import types

SOURCE = """
    //- main.c3
    module app;
    fn void draw(int width, bool dashed) {}
    fn void main()
    {
        String s = "😀"; draw(1, greet‸);
        Window window;
    }
    //- words.c3
    module words;
    <* Says hello. *>
    fn bool greeting(int times) => true;
    struct Window { int id; }
"""


async def completions(editor):
    return await editor.client.text_document_completion_async(types.CompletionParams(*editor.cursor))


def inserted(item):
    return item.text_edit.new_text if item.text_edit else item.text_edit_text or item.label


@pytest.mark.parametrize("profile", PROFILES)
async def test_writing_in_each_editor(start_editor, profile):
    editor = await start_editor(SOURCE, profile)
    client = editor.client

    found = await completions(editor)
    item = found.items[0]
    assert (item.label, item.filter_text, found.is_incomplete) == ("words::greeting", "greeting", True)
    is_snippet = item.insert_text_format == types.InsertTextFormat.Snippet
    assert inserted(item) == ("words::greeting($1)" if is_snippet else "words::greeting")
    word = item.text_edit or found.item_defaults.edit_range
    assert getattr(word, "insert", getattr(word, "range", word)) == editor.range_of("main.c3", "greet")
    assert [edit.new_text for edit in item.additional_text_edits] == ["\nimport words;"]
    assert item.documentation is None
    assert "Says hello." in str((await client.completion_item_resolve_async(item)).documentation)

    help_ = await client.text_document_signature_help_async(types.SignatureHelpParams(*editor.cursor))
    signature = help_.signatures[0]
    label = signature.parameters[help_.active_parameter].label
    assert (label if isinstance(label, str) else signature.label[slice(*label)]) == "bool dashed"

    diagnostics = await editor.diagnostics("main.c3", bool)
    params = types.CodeActionParams(
        editor.document(), editor.range_of("main.c3", "Window"), types.CodeActionContext(diagnostics)
    )
    [action] = await client.text_document_code_action_async(params)
    assert (action.title, [each.code for each in action.diagnostics]) == ("Import 'words'", ["missing-import"])
    changes = action.edit.document_changes
    edits = changes[0].edits if changes else action.edit.changes[editor.uri("main.c3")]
    assert [edit.new_text for edit in edits] == ["\nimport words;"]
    params.context.only = ["source"]
    assert not await client.text_document_code_action_async(params)


async def test_signature_help_that_every_editor_reads_alike(start_editor):
    editor = await start_editor(
        'fn void say(String text = "é", int times = 1) {}\nfn void f() { say("a", ‸2, 3); }', "neovim"
    )
    help_ = await editor.client.text_document_signature_help_async(types.SignatureHelpParams(*editor.cursor))
    assert help_.signatures[0].parameters[help_.active_parameter].label == "int times = 1"
    surplus = types.SignatureHelpParams(editor.document(), editor.range_of("main.c3", "3").start)
    help_ = await editor.client.text_document_signature_help_async(surplus)
    assert (help_.active_parameter, help_.signatures[0].parameters) == (None, None)


async def test_completion_settings(start_editor):
    source = SOURCE.replace("greet‸", "greet, dra‸")
    editor = await start_editor(
        source, PROFILES[0], settings={"completion": {"callSnippets": False, "autoImport": False}}
    )
    assert inserted((await completions(editor)).items[0]) == "draw"
    params = types.CompletionParams(editor.document(), editor.range_of("main.c3", "greet").end)
    assert not (await editor.client.text_document_completion_async(params)).items
