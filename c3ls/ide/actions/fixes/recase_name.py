"""Gives a declared name the case that its kind needs, at all its uses too.

const int ‸max_n = 3;  ...  max_n + 1   ->   const int MAX_N = 3;  ...  MAX_N + 1
"""

from collections.abc import Iterator
from functools import partial

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.declarations import attributes_named
from c3ls.ide.actions.support.view import ItemView, insert, parent_of
from c3ls.ide.navigation.references import is_confined
from c3ls.ide.navigation.search import as_member, items_spelling, word_starts
from c3ls.index.source import Item, Symbol
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.analyze import analyze
from c3ls.semantics.program import Program
from c3ls.semantics.resolve.visibility import access_error
from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import NAME_TOKENS
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem


def recase_name(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    symbol = context.view.symbol(context.view.token(context.start))
    if symbol is None or symbol.file.is_library or symbol.name != context.view.between(context.start, context.end):
        return
    for fix in [each for each in problem.fixes if len(each.edits) == 1]:
        build = partial(_everywhere, context, symbol, fix.edits[0].text)
        yield Assist(fix.title, AssistKind.QUICK_FIX, build, problem, is_preferred=True, may_reveal_errors=True)


def _everywhere(context: AssistContext, symbol: Symbol, new: str) -> Job[SourceChange]:
    change, done = SourceChange(), set[Item]()
    change.programs = yield from context.programs_holding(symbol.file)
    for program in change.programs:
        own_files = [each for each in program.files.values() if not each.is_library]
        items = [symbol.item] if is_confined(program, symbol) else (yield from items_spelling(own_files, symbol.name))
        for item in [each for each in items if each not in done]:
            done.add(item)
            change.in_item(item, *[Edit(at, at + len(symbol.name), new) for at in _uses(program, item, symbol)])
            yield
    return change.in_item(symbol.item, *_link_name(ItemView(context.program, symbol.item), symbol))


def _link_name(view: ItemView, symbol: Symbol) -> list[Edit]:
    """An `extern` keeps the name that the linker knows it by."""
    name = view.token(symbol.start)
    declaration = parent_of(name)
    is_extern = any(each.type == "extern" for each in declaration.children)
    if not is_extern or attributes_named(view, declaration, ("@cname", "@extern")):
        return []
    attribute = "@cname" if view.db.version.has(Difference.CNAME_ATTRIBUTE) else "@extern"
    head = declaration.child_by_field_name("parameters") or name
    return [insert(head.end_byte, f' {attribute}("{symbol.name}")')]


def _uses(program: Program, item: Item, symbol: Symbol) -> Iterator[int]:
    """In the wrong case a use often resolves to nothing. It counts if it stands where such a name can."""
    analysis = analyze(program, item)
    others = {each.start for each in analysis.modules} | {each.start for each in analysis.properties}
    is_in_reach = symbol.is_member or symbol.item is item or not all(access_error(e, symbol) for e in item.sections)
    for start in word_starts(item.text, symbol.name.encode()):
        end = start + len(symbol.name)
        if (reference := analysis.references.get(start)) is not None:
            if reference.symbol == symbol:
                yield start
        elif is_in_reach and start not in others:
            token = item.parsed.root.descendant_for_byte_range(start, end)
            fits = symbol.kind is Kind.ENUM_VALUE or as_member(item.text, start, end) == symbol.is_member
            if token is not None and token.type in NAME_TOKENS and fits:
                yield start
