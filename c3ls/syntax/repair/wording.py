"""Says what a mend mended."""

from c3ls.syntax.keywords import respelt_type
from c3ls.syntax.repair.mend import ATTRIBUTE, CONSTANT, HEADER, NAME, PLACEHOLDERS, TYPE, VARIABLE, Gap, Mend, Way
from c3ls.syntax.repair.search import BLOCK_ENDS, Search
from c3ls.syntax.spelling import Case, case_of, recased
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix, Problem

_NAMES = {
    NAME: "a name",
    TYPE: "a type",
    CONSTANT: "an uppercase name",
    VARIABLE: "a '$' name",
    ATTRIBUTE: "an attribute name",
}
_NAME_KINDS = {Case.LOWER: "this name", Case.TYPE: "a type's name", Case.UPPER: "a constant's name"}
_LONGEST_QUOTE = 30


def describe(mend: Mend, search: Search) -> Problem:
    if mend.way is Way.SUPPLY:
        return _missing(mend, search)
    start, end = mend.gap.start, mend.removed
    if mend.way is Way.CLOSE_QUOTE:
        quote = chr(search.text[start])
        message = f"this {'character' if quote == chr(39) else 'string'} has no closing {quote} on its line"
        return Problem("unclosed-literal", message, start, end, fixes=_fix(f"Insert {quote}", end, end, quote))
    if mend.way is Way.RECASE:
        return _miscased(mend, search)
    if mend.way is Way.MOVE_TO_TYPE:
        name, suffix = search.before(mend.gap).decode(), search.text[start:end].decode(errors="replace")
        type_end = search.gaps[-2].end if len(search.gaps) > 1 else mend.gap.previous
        # C lists the outermost length first, and C3 last.
        moved = "".join(f"[{each}]" for each in reversed(suffix[1:-1].split("][")))
        fix = Fix(f"Move '{suffix}' to the type", (Edit(type_end, type_end, moved), Edit(start, end, "")))
        return Problem(
            "unexpected-token", f"'{suffix}' belongs after the type, not after '{name}'", start, end, fixes=(fix,)
        )
    if mend.way is Way.REPLACE:
        wanted = mend.tokens[0].decode()
        message = f"expected '{wanted}' instead of {_quoted(search.text[start:end])}"
        return Problem("unexpected-token", message, start, end, fixes=_fix(f"Write '{wanted}'", start, end, wanted))
    return _unexpected(mend, search)


def _fix(title: str, start: int, end: int, text: str) -> tuple[Fix, ...]:
    return (Fix(title, (Edit(start, end, text),)),)


def _quoted(token: bytes) -> str:
    text = token.decode(errors="replace").splitlines()[0] if token.strip() else ""
    text = text if text.isprintable() else ascii(text)[1:-1]
    return f"'{text[:_LONGEST_QUOTE]}…'" if len(text) > _LONGEST_QUOTE else f"'{text}'"


def _unexpected(mend: Mend, search: Search) -> Problem:
    gap = mend.gap
    start, end, token = search.layout.token(gap.start)
    if mend.removed < end:
        end, token = mend.removed, token[: mend.removed - start]
    fixes = _fix(f"Remove {_quoted(token)}", start, end, "") if mend.removed == end and not mend.tokens else ()
    if token.startswith(b"<*") and token.endswith(b"*>"):
        plain = Fix("Make it a plain comment", (Edit(start, start + 1, "/"), Edit(end - 1, end, "/")))
        message = "a doc comment can stand only before a declaration; use /* */ here"
        return Problem("misplaced-doc", message, start, start + 2, fixes=(plain,))
    if not token.isascii() and token[:1] not in b"\"'`":
        message = f"{_quoted(token)} has a character that may stand only in strings and comments"
    elif token == b"}" and search.layout.open_braces < 0:
        message = "this '}' closes nothing"
    elif search.recognizer.may_end(gap.state):
        message = f"expected a declaration, not {_quoted(token)}"
    elif search.fits(gap.state, b"defer"):
        message = f"expected a statement, not {_quoted(token)}"
    elif mend.tokens and mend.tokens[0] not in BLOCK_ENDS:
        message = f"expected {_wanted(mend.tokens[0], gap, search)}, not {_quoted(token)}"
    else:
        message = f"unexpected {_quoted(token)}"
    return Problem("unexpected-token", message, start, min(end, search.layout.line_end(start)), fixes=fixes)


def _miscased(mend: Mend, search: Search) -> Problem:
    start, end = mend.gap.start, mend.removed
    word, case = search.text[start:end].decode(), case_of(mend.tokens[0].decode()) or Case.LOWER
    if word in search.reserved:
        return Problem("reserved-word", f"'{word}' is a keyword, so it cannot be used as a name", start, end)
    if case is Case.TYPE and search.version and (spelt := respelt_type(word, search.version)):
        message = f"'{word}' is not part of C3 {search.version.label}; use '{spelt}'"
        return Problem("wrong-version", message, start, end, fixes=_fix(f"Use '{spelt}'", start, end, spelt))
    spelt = recased(word, case)
    fixes = _fix(f"Write '{spelt}'", start, end, spelt) if spelt and spelt not in search.reserved else ()
    return Problem("name-case", f"{_NAME_KINDS[case]} {case.value}, unlike '{word}'", start, end, fixes=fixes)


def _wanted(token: bytes, gap: Gap, search: Search) -> str:
    if token not in PLACEHOLDERS:
        return "an operator" if token == b"+" else _quoted(token.strip())
    if search.before(gap) == b".":
        return "a member's name"
    return "an expression" if search.fits(gap.state, b"null") else _NAMES[token]


def _missing(mend: Mend, search: Search) -> Problem:
    gap, tokens, layout = mend.gap, mend.tokens, search.layout
    first, previous = tokens[0] if tokens else b";", search.before(gap)
    if previous in (b",", b"(", b"[") and first in (b")", b"]") and search.fits(gap.state, b"null"):
        wanted = f"an expression or {_quoted(first)}"
    else:
        wanted = _wanted(first, gap, search)
    leads = (
        first in (b"fn", b"const")
        or first.startswith(b"$end")
        or (first == TYPE and len(tokens) == 1 and not previous.isalpha())
    )
    if leads or not previous.strip() or (previous in (b";", b"{", b"}") and first in PLACEHOLDERS):
        start, end, after = layout.token(gap.start)
        if not after:
            start = end = gap.end
        message = f"expected {wanted} before {_quoted(after)}" if after else f"expected {wanted}"
    else:
        start, end = max(gap.previous, layout.line_start(gap.end)), gap.end
        message = f"expected {wanted} after {_quoted(previous)}"
        following = search.refused
        # What is missing between two items of a list, or before a body, is as much the fault of the second line.
        if gap is search.here and (first == b"," or following.text == b"{") and following.start - end < _LONGEST_QUOTE:
            end = following.end if layout.breaks_line(end, following.start) else end
    if tokens == HEADER:
        message = "expected a function's signature before '{'"
    elif first == b";" and len(tokens) == 1 and not search.fits(mend.state, b")"):
        message = f"expected ';' after this {'statement' if search.fits(mend.state, b'defer') else 'declaration'}"
    elif first == b"}" and (brace := _unclosed_brace(gap, search)) is not None:
        start, end, message = brace, brace + 1, "this '{' is never closed: expected '}'"
    elif first == b" *>":
        start = max(search.text.rfind(b"<*", 0, gap.end), 0)
        end, message = start + 2, "this doc comment is never closed: expected '*>'"
    return Problem("missing-token", message, start, end, fixes=_insertion(mend, search, leads=leads))


def _unclosed_brace(gap: Gap, search: Search) -> int | None:
    for brace, partner in search.layout.slips:
        if search.text.startswith(b"{", brace) and brace < gap.end and partner in (gap.end, None):
            return brace
    return None


def _insertion(mend: Mend, search: Search, *, leads: bool) -> tuple[Fix, ...]:
    gap, words = mend.gap, [token.decode().strip() for token in mend.tokens]
    if not words or words == ["+"] or any(token in PLACEHOLDERS for token in mend.tokens):
        return ()
    title = f"Insert '{''.join(words)}'"
    if leads:
        return _fix(title, gap.start, gap.start, " ".join(words) + " ")
    if words == ["}"] and (brace := _unclosed_brace(gap, search)) and search.layout.breaks_line(brace, gap.start):
        newline = "\r\n" if b"\r\n" in search.text else "\n"
        return _fix(title, gap.end, gap.end, f"{newline}{search.layout.indentation(brace).decode()}}}")
    return _fix(title, gap.end, gap.end, "".join(word if word in ");],:(" else f" {word}" for word in words))
