"""Fixtures for all tests."""

import os
import sys

import pytest
from build_under_test import MonkeyPatchOrSkip
from editor import Editor
from oracles import pytest_runtest_makereport, pytest_terminal_summary  # noqa: F401
from wire import Wire

from c3ls.cli import RECURSION_LIMIT
from c3ls.project.compiler import toolchain


@pytest.fixture(autouse=True, scope="session")
def _own_environment(tmp_path_factory):
    """No test sees the user's cache or compiler, and none hides a failure of the analysis."""
    folders = [
        folder
        for folder in os.get_exec_path()
        if not any(os.path.exists(os.path.join(folder, name)) for name in ("c3c", "c3c.exe"))
    ]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("PATH", os.pathsep.join(folders))
        patch.setattr(toolchain, "_INSTALL_FOLDER", "")
        patch.setenv("C3LS_STRICT", "1")
        patch.delenv("C3C_LIB", raising=False)
        sys.setrecursionlimit(RECURSION_LIMIT // 10)
        yield


@pytest.fixture
def monkeypatch():
    with MonkeyPatchOrSkip.context() as patch:
        yield patch


@pytest.fixture
def connect():
    """`wire = connect()` starts a server for a bare client; see `Wire`."""
    wires = []

    def start(flags=None):
        wires.append(Wire(flags))
        return wires[-1]

    yield start
    for wire in wires:
        wire.close()


@pytest.fixture
async def start_editor(tmp_path):
    """`editor = await start_editor(marked, "neovim")` runs the server on stdio; see `Editor.start`."""
    editors = []

    async def start(marked="", profile="visual-studio-code", **options):
        editors.append(Editor(tmp_path))
        await editors[-1].start(marked, profile, **options)
        return editors[-1]

    yield start
    for editor in editors:
        await editor.stop()
