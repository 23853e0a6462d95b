"""`c3ls format`: formats files in place, or lists those that would change."""

import argparse
import codecs
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress

from c3ls.commands.patches import unified_diff
from c3ls.ide.formatting.document import detect_style, format_edits, reason_to_skip
from c3ls.ide.formatting.style import Style
from c3ls.index.source import SourceFile
from c3ls.jobs import finish
from c3ls.project.compiler.c3fmt import C3fmtError, find_c3fmt, run_c3fmt
from c3ls.project.config.settings import parse_version
from c3ls.project.disk import (
    FOREIGN_FOLDERS,
    GENERATED_MARKS,
    MAX_FILE_BYTES,
    PROJECT_NAMES,
    SOURCE_SUFFIXES,
    TOO_LARGE,
)
from c3ls.syntax.version import Version
from c3ls.text.decoding import from_disk, wide_encoding
from c3ls.text.edits import apply_edits
from c3ls.text.uris import path_key

_STDIN = "-"


class _Unformattable(Exception):
    """Its text is for the user."""


def main(arguments: list[str]) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    style = Style() if options.tabs else Style(options.spaces, use_tabs=False) if options.spaces else None
    for path in options.paths:
        if path != _STDIN and not os.path.exists(path):
            parser.error(f"there is no file or folder '{path}'")
        if os.path.isfile(path) and not path.endswith(SOURCE_SUFFIXES):
            parser.error(f"'{path}' is no C3 file: its name must end in {', '.join(SOURCE_SUFFIXES)}")
    paths = list({path_key(path): path for named in options.paths for path in _sources(named)}.values())
    if not paths:
        parser.error(f"there is no C3 file in {', '.join(options.paths)}")
    exit_code, check = 0, options.check or options.diff
    for path in paths:
        try:
            if _format_file(path, style, options.lang_version, check=check, diff=options.diff) and check:
                exit_code = 1
        except BrokenPipeError:
            raise
        except (OSError, C3fmtError, _Unformattable) as error:
            print(f"{path}: not formatted: {getattr(error, 'strerror', None) or error}", file=sys.stderr)
            exit_code = 1
    return exit_code


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="c3ls format",
        description="Fixes indentation, spacing and trailing space in place, and prints each file that changed.",
        epilog="Without --tabs or --spaces, each file keeps the indentation that most of it has.",
    )
    parser.add_argument("paths", nargs="*", default=["."], metavar="PATH", help="a file, a folder, or - for stdin")
    parser.add_argument("--check", action="store_true", help="write nothing; exit 1 if a file would change")
    parser.add_argument("--diff", action="store_true", help="as --check, and print the changes as a patch")
    indentation = parser.add_mutually_exclusive_group()
    indentation.add_argument("--tabs", action="store_true", help="indent with tabs")
    indentation.add_argument("--spaces", type=int, choices=range(1, 17), metavar="N", help="indent with N spaces")
    parser.add_argument("--lang-version", type=_version, metavar="VERSION", help="by default any version is read")
    return parser


def _version(value: str) -> Version:
    try:
        return parse_version(value)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from error


def _sources(named: str) -> Iterator[str]:
    """Below a folder, what the user wrote: no links, no generated folders, and no dependencies of a project."""
    if named == _STDIN or not os.path.isdir(named):
        yield named
        return
    projects: tuple[str, ...] = ()
    for folder, folders, names in os.walk(named):
        if folder != named and any(mark in names for mark in GENERATED_MARKS):
            folders.clear()
            continue
        skipped = list(FOREIGN_FOLDERS)
        if any(name in names for name in PROJECT_NAMES):
            projects += (os.path.join(folder, ""),)
            skipped.append("build")
        if os.path.join(folder, "").startswith(projects):
            skipped += [name for name in folders if name.endswith(".c3l")]
        folders[:] = sorted(name for name in folders if not name.startswith(".") and name not in skipped)
        for name in sorted(names):
            path = os.path.normpath(os.path.join(folder, name))
            if name.endswith(SOURCE_SUFFIXES) and not name.startswith(".") and not os.path.islink(path):
                yield path


def _format_file(path: str, style: Style | None, version: Version | None, *, check: bool, diff: bool) -> bool:
    """Whether formatting changes it."""
    raw = _read(path)
    if codec := wide_encoding(raw):
        raise _Unformattable(f"it is in {codec[:6].upper()}, which c3c cannot read; save it as UTF-8")
    text = from_disk(raw)
    result = _formatted(path, text, style, version)
    mark = codecs.BOM_UTF8 if raw.startswith(codecs.BOM_UTF8) else b""
    is_latin1 = len(mark) + len(text) != len(raw)
    new = mark + (result.decode().encode("latin-1", errors="replace") if is_latin1 else result)
    if diff:
        sys.stdout.buffer.write(unified_diff(path, raw, new))
    elif path == _STDIN and not check:
        sys.stdout.buffer.write(new)
    elif new != raw:
        if not check:
            _replace(path_key(path), raw, new)
        print(path)
    return new != raw


def _read(path: str) -> bytes:
    if path == _STDIN:
        raw = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    elif not os.path.isfile(path):
        raise _Unformattable("it is no regular file")
    else:
        with open(path, "rb") as stream:
            raw = stream.read(MAX_FILE_BYTES + 1)
    if len(raw) > MAX_FILE_BYTES:
        raise _Unformattable(TOO_LARGE)
    return raw


def _formatted(path: str, text: bytes, style: Style | None, version: Version | None) -> bytes:
    if (c3fmt := find_c3fmt(path_key(path))) is not None:
        return finish(run_c3fmt(c3fmt, text))
    file = SourceFile(path, text, version)
    for item in file.items:
        if reason := reason_to_skip(item):
            line = file.lines.line_of(item.end - len(item.text.lstrip())) + 1
            print(f"{path}:{line}: this declaration {reason}, and is left as it is", file=sys.stderr)
    return apply_edits(text, finish(format_edits(file, style or finish(detect_style(file)))))


def _replace(path: str, old: bytes, new: bytes) -> None:
    """A crash or a full disk leaves the old file whole."""
    if not os.access(path, os.W_OK):
        raise _Unformattable("it is read-only")
    descriptor, scratch = tempfile.mkstemp(dir=os.path.dirname(path), prefix=".c3ls-")
    try:
        with open(descriptor, "wb") as stream:
            stream.write(new)
            stream.flush()
            os.fsync(descriptor)
        if hasattr(os, "chown"):
            status = os.stat(path)
            with suppress(PermissionError):
                os.chown(scratch, status.st_uid, status.st_gid)
        shutil.copymode(path, scratch)
        if _read(path) != old:
            raise _Unformattable("another program changed it meanwhile")
        os.replace(scratch, path)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(scratch)
