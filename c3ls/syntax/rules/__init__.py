"""What c3c refuses in text that our grammar accepts. Each module holds the rules of one topic."""

from c3ls.syntax.rules import (
    attribute_use,
    declarations,
    docs,
    expressions,
    literals,
    parameters,
    signatures,
    statements,
    upgrade_builtins,
    upgrade_code,
    upgrade_declarations,
    words,
)

TOPICS = (
    words.RULES,
    literals.RULES,
    docs.RULES,
    attribute_use.RULES,
    declarations.RULES,
    parameters.RULES,
    signatures.RULES,
    statements.RULES,
    expressions.RULES,
    upgrade_declarations.RULES,
    upgrade_code.RULES,
    upgrade_builtins.RULES,
)
