"""The values that c3c takes for the keys of project files and manifests."""

import re

from c3ls.project.config.build_options import CHOICES
from c3ls.project.config.keys import Keys, by_release
from c3ls.syntax.release import ALL_RELEASES, since

PLATFORMS = by_release(
    (ALL_RELEASES, "elf-aarch64 elf-riscv32 elf-riscv64 elf-x64 elf-x86 freebsd-x64 freebsd-x86 linux-aarch64"),
    (ALL_RELEASES, "linux-riscv32 linux-riscv64 linux-x64 linux-x86 macos-aarch64 macos-x64 mcu-x86 mingw-x64"),
    (ALL_RELEASES, "netbsd-x64 netbsd-x86 openbsd-x64 openbsd-x86 wasm32 wasm64 windows-aarch64 windows-x64"),
    (since("0.6.2"), "android-aarch64 elf-xtensa ios-aarch64"),
    (since("0.7.0"), "android-x86_64"),
    (since("0.7.9"), "netbsd-aarch64"),
    (since("0.8.0"), "elf-avr emscripten"),
    (since("0.8.4"), "ios-aarch64-sim ios-x64-sim"),
)
# Earlier releases know these keys, and take any value for them.
READ_SINCE: Keys = by_release(
    (since("0.6.6"), "win-vs-dirs"),
    (since("0.6.7"), "win-debug"),
    (since("0.7.2"), "max-vector-size"),
    (since("0.7.4"), "authors"),
)
_WORDS = CHOICES | {
    "fp-math": ("strict", "relaxed", "fast"),
    "linux-libc": ("gnu", "musl", "host"),
    "reloc": ("none", "pic", "PIC", "pie", "PIE"),
    "riscv-abi": ("int-only", "float", "double"),
    "riscv-cpu": ("rvi", "rvimac", "rvimafc", "rvgc", "rvgcv"),
    "win-debug": ("codeview", "dwarf"),
    "wincrt": ("none", "dynamic", "dynamic-debug", "static", "static-debug"),
    "win-subsystem": (
        *("console", "windows", "native", "posix", "boot"),
        *("efi-app", "efi-boot", "efi-rom", "efi-runtime"),
    ),
    "x86cpu": ("baseline", "ssse3", "sse4", "avx1", "avx2-v1", "avx2-v2", "avx512", "native"),
    "x86vec": ("none", "mmx", "sse", "avx", "avx512", "default"),
}
_FLAGS = (
    *("custom-libc", "emit-stdlib", "implicit-float", "link-libc", "loop-vectorize", "merge-functions", "no-entry"),
    *("panic-msg", "quiet", "safe", "show-backtrace", "single-module", "slp-vectorize", "soft-float", "strip-unused"),
    *("trap-on-wrap", "unroll-loops", "use-stdlib", "win64-simd-array", "x86-stack-struct-return"),
)
_STRINGS = (
    *("android-ndk", "benchfn", "bsd-sysroot", "build-dir", "cc", "cflags", "cpu", "cpu-flags", "exec-dir"),
    *("extension", "langrev", "linker", "linklib-dir", "linux-crt", "linux-crtbegin", "macos-min-version"),
    *("macos-sdk", "macos-sdk-version", "macossdk", "name", "output", "panicfn", "run-dir", "script-dir", "testfn"),
    *("version", "win-sdk", "win-vs-dirs", "windef", "winsdk"),
)
_LISTS = ("authors", "c-include-dirs", "c-sources", "link-args", "linked-libraries", "linker-search-paths")
# Each with the least positive value that it takes.
_INTEGERS = {"android-api": 1, "max-vector-size": 128, "symtab": 1024}
_FEATURE = re.compile(r"_*[A-Z][A-Z0-9_]*")
_AUTHOR = re.compile(r"[^<]*(<[^>]+>)?")


def why_refused(key: str, value: object) -> str | None:
    """For the keys that we do not act on; reading a project file checks the others."""
    kind = key.removesuffix("-override")
    if kind in _WORDS and value not in _WORDS[kind]:
        return f"'{key}' must be one of {', '.join(_WORDS[kind])}"
    if kind in _FLAGS and not isinstance(value, bool):
        return f"'{key}' must be true or false, without quotes"
    if kind in _STRINGS and not isinstance(value, str):
        return f"'{key}' must be a string, in quotes"
    if kind in _LISTS and not (isinstance(value, list) and all(isinstance(each, str) for each in value)):
        return f"'{key}' must be a list of strings, in brackets"
    if kind in _INTEGERS:
        if isinstance(value, bool) or not isinstance(value, int | float) or value % 1:
            return f"'{key}' must be a whole number, without quotes"
        if 0 < value < _INTEGERS[kind]:
            return f"'{key}' must be at least {_INTEGERS[kind]}"
    if key == "extension" and not str(value).startswith("."):
        return "'extension' must start with a dot"
    return None


def why_entry_is_refused(key: str, entry: str) -> str | None:
    if key == "features" and not _FEATURE.fullmatch(entry):
        hint = f", such as '{entry.upper()}'" if _FEATURE.fullmatch(entry.upper()) else ""
        return f"a feature is named like a constant, in upper case{hint}"
    if key == "authors" and not _AUTHOR.fullmatch(entry):
        return "an author is 'Name' or 'Name <address>', with nothing after the '>'"
    return None
