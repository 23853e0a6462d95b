"""`c3ls bind`, with the installed clang."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from c3ls.bind.library import find_libclang
from c3ls.cli import main

HERE = Path(__file__).parent
SHAPES = str(HERE / "shapes.h")
needs_clang = pytest.mark.skipif(find_libclang() is None, reason="clang is not installed")


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def bound(text, *flags, version="0.8.2"):
    Path("lib.h").write_text(text, encoding="utf-8")
    assert main(["bind", "lib.h", "--lang-version", version, *flags]) == 0
    return Path("lib.c3i").read_text(encoding="utf-8")


@needs_clang
@pytest.mark.parametrize(
    ("c", "c3"),
    [
        ("int put(const char *text, unsigned long n, ...);", "extern fn CInt put(ZString text, CULong n, ...);"),
        ("void Draw_Line(char *in, char c);", 'extern fn void draw_line(char* in, CChar c) @cname("Draw_Line");'),
        ("#include <stddef.h>\nsize_t size();", "extern fn usz size();"),
        ("extern _Thread_local int last_error;", "extern tlocal CInt last_error;"),
        ("typedef struct db db;", "typedef Db = void;"),
        ("typedef void (*on_done)(void *data);", "alias OnDone = fn void(void* data);"),
        (
            "void each(int (*visit)(int));",
            "each(EachVisitFn visit);\nalias EachVisitFn = fn CInt(CInt);",
        ),
        ("enum mode { OFF, on = 4 };", "alias Mode = CInt;\nconst Mode OFF = 0;\nconst Mode ON = 4;"),
        ("#define A 2\n#define B (A << 3) // Eight.", "<* Eight. *>\nconst CInt B = 0x10;"),
        ("#define TENTH 0.1f", "const float TENTH = 0.10000000149011612f;"),
        ("#define WHERE __func__", "a macro that is no constant: WHERE"),
        ("static const double HALF = 0.5;", "const double HALF = 0.5;"),
        ("typedef int T; typedef int String;", "alias Type_T = CInt;\nalias String_ = CInt;"),
        ("typedef struct { int x; } v;", "$assert Type_v::size == 4 && Type_v::alignment == 4;"),
        ("/** One.\n * @return it */\nint one(void);", "<*\n One.\n \\return it\n*>\nextern fn CInt one();"),
        ("int a(void);\n/* Of a. */\n\nint b(void);", "<* Of a. *>\nextern fn CInt a();\n\nextern fn CInt b();"),
    ],
)
def test_a_declaration(c, c3):
    assert c3 in bound(c)


@needs_clang
def test_an_old_release_gets_its_own_words():
    text = bound("typedef struct db db; typedef int Id; struct s { int x; }; void Go(void);", version="0.6.8")
    for spelling in ("distinct Db = void;", "def Id = CInt;", "Type_s.sizeof == 4", '@extern("Go")'):
        assert spelling in text


@needs_clang
def test_a_prefix_goes_unless_no_name_would_be_left():
    text = bound("typedef int GL_Int; int GL_Clear(GL_Int);\n#define GL_2D 2\n#define GL_ON 1", "--strip-prefix", "GL_")
    assert 'extern fn CInt clear(Int) @cname("GL_Clear");\nconst CInt GL_2D = 2;\nconst CInt ON = 1;' in text


@needs_clang
def test_clashing_names_do_not_depend_on_the_order():
    functions = ["int getX(void);", "int GetX(void);", "int get_x(void);"]
    lines = sorted(bound("\n".join(functions)).splitlines())
    assert lines == sorted(bound("\n".join(reversed(functions))).splitlines())
    assert {"extern fn CInt get_x();", 'extern fn CInt get_x_2() @cname("GetX");'} < set(lines)


@needs_clang
def test_only_what_is_needed_comes_from_system_headers():
    Path("own.h").write_text("int own(void);")
    text = bound('#include <stdio.h>\n#include <time.h>\n#include "own.h"\nint show(struct tm *time);')
    assert "fn CInt own()" in text
    assert "struct Tm" in text
    assert "printf" not in text
    assert "EOF" not in text


@needs_clang
def test_what_cannot_be_said_is_listed():
    assert main(["bind", SHAPES]) == 0
    listed = Path("shapes.c3i").read_text(encoding="utf-8").partition("// Not translated:\n")[2]
    assert listed.splitlines() == [
        "// - C3 has no 'long double': shapes_precise",
        "// - a function-like macro: SHAPES_TWICE",
        "// - a macro that is no constant: SHAPES_HERE, SHAPES_NESTED, SHAPES_OPEN, SHAPES_PAIR",
        "// - a macro without a value: SHAPES_H",
        "// - an inline function: shapes_inline",
        "// - kept as bytes, since C3 has no 'long double': Mixed.precise",
    ]


@needs_clang
def test_the_file_is_formatted_and_the_same_each_time():
    assert main(["bind", SHAPES]) == 0
    first = Path("shapes.c3i").read_bytes()
    assert main(["format", "--check", "shapes.c3i"]) == 0
    assert main(["bind", SHAPES]) == 0
    assert Path("shapes.c3i").read_bytes() == first


@needs_clang
def test_a_project_decides_the_place_and_the_version():
    Path("src").mkdir()
    Path("project.json").write_text('{"sources": ["src/**"], "targets": {"app": {"type": "executable"}}}')
    Path("c3lsp.json").write_text('{"C3": {"version": "0.7.11"}}')
    Path("lib.h").write_text("#ifdef WANTED\nint wanted(void);\n#endif")
    assert main(["bind", "lib.h", "--module", "my::lib", "--", "-DWANTED"]) == 0
    text = Path("src/my_lib.c3i").read_text()
    assert "for C3 0.7.11" in text
    assert "module my::lib;\n\nextern fn CInt wanted();" in text


@needs_clang
@pytest.mark.parametrize(("header", "said"), [("bad.h", "bad.h:1:1: error: unknown type name"), ("no.h", "not found")])
def test_a_header_with_errors_gives_no_file(header, said, capsys):
    Path("bad.h").write_text("mystery f(void);")
    assert main(["bind", header]) == 1
    assert said in capsys.readouterr().err
    assert os.listdir() == ["bad.h"]


def test_a_file_that_bind_did_not_write_stays(capsys):
    Path("shapes.c3i").write_text("module shapes;")
    assert main(["bind", SHAPES]) == 1
    assert "did not write it" in capsys.readouterr().err
    assert Path("shapes.c3i").read_text() == "module shapes;"


def test_a_clang_inside_the_project_is_not_loaded(monkeypatch):
    for name in ("tools/bin/clang", "tools/lib/libclang.so"):
        Path(name).parent.mkdir(parents=True)
        Path(name).touch()
    monkeypatch.setenv("PATH", os.path.abspath("tools/bin"))
    assert "tools" not in (find_libclang() or "")


def test_without_clang_one_line_says_how_to_get_it(monkeypatch, capsys):
    monkeypatch.setattr("c3ls.bind.generate.find_libclang", lambda: None)
    assert main(["bind", SHAPES]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "install" in line


@needs_clang
@pytest.mark.skipif(not os.environ.get("C3LS_TEST_FULL_C3C"), reason="C3LS_TEST_FULL_C3C names no compiler")
@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_a_program_sees_what_c_sees():
    compiler = os.environ["C3LS_TEST_FULL_C3C"]
    shutil.copy(HERE / "shapes_user.c3", ".")
    assert main(["bind", SHAPES, "--compiler-path", compiler]) == 0
    assert main(["check", "--compiler-path", compiler, "."]) == 0
    subprocess.run(["cc", "-c", "-fPIC", HERE / "shapes.c"], check=True)
    subprocess.run([compiler, "compile-run", "shapes.c3i", "shapes_user.c3", "shapes.o"], check=True)
