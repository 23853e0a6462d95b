"""How a line is indented."""

from typing import NamedTuple


class Indent(NamedTuple):
    levels: int = 0
    padding: int = 0  # spaces after the levels, which line it up with a token above

    def deeper(self) -> "Indent":
        return Indent(self.levels + 1, self.padding)


class Style(NamedTuple):
    tab_size: int = 4
    use_tabs: bool = True
    insert_final_newline: bool = False
    trim_final_newlines: bool = False

    def width(self, indent: Indent) -> int:
        return indent.levels * self.tab_size + indent.padding

    def blanks(self, indent: Indent) -> bytes:
        return b"\t" * indent.levels + b" " * indent.padding if self.use_tabs else b" " * self.width(indent)

    def width_of(self, text: bytes) -> int:
        return len(text.decode(errors="replace").expandtabs(self.tab_size))
