"""What code that we cannot read may declare. Its users get no error for such a name."""

from dataclasses import replace

from c3ls.index.source import Section
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import Named, Type
from c3ls.semantics.resolve.catalogue import sections_with_includes
from c3ls.semantics.resolve.conditions import is_active
from c3ls.semantics.resolve.visibility import ends_with_path, module_alias, module_exists


def may_be_unread(db: Database, section: Section, name: str, path: str) -> bool:
    return any(
        name in each.unread and (not path or ends_with_path(module, path) or bool(module_alias(section, path)))
        for module, sections in db.program.modules.items()
        for each in sections
    )


def may_have_unread_member(db: Database, type_: Type, name: str) -> bool:
    """It may stand in the type's own broken declaration, or be a method whose declaration is broken."""
    if isinstance(type_, Named) and db.tree_of(type_.symbol.item).is_damaged:
        return True
    return any(name in each.unread for sections in db.program.modules.values() for each in sections)


def lacks_sources(db: Database, section: Section) -> bool:
    """Whether a missing import or generated code could declare names here."""
    if section not in db.blind_sections:
        imported = [each.name for each in section.imports] + [each.target for each in section.aliases]
        db.blind_sections[section] = _has_generated_code(db) or not all(
            module_exists(db.program, each) for each in imported
        )
    return db.blind_sections[section]


def _has_generated_code(db: Database) -> bool:
    """From `$exec` and its kin, in a build with no features but the project's own."""
    generators = [each for section in sections_with_includes(db) for each in section.includes if not each.name]
    if generators and db.target.features is None:
        db = Database(db.program, replace(db.target, features=frozenset()), db.evaluator)
    return any(is_active(db, each) is not False for each in generators)
