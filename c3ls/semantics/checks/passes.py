"""Every check of one item. A new rule is a function in this package, and a row here."""

from collections.abc import Callable, Sequence
from typing import Final

from c3ls.semantics.checks import declarations, formats, hints, results, signatures, switches, type_definitions
from c3ls.semantics.checks.context import CheckContext
from c3ls.semantics.model.facts import Declared
from c3ls.semantics.model.findings import Finding

_OF_DECLARATIONS: Final[tuple[Callable[[CheckContext, Declared], None], ...]] = (
    declarations.repeated_name,
    declarations.repeated_import,
    declarations.circular_definition,
    declarations.recursive_function_type,
    declarations.recursive_attribute,
    declarations.repeated_module_alias,
    declarations.replaced_weak_declaration,
    declarations.mixed_generic_sections,
    type_definitions.type_definition,
    signatures.signature_rules,
)
_OF_CODE: Final[tuple[Callable[[CheckContext], None], ...]] = (
    switches.repeated_cases,
    switches.missing_cases,
    formats.format_arguments,
    results.discarded_results,
    results.dangling_pointers,
    results.unlisted_faults,
    hints.deprecated_uses,
    hints.unreachable_code,
    hints.unused_variables,
)


def run_checks(cx: CheckContext, declared: Sequence[Declared]) -> list[Finding]:
    for each in declared:
        for declaration_check in _OF_DECLARATIONS:
            declaration_check(cx, each)
    for code_check in _OF_CODE:
        code_check(cx)
    return cx.findings
