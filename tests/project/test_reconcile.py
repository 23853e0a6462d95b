"""One list from our findings and the compiler's."""

import pytest
from markers import load

from c3ls.ide.diagnostics.file import file_problems
from c3ls.jobs import finish
from c3ls.project.compiler.output import CompilerMessage, PathSpan, Verdict, place_findings
from c3ls.project.compiler.reconcile import Withdrawals, merge, related_lines, softened
from c3ls.semantics.resolve.generics import is_template
from c3ls.text.problem import Problem, Related, Severity


class Case:
    def __init__(self, source):
        fixture = load(source)
        self.program, self.file = fixture.program, fixture.file

    def own(self):
        return finish(file_problems(self.program, self.file))

    def edit(self, old, new):
        self.program.apply(self.file, self.file.update(self.file.text.replace(old.encode(), new.encode())))

    def at(self, word, message="No.", kind="error", notes=()):
        start = self.file.text.index(word.encode())
        line = self.file.lines.line_of(start)
        return CompilerMessage(kind, self.file.path, line + 1, start - self.file.lines.starts[line] + 1, message, notes)

    def span(self, word):
        start = self.file.text.index(word.encode())
        return start, start + len(word)

    def merged(self, *findings, own=None, explained=()):
        of_compiler = place_findings(self.program, list(findings))[self.file.path]
        return errors(merge(self.program.files, self.file, self.own() if own is None else own, of_compiler, explained))

    def accepted(self, tests=True):
        return Verdict(self.file.text, [], True, tests, lambda item: is_template(self.program.db, item))


def errors(problems):
    return [each.code for each in problems if each.severity is Severity.ERROR]


def test_a_syntax_slip_is_not_reported_again_further_down():
    case = Case("fn void f()\n{\n\tif (true) {\n}\n\nfn void later() {}\n")
    assert case.merged(case.at("later")) == ["missing-token"]


def test_another_line_of_the_same_statement_is_a_repeat():
    case = Case("fn void f(int a)\n{\n\tif (a > 0)\n\t{\n\t\tf(\n\t\t\tgone);\n\t\tf(a + 1);\n\t}\n}\n")
    assert case.merged(case.at("f(\n")) == ["unknown-name"]
    assert case.merged(case.at("a + 1")) == ["unknown-name", "compiler"]
    assert case.merged(case.at("a > 0")) == ["compiler", "unknown-name"]


def test_a_missing_return_is_one_error_wherever_it_is_marked():
    case = Case("fn int f(bool b)\n{\n\tif (b) return 1;\n}\n")
    assert case.merged(case.at("{", "Missing return statement at the end of the function.")) == ["missing-return"]


MACRO = "macro size(x)\n{\n\treturn x.length;\n}\nfn void f()\n{\n\tsize(1);\n}\n"


def test_an_error_in_a_macro_moves_to_the_call():
    case = Case(MACRO)
    finding = case.at("length", notes=(case.at("size(1)", "Inlined from here.", "note"),))
    (problem,) = place_findings(case.program, [finding])[case.file.path]
    assert (problem.start, problem.related[0].place.span) == (case.span("size(1)")[0], case.span("length"))
    assert case.merged(finding, own=[Problem("unknown-member", "", *case.span("size(1)"))]) == ["unknown-member"]


def test_the_line_that_our_error_points_to_is_a_repeat_also_in_another_file():
    case = Case(MACRO)
    inside = Related(PathSpan(case.file.path, case.span("length")), "here")
    ours = [Problem("unknown-member", "", *case.span("size(1)"), related=(inside,))]
    assert case.merged(case.at("x.length"), own=ours) == ["unknown-member"]
    assert case.merged(case.at("x.length"), own=[], explained=set(related_lines(case.program.files, ours))) == []
    assert case.merged(case.at("x.length"), own=[]) == ["compiler"]


def test_an_accepted_error_stays_withdrawn_while_its_declaration_is_unchanged():
    case, log = Case("int other;\nfn int f() => novel + other;\n"), []
    withdrawals = Withdrawals(log.append)

    def shown(verdict=None, context="c3c"):
        return [each.message for each in withdrawals.apply(case.file, case.own(), context, verdict)]

    assert len(shown()) == 1
    assert shown(case.accepted()) == shown(case.accepted()) == []
    assert len(log) == 1 and "'novel'" in log[0]
    case.edit("int other;\n", "int renamed;\n\n\n")
    assert ["'other'" in each for each in shown()] == [True]
    assert len(shown(context="another c3c")) == 2
    case.edit("+ other", "+ 1")
    assert ["'novel'" in each for each in shown()] == [True]


@pytest.mark.parametrize(
    ("source", "is_withdrawn"),
    [
        ("fn void f() { here; }", True),
        ("fn void f() @test { here; }", False),
        ("macro m() { here; }", False),
        ("fn void f() <Ty> { here; }", False),
        ("fn void f() @if(false) { here; }", False),
    ],
)
def test_only_code_that_c3c_checked_is_withdrawn(source, is_withdrawn):
    case = Case(source)
    own = [*(each for each in case.own() if each.severity is Severity.HINT), Problem("x", "", *case.span("here"))]
    left = Withdrawals(print).apply(case.file, own, None, case.accepted(tests=False))
    assert errors(left) == ([] if is_withdrawn else ["x"])


def test_c3c_parses_even_what_it_does_not_check():
    case = Case("macro m() { int x = 1 +* ; }")
    assert errors(case.own()) and not errors(Withdrawals(print).apply(case.file, case.own(), None, case.accepted()))


@pytest.mark.parametrize(
    ("source", "severity"),
    [
        ("fn void f() @novel {}", Severity.WARNING),
        ("int n = $$NOVEL;", Severity.WARNING),
        ("fn int f() => $$novel(1);", Severity.WARNING),
        ("int n = int::novel;", Severity.WARNING),
        ("fn int f() => novel;", Severity.ERROR),
        ('int n = "text";', Severity.ERROR),
    ],
)
def test_what_a_new_release_could_explain_is_a_warning(source, severity):
    case = Case(source)
    assert {each.severity for each in softened(case.file.lines, case.own())} <= {severity}
    assert severity is Severity.WARNING or errors(case.own())
