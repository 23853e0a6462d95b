"""A change of a file, as `patch -p0` and `git apply -p0` take it."""

import difflib
import os
from io import BytesIO

_NO_LINE_BREAK = b"\n\\ No newline at end of file\n"


def unified_diff(path: str, old: bytes, new: bytes) -> bytes:
    name = os.fsencode(path.replace(os.sep, "/"))
    # The tab ends a name that holds blanks.
    name += b"\t" * (b" " in name)
    lines = difflib.diff_bytes(difflib.unified_diff, BytesIO(old).readlines(), BytesIO(new).readlines(), name, name)
    return b"".join(line if line.endswith(b"\n") else line + _NO_LINE_BREAK for line in lines)
