"""Our C compiles for every platform that a release is built for."""

import sys

import pytest
from built import CHECKOUT, run

pytestmark = pytest.mark.package

SOURCES = [*(path for path in CHECKOUT.glob("native/*.c") if path.name != "fuzz.c"), CHECKOUT / "grammar/src/scanner.c"]


@pytest.fixture(scope="module")
def c_compiler():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(CHECKOUT / "scripts")
        from building import c_compiler
    return c_compiler


@pytest.fixture(scope="module")
def zig(c_compiler, tmp_path_factory):
    folder = tmp_path_factory.mktemp("zig")
    run(sys.executable, "-m", "pip", "install", "--no-compile", "--target", folder, c_compiler.ZIG_REQUIREMENT)
    return folder / "ziglang" / "zig"


@pytest.mark.parametrize(
    ("python_platform", "machine", "target"),
    [
        ("win-amd64", "ARM64", "x86_64-windows-gnu"),
        ("win-arm64", "ARM64", "aarch64-windows-gnu"),
        ("macosx-10.9-universal2", "x86_64", "x86_64-macos.11.0"),
        ("macosx-10.9-universal2", "arm64", "aarch64-macos.11.0"),
        ("linux-aarch64", "aarch64", "aarch64-linux-gnu.2.17"),
    ],
)
def test_our_c_compiles_with_no_warning(c_compiler, zig, python_platform, machine, target, tmp_path):
    assert c_compiler.zig_target(python_platform, machine) == target
    options = ["-target", target, "-std=c11", "-Wall", "-Werror", f"-I{CHECKOUT / 'grammar' / 'src'}"]
    for source in SOURCES:
        run(zig, "cc", *options, "-c", source, "-o", tmp_path / f"{source.stem}.o")
    assert len(list(tmp_path.iterdir())) == len(SOURCES)
