"""What only the old release's grammar can tell, since the new one reads the same text in another way."""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.support.view import descendants, insert, operator_of, parent_of
from c3ls.ide.upgrade.nodes import tokens
from c3ls.ide.upgrade.overlay import Overlay, Rewrite
from c3ls.jobs import Job
from c3ls.syntax.differences import Difference
from c3ls.syntax.keywords import keywords
from c3ls.syntax.parsed import Parsed
from c3ls.syntax.rules.check import parenthesized
from c3ls.syntax.version import Version
from c3ls.text.edits import Edit

_TIGHTER_THAN_FALLBACK = frozenset({"&", "|", "^", "<<", ">>", "*", "/", "%"})


def keep_old_reading(overlay: Overlay, origin: Version) -> Job[None]:
    target, old = overlay.program.version, Version(origin.last, origin.last)
    renamed = {word: _free_name(overlay, word) for word in keywords(target) - keywords(old) if word.isalpha()}
    has_tighter_fallback = target.has(Difference.TIGHT_FALLBACK) and not old.has(Difference.TIGHT_FALLBACK)
    loses_literals = old.has(Difference.LITERAL_AFTER_BARE_TYPE) and not target.may_have(
        Difference.LITERAL_AFTER_BARE_TYPE
    )
    words = [each.encode() for each in renamed] + [b"??", b"?:"] * has_tighter_fallback + [b"{"] * loses_literals
    found = {}
    for item in overlay.items(*words) if words else ():
        parsed = Parsed(item.text, old)
        # One that the old release cannot read has been brought forward by hand.
        if not parsed.errors:
            edits = [*_new_keywords(parsed, renamed)]
            edits += _fallbacks(parsed) if has_tighter_fallback else ()
            edits += _literals(parsed) if loses_literals else ()
            found[item] = [Rewrite(edits)]
        yield
    overlay.apply(found)


def _free_name(overlay: Overlay, word: str) -> str:
    name = f"{word}_"
    while any(item.mentions({name.encode()}) for item in overlay.items(name.encode())):
        name += "_"
    return name


def _new_keywords(parsed: Parsed, renamed: dict[str, str]) -> Iterator[Edit]:
    """A name such as `sz` or `alias` gets a `_`, wherever it stands."""
    for token in tokens(parsed, rf"\b(?:{'|'.join(renamed)})\b") if renamed else ():
        if token.type == "ident":
            yield Edit(*token.byte_range, renamed[parsed.text_of(token)])


def _fallbacks(parsed: Parsed) -> Iterator[Edit]:
    """`??` and `?:` bound as loosely as a ternary, and now bind tighter than `+`."""
    for operator in tokens(parsed, r"(?<!\?)\?[?:](?!\?)"):
        if (fallback := parent_of(operator)).type == "elvis_orelse_expr":
            operands = fallback.child_by_field_name("left"), fallback.child_by_field_name("right")
            yield from (edit for each in operands if each and _is_loose(each) for edit in parenthesized(each))


def _is_loose(operand: Node) -> bool:
    is_loose_binary = operand.type == "binary_expr" and operator_of(operand) not in _TIGHTER_THAN_FALLBACK
    return is_loose_binary or operand.type == "ternary_expr"


def _literals(parsed: Parsed) -> Iterator[Edit]:
    """`Point {}` was a value, and would now be a generic type."""
    for node in descendants([parsed.root], into_lambdas=True):
        if node.type == "typed_initializer_list" and parsed.chars[node.start_byte] != "(":
            type_ = node.child_by_field_name("type")
            yield from parenthesized(type_) if type_ is not None else ()
            if parent_of(node).type in ("field_expr", "subscript_expr") and node == parent_of(node).children[0]:
                yield from (insert(node.start_byte, "("), insert(node.end_byte, ")"))
