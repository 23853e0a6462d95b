"""The changes that one item's text alone shows."""

import re
from collections.abc import Iterator

from c3ls.ide.actions.support.view import ItemView, child, parent_of
from c3ls.ide.upgrade.nodes import tokens
from c3ls.ide.upgrade.overlay import MOST_ROUNDS, Overlay, Rewrite
from c3ls.index.source import Item
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.model.types import Shape
from c3ls.semantics.queries.members import member_table, types_spelling
from c3ls.semantics.resolve.visibility import access_error, is_generic
from c3ls.syntax.keywords import RENAMED_PROPERTIES
from c3ls.syntax.problems import syntax_problems
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem

_PROPERTIES = RENAMED_PROPERTIES | {"offsetof": "offset", "typeid": "type"}
_HAVE_PROPERTIES = (Shape.UNKNOWN, Shape.REFLECTION, Shape.FUNCTION, Shape.TYPEID)
_CODES = (Code.WRONG_VERSION, Code.DEPRECATED_SYNTAX)


def respell(overlay: Overlay) -> Job[None]:
    """Needs no types, so it runs before anything is analysed."""
    items = overlay.items()
    for _ in range(MOST_ROUNDS):
        found, seen = {}, {item: item.text for item in overlay.items()}
        for done, item in enumerate(items):
            overlay.on_progress(done, len(items))
            found[item] = _fixes(_syntax_problems(item))
            yield
        items = [item for file in overlay.apply(found) for item in file.items if seen.get(item) != item.text]
        if not items:
            break


def spellings(view: ItemView) -> Iterator[Rewrite]:
    """Also those that take a type to tell, such as `.nameof`."""
    yield from _fixes([*_syntax_problems(view.item), *view.analysis.problems])


def _syntax_problems(item: Item) -> list[Problem]:
    if item.syntax_problems is None:
        item.syntax_problems = syntax_problems(item.parsed, is_interface_file=item.file.is_interface)
    return list(item.syntax_problems)


def _fixes(problems: list[Problem]) -> list[Rewrite]:
    return [Rewrite(each.fixes[0].edits) for each in problems if each.code in _CODES and each.fixes]


def properties_in_templates(view: ItemView) -> Iterator[Rewrite]:
    """In a macro the owner's type is not known, but no type of the project has a member called `sizeof`."""
    for token in tokens(view.parsed, rf"(?<=\.)(?:{'|'.join(_PROPERTIES)})\b"):
        access, name = parent_of(token), view.text(token)
        if access.type != "field_expr" or view.reference(token) is not None:
            continue
        owner = view.text(child(access, "argument"))
        if view.type_of(child(access, "argument")).shape not in _HAVE_PROPERTIES:
            continue
        is_member = re.search(rf"\$foreach[^:]*{re.escape(owner)}\s*:[^\n]*members", view.parsed.chars) is not None
        owners = [each for each in types_spelling(view.db, name) if not each.file.is_library]
        is_declared = any(name in member_table(view.db, each) for each in owners)
        is_declared |= any(name in each for each in view.program.methods.values())
        if is_declared or (name == "typeid" and not is_member):
            continue
        is_of_value = name == "nameof" and not (
            is_member or owner.startswith("$") or owner.endswith(("type", "typeid"))
        )
        new = "description" if is_of_value else "type.kind" if is_member and name == "kindof" else _PROPERTIES[name]
        yield Rewrite([Edit(*token.byte_range, new)])


def self_named_aliases(view: ItemView) -> Iterator[Rewrite]:
    """In `alias List = List{int}` the second name now means the first."""
    for alias in [each for each in view.item.declarations if each.kind is Kind.TYPE_ALIAS]:
        others = [
            each
            for each in view.program.declarations[alias.name]
            if is_generic(each) and not access_error(alias.section, each)
        ]
        value = re.search(rf"=\s*({alias.name})\s*\{{", view.parsed.chars[alias.start :])
        if value is not None and len(others) == 1:
            start = alias.start + value.start(1)
            yield Rewrite([Edit(start, start, f"{others[0].module.rpartition('::')[2]}::")])
