"""`c3ls fix`: applies every safe fix in a project."""

import argparse

from c3ls.batch.rewriting import Plan, Progress, plan_fixes
from c3ls.commands.options import add_setting_flags
from c3ls.commands.rewriting import add_common_flags, rewrite
from c3ls.jobs import Job
from c3ls.project.workspace import Workspace
from c3ls.text.codes import CODES, why_unknown
from c3ls.text.problem import Safety


def main(arguments: list[str]) -> int:
    parser = _parser()
    options = parser.parse_intermixed_args(arguments)
    codes = {code.strip() for listed in options.select for code in listed.split(",")} - {""}
    for code in sorted(codes - CODES.keys()):
        parser.error(f"--select: {why_unknown(code)}")
    safeties = (Safety.SAFE, Safety.UNSAFE) if options.unsafe else (Safety.SAFE,)

    def planner(workspace: Workspace, folder: str, progress: Progress) -> Job[Plan]:
        return plan_fixes(workspace, folder, codes, safeties, progress)

    return rewrite(parser, options, planner)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="c3ls fix",
        description="Applies the fixes that keep the program's meaning. Exits with 0 if no error is left, 1 if one "
        "is, and 2 if nothing could be done.",
        allow_abbrev=False,
    )
    add_common_flags(parser)
    parser.add_argument("--select", action="append", default=[], metavar="CODES", help="only these codes, with commas")
    parser.add_argument("--unsafe", action="store_true", help="also the fixes that may change what the program does")
    add_setting_flags(parser)
    return parser
