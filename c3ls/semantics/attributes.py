"""Attributes: the names of user-defined ones, and the arguments of all."""

from tree_sitter import Node

from c3ls.index.summary import Kind
from c3ls.semantics.analysis import ModuleReference, Site
from c3ls.semantics.checks import naming
from c3ls.semantics.checks.declarations import check_attribute_arguments, check_builtin_attribute
from c3ls.semantics.frame import Frame, Trust
from c3ls.semantics.lookup import lookup
from c3ls.syntax.nodes import attributes_of

# Their arguments are not expressions.
_LITERAL_ARGUMENTS = ("@operator", "@operator_r", "@operator_s", "@feat")


def walk_attributes(frame: Frame, declaration: Node) -> None:
    if frame.analysis is not None:
        for attribute in attributes_of(declaration):
            walk_attribute(frame, attribute)


def walk_attribute(frame: Frame, attribute: Node) -> None:
    name, arguments = attribute.child_by_field_name("name"), attribute.children_by_field_name("argument")
    if name is None:
        return
    if name.type == "at_ident":
        check_builtin_attribute(frame, name)
    else:
        _user_attribute(frame, name, arguments)
    if frame.text(name) not in _LITERAL_ARGUMENTS:
        trust = frame.lower_trust(Trust.DORMANT if frame.text(name) == "@if" else Trust.TEMPLATE)
        for argument in arguments:
            frame.expr(argument)
        frame.trust = trust


def _user_attribute(frame: Frame, node: Node, arguments: list[Node]) -> None:
    path, _, name = frame.text(node).rpartition("::")
    found = lookup(frame.world, frame.section, name, path)
    if found is None or found.symbol.kind is not Kind.ATTRIBUTE or frame.analysis is None:
        frame.record_unresolved(node, Site.ATTRIBUTE, path=path)
        naming.unknown_name(frame, node, Site.ATTRIBUTE, [], "", None)
        return
    symbol = found.symbol
    frame.record(node, symbol, variants=found.variants)
    frame.analysis.used_modules.add(symbol.module)
    naming.check_use(frame, node, found, path)
    check_attribute_arguments(frame, node, symbol, arguments)
    # The path and the name are one token.
    module, end = symbol.module, node.end_byte - len(name)
    for segment in reversed(path.split("::") if path else ()):
        end -= len(segment) + 2
        frame.analysis.modules.append(ModuleReference(end, end + len(segment), module))
        module = module.rpartition("::")[0]
