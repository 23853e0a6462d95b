"""Files on disk from C3 with markers, where a `//- name` line starts a file."""

import re
import textwrap

from markers import take_markers

# The least that passes for a standard library of each version.
_ENV = {
    "0.6": "const usz LLVM_VERSION = 19;",
    "0.7": "const usz LLVM_VERSION = 19;\nconst LANGUAGE_DEV_VERSION = 7;",
    "0.8": "const int LLVM_VERSION = 19;\nconst LANGUAGE_DEV_VERSION = 8;",
}


def write_files(folder, marked):
    """Returns the cursor as (name, offset) or None, and the spans as (name, start, end)."""
    first, *rest = re.split(r"^//- (.+)\n", textwrap.dedent(marked), flags=re.MULTILINE)
    sources = ({"main.c3": first} if first.strip() else {}) | dict(zip(rest[::2], rest[1::2], strict=True))
    found, marks = None, []
    for name, source in sources.items():
        text, cursor, spans = take_markers(source)
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text)
        marks += [(name, start, end) for start, end in spans]
        found = found if cursor is None else (name, cursor)
    return found, marks


def write_stdlib(folder, version="0.8"):
    write_files(
        folder,
        f"//- std/core/env.c3\nmodule std::core::env;\n{_ENV[version]}\n"
        "//- std/core/string.c3\nmodule std::core::string;\n"
        f"{'distinct' if version == '0.6' else 'typedef'} String = inline char[];\n"
        "//- std/io/io.c3\nmodule std::io;\n<* Prints a line. *>\nfn void printn(String text) {}\n"
        "//- std/libc/libc.c3\nmodule libc;\nextern fn void abort();\n",
    )
    return folder
