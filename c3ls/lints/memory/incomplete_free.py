"""A type's `free` or `destroy` skips a field that the type's own code allocates, or frees a value without calling that
value's own.

Why: every such value leaks. It reads the type's methods and constructors in the same file. It keeps quiet for
borrowed fields, temp memory and arenas, and for a field that is returned or that some other method frees.

Example:

    struct Page { char[] title; char[] body; }

    fn Page new_page() => { mem::new_array(char, 16), mem::new_array(char, 64) };

    fn void Page.free(&self)
    {
        free(self.body.ptr);
    }

Instead:

    struct Page { char[] title; char[] body; }

    fn Page new_page() => { mem::new_array(char, 16), mem::new_array(char, 64) };

    fn void Page.free(&self)
    {
        free(self.title.ptr);
        free(self.body.ptr);
    }
"""

import re
from dataclasses import replace

from c3ls.flow.fields import fields_of
from c3ls.flow.ownership.summary import RESULT, Summary
from c3ls.flow.ownership.values import BEHIND, HELD, INPUT, THE_HEAP, UNKNOWN_VALUE, Path, Region, only
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.lints.context import LintContext
from c3ls.lints.lint import Lint
from c3ls.lints.memory.mishaps import summary_for
from c3ls.semantics.analyze import analyze
from c3ls.semantics.body import own_instance
from c3ls.semantics.model.analysis import Role
from c3ls.semantics.model.expansions import Location
from c3ls.semantics.model.types import Named, Pointer, Shape
from c3ls.semantics.queries.members import dereferenced, method
from c3ls.text.codes import Code

_DESTRUCTORS = ("free", "destroy", "deinit", "dispose", "delete")
_CONSTRUCTOR = re.compile(r"(t|new_)?init|(new|create|make|from|open|load)(_|$)|.*_(new|create|init)$")


def check(cx: LintContext) -> None:
    if cx.symbol.name not in _DESTRUCTORS or not cx.symbol.receiver or (summary := summary_for(cx, cx.symbol)) is None:
        return
    parameters = own_instance(cx.db, cx.symbol).signature.parameters
    type_ = dereferenced(parameters[0].type) if parameters else None
    if isinstance(type_, Named) and type_.shape is Shape.STRUCT:
        root = (BEHIND,) if isinstance(parameters[0].type, Pointer) else ()
        _check_fields(cx, type_, summary, root)
        _check_pointees(cx, type_, summary, root)


def _check_fields(cx: LintContext, type_: Named, summary: Summary, root: Path) -> None:
    # Any function there may be, or become, a constructor or another destructor.
    cx.depends_on(cx.item.file.items)
    skipped: dict[str, Symbol] = {}
    methods = []
    for function in [each for item in cx.item.file.items for each in item.symbols if each.kind is Kind.FUNCTION]:
        is_method = function.receiver == cx.symbol.receiver
        methods += [function] if is_method and function != cx.symbol else []
        if _CONSTRUCTOR.match(function.name):
            for path in _allocated_fields(cx, function, type_, is_method):
                if not _may_free(summary, (*root, *path)):
                    skipped.setdefault(".".join(path), function)
    for each in methods if skipped else ():
        other = (
            summary_for(cx, each) if any(word in each.name for word in (*_DESTRUCTORS, "close", "release")) else None
        )
        skipped = {
            path: maker
            for path, maker in skipped.items()
            if not (other and _may_free(other, (BEHIND, *path.split("."))))
        }
    skipped = {path: maker for path, maker in skipped.items() if not _is_handed_out(cx, type_, path.partition(".")[0])}
    if skipped:
        fields = ", ".join([f"'{each}'" for each in skipped])
        related = [cx.related(_name_of(each), f"'{each.name}' allocates '{path}'") for path, each in skipped.items()]
        cx.report(Code.INCOMPLETE_FREE, f"'{cx.symbol.name}' does not free {fields}", _name_of(cx.symbol), related)


def _is_handed_out(cx: LintContext, type_: Named, name: str) -> bool:
    """Whether the file returns the field, which is then its receiver's to free."""
    field = next((each for each, _ in fields_of(cx.db, type_) if each.name == name), None)
    for item in [each for each in cx.item.file.items if each.mentions({name.encode()})]:
        for each in analyze(cx.program, item).references.values():
            node = item.parsed.root.descendant_for_byte_range(each.start, each.end) if each.symbol == field else None
            while node is not None and node.end_byte == each.end:
                node = node.parent
            if (
                node is not None
                and node.type in ("return_stmt", "implies_body", "func_definition")
                and each.role is Role.READ
            ):
                return True
    return False


def _name_of(symbol: Symbol) -> Location:
    return Location(symbol.item, symbol.start, symbol.start + len(symbol.name))


def _allocated_fields(cx: LintContext, function: Symbol, type_: Named, is_method: bool) -> list[Path]:
    signature = own_instance(cx.db, function).signature
    is_made = signature.result is not None and dereferenced(signature.result) == type_
    summary = summary_for(cx, function) if is_made or is_method else None
    outcome = (
        next((each for each in summary.outcomes if not each.is_fault and each.truth is not False), None)
        if summary
        else None
    )
    if outcome is None:
        return []
    holder = Region(INPUT, 0) if is_method else RESULT
    if not is_method and (boxed := only(outcome.cells.get(RESULT, UNKNOWN_VALUE)[()])) is not None:
        holder = boxed.region
    found = []
    for path, refs in outcome.cells.get(holder, {}).items():
        life = outcome.lives.get(ref.region) if (ref := only(refs)) is not None else None
        # An allocator that the caller passes may be an arena, which frees it all.
        if (
            path
            and life is not None
            and life.phase == HELD
            and (
                life.allocator == THE_HEAP
                or (life.destructor and life.allocator.kind == INPUT and not life.allocator.path)
            )
        ):
            found.append(path)
    return found


def _may_free(summary: Summary, path: Path) -> bool:
    """Whether it frees that part of its receiver, or lets something else have it."""
    reached = [each.path for each in summary.frees if each.key == 0 and each.path]
    reached += [each.region.path for each in summary.escaped if each.region.key == 0 and not each.path]
    reached += [
        (*each.region.path, BEHIND, *each.path) for each in summary.escaped | summary.disturbed if each.region.key == 0
    ]
    return any(each == path[: len(each)] or path == each[: len(path)] for each in reached)


def _check_pointees(cx: LintContext, type_: Named, summary: Summary, root: Path) -> None:
    for field, held in fields_of(cx.db, type_):
        path = (*root, field.name)
        origin = summary.frees.get(Region(INPUT, 0, path))
        if origin is None or not isinstance(held, Pointer) or held.inner == type_ or not isinstance(held.inner, Named):
            continue
        cx.analysis.probed_names.update(_DESTRUCTORS)
        own = next((found.symbol for name in _DESTRUCTORS if (found := method(cx.db, held.inner, name))), None)
        inner = (
            summary_for(cx, own) if own is not None and own.kind is Kind.FUNCTION and not own.file.is_library else None
        )
        owned = [
            each.region.path
            for outcome in (inner.outcomes[:1] if inner else ())
            for each in outcome.freed
            if each.region.key == 0 and each.region.path
        ]
        deeper = replace(summary, frees={each: at for each, at in summary.frees.items() if each.path != path})
        if own is not None and any(not _may_free(deeper, (*path, *each)) for each in owned):
            message = f"this frees '{field.name}' without what it owns; '{held.inner}.{own.name}' frees that"
            cx.report(Code.INCOMPLETE_FREE, message, origin.site, [cx.related(_name_of(own), "its destructor")])


LINT = Lint(Code.INCOMPLETE_FREE, __doc__, check)
