"""Rewrites the uses of the standard library by the rows of `library_changes.txt`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tree_sitter import Node

from c3ls.ide.actions.support.precedence import OTHER_BINARY, POSTFIX, PREFIX, fitted, operand, rank_of
from c3ls.ide.actions.support.view import ItemView, arguments_of, child, insert, is_field, parent_of, replace
from c3ls.ide.actions.support.view import value_of_argument as value_of
from c3ls.ide.common.imports import remove_imports, route_to
from c3ls.ide.common.library_changes import changes_named, changes_of_member, changes_of_name, is_standard
from c3ls.ide.upgrade.nodes import split_path
from c3ls.ide.upgrade.overlay import Rewrite
from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.model.types import Named, Shape, unwrap
from c3ls.semantics.queries.declarations import interfaces_of
from c3ls.semantics.queries.members import dereferenced
from c3ls.semantics.queries.properties import is_member_somewhere
from c3ls.semantics.resolve.names import lookup
from c3ls.semantics.resolve.visibility import module_exists
from c3ls.syntax.library_changes import MODULE, QUALIFIED_NAME, LibraryChange, OldParameter, library_changes
from c3ls.syntax.nodes import NAME_TOKENS, PROSE_TOKENS
from c3ls.syntax.release import OLDEST, Release
from c3ls.text.codes import Code
from c3ls.text.edits import Edit

_WORD = re.compile(r"(?<![$#\w])@?[A-Za-z_]\w*")
_CALL = re.compile(r"(\.?[@\w:{}]+)\((.*)\)")
_ALLOCATORS = re.compile(r"(?<![\w:.])t?mem\b(?!::)")
# The arguments of a call, by the old parameter that takes them.
_Bound = dict[str, list[Node]]


class Use(NamedTuple):
    """Of something that the library has changed."""

    change: LibraryChange
    token: Node
    whole: Node  # with its path, or with what stands before its dot
    call: Node | None
    arguments: _Bound


def library_rewrites(view: ItemView, origin: Release | None = None) -> Iterator[Rewrite]:
    """`origin` is the oldest release that the code may be written for."""
    pending: list[int] = []
    for use in reversed(list(library_uses(view, origin))):
        if use.call is not None and any(use.token.end_byte < each < use.call.end_byte for each in pending):
            continue  # its arguments are mended first, so that their types are known
        if (rewrite := rewritten(view, use)) is not None:
            pending.append(use.token.start_byte)
            yield rewrite


def library_uses(view: ItemView, origin: Release | None = None) -> Iterator[Use]:
    table = library_changes()
    for word in [each for each in _WORD.finditer(view.parsed.chars) if each[0] in table]:
        token = view.token(word.start())
        if token.byte_range == word.span() and token.type in NAME_TOKENS and (use := use_at(view, token, origin)):
            yield use


def moved_modules(view: ItemView) -> Iterator[Rewrite]:
    for line in [each for each in view.item.symbols if each.kind is Kind.IMPORT]:
        moves = [each for each in changes_named(view.db, MODULE) if each.module == line.name and each.replacement]
        if not moves or module_exists(view.program, line.name):
            continue
        if any(each.name == moves[0].replacement for each in line.section.imports):
            yield Rewrite([each.shifted(-view.item.start) for each in remove_imports(view.file, [line])])
        else:
            yield Rewrite([Edit(line.start, line.start + len(line.name), moves[0].replacement)])


def use_at(view: ItemView, token: Node, origin: Release | None = None) -> Use | None:
    reference = view.analysis.references.get(token.start_byte)
    if reference is not None and not is_standard(reference.symbol):
        return None
    whole, changes = _candidates(view, token, is_resolved=reference is not None)
    callee = parent_of(whole) if parent_of(whole).type == "trailing_generic_expr" else whole
    call = parent_of(callee) if parent_of(callee).type == "call_expr" and is_field(callee, "function") else None
    if reference is not None and not reference.symbol.flags & Flag.DEPRECATED:
        # The name is still there, so only a call that no longer fits is an old one.
        refusals = (each for each in view.analysis.problems if each.code == Code.GENERIC_ARGUMENTS)
        takes_no_arguments = any(each.start <= token.start_byte < each.end for each in refusals)
        is_refused = call is not None and _is_refused(view, token, call)
        changes = [
            each
            for each in changes
            if (
                each.release > (origin or OLDEST)
                and (is_refused if each.parameters is not None else origin and _is_reused(each, reference.symbol))
            )
            or (takes_no_arguments and each.parameters is None)
        ]
    for change in sorted(changes, key=lambda each: each.release <= (origin or OLDEST)):
        if change.parameters is None:
            return Use(change, token, whole, call, {})
        if call is not None and (bound := _bind(view, change, call)) is not None:
            return Use(change, token, whole, call, bound)
    return None


def _is_reused(change: LibraryChange, symbol: Symbol) -> bool:
    """Whether a later release gave the name of a type that had gone to another."""
    return symbol.kind is Kind.TYPE_ALIAS and not change.receiver and change.replacement.startswith("= ")


def _candidates(view: ItemView, token: Node, *, is_resolved: bool) -> tuple[Node, list[LibraryChange]]:
    db, name, holder = view.db, view.text(token), parent_of(token)
    if holder.type in ("field_expr", "type_access_expr") and is_field(token, "field"):
        written = child(holder, "argument")
        if holder.type == "type_access_expr":
            names = [each for each in view.references_in(*written.byte_range) if each.symbol.kind <= Kind.TYPE_ALIAS]
            if not names:
                gone = view.text(written).rpartition("::")[2]
                return holder, [each for each in changes_named(db, name) if each.receiver == gone]
            return holder, changes_of_member(db, name, names[0].type)
        if unwrap(owner := view.type_of(written)).shape is not Shape.UNKNOWN:
            return holder, changes_of_member(db, name, owner)
        # In a macro, a name that no type has any more can only be the library's.
        methods = [each for each in changes_named(db, name) if each.receiver]
        is_sure = len({each[4:] for each in methods}) == 1 and not is_member_somewhere(db, name)
        return holder, methods if is_sure and _is_in_template(view) else []
    whole, path = split_path(view.parsed, token)
    access = parent_of(parent_of(whole))
    if access.type == "type_access_expr":
        values = changes_named(db, view.text(child(access, "field")))
        if any(each.receiver == name for each in values):
            return whole, []  # the row of its value takes the type along
    is_missing = any(each.start == token.start_byte for each in view.analysis.unresolved)
    if not (is_resolved or is_missing or (path and lookup(db, view.section, name, path) is None)):
        return whole, []
    of_enum = changes_of_member(db, name, view.analysis.expected_type_of(token)) if name.isupper() and not path else []
    return whole, of_enum or changes_of_name(db, name, path)


def _is_in_template(view: ItemView) -> bool:
    return any(each.kind is Kind.MACRO or each.generics or each.section.generics for each in view.item.declarations)


def _is_refused(view: ItemView, token: Node, call: Node) -> bool:
    """Whether an error is about the call, and not about something inside an argument."""
    values = [value_of(each).byte_range for each in arguments_of(call)]
    last = child(call, "arguments").end_byte
    spans = [
        (each.start, each.end) for each in view.analysis.problems if token.start_byte < each.end and each.start < last
    ]
    return any(span in values or not any(start <= span[0] < end for start, end in values) for span in spans)


def _bind(view: ItemView, change: LibraryChange, call: Node) -> _Bound | None:
    """None if the old signature would not have taken these arguments."""
    parameters = list(change.parameters or ())
    bound: _Bound = {each.name: [] for each in parameters if each.is_variadic}
    waiting = list(parameters)
    for argument in arguments_of(call):
        if argument.type == "named_arg":
            name = view.text(child(argument, "name")).lstrip("$#")
            if name in bound or not any(each.name == name for each in parameters):
                return None
            bound[name] = [value_of(argument)]
        elif not waiting or (argument.type == "splat" and not waiting[0].is_variadic):
            return None
        elif waiting[0].is_variadic:
            bound[waiting[0].name].append(argument)
        else:
            bound[waiting.pop(0).name] = [argument]
    for parameter in parameters:
        given = bound.get(parameter.name)
        if given is None and parameter.default is None:
            return None
        is_addressed = given and f"&{parameter.name}," in change.replacement
        if given and is_addressed and view.flat_type_of(given[0]).shape in (Shape.POINTER, Shape.SLICE):
            return None
        if given and not parameter.is_variadic and _is_allocator(view, given[0]) is (parameter.name != "allocator"):
            return None
    return bound


def _is_allocator(view: ItemView, value: Node) -> bool | None:
    type_ = dereferenced(unwrap(view.type_of(value)))
    if type_.shape in (Shape.UNKNOWN, Shape.VOID):
        return None
    kinds = [type_, *interfaces_of(view.db, type_)] if isinstance(type_, Named) else []
    return any(isinstance(each, Named) and each.symbol.name == "Allocator" for each in kinds)


def rewritten(view: ItemView, use: Use) -> Rewrite | None:
    """None where only a person can do it."""
    return _Writer(view, use).rewrite() if use.change.replacement else None


class _Writer:
    def __init__(self, view: ItemView, use: Use) -> None:
        self._view = view
        self._use = use
        self._imports: set[str] = set()
        self._defaults = {each.name: each.default for each in use.change.parameters or ()}

    def rewrite(self) -> Rewrite | None:
        use, replacement = self._use, self._use.change.replacement
        if replacement.startswith("= "):
            edits = self._expression(replacement[2:])
        elif use.call is not None and use.change.parameters is not None and (call := _CALL.fullmatch(replacement)):
            edits = [*self._renamed(call[1]), *self._reordered(use.call, list(filter(None, call[2].split(", "))))]
        else:
            edits = self._renamed(replacement)
        edits = [each for each in edits if self._view.between(each.start, each.end) != each.text]
        return Rewrite(edits, self._imports) if edits and not self._drops_comment(edits) else None

    def _drops_comment(self, edits: list[Edit]) -> bool:
        written = "".join(each.text for each in edits)
        for edit in edits:
            for opening in re.finditer(r"/[/*]", self._view.parsed.chars[edit.start : edit.end]):
                token = self._view.token(edit.start + opening.start())
                if token.type in PROSE_TOKENS and self._view.text(token) not in written:
                    return True
        return False

    def _renamed(self, name: str) -> list[Edit]:
        use = self._use
        if name.startswith("."):
            return [replace(use.token, name[1:])]
        if "::" not in name:
            name = f"{use.change.module}::{name}"
        return [replace(use.whole, self._filled(name))]

    def _reordered(self, call: Node, slots: list[str]) -> list[Edit]:
        """Each new argument takes an old one's place, so that line breaks and comments between them stay."""
        view, old, new, is_named = self._view, arguments_of(call), list[str](), False
        for slot in slots:
            label, _, value = slot.rpartition(": ")
            given = self._use.arguments.get(value)
            if given is None and self._defaults.get(value) == "":
                is_named = True
            elif given is not None and any(each.name == value and each.is_variadic for each in self._parameters):
                new += map(view.text, given)
                is_named = True
            else:
                text = view.text(given[0]) if given else self._filled(value)
                is_named |= bool(given and parent_of(given[0]).type == "named_arg" and value != "allocator")
                new.append(f"{label or value}: {text}" if is_named else text)
        texts, opening = [view.text(each) for each in old], child(call, "arguments").start_byte + 1
        if not old:
            return [insert(opening, ", ".join(new))]
        if len(new) > len(old) and new[-len(old) :] == texts:
            return [insert(old[0].start_byte, "".join(f"{each}, " for each in new[: -len(old)]))]
        edits = [replace(node, text) for node, text in zip(old, new, strict=False)]
        if len(new) < len(old):
            return [*edits, Edit(old[len(new) - 1].end_byte if new else old[0].start_byte, old[-1].end_byte, "")]
        return [*edits, insert(old[-1].end_byte, "".join(f", {each}" for each in new[len(old) :]))]

    @property
    def _parameters(self) -> tuple[OldParameter, ...]:
        return self._use.change.parameters or ()

    def _expression(self, template: str) -> list[Edit]:
        use = self._use
        place = use.call if use.call is not None and use.change.parameters is not None else use.whole
        outside = template
        while (shorter := re.sub(r"\([^()]*\)|\{[^{}]*\}", "\0", outside)) != outside:
            outside = shorter
        rank = OTHER_BINARY if " " in outside else PREFIX if re.match(r"[!&*]|\0[\w\0]", outside) else POSTFIX
        return [replace(place, fitted(self._filled(template), rank, place, self._view.parsed.chars))]

    def _filled(self, template: str) -> str:
        template = _ALLOCATORS.sub(lambda name: f"{_allocator_module(self._view)}::{name[0]}", template)
        return re.sub(rf"{QUALIFIED_NAME.pattern}|(?<![\w.:$@])\w+", self._word, template)

    def _word(self, word: re.Match[str]) -> str:
        if word[1]:
            return self._spelt(word[1].removesuffix("::"), word[2])
        given = [child(self._use.whole, "argument")] if word[0] == "self" else self._use.arguments.get(word[0])
        if given is None:
            return self._filled(default) if (default := self._defaults.get(word[0])) else word[0]
        before, after = word.string[: word.start()].rstrip()[-1:], word.string[word.end() :][:1]
        is_alone = before in "({,=" and after in ")},"
        needed = 0 if is_alone else POSTFIX if after in (".", "[") else PREFIX
        return ", ".join(operand(self._view.text(each), rank_of(each), needed) for each in given)

    def _spelt(self, module: str, name: str) -> str:
        view = self._view
        symbol = next((each for each in view.program.declarations.get(name, ()) if each.module == module), None)
        path = module.rpartition("::")[2]
        if symbol is None:
            # A later row changes it again.
            return name if name[0].isupper() and not name.isupper() else f"{path}::{name}"
        written = split_path(view.parsed, self._use.token)[1] if module == self._use.change.module else ""
        route = (written and route_to(view.db, view.section, symbol, written)) or route_to(
            view.db, view.section, symbol
        )
        if route is None:
            return f"{module}::{name}"
        self._imports.update(filter(None, [route.missing_import]))
        if symbol.flags & Flag.BUILTIN and not _is_shadowed(view, name):
            return name
        return f"{route.path or path}::{name}" if route.path or _is_shadowed(view, name) else name


def heap_allocator(view: ItemView) -> str:
    return f"{_allocator_module(view).rpartition('::')[2]}::mem" if _is_shadowed(view, "mem") else "mem"


def _allocator_module(view: ItemView) -> str:
    return next((each.module for each in view.program.declarations.get("tmem", ()) if is_standard(each)), "std::mem")


def _is_shadowed(view: ItemView, name: str) -> bool:
    local = [each.symbol for each in view.analysis.references.values() if each.symbol.item is view.item]
    rivals = local + [each for each in view.program.declarations.get(name, ()) if each.module == view.section.module]
    return any(each.name == name and not each.is_member for each in rivals)
