"""`:C3lsUpgrade`, `:C3lsFix` and `:C3lsUndo` in real Neovim."""

import pytest
from disk_files import write_files, write_stdlib

OLD = """\
//- project.json
{"sources": ["src"], "targets": {"app": {"type": "executable"}}}
//- src/errors.c3
module errors;
fault Failure { BAD }
//- src/main.c3
module app;
import errors;
fn int! parse() => Failure.BAD?;
"""


@pytest.fixture
def nvim(start_neovim, tmp_path, monkeypatch):
    monkeypatch.setenv("C3C_LIB", str(write_stdlib(tmp_path / "lib")))
    write_files(tmp_path / "work", OLD)
    nvim = start_neovim()
    nvim.open(tmp_path / "work" / "src" / "main.c3")
    return nvim


def texts(nvim):
    return "\n".join(line for buffer in nvim.api.buffers for line in buffer)


def test_one_command_undoes_the_upgrade_in_every_file(nvim):
    nvim.type(":C3lsUpgrade<CR>")
    nvim.until(lambda: "fn int? parse() => errors::BAD~;" in texts(nvim))
    assert "faultdef BAD;" in texts(nvim)
    nvim.type("<CR>:C3lsUndo<CR>")
    nvim.until(lambda: "Failure.BAD?" in texts(nvim))
    assert "fault Failure { BAD }" in texts(nvim)


def test_fix_sends_an_old_project_to_the_upgrade(nvim):
    nvim.type(":C3lsFix<CR>")
    nvim.until(lambda: "Run `c3ls upgrade` first" in nvim.messages())
    assert "Failure.BAD?" in texts(nvim)
