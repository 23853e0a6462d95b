"""The platform that code is checked for, and the compile-time facts that follow from it."""

from __future__ import annotations

import os
import sys
from dataclasses import dataclass, field, replace
from functools import cache

# Each system's ordinal in the compiler's `$$OS_TYPE`, and the `$feat` names that it has when libc is linked.
_SYSTEMS = {
    "linux": (9, "POSIX LINUX"),
    "windows": (15, "WIN32"),
    "mingw": (15, "WIN32"),
    "macos": (11, "POSIX DARWIN MACOS"),
    "ios": (7, "POSIX DARWIN IOS"),
    "ios_simulator": (7, "POSIX DARWIN IOS"),
    "freebsd": (5, "POSIX BSD FREEBSD"),
    "netbsd": (12, "POSIX BSD NETBSD"),
    "openbsd": (13, "POSIX BSD OPENBSD"),
    "android": (36, "POSIX ANDROID"),
    "emscripten": (35, "POSIX EMSCRIPTEN"),
    "wasi": (34, "WASI"),
    "elf": (1, ""),
    "mcu": (29, ""),
    "wasm": (0, ""),
}
# Each architecture's ordinal in `$$ARCH_TYPE`, its pointer width, `$$JMP_BUF_SIZE` and its `$feat` names.
_ARCHITECTURES = {
    "x64": (32, 64, 25, "X86_64"),
    "x86": (31, 32, 39, "X86"),
    "aarch64": (3, 64, 39, "AARCH64 NATIVE_I128 NATIVE_F16"),
    "riscv32": (21, 32, 76, "RISCV32 NATIVE_F128"),
    "riscv64": (22, 64, 43, "RISCV64 NATIVE_I128 NATIVE_F128"),
    "xtensa": (51, 32, 17, "XTENSA"),
    "avr": (7, 16, 12, ""),
    # Releases disagree on the size of their `jmp_buf`.
    "wasm32": (47, 32, None, "WASM WASM32 NATIVE_I128"),
    "wasm64": (48, 64, None, "WASM WASM64 NATIVE_I128"),
}
# The platforms whose `$$JMP_BUF_SIZE` is not that of their architecture.
_JUMP_BUFFER_SIZES: dict[str, int | None] = {
    "macos-x64": 19,
    "macos-aarch64": 25,
    "ios-aarch64": 25,
    "ios-aarch64-sim": 25,
    "ios-x64-sim": None,
    "windows-aarch64": 24,
    **dict.fromkeys(("windows-x64", "mingw-x64", "freebsd-x64", "netbsd-x64", "netbsd-aarch64", "openbsd-x64"), 32),
}
# c3c's names that do not read SYSTEM-ARCHITECTURE.
_IRREGULAR_NAMES = {
    "wasm32": "wasm-wasm32",
    "wasm64": "wasm-wasm64",
    "emscripten": "emscripten-wasm32",
    "android-x86_64": "android-x64",
    "ios-aarch64-sim": "ios_simulator-aarch64",
    "ios-x64-sim": "ios_simulator-x64",
}
_MACHINES = {"arm64": "aarch64", "aarch64": "aarch64", "riscv64": "riscv64", "i386": "x86", "i686": "x86", "x86": "x86"}
_SANITIZERS = {"address": "ASAN", "memory": "MSAN", "thread": "TSAN"}
# The `$$` constants that say the same as a `$feat` name.
_FEATURE_CONSTANTS = {
    "COMPILER_LIBC_AVAILABLE": "LIBC",
    "CUSTOM_LIBC": "CUSTOM_LIBC",
    "PLATFORM_BIG_ENDIAN": "BIG_ENDIAN",
    "PLATFORM_I128_SUPPORTED": "NATIVE_I128",
    "PLATFORM_F128_SUPPORTED": "NATIVE_F128",
    "PLATFORM_F16_SUPPORTED": "NATIVE_F16",
    "ADDRESS_SANITIZER": "ASAN",
    "MEMORY_SANITIZER": "MSAN",
    "THREAD_SANITIZER": "TSAN",
    "COMPILER_SAFE_MODE": "SAFE_MODE",
    "DEBUG_SYMBOLS": "DEBUG_SYMBOLS",
    "BACKTRACE": "BACKTRACE",
    "PANIC_MSG": "PRINT_PANIC",
}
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
class BuildOptions:
    """What a project file says. None leaves it to c3c's command line, so code for either answer counts as live."""

    link_libc: bool | None = None  # None is the platform's default
    custom_libc: bool = False
    sanitizer: str | None = None
    is_safe: bool | None = None
    has_debug_symbols: bool | None = None
    has_backtrace: bool | None = None
    prints_panics: bool | None = None
    # These three are ordinals of c3c's enums.
    opt_level: int | None = None
    size_opt_level: int | None = None
    memory_environment: int | None = None
    max_vector_size: int | None = None


@dataclass(frozen=True)
class Target:
    system: str
    architecture: str
    # The project's own `features`; None where any may be on, as in a library.
    features: frozenset[str] | None = None
    options: BuildOptions = field(default_factory=BuildOptions)
    # No project file says so, and c3c's command line may turn more on.
    are_features_assumed: bool = False

    @staticmethod
    def named(name: str, features: frozenset[str] | None = None) -> Target:
        """From c3c's name for a platform, such as `windows-x64`. Raises ValueError for any other."""
        system, _, architecture = _IRREGULAR_NAMES.get(name, name).partition("-")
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

    def assuming_no_features(self) -> Target:
        return replace(self, features=frozenset(), are_features_assumed=True)

    def with_any_features(self) -> Target:
        return replace(self, features=None, are_features_assumed=False)

    @property
    def name(self) -> str:
        full = f"{self.system}-{self.architecture}"
        return next((irregular for irregular, regular in _IRREGULAR_NAMES.items() if regular == full), full)

    @property
    def pointer_bits(self) -> int:
        return _ARCHITECTURES[self.architecture][1]

    def has_feature(self, name: str) -> bool | None:
        """None where it depends on how the compiler is run."""
        if name in (self.features or ()):
            return True
        return _features(self.system, self.architecture, self.options).get(
            name, None if self.features is None else False
        )

    def constant(self, name: str) -> bool | int | None:
        """The value of `$$name`; None where it depends on how the compiler is run, or is no number."""
        if name in _FEATURE_CONSTANTS:
            return _features(self.system, self.architecture, self.options)[_FEATURE_CONSTANTS[name]]
        ordinal, bits, jump_buffer_size, _ = _ARCHITECTURES[self.architecture]
        is_windows = self.system in ("windows", "mingw")
        is_arm_unix = self.architecture == "aarch64" and self.system not in ("macos", "ios", "ios_simulator", "windows")
        return {
            "OS_TYPE": 0 if self.architecture == "avr" else _SYSTEMS[self.system][0],
            "ARCH_TYPE": ordinal,
            "REGISTER_SIZE": bits,
            "C_SHORT_SIZE": 16,
            "C_INT_SIZE": min(bits, 32),
            "C_LONG_SIZE": 32 if is_windows else max(bits, 32),
            "C_LONG_LONG_SIZE": 64,
            "C_CHAR_IS_SIGNED": not is_arm_unix and not self.architecture.startswith("riscv"),
            "JMP_BUF_SIZE": _JUMP_BUFFER_SIZES.get(self.name, jump_buffer_size),
            "OLD_TEST": False,
            "COMPILER_OPT_LEVEL": self.options.opt_level,
            "COMPILER_SIZE_OPT_LEVEL": self.options.size_opt_level,
            "MEMORY_ENVIRONMENT": self.options.memory_environment,
            "MAX_VECTOR_SIZE": self.options.max_vector_size,
        }.get(name)


@cache
def _features(system: str, architecture: str, options: BuildOptions) -> dict[str, bool | None]:
    """Every `$feat` name that the compiler itself defines."""
    _, bits, _, of_architecture = _ARCHITECTURES[architecture]
    of_system = _SYSTEMS[system][1]
    links_libc = bool(of_system) if options.link_libc is None else options.link_libc
    is_freestanding = not links_libc and not options.custom_libc
    object_format = {"windows": "PE32", "mingw": "PE32", "macos": "MACHO"}.get(
        system, "WASM" if architecture.startswith("wasm") else "ELF"
    )
    on = [*of_architecture.split(), *(of_system.split() if links_libc else ())]
    everywhere = " ".join([*(each[1] for each in _SYSTEMS.values()), *(each[3] for each in _ARCHITECTURES.values())])
    features: dict[str, bool | None] = {name: name in on for name in f"{everywhere} ARM ARMB TVOS WATCHOS".split()}
    for width in (8, 16, 32, 64, 128):
        features[f"ARCH_{width}_BIT"] = width == bits
    for each in ("PE32", "MACHO", "WASM", "ELF"):
        features[f"FREESTANDING_{each}"] = is_freestanding and each == object_format
    for sanitizer, name in _SANITIZERS.items():
        features[name] = sanitizer == options.sanitizer
    features.update(
        LITTLE_ENDIAN=True,
        BIG_ENDIAN=False,
        LIBC=links_libc,
        CUSTOM_LIBC=options.custom_libc,
        NO_LIBC=is_freestanding,
        FREESTANDING=is_freestanding,
        SAFE_MODE=options.is_safe,
        DEBUG_SYMBOLS=options.has_debug_symbols,
        BACKTRACE=options.has_backtrace,
        PRINT_PANIC=options.prints_panics,
        TESTING=None,
        BENCHMARKING=None,
    )
    return features
