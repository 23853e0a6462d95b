"""Programs from C3 with markers: ‸ is the cursor, «...» a span, and a `//- name.c3` line starts a file."""

import re
import textwrap
from dataclasses import dataclass

from versions import V06, V08

from c3ls.index.source import SourceFile
from c3ls.semantics.program import Program
from c3ls.semantics.target import Target

# What the compiler itself expects of a standard library.
PRELUDE = "module std::core::string;\ntypedef String = inline char[];\n"


@dataclass
class Fixture:
    program: Program
    file: SourceFile  # the one with the cursor, or else the first
    cursor: int
    spans: list[tuple[str, int, int]]

    def text_at(self, path, start, end):
        return self.program.files[path].text[start:end].decode()


def take_markers(marked):
    """The text as bytes, the cursor's offset or None, and the spans."""
    text, cursor, spans, opened = b"", None, [], []
    for piece in re.split("([‸«»])", marked):
        if piece == "‸":
            cursor = len(text)
        elif piece == "«":
            opened.append(len(text))
        elif piece == "»":
            spans.append((opened.pop(), len(text)))
        else:
            text += piece.encode()
    return text, cursor, sorted(spans)


def load(marked, version=V08, platform="linux-x64"):
    """Files whose name starts with `lib/` are library files."""
    first, *rest = re.split(r"^//- (\S+)\n", textwrap.dedent(marked), flags=re.MULTILINE)
    sources = ({"main.c3": first} if first.strip() or not rest else {}) | dict(zip(rest[::2], rest[1::2], strict=True))
    sources.setdefault("lib/string.c3", PRELUDE.replace("typedef", "distinct") if version is V06 else PRELUDE)
    program = Program(version, Target.named(platform, frozenset()))
    fixture = Fixture(program, None, 0, [])
    for path, source in sources.items():
        text, cursor, spans = take_markers(source)
        file = SourceFile(path, text, version)
        file.is_library = path.startswith("lib/")
        program.add(file)
        fixture.spans += [(path, start, end) for start, end in spans]
        if cursor is not None or fixture.file is None:
            fixture.file, fixture.cursor = file, cursor or 0
    return fixture
