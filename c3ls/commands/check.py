"""`c3ls check`: the editor's diagnostics, in a terminal or in CI."""

import argparse
import gc
import os
import sys

from c3ls.commands.checker import Checker, config_entries
from c3ls.commands.options import add_setting_flags, open_workspace
from c3ls.commands.progress import ProgressLine
from c3ls.commands.reports import FORMATS, printable
from c3ls.jobs import finish
from c3ls.project.config.project_file import config_in
from c3ls.project.disk import SOURCE_SUFFIXES
from c3ls.project.scan import WORKSPACE_LIMITS, discover
from c3ls.project.workspace import Workspace, is_config
from c3ls.text.codes import CODES, why_unknown
from c3ls.text.problem import Severity
from c3ls.text.uris import path_key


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
    if options.compiler and not all(finish(workspace.build_for(path)).toolchain.compiler for path in sources):
        parser.error("--compiler needs c3c: put it on PATH, or give --compiler-path")
    checker = Checker(workspace, progress, say, with_compiler=options.compiler, with_hints=options.hints)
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
    entries = [each for each in entries if each.problem.code not in disabled]
    entries = [each for each in entries if options.hints or each.problem.severity is not Severity.HINT]
    workspace.files.cache.save()
    for line in FORMATS[options.format](entries, len(sources)):
        print(line)
    sys.stdout.flush()
    # Python's last collection would walk all that the check has made, which takes longer than a cached check.
    gc.freeze()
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
