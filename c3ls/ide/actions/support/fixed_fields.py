"""Finds the fields that no call can change, because the program sets them only while it builds a local struct.

The graphs decide. The trees only spare them the functions that plainly do nothing but read the field.
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.flow.build.marks import marked_graph
from c3ls.flow.fixed_fields import may_change
from c3ls.ide.actions.support.view import CALLABLES, descendants, is_field, operator_of, parent_of, with_parentheses
from c3ls.ide.common.functions import function_holding
from c3ls.ide.navigation.search import as_member, items_spelling, word_starts
from c3ls.index.source import Item, Symbol
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.program import Program
from c3ls.semantics.resolve.visibility import is_generic
from c3ls.syntax.nodes import NAME_TOKENS, ancestors


def is_fixed(program: Program, field: Symbol) -> Job[bool]:
    """For a field that holds a pointer."""
    struct, files = field.parent, [each for each in program.files.values() if not each.is_library]
    if struct is None or struct.parent is not None or struct.file.is_library:
        return False
    items = dict.fromkeys((yield from items_spelling(files, struct.name)))
    # The fields, globals and functions that give a pointer to the struct.
    sources: set[str] = set()
    for item in items:
        for type_ in [each for each in _types(item, struct) if not _is_in_code(each)]:
            if not item.parsed.text_of(type_).rstrip("?!").endswith(f"{struct.name}*"):
                return False
            sources.update(_declared_names(item, parent_of(type_)))
        yield
    for name in [field.name, *sources]:
        items |= dict.fromkeys((yield from items_spelling(files, name)))
    for item in items:
        for holder in dict.fromkeys(function_holding(item, each) for each in _suspects(program, item, field, sources)):
            graph = marked_graph(program.db, *holder) if holder else None
            if holder and (graph is None or may_change(program.db, graph, field)):
                return False
        yield
    return True


def _tokens(item: Item, name: str) -> Iterator[Node]:
    for start in word_starts(item.text, name.encode()):
        token = item.parsed.root.descendant_for_byte_range(start, start + len(name))
        if token is not None and token.type in NAME_TOKENS:
            yield token


def _types(item: Item, struct: Symbol) -> list[Node]:
    """The outermost types that name it."""
    found = [[each for each in ancestors(token) if each.type == "type"] for token in _tokens(item, struct.name)]
    return [each[-1] for each in found if each]


def _is_in_code(type_: Node) -> bool:
    is_in_body = any(each.type in CALLABLES for each in ancestors(type_)) and not is_field(type_, "return_type")
    return is_in_body or parent_of(type_).type == "parameter" or is_field(type_, "receiver")


def _declared_names(item: Item, holder: Node) -> list[str]:
    declarators = [holder, *holder.children_by_field_name("declarator")]
    return [item.parsed.text_of(name) for each in declarators for name in each.children_by_field_name("name")]


def _suspects(program: Program, item: Item, field: Symbol, sources: set[str]) -> Iterator[Node]:
    """Where the item may store to the field, or does more with a pointer to its struct than use it and pass it on."""
    pointers, values = set(sources), set[str]()
    for type_ in _types(item, field.parent) if field.parent else ():
        holder, text = parent_of(type_), item.parsed.text_of(type_)
        if is_field(type_, "receiver"):
            first = [each for each in descendants(holder.children_by_field_name("parameters")) if each.type == "ident"]
            pointers.update(item.parsed.text_of(each) for each in first[:1])
        elif holder.type in ("parameter", "declaration_stmt") and holder.child_by_field_name("storage") is None:
            (values if text.rpartition(":")[2].isidentifier() else pointers).update(_declared_names(item, holder))
        elif holder.type != "cast_expr" or not _is_passed_on(program, item, holder):
            yield type_
    for name in pointers | values:
        for token in _tokens(item, name):
            use = parent_of(token) if is_field(token, "field") else token
            is_member_access = parent_of(use).type == "field_expr" and is_field(use, "argument")
            is_named = is_field(token, "name") and parent_of(token).type != "module_ident_expr"
            if not is_member_access and not is_named and not _is_passed_on(program, item, use):
                yield token
    for token in _tokens(item, field.name):
        access = parent_of(token)
        if as_member(item.text, *token.byte_range) and access.type == "field_expr" and not _is_only_read(item, access):
            owner = item.parsed.text_of(access.children[0])
            if owner not in values - pointers or parent_of(access).type != "assignment_expr":
                yield token


def _is_passed_on(program: Program, item: Item, node: Node) -> bool:
    """As an argument of one of the user's functions, or of a function pointer."""
    if parent_of(node).type == "unary_expr" and operator_of(parent_of(node)) == "&":
        node = parent_of(node)
    callee = parent_of(parent_of(node)).child_by_field_name("function")
    if parent_of(node).type != "call_invocation" or callee is None or callee.type not in ("ident", "module_ident_expr"):
        return False
    name = item.parsed.text_of(callee).rpartition(":")[2]
    return all(_is_own_function(each) for each in program.declarations.get(name, ()))


def _is_own_function(symbol: Symbol) -> bool:
    has_body = symbol.kind is Kind.FUNCTION and symbol.item.interface is not symbol.item.text
    return has_body and not symbol.file.is_library and not is_generic(symbol)


def _is_only_read(item: Item, access: Node) -> bool:
    access = with_parentheses(access)
    holder = parent_of(access)
    if holder.type in ("call_invocation", "named_arg"):
        call = next(each for each in ancestors(access) if each.type == "call_expr")
        return "@" not in item.parsed.text_of(call.children[0])
    if holder.type == "field_expr":
        return not item.parsed.text_of(holder.children[-1]).startswith("@")
    is_assigned = holder.type == "assignment_expr" and is_field(access, "left")
    return not is_assigned and operator_of(holder) not in ("&", "++", "--")
