"""The editor's actions that run `c3ls bind`."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from c3ls.bind import search
from c3ls.bind.assists import link_edit
from c3ls.bind.library import find_libclang
from c3ls.project.config.project_file import read_config
from c3ls.text.edits import apply_edits

needs_clang = pytest.mark.skipif(find_libclang() is None, reason="clang is not installed")
TRANSLATE = "Translate from C"


async def offered(editor, word, name="main.c3"):
    start = editor.range_of(name, word).start
    context = types.CodeActionContext([], trigger_kind=types.CodeActionTriggerKind.Invoked)
    params = types.CodeActionParams(editor.document(name), types.Range(start, start), context)
    return {each.title: each for each in await editor.client.text_document_code_action_async(params)}


async def written(editor, action):
    changes = (await editor.client.code_action_resolve_async(action)).edit.document_changes
    return "".join(edit.new_text for change in changes for edit in getattr(change, "edits", ()))


@needs_clang
async def test_an_unknown_import_is_generated_from_a_header(start_editor):
    editor = await start_editor(
        "//- dice.h\nint Roll(int sides);\n//- main.c3\nmodule app;\nimport ‸dice;\nfn int f() => dice::roll(6);\n",
        adjust=lambda it: setattr(it.workspace.workspace_edit, "resource_operations", ["create"]),
    )
    action = (await offered(editor, "dice"))["Generate 'dice' from dice.h"]
    assert 'module dice;\n\nextern fn CInt roll(CInt sides) @cname("Roll");' in await written(editor, action)


@needs_clang
@pytest.mark.parametrize(
    ("pasted", "translated"),
    [
        ("int here(gzFile file, unsigned len);", "extern fn CInt here(GzFile file, CUInt len);"),
        ("ZEXTERN int ZEXPORT here OF((size_t n));", "extern fn CInt here(usz n);"),
        ("typedef struct {\n\tint here; /* Across. */\n} point;", "struct Point\n{\n\t<* Across. *>\n\tCInt here;\n}"),
        (
            "#define MOST 9\n\n/* Apart. */\n\nvoid here(void);",
            "/* Apart. */\nconst CInt MOST = 9;\nextern fn void here();",
        ),
        ("void here(void);\nlong double odd(void);", "// It was:\n// void here(void);\n// long double odd(void);"),
    ],
)
async def test_pasted_c_is_translated(start_editor, pasted, translated):
    editor = await start_editor(f"//- main.c3\nmodule app;‸\n\n{pasted}\n\nfn void f() {{}}\n")
    assert translated in await written(editor, (await offered(editor, "here"))[TRANSLATE])


@needs_clang
async def test_c_with_an_error_gives_the_reason(start_editor):
    editor = await start_editor("//- main.c3\nmodule app;‸\nint here(int a int b);\n")
    with pytest.raises(JsonRpcException, match="expected"):
        await written(editor, (await offered(editor, "here"))[TRANSLATE])


async def test_broken_c3_is_not_taken_for_c(start_editor):
    editor = await start_editor(
        "//- main.c3\nmodule app;‸\nfn void f() { int inner(int a); }\nfn void g() {}\nint global = 1 +;\n"
        "fn void h() {}\nstruct Half { int field }\n"
    )
    for word in ("inner", "global", "field"):
        assert TRANSLATE not in await offered(editor, word)


@pytest.mark.parametrize(
    ("module", "header", "library"),
    [("zlib", "zlib.h", "z"), ("sdl2", "SDL2/SDL.h", "SDL2"), ("libuv", "uv.h", "uv"), ("lone", "lone.h", None)],
)
def test_a_header_and_its_library_are_found(tmp_path, monkeypatch, module, header, library):
    headers = ("zlib.h", "SDL2/SDL.h", "SDL3/SDL.h", "uv.h", "uv/unix.h", "lone.h")
    for name in [f"include/{each}" for each in headers] + ["lib/libz.so", "lib/libSDL2.a", "lib/libuv.so"]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    monkeypatch.setattr(search, "_PREFIXES", (str(tmp_path),))
    found = search.find_header(module, [])
    assert (found.name, found.library) == (header, library)
    assert search.find_header("missing", []) is None


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            '// {\n{\n\t// Own.\n\t"langrev": "1"\n}',
            '// {\n{\n\t"linked-libraries": ["z"],\n\t// Own.\n\t"langrev": "1"\n}',
        ),
        ('{"linked-libraries": ["m",]}', '{"linked-libraries": ["m", "z",]}'),
        ('{"linked-libraries": []}', '{"linked-libraries": ["z"]}'),
        ('{"linked-libraries": ["z"]}', '{"linked-libraries": ["z"]}'),
    ],
)
def test_the_library_joins_the_project_file(before, after):
    edit = link_edit(read_config("/app/project.json", before.encode()), "z")
    assert apply_edits(before.encode(), [edit] if edit else []).decode() == after
