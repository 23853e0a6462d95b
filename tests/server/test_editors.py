"""Whole sessions, with the capabilities of real editors."""

import pytest
from editor import PROFILES
from lsprotocol import types

ENCODINGS = {"visual-studio-code": "utf-16", "neovim": "utf-8", "emacs": "utf-32"}


@pytest.mark.parametrize("profile", PROFILES)
async def test_a_session(start_editor, profile):
    source = (
        'import std::io;\r\n// \f\u2028\r\nfn void main() { /* 😀 */ String «s» = "é"; io::printn(/* 😀 */ ‸s); }\r\n'
    )
    editor = await start_editor(source, profile)
    assert editor.encoding == ENCODINGS[profile]
    assert await editor.diagnostics("main.c3") == []
    assert await editor.definition() == editor.marked
    (library,) = await editor.definition("main.c3", "printn")
    assert library.uri == (editor.stdlib / "std/io/io.c3").as_uri()
    assert "Prints a line." in str(
        await editor.client.text_document_hover_async(
            types.HoverParams(editor.document(), editor.range_of("main.c3", "printn").start)
        )
    )

    editor.replace("main.c3", "printn", "prinn")
    (error,) = await editor.diagnostics("main.c3", until=bool)
    assert (error.code, error.range) == ("unknown-name", editor.range_of("main.c3", "prinn"))
    editor.replace("main.c3", "prinn", "printn")
    editor.replace("main.c3", '"é";', '"é"')
    (error,) = await editor.diagnostics("main.c3", until=lambda found: found and "';'" in found[0].message)
    assert error.range.start.line == 2
    editor.replace("main.c3", '"é"', '"é";')
    await editor.diagnostics("main.c3", until=lambda found: not found)
    assert bool(editor.offers.diagnostic_provider) != bool(editor.client.diagnostics)
    assert editor.client.messages == []
