"""Completion: the grammar says what kinds of word fit at the cursor, and the analysis says which names."""

import re
from typing import NamedTuple

from c3ls.ide.common.imports import import_edits
from c3ls.ide.completion import attributes, contracts, keywords, members, module_names, scope, snippets
from c3ls.ide.completion.context import CompletionContext, CompletionOptions
from c3ls.ide.completion.cursor import LexicalContext, cursor_at
from c3ls.ide.completion.cursor_analysis import analyze_cursor, probe_operand
from c3ls.ide.completion.doc_skeleton import doc_skeleton
from c3ls.ide.completion.item import CompletionItem, ItemKind, Proximity
from c3ls.ide.completion.ranking import best_items
from c3ls.ide.completion.rendering import RenderedItem, Renderer
from c3ls.index.source import SourceFile
from c3ls.index.summary import TYPE_KINDS
from c3ls.semantics.database import Database
from c3ls.semantics.model.analysis import NameKind
from c3ls.semantics.model.types import Named
from c3ls.semantics.program import Program, program_of
from c3ls.syntax.attributes import Domain

_ENDS_LINE = frozenset({"else", "do", "defer", "$else", "$endif", "$endfor", "$endforeach", "$endswitch"})
# What must precede the cursor when one of these characters made the editor ask.
_TRIGGER_CONTEXTS = {
    ":": re.compile(rb"::\Z"),
    ".": re.compile(rb"(?<!\.)\.\Z"),
    "*": re.compile(rb"<\*\Z"),
    " ": re.compile(rb"(?:\bcase|\bnextcase|[=!]=|\s=) \Z"),
}
_TRIGGER_CONTEXT_BYTES = 10
_DEFAULTS = CompletionOptions()
_WITHOUT_USER_ATTRIBUTES = Domain.IMPORT | Domain.CALL | Domain.SWITCH | Domain.ASM


class CompletionList(NamedTuple):
    items: list[RenderedItem]  # the best first
    start: int  # of the word at the cursor
    end: int
    is_incomplete: bool  # whether to ask again as the word grows
    db: Database


def complete(
    program: Program, file: SourceFile, offset: int, options: CompletionOptions = _DEFAULTS, trigger: str = ""
) -> CompletionList:
    """`trigger` is the character that made the editor ask, if one did."""
    if options.snippets and (skeleton := doc_skeleton(file, offset, program.version)) is not None:
        return CompletionList([skeleton], offset, offset, False, program.db)
    cursor = None if _is_false_trigger(file.text, offset, trigger) else cursor_at(file, offset, program.version)
    if cursor is None:
        return CompletionList([], offset, offset, False, program.db)
    start, end = cursor.item.start + cursor.start, cursor.item.start + cursor.end
    if cursor.lexical is LexicalContext.TEXT or cursor.typed[:1].isdigit() or (trigger == "*" and not cursor.typed):
        return CompletionList([], start, end, False, program.db)
    context = CompletionContext(cursor, analyze_cursor(program, cursor), options)
    if trigger == " " and not cursor.typed:
        scope.complete_expected_values(context)
        scope.complete_caught_faults(context)
    else:
        _collect(context)
    line_enders = {item.name for item in context.items if _may_end_line(context, item)}
    if cursor.typed in line_enders and not cursor.line_after:
        return CompletionList([], start, end, True, program.db)
    # The editor must ask again as such a word grows, instead of filtering this list.
    context.is_incomplete |= trigger == " " or bool(line_enders)
    items, is_cut = best_items(context)
    rendered = list(map(Renderer(context).render, items))
    modules = {item.missing_import for item in items} - {""}
    edits = import_edits(context.db, context.at_cursor.section, modules)
    for each in rendered:
        each.import_edits = edits.get(each.item.missing_import, ())
    return CompletionList(rendered, start, end, is_cut or context.is_incomplete, context.db)


def _is_false_trigger(text: bytes, offset: int, trigger: str) -> bool:
    """An editor that asks again as a word grows repeats the trigger, which is then no longer at the cursor."""
    required = _TRIGGER_CONTEXTS.get(trigger)
    if required is None or not text.endswith(trigger.encode(), 0, offset):
        return False
    return not required.search(text, max(offset - _TRIGGER_CONTEXT_BYTES, 0), offset)


def _may_end_line(context: CompletionContext, item: CompletionItem) -> bool:
    """A list that is open after such a word would take the Enter that comes before a `{`."""
    if item.kind is ItemKind.KEYWORD:
        return item.name in _ENDS_LINE or (
            item.name in ("try", "catch") and context.cursor.line_before.endswith(b"defer")
        )
    is_bare_attribute = item.kind is ItemKind.ATTRIBUTE and not item.snippet
    return is_bare_attribute or (item.kind is ItemKind.BUILTIN_TYPE and context.at_cursor.is_backing_type)


def _collect(context: CompletionContext) -> None:
    at_cursor, cursor = context.at_cursor, context.cursor
    if cursor.lexical is LexicalContext.CONTRACT and contracts.complete_tags(context):
        return
    if attributes.complete_literal_arguments(context):
        return
    if at_cursor.parent() == "path_ident":
        module_names.complete_full_modules(context, is_import=at_cursor.parent(1) == "import_path")
    elif (site := attributes.attribute_site(at_cursor)) is not None:
        attributes.complete_attributes(context, site)
        if site not in _WITHOUT_USER_ATTRIBUTES:
            module_names.complete_module_names(context, module_names.ATTRIBUTES)
    elif "interface_impl" in (at_cursor.parent(1), at_cursor.parent(2)) and not at_cursor.tokens.accepts_value:
        module_names.complete_module_names(context, module_names.INTERFACES)
    elif at_cursor.kind in (None, NameKind.VALUE, NameKind.TYPE):
        _collect_names(context)
    else:
        _collect_members(context)


def _collect_members(context: CompletionContext) -> None:
    """Members, designators, parameter names and labels: names that are not looked up in a scope."""
    at_cursor, found = context.at_cursor, context.at_cursor.unresolved
    assert found is not None
    is_first_step = (
        at_cursor.parent(1) == "designator" and at_cursor.ancestors[1].start_byte == at_cursor.ancestors[0].start_byte
    )
    listed = at_cursor.ancestors[2] if is_first_step else None
    if found.kind is NameKind.MEMBER:
        members.complete_value_members(context, found.owner)
    elif found.kind is NameKind.TYPE_MEMBER:
        members.complete_type_members(context, found.owner)
    elif found.kind is NameKind.TYPE_PROPERTY:
        members.complete_type_properties(context, found.owner)
    elif found.kind is NameKind.DESIGNATOR:
        members.complete_designators(context, found.owner, listed)
    elif found.kind is NameKind.ARGUMENT and listed is not None:
        members.complete_parameters(context, listed, " = ")
    elif found.kind is NameKind.PARAMETER:
        contracts.complete_undocumented_parameters(context)
    elif found.kind is NameKind.LABEL:
        for label, _ in found.candidates:
            context.add_symbol(label, Proximity.LOCAL)


def _collect_names(context: CompletionContext) -> None:
    at_cursor, cursor = context.at_cursor, context.cursor
    tokens, is_bare = at_cursor.tokens, not cursor.path
    if at_cursor.parent() in ("func_declaration", "func_definition", "macro_declaration") and tokens.accepts(b"q("):
        _complete_method_names(context)
    if is_bare:
        _complete_self(context)
    # Where the grammar accepts both a type and a newly declared name, a lowercase word is taken for the name.
    may_name = tokens.accepts(b"q(") or tokens.accepts(b"q:")
    is_naming = may_name and not tokens.accepts_value and cursor.typed[:1].islower() and is_bare
    if is_naming and not cursor.line_before.endswith(b"macro"):
        return
    if any(node.type == "asm_stmt" for node in at_cursor.ancestors):
        context.at_cursor = probe_operand(program_of(context.db), cursor, tokens)
        scope.complete_locals(context)
        return
    if is_bare:
        keywords.complete_keywords(context)
        snippets.complete_snippets(context)
        scope.complete_whole_cases(context)
    if not (tokens.accepts_value or tokens.accepts_type):
        return
    if is_bare:
        scope.complete_locals(context, types_only=not tokens.accepts_value)
        scope.complete_generic_parameters(context)
        scope.complete_expected_values(context)
        members.complete_labels_of_list(context)
    if context.matcher.sigil in ("", "@"):
        module_names.complete_module_names(context, module_names.VALUES if tokens.accepts_value else TYPE_KINDS)
        module_names.complete_path_segments(context)
        scope.complete_caught_faults(context)


def _complete_method_names(context: CompletionContext) -> None:
    receiver = context.at_cursor.ancestors[0].child_by_field_name("receiver")
    reference = receiver and context.at_cursor.analysis.reference_at(receiver.start_byte)
    if reference is not None and isinstance(reference.type, Named):
        members.complete_interface_methods(context, reference.type.symbol)


def _complete_self(context: CompletionContext) -> None:
    """A method's first parameter needs no type."""
    at_cursor = context.at_cursor
    owner = next((node for node in at_cursor.ancestors if node.child_by_field_name("receiver") is not None), None)
    listed = owner and owner.child_by_field_name("parameters")
    written = b"".join(at_cursor.draft.text[listed.start_byte : context.cursor.start].split()) if listed else b""
    if written == b"(":
        context.add("self", ItemKind.KEYWORD, Proximity.EXPECTED).before = "&"
    if written in (b"(", b"(&"):
        context.add("self", ItemKind.KEYWORD, Proximity.LOCAL)
