"""Which findings are shown, and how gravely."""

from typing import Final

from c3ls.index.source import Item
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.findings import Finding
from c3ls.syntax.parsed import Parsed
from c3ls.text.codes import Code, Severity
from c3ls.text.problem import Problem, Tag

_TAGS: Final = {Code.DEPRECATED: Tag.DEPRECATED}


def problems_of(item: Item, findings: list[Finding]) -> list[Problem]:
    """A compile-time loop may repeat a finding; the surest is kept."""
    found: dict[tuple[int, int, Code], Problem] = {}
    parsed = item.parsed
    for each in sorted(findings, key=lambda each: -each.checking):
        is_hint = each.code.severity is Severity.HINT
        if each.checking < (Checking.INACTIVE if is_hint else each.least) or each.start == each.end:
            continue
        end = each.end
        # A finding about a long construct marks its first line.
        if not is_hint and (line_end := parsed.chars.find("\n", each.start, end)) > each.start:
            end = each.start + len(parsed.chars[each.start : line_end].rstrip())
        severity = Severity.HINT if is_hint else Severity.ERROR if each.checking is Checking.LIVE else Severity.WARNING
        tag = _TAGS.get(each.code, Tag.UNNECESSARY) if is_hint else None
        problem = Problem(
            each.code,
            each.message,
            each.start,
            end,
            severity,
            tag,
            tuple(each.related),
            tuple(each.fixes),
            tuple(each.subjects),
        )
        if not parsed.errors or not _follows_from_syntax(parsed, each):
            found.setdefault((each.start, each.end, each.code), problem)
    return sorted(found.values(), key=lambda each: each.start)


def _follows_from_syntax(parsed: Parsed, finding: Finding) -> bool:
    """Whether it holds a repair, stands on a broken line, or is about a name that such a line may declare."""
    text = parsed.text
    if any(start <= finding.end and finding.start <= end for start, end in parsed.repairs):
        return True
    for error in parsed.errors:
        start, end = text.rfind(b"\n", 0, error.start) + 1, text.find(b"\n", error.end)
        end = len(text) if end < 0 else end
        if finding.start <= end and finding.end >= start:
            return True
        if finding.code is Code.UNKNOWN_NAME and text.find(text[finding.start : finding.end], start, end) >= 0:
            return True
    return False
