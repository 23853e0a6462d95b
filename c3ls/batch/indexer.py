"""The process that fills a build's records for the server, through the disk cache.

It records the program as it was when it started. The server takes in the result by the rule that follows any other
change, so typing never starts the work again, and nothing is lost if it fails.
"""

from __future__ import annotations

import os
import pickle
import sys
from typing import NamedTuple

from c3ls.batch.checking import Batch
from c3ls.index.tree_budget import TREES
from c3ls.jobs import finish, loading
from c3ls.project.config.settings import SettingSources
from c3ls.project.helpers import spare_cores
from c3ls.project.parent import watch_parent
from c3ls.project.workspace import Workspace

_NICENESS = 15
# Each takes as much memory as the indexer.
_MOST_WORKERS = 2
_TREE_BYTES = 200_000


class Assignment(NamedTuple):
    sources: SettingSources
    folders: list[str]
    buffers: dict[str, bytes]
    build_key: tuple[str, ...]
    parent: int


def run() -> int:
    """The assignment is on stdin. Prints a line when the project's own records are stored, and one for the rest."""
    if sys.platform != "win32":
        os.nice(_NICENESS)
    assignment = Assignment(*pickle.load(sys.stdin.buffer))
    is_orphan = watch_parent(assignment.parent)
    TREES.text_bytes = _TREE_BYTES
    workspace = Workspace(assignment.sources, assignment.folders, lambda _: None)
    for path, text in assignment.buffers.items():
        workspace.set_buffer(path, text)

    def end_if_orphan(done: int, total: int) -> None:
        if is_orphan():
            raise SystemExit(1)

    with loading():
        builds = [*finish(workspace.all_builds()), finish(workspace.model.default_build())]
        if (build := next((each for each in builds if each.key == assignment.build_key), None)) is None:
            return 1
        program = finish(workspace.program_of(build))
        batch = Batch(workspace, build, program)
    batch.on_progress, batch.most_workers = end_if_orphan, min(spare_cores() - 1, _MOST_WORKERS)
    for is_library in (False, True):
        batch.check(file for file in program.files.values() if file.is_library == is_library)
        batch.save()
        print(flush=True)
        # What was worked out for these files is of little use for the rest.
        program.forget_all()
        finish(batch.ledger.update(program))
    return 0
