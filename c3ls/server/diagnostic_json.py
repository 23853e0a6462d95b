"""A finding as the protocol's Diagnostic, with as much as the client takes."""

from typing import TypeVar

from c3ls.lints.levels import LINT_CODES
from c3ls.lints.page_files import page_uri
from c3ls.semantics.program import Program
from c3ls.server.client import Client
from c3ls.server.plain_json import Json, json_range
from c3ls.text.codes import CODES, Code
from c3ls.text.lines import LineIndex
from c3ls.text.problem import Problem, Severity

Value = TypeVar("Value")


def diagnostic_json(
    client: Client, lines: LineIndex, problem: Problem, program: Program | None, cache_folder: str
) -> Json:
    item: Json = {
        "range": json_range(lines, problem.start, problem.end, client.encoding),
        "severity": problem.severity.value,
        "code": problem.code,
        "source": "c3c" if problem.code == Code.COMPILER else "c3ls",
        "message": problem.message,
    }
    has_page = problem.code in LINT_CODES and _capability(client, "codeDescriptionSupport", False)
    if has_page and (uri := page_uri(cache_folder, CODES[problem.code])):
        item["codeDescription"] = {"href": uri}
    if problem.tag and problem.tag.value in _capability(client, "tagSupport.valueSet", []):
        item["tags"] = [problem.tag.value]
    elif problem.tag and problem.severity is Severity.HINT and lines.text.count(b"\n", problem.start, problem.end):
        # A client that cannot fade it would underline whole pages.
        item["range"] = json_range(lines, problem.start, lines.line_end(lines.line_of(problem.start)), client.encoding)
    if problem.related and program and _capability(client, "relatedInformation", False):
        item["relatedInformation"] = [
            {
                "location": {
                    "uri": client.uri(file.path),
                    "range": json_range(file.lines, *related.place.span, client.encoding),
                },
                "message": related.message,
            }
            for related in problem.related
            if (file := program.files.get(related.place.path))
        ]
    return item


def _capability(client: Client, name: str, default: Value) -> Value:
    found: Value = client.capability(f"textDocument.publishDiagnostics.{name}", default)
    return found or client.capability(f"textDocument.diagnostic.{name}", default)
