"""Runs of tokens that finish what is open, found by asking the grammar."""

from collections.abc import Iterator

from c3ls.syntax.recognizer import State, is_in_doc
from c3ls.syntax.repair.context import ErrorContext
from c3ls.syntax.repair.model import ATTRIBUTE, BLOCK, CONSTANT, NAME, TYPE, VARIABLE, Gap, Repair, RepairKind

BLOCK_ENDS = (b"}", b"|}", b"$endif", b"$endswitch", b"$endfor", b"$endforeach")
# Taking the first of these that fits, again and again, finishes any construct.
_CLOSERS = (
    *(b")", b"]", b">]", b">)", *BLOCK_ENDS, b" *>", b";", NAME, b":", b">"),
    *(CONSTANT, TYPE, VARIABLE, b".", b"{", b"=", b"(", ATTRIBUTE, BLOCK, b"::"),
)
_AFTER_A_NAME = (b";", b",", b"(", b":", b"=")
_MOST_CLOSERS = 24


def give_up(context: ErrorContext) -> Repair:
    """Drops the rest of the text, and closes what is open."""
    state, tokens = context.here.state, list[bytes]()
    while not context.recognizer.may_end(state) and len(tokens) < 4 * len(context.here.state) + _MOST_CLOSERS:
        if (step := _next_closer(context, state)) is None:
            break
        tokens.append(step[0])
        state = step[1]
    if not context.refused.text:
        return Repair(RepairKind.INSERT, context.here, tuple(tokens), 0, state)
    return Repair(RepairKind.SKIP, context.here, tuple(tokens), len(context.text), state)


def closing_sequences(context: ErrorContext, gap: Gap) -> Iterator[Repair]:
    """Ever longer runs of tokens that finish what is open."""
    state, tokens = gap.state, tuple[bytes, ...]()
    while len(tokens) < _MOST_CLOSERS and not context.recognizer.may_end(state):
        if (step := _next_closer(context, state)) is None:
            return
        token, following = step
        if token in BLOCK_ENDS and not _may_close(context, token, state, gap, tokens):
            return
        state, tokens = following, (*tokens, token)
        yield Repair(RepairKind.INSERT, gap, tokens, 0, state)


def _next_closer(context: ErrorContext, state: State) -> tuple[bytes, State] | None:
    for token in _CLOSERS:
        following = context.recognizer.after(state, token)
        if following is not None and not _opens_more(context, state, token, following):
            return token, following
    return None


def _opens_more(context: ErrorContext, state: State, token: bytes, following: State) -> bool:
    """Whether the token would start a path, label, member, comparison or instance that nothing calls for."""
    if token == NAME:
        return context.fits(following, b"::") and not any(context.fits(following, each) for each in _AFTER_A_NAME)
    if token == CONSTANT:
        return context.fits(following, b": (") or context.fits(following, b": {")
    if token == b" *>":
        return not is_in_doc(state) or is_in_doc(following)
    if token == b":":
        return context.fits(state, b"{ <* *>")
    if token == b".":
        return not context.fits(following, b"q(")
    return token == b"{" and context.fits(following, b"q }")


def _may_close(context: ErrorContext, token: bytes, state: State, gap: Gap, tokens: tuple[bytes, ...]) -> bool:
    supplied = tokens.count(b"{") - tokens.count(b"}")
    if supplied > 0 or gap.start == len(context.text):
        return True
    if token == b"}" and context.source.open_braces + supplied <= 0:
        return False
    if token != b"}" and gap is context.here and context.refused.text[:1] in b"}$":
        return True
    ends_list = token == b"}" and not context.fits(state, b"int q;")
    return ends_list or context.source.indent(gap.start) < context.statement_indent(gap)
