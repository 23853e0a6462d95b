"""The flags that `check` and `doctor` share with the server."""

import argparse
import os
from collections.abc import Callable, Iterable

from c3ls.commands import SETTING_FLAGS
from c3ls.project.compiler.toolchain import named_stdlib
from c3ls.project.config.settings import SettingSources, read_settings
from c3ls.project.workspace import Workspace
from c3ls.text.uris import is_inside, path_key


def add_setting_flags(parser: argparse.ArgumentParser, only: Iterable[str] = SETTING_FLAGS) -> None:
    for name in only:
        placeholder, meaning = SETTING_FLAGS[name]
        parser.add_argument(f"--{name}", metavar=placeholder, help=meaning)


def open_workspace(
    parser: argparse.ArgumentParser,
    options: argparse.Namespace,
    paths: list[str],
    warn: Callable[[str], None],
    *,
    is_strict: bool = True,
) -> Workspace:
    """As an editor would see the paths: from the current folder, if they are in it."""
    flags, complaints = read_settings(vars(options))
    for complaint in complaints:
        parser.error(complaint.replace(" is ignored", " cannot be used"))
    for path in paths:
        if not os.path.exists(path):
            parser.error(f"there is no file or folder '{path}'")
    if "stdlib_path" in flags:
        flags["stdlib_path"] = os.path.abspath(flags["stdlib_path"])
        if is_strict and named_stdlib(flags["stdlib_path"]) is None:
            parser.error(f"--stdlib-path: there is no std/ folder at '{options.stdlib_path}'")
    here, keys = path_key(os.curdir), [path_key(path) for path in paths]
    folders = [here if is_inside(key, here) else key for key in keys if is_inside(key, here) or os.path.isdir(key)]
    return Workspace(SettingSources(flags=flags), list(dict.fromkeys(folders)), warn)


def shown_path(path: str) -> str:
    here = path_key(os.curdir)
    return os.path.relpath(path, here) if is_inside(path, here) else path
