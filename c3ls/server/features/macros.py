"""`c3ls/expandMacro`: what the macro call at a position compiles to."""

from lsprotocol import types

from c3ls.server.request import Json, Request, handler


@handler()
def expand_macro(request: Request, params: Json) -> Json | None:
    from c3ls.ide.macros.expansion import expand_macro

    position = types.Position(params["position"]["line"], params["position"]["character"])
    found = expand_macro(request.program, request.file, request.offset(position))
    if found is None:
        return None
    return {"name": found.name, "expansion": found.text, "range": request.json_range(found.start, found.end)}
