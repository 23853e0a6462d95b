"""The build's search for a C compiler, with the setuptools that pip gives it."""

import os
import sys
import tomllib

import pytest
from built import CHECKOUT, run

pytestmark = pytest.mark.package


@pytest.mark.skipif(os.name == "nt", reason="setuptools ignores $CC there")
def test_a_compiler_that_fails_gives_way_to_zig(tmp_path, monkeypatch):
    requirements = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["build-system"]["requires"]
    run(sys.executable, "-m", "pip", "install", "--no-compile", "--target", tmp_path, *requirements)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), str(CHECKOUT / "scripts")]))
    monkeypatch.setenv("CC", "false")
    program = "from building import backend; print(backend.get_requires_for_build_editable())"
    assert "ziglang" in run(sys.executable, "-S", "-c", program)
