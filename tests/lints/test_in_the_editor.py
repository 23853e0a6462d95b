"""A lint's diagnostic, link, level and quick fixes over the protocol."""

from pathlib import Path

import pytest
from lsprotocol import types

from c3ls.text.uris import uri_key

SOURCE = "//- main.c3\nstruct Pt { int x; }\nfn void Pt.reset(self)\n{\n\tself.x‸ = 0;\n}\n"


async def test_the_diagnostic_has_a_story_a_page_and_fixes(start_editor):
    editor = await start_editor(SOURCE)
    (found,) = await editor.diagnostics("main.c3")
    assert (found.code, found.related_information[0].message) == ("lost-mutation", "copied here")
    assert "fn void Counter.reset(&self)" in Path(uri_key(found.code_description.href)).read_text(encoding="utf-8")
    context = types.CodeActionContext([found], only=[types.CodeActionKind.QuickFix])
    params = types.CodeActionParams(editor.document(), found.range, context)
    actions = await editor.client.text_document_code_action_async(params)
    assert {each.title: each.edit.document_changes[0].edits[0].new_text for each in actions} == {
        "Take '&self'": "&",
        "Ignore 'lost-mutation' here": " // c3ls: ignore[lost-mutation]",
    }


@pytest.mark.parametrize("profile", ["visual-studio-code", "neovim"])
async def test_the_project_sets_the_level_and_a_comment_silences(start_editor, profile):
    editor = await start_editor(SOURCE + '//- c3lsp.json\n{"lints": {"levels": {"logic": "error"}}}\n', profile)
    assert [each.severity for each in await editor.diagnostics("main.c3")] == [types.DiagnosticSeverity.Error]
    editor.replace("main.c3", "fn void", "// c3ls: ignore[lost-mutation]\nfn void")
    assert await editor.diagnostics("main.c3", lambda found: not found) == []


@pytest.mark.parametrize("profile", ["visual-studio-code", "neovim"])
async def test_a_finding_follows_the_body_of_a_callee_in_another_file(start_editor, profile):
    callee = "//- pt.c3\nmodule app;\nstruct Pt { int x; }\nfn void Pt.move(&self) { }\n"
    editor = await start_editor(callee + "//- main.c3\nmodule app;\nfn void f(Pt p) { p.mo‸ve(); }\n", profile)
    assert await editor.diagnostics("main.c3") == []
    editor.open("pt.c3")
    editor.replace("pt.c3", "{ }", "{ self.x++; }")
    assert [each.code for each in await editor.diagnostics("main.c3", bool)] == ["lost-mutation"]
