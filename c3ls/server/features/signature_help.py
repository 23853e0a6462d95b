"""Signature help."""

from lsprotocol import types

from c3ls.server.request import Json, Request, handler

_INFORMATION = "textDocument.signatureHelp.signatureInformation."


@handler(
    signature_help_provider={"triggerCharacters": ["(", ",", "{", "<"], "retriggerCharacters": [":", ";", ")", "}"]}
)
def signature_help(request: Request, params: types.SignatureHelpParams) -> Json | None:
    from c3ls.ide.completion.signature_help import signature_help
    from c3ls.ide.render.page import Page

    found = signature_help(request.program, request.file, request.offset(params.position))
    if found is None:
        return None
    client, label = request.client, found.label
    is_markdown = client.markup_kind(_INFORMATION + "documentationFormat") == "markdown"
    takes_offsets = client.supports(_INFORMATION + "parameterInformation.labelOffsetSupport")

    def documented(page: Page) -> Json:
        text = str(page)
        return {"documentation": {"kind": "markdown", "value": text} if is_markdown else text} if text else {}

    def span(start: int, end: int) -> str | list[int]:
        """Editors disagree on the unit of offsets, so where it matters they get the text to search for."""
        is_unambiguous = label.find(label[start:end]) == start
        if not takes_offsets or (is_unambiguous and not label[:end].isascii()):
            return label[start:end]
        return [request.encoding.width(label[:each].encode()) for each in (start, end)]

    signature: Json = {"label": label} | documented(Page(is_markdown=is_markdown).doc(found.doc, with_parameters=False))
    reply: Json = {"signatures": [signature], "activeSignature": 0}
    # Given parameters and no valid index, an editor would mark the first.
    if found.active is not None:
        reply["activeParameter"] = found.active
        signature["parameters"] = [
            {"label": span(start, end)} | documented(Page(is_markdown=is_markdown).prose(doc))
            for start, end, doc in found.parameters
        ]
    return reply
