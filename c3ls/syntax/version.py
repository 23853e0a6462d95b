"""The versions of C3 that differ in syntax or meaning."""

from enum import IntEnum


class Version(IntEnum):
    V06 = 60
    V07 = 70
    V08 = 80
    V083 = 83

    @property
    def minor(self) -> int:
        return self // 10

    @property
    def label(self) -> str:
        return "0.8.3" if self is Version.V083 else f"0.{self.minor}"

    @property
    def optional_mark(self) -> str:
        """What follows an optional type, and `@return` before a list of faults."""
        return "!" if self is Version.V06 else "?"

    @property
    def generic_brackets(self) -> tuple[str, str]:
        """Those around generic arguments."""
        return ("(<", ">)") if self is Version.V06 else ("{", "}")
