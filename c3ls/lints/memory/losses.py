"""What the lints of lost memory and lost files share: the report, and the `defer` that mends it."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from c3ls.flow.ownership.suspicions import Mishap, Source, Wrong
from c3ls.lints.context import LintContext
from c3ls.lints.memory.mishaps import story
from c3ls.semantics.model.analysis import Role
from c3ls.semantics.model.types import Shape
from c3ls.semantics.queries.declarations import shape_of
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix, Safety

_STATEMENTS = ("declaration_stmt", "expr_stmt")
_EXITS_SHOWN = 3


def report_losses(cx: LintContext, code: Code, losses: Iterable[Mishap], words: Callable[[Mishap], str]) -> None:
    """One finding for each allocation, with the exits that lose it. What `main` loses, the system takes back."""
    by_allocation: dict[int, list[Mishap]] = {}
    for each in losses if cx.symbol.name != "main" else ():
        if each.made is not None:
            by_allocation.setdefault(each.made.start, []).append(each)
    for first, *rest in by_allocation.values():
        assert first.made is not None
        exits = sorted(
            {each.origin.start: each for each in (first, *rest)}.values(), key=lambda each: each.origin.start
        )
        related = story(cx, *[(each.origin, _exit_words(cx, each)) for each in exits[:_EXITS_SHOWN]])
        cx.report(code, words(first), first.made, related, _deferred_free(cx, first))


def _exit_words(cx: LintContext, loss: Mishap) -> str:
    text = cx.item.text[loss.origin.start : loss.origin.end]
    if loss.made is not None and (loss.origin.start, loss.origin.end) == (loss.made.start, loss.made.end):
        return "lost when the next round gets here"
    if loss.wrong is Wrong.LOST_ON_FAULT:
        return "lost at this '!'" if text.endswith(b"!") else "lost when this returns a fault"
    return "lost when the function ends" if text == b"}" else "lost at this return"


def _deferred_free(cx: LintContext, loss: Mishap) -> list[Fix]:
    call = _free_call(cx, loss) if loss.is_plain else ""
    if not call or loss.made is None or loss.holder is None:
        return []
    node = cx.item.parsed.root.descendant_for_byte_range(loss.made.start, loss.made.end)
    while node is not None and node.type not in _STATEMENTS and not node.type.endswith("_stmt"):
        node = node.parent
    block = node.parent if node is not None and node.type in _STATEMENTS else None
    # The `defer` must end with the variable's own scope.
    declared = cx.item.parsed.root.descendant_for_byte_range(loss.holder.origin.start, loss.holder.origin.end)
    while declared is not None and declared.type != "compound_stmt":
        declared = declared.parent
    if node is None or block is None or declared is None or block.byte_range != declared.byte_range:
        return []
    if any(
        each.symbol == loss.holder.symbol and each.role is Role.WRITE and each.start > node.end_byte
        for each in cx.analysis.references.values()
    ):
        return []
    text, end = cx.item.text, node.end_byte
    line = text[text.rfind(b"\n", 0, node.start_byte) + 1 : node.start_byte]
    statement = f"defer {'catch ' if loss.wrong is Wrong.LOST_ON_FAULT else ''}{call};"
    rest = text[end:].partition(b"\n")[0]
    if line.strip() or (rest.strip() and not rest.strip().startswith(b"//")):
        edit = Edit(end, end, f" {statement}")
    else:
        end += len(rest.rstrip(b"\r"))
        edit = Edit(end, end, ("\r\n" if rest.endswith(b"\r") else "\n") + line.decode() + statement)
    return [Fix(f"Add '{statement}'", (edit,), Safety.UNSAFE)]


def _free_call(cx: LintContext, loss: Mishap) -> str:
    holder = loss.holder
    if holder is None or holder.symbol is None or holder.origin.caller is not None or holder.fault is not None:
        return ""
    name = holder.symbol.name
    if loss.destructor:
        return f"{'' if loss.destructor == 'free' else '(void)'}{name}.{loss.destructor}()"
    # A project's own constructor has a destructor that is not known here.
    if not loss.is_from_library or "aligned" in loss.callee:
        return ""
    pointer = f"{name}.ptr" if shape_of(cx.db, holder.type) is Shape.SLICE else name
    if loss.source is Source.HEAP:
        return f"free({pointer})"
    module = "alloc" if "std::core::mem::alloc" in cx.program.modules else "allocator"
    return f"{module}::free({loss.allocator}, {pointer})" if loss.source is Source.PARAMETER else ""
