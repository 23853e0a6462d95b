"""Reads the declarations of variables and functions, to write others like them."""

from tree_sitter import Node

from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.view import ItemView, child, parent_of
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.model.types import UNKNOWN, Type
from c3ls.semantics.queries.signatures import signature_of
from c3ls.semantics.resolve.generics import generic_names
from c3ls.syntax.nodes import attributes_of, parts

CONDITIONS = ("@if", "@feat")
VISIBILITIES = ("@private", "@local")


def declared_type(view: ItemView, variable: Symbol) -> Type:
    reference = view.analysis.references.get(variable.start)
    return reference.type if reference else UNKNOWN


def type_as_written(view: ItemView, speller: Speller, variable: Symbol, type_: Type) -> str:
    """The words of the variable's own declaration, if they say `type_` and mean the same outside its function."""
    declarator = parent_of(view.token(variable.start))
    holder = parent_of(declarator) if declarator.type == "local_decl_after_type" else declarator
    written = holder.child_by_field_name("type")
    is_modified = any(holder.child_by_field_name(each) for each in ("variadic", "reference"))
    if written is None or is_modified or type_ != declared_type(view, variable):
        return speller.type(type_)
    text = view.text(written)
    uses_locals = any(
        each.symbol.kind in (Kind.LOCAL, Kind.PARAMETER) for each in view.references_in(*written.byte_range)
    )
    return speller.type(type_) if uses_locals or any(each in text for each in ("$", "*]", "*>]", "?]")) else text


def attributes_named(view: ItemView, declaration: Node, names: tuple[str, ...]) -> list[Node]:
    return [each for each in attributes_of(declaration) if view.text(child(each, "name")) in names]


def copied_attributes(view: ItemView, declaration: Node, names: tuple[str, ...]) -> str:
    """Each with a blank before it."""
    return "".join(f" {view.text(each)}" for each in attributes_named(view, declaration, names))


def copied_generics(view: ItemView, declaration: Node) -> str:
    """The generic parameters that put a new declaration into the same generic group, with a blank before them."""
    name = declaration.child_by_field_name("name")
    symbol = view.symbol(name) if name is not None else None
    names = generic_names(view.db, symbol) if symbol and not view.section.generics else ()
    return f" <{', '.join(names)}>" if names else ""


def parameters_of(function: Node) -> list[Node]:
    return [each for each in parts(child(function, "parameters")) if each.type == "parameter"]


def result_type(view: ItemView, function: Node) -> Type:
    """As declared; unknown for a macro or a lambda that declares none."""
    name = function.child_by_field_name("name")
    symbol = view.symbol(name) if name is not None else None
    result = signature_of(view.db, symbol).result if symbol else None
    return result or UNKNOWN
