"""Checks on the analysis of marked C3."""

from markers import load

from c3ls.semantics.analyze import analyze
from c3ls.text.problem import Severity


def reference_at_cursor(fixture):
    item = fixture.file.item_at(fixture.cursor)
    return analyze(fixture.program, item).reference_at(fixture.cursor - item.start)


def check_resolves(marked, **options):
    """The name at ‸ means the declaration at «»."""
    fixture = load(marked, **options)
    reference = reference_at_cursor(fixture)
    assert reference is not None
    assert [(reference.symbol.path, *reference.symbol.span)] == fixture.spans


def check_type(marked, expected, **options):
    assert str(reference_at_cursor(load(marked, **options)).type) == expected


def findings(fixture):
    """Errors and warnings in all files, as (severity, code, marked text)."""
    return [
        (each.severity.name.lower(), each.code, item.text[each.start : each.end].decode())
        for file in fixture.program.files.values()
        for item in file.items
        for each in analyze(fixture.program, item).problems
        if each.severity < Severity.HINT
    ]


def check_findings(marked, *expected, **options):
    assert findings(load(marked, **options)) == list(expected)
