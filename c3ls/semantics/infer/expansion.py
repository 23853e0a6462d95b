"""Walking code for one set of arguments, once, and bringing its first error back to the call."""

from collections.abc import Callable, Hashable, Sequence
from typing import Final

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.database import Database
from c3ls.semantics.infer.coercion import contract_condition
from c3ls.semantics.infer.context import Given, InferenceContext, environment_of
from c3ls.semantics.infer.output import Output
from c3ls.semantics.model.expansions import FAILS_HERE, Expansion, Failure, Location, WalkState
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.types import NO_EXPECTATION, Bindings, Named, Shape, key_of_bindings
from c3ls.semantics.model.values import CONSTANT, NOTHING, Value
from c3ls.semantics.resolve.generics import generic_owner
from c3ls.text.codes import Code
from c3ls.text.problem import Related

_KEPT_INSTANCES: Final = 8
_DEPTH_LIMIT: Final = 32
# The expansions and loop rounds that one call may cause; a macro that calls itself twice would otherwise never end.
_FUEL: Final = 2000
# Large arguments take long to copy and to compare, so each so much of their size costs one more.
_SIZE_PER_FUEL: Final = 256


def expand(
    cx: InferenceContext,
    symbol: Symbol,
    bindings: Bindings,
    key: Hashable,
    walk: Callable[[InferenceContext, Expansion], None],
    varargs: Sequence[Given] | None = None,
    size: int = 0,
) -> Expansion:
    """`key` stands for all that `walk` depends on besides the symbol and its bindings, and `size` is its size."""
    db, callers = cx.db, cx.env.callers
    key = (symbol.item, symbol.start, key_of_bindings(bindings), key)
    is_outermost = not db.walk.expansion_depth
    db.walk.fuel -= size // _SIZE_PER_FUEL
    expansion = db.expansions.get(key)
    if expansion is not None:
        return expansion
    expansion = Expansion(NOTHING)
    if key in cx.env.open_macros:
        expansion.is_endless = True
        return expansion
    db.walk.fuel = (_FUEL if is_outermost else db.walk.fuel) - 1
    if db.walk.expansion_depth >= _DEPTH_LIMIT or db.walk.fuel < 0:
        db.walk.fuel = -1
        return expansion
    env = environment_of(db, symbol, bindings, (*callers, symbol), varargs)
    env.open_macros = (*cx.env.open_macros, key) if symbol.kind is Kind.MACRO else ()
    inner = cx.nested(env, Output(None, None, Checking.LIVE))
    if db.walk.watch is not None and db.walk.watch.item is symbol.item:
        inner.out.watch = db.walk.watch
    db.walk.expansion_depth += 1
    try:
        walk(inner, expansion)
    finally:
        db.walk.expansion_depth -= 1
    _summarize(inner, expansion)
    expansion.is_cut_short = db.walk.fuel < 0
    # What ran out of fuel depends on who asked first, so only the outermost call keeps it.
    if (db.walk.fuel >= 0 or is_outermost) and not db.walk.deciding:
        db.expansions[key] = expansion
    return expansion


def _summarize(inner: InferenceContext, expansion: Expansion) -> None:
    out, item = inner.out, inner.env.item
    first = next((each for each in out.findings if each.checking is Checking.LIVE), None)
    is_damaged = inner.db.tree_of(item).is_damaged
    expansion.is_decided = not out.doubts and not out.errors and not is_damaged
    expansion.probed_names, expansion.assigns_constant = frozenset(out.probed), out.assigns_constant
    expansion.instances = [(symbol, bindings) for _, symbol, bindings in out.instances[:_KEPT_INSTANCES]]
    expansion.member_names = [each.index for each in out.member_names if each.checking is Checking.LIVE]
    if first is not None and expansion.failure is None:
        here = Location(item, first.start, first.end)
        cause = first.cause
        expansion.failure = Failure(first.code, first.message, here) if cause is None else cause.through(here)
    if is_damaged:
        expansion.failure = None
    for use in out.lazy_uses:
        before = expansion.used.get(use.index, Checking.PROBE)
        expansion.used[use.index] = max(before, use.checking)
        is_telling = use.wanted.shape is not Shape.UNKNOWN or (
            use.wanted is NO_EXPECTATION and use.checking is Checking.LIVE
        )
        if is_telling and (use.index not in expansion.wanted or use.checking > expansion.wanted[use.index][1]):
            expansion.wanted[use.index] = use.wanted, use.checking


def surface(cx: InferenceContext, node: ast.Node, name: str, expansion: Expansion) -> None:
    """Reports at the user's call what went wrong inside."""
    failure, out = expansion.failure, cx.out
    if expansion.is_cut_short:
        cx.rounds_left = 0  # a loop would give each round new fuel
    if expansion.probed_names:
        out.probed |= expansion.probed_names
    if expansion.instances and out.checking is Checking.LIVE:
        out.instances += [(node, symbol, bindings) for symbol, bindings in expansion.instances]
    if expansion.is_endless and out.checking is not Checking.PROBE:
        out.report(
            Code.OVER_LIMIT, f"'{name}' expands itself without end; only '$if' can stop a macro's recursion", node
        )
    elif failure is None:
        out.doubts += not expansion.is_decided
    if failure is None:
        return
    if failure.code is Code.FAILED_CONTRACT and not failure.calls:
        message = f"'{name}' {failure.message}"
    else:
        said = f"a call inside {failure.message}" if failure.code is Code.FAILED_CONTRACT else failure.message
        message = f"'{name}' does not compile for this use: {said}"
    finding = out.report(failure.code, message, node)
    finding.cause = failure
    finding.related = [Related(failure.location, FAILS_HERE)]
    finding.related += [Related(each, "reached through this call") for each in reversed(failure.calls)]


def check_requirements(cx: InferenceContext, contracts: Sequence[ast.Contract], expansion: Expansion) -> bool:
    """Returns False at the first that is known at compile time to be broken."""
    for contract in contracts:
        for node in contract.values:
            errors = cx.out.errors
            value = contract_condition(cx, node)
            if cx.out.errors > errors:
                return False
            if value.truth is False and value.flags & CONSTANT:
                quote = f"requires '{cx.db.tree_of(cx.env.item).quote(node)}'"
                message = (
                    f"{quote}: {contract.description}" if contract.description else f"{quote}, which is false here"
                )
                parameter = contract.parameter.text if contract.parameter else ""
                location = Location(cx.env.item, node.start, node.end)
                expansion.failure = Failure(Code.FAILED_CONTRACT, message, location, (), parameter)
                return False
            cx.out.doubts += _is_undecided(value)
    return True


def _is_undecided(value: Value) -> bool:
    return value.truth is None and bool(value.flags & CONSTANT)


def check_instance(cx: InferenceContext, node: ast.Name, symbol: Symbol, bindings: Bindings) -> None:
    """The `@require` of a generic module, or of a generic type."""
    owner = generic_owner(cx.db, symbol)
    declaration = cx.db.declaration_of(owner) if owner is not None and cx.out.checking > Checking.INACTIVE else None
    if owner is None or declaration is None or isinstance(declaration, ast.Function):
        return
    # Any section of a module may state them.
    sections = cx.db.program.modules.get(owner.name, []) if owner.kind is Kind.MODULE else []
    for each in [each.declaration for each in sections if each.generics == owner.generics] or [owner]:
        if each is not None:
            _check_generic_contracts(cx, node, Named(symbol, bindings), each)


def _check_generic_contracts(cx: InferenceContext, node: ast.Name, instance: Named, owner: Symbol) -> None:
    bindings, declaration = instance.bindings, cx.db.declaration_of(owner)
    contracts = [each for each in (declaration.contracts if declaration else ()) if each.tag == "@require"]

    def walk(inner: InferenceContext, expansion: Expansion) -> None:
        check_requirements(inner, contracts, expansion)

    expansion = expand(cx, owner, bindings, "instance", walk) if contracts else None
    # Some releases never evaluate these, so only one that is plainly false counts.
    if expansion is not None and expansion.failure is not None and expansion.failure.code is Code.FAILED_CONTRACT:
        surface(cx, node, str(instance), expansion)


class OwnFuel:
    """Enter it to answer a query. The answer is kept, so it must not depend on how much fuel its asker had left."""

    __slots__ = ("_db", "_outer")

    def __init__(self, db: Database) -> None:
        self._db, self._outer = db, db.walk

    def __enter__(self) -> None:
        self._db.walk = WalkState(self._outer.deciding, self._outer.watch)

    def __exit__(self, *error: object) -> None:
        self._db.walk = self._outer
