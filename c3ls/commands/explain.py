"""`c3ls explain`: what a diagnostic code means."""

import argparse

from c3ls.lints.explain import explain
from c3ls.text.codes import CODES, Code, why_unknown


def main(arguments: list[str]) -> int:
    parser = _parser()
    name = parser.parse_args(arguments).code
    if name is None:
        width = max(map(len, Code))
        print("\n".join(f"{code:{width}}  {code.meaning}" for code in Code))
    elif name in CODES:
        print(explain(CODES[name]), end="")
    else:
        parser.error(why_unknown(name))
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="c3ls explain", description="Explains a diagnostic code, with an example.")
    parser.add_argument("code", nargs="?", metavar="CODE", help="such as leak; without one, all are listed")
    return parser
