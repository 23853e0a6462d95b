"""How one version of C3 writes what bindings hold."""

import math
import re
from collections.abc import Sequence

from c3ls.syntax.differences import Difference
from c3ls.syntax.version import Version

_ESCAPES = {ord('"'): '\\"', ord("\\"): "\\\\", ord("\n"): "\\n", ord("\t"): "\\t", ord("\r"): "\\r"}


class Dialect:
    def __init__(self, version: Version) -> None:
        # Where only a series is known, the file is for its last release.
        self.version = version = Version(version.last, version.last)
        is_new = version.has(Difference.ALIAS_KEYWORD)
        self.alias, self.typedef = ("alias", "typedef") if is_new else ("def", "distinct")
        self.signed_size = "sz" if version.has(Difference.SIGNED_SIZES) else "isz"

    def linked_as(self, symbol: str) -> str:
        attribute = "@cname" if self.version.has(Difference.CNAME_ATTRIBUTE) else "@extern"
        return f" {attribute}({string(symbol.encode())})"

    def layout_assertion(self, name: str, size: int, alignment: int) -> str:
        if self.version.has(Difference.SCOPED_TYPE_PROPERTIES):
            return f"$assert {name}::size == {size} && {name}::alignment == {alignment};"
        return f"$assert {name}.sizeof == {size} && {name}.alignof == {alignment};"

    def doc(self, lines: Sequence[str], *, is_member: bool = False) -> list[str]:
        """The text stays text: no line of it can begin a contract, or end the comment."""
        if not self.version.has(Difference.DOCS_ON_MEMBERS if is_member else Difference.DOCS_IN_ANGLE_BRACKETS):
            return [f"// {each}".rstrip() for each in lines]
        safe = [re.sub(r"^([\s*]*)@", r"\1\\", each).replace("*>", "* >").replace("<*", "< *") for each in lines]
        if len(safe) <= 1:
            return [f"<* {each} *>" for each in safe]
        return ["<*", *(f" {each}".rstrip() for each in safe), "*>"]


def string(data: bytes) -> str:
    return (
        '"'
        + "".join(_ESCAPES.get(each) or (chr(each) if 32 <= each < 127 else f"\\x{each:02x}") for each in data)
        + '"'
    )


def integer(value: int, *, is_hexadecimal: bool = False) -> str:
    if value == -(1 << 63):
        return "-9223372036854775807 - 1"
    return f"0x{value:X}" if value >= 1 << 63 or (is_hexadecimal and value >= 0) else str(value)


def real(value: float, *, is_single: bool) -> str | None:
    """With all its digits, since c3c does not round a `float` constant. C3 has no literal for what is not finite."""
    return repr(value) + "f" * is_single if math.isfinite(value) else None
