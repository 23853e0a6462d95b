"""A completion item as text: what the list shows, what gets inserted, and its documentation."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from c3ls.ide.completion.context import CompletionContext
from c3ls.ide.completion.item import CompletionItem, FollowUp, ItemKind
from c3ls.ide.render import code
from c3ls.ide.render.docs import doc_of
from c3ls.ide.render.excerpts import one_line, shortened
from c3ls.ide.render.help import attribute_help, contract_help, property_help, word_help
from c3ls.ide.render.page import Page
from c3ls.ide.render.types import can_show, show_type
from c3ls.index.source import Symbol
from c3ls.index.summary import CALLABLE_KINDS, TYPE_KINDS, Flag, Kind
from c3ls.semantics.database import Database, VolatileCache
from c3ls.semantics.model.analysis import NameKind
from c3ls.semantics.model.signatures import Parameter
from c3ls.semantics.model.types import TYPE_EXPRESSION, Bindings, Function, unwrap
from c3ls.semantics.queries.signatures import signature_of
from c3ls.semantics.resolve.generics import generic_names
from c3ls.semantics.resolve.visibility import is_generic
from c3ls.text.edits import Edit

_DETAILS = VolatileCache[tuple[Symbol, Bindings], str]()
_SUMMARY = 60
_SNIPPET_MARKUP = re.compile(r"[$}\\]")
_FIRST_TAB_STOP = re.compile(r"(?<!\\)\$\{?1")
_ADDRESS_OF = re.compile(rb"(?:^|[^\w\s)\]&])\s*&$|\breturn\s*&$")


@dataclass(slots=True)
class RenderedItem:
    item: CompletionItem
    label: str
    detail: str  # C3 text: a signature or a type
    text: str
    is_snippet: bool
    follow_up: FollowUp | None = None
    import_edits: Sequence[Edit] = ()

    @property
    def summary(self) -> str:
        """The detail without the name, to stand beside the label: `fn int(String path)`."""
        symbol = self.item.symbol
        if symbol is None or symbol.kind not in CALLABLE_KINDS:
            return "" if symbol is not None and symbol.kind <= Kind.TYPEDEF else shortened(self.detail, _SUMMARY)
        head, _, parameters = self.detail.partition(symbol.name + "(")
        head = head.rpartition(" ")[0]
        return shortened(f"{head}({parameters}" if parameters else self.detail, _SUMMARY)

    @property
    def is_deprecated(self) -> bool:
        return self.item.symbol is not None and bool(self.item.symbol.flags & Flag.DEPRECATED)


def escaped(text: str) -> str:
    return _SNIPPET_MARKUP.sub(r"\\\g<0>", text)


class Renderer:
    def __init__(self, context: CompletionContext) -> None:
        self.db, self.at_cursor = context.db, context.at_cursor
        self.snippets = context.options.snippets
        self.brackets = self.snippets and context.options.call_snippets
        # Editors wrap a selected placeholder in a typed quote, and keep the next one after a typed comma.
        self.placeholders = context.options.argument_placeholders
        self.line_after = context.cursor.line_after
        self.calls = self.brackets and not self.line_after.startswith(b"(") and not _only_names(context)
        self.adds_address = not self.line_after.startswith(b"(") and _lacks_address(context)

    def render(self, item: CompletionItem) -> RenderedItem:
        text = item.before + (item.path and item.path + "::") + item.name + item.after
        label = text.removesuffix("::").removesuffix(" = ").rstrip()
        if self.adds_address and item.symbol is not None and item.symbol.kind is Kind.FUNCTION:
            text = "&" + text
        snippet = item.snippet if self.snippets else ""
        if item.symbol is not None and not item.after and (tail := self._tail(item, item.symbol)):
            snippet = escaped(text) + tail
        follow_up = _follow_up(item, snippet)
        return RenderedItem(item, label, self._detail(item), snippet or text, bool(snippet), follow_up)

    def _detail(self, item: CompletionItem) -> str:
        symbol = item.symbol
        if symbol is None or item.type is TYPE_EXPRESSION:
            is_shown = item.kind is ItemKind.PROPERTY and can_show(item.type)
            return show_type(self.db, item.type) if is_shown else item.note
        if symbol.kind > Kind.FIELD:
            return code.detail(self.db, symbol, item.bindings, item.type)
        details, key = _DETAILS.of(self.db), (symbol, item.bindings)
        if key not in details:
            details[key] = code.detail(self.db, symbol, item.bindings)
        return details[key]

    def _tail(self, item: CompletionItem, symbol: Symbol) -> str:
        """The snippet that follows the name."""
        if symbol.kind in CALLABLE_KINDS:
            return self._arguments(item, symbol) if self.calls else ""
        if symbol.kind not in TYPE_KINDS or not self.brackets or self.line_after.startswith((b"{", b"(<")):
            return ""
        return self._instance(self._open_generics(symbol))

    def _open_generics(self, symbol: Symbol) -> tuple[str, ...]:
        """The generic parameters that need arguments. Inside its own generic module, a name needs none."""
        if symbol.flags & Flag.METHOD or not is_generic(symbol):
            return ()
        is_own = symbol.module == self.at_cursor.section.module
        is_shared = self.at_cursor.section.generics or not self.at_cursor.is_in_body or self._is_in_generic()
        return () if is_own and is_shared else symbol.generics or symbol.section.generics

    def _is_in_generic(self) -> bool:
        return any(generic_names(self.db, each) for each in self.at_cursor.draft.symbols)

    def _arguments(self, item: CompletionItem, symbol: Symbol) -> str:
        signature = signature_of(self.db, symbol, item.bindings)
        # An interface's method lists no `self`.
        parameters = signature.parameters[item.has_receiver and symbol.parent is None :]
        generics = self._open_generics(symbol)
        required = [_placeholder(each) for each in parameters if not (each.has_default or each.is_variadic)]
        listed = (self.placeholders and _tab_stops(required, len(generics))) or f"${len(generics) + 1}" * bool(
            parameters
        )
        if signature.block is None:
            # Of two pairs of brackets, editors let the user type over only the last.
            return self._instance(generics) + ("" if generics and not self.placeholders else f"({listed})")
        texts = (each.symbol.item.text[slice(*each.span)].decode() for each in signature.block_parameters)
        passed = _tab_stops([one_line(each) for each in texts], len(generics) + max(len(required), 1))
        end = "" if self.line_after.startswith(b";") or not self.at_cursor.is_statement else ";"
        return f"{self._instance(generics)}({listed}{passed and '; '}{passed})\n{{\n\t$0\n}}{end}"

    def _instance(self, generics: tuple[str, ...]) -> str:
        if not generics:
            return ""
        opening, closing = self.db.version.generic_brackets
        return opening + (_tab_stops(list(generics), 0) if self.placeholders else "$1") + closing


def _follow_up(item: CompletionItem, snippet: str) -> FollowUp | None:
    if item.after == "::" or (item.name == "@param" and item.after):
        return FollowUp.COMPLETION
    has_arguments = item.symbol is not None and _FIRST_TAB_STOP.search(snippet)
    return FollowUp.SIGNATURE_HELP if has_arguments else None


def _only_names(context: CompletionContext) -> bool:
    """Whether a function here is referred to rather than called."""
    at_cursor = context.at_cursor
    is_aliased = "define_declaration" in (at_cursor.parent(), at_cursor.parent(1))
    return is_aliased or isinstance(unwrap(at_cursor.expected), Function) or bool(_ADDRESS_OF.search(_head(context)))


def _lacks_address(context: CompletionContext) -> bool:
    """Whether a function's name would stand for a pointer to it here, with no `&` written before."""
    at_cursor, cursor = context.at_cursor, context.cursor
    is_bare = not cursor.path and at_cursor.kind is NameKind.VALUE and not cursor.line_before.endswith(b"&")
    return is_bare and isinstance(unwrap(at_cursor.expected), Function)


def _head(context: CompletionContext) -> bytes:
    """The text of the line before the name, or before `Type` in `Type.method`."""
    at_cursor, cursor = context.at_cursor, context.cursor
    if at_cursor.parent() == "type_access_expr":
        return cursor.item.text[
            max(at_cursor.ancestors[0].start_byte - 16, 0) : at_cursor.ancestors[0].start_byte
        ].rstrip()
    return b"" if at_cursor.parent() == "field_expr" else cursor.line_before


def _placeholder(parameter: Parameter) -> str:
    return parameter.symbol.name.lstrip("#$") or (str(parameter.type) if can_show(parameter.type) else "value")


def _tab_stops(texts: list[str], used: int) -> str:
    return ", ".join(f"${{{number}:{escaped(text)}}}" for number, text in enumerate(texts, used + 1))


def documentation(db: Database, item: CompletionItem, *, is_markdown: bool) -> str:
    page, symbol, name = Page(is_markdown=is_markdown), item.symbol, item.name
    if item.missing_import:
        page.prose(f"Adds `import {item.missing_import};`")
    if symbol is not None:
        page.code(code.declaration(db, symbol, item.bindings, item.type)).doc(doc_of(symbol))
    elif item.kind is ItemKind.MODULE:
        headings = (each.declaration for each in db.program.modules.get(item.note, ()) if each.declaration)
        if (doc := next((doc for doc in map(doc_of, headings) if doc.text), None)) is not None:
            page.doc(doc)
    elif item.kind is ItemKind.ATTRIBUTE:
        page.prose(attribute_help(name, db.version))
    elif item.kind is ItemKind.CONTRACT:
        page.prose(contract_help(name.rstrip("?!")))
    elif item.kind not in (ItemKind.WORD, ItemKind.SNIPPET):
        page.prose(property_help(name) if item.kind is ItemKind.PROPERTY else word_help(name, db.version))
    return str(page)
