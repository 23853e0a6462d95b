"""The module paths that a user types as a new name."""

from c3ls.ide.common.trial import UnsafeEditError
from c3ls.ide.rename.rules import valid_name
from c3ls.semantics.program import Program
from c3ls.syntax.spelling import LONGEST_MODULE_PATH


def valid_module(program: Program, wanted: str) -> str:
    """A leading `::` lets a single segment be a full path."""
    segments = wanted.strip().removeprefix("::").split("::")
    if not all(each.strip() for each in segments):
        raise UnsafeEditError("Write the module's whole path, as in 'app::net'.")
    module = "::".join(valid_name("module", each, program.version, is_module=True) for each in segments)
    if len(module) > LONGEST_MODULE_PATH:
        raise UnsafeEditError(f"The compiler takes at most {LONGEST_MODULE_PATH} characters for a module's whole path.")
    if any(each.file.is_library for each in program.modules.get(module, ())):
        raise UnsafeEditError(f"'{module}' is a library's module, which a move does not change.")
    return module
