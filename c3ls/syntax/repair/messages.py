"""The error message and the quick fix for a repair."""

import re

from c3ls.syntax.keywords import respelt_type
from c3ls.syntax.repair.closers import BLOCK_ENDS
from c3ls.syntax.repair.context import ErrorContext
from c3ls.syntax.repair.model import (
    ATTRIBUTE,
    BLOCK,
    CONSTANT,
    HEADER,
    NAME,
    PLACEHOLDERS,
    TYPE,
    VARIABLE,
    Gap,
    Repair,
    RepairKind,
)
from c3ls.syntax.spelling import Case, case_of, recased
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.lines import line_break
from c3ls.text.problem import Fix, Problem

_NAMES = {
    NAME: "a name",
    TYPE: "a type",
    CONSTANT: "an uppercase name",
    VARIABLE: "a '$' name",
    ATTRIBUTE: "an attribute name",
    BLOCK: "an '@' name",
}
_NAME_KINDS = {Case.LOWER: "this name", Case.TYPE: "a type's name", Case.UPPER: "a constant's name"}
_LONGEST_QUOTE = 30


def describe(repair: Repair, context: ErrorContext) -> Problem:
    if repair.rewrite is not None:
        return repair.rewrite.problem
    if repair.kind is RepairKind.INSERT:
        return _missing(repair, context)
    start, end = repair.gap.start, repair.removed
    if repair.kind is RepairKind.CLOSE_QUOTE:
        quote = chr(context.text[start])
        literal = "character" if quote == "'" else "string"
        message = f"this {literal} has no closing {quote} on its line"
        return Problem(Code.UNCLOSED_LITERAL, message, start, end, fixes=_fix(f"Insert {quote}", end, end, quote))
    if repair.kind is RepairKind.RECASE:
        return _miscased(repair, context)
    if repair.kind is RepairKind.MOVE_TO_TYPE:
        name, suffix = context.before(repair.gap).decode(), context.text[start:end].decode(errors="replace")
        type_end = context.gaps[-2].end if len(context.gaps) > 1 else repair.gap.previous
        # C lists the outermost length first, and C3 last.
        moved = "".join(f"[{each}]" for each in reversed(suffix[1:-1].split("][")))
        fix = Fix(f"Move '{suffix}' to the type", (Edit(type_end, type_end, moved), Edit(start, end, "")))
        return Problem(
            Code.UNEXPECTED_TOKEN, f"'{suffix}' belongs after the type, not after '{name}'", start, end, fixes=(fix,)
        )
    if repair.kind is RepairKind.REPLACE:
        wanted = repair.tokens[0].decode()
        message = f"expected '{wanted}' instead of {_quoted(context.text[start:end])}"
        return Problem(Code.UNEXPECTED_TOKEN, message, start, end, fixes=_fix(f"Write '{wanted}'", start, end, wanted))
    return _unexpected(repair, context)


def _fix(title: str, start: int, end: int, text: str) -> tuple[Fix, ...]:
    return (Fix(title, (Edit(start, end, text),)),)


def _quoted(token: bytes) -> str:
    text = token.decode(errors="replace").splitlines()[0] if token.strip() else ""
    text = text if text.isprintable() else ascii(text)[1:-1]
    return f"'{text[:_LONGEST_QUOTE]}…'" if len(text) > _LONGEST_QUOTE else f"'{text}'"


def _unexpected(repair: Repair, context: ErrorContext) -> Problem:
    gap = repair.gap
    start, end, token = context.source.token(gap.start)
    if repair.removed < end:
        end, token = repair.removed, token[: repair.removed - start]
    fixes = _fix(f"Remove {_quoted(token)}", start, end, "") if repair.removed == end and not repair.tokens else ()
    if token.startswith(b"<*") and token.endswith(b"*>"):
        plain = Fix("Make it a plain comment", (Edit(start, start + 1, "/"), Edit(end - 1, end, "/")))
        message = "a doc comment can stand only before a declaration; use /* */ here"
        return Problem(Code.MISPLACED_DOC, message, start, start + 2, fixes=(plain,))
    if not token.isascii() and token[:1] not in b"\"'`":
        message = f"{_quoted(token)} has a character that may stand only in strings and comments"
    elif token == b"}" and context.source.open_braces < 0:
        message = "this '}' closes nothing"
    elif context.recognizer.may_end(gap.state):
        message = f"expected a declaration, not {_quoted(token)}"
    elif context.fits(gap.state, b"defer"):
        message = f"expected a statement, not {_quoted(token)}"
    elif repair.tokens and repair.tokens[0] not in BLOCK_ENDS:
        message = f"expected {_wanted(repair.tokens[0], gap, context)}, not {_quoted(token)}"
    else:
        message = f"unexpected {_quoted(token)}"
    return Problem(Code.UNEXPECTED_TOKEN, message, start, min(end, context.source.line_end(start)), fixes=fixes)


def _miscased(repair: Repair, context: ErrorContext) -> Problem:
    start, end = repair.gap.start, repair.removed
    word, case = context.text[start:end].decode(), case_of(repair.tokens[0].decode()) or Case.LOWER
    if word in context.reserved:
        return Problem(Code.RESERVED_WORD, f"'{word}' is a keyword, so it cannot be used as a name", start, end)
    if case is Case.TYPE and context.version and (spelt := respelt_type(word, context.version)):
        message = f"'{word}' is not part of C3 {context.version.label}; use '{spelt}'"
        return Problem(Code.WRONG_VERSION, message, start, end, fixes=_fix(f"Use '{spelt}'", start, end, spelt))
    spelt = recased(word, case)
    fixes = _fix(f"Write '{spelt}'", start, end, spelt) if spelt and spelt not in context.reserved else ()
    return Problem(Code.NAME_CASE, f"{_NAME_KINDS[case]} {case.value}, unlike '{word}'", start, end, fixes=fixes)


def _wanted(token: bytes, gap: Gap, context: ErrorContext) -> str:
    if token not in PLACEHOLDERS:
        return "an operator" if token == b"+" else _quoted(token.strip())
    if context.before(gap) == b".":
        return "a member's name"
    return "an expression" if context.fits(gap.state, b"null") else _NAMES[token]


def _missing(repair: Repair, context: ErrorContext) -> Problem:
    gap, tokens, source = repair.gap, repair.tokens, context.source
    first, previous = tokens[0] if tokens else b";", context.before(gap)
    if previous in (b",", b"(", b"[") and first in (b")", b"]") and context.fits(gap.state, b"null"):
        wanted = f"an expression or {_quoted(first)}"
    else:
        wanted = _wanted(first, gap, context)
    leads = (
        first in (b"fn", b"const")
        or first.startswith(b"$end")
        or (first == TYPE and len(tokens) == 1 and not previous.isalpha())
    )
    if leads or not previous.strip() or (previous in (b";", b"{", b"}") and first in PLACEHOLDERS):
        start, end, after = source.token(gap.start)
        if not after:
            start = end = gap.end
        message = f"expected {wanted} before {_quoted(after)}" if after else f"expected {wanted}"
    else:
        start, end = max(gap.previous, source.line_start(gap.end)), gap.end
        message = f"expected {wanted} after {_quoted(previous)}"
        following = context.refused
        # Between two items of a list, or before a body, the mistake may be on either line, so both are marked.
        if gap is context.here and (first == b"," or following.text == b"{") and following.start - end < _LONGEST_QUOTE:
            end = following.end if source.breaks_line(end, following.start) else end
    if first.startswith(b"$end") and (opening := _unclosed_directive(first, gap, context)) is not None:
        return _never_closed(repair, opening, context)
    if first == b";" and previous in (b")", b"else") and context.fits(gap.state, b"defer"):
        return Problem(Code.MISSING_TOKEN, f"expected a statement or '{{' after {_quoted(previous)}", start, end)
    if tokens == HEADER:
        message = "expected a function's signature before '{'"
    elif first == b";" and len(tokens) == 1 and not context.fits(repair.state, b")"):
        message = f"expected ';' after this {'statement' if context.fits(repair.state, b'defer') else 'declaration'}"
    elif first == b"}" and (brace := _unclosed_brace(gap, context)) is not None:
        start, end, message = brace, brace + 1, "this '{' is never closed: expected '}'"
    elif first == b" *>":
        start = max(context.text.rfind(b"<*", 0, gap.end), 0)
        end, message = start + 2, "this doc comment is never closed: expected '*>'"
    return Problem(Code.MISSING_TOKEN, message, start, end, fixes=_insertion(repair, context, leads=leads))


def _unclosed_directive(closer: bytes, gap: Gap, context: ErrorContext) -> int | None:
    """The start of the `$if`, `$for`, `$foreach` or `$switch` that lacks its end."""
    opened = []
    for match in re.finditer(rb"\$(end)?%b\b" % closer.removeprefix(b"$end"), context.source.code[: gap.end]):
        if not match[1]:
            opened.append(match.start())
        elif opened:
            opened.pop()
    return opened[-1] if opened else None


def _never_closed(repair: Repair, opening: int, context: ErrorContext) -> Problem:
    source, gap, closer = context.source, repair.gap, repair.tokens[0].decode()
    keyword, fixes = source.token(opening), tuple[Fix, ...]()
    if len(repair.tokens) == 1:
        has_lines = source.breaks_line(gap.end, gap.start)
        at = (
            min(source.line_end(gap.end), gap.start)
            if has_lines and b"/*" not in context.text[gap.end : gap.start]
            else gap.end
        )
        before = line_break(context.text) + source.indentation(opening).decode() if has_lines else " "
        fixes = _fix(f"Insert '{closer}'", at, at, before + closer)
    message = f"this {_quoted(keyword.text)} is never closed: expected '{closer}'"
    return Problem(Code.MISSING_TOKEN, message, keyword.start, keyword.end, fixes=fixes)


def _unclosed_brace(gap: Gap, context: ErrorContext) -> int | None:
    for brace, partner in context.source.unmatched_braces:
        if context.text.startswith(b"{", brace) and brace < gap.end and partner in (gap.end, None):
            return brace
    return None


def _insertion(repair: Repair, context: ErrorContext, *, leads: bool) -> tuple[Fix, ...]:
    gap, words = repair.gap, [token.decode().strip() for token in repair.tokens]
    if repair.tokens == (TYPE,) and context.before(gap) == b"fn":
        return _fix("Insert 'void'", gap.start, gap.start, "void ")
    if not words or words == ["+"] or any(token in PLACEHOLDERS for token in repair.tokens):
        return ()
    title = f"Insert '{''.join(words)}'"
    if leads:
        return _fix(title, gap.start, gap.start, " ".join(words) + " ")
    if words == ["}"] and (brace := _unclosed_brace(gap, context)) and context.source.breaks_line(brace, gap.start):
        newline = line_break(context.text)
        return _fix(title, gap.end, gap.end, f"{newline}{context.source.indentation(brace).decode()}}}")
    return _fix(title, gap.end, gap.end, "".join(word if word in ");],:(" else f" {word}" for word in words))
