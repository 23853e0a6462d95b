"""The subcommands of `c3ls`.

Each is a module here with `def main(arguments: list[str]) -> int`, and a line in `COMMANDS`. It gets the words
after its name, parses them with argparse, and returns the exit code: 0, 1 for findings, 2 for wrong use.
"""

COMMANDS = {
    "serve": "run the language server on stdin and stdout (the default)",
    "check": "print the diagnostics of files and projects",
    "doctor": "show what was found for a project, and what to do about the rest",
    "explain": "say what a diagnostic code means, with an example",
    "format": "fix indentation and spacing in place, or with --check list the files that need it",
    "bind": "write C3 bindings for a C header",
    "fix": "apply every safe fix in a project",
    "upgrade": "rewrite a project for a newer C3",
}
# For the server, `check` and `doctor`.
SETTING_FLAGS = {
    "stdlib-path": ("DIR", "the standard library: the folder that holds std/, or std/ itself"),
    "compiler-path": ("FILE", "c3c, or its folder"),
    "lang-version": ("VERSION", "such as 0.7 or 0.8.6; by default that of the compiler or the standard library"),
    "target": ("NAME", "the target in project.json"),
    "platform": ("NAME", "the platform to check for, such as windows-x64"),
    "cache-path": ("DIR", "where the index is kept"),
}
