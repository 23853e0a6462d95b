"""Delivers diagnostics."""

from __future__ import annotations

from typing import TYPE_CHECKING

from c3ls.ide.diagnostics import file_problems
from c3ls.ide.jobs import Job
from c3ls.server.request import Json, json_range

if TYPE_CHECKING:
    from c3ls.server.session import Session


def file_diagnostics(session: Session, path: str) -> Job[list[Json]]:
    program = yield from session.workspace.program_for(path)
    if (file := program.files.get(path)) is None:
        return []
    return [
        {
            "range": json_range(file.lines, problem.start, problem.end, session.client.encoding),
            "severity": problem.severity.value,
            "code": problem.code,
            "source": "c3ls",
            "message": problem.message,
        }
        for problem in (yield from file_problems(program, file))
    ]
