"""Code actions. Their edits are made on resolve where the editor allows that."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING
from zlib import crc32

from lsprotocol import types

from c3ls.jobs import Job
from c3ls.server.client import Client
from c3ls.server.features.moves import layout_of
from c3ls.server.features.workspace_edits import can_confirm, missing_operation, workspace_edit
from c3ls.server.request import Json, Refusal, Request, handler

if TYPE_CHECKING:
    from c3ls.ide.actions import Effort, ListedAssist
    from c3ls.ide.actions.context import AssistContext

_Kind = types.CodeActionKind
_KINDS = (
    _Kind.QuickFix,
    _Kind.RefactorExtract,
    _Kind.RefactorInline,
    _Kind.RefactorMove,
    _Kind.RefactorRewrite,
    _Kind.SourceOrganizeImports,
    _Kind.SourceFixAll,
)
_PICK_MODULE = "c3ls.moveToModule"
_SUPPORT = "textDocument.codeAction."


def _options(client: Client) -> Json | None:
    """A client without literal support takes only commands, which carry no edit."""
    if not client.supports(_SUPPORT + "codeActionLiteralSupport"):
        return None
    return {"codeActionKinds": [kind.value for kind in _KINDS], "resolveProvider": True}


@handler(code_action_provider=_options)
def code_actions(request: Request, params: types.CodeActionParams) -> Job[list[Json]]:
    from c3ls.ide.actions import list_assists
    from c3ls.ide.actions.assist import AssistKind
    from c3ls.ide.actions.context import AssistContext

    only = [kind.value if isinstance(kind, _Kind) else kind for kind in params.context.only or ()]
    kinds = [each for each in AssistKind if any(f"{each}.".startswith(f"{kind}.") or not kind for kind in only)]
    span = request.span(params.range)
    context = AssistContext(request.program, request.file, *span, request.programs_holding, layout_of(request))
    levels = request.session.workspace.settings_for(request.file.path).levels
    context.shown = partial(levels.apply, request.file.path)
    yield from _offer_bindings(request, context)
    listed = yield from list_assists(context, kinds if only else None, _effort(request.client, params.context))
    listed = [_within_means(request.client, each) for each in listed]
    shown = [each for each in listed if not each.disabled or request.client.supports(_SUPPORT + "disabledSupport")]
    actions = [_converted(request, each, params.context, span) for each in shown]
    return actions + (_picked_move(request, span) if not only or AssistKind.MOVE in kinds else [])


def _offer_bindings(request: Request, context: AssistContext) -> Job[None]:
    from c3ls.bind.assists import binding_fixes

    context.outside_fixes = partial(binding_fixes, (yield from request.session.workspace.build_for(request.file.path)))


def _within_means(client: Client, listed: ListedAssist) -> ListedAssist:
    """An edit that comes with the menu cannot ask first, so its title tells."""
    if (change := listed.change) is None:
        return listed
    if change.notices and not can_confirm(client, "codeAction"):
        title, change.notices = f"{listed.assist.title} ({' '.join(change.notices)})", []
        listed = listed._replace(assist=listed.assist._replace(title=title))
    return listed._replace(disabled=missing_operation(client, change))


def _picked_move(request: Request, span: tuple[int, int]) -> list[Json]:
    """For an editor that has the command, which asks for the module and then sends `c3ls/move`."""
    from c3ls.ide.move.selection import selected_declarations

    has_command = _PICK_MODULE in request.client.capability("experimental.commands.commands", [])
    if not has_command or not selected_declarations(request.file, *span):
        return []
    title, place = (
        "Move to another module...",
        {"textDocument": {"uri": request.uri()}, "range": request.json_range(*span)},
    )
    command = {"title": title, "command": _PICK_MODULE, "arguments": [place]}
    return [{"title": title, "kind": _Kind.RefactorMove.value, "command": command}]


def _can_resolve(client: Client) -> bool:
    properties = client.capability(_SUPPORT + "resolveSupport.properties", [])
    return "edit" in properties and client.supports(_SUPPORT + "dataSupport")


def _effort(client: Client, context: types.CodeActionContext) -> Effort:
    from c3ls.ide.actions import Effort

    if not _can_resolve(client):
        return Effort.COMPLETE
    # Editors ask for a single kind on a command or on save.
    if context.trigger_kind == types.CodeActionTriggerKind.Invoked or len(context.only or ()) == 1:
        return Effort.MENU
    return Effort.FIXES if context.trigger_kind is None else Effort.LIGHT_BULB


def _converted(request: Request, listed: ListedAssist, context: types.CodeActionContext, span: tuple[int, int]) -> Json:
    from c3ls.ide.actions.assist import REFACTORINGS

    assist, problem = listed.assist, listed.assist.problem
    action: Json = {"title": assist.title, "kind": assist.kind.value}
    if listed.disabled:
        action["disabled"] = {"reason": listed.disabled}
    elif listed.change is not None and not (assist.kind in REFACTORINGS and _can_resolve(request.client)):
        action["edit"] = workspace_edit(request, listed.change, "codeAction")
    else:
        action["data"] = {
            "uri": request.uri(),
            "checksum": crc32(request.file.text),
            "span": span,
            "kind": assist.kind.value,
            "title": assist.title,
            "problem": problem.start if problem else None,
        }
    if problem is not None:
        start = request.position(problem.start)
        if fixed := [each for each in context.diagnostics if each.code == problem.code and each.range.start == start]:
            action["diagnostics"] = fixed
    if assist.is_preferred and not listed.disabled and request.client.supports(_SUPPORT + "isPreferredSupport"):
        action["isPreferred"] = True
    return action


def _document_of(action: types.CodeAction) -> str | None:
    return None if action.data is None else str(action.data["uri"])


@handler(document=_document_of)
def resolve(request: Request, action: types.CodeAction) -> Job[Json | types.CodeAction]:
    from c3ls.ide.actions import resolve_assist
    from c3ls.ide.actions.assist import AssistKind
    from c3ls.ide.actions.context import AssistContext
    from c3ls.ide.common.trial import UnsafeEditError

    if (data := action.data) is None:
        return action
    if data.get("checksum") != crc32(request.file.text):
        raise Refusal("The file has changed since this action was offered.")
    start, end = data["span"]
    context = AssistContext(request.program, request.file, start, end, request.programs_holding, layout_of(request))
    yield from _offer_bindings(request, context)
    try:
        # Neovim drops a null from the data that it sends back.
        change = yield from resolve_assist(context, AssistKind(data["kind"]), data["title"], data.get("problem"))
    except UnsafeEditError as reason:
        raise Refusal(str(reason)) from None
    kept = {"diagnostics": action.diagnostics, "isPreferred": action.is_preferred}
    edit = workspace_edit(request, change, "codeAction")
    resolved = {"title": action.title, "kind": data["kind"], "data": data, "edit": edit}
    return resolved | {name: value for name, value in kept.items() if value is not None}
