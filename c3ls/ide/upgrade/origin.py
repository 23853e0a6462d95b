"""Works out which C3 a project was written for."""

import re

from c3ls.ide.upgrade.library import library_uses
from c3ls.ide.upgrade.overlay import Overlay
from c3ls.index.source import Item
from c3ls.jobs import Job
from c3ls.syntax.parsed import Parsed
from c3ls.syntax.problems import syntax_problems
from c3ls.syntax.release import Release
from c3ls.syntax.version import SERIES, Version
from c3ls.text.codes import Code
from c3ls.text.problem import Severity

# Once one series is this far ahead, the rest of the project is not read.
_CLEAR_LEAD = 25
_SIGN = re.compile(r"sign may change|'u?sz'")


def origin_of(overlay: Overlay) -> Job[Version]:
    """The series whose spelling fits best. Of several, the newest, unless the code has the errors of an older one."""
    target = overlay.program.version
    candidates = [each for each in SERIES if each.first <= target.first]
    refused = dict.fromkeys(candidates, 0)
    for item in overlay.items():
        for series in candidates:
            refused[series] += is_refused(item, series)
        counts = sorted(refused.values())
        if len(counts) == 1 or counts[1] - counts[0] >= _CLEAR_LEAD:
            break
        yield
    fitting = [each for each in candidates if refused[each] == min(refused.values())]
    if len(fitting) == 1:
        return fitting[0]
    before = Release(10**6, 0, 0)
    for view in overlay.views(overlay.items()):
        for use in library_uses(view):
            is_gone = use.token.start_byte not in view.analysis.references or use.change.parameters is not None
            before = min(before, use.change.release) if is_gone else before
        if any(each.code is Code.TYPE_MISMATCH and _SIGN.search(each.message) for each in view.analysis.problems):
            before = min(before, SERIES[2].first)
        yield
    return max([each for each in fitting if each.first < before] or fitting[:1])


def is_refused(item: Item, series: Version) -> bool:
    problems = syntax_problems(Parsed(item.text, series), is_interface_file=item.file.is_interface)
    return any(each.severity <= Severity.WARNING for each in problems)
