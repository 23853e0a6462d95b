"""Every quick fix by the code that it fixes, and every refactoring by its kind, in the order of the menu."""

from collections.abc import Callable, Iterator

from c3ls.ide.actions.assist import Assist, AssistKind
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.fixes.add_import import add_import
from c3ls.ide.actions.fixes.add_interface_methods import add_interface_methods
from c3ls.ide.actions.fixes.fill_cases import fill_cases
from c3ls.ide.actions.fixes.handle_optional import handle_optional
from c3ls.ide.actions.fixes.remove_imports import remove_unused_import
from c3ls.text.codes import Code
from c3ls.text.problem import Problem

QuickFix = Callable[[AssistContext, Problem], Iterator[Assist]]
Refactoring = Callable[[AssistContext], Iterator[Assist]]

# These follow the suggestions that a diagnostic carries itself, such as a similar name.
FIXES: dict[str, list[QuickFix]] = {
    Code.MISSING_IMPORT: [add_import],
    Code.MISSING_INTERFACE_METHOD: [add_interface_methods],
    Code.UNHANDLED_OPTIONAL: [handle_optional],
    Code.MISSING_CASE: [fill_cases],
    Code.UNUSED_IMPORT: [remove_unused_import],
}
# Where one of these applies, it is all that is offered.
FIXES_REPLACING_SUGGESTIONS: dict[str, list[QuickFix]] = {}
REFACTORINGS_BY_KIND: dict[AssistKind, list[Refactoring]] = {
    AssistKind.REWRITE: [fill_cases],
}
