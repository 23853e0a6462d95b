"""`dev.py install`, on a checkout with a stand-in server."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from stand_in_checkout import StandInCheckout

pytestmark = pytest.mark.package

EXE = ".exe" if sys.platform == "win32" else ""


class Installer:
    def __init__(self, folder):
        self.checkout = StandInCheckout(folder / "checkout")
        self.folder = folder / "my tools é"
        self.program = self.folder / "bin" / f"c3ls{EXE}"
        self.command = [sys.executable, self.checkout.folder / "scripts" / "dev.py", "install", "--into", self.folder]

    def install(self, server="pass", while_building=""):
        self.checkout.set(server, while_building)
        return subprocess.run(self.command, capture_output=True, text=True)

    def answer(self):
        return subprocess.run([self.program], capture_output=True, text=True, check=True).stdout.strip()

    def installs(self):
        return sorted((self.folder / "installs").iterdir())


@pytest.fixture(scope="module")
def installer(tmp_path_factory):
    installer = Installer(tmp_path_factory.mktemp("install"))
    done = installer.install("print('first')")
    assert done.returncode == 0, done.stderr
    assert installer.answer() == "first"
    return installer


@pytest.mark.parametrize(
    "fault",
    [{"while_building": "raise OSError('the cause')"}, {"server": "raise OSError('the cause')"}],
    ids=["building", "running"],
)
def test_a_failure_names_its_cause_and_changes_nothing(installer, fault):
    before = installer.answer(), installer.installs()
    done = installer.install(**fault)
    assert done.returncode != 0
    assert "the cause" in done.stderr
    assert (installer.answer(), installer.installs()) == before


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
@pytest.mark.parametrize("ending", ["SIGTERM", "SIGKILL"])
def test_an_interrupted_install_leaves_the_previous_one_working(installer, ending, tmp_path):
    answer, installs = installer.answer(), installer.installs()
    building = tmp_path / "building"
    installer.checkout.set(while_building=f"open({str(building)!r}, 'w'); time.sleep(300)")
    with subprocess.Popen(installer.command, start_new_session=True) as process:
        while not building.exists():
            assert process.poll() is None
            time.sleep(0.05)
        os.killpg(process.pid, getattr(signal, ending))
    assert installer.answer() == answer
    assert ending == "SIGKILL" or installer.installs() == installs


def test_an_update_keeps_only_the_install_before_it(installer):
    installer.install("print('second')")
    second = installer.installs()[-1]
    installer.install("print('third')")
    assert installer.answer() == "third"
    assert installer.installs()[:-1] == [second]


@pytest.mark.skipif(sys.platform == "win32", reason="a copy of python.exe does not run")
def test_another_program_of_that_name_is_left_alone(tmp_path):
    installer = Installer(tmp_path)
    installer.program.parent.mkdir(parents=True)
    shutil.copy(shutil.which("true"), installer.program)
    done = installer.install()
    assert done.returncode == 1
    assert "is another program" in done.stderr
    assert not (installer.folder / "installs").exists()
