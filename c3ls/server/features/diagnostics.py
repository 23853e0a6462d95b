"""Diagnostics for clients that pull them."""

from lsprotocol import types

from c3ls.ide.jobs import Job
from c3ls.server.client import Client
from c3ls.server.diagnostics import file_diagnostics
from c3ls.server.request import Json, Request, handles


def _offer(client: Client) -> Json | None:
    return {"interFileDependencies": True, "workspaceDiagnostics": False} if client.pulls_diagnostics else None


@handles(types.TEXT_DOCUMENT_DIAGNOSTIC, survives_edits=True, diagnostic_provider=_offer)
def document(request: Request, params: types.DocumentDiagnosticParams) -> Job[Json]:
    return {"kind": "full", "items": (yield from file_diagnostics(request.session, request.path or ""))}
