"""The releases of C3, and runs of them."""

from typing import NamedTuple


class Release(NamedTuple):
    major: int
    minor: int
    patch: int

    def __str__(self) -> str:
        return f"{self.major}.{self.minor}.{self.patch}"

    @staticmethod
    def parse(text: str) -> "Release":
        """From exactly three numbers, such as `0.7.11`."""
        return Release(*map(int, text.split(".")))


OLDEST = Release(0, 6, 0)
# The last release of each series that c3ls knows.
LAST_RELEASES = (Release(0, 6, 8), Release(0, 7, 11), Release(0, 8, 7))
NEWEST = LAST_RELEASES[-1]
_NEVER = Release(10**6, 0, 0)


class Releases(NamedTuple):
    """The releases that have something: `since` is the first with it, and `until` the first without it again."""

    since: Release = OLDEST
    until: Release = _NEVER
    deprecated: Release = _NEVER


ALL_RELEASES = Releases()


def since(first: str, until: str | None = None, *, deprecated: str | None = None) -> Releases:
    return Releases(Release.parse(first), *(Release.parse(each) if each else _NEVER for each in (until, deprecated)))


def until(first_without: str | None, *, deprecated: str | None = None) -> Releases:
    return since(str(OLDEST), first_without, deprecated=deprecated)
