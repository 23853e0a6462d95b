"""Where lints run, and what a failure costs."""

import pytest
from lint_support import program_with, warnings_of

from c3ls.ide.diagnostics.file import file_problems
from c3ls.jobs import finish
from c3ls.lints import run
from c3ls.lints.lint import Lint
from c3ls.semantics.analyze import analyze
from c3ls.text.codes import Code


def mark_name(cx):
    cx.report(Code.LEAK, "found", cx.function.names[0])


def fail(cx):
    raise ValueError("broken")


@pytest.fixture
def use(monkeypatch):
    return lambda *checks: monkeypatch.setattr(run, "LINTS", [Lint(Code.LEAK, "", check) for check in checks])


def marked(program, file):
    return [file.text[each.start : each.end].decode() for each in warnings_of(program, file) if each.code == "leak"]


def test_only_sound_and_active_functions_are_linted(use):
    use(mark_name)
    source = """
        fn void sound() {}
        macro short_one() => 1;
        fn void generic(Type n) <Type> {}
        macro @untyped(n) { n++; }
        fn void wrong() { gone(); }
        fn void unfinished() { int a = ; }
        fn void inactive() @if(false) {}
        extern fn void elsewhere();
    """
    assert marked(*program_with(source)) == ["sound", "short_one", "generic", "@untyped"]


def test_a_library_is_not_linted(use):
    use(mark_name)
    program, file = program_with("fn void f() {}")
    file.is_library = True
    assert marked(program, file) == []


def test_a_lint_that_raises_costs_only_itself(use, monkeypatch, caplog):
    monkeypatch.delenv("C3LS_STRICT")
    use(lambda cx: cx.shared(fail), lambda cx: cx.shared(fail), mark_name)
    assert marked(*program_with("fn void f() {}")) == ["f"]
    assert caplog.text.count("The lint leak failed on 'f'") == 1


def test_a_function_is_linted_again_only_when_a_body_that_it_read_changes(use):
    linted = []

    def read_first_item(cx):
        linted.append(cx.symbol.name)
        cx.depends_on(cx.item.file.items[:1] if cx.symbol.name == "caller" else ())

    use(read_first_item)
    program, file = program_with("fn void callee() { }\nfn void caller() {}\nfn void other() {}\n")
    marked(program, file)
    program.apply(file, file.update(file.text.replace(b"{ }", b"{ return; }")))
    marked(program, file)
    marked(program, file)
    assert linted == ["callee", "caller", "other", "callee", "caller"]


def test_a_long_function_may_be_put_off(use):
    use(mark_name)
    program, file = program_with("fn void f() { // c3ls: ignore[leak]\n" + "f();\n" * 2000 + "}\nfn void g() {}\n")
    put_off = []
    assert [each.code for each in finish(file_problems(program, file, put_off))] == ["leak"]
    assert put_off == file.items[:1]


def test_a_declaration_matters_only_if_a_body_that_was_read_uses_it(use):
    linted = []

    def read_callee(cx):
        linted.append(cx.symbol.name)
        cx.depends_on(cx.item.file.items[2:3])

    use(read_callee)
    program, file = program_with("int a;\nint b;\nfn void callee() { a = 1; }\nfn void caller() {}\n")
    marked(program, file)
    for name, again in ((b"b", []), (b"a", ["callee", "caller"])):
        linted.clear()
        program.apply(file, file.update(file.text.replace(b"int " + name, b"long " + name)))
        marked(program, file)
        assert linted == again


def test_many_callees_are_summarized_in_steps_with_the_same_result():
    callees = "".join(f"fn int f{number}(int n) {{ return n + {'1 + ' * 200}1; }}\n" for number in range(30))
    source = "fn void caller() {\n" + "".join(f"f{number}(1);\n" for number in range(30)) + "}\n" + callees
    results = []
    for may_pause in (False, True):
        program, file = program_with(source)
        analysis = analyze(program, file.items[0])
        steps = list(run.lint_item(program, file.items[0], analysis, may_pause=may_pause))
        results.append([(each.code, each.start) for each in analysis.lints.problems])
    assert results[0] == results[1] and len(results[0]) == 30
    assert len(steps) > len(run.LINTS)
