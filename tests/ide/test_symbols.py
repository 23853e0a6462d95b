from markers import load
from versions import V08

from c3ls.ide.navigation.workspace_symbols import workspace_symbols
from c3ls.ide.reading.symbols import document_symbols, flattened
from c3ls.index.source import SourceFile
from c3ls.index.summary import Flag
from c3ls.jobs import finish


def outline(file):
    def describe(entries, depth):
        for entry in entries:
            assert entry.start <= entry.name_start < entry.name_end <= entry.end
            assert entry.name.endswith(file.text[entry.name_start : entry.name_end].decode())
            assert all(entry.start <= child.start and child.end <= entry.end for child in entry.children)
            yield f"{'  ' * depth}{entry.kind.name.lower()} {entry.name} {entry.detail}".rstrip()
            yield from describe(entry.children, depth + 1)

    return list(describe(finish(document_symbols(file)), 0))


def search(source, query, **options):
    return [match.label for match in finish(workspace_symbols(load(source).program.files.values(), query, **options))]


def test_every_kind_of_declaration():
    file = load("""
        module app;
        import std::io;
        struct Shape { int x, y; union { float f; } struct inner { bool on; } }
        bitstruct Bits : char { bool low : 0; }
        enum Color : int (String label) { RED {"r"} }
        constdef Mode { FAST = 4 }
        interface Named { fn String name(); }
        faultdef BAD, WORSE;
        typedef Id = inline int;
        alias Callback = fn void(int);
        const int LIMIT = 3;
        int first, second;
        fn int? Shape.area(
            &self,
            int scale,
        ) { int local; }
        macro @each(list; @body(x)) {}
    """).file
    assert outline(file) == [
        "module app",
        "struct Shape",
        "  field x int",
        "  field y int",
        "  field union",
        "    field f float",
        "  field inner struct",
        "    field on bool",
        "bitstruct Bits char",
        "  field low bool",
        "enum Color int",
        "  field label String",
        "  enum_value RED",
        "constdef Mode",
        "  enum_value FAST 4",
        "interface Named",
        "  function name fn String()",
        "fault BAD",
        "fault WORSE",
        "typedef Id int",
        "type_alias Callback fn void(int)",
        "constant LIMIT int",
        "global first int",
        "global second int",
        "function Shape.area fn int?(&self, int scale)",
        "macro @each macro(list; @body(x))",
    ]


def test_several_sections_hold_their_declarations():
    file = load("module a @if(WIN);\nint x;\nmodule b;\nint y;\n").file
    assert outline(file) == ["module a @if(WIN)", "  global x int", "module b", "  global y int"]
    *_, (entry, owner) = flattened(finish(document_symbols(file)))
    assert (entry.name, owner.name) == ("y", "b")


def test_deprecated_members():
    (struct,) = finish(document_symbols(load("struct Aa { int old @deprecated; int new; }").file))
    assert [bool(field.flags & Flag.DEPRECATED) for field in struct.children] == [True, False]


def test_a_broken_function_keeps_its_place_and_its_neighbours():
    file = load("fn void a() {\n  foo(1,\n\nfn void b() {}\n").file
    assert [line.split()[1] for line in outline(file)] == ["a", "b"]


def test_an_edit_gives_what_a_fresh_start_gives():
    file = load("fn void a() {}\nstruct Aa { int x; }\nfn void b() {}\n").file
    for old, new in [(b"a() {}", b"a() {\n x();\n}"), (b"int x;", b"int x; int y;"), (b"fn void b", b"\n\nfn int c")]:
        finish(document_symbols(file))
        file.update(file.text.replace(old, new))
        assert finish(document_symbols(file)) == finish(document_symbols(SourceFile("b.c3", file.text, V08)))


def test_only_the_edited_declaration_is_read_again():
    file = load("".join(f"fn void f{n}() {{}}\n" for n in range(50))).file
    assert len(list(document_symbols(file))) == 50
    file.update(file.text.replace(b"f7() {}", b"f7() { x; }"))
    assert len(list(document_symbols(file))) == 1


def test_deep_nesting_is_cut_off():
    file = load("struct Deep {" + "struct a {" * 2000 + "int x;" + "}" * 2001).file
    assert 10 < len(outline(file)) < 50


def test_search_ranks_closer_matches_first():
    names = ["real_ideal", "thread_id", "unready", "read_line", "Read", "read", "write"]
    source = "".join(
        f"struct {name} {{ int x; }}\n" if name.istitle() else f"fn void {name}() {{}}\n" for name in names
    )
    assert search(source, "read") == ["read", "Read", "read_line", "unready", "thread_id", "real_ideal"]
    assert search(source, "reli") == ["read_line", "real_ideal"]


def test_search_by_module_and_receiver():
    source = """
        module app::net;
        fn void Socket.send(&self) {}
        fn void Pipe.send(&self) {}
        fn void send() {}
        module app::disk;
        macro @send() {}
    """
    assert search(source, "sock.se") == ["Socket.send"]
    assert search(source, "PipeSend") == ["Pipe.send"]
    assert search(source, "disk::send") == ["app::disk::@send"]
    assert search(source, "net") == ["app::net"]


def test_search_prefers_the_users_code_and_is_bounded():
    source = "//- lib/a.c3\nmodule a;\nint count_a;\n//- b.c3\nint count_z;\nint count_y;\n"
    assert search(source, "count") == ["count_y", "count_z", "count_a"]
    assert search(source, "count", limit=1) == ["count_y"]
    assert search(source, "") == ["count_y", "count_z"]


def test_search_takes_any_text():
    for query in ["[", "\\", "^]", "a" * 10_000, "é(", "::.", "\0"]:
        assert search("int a;", query) == []


def test_a_signature_on_several_lines_loses_its_comments():
    file = load("fn void draw(\n    int x, // from the left\n    int y // from the top\n) {}").file
    assert outline(file) == ["function draw fn void(int x, int y)"]


def test_a_weak_match_in_a_library_follows_the_users_own():
    source = "fn void help() {}\n//- lib/os.c3\nmodule os;\nconst IMAGEHLP = 1;\nfn void hlp_open() {}"
    assert search(source, "hlp") == ["hlp_open", "help", "IMAGEHLP"]


def test_search_finds_fields_and_enum_values():
    source = "struct Pot { int depth; union { int x; } }\nenum Soil { DEEP_LOAM }\nfn void depth() {}\n"
    assert search(source, "depth") == ["depth", "Pot.depth"]
    assert search(source, "loam") == ["Soil.DEEP_LOAM"]
    assert search(source, "Pot.") == ["Pot.depth", "Pot.x"]
