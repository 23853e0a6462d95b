"""Signature help."""

from lsprotocol import types

from c3ls.server.request import Json, Request, handles

_INFORMATION = "textDocument.signatureHelp.signatureInformation."


@handles(
    types.TEXT_DOCUMENT_SIGNATURE_HELP,
    signature_help_provider={"triggerCharacters": ["(", ",", "{", "<"], "retriggerCharacters": [":", ";", ")", "}"]},
)
def signature_help(request: Request, params: types.SignatureHelpParams) -> Json | None:
    from c3ls.ide.completion.signature_help import signature_help
    from c3ls.ide.render.page import Page

    found = signature_help(request.program, request.file, request.offset(params.position))
    if found is None:
        return None
    client, label = request.client, found.label
    formats = client.capability(_INFORMATION + "documentationFormat", [])
    is_markdown = "markdown" in formats
    takes_offsets = client.supports(_INFORMATION + "parameterInformation.labelOffsetSupport")

    def documented(page: Page) -> Json:
        text = str(page)
        return {"documentation": {"kind": "markdown", "value": text} if is_markdown else text} if text else {}

    def column(characters: int) -> int:
        return request.encoding.width(label[:characters].encode())

    parameters = [
        {"label": [column(start), column(end)] if takes_offsets else label[start:end]}
        | documented(Page(is_markdown=is_markdown).prose(doc))
        for start, end, doc in found.parameters
    ]
    summary = documented(Page(is_markdown=is_markdown).doc(found.doc, with_parameters=False))
    # An index past the end is how editors are told to mark no parameter.
    active = len(parameters) if found.active is None else found.active
    signature = {"label": label, "parameters": parameters} | summary
    return {"signatures": [signature], "activeSignature": 0, "activeParameter": active}
