"""Where values of a type may get to, though the code there does not say so."""

from collections.abc import Iterator

from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.types import Named, Type, is_known, types_within
from c3ls.semantics.program import Program
from c3ls.semantics.queries.members import layers
from c3ls.semantics.records.ledger import current_ledger
from c3ls.semantics.records.recording import record_of, types_given
from c3ls.semantics.records.uses import records_of, symbol_of
from c3ls.semantics.resolve.visibility import is_generic


def items_given(
    program: Program, owners: set[Symbol], asked: set[Item], givers: list[SourceFile] | None
) -> Job[set[Item]]:
    """Of the asked items, those that may hold a value of these types, or are a template that one is passed on to.

    With `givers`, it is only about those files, which are few enough to analyse.
    """

    def holds_owner(type_: Type) -> bool:
        inlined = (layer for each in types_within(type_) for layer in layers(program.db, Named(each)))
        return any(isinstance(each, Named) and each.symbol in owners for each in inlined)

    own_files = [each for each in program.files.values() if not each.is_library and givers is None]
    given: dict[int, set[int]] = {}
    for _, record in (yield from records_of(program, own_files)):
        for type_key, template_key in record.gifts() if record.given else ():
            given.setdefault(type_key, set()).add(template_key)
    templates: dict[Item, None] = {}
    for item in [item for file in givers or () if not file.is_library for item in file.items]:
        for type_, callee in types_given(analyze(program, item)):
            if holds_owner(type_):
                templates |= dict.fromkeys(_compiled_with(program, callee))
        yield
    for type_key, template_keys in given.items():
        if (symbol := (yield from symbol_of(program, type_key))) is not None and holds_owner(Named(symbol)):
            for key in template_keys:
                if (template := (yield from symbol_of(program, key))) is not None:
                    templates |= dict.fromkeys(_compiled_with(program, template))
        yield
    pending, followed = list(templates), set[Symbol]()
    for item in pending:
        if asked <= templates.keys():
            break
        for type_, template in types_given(analyze(program, item)):
            if template not in followed and (not is_known(type_) or holds_owner(type_)):
                followed.add(template)
                new = [each for each in _compiled_with(program, template) if each not in templates]
                templates |= dict.fromkeys(new)
                pending += new
        yield
    reached = asked & templates.keys()
    for item in asked - reached:
        is_open = not item.file.is_library and (givers is None or item.file in givers)
        if is_open and (yield from _leads_to(program, item, {each.item for each in owners})):
            reached.add(item)
    return reached


def _compiled_with(program: Program, template: Symbol) -> Iterator[Item]:
    if template.kind is Kind.MACRO:
        yield template.item
        if not is_generic(template) and not any(map(is_generic, program.declarations.get(template.receiver, ()))):
            return
    # Using one instance compiles every declaration of the module that shares its generic parameters.
    for section in program.modules.get(template.module, ()):
        for symbol in (section.declaration, *section.declarations):
            if symbol is not None and (is_generic(symbol) or symbol.flags & Flag.METHOD):
                yield symbol.item


def _leads_to(program: Program, start: Item, homes: set[Item]) -> Job[bool]:
    """Code gets such a value only by naming the type, or a declaration of the project that leads to it likewise."""
    ledger = yield from current_ledger(program)
    pending, met = [start], {start}
    for item in pending:
        if item in homes:
            return True
        record = yield from record_of(program, item)
        for key in record.used_keys(len(item.text if item is start else item.interface)):
            used = ledger.item_of(key)
            if used is not None and used not in met and (used in homes or not used.file.is_library):
                met.add(used)
                pending.append(used)
        yield
    return False
