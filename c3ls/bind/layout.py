"""Writes a struct or a union so that c3c lays it out as clang does."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count, groupby

_INTEGERS = {1: "char", 2: "ushort", 4: "uint", 8: "ulong"}


@dataclass
class Member:
    """Offset, size and alignment are in bytes."""

    lines: list[str]
    offset: int
    size: int
    alignment: int
    inner: Record | None = None  # an anonymous struct or union, which has no lines yet


@dataclass
class BitField:
    doc: list[str]
    declaration: str  # its type and name
    first: int  # bit of the record
    width: int
    unit: int  # the size of its type


@dataclass
class Record:
    keyword: str
    size: int
    alignment: int
    members: list[Member | BitField] = field(default_factory=list)


def record_lines(record: Record, name: str) -> list[str]:
    return _lines(record, f" {name}", record.alignment, (f"_padding{each}" for each in count(1)))


def _lines(record: Record, name: str, alignment: int, paddings: Iterator[str]) -> list[str]:
    """As plainly as it can be: padding, `@align` and `@packed` appear only where they are needed."""
    members = list(_with_bitstructs(record))
    is_packed = any(each.offset % each.alignment or each.alignment > alignment for each in members)
    natural = 1 if is_packed else max((each.alignment for each in members), default=1)
    body, end = [], 0
    for member in members:
        if member.offset > _aligned(end, 1 if is_packed else member.alignment):
            body.append(f"char[{member.offset - end}] {next(paddings)};")
        # c3c does not pack an anonymous member with its owner.
        inner_alignment = 1 if is_packed else member.alignment
        body += _lines(member.inner, "", inner_alignment, paddings) if member.inner else member.lines
        end = max(end, member.offset + member.size)
    if record.size > _aligned(end, alignment):
        body.append(f"char[{record.size - (0 if record.keyword == 'union' else end)}] {next(paddings)};")
    attributes = " @packed" * is_packed + f" @align({alignment})" * (alignment > natural)
    return _block(record.keyword + name + attributes, body)


def _aligned(offset: int, alignment: int) -> int:
    return -(-offset // alignment) * alignment


def _block(head: str, body: Sequence[str]) -> list[str]:
    return [head, "{", *(f"\t{each}" if each else "" for each in body), "}"]


def _with_bitstructs(record: Record) -> Iterator[Member]:
    plain = [each for each in record.members if isinstance(each, Member)]
    for _, run in groupby(record.members, type):
        members = list(run)
        yield from (each for each in members if isinstance(each, Member))
        bits = [each for each in members if isinstance(each, BitField)]
        if record.keyword == "union":
            yield from (bitstruct for each in bits for bitstruct in _bitstructs([each], record, ()))
        elif bits:
            yield from _bitstructs(bits, record, plain)


def _bitstructs(run: Sequence[BitField], record: Record, others: Sequence[Member]) -> list[Member]:
    """One for each unit of the fields' type where whole units are free; or else one over just the run's bytes."""
    unit = max(each.unit for each in run)
    groups = [(index * unit, list(group)) for index, group in groupby(run, lambda each: each.first // (8 * unit))]
    is_free = unit in _INTEGERS and unit <= record.alignment
    for start, group in groups:
        is_free &= group[-1].first + group[-1].width <= 8 * (start + unit)
        is_free &= all(each.offset + each.size <= start or start + unit <= each.offset for each in others)
    if is_free:
        return [Member(_bitstruct(group, start, _INTEGERS[unit]), start, unit, unit) for start, group in groups]
    start, end = run[0].first // 8, _aligned(run[-1].first + run[-1].width, 8) // 8
    return [Member(_bitstruct(run, start, f"char[{end - start}]"), start, end - start, 1)]


def _bitstruct(fields: Sequence[BitField], start: int, backing: str) -> list[str]:
    body = []
    for each in fields:
        first = each.first - 8 * start
        body += [*each.doc, f"{each.declaration} : {first}..{first + each.width - 1};"]
    return _block(f"bitstruct : {backing}", body)
