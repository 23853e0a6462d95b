"""What each rule of an upgrade writes, and what it leaves."""

import pytest

HEAD = "import std::io, std::collections::list, std::thread, std::os, std::encoding;\n"
HEAD += "fn void f(String s, char c, int n, uint u, Allocator a)\n"


def case(before, after=None):
    return pytest.param(before, after or before, id=before[:50])


@pytest.mark.parametrize(
    ("before", "after"),
    [
        case("n = n ?: 10 - 1;", "n = n ?: (10 - 1);"),
        case("n = n + 1 ?: 2 * n;", "n = (n + 1) ?: 2 * n;"),
        case("ulong w = (ulong)(c << 24);", "ulong w = (ulong)((uint)c << 24);"),
        case("ulong w = (ulong)(c << 8);"),
        case("bool b = c - s[0] > 9;", "bool b = (uint)c - s[0] > 9;"),
        case("n = c - '0'; c = (char)(c - 1);"),
        case("n = (int)((0x10 - 0x20) / 2);", "n = (int)((0x10u - 0x20) / 2);"),
        case("bool b = u - 1 > 5;", "bool b = (int)u - 1 > 5;"),
        case("bool b = n < u;", "bool b = n < (long)u;"),
        case("for (int i = 0; i < u; i++) {}", "for (int i = 0; (uint)i < u; i++) {}"),
        case("u = n; n = u;", "u = (uint)n; n = (int)u;"),
        case("u = min(u, n);", "u = (uint)min((int)u, n);"),
        case("for (usz i = 0; i < s.len; i++) {}", "for (sz i = 0; i < s.len; i++) {}"),
        case("usz unrelated = 3; unrelated++;"),
        case("usz h = 1; h ^= n;", "usz h = 1; h ^= (usz)n;"),
        case("for (usz i = s.len; i <= s.len; i--) {}"),
        case("ulong far; char* p; p += far;", "ulong far; char* p; p += (sz)far;"),
        case("int sz = 1; n = sz;", "int sz_ = 1; n = sz_;"),
        case('s = s.strip("a");', 's = s.strip_prefix("a");'),
        case("u = s.to_integer(uint);", "u = string::to_integer{uint}(s);"),
        case("allocator::free(allocator::heap(), s.ptr);", "alloc::free(mem, s.ptr);"),
        case("s = path::temp(s).str_view();", "s = (String)path::tnew(s);"),
        case("Path p = path::new(mem, s); p.free();", "Path p = path::new(mem, s); p.free(mem);"),
        case("char[] to; s = hex::encode_buffer(s, to);", "char[] to; s = hex::encode_into(to, s);"),
        case("Mutex m; m.lock()!!;", "Mutex m; m.lock();"),
        case("File f; long end = f.seek(0, END)!!;", "File f; f.seek(0, FROM_END)!!;\n\tlong end = f.cursor()!!;"),
        case("process::create({ s }, { .no_window = true });", "process::spawn({ s }, NO_WINDOW);"),
        case(
            "BufferedChannel{int} b; b.init(mem, 2);",
            "BufferedChannel{int}* b; b = channel::create_buffered{int}(mem, 2);",
        ),
    ],
)
def test_statements_of_07(upgraded, before, after):
    assert upgraded(f"{HEAD}{{\n\t{before}\n}}\n", "0.7") == f"{HEAD}{{\n\t{after}\n}}\n"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        case("s = s.copy();", "s = s.copy(mem);"),
        case("int mem; s = s.copy();", "int mem; s = s.copy(allocators::mem);"),
        case('String[] all = s.split(",", /* most */ 2, a);', 'String[] all = s.split(a, /* most */ ",", 2);'),
        case('String[] all = s.split(",", skip_empty: true);', 'String[] all = s.split(mem, ",", skip_empty: true);'),
        case("Path p = path::temp_new(s);", "Path p = path::tnew(s);"),
        case("List(<int>) l; l.new_init(4);", "List{int} l; l.init(mem, 4);"),
        case("List(<int>) l; // few\n\tl.push(1);", "List{int} l; // few\n\tl.init(mem);\n\tl.push(1);"),
        case("anyfault e = IoError.EOF;", "fault e = io::EOF;"),
        case("File f; f = File {};", "File f; f = (File) {};"),
        case("if (n = 1) {}", "if ((n = 1)) {}"),
        case("int[4] x; int[] y; x[0..1] = y;", "int[4] x; int[] y; x[0..1] = y[..];"),
        case("any v; switch (v) { case int: n = *v; }", "any v; switch (v.type) { case int: n = *(int*)v; }"),
    ],
)
def test_statements_of_06(upgraded, before, after):
    assert upgraded(f"{HEAD}{{\n\t{before}\n}}\n", "0.6") == f"{HEAD}{{\n\t{after}\n}}\n"


@pytest.mark.parametrize(
    ("origin", "before", "after"),
    [
        ("0.6", "fn int! g() => 1;\nfn void! t() @test { g()!; }", "fn void t() @test { g()!!; }"),
        (
            "0.6",
            "struct Pt { int x; }\nfn Pt Pt.of(int x) @operator(construct) => { x };\nfn Pt g() => Pt.of(1);",
            "=> pt_of(1);",
        ),
        ("0.6", "fn void! main() {}", "fn void main() {}"),
        ("0.6", "fn int! g() => 1;\nfn void! main() { g()!; }", "if (catch run()) return 1;"),
        (
            "0.6",
            "macro @up(&n) { ++*n; }\nfn void g(int x) => @up(x);",
            "@up(n) { ++*n; }\nfn void g(int x) => @up(&x);",
        ),
        ("0.6", "import std::collections;\nList(<int>) all;", "List{int} all = list::ONHEAP{int};"),
        ("0.6", "fault One { BAD }\nfault Two { BAD }\nanyfault e = Two.BAD;", "faultdef TWO_BAD;\nfault e = TWO_BAD;"),
        ("0.6", "struct Big { char[200000] all; }\nfn void main() { Big big; }", "static Big big;"),
        ("0.7", "struct Pt { int x; }\nmacro @of(p, #m) => p.#m;\nfn int g(Pt p) => @of(p, x);", '@of(p, "x")'),
        ("0.7", "typedef Id = int;\ntypedef Other = int;\nId first = 1;", "Id @constinit = int;\ntypedef Other = int;"),
        ("0.7", "enum Kind { A, B }\nfn Kind next(Kind k) => k + 1;", "=> (Kind)(k.ordinal + 1);"),
        (
            "0.7",
            'enum Kind : (String description) { A = "a" }\nfn String g(Kind k) => k.description;',
            "k.description_text",
        ),
        (
            "0.7",
            "import std::io;\nstruct Pt (Printable) { int x; }\nfn usz? Pt.to_format(&self, void* f) @dynamic => 0;",
            "fn sz? Pt",
        ),
        (
            "0.7",
            "extern fn void take(usz n);\nfn void g(long n) => take(n);",
            "(usz n);\nfn void g(long n) => take((usz)n);",
        ),
        ("0.7", 'fn String g(String s) @if(false) => s.strip("a");', "strip_prefix"),
        ("0.7", "macro g(e) => e.nameof;", "e.description"),
        ("0.7", "macro g($Type) { $foreach $m : $Type.membersof: $echo $m.nameof; $endforeach }", "$m.name;"),
        ("0.6", "import std::collections;\ndef List = List(<int>);", "alias List = list::List{int};"),
        ("0.7", 'macro g(s) => s.strip("a");', "strip_prefix"),
        ("0.7", 'fn String String.strip(s, String x) => s;\nfn String g(String s) => s.strip("a");', 's.strip("a")'),
    ],
)
def test_declarations(upgraded, origin, before, after):
    assert after in upgraded(f"{before}\n", origin)


def test_a_size_changes_in_every_file_that_it_reaches(upgraded):
    text = upgraded(
        "//- a.c3\nmodule a;\nstruct Row { usz count; }\nfn usz count_of(Row row) => row.count;\n"
        "//- b.c3\nmodule b;\nimport a;\nfn bool is_full(Row row, String s) => a::count_of(row) >= s.len;\n",
        "0.7",
    )
    assert "usz" not in text and "{ sz count; }" in text and "(sz)" not in text
