"""`c3ls [FLAG...]`: the language server. Editor plugins choose its flags, so none is ever fatal."""

import atexit
import gc
import logging
import os
import sys
from typing import BinaryIO, NoReturn

from c3ls.jobs import GC_THRESHOLDS
from c3ls.project.config.settings import Overrides, is_setting, read_settings

_SWITCHES = ("stdio", "debug", "send-crash-reports")
# vscode-languageclient adds this one; `initialize` carries the same number.
_IGNORED = ("clientProcessId",)


def read_flags(arguments: list[str]) -> tuple[dict[str, str], list[str]]:
    """The value of each flag, with one dash or two and `=` or a space, and the words that mean nothing."""
    values, unknown, words = {}, [], arguments[::-1]
    while words:
        word = words.pop()
        name, has_value, value = word.lstrip("-").partition("=")
        if not word.startswith("-"):
            unknown += [word] if word.strip() else []
        elif name in _SWITCHES:
            if not has_value and words and words[-1] in ("true", "false"):
                value = words.pop()
            values[name] = value or "true"
        elif is_setting(name) or name in ("log-path", *_IGNORED):
            values[name] = words.pop() if not has_value and words and not words[-1].startswith("-") else value
        else:
            unknown.append(word)
    return values, unknown


def main(arguments: list[str]) -> int:
    # The imports and the first index make many objects and no garbage. The `Collector` turns collection on again.
    gc.disable()
    values, unknown = read_flags(arguments)
    flags, complaints = read_settings(values)
    if values.get("debug") == "true":
        flags["log_level"] = "debug"
    _start_logging(values.get("log-path", "").strip(), flags)
    for complaint in [*(f"The unknown argument {word!r} is ignored." for word in unknown), *complaints]:
        logging.getLogger("c3ls").warning("%s", complaint)
    if os.isatty(0):
        print("c3ls is waiting for an editor on stdin. See `c3ls --help` for the commands.", file=sys.stderr)
    incoming, outgoing = _take_stdio()

    from c3ls.server.stdio import serve

    # The reader gets its turn soon, even while a job runs.
    sys.setswitchinterval(0.001)
    gc.set_threshold(*GC_THRESHOLDS)
    gc.freeze()
    _exit(serve(incoming, outgoing, flags, abort=lambda: _exit(1)))


def _take_stdio() -> tuple[BinaryIO, BinaryIO]:
    """Binary streams that are the protocol's alone: a stray print goes to stderr, and stdin reads as empty.

    On Windows, whatever touches a pipe hangs while another thread reads it, and loading a DLL touches stdin.
    """
    # Opened first, so that it takes the place of a stderr that the editor has closed.
    nothing = os.open(os.devnull, os.O_RDWR)
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(nothing, 0)
    os.dup2(2, 1)
    return incoming, outgoing


def _exit(code: int) -> NoReturn:
    atexit._run_exitfuncs()
    # The reader's thread may be blocked on stdin, and freeing the index would only take time.
    os._exit(code)


def _start_logging(path: str, flags: Overrides) -> None:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    log = logging.getLogger("c3ls")
    log.setLevel(flags.get("log_level", "warning").upper())
    if path:
        try:
            handler = logging.FileHandler(os.path.expanduser(path), encoding="utf-8", errors="backslashreplace")
        except OSError as error:
            log.warning("Cannot write the log to %s: %s", path, error.strerror)
        else:
            handler.setFormatter(logging.root.handlers[0].formatter)
            logging.root.addHandler(handler)
