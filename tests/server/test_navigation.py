import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

PROJECT = """
//- main.c3
module app;
interface Shape { fn int area(); }
struct Square (Shape) { int «side»; }
<* In **metres**. *>
fn int Square.area(&self) @dynamic => /* 😀 */ scale(self.«‸side», 2);
//- scale.c3
module app;
fn int scale(int size, int factor) => size * factor;
fn int twice(Square s) => s.«side» * 2;
macro side_of(thing) => thing.side;
"""


def at(editor, word, name="main.c3"):
    return {"text_document": editor.document(name), "position": editor.range_of(name, word).start}


def places(found):
    return sorted((each.uri, each.range.start.line, each.range.start.character) for each in found)


async def test_navigation_in_vs_code(start_editor):
    editor = await start_editor(PROJECT, "visual-studio-code")
    client = editor.client
    hover = await client.text_document_hover_async(types.HoverParams(**at(editor, "area(&")))
    assert hover.contents.kind == "markdown"
    assert "In **metres**." in hover.contents.value
    found = await client.text_document_references_async(
        types.ReferenceParams(types.ReferenceContext(True), *editor.cursor)
    )
    assert places(found) == places(editor.marked)
    assert len(await client.text_document_document_highlight_async(types.DocumentHighlightParams(*editor.cursor))) == 2
    (link,) = await client.text_document_implementation_async(types.ImplementationParams(**at(editor, "Shape")))
    assert link.target_selection_range == editor.range_of("main.c3", "Square")

    (scale,) = await client.text_document_prepare_call_hierarchy_async(
        types.CallHierarchyPrepareParams(**at(editor, "scale"))
    )
    (call,) = await client.call_hierarchy_incoming_calls_async(types.CallHierarchyIncomingCallsParams(scale))
    assert (call.from_.name, list(call.from_ranges)) == ("Square.area", [editor.range_of("main.c3", "scale")])
    (call,) = await client.call_hierarchy_outgoing_calls_async(types.CallHierarchyOutgoingCallsParams(call.from_))
    assert call.to == scale
    (shape,) = await client.text_document_prepare_type_hierarchy_async(
        types.TypeHierarchyPrepareParams(**at(editor, "Shape"))
    )
    (square,) = await client.type_hierarchy_subtypes_async(types.TypeHierarchySubtypesParams(shape))
    assert list(await client.type_hierarchy_supertypes_async(types.TypeHierarchySupertypesParams(square))) == [shape]

    prepared = await client.text_document_prepare_rename_async(types.PrepareRenameParams(*editor.cursor))
    assert prepared.placeholder == "side"
    edit = await client.text_document_rename_async(types.RenameParams(*editor.cursor, "edge"))
    assert [(each.text_document.version, len(each.edits)) for each in edit.document_changes] == [(1, 2), (None, 1)]
    await editor.until(lambda: any("scale.c3:4" in each.message for each in client.messages))
    editor.replace("main.c3", "2);", "side_of(self));")
    edit = await client.text_document_rename_async(types.RenameParams(*editor.cursor, "edge"))
    assert edit.change_annotations[edit.document_changes[1].edits[-1].annotation_id].needs_confirmation


async def test_tokens_and_hints_in_neovim(start_editor):
    editor = await start_editor(PROJECT, "neovim")
    client, document = editor.client, editor.document()
    full = await client.text_document_semantic_tokens_full_async(types.SemanticTokensParams(document))
    assert editor.offers.semantic_tokens_provider.legend.token_types[full.data[3]] == "keyword"
    editor.replace("main.c3", "int side;", "int side;\nlong more;")
    params = types.SemanticTokensDeltaParams(document, full.result_id)
    (edit,) = (await client.text_document_semantic_tokens_full_delta_async(params)).edits
    patched = [*full.data[: edit.start], *edit.data, *full.data[edit.start + edit.delete_count :]]
    assert len(edit.data) < 20
    # That result is no longer the last, so all comes again.
    assert list((await client.text_document_semantic_tokens_full_delta_async(params)).data) == patched
    whole = editor.range("main.c3", 0, len(editor.text("main.c3")))
    ranged = await client.text_document_semantic_tokens_range_async(types.SemanticTokensRangeParams(document, whole))
    assert list(ranged.data) == patched
    hints = await client.text_document_inlay_hint_async(types.InlayHintParams(document, whole))
    assert [each.label for each in hints] == ["size:", "factor:"]


async def test_a_plain_client(start_editor):
    def plain(capabilities):
        capabilities.workspace.workspace_edit = capabilities.text_document.rename = None
        capabilities.text_document.semantic_tokens.token_types = ["variable", "keyword"]
        capabilities.text_document.hover.content_format = [types.MarkupKind.PlainText]

    editor = await start_editor(PROJECT, "neovim", adjust=plain, settings={"inlayHints": {"parameterNames": False}})
    client = editor.client
    assert editor.offers.rename_provider is True
    tokens = await client.text_document_semantic_tokens_full_async(types.SemanticTokensParams(editor.document()))
    kinds = {editor.offers.semantic_tokens_provider.legend.token_types[number] for number in tokens.data[3::5]}
    assert kinds & {"keyword", "comment", "number", "struct"} == {"keyword", "struct"}
    hover = await client.text_document_hover_async(types.HoverParams(*editor.cursor))
    assert (hover.contents.kind, hover.contents.value) == ("plaintext", "// app::Square\n// offset 0, size 4\nint side")
    edit = await client.text_document_rename_async(types.RenameParams(*editor.cursor, "edge"))
    edited = [types.Location(uri, each.range) for uri, edits in edit.changes.items() for each in edits]
    assert places(edited) == places(editor.marked)
    with pytest.raises(JsonRpcException, match="keyword"):
        await client.text_document_rename_async(types.RenameParams(*editor.cursor, "while"))
    whole = editor.range("main.c3", 0, len(editor.text("main.c3")))
    assert not await client.text_document_inlay_hint_async(types.InlayHintParams(editor.document(), whole))
