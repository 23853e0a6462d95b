"""Runs the lints on one item, and keeps their findings for as long as they hold."""

import logging
import os
from itertools import count

from c3ls.flow.summaries import Allowance, Unfinished
from c3ls.index.source import Item
from c3ls.index.summary import CALLABLE_KINDS
from c3ls.jobs import Job
from c3ls.lints.context import LintContext, SharedWorkFailed
from c3ls.lints.lint import Lint
from c3ls.lints.registry import LINTS
from c3ls.semantics.analysis import Analysis, LintResult
from c3ls.semantics.program import Program
from c3ls.text.problem import Severity

_LONG_FUNCTION_BYTES = 8_000
_BYTES_PER_STEP = 4_000
log = logging.getLogger(__name__)


def lint_item(program: Program, item: Item, analysis: Analysis, *, may_pause: bool = True) -> Job[LintResult]:
    """The findings are in the item's offsets. No ignore comment or level has been applied to them."""
    if analysis.lints is None or not _still_holds(analysis.lints):
        result = LintResult([], {})
        for symbol in item.symbols if _is_linted(program, item, analysis) else ():
            if symbol.kind in CALLABLE_KINDS:
                cx = LintContext(program, symbol, analysis)
                for lint in LINTS:
                    if may_pause:
                        yield from _run_in_steps(lint, cx)
                    else:
                        _run(lint, cx)
                result.problems += cx.problems.values()
                result.bodies_read |= cx.bodies_read
        analysis.lints = result
    return analysis.lints


def _is_linted(program: Program, item: Item, analysis: Analysis) -> bool:
    """What a function does is known only if all of it could be typed."""
    if not program.is_linted or item.file.is_library or analysis.is_inactive or analysis.has_findings:
        return False
    if any(each.severity is Severity.ERROR for each in item.syntax_problems or ()):
        return False
    return b"{" in item.text or b"=>" in item.text


def would_take_long(program: Program, item: Item, analysis: Analysis) -> bool:
    """Too long for a keystroke. Unlike the checker, the lints cannot take up a function where an edit left it."""
    if len(item.text) <= _LONG_FUNCTION_BYTES or not _is_linted(program, item, analysis):
        return False
    return item.is_function and (analysis.lints is None or not _still_holds(analysis.lints))


def _still_holds(result: LintResult) -> bool:
    """`Program` drops it when a declaration that those bodies use changes."""
    return all(item.text is text for item, text in result.bodies_read.items())


def _run_in_steps(lint: Lint, cx: LintContext) -> Job[None]:
    """Each try summarizes some more callees. The steps grow, so that it ends even if their cache overflows."""
    for size in count(_BYTES_PER_STEP, _BYTES_PER_STEP // 20):
        try:
            with Allowance(cx.db, size):
                _run(lint, cx)
            break
        except Unfinished:
            yield
    yield


def _run(lint: Lint, cx: LintContext) -> None:
    """A failure costs the findings of this lint in this function."""
    try:
        lint.check(cx)
    except Unfinished:
        raise
    except (SharedWorkFailed, RecursionError):
        pass
    except Exception:
        if os.environ.get("C3LS_STRICT"):
            raise
        log.exception("The lint %s failed on '%s' in %s", lint.code, cx.symbol.name, cx.item.file.path)
