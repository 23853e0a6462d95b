"""What a library's macros and generics may do to the types that they are given."""

from __future__ import annotations

import re
from typing import Final

from c3ls.index.source import Item
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.program import Program
from c3ls.semantics.records.ledger import current_ledger
from c3ls.semantics.records.recording import record_of
from c3ls.semantics.resolve.generics import is_template

_SEES_MEMBERS: Final = re.compile(
    rb"(?:::|\.)(?:(?:members|membersof|values|names|elements|ordinal)\b(?!\()|from_ordinal|lookup)"
    rb"|\$reflect|\$Type\s*\*\s*\)\s*&|char\s*\*\s*\)\s*&"
)
_MEMBER: Final = re.compile(rb"\.\s*(@?[a-z]\w*)")


class LibraryTemplates:
    """The answers hold while the library's files are the same, which they nearly always are."""

    def __init__(self) -> None:
        self._texts: list[bytes] = []
        self._spelling: dict[bytes, list[Item]] | None = None
        self._asks_for: dict[str, bool] = {}
        self._sees_members: dict[Item, bool] = {}

    def follow(self, program: Program) -> None:
        texts = [each.text for each in program.files.values() if each.is_library]
        is_held = all(program.files.get(each.file.path) is each.file for each in self._sees_members)
        if texts != self._texts or not is_held:
            self._texts, self._spelling, self._asks_for, self._sees_members = texts, None, {}, {}

    def asks_for(self, program: Program, name: str) -> Job[bool]:
        """Whether one names a member of a type that it does not know, as a hash map does `hash`."""
        if name not in self._asks_for:
            spelling = yield from self._templates_by_member(program)
            is_sought = False
            for item in spelling.get(name.encode(), []):
                if program.files.get(item.file.path) is item.file and is_template(program.db, item):
                    record = yield from record_of(program, item)
                    if name.lstrip("@") in record.sought:
                        is_sought = True
                        break
            self._asks_for[name] = is_sought
        return self._asks_for[name]

    def _templates_by_member(self, program: Program) -> Job[dict[bytes, list[Item]]]:
        spelling = self._spelling
        if spelling is None:
            spelling = {}
            for file in [each for each in program.files.values() if each.is_library]:
                has_generics = any(each.generics for each in file.sections) or any(
                    each.generics for each in file.declarations()
                )
                for item in file.items:
                    if has_generics or any(each.kind is Kind.MACRO for each in item.symbols):
                        for name in set(_MEMBER.findall(item.text)):
                            spelling.setdefault(name, []).append(item)
                yield
            self._spelling = spelling
        return spelling

    def sees_members(self, program: Program, template: Item) -> Job[bool]:
        """Whether it, or a template that it uses, reflects on members or reads a value's bytes."""
        if template not in self._sees_members:
            reached, seen, is_found = [template], {template}, False
            for item in reached:
                if self._sees_members.get(item) is False:
                    continue
                if self._sees_members.get(item) or _SEES_MEMBERS.search(item.text):
                    is_found = True
                    break
                record = yield from record_of(program, item)
                ledger = yield from current_ledger(program)
                for other in [ledger.item_of(key) for key in record.used_keys()] + _methods_of(program, item):
                    if other is not None and other not in seen and is_template(program.db, other):
                        seen.add(other)
                        reached.append(other)
            self._sees_members.update(dict.fromkeys([template] if is_found else reached, is_found))
        return self._sees_members[template]


def _methods_of(program: Program, item: Item) -> list[Item | None]:
    tables = [program.methods.get(each.name, {}) for each in item.symbols]
    return [method.item for table in tables for named in table.values() for method in named]
