"""Go to definition."""

from lsprotocol import types

from c3ls.server.request import Json, Request, handles


@handles(types.TEXT_DOCUMENT_DEFINITION, definition_provider=True)
def definition(request: Request, params: types.DefinitionParams) -> list[Json] | None:
    from c3ls.ide.definition import definition

    jump = definition(request.program, request.file, request.offset(params.position))
    if jump is None:
        return None
    places = [(request.uri(target.file), request.json_range(*target.span, target.file)) for target in jump.targets]
    if not request.client.supports("textDocument.definition.linkSupport"):
        return [{"uri": uri, "range": name} for uri, name in places]
    origin = request.json_range(*jump.origin)
    return [
        {"originSelectionRange": origin, "targetUri": uri, "targetRange": name, "targetSelectionRange": name}
        for uri, name in places
    ]
