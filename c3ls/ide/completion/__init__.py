"""Completion: the grammar says what kinds of word fit at the cursor, and the analysis says which names."""

from typing import NamedTuple

from c3ls.ide.common.imports import import_edits
from c3ls.ide.completion import members, module_names, scope, words
from c3ls.ide.completion.cursor import Terrain, cursor_at
from c3ls.ide.completion.offers import Form, Nearness, Options, Question
from c3ls.ide.completion.place import place_of, probe_operand
from c3ls.ide.completion.presenting import Entry, Presenter
from c3ls.ide.completion.ranking import best_offers
from c3ls.index.source import SourceFile
from c3ls.index.summary import TYPE_KINDS
from c3ls.semantics.analysis import Site
from c3ls.semantics.program import Program, World
from c3ls.semantics.types import Named
from c3ls.syntax.attributes import Site as AttributeSite

_DEFAULTS = Options()
_WITHOUT_USER_ATTRIBUTES = AttributeSite.IMPORT | AttributeSite.CALL | AttributeSite.SWITCH | AttributeSite.ASM


class Completions(NamedTuple):
    entries: list[Entry]  # the best first
    start: int  # of the word at the cursor
    end: int
    is_incomplete: bool  # whether to ask again as the word grows
    world: World


def complete(
    program: Program, file: SourceFile, offset: int, options: Options = _DEFAULTS, trigger: str = ""
) -> Completions:
    """`trigger` is the character that made the editor ask, if one did."""
    cursor = cursor_at(file, offset, program.version)
    if cursor is None:
        return Completions([], offset, offset, False, program.world)
    start, end = cursor.item.start + cursor.start, cursor.item.start + cursor.end
    before = file.text[max(start - 2, 0) : start]
    is_stray = (trigger == ":" and before != b"::") or (trigger == "." and before == b"..")
    if cursor.terrain is Terrain.TEXT or is_stray or cursor.typed[:1].isdigit():
        return Completions([], start, end, False, program.world)
    question = Question(cursor, place_of(program, cursor), options)
    _gather(question)
    offers, is_cut = best_offers(question)
    entries = list(map(Presenter(question).entry, offers))
    modules = {offer.missing_import for offer in offers} - {""}
    edits = import_edits(file, question.place.section, modules)
    for entry in entries:
        entry.import_edit = edits.get(entry.offer.missing_import)
    return Completions(entries, start, end, is_cut or question.is_open_ended, question.world)


def _gather(question: Question) -> None:
    place, cursor = question.place, question.cursor
    if cursor.terrain is Terrain.CONTRACT and words.offer_contract_words(question):
        return
    if words.offer_literal_arguments(question):
        return
    if place.parent() == "path_ident":
        module_names.offer_full_modules(question, is_import=place.parent(1) == "import_path")
    elif (site := words.attribute_site(place)) is not None:
        words.offer_attributes(question, site)
        if site not in _WITHOUT_USER_ATTRIBUTES:
            module_names.offer_module_names(question, module_names.ATTRIBUTES)
    elif "interface_impl" in (place.parent(1), place.parent(2)) and not place.outlook.takes_value:
        module_names.offer_module_names(question, module_names.INTERFACES)
    elif place.site in (None, Site.VALUE, Site.TYPE):
        _gather_names(question)
    else:
        _gather_parts(question)


def _gather_parts(question: Question) -> None:
    """Names that belong to the value, type, call or statement at hand."""
    place, found = question.place, question.place.unresolved
    assert found is not None
    is_first_step = place.parent(1) == "designator" and place.around[1].start_byte == place.around[0].start_byte
    listed = place.around[2] if is_first_step else None
    if found.site is Site.MEMBER:
        members.offer_value_members(question, found.owner)
    elif found.site is Site.TYPE_MEMBER:
        members.offer_type_members(question, found.owner)
    elif found.site is Site.TYPE_PROPERTY:
        members.offer_type_properties(question, found.owner)
    elif found.site is Site.DESIGNATOR:
        members.offer_designators(question, found.owner, listed)
    elif found.site is Site.ARGUMENT and listed is not None:
        members.offer_parameters(question, listed, " = ")
    elif found.site is Site.PARAMETER:
        words.offer_undocumented_parameters(question)
    elif found.site is Site.LABEL:
        for label, _ in found.candidates:
            question.offer_symbol(label, Nearness.LOCAL)


def _gather_names(question: Question) -> None:
    place, cursor = question.place, question.cursor
    outlook, is_bare = place.outlook, not cursor.path
    if place.parent() in ("func_declaration", "func_definition", "macro_declaration") and outlook.takes(b"q("):
        _gather_method_names(question)
    if is_bare:
        _gather_self(question)
    # Where a new name may stand as well as a type, a lowercase word is more likely the name.
    may_name = outlook.takes(b"q(") or outlook.takes(b"q:")
    is_naming = may_name and not outlook.takes_value and cursor.typed[:1].islower() and is_bare
    if is_naming and not cursor.line_before.endswith(b"macro"):
        return
    if any(node.type == "asm_stmt" for node in place.around):
        question.place = probe_operand(question.world.program, cursor, outlook)
        scope.offer_locals(question)
        return
    if is_bare:
        words.offer_keywords(question)
        scope.offer_whole_cases(question)
    if not (outlook.takes_value or outlook.takes_type):
        return
    if is_bare:
        scope.offer_locals(question, types_only=not outlook.takes_value)
        scope.offer_generic_parameters(question)
        scope.offer_expected_values(question)
        members.offer_labels_of_list(question)
    if question.matcher.sigil in ("", "@"):
        module_names.offer_module_names(question, module_names.VALUES if outlook.takes_value else TYPE_KINDS)
        module_names.offer_path_segments(question)


def _gather_method_names(question: Question) -> None:
    receiver = question.place.around[0].child_by_field_name("receiver")
    reference = receiver and question.place.analysis.reference_at(receiver.start_byte)
    if reference is not None and isinstance(reference.type, Named):
        members.offer_interface_methods(question, reference.type.symbol)


def _gather_self(question: Question) -> None:
    """A method's first parameter needs no type."""
    place = question.place
    owner = next((node for node in place.around if node.child_by_field_name("receiver") is not None), None)
    listed = owner and owner.child_by_field_name("parameters")
    written = b"".join(place.draft.text[listed.start_byte : question.cursor.start].split()) if listed else b""
    if written == b"(":
        question.offer("self", Form.KEYWORD, Nearness.EXPECTED).before = "&"
    if written in (b"(", b"(&"):
        question.offer("self", Form.KEYWORD, Nearness.LOCAL)
