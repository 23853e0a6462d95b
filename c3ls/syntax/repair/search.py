"""Finds the mend for one syntax error: of those that let the parser get furthest, the most likely."""

import sys
from collections.abc import Iterator
from itertools import islice

from c3ls.syntax.recognizer import Outcome
from c3ls.syntax.repair.endings import endings, give_up
from c3ls.syntax.repair.guesses import PARENTHESIZED, small_mends
from c3ls.syntax.repair.mend import Mend, Way
from c3ls.syntax.repair.site import Site

# A mend that reads this many bytes past the error is as good as any.
_HORIZON = 1500
_ALL_THE_WAY = sys.maxsize
_RESUMPTIONS = 40


def best_mend(site: Site) -> Mend:
    best, furthest = None, site.refused.start
    for mend in small_mends(site):
        if (reach := _reach(site, mend)) == _ALL_THE_WAY:
            return mend
        if reach > furthest and _is_convincing(site, mend, reach):
            # A less likely mend has to get to a later line.
            best, furthest = mend, site.layout.line_end(reach)
    if best is not None:
        return best
    return _skip(site) if site.refused.text else give_up(site)


def _reach(site: Site, mend: Mend) -> int:
    progress = site.recognizer.read(mend.state, mend.resume, max(mend.resume, site.refused.start) + _HORIZON)
    if progress.outcome == Outcome.UNFINISHED and site.refused.text:
        # Braces that are still open are another mistake, unless this mend is what opened them.
        is_to_blame = b"{" in mend.tokens or site.text[mend.gap.start : mend.removed] == b"}"
        return progress.start if is_to_blame or site.layout.open_braces <= 0 else _ALL_THE_WAY
    return progress.start if progress.outcome <= Outcome.UNFINISHED else _ALL_THE_WAY


def _is_convincing(site: Site, mend: Mend, reach: int) -> bool:
    if mend.tokens[-1:] in ((b"(",), (b"[",), (b"{",)):
        return site.before(mend.gap) in PARENTHESIZED
    if mend.way in (Way.CLOSE_QUOTE, Way.RECASE) or reach > site.layout.line_end(site.refused.start):
        return True
    if mend.way is Way.SUPPLY and site.layout.breaks_line(mend.gap.end, mend.gap.start):
        return True
    *_, third = islice(site.layout.tokens(site.refused.start), 3)
    return reach >= third.end


def _skip(site: Site) -> Mend:
    """Leaves out as little as it can, from the refused token on."""
    finishes = [Mend(Way.SUPPLY, site.here, (), 0, site.here.state), *islice(endings(site, site.here), 8)]
    best, furthest = Mend(Way.SKIP, site.here, (), site.refused.end, site.here.state), 0
    for end, following in islice(_resumptions(site), _RESUMPTIONS):
        enough = site.layout.token(site.layout.line_end(following)).end
        # At the end of a line the statement should end too, and not take in the next one.
        ends_line = site.layout.breaks_line(end, following) and not site.text.startswith(b"{", following)
        for ending in sorted(finishes, key=lambda each: ends_line and each.tokens[-1:] != (b";",)):
            mend = ending._replace(way=Way.SKIP, removed=end)
            reach = _reach(site, mend)
            if reach > enough or following == len(site.text) == reach:
                return mend
            if reach > max(furthest, following) and (ends_line or not furthest):
                best, furthest = mend, reach
        if ends_line and furthest > following:
            break
    return best


def _resumptions(site: Site) -> Iterator[tuple[int, int]]:
    """The ends of runs of tokens with paired braces, each with the start of the token after it."""
    depth, end = 0, 0
    for token in site.layout.tokens(site.refused.start):
        if end and (depth <= 0 or not token.text):
            yield end, token.start
            if token.text == b"}" and site.layout.open_braces >= 0:
                return
        depth = max(depth + (token.text == b"{") - (token.text == b"}"), 0)
        end = token.end
