"""The small mends that fit common mistakes."""

import re
from collections.abc import Iterator
from itertools import islice, takewhile

from c3ls.syntax.keywords import respelt_type
from c3ls.syntax.recognizer import is_in_doc
from c3ls.syntax.repair.endings import BLOCK_ENDS, endings
from c3ls.syntax.repair.mend import CONSTANT, HEADER, NAME, TYPE, Gap, Mend, Way
from c3ls.syntax.repair.site import Site
from c3ls.syntax.spelling import Case, case_of

PARENTHESIZED = (b"if", b"while", b"for", b"foreach", b"foreach_r", b"switch", b"assert")
_OMISSIONS = (b",", b"=", b"(", b")", b"]", b"{", b"[", b":", NAME, TYPE, CONSTANT, b"fn", b"const", b"+")
_CONFUSIONS = {
    b";": (b",", b":"),
    b",": (b";", b":"),
    b":": (b";", b"::", b"=", b","),
    b"::": (b".", b":"),
    b".": (b"::", b",", b";"),
    b"->": (b".", b"=>"),
    b")": (b"]", b"}"),
    b"]": (b")", b"}"),
    b"}": (b")", b"]"),
    b"==": (b"=",),
    b"=": (b":", b"=>"),
    b"in": (b":",),
    b"func": (b"fn",),
    b"function": (b"fn",),
    b"let": (b"var",),
}
_STAND_INS = {Case.LOWER: NAME, Case.TYPE: TYPE, Case.UPPER: CONSTANT}
_WORD = re.compile(rb"([$@#]?)(\w+)")
_C_ARRAY = re.compile(rb"\w+((?:\[[^]\r\n]*\])+)")
_DECLARATION = re.compile(rb"[\r\n](?=(?:fn|macro|struct|union|enum|interface|alias|def|typedef|const|extern) )")
_CLOSED_QUOTE = re.compile(rb"""(["'])(?:[^\\]|\\.)*?\1""", re.S)
_NEARBY_TOKENS = 4


def small_mends(site: Site) -> Iterator[Mend]:
    """The most likely first."""
    here, refused, nearby = site.here, site.refused.text, site.gaps[: -_NEARBY_TOKENS - 1 : -1]
    if refused[:1] in b"\"'" and refused and not _CLOSED_QUOTE.fullmatch(refused):
        yield from _closed_quotes(site)
    if not refused:
        yield from _brace_mends(site)
        yield from _closed_doc(site)
    for gap in site.gaps:
        # Another version's type reads as a name, and may lead the parser far astray.
        if site.version and respelt_type(site.before(gap).decode("latin-1"), site.version):
            yield from _respellings(site, site.preceding(gap))
    line_ends = [gap for gap in reversed(site.gaps) if site.ends_line(gap.end, gap.start)][:4]
    for gap in reversed(line_ends):
        # In `call(a;` the grammar reads on, since a macro's block parameters may follow.
        for earlier in site.gaps if site.before(gap) == b";" else ():
            if earlier.start == gap.previous:
                yield from takewhile(lambda mend: mend.tokens[-1] != b";", endings(site, earlier))
        if site.starts_anew(gap):
            yield from _line_endings(site, gap)
    if refused == b"{" and site.recognizer.may_end(here.state):
        yield from _headed(site, Mend(Way.SUPPLY, here, (), 0, here.state))
    if site.before(here) in PARENTHESIZED:
        yield from _omissions(site, here, (b"(",))
    yield from _array_after_name(site)
    if refused:
        yield from _brace_mends(site)
    for gap in nearby:
        yield from _respellings(site, gap)
        if site.text.startswith(b"->", gap.start):
            yield from _confusions(site, gap)
    is_word = refused[:1].isalnum() or refused[:1] in b"_$@#\"'`"
    if is_word:
        yield from _omissions(site, here, _OMISSIONS[:1])
    yield from takewhile(lambda mend: b"::" not in mend.tokens, endings(site, here))
    for gap in nearby[:2]:
        yield from _confusions(site, gap)
    if not is_word:
        yield from _removals(site, here)
    line_start = line_ends[0] if line_ends else site.gaps[0]
    for gap in dict.fromkeys([*nearby, line_start]):
        yield from _omissions(site, gap, _OMISSIONS)
        if gap is here or site.layout.token(gap.start).text.decode("latin-1") not in site.reserved:
            yield from _removals(site, gap)
        yield from _confusions(site, gap)
    before_braces = [gap for gap in site.gaps if site.text.startswith(b"{", gap.start)][-2:]
    for gap in dict.fromkeys([*nearby[1:2], *line_ends, *before_braces]):
        yield from endings(site, gap)
    if line_start not in nearby:
        yield from _respellings(site, line_start)


def _line_endings(site: Site, gap: Gap) -> Iterator[Mend]:
    """Those that keep the next line out of this line's statement."""
    continues = site.text[gap.start : gap.start + 1] in b"{})]" or is_in_doc(gap.state)
    for mend in endings(site, gap):
        if b"::" in mend.tokens and len(site.gaps) > 1:
            # A lowercase word where only a type or its module can stand is more often the type.
            yield from _respellings(site, site.preceding(gap), is_suspect=True)
            return
        if continues or mend.tokens[-1] in (b";", b":", b" *>", *BLOCK_ENDS):
            yield mend
        if site.text.startswith(b"{", gap.start) and site.recognizer.may_end(mend.state):
            yield from _headed(site, mend)


def _headed(site: Site, mend: Mend) -> Iterator[Mend]:
    """Makes a function of a block that stands at the top level."""
    if (state := site.recognizer.after(mend.state, b" ".join(HEADER))) is not None:
        yield mend._replace(tokens=(*mend.tokens, *HEADER), state=state)


def _omissions(site: Site, gap: Gap, tokens: tuple[bytes, ...]) -> Iterator[Mend]:
    for token in tokens:
        if token == b"{" and site.layout.open_braces >= 0:
            continue
        if token in (b"(", b"[") and site.layout.breaks_line(gap.end, site.refused.start):
            continue
        if (state := site.recognizer.after(gap.state, token)) is not None:
            yield Mend(Way.SUPPLY, gap, (token,), 0, state)


def _removals(site: Site, gap: Gap) -> Iterator[Mend]:
    if (token := site.layout.token(gap.start)).text:
        yield Mend(Way.REMOVE, gap, (), token.end, gap.state)


def _replaced(site: Site, way: Way, gap: Gap, end: int, replacement: bytes) -> Iterator[Mend]:
    if (state := site.recognizer.after(gap.state, replacement)) is not None:
        yield Mend(way, gap, (replacement,), end, state)
        following = site.layout.token(end).start
        if way is not Way.REPLACE and site.ends_line(end, following):
            for ending in endings(site, Gap(state, gap.start, end, following)):
                yield Mend(way, gap, (replacement, *ending.tokens), end, ending.state)


def _confusions(site: Site, gap: Gap) -> Iterator[Mend]:
    token = site.layout.token(gap.start)
    for replacement in _CONFUSIONS.get(token.text, ()):
        braces = (replacement == b"}") - (token.text == b"}")
        extends_number = replacement == b"." and site.before(gap)[:1].isdigit()
        if extends_number or (braces and braces * site.layout.open_braces <= 0):
            continue
        yield from _replaced(site, Way.REPLACE, gap, token.end, replacement)


def _respellings(site: Site, gap: Gap, *, is_suspect: bool = False) -> Iterator[Mend]:
    """A misspelt keyword, a name in the wrong case, or a keyword used as a name."""
    token = site.layout.token(gap.start)
    if (match := _WORD.fullmatch(token.text)) is None or token.text[:1].isdigit():
        return
    word = token.text.decode()
    if word in site.reserved:
        # A keyword that starts a line or a statement is meant as one.
        if site.layout.breaks_line(gap.end, gap.start) or site.before(gap) in (b"", b";", b"{", b"}"):
            return
    else:
        if token.text in _CONFUSIONS:
            yield from _confusions(site, gap)
        for keyword in sorted(keyword for keyword in site.reserved if _is_slip_of(word, keyword)):
            yield from _replaced(site, Way.REPLACE, gap, token.end, keyword.encode())
    # A name that ends its line and that the grammar took is more likely half-typed than miscased.
    if not is_suspect and gap is not site.here and site.ends_line(token.end, site.layout.token(token.end).start):
        return
    for case, stand_in in _STAND_INS.items():
        if case is not case_of(word) or word in site.reserved:
            spelt = (match[1] + stand_in).ljust(len(word), b"_")
            yield from _replaced(site, Way.RECASE, gap, token.end, spelt)


def _closed_quotes(site: Site) -> Iterator[Mend]:
    """The quote belongs before the closers that end the line, or else at its end."""
    start, quoted = site.refused.start, site.refused.text.rstrip()
    for length in dict.fromkeys([len(quoted.rstrip(b");,{} ")), len(quoted.rstrip(b";,")), len(quoted)]):
        literal = quoted[:1] + b" " * (length - 1) + quoted[:1]
        yield from _replaced(site, Way.CLOSE_QUOTE, site.here, start + length, literal)
    yield Mend(Way.REMOVE, site.here, (), start + 1, site.here.state)


def _closed_doc(site: Site) -> Iterator[Mend]:
    """Prose that runs to the end of the text should have stopped before its declaration."""
    opening = next((gap for gap in site.gaps[-2:] if site.text.startswith(b"<*", gap.start)), None)
    if opening is not None and (found := _DECLARATION.search(site.text, opening.start)):
        state = site.recognizer.after(opening.state, b"<* *>")
        if state is not None:
            yield Mend(Way.SUPPLY, Gap(state, opening.start, found.start(), found.end()), (b" *>",), 0, state)


def _array_after_name(site: Site) -> Iterator[Mend]:
    if (found := _C_ARRAY.match(site.text, site.here.previous)) and found.start(1) == site.refused.start:
        yield Mend(Way.MOVE_TO_TYPE, site.here, (), found.end(), site.here.state)


def _brace_mends(site: Site) -> Iterator[Mend]:
    if not (surplus := site.layout.open_braces):
        return
    written, wanted = (b"{", b"}") if surplus > 0 else (b"}", b"{")
    slips = [slip for slip in site.layout.slips if site.text.startswith(written, slip.brace)]
    for brace, partner in islice((slip for slip in slips if (slip.partner or slip.brace) > site.origin.end), 3):
        if partner is not None and (gap := site.gap_at(partner)) is not None:
            yield from _omissions(site, gap, (wanted,))
        if written == b"}" and (gap := site.gap_at(len(site.text[:brace].rstrip()))) is not None:
            yield from _removals(site, gap)


def _is_slip_of(word: str, keyword: str) -> bool:
    """Whether one letter is added, dropped or swapped with the next."""
    if len(keyword) < 4 or abs(len(word) - len(keyword)) > 1 or word[0] != keyword[0]:
        return False
    at = next((i for i, pair in enumerate(zip(word, keyword, strict=False)) if pair[0] != pair[1]), None)
    if at is None:
        return True
    swapped = word[:at] + word[at : at + 2][::-1] + word[at + 2 :]
    return swapped == keyword or word[at + 1 :] == keyword[at:] or word[at:] == keyword[at + 1 :]
