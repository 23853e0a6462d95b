"""Formatting of a document, of a range, and while typing."""

from lsprotocol import types

from c3ls.jobs import Job
from c3ls.server.request import Json, Refusal, Request, handler

_WIDEST_TAB = 32
_EDITS_PER_PAUSE = 250


@handler(needs_index=False, document_formatting_provider=True)
def format_document(request: Request, params: types.DocumentFormattingParams) -> Job[list[Json]]:
    return (yield from _format(request, params.options, None))


@handler(needs_index=False, document_range_formatting_provider=True)
def format_range(request: Request, params: types.DocumentRangeFormattingParams) -> Job[list[Json]]:
    return (yield from _format(request, params.options, request.span(params.range)))


@handler(
    needs_index=False,
    document_on_type_formatting_provider={"firstTriggerCharacter": "\n", "moreTriggerCharacter": [":", ";", "{", "}"]},
)
def format_on_type(request: Request, params: types.DocumentOnTypeFormattingParams) -> list[Json]:
    from c3ls.ide.formatting.on_type import indent_edits
    from c3ls.ide.formatting.style import Style

    style = Style(min(params.options.tab_size, _WIDEST_TAB) or Style().tab_size, not params.options.insert_spaces)
    edits = indent_edits(request.file, request.offset(params.position), style, after_line_break=params.ch == "\n")
    return [request.text_edit(edit) for edit in edits]


def _format(request: Request, options: types.FormattingOptions, span: tuple[int, int] | None) -> Job[list[Json]]:
    from c3ls.ide.formatting.difference import edits_between
    from c3ls.ide.formatting.document import format_edits, on_lines_of
    from c3ls.ide.formatting.style import Style
    from c3ls.project.compiler.c3fmt import C3fmtError, find_c3fmt, run_c3fmt

    file = request.file
    if (c3fmt := find_c3fmt(file.path)) is not None:
        try:
            formatted = yield from run_c3fmt(c3fmt, file.text)
        except C3fmtError as error:
            raise Refusal(str(error)) from error
        edits = yield from edits_between(file.text, formatted)
        edits = on_lines_of(file, span, edits) if span else edits
    else:
        tab_size = min(options.tab_size, _WIDEST_TAB) or Style().tab_size
        final_newlines = bool(options.insert_final_newline), bool(options.trim_final_newlines)
        edits = yield from format_edits(file, Style(tab_size, not options.insert_spaces, *final_newlines), span)
    converted = []
    for count, edit in enumerate(edits, 1):
        converted.append(request.text_edit(edit))
        if not count % _EDITS_PER_PAUSE:
            yield
    return converted
