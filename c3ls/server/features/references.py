"""References and document highlights."""

from lsprotocol import types

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.model.analysis import Role
from c3ls.semantics.program import Program
from c3ls.server.request import Json, Request, handler

_PLACES_PER_PAUSE = 300
_HIGHLIGHT_KINDS = {
    Role.DECLARATION: types.DocumentHighlightKind.Text.value,
    Role.READ: types.DocumentHighlightKind.Read.value,
    Role.WRITE: types.DocumentHighlightKind.Write.value,
}


def programs_using(request: Request, subject: Symbol | str) -> Job[list[Program]]:
    """Every target and project whose code may name a symbol or a module, the request's own first."""
    if isinstance(subject, str):
        sections = request.program.modules.get(subject)
        return (yield from request.programs_holding(sections[0].file if sections else request.file))
    if subject.kind in (Kind.LOCAL, Kind.LABEL):
        return [request.program]
    return (yield from request.programs_holding(subject.file))


@handler(references_provider=True)
def references(request: Request, params: types.ReferenceParams) -> Job[list[Json] | None]:
    from c3ls.ide.navigation.references import references, subject_at

    if (subject := subject_at(request.program, request.file, request.offset(params.position))) is None:
        return None
    found = yield from references((yield from programs_using(request, subject.meaning)), subject.meaning)
    uris = {file: request.uri(file) for file in {each.file for each in found}}
    places = []
    for count, (file, start, end, role) in enumerate(found, 1):
        if role is not Role.DECLARATION or params.context.include_declaration:
            places.append({"uri": uris[file], "range": request.json_range(start, end, file)})
        if not count % _PLACES_PER_PAUSE:
            yield
    return places


@handler(document_highlight_provider=True)
def highlights(request: Request, params: types.DocumentHighlightParams) -> Job[list[Json] | None]:
    from c3ls.ide.navigation.references import references, subject_at

    if (subject := subject_at(request.program, request.file, request.offset(params.position))) is None:
        return None
    found = yield from references([request.program], subject.meaning, within=request.file)
    return [{"range": request.json_range(each.start, each.end), "kind": _HIGHLIGHT_KINDS[each.role]} for each in found]
