"""Each test is C3, with the graph of its last function beside it."""

import os
import textwrap
from pathlib import Path

import pytest
from markers import load
from versions import V06, V08

from c3ls.flow.build import graph_of
from c3ls.flow.printing import show_graph
from c3ls.index.source import SourceFile
from c3ls.index.summary import Kind
from c3ls.semantics.analyze import analyze
from c3ls.semantics.body import own_instance
from c3ls.semantics.model.types import Shape
from c3ls.semantics.program import Program
from c3ls.semantics.resolve.conditions import is_active
from c3ls.semantics.target import Target
from c3ls.text.codes import Code

PRELUDE = "faultdef BAD;\nextern fn int? read();\nextern fn void say(int n);\n"


def last_graph(source, version=V08):
    fixture = load((PRELUDE if version is V08 else "") + textwrap.dedent(source), version)
    item = [each for each in fixture.file.items if each.symbols][-1]
    assert not analyze(fixture.program, item).has_findings
    return graph_of(fixture.program.db, own_instance(fixture.program.db, item.symbols[0]))


def check(source, expected, version=V08):
    assert show_graph(last_graph(source, version)) == textwrap.dedent(expected).strip()


def test_a_result_is_computed_before_deferred_code():
    check(
        """
        fn int f(int n) { n++; defer n--; return n; }
        """,
        """
        0: t1 = n; n = +(n); result = n; t2 = n; n = -(n); return
        """,
    )


def test_each_exit_runs_its_own_kind_of_defer():
    check(
        """
        fn int? f() { defer say(1); defer try say(2); defer catch say(3); return read()!; }
        """,
        """
        0: t2 = read() or t1; branch t1 1 2
        1: t3 = t1; say(3); say(1); fail t3
        2: result = t2; say(2); say(1); return
        """,
    )


def test_a_defer_may_name_the_fault():
    check(
        """
        fn int? f() { defer (catch why) if (why == BAD) say(1); return BAD~; }
        """,
        """
        0: t1 = BAD; why = t1; t2 = ==(why, BAD); branch t2 1 2
        1: say(1); goto 2
        2: fail t1
        """,
    )


def test_a_panic_runs_no_deferred_code():
    check(
        """
        fn void f() { defer say(1); say(read()!!); }
        """,
        """
        0: t2 = read() or t1; branch t1 1 2
        1: t3 = t1; abort
        2: say(t2); say(1); return
        """,
    )


def test_a_fault_skips_the_rest_of_its_expression():
    check(
        """
        fn int f() => (read() + read()) ?? 7;
        """,
        """
        0: t2 = read() or t1; branch t1 1 2
        1: t3 = t1; goto 4
        2: t5 = read() or t4; branch t4 3 5
        3: t3 = t4; goto 4
        4: t6 = 7; goto 6
        5: t7 = +(t2, t5); t6 = t7; goto 6
        6: result = t6; return
        """,
    )


def test_an_optional_variable_keeps_its_fault():
    check(
        """
        fn int f() { int? n = read(); if (catch n) return 0; return n; }
        """,
        """
        0: t2 = read() or t1; branch t1 1 2
        1: t3 = t1; n? = t3; goto 3
        2: n = t2; n? = 0; goto 3
        3: branch n? 4 5
        4: t4 = n?; result = 0; return
        5: result = n; return
        """,
    )


def test_a_chain_of_try():
    check(
        """
        fn void f() { if (try n = read() && n > 0) say(n); }
        """,
        """
        0: t2 = read() or t1; branch t1 1 2
        1: t3 = t1; goto 4
        2: n = t2; t4 = >(n, 0); branch t4 3 4
        3: say(n); goto 4
        4: return
        """,
    )


def test_a_label_leaves_the_scopes_between():
    check(
        """
        fn void f(int n) { while OUT: (n) { defer say(1); while (n) { defer say(2); continue OUT; } } }
        """,
        """
        0: goto 1
        1: branch n 2 5
        2: branch n 3 4
        3: say(2); say(1); goto 1
        4: say(1); goto 1
        5: return
        """,
    )


def test_nextcase():
    check(
        """
        fn void f(int n) { switch (n) { case 1: nextcase 3; case 2: say(2); nextcase; case 3: say(3); } }
        """,
        """
        0: choice n 2 1 2 3
        1: say(2); goto 2
        2: say(3); goto 3
        3: return
        """,
    )


def test_a_return_in_a_trailing_body_runs_the_macros_defer():
    check(
        """
        macro @guarded(; @body) { defer say(0); @body(); }
        fn int f(int n) { @guarded() { if (n) return 1; }; return 2; }
        """,
        """
        0: branch n 1 2
        1: result = 1; say(0); return
        2: say(0); result = 2; return
        """,
    )


def test_a_lazy_argument_is_computed_where_it_is_used():
    check(
        """
        macro @twice(#it) { #it; #it; }
        fn void f(int n) { @twice(n++); }
        """,
        """
        0: t1 = n; n = +(n); t2 = t1; t3 = n; n = +(n); t4 = t3; return
        """,
    )


def test_a_rethrow_in_a_macro_leaves_only_the_macro():
    check(
        """
        macro int? @get(#it) { defer catch say(0); return #it! + 1; }
        fn int f() => @get(read()) ?? 5;
        """,
        """
        0: t2 = read() or t1; branch t1 1 2
        1: t3 = t1; say(0); t4 = t3; t5 = 5; goto 3
        2: t6 = +(t2, 1); t7 = t6; t5 = t7; goto 3
        3: result = t5; return
        """,
    )


def test_compile_time_code_is_decided_and_unrolled():
    check(
        """
        fn void f() { $foreach $n : { 1, 2, 3 }: $if $n != 2: say($n); $endif $endforeach }
        """,
        """
        0: say(1); say(3); return
        """,
    )


def test_an_argument_is_read_before_a_later_one_can_change_it():
    check(
        """
        extern fn void two(int a, int b);
        fn void f(int n) { two(n, n++); }
        """,
        """
        0: t1 = n; t2 = n; n = +(n); two(t1, t2); return
        """,
    )


def test_a_default_is_computed_at_the_call():
    check(
        """
        int level;
        extern fn void log(int at = level);
        fn void f() { log(); }
        """,
        """
        0: log(level); return
        """,
    )


def test_foreach_calls_the_overloads():
    check(
        """
        struct Bag { int n; }
        fn int Bag.at(&self, sz i) @operator([]) => 1;
        fn sz Bag.size(self) @operator(len) => 1;
        fn void f(Bag bag) { foreach (n : bag) say(n); }
        """,
        """
        0: goto 1
        1: t1 = size(bag); t2 = more(t1); branch t2 2 3
        2: t3 = more(); t4 = &bag; t5 = at(t4, t3); n = t5; say(n); goto 1
        3: return
        """,
    )


def test_an_expression_block_has_its_own_returns():
    check(
        """
        fn int f(int n) { return {| defer n++; if (n) return 1; return 2; |}; }
        """,
        """
        0: branch n 1 2
        1: t1 = 1; t2 = n; n = +(n); goto 3
        2: t1 = 2; t3 = n; n = +(n); goto 3
        3: result = t1; return
        """,
        V06,
    )


@pytest.mark.parametrize(
    "body",
    [
        "if (n) return 1;",
        "if (n) { return 1; } else { return 2; }",
        "while (true) { if (n) break; }",
        "while (true) { say(n); }",
        "switch (n) { case 1: return 1; }",
        "switch (n) { case 1: nextcase; default: return 2; }",
        "$if true: return 1; $endif",
        "$if false: return 1; $endif",
    ],
)
def test_the_end_is_reachable_where_a_return_is_missing(body):
    fixture = load(f"{PRELUDE}fn int f(int n) {{ {body} }}")
    item, db = fixture.file.items[-1], fixture.program.db
    is_missing = any(each.code is Code.MISSING_RETURN for each in analyze(fixture.program, item).problems)
    assert graph_of(db, own_instance(db, item.symbols[0])).end_is_reachable == is_missing


def test_no_function_of_the_standard_library_lacks_a_return():
    if not os.environ.get("C3LS_TEST_STDLIB"):
        pytest.skip("C3LS_TEST_STDLIB names no standard library")
    files = [
        SourceFile(str(each), each.read_bytes(), V08) for each in Path(os.environ["C3LS_TEST_STDLIB"]).rglob("*.c3")
    ]
    db = Program(V08, Target.named("linux-x64", frozenset()), files).db
    functions = [each for file in files for item in file.items for each in item.symbols if each.kind is Kind.FUNCTION]
    graphs = (graph_of(db, own_instance(db, each)) for each in functions if is_active(db, each))
    verdicts = {
        each.body.instance.symbol: each.end_is_reachable
        for each in graphs
        if each is not None and each.is_exact and each.result.type.shape is not Shape.VOID
    }
    assert len(verdicts) > 1000
    assert [symbol for symbol, is_reachable in verdicts.items() if is_reachable] == []
