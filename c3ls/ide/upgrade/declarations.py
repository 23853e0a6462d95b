"""Declarations that a newer release refuses, and that can say the same in another way."""

import re
from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.support.view import ItemView, child, insert, is_field, parent_of, replace
from c3ls.ide.common.library_changes import is_standard
from c3ls.ide.upgrade.nodes import tokens
from c3ls.ide.upgrade.overlay import Overlay, Rewrite
from c3ls.index.source import Item, Symbol
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.model.types import Builtin, Named, Shape, unwrap
from c3ls.semantics.queries.declarations import flattened, members_of
from c3ls.semantics.queries.members import dereferenced
from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import parts
from c3ls.text.edits import Edit

_LITERALS = (Shape.INTEGER, Shape.FLOAT, Shape.BOOL)


def method_headers(view: ItemView) -> Iterator[Rewrite]:
    for symbol in [each for each in view.item.declarations if each.receiver]:
        if (node := symbol.node()) is None or (receiver := node.child_by_field_name("receiver")) is None:
            continue
        # `fn void Box{Type}.free` in a generic module is `Box.free`.
        for arguments in [each for each in parts(receiver) if each.type == "generic_arguments"]:
            if tuple(map(view.text, parts(arguments))) == symbol.section.generics:
                yield Rewrite([replace(arguments, "")])
        header = view.parsed.chars[: (node.child_by_field_name("body") or node).start_byte]
        overload = re.search(r"\s*@operator(?:_[rs])?\s*\(\s*!=\s*\)", header)
        if overload and view.db.has(Difference.NOT_EQUAL_OVERLOAD_REFUSED) and _has_equals(view, symbol):
            yield Rewrite([Edit(*overload.span(), "")], note="'!=' is now the opposite of the overload of '=='")


def _has_equals(view: ItemView, method: Symbol) -> bool:
    others = (each for listed in view.program.methods.get(method.target, {}).values() for each in listed)
    return any(re.search(rb"@operator\w*\s*\(\s*==", each.item.text) for each in others)


def open_typedefs(overlay: Overlay) -> Job[None]:
    """A typedef or a constdef took literals, and now takes them only with `@constinit`."""
    kinds = (Kind.TYPEDEF, Kind.CONSTDEF)
    closed = {each for file in overlay.files for each in file.declarations() if each.kind in kinds}
    closed = {each for each in closed if b"@constinit" not in each.item.text}
    needed: set[Symbol] = set()
    for view in overlay.views(overlay.items() if closed else []):
        for span, (own, wanted) in (view.analysis.expression_types or {}).items():
            if isinstance(named := unwrap(wanted), Named) and named.symbol in closed and isinstance(own, Builtin):
                node = view.root.named_descendant_for_byte_range(*span)
                is_converted = node is not None and parent_of(node).type not in ("cast_expr", "enum_constant")
                if is_converted and own.shape in _LITERALS and flattened(view.db, named).shape in _LITERALS:
                    needed.add(named.symbol)
        yield
    found: dict[Item, list[Rewrite]] = {}
    for symbol in needed:
        node = symbol.node()
        after = next((each for each in node.children if each.type in ("=", "enum_body")), None) if node else None
        while after is not None and (after := after.prev_sibling) is not None and after.is_extra:
            pass
        if after is not None:
            found.setdefault(symbol.item, []).append(Rewrite([insert(after.end_byte, " @constinit")]))
    overlay.apply(found)


def rename_descriptions(overlay: Overlay) -> Job[None]:
    """An enum's own value `description` would hide the built-in one, which was `.nameof`."""
    db = overlay.program.db
    enums = [each for item in overlay.items(b"description") for each in item.declarations if each.kind is Kind.ENUM]
    fields = {enum: each for enum in enums for each in members_of(db, enum) if each.name == "description"}
    found: dict[Item, list[Rewrite]] = {}
    for view in overlay.views(overlay.items(b"description") if fields else []):
        for token in tokens(view.parsed, r"\bdescription\b"):
            if view.symbol(token) in fields.values() or _owner(view, token) in fields:
                found.setdefault(view.item, []).append(Rewrite([replace(token, "description_text")]))
        yield
    overlay.apply(found)


def _owner(view: ItemView, name: Node) -> Symbol | None:
    if parent_of(name).type != "field_expr" or not is_field(name, "field"):
        return None
    owner = dereferenced(unwrap(view.type_of(child(parent_of(name), "argument"))))
    return owner.symbol if isinstance(owner, Named) and not is_standard(owner.symbol) else None


def free_constructors(overlay: Overlay) -> None:
    """A method with `@operator(construct)` had no `self`, so it becomes a function."""
    functions: dict[tuple[str, str], Symbol] = {}
    found: dict[Item, list[Rewrite]] = {}
    for item in overlay.items(b"construct"):
        attribute = re.search(r"\s*@operator\s*\(\s*construct\s*\)", item.parsed.chars)
        for method in [each for each in item.declarations if each.receiver and attribute]:
            receiver = node.child_by_field_name("receiver") if (node := method.node()) else None
            if attribute is not None and receiver is not None:
                functions[method.receiver, method.name] = method
                header = Edit(receiver.start_byte, method.start + len(method.name), _function_name(method))
                found[item] = [Rewrite([header, Edit(*attribute.span(), "")])]
    for (type_, name), method in functions.items():
        for item in overlay.items(type_.encode()):
            for token in tokens(item.parsed, rf"(?<=\b{type_}\.){name}\b"):
                if (access := parent_of(token)).type == "type_access_expr":
                    is_near = item.section_at(token.start_byte).module == method.module
                    path = "" if is_near else f"{method.module.rpartition('::')[2]}::"
                    found.setdefault(item, []).append(Rewrite([replace(access, path + _function_name(method))]))
    overlay.apply(found)


def _function_name(method: Symbol) -> str:
    return f"{re.sub(r'(?<=[a-z0-9])(?=[A-Z])', '_', method.receiver).lower()}_{method.name}"
