"""The words that the language itself has: keywords, built-in types, attributes and contract tags."""

import re

from c3ls.ide.completion.offers import Form, Nearness, Question
from c3ls.ide.completion.place import Place
from c3ls.ide.render.help_intrinsics import INTRINSICS
from c3ls.semantics.types import BOOL, VOID_POINTER
from c3ls.syntax.attributes import Site, builtin_attributes
from c3ls.syntax.keywords import keywords, type_keywords
from c3ls.syntax.version import Version

_LOOPS = frozenset({"for_stmt", "foreach_stmt", "while_stmt", "do_stmt"})
_NEEDS_AROUND = {
    "continue": _LOOPS,
    "break": _LOOPS | {"switch_body", "labelled"},
    "nextcase": frozenset({"switch_body"}),
}
_OPERANDS = ("fn", "lengthof")
_LITERALS = {"true": BOOL, "false": BOOL, "null": VOID_POINTER}
_TYPE_FORMS = frozenset({"$typeof", "$typefrom", "$evaltype", "$vatype", "$Typeof", "$Typefrom"})
# 0.8.3 tries these out as other spellings of keywords that it already has.
_EXPERIMENTS = frozenset(
    {"distinct", "cenum", "constset", "faultset", "faultconst", "excuse", "attrgroup", "attrmacro"}
)
_SITES = {
    "module": Site.MODULE,
    "import_path": Site.IMPORT,
    "func_declaration": Site.FUNCTION,
    "func_definition": Site.FUNCTION,
    "lambda_expr": Site.FUNCTION,
    "macro_declaration": Site.MACRO,
    "global_declaration": Site.GLOBAL,
    "const_declaration": Site.CONSTANT,
    "local_decl_after_type": Site.LOCAL,
    "var_decl": Site.LOCAL,
    "parameter": Site.PARAMETER,
    "struct_declaration": Site.STRUCT | Site.UNION,
    "inner_struct": Site.MEMBER | Site.STRUCT,
    "bitstruct_declaration": Site.BITSTRUCT,
    "inner_bitstruct": Site.MEMBER | Site.BITSTRUCT,
    "enum_declaration": Site.ENUM,
    "fault_declaration": Site.FAULT,
    "fault_constant": Site.FAULT,
    "distinct_declaration": Site.TYPEDEF,
    "interface_declaration": Site.INTERFACE,
    "define_declaration": Site.ALIAS | Site.FUNCTION_TYPE,
    "struct_member_declaration": Site.MEMBER,
    "enum_param_declaration": Site.MEMBER,
    "bitstruct_def": Site.BITSTRUCT_MEMBER,
    "enum_constant": Site.ENUM_VALUE,
    "call_expr": Site.CALL,
    "switch_stmt": Site.SWITCH,
    "asm_block_stmt": Site.ASM,
    "attrdef_declaration": ~Site(0),
    "ct_include_stmt": Site.MODULE,
    "ct_exec_stmt": Site.MODULE,
}
# These hold their attributes with no node in between.
_BARE_HOLDERS = ("import_path", "call_expr", "switch_stmt", "asm_block_stmt")
_TAKES_ARGUMENT = frozenset(
    "@align @callconv @cname @extern @feat @format @if @link @nosanitize @operator @operator_r @operator_s "  # noqa: SIM905
    "@section @tag".split()
)
_INDEXING = ("len", "[]", "&[]", "[]=")
_ARITHMETIC = ("+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>")
_LITERAL_ARGUMENT = re.compile(rb"(@operator(?:_[rs])?|[@$]feat(?:ure)?)\s*\([^()]*$")
_TAG_PLACE = re.compile(rb"(?:<\*)?")
_MODE_PLACE = re.compile(rb"(?:<\*)?\s*@param\s*\[\s*&?")


def offer_keywords(question: Question) -> None:
    place, version = question.place, question.world.version
    types = type_keywords(version)
    is_operand = place.outlook.takes_value and not place.is_statement
    type_nearness = Nearness.PATH if is_operand else Nearness.MODULE
    for word in keywords(version) - (_EXPERIMENTS if version > Version.V06 else frozenset()):
        if question.matcher.quality(word) is None:
            continue
        if word in types or word in _TYPE_FORMS:
            if place.outlook.takes_type:
                question.offer(word, Form.BUILTIN_TYPE, Nearness.RARE if word[0] == "$" else type_nearness)
        elif place.outlook.takes_keyword(word) and _is_at_home(place, word):
            is_rare = (word[0] == "$" and not question.matcher.sigil) or (
                word in _OPERANDS and place.outlook.takes_value
            )
            offer = question.offer(word, Form.KEYWORD, Nearness.RARE if is_rare else Nearness.KEYWORD)
            offer.type = _LITERALS.get(word, offer.type)
    if question.matcher.sigil == "$$" and place.outlook.takes_value:
        for name in INTRINSICS:
            question.offer("$$" + name, Form.INTRINSIC, Nearness.VISIBLE)
    question.is_open_ended |= question.cursor.typed in ("", "$") and place.outlook.takes_value


def _is_at_home(place: Place, word: str) -> bool:
    """Whether it is valid where the grammar, which is laxer than the compiler, takes it."""
    if word.startswith("$va"):
        return any(node.type == "macro_declaration" for node in place.around) or place.parent(1) == "doc_comment"
    if word == "fault":
        return place.outlook.takes(b"import")
    if word == "module":
        return place.world.version > Version.V06 or place.outlook.takes(b"import")
    if word in ("const", "inline") and place.parent(1) == "enum_declaration":
        version, is_enum = place.world.version, place.draft.text.startswith(b"enum", place.around[1].start_byte)
        return is_enum and version is Version.V07 if word == "const" else not is_enum or version < Version.V08
    if word not in _NEEDS_AROUND:
        return True
    for node in place.around:
        form = "labelled" if node.type == "if_stmt" and node.child_by_field_name("label") else node.type
        if form in _NEEDS_AROUND[word]:
            return True
        if form in ("lambda_expr", "defer_stmt"):
            break
    return False


def attribute_site(place: Place) -> Site | None:
    """What an attribute at the cursor would be attached to."""
    if place.node.type != "at_ident":
        return None
    if place.parent() != "attribute":
        return _SITES[place.parent()] if place.parent() in _BARE_HOLDERS else None
    level = 2 if place.parent(1) == "attributes" else 1
    return Site.INTERFACE_METHOD if place.parent(level + 1) == "interface_body" else _SITES.get(place.parent(level))


def offer_attributes(question: Question, site: Site) -> None:
    place = question.place
    siblings = place.around[1].named_children if place.parent(1) == "attributes" else []
    written = {place.draft.text[slice(*each.byte_range)].decode().partition("(")[0] for each in siblings}
    for name, sites in builtin_attributes(question.world.version).items():
        if sites & site and (name not in written or name in ("@tag", "@link")):
            offer = question.offer(name, Form.ATTRIBUTE, Nearness.KEYWORD)
            if name in _TAKES_ARGUMENT and not question.cursor.line_after.startswith(b"("):
                offer.snippet = name + "($1)"


def offer_literal_arguments(question: Question) -> bool:
    """Returns whether the cursor is in an argument that is no expression."""
    taker = _LITERAL_ARGUMENT.search(question.cursor.line_before)
    if taker is None:
        return False
    if taker[1].startswith(b"@operator"):
        for operator in _overloadable(question.world.version, is_reversed=taker[1] != b"@operator"):
            question.offer(operator, Form.KEYWORD, Nearness.KEYWORD)
    elif b"feat" in taker[1]:
        for feature in question.world.target.features or ():
            question.offer(feature, Form.WORD, Nearness.VISIBLE)
    return True


def _overloadable(version: Version, *, is_reversed: bool) -> list[str]:
    """`@operator_r` and `@operator_s` are reversed: they take only operators with two operands."""
    if version is Version.V06:
        return [] if is_reversed else [*_INDEXING]
    binary = [*_ARITHMETIC, "==", "!=" if version < Version.V08 else "<"]
    return binary if is_reversed else [*_INDEXING, *binary, "~", *(each + "=" for each in _ARITHMETIC)]


def offer_contract_words(question: Question) -> bool:
    """Returns whether it is a place for these, and for nothing else."""
    before, outlook = question.cursor.line_before, question.place.outlook
    if _MODE_PLACE.fullmatch(before):
        for mode in ("in", "out", "inout"):
            question.offer(mode, Form.KEYWORD, Nearness.KEYWORD)
        return True
    if not _TAG_PLACE.fullmatch(before) or (outlook.takes_value and before != b"<*"):
        return False
    faults = "@return" + question.world.version.optional_mark
    for tag in ("@param", "@require", "@ensure", "@return", faults, "@pure", "@deprecated"):
        question.offer(tag, Form.CONTRACT, Nearness.KEYWORD)
    return True


def offer_undocumented_parameters(question: Question) -> None:
    place, cursor = question.place, question.cursor
    contracts = place.around[1].named_children if place.parent(1) == "doc_comment" else []
    names = (each.child_by_field_name("name") for each in contracts if each.type == "param_contract")
    documented = {place.draft.text[slice(*name.byte_range)].decode() for name in names if name is not None}
    for symbol, type_ in place.unresolved.candidates if place.unresolved else ():
        if symbol.name and symbol.name not in documented and not cursor.path:
            question.offer_symbol(symbol, Nearness.LOCAL, symbol.name + ":", type_)
