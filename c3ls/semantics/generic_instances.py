"""Errors in generic declarations, for the instances that the program spells.

To c3c, all declarations of a module that list the same generic parameters are one group. An instance of any of them
makes it check them all, called or not.
"""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import islice
from typing import Final, NamedTuple

from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.checks.context import CheckContext
from c3ls.semantics.checks.passes import run_checks
from c3ls.semantics.database import Database
from c3ls.semantics.infer.items import walk_item
from c3ls.semantics.infer.output import Output
from c3ls.semantics.model.expansions import Location
from c3ls.semantics.model.facts import Checking, Facts
from c3ls.semantics.model.remarks import NO_INSTANCE_COMPILES, SOME_INSTANCES_COMPILE
from c3ls.semantics.model.types import Bindings, key_of_bindings
from c3ls.semantics.program import Program
from c3ls.semantics.resolve.generics import generic_owner
from c3ls.semantics.severity import problems_of
from c3ls.text.problem import Problem, Related, Severity

# Each instance costs a walk of every declaration, and each item that may spell one costs a walk too.
_INSTANCES: Final = 4
_SITES: Final = 16
_LONGEST_SITE: Final = 8_000
# An instance may be spelt inside another generic, and that one's inside a third.
_NESTING: Final = 3
# What may follow a name, a comment included.
_BEFORE_ARGUMENTS: Final = r"\s*(?:\{|\(\s*<|/[/*])"
_BEFORE_CALL: Final = r"\s*(?:\(|/[/*])"

# A module, and a list of generic parameters.
Group = tuple[str, tuple[str, ...]]


class Instance(NamedTuple):
    bindings: Bindings
    place: Location


class _Walk(NamedTuple):
    errors: Sequence[Problem]
    spelt: Sequence[tuple[Group, Instance]]


class _Memo:
    """For the file that was last checked. It outlasts edits of that file's generic declarations, and no others."""

    def __init__(self) -> None:
        self.surroundings: list[object] = []
        self.revision = -1
        self.instances: dict[tuple[Group, int], list[Instance]] = {}
        self.walks: dict[tuple[Item, Hashable], _Walk] = {}
        self.owners: dict[Item, Analysis] = {}  # each item's walks are dropped with this

    def follow(self, program: Program, file: SourceFile) -> None:
        surroundings: list[object] = [program.db, file, program.is_complete, program.is_loose]
        surroundings += [each.text for each in program.files.values() if each is not file]
        surroundings += [(each, each.text) for each in file.items if _group_of(program.db, each) is None]
        if surroundings != self.surroundings:
            self.surroundings, self.instances, self.walks, self.owners = surroundings, {}, {}, {}
        elif program.revision != self.revision:
            # As with analyses, an error may rest on the absence of anything.
            items = set(file.items)
            self.instances = {}
            self.owners = {item: owner for item, owner in self.owners.items() if item in items}
            self.walks = {
                key: walk
                for key, walk in self.walks.items()
                if not walk.errors and (key[0].file is not file or key[0] in items)
            }
        self.revision = program.revision

    def follow_analysis(self, item: Item, analysis: Analysis) -> None:
        if self.owners.setdefault(item, analysis) is not analysis:
            self.owners[item] = analysis
            self.walks = {key: walk for key, walk in self.walks.items() if key[0] is not item}


def has_instances(program: Program, item: Item) -> bool:
    """Whether it is checked for its instances. Any edit of the program may then change its findings."""
    return not item.file.is_library and _group_of(program.db, item) is not None


def instance_errors(program: Program, item: Item, analysis: Analysis) -> Job[list[Problem]]:
    """In the item's offsets. `analysis` is that of the declaration on its own."""
    group = _group_of(program.db, item)
    if group is None or analysis.is_inactive:
        return []
    memo = program.attached(_Memo)
    memo.follow(program, item.file)
    memo.follow_analysis(item, analysis)
    instances = yield from _instances(program, memo, group, _NESTING)
    failing: dict[tuple[int, str], list[tuple[Problem, Instance]]] = {}
    for instance in instances:
        for error in (yield from _walked(program, memo, item, instance.bindings)).errors:
            failing.setdefault((error.start, error.code), []).append((error, instance))
    found = []
    for failures in failing.values():
        error, instance = failures[0]
        remark = NO_INSTANCE_COMPILES if len(failures) >= len(instances) else SOME_INSTANCES_COMPILE
        found.append(replace(error, related=(*error.related, Related(instance.place, remark))))
    return found


def _group_of(db: Database, item: Item) -> Group | None:
    """A macro's body is no part of an instance until it is called."""
    for symbol in item.symbols:
        if symbol.kind > Kind.INCLUDE and symbol.kind is not Kind.MACRO and (owner := generic_owner(db, symbol)):
            return owner.name if owner.kind is Kind.MODULE else owner.module, owner.generics
    return None


def _instances(program: Program, memo: _Memo, group: Group, nesting: int) -> Job[list[Instance]]:
    if (group, nesting) in memo.instances:
        return memo.instances[group, nesting]
    found: dict[Hashable, Instance] = {}
    known = memo.instances
    for site in _sites(program, group):
        around: list[Bindings] = [()]
        if (outer := _group_of(program.db, site)) is not None:
            enclosing = (yield from _instances(program, memo, outer, nesting - 1)) if nesting > 1 else []
            around = [each.bindings for each in enclosing]
        for bindings in around:
            for other, instance in (yield from _walked(program, memo, site, bindings)).spelt:
                if other == group:
                    found.setdefault(key_of_bindings(instance.bindings), instance)
        if len(found) >= _INSTANCES:
            break
    instances = known[group, nesting] = list(found.values())[:_INSTANCES]
    return instances


def _sites(program: Program, group: Group) -> list[Item]:
    """The items that may spell an instance, the cheapest to walk first. The walk decides whether they do."""
    module, parameters = group
    members = [
        each
        for section in program.modules.get(module, ())
        for each in section.declarations
        if (each.generics or section.generics) == parameters and not each.flags & Flag.METHOD
    ]
    if not members:
        return []
    # A project may add to a library's generic module, and then the library's own instances count too.
    is_shared = any(each.file.is_library for each in members)
    files = [each for each in program.files.values() if is_shared or not each.is_library]
    found = _items_with(files, members, _BEFORE_ARGUMENTS)
    # A macro spells its instances where it is called.
    macros = [each for item in found if not item.file.is_library for each in item.symbols if each.kind is Kind.MACRO]
    found += _items_with([each for each in files if not each.is_library], macros, _BEFORE_CALL) if macros else []
    sites = (
        each
        for each in dict.fromkeys(found)
        if len(each.text) <= _LONGEST_SITE
        and not any(symbol.kind is Kind.MACRO for symbol in each.symbols)
        and _group_of(program.db, each) != group
    )
    return list(islice(sites, _SITES))


def _items_with(files: Sequence[SourceFile], symbols: Sequence[Symbol], following: str) -> list[Item]:
    names = "|".join(sorted({(r"\.\s*" if each.flags & Flag.METHOD else "") + each.name for each in symbols}))
    spelling = re.compile(f"(?:{names}){following}".encode())
    found = {file.item_at(match.start()) for file in files for match in spelling.finditer(file.text)}
    return sorted(found, key=lambda each: (each.file.is_library, len(each.text), each.file.path, each.start))


def _walked(program: Program, memo: _Memo, item: Item, bindings: Bindings) -> Job[_Walk]:
    key = item, key_of_bindings(bindings)
    walk = memo.walks.get(key)
    if walk is None:
        db = program.db
        walk = _walk(db, item, bindings)
        if walk.errors and db.target.are_features_assumed:
            # c3c's command line may turn on a feature that mends it.
            standing = _walk(program.database_for(db.target.with_any_features()), item, bindings).errors
            starts = {each.start for each in standing}
            walk = _Walk([each for each in walk.errors if each.start in starts], walk.spelt)
        memo.walks[key] = walk
        yield
    return walk


def _walk(db: Database, item: Item, bindings: Bindings) -> _Walk:
    analysis, facts = Analysis(db), Facts()
    out = Output(analysis, facts, Checking.LIVE)
    try:
        tree = db.whole_tree_of(item)
        declared = walk_item(analysis, item, tree, out, True, bindings)
        findings = out.findings + run_checks(CheckContext(analysis, item, tree, facts), declared) if bindings else []
    except RecursionError:
        return _Walk((), ())
    spelt = [
        ((symbol.module, tuple([name for name, _ in given])), Instance(given, Location(item, node.start, node.end)))
        for node, symbol, given in out.instances
    ]
    return _Walk([each for each in problems_of(item, findings) if each.severity is Severity.ERROR], spelt)
