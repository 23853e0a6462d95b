"""Go to definition, declaration, type definition and implementation."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lsprotocol import types

from c3ls.jobs import Job
from c3ls.server.request import Json, Request, handler

if TYPE_CHECKING:
    from c3ls.ide.navigation.definition import Jump


@handler(definition_provider=True)
def definition(request: Request, params: types.DefinitionParams) -> Job[list[Json] | None]:
    from c3ls.ide.navigation.definition import definition, definition_by_uses

    place = request.program, request.file, request.offset(params.position)
    return _places(request, "definition", definition(*place) or (yield from definition_by_uses(*place)))


@handler(declaration_provider=True)
def declaration(request: Request, params: types.DeclarationParams) -> list[Json] | None:
    from c3ls.ide.navigation.definition import declaration

    return _places(request, "declaration", declaration(request.program, request.file, request.offset(params.position)))


@handler(type_definition_provider=True)
def type_definition(request: Request, params: types.TypeDefinitionParams) -> list[Json] | None:
    from c3ls.ide.navigation.definition import type_definition

    jump = type_definition(request.program, request.file, request.offset(params.position))
    return _places(request, "typeDefinition", jump)


@handler(implementation_provider=True)
def implementation(request: Request, params: types.ImplementationParams) -> Job[list[Json] | None]:
    from c3ls.ide.navigation.definition import definition
    from c3ls.ide.navigation.implementation import implementation

    if (jump := definition(request.program, request.file, request.offset(params.position))) is None:
        return None
    programs = yield from request.programs_holding(jump.targets[0].file)
    return _places(request, "implementation", (yield from implementation(programs, jump)))


def _places(request: Request, feature: str, jump: Jump | None) -> list[Json] | None:
    from c3ls.ide.navigation.hierarchy import extent

    if jump is None:
        return None
    places = [(each, request.uri(each.file), request.json_range(*each.span, each.file)) for each in jump.targets]
    if not request.client.supports(f"textDocument.{feature}.linkSupport"):
        return [{"uri": uri, "range": name} for _, uri, name in places]
    origin = {"originSelectionRange": request.json_range(*jump.origin)}
    return [
        origin
        | {"targetUri": uri, "targetRange": request.json_range(*extent(target), target.file)}
        | {"targetSelectionRange": name}
        for target, uri, name in places
    ]
