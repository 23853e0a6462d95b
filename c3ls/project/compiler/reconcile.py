"""Makes one list of our findings and the compiler's."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from c3ls.index.source import Item, SourceFile
from c3ls.project.compiler.output import Verdict, is_test
from c3ls.text.codes import CODES, Code
from c3ls.text.lines import LineIndex, Span, line_start
from c3ls.text.problem import Problem, Severity

Line = tuple[str, int]  # a path, and a line in it
# After one of these, c3c's parser has lost its place, and reports the same slip again further down.
_PARSE_ERRORS = (Code.MISSING_TOKEN, Code.UNEXPECTED_TOKEN, Code.UNCLOSED_LITERAL)
# These belong to a declaration as a whole, and c3c marks another line of it than we do. By a word of its message.
_WHOLE_DECLARATION: dict[str, str] = {Code.MISSING_RETURN: "return", Code.RECURSIVE_DEFINITION: "recurs"}


def _errors(problems: Iterable[Problem]) -> list[Problem]:
    return [each for each in problems if each.severity is Severity.ERROR]


def related_lines(files: Mapping[str, SourceFile], problems: Iterable[Problem]) -> Iterator[Line]:
    """The other places that errors point to, such as the failing line of a macro."""
    for problem in _errors(problems):
        for related in problem.related:
            if file := files.get(related.place.path):
                yield file.path, file.lines.line_of(related.place.span[0])


def merge(
    files: Mapping[str, SourceFile],
    file: SourceFile,
    own: list[Problem],
    of_compiler: Sequence[Problem],
    explained: Collection[Line] = (),
) -> list[Problem]:
    """One slip gives one error. `explained` has the `related_lines` of our findings in other files."""
    if not of_compiler:
        return own
    errors, line_of = _errors(own), file.lines.line_of
    marked = {line_of(each.start) for each in own if each.severity < Severity.HINT or each.code == Code.DEPRECATED}
    with_errors = {(file.path, line_of(each.start)) for each in errors}
    accounted_for = {*with_errors, *explained, *related_lines(files, errors)}
    broken = [file.item_at(each.start).start for each in errors if each.code in _PARSE_ERRORS]

    def is_repeat(problem: Problem) -> bool:
        item = file.item_at(problem.start)
        near = [each for each in errors if item.start <= each.start < item.end]
        if any(start <= problem.start for start in broken) or any(_is_syntax(item, each) for each in near):
            return True
        if problem.severity is not Severity.ERROR:
            return line_of(problem.start) in marked
        if (file.path, line_of(problem.start)) in accounted_for:
            return True
        if not with_errors.isdisjoint(related_lines(files, [problem])):
            return True
        first, last = _statement_at(item, problem.start) if near else (0, 0)
        return any(
            first <= each.start < last or _WHOLE_DECLARATION.get(each.code, "\0") in problem.message.lower()
            for each in near
        )

    return sorted([*own, *(each for each in of_compiler if not is_repeat(each))], key=lambda problem: problem.start)


def _is_syntax(item: Item, problem: Problem) -> bool:
    start = problem.start - item.start
    found = item.syntax_problems
    if found is None:  # its findings came from the cache, or from a worker
        from c3ls.syntax.problems import syntax_problems

        found = syntax_problems(item.parsed, is_interface_file=item.file.is_interface)
    return any((each.code, each.start) == (problem.code, start) for each in found)


def _statement_at(item: Item, offset: int) -> Span:
    """The innermost statement or declaration, up to the first block or list of members in it that lies further on."""
    offset -= item.start
    node = item.parsed.root.descendant_for_byte_range(offset, offset + 1)
    while node is not None and not node.type.endswith(("_stmt", "_declaration", "_definition", "_body")):
        node = node.parent
    if node is None or node.type == "compound_stmt" or (node.type.endswith("_body") and node.type != "implies_body"):
        return 0, 0
    bodies = (each.start_byte for each in node.children if each.type.endswith(("_stmt", "_body")))
    return item.start + node.start_byte, item.start + next((each for each in bodies if each > offset), node.end_byte)


def softened(lines: LineIndex, problems: list[Problem], of_compiler: Sequence[Problem] = ()) -> list[Problem]:
    """For a release newer than we know: errors that a new rule could explain become warnings, unless c3c agrees."""
    text = lines.text
    confirmed = {lines.line_of(each.start) for each in _errors(of_compiler)}

    def may_change(problem: Problem) -> bool:
        if confirmed and lines.line_of(problem.start) in confirmed:
            return False
        if problem.code in (Code.UNKNOWN_NAME, Code.UNKNOWN_TYPE):
            return text.startswith(b"$$", problem.start)
        if problem.code == Code.UNKNOWN_MEMBER:
            # A property of a type, or of a reflected declaration.
            before = text[line_start(text, problem.start) : problem.start]
            return before.endswith(b"::") or b"$reflect" in before
        return problem.code in CODES and CODES[problem.code].may_change

    return [
        replace(each, severity=Severity.WARNING) if each.severity is Severity.ERROR and may_change(each) else each
        for each in problems
    ]


class Withdrawals:
    """Our errors in code that c3c has accepted. Each stays withdrawn while its declaration's text stays the same."""

    def __init__(self, log: Callable[[str], None]) -> None:
        self._log = log
        self._by_path: dict[str, set[Hashable]] = {}

    def apply(self, file: SourceFile, own: list[Problem], context: Hashable, verdict: Verdict | None) -> list[Problem]:
        """`verdict` is c3c's on exactly the current program. What it accepted in another `context` does not count."""
        withdrawn = self._by_path.get(file.path, set())
        if not withdrawn and verdict is None:
            return own
        keys = {id(each): (context, _identity(file, each)) for each in _errors(own)}
        if verdict is not None:
            overruled = [each for each in _errors(own) if _is_accepted(file, each, own, verdict)]
            for problem in overruled:
                if keys[id(problem)] not in withdrawn:
                    place = f"{file.path}:{file.lines.line_of(problem.start) + 1}"
                    self._log(
                        f"c3c accepts {place}, so this error was a fault of c3ls and is withdrawn: "
                        f"{problem.message} [{problem.code}]"
                    )
            withdrawn = (withdrawn & set(keys.values())) | {keys[id(each)] for each in overruled}
            self._by_path[file.path] = withdrawn
        return [each for each in own if keys.get(id(each)) not in withdrawn]


def _identity(file: SourceFile, problem: Problem) -> Hashable:
    """Edits of other declarations, and of the blanks between them, leave it the same."""
    item = file.item_at(problem.start)
    return item.text.strip(), problem.start - item.end + len(item.text.lstrip()), problem.code, problem.message


def _is_accepted(file: SourceFile, problem: Problem, own: list[Problem], verdict: Verdict) -> bool:
    """c3c parses all of a file, but checks neither inactive code, nor a macro or generic where it is declared."""
    item = file.item_at(problem.start)
    if not (verdict.accepts_tests if is_test(item) else verdict.accepts_code):
        return False
    if problem.code in _PARSE_ERRORS or _is_syntax(item, problem):
        return True
    is_inactive = any(each.code == Code.INACTIVE_CODE and each.start <= problem.start < each.end for each in own)
    return not is_inactive and not verdict.skips(item)
