"""Symbols, folds, selections, links, runnables and formatting, over stdio."""

import os
import sys

import pytest
from editor import PROFILES
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from c3ls.text.edits import Edit, apply_edits
from c3ls.text.lines import LineIndex

SOURCE = """\
module app;
struct Point
{
  int x @deprecated;
}
fn void main() {
/* 😀 */ char[] d=$embed("‸logo.png");
}
"""


def applied(editor, edits):
    text = editor.text("main.c3")
    offset = LineIndex(text).offset
    places = (
        (edit, [offset(at.line, at.character, editor.encoding) for at in (edit.range.start, edit.range.end)])
        for edit in edits
    )
    return apply_edits(text, [Edit(*span, edit.new_text) for edit, span in places]).decode()


@pytest.mark.parametrize("profile", PROFILES)
async def test_each_feature(start_editor, profile):
    editor = await start_editor(SOURCE, profile)
    client, document = editor.client, editor.document()

    _, point, main = await client.text_document_document_symbol_async(types.DocumentSymbolParams(document))
    assert [child.name for child in point.children] == ["x"]
    assert point.children[0].tags or point.children[0].deprecated
    assert (main.kind, main.selection_range) == (types.SymbolKind.Function, editor.range_of("main.c3", "main"))

    found = await client.workspace_symbol_async(types.WorkspaceSymbolParams("pnt"))
    assert [(each.name, each.container_name) for each in found] == [("Point", "app"), ("printn", "std::io")]

    folds = await client.text_document_folding_range_async(types.FoldingRangeParams(document))
    assert len(folds) == 2 and folds[1].start_line == 5

    params = types.SelectionRangeParams(document, [editor.cursor[1]])
    (selection,) = await client.text_document_selection_range_async(params)
    assert selection.parent.range == editor.range_of("main.c3", "logo.png")

    (link,) = await client.text_document_document_link_async(types.DocumentLinkParams(document))
    assert (link.range, link.target) == (editor.range_of("main.c3", "logo.png"), editor.uri("logo.png"))

    (runnable,) = await client.protocol.send_request_async("c3ls/runnables", {"textDocument": {"uri": document.uri}})
    assert (runnable["kind"], runnable["name"], runnable["module"]) == ("main", "main", "app")

    options = types.FormattingOptions(tab_size=3, insert_spaces=True)
    tidy = editor.text("main.c3").decode().replace("  int", "   int")
    params = types.DocumentRangeFormattingParams(document, editor.range_of("main.c3", "int x"), options)
    assert applied(editor, await client.text_document_range_formatting_async(params)) == tidy
    edits = await client.text_document_formatting_async(types.DocumentFormattingParams(document, options))
    assert applied(editor, edits) == tidy.replace("/*", "   /*").replace("d=", "d = ")


async def test_a_client_that_can_do_little(start_editor):
    def adjust(capabilities):
        capabilities.text_document.document_symbol = None
        capabilities.text_document.folding_range = types.FoldingRangeClientCapabilities(range_limit=1)

    editor = await start_editor("‸struct Aa {\nunion {\nint x;\n}\n}\n", adjust=adjust)
    symbols = await editor.client.text_document_document_symbol_async(types.DocumentSymbolParams(editor.document()))
    assert [(each.name, each.container_name) for each in symbols] == [("Aa", None), ("union", "Aa"), ("x", "union")]
    assert symbols[0].kind == types.SymbolKind.Class
    folds = await editor.client.text_document_folding_range_async(types.FoldingRangeParams(editor.document()))
    assert list(folds) == [types.FoldingRange(0, 4, start_character=11, end_character=0)]


@pytest.mark.skipif(os.name == "nt", reason="the stand-in for c3fmt is a script")
async def test_c3fmt(start_editor, tmp_path, monkeypatch):
    program = tmp_path / "bin" / "c3fmt"
    program.parent.mkdir()
    body = "text = sys.stdin.read()\nsys.exit('no parse') if '?' in text else print(text.replace(' = ', '='))"
    program.write_text(f"#!{sys.executable}\nimport sys\n{body}\n")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(program.parent))
    editor = await start_editor("‸int a = 1;\n//- .c3fmt\n")
    params = types.DocumentFormattingParams(editor.document(), types.FormattingOptions(4, False))
    assert applied(editor, await editor.client.text_document_formatting_async(params)) == "int a=1;\n"
    editor.replace("main.c3", "1", "?")
    with pytest.raises(JsonRpcException, match="c3fmt failed: no parse"):
        await editor.client.text_document_formatting_async(params)
