"""Candidate repairs of a token or two, for common mistakes."""

import re
from collections.abc import Iterator
from itertools import islice, takewhile

from c3ls.syntax.keywords import respelt_type
from c3ls.syntax.recognizer import is_in_doc
from c3ls.syntax.repair.closers import BLOCK_ENDS, closing_sequences
from c3ls.syntax.repair.context import ErrorContext
from c3ls.syntax.repair.model import CONSTANT, HEADER, NAME, TYPE, Gap, Repair, RepairKind
from c3ls.syntax.spelling import Case, case_of

PARENTHESIZED = (b"if", b"while", b"for", b"foreach", b"foreach_r", b"switch", b"assert")
_OFTEN_MISSING = (b",", b"=", b"(", b")", b"]", b"{", b"[", b":", NAME, TYPE, CONSTANT, b"fn", b"const", b"+")
_SUBSTITUTIONS = {
    b";": (b",", b":"),
    b",": (b";", b":"),
    b":": (b";", b"::", b"=", b","),
    b"::": (b".", b":"),
    b".": (b"::", b",", b";"),
    b"->": (b".", b"=>"),
    b")": (b"]", b"}"),
    b"]": (b")", b"}"),
    b"}": (b")", b"]"),
    b"==": (b"=",),
    b"=": (b":", b"=>"),
    b"in": (b":",),
    b"func": (b"fn",),
    b"function": (b"fn",),
    b"let": (b"var",),
}
_STAND_INS = {Case.LOWER: NAME, Case.TYPE: TYPE, Case.UPPER: CONSTANT}
_WORD = re.compile(rb"([$@#]?)(\w+)")
_C_ARRAY = re.compile(rb"\w+((?:\[[^]\r\n]*\])+)")
_DECLARATION = re.compile(rb"[\r\n](?=(?:fn|macro|struct|union|enum|interface|alias|def|typedef|const|extern) )")
_CLOSED_QUOTE = re.compile(rb"""(["'])(?:[^\\]|\\.)*?\1""", re.S)
_NEARBY_TOKENS = 4


def candidate_repairs(context: ErrorContext) -> Iterator[Repair]:
    """The most likely first."""
    here, refused, nearby = context.here, context.refused.text, context.gaps[: -_NEARBY_TOKENS - 1 : -1]
    if refused[:1] in b"\"'" and refused and not _CLOSED_QUOTE.fullmatch(refused):
        yield from _closed_quotes(context)
    if not refused:
        yield from _brace_repairs(context)
        yield from _closed_doc(context)
    for gap in context.gaps:
        # Another version's type reads as a name, and may lead the parser far astray.
        if context.version and respelt_type(context.before(gap).decode("latin-1"), context.version):
            yield from _respellings(context, context.preceding(gap))
    line_ends = [gap for gap in reversed(context.gaps) if context.ends_line(gap.end, gap.start)][:4]
    for gap in reversed(line_ends):
        yield from _header_closers(context, gap)
        # In `call(a;` the grammar reads on, since a macro's block parameters may follow.
        for earlier in context.gaps if context.before(gap) == b";" else ():
            if earlier.start == gap.previous:
                yield from takewhile(lambda repair: repair.tokens[-1] != b";", closing_sequences(context, earlier))
        if context.starts_new_statement(gap):
            yield from _statement_closers(context, gap)
    if refused == b"{" and context.recognizer.may_end(here.state):
        yield from _with_signature(context, Repair(RepairKind.INSERT, here, (), 0, here.state))
    if context.before(here) in PARENTHESIZED:
        yield from _insertions(context, here, (b"(",))
    yield from _array_after_name(context)
    if refused:
        yield from _brace_repairs(context)
    for gap in nearby:
        yield from _respellings(context, gap)
        if context.text.startswith(b"->", gap.start):
            yield from _substitutions(context, gap)
    is_word = refused[:1].isalnum() or refused[:1] in b"_$@#\"'`"
    if is_word:
        yield from _insertions(context, here, _OFTEN_MISSING[:1])
    yield from takewhile(lambda repair: b"::" not in repair.tokens, closing_sequences(context, here))
    for gap in nearby[:2]:
        yield from _substitutions(context, gap)
    if not is_word:
        yield from _deletions(context, here)
    line_start = line_ends[0] if line_ends else context.gaps[0]
    for gap in dict.fromkeys([*nearby, line_start]):
        yield from _insertions(context, gap, _OFTEN_MISSING)
        if gap is here or context.source.token(gap.start).text.decode("latin-1") not in context.reserved:
            yield from _deletions(context, gap)
        yield from _substitutions(context, gap)
    before_braces = [gap for gap in context.gaps if context.text.startswith(b"{", gap.start)][-2:]
    for gap in dict.fromkeys([*nearby[1:2], *line_ends, *before_braces]):
        yield from closing_sequences(context, gap)
    if line_start not in nearby:
        yield from _respellings(context, line_start)


def _header_closers(context: ErrorContext, gap: Gap) -> Iterator[Repair]:
    """For a half-typed `if (...` or the like, whose block is there but for its `{`."""
    if context.source.open_braces >= 0 or all(each.partner != gap.end for each in context.source.unmatched_braces):
        return
    for repair in closing_sequences(context, gap):
        if repair.tokens[-1] == b")" and (state := context.recognizer.after(repair.state, b"{")) is not None:
            yield repair._replace(tokens=(*repair.tokens, b"{"), state=state)


def _statement_closers(context: ErrorContext, gap: Gap) -> Iterator[Repair]:
    """Closing tokens that end the statement on this line, so that it does not take in the next."""
    continues = context.text[gap.start : gap.start + 1] in b"{})]" or is_in_doc(gap.state)
    for repair in closing_sequences(context, gap):
        if b"::" in repair.tokens and len(context.gaps) > 1:
            # A lowercase word where only a type or its module can stand is more often the type.
            yield from _respellings(context, context.preceding(gap), is_suspect=True)
            return
        if continues or repair.tokens[-1] in (b";", b":", b" *>", *BLOCK_ENDS):
            yield repair
        if context.text.startswith(b"{", gap.start) and context.recognizer.may_end(repair.state):
            yield from _with_signature(context, repair)


def _with_signature(context: ErrorContext, repair: Repair) -> Iterator[Repair]:
    """Makes a function of a block that stands at the top level."""
    if (state := context.recognizer.after(repair.state, b" ".join(HEADER))) is not None:
        yield repair._replace(tokens=(*repair.tokens, *HEADER), state=state)


def _insertions(context: ErrorContext, gap: Gap, tokens: tuple[bytes, ...]) -> Iterator[Repair]:
    for token in tokens:
        if token == b"{" and context.source.open_braces >= 0:
            continue
        if token in (b"(", b"[") and context.source.breaks_line(gap.end, context.refused.start):
            continue
        if (state := context.recognizer.after(gap.state, token)) is not None:
            yield Repair(RepairKind.INSERT, gap, (token,), 0, state)


def _deletions(context: ErrorContext, gap: Gap) -> Iterator[Repair]:
    if (token := context.source.token(gap.start)).text:
        yield Repair(RepairKind.DELETE, gap, (), token.end, gap.state)


def _replaced(context: ErrorContext, kind: RepairKind, gap: Gap, end: int, replacement: bytes) -> Iterator[Repair]:
    if (state := context.recognizer.after(gap.state, replacement)) is not None:
        yield Repair(kind, gap, (replacement,), end, state)
        following = context.source.token(end).start
        if kind is not RepairKind.REPLACE and context.ends_line(end, following):
            for ending in closing_sequences(context, Gap(state, gap.start, end, following)):
                yield Repair(kind, gap, (replacement, *ending.tokens), end, ending.state)


def _substitutions(context: ErrorContext, gap: Gap) -> Iterator[Repair]:
    token = context.source.token(gap.start)
    for replacement in _SUBSTITUTIONS.get(token.text, ()):
        braces = (replacement == b"}") - (token.text == b"}")
        extends_number = replacement == b"." and context.before(gap)[:1].isdigit()
        if extends_number or (braces and braces * context.source.open_braces <= 0):
            continue
        yield from _replaced(context, RepairKind.REPLACE, gap, token.end, replacement)


def _respellings(context: ErrorContext, gap: Gap, *, is_suspect: bool = False) -> Iterator[Repair]:
    """A misspelt keyword, a name in the wrong case, or a keyword used as a name."""
    token = context.source.token(gap.start)
    if (match := _WORD.fullmatch(token.text)) is None or token.text[:1].isdigit():
        return
    word = token.text.decode()
    if word in context.reserved:
        # A keyword that starts a line or a statement is meant as one.
        if context.source.breaks_line(gap.end, gap.start) or context.before(gap) in (b"", b";", b"{", b"}"):
            return
    else:
        if token.text in _SUBSTITUTIONS:
            yield from _substitutions(context, gap)
        for keyword in sorted(keyword for keyword in context.reserved if _is_typo_of(word, keyword)):
            yield from _replaced(context, RepairKind.REPLACE, gap, token.end, keyword.encode())
    # A name that ends its line and that the grammar took is more likely half-typed than miscased.
    if (
        not is_suspect
        and gap is not context.here
        and context.ends_line(token.end, context.source.token(token.end).start)
    ):
        return
    for case, stand_in in _STAND_INS.items():
        if case is not case_of(word) or word in context.reserved:
            spelt = (match[1] + stand_in).ljust(len(word), b"_")
            yield from _replaced(context, RepairKind.RECASE, gap, token.end, spelt)


def _closed_quotes(context: ErrorContext) -> Iterator[Repair]:
    """The quote belongs before the closers that end the line, or else at its end."""
    start, quoted = context.refused.start, context.refused.text.rstrip()
    for length in dict.fromkeys([len(quoted.rstrip(b");,{} ")), len(quoted.rstrip(b";,")), len(quoted)]):
        literal = quoted[:1] + b" " * (length - 1) + quoted[:1]
        yield from _replaced(context, RepairKind.CLOSE_QUOTE, context.here, start + length, literal)
    yield Repair(RepairKind.DELETE, context.here, (), start + 1, context.here.state)


def _closed_doc(context: ErrorContext) -> Iterator[Repair]:
    """Closes an unclosed doc comment before the first line that starts a declaration."""
    opening = next((gap for gap in context.gaps[-2:] if context.text.startswith(b"<*", gap.start)), None)
    if opening is not None and (found := _DECLARATION.search(context.text, opening.start)):
        state = context.recognizer.after(opening.state, b"<* *>")
        if state is not None:
            yield Repair(RepairKind.INSERT, Gap(state, opening.start, found.start(), found.end()), (b" *>",), 0, state)


def _array_after_name(context: ErrorContext) -> Iterator[Repair]:
    if (found := _C_ARRAY.match(context.text, context.here.previous)) and found.start(1) == context.refused.start:
        yield Repair(RepairKind.MOVE_TO_TYPE, context.here, (), found.end(), context.here.state)


def _brace_repairs(context: ErrorContext) -> Iterator[Repair]:
    if not (surplus := context.source.open_braces):
        return
    written, wanted = (b"{", b"}") if surplus > 0 else (b"}", b"{")
    unmatched_braces = [
        unmatched for unmatched in context.source.unmatched_braces if context.text.startswith(written, unmatched.brace)
    ]
    if context.refused.text:
        # A long function may have odd indentation elsewhere.
        unmatched_braces.sort(key=lambda unmatched: abs(unmatched.brace - context.refused.start))
    for brace, partner in islice(
        (unmatched for unmatched in unmatched_braces if (unmatched.partner or unmatched.brace) > context.origin.end), 3
    ):
        if partner is not None and (gap := context.gap_at(partner)) is not None:
            yield from _insertions(context, gap, (wanted,))
        if written == b"}" and (gap := context.gap_at(len(context.text[:brace].rstrip()))) is not None:
            yield from _deletions(context, gap)


def _is_typo_of(word: str, keyword: str) -> bool:
    """Whether one letter is added, dropped or swapped with the next."""
    if len(keyword) < 4 or abs(len(word) - len(keyword)) > 1 or word[0] != keyword[0]:
        return False
    at = next((i for i, pair in enumerate(zip(word, keyword, strict=False)) if pair[0] != pair[1]), None)
    if at is None:
        return True
    swapped = word[:at] + word[at : at + 2][::-1] + word[at + 2 :]
    return swapped == keyword or word[at + 1 :] == keyword[at:] or word[at:] == keyword[at + 1 :]
