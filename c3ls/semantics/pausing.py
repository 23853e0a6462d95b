"""The analysis of a long function, in steps between which a key can be answered."""

from typing import Final

from c3ls.index.source import Item
from c3ls.jobs import Job
from c3ls.semantics.analyze import analyze_anew, database_of
from c3ls.semantics.database import Database, VolatileCache
from c3ls.semantics.model.memo import Paused, StatementMemo
from c3ls.semantics.program import Program

_LONG_FUNCTION_BYTES: Final = 8_000
_BYTES_PER_STEP: Final = 12_000
# A memo takes some forty times the memory of its function's text.
_REMEMBERED_BYTES: Final = 300_000
# The most recently used last.
_MEMOS: Final[VolatileCache[Item, StatementMemo]] = VolatileCache()


def prepare(program: Program, item: Item) -> Job[None]:
    """Analyses a long function in steps, and keeps its statements, so that the next edit of it is quick."""
    memo, revision = None, program.revision
    while is_long(item) and item not in program.analyses:
        db = database_of(program, item)
        # Another job may have put its own function's memo in place meanwhile.
        if memo is None or revision != program.revision:
            memo, revision = _memo_of(db, item), program.revision
        db.statement_memo = memo
        try:
            analyze_anew(program, item, False, _BYTES_PER_STEP)
        except Paused:
            yield


def is_long(item: Item) -> bool:
    return len(item.text) > _LONG_FUNCTION_BYTES and item.is_function


def _memo_of(db: Database, item: Item) -> StatementMemo:
    memos = _MEMOS.of(db)
    memo = memos[item] = memos.pop(item) if item in memos else StatementMemo(item)
    while len(memos) > 1 and sum([len(each.text) for each in memos]) > _REMEMBERED_BYTES:
        del memos[next(iter(memos))]
    return memo
