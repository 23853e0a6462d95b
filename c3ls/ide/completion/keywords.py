"""Keywords, built-in types and `$$` built-ins."""

from c3ls.ide.completion.context import CompletionContext
from c3ls.ide.completion.cursor_analysis import CursorAnalysis
from c3ls.ide.completion.item import ItemKind, Proximity
from c3ls.ide.render.help_intrinsics import INTRINSICS
from c3ls.semantics.model.types import BOOL, VOID_POINTER
from c3ls.syntax.differences import Difference
from c3ls.syntax.keywords import keywords, type_keywords
from c3ls.syntax.version import Version

_LOOPS = frozenset({"for_stmt", "foreach_stmt", "while_stmt", "do_stmt"})
_REQUIRED_ANCESTORS = {
    "continue": _LOOPS,
    "break": _LOOPS | {"switch_body", "labelled"},
    "nextcase": frozenset({"switch_body"}),
}
_OPERANDS = ("fn", "lengthof")
_LITERALS = {"true": BOOL, "false": BOOL, "null": VOID_POINTER}
_TYPE_FORMS = frozenset({"$typeof", "$typefrom", "$evaltype", "$vatype", "$Typeof", "$Typefrom"})
# 0.8.3 tries these out as other spellings of keywords that it already has.
_EXPERIMENTAL = frozenset(
    {"distinct", "cenum", "constset", "faultset", "faultconst", "excuse", "attrgroup", "attrmacro"}
)


def complete_keywords(context: CompletionContext) -> None:
    at_cursor, version = context.at_cursor, context.db.version
    types = type_keywords(version)
    is_operand = at_cursor.tokens.accepts_value and not at_cursor.is_statement
    type_nearness = Proximity.PATH if is_operand else Proximity.MODULE
    for word in keywords(version) - _experimental(version):
        if context.matcher.quality(word) is None:
            continue
        if word in types or word in _TYPE_FORMS:
            if at_cursor.tokens.accepts_type:
                context.add(word, ItemKind.BUILTIN_TYPE, Proximity.RARE if word[0] == "$" else type_nearness)
        elif at_cursor.tokens.accepts_keyword(word) and _is_valid_here(at_cursor, word):
            is_rare = (word[0] == "$" and not context.matcher.sigil) or (
                word in _OPERANDS and at_cursor.tokens.accepts_value
            )
            item = context.add(word, ItemKind.KEYWORD, Proximity.RARE if is_rare else Proximity.KEYWORD)
            item.type = _LITERALS.get(word, item.type)
    if context.matcher.sigil == "$$" and at_cursor.tokens.accepts_value:
        for name in INTRINSICS:
            context.add("$$" + name, ItemKind.INTRINSIC, Proximity.VISIBLE)
    context.is_incomplete |= context.cursor.typed in ("", "$") and at_cursor.tokens.accepts_value


def _is_valid_here(at_cursor: CursorAnalysis, word: str) -> bool:
    """Whether c3c accepts the keyword here. The grammar is laxer."""
    if word.startswith("$va"):
        return (
            any(node.type == "macro_declaration" for node in at_cursor.ancestors)
            or at_cursor.parent(1) == "doc_comment"
        )
    if word == "fault":
        return at_cursor.tokens.accepts(b"import")
    if word == "module":
        return at_cursor.db.version.may_have(Difference.MODULE_ALIAS) or at_cursor.tokens.accepts(b"import")
    if word in ("const", "inline") and at_cursor.parent(1) == "enum_declaration":
        version, is_enum = (
            at_cursor.db.version,
            at_cursor.draft.text.startswith(b"enum", at_cursor.ancestors[1].start_byte),
        )
        if word == "const":
            return is_enum and version.may_have(Difference.CONST_ENUM)
        return not is_enum or version.may_have(Difference.INLINE_ENUM)
    if word not in _REQUIRED_ANCESTORS:
        return True
    for node in at_cursor.ancestors:
        form = "labelled" if node.type == "if_stmt" and node.child_by_field_name("label") else node.type
        if form in _REQUIRED_ANCESTORS[word]:
            return True
        if form in ("lambda_expr", "defer_stmt"):
            break
    return False


def _experimental(version: Version) -> frozenset[str]:
    """Synonyms that C3 tried out, which are not worth learning."""
    if version.may_have(Difference.EXCUSE_IS_USUAL):
        return _EXPERIMENTAL - {"excuse", "constset", "attrmacro"}
    return _EXPERIMENTAL if version.has(Difference.ALIAS_KEYWORD) else frozenset()
