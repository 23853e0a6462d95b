"""What differs when `dev.py verify` runs the tests on compiled code and the standalone server."""

import inspect
import os
import sys
from importlib.machinery import EXTENSION_SUFFIXES

import pytest

SERVER_COMMAND = (
    [os.environ["C3LS_TEST_SERVER"]] if "C3LS_TEST_SERVER" in os.environ else [sys.executable, "-m", "c3ls"]
)


def is_compiled(target):
    """Whether a module, a class or an instance is code of ours that mypyc compiled."""
    module = inspect.getmodule(target if inspect.ismodule(target) or inspect.isclass(target) else type(target))
    is_ours = module is not None and module.__name__.startswith("c3ls.")
    return is_ours and module.__file__.endswith(tuple(EXTENSION_SUFFIXES))


class MonkeyPatchOrSkip(pytest.MonkeyPatch):
    def setattr(self, target, *arguments, **options):
        if is_compiled(target):
            pytest.skip("compiled code binds its names early, so it cannot be patched")
        super().setattr(target, *arguments, **options)
