"""Digests of all that findings depend on.

An item's findings depend on its own text, on the build's settings, and on the other items' interfaces. So a
function's body matters to no other item, unless it is generic: then it is checked again for each instance.
Hints may depend on any text, since a declaration is unused only if no file spells its name.
"""

from __future__ import annotations

from c3ls.index.source import Item, SourceFile
from c3ls.index.store import digest
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.project.build import Build
from c3ls.semantics.program import Program


def build_key(build: Build) -> bytes:
    """All but the text of the files."""
    target, tools = build.target, build.toolchain
    features = None if target.features is None else sorted(target.features)
    versions = tools.version, tools.stdlib and (tools.stdlib.folder, tools.stdlib.version)
    facts = versions, target.name, features, target.options, build.is_loose, build.missing_inputs, build.files
    return digest(ascii(facts).encode())


def shared_key(program: Program, *, with_bodies: bool) -> Job[bytes]:
    """What one unit's findings may take from the rest of the program."""
    parts = [ascii((program.version, program.is_complete, program.is_loose)).encode()]
    generic_types = set() if with_bodies else _generic_types(program)
    for file in program.files.values():
        parts.append(ascii((file.path, file.is_library, file.host and file.host.file.path)).encode())
        parts.append(digest(file.text) if with_bodies else _interface_key(file, generic_types))
        yield
    return digest(b"".join(parts))


def _interface_key(file: SourceFile, generic_types: set[str]) -> bytes:
    texts = [_shared_text(item, generic_types) for item in file.items]
    return digest(b"%a%b" % ([len(each) for each in texts], b"".join(texts)))


def _shared_text(item: Item, generic_types: set[str]) -> bytes:
    symbols = item.symbols
    if not symbols or symbols[-1].kind is not Kind.FUNCTION:
        return item.text
    function = symbols[-1]
    if function.generics or function.section.generics or function.target in generic_types:
        return item.text
    return b"%b%d" % (item.interface, function.flags)


def _generic_types(program: Program) -> set[str]:
    """The names that a method of a generic type may give as its receiver."""
    names: set[str] = set()
    aliases = []
    for file in program.files.values():
        for symbol in file.declarations():
            if symbol.kind <= Kind.TYPE_ALIAS:
                if symbol.generics or symbol.section.generics:
                    names.add(symbol.name)
                elif symbol.kind is Kind.TYPE_ALIAS:
                    aliases.append(symbol)
    while found := {each.name for each in aliases if each.target in names} - names:
        names |= found
    return names
