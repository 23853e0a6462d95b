"""The order of an upgrade."""

from collections.abc import Callable
from functools import partial

from c3ls.ide.upgrade import leftovers
from c3ls.ide.upgrade.arithmetic import keep_arithmetic
from c3ls.ide.upgrade.containers import containers_left, keep_containers_on_heap
from c3ls.ide.upgrade.conversions import conversions
from c3ls.ide.upgrade.entry_points import entry_points
from c3ls.ide.upgrade.fault_types import dissolve_fault_types
from c3ls.ide.upgrade.library import library_rewrites
from c3ls.ide.upgrade.macro_parameters import replace_macro_parameters
from c3ls.ide.upgrade.overlay import Note, Overlay, Rule
from c3ls.ide.upgrade.signatures import interface_methods
from c3ls.ide.upgrade.sizes import retype_sizes
from c3ls.ide.upgrade.spellings import keep_fallback_precedence, respell, spellings
from c3ls.jobs import Job
from c3ls.syntax.differences import Difference
from c3ls.syntax.release import Releases
from c3ls.syntax.version import Version


def upgrade(overlay: Overlay, origin: Version, begin: Callable[[str], None]) -> Job[list[Note]]:
    """`begin` is told the name of each step."""
    target = overlay.program.version

    def gains(difference: Releases) -> bool:
        return target.has(difference) and not origin.may_have(difference)

    def loses(difference: Releases) -> bool:
        return origin.may_have(difference) and not target.may_have(difference)

    begin("Spellings")
    # These read what the spellings are about to take away.
    if gains(Difference.TIGHT_FALLBACK):
        keep_fallback_precedence(overlay, Version(origin.last, origin.last))
    if gains(Difference.CONSTANT_TO_TYPEDEF_NEEDS_CAST):
        leftovers.keep_typedefs_open(overlay)
    if not target.may_have(Difference.FAULT_TYPES):
        dissolve_fault_types(overlay)
    yield from respell(overlay)
    yield from replace_macro_parameters(overlay)

    begin("Library")
    rules: list[Rule] = [spellings, partial(library_rewrites, origin=origin.first)]
    if origin.minor != target.minor:
        rules += [leftovers.names, leftovers.needless_unwraps, interface_methods]
    if loses(Difference.TESTS_MAY_FAIL):
        rules.append(entry_points)
    if loses(Difference.SWITCH_ON_ANY):
        rules.append(leftovers.switches_on_any)
    yield from overlay.settle(*rules)

    if gains(Difference.CONTAINERS_DEFAULT_TO_TEMP):
        yield from keep_containers_on_heap(overlay)
    if gains(Difference.SIGNED_SIZES):
        begin("Sizes")
        yield from retype_sizes(overlay)
        yield from overlay.once(keep_arithmetic, overlay.items())
    if origin.minor != target.minor:
        begin("Conversions")
        yield from overlay.settle(*rules, conversions)
    return (yield from containers_left(overlay)) if gains(Difference.CONTAINERS_DEFAULT_TO_TEMP) else []
