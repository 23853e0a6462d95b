"""An offer as text: what the list shows, what gets inserted, and its documentation."""

import re
from dataclasses import dataclass

from c3ls.ide.completion.offers import Form, Offer, Question
from c3ls.ide.render import code
from c3ls.ide.render.docs import doc_of
from c3ls.ide.render.excerpts import one_line, shortened
from c3ls.ide.render.help import attribute_help, contract_help, property_help, word_help
from c3ls.ide.render.page import Page
from c3ls.ide.render.types import can_show, show_type
from c3ls.index.source import Symbol
from c3ls.index.summary import CALLABLE_KINDS, TYPE_KINDS, Flag, Kind
from c3ls.semantics import declared
from c3ls.semantics.analysis import Parameter, Site
from c3ls.semantics.lookup import is_generic
from c3ls.semantics.program import World
from c3ls.semantics.types import TYPE_EXPRESSION, Function, unwrap
from c3ls.text.edits import Edit

_SUMMARY = 60
_SNIPPET_MARKUP = re.compile(r"[$}\\]")
_ADDRESS_OF = re.compile(rb"(?:^|[^\w\s)\]&])\s*&$|\breturn\s*&$")


@dataclass(slots=True)
class Entry:
    offer: Offer
    label: str
    detail: str  # C3 text: a signature or a type
    text: str
    is_snippet: bool
    import_edit: Edit | None = None

    @property
    def summary(self) -> str:
        """The detail without the name, to stand beside the label: `fn int(String path)`."""
        symbol = self.offer.symbol
        if symbol is None or symbol.kind not in CALLABLE_KINDS:
            return "" if symbol is not None and symbol.kind <= Kind.TYPEDEF else shortened(self.detail, _SUMMARY)
        head, _, parameters = self.detail.partition(symbol.name + "(")
        head = head.rpartition(" ")[0]
        return shortened(f"{head}({parameters}" if parameters else self.detail, _SUMMARY)

    @property
    def is_deprecated(self) -> bool:
        return self.offer.symbol is not None and bool(self.offer.symbol.flags & Flag.DEPRECATED)


def escaped(text: str) -> str:
    return _SNIPPET_MARKUP.sub(r"\\\g<0>", text)


class Presenter:
    def __init__(self, question: Question) -> None:
        self.world, self.place = question.world, question.place
        self.snippets = question.options.snippets
        self.line_after = question.cursor.line_after
        self.calls = self.snippets and not self.line_after.startswith(b"(") and not _only_names(question)
        self.adds_address = not self.line_after.startswith(b"(") and _lacks_address(question)

    def entry(self, offer: Offer) -> Entry:
        text = offer.before + (offer.path and offer.path + "::") + offer.name + offer.after
        label = text.removesuffix("::").removesuffix(" = ").rstrip()
        if self.adds_address and offer.symbol is not None and offer.symbol.kind is Kind.FUNCTION:
            text = "&" + text
        snippet = offer.snippet if self.snippets else ""
        if offer.symbol is not None and not offer.after and (tail := self._tail(offer, offer.symbol)):
            snippet = escaped(text) + tail
        return Entry(offer, label, self._detail(offer), snippet or text, bool(snippet))

    def _detail(self, offer: Offer) -> str:
        symbol = offer.symbol
        if symbol is None or offer.type is TYPE_EXPRESSION:
            is_shown = offer.form is Form.PROPERTY and can_show(offer.type)
            return show_type(self.world, offer.type) if is_shown else offer.note
        if symbol.kind > Kind.FIELD:
            return code.detail(self.world, symbol, offer.bindings, offer.type)
        world, bindings = self.world, offer.bindings
        return declared.remember(world, symbol, bindings, "detail", "", lambda: code.detail(world, symbol, bindings))

    def _tail(self, offer: Offer, symbol: Symbol) -> str:
        """The snippet that follows the name."""
        if symbol.kind in CALLABLE_KINDS:
            return self._arguments(offer, symbol) if self.calls else ""
        if symbol.kind not in TYPE_KINDS or not self.snippets or self.line_after.startswith((b"{", b"(<")):
            return ""
        return _instance(self.world, self._open_generics(symbol))

    def _open_generics(self, symbol: Symbol) -> tuple[str, ...]:
        """In its own module a generic name may go without arguments."""
        if symbol.flags & Flag.METHOD or not is_generic(symbol):
            return ()
        is_own = symbol.module == self.place.section.module
        is_shared = self.place.section.generics or not self.place.is_in_body or self._is_in_generic()
        return () if is_own and is_shared else symbol.generics or symbol.section.generics

    def _is_in_generic(self) -> bool:
        return any(declared.generic_names(self.world, each) for each in self.place.draft.symbols)

    def _arguments(self, offer: Offer, symbol: Symbol) -> str:
        signature = declared.signature_of(self.world, symbol, offer.bindings)
        # An interface's method lists no `self`.
        parameters = signature.parameters[offer.has_receiver and symbol.parent is None :]
        generics = self._open_generics(symbol)
        required = [_placeholder(each) for each in parameters if not (each.has_default or each.is_variadic)]
        listed = _stops(required, len(generics)) or (f"${len(generics) + 1}" if parameters else "")
        if signature.block is None:
            return f"{_instance(self.world, generics)}({listed})"
        texts = (each.symbol.item.text[slice(*each.span)].decode() for each in signature.block_parameters)
        passed = _stops([one_line(each) for each in texts], len(generics) + max(len(required), 1))
        end = "" if self.line_after.startswith(b";") or not self.place.is_statement else ";"
        return f"{_instance(self.world, generics)}({listed}{passed and '; '}{passed})\n{{\n\t$0\n}}{end}"


def _only_names(question: Question) -> bool:
    """Whether a function is named here, and not called."""
    place = question.place
    is_aliased = "define_declaration" in (place.parent(), place.parent(1))
    return is_aliased or isinstance(unwrap(place.expected), Function) or bool(_ADDRESS_OF.search(_head(question)))


def _lacks_address(question: Question) -> bool:
    """Whether a function's name would stand for a pointer to it here, with no `&` written before."""
    place, cursor = question.place, question.cursor
    is_bare = not cursor.path and place.site is Site.VALUE and not cursor.line_before.endswith(b"&")
    return is_bare and isinstance(unwrap(place.expected), Function)


def _head(question: Question) -> bytes:
    """The line before the name, and before the type of which it is a method."""
    place, cursor = question.place, question.cursor
    if place.parent() == "type_access_expr":
        return cursor.item.text[max(place.around[0].start_byte - 16, 0) : place.around[0].start_byte].rstrip()
    return b"" if place.parent() == "field_expr" else cursor.line_before


def _placeholder(parameter: Parameter) -> str:
    return parameter.symbol.name.lstrip("#$") or (str(parameter.type) if can_show(parameter.type) else "value")


def _stops(texts: list[str], used: int) -> str:
    return ", ".join(f"${{{number}:{escaped(text)}}}" for number, text in enumerate(texts, used + 1))


def _instance(world: World, generics: tuple[str, ...]) -> str:
    if not generics:
        return ""
    opening, closing = world.version.generic_brackets
    return opening + _stops(list(generics), 0) + closing


def documentation(world: World, offer: Offer, *, is_markdown: bool) -> str:
    page, symbol, name = Page(is_markdown=is_markdown), offer.symbol, offer.name
    if offer.missing_import:
        page.prose(f"Adds `import {offer.missing_import};`")
    if symbol is not None:
        page.code(code.declaration(world, symbol, offer.bindings, offer.type)).doc(doc_of(symbol))
    elif offer.form is Form.MODULE:
        headings = (each.declaration for each in world.program.modules.get(offer.note, ()) if each.declaration)
        if (doc := next((doc for doc in map(doc_of, headings) if doc.text), None)) is not None:
            page.doc(doc)
    elif offer.form is Form.ATTRIBUTE:
        page.prose(attribute_help(name, world.version))
    elif offer.form is Form.CONTRACT:
        page.prose(contract_help(name.rstrip("?!")))
    elif offer.form is not Form.WORD:
        page.prose(property_help(name) if offer.form is Form.PROPERTY else word_help(name, world.version))
    return str(page)
