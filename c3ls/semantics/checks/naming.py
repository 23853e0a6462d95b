"""Names that lead nowhere, or to something out of reach."""

from collections.abc import Iterator
from itertools import chain

from tree_sitter import Node

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics import properties
from c3ls.semantics.analysis import Site
from c3ls.semantics.checks.spelling import declared_like, replacement, report_unknown
from c3ls.semantics.frame import Frame, Trust
from c3ls.semantics.lookup import (
    Found,
    Obstacle,
    access_obstacle,
    ends_with_path,
    is_visible,
    module_alias,
    module_exists,
    modules_ending_with,
    needs_prefix,
)
from c3ls.semantics.members import Member, all_members, layers, may_have_unseen_method, member_table, types_spelling
from c3ls.semantics.types import Constant, Named, Type, is_known
from c3ls.syntax.keywords import keywords, respelt_type
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix, Related, Tag


def may_be_declared_unseen(frame: Frame) -> bool:
    """Whether something that was not read could declare names here."""
    program, section = frame.world.program, frame.section
    key = ("unseen", section)
    if key not in frame.world.lookups:
        is_generated = any(not each.name for part in program.modules.get(section.module, ()) for each in part.includes)
        imported = (*(each.name for each in section.imports), *(each.target for each in section.aliases))
        frame.world.lookups[key] = is_generated or not all(module_exists(program, each) for each in imported)
    is_blind = bool(frame.world.lookups[key])
    if is_blind and frame.analysis is not None:
        frame.analysis.withholds_findings = True
    return is_blind or not program.is_complete


def _is_probed(frame: Frame, name: str) -> bool:
    """Code that asks whether a name exists may then use it."""
    if frame.trust is Trust.MUTED:
        frame.probed.add(name)
        return False
    return frame.trust < Trust.LIVE and name in frame.probed


def _is_sealed(frame: Frame, type_: Type) -> bool:
    """Whether it is all the project's own, so that a missing library cannot add to it."""
    world = frame.world
    is_own = all(isinstance(each, Named) and not each.symbol.file.is_library for each in layers(world, type_))
    return is_own and not any(section.includes for sections in world.program.modules.values() for section in sections)


def _report_respelt(frame: Frame, node: Node, spelling: str) -> None:
    message = f"'{frame.text(node)}' is not part of C3 {frame.version.label}; use '{spelling}'"
    frame.report_type("wrong-version", message, node, fixes=(replacement(node, spelling),))


def unknown_name(frame: Frame, node: Node, site: Site, path: list[Node], written: str, enum: Named | None) -> None:
    name, program = frame.text(node), frame.world.program
    if _is_probed(frame, name):
        return
    least = Trust.TEMPLATE if name in program.declarations else Trust.DORMANT
    is_bare_constant = not path and node.type == "const_ident"
    if is_bare_constant and enum is not None:
        if not may_be_declared_unseen(frame) or _is_sealed(frame, enum):
            least = Trust.TEMPLATE if types_spelling(frame.world, name) else least
            values = member_table(frame.world, enum.symbol)
            report_unknown(frame, "unknown-enum-value", f"'{enum}' has no value '{name}'", node, values, least=least)
    elif name[0] not in "$#" and may_be_declared_unseen(frame):
        return
    elif (
        not path
        and frame.chars.startswith(".", node.end_byte)
        and any(is_visible(frame.section, each) for each in modules_ending_with(program, name))
    ):
        fix = Fix("Change '.' to '::'", (Edit(node.end_byte, node.end_byte + 1, "::"),))
        frame.report("unknown-name", f"'{name}' is a module; write '{name}::'", node, fixes=(fix,), least=least)
    elif not path and (spelling := respelt_type(name, frame.version)):
        _report_respelt(frame, node, spelling)
    elif is_bare_constant and (
        enums := [each for each in types_spelling(frame.world, name) if not access_obstacle(frame.section, each)]
    ):
        qualified = f"{min(each.name for each in enums)}.{name}"
        message = f"'{name}' is not declared; did you mean '{qualified}'?"
        frame.report("unknown-name", message, node, fixes=(replacement(node, qualified),))
    elif path and not module_alias(frame.section, written) and not modules_ending_with(program, written):
        last = path[-1].child_by_field_name("name") or path[-1]
        segments = (each.rpartition("::")[2] for each in program.modules)
        report_unknown(frame, "unknown-module", f"there is no module '{written}'", last, segments, least=least)
    else:
        code = {Site.TYPE: "unknown-type", Site.ATTRIBUTE: "unknown-attribute"}.get(site, "unknown-name")
        message = f"'{written}' has no '{name}'" if path else f"'{name}' is not declared"
        report_unknown(frame, code, message, node, _names_in_reach(frame, name, written), least=least)


def _names_in_reach(frame: Frame, name: str, path: str) -> Iterator[str]:
    if not path:
        yield from (each for each in chain(frame.locals, keywords(frame.version)) if each[0].lower() == name[0].lower())
    for each in declared_like(frame.world, name):
        candidates = frame.world.program.declarations[each]
        if any(_is_usable(frame, symbol, path) for symbol in candidates):
            yield each


def _is_usable(frame: Frame, symbol: Symbol, path: str) -> bool:
    if path:
        return ends_with_path(symbol.module, path) and not access_obstacle(frame.section, symbol)
    is_bare = symbol.module == frame.section.module or not needs_prefix(symbol)
    return is_bare and not access_obstacle(frame.section, symbol)


def check_use(frame: Frame, node: Node, found: Found, path: str) -> None:
    symbol, name = found.symbol, found.symbol.name
    if not found.obstacle:
        check_deprecation(frame, node, symbol)
    # A symbol out of reach may not be the one that was meant.
    frame.guesses += bool(found.obstacle) and frame.trust is not Trust.MUTED
    if found.is_active is None:
        frame.guesses += frame.trust is Trust.MUTED
    if may_be_declared_unseen(frame) or _is_probed(frame, name):
        frame.guesses += found.is_active is False
        return
    here = (Related(symbol, f"'{name}' is declared here"),)
    if found.obstacle is Obstacle.AMBIGUOUS:
        if (
            not frame.world.program.is_loose
            or symbol.file is frame.item.file
            or any(each.file.is_library for each in (symbol, *found.variants))
        ):
            rivals = (symbol, *found.variants)
            related = tuple(Related(each, f"in '{each.module}'") for each in rivals)
            listed = " or ".join(f"'{each.module}::{name}'" for each in rivals)
            fixes = () if path else tuple(_prefix_fix(node, each.module) for each in rivals)
            frame.report("ambiguous-name", f"'{name}' could be {listed}", node, related=related, fixes=fixes)
    elif found.obstacle is Obstacle.NEEDS_PREFIX and _may_go_without_prefix(frame, symbol):
        return
    elif found.obstacle is Obstacle.NEEDS_PREFIX:
        prefixes = sorted({each.module.rpartition("::")[2] for each in (symbol, *found.variants)})
        fixes = tuple(_prefix_fix(node, each) for each in prefixes)
        message = f"'{name}' is in another module, and needs a prefix: '{prefixes[0]}::{name}'"
        frame.report("missing-prefix", message, node, related=here, fixes=fixes)
    elif found.obstacle is Obstacle.NOT_IMPORTED:
        modules = tuple(dict.fromkeys(each.module for each in (symbol, *found.variants)))
        message = f"'{name}' is in '{symbol.module}', which is not imported"
        frame.report("missing-import", message, node, related=here, subjects=modules)
    elif found.obstacle:
        scope = f"private to '{symbol.module}'" if found.obstacle is Obstacle.PRIVATE else "local to another section"
        frame.report("private-access", f"'{name}' is {scope}", node, related=here)
    elif found.is_active is False:
        _report_inactive(frame, node, symbol)


def _may_go_without_prefix(frame: Frame, symbol: Symbol) -> bool:
    """A user-defined attribute may stand for `@builtin`, and early releases of 0.6 asked no prefix of an alias."""
    return bool(symbol.flags & Flag.CUSTOM) or (frame.version.minor == 6 and symbol.kind is Kind.ALIAS)


def _prefix_fix(node: Node, prefix: str) -> Fix:
    return Fix(f"Add the prefix '{prefix}::'", (Edit(node.start_byte, node.start_byte, prefix + "::"),))


def _report_inactive(frame: Frame, node: Node, symbol: Symbol) -> None:
    message = f"'{symbol.name}' is not compiled for {frame.world.target.name}"
    related = (Related(symbol, "its condition is false here"),)
    frame.report("inactive-name", message, node, related=related, least=Trust.LIVE)


def check_deprecation(frame: Frame, node: Node, symbol: Symbol) -> None:
    if symbol.flags & Flag.DEPRECATED:
        frame.hint("deprecated", f"'{symbol.name}' is deprecated", node, Tag.DEPRECATED)


def check_shadowing(frame: Frame, name: Node, symbol: Symbol) -> None:
    other = frame.locals.get(symbol.name)
    if other is not None and other.exists and symbol.name:
        related = (Related(other.symbol, "the first one is here"),)
        frame.report("shadowed-name", f"'{symbol.name}' is already declared in this function", name, related=related)


def check_generic_arguments(
    frame: Frame, node: Node, symbol: Symbol, names: tuple[str, ...], arguments: list[Constant]
) -> None:
    if not names:
        frame.report("generic-arguments", f"'{symbol.name}' is not generic", node)
    elif len(names) != len(arguments) and len(frame.world.program.declarations.get(symbol.name, ())) == 1:
        message = f"'{symbol.name}' takes {{{', '.join(names)}}}, but {len(arguments)} given"
        frame.report("generic-arguments", message, node)


def unknown_member(frame: Frame, field: Node, type_: Type, site: Site) -> None:
    world, name = frame.world, frame.text(field)
    takes_methods = site is not Site.DESIGNATOR and not name.isupper()
    if _is_probed(frame, name) or _is_half_written(type_, name):
        return
    if site is Site.MEMBER and (spelling := properties.respelt_property(world, type_, name)):
        if world.program.is_complete:
            _report_respelt(frame, field, spelling)
        return
    is_unsure = takes_methods and may_be_declared_unseen(frame)
    if (is_unsure and not _is_sealed(frame, type_)) or (takes_methods and may_have_unseen_method(world, type_, name)):
        return
    trust = frame.trust
    least = Trust.TEMPLATE
    if is_unsure or frame.guesses or trust is Trust.DORMANT:
        if _is_member_somewhere(frame, name):
            return
        least = Trust.DORMANT
        frame.lower_trust(Trust.TEMPLATE)
    if site is Site.TYPE_PROPERTY:
        candidates: Iterator[str] = (each for each, _ in properties.type_properties(world, type_))
    else:
        candidates = _member_names(frame, type_)
    code, noun = ("unknown-enum-value", "value") if name.isupper() else ("unknown-member", "member")
    report_unknown(frame, code, f"'{type_}' has no {noun} '{name}'", field, candidates, least=least)
    frame.trust = trust


def _member_names(frame: Frame, type_: Type) -> Iterator[str]:
    yield from (member.symbol.name for member in all_members(frame.world, type_))
    yield from (name for name, _ in properties.value_properties(frame.world, type_))


def _is_half_written(type_: Type, name: str) -> bool:
    if not isinstance(type_, Named):
        return False
    parsed = type_.symbol.item.parsed
    return bool(parsed.errors) and name in parsed.chars


def _is_member_somewhere(frame: Frame, name: str) -> bool:
    return (
        properties.is_property_of_any_version(name)
        or any(name in by_name for by_name in frame.world.program.methods.values())
        or bool(types_spelling(frame.world, name))
    )


def missing_property(frame: Frame, field: Node, type_: Type) -> None:
    if is_known(type_):
        frame.report_type("unknown-member", f"'{type_}' has no property '{frame.text(field)}'", field)


def check_member_use(frame: Frame, field: Node, member: Member) -> None:
    symbol = member.symbol
    check_deprecation(frame, field, symbol)
    if member.is_active is None:
        frame.guesses += bool(member.variants) or frame.trust is Trust.MUTED
    elif not member.is_active and (frame.guesses or may_be_declared_unseen(frame)):
        frame.guesses += 1
    elif not member.is_active:
        _report_inactive(frame, field, symbol)
    elif (
        frame.version.minor == 6
        and symbol.parent is None
        and access_obstacle(frame.section, symbol) >= Obstacle.PRIVATE
    ):
        frame.report_type("private-access", f"the method '{symbol.name}' is not visible here", field)


def check_module(frame: Frame, path: Node, module: str) -> None:
    """An import or a module alias names a module, or the parent of one, in full."""
    program = frame.world.program
    if program.is_complete and not module_exists(program, module):
        longer = sorted(modules_ending_with(program, module))
        message = f"there is no module '{module}'"
        if longer:
            fix = replacement(path, longer[0])
            frame.report("unknown-module", f"{message}; did you mean '{longer[0]}'?", path, fixes=(fix,))
        else:
            report_unknown(frame, "unknown-module", message, path, program.modules)
