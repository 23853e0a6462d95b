"""Rewrites a use of something that the standard library has changed.

s.‸strip("a")   ->   s.strip_prefix("a")
"""

from collections.abc import Iterator

from c3ls.ide.actions.assist import Assist, AssistKind
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.upgrade.library import Use, library_uses, rewritten
from c3ls.text.problem import Problem, Safety


def follow_library(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    view = context.view
    uses = [each for each in library_uses(view) if _is_about(context, each)]
    if uses and (rewrite := rewritten(view, uses[-1])) is not None:
        speller, change = Speller(view), uses[-1].change
        speller.imports.update(rewrite.imports)
        # A bare name may be the project's own, misspelt or not yet written.
        is_sure = uses[-1].whole != uses[-1].token or uses[-1].token.start_byte in view.analysis.references
        yield Assist(
            f"U{change.what_to_do[1:]}",
            AssistKind.QUICK_FIX,
            lambda: speller.add_imports(context.change(*rewrite.edits)),
            problem,
            is_preferred=True,
            may_reveal_errors=True,
            safety=Safety.SAFE if is_sure else Safety.UNSAFE,
        )


def _is_about(context: AssistContext, use: Use) -> bool:
    """The error is on its name or path, or on the call that no longer fits."""
    if use.token.start_byte < context.end and context.start < use.token.end_byte:
        return True
    if use.whole.type == "module_ident_expr" and use.whole.start_byte <= context.start < use.token.start_byte:
        return True
    values = [each.byte_range for listed in use.arguments.values() for each in listed]
    return (context.start, context.end) in values or (use.call is not None and context.end == use.call.end_byte)
