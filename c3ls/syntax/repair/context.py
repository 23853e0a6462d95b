"""The place where the parser got stuck, with the tokens that led there."""

from c3ls.syntax.keywords import reserved_words
from c3ls.syntax.recognizer import Outcome, Progress, Recognizer, State, is_in_doc
from c3ls.syntax.repair.model import Gap
from c3ls.syntax.repair.source_text import SourceText
from c3ls.syntax.version import Version


class ErrorContext:
    def __init__(
        self,
        recognizer: Recognizer,
        source: SourceText,
        version: Version | None,
        state: State,
        offset: int,
        stuck: Progress,
    ) -> None:
        """Reading from `state` at `offset` got as far as `stuck`. Nothing before `offset` may change."""
        self.recognizer = recognizer
        self.source = source
        self.text = source.text
        self.version = version
        self.reserved = reserved_words(version)
        self.origin = Gap(state, offset, offset, source.token(offset).start)
        self.refused = source.token(stuck.start)
        self.gaps = self._gaps_before(stuck)
        self.here = self.gaps[-1]

    def fits(self, state: State, token: bytes) -> bool:
        return self.recognizer.after(state, token) is not None

    def before(self, gap: Gap) -> bytes:
        return self.text[gap.previous : gap.end]

    def _gaps_before(self, stuck: Progress) -> list[Gap]:
        state, previous, end, _ = self.gap_at(stuck.rewind) or self.origin
        gaps = []
        while True:
            step = self.recognizer.read(state, end, end + 1)
            is_last = step.outcome != Outcome.PAUSED
            # A token inserted after `<*` would be read as prose.
            if is_last or self.text[previous:end] != b"<*":
                gaps.append(Gap(state, previous, end, step.start))
            if is_last:
                return gaps
            state, previous, end = step.state, step.start, step.end

    def gap_at(self, end: int) -> Gap | None:
        if end <= self.origin.end:
            return None
        step = self.recognizer.read(self.origin.state, self.origin.end, end)
        if step.outcome != Outcome.PAUSED or step.end != end:
            return None
        return Gap(step.state, step.start, end, self.source.token(end).start)

    def statement_indent(self, gap: Gap) -> int:
        """The indentation of the line on which the statement before a gap starts."""
        first = gap.previous
        for earlier in reversed(self.gaps):
            if earlier.end < gap.end:
                first = earlier.start
                if self.before(earlier) in (b";", b"{", b"}", b"*>") or self.fits(earlier.state, b"defer"):
                    break
        return self.source.indent(first)

    def starts_new_statement(self, gap: Gap) -> bool:
        if gap.start == len(self.text) or is_in_doc(gap.state):
            return True
        return self.source.indent(gap.start) <= self.statement_indent(gap)

    def ends_line(self, end: int, following: int) -> bool:
        return following == len(self.text) or self.source.breaks_line(end, following)

    def preceding(self, gap: Gap) -> Gap:
        """The gap before the token that ends at this one."""
        return self.gaps[max(self.gaps.index(gap) - 1, 0)]
