"""How a rule is declared, and how it reports."""

import re
from collections.abc import Callable, Collection, Container, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from tree_sitter import Node

from c3ls.syntax.parsed import Parsed
from c3ls.syntax.release import Releases
from c3ls.syntax.version import Version
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix, Problem, Safety, Severity, Tag

Place = Node | tuple[int, int]
TitledEdits = tuple[str, Sequence[Edit]]

_MAYBE_UNCHECKED = frozenset({"macro_declaration", "ct_if_stmt", "ct_switch_stmt", "ct_defined_expr"})
_LONGEST_QUOTE = 40
_DEEPEST_STATEMENT = 100
# Enough to fix a whole declaration at once, and few enough to bound the work on generated text.
MAX_PROBLEMS = 1000


def span(place: Place) -> tuple[int, int]:
    return place if isinstance(place, tuple) else (place.start_byte, place.end_byte)


def replace(place: Place, text: str) -> Edit:
    return Edit(*span(place), text)


def insert(offset: int, text: str) -> Edit:
    return Edit(offset, offset, text)


def parenthesized(node: Node) -> list[Edit]:
    return [insert(node.start_byte, "("), insert(node.end_byte, ")")]


def child(node: Node, name: str) -> Node:
    """A field that the grammar always fills."""
    found = node.child_by_field_name(name)
    assert found is not None, f"{node.type} has no {name}"
    return found


def parent(node: Node) -> Node:
    found = node.parent
    assert found is not None
    return found


def token(node: Node, kind: str) -> Node | None:
    return next((each for each in node.children if each.type == kind), None)


class Check:
    """The findings in one item."""

    def __init__(self, parsed: Parsed, *, is_interface_file: bool, is_checked: bool) -> None:
        self.parsed = parsed
        self.version = parsed.version
        self.chars = parsed.chars
        self.is_interface_file = is_interface_file
        self.problems: list[Problem] = []
        self._is_checked = is_checked

    def text(self, place: Place) -> str:
        start, end = span(place)
        return self.parsed.text[start:end].decode(errors="replace")

    def quoted(self, place: Place) -> str:
        text = " ".join(self.text(place)[: 2 * _LONGEST_QUOTE].split())
        return f"'{text[:_LONGEST_QUOTE]}…'" if len(text) > _LONGEST_QUOTE else f"'{text}'"

    def node_at(self, offset: int) -> Node:
        return self.parsed.root.descendant_for_byte_range(offset, offset + 1) or self.parsed.root

    def is_within(self, node: Node, kinds: Container[str]) -> bool:
        """Looks from the root down, since finding a parent takes a walk from the root anyway."""
        around: Node | None = self.parsed.root
        for _ in range(_DEEPEST_STATEMENT):
            if around is None or around == node:
                break
            if around.type in kinds:
                return True
            around = around.child_with_descendant(node)
        return False

    def breaks(self, start: int, end: int) -> int:
        return self.chars.count("\n", start, end)

    def indent(self, offset: int) -> int:
        line = self.chars[self.chars.rfind("\n", 0, offset) + 1 : offset].expandtabs(4)
        return len(line) - len(line.lstrip(" "))

    def has(self, difference: Releases) -> bool:
        """Whether the version is known, and every release that it may be has the difference."""
        return self.version is not None and self.version.has(difference)

    def lacks(self, difference: Releases) -> bool:
        """Whether the version is known, and no release that it may be has the difference."""
        return self.version is not None and not self.version.may_have(difference)

    def removal(self, place: Place) -> Edit:
        """Takes the blanks before it along."""
        start, end = span(place)
        while start and self.chars[start - 1] in " \t":
            start -= 1
        return Edit(start, end, "")

    def refused_by(self, rule: Releases) -> Severity | None:
        """An error if every possible release enforces the rule, and a warning if only some do."""
        if self.version is None or not self.version.may_have(rule):
            return None
        return Severity.ERROR if self.version.has(rule) else Severity.WARNING

    @property
    def refused_if_compiled(self) -> Severity:
        """For what c3c finds in a declaration's header after parsing, and so not in generic or inactive code."""
        return Severity.ERROR if self._is_checked else Severity.WARNING

    def refused_if_checked(self, node: Node) -> Severity:
        """For what c3c finds in a body after parsing, and so not in a macro or a branch that it leaves out."""
        may_skip = not self._is_checked or self.is_within(node, _MAYBE_UNCHECKED)
        return Severity.WARNING if may_skip else Severity.ERROR

    def report(
        self,
        code: Code,
        place: Place,
        message: str,
        fix: TitledEdits | list[TitledEdits] | None = None,
        severity: Severity | None = Severity.ERROR,
        *,
        may_span_lines: bool = False,
    ) -> None:
        start, end = span(place)
        if severity is None or start == end:
            return
        if any(first <= end and start <= last for first, last in self._repaired_lines):
            return
        if not may_span_lines and (line_end := self.chars.find("\n", start, end)) > start:
            end = start + len(self.chars[start:line_end].rstrip("\r"))
        offered = fix if isinstance(fix, list) else [fix] if fix else []
        safety = Safety.SAFE if code in (Code.WRONG_VERSION, Code.DEPRECATED_SYNTAX) else Safety.SUGGESTION
        fixes = tuple(Fix(title, tuple(edits), safety) for title, edits in offered if edits)
        tag = Tag.DEPRECATED if severity is Severity.HINT else None
        self.problems.append(Problem(code, message, start, end, severity, tag, fixes=fixes))

    def wrong_version(
        self,
        place: Place,
        what: str,
        instead: str | None = None,
        edits: Sequence[Edit] = (),
        severity: Severity | None = Severity.ERROR,
    ) -> None:
        """Reports another version's spelling."""
        assert self.version is not None
        if severity is Severity.HINT:
            code, message = Code.DEPRECATED_SYNTAX, f"{what} is deprecated in C3 {self.version.label}"
        else:
            code, message = Code.WRONG_VERSION, f"{what} is not part of C3 {self.version.label}"
        advice = f"; use {instead}" if instead else ""
        self.report(code, place, message + advice, (f"Use {instead}", edits), severity)

    def require(
        self, form: Releases, place: Place, what: str, instead: str | None = None, edits: Sequence[Edit] = ()
    ) -> None:
        """Reports a form that the version lacks, and hints at one that it deprecates."""
        if self.lacks(form):
            self.wrong_version(place, what, instead, edits)
        elif self.version is not None and self.version.deprecates(form):
            self.wrong_version(place, what, instead, edits, Severity.HINT)

    def respell(self, place: Place, spelling: str, severity: Severity = Severity.ERROR) -> None:
        self.wrong_version(place, self.quoted(place), f"'{spelling}'", [replace(place, spelling)], severity)

    @cached_property
    def _repaired_lines(self) -> list[tuple[int, int]]:
        """Rules report nothing on these lines, which have their one error already."""
        chars = self.chars + "\n" if self.parsed.repairs else ""
        return [(chars.rfind("\n", 0, start) + 1, chars.find("\n", end)) for start, end in self.parsed.repairs]


NodeRule = Callable[[Check, Node], None]
TextRule = Callable[[Check, re.Match[str]], None]


@dataclass
class Rules:
    """A rule sees only what its query or its regular expression picks out, so most code costs it nothing."""

    on_nodes: list[tuple[str, Callable[[Version | None], bool], NodeRule]] = field(default_factory=list)
    on_words: list[tuple[Callable[[Version], Collection[str]], TextRule]] = field(default_factory=list)
    on_text: list[tuple[re.Pattern[str], TextRule]] = field(default_factory=list)

    def node(
        self, pattern: str, *, when: Releases | None = None, unless: Releases | None = None
    ) -> Callable[[NodeRule], NodeRule]:
        """Runs on each `@it` of a query, or on its root.

        With `when`, only if the version is known to have that. With `unless`, only if it lacks or deprecates that.
        """

        def applies(version: Version | None) -> bool:
            if unless is not None:
                return version is not None and (not version.may_have(unless) or version.deprecates(unless))
            return when is None or (version is not None and version.has(when))

        def add(rule: NodeRule) -> NodeRule:
            self.on_nodes.append((pattern if "@it" in pattern else f"{pattern} @it", applies, rule))
            return rule

        return add

    def words(self, words: Callable[[Version], Collection[str]]) -> Callable[[TextRule], TextRule]:
        """Runs on each of a known version's words, wherever it stands whole."""

        def add(rule: TextRule) -> TextRule:
            self.on_words.append((words, rule))
            return rule

        return add

    def text(self, pattern: str) -> Callable[[TextRule], TextRule]:
        """Runs on each match, which may lie in a comment or a string."""

        def add(rule: TextRule) -> TextRule:
            self.on_text.append((re.compile(pattern, re.ASCII), rule))
            return rule

        return add
