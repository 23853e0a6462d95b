"""Finds the repair for one syntax error: of those that let the parser get furthest, the most likely."""

import sys
from collections.abc import Iterator
from itertools import islice

from c3ls.syntax.recognizer import Outcome, is_in_doc
from c3ls.syntax.repair import c_idioms, misplaced, rust_idioms
from c3ls.syntax.repair.candidates import PARENTHESIZED, candidate_repairs
from c3ls.syntax.repair.closers import closing_sequences, give_up
from c3ls.syntax.repair.context import ErrorContext
from c3ls.syntax.repair.model import Repair, RepairKind
from c3ls.syntax.repair.patches import Patch, patched

# A repair that reads this many bytes past the error is as good as any.
_LOOKAHEAD_BYTES = 1500
_ALL_THE_WAY = sys.maxsize
_RESUMPTIONS = 40
_RECOGNISERS = (*c_idioms.RECOGNISERS, *misplaced.RECOGNISERS, *rust_idioms.RECOGNISERS)


def best_repair(context: ErrorContext) -> Repair:
    for repair in _rewrites(context):
        if _parsed_up_to(context, repair) > context.refused.start:
            return repair
    best, furthest = None, context.refused.start
    for repair in candidate_repairs(context):
        if (reach := _parsed_up_to(context, repair)) == _ALL_THE_WAY:
            return repair
        if reach > furthest and _is_convincing(context, repair, reach):
            # A less likely repair has to get to a later line.
            best, furthest = repair, context.source.line_end(reach)
    if best is not None:
        return best
    return _skip(context) if context.refused.text else give_up(context)


def _rewrites(context: ErrorContext) -> Iterator[Repair]:
    """Known constructs that start on the line of the error, the earliest first."""
    # An unfinished construct is often refused only at the first token of the next line.
    first = context.source.line_start(context.here.end)
    for gap in (each for each in context.gaps if each.start >= first and not is_in_doc(each.state)):
        for recognise in _RECOGNISERS:
            if (rewrite := recognise(context, gap)) is not None:
                moved = [Patch(start - gap.start, end - gap.start, text) for start, end, text in rewrite.patches]
                tokens = patched(context.text[gap.start : rewrite.end], moved).strip()
                if (state := context.recognizer.after(gap.state, tokens) if tokens else gap.state) is not None:
                    yield Repair(RepairKind.REWRITE, gap, (), rewrite.end, state, rewrite)


def _parsed_up_to(context: ErrorContext, repair: Repair) -> int:
    progress = context.recognizer.read(
        repair.state, repair.resume, max(repair.resume, context.refused.start) + _LOOKAHEAD_BYTES
    )
    if progress.outcome == Outcome.UNFINISHED and context.refused.text:
        # Braces that are still open are another mistake, unless this repair is what opened them.
        is_to_blame = b"{" in repair.tokens or context.text[repair.gap.start : repair.removed] == b"}"
        return progress.start if is_to_blame or context.source.open_braces <= 0 else _ALL_THE_WAY
    return progress.start if progress.outcome <= Outcome.UNFINISHED else _ALL_THE_WAY


def _is_convincing(context: ErrorContext, repair: Repair, reach: int) -> bool:
    if repair.tokens[-1:] in ((b"(",), (b"[",), (b"{",)):
        return context.before(repair.gap) in PARENTHESIZED
    if repair.kind in (RepairKind.CLOSE_QUOTE, RepairKind.RECASE) or reach > context.source.line_end(
        context.refused.start
    ):
        return True
    if repair.kind is RepairKind.INSERT and context.source.breaks_line(repair.gap.end, repair.gap.start):
        return True
    *_, third = islice(context.source.tokens(context.refused.start), 3)
    return reach >= third.end


def _skip(context: ErrorContext) -> Repair:
    """Skips as few tokens as possible, from the refused token on."""
    finishes = [
        Repair(RepairKind.INSERT, context.here, (), 0, context.here.state),
        *islice(closing_sequences(context, context.here), 8),
    ]
    best, furthest = Repair(RepairKind.SKIP, context.here, (), context.refused.end, context.here.state), 0
    for end, following in islice(_resumptions(context), _RESUMPTIONS):
        enough = context.source.token(context.source.line_end(following)).end
        # At the end of a line the statement should end too, and not take in the next one.
        ends_line = context.source.breaks_line(end, following) and not context.text.startswith(b"{", following)
        for ending in sorted(finishes, key=lambda each: ends_line and each.tokens[-1:] != (b";",)):
            repair = ending._replace(kind=RepairKind.SKIP, removed=end)
            reach = _parsed_up_to(context, repair)
            if reach > enough or following == len(context.text) == reach:
                return repair
            if reach > max(furthest, following) and (ends_line or not furthest):
                best, furthest = repair, reach
        if ends_line and furthest > following:
            break
    return best


def _resumptions(context: ErrorContext) -> Iterator[tuple[int, int]]:
    """The ends of runs of tokens with paired braces, each with the start of the token after it."""
    depth, end = 0, 0
    for token in context.source.tokens(context.refused.start):
        if end and (depth <= 0 or not token.text):
            yield end, token.start
            if token.text == b"}" and context.source.open_braces >= 0:
                return
        depth = max(depth + (token.text == b"{") - (token.text == b"}"), 0)
        end = token.end
