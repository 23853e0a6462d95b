"""Folding and selection ranges, links, and the functions that can be run."""

from lsprotocol import types

from c3ls.jobs import Job
from c3ls.server.request import Json, Request, handler

_FOLDS_PER_PAUSE = 500


@handler(needs_index=False, folding_range_provider=True)
def folding_ranges(request: Request, _: types.FoldingRangeParams) -> Job[list[Json]]:
    from c3ls.ide.reading.folding import FoldKind, folding_ranges, outermost

    folds = yield from folding_ranges(request.file)
    client = request.client
    if (limit := client.capability("textDocument.foldingRange.rangeLimit", 0)) > 0:
        folds = outermost(folds, limit)
    kinds = client.capability("textDocument.foldingRange.foldingRangeKind.valueSet", list(FoldKind))
    by_lines = client.supports("textDocument.foldingRange.lineFoldingOnly")
    position = request.file.lines.position
    converted = []
    for count, fold in enumerate(folds, 1):
        if by_lines:
            folded: Json = {"startLine": fold.first_line, "endLine": fold.last_line}
        else:
            (first, left), (last, right) = position(fold.start, request.encoding), position(fold.end, request.encoding)
            folded = {"startLine": first, "startCharacter": left, "endLine": last, "endCharacter": right}
        if fold.kind and fold.kind in kinds:
            folded["kind"] = fold.kind.value
        converted.append(folded)
        if not count % _FOLDS_PER_PAUSE:
            yield
    return converted


@handler(needs_index=False, selection_range_provider=True)
def selection_ranges(request: Request, params: types.SelectionRangeParams) -> Job[list[Json]]:
    from c3ls.ide.reading.selection import selection_ranges

    chains = []
    for position in params.positions:
        chain: Json = {}
        for span in reversed(selection_ranges(request.file, request.offset(position))):
            chain = {"range": request.json_range(*span)} | ({"parent": chain} if chain else {})
        chains.append(chain)
        yield
    return chains


@handler(needs_index=False, document_link_provider={"resolveProvider": False})
def document_links(request: Request, _: types.DocumentLinkParams) -> Job[list[Json]]:
    from c3ls.ide.navigation.links import document_links

    links = yield from document_links(request.file)
    return [{"range": request.json_range(start, end), "target": request.client.uri(path)} for start, end, path in links]


@handler(needs_index=False)
def runnables(request: Request, _: Json) -> Job[list[Json]]:
    from c3ls.ide.running.runnables import runnables

    return [
        {"kind": kind.value, "name": name, "module": module, "range": request.json_range(*span)}
        for kind, name, module, span in (yield from runnables(request.file))
    ]
