"""`c3ls doctor`: what was found for a file or folder, why, and what to do about what was not."""

import argparse
import os
import platform
import sys
import tempfile
from collections.abc import Iterator
from typing import NamedTuple

from c3ls import __version__
from c3ls.commands.options import add_setting_flags, open_workspace, shown_path
from c3ls.commands.reports import printable
from c3ls.jobs import finish
from c3ls.project.build import Build
from c3ls.project.workspace import Workspace, is_config
from c3ls.semantics.program import Program
from c3ls.text.codes import Code
from c3ls.text.lines import LineIndex
from c3ls.text.problem import Severity
from c3ls.text.uris import path_key


class Row(NamedTuple):
    topic: str
    text: str
    advice: str = ""
    is_fault: bool = False


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="c3ls doctor",
        description="Shows how c3ls sees a file or folder. Exits with 1 if something that it needs is missing.",
        allow_abbrev=False,
    )
    parser.add_argument("path", nargs="?", default=".", metavar="PATH", help="a file or a folder; by default .")
    add_setting_flags(parser)
    options = parser.parse_args(arguments)
    warnings: list[str] = []
    workspace = open_workspace(parser, options, [options.path], warnings.append, is_strict=False)
    path = path_key(options.path)
    if os.path.isdir(path) or is_config(path):
        workspace.set_folders([path if os.path.isdir(path) else os.path.dirname(path)])
        build = finish(workspace.model.default_build())
        program = finish(workspace.program_of(build))
    else:
        build, program = finish(workspace.build_for(path)), finish(workspace.program_for(path))
    workspace.files.cache.save()
    rows = [
        Row("c3ls", f"{__version__}, on Python {platform.python_version()} ({sys.executable})"),
        *_toolchain(build, program),
        *_project(workspace, build),
        *_sources(build, program),
        _cache(workspace.cache_folder),
        *(
            Row("warning", warning, is_fault=True)
            for warning in warnings
            if warning != build.toolchain.newer_compiler_notice
        ),
    ]
    for row in rows:
        print(printable(f"{row.topic:18}{row.text}"))
        if row.advice:
            print(f"{'':18}-> {row.advice}")
    return int(any(row.is_fault for row in rows))


def _toolchain(build: Build, program: Program) -> Iterator[Row]:
    compiler, stdlib = build.toolchain.compiler, build.toolchain.stdlib
    if compiler is None:
        yield Row("compiler", "none found", "It is optional. For its diagnostics, put c3c on PATH or set compilerPath.")
    else:
        on_path = os.path.dirname(compiler) in map(os.path.abspath, os.get_exec_path())
        is_named = os.path.dirname(build.settings.compiler_path or "")
        source = "compilerPath" if is_named else "PATH" if on_path else "the installer's folder"
        advice = build.toolchain.newer_compiler_notice or ""
        if mismatch := build.toolchain.mismatch_with(program.version):
            advice = f"It is not run, since {mismatch}. Set compilerPath to a matching one."
        spoken = build.toolchain.compiler_version
        yield Row("compiler", f"{compiler} (version {spoken.label if spoken else 'unknown'}), from {source}", advice)
    yield Row("standard library", f"{stdlib.folder}, from {stdlib.found_by}" if stdlib else "none found")
    if build.toolchain.version:
        yield Row("version", f"C3 {program.version.label}, from {build.toolchain.version_found_by}")
    else:
        yield Row("version", f"C3 {program.version.label}, a guess", "If that is wrong, set langVersion.")


def _project(workspace: Workspace, build: Build) -> Iterator[Row]:
    config = build.config
    if config is None:
        advice = "Add a project.json (`c3c init`) if they form one program, or need libraries or features."
        yield Row("project", f"none; the files in {shown_path(build.root or '.')} are loose", advice)
        below = finish(workspace.model.project_builds())
        for other in dict.fromkeys(each.config.path for each in below if each.config):
            yield Row("project below", shown_path(other))
    else:
        yield Row("library" if config.is_manifest else "project", shown_path(config.path))
    for each in workspace.configs_in_use():
        for problem in each.problems:
            place = f"{shown_path(each.path)}:{LineIndex(each.text).line_of(problem.start) + 1}"
            advice = _ADVICE.get(problem.code, "Mend that line.")
            yield Row(
                problem.severity.name.lower(), f"{place}: {problem.message}", advice, problem.severity is Severity.ERROR
            )
    if config and build.name and not config.is_manifest:
        yield Row("target", f"{build.name}, {_why_target(build)}; of {', '.join(config.targets)}")
    features = ", ".join(sorted(build.target.features or ()))
    yield Row("platform", build.target.name + (f", with the features {features}" if features else ""))


_ADVICE: dict[str, str] = {
    Code.MISSING_DEPENDENCY: "Put its .c3l in the 'dependency-search-paths', as `c3c fetch` or `vendor-fetch` does."
}


def _why_target(build: Build) -> str:
    if build.is_loose:
        return "although no target lists this file"
    if build.name == build.settings.target:
        return "from the setting"
    return "which has the feature LSP_TARGET" if build.is_marked_for_editors else "the first that fits"


def _sources(build: Build, program: Program) -> Iterator[Row]:
    own = sum(not file.is_library for file in program.files.values())
    entries = ", ".join(entry.text for entry in (*build.options.sources, *build.options.test_sources))
    advice = "" if own else "List them under 'sources'." if build.config else "Name a folder or a file with C3 code."
    listed = f", from {entries}" if entries else ""
    yield Row("sources", f"{own} of your own{listed}; {len(program.files) - own} from libraries", advice)
    for library in build.libraries:
        unpacked = f", unpacked in {library.manifest.folder}" if library.is_archive else ""
        yield Row("libraries", f"{library.manifest.provides}: {shown_path(library.origin)}{unpacked}")
    if not build.libraries:
        yield Row("libraries", "none")
    if not program.is_complete:
        reasons = "; ".join(build.missing_inputs) or "a source, an $include, an $exec or an import cannot be followed"
        yield Row("unknown names", f"are not reported: {reasons}")


def _cache(folder: str) -> Row:
    try:
        os.makedirs(folder, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        size = sum(os.path.getsize(os.path.join(above, name)) for above, _, names in os.walk(folder) for name in names)
    except OSError as error:
        advice = "Starts are slower. Set cachePath to a folder that you can write."
        return Row("cache", f"{folder} cannot be used: {error.strerror}", advice)
    return Row("cache", f"{folder}, {size / 2**20:.1f} MiB; safe to delete")
