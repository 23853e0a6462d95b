"""Real Neovim with the plugin, and a copy of examples/garden."""

import os
import shutil
from pathlib import Path

import pytest
from real_neovim import CHECKOUT, ENABLE, INSTALLED_PROGRAMS, PLUGIN, Neovim


@pytest.fixture
def garden(tmp_path):
    return Path(shutil.copytree(CHECKOUT / "examples" / "garden", tmp_path.resolve() / "my garden"))


@pytest.fixture
def start_neovim(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", INSTALLED_PROGRAMS, prepend=os.pathsep)
    for kind in ("CONFIG", "DATA", "STATE"):
        monkeypatch.setenv(f"XDG_{kind}_HOME", str(tmp_path / kind))
    running = []

    def start(init=ENABLE, plugin=PLUGIN):
        init_file = tmp_path / "init.lua"
        init_file.write_text(f"vim.opt.runtimepath:append([[{plugin}]])\n{init}\n", encoding="utf-8")
        running.append(Neovim(str(init_file)))
        return running[-1]

    yield start
    for nvim in running:
        nvim.close()


@pytest.fixture
def nvim(start_neovim, garden):
    nvim = start_neovim()
    nvim.open(garden / "src" / "main.c3")
    return nvim
