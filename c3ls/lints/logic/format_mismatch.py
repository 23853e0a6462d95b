"""A format has more or fewer placeholders than arguments, or one that cannot print its argument.

Why: c3c checks a format only for a function marked `@format`. `eprintfn`, `appendf`, the logging functions and your own
wrappers of them are not, nor is anything in C3 0.6. The mistake shows only when that line runs.

Example:

    import std::io;

    fn void complain(String name)
    {
        io::eprintfn("cannot open the file", name);
    }

Instead:

    import std::io;

    fn void complain(String name)
    {
        io::eprintfn("cannot open %s", name);
    }
"""

from collections.abc import Iterator

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag
from c3ls.lints.context import LintContext
from c3ls.lints.lint import Lint
from c3ls.lints.logic.code import FunctionCode, holds
from c3ls.semantics.analyze import analyze
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.checks.formats import format_mistake, marked_format
from c3ls.semantics.model.analysis import Argument, Call, Role
from c3ls.semantics.model.signatures import Parameter
from c3ls.semantics.model.types import ANY
from c3ls.text.codes import Code

_MOST_WRAPPERS = 4


def check(cx: LintContext) -> None:
    for call in cx.analysis.calls:
        if call.has_splat or not call.is_certain or (parameter := _format_parameter(cx, call, _MOST_WRAPPERS)) is None:
            continue
        argument = next((each for each in call.arguments if each.parameter is parameter), None)
        rest = [each for each in call.arguments if each.parameter is not None and each.parameter.is_variadic]
        if argument is None or any(each.is_named for each in rest):
            continue
        if any(start <= call.start < end for start, end in cx.analysis.inactive):
            continue
        for place, text in _formats(cx, call, argument, len(rest)):
            if (mistake := format_mistake(cx.db, text, rest, is_marked=False)) is not None:
                cx.report(Code.FORMAT_MISMATCH, mistake.message, mistake.argument or place)


def _formats(cx: LintContext, call: Call, argument: Argument, given: int) -> Iterator[tuple[Argument | ast.Node, str]]:
    """The texts that it may be, but for those that the checker has seen."""
    if isinstance(argument.value.constant, str):
        if call.callee is not None and not call.callee.flags & Flag.FORMAT:
            yield argument, argument.value.constant
        return
    code = cx.shared(FunctionCode)
    choice = next(
        (each for each in code.all(ast.Ternary) if (each.start, each.end) == (argument.start, argument.end)), None
    )
    arms = [each for each in (choice.then, choice.otherwise) if isinstance(each, ast.Literal)] if choice else []
    texts = [arm.text for arm in arms]
    for arm, text in zip(arms, texts, strict=True):
        # One arm may well leave an argument out, as in "one file" and "%d files". Not so if it only lost a `%`.
        lost_sign = any(other.replace("%", "", 1).startswith(text) and other.startswith("%") for other in texts)
        if text.count("%") >= given or (text and lost_sign):
            yield arm, text


def _format_parameter(cx: LintContext, call: Call, depth: int) -> Parameter | None:
    callee, parameters = call.callee, call.signature.parameters
    rest = next((each for each in parameters if each.is_variadic), None) if not call.signature.is_plain else None
    if callee is None or rest is None:
        return None
    if callee.flags & Flag.FORMAT:
        return marked_format(cx.db, call)
    if rest.node.type is not None and rest.type != ANY:
        return None
    texts = [each for each in parameters if str(each.type) == "String"]
    if callee.module.partition("::")[0] == "std":
        return next((each for each in texts if each.symbol.name in ("format", "fmt")), None)
    return _forwarded_format(cx, callee, texts, rest, depth) if texts and depth and callee.parent is None else None


def _forwarded_format(
    cx: LintContext, wrapper: Symbol, texts: list[Parameter], rest: Parameter, depth: int
) -> Parameter | None:
    """The one that a wrapper passes on with all its varargs, if it does nothing else with those."""
    cx.depends_on([wrapper.item])
    analysis = analyze(cx.program, wrapper.item)
    uses = [each for each in analysis.references.values() if each.role is not Role.DECLARATION]
    found, passes = None, list[Call]()
    for call in analysis.calls:
        format_ = _format_parameter(cx, call, depth - 1) if call.has_splat and call.is_certain else None
        given = [each for each in call.arguments if format_ is not None and each.parameter is format_]
        spread = [each for each in call.arguments if each.parameter is not None and each.parameter.is_variadic]
        own = next((each for each in texts if given and given[0].value.symbol == each.symbol), None)
        if own is not None and len(spread) <= 1:
            found = own
            passes.append(call)
    if found is None or any(each.symbol == found.symbol and each.role is Role.WRITE for each in uses):
        return None
    body_uses = [each for each in uses if each.symbol == rest.symbol and each.start > wrapper.start]
    if rest.is_raw:
        return found if wrapper.item.text.count(b"$va") == len(passes) else None
    return found if body_uses and all(any(holds(call, each) for call in passes) for each in body_uses) else None


LINT = Lint(Code.FORMAT_MISMATCH, __doc__, check)
