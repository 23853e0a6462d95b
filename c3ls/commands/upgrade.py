"""`c3ls upgrade`: rewrites a whole project for a newer C3."""

import argparse

from c3ls.batch.rewriting import Plan, Progress, plan_upgrade
from c3ls.commands.options import add_setting_flags
from c3ls.commands.rewriting import add_common_flags, rewrite
from c3ls.jobs import Job
from c3ls.project.workspace import Workspace
from c3ls.syntax.version import Version


def main(arguments: list[str]) -> int:
    parser = _parser()
    options = parser.parse_intermixed_args(arguments)

    def planner(workspace: Workspace, folder: str, progress: Progress) -> Job[Plan]:
        target = options.to or workspace.sources.at().lang_version
        return plan_upgrade(workspace, folder, options.origin, target, progress)

    return rewrite(parser, options, planner)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="c3ls upgrade",
        description="Rewrites a project for a newer C3, and lists what is left to do by hand. Exits with 0 if no "
        "error is left, 1 if one is, and 2 if nothing could be done.",
        allow_abbrev=False,
    )
    add_common_flags(parser)
    parser.add_argument(
        "--from", dest="origin", type=_version, metavar="VERSION", help="the old release; by default the code tells"
    )
    parser.add_argument("--to", type=_version, metavar="VERSION", help="the new release; by default the installed one")
    add_setting_flags(parser)
    return parser


def _version(value: str) -> Version:
    try:
        return Version.parse(value)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from error
