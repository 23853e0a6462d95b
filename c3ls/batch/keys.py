"""Digests that tell whether two processes, or two runs, have the same program."""

from __future__ import annotations

from c3ls.index.store import digest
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
        build.settings.levels.has_lints,
        build.missing_inputs,
        build.files,
    )
    return digest(ascii(facts).encode())


def program_key(program: Program) -> bytes:
    kind = program.is_complete, program.is_loose, program.is_executable, program.is_linted
    parts = [ascii((program.version, kind)).encode()]
    for path, file in program.files.items():
        parts += [ascii((path, file.is_library, file.host and file.host.file.path)).encode(), digest(file.text)]
    return digest(b"".join(parts))
