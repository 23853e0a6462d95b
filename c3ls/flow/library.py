"""The few primitives of the standard library, by qualified name. Their bodies only reach an allocator's insides."""

from __future__ import annotations

from typing import Final

from c3ls.index.source import Symbol

MEMORY_MODULES: Final = ("std::core::mem", "std::core::mem::allocator", "std::core::mem::alloc")
_SCOPES: Final = ("@pool", "@pool_init", "@stack_pool", "@stack_mem", "@scoped")
_ALLOCATING: Final = ("new", "tnew", "temp_new", "@clone", "@tclone", "clone")


def is_scope(symbol: Symbol) -> bool:
    """Whether it runs its trailing body once, with some allocator in place."""
    return symbol.name in _SCOPES and symbol.module in MEMORY_MODULES


def is_modelled(symbol: Symbol) -> bool:
    """Whether a macro that takes code is to be seen as a call all the same, with each argument computed once."""
    return symbol.name.startswith(_ALLOCATING) and not symbol.receiver and symbol.module in MEMORY_MODULES


def reports_failure(symbol: Symbol) -> bool:
    """Whether the places and the texts that it is given only show in the message of a crash or a failed test."""
    return symbol.module == "std::core::test" or (symbol.module == "std::core::builtin" and symbol.name[:5] == "panic")
