"""Code actions."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lsprotocol import types

from c3ls.index.source import SourceFile
from c3ls.jobs import Job
from c3ls.server.client import Client
from c3ls.server.request import Json, Request, handles

if TYPE_CHECKING:
    from c3ls.ide.actions.action import Action

_Kind = types.CodeActionKind


def _offer(client: Client) -> Json | None:
    """A client without this support takes only commands, which carry no edit."""
    kinds = [_Kind.QuickFix, _Kind.RefactorRewrite, _Kind.SourceOrganizeImports, _Kind.SourceFixAll]
    takes_edits = client.supports("textDocument.codeAction.codeActionLiteralSupport")
    return {"codeActionKinds": [kind.value for kind in kinds]} if takes_edits else None


@handles(types.TEXT_DOCUMENT_CODE_ACTION, code_action_provider=_offer)
def code_actions(request: Request, params: types.CodeActionParams) -> Job[list[Json]]:
    from c3ls.ide.actions import code_actions
    from c3ls.ide.actions.action import Purpose

    only = [kind.value if isinstance(kind, _Kind) else kind for kind in params.context.only or ()]
    wanted = [each for each in Purpose if any(f"{each}.".startswith(f"{kind}.") or not kind for kind in only)]
    actions = yield from code_actions(
        request.program, request.file, *request.span(params.range), wanted if only else None
    )
    return [_converted(request, action, params.context) for action in actions]


def _converted(request: Request, action: Action, context: types.CodeActionContext) -> Json:
    edits: dict[SourceFile, list[Json]] = {}
    for file, edit in (*((request.file, each) for each in action.edits), *action.elsewhere):
        edits.setdefault(file, []).append(request.text_edit(edit, file))
    converted: Json = {"title": action.title, "kind": action.purpose.value, "edit": request.workspace_edit(edits)}
    if (problem := action.problem) is not None:
        start = request.position(problem.start)
        if mended := [each for each in context.diagnostics if each.code == problem.code and each.range.start == start]:
            converted["diagnostics"] = mended
    if action.is_preferred and request.client.supports("textDocument.codeAction.isPreferredSupport"):
        converted["isPreferred"] = True
    return converted
