"""Every quick fix by the code that it fixes, and every refactoring by its kind, in the order of the menu."""

from collections.abc import Callable, Iterator

from c3ls.ide.actions.assist import Assist, AssistKind
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.fixes.accept_argument import accept_argument
from c3ls.ide.actions.fixes.add_import import add_import
from c3ls.ide.actions.fixes.add_interface_methods import add_interface_methods
from c3ls.ide.actions.fixes.call_function import call_function
from c3ls.ide.actions.fixes.convert_value import convert_value
from c3ls.ide.actions.fixes.create_enum_value import create_enum_value
from c3ls.ide.actions.fixes.create_field import create_field
from c3ls.ide.actions.fixes.create_function import create_function
from c3ls.ide.actions.fixes.create_variable import create_variable
from c3ls.ide.actions.fixes.delete_unused import delete_unused
from c3ls.ide.actions.fixes.fill_cases import fill_cases
from c3ls.ide.actions.fixes.follow_library import follow_library
from c3ls.ide.actions.fixes.follow_moved_name import follow_moved_name
from c3ls.ide.actions.fixes.handle_optional import handle_optional
from c3ls.ide.actions.fixes.ignore_finding import ignore_finding
from c3ls.ide.actions.fixes.match_signs import match_signs
from c3ls.ide.actions.fixes.recase_name import recase_name
from c3ls.ide.actions.fixes.remove_call import remove_call
from c3ls.ide.actions.fixes.remove_dead_code import remove_unreachable
from c3ls.ide.actions.fixes.remove_imports import remove_unused_import
from c3ls.ide.actions.fixes.remove_unwrap import remove_unwrap
from c3ls.ide.actions.fixes.remove_variable import remove_variable
from c3ls.ide.actions.fixes.translate_c_name import translate_c_name
from c3ls.ide.actions.refactorings.add_designators import add_designators
from c3ls.ide.actions.refactorings.add_parameter import add_parameter
from c3ls.ide.actions.refactorings.convert_body import convert_body
from c3ls.ide.actions.refactorings.extract_constant import extract_constant
from c3ls.ide.actions.refactorings.extract_function import extract_function
from c3ls.ide.actions.refactorings.extract_variable import extract_variable
from c3ls.ide.actions.refactorings.fill_faults import fill_faults
from c3ls.ide.actions.refactorings.fill_initializer import fill_initializer
from c3ls.ide.actions.refactorings.function_to_method import function_to_method
from c3ls.ide.actions.refactorings.inline_constant import inline_constant
from c3ls.ide.actions.refactorings.inline_function import inline_function
from c3ls.ide.actions.refactorings.inline_variable import inline_variable
from c3ls.ide.actions.refactorings.invert_if import invert_if
from c3ls.ide.actions.refactorings.move_declarations import move_declarations
from c3ls.ide.actions.refactorings.move_parameter import move_parameter
from c3ls.ide.actions.refactorings.name_arguments import name_arguments
from c3ls.ide.actions.refactorings.remove_parameter import remove_parameter
from c3ls.ide.actions.refactorings.write_doc_comment import write_doc_comment
from c3ls.lints.levels import LINT_CODES
from c3ls.text.codes import Code
from c3ls.text.problem import Problem

QuickFix = Callable[[AssistContext, Problem], Iterator[Assist]]
Refactoring = Callable[[AssistContext], Iterator[Assist]]

# These follow the suggestions that a diagnostic carries itself, such as a similar name.
FIXES: dict[str, list[QuickFix]] = {
    Code.UNKNOWN_NAME: [create_function, create_enum_value, create_variable],
    Code.UNKNOWN_MEMBER: [create_function, create_field, create_enum_value],
    Code.UNKNOWN_ENUM_VALUE: [create_enum_value],
    Code.SURPLUS_ARGUMENT: [accept_argument],
    Code.UNKNOWN_ARGUMENT: [accept_argument],
    Code.TYPE_MISMATCH: [call_function, match_signs, convert_value],
    Code.DISCARDED_RESULT: [call_function],
    Code.NOT_CALLABLE: [remove_call],
    Code.NOT_OPTIONAL: [remove_unwrap],
    Code.UNUSED_VARIABLE: [remove_variable],
    Code.UNUSED_PARAMETER: [remove_parameter],
    Code.UNREACHABLE_CODE: [remove_unreachable],
    Code.UNUSED_DECLARATION: [delete_unused],
    Code.MISSING_IMPORT: [add_import],
    Code.MISSING_INTERFACE_METHOD: [add_interface_methods],
    Code.UNHANDLED_OPTIONAL: [handle_optional],
    Code.MISSING_CASE: [fill_cases],
    Code.UNUSED_IMPORT: [remove_unused_import],
    **{code: [ignore_finding] for code in LINT_CODES},
}
# Where one of these applies, it is all that is offered.
FIXES_REPLACING_SUGGESTIONS: dict[str, list[QuickFix]] = {
    Code.NAME_CASE: [recase_name],
    Code.UNKNOWN_NAME: [translate_c_name, follow_moved_name, follow_library],
    Code.UNKNOWN_TYPE: [follow_moved_name, follow_library],
    Code.UNKNOWN_MODULE: [follow_moved_name, follow_library],
    **{code: [follow_library] for code in (Code.UNKNOWN_MEMBER, Code.UNKNOWN_ENUM_VALUE, Code.DEPRECATED)},
    **{code: [follow_library] for code in (Code.MISSING_ARGUMENT, Code.SURPLUS_ARGUMENT, Code.TYPE_MISMATCH)},
}
REFACTORINGS_BY_KIND: dict[AssistKind, list[Refactoring]] = {
    AssistKind.EXTRACT: [extract_variable, extract_constant, extract_function],
    AssistKind.INLINE: [inline_variable, inline_constant, inline_function],
    AssistKind.MOVE: [move_declarations],
    AssistKind.REWRITE: [
        fill_cases,
        fill_faults,
        fill_initializer,
        add_designators,
        name_arguments,
        convert_body,
        invert_if,
        function_to_method,
        add_parameter,
        remove_parameter,
        move_parameter,
        write_doc_comment,
    ],
}
