"""`c3ls/upgrade` and `c3ls/fix`: what the two commands would do to a document's project, as one edit."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import TYPE_CHECKING

from c3ls.jobs import Job
from c3ls.server.features.workspace_edits import workspace_edit
from c3ls.server.request import Json, Refusal, Request, handler
from c3ls.syntax.version import Version
from c3ls.text.problem import Safety

if TYPE_CHECKING:
    from c3ls.batch.rewriting import Plan


@handler(needs_index=False, survives_edits=True)
def upgrade(request: Request, params: Json) -> Job[Json]:
    from c3ls.batch.rewriting import plan_upgrade

    try:
        origin = Version.parse(str(params["from"])) if params.get("from") else None
    except ValueError as error:
        raise Refusal(f"The old release cannot be '{params['from']}': {error}.") from None
    workspace = request.session.workspace
    target = workspace.sources.at(request.path or "").lang_version
    return (yield from _answer(request, lambda folder: plan_upgrade(workspace, folder, origin, target, _unseen)))


@handler(needs_index=False, survives_edits=True)
def fix(request: Request, params: Json) -> Job[Json]:
    from c3ls.batch.rewriting import plan_fixes

    workspace, safeties = request.session.workspace, [Safety.SAFE, *([Safety.UNSAFE] if params.get("unsafe") else [])]
    return (yield from _answer(request, lambda folder: plan_fixes(workspace, folder, (), safeties, _unseen)))


def _unseen(activity: str, done: int, total: int) -> None:
    """The editor shows that it waits for the answer."""


def _answer(request: Request, planner: Callable[[str], Job[Plan]]) -> Job[Json]:
    from c3ls.batch.rewriting import CannotRewrite
    from c3ls.ide.common.source_change import SourceChange, plain_file
    from c3ls.text.differences import line_edits

    workspace, path = request.session.workspace, request.path
    folder = (workspace.model.root_of(path) or os.path.dirname(path)) if path else next(iter(workspace.folders), "")
    if not os.path.isdir(folder):
        raise Refusal("Open a file of the project first.")
    try:
        plan = yield from planner(folder)
    except CannotRewrite as reason:
        raise Refusal(str(reason)) from None
    change = SourceChange()
    for changed, (old, new) in plan.texts.items():
        change.edits[plain_file(changed, old)] = line_edits(old, new)
        yield
    notes = []
    for note in plan.notes:
        file = plain_file(
            note.path, plan.texts[note.path][1] if note.path in plan.texts else workspace.disk.source(note.path)
        )
        place = {"uri": request.uri(file), "range": request.json_range(note.start, note.end, file)}
        notes.append(place | {"message": note.message})
    summary = " ".join([plan.summary, f"{len(plan.texts)} of {plan.file_count} files changed.", *plan.warnings])
    return {"edit": workspace_edit(request, change, "codeAction"), "summary": summary, "notes": notes}
