"""Diagnostics for clients that pull them."""

from lsprotocol import types

from c3ls.jobs import Job
from c3ls.server.client import Client
from c3ls.server.diagnostics import Report
from c3ls.server.request import Json, Request, handler


def _offer(client: Client) -> Json | None:
    return {"interFileDependencies": True, "workspaceDiagnostics": True} if client.pulls_diagnostics else None


def _full_or_unchanged(report: Report, previous_id: str | None) -> Json:
    if report.id == previous_id:
        return {"kind": "unchanged", "resultId": report.id}
    return {"kind": "full", "resultId": report.id, "items": report.items}


@handler(survives_edits=True, document=lambda _: None, diagnostic_provider=_offer)
def document(request: Request, params: types.DocumentDiagnosticParams) -> Job[Json]:
    report = yield from request.session.diagnostics.report(request.client.path(params.text_document.uri))
    return _full_or_unchanged(report, params.previous_result_id)


@handler(is_background=True)
def workspace(request: Request, params: types.WorkspaceDiagnosticParams) -> Job[Json]:
    reports = yield from request.session.diagnostics.workspace_reports()
    documents = request.session.documents
    known = {request.client.path(each.uri): each.value for each in params.previous_result_ids}
    known |= dict.fromkeys(request.session.diagnostics.take_closed_pulls(), "")
    # A file that is gone has its findings cleared, and one that never had any needs no word.
    gone = {path: Report("gone", []) for path in known if path not in reports and path not in documents}
    items = [
        {"uri": request.client.uri(path), "version": documents[path].version if path in documents else None}
        | _full_or_unchanged(report, known.get(path))
        for path, report in (reports | gone).items()
        if report.items or path in known
    ]
    return {"items": items}
