"""Finds the mend for one syntax error: of those that let the parser get furthest, the most likely."""

import re
import sys
from collections.abc import Iterator
from itertools import islice, takewhile

from c3ls.syntax.keywords import keywords, respelt_type
from c3ls.syntax.recognizer import Outcome, Progress, Recognizer, State, is_in_doc
from c3ls.syntax.repair.layout import Layout
from c3ls.syntax.repair.mend import ATTRIBUTE, CONSTANT, HEADER, NAME, TYPE, VARIABLE, Gap, Mend, Way
from c3ls.syntax.spelling import Case, case_of
from c3ls.syntax.version import Version

BLOCK_ENDS = (b"}", b"|}", b"$endif", b"$endswitch", b"$endfor", b"$endforeach")
# Taking the first of these that fits, again and again, finishes any construct.
_FINISHERS = (
    *(b")", b"]", b">]", b">)", *BLOCK_ENDS, b" *>", b";", NAME, b":", b">"),
    *(CONSTANT, TYPE, VARIABLE, b".", b"{", b"=", b"(", ATTRIBUTE, b"::"),
)
_PARENTHESIZED = (b"if", b"while", b"for", b"foreach", b"foreach_r", b"switch", b"assert")
_AFTER_A_NAME = (b";", b",", b"(", b":", b"=")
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

# A mend that reads this many bytes past the error is as good as any.
_HORIZON = 1500
_ALL_THE_WAY = sys.maxsize
_NEARBY_TOKENS = 4
_LONGEST_ENDING = 24
_RESUMPTIONS = 40


class Search:
    def __init__(
        self,
        recognizer: Recognizer,
        layout: Layout,
        version: Version | None,
        state: State,
        offset: int,
        stuck: Progress,
    ) -> None:
        """Reading from `state` at `offset` got as far as `stuck`. Nothing before `offset` may change."""
        self.recognizer = recognizer
        self.layout = layout
        self.text = layout.text
        self.version = version
        self.reserved = keywords(version) if version else keywords(Version.V06) & keywords(Version.V08)
        self.origin = Gap(state, offset, offset, layout.token(offset).start)
        self.refused = layout.token(stuck.start)
        self.gaps = self._gaps_before(stuck)
        self.here = self.gaps[-1]

    def best(self) -> Mend:
        best, furthest = None, self.refused.start
        for mend in self._small_mends():
            if (reach := self._reach(mend)) == _ALL_THE_WAY:
                return mend
            if reach > furthest and self._is_convincing(mend, reach):
                # A less likely mend has to get to a later line.
                best, furthest = mend, self.layout.line_end(reach)
        if best is not None:
            return best
        return self._skip() if self.refused.text else self.give_up()

    def give_up(self) -> Mend:
        """Drops the rest of the text, and closes what is open."""
        state, tokens = self.here.state, list[bytes]()
        while not self.recognizer.may_end(state) and len(tokens) < 4 * len(self.here.state) + _LONGEST_ENDING:
            if (step := self._finisher(state)) is None:
                break
            tokens.append(step[0])
            state = step[1]
        if not self.refused.text:
            return Mend(Way.SUPPLY, self.here, tuple(tokens), 0, state)
        return Mend(Way.SKIP, self.here, tuple(tokens), len(self.text), state)

    def fits(self, state: State, token: bytes) -> bool:
        return self.recognizer.after(state, token) is not None

    def before(self, gap: Gap) -> bytes:
        return self.text[gap.previous : gap.end]

    def _gaps_before(self, stuck: Progress) -> list[Gap]:
        state, previous, end, _ = self._gap_at(stuck.rewind) or self.origin
        gaps = []
        while True:
            step = self.recognizer.read(state, end, end + 1)
            is_last = step.outcome != Outcome.PAUSED
            # Whatever is put after `<*` is prose.
            if is_last or self.text[previous:end] != b"<*":
                gaps.append(Gap(state, previous, end, step.start))
            if is_last:
                return gaps
            state, previous, end = step.state, step.start, step.end

    def _gap_at(self, end: int) -> Gap | None:
        if end <= self.origin.end:
            return None
        step = self.recognizer.read(self.origin.state, self.origin.end, end)
        if step.outcome != Outcome.PAUSED or step.end != end:
            return None
        return Gap(step.state, step.start, end, self.layout.token(end).start)

    def _reach(self, mend: Mend) -> int:
        progress = self.recognizer.read(mend.state, mend.resume, max(mend.resume, self.refused.start) + _HORIZON)
        if progress.outcome == Outcome.UNFINISHED and self.refused.text:
            # Braces that are still open are another mistake, unless this mend is what opened them.
            is_to_blame = b"{" in mend.tokens or self.text[mend.gap.start : mend.removed] == b"}"
            return progress.start if is_to_blame or self.layout.open_braces <= 0 else _ALL_THE_WAY
        return progress.start if progress.outcome <= Outcome.UNFINISHED else _ALL_THE_WAY

    def _is_convincing(self, mend: Mend, reach: int) -> bool:
        if mend.tokens[-1:] in ((b"(",), (b"[",), (b"{",)):
            return self.before(mend.gap) in _PARENTHESIZED
        if mend.way in (Way.CLOSE_QUOTE, Way.RECASE) or reach > self.layout.line_end(self.refused.start):
            return True
        if mend.way is Way.SUPPLY and self.layout.breaks_line(mend.gap.end, mend.gap.start):
            return True
        *_, third = islice(self.layout.tokens(self.refused.start), 3)
        return reach >= third.end

    def _small_mends(self) -> Iterator[Mend]:
        """The most likely first."""
        here, refused, nearby = self.here, self.refused.text, self.gaps[: -_NEARBY_TOKENS - 1 : -1]
        if refused[:1] in b"\"'" and refused and not _CLOSED_QUOTE.fullmatch(refused):
            yield from self._closed_quotes()
        if not refused:
            yield from self._brace_mends()
            yield from self._closed_doc()
        for gap in self.gaps:
            # Another version's type reads as a name, and may lead the parser far astray.
            if self.version and respelt_type(self.before(gap).decode("latin-1"), self.version):
                yield from self._respellings(self.gaps[max(self.gaps.index(gap) - 1, 0)])
        line_ends = [gap for gap in reversed(self.gaps) if self.layout.breaks_line(gap.end, gap.start)][:4]
        for gap in reversed(line_ends):
            # In `call(a;` the grammar reads on, since a macro's block parameters may follow.
            for earlier in self.gaps if self.before(gap) == b";" else ():
                if earlier.start == gap.previous:
                    yield from takewhile(lambda mend: mend.tokens[-1] != b";", self._endings(earlier))
            if self._starts_anew(gap):
                yield from self._line_endings(gap)
        if refused == b"{" and self.recognizer.may_end(here.state):
            yield from self._headed(Mend(Way.SUPPLY, here, (), 0, here.state))
        if self.before(here) in _PARENTHESIZED:
            yield from self._omissions(here, (b"(",))
        yield from self._array_after_name()
        if refused:
            yield from self._brace_mends()
        for gap in nearby:
            yield from self._respellings(gap)
            if self.text.startswith(b"->", gap.start):
                yield from self._confusions(gap)
        is_word = refused[:1].isalnum() or refused[:1] in b"_$@#\"'`"
        if is_word:
            yield from self._omissions(here, _OMISSIONS[:1])
        yield from takewhile(lambda mend: b"::" not in mend.tokens, self._endings(here))
        for gap in nearby[:2]:
            yield from self._confusions(gap)
        if not is_word:
            yield from self._removals(here)
        line_start = line_ends[0] if line_ends else self.gaps[0]
        for gap in dict.fromkeys([*nearby, line_start]):
            yield from self._omissions(gap, _OMISSIONS)
            if gap is here or self.layout.token(gap.start).text.decode("latin-1") not in self.reserved:
                yield from self._removals(gap)
            yield from self._confusions(gap)
        before_braces = [gap for gap in self.gaps if self.text.startswith(b"{", gap.start)][-2:]
        for gap in dict.fromkeys([*nearby[1:2], *line_ends, *before_braces]):
            yield from self._endings(gap)
        if line_start not in nearby:
            yield from self._respellings(line_start)

    def _statement_indent(self, gap: Gap) -> int:
        """That of the first line of the statement that ends at a gap, or goes on over it."""
        first = gap.previous
        for earlier in reversed(self.gaps):
            if earlier.end < gap.end:
                first = earlier.start
                if self.before(earlier) in (b";", b"{", b"}", b"*>") or self.fits(earlier.state, b"defer"):
                    break
        return self.layout.indent(first)

    def _starts_anew(self, gap: Gap) -> bool:
        if gap.start == len(self.text) or is_in_doc(gap.state):
            return True
        return self.layout.indent(gap.start) <= self._statement_indent(gap)

    def _line_endings(self, gap: Gap) -> Iterator[Mend]:
        """Those that keep the next line out of this line's statement."""
        continues = self.text[gap.start : gap.start + 1] in b"{})]" or is_in_doc(gap.state)
        for mend in self._endings(gap):
            if b"::" in mend.tokens and len(self.gaps) > 1:
                # A lowercase word where only a type or its module can stand is more often the type.
                yield from self._respellings(self.gaps[max(self.gaps.index(gap) - 1, 0)])
                return
            if continues or mend.tokens[-1] in (b";", b":", b" *>", *BLOCK_ENDS):
                yield mend
            if self.text.startswith(b"{", gap.start) and self.recognizer.may_end(mend.state):
                yield from self._headed(mend)

    def _headed(self, mend: Mend) -> Iterator[Mend]:
        """Makes a function of a block that stands at the top level."""
        if (state := self.recognizer.after(mend.state, b" ".join(HEADER))) is not None:
            yield mend._replace(tokens=(*mend.tokens, *HEADER), state=state)

    def _finisher(self, state: State) -> tuple[bytes, State] | None:
        for token in _FINISHERS:
            following = self.recognizer.after(state, token)
            if following is not None and not self._is_detour(state, token, following):
                return token, following
        return None

    def _is_detour(self, state: State, token: bytes, following: State) -> bool:
        """Whether it would start a path, label, member, comparison or instance that nothing calls for."""
        if token == NAME:
            return self.fits(following, b"::") and not any(self.fits(following, each) for each in _AFTER_A_NAME)
        if token == CONSTANT:
            return self.fits(following, b": (") or self.fits(following, b": {")
        if token == b" *>":
            return not is_in_doc(state) or is_in_doc(following)
        if token == b":":
            return self.fits(state, b"{ <* *>")
        if token == b".":
            return not self.fits(following, b"q(")
        return token == b"{" and self.fits(following, b"q }")

    def _endings(self, gap: Gap) -> Iterator[Mend]:
        """Ever longer runs of tokens that finish what is open."""
        state, tokens = gap.state, tuple[bytes, ...]()
        while len(tokens) < _LONGEST_ENDING and not self.recognizer.may_end(state):
            if (step := self._finisher(state)) is None:
                return
            token, following = step
            if token in BLOCK_ENDS and not self._may_close(token, state, gap, tokens):
                return
            state, tokens = following, (*tokens, token)
            yield Mend(Way.SUPPLY, gap, tokens, 0, state)

    def _may_close(self, token: bytes, state: State, gap: Gap, tokens: tuple[bytes, ...]) -> bool:
        supplied = tokens.count(b"{") - tokens.count(b"}")
        if supplied > 0 or gap.start == len(self.text):
            return True
        if token == b"}" and self.layout.open_braces + supplied <= 0:
            return False
        if token != b"}" and gap is self.here and self.refused.text[:1] in b"}$":
            return True
        ends_list = token == b"}" and not self.fits(state, b"int q;")
        return ends_list or self.layout.indent(gap.start) < self._statement_indent(gap)

    def _omissions(self, gap: Gap, tokens: tuple[bytes, ...]) -> Iterator[Mend]:
        for token in tokens:
            if token == b"{" and self.layout.open_braces >= 0:
                continue
            if token in (b"(", b"[") and self.layout.breaks_line(gap.end, self.refused.start):
                continue
            if (state := self.recognizer.after(gap.state, token)) is not None:
                yield Mend(Way.SUPPLY, gap, (token,), 0, state)

    def _removals(self, gap: Gap) -> Iterator[Mend]:
        if (token := self.layout.token(gap.start)).text:
            yield Mend(Way.REMOVE, gap, (), token.end, gap.state)

    def _replaced(self, way: Way, gap: Gap, end: int, replacement: bytes) -> Iterator[Mend]:
        if (state := self.recognizer.after(gap.state, replacement)) is not None:
            yield Mend(way, gap, (replacement,), end, state)
            following = self.layout.token(end).start
            if way is not Way.REPLACE and (following == len(self.text) or self.layout.breaks_line(end, following)):
                for ending in self._endings(Gap(state, gap.start, end, following)):
                    yield Mend(way, gap, (replacement, *ending.tokens), end, ending.state)

    def _confusions(self, gap: Gap) -> Iterator[Mend]:
        token = self.layout.token(gap.start)
        for replacement in _CONFUSIONS.get(token.text, ()):
            braces = (replacement == b"}") - (token.text == b"}")
            if braces and braces * self.layout.open_braces <= 0:
                continue
            yield from self._replaced(Way.REPLACE, gap, token.end, replacement)

    def _respellings(self, gap: Gap) -> Iterator[Mend]:
        """A misspelt keyword, a name in the wrong case, or a keyword used as a name."""
        token = self.layout.token(gap.start)
        if (match := _WORD.fullmatch(token.text)) is None or token.text[:1].isdigit():
            return
        word = token.text.decode()
        if word in self.reserved:
            # A keyword that starts a line or a statement is meant as one.
            if self.layout.breaks_line(gap.end, gap.start) or self.before(gap) in (b"", b";", b"{", b"}"):
                return
        else:
            if token.text in _CONFUSIONS:
                yield from self._confusions(gap)
            for keyword in sorted(keyword for keyword in self.reserved if _is_slip_of(word, keyword)):
                yield from self._replaced(Way.REPLACE, gap, token.end, keyword.encode())
        for case, stand_in in _STAND_INS.items():
            if case is not case_of(word) or word in self.reserved:
                spelt = (match[1] + stand_in).ljust(len(word), b"_")
                yield from self._replaced(Way.RECASE, gap, token.end, spelt)

    def _closed_quotes(self) -> Iterator[Mend]:
        """The quote belongs before the closers that end the line, or else at its end."""
        start, quoted = self.refused.start, self.refused.text.rstrip()
        for length in dict.fromkeys([len(quoted.rstrip(b");,{} ")), len(quoted.rstrip(b";,")), len(quoted)]):
            literal = quoted[:1] + b" " * (length - 1) + quoted[:1]
            yield from self._replaced(Way.CLOSE_QUOTE, self.here, start + length, literal)
        yield Mend(Way.REMOVE, self.here, (), start + 1, self.here.state)

    def _closed_doc(self) -> Iterator[Mend]:
        """Prose that runs to the end of the text should have stopped before its declaration."""
        opening = next((gap for gap in self.gaps[-2:] if self.text.startswith(b"<*", gap.start)), None)
        if opening is not None and (found := _DECLARATION.search(self.text, opening.start)):
            state = self.recognizer.after(opening.state, b"<* *>")
            if state is not None:
                yield Mend(Way.SUPPLY, Gap(state, opening.start, found.start(), found.end()), (b" *>",), 0, state)

    def _array_after_name(self) -> Iterator[Mend]:
        if (found := _C_ARRAY.match(self.text, self.here.previous)) and found.start(1) == self.refused.start:
            yield Mend(Way.MOVE_TO_TYPE, self.here, (), found.end(), self.here.state)

    def _brace_mends(self) -> Iterator[Mend]:
        if not (surplus := self.layout.open_braces):
            return
        written, wanted = (b"{", b"}") if surplus > 0 else (b"}", b"{")
        slips = [slip for slip in self.layout.slips if self.text.startswith(written, slip.brace)]
        for brace, partner in islice((slip for slip in slips if (slip.partner or slip.brace) > self.origin.end), 3):
            if partner is not None and (gap := self._gap_at(partner)) is not None:
                yield from self._omissions(gap, (wanted,))
            if written == b"}" and (gap := self._gap_at(len(self.text[:brace].rstrip()))) is not None:
                yield from self._removals(gap)

    def _skip(self) -> Mend:
        """Leaves out as little as it can, from the refused token on."""
        endings = [Mend(Way.SUPPLY, self.here, (), 0, self.here.state), *islice(self._endings(self.here), 8)]
        best, furthest = Mend(Way.SKIP, self.here, (), self.refused.end, self.here.state), 0
        for end, following in islice(self._resumptions(), _RESUMPTIONS):
            enough = self.layout.token(self.layout.line_end(following)).end
            # At the end of a line the statement should end too, and not take in the next one.
            ends_line = self.layout.breaks_line(end, following) and not self.text.startswith(b"{", following)
            for ending in sorted(endings, key=lambda each: ends_line and each.tokens[-1:] != (b";",)):
                mend = ending._replace(way=Way.SKIP, removed=end)
                reach = self._reach(mend)
                if reach > enough or following == len(self.text) == reach:
                    return mend
                if reach > max(furthest, following) and (ends_line or not furthest):
                    best, furthest = mend, reach
            if ends_line and furthest > following:
                break
        return best

    def _resumptions(self) -> Iterator[tuple[int, int]]:
        """The ends of runs of tokens with paired braces, each with the start of the token after it."""
        depth, end = 0, 0
        for token in self.layout.tokens(self.refused.start):
            if end and (depth <= 0 or not token.text):
                yield end, token.start
                if token.text == b"}" and self.layout.open_braces >= 0:
                    return
            depth = max(depth + (token.text == b"{") - (token.text == b"}"), 0)
            end = token.end


def _is_slip_of(word: str, keyword: str) -> bool:
    """Whether one letter is added, dropped or swapped with the next."""
    if len(keyword) < 4 or abs(len(word) - len(keyword)) > 1 or word[0] != keyword[0]:
        return False
    at = next((i for i, pair in enumerate(zip(word, keyword, strict=False)) if pair[0] != pair[1]), None)
    if at is None:
        return True
    swapped = word[:at] + word[at : at + 2][::-1] + word[at + 2 :]
    return swapped == keyword or word[at + 1 :] == keyword[at:] or word[at:] == keyword[at + 1 :]
