"""Digests of all that findings depend on.

An item's findings depend on its own text, on the build's settings, and on the other items' interfaces. So a
function's body matters to no other item, unless it is generic: then it is checked again for each instance.
Hints may depend on any text, since a declaration is unused only if no file spells its name.
"""

from __future__ import annotations

from collections.abc import Mapping

from c3ls.index.source import Item, SourceFile
from c3ls.index.store import digest
from c3ls.jobs import Job
from c3ls.project.build import Build
from c3ls.semantics.program import Program


def build_key(build: Build) -> bytes:
    """All but the text of the files."""
    target, tools = build.target, build.toolchain
    features = None if target.features is None else sorted(target.features)
    versions = tools.version, tools.stdlib and (tools.stdlib.folder, tools.stdlib.version)
    facts = (
        versions,
        target.name,
        features,
        target.options,
        build.is_loose,
        build.is_only_executable,
        build.missing_inputs,
        build.files,
    )
    return digest(ascii(facts).encode())


def shared_key(program: Program, file_keys: Mapping[str, bytes]) -> bytes:
    """What one unit's findings may take from the rest of the program, given a key for what each file offers."""
    parts = [ascii((program.version, program.is_complete, program.is_loose, program.is_executable)).encode()]
    for path, file in program.files.items():
        parts += [ascii((path, file.is_library, file.host and file.host.file.path)).encode(), file_keys[path]]
    return digest(b"".join(parts))


def text_keys(program: Program) -> Job[dict[str, bytes]]:
    keys = {}
    for path, file in program.files.items():
        keys[path] = digest(file.text)
        yield
    return keys


def interface_key(file: SourceFile) -> bytes:
    texts = [_shared_text(item) for item in file.items]
    return digest(b"%a%b" % ([len(each) for each in texts], b"".join(texts)))


def _shared_text(item: Item) -> bytes:
    return item.text if item.interface is item.text else b"%b%d" % (item.interface, item.symbols[-1].flags)
