"""The `c3ls` command."""

import io
import os
import sys
import threading
from collections.abc import Callable
from importlib import import_module

from c3ls import __version__
from c3ls.commands import COMMANDS, SETTING_FLAGS
from c3ls.installation import CACHE_HELPER_FLAG, CHECK_WORKER_FLAG

# Long chains of operators or `else if` make deep trees, which are walked by recursion.
RECURSION_LIMIT = 60_000
# Address space, not memory; Windows allows just under 256 MiB.
_STACK_BYTES = 200 * 2**20
_HELPER_STACK_BYTES = 32 * 2**20
_INTERRUPTED = 130
_SERVER_FLAGS = SETTING_FLAGS | {
    "diagnostics-delay": ("MS", "the pause in typing before the compiler runs"),
    "log-path": ("FILE", "a file for the log, which also goes to stderr"),
    "log-level": ("LEVEL", "error, warning, info or debug"),
    "version": ("", "print the version"),
}


def main(arguments: list[str] | None = None) -> int:
    words = sys.argv[1:] if arguments is None else arguments
    if {"--version", "-version"} & set(words):
        print(f"c3ls {__version__}")
        return 0
    if words == [CACHE_HELPER_FLAG]:
        return with_deep_stack(import_module("c3ls.project.helpers").fill_cache)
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
    # A pipe on Windows, for one, cannot encode every file's name.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return with_deep_stack(lambda: import_module(f"c3ls.commands.{command}").main(words))
    except KeyboardInterrupt:
        os._exit(_INTERRUPTED)
    except BrokenPipeError:
        # As under `| head`; Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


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
    thread.join()
    sys.setrecursionlimit(usual_limit)
    if isinstance(outcome[0], BaseException):
        raise outcome[0]
    return outcome[0]
