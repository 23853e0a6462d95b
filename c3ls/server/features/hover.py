"""Hover."""

from lsprotocol import types

from c3ls.server.request import Json, Request, handler


@handler(hover_provider=True)
def hover(request: Request, params: types.HoverParams) -> Json | None:
    from c3ls.ide.reading.hover import hover

    kind = request.client.markup_kind("textDocument.hover.contentFormat")
    # A client that names no format takes a plain string, and reads it as Markdown.
    found = hover(request.program, request.file, request.offset(params.position), is_markdown=kind != "plaintext")
    if found is None:
        return None
    contents = {"kind": kind, "value": found.text} if kind else found.text
    return {"contents": contents, "range": request.json_range(found.start, found.end)}
