"""The subcommands of `c3ls`.

Each is a module here with `def main(arguments: list[str]) -> int`, and a line in `COMMANDS`. It gets the words
after its name, parses them with argparse, and returns the exit code: 0, 1 for findings, 2 for wrong use.
"""

COMMANDS = {
    "serve": "run the language server on stdin and stdout (the default)",
    "check": "print the diagnostics of files and projects",
    "doctor": "show what was found for a project, and what to do about the rest",
    "format": "fix indentation and spacing in place, or with --check list the files that need it",
}
