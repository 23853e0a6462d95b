"""Rename."""

from lsprotocol import types

from c3ls.index.source import Symbol
from c3ls.jobs import Job
from c3ls.server.client import Client
from c3ls.server.features.moves import layout_of
from c3ls.server.features.references import programs_using
from c3ls.server.features.workspace_edits import can_confirm, workspace_edit
from c3ls.server.request import Json, Refusal, Request, handler


def _options(client: Client) -> Json | bool:
    return {"prepareProvider": True} if client.supports("textDocument.rename.prepareSupport") else True


@handler()
def prepare_rename(request: Request, params: types.PrepareRenameParams) -> Json:
    from c3ls.ide.common.trial import UnsafeEditError
    from c3ls.ide.rename.plan import prepare

    try:
        _, start, end = prepare(request.program, request.file, request.offset(params.position))
    except UnsafeEditError as reason:
        raise Refusal(str(reason)) from None
    return {"range": request.json_range(start, end), "placeholder": request.file.text[start:end].decode()}


@handler(rename_provider=_options)
def rename(request: Request, params: types.RenameParams) -> Job[Json]:
    from c3ls.ide.common.trial import UnsafeEditError
    from c3ls.ide.navigation.references import subject_at
    from c3ls.ide.rename.plan import listed_places, prepare, rename

    if "::" in params.new_name and (
        subject := subject_at(request.program, request.file, request.offset(params.position))
    ):
        return (yield from _move(request, subject.meaning, params.new_name))
    may_ask = can_confirm(request.client, "rename")
    try:
        meaning = prepare(request.program, request.file, request.offset(params.position)).meaning
        programs = yield from programs_using(request, meaning)
        renaming = yield from rename(programs, meaning, params.new_name, may_ask=may_ask)
    except UnsafeEditError as reason:
        raise Refusal(str(reason)) from None
    label = f"May or may not mean this '{renaming.old}'"
    edit = workspace_edit(request, renaming.change(), "rename", renaming.unsure_edits(), label)
    # The job does not yield after this point, so a restart cannot repeat the warning.
    if unlikely := [each for each in renaming.possible_uses if not each.is_likely]:
        message = f"'{renaming.old}' was left as it is at {listed_places(unlikely)}, where its meaning cannot be told."
        request.session.show_warning(message)
    return edit


def _move(request: Request, meaning: Symbol | str, wanted: str) -> Job[Json]:
    from c3ls.ide.common.trial import UnsafeEditError
    from c3ls.ide.move.by_rename import move_by_rename

    programs = yield from programs_using(request, meaning)
    try:
        change = yield from move_by_rename(programs, layout_of(request), meaning, wanted)
    except UnsafeEditError as reason:
        raise Refusal(str(reason)) from None
    return workspace_edit(request, change, "rename")
