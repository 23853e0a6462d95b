import pytest
from markers import load

from c3ls.ide.common.source_change import SourceChange
from c3ls.ide.common.trial import Trial, UnsafeEditError
from c3ls.jobs import finish
from c3ls.text.edits import Edit

SOURCE = "module a;\r\nint n;\r\n«fn int f()\r\n{ return «n»; }»\r\n//- b.c3\nmodule b;\nimport a;\nint n;\n"


def carried(target_of, prefix):
    fixture, change = load(SOURCE), SourceChange()
    (_, start, end), (_, name, _) = fixture.spans
    target = target_of(fixture, change)
    change.carry(fixture.file, start, end, target, len(target.text), [Edit(name, name, prefix)])
    change.in_file(fixture.file, Edit(start, end, ""))
    finish(Trial(fixture.program, change).run())
    return change.texts()


def test_moved_code_is_followed_and_takes_its_new_files_line_breaks():
    texts = carried(lambda fixture, _: fixture.program.files["b.c3"], "a::")
    assert texts["b.c3"].endswith(b"int n;\nfn int f()\n{ return a::n; }")


def test_a_name_in_moved_code_must_keep_its_meaning():
    with pytest.raises(UnsafeEditError, match=r"main.c3:4 would mean the 'n' at b.c3:3"):
        carried(lambda fixture, _: fixture.program.files["b.c3"], "")


def test_a_new_file_is_checked():
    def new_file(fixture, change):
        file = change.create("c.c3", fixture.file)
        change.in_file(file, Edit(0, 0, "module c;\n"))
        return file

    with pytest.raises(UnsafeEditError, match=r"error at c.c3:3"):
        carried(new_file, "a::")


def test_a_file_without_a_module_line_changes_module_with_its_name():
    fixture, change = load("import util; int a = util::N;\n//- util.c3\nconst N = 1;"), SourceChange()
    change.renamed[fixture.program.files["util.c3"]] = "sub/util.c3"
    finish(Trial(fixture.program, change).run(fixture.file.items))
    assert change.texts() == {"util.c3": None, "sub/util.c3": b"const N = 1;"}
    change.renamed[fixture.program.files["util.c3"]] = "tools.c3"
    with pytest.raises(UnsafeEditError):
        finish(Trial(fixture.program, change).run(fixture.file.items))
