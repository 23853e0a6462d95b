"""The changes that one item's text alone shows."""

from collections.abc import Iterator

from c3ls.ide.actions.support.view import ItemView
from c3ls.ide.upgrade.overlay import MOST_ROUNDS, Overlay, Rewrite
from c3ls.index.source import Item
from c3ls.jobs import Job
from c3ls.syntax.problems import syntax_problems
from c3ls.text.codes import Code
from c3ls.text.problem import Problem

_CODES = (Code.WRONG_VERSION, Code.DEPRECATED_SYNTAX)


def respell(overlay: Overlay) -> Job[None]:
    """Needs no types, so it runs before anything is analysed."""
    items = overlay.items()
    for _ in range(MOST_ROUNDS):
        found, seen = {}, {item: item.text for item in overlay.items()}
        for done, item in enumerate(items):
            overlay.on_progress(done, len(items))
            found[item] = _fixes(_syntax_problems(item))
            yield
        items = [item for file in overlay.apply(found) for item in file.items if seen.get(item) != item.text]
        if not items:
            break


def spellings(view: ItemView) -> Iterator[Rewrite]:
    """Also those that take a type to tell, such as `.nameof`."""
    yield from _fixes([*_syntax_problems(view.item), *view.analysis.problems])


def _syntax_problems(item: Item) -> list[Problem]:
    if item.syntax_problems is None:
        item.syntax_problems = syntax_problems(item.parsed, is_interface_file=item.file.is_interface)
    return list(item.syntax_problems)


def _fixes(problems: list[Problem]) -> list[Rewrite]:
    return [Rewrite(each.fixes[0].edits) for each in problems if each.code in _CODES and each.fixes]
