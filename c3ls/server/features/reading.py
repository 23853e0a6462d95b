"""Semantic tokens and inlay hints."""

from __future__ import annotations

from array import array
from itertools import count
from math import ceil
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from lsprotocol import types

from c3ls.ide.reading.token_kinds import LEXICAL, MODIFIER_NAMES, STAND_INS, Token
from c3ls.jobs import Job
from c3ls.server.client import Client
from c3ls.server.request import Json, Request, handler
from c3ls.text.edits import changed_span

if TYPE_CHECKING:
    from c3ls.ide.reading.tokens import TokenEncoder

_RESULTS_KEPT = 16
_NUMBERS_PER_TOKEN = 5


def _legend(client: Client) -> list[Token]:
    known = client.capability("textDocument.semanticTokens.tokenTypes", [])
    optional = {*STAND_INS, *(LEXICAL if known else ())}
    return [each for each in Token if each in known or each not in optional]


def _options(client: Client) -> Json:
    legend = {"tokenTypes": [each.value for each in _legend(client)], "tokenModifiers": list(MODIFIER_NAMES)}
    return {"legend": legend, "range": True, "full": {"delta": True}}


class _Tokens:
    """One client's encoder, and what it was last sent for each file."""

    def __init__(self, client: Client) -> None:
        from c3ls.ide.reading.tokens import TokenEncoder

        legend = _legend(client)
        numbers = {each: legend.index(stand_in) for each, stand_in in STAND_INS.items()}
        numbers |= {each: number for number, each in enumerate(legend)}
        self.encoder: TokenEncoder = TokenEncoder(client.encoding, numbers)
        self.sent: dict[str, tuple[str, array[int]]] = {}
        self._ids = count(1)

    def remember(self, path: str, numbers: array[int]) -> str:
        self.sent.pop(path, None)
        self.sent[path] = str(next(self._ids)), numbers
        if len(self.sent) > _RESULTS_KEPT:
            del self.sent[next(iter(self.sent))]
        return self.sent[path][0]


_BY_CLIENT: WeakKeyDictionary[Client, _Tokens] = WeakKeyDictionary()


def _tokens(request: Request) -> _Tokens:
    if request.client not in _BY_CLIENT:
        _BY_CLIENT[request.client] = _Tokens(request.client)
    return _BY_CLIENT[request.client]


@handler(is_background=True, semantic_tokens_provider=_options)
def all_tokens(request: Request, _: types.SemanticTokensParams) -> Job[Json]:
    tokens = _tokens(request)
    numbers = yield from tokens.encoder.encode(request.program, request.file)
    return {"resultId": tokens.remember(request.file.path, numbers), "data": numbers.tolist()}


@handler(is_background=True)
def changed_tokens(request: Request, params: types.SemanticTokensDeltaParams) -> Job[Json]:
    tokens, path = _tokens(request), request.file.path
    numbers = yield from tokens.encoder.encode(request.program, request.file)
    previous_id, previous = tokens.sent.get(path, (None, numbers))
    result_id = tokens.remember(path, numbers)
    if previous_id != params.previous_result_id:
        return {"resultId": result_id, "data": numbers.tolist()}
    if previous == numbers:
        return {"resultId": result_id, "edits": []}
    # Some clients count on edits of whole tokens.
    size = numbers.itemsize * _NUMBERS_PER_TOKEN
    first, old_end, new_end = changed_span(previous.tobytes(), numbers.tobytes())
    start = first // size * _NUMBERS_PER_TOKEN
    old_stop, new_stop = (ceil(end / size) * _NUMBERS_PER_TOKEN for end in (old_end, new_end))
    edit = {"start": start, "deleteCount": old_stop - start, "data": numbers[start:new_stop].tolist()}
    return {"resultId": result_id, "edits": [edit]}


@handler()
def tokens_in_range(request: Request, params: types.SemanticTokensRangeParams) -> Job[Json]:
    numbers = yield from _tokens(request).encoder.encode(request.program, request.file, request.span(params.range))
    return {"data": numbers.tolist()}


@handler(is_background=True, inlay_hint_provider=True)
def inlay_hints(request: Request, params: types.InlayHintParams) -> Job[list[Json]]:
    from c3ls.ide.reading.inlay_hints import inlay_hints

    settings, hints = request.settings, []
    wanted = {"parameters": settings.inlay_parameter_names, "types": settings.inlay_types}
    for hint in (yield from inlay_hints(request.program, request.file, *request.span(params.range), **wanted)):
        kind = types.InlayHintKind.Type if hint.is_type else types.InlayHintKind.Parameter
        line, column = request.file.lines.position(hint.offset, request.encoding)
        position, is_suffix = {"line": line, "character": column}, hint.label.startswith(":")
        hints.append({"position": position, "label": hint.label, "kind": kind.value, "paddingRight": not is_suffix})
    return hints
