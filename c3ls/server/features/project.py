"""`c3ls/projectInfo`: what a file is compiled with, for an editor's status bar and tasks."""

import os

from c3ls.jobs import Job
from c3ls.project.build import Build
from c3ls.project.workspace import is_config
from c3ls.server.request import Json, Request, handler
from c3ls.syntax.differences import Difference
from c3ls.syntax.release import NEWEST


def _uri(params: Json) -> str:
    if not isinstance(uri := params["uri"], str):
        raise TypeError("uri must be a string")
    return uri.strip()


def _listed_as(build: Build, path: str) -> str | None:
    if build.is_loose or not build.lists(path):
        return None
    return "test" if path in build.test_files else "source"


@handler(needs_index=False, survives_edits=True, document=_uri)
def project_info(request: Request, params: Json) -> Job[Json]:
    request.client.takes_project_changes = True
    workspace, path = request.session.workspace, request.path or ""
    targets = (yield from workspace.model.targets(path)) if (yield from workspace.config(path)) else []
    build = targets[0] if targets else (yield from workspace.build_for(path))
    version = (
        build.toolchain.version or (yield from workspace.program_of(build, None if is_config(path) else path)).version
    )
    project = build.config if not build.is_standalone_library else None
    return {
        "version": "0.8.3" if version.has(Difference.FEAT) else f"0.{version.minor}",
        "release": version.label,
        "stdlib": build.toolchain.stdlib and os.path.normpath(build.toolchain.stdlib.folder),
        "compiler": build.toolchain.compiler,
        "compilerVersion": build.toolchain.compiler_version and build.toolchain.compiler_version.label,
        "compilerIsNewer": build.toolchain.has_newer_compiler,
        "newestKnownVersion": str(NEWEST),
        "root": build.root,
        "target": build.name if project else None,
        "listedAs": _listed_as(build, path) if project else None,
        "targets": list(project.targets) if project else [],
        "platform": build.target.name,
    }
