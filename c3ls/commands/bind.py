"""`c3ls bind`: writes C3 bindings for a C header."""

import argparse
import os
import sys

from c3ls.bind import MARK, BindError
from c3ls.bind.generate import bind_header, translate_declarations
from c3ls.bind.names import is_module_name, module_name
from c3ls.commands.options import add_setting_flags, open_workspace
from c3ls.commands.rewriting import counted
from c3ls.jobs import finish
from c3ls.project.disk import PROJECT_NAMES
from c3ls.syntax.version import SERIES, Version

_STREAM = "-"


def main(arguments: list[str]) -> int:
    parser = _parser()
    end = arguments.index("--") if "--" in arguments else len(arguments)
    options, flags = parser.parse_args(arguments[:end]), arguments[end + 1 :]
    module = options.module or module_name(os.path.splitext(os.path.basename(options.header))[0])
    if not is_module_name(module):
        parser.error(f"--module: '{module}' is no module name; use lowercase letters, digits and '_', and no keyword")
    output = options.output or (_STREAM if options.header == _STREAM else _default_output(module))
    if output != _STREAM and not output.endswith(".c3i"):
        parser.error(f"-o: '{output}' must end in .c3i")
    version = _version(parser, options, output)
    try:
        if output != _STREAM:
            _require_replaceable(output)
        if options.header == _STREAM:
            source = sys.stdin.buffer.read().decode(errors="replace")
            bindings = translate_declarations(source, version, options.strip_prefix, flags)
        else:
            bindings = bind_header(options.header, module, version, options.strip_prefix, flags)
        if output == _STREAM:
            print(bindings.text, end="")
            return 0
        _write(output, bindings.text)
    except BindError as error:
        print(f"c3ls bind: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        print(f"c3ls bind: {error.filename or output}: {error.strerror}", file=sys.stderr)
        return 1
    left_out = f"; its end lists {counted(bindings.omissions, 'name')} not translated" if bindings.omissions else ""
    print(f"Wrote {output}{left_out}.")
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="c3ls bind",
        usage="c3ls bind HEADER [--module NAME] [-o FILE] [FLAG...] [-- CLANG_FLAGS]",
        description="Writes a .c3i file with what a C header declares. It needs clang.",
    )
    parser.add_argument(
        "header", metavar="HEADER", help="a file, a name such as curl/curl.h, or - to translate declarations on stdin"
    )
    parser.add_argument("--module", metavar="NAME", help="by default the header's name")
    parser.add_argument("-o", "--output", metavar="FILE", help="by default NAME.c3i, in a project's src; - is stdout")
    parser.add_argument(
        "--strip-prefix", action="append", default=[], metavar="PREFIX", help="take it off names; may be repeated"
    )
    add_setting_flags(parser, only=("lang-version", "compiler-path", "stdlib-path"))
    return parser


def _default_output(module: str) -> str:
    is_project = os.path.isdir("src") and any(map(os.path.isfile, PROJECT_NAMES))
    return os.path.join("src" if is_project else "", f"{module.replace('::', '_')}.c3i")


def _version(parser: argparse.ArgumentParser, options: argparse.Namespace, output: str) -> Version:
    """That which the editor would read the new file with; the newest if nothing tells."""
    workspace = open_workspace(parser, options, [os.curdir], lambda _: None)
    if (named := workspace.sources.at().lang_version) and options.lang_version:
        return named
    path = os.path.abspath("bindings.c3i" if output == _STREAM else output)
    return finish(workspace.build_for(path)).toolchain.version or SERIES[-1]


def _require_replaceable(path: str) -> None:
    if not os.path.lexists(path):
        return
    if os.path.isfile(path):
        with open(path, "rb") as file:
            if file.read(len(MARK)) == MARK.encode():
                return
    raise BindError(f"{path} exists, and c3ls bind did not write it; name another file with -o")


def _write(path: str, text: str) -> None:
    """Whole or not at all."""
    os.makedirs(os.path.dirname(path) or os.curdir, exist_ok=True)
    draft = f"{path}.{os.getpid()}.tmp"
    try:
        with open(draft, "x", encoding="utf-8", newline="\n") as file:
            file.write(text)
        os.replace(draft, path)
    finally:
        if os.path.exists(draft):
            os.remove(draft)
