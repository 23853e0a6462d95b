"""Parts of the library that 0.8 gave another shape, which no row of the table can say."""

import re
from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.support.layout import indentation_at, statement_holding
from c3ls.ide.actions.support.precedence import fitted
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.view import (
    ItemView,
    arguments_of,
    child,
    descendants,
    insert,
    parent_of,
    replace,
    value_of_argument,
    without_parentheses,
)
from c3ls.ide.common.library_changes import changes_of_member, is_standard
from c3ls.ide.upgrade.library import heap_allocator
from c3ls.ide.upgrade.nodes import tokens
from c3ls.ide.upgrade.overlay import Overlay, Rewrite
from c3ls.index.source import Item, Symbol
from c3ls.jobs import Job
from c3ls.semantics.model.types import VOID, Named, Shape, Type, unwrap
from c3ls.semantics.queries.members import dereferenced
from c3ls.syntax.nodes import parts
from c3ls.text.edits import Edit

_CHANNELS = {"BufferedChannel": "create_buffered", "UnbufferedChannel": "create_unbuffered"}
_TEMPORARY = re.compile(r"\btmem\b|(?:\.|::)(?:t(?:new|cwd|append|copy)|to_tpath)\b")


def _method_calls(view: ItemView, name: str) -> Iterator[tuple[Node, Node]]:
    """Each with what stands before its dot."""
    for token in tokens(view.parsed, rf"\b{name}\b"):
        access = parent_of(token)
        if access.type == "field_expr" and parent_of(access).child_by_field_name("function") == access:
            yield parent_of(access), child(access, "argument")


def seek_results(view: ItemView) -> Iterator[Rewrite]:
    """`seek` gave the new position, which is now `cursor()`'s to give."""
    for call, stream in _method_calls(view, "seek"):
        found, unwrapped = view.call(call), parent_of(call)
        if found is None or found.callee is None or unwrap(found.result) != VOID or unwrapped.type != "rethrow_expr":
            continue
        statement = statement_holding(call)
        if statement is None or (parent_of(unwrapped) == statement and statement.type == "expr_stmt"):
            continue
        before = view.between(statement.start_byte, call.start_byte)
        # The seek may move ahead of the statement only if nothing in that runs before it.
        is_first = re.fullmatch(r"(return|assert ?\(|[\w\s.]+=)\s*(\(\w+\))?", before)
        if is_first and "(" not in view.text(stream) and parent_of(statement).type in ("compound_stmt", "case_stmt"):
            line = f"{view.text(unwrapped)};\n{indentation_at(view.item, statement.start_byte)}"
            yield Rewrite([insert(statement.start_byte, line), replace(call, f"{view.text(stream)}.cursor()")])


def option_flags(view: ItemView) -> Iterator[Rewrite]:
    """The options of a process were a bitstruct, and are now constants to combine."""
    for listed in [parent_of(each) for each in tokens(view.parsed, r"\{(?=\s*\.)")]:
        wanted = view.analysis.expected_type_of(listed)
        if listed.type != "initializer_list" or wanted.shape is not Shape.CONSTDEF or "/" in view.text(listed):
            continue
        fields = [re.fullmatch(r"\.(\w+)\s*(?:=\s*(true|false))?", view.text(each)) for each in parts(listed)]
        rows = [changes_of_member(view.db, each[1], wanted) for each in fields if each and each[2] != "false"]
        if all(fields) and all(rows):
            flags = [each[0].replacement.lstrip(".") for each in rows if each[0].replacement]
            yield Rewrite([replace(listed, fitted(" | ".join(flags) or "{}", 1, listed, view.parsed.chars))])


def point_to_channels(overlay: Overlay) -> Job[None]:
    """A channel was a handle with `init`, and is now a pointer that a function makes."""
    edits: dict[Item, list[Edit]] = {}
    imports: dict[Item, set[str]] = {}
    users = overlay.items(b"BufferedChannel", b"UnbufferedChannel")
    aliases = {each.name.encode() for item in users for each in item.declarations}
    for view in overlay.views(overlay.items(b".init", *aliases) if users else []):
        speller = Speller(view)
        for call, channel in _method_calls(view, "init"):
            if made := _creation(view, speller, view.type_of(channel)):
                edits.setdefault(view.item, []).append(
                    Edit(channel.end_byte, child(call, "arguments").start_byte, made)
                )
                imports[view.item] = speller.imports
        yield
    for view in overlay.views(users if edits else []):
        for token in tokens(view.parsed, rf"\b(?:{'|'.join(_CHANNELS)})\b"):
            symbol, type_ = view.symbol(token), parent_of(token)
            type_ = parent_of(type_) if type_.type == "module_type_ident" else type_
            arguments = next((each for each in parts(type_) if each.type == "generic_arguments"), None)
            if symbol is not None and is_standard(symbol) and arguments is not None:
                edits.setdefault(view.item, []).append(insert(arguments.end_byte, "*"))
    overlay.apply({item: [Rewrite(listed, imports.get(item, ()))] for item, listed in edits.items()})


def _creation(view: ItemView, speller: Speller, type_: Type) -> str:
    if not isinstance(type_, Named) or type_.symbol.name not in _CHANNELS or not is_standard(type_.symbol):
        return ""
    makers = view.program.declarations.get(_CHANNELS[type_.symbol.name], ())
    maker, element = next(filter(is_standard, makers), None), next((each for _, each in type_.bindings), None)
    if maker is None or not isinstance(element, Type) or not element.is_known:
        return ""
    return f" = channel::{maker.name}{{{speller.type(element)}}}"


def free_paths(overlay: Overlay) -> Job[None]:
    """A path knew its allocator, and `free` must now be told. It is the heap, unless the project uses others too."""
    temporary: set[Symbol | None] = set()
    frees: list[tuple[Item, Symbol | None, Edit]] = []
    for view in overlay.views(overlay.items(b"ath", b".free") if overlay.items(b".free") else []):
        for node in descendants([view.root], into_lambdas=True) if b"(" in view.item.text else ():
            call = view.call(node) if node.type == "call_expr" else None
            if call is None or call.callee is None or call.callee.module != "std::io::path":
                continue
            if call.callee.name == "free" and not call.arguments:
                owner = _variable(view, child(child(node, "function"), "argument"))
                frees.append((view.item, owner, insert(call.start + 1, heap_allocator(view))))
            elif _TEMPORARY.search(view.text(node)):
                temporary.add(_taker(view, node))
            elif any(_is_other_allocator(view, each) for each in arguments_of(node)):
                return
        yield
    found: dict[Item, list[Rewrite]] = {}
    for item, owner, edit in frees:
        if owner is None or owner not in temporary:
            note = "this frees the path on the heap; name another allocator if it was made with one"
            found.setdefault(item, []).append(Rewrite([edit], note=note))
    overlay.apply(found)


def _is_other_allocator(view: ItemView, argument: Node) -> bool:
    parameter = view.parameter_for(argument)
    is_allocator = parameter is not None and str(dereferenced(parameter.type)) == "Allocator"
    return is_allocator and view.text(value_of_argument(argument)).rpartition("::")[2] != "mem"


def _variable(view: ItemView, place: Node) -> Symbol | None:
    while (place := without_parentheses(place)).type == "subscript_expr":
        place = child(place, "argument")
    return view.symbol(place)


def _taker(view: ItemView, value: Node) -> Symbol | None:
    while parent_of(value).type in ("rethrow_expr", "paren_expr", "elvis_orelse_expr"):
        value = parent_of(value)
    holder = parent_of(value)
    target = holder.child_by_field_name("name") or holder.child_by_field_name("left")
    return _variable(view, target) if target is not None else None
