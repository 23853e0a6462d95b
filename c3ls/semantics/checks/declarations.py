"""Module-level names that clash, and declarations that are made of themselves."""

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.checks.context import CheckContext, span
from c3ls.semantics.convert.equality import same_type
from c3ls.semantics.database import Database
from c3ls.semantics.model.facts import Checking, Declared
from c3ls.semantics.model.types import Function, base_of
from c3ls.semantics.queries.attributes import attributes_of
from c3ls.semantics.queries.declarations import value_of
from c3ls.semantics.queries.signatures import pointer_signature, receiver_type
from c3ls.semantics.resolve.catalogue import declared_in
from c3ls.semantics.resolve.conditions import is_active
from c3ls.semantics.resolve.visibility import is_generic, module_alias
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code


def repeated_name(cx: CheckContext, declared: Declared) -> None:
    """Of two in one file the later is marked; of two in different files, each."""
    program = cx.db.program
    for symbol, name in zip(declared.symbols, declared.node.names, strict=False):
        if symbol.flags & Flag.METHOD:
            rivals = program.methods.get(symbol.target, {}).get(symbol.name, [])
        else:
            rivals = declared_in(cx.db, symbol.name, symbol.module)
        for rival in rivals if len(rivals) > 1 else ():
            is_later = rival.file is not symbol.file or rival.span < symbol.span
            if is_later and _clash(cx.db, symbol, rival) and is_active(cx.db, rival):
                cx.report(Code.DUPLICATE_DECLARATION, f"'{symbol.name}' is already declared", name, rival)
                break


def _clash(db: Database, symbol: Symbol, rival: Symbol) -> bool:
    pair = (symbol, rival)
    if db.has(Difference.INTERFACE_FILES_ARE_WEAK) is not False and any(each.file.is_interface for each in pair):
        return False
    if _are_only_weak_ones(db, symbol, rival):
        return True
    if any((each.flags | each.section.flags) & (Flag.WEAK | Flag.CUSTOM) or is_generic(each) for each in pair):
        return False
    if rival.file is not symbol.file and (db.program.is_loose or any(each.file.is_interface for each in pair)):
        return False
    if symbol.flags & Flag.METHOD:
        is_hidden = not db.has(Difference.ALIAS_KEYWORD) and any(each.visibility != Flag.PUBLIC for each in pair)
        receiver = receiver_type(db, symbol)
        return not is_hidden and receiver.is_known and receiver == receiver_type(db, rival)
    is_shared = symbol.section is rival.section or not any(each.visibility & Flag.LOCAL for each in pair)
    return symbol.module == rival.module and is_shared


def _are_only_weak_ones(db: Database, symbol: Symbol, rival: Symbol) -> bool:
    """Nothing replaces the two, so neither wins."""
    return (
        symbol.kind in (Kind.FUNCTION, Kind.GLOBAL)
        and symbol.section is rival.section
        and not symbol.flags & Flag.METHOD
        and not is_generic(symbol)
        and db.program.is_complete
        and all(each.flags & Flag.WEAK for each in db.program.declarations[symbol.name])
    )


def repeated_import(cx: CheckContext, declared: Declared) -> None:
    node = declared.node
    for path in [each for each in node.paths if each] if isinstance(node, ast.Import) else ():
        module, whole = "::".join([each.text for each in path]), span(path[0].start, path[-1].end)
        section = cx.item.section_at(node.start)
        first = next((each for each in section.imports if each.name == module), None)
        if module == section.module:
            cx.report(Code.DUPLICATE_DECLARATION, "a module cannot import itself", whole)
        elif first is not None and first.file is cx.item.file and first.span[0] < cx.item.start + whole.start:
            cx.report(
                Code.DUPLICATE_DECLARATION, f"'{module}' is already imported", whole, first, "the first import is here"
            )


def circular_definition(cx: CheckContext, declared: Declared) -> None:
    node, db = declared.node, cx.db
    if not isinstance(node, ast.Variable | ast.Alias) or node.value is None or not declared.symbols:
        return
    symbol = declared.symbols[0]
    value_of(db, symbol, declared.bindings)
    needed = ast.without_parentheses(node.value)
    if isinstance(node, ast.Variable) and node.type is None and isinstance(needed, ast.Access):
        member = cx.analysis.references.get(needed.name.start)
        needed = needed.owner if member is not None and member.symbol.kind is Kind.FIELD else needed
    if symbol.kind is not Kind.GLOBAL and db.values.is_cyclic(symbol) and _needs_its_names(needed):
        cx.report(Code.RECURSIVE_DEFINITION, f"'{symbol.name}' is defined by itself", node.value)


def _needs_its_names(node: ast.Expr) -> bool:
    """Whether the expression needs the values of its names, and not only an address or a type."""
    if isinstance(node, ast.Binary):
        return _needs_its_names(node.right) and _needs_its_names(node.left)
    if isinstance(node, ast.TypeExpr | ast.Paren):
        return _needs_its_names(node.base if isinstance(node, ast.TypeExpr) else node.value)
    return isinstance(node, ast.Literal) or (isinstance(node, ast.Name) and node.arguments is None)


def recursive_function_type(cx: CheckContext, declared: Declared) -> None:
    node = declared.node
    if not isinstance(node, ast.Alias) or node.function is None or not node.names or not declared.symbols:
        return
    reached = [Function(declared.symbols[0], declared.bindings)]
    for function in reached:
        for type_ in [base_of(each) for each in pointer_signature(cx.db, function) or ()]:
            if isinstance(type_, Function) and type_.symbol == declared.symbols[0]:
                cx.report(Code.RECURSIVE_DEFINITION, f"'{node.names[0].text}' takes or returns itself", node.names[0])
                return
            if isinstance(type_, Function) and not type_.bindings and type_ not in reached:
                reached.append(type_)


def recursive_attribute(cx: CheckContext, declared: Declared) -> None:
    node = declared.node
    if isinstance(node, ast.AttributeDefinition) and node.names and declared.symbols:
        attributes_of(cx.db, declared.symbols[0])
        if cx.db.attributes.is_cyclic(declared.symbols[0]):
            cx.report(Code.RECURSIVE_DEFINITION, f"'{node.names[0].text}' stands for itself", node.names[0])


def repeated_module_alias(cx: CheckContext, declared: Declared) -> None:
    for symbol in [each for each in declared.symbols if each.kind is Kind.MODULE_ALIAS]:
        first = module_alias(symbol.section, symbol.name)
        if first is not None and first != symbol:
            cx.report(Code.DUPLICATE_DECLARATION, f"'{symbol.name}' is already declared", declared.node.names[0], first)


def replaced_weak_declaration(cx: CheckContext, declared: Declared) -> None:
    """What replaces a `@weak` declaration must have its type."""
    db = cx.db
    for symbol, name in zip(declared.symbols, declared.node.names, strict=False):
        if (
            symbol.kind not in (Kind.FUNCTION, Kind.GLOBAL)
            or symbol.flags & (Flag.WEAK | Flag.METHOD)
            or declared.bindings
        ):
            continue
        for weak in db.program.declarations.get(symbol.name, ()):
            is_replaced = (
                weak.flags & Flag.WEAK
                and weak.kind is symbol.kind
                and weak.module == symbol.module
                and not (weak.visibility | symbol.visibility) & Flag.LOCAL
            )
            if (
                is_replaced
                and db.has(Difference.WEAK_MISMATCH_REFUSED)
                and is_active(db, weak)
                and (weak.file is symbol.file or not db.program.is_loose)
            ):
                types = [
                    Function(each) if each.kind is Kind.FUNCTION else value_of(db, each).type for each in (symbol, weak)
                ]
                if same_type(db, types[0], types[1]) is False:
                    cx.report(
                        Code.TYPE_MISMATCH,
                        f"'{symbol.name}' must have the type of the '@weak' one that it replaces",
                        name,
                        weak,
                    )


def mixed_generic_sections(cx: CheckContext, declared: Declared) -> None:
    node = declared.node
    if (
        not isinstance(node, ast.Module)
        or not declared.symbols
        or not cx.db.has(Difference.MIXED_GENERIC_SECTIONS_REFUSED)
    ):
        return
    symbol = declared.symbols[0]
    for other in [each.declaration for each in cx.db.program.modules.get(symbol.name, ()) if each.file is symbol.file]:
        if other is not None and other.span < symbol.span and other.generics != symbol.generics:
            # The parser refuses it, so it is an error even in generic code.
            cx.report(
                Code.GENERIC_ARGUMENTS,
                f"every section of '{symbol.name}' must list the same generic parameters",
                node,
                other,
            ).checking = Checking.LIVE
            return
