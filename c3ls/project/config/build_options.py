"""The keys of a project file that set `$$` constants and features, by c3c's rules."""

from collections.abc import Mapping
from typing import NamedTuple

from c3ls.semantics.target import BuildOptions


class _Preset(NamedTuple):
    """What an `opt` level means for the keys that the project leaves out."""

    optlevel: str
    optsize: str
    debug_info: str
    is_safe: bool
    prints_panics: bool
    has_backtrace: bool


_PRESETS = {
    "O0": _Preset("none", "none", "full", True, True, True),
    "O1": _Preset("more", "none", "full", True, True, True),
    "O2": _Preset("more", "none", "full", False, True, True),
    "O3": _Preset("more", "none", "full", False, True, True),
    "O4": _Preset("max", "none", "full", False, False, True),
    "O5": _Preset("max", "none", "full", False, False, True),
    "Os": _Preset("more", "small", "none", False, False, True),
    "Oz": _Preset("more", "tiny", "none", False, False, False),
}
# The values of each key that takes a word, in the order of c3c's enums.
CHOICES = {
    "opt": tuple(_PRESETS),
    "optlevel": ("none", "less", "more", "max"),
    "optsize": ("none", "small", "tiny"),
    "debug-info": ("none", "line-tables", "full"),
    "memory-env": ("normal", "small", "tiny", "none"),
    "sanitize": ("none", "address", "memory", "thread"),
}


def build_options(switches: Mapping[str, object]) -> BuildOptions:
    """A value of the wrong kind counts as left out."""
    preset = _PRESETS.get(str(switches.get("opt")))

    def flag(key: str, default: bool | None = None) -> bool | None:
        return value if isinstance(value := switches.get(key), bool) else default

    def ordinal(key: str, default: str | None = None) -> int | None:
        value = switches.get(key, default)
        return CHOICES[key].index(value) if value in CHOICES[key] else None

    debug_info = switches.get("debug-info", preset.debug_info if preset else None)
    vector_size = switches.get("max-vector-size")
    return BuildOptions(
        link_libc=flag("link-libc"),
        custom_libc=bool(flag("custom-libc")),
        sanitizer=str(switches["sanitize"]) if ordinal("sanitize") else None,
        is_safe=flag("safe", preset.is_safe if preset else None),
        has_debug_symbols=debug_info == "full" if debug_info in CHOICES["debug-info"] else None,
        has_backtrace=flag("show-backtrace", preset.has_backtrace if preset else None),
        prints_panics=flag("panic-msg", preset.prints_panics if preset else None),
        opt_level=ordinal("optlevel", preset.optlevel if preset else None),
        size_opt_level=ordinal("optsize", preset.optsize if preset else None),
        memory_environment=ordinal("memory-env"),
        max_vector_size=vector_size if isinstance(vector_size, int) and vector_size > 0 else None,
    )
