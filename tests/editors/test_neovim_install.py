"""The repository as a plugin manager loads it, and :C3lsInstall, with no c3ls on PATH."""

import os
import sys

import pytest
from real_neovim import CHECKOUT, INSTALLED_PROGRAMS, Neovim
from stand_in_checkout import StandInCheckout

RUN_THE_REAL_SERVER = (
    f"import subprocess, sys; return subprocess.call([{os.path.join(INSTALLED_PROGRAMS, 'c3ls')!r}, *sys.argv[1:]])"
)


@pytest.fixture
def checkout(tmp_path):
    """Where Neovim's own package manager finds it."""
    data = "nvim-data" if sys.platform == "win32" else "nvim"
    return StandInCheckout(tmp_path / "my DATA" / data / "site" / "pack" / "plugins" / "start" / "c3ls")


@pytest.fixture
def start_neovim(checkout, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path / "nothing"))
    for kind in ("CONFIG", "DATA", "STATE"):
        monkeypatch.setenv(f"XDG_{kind}_HOME", str(tmp_path / f"my {kind}"))
    running = []

    def start(init=f"vim.g.python3_host_prog = [[{sys.executable}]]"):
        init_file = tmp_path / "init.lua"
        init_file.write_text(f"notices = {{}}\nvim.notify = function(text) table.insert(notices, text) end\n{init}\n")
        running.append(Neovim(str(init_file)))
        running[-1].edit(CHECKOUT / "examples" / "garden" / "src" / "main.c3")
        return running[-1]

    yield start
    for nvim in running:
        nvim.close()


def wait_for_notice(nvim, text):
    return nvim.until(lambda: next((notice for notice in nvim.lua("notices") if text in notice), None))


def test_installing_starts_the_server_now_and_in_later_sessions(start_neovim, checkout):
    checkout.set(RUN_THE_REAL_SERVER)
    nvim = start_neovim()
    wait_for_notice(nvim, "Run :C3lsInstall")
    nvim.api.command("C3lsInstall")
    wait_for_notice(nvim, "Compiling and installing")
    wait_for_notice(nvim, "Installed ")
    assert nvim.until(nvim.servers) == ["c3ls"]

    later = start_neovim("")
    assert later.until(later.servers) == ["c3ls"]
    assert later.lua("notices") == []


def test_a_failed_install_shows_its_cause(start_neovim, checkout):
    checkout.set(while_building="raise SystemExit('the disk is full')")
    nvim = start_neovim()
    nvim.api.command("C3lsInstall!")
    assert "the disk is full" in wait_for_notice(nvim, "The install failed")


def test_without_python_it_says_so(start_neovim):
    nvim = start_neovim("")
    nvim.api.command("C3lsInstall")
    assert "3.11 or later" in wait_for_notice(nvim, "needs Python")


def test_the_server_can_be_left_disabled(start_neovim):
    nvim = start_neovim("vim.g.c3ls_enable = false")
    assert nvim.lua("vim.fn.exists(':C3lsInstallParser')") == 2
    assert nvim.lua("vim.lsp.is_enabled('c3ls')") is False
