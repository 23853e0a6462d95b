"""The releases of C3 that some code may be written for."""

import re
from typing import NamedTuple

from c3ls.syntax.differences import Difference
from c3ls.syntax.release import LAST_RELEASES, NEWEST, OLDEST, Release, Releases


class Version(NamedTuple):
    """One release where the compiler or a setting tells, and several of one series where only the library does."""

    first: Release
    last: Release

    @staticmethod
    def parse(text: str) -> "Version":
        """`0.7.11` is one release, and `0.7` is all that we know of that series. Any suffix is ignored."""
        match = re.match(r"v?(\d{1,4})\.(\d{1,4})(?:\.(\d{1,4}))?", text.strip())
        if match is None or (first := Release(*(int(part or 0) for part in match.groups()))) < OLDEST:
            raise ValueError("it must be a version from 0.6 on, such as 0.7 or 0.8.3")
        known = [last for last in LAST_RELEASES if last[:2] == first[:2] and match[3] is None]
        return Version(first, known[0] if known else first)

    def has(self, difference: Releases) -> bool:
        """Whether every possible release has it. Ask this before refusing code because of it."""
        return difference.since <= self.first and self.last < difference.until

    def may_have(self, difference: Releases) -> bool:
        """Whether some possible release has it. Ask this to accept code that needs it."""
        return difference.since <= self.last and self.first < difference.until

    def deprecates(self, difference: Releases) -> bool:
        return difference.deprecated <= self.first and self.may_have(difference)

    def narrowed(self, other: "Version") -> "Version | None":
        """The releases that both allow."""
        first, last = max(self.first, other.first), min(self.last, other.last)
        return Version(first, last) if first <= last else None

    @property
    def is_newer_than_known(self) -> bool:
        return self.last > NEWEST

    @property
    def minor(self) -> int:
        """The series whose grammar reads it: 6, 7 or 8. A series of the future is read as the newest."""
        return min(self.first, NEWEST).minor

    @property
    def label(self) -> str:
        """`0.8.2`, `0.8.5 to 0.8.6`, or `0.8` for the whole series."""
        if self.first == self.last:
            return str(self.first)
        return f"0.{self.minor}" if self in SERIES else f"{self.first} to {self.last}"

    @property
    def optional_mark(self) -> str:
        """What follows an optional type, and `@return` before a list of faults."""
        return "?" if self.has(Difference.OPTIONAL_QUESTION_MARK) else "!"

    @property
    def raise_mark(self) -> str:
        """What follows a fault to make an optional of it."""
        return "~" if self.has(Difference.RAISE_WITH_TILDE) else "?"

    @property
    def generic_brackets(self) -> tuple[str, str]:
        """Those around generic arguments."""
        return ("{", "}") if self.has(Difference.GENERIC_ARGUMENTS_IN_BRACES) else ("(<", ">)")


# 0.6, 0.7 and 0.8, each whole.
SERIES = tuple(Version(last._replace(patch=0), last) for last in LAST_RELEASES)
