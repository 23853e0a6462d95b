"""`c3ls check`: the editor's diagnostics, in a terminal or in CI."""

import argparse
import gc
import os
import sys

from c3ls.commands.checker import Checker, config_entries
from c3ls.commands.ci_reports import as_github, as_gitlab, as_sarif
from c3ls.commands.options import add_setting_flags, open_workspace
from c3ls.commands.progress import ProgressLine
from c3ls.commands.reports import Entry, as_json, as_text, printable
from c3ls.jobs import finish
from c3ls.project.build import MISSING_STDLIB
from c3ls.project.config.project_file import config_in
from c3ls.project.disk import SOURCE_SUFFIXES
from c3ls.project.scan import WORKSPACE_LIMITS, discover
from c3ls.project.workspace import Workspace, is_config
from c3ls.text.codes import CODES, Code, why_unknown
from c3ls.text.problem import Severity
from c3ls.text.uris import path_key

FORMATS = {"text": as_text, "json": as_json, "github": as_github, "gitlab": as_gitlab, "sarif": as_sarif}
_FAIL_ON = {"error": Severity.ERROR, "warning": Severity.WARNING, "hint": Severity.HINT}


def main(arguments: list[str]) -> int:
    parser = _parser()
    options = parser.parse_intermixed_args(arguments)
    progress = ProgressLine(sys.stderr)

    def say(message: str) -> None:
        progress.clear()
        print(f"c3ls: {printable(message)}", file=sys.stderr)

    workspace = open_workspace(parser, options, options.paths, lambda note: say(f"warning: {note}"))
    paths = list(dict.fromkeys(path for named in options.paths for path in _files(parser, workspace, named)))
    sources = [path for path in paths if not is_config(path)]
    builds = {finish(workspace.build_for(path)) for path in sources}
    if options.compiler and not all(build.toolchain.compiler for build in builds):
        parser.error("--compiler needs c3c: put it on PATH, or give --compiler-path")
    fail_on = _FAIL_ON[options.fail_on]
    shows_hints = options.hints or fail_on is Severity.HINT
    with_hints = shows_hints or any(build.settings.levels.raises_hints for build in builds)
    checker = Checker(workspace, progress, say, with_compiler=options.compiler, with_hints=with_hints)
    entries = checker.entries(paths)
    progress.clear()
    entries[:0] = [
        entry for path, config in checker.configs.items() if path not in paths for entry in config_entries(config)
    ]
    if options.target and not any(options.target in config.targets for config in checker.configs.values()):
        parser.error(f"no project here has the target '{options.target}'")
    disabled = {code.strip() for codes in options.disable for code in codes.split(",")} - {""}
    for code in sorted(disabled - CODES.keys()):
        say(f"warning: --disable: {why_unknown(code)}")
    entries = [each for each in _at_levels(workspace, entries) if each.problem.code not in disabled]
    entries = [each for each in entries if shows_hints or each.problem.severity is not Severity.HINT]
    workspace.files.cache.save()
    for line in FORMATS[options.format](entries, len(sources)):
        print(line)
    sys.stdout.flush()
    # Python's last collection would walk all that the check has made, which takes longer than a cached check.
    gc.freeze()
    # Without its library most code cannot be typed, and would pass for want of findings.
    if fail_on is not Severity.ERROR and any(MISSING_STDLIB in build.missing_inputs for build in builds):
        say(f"error: {MISSING_STDLIB}, which fails --fail-on {options.fail_on}")
        return 1
    failing = (each for _, each, _ in entries if each.severity <= fail_on and each.code != Code.INACTIVE_CODE)
    return int(checker.has_failed or any(failing))


def _at_levels(workspace: Workspace, entries: list[Entry]) -> list[Entry]:
    return [
        entry._replace(problem=problem)
        for entry in entries
        for problem in workspace.settings_for(entry.place.path).levels.apply(entry.place.path, [entry.problem])
    ]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="c3ls check",
        description="Prints the diagnostics of C3 files. Exits with 0 if there is no error, 1 if there is, "
        "and 2 on wrong use.",
        allow_abbrev=False,
    )
    parser.add_argument("paths", nargs="*", default=["."], metavar="PATH", help="a file or a folder; by default .")
    parser.add_argument(
        "--format",
        choices=FORMATS,
        default="text",
        help="the output: github is for annotations in Actions, gitlab for Code Quality",
    )
    parser.add_argument(
        "--fail-on",
        choices=_FAIL_ON,
        default="error",
        help="the least severity that exits with 1; hint implies --hints",
    )
    parser.add_argument("--json", action="store_const", const="json", dest="format", help="the same as --format json")
    parser.add_argument(
        "--compiler", action="store_true", help="add c3c's findings, and withdraw the errors that it overrules"
    )
    parser.add_argument("--hints", action="store_true", help="add hints, such as unused imports")
    parser.add_argument(
        "--disable", action="append", default=[], metavar="CODES", help="codes to leave out, with commas"
    )
    add_setting_flags(parser)
    return parser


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
