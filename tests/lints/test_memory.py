"""The lints of ownership. A line without a mark must stay quiet."""

import pytest
from lint_support import LIBRARIES, assert_marked, fixed, program_with, warnings_of

pytestmark = pytest.mark.parametrize("library", LIBRARIES)


def test_leaks(library):
    assert_marked(
        """
        struct Node { Node* next; String name; }
        Node* first;
        extern fn void keep(void* anything);
        extern fn void show(ZString text);

        fn void dropped() { mem::new(Node).next = null; } // warning: leak
        fn void overwritten()
        {
            Node* node = mem::new(Node); // warning: leak
            node.next = null;
            node = mem::new(Node);
            free(node);
        }
        fn void each_round(int n)
        {
            for (int i = 0; i < n; i++)
            {
                Node* node = mem::new(Node); // warning: leak
                if (i == 3) continue;
                free(node);
            }
        }
        fn void inner_part(String name)
        {
            Node* node = mem::new(Node);
            node.name = name.copy(mem); // warning: leak
            free(node);
        }
        fn void only_shown() { show((ZString)malloc(4)); } // warning: leak

        fn void in_a_global() { first = mem::new(Node); }
        fn void given_to_c() { keep(mem::new(Node)); }
        fn void linked(Node* last) { last.next = mem::new(Node); }
        fn void temporary() { mem::tnew(Node).next = null; }
        fn void panics(bool bad) { Node* node = mem::new(Node); assert(!bad); free(node); }
        fn void may_be_null(sz n) { void* room = malloc(n); if (!room) return; free(room); }
        fn void freed_if_any(sz n) { void* room = malloc(n); if (n > 0) free(room); }
        fn void grown(sz n) { void* room = malloc(1); room = realloc(room, n); free(room); }
        fn void main() { mem::new(Node).next = null; }
        """,
        library,
    )


def test_a_projects_own_pair_works_as_the_librarys_does(library):
    assert_marked(
        """
        struct Tree { Tree* left; String label; }

        fn Tree* plant(String label) => mem::new(Tree, { .label = label.copy(mem) });
        fn void fell(Tree* tree)
        {
            if (!tree) return;
            fell(tree.left);
            tree.label.free(mem);
            free(tree);
        }
        fn bool try_plant(bool wanted, Tree** out)
        {
            if (!wanted) return false;
            *out = plant("a");
            return true;
        }

        fn void forgotten() { plant("a"); } // warning: leak
        fn void twice() { Tree* tree = plant("a"); fell(tree); fell(tree); } // warning: double-free
        fn sz late() { Tree* tree = plant("a"); fell(tree); return tree.label.len; } // warning: use-after-free
        fn void right() { Tree* tree = plant("a"); defer fell(tree); }
        fn void by_status(bool wanted)
        {
            Tree* tree;
            if (!try_plant(wanted, &tree)) return;
            fell(tree);
        }
        """,
        library,
    )


def test_conditions_that_go_together(library):
    assert_marked(
        """
        extern fn bool is_large();

        fn void by_flag(bool early)
        {
            void* room = malloc(1);
            if (early) free(room);
            if (!early) free(room);
        }
        fn void by_a_call()
        {
            char[8] small;
            void* room = is_large() ? malloc(64) : &small;
            if (is_large()) free(room);
        }
        fn void by_address(sz size)
        {
            char[8] small;
            char* room = size > 8 ? malloc(size) : &small;
            if (room != &small) free(room);
        }
        """,
        library,
    )


def test_faults(library):
    assert_marked(
        """
        import std::io;
        extern fn int? read();

        fn int? skips() { int* n = mem::new(int); int m = read()!; free(n); return m; } // warning: leak-on-fault
        fn int? defers() { int* n = mem::new(int); defer free(n); return read()!; }
        fn int*? returns() { int* n = mem::new(int); defer catch free(n); *n = read()!; return n; }
        fn void? stays_open() { File f = file::open("a", "r")!; read()!; f.close()!; } // warning: unclosed-file
        """,
        library,
    )


def test_owners_and_their_views(library):
    assert_marked(
        """
        import std::collections::list;

        fn int[] view()
        {
            List{int} all;
            all.init(mem);
            defer all.free();
            return all.array_view(); // warning: use-after-free
        }
        fn void copied() { List{int} a; a.init(mem); List{int} b = a; a.free(); b.free(); } // warning: double-free
        fn void again() { List{int} all; all.init(mem); all.free(); all.free(); }
        fn void refilled()
        {
            List{int} all;
            all.init(mem);
            all.free();
            all.push(1); // warning: leak
        }
        fn void holds(List{String}* all, String name) { all.push(name.copy(mem)); }
        fn void loses_elements(String name)
        {
            List{String} all;
            all.init(mem);
            all.push(name.copy(mem)); // warning: leak
            all.free();
        }
        fn void frees_elements(String name)
        {
            List{String} all;
            all.init(mem);
            all.push(name.copy(mem));
            foreach (each : all) each.free(mem);
            all.free();
        }
        fn void zeroed() { List{int} all; all.push(1); }
        """,
        library,
    )


def test_what_outlives_its_home(library):
    assert_marked(
        """
        import std::collections::list;
        struct Reader { char[] text; }
        extern fn void run(Reader* reader);

        fn char[] head(char[] text) => text[:1];
        fn char[] through_a_callee() { char[4] room; return head(&room); } // warning: stack-escape
        fn void kept(Reader* reader) { char[4] room; reader.text = room[..]; } // warning: stack-escape
        fn void lent(Reader* reader) { char[4] room; reader.text = room[..]; run(reader); }
        char[] current;
        fn void in_a_global() { char[4] room; current = room[..]; } // warning: stack-escape
        fn void for_a_callee() { char[4] room; current = room[..]; run(null); }
        fn String from_pool(String name) => @pool() { return name.tcopy(); } // warning: temp-escape
        fn int grown_inside() { List{int} all; @pool() { all.push(1); }; return all[0]; } // warning: temp-escape
        fn String from_outside(String name) { String own = name.tcopy(); @pool() { return own; }; }
        """,
        library,
    )


def test_allocators(library):
    assert_marked(
        """
        fn void literal() { String name = "a"; name.free(mem); } // warning: invalid-free
        fn void local() { int n; free(&n); } // warning: invalid-free
        fn void moved_on() { char* room = malloc(4); room++; free(room); } // warning: invalid-free
        fn void moved_back() { char* room = malloc(4); room++; free(room - 1); }
        fn void passed(Allocator allocator) { free(alloc::new(allocator, int)); } // warning: invalid-free
        fn String ignores(Allocator allocator, String name) => name.copy(mem); // warning: ignored-allocator
        fn void in_a_scope(Allocator arena) { @stack_mem(64; Allocator mem) { (void)"a".copy(mem); }; }
        """,
        library,
    )


def test_destructors(library):
    assert_marked(
        """
        enum Form { ONE, TWO, THREE, FOUR }
        struct Shape { Form form; }
        fn void free_shape(Shape* shape)
        {
            switch (shape.form)
            {
                case ONE: free(shape);
                case TWO: free(shape);
                case THREE: break; // warning: leak
                case FOUR: free(shape);
            }
        }

        struct Parser { char[] scratch; char[] output; }
        fn void Parser.init(&self) { self.scratch = mem::new_array(char, 8); self.output = mem::new_array(char, 8); }
        fn void Parser.free(&self) { free(self.scratch.ptr); }
        fn char[] parse() { Parser parser; parser.init(); defer parser.free(); return parser.output; }
        """,
        library,
    )


def test_a_finding_tells_its_story(library):
    program, file = program_with(
        "extern fn int? read();\nfn int? f() { int* n = mem::new(int); int m = read()!; free(n); return m; }", library
    )
    (problem,) = warnings_of(program, file)
    assert file.text[problem.start : problem.end] == b"mem::new(int)"
    assert [(file.text[slice(*each.place.span)], each.message) for each in problem.related] == [
        (b"read()!", "lost at this '!'")
    ]


@pytest.mark.parametrize(
    ("body", "added"),
    [
        ("int* n = mem::new(int);\n\t*n = read()!;\n\treturn n;", "defer catch free(n);"),
        ("int[] n = mem::new_array(int, 2);\n\tn[0] = 1;\n\treturn null;", "defer free(n.ptr);"),
        ("DString n = dstring::new(mem);\n\treturn null;", "defer n.free();"),
    ],
)
def test_the_fix_adds_a_defer(library, body, added):
    source = f"extern fn int? read();\nfn int*? f()\n{{\n\t{body}\n}}\n"
    mended = fixed(source, library)
    assert mended == source.replace(";\n\t", f";\n\t{added}\n\t", 1)
    assert_marked(mended, library)


def test_a_finding_follows_an_edit_of_the_callee(library):
    program, file = program_with("fn void done(int* n) { free(n); }\nfn void f() { done(mem::new(int)); }", library)
    assert warnings_of(program, file) == []
    program.apply(file, file.update(file.text.replace(b"free(n);", b"*n = 0;")))
    assert [each.code for each in warnings_of(program, file)] == ["leak"]
