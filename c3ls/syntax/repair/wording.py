"""Says what a mend mended."""

from c3ls.syntax.keywords import respelt_type
from c3ls.syntax.repair.endings import BLOCK_ENDS
from c3ls.syntax.repair.mend import (
    ATTRIBUTE,
    BLOCK,
    CONSTANT,
    HEADER,
    NAME,
    PLACEHOLDERS,
    TYPE,
    VARIABLE,
    Gap,
    Mend,
    Way,
)
from c3ls.syntax.repair.site import Site
from c3ls.syntax.spelling import Case, case_of, recased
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


def describe(mend: Mend, site: Site) -> Problem:
    if mend.way is Way.SUPPLY:
        return _missing(mend, site)
    start, end = mend.gap.start, mend.removed
    if mend.way is Way.CLOSE_QUOTE:
        quote = chr(site.text[start])
        literal = "character" if quote == "'" else "string"
        message = f"this {literal} has no closing {quote} on its line"
        return Problem("unclosed-literal", message, start, end, fixes=_fix(f"Insert {quote}", end, end, quote))
    if mend.way is Way.RECASE:
        return _miscased(mend, site)
    if mend.way is Way.MOVE_TO_TYPE:
        name, suffix = site.before(mend.gap).decode(), site.text[start:end].decode(errors="replace")
        type_end = site.gaps[-2].end if len(site.gaps) > 1 else mend.gap.previous
        # C lists the outermost length first, and C3 last.
        moved = "".join(f"[{each}]" for each in reversed(suffix[1:-1].split("][")))
        fix = Fix(f"Move '{suffix}' to the type", (Edit(type_end, type_end, moved), Edit(start, end, "")))
        return Problem(
            "unexpected-token", f"'{suffix}' belongs after the type, not after '{name}'", start, end, fixes=(fix,)
        )
    if mend.way is Way.REPLACE:
        wanted = mend.tokens[0].decode()
        message = f"expected '{wanted}' instead of {_quoted(site.text[start:end])}"
        return Problem("unexpected-token", message, start, end, fixes=_fix(f"Write '{wanted}'", start, end, wanted))
    return _unexpected(mend, site)


def _fix(title: str, start: int, end: int, text: str) -> tuple[Fix, ...]:
    return (Fix(title, (Edit(start, end, text),)),)


def _quoted(token: bytes) -> str:
    text = token.decode(errors="replace").splitlines()[0] if token.strip() else ""
    text = text if text.isprintable() else ascii(text)[1:-1]
    return f"'{text[:_LONGEST_QUOTE]}…'" if len(text) > _LONGEST_QUOTE else f"'{text}'"


def _unexpected(mend: Mend, site: Site) -> Problem:
    gap = mend.gap
    start, end, token = site.layout.token(gap.start)
    if mend.removed < end:
        end, token = mend.removed, token[: mend.removed - start]
    fixes = _fix(f"Remove {_quoted(token)}", start, end, "") if mend.removed == end and not mend.tokens else ()
    if token.startswith(b"<*") and token.endswith(b"*>"):
        plain = Fix("Make it a plain comment", (Edit(start, start + 1, "/"), Edit(end - 1, end, "/")))
        message = "a doc comment can stand only before a declaration; use /* */ here"
        return Problem("misplaced-doc", message, start, start + 2, fixes=(plain,))
    if not token.isascii() and token[:1] not in b"\"'`":
        message = f"{_quoted(token)} has a character that may stand only in strings and comments"
    elif token == b"}" and site.layout.open_braces < 0:
        message = "this '}' closes nothing"
    elif site.recognizer.may_end(gap.state):
        message = f"expected a declaration, not {_quoted(token)}"
    elif site.fits(gap.state, b"defer"):
        message = f"expected a statement, not {_quoted(token)}"
    elif mend.tokens and mend.tokens[0] not in BLOCK_ENDS:
        message = f"expected {_wanted(mend.tokens[0], gap, site)}, not {_quoted(token)}"
    else:
        message = f"unexpected {_quoted(token)}"
    return Problem("unexpected-token", message, start, min(end, site.layout.line_end(start)), fixes=fixes)


def _miscased(mend: Mend, site: Site) -> Problem:
    start, end = mend.gap.start, mend.removed
    word, case = site.text[start:end].decode(), case_of(mend.tokens[0].decode()) or Case.LOWER
    if word in site.reserved:
        return Problem("reserved-word", f"'{word}' is a keyword, so it cannot be used as a name", start, end)
    if case is Case.TYPE and site.version and (spelt := respelt_type(word, site.version)):
        message = f"'{word}' is not part of C3 {site.version.label}; use '{spelt}'"
        return Problem("wrong-version", message, start, end, fixes=_fix(f"Use '{spelt}'", start, end, spelt))
    spelt = recased(word, case)
    fixes = _fix(f"Write '{spelt}'", start, end, spelt) if spelt and spelt not in site.reserved else ()
    return Problem("name-case", f"{_NAME_KINDS[case]} {case.value}, unlike '{word}'", start, end, fixes=fixes)


def _wanted(token: bytes, gap: Gap, site: Site) -> str:
    if token not in PLACEHOLDERS:
        return "an operator" if token == b"+" else _quoted(token.strip())
    if site.before(gap) == b".":
        return "a member's name"
    return "an expression" if site.fits(gap.state, b"null") else _NAMES[token]


def _missing(mend: Mend, site: Site) -> Problem:
    gap, tokens, layout = mend.gap, mend.tokens, site.layout
    first, previous = tokens[0] if tokens else b";", site.before(gap)
    if previous in (b",", b"(", b"[") and first in (b")", b"]") and site.fits(gap.state, b"null"):
        wanted = f"an expression or {_quoted(first)}"
    else:
        wanted = _wanted(first, gap, site)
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
        following = site.refused
        # What is missing between two items of a list, or before a body, is as much the fault of the second line.
        if gap is site.here and (first == b"," or following.text == b"{") and following.start - end < _LONGEST_QUOTE:
            end = following.end if layout.breaks_line(end, following.start) else end
    if tokens == HEADER:
        message = "expected a function's signature before '{'"
    elif first == b";" and len(tokens) == 1 and not site.fits(mend.state, b")"):
        message = f"expected ';' after this {'statement' if site.fits(mend.state, b'defer') else 'declaration'}"
    elif first == b"}" and (brace := _unclosed_brace(gap, site)) is not None:
        start, end, message = brace, brace + 1, "this '{' is never closed: expected '}'"
    elif first == b" *>":
        start = max(site.text.rfind(b"<*", 0, gap.end), 0)
        end, message = start + 2, "this doc comment is never closed: expected '*>'"
    return Problem("missing-token", message, start, end, fixes=_insertion(mend, site, leads=leads))


def _unclosed_brace(gap: Gap, site: Site) -> int | None:
    for brace, partner in site.layout.slips:
        if site.text.startswith(b"{", brace) and brace < gap.end and partner in (gap.end, None):
            return brace
    return None


def _insertion(mend: Mend, site: Site, *, leads: bool) -> tuple[Fix, ...]:
    gap, words = mend.gap, [token.decode().strip() for token in mend.tokens]
    if not words or words == ["+"] or any(token in PLACEHOLDERS for token in mend.tokens):
        return ()
    title = f"Insert '{''.join(words)}'"
    if leads:
        return _fix(title, gap.start, gap.start, " ".join(words) + " ")
    if words == ["}"] and (brace := _unclosed_brace(gap, site)) and site.layout.breaks_line(brace, gap.start):
        newline = line_break(site.text)
        return _fix(title, gap.end, gap.end, f"{newline}{site.layout.indentation(brace).decode()}}}")
    return _fix(title, gap.end, gap.end, "".join(word if word in ");],:(" else f" {word}" for word in words))
