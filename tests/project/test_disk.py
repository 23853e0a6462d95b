"""Changes on disk, and files as people save them."""

import codecs
import os
import shutil

import pytest

from c3ls.ide.diagnostics.file import file_problems
from c3ls.jobs import finish
from c3ls.project import disk
from c3ls.syntax import parsed

FILES = "//- main.c3\nmodule app;\nfn void main() { run(); }\n"
RUN = "module app;\nfn void run() {}\n"
PROJECT = '//- project.json\n{"sources": ["."], "targets": {"a": {"type": "executable"}}}\n'


@pytest.mark.parametrize("project", ["", PROJECT])
def test_files_come_change_move_and_go(desk, project):
    desk = desk(project + FILES)
    assert desk.errors("main.c3") == ["unknown-name"]
    desk.write(f"//- new/run.c3\n{RUN}")
    assert desk.jump("main.c3", "run") == "new/run.c3"
    desk.write(f"//- new/run.c3\n{RUN.replace('run', 'fun')}")
    assert desk.errors("main.c3") == ["unknown-name"]
    desk.write(f"//- new/run.c3\n{RUN}")
    (desk.root / "new").rename(desk.root / "moved")
    assert desk.jump("main.c3", "run") == "moved/run.c3"
    shutil.rmtree(desk.root / "moved")
    assert desk.errors("main.c3") == ["unknown-name"]
    desk.write(f"//- moved/run.c3\n\n{RUN}")
    assert desk.jump("main.c3", "run") == "moved/run.c3"


@pytest.mark.parametrize("project", ["", PROJECT])
def test_an_open_buffer_wins(desk, project):
    desk = desk(project + FILES)
    desk.workspace.set_buffer(desk.path("run.c3"), RUN.encode())
    assert desk.jump("main.c3", "run") == "run.c3"
    desk.write("//- run.c3\nmodule app;\n")
    assert desk.errors("main.c3") == []
    (desk.root / "run.c3").unlink()
    assert desk.errors("main.c3") == []
    desk.workspace.set_buffer(desk.path("run.c3"), None)
    assert desk.errors("main.c3") == ["unknown-name"]


def test_closing_returns_to_what_is_on_disk_now(desk):
    desk = desk(FILES + "//- run.c3\nmodule app;\n")
    desk.workspace.set_buffer(desk.path("run.c3"), b"module other;\n")
    assert desk.errors("main.c3") == ["unknown-name"]
    desk.write(f"//- run.c3\n{RUN}")
    desk.workspace.set_buffer(desk.path("run.c3"), None)
    assert desk.errors("main.c3") == []


def test_a_project_file_comes_and_goes(desk):
    desk = desk(f"{FILES}//- run.c3\n{RUN}")
    assert desk.program("main.c3").is_loose
    desk.write(PROJECT.replace('"."', '"main.c3"'))
    assert desk.errors("main.c3") == ["unknown-name"]
    desk.workspace.set_buffer(desk.path("project.json"), PROJECT.partition("\n")[2].encode())
    assert desk.errors("main.c3") == []
    desk.workspace.set_buffer(desk.path("project.json"), None)
    (desk.root / "project.json").unlink()
    assert desk.program("main.c3").is_loose


def test_a_stray_file_changes_nothing(desk):
    desk = desk(FILES)
    desk.program("main.c3")
    desk.write(f"//- notes.txt\n//- .main.c3.swp\n{FILES}")
    assert not desk.workspace.poll_disk()


@pytest.mark.parametrize(
    "save",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.encode("latin-1"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.encode("utf-32"),
    ],
)
def test_every_way_to_save_gives_the_same(desk, save):
    desk = desk("//- ü b/main.c3\nmodule app;\nfn void main() { run(); gone(); }\n")
    project = '// café\n{"sources": ["ü b"], "targets": {"a": {"type": "executable"}}}\n'
    (desk.root / "project.json").write_bytes(save(project))
    (desk.root / "ü b/run.c3").write_bytes(save(f"/* café */ {RUN}"))
    assert desk.complaints() == desk.errors("ü b/run.c3") == []
    assert (desk.jump("ü b/main.c3", "run"), desk.errors("ü b/main.c3")) == ("ü b/run.c3", ["unknown-name"])


@pytest.mark.parametrize("opening", ["<* a = {} *>\nconst int[*] BIG = {", "fn int big()\n{", "String big = {"])
def test_a_declaration_past_the_limit_keeps_its_name(desk, opening):
    name = "BIG" if "BIG" in opening else "big"
    desk = desk(f"//- main.c3\nmodule app;\nfn void main() {{ (void)&{name}; }}\n")
    closing = "}" if opening.startswith("fn") else "};"
    (desk.root / "big.c3").write_text(f"module app;\n{opening}{'a,' * (parsed.MAX_ITEM_BYTES // 2)}{closing}\n")
    assert (desk.jump("main.c3", name), desk.errors("main.c3")) == ("big.c3", [])
    program = desk.program("big.c3")
    (problem,) = finish(file_problems(program, program.files[desk.path("big.c3")]))
    assert problem.message == "this declaration is not checked: it is larger than 8 MiB"


def test_a_file_past_the_limit_is_named_and_left_out(desk):
    desk = desk(FILES + "//- run.c3\n")
    os.truncate(desk.root / "run.c3", disk.MAX_FILE_BYTES + 1)
    assert (desk.files("main.c3"), desk.errors("main.c3")) == (["main.c3"], [])
    assert desk.told == [f"{desk.path('run.c3')} is left out: it is larger than 32 MiB."]
    desk.write("//- run.c3\n")
    assert desk.errors("main.c3") == ["unknown-name"]
