"""A zeroed list, map or string grew on the heap in 0.6, and now grows on the temp allocator.

List{int} items;   ->   List{int} items;
                        items.init(mem);
"""

import re
from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.support.layout import after_trailing_comment, indentation_at, starts_line
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.view import ItemView, insert, parent_of
from c3ls.ide.common.library_changes import is_standard
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.ide.upgrade.library import heap_allocator
from c3ls.ide.upgrade.overlay import Note, Overlay, Rewrite
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.model.analysis import Reference, Role
from c3ls.semantics.model.types import Named, Type

_CONTAINERS = ("List", "HashMap", "DString", "LinkedList", "PriorityQueue", "PriorityQueueMax", "AnyList")


def keep_containers_on_heap(overlay: Overlay) -> Job[None]:
    everywhere = "\n".join(file.text.decode("latin-1") for file in overlay.files)

    def rule(view: ItemView) -> Iterator[Rewrite]:
        for variable in _zeroed(view, everywhere):
            node = variable.symbol.node()
            if node is not None and variable.symbol.kind is Kind.LOCAL:
                yield _initialized(view, node, variable.symbol.name)
            elif node is not None and variable.symbol.kind is Kind.GLOBAL:
                yield _on_heap(view, node, variable.type)

    yield from overlay.once(rule, overlay.items())


def containers_left(overlay: Overlay) -> Job[list[Note]]:
    everywhere = "\n".join(file.text.decode("latin-1") for file in overlay.files)
    notes = []
    for view in overlay.views(overlay.items()):
        for variable in _zeroed(view, everywhere):
            message = (
                f"until it is initialised, '{variable.symbol.name}' grows on the temp allocator, and not the heap; "
                "call '.init(mem)' on it if it must outlive a '@pool'"
            )
            notes.append(Note(view.file.path, *variable.symbol.span, message))
        yield
    return notes


def _zeroed(view: ItemView, everywhere: str) -> Iterator[Reference]:
    """The containers that are declared without a value, and that nothing initialises or assigns."""
    for each in view.analysis.references.values():
        symbol, type_ = each.symbol, each.type
        if each.role is not Role.DECLARATION or symbol.kind not in (Kind.LOCAL, Kind.GLOBAL, Kind.FIELD):
            continue
        if not isinstance(type_, Named) or type_.symbol.name not in _CONTAINERS or not is_standard(type_.symbol):
            continue
        node = symbol.node()
        if node is None or node.type not in (
            "local_decl_after_type",
            "global_declaration",
            "struct_member_declaration",
        ):
            continue
        value = node.child_by_field_name("value")
        scope = view.parsed.chars[node.end_byte :] if symbol.kind is Kind.LOCAL else everywhere
        setting = rf"\b{symbol.name}\s*(?:\.\s*t?init\w*\s*\(|=(?!=)(?!\s*\{{\s*\}}))"
        if (value is None or re.fullmatch(r"\{\s*\}", view.text(value))) and not re.search(setting, scope):
            yield each


def _initialized(view: ItemView, declarator: Node, name: str) -> Rewrite:
    statement, item = parent_of(declarator), view.item
    if statement.type != "declaration_stmt" or statement.child_by_field_name("storage") is not None:
        return Rewrite([])
    call = f"{name}.init({heap_allocator(view)});"
    end = after_trailing_comment(item, statement.end_byte)
    is_alone = starts_line(item, statement.start_byte) and view.item.file.text[item.start + end :][:1] in b"\r\n"
    return Rewrite([insert(end, f"\n{indentation_at(item, statement.start_byte)}{call}" if is_alone else f" {call}")])


def _on_heap(view: ItemView, declaration: Node, type_: Type) -> Rewrite:
    """A global has no place for a call, but the library has a constant for it."""
    assert isinstance(type_, Named)
    constant = next((e for e in view.program.declarations.get("ONHEAP", ()) if e.module == type_.symbol.module), None)
    if constant is None or len(declaration.children_by_field_name("name")) != 1 or "=" in view.text(declaration):
        return Rewrite([])
    speller = Speller(view)
    try:
        arguments = ", ".join(speller.type(each) for _, each in type_.bindings if isinstance(each, Type))
        written = f" = {speller.name(constant)}{{{arguments}}}"
    except UnsafeEditError:
        return Rewrite([])
    return Rewrite([insert(declaration.end_byte - 1, written)], speller.imports)
