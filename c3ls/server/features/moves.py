"""Moving code to a module that the user picks, and following the files that the editor moves."""

from __future__ import annotations

import os
from functools import cache
from typing import TYPE_CHECKING

from lsprotocol import types

from c3ls.index.source import SourceFile, Symbol
from c3ls.jobs import Job
from c3ls.server.client import Client
from c3ls.server.features.workspace_edits import list_sources, workspace_edit
from c3ls.server.request import Json, Refusal, Request, handler

if TYPE_CHECKING:
    from c3ls.ide.move.placement import Layout


def layout_of(request: Request) -> Layout:
    """To be asked once the programs that hold the file are known."""
    from c3ls.ide.move.placement import Layout

    workspace = request.session.workspace

    @cache
    def audience(file: SourceFile) -> object:
        path = (file.host.file if file.host else file).path
        builds = (each for each in workspace.model.known_builds() if not each.is_loose and each.lists(path))
        return frozenset((each.key, path in each.test_files) for each in builds)

    return Layout(lambda path: path in workspace.disk.buffers or os.path.lexists(path), audience)


def _selected(request: Request, params: Json) -> list[Symbol]:
    from c3ls.ide.move.selection import selected_declarations

    start, end = (
        types.Position(params["range"][each]["line"], params["range"][each]["character"]) for each in ("start", "end")
    )
    if symbols := selected_declarations(request.file, *request.span(types.Range(start, end))):
        return symbols
    raise Refusal("Select whole declarations, or put the cursor on the name of one.")


@handler()
def move_targets(request: Request, params: Json) -> list[str]:
    from c3ls.ide.move.selection import other_modules

    return other_modules(request.program, _selected(request, params))


@handler()
def move(request: Request, params: Json) -> Job[Json]:
    from c3ls.ide.common.trial import UnsafeEditError
    from c3ls.ide.move.by_rename import tried
    from c3ls.ide.move.declarations import move_declarations
    from c3ls.ide.move.paths import valid_module

    symbols, programs = _selected(request, params), (yield from request.programs_holding(request.file))
    try:
        goal = valid_module(request.program, str(params["module"]))
        change = yield from tried((yield from move_declarations(programs, layout_of(request), symbols, goal)))
    except UnsafeEditError as reason:
        raise Refusal(str(reason)) from None
    return workspace_edit(request, change, "codeAction")


def _workspace_options(client: Client) -> Json:
    """Any file may be embedded, and any folder may hold sources."""
    watched = {"willRename": {"filters": [{"scheme": "file", "pattern": {"glob": "**"}}]}}
    return {"fileOperations": watched} if client.supports("workspace.fileOperations.willRename") else {}


@handler(needs_index=False, workspace=_workspace_options)
def will_rename_files(request: Request, params: types.RenameFilesParams) -> Job[Json | None]:
    from c3ls.ide.common.source_change import SourceChange
    from c3ls.ide.move.links import link_edits
    from c3ls.project.config.source_lists import path_after

    renamed = {request.client.path(each.old_uri): request.client.path(each.new_uri) for each in params.files}
    files = {each.path: each for each in (yield from request.all_files()) if not each.is_library}
    change = SourceChange()
    for file, edit in (
        yield from link_edits(
            files.values(), lambda file, _: path_after(renamed, file.path), lambda path: path_after(renamed, path)
        )
    ):
        change.in_file(file, edit)
    list_sources(request, change, renamed, {})
    return workspace_edit(request, change, "rename") if change.edits else None
