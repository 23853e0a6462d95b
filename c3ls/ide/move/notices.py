"""What a move changes beyond the code: the names that the linker sees, and those that a program prints."""

from collections.abc import Iterable, Mapping

from c3ls.ide.rename.rules import is_exported_by_module
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind

_NAMES_LISTED = 5


def listed(names: Iterable[str]) -> str:
    quoted = [f"'{each}'" for each in dict.fromkeys(names)]
    rest = len(quoted) - _NAMES_LISTED
    return ", ".join(quoted[:_NAMES_LISTED]) + (f" and {rest} more" if rest > 0 else "")


def changed_names(goals: Mapping[Symbol, str]) -> list[str]:
    """Takes the new module of each declaration."""
    leaving = [each for each, goal in goals.items() if goal != each.module]
    notices = []
    if exported := [each.name for each in leaving if is_exported_by_module(each)]:
        notices.append(f"The exported name of {listed(exported)} holds the module's, and will change.")
    faults = [each for each in leaving if each.kind is Kind.FAULT and _last(goals[each]) != _last(each.module)]
    if faults:
        now = listed(f"{_last(each.module)}::{each.name}" for each in faults)
        notices.append(f"{now} will print as {listed(f'{_last(goals[each])}::{each.name}' for each in faults)}.")
    if readers := [each.name for each in leaving if b"$$MODULE" in each.item.text]:
        notices.append(f"$$MODULE will have another value in {listed(readers)}.")
    return notices


def _last(module: str) -> str:
    return module.rpartition("::")[2]
