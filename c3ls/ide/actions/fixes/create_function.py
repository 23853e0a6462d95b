"""Writes a function or a method for a call of one that does not exist.

‸paint(coats);   ->   fn void paint(int coats) {}
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.declarations import CONDITIONS, copied_attributes
from c3ls.ide.actions.support.guesses import guessed_type, unresolved_at
from c3ls.ide.actions.support.layout import add_after, block, end_of_methods, top_level_node
from c3ls.ide.actions.support.naming import name_of_source, numbered
from c3ls.ide.actions.support.signatures import call_of
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.view import ItemView, arguments_of, child, insert, value_of_argument, whole_name
from c3ls.index.source import Section
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.model.types import VOID, Named, Type, is_kind, is_known, unwrap
from c3ls.semantics.queries.members import dereferenced
from c3ls.semantics.resolve.visibility import ends_with_path, is_visible
from c3ls.syntax.keywords import keywords
from c3ls.text.problem import Problem


def create_function(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    view = context.view
    name = view.token(context.end - 1)
    call, unresolved = call_of(name), unresolved_at(view, name)
    if name.type != "ident" or call is None or unresolved is None:
        return
    form, owner, word = whole_name(name).type, dereferenced(unwrap(unresolved.owner)), view.text(name)
    if form == "field_expr" and is_known(owner) and not is_kind(owner, Kind.INTERFACE):
        title, build = f"Create the method '{word}'", lambda: _method(view, call, word, owner)
    elif form == "ident":
        title, build = f"Create the function '{word}'", lambda: _beside_caller(view, call, word)
    elif form == "module_ident_expr" and (section := _section_of(view, unresolved.path)) is not None:
        title, build = f"Create the function '{word}' in '{section.module}'", lambda: _in(section, view, call, word)
    else:
        return
    yield Assist(title, AssistKind.QUICK_FIX, build, problem, may_reveal_errors=True)


def _section_of(view: ItemView, path: str) -> Section | None:
    """A plain section of the one module of the user's that the path names."""
    modules = [each for each in view.program.modules if ends_with_path(each, path) and is_visible(view.section, each)]
    sections = view.program.modules[modules[0]] if len(modules) == 1 else []
    special = Flag.CONDITIONAL | Flag.TEST | Flag.PRIVATE | Flag.LOCAL
    return next(
        (each for each in sections if not (each.file.is_library or each.flags & special or each.generics)), None
    )


def _beside_caller(view: ItemView, call: Node, name: str, owner: Type | None = None) -> SourceChange:
    speller, conditions = Speller(view), copied_attributes(view, top_level_node(call), CONDITIONS)
    name = name if owner is None else f"{speller.type(owner)}.{name}"
    stub = _stub(view, call, name, view, speller, conditions)
    return speller.add_imports(SourceChange().in_item(view.item, add_after(view, call, stub)))


def _method(view: ItemView, call: Node, name: str, owner: Type) -> SourceChange:
    """With the type's other methods, unless it is a library's type or an instance."""
    if not isinstance(owner, Named) or owner.symbol.file.is_library or owner.bindings or owner.symbol.parent:
        return _beside_caller(view, call, name, owner)
    home = ItemView(view.program, owner.symbol.item)
    speller = Speller(home)
    stub = _stub(view, call, f"{owner.symbol.name}.{name}", home, speller)
    return speller.add_imports(SourceChange.of(home.file, [insert(end_of_methods(owner.symbol), f"\n\n{stub}")]))


def _in(section: Section, view: ItemView, call: Node, name: str) -> SourceChange:
    last = [each for each in section.file.items if each.sections[-1] is section and each.symbols][-1]
    home = ItemView(view.program, last)
    speller = Speller(home)
    edit = add_after(home, home.token(last.symbols[-1].start), _stub(view, call, name, home, speller))
    return speller.add_imports(SourceChange().in_item(last, edit))


def _stub(view: ItemView, call: Node, name: str, home: ItemView, speller: Speller, attributes: str = "") -> str:
    taken = {"self", *keywords(view.db.version)}
    parameters = ["&self"] if "." in name else []
    for argument in arguments_of(call):
        value = value_of_argument(argument)
        wanted = view.text(child(argument, "name")) if argument.type == "named_arg" else name_of_source(view, value)
        taken.add(parameter := numbered(wanted or "value", taken.__contains__))
        parameters.append(f"{speller.type(unwrap(view.type_of(value)), view)} {parameter}")
    result = guessed_type(view, call)
    body = [] if unwrap(result) == VOID else [f"return {speller.zero(result)};"]
    # Every function of a `@test` module would be run as a test.
    keyword = "macro" if home.section.flags & Flag.TEST else "fn"
    head = f"{keyword} {speller.type(result, view)} {name}({', '.join(parameters)}){attributes}"
    return head + block(home.file, body, is_function=True)
