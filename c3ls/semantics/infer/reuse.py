"""Replays the statements of a long function that an edit left as they were."""

from collections.abc import Hashable
from typing import Final

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.ast.lowering import LazyStatement
from c3ls.semantics.infer.context import InferenceContext, Local
from c3ls.semantics.model.analysis import ModuleReference, Property, Reference
from c3ls.semantics.model.facts import Checking, Facts
from c3ls.semantics.model.logic import either
from c3ls.semantics.model.memo import Paused, Walked
from c3ls.semantics.model.types import key_of
from c3ls.semantics.model.wording import spelling

# Each kept statement holds the records of all inside it, which a long chain of `else if`s cannot afford.
_DEEPEST_KEPT: Final = 12


def lazy_statement(cx: InferenceContext, node: LazyStatement) -> None:
    memo, analysis, facts, body = cx.db.statement_memo, cx.out.analysis, cx.out.facts, cx.body
    is_plain = cx.out.checking is Checking.LIVE and body.is_reachable is not False and not body.has_generated_code
    is_plain = is_plain and len(body.enclosures) <= _DEEPEST_KEPT
    if memo is None or analysis is None or facts is None or not is_plain or body.is_macro:
        cx.stmt(node.lowered())
        return
    key = (node.text, _surroundings(cx))
    paused = memo.unchecked.get(node.start)
    walked = memo.checked.get(key) if paused is None else paused[1]
    if walked is not None and _holds(cx, walked):
        _move(cx, walked, node.start - walked.start)
    else:
        if memo.bytes_left is not None and memo.bytes_left <= 0:
            raise Paused
        walked, is_reusable = _walk(cx, node, analysis, facts)
        if is_reusable:
            memo.unchecked[node.start] = key, walked
            memo.bytes_left = memo.bytes_left and memo.bytes_left - len(node.text)
    memo.met.add(key)
    _replay(cx, walked, analysis, facts)


def _surroundings(cx: InferenceContext) -> Hashable:
    body = cx.body
    enclosures = tuple([each.form if each.label is None else (each.form, each.label.name) for each in body.enclosures])
    nesting = bool(cx.conditional.depth), bool(cx.repeated.depth), body.has_compile_time_jump
    return enclosures, nesting, body.is_reachable, body.result.key if body.result else None


def _state(local: Local) -> Hashable:
    value = local.value
    return value.plain.key, spelling(value.plain), value.flags, key_of(value.constant), local.exists, local.variants


def _holds(cx: InferenceContext, walked: Walked) -> bool:
    for symbol, state in walked.outer:
        local = cx.locals.get(symbol.name)
        if local is None or _state(local) != state:
            return False
    return cx.locals.keys().isdisjoint(walked.free_names)


def _walk(cx: InferenceContext, node: LazyStatement, analysis: Analysis, facts: Facts) -> tuple[Walked, bool]:
    """Walks the statement into a record of its own. Also tells whether replaying that record has the same effect."""
    out, body, walked = cx.out, cx.body, Walked(node.start, node.end)
    own, before = Analysis(analysis.db), {name: local.value for name, local in cx.locals.items()}
    findings, probed, was_reachable = len(out.findings), out.probed, body.is_reachable
    breaks = [each.is_left for each in body.enclosures]
    for each in body.enclosures:
        each.is_left, each.next_cases = False, 0
    out.analysis, out.facts, out.probed = own, walked.facts, walked.probed
    try:
        cx.stmt(node.lowered())
    finally:
        out.analysis, out.facts, out.probed = analysis, facts, probed
    walked.completes, body.is_reachable = body.is_reachable, was_reachable
    for each, was_left in zip(body.enclosures, breaks, strict=True):
        walked.breaks.append(each.is_left)
        each.is_left = was_left
    walked.references, walked.modules, walked.properties = own.references, own.modules, own.properties
    walked.calls, walked.switches, walked.used_modules = own.calls, own.switches, own.used_modules
    walked.laid_out = own.laid_out
    walked.has_compile_time_jump = body.has_compile_time_jump
    analysis.unresolved += own.unresolved
    analysis.withholds_findings = analysis.withholds_findings or own.withholds_findings
    for name in {each.symbol.name for each in own.references.values()}:
        if (local := cx.locals.get(name)) is not None:
            walked.outer.append((local.symbol, _state(local)))
        else:
            walked.free_names.add(name)
    changes_variables = len(before) != len(cx.locals) or any(
        cx.locals[name].value is not each for name, each in before.items()
    )
    # The checks need these facts on every walk, and the memo does not keep them.
    has_lasting_facts = walked.facts.may_be_unused or walked.facts.lambdas
    has_more = own.unresolved or own.withholds_findings or has_lasting_facts or len(out.findings) > findings
    # A jump to a label or a case depends on more than the forms of the enclosing statements.
    jumps_far = any(each.next_cases for each in body.enclosures) or any(
        each.symbol.kind is Kind.LABEL for each in own.references.values()
    )
    return walked, not (changes_variables or has_more or jumps_far)


def _move(cx: InferenceContext, walked: Walked, distance: int) -> None:
    """Earlier analyses may still be read, so the records are copied and not changed."""
    symbols: dict[int, Symbol] = {}
    for index, (old, state) in enumerate(walked.outer):
        new = cx.locals[old.name].symbol
        if new.start != old.start or new.kind is not old.kind:
            symbols[old.start], walked.outer[index] = new, (new, state)
    if not distance and not symbols:
        return
    item, references = cx.env.item, {}
    for each in walked.references.values():
        symbol = each.symbol
        if symbol.item is item and symbol.parent is not None:
            if symbol.start not in symbols and walked.start <= symbol.start < walked.end:
                symbols[symbol.start] = Symbol(
                    item, symbol.kind, symbol.name, symbol.start + distance, symbol.flags, parent=symbol.parent
                )
            symbol = symbols.get(symbol.start, symbol)
        start = each.start + distance
        references[start] = Reference(
            start, each.end + distance, symbol, each.role, each.type, each.bindings, each.variants
        )
    walked.references = references
    walked.start, walked.end = walked.start + distance, walked.end + distance
    walked.modules = [
        ModuleReference(each.start + distance, each.end + distance, each.module, each.role) for each in walked.modules
    ]
    walked.properties = [
        Property(each.start + distance, each.end + distance, each.owner, each.type, each.constant)
        for each in walked.properties
    ]
    walked.calls = [each.shifted(distance) for each in walked.calls]
    walked.switches = [each.shifted(distance) for each in walked.switches]
    walked.facts.regions = [(start + distance, end + distance, level) for start, end, level in walked.facts.regions]


def _replay(cx: InferenceContext, walked: Walked, analysis: Analysis, facts: Facts) -> None:
    analysis.references.update(walked.references)
    analysis.modules += walked.modules
    analysis.properties += walked.properties
    analysis.calls += walked.calls
    analysis.switches += walked.switches
    analysis.used_modules |= walked.used_modules
    analysis.laid_out |= walked.laid_out
    cx.out.probed |= walked.probed
    facts.extend(walked.facts)
    body = cx.body
    for enclosure, is_left in zip(body.enclosures, walked.breaks, strict=True):
        enclosure.is_left = either(enclosure.is_left, is_left)
    body.is_reachable, body.has_compile_time_jump = walked.completes, walked.has_compile_time_jump
