"""Whole sessions, with the capabilities of real editors."""

import pytest
from editor import PROFILES


@pytest.mark.parametrize("profile", PROFILES)
async def test_a_session(start_editor, profile):
    editor = await start_editor('fn void main() { String «s» = "😀é"; /* 😀 */ ‸s = s; }\n', profile)
    assert editor.encoding == {"visual-studio-code": "utf-16", "neovim": "utf-8", "emacs": "utf-32"}[profile]
    assert await editor.diagnostics("main.c3") == []
    await editor.definition()
