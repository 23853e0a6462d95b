"""A file's findings from the records, which outlive the process. They lack fixes: code actions compute their own."""

from typing import Any

from c3ls.ide.diagnostics.repeats import without_repeats
from c3ls.index.source import Item, SourceFile
from c3ls.jobs import Job
from c3ls.lints.ignore_comments import without_ignored
from c3ls.semantics.file_findings import file_findings
from c3ls.semantics.generic_instances import has_instances
from c3ls.semantics.model.expansions import Location
from c3ls.semantics.program import Program
from c3ls.semantics.records.item_record import HAS_FAILED, ItemRecord
from c3ls.semantics.records.keys import file_key
from c3ls.semantics.records.ledger import ANY_EDIT, Ledger, current_ledger
from c3ls.semantics.records.recording import recorded
from c3ls.text.codes import Code
from c3ls.text.problem import Problem, Related, Severity, Tag


def recorded_problems(program: Program, file: SourceFile, *, with_hints: bool = True) -> Job[list[Problem]]:
    """In file offsets and in order. Only the items whose findings are not recorded are checked."""
    ledger = yield from current_ledger(program)
    records: dict[Item, ItemRecord] = {}
    for item, record in zip(file.items, ledger.of_file(file).records, strict=True):
        is_checked = record is not None and record.problems is not None
        records[item] = record if record and is_checked else (yield from checked_record(program, item))
    found = [_decoded(program, item, row) for item, record in records.items() for row in record.problems or ()]
    if with_hints:
        found += yield from file_findings(program, file, records)
    else:
        found = [each for each in found if each.severity is not Severity.HINT]
    found = without_repeats(file.path, sorted(found, key=lambda problem: problem.start))
    return without_ignored(program, file, found, with_hints=with_hints)


def unchecked_items(ledger: Ledger, file: SourceFile) -> list[Item]:
    pairs = zip(file.items, ledger.of_file(file).records, strict=True)
    return [item for item, record in pairs if record is None or record.problems is None]


def checked_record(program: Program, item: Item, *, may_pause: bool = True) -> Job[ItemRecord]:
    """Checks the item, and stores its record with the findings. A long function takes less time without pauses."""
    # On first use: a check that the records answer needs none of the lints.
    from c3ls.ide.diagnostics.file import check_item

    was_kept = item in program.analyses
    analysis, problems, bodies_read = yield from check_item(program, item, may_pause=may_pause)
    ledger = yield from current_ledger(program)
    record, reads = recorded(ledger, item, analysis), set(bodies_read)
    record.problems = tuple(_encoded(program, ledger, problem, reads) for problem in problems)
    record.reads = tuple(ledger.item_key(each) for each in reads if each is not item)
    # What has read all of its file would also read an item that is added there.
    if len(reads) + 1 >= len(item.file.items) and all(each is item or each in reads for each in item.file.items):
        record.reads += (file_key(item.file.path),)
    if has_instances(program, item):
        record.reads += (ANY_EDIT,)
    # Another target may have taken the shared file for a library meanwhile, and then it gets no lints.
    is_misread = item.file.is_library != ledger.of_file(item.file).is_library
    if is_misread or any(each.code == Code.NOT_CHECKED for each in problems):
        record.flags |= HAS_FAILED
    ledger.put(item, record)
    if not was_kept:
        program.forget_analysis(item)
    yield
    return record


def _encoded(program: Program, ledger: Ledger, problem: Problem, reads: set[Item]) -> tuple[Any, ...]:
    """Adds to `reads` the items that it points into."""
    related = []
    for place, message in problem.related:
        if (file := program.files.get(place.path)) is not None:
            start, end = place.span
            reads.add(item := file.item_at(start))
            related.append((file.path, ledger.item_key(item), start - item.start, end - item.start, message))
    tag = problem.tag and problem.tag.value
    return str(problem.code), problem.message, problem.start, problem.end, int(problem.severity), tag, tuple(related)


def _decoded(program: Program, item: Item, row: tuple[Any, ...]) -> Problem:
    def related(path: str, key: int, start: int, end: int, message: str) -> Related:
        file = program.files[path]
        index = program.attached(Ledger).of_file(file).keys.index(key)
        return Related(Location(file.items[index], start, end), message)

    code, message, start, end, severity, tag, others = row
    places = tuple(related(*each) for each in others)
    return Problem(code, message, item.start + start, item.start + end, Severity(severity), tag and Tag(tag), places)
