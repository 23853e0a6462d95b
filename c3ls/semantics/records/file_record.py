"""One text of one file: what each of its items offers to others, and the records made of them so far."""

from __future__ import annotations

import marshal
from typing import Final

from c3ls.index.source import Item, Section, SourceFile
from c3ls.jobs import Job
from c3ls.semantics.dependents import exported_words, generic_modules_of, has_members, is_implied
from c3ls.semantics.records.item_record import HAS_FAILED, ItemRecord, Packed
from c3ls.semantics.records.keys import Meaning, key_of, section_key
from c3ls.semantics.symbols import SymbolTable

_ITEMS_PER_PAUSE: Final = 200
HAS_MEMBERS: Final = 1
IS_IMPLIED: Final = 2
# What is affected when an item comes or goes: its exported words, its generic modules, and the flags above.
Offer = tuple[tuple[bytes, ...], tuple[str, ...], int]
# The state's key; then, marshalled so that only those in use are unpacked, the items' keys, their digests and offers,
# and their records; and whether every item has a record.
PackedFile = tuple[int, bytes, bytes, bytes, bool]


def state_key(file: SourceFile) -> int:
    return key_of(_surroundings(file) + file.text + (b"%d" % section_key(file.host) if file.host is not None else b""))


def _surroundings(file: SourceFile) -> bytes:
    return ascii((file.path, file.version, file.is_library)).encode()


class FileRecord:
    def __init__(self, packed: PackedFile) -> None:
        self.state = packed[0]
        self._packed_keys = packed[1]
        self._packed_offers = packed[2]
        self._packed_records = packed[3]
        self._is_full = packed[4]
        self._keys: list[int] | None = None
        self._records: list[ItemRecord | None] | None = None
        # Set while the program holds the file with this very text.
        self.file: SourceFile | None = None
        self.is_library = False
        self._text = b""
        self._indices: dict[Item, int] | None = None

    def bind(self, file: SourceFile) -> None:
        self.file, self._text, self._indices = file, file.text, None
        self.is_library = file.is_library

    def is_bound_to(self, file: SourceFile) -> bool:
        return self.file is file and self._text is file.text and file.host is None

    def index_of(self, item: Item) -> int:
        if self._indices is None:
            self._indices = {each: index for index, each in enumerate(item.file.items)}
        return self._indices[item]

    @property
    def keys(self) -> list[int]:
        keys = self._keys
        if keys is None:
            keys = self._keys = marshal.loads(self._packed_keys)
        return keys

    def digests_and_offers(self) -> tuple[list[int], list[Offer]]:
        digests, offers = marshal.loads(self._packed_offers)
        return digests, offers

    @property
    def is_blank(self) -> bool:
        return self._records is None and not self._packed_records

    @property
    def records(self) -> list[ItemRecord | None]:
        records = self._records
        if records is None:
            rows: list[Packed | None] = (
                marshal.loads(self._packed_records) if self._packed_records else [None] * len(self.keys)
            )
            records = self._records = [None if row is None else ItemRecord(row) for row in rows]
            self._packed_records = b""
        return records

    def clear(self) -> None:
        self._records, self._packed_records, self._is_full = None, b"", False

    @property
    def is_full(self) -> bool:
        return self._is_full if self._records is None else None not in self._records

    def surely_lacks(self, keys: list[bytes]) -> bool:
        """Whether no item uses one of them, as far as can be told without unpacking."""
        return self._records is None and self._is_full and not any(key in self._packed_records for key in keys)

    def packed(self) -> PackedFile:
        records, is_full = self._packed_records, self._is_full
        if self._records is not None:
            # A failure of ours is not kept, so that it is tried, and logged, again.
            rows = [None if each is None or each.flags & HAS_FAILED else each.packed() for each in self._records]
            records, is_full = marshal.dumps(rows), None not in rows
        return self.state, self._packed_keys, self._packed_offers, records, is_full


def describe(program: SymbolTable, file: SourceFile, state: int) -> Job[FileRecord]:
    """With no item's record yet."""
    keys: list[int] = []
    digests: list[int] = []
    offers: list[Offer] = []
    surroundings = _surroundings(file)
    prefixes: dict[tuple[Section, ...], bytes] = {}
    # Of namesakes, the first wins a lookup and the later gets the error, so their order is part of their keys.
    namesakes: dict[tuple[str, str], int] = {}
    for item in file.items:
        prefix = prefixes.get(item.sections)
        if prefix is None:
            listed = ascii([section_key(section) for section in item.sections]).encode()
            prefix = prefixes[item.sections] = b"%d" % key_of(surroundings + listed)
        meaning, facts = Meaning(item).text, prefix
        for symbol in item.symbols:
            name = (symbol.target, symbol.name)
            namesakes[name] = namesakes.get(name, 0) + 1
            facts += b" %d %d" % (symbol.flags, namesakes[name])
        if not item.symbols:
            name = ("", meaning.decode("latin-1"))
            namesakes[name] = namesakes.get(name, 0) + 1
            facts += b" %d" % namesakes[name]
        keys.append(key_of(facts + b"\n" + meaning))
        digests.append(key_of(item.text))
        offers.append(_offer(program, item))
        if len(keys) % _ITEMS_PER_PAUSE == 0:
            yield
    return FileRecord((state, marshal.dumps(keys), marshal.dumps((digests, offers)), b"", not keys))


def _offer(program: SymbolTable, item: Item) -> Offer:
    flags = HAS_MEMBERS | (IS_IMPLIED if is_implied(item) else 0) if has_members(item) else 0
    return tuple(exported_words(program, [item])), tuple(generic_modules_of(program, [item])), flags
