"""Which tokens the grammar accepts at the cursor. Asking the parse tables spares a hand-written list of contexts."""

from c3ls.syntax.grammar import language
from c3ls.syntax.recognizer import START, Outcome, Recognizer, State, is_in_doc
from c3ls.syntax.repair import recover
from c3ls.syntax.repair.patches import patched
from c3ls.syntax.version import Version

_NAMES = (b"q", b"Qq", b"Q")


class ExpectedTokens:
    def __init__(self, before: bytes, version: Version, *, may_start_statement: bool) -> None:
        """With `may_start_statement`, an unfinished line above is ended if no name can continue it."""
        self._version = version
        self._recognizer = Recognizer(before, version)
        self._state = _state_after(before, version)
        if self._state is None:
            self._state = _state_after_repairs(before, len(before.rstrip()) - 1, version)
        is_cut_off = may_start_statement and not any(map(self.accepts, _NAMES))
        # An editor indents the line after a missing `;`, and the repair would take that for a missing `,`.
        self.lacks_semicolon = is_cut_off and before.endswith((b" ", b"\t")) and all(map(self.accepts, (b";", b",")))
        if self.lacks_semicolon:
            self._state = self._after(b";")
        elif is_cut_off:
            self._state = _state_after_repairs(before, len(before), version)
        self.accepts_value = self.accepts(b"1")
        self.accepts_type = self.accepts(b"int")
        self.is_in_doc = self._state is not None and is_in_doc(self._state)

    def accepts(self, text: bytes) -> bool:
        return self._after(text) is not None

    def accepts_keyword(self, word: str) -> bool:
        """Whether the word is accepted as a keyword. The grammar reads some versions' keywords as names elsewhere."""
        if language(self._version).id_for_node_kind(word, False) is None:
            return self.accepts_value
        state = self._after(word.encode())
        names = (b"$q", b"$Qq") if word.startswith("$") else (b"q",)
        return state is not None and state not in map(self._after, names)

    def _after(self, text: bytes) -> State | None:
        return None if self._state is None else self._recognizer.after(self._state, text)


def _state_after(text: bytes, version: Version) -> State | None:
    progress = Recognizer(text, version).read(START, 0)
    return None if progress.outcome == Outcome.REFUSED else progress.state


def _state_after_repairs(text: bytes, last_start: int, version: Version) -> State | None:
    patches, _ = recover(text + b"q", version, version)
    earlier = [each for each in patches if each.start <= last_start and each.end <= len(text)]
    return _state_after(patched(text, earlier), version)
