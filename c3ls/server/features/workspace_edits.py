"""A `SourceChange` as the protocol's `WorkspaceEdit`, within what the editor can do."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from lsprotocol import types

from c3ls.index.source import SourceFile
from c3ls.server.client import Client
from c3ls.server.request import Json, Refusal, Request
from c3ls.text.edits import Edit

if TYPE_CHECKING:
    from c3ls.ide.common.source_change import SourceChange

_SUPPORT = "workspace.workspaceEdit."
_NOTICE, _UNSURE = "notice", "unsure"
_GO_ON = "Continue"


def can_confirm(client: Client, feature: str) -> bool:
    """Whether it asks the user about marked edits of `rename` or `codeAction`."""
    needed = (_SUPPORT + "documentChanges", _SUPPORT + "changeAnnotationSupport")
    return all(map(client.supports, (*needed, f"textDocument.{feature}.honorsChangeAnnotations")))


def missing_operation(client: Client, change: SourceChange) -> str:
    """Why the editor cannot make the change; "" if it can."""
    supported = client.capability(_SUPPORT + "resourceOperations", [])
    for operation, files in (("create", change.created), ("rename", change.renamed), ("delete", change.deleted)):
        if files and operation not in supported:
            return f"This must {operation} a file, and the editor does not let a language server do that."
    return ""


def workspace_edit(
    request: Request,
    change: SourceChange,
    feature: str,
    unsure: Mapping[SourceFile, Sequence[Edit]] | None = None,
    unsure_label: str = "",
) -> Json:
    """The user confirms the `unsure` edits one by one. Call this last in a job, since it may show a message.

    An editor that cannot ask about an edit itself gets an empty one, a question, and on a yes the real one.
    """
    if reason := missing_operation(request.client, change):
        raise Refusal(reason)
    if change.created or change.renamed:
        renamed = {file.path: path for file, path in change.renamed.items()}
        list_sources(request, change, renamed, {new.path: beside.path for new, beside in change.created.items()})
    if not change.notices or can_confirm(request.client, feature):
        return _converted(request, change, " ".join(change.notices), unsure or {}, unsure_label)
    edit = _converted(request, change, "", unsure or {}, unsure_label)
    if not request.client.supports("workspace.applyEdit") or not request.client.supports("window.showMessage"):
        request.session.show_warning(" ".join(change.notices))
        return edit

    def answered(choice: object) -> None:
        if isinstance(choice, dict) and choice.get("title") == _GO_ON:
            request.session.connection.ask(types.WORKSPACE_APPLY_EDIT, {"edit": edit})

    actions = [{"title": _GO_ON}, {"title": "Cancel"}]
    question = {"type": types.MessageType.Warning, "message": " ".join(change.notices), "actions": actions}
    request.session.connection.ask(types.WINDOW_SHOW_MESSAGE_REQUEST, question, answered)
    return {"changes": {}}


def list_sources(request: Request, change: SourceChange, renamed: dict[str, str], created: dict[str, str]) -> None:
    """Adds the edits of the project files."""
    from c3ls.ide.common.source_change import plain_file
    from c3ls.project.config.source_lists import source_list_edits

    workspace = request.session.workspace
    builds = workspace.model.known_builds()
    sources = {path for build in builds for path in build.own_files}
    for config in workspace.configs_of(builds):
        if edits := source_list_edits(workspace.disk, config, sources, renamed, created):
            change.in_file(plain_file(config.path, config.text), *edits)


def _converted(
    request: Request, change: SourceChange, notice: str, unsure: Mapping[SourceFile, Sequence[Edit]], unsure_label: str
) -> Json:
    annotations: Json = {_NOTICE: _annotation(notice)} if notice else {}
    mark: Json = {"annotationId": _NOTICE} if notice else {}
    # The protocol applies insertions at one place in their order, and wants them before a replacement there.
    edits = {
        file: [request.text_edit(edit, file) | mark for edit in sorted(listed, key=lambda each: (each.start, each.end))]
        for file, listed in change.edits.items()
        if file not in change.deleted
    }
    for file, listed in unsure.items():
        annotations[_UNSURE] = _annotation(unsure_label)
        edits.setdefault(file, []).extend(request.text_edit(edit, file) | {"annotationId": _UNSURE} for edit in listed)
    # Neovim lists its file operations, and leaves it at that.
    if not (
        change.created or change.renamed or change.deleted or request.client.supports(_SUPPORT + "documentChanges")
    ):
        return {"changes": {request.uri(file): listed for file, listed in edits.items()}}
    steps = [{"kind": "create", "uri": request.uri(file)} | mark for file in change.created]
    # With versions, the editor refuses the edit once a text has moved on.
    steps += [{"textDocument": _versioned(request, file), "edits": listed} for file, listed in edits.items()]
    steps += [
        {"kind": "rename", "oldUri": request.uri(file), "newUri": request.client.uri(path)} | mark
        for file, path in change.renamed.items()
    ]
    steps += [{"kind": "delete", "uri": request.uri(file)} | mark for file in change.deleted]
    return {"documentChanges": steps} | ({"changeAnnotations": annotations} if annotations else {})


def _annotation(label: str) -> Json:
    return {"label": label, "needsConfirmation": True}


def _versioned(request: Request, file: SourceFile) -> Json:
    document = request.session.documents.get(file.path)
    return {"uri": request.uri(file), "version": document.version if document else None}
