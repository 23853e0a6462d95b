"""The platform that code is checked for, and the compile-time facts that follow from it."""

from __future__ import annotations

import os
import sys
from dataclasses import dataclass
from functools import cache

# Each system's ordinal in the compiler's `$$OS_TYPE`, and its `$feat` names.
_SYSTEMS = {
    "linux": (9, "POSIX LINUX"),
    "windows": (15, "WIN32"),
    "mingw": (15, "WIN32"),
    "macos": (11, "POSIX DARWIN MACOS"),
    "ios": (7, "POSIX DARWIN IOS"),
    "freebsd": (5, "POSIX BSD FREEBSD"),
    "netbsd": (12, "POSIX BSD NETBSD"),
    "openbsd": (13, "POSIX BSD OPENBSD"),
    "android": (36, "POSIX ANDROID"),
    "emscripten": (35, "POSIX EMSCRIPTEN"),
    "wasi": (34, "WASI"),
    "elf": (1, "NO_LIBC FREESTANDING FREESTANDING_ELF"),
    "mcu": (1, "NO_LIBC FREESTANDING FREESTANDING_ELF"),
    "wasm": (0, "NO_LIBC FREESTANDING FREESTANDING_WASM"),
}
# Each architecture's ordinal in `$$ARCH_TYPE`, its pointer width and its `$feat` names.
_ARCHITECTURES = {
    "x64": (32, 64, "X86_64"),
    "x86": (31, 32, "X86"),
    "aarch64": (3, 64, "AARCH64"),
    "riscv32": (21, 32, "RISCV32"),
    "riscv64": (22, 64, "RISCV64"),
    "xtensa": (51, 32, "XTENSA"),
    "avr": (7, 16, ""),
    "wasm32": (47, 32, "WASM WASM32"),
    "wasm64": (48, 64, "WASM WASM64"),
}
_SHORT_NAMES = {"wasm32": "wasm-wasm32", "wasm64": "wasm-wasm64", "emscripten": "emscripten-wasm32"}
_MACHINES = {"arm64": "aarch64", "aarch64": "aarch64", "riscv64": "riscv64", "i386": "x86", "i686": "x86", "x86": "x86"}
# These depend on how the compiler is run, so code for either answer counts as live.
_BUILD_FEATURES = frozenset(
    {"SAFE_MODE", "DEBUG_SYMBOLS", "BACKTRACE", "BENCHMARKING", "TESTING", "PRINT_PANIC", "NATIVE_F16", "NATIVE_F128"}
)
# Where code that is inactive for the chosen platform may be at home, in the order tried.
OTHER_PLATFORMS = (
    "linux-x64",
    "windows-x64",
    "macos-aarch64",
    "macos-x64",
    "linux-aarch64",
    "freebsd-x64",
    "openbsd-x64",
    "netbsd-x64",
    "android-aarch64",
    "wasm32",
    "emscripten",
    "elf-x64",
    "linux-x86",
    "linux-riscv64",
    "ios-aarch64",
    "wasi-wasm32",
)


@dataclass(frozen=True)
class Target:
    system: str
    architecture: str
    # The project's own `features`; None when there is no project to tell which are on.
    features: frozenset[str] | None = None

    @staticmethod
    def named(name: str, features: frozenset[str] | None = None) -> Target:
        """From c3c's name for a platform, such as `windows-x64`. Raises ValueError for any other."""
        system, _, architecture = _SHORT_NAMES.get(name, name).partition("-")
        if system not in _SYSTEMS or architecture not in _ARCHITECTURES:
            raise ValueError(f"'{name}' is not a platform; `c3c --list-targets` prints them")
        return Target(system, architecture, features)

    @staticmethod
    def host(features: frozenset[str] | None = None) -> Target:
        if sys.platform == "win32":
            system, machine = "windows", os.environ.get("PROCESSOR_ARCHITECTURE", "")
        else:
            system = "macos" if sys.platform == "darwin" else sys.platform.rstrip("0123456789")
            machine = os.uname().machine
        return Target(system if system in _SYSTEMS else "linux", _MACHINES.get(machine.lower(), "x64"), features)

    @property
    def name(self) -> str:
        full = f"{self.system}-{self.architecture}"
        return next((short for short, long in _SHORT_NAMES.items() if long == full), full)

    @property
    def pointer_bits(self) -> int:
        return _ARCHITECTURES[self.architecture][1]

    def has_feature(self, name: str) -> bool | None:
        if name in _platform_features(self.system, self.architecture) or name in (self.features or ()):
            return True
        if name in _BUILD_FEATURES:
            return None
        return False if self.features is not None or name in _compiler_features() else None

    def constant(self, name: str) -> bool | int | None:
        """The value of `$$name`, where the platform alone decides it."""
        bits = self.pointer_bits
        is_arm_unix = self.architecture == "aarch64" and self.system not in ("macos", "ios", "windows")
        return {
            "OS_TYPE": _SYSTEMS[self.system][0],
            "ARCH_TYPE": _ARCHITECTURES[self.architecture][0],
            "REGISTER_SIZE": bits,
            "C_SHORT_SIZE": 16,
            "C_INT_SIZE": min(bits, 32),
            "C_LONG_SIZE": 32 if self.has_feature("WIN32") else max(bits, 32),
            "C_LONG_LONG_SIZE": 64,
            "C_CHAR_IS_SIGNED": not is_arm_unix and not self.architecture.startswith("riscv"),
            "COMPILER_LIBC_AVAILABLE": self.has_feature("LIBC"),
            "CUSTOM_LIBC": False,
            "OLD_TEST": False,
            "PLATFORM_BIG_ENDIAN": False,
            "PLATFORM_I128_SUPPORTED": self.has_feature("NATIVE_I128"),
            "ADDRESS_SANITIZER": False,
            "MEMORY_SANITIZER": False,
            "THREAD_SANITIZER": False,
        }.get(name)


@cache
def _platform_features(system: str, architecture: str) -> frozenset[str]:
    _, bits, of_architecture = _ARCHITECTURES[architecture]
    names = {*_SYSTEMS[system][1].split(), *of_architecture.split(), f"ARCH_{bits}_BIT", "LITTLE_ENDIAN"}
    if "NO_LIBC" not in names:
        names.add("LIBC")
    if bits == 64:
        names.add("NATIVE_I128")
    return frozenset(names)


@cache
def _compiler_features() -> frozenset[str]:
    never = "ARM ARMB TVOS WATCHOS BIG_ENDIAN CUSTOM_LIBC FREESTANDING_PE32 FREESTANDING_MACHO ASAN MSAN TSAN"
    platforms = (_platform_features(system, each) for system in _SYSTEMS for each in _ARCHITECTURES)
    return frozenset(never.split()).union(*platforms)
