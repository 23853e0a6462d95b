"""What a quick fix or a refactoring is asked about."""

from collections.abc import Callable, Iterable

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.support.view import ItemView
from c3ls.ide.move.placement import Layout
from c3ls.index.source import SourceFile
from c3ls.jobs import Job
from c3ls.semantics.program import Program
from c3ls.syntax.nodes import holders
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem, Safety

ProgramsHolding = Callable[[SourceFile], Job[list[Program]]]


class AssistContext:
    """A range of a file. `start` and `end` count from the start of the item that holds it, and leave out blanks."""

    def __init__(
        self,
        program: Program,
        file: SourceFile,
        start: int,
        end: int,
        programs_holding: ProgramsHolding | None = None,
        layout: Layout | None = None,
    ) -> None:
        selected = file.text[start:end]
        if trimmed := selected.strip():
            start += len(selected) - len(selected.lstrip())
        self.program = program
        self.file = file
        self.layout = layout or Layout()
        self.item = file.item_at(start)
        self.start = start - self.item.start
        self.end = self.start + len(trimmed)
        self.problems: list[Problem] = []  # of the whole file, in file offsets
        self.shown: Callable[[list[Problem]], list[Problem]] = list  # a finding that is turned off gets no fix
        # Fixes that need more than the program, given the problems at the range.
        self.outside_fixes: Callable[[AssistContext, list[Problem]], Iterable[Assist]] = lambda _, problems: ()
        self._programs_holding = programs_holding
        self._view: ItemView | None = None

    @property
    def view(self) -> ItemView:
        if self._view is None:
            self._view = ItemView(self.program, self.item)
        return self._view

    def at(self, problem: Problem) -> "AssistContext":
        context = AssistContext(
            self.program, self.file, problem.start, problem.end, self._programs_holding, self.layout
        )
        context.problems = self.problems
        return context

    def programs_holding(self, file: SourceFile) -> Job[list[Program]]:
        """Every target and project that compiles the file, the request's own first."""
        if self._programs_holding is None:
            return [self.program]
        return (yield from self._programs_holding(file))

    def enclosing(self) -> list[Node]:
        """The nodes that hold the range, the innermost first. A cursor right after a word is on that word."""
        root, start, end = self.view.root, self.start, self.end
        if start == end:
            chars = self.view.parsed.chars
            is_after_word = _is_word(chars[start - 1 : start]) and not _is_word(chars[start : start + 1])
            start, end = (start - 1, start) if is_after_word else (start, start + 1)
        node = root.descendant_for_byte_range(start, end)
        return [each for each in (node, *holders(root, node)) if each.is_named] if node else []

    def innermost(self, *types: str) -> Node | None:
        return next((each for each in self.enclosing() if each.type in types), None)

    def marked_node(self) -> Node | None:
        """The node that a diagnostic's range stands for. Of a long expression it may mark only the first line."""
        node = self.view.root.descendant_for_byte_range(self.start, self.end)
        while node is not None and (outer := node.parent) is not None and outer.start_byte == self.start:
            rest_of_line = self.item.text[self.end : outer.end_byte].partition(b"\n")[0]
            if node.is_named and (not outer.type.endswith("_expr") or rest_of_line.strip()):
                break
            node = outer
        return node

    def change(self, *edits: Edit) -> SourceChange:
        """Of this item, in its offsets."""
        return SourceChange().in_item(self.item, *edits)

    def quick_fix(
        self, problem: Problem, title: str, *edits: Edit, is_preferred: bool = False, safety: Safety = Safety.SUGGESTION
    ) -> Assist:
        return Assist(title, AssistKind.QUICK_FIX, lambda: self.change(*edits), problem, is_preferred, safety=safety)


def _is_word(character: str) -> bool:
    return character.isalnum() or character == "_"
