"""The lints of logic: what they find, the near idioms that they leave alone, and their fixes."""

import pytest
from lint_support import LIBRARIES, assert_marked, fixed

each_library = pytest.mark.parametrize("library", LIBRARIES)


@each_library
def test_inclusive_range(library):
    source = """
        import std::io;
        struct Table { int[] rows; }
        fn int[] rest(Table* t) => t.rows[1..t.rows.len]; // warning: inclusive-range
        fn char[]? some(InStream from, char[] into)
        {
            sz n = from.read(into)!;
            return into[0..n]; // warning: inclusive-range
        }
        fn String word(char* start, int len) => (String)start[..len]; // warning: inclusive-range
        fn void put(char[] to, char[] from) { to[..from.len] = from[..]; } // warning: inclusive-range
        fn void zero(int[4] four, int[3] three, int[] sums)
        {
            for (sz i = 0; i <= sums.len; i++) sums[i] = 0; // warning: inclusive-range
            for (sz i = 0; i <= three.len; i++) sums[0] += four[i];
            for (sz i = 1; i <= sums.len; i++) sums[i - 1] = 0;
            for (sz i = 0; i <= sums.len; i++) if (i == sums.len || sums[i]) return;
        }
        fn char[] bytes(char* start, int len) => start[..len];
        fn int[] shorter(int[] all)
        {
            sz last = all.len;
            last--;
            return all[..last];
        }
        fn int[] around_pivot(int[] all, int count)
        {
            for (int i = 0; i < count; i++) all[i] -= all[count];
            return all[..count];
        }
    """
    assert_marked(source, library)


@each_library
def test_format_mismatch(library):
    source = """
        import std::io;
        fn void say(int level, String text, args...) { io::eprintfn(text, ...args); }
        fn void shout(String text, args...) { say(9, text, ...args); }
        fn void label(String text, args...) { io::printn(text); io::eprintfn("%s", ...args); }
        fn void either(String text, args...)
        { if (args.len) { io::eprintfn(text, ...args); } else { io::printn(text); } }
        fn void run(int n)
        {
            shout("%d and %d", n); // warning: format-mismatch
            say(1, "%d", "text"); // warning: format-mismatch
            io::printfn(n ? "%d of %d" : "%d", n); // warning: format-mismatch
            io::eprintfn(n == 1 ? "one file" : "%d files", n);
            label("100%", n);
            either("100%");
            $if false:
                shout("%d");
            $endif
        }
    """
    assert_marked(source, library)


@each_library
def test_no_effect(library):
    source = """
        struct Stream { int count; }
        int calls;
        fn Stream Stream.put(self, int n) @operator(<<) { calls++; return self; }
        fn int twice(int n) => n * 2;
        fn int counted() => ++calls;
        macro @run(#code) { #code; }
        fn void run(Stream s, int n, int* p)
        {
            twice(n); // warning: no-effect
            *p = *p; // warning: no-effect
            -n; // warning: no-effect
            if (n > 1); // warning: no-effect
            counted();
            twice(counted()); // warning: no-effect
            (void)twice(n);
            s << n;
            *p++;
        }
    """
    assert_marked(source, library)


def test_dead_store():
    assert_marked("""
        import std::io;
        extern fn int next();
        const bool DEBUG = false;
        fn int replaced()
        {
            int n = next(); // warning: dead-store
            n = next(); // warning: dead-store
            n = next();
            return n;
        }
        fn int left_early()
        {
            int n = next();
            do { if (next()) break; n = 2; };
            return n;
        }
        fn void earlier_case(int n)
        {
            switch (n) { case 1: io::printfn("%d", n); case 2: n = next(); nextcase 1; }
        }
        fn void only_for_some_builds(int n, int m)
        {
            n = next();
            m = next();
            if (DEBUG) io::printfn("%d", n);
            $if DEBUG: io::printfn("%d", m); $endif
        }
        fn void flag(int n)
        {
            bool seen;
            if (n == 1) seen = true; // warning: dead-store
            if (n == 2) seen = true;
        }
        fn void reset(int* p, int at) { *p = at; p = null; at = at + 4; }
        fn int counter() { static int n; int before = n; n = next(); return before; }
    """)


def test_lost_mutation():
    assert_marked("""
        struct Pen { int x; int y; int[2] marks; int* shared; }
        union Bits { int whole; float real; }
        extern fn void draw(Pen pen);
        fn void Pen.step(&self) { self.x++; }
        fn void Pen.walk(&self) { self.step(); }
        fn void Pen.plot(&self) { draw(*self); self.x++; }
        fn int lost(Pen a, Pen b, Pen c, Pen* p, int[] all)
        {
            a.marks[0] = 1; // warning: lost-mutation
            b.walk(); // warning: lost-mutation
            c.x = 1; // warning: lost-mutation
            Pen d = *p;
            d.y++; // warning: lost-mutation
            foreach (n : all) n *= 2; // warning: lost-mutation
            return c.y;
        }
        fn int Pen.next(self) => self.shared[self.x++]; // warning: lost-mutation
        fn int Pen.two(self) => self.shared[self.x++] + self.shared[self.x++];
        fn void Pen.clear(self) { for (int i = 0; i < 2; i++) self.shared[self.x++] = 0; }
        fn float kept(Pen a, Pen b, Pen c, Pen d, Pen e, Bits bits)
        {
            a.shared[0] = 1;
            b.plot();
            defer draw(c);
            c.x = 1;
            for (int i = 0; i < 3; i++) { draw(d); d.y++; }
            Pen* view = &e;
            e.x = 1;
            draw(*view);
            bits.whole = 1;
            return bits.real;
        }
    """)


def test_identical_branches():
    assert_marked("""
        extern fn bool ask();
        fn String run(int n, float f, bool b)
        {
            if (n == 1 || n == 2 || n == 1) ask(); // warning: identical-branches
            if (n - n) ask(); // warning: identical-branches
            if (f != f || ask() || ask()) ask();
            if (b) { /* for now */ ask(); } else { ask(); }
            if (n == 3) { ask(); } else if (n++) { n = 0; } else if (n == 3) { ask(); }
            return b ? "a b" : "a  b";
        }
    """)


@pytest.mark.parametrize(
    ("template", "before", "after"),
    [
        ("fn int[] f(int[] a) => a[{}];", "0 .. a.len", "0:a.len"),
        ("fn int[] f(int[] a) => a[{}];", "..a.len", ":a.len"),
        ("fn int[] f(int[] a) => a[{}];", "1..a.len", "1.."),
        ("fn void f(int[] a) {{ for (sz i; i {} a.len; i++) a[i] = 0; }}", "<=", "<"),
        ("struct Pt {{ int x; }} fn void Pt.f({}) {{ self.x = 1; }}", "self", "&self"),
        ("struct Pt {{ int x; }} fn void f(Pt[] all) {{ foreach ({} : all) p.x = 1; }}", "p", "&p"),
        ("fn int f(int n) {{ {}; return n; }}", "n + 1", "n += 1"),
        ("struct Link {{ Link* next; }} fn void f(Link* at) {{ for (; at; {}) {{}} }}", "at.next", "at = at.next"),
    ],
)
def test_fix(template, before, after):
    assert fixed(template.format(before)) == template.format(after)
