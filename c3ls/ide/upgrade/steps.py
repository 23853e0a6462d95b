"""The order of an upgrade."""

from collections.abc import Callable
from functools import partial

from c3ls.ide.upgrade import declarations, leftovers, reshaped
from c3ls.ide.upgrade.arithmetic import keep_arithmetic
from c3ls.ide.upgrade.behaviour import changed_behaviour
from c3ls.ide.upgrade.containers import containers_left, keep_containers_on_heap
from c3ls.ide.upgrade.conversions import conversions
from c3ls.ide.upgrade.entry_points import entry_points
from c3ls.ide.upgrade.fault_types import dissolve_fault_types
from c3ls.ide.upgrade.library import library_rewrites, moved_modules
from c3ls.ide.upgrade.macro_parameters import replace_macro_parameters
from c3ls.ide.upgrade.old_reading import keep_old_reading
from c3ls.ide.upgrade.overlay import Note, Overlay, Rule
from c3ls.ide.upgrade.signatures import interface_methods
from c3ls.ide.upgrade.sizes import retype_sizes
from c3ls.ide.upgrade.spellings import properties_in_templates, respell, self_named_aliases, spellings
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
    yield from keep_old_reading(overlay, origin)
    if not target.may_have(Difference.FAULT_TYPES):
        dissolve_fault_types(overlay)
        declarations.free_constructors(overlay)
    yield from respell(overlay)
    yield from replace_macro_parameters(overlay)
    if gains(Difference.DESCRIPTION_PROPERTY):
        yield from declarations.rename_descriptions(overlay)

    begin("Library")
    yield from overlay.once(moved_modules, overlay.items(b"import"))
    rules: list[Rule] = [spellings, partial(library_rewrites, origin=origin.first)]
    if origin.minor != target.minor:
        rules += [
            self_named_aliases,
            leftovers.names,
            leftovers.needless_unwraps,
            interface_methods,
            declarations.method_headers,
            leftovers.stricter_rules,
        ]
    if gains(Difference.SIGNED_SIZES):
        rules += [reshaped.seek_results, reshaped.option_flags]
    if gains(Difference.SCOPED_TYPE_PROPERTIES):
        rules.append(properties_in_templates)
    if loses(Difference.TESTS_MAY_FAIL):
        rules += [entry_points, leftovers.large_locals]
    if loses(Difference.SWITCH_ON_ANY):
        rules.append(leftovers.switches_on_any)
    yield from overlay.settle(*rules)

    if gains(Difference.CONTAINERS_DEFAULT_TO_TEMP):
        yield from keep_containers_on_heap(overlay)
    if gains(Difference.SIGNED_SIZES):
        yield from reshaped.point_to_channels(overlay)
        yield from reshaped.free_paths(overlay)
        yield from declarations.open_typedefs(overlay)
        begin("Sizes")
        yield from retype_sizes(overlay)
        yield from overlay.once(keep_arithmetic, overlay.items())
    if origin.minor != target.minor:
        begin("Conversions")
        yield from overlay.settle(*rules, conversions)
    left = (yield from containers_left(overlay)) if gains(Difference.CONTAINERS_DEFAULT_TO_TEMP) else []
    left += (yield from changed_behaviour(overlay, origin)) if origin.minor != target.minor else []
    return sorted([*overlay.notes, *left])
