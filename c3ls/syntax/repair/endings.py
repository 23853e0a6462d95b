"""Runs of tokens that finish what is open, found by asking the grammar."""

from collections.abc import Iterator

from c3ls.syntax.recognizer import State, is_in_doc
from c3ls.syntax.repair.mend import ATTRIBUTE, BLOCK, CONSTANT, NAME, TYPE, VARIABLE, Gap, Mend, Way
from c3ls.syntax.repair.site import Site

BLOCK_ENDS = (b"}", b"|}", b"$endif", b"$endswitch", b"$endfor", b"$endforeach")
# Taking the first of these that fits, again and again, finishes any construct.
_FINISHERS = (
    *(b")", b"]", b">]", b">)", *BLOCK_ENDS, b" *>", b";", NAME, b":", b">"),
    *(CONSTANT, TYPE, VARIABLE, b".", b"{", b"=", b"(", ATTRIBUTE, BLOCK, b"::"),
)
_AFTER_A_NAME = (b";", b",", b"(", b":", b"=")
_LONGEST_ENDING = 24


def give_up(site: Site) -> Mend:
    """Drops the rest of the text, and closes what is open."""
    state, tokens = site.here.state, list[bytes]()
    while not site.recognizer.may_end(state) and len(tokens) < 4 * len(site.here.state) + _LONGEST_ENDING:
        if (step := _finisher(site, state)) is None:
            break
        tokens.append(step[0])
        state = step[1]
    if not site.refused.text:
        return Mend(Way.SUPPLY, site.here, tuple(tokens), 0, state)
    return Mend(Way.SKIP, site.here, tuple(tokens), len(site.text), state)


def endings(site: Site, gap: Gap) -> Iterator[Mend]:
    """Ever longer runs of tokens that finish what is open."""
    state, tokens = gap.state, tuple[bytes, ...]()
    while len(tokens) < _LONGEST_ENDING and not site.recognizer.may_end(state):
        if (step := _finisher(site, state)) is None:
            return
        token, following = step
        if token in BLOCK_ENDS and not _may_close(site, token, state, gap, tokens):
            return
        state, tokens = following, (*tokens, token)
        yield Mend(Way.SUPPLY, gap, tokens, 0, state)


def _finisher(site: Site, state: State) -> tuple[bytes, State] | None:
    for token in _FINISHERS:
        following = site.recognizer.after(state, token)
        if following is not None and not _is_detour(site, state, token, following):
            return token, following
    return None


def _is_detour(site: Site, state: State, token: bytes, following: State) -> bool:
    """Whether it would start a path, label, member, comparison or instance that nothing calls for."""
    if token == NAME:
        return site.fits(following, b"::") and not any(site.fits(following, each) for each in _AFTER_A_NAME)
    if token == CONSTANT:
        return site.fits(following, b": (") or site.fits(following, b": {")
    if token == b" *>":
        return not is_in_doc(state) or is_in_doc(following)
    if token == b":":
        return site.fits(state, b"{ <* *>")
    if token == b".":
        return not site.fits(following, b"q(")
    return token == b"{" and site.fits(following, b"q }")


def _may_close(site: Site, token: bytes, state: State, gap: Gap, tokens: tuple[bytes, ...]) -> bool:
    supplied = tokens.count(b"{") - tokens.count(b"}")
    if supplied > 0 or gap.start == len(site.text):
        return True
    if token == b"}" and site.layout.open_braces + supplied <= 0:
        return False
    if token != b"}" and gap is site.here and site.refused.text[:1] in b"}$":
        return True
    ends_list = token == b"}" and not site.fits(state, b"int q;")
    return ends_list or site.layout.indent(gap.start) < site.statement_indent(gap)
