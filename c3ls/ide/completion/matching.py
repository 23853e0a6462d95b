"""Scores how well a name matches the typed text."""

import re
from collections.abc import Iterator
from functools import cached_property

_SIGILS = "@$#"
# Fewer letters than this match too much in the middle of names.
_SHORTEST_INNER = 3
EXACT, PREFIX, NO_SIGIL, OTHER_CASE, INNER_WORD, SCATTERED = 12.0, 0.0, -8.0, -40.0, -55.0, -70.0


class NameList:
    """Many names in one string, which a regular expression searches at the speed of C."""

    def __init__(self, names: list[str]) -> None:
        self.text = "\n".join(["", *names, ""])

    @cached_property
    def lowered(self) -> str:
        return self.text.lower()

    def name_at(self, offset: int) -> str:
        return self.text[self.text.rfind("\n", 0, offset + 1) + 1 : self.text.find("\n", offset + 1)]


class Matcher:
    def __init__(self, typed: str) -> None:
        self.typed = typed
        self.letters = typed.lstrip(_SIGILS)
        self.sigil = typed[: len(typed) - len(self.letters)]
        self._lowered = self.letters.lower()
        self.prefixes = [typed] if self.sigil or not typed else [typed, "@" + typed]

    def quality(self, name: str) -> float | None:
        """Higher is better; None is no match."""
        if name.startswith(self.typed):
            return EXACT if name == self.typed else PREFIX
        if not name.startswith(self.sigil):
            return None
        bare = name.lstrip(_SIGILS)
        if bare.startswith(self.letters):
            return NO_SIGIL
        lowered = bare.lower()
        if lowered.startswith(self._lowered):
            return OTHER_CASE
        at = lowered.find(self._lowered) if len(self._lowered) >= _SHORTEST_INNER else -1
        if at > 0 and (bare[at - 1] == "_" or (bare[at].isupper() and not bare[at - 1].isupper())):
            return INNER_WORD
        if lowered[:1] != self._lowered[:1]:
            return None
        rest = iter(lowered)
        return SCATTERED if all(letter in rest for letter in self._lowered) else None

    def prefix_matches(self, names: NameList) -> Iterator[str]:
        """The names that start with the typed text."""
        text = names.text
        for prefix in self.prefixes:
            opening = "\n" + prefix
            at = text.find(opening)
            while 0 <= at < len(text) - 1:
                end = text.find("\n", at + 1)
                yield text[at + 1 : end]
                at = text.find(opening, end)

    def fuzzy_matches(self, names: NameList) -> Iterator[str]:
        """A superset of the names that match without having the typed text as a prefix."""
        for pattern in self._fuzzy_patterns:
            for match in pattern.finditer(names.lowered):
                yield names.name_at(match.start())

    @cached_property
    def _fuzzy_patterns(self) -> list[re.Pattern[str]]:
        if not self._lowered:
            return []
        scattered = "\n@?" + self._lowered[0] + "".join(f"[^\n{letter}]*+{letter}" for letter in self._lowered[1:])
        inner = [self._lowered] if len(self._lowered) >= _SHORTEST_INNER else []
        return [re.compile(each) for each in (*inner, scattered)]
