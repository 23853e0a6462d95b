"""`:C3lsExpandMacro` in real Neovim."""

import pytest
from real_neovim import CHECKOUT


@pytest.fixture
def nvim(start_neovim, tmp_path):
    source = tmp_path / "greeting.c3"
    source.write_bytes((CHECKOUT / "tests" / "editors" / "greeting.c3").read_bytes())
    nvim = start_neovim()
    nvim.open(source)
    return nvim


def test_the_expansion_opens_as_read_only_c3_that_q_closes(nvim):
    nvim.go_to("greeting(true)")
    nvim.type(":C3lsExpandMacro<CR>")
    nvim.until(lambda: len(nvim.api.windows) == 2)
    shown = nvim.api.current.buffer
    text = "\n".join(shown)
    assert "HELLO" in text and "psst" not in text
    assert (shown.options["filetype"], shown.options["modifiable"], nvim.servers()) == ("c3", False, [])
    nvim.type("q")
    nvim.until(lambda: len(nvim.api.windows) == 1)
    assert nvim.file.name == "greeting.c3"


def test_away_from_a_call_it_says_so(nvim):
    nvim.type(":C3lsExpandMacro<CR>")
    nvim.until(lambda: "There is no macro call at the cursor." in nvim.messages())
    assert len(nvim.api.windows) == 1
