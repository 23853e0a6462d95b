"""The `$$` constants and features that a project file decides."""

import json
import os
import re
import subprocess

import pytest

from c3ls.project.config.build_options import build_options
from c3ls.semantics.target import Target

OPTIONS = [
    {"link-libc": False},
    {"link-libc": False, "custom-libc": True},
    {"sanitize": "address"},
    {"memory-env": "tiny", "max-vector-size": 256, "safe": False},
    {"opt": "O0", "debug-info": "line-tables", "panic-msg": False},
    {"opt": "O3", "safe": True, "optlevel": "less"},
    {"opt": "Oz"},
    {"target": "wasm32", "link-libc": True},
    {"target": "windows-x64", "link-libc": False},
]
NAMES = re.findall(
    r"\w+",
    "OS_TYPE ARCH_TYPE REGISTER_SIZE C_INT_SIZE C_LONG_SIZE C_CHAR_IS_SIGNED JMP_BUF_SIZE COMPILER_OPT_LEVEL "
    "COMPILER_SIZE_OPT_LEVEL MEMORY_ENVIRONMENT MAX_VECTOR_SIZE COMPILER_LIBC_AVAILABLE CUSTOM_LIBC ADDRESS_SANITIZER "
    "PLATFORM_I128_SUPPORTED PLATFORM_F128_SUPPORTED PLATFORM_F16_SUPPORTED COMPILER_SAFE_MODE DEBUG_SYMBOLS BACKTRACE "
    "PANIC_MSG LIBC NO_LIBC FREESTANDING FREESTANDING_ELF FREESTANDING_PE32 FREESTANDING_WASM POSIX LINUX WIN32 DARWIN "
    "BSD ANDROID IOS WASM X86_64 AARCH64 ARCH_16_BIT ARCH_64_BIT NATIVE_I128 NATIVE_F16 NATIVE_F128 ASAN SAFE_MODE",
)


def project(shared, own=None):
    content = {"sources": ["a.c3"], **shared, "targets": {"a": {"type": "object-files", **(own or {})}}}
    return f"//- project.json\n{json.dumps(content)}\n//- a.c3\n"


def test_without_libc_a_system_loses_its_features(desk):
    target = desk(project({"link-libc": False})).program("a.c3").target
    assert [target.has_feature(each) for each in ("LIBC", "POSIX", "NO_LIBC")] == [False, False, True]
    assert target.constant("COMPILER_LIBC_AVAILABLE") is False


def test_a_targets_options_win_and_the_rest_stays_undecided(desk):
    target = desk(project({"sanitize": "address", "safe": True}, {"safe": False})).program("a.c3").target
    found = [target.constant(each) for each in ("ADDRESS_SANITIZER", "COMPILER_SAFE_MODE", "DEBUG_SYMBOLS", "TESTING")]
    assert found == [True, False, None, None]


def test_a_preset_fills_in_what_is_left_out():
    options = build_options({"opt": "O4", "safe": True})
    assert (options.is_safe, options.prints_panics, options.opt_level) == (True, False, 3)


def test_code_under_an_option_is_live(desk):
    code = "int checked @if($$ADDRESS_SANITIZER);\nfn int f() => checked;\n"
    assert desk(project({"sanitize": "address"}) + code).errors("a.c3") == []
    assert desk(project({}) + code).errors("a.c3") == ["inactive-name"]


@pytest.mark.skipif("C3LS_TEST_C3C" not in os.environ, reason="C3LS_TEST_C3C names no real compiler")
def test_a_real_compiler_agrees(desk):
    def run(*arguments):
        command = [os.environ["C3LS_TEST_C3C"], *arguments]
        return subprocess.run(command, cwd=desk.root, stdin=subprocess.DEVNULL, capture_output=True, text=True)

    desk, wrong = desk(), []
    release = tuple(map(int, re.search(r"(\d+)\.(\d+)\.(\d+)", run("--version").stdout).groups()))
    if release < (0, 7, 9):
        pytest.skip("the compiler lacks some of the options")
    platforms = re.findall(r"^\s+(\S+)$", run("--list-targets").stdout, re.MULTILINE)
    compared = 0
    for options in [*OPTIONS, *({"target": name} for name in platforms)]:
        desk.write(project({"use-stdlib": False}, options))
        target = desk.program("a.c3").target
        ours = {f"$${name}": target.constant(name) for name in NAMES}
        ours |= {f"$feat({name})": target.has_feature(name) for name in NAMES if release >= (0, 8, 3)}
        # Each release has only some of the constants, and each name is either a constant or a feature.
        lines = [
            f"$assert {asked} == {str(value).lower()};"
            for asked, value in ours.items()
            if value is not None
            and not (
                release >= (0, 8, 3) and asked.startswith("$$") and isinstance(value, bool) and "CHAR" not in asked
            )
        ]
        (desk.root / "a.c3").write_text("\n".join(lines))
        done = run("build", "-C", "--build-dir", "build")
        if failed := re.search(r"a\.c3:(\d+)", done.stderr):
            wrong.append((options, lines[int(failed[1]) - 1]))
        compared += done.returncode == 0
    assert wrong == [] and compared > len(OPTIONS)
    assert Target.named("android-x86_64").name in platforms
