"""Rename."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lsprotocol import types

from c3ls.index.source import SourceFile
from c3ls.jobs import Job
from c3ls.server.client import Client
from c3ls.server.features.references import programs_using
from c3ls.server.request import Json, Refusal, Request, handler
from c3ls.text.edits import Edit

if TYPE_CHECKING:
    from c3ls.ide.rename.plan import Renaming

_UNSURE = "unsure"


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
    from c3ls.ide.rename.plan import listed_places, prepare, rename

    needed = ("documentChanges", "changeAnnotationSupport")
    may_ask = all(request.client.supports(f"workspace.workspaceEdit.{each}") for each in needed)
    may_ask &= request.client.supports("textDocument.rename.honorsChangeAnnotations")
    try:
        meaning = prepare(request.program, request.file, request.offset(params.position)).meaning
        programs = yield from programs_using(request, meaning)
        renaming = yield from rename(programs, meaning, params.new_name, may_ask=may_ask)
    except UnsafeEditError as reason:
        raise Refusal(str(reason)) from None
    edit = _workspace_edit(request, renaming)
    # The job does not yield after this point, so a restart cannot repeat the warning.
    if unlikely := [each for each in renaming.possible_uses if not each.is_likely]:
        message = f"'{renaming.old}' was left as it is at {listed_places(unlikely)}, where its meaning cannot be told."
        request.session.show_warning(message)
    return edit


def _workspace_edit(request: Request, renaming: Renaming) -> Json:
    def edit(file: SourceFile, start: int) -> Json:
        return request.text_edit(Edit(start, start + len(renaming.old), renaming.new), file)

    edits = {file: [edit(file, start) for start in starts] for file, starts in renaming.starts.items()}
    # The rename was refused already if the editor cannot ask about these.
    likely = [each for each in renaming.possible_uses if each.is_likely]
    for file, start, _ in likely:
        edits.setdefault(file, []).append(edit(file, start) | {"annotationId": _UNSURE})
    result = request.workspace_edit(edits)
    if likely:
        label = f"May or may not mean this '{renaming.old}'"
        result["changeAnnotations"] = {_UNSURE: {"label": label, "needsConfirmation": True}}
    return result
