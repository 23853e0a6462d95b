"""A checkout whose server is a stand-in, so that installing it takes seconds and needs no network."""

import shutil
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]

_BACKEND = """
import pathlib, time, zipfile

def build_wheel(folder, config_settings=None, metadata_directory=None):
    exec(pathlib.Path("while_building.py").read_text())
    with zipfile.ZipFile(f"{folder}/c3ls-1-py3-none-any.whl", "w") as wheel:
        wheel.write("server.py")
        wheel.writestr("c3ls-1.dist-info/METADATA", "Metadata-Version: 2.1\\nName: c3ls\\nVersion: 1\\n")
        wheel.writestr("c3ls-1.dist-info/WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\nTag: py3-none-any\\n")
        wheel.writestr("c3ls-1.dist-info/entry_points.txt", "[console_scripts]\\nc3ls = server:main\\n")
        wheel.writestr("c3ls-1.dist-info/RECORD", "")
    return "c3ls-1-py3-none-any.whl"
"""


class StandInCheckout:
    def __init__(self, folder):
        self.folder = folder
        for part in ("scripts", "plugin", "editors/nvim", "examples"):
            shutil.copytree(CHECKOUT / part, folder / part)
        (folder / "backend.py").write_text(_BACKEND)
        (folder / "pyproject.toml").write_text(
            '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
        )

    def set(self, server="pass", while_building=""):
        """One line of Python for the server's `main`, and any for the build."""
        (self.folder / "server.py").write_text(f"def main():\n    {server}\n", encoding="utf-8")
        (self.folder / "while_building.py").write_text(while_building, encoding="utf-8")
