"""What the checks of a whole file need of each item. An analysis has it, and so has a stored record."""

from collections.abc import Collection
from typing import Protocol


class Outcome(Protocol):
    @property
    def is_inactive(self) -> bool: ...

    @property
    def inactive(self) -> Collection[tuple[int, int]]: ...

    @property
    def used_modules(self) -> Collection[str]: ...

    @property
    def has_unknown_names(self) -> bool: ...
