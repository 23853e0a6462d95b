"""Findings and references from the records are those of a fresh analysis, whatever was edited, and by whom."""

import marshal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from markers import PRELUDE
from versions import V08

from c3ls.ide.common.trial import UnsafeEditError
from c3ls.ide.diagnostics import recorded
from c3ls.ide.diagnostics.file import file_problems
from c3ls.ide.diagnostics.recorded import recorded_problems
from c3ls.ide.navigation.references import references
from c3ls.ide.rename.plan import rename
from c3ls.index.source import SourceFile
from c3ls.jobs import finish
from c3ls.lints import run
from c3ls.lints.lint import Lint
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.analysis import Role
from c3ls.semantics.program import Program
from c3ls.semantics.records.ledger import Ledger
from c3ls.semantics.target import Target
from c3ls.text.codes import Code

SOURCES = {
    "core.c3": PRELUDE,
    "bell.c3": """module bell;
fn void ring(int times) {}
macro twice(x) { return x + x; }
macro size_of(x) { return x.width; }
""",
    "shapes.c3": """module shapes;
const SIDES = 4;
// Kinds.
enum Kind { ROUND, FLAT }
struct Point
{
	int x; // Across.
	Kind kind;
	int width;
}
alias Spot = Point;
<* @require n > 0 *>
macro pick(n) { return origin(); }
fn Spot origin() { return { .x = SIDES }; }
fn int Point.size(self) => self.x;
fn Point Spot.plus(self, Point other) @operator(+) => other;
fn void say() @if($feature(LOUD)) {}
fn void say() @if(!$feature(LOUD)) {}
fn void inner() { /*calm*/ }
fn void outer() { inner(); }
fn int scale(int factor, int offset = 0) => factor + offset;
""",
    "box.c3": """module box <Ty>;
struct Box { Ty item; }
fn int Box.first(&self) => self.item.x;
""",
    "main.c3": """module app;
import shapes, bell, box;
struct Frame { inline Spot at; String name; }
fn int area(Frame frame)
{
	if (frame.kind == ROUND) return frame.size();
	return shapes::pick(1).x + shapes::SIDES;
}
fn int sum() => (shapes::origin() + shapes::origin()).kind.ordinal;
fn int made() => $eval("shapes::SI" +++ "DES");
fn void helper() @private {}
fn void boxed() { Box{Point} held; }
fn void main()
{
	area({});
	shapes::say();
	shapes::outer();
	bell::ring(bell::twice(shapes::scale(factor: 2)));
	helper();
	bell::size_of(shapes::origin());
}
""",
}
# Each replaces the one text with the other, or back. With no text, the file goes or comes back.
EDITS = [
    ("shapes.c3", "// Kinds.", "// More\n// kinds."),
    ("shapes.c3", "// Across.", "\n\t// To the right, that is."),
    ("shapes.c3", "int x;", "int y;"),
    ("shapes.c3", "int width;", "int breadth;"),
    ("shapes.c3", "Kind kind;", "int  kind;"),
    ("shapes.c3", "ROUND, FLAT", "FLAT, OVAL"),
    ("shapes.c3", "const SIDES", "const EDGES"),
    ("shapes.c3", "Spot = Point", "Spot = Kind"),
    ("shapes.c3", "n > 0", "n > 1"),
    ("shapes.c3", "fn Spot origin", "fn long origin"),
    ("shapes.c3", "@operator(+)", "@operator(-)"),
    ("shapes.c3", "int factor,", "int ratio,"),
    ("shapes.c3", "/*calm*/", "/*alarm*/"),
    ("shapes.c3", "{ inner(); }", "{ /*alone*/ }"),
    ("shapes.c3", "fn void inner()", "fn void inner() {}\nfn void spare()"),
    ("shapes.c3", "module shapes;", "module shapes @private;"),
    ("shapes.c3", "module shapes;", "module shapes::flat;"),
    ("bell.c3", "int times", "String name"),
    ("bell.c3", "x + x", "x.left"),
    ("bell.c3", None, None),
    ("box.c3", "self.item.x", "self.item.width"),
    ("main.c3", "Box{Point}", "Box{Kind}"),
    ("main.c3", "import shapes, bell,", "import shapes,  "),
    ("main.c3", "\thelper();", "\t/*no helper*/"),
    ("main.c3", "fn void helper", "fn void area() {}\nfn void  helper"),
    ("main.c3", "inline Spot", "Spot       "),
    ("core.c3", "String", "Text"),
]
SCRAPS = ["", "x", "Q", "\n", ";", "{", "}", "(", '"', "//", "/*", "<*", " @private", "fn ", "module m;\n", "int x;\n"]
TARGETS = [Target.named("linux-x64", frozenset()), Target.named("linux-x64", frozenset({"LOUD"}))]


@pytest.fixture(autouse=True)
def lint_that_reads_callees(monkeypatch):
    def check(cx):
        reached = [cx.item]
        for item in reached:
            callees = {each.callee.item for each in analyze(cx.program, item).calls if each.callee}
            reached += callees.difference(reached)
        cx.depends_on(reached)
        if any(b"alarm" in item.text for item in reached):
            cx.report(Code.NO_EFFECT, "it may raise an alarm", cx.function.names[0])

    monkeypatch.setattr(run, "LINTS", (*run.LINTS, Lint(Code.NO_EFFECT, None, check)))


def source_file(path, text):
    file = SourceFile(path, text.encode(), V08)
    file.is_library = path in ("core.c3", "bell.c3")
    return file


def load(texts, target=TARGETS[0], stored=None):
    program = Program(V08, target, [source_file(path, text) for path, text in texts.items() if text is not None])
    if stored is not None:
        program.attached(Ledger).source = lambda: marshal.loads(stored)
    return program


def follow(program, texts):
    for path, text in texts.items():
        file = program.files.get(path)
        if file is not None and text is None:
            program.remove(file)
        elif file is None and text is not None:
            program.add(source_file(path, text))
        elif file is not None and file.text != text.encode():
            program.apply(file, file.update(text.encode()))


def store(program):
    return marshal.dumps(finish(program.attached(Ledger).packed()))


def toggled(texts, path, one, other):
    text = texts[path]
    if one is None or text is None:
        return texts | {path: SOURCES[path] if text is None else None}
    return texts | {path: text.replace(other, one, 1) if other in text else text.replace(one, other, 1)}


def findings(program, problems_of):
    return {
        path: [
            (each.code, each.message, each.start, each.end, each.severity, [(p.path, p.span) for p, _ in each.related])
            for each in finish(problems_of(program, file))
        ]
        for path, file in program.files.items()
    }


def uses(program):
    """Of each declared name that other items can see."""
    items = [item for file in program.files.values() for item in file.items]
    declared = [
        e.symbol for item in items for e in analyze(program, item).references.values() if e.role is Role.DECLARATION
    ]
    return {
        (symbol.path, symbol.span): [(e.file.path, e.start, e.role) for e in finish(references([program], symbol))]
        for symbol in declared
        if symbol.name
    }


def assert_as_fresh(program, texts):
    fresh = load(texts, program.target)
    assert findings(program, recorded_problems) == findings(fresh, file_problems)
    assert uses(program) == uses(fresh)


@pytest.mark.parametrize("edit", EDITS, ids=lambda edit: str(edit[2]))
def test_one_edit_in_this_process_and_in_the_next(edit):
    program, texts = load(SOURCES), toggled(SOURCES, *edit)
    assert texts != SOURCES
    findings(program, recorded_problems)
    assert_as_fresh(load(texts, stored=store(program)), texts)
    follow(program, texts)
    assert_as_fresh(program, texts)
    assert_as_fresh(load(SOURCES, stored=store(program)), SOURCES)


SCRAP_EDITS = st.tuples(
    st.sampled_from(["shapes.c3", "main.c3"]),
    st.integers(0, 520),
    st.sampled_from([0, 1, 4, 30]),
    st.sampled_from(SCRAPS),
)
STEPS = st.tuples(
    st.lists(st.sampled_from(EDITS) | st.sampled_from(EDITS) | SCRAP_EDITS, max_size=3),
    st.sampled_from([0, 1]),
    st.sampled_from(["follow", "follow", "adopt", "restart", "other settings"]),
)


@settings(derandomize=True, database=None, deadline=None, max_examples=25, suppress_health_check=list(HealthCheck))
@given(st.lists(STEPS, min_size=2, max_size=5))
def test_two_processes_share_a_cache_through_random_edits(steps):
    texts, programs = SOURCES, [load(SOURCES), load(SOURCES)]
    findings(programs[0], recorded_problems)
    stored = store(programs[0])
    for edits, turn, how in steps:
        for path, *edit in edits:
            if len(edit) == 2:
                texts = toggled(texts, path, *edit)
            else:
                start, length, scrap = edit
                texts = texts | {path: texts[path][:start] + scrap + texts[path][start + length :]}
        if how in ("restart", "other settings"):
            programs[turn] = load(texts, TARGETS[how != "restart"], stored)
        program = programs[turn]
        follow(program, texts)
        if how == "adopt":
            finish(program.attached(Ledger).adopt(program, marshal.loads(stored)))
        assert_as_fresh(program, texts)
        stored = store(program)


@pytest.mark.parametrize(
    ("edit", "names"),
    [
        (("shapes.c3", "// Across.", "\n// Sideways."), {"Point"}),
        (("main.c3", "fn void helper", "const NEW = 1;\nfn void helper"), {"NEW"}),
        (("shapes.c3", "int offset = 0", "int offset = 1"), {"scale", "main"}),
        (("shapes.c3", "/*calm*/", "/*alarm*/"), {"inner", "outer", "main"}),
    ],
)
def test_only_what_an_edit_can_reach_is_checked_again(monkeypatch, edit, names):
    program = load(SOURCES)
    findings(program, recorded_problems)
    checked, check = set(), recorded.checked_record
    monkeypatch.setattr(
        recorded, "checked_record", lambda program, item: checked.add(item.symbols[0].name) or check(program, item)
    )
    findings(load(toggled(SOURCES, *edit), stored=store(program)), recorded_problems)
    # Any edit may spell a new instance of a generic.
    assert checked - {"Box", "first"} == names


def test_a_search_of_full_records_analyses_nothing():
    program = load(SOURCES)
    findings(program, recorded_problems)
    program = load(SOURCES, stored=store(program))
    found = finish(references([program], program.declarations["origin"][0]))
    assert (
        len(found) == 5
        and not program.analyses
        and not program.db.trees.keys() - {program.declarations["origin"][0].item}
    )


def test_jobs_that_plan_one_folder_at_once_get_the_same_build(desk):
    workspace = desk("//- a.c3\nmodule a;\n").workspace
    jobs, builds = [workspace.model.default_build(), workspace.model.default_build()], []
    while jobs:
        try:
            next(job := jobs.pop(0))
            jobs.append(job)
        except StopIteration as done:
            builds.append(done.value)
    assert builds[0] is builds[1]


def test_a_further_target_is_searched_without_records_of_its_own():
    first = load(SOURCES)
    tool = source_file(
        "tool.c3", "module tool;\nimport shapes, bell;\nfn int f(Point p) => p.width + bell::size_of(p);\n"
    )
    second = Program(V08, TARGETS[0], [*first.files.values(), tool])
    point = first.declarations["Point"][0]
    width = next(each.symbol for each in analyze(first, point.item).references.values() if each.symbol.name == "width")
    assert [each.file.path for each in finish(references([first, second], width))] == ["shapes.c3", "tool.c3"]
    follow(first, toggled(SOURCES, "main.c3", "bell::size_of(shapes::origin());", "/*unasked*/"))
    second = Program(V08, TARGETS[0], [*first.files.values(), tool])
    assert finish(rename([first], width, "breadth", may_ask=True)).starts
    with pytest.raises(UnsafeEditError, match="asks for 'width' by name"):
        finish(rename([first, second], width, "breadth", may_ask=True))
    assert not second.attached(Ledger).is_current(second)
