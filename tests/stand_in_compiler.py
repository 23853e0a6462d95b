"""A stand-in for c3c that answers in its `--lsp` format. Words in the sources tell it what to say."""

import json
import os
import pathlib
import sys
import time


class StandIn:
    def __init__(self, folder):
        self.folder = folder
        self.path = str(folder / "c3c")

    @property
    def runs(self):
        """The arguments, the project and the process of each check so far."""
        log = self.folder / "runs"
        return [json.loads(line) for line in log.read_text().split("\n")[:-1]] if log.exists() else []


def install(folder, version="0.8.2", stdlib=""):
    import pytest

    if os.name == "nt":
        pytest.skip("the stand-in is a shell script")
    folder.mkdir(exist_ok=True)
    script = f'#!/bin/sh\nexec "{sys.executable}" -S "{__file__}" "{folder}" {version} "{stdlib}" "$@"\n'
    (folder / "c3c").write_text(script)
    (folder / "c3c").chmod(0o755)
    return StandIn(folder)


def check(folder, arguments):
    project = json.loads(pathlib.Path("project.json").read_text())
    with open(f"{folder}/runs", "a") as log:
        log.write(json.dumps({"arguments": arguments, "project": project, "process": os.getpid()}) + "\n")
    print("> BEGINLSP", file=sys.stderr)
    # c3ls finds a mistake in most tests' code. Only with this word is it overruled.
    texts = b"".join(pathlib.Path(path).read_bytes() for path in project["sources"])
    verdict = "OK" if b"accepted" in texts and b"refused" not in texts else "ERROR"
    for path in project["sources"]:
        for number, line in enumerate(pathlib.Path(path).read_bytes().split(b"\n"), 1):
            if b"hangs" in line:
                time.sleep(120)
            if b"crashes" in line:
                sys.exit("FATAL ERROR: out of luck")
            if b"refused" in line:
                column = line.index(b"refused") + 1
                print(f'> LSPERR|error|"{path}"|{number}|{column}|"No \\"a\\x7cb\\"."', file=sys.stderr)
                print(f'> LSPERR|note|"{path}"|1|1|"Because of this."', file=sys.stderr)
    print(f"> ENDLSP-{verdict}", file=sys.stderr)


if __name__ == "__main__":
    home, version, stdlib, *arguments = sys.argv[1:]
    if "--version" in arguments:
        print(f"C3 Compiler Version:       {version}")
    elif "--build-env" in arguments:
        print(f"Version   : {version}\nStdlib    : {stdlib}/")
    else:
        check(home, arguments)
