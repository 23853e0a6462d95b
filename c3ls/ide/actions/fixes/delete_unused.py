"""Deletes an unused declaration with its docs, the unused code that needs it, and whatever they alone used."""

from collections.abc import Callable, Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.common.extents import Span, entry_spans, extent
from c3ls.ide.common.source_change import SourceChange
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.ide.move.draft import Draft
from c3ls.ide.move.routes import Router
from c3ls.index.source import Item
from c3ls.jobs import Job
from c3ls.semantics.analyze import analyze
from c3ls.semantics.program import Program
from c3ls.semantics.unused.report import Unused, UnusedCode
from c3ls.syntax.nodes import holders, parts
from c3ls.text.problem import Problem

_ENTRIES = ("enum_constant", "fault_constant")


def delete_unused(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    program, known = context.program, context.program.attached(UnusedCode)

    def hinted() -> Unused | None:
        listed = known.by_path.get(context.file.path, ())
        return next((each for each in listed if each.item.start + each.start == problem.start), None)

    def build(is_for_all: bool) -> Job[SourceChange]:
        yield from known.update(program)
        if (asked := hinted()) is None:
            raise UnsafeEditError("This is in use now.")
        doomed = known.listed() if is_for_all else _going_with(asked, known.listed())
        change = yield from deletion(program, doomed)
        programs = [program]
        for file in list(change.edits):
            programs += yield from context.programs_holding(file)
        change.programs = list(dict.fromkeys(programs))
        return change

    if (asked := hinted()) is not None:
        count, total = len(_going_with(asked, known.listed())), len(known.listed())
        title = f"Delete the unused '{asked.name}'" + (f", and {count - 1} more with it" if count > 1 else "")
        yield Assist(title, AssistKind.QUICK_FIX, lambda: build(False), problem)
        if total > count:
            title = f"Delete all {total} unused declarations of the project"
            yield Assist(title, AssistKind.QUICK_FIX, lambda: build(True), problem)


def _going_with(asked: Unused, unused: list[Unused]) -> list[Unused]:
    inside: dict[Item, list[Unused]] = {}
    used_by: dict[Item, list[Unused]] = {}
    for each in unused:
        if not each.is_member:
            inside.setdefault(each.item, []).append(each)
        for user in each.users:
            used_by.setdefault(user, []).append(each)
    needing = _reached([asked], lambda each: [other for user in each.users for other in inside.get(user, ())])

    def used(each: Unused) -> list[Unused]:
        return [] if each.is_member else used_by.get(each.item, [])

    below = _reached(list(needing), used)
    kept = _reached([each for each in unused if each not in below], used)
    return [each for each in unused if each in needing or (each in below and each not in kept)]


def _reached(start: list[Unused], step: Callable[[Unused], list[Unused]]) -> set[Unused]:
    found = set(start)
    for each in start:
        start += set(step(each)) - found
        found.update(step(each))
    return found


def deletion(program: Program, doomed: list[Unused]) -> Job[SourceChange]:
    """With the imports that it leaves unused."""
    draft, by_item = Draft(), dict[Item, list[Unused]]()
    for each in doomed:
        by_item.setdefault(each.item, []).append(each)
    for item, listed in by_item.items():
        draft.removed.setdefault(item.file, []).extend(_spans(item, listed))
        yield
    router = Router(program, draft, ())
    yield from router.start()
    for item in by_item:
        for module in analyze(program, item).used_modules:
            router.review_imports(item.sections[-1], module)
        yield
    yield from router.finish()
    change = draft.change()
    change.changed_names = {each.name for each in doomed}
    return change


def _spans(item: Item, doomed: list[Unused]) -> list[Span]:
    """A declaration of several names goes only when all of them do."""
    leaving: dict[Node, list[Node]] = {}
    for each in doomed:
        token = item.parsed.root.descendant_for_byte_range(each.start, each.start + 1)
        if token is not None:
            parent, *outer = holders(item.parsed.root, token)
            entry, holder = (parent, outer[0]) if parent.type in _ENTRIES else (token, parent)
            leaving.setdefault(holder, []).append(entry)
    spans = []
    for holder, gone in leaving.items():
        entries = [each for each in parts(holder) if each.type in _ENTRIES] or holder.children_by_field_name("name")
        spans += [extent(item, holder)] if len(gone) == len(entries) else entry_spans(item, entries, gone)
    return spans
