"""The `c3ls` command."""

import sys
import threading
from collections.abc import Callable
from importlib import import_module

from c3ls import __version__
from c3ls.commands import COMMANDS, SETTING_FLAGS
from c3ls.commands.signals import ending_cleanly
from c3ls.commands.streams import OutputFailure, prepare_streams
from c3ls.installation import CACHE_HELPER_FLAG, CHECK_WORKER_FLAG, INDEXER_FLAG

# Long chains of operators or `else if` make deep trees, which are walked by recursion.
RECURSION_LIMIT = 60_000
# Address space, not memory; Windows allows just under 256 MiB.
_STACK_BYTES = 200 * 2**20
_HELPER_STACK_BYTES = 32 * 2**20
# On Windows, Ctrl+C does not wake a thread that waits.
_WAKE_EVERY_S = 0.1 if sys.platform == "win32" else None
_SERVER_FLAGS = SETTING_FLAGS | {
    "diagnostics-delay": ("MS", "the pause in typing before the compiler runs"),
    "log-path": ("FILE", "a file for the log, which also goes to stderr"),
    "log-level": ("LEVEL", "error, warning, info or debug"),
    "version": ("", "print the version"),
}


def main(arguments: list[str] | None = None) -> int:
    prepare_streams()
    try:
        try:
            with ending_cleanly():
                return _run(sys.argv[1:] if arguments is None else arguments)
        finally:
            sys.stdout.flush()
    except OutputFailure as failure:
        if failure.is_reader_gone:  # as under `| head`
            return 1
        print(f"c3ls: cannot write the output: {failure}", file=sys.stderr)
        return 2


def _run(words: list[str]) -> int:
    if {"--version", "-version"} & set(words):
        print(f"c3ls {__version__}")
        return 0
    if words == [CACHE_HELPER_FLAG]:
        return with_deep_stack(import_module("c3ls.project.helpers").fill_cache)
    if words == [INDEXER_FLAG]:
        return with_deep_stack(import_module("c3ls.batch.indexer").run)
    if len(words) == 3 and words[0] == CHECK_WORKER_FLAG:
        return with_deep_stack(lambda: import_module("c3ls.batch.pool").run_worker(*words[1:]))
    if words and words[0] in COMMANDS:
        command, words = words[0], words[1:]
    elif words and words[0].isalpha():
        print(f"c3ls: '{words[0]}' is no command; the commands are {', '.join(COMMANDS)}", file=sys.stderr)
        return 2
    else:
        command = "serve"
    if command == "serve" and {"--help", "-help", "-h"} & set(words):
        listing = "".join(f"  {name:22}  {summary}\n" for name, summary in COMMANDS.items())
        flags = "".join(f"  {f'--{name} {value}':22}  {meaning}\n" for name, (value, meaning) in _SERVER_FLAGS.items())
        print(f"usage: c3ls [COMMAND] [FLAG...]\n\ncommands:\n{listing}\nflags of the server:\n{flags}", end="")
        return 0
    return with_deep_stack(lambda: import_module(f"c3ls.commands.{command}").main(words))


def with_deep_stack(work: Callable[[], int]) -> int:
    """Only a new thread can be given a stack of a chosen size on every system."""
    outcome: list[int | BaseException] = []

    def run() -> None:
        threading.stack_size(_HELPER_STACK_BYTES)
        try:
            outcome.append(work())
        except BaseException as error:
            outcome.append(error)

    usual_limit = sys.getrecursionlimit()
    sys.setrecursionlimit(RECURSION_LIMIT)
    threading.stack_size(_STACK_BYTES)
    thread = threading.Thread(target=run, name="c3ls", daemon=True)
    thread.start()
    while thread.is_alive():
        thread.join(_WAKE_EVERY_S)
    sys.setrecursionlimit(usual_limit)
    if isinstance(outcome[0], BaseException):
        raise outcome[0]
    return outcome[0]
