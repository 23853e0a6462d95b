"""`${NAME}` in a project file."""

import os
import re
from dataclasses import replace

from c3ls.project.config.project_file import Config, Entry, Options
from c3ls.syntax.differences import Difference
from c3ls.syntax.version import Version

_VARIABLE = re.compile(r"\$\{(\w+)\}")


def with_variables(config: Config, options: Options, version: Version | None, unset: list[str]) -> Options:
    """Replaces each `${NAME}`. Those that we lack go to `unset`: the terminal that builds may well have them."""
    if config.is_manifest or (version and not version.may_have(Difference.ENVIRONMENT_IN_PROJECTS)):
        return options

    def expanded(entry: Entry) -> Entry:
        for variable in _VARIABLE.findall(entry.text):
            if variable not in os.environ:
                unset.append(variable)
                if entry.path == config.path:
                    config.report(entry, f"{variable} is not set in the environment of c3ls", is_error=False)
        return entry._replace(text=_VARIABLE.sub(lambda match: os.environ.get(match[1], match[0]), entry.text))

    options = options.with_entries(expanded)
    if unset and any(_VARIABLE.search(each.text) for each in (*options.dependencies, *options.search_paths)):
        return replace(options, dependencies=(), template=None)
    return options


def is_unset(config: Config, entry: Entry) -> bool:
    """Whether the entry already has the finding that one of its variables is not set."""
    return "${" in entry.text and any(problem.start == entry.start for problem in config.problems)
