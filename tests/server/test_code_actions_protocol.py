"""When the edits of a code action are made, and how a refusal reaches the editor."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

SOURCE = """//- main.c3
module app;
extern fn int next();
fn int f(int n) { return next() - n * 2 - next‸(); }
fn int g(int a, int b) => cuont + g(next(), next());
"""
AUTOMATIC, INVOKED = types.CodeActionTriggerKind.Automatic, types.CodeActionTriggerKind.Invoked


async def actions(editor, word, trigger, *, is_selected=True):
    span = editor.range_of("main.c3", word)
    span = span if is_selected else types.Range(span.start, span.start)
    params = types.CodeActionParams(editor.document(), span, types.CodeActionContext([], trigger_kind=trigger))
    return {each.title: each for each in await editor.client.text_document_code_action_async(params)}


def new_texts(action):
    return [edit.new_text for change in action.edit.document_changes for edit in change.edits]


@pytest.mark.parametrize("trigger", [AUTOMATIC, INVOKED])
async def test_a_refactoring_gets_its_edit_on_resolve(start_editor, trigger):
    editor = await start_editor(SOURCE)
    action = (await actions(editor, "n * 2", trigger))["Extract into a variable"]
    assert (action.kind, action.edit) == ("refactor.extract", None)
    assert new_texts(await editor.client.code_action_resolve_async(action)) == ["int value = n * 2; ", "value"]


async def test_an_editor_may_drop_nulls_from_the_data(start_editor):
    editor = await start_editor(SOURCE)
    action = (await actions(editor, "n * 2", INVOKED))["Extract into a variable"]
    action.data = {name: value for name, value in action.data.items() if value is not None}
    assert "value" in new_texts(await editor.client.code_action_resolve_async(action))


async def test_an_editor_that_cannot_resolve_gets_the_edit_at_once(start_editor):
    editor = await start_editor(
        SOURCE, adjust=lambda it: setattr(it.text_document.code_action, "resolve_support", None)
    )
    assert "value" in new_texts((await actions(editor, "n * 2", AUTOMATIC))["Extract into a variable"])


async def test_a_disabled_action_has_its_reason(start_editor):
    editor = await start_editor(SOURCE)
    action = (await actions(editor, "a, int b", INVOKED, is_selected=False))["Remove the parameter 'a'"]
    assert action.disabled is None
    editor.replace("main.c3", "cuont", "a")
    action = (await actions(editor, "a, int b", INVOKED, is_selected=False))["Remove the parameter 'a'"]
    assert action.disabled.reason == "'a' is still used."


async def test_resolve_refuses_with_the_reason(start_editor):
    editor = await start_editor(SOURCE)
    action = (await actions(editor, "a, int b", INVOKED, is_selected=False))["Move the parameter 'a' right"]
    with pytest.raises(JsonRpcException, match="order in which the arguments"):
        await editor.client.code_action_resolve_async(action)
    editor.replace("main.c3", "cuont", "a")
    with pytest.raises(JsonRpcException, match="has changed"):
        await editor.client.code_action_resolve_async(action)
