"""Tells the user of the upgrade, once for each project that is plainly written for an older C3."""

from __future__ import annotations

import os

from c3ls.index.source import SourceFile
from c3ls.server.state import ServerState
from c3ls.syntax.version import SERIES, Version
from c3ls.text.codes import Code
from c3ls.text.problem import Problem, Severity

_MANY_ERRORS = 5


class UpgradeOffer:
    def __init__(self, state: ServerState) -> None:
        self._state = state
        self._counts: dict[str, dict[str, int]] = {}  # by project, then by file
        self._offered: set[str] = set()

    def consider(self, file: SourceFile, version: Version, problems: list[Problem]) -> None:
        errors = [each for each in problems if each.code == Code.WRONG_VERSION and each.severity is Severity.ERROR]
        if not errors or file.is_library:
            return
        root = self._state.workspace.model.root_of(file.path) or os.path.dirname(file.path)
        counts = self._counts.setdefault(root, {})
        counts[file.path] = len(errors)
        if root in self._offered or sum(counts.values()) < _MANY_ERRORS:
            return
        from c3ls.ide.upgrade.origin import is_refused

        self._offered.add(root)
        items = {file.item_at(each.start) for each in errors[:_MANY_ERRORS]}
        if any(each.minor < version.minor and not any(is_refused(item, each) for item in items) for each in SERIES):
            self._state.show_warning(
                f"{os.path.basename(root)} is written for an older C3 than {version.label}. To rewrite all of it, run "
                "`c3ls upgrade`, or C3: Upgrade Project in VS Code, or :C3lsUpgrade in Neovim."
            )
