"""Freezes the c3ls that is installed beside cx_Freeze into a folder that runs without Python.

Usage: freeze.py FOLDER. It is a folder and not one file, so that nothing is unpacked at a start.
"""

import re
import shutil
import sys
import sysconfig
import tempfile
from importlib import metadata, util
from pathlib import Path

from cx_Freeze import Executable, Freezer

LAUNCHER = "import sys\nfrom c3ls.cli import main\nsys.exit(main())\n"
# Reachable from pygls or the standard library, and never used on stdio. Most would bring a native library along.
EXCLUDED = [
    *("_hashlib", "_ssl", "ssl", "_uuid", "bz2", "lzma", "curses", "readline", "sqlite3", "tkinter"),
    *("email", "http", "pydoc", "pydoc_data", "unittest", "test", "xml", "xmlrpc", "websockets"),
    *("pip", "setuptools", "distutils", "pytest"),
]


def freeze(folder: Path) -> None:
    package = Path(util.find_spec("c3ls").origin).parent
    with tempfile.TemporaryDirectory() as scratch:
        launcher = Path(scratch, "c3ls_launcher.py")
        launcher.write_text(LAUNCHER, encoding="utf-8")
        Freezer(
            [Executable(launcher, target_name="c3ls")],
            target_dir=folder,
            packages=["c3ls"],
            includes=sorted(_imports_of_compiled_modules(package)),
            excludes=EXCLUDED,
            replace_paths=[("*", "")],
            compress=False,
            include_msvcr=True,
            silent=1,
        ).freeze()
    shutil.copy(Path(__file__).parent.parent / "LICENSE", folder)
    (folder / "THIRD-PARTY.txt").write_text(_notices(), encoding="utf-8")


def _imports_of_compiled_modules(package: Path) -> set[str]:
    """cx_Freeze finds imports in bytecode, which a compiled module does not have."""
    sources = [path for path in package.rglob("*.py") if len(list(path.parent.glob(f"{path.stem}.*"))) > 1]
    lines = "\n".join(path.read_text(encoding="utf-8") for path in sources)
    return set(re.findall(r"^\s*(?:from (?=\S+ import )|import )([\w.]+)", lines, re.MULTILINE))


def _requirements(name: str) -> set[str]:
    """All that a distribution brought along, directly or not."""
    installed = {each.name.lower().replace("_", "-") for each in metadata.distributions()}
    named = {re.match(r"[\w.-]+", each)[0] for each in metadata.requires(name) or () if "extra ==" not in each}
    direct = {each.lower().replace("_", "-") for each in named} & installed
    return direct.union(*map(_requirements, direct))


def _notices() -> str:
    places = (Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt"))
    notices = [f"Python\n\n{path.read_text(encoding='utf-8')}" for path in places if path.exists()][:1]
    for name in sorted(_requirements("c3ls") | {"freeze-core"}):
        files = [file for file in metadata.files(name) if re.match(r"(?i)licen[cs]e|notice|third", file.name)]
        texts = [file.read_text(encoding="utf-8") for file in files]
        notices.append("\n\n".join([f"{name} {metadata.version(name)}", *texts]))
    return f"\n\n{'-' * 80}\n\n".join(notices)


if __name__ == "__main__":
    freeze(Path(sys.argv[1]))
