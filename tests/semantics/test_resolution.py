import pytest
from markers import load
from reading import check_resolves, reference_at_cursor
from versions import V06, V083

CASES = {
    "a local hides a global": "int n; fn int f() { int «n» = 1; return ‸n; }",
    "a local ends with its block": "int «n»; fn int f() { { int n; } return ‸n; }",
    "a lambda captures nothing": "int «n»; fn void f() { int n; var g = fn int() => ‸n; }",
    "a path suffix": "module a::b::c; fn void «go»() {} module d; import a; fn void f() { c::‸go(); }",
    "a module alias": "module a::b; int «n»; module d; import a; alias q = module a::b; fn int f() => q::‸n;",
    "builtin needs no prefix": "module a; fn void «go»() @builtin {} module b; import a; fn void f() { ‸go(); }",
    "local to its section": "module a; int n @local; module a; int «n» @local; fn int f() => ‸n;",
    "a label": "fn void f() { while «OUT»: (true) { while (true) break ‸OUT; } }",
    "a parameter in a contract": "<* @require ‸n > 0 *> fn void f(int «n») {}",
    "a parameter's doc": "<*\n @param ‸n\n*> fn void f(int «n») {}",
    "ensure sees the body's variables": "<* @ensure ‸total > 0 *> fn void f() { int «total» = 1; }",
    "a named argument": "fn void f(int «size» = 1) { f(‸size: 2); }",
    "a user attribute with a path": "module a; attrdef «@Hot» = @inline; module b; import a; fn void f() a::‸@Hot {}",
    "a field through a pointer": "struct Pt { int «x»; } fn int f(Pt* p) => p.‸x;",
    "an inline member": "struct Pt { int «x»; } struct Dot { inline Pt at; } fn int f(Dot d) => d.‸x;",
    "an anonymous member": "struct Val { union { int «i»; float f; } } fn int f(Val v) => v.‸i;",
    "a method through an inline typedef": """
        struct Pt { int x; } fn void Pt.«go»(self) {} typedef Spot = inline Pt; fn void f(Spot s) { s.‸go(); }""",
    "a parent interface": "interface Aa { fn void «go»(); } interface Bb : Aa {} fn void f(Bb b) { b.‸go(); }",
    "a method on any length": "macro int int[<*>].«sum»(self) => 0; fn int f(int[<3>] v) => v.‸sum();",
    "an associated value": "enum Coin : (int «cents») { DIME { 10 } } fn int f(Coin c) => c.‸cents;",
    "the field that lookup_field names": """
        enum Coin : (int «cents») { DIME { 10 } } fn Coin? f() => Coin::lookup_field(‸cents, 10);""",
    "an enum value beats a constant": "const RED = 1; enum Hue { «RED» } Hue h = ‸RED;",
    "an enum value in a case": "enum Hue { «RED» } fn void f(Hue h) { switch (h) { case ‸RED: break; } }",
    "constdef values in a union": "constdef Mode { READ = 1, «WRITE» = 2 } Mode m = READ | ‸WRITE;",
    "a nested designator": """
        struct Pt { int «x»; } struct Line { Pt[2] ends; } Line l = { .ends = { { .‸x = 1 }, {} } };""",
    "an element of a generic": """
        struct Row <Ty> { Ty* items; sz size; }
        fn Ty Row.get(&self, sz i) @operator([]) => self.items[i];
        fn sz Row.count(&self) @operator(len) => self.size;
        struct Pt { int «x»; } alias Pts = Row{Pt};
        fn void f(Pts row) { foreach (p : row) p.‸x = 1; }""",
    "a macro's result": """
        macro make($Type) { $Type* made; return made; }
        struct Pt { int «x»; } fn int f() => make(Pt).‸x;""",
    "a macro's surviving return": """
        struct Aa { int x; } struct Bb { int «x»; }
        macro pick($first) { $if $first: return (Aa){}; $else return (Bb){}; $endif }
        fn int f() => pick(false).‸x;""",
    "a lazy argument takes its type from the macro's body": """
        macro @make($Type, #init) { $Type made; made = #init; return made; }
        struct Pt { int «x»; } fn void f() { @make(Pt, { .‸x = 1 }); }""",
    "an untyped trailing-body parameter": """
        macro @each(list; @body(item)) { foreach (item : list) @body(item); }
        struct Pt { int «x»; } fn void f(Pt[] all) { @each(all; p) { p.‸x = 1; }; }""",
    "a lambda's parameter from the expected type": """
        struct Pt { int «x»; } alias Key = fn int(Pt); Key key = fn (p) => p.‸x;""",
    "an overloaded operator": """
        struct Pt { int x; } struct Gap { int «dx»; }
        fn Gap Pt.minus(self, Pt other) @operator(-) => {};
        fn int f(Pt a, Pt b) => (a - b).‸dx;""",
    "a try unwrap": "struct Pt { int «x»; } extern fn Pt? get(); fn void f() { if (try p = get() && p.‸x) {} }",
    "the active variant": "int n @if($$OS_TYPE == 15); int «n» @if($$OS_TYPE == 9); fn int f() => ‸n;",
    "an inactive section's own platform": """
        module a @if($$OS_TYPE == 9); int n;
        module a @if($$OS_TYPE == 15); int «n»;
        module a @if($$OS_TYPE == 15); fn int f() => ‸n;""",
    "a fallback yields to the real declaration": """
        const SIZE @if(!$defined(SIZE)) = 1;
        const «SIZE» = 2;
        int n = ‸SIZE;""",
    "a variable outlives its $if": "fn int f() { $if false: long n; $else int «n»; $endif return ‸n; }",
    "a variant chosen by generic arguments": """
        module a <WIDE>; fn void go() @if(WIDE) {} fn void «go»() @if(!WIDE) {}
        module b; import a; fn void f() { a::‸go{false}(); }""",
}


@pytest.mark.parametrize("marked", CASES.values(), ids=CASES)
def test_resolves(marked):
    check_resolves(marked)


def test_generics_of_06():
    marked = """
        module box(<Ty>); struct Box { Ty item; }
        module app; import box; struct Pt { int «x»; } def PtBox = Box(<Pt>);
        fn int f(PtBox b) => b.item.‸x;"""
    check_resolves(marked, version=V06)


def test_any_switch_of_06():
    marked = "struct Pt { int «x»; } fn void f(any a) { switch (a) { case Pt: a.‸x = 1; } }"
    check_resolves(marked, version=V06)


def test_features_follow_the_platform():
    marked = "int n @feat(LINUX); int «n» @feat(WIN32); fn int f() => ‸n;"
    check_resolves(marked, version=V083, platform="windows-x64")


def test_other_variants_follow_the_active_one():
    reference = reference_at_cursor(load("long n @if(false);\nint n @if(true);\nfn int f() => ‸n;"))
    assert [each.span[0] for each in (reference.symbol, *reference.variants)] == [23, 5]
