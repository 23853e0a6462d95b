"""A bare or module-qualified name, and the declaration of locals."""

from collections.abc import Sequence
from typing import Final

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.infer import unresolved
from c3ls.semantics.infer.context import Given, InferenceContext, Local
from c3ls.semantics.infer.generics import bindings_for, generic_parameter
from c3ls.semantics.infer.output import LazyUse
from c3ls.semantics.model.analysis import ModuleReference, NameKind, Reference, Role
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.logic import likeliest_first
from c3ls.semantics.model.resolution import AccessError, Resolution
from c3ls.semantics.model.types import NO_EXPECTATION, UNKNOWN, Bindings, Named, Shape, Type, unwrap
from c3ls.semantics.model.values import CONSTANT, DEFERRED, GUESS, INVALID, NOTHING, OPTIONAL, TYPE, Value
from c3ls.semantics.queries.declarations import flattened, value_of
from c3ls.semantics.queries.members import member_table, types_spelling
from c3ls.semantics.resolve.conditions import is_active
from c3ls.semantics.resolve.names import lookup
from c3ls.semantics.resolve.visibility import is_generic, is_visible, module_alias, modules_ending_with, needs_prefix
from c3ls.syntax.differences import Difference
from c3ls.syntax.keywords import COMPILE_TIME_WORDS
from c3ls.text.codes import Code
from c3ls.text.problem import Related

_ENUMS: Final = (Shape.ENUM, Shape.CONSTDEF, Shape.FAULT_TYPE)


def name(cx: InferenceContext, node: ast.Name, expected: Type) -> Value:
    text = node.text
    if not node.path:
        if expected.shape >= Shape.ENUM and text.isupper() and (value := _enum_value(cx, node, expected)) is not None:
            return value
        local = cx.locals.get(text)
        if local is not None and (local.exists is not False or cx.out.checking <= Checking.INACTIVE):
            return _local(cx, node, local, expected)
        if text in cx.env.bindings:
            return generic_parameter(cx, node)
        if not text:
            return NOTHING
        if text in COMPILE_TIME_WORDS:
            varargs = cx.env.varargs
            if text == "$vacount" and cx.db.has(Difference.VACOUNT_NEEDS_VAARGS):
                require_varargs(cx, node)
            return (
                Value(cx.db.size_type, CONSTANT, None if varargs is None else len(varargs))
                if text == "$vacount"
                else NOTHING
            )
    elif not text:
        return NOTHING
    return _global(cx, node, expected)


def _local(cx: InferenceContext, node: ast.Name, local: Local, expected: Type) -> Value:
    value, analysis = local.value, cx.out.analysis
    if analysis is not None:
        type_ = value.denoted if value.flags & (TYPE | OPTIONAL) else value.plain
        reference = Reference(node.start, node.name_end, local.symbol, Role.READ, type_, (), local.variants)
        analysis.references[node.start] = reference
    if local.exists is True and local.is_given is True and local.lazy_index < 0 and local.is_set:
        return value
    if not local.is_set and not cx.unevaluated.depth:
        return cx.out.fail(Code.NOT_CONSTANT, f"'{node.text}' has not been given a value yet", node)
    if local.is_given is False:
        return cx.out.fail(Code.MISSING_ARGUMENT, f"'{node.text}' is used, but the call leaves it out", node)
    cx.out.doubts += local.exists is not True or local.is_given is None
    return lazy_value(cx, value, local.lazy_index, expected)


def given(cx: InferenceContext, node: Given, expected: Type) -> Value:
    return lazy_value(cx, node.value, node.lazy_index, expected)


def lazy_value(cx: InferenceContext, value: Value, index: int, expected: Type) -> Value:
    """Notes this use of a lazy argument and the type expected of it. The macro's caller then checks the argument."""
    if index >= 0:
        cx.out.lazy_uses.append(LazyUse(index, cx.out.checking, expected))
    if value.flags & INVALID:
        cx.out.errors += 1
    return NOTHING if value.flags & (INVALID | DEFERRED) else value


def _global(cx: InferenceContext, node: ast.Name, expected: Type) -> Value:
    db, out = cx.db, cx.out
    path = node.module if node.path else ""
    found = lookup(db, cx.env.section, node.text, path, node.arguments is not None)
    if found is not None and found.error and not path and _is_coincidence(cx, found):
        found = None
    if out.analysis is not None:
        if path:
            _record_path(cx, node, found)
        if found is not None:
            out.analysis.used_modules.add(found.module)
    if out.checking is Checking.PROBE:
        out.probed.add(node.text)
    if found is not None and found.value is not None and node.arguments is None:
        value = found.value
        out.record(node, found.symbol, value.denoted, (), found.variants)
        return value
    if found is None or (found.error > AccessError.AMBIGUOUS and _may_be_another(cx, node, expected)):
        return _unresolved(cx, node, expected)
    return _declared(cx, node, found, expected)


def _declared(cx: InferenceContext, node: ast.Name, found: Resolution, expected: Type) -> Value:
    db, symbol = cx.db, found.symbol
    bindings, is_sure = bindings_for(cx, node, symbol, expected)
    if found.is_active is None and bindings:
        found = _for_instance(cx, found, bindings)
        symbol = found.symbol
    if not found.is_plain:
        unresolved.check_use(cx, node, found)
    value = value_of(db, symbol, bindings)
    if found.is_plain and not is_generic(symbol) and not value.flags & GUESS:
        found.value = value
    cx.out.record(node, symbol, value.denoted, bindings, found.variants)
    # With undecided conditions any variant may be the real one, and one out of reach may not be the one meant.
    is_meant = not found.error and found.is_active is not False
    # Where this code is compiled, so is the rest of its section.
    is_along = symbol.section is cx.env.section and not symbol.flags & Flag.CONDITIONAL
    return value if is_sure and is_meant and (found.is_active or is_along or not found.variants) else value.doubted()


def _may_be_inferred(cx: InferenceContext, node: ast.Name, expected: Type) -> bool:
    """Where the expected type cannot be told, a bare constant may be a value of any enum."""
    is_unknown = expected is not NO_EXPECTATION and flattened(cx.db, unwrap(expected)).shape is Shape.UNKNOWN
    return is_unknown and not node.path and node.text.isupper() and bool(types_spelling(cx.db, node.text))


def _may_be_another(cx: InferenceContext, node: ast.Name, expected: Type) -> bool:
    return _may_be_inferred(cx, node, expected) or unresolved.may_be_declared_unseen(cx)


def _unresolved(cx: InferenceContext, node: ast.Name, expected: Type) -> Value:
    spelt = node.text.lstrip("$_")
    kind = NameKind.TYPE if spelt[:1].isupper() and not spelt.isupper() else NameKind.VALUE
    for argument in node.arguments or ():
        cx.expr(argument, UNKNOWN)
    record = cx.out.record_unresolved(node, kind)
    record.expected = UNKNOWN if expected is NO_EXPECTATION else expected
    if cx.out.analysis is not None and cx.out.analysis.focus is not None:
        record.candidates = tuple((each.symbol, each.value.type) for each in cx.locals.values())
    if not _may_be_inferred(cx, node, expected):
        unresolved.unknown_name(cx, node, kind, expected_enum(cx, expected))
    return NOTHING


def _is_coincidence(cx: InferenceContext, found: Resolution) -> bool:
    """A bare name is unlikely to mean what some far module hides, or a variable of one that is not imported."""
    symbol = found.symbol
    if found.error < AccessError.NOT_IMPORTED or symbol.module == cx.env.section.module or not needs_prefix(symbol):
        return False
    return found.error > AccessError.NOT_IMPORTED or symbol.kind is Kind.GLOBAL


def _for_instance(cx: InferenceContext, found: Resolution, bindings: Bindings) -> Resolution:
    """Generic arguments may decide among variants."""
    judged = likeliest_first([(is_active(cx.db, each, bindings), each) for each in (found.symbol, *found.variants)])
    return Resolution(judged[0][1], tuple(each for _, each in judged[1:]), found.error, judged[0][0])


def expected_enum(cx: InferenceContext, expected: Type) -> Named | None:
    expected = unwrap(expected)
    if expected.shape is Shape.TYPEDEF:
        expected = flattened(cx.db, expected)
    return expected if isinstance(expected, Named) and expected.shape in _ENUMS else None


def _enum_value(cx: InferenceContext, node: ast.Name, expected: Type) -> Value | None:
    enum = expected_enum(cx, expected)
    if enum is None or not (found := member_table(cx.db, enum.symbol).get(node.text)):
        return None
    symbol = found[0] if len(found) == 1 else likeliest_first([(is_active(cx.db, each), each) for each in found])[0][1]
    cx.out.record(node, symbol, enum, enum.bindings)
    unresolved.note_deprecation(cx, node, symbol)
    value = value_of(cx.db, symbol, enum.bindings)
    return value if unwrap(expected).shape is not Shape.TYPEDEF else value.with_flags(value.flags | GUESS)


def takes_type_from_place(cx: InferenceContext, node: ast.Expr) -> bool:
    """Whether it is a braced list, a lambda, or a bare constant that only an enum can explain."""
    if isinstance(node, ast.Name):
        if node.path:
            return False
        if (local := cx.locals.get(node.text)) is not None:
            return bool(local.value.flags & DEFERRED)
        if not node.text.isupper() or node.text in cx.env.bindings:
            return False
        found = lookup(cx.db, cx.env.section, node.text)
        return found is None or bool(found.error)
    if isinstance(node, ast.Lambda):
        return node.function.result is None or any(each.type is None for each in node.function.parameters)
    if isinstance(node, ast.Paren | ast.Splat):
        return takes_type_from_place(cx, node.value)
    if isinstance(node, ast.Ternary):
        return takes_type_from_place(cx, node.then) or takes_type_from_place(cx, node.otherwise)
    if isinstance(node, ast.Binary) and node.operator in ("|", "&", "^"):
        return takes_type_from_place(cx, node.left)
    if isinstance(node, ast.Unary) and node.operator in ("&&", "~", "+", "-"):
        return takes_type_from_place(cx, node.operand)
    if isinstance(node, Given):
        return bool(node.value.flags & DEFERRED)
    return isinstance(node, ast.Initializer) and node.type is None


def declare(cx: InferenceContext, node: ast.Name, value: Value, flags: int = 0) -> Local:
    return declare_symbol(cx, node, cx.new_symbol(node, Kind.LOCAL, flags), value)


def declare_symbol(cx: InferenceContext, node: ast.Name | None, symbol: Symbol, value: Value) -> Local:
    """A compile-time variable or `#` parameter stands for its value; any other names a place."""
    if symbol.name[:1] not in "$#":
        value = Value(value.plain, value.flags, value.constant, symbol)
    local = Local(symbol, value, cx.undecided.depth + cx.repeated.depth)
    if not symbol.name:
        return local
    other = cx.locals.get(symbol.name)
    # A compile-time loop declares the same variable in each round.
    is_hidden = other is not None and other.exists and other.is_given and other.symbol != symbol
    if node is not None and other is not None and is_hidden and not cx.unevaluated.depth:
        finding = cx.out.report(Code.SHADOWED_NAME, f"'{symbol.name}' is already declared in this function", node)
        finding.related = (Related(other.symbol, "the first one is here"),)
    cx.out.record_declaration(symbol, value.denoted)
    cx.scopes.bind(local)
    return local


def _record_path(cx: InferenceContext, node: ast.Name, found: Resolution | None) -> None:
    section = cx.env.section
    if section.aliases and (alias := module_alias(section, node.module)) is not None:
        cx.out.record(node.path[0], alias, UNKNOWN)
        return
    module = found.module if found else None
    if module is None:
        matching = modules_ending_with(cx.db.program, node.module)
        module = min(matching, key=lambda each: (not is_visible(section, each), each)) if matching else None
    if module is not None:
        record_module(cx, node.path, module)


def record_module(cx: InferenceContext, names: Sequence[ast.Name], module: str, role: Role = Role.READ) -> None:
    """`names` are the last segments of `module`."""
    found = []
    for segment in reversed(names):
        found.append(ModuleReference(segment.start, segment.end, module, role))
        module, role = module.rpartition("::")[0], Role.READ
    if cx.out.analysis is not None:
        cx.out.analysis.modules += reversed(found)


def require_varargs(cx: InferenceContext, node: ast.Node) -> None:
    owner = cx.body.symbol
    own = cx.body.signature
    if (
        owner is not None
        and own is not None
        and (owner.kind is Kind.FUNCTION or (cx.body.is_macro and not any(each.is_raw for each in own.parameters)))
    ):
        cx.out.report(Code.UNKNOWN_NAME, "only a macro with '...' has these arguments", node)
