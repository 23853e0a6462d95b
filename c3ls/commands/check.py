"""`c3ls check`: the editor's diagnostics, in a terminal or in CI."""

import argparse
import gc
import os
import sys
from dataclasses import replace

from c3ls.commands.options import add_setting_flags, open_workspace
from c3ls.commands.reports import FORMATS, Entry, Place, printable
from c3ls.ide.diagnostics.file import file_problems, unreadable
from c3ls.index.source import SourceFile
from c3ls.jobs import GC_THRESHOLDS, finish
from c3ls.project.build import Build
from c3ls.project.compiler import Run, invocation_for
from c3ls.project.compiler_output import CompilerFailure, Verdict, verdicts
from c3ls.project.config import Config, config_in
from c3ls.project.disk import SOURCE_SUFFIXES
from c3ls.project.reconcile import Withdrawals, merge, related_lines, softened
from c3ls.project.scan import WORKSPACE_LIMITS, discover
from c3ls.project.workspace import Workspace, is_config
from c3ls.semantics.program import Program
from c3ls.text.codes import CODES, why_unknown
from c3ls.text.lines import LineIndex
from c3ls.text.problem import Problem, Severity
from c3ls.text.uris import path_key


def main(arguments: list[str]) -> int:
    gc.set_threshold(*GC_THRESHOLDS)
    parser = _parser()
    options = parser.parse_intermixed_args(arguments)
    workspace = open_workspace(parser, options, options.paths, lambda note: _say(f"warning: {note}"))
    paths = list(dict.fromkeys(path for named in options.paths for path in _files(parser, workspace, named)))
    sources = [path for path in paths if not is_config(path)]
    if options.compiler and not all(finish(workspace.build_for(path)).toolchain.compiler for path in sources):
        parser.error("--compiler needs c3c: put it on PATH, or give --compiler-path")
    checker = _Checker(workspace, with_compiler=options.compiler)
    entries = checker.entries(paths)
    entries[:0] = [
        entry for path, config in checker.configs.items() if path not in paths for entry in _config_entries(config)
    ]
    if options.target and not any(options.target in config.targets for config in checker.configs.values()):
        parser.error(f"no project here has the target '{options.target}'")
    disabled = {code.strip() for codes in options.disable for code in codes.split(",")} - {""}
    for code in sorted(disabled - CODES.keys()):
        _say(f"warning: --disable: {why_unknown(code)}")
    entries = [each for each in entries if each.problem.code not in disabled]
    entries = [each for each in entries if options.hints or each.problem.severity is not Severity.HINT]
    workspace.files.cache.save()
    for line in FORMATS[options.format](entries, len(sources)):
        print(line)
    sys.stdout.flush()
    return int(checker.has_failed or any(each.problem.severity is Severity.ERROR for each in entries))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="c3ls check",
        description="Prints the diagnostics of C3 files. Exits with 0 if there is no error, 1 if there is, "
        "and 2 on wrong use.",
        allow_abbrev=False,
    )
    parser.add_argument("paths", nargs="*", default=["."], metavar="PATH", help="a file or a folder; by default .")
    parser.add_argument("--format", choices=FORMATS, default="text", help="github gives workflow annotations")
    parser.add_argument("--json", action="store_const", const="json", dest="format", help="the same as --format json")
    parser.add_argument("--compiler", action="store_true", help="add c3c's findings")
    parser.add_argument("--hints", action="store_true", help="add hints, such as unused imports")
    parser.add_argument("--disable", action="append", default=[], metavar="CODES", help="leave out these, with commas")
    add_setting_flags(parser)
    return parser


def _say(message: str) -> None:
    print(f"c3ls: {printable(message)}", file=sys.stderr)


def _files(parser: argparse.ArgumentParser, workspace: Workspace, named: str) -> list[str]:
    """Below a folder: the project files and what they list, but no dependencies, unless that leaves no source."""
    root = path_key(named)
    if not os.path.isdir(root):
        if not (root.endswith(SOURCE_SUFFIXES) or finish(workspace.config(root))):
            parser.error(f"'{named}' is no C3 file: its name must end in {', '.join(SOURCE_SUFFIXES)}")
        return [root]
    configs = [own_config] if (own_config := config_in(workspace.disk, root)) else []
    found, folders = [], [root]
    for folder in folders:
        scan = finish(discover(workspace.disk, folder))
        if scan.is_cut:
            parser.error(
                f"'{named}' holds more than {WORKSPACE_LIMITS.folders:,} folders or {WORKSPACE_LIMITS.files:,} C3 files"
            )
        found += scan.sources
        folders += [each for each in map(os.path.dirname, scan.configs) if each not in folders]
    for config in configs:
        found += [path for build in finish(workspace.model.targets(config)) for path in build.own_files]
    builds = {path: finish(workspace.build_for(path)) for path in sorted(set(found))}
    own = [path for path, build in builds.items() if build.files.get(path) is False]
    listed = [path for path in own if not (builds[path].is_loose and builds[path].name)]
    if not (builds or configs):
        parser.error(f"there is no C3 file in '{named}'")
    return [*configs, *(listed or builds)]


def _config_entries(config: Config) -> list[Entry]:
    lines = LineIndex(config.text)
    problems = sorted(config.problems, key=lambda problem: problem.start)
    return [Entry(Place(config.path, lines, each.start, each.end), each, []) for each in problems]


class _Checker:
    def __init__(self, workspace: Workspace, *, with_compiler: bool) -> None:
        self._workspace = workspace
        self._with_compiler = with_compiler
        self._verdicts: dict[str, Verdict | None] = {}
        self._withdrawals = Withdrawals(lambda message: _say(f"note: {message}"))
        self.configs: dict[str, Config] = {}  # that the files rest on
        self.has_failed = False

    def entries(self, paths: list[str]) -> list[Entry]:
        found: dict[str, list[Entry]] = {}
        by_build: dict[Build, list[str]] = {}
        for path in paths:
            if config := finish(self._workspace.config(path)):
                self.configs[path] = config
                found[path] = _config_entries(config)
            else:
                by_build.setdefault(finish(self._workspace.build_for(path)), []).append(path)
        for build, listed in by_build.items():
            # A file that its build does not list joins the program only while it is asked for.
            groups = [
                [each for each in listed if each in build.files],
                *([each] for each in listed if each not in build.files),
            ]
            for group in filter(None, groups):
                found |= self._check(build, group)
        return [entry for path in paths for entry in found[path]]

    def _check(self, build: Build, paths: list[str]) -> dict[str, list[Entry]]:
        program = finish(self._workspace.program_of(build, paths[0]))
        self.configs |= {config.path: config for config in self._workspace.configs_in_use()}
        files = [program.files[path] for path in paths if path in program.files]
        own = {file: finish(file_problems(program, file)) for file in files}
        own = self._reconciled(build, program, own)
        found = {file.path: [_entry(program, file, each) for each in problems] for file, problems in own.items()}
        for path in paths:
            if path not in found:
                problem = unreadable(self._workspace.files.unreadable.get(path, "it cannot be read"))
                found[path] = [Entry(Place(path, LineIndex(b""), 0, 0), replace(problem, severity=Severity.ERROR), [])]
        return found

    def _reconciled(
        self, build: Build, program: Program, own: dict[SourceFile, list[Problem]]
    ) -> dict[SourceFile, list[Problem]]:
        given = {file: self._verdict(build, program, file) if self._with_compiler else None for file in own}
        own = {file: self._withdrawals.apply(file, own[file], None, given[file]) for file in own}
        of_compiler = {file: verdict.problems if verdict else [] for file, verdict in given.items()}
        if build.toolchain.may_have_unknown_rules:
            own = {file: softened(file, own[file], of_compiler[file]) for file in own}
        explained = {line for problems in own.values() for line in related_lines(program.files, problems)}
        return {file: merge(program.files, file, own[file], of_compiler[file], explained) for file in own}

    def _verdict(self, build: Build, program: Program, file: SourceFile) -> Verdict | None:
        if file.path not in self._verdicts:
            try:
                invocation = invocation_for(build, program, file, {})
                self._verdicts = dict.fromkeys(invocation.sources) | self._verdicts
                self._verdicts |= verdicts(program, Run(invocation).result(), invocation.sources, invocation.tests)
            except CompilerFailure as failure:
                self._workspace.warn(f"c3c gives no second opinion: {failure}.")
                self.has_failed = True
        return self._verdicts.setdefault(file.path)


def _entry(program: Program, file: SourceFile, problem: Problem) -> Entry:
    related = [
        (Place(other.path, other.lines, *each.place.span), each.message)
        for each in problem.related
        if (other := program.files.get(each.place.path))
    ]
    return Entry(Place(file.path, file.lines, problem.start, problem.end), problem, related)
