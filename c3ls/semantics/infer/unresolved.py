"""Names that lead nowhere, or to something out of reach."""

from typing import Final

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.infer.suggestions import declared_like, replacement, report_unknown
from c3ls.semantics.model.analysis import NameKind
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.resolution import AccessError, Resolution
from c3ls.semantics.model.signatures import Member
from c3ls.semantics.model.types import Named, Type
from c3ls.semantics.model.wording import quoted
from c3ls.semantics.queries import properties
from c3ls.semantics.queries.attributes import flags_of
from c3ls.semantics.queries.members import all_members, layers, may_have_unseen_method, member_table, types_spelling
from c3ls.semantics.resolve.unread import lacks_sources, may_be_unread, may_have_unread_member
from c3ls.semantics.resolve.visibility import (
    access_error,
    ends_with_path,
    is_visible,
    module_alias,
    modules_ending_with,
    needs_prefix,
)
from c3ls.syntax.differences import Difference
from c3ls.syntax.keywords import keywords, respelt_type
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix, Related, Safety

_FROM_C: Final = {"NULL": "C3 writes 'null'", "TRUE": "C3 writes 'true'", "FALSE": "C3 writes 'false'"}


def may_be_declared_unseen(cx: InferenceContext) -> bool:
    """Whether something that was not read could declare names here."""
    is_blind = lacks_sources(cx.db, cx.env.section)
    if is_blind and cx.out.analysis is not None:
        cx.out.analysis.withholds_findings = True
    return is_blind or not cx.db.program.is_complete


def _is_probed(cx: InferenceContext, name: str) -> bool:
    """Code that asks whether a name exists may then use it."""
    out = cx.out
    if out.checking is Checking.PROBE:
        out.probed.add(name)
        return False
    return out.checking < Checking.LIVE and name in out.probed


def _is_sealed(cx: InferenceContext, type_: Type) -> bool:
    """Whether it is all the project's own, so that a missing library cannot add to it."""
    is_own = all(isinstance(each, Named) and not each.symbol.file.is_library for each in layers(cx.db, type_))
    return is_own and not any(section.includes for each in cx.db.program.modules.values() for section in each)


def report_respelt(cx: InferenceContext, node: ast.Name, spelling: str) -> None:
    message = f"'{node.text}' is not part of C3 {cx.db.version.label}; use '{spelling}'"
    cx.out.report(Code.WRONG_VERSION, message, node.token).fixes = (
        replacement(node, spelling)._replace(safety=Safety.SAFE),
    )


def unknown_name(cx: InferenceContext, node: ast.Name, kind: NameKind, enum: Named | None) -> None:
    db, name, path = cx.db, node.text, node.module
    if _is_probed(cx, name) or cx.body.has_generated_code or may_be_unread(db, cx.env.section, name, path):
        return
    least = Checking.TEMPLATE if name in db.program.declarations else Checking.INACTIVE
    is_bare_constant = not path and name.isupper() and name[0] != "$"
    if is_bare_constant and enum is not None:
        if (not may_be_declared_unseen(cx) or _is_sealed(cx, enum)) and not may_have_unread_member(db, enum, name):
            least = Checking.TEMPLATE if types_spelling(db, name) else least
            message = f"{quoted(enum)} has no value '{name}'"
            report_unknown(cx, Code.UNKNOWN_ENUM_VALUE, message, node, lambda: member_table(db, enum.symbol), least)
    elif name[0] not in "$#" and may_be_declared_unseen(cx):
        return
    elif cx.out.checking is Checking.PROBE:
        cx.out.errors += 1
    elif not path and (spelling := respelt_type(name, db.version)):
        report_respelt(cx, node, spelling)
    elif not path and (advice := _advice_for_c(cx, name)):
        cx.out.report(Code.UNKNOWN_NAME, f"'{name}' is not declared; {advice}", node).least = least
    elif is_bare_constant and (enums := [e for e in types_spelling(db, name) if not access_error(cx.env.section, e)]):
        qualified = f"{min(each.name for each in enums)}.{name}"
        message = f"'{name}' is not declared; did you mean '{qualified}'?"
        cx.out.report(Code.UNKNOWN_NAME, message, node).fixes = (replacement(node, qualified),)
    elif path and not module_alias(cx.env.section, path) and not modules_ending_with(db.program, path):
        segments = [each.rpartition("::")[2] for each in db.program.modules]
        report_unknown(cx, Code.UNKNOWN_MODULE, f"there is no module '{path}'", node.path[-1], lambda: segments, least)
    else:
        code = {NameKind.TYPE: Code.UNKNOWN_TYPE, NameKind.ATTRIBUTE: Code.UNKNOWN_ATTRIBUTE}.get(kind)
        message = f"'{path}' has no '{name}'" if path else f"'{name}' is not declared"
        report_unknown(cx, code or Code.UNKNOWN_NAME, message, node, lambda: _names_in_reach(cx, name, path), least)


def _advice_for_c(cx: InferenceContext, name: str) -> str:
    if name != "sizeof":
        return _FROM_C.get(name, "")
    is_scoped = cx.db.has(Difference.SCOPED_TYPE_PROPERTIES)
    return "C3 writes " + ("'Type::size' or '@sizeof(value)'" if is_scoped else "'Type.sizeof' or '$sizeof(value)'")


def names_module(cx: InferenceContext, access: ast.Access) -> bool:
    """Reports `io.printn`, where nothing but a module is called `io`."""
    node, program = access.owner, cx.db.program
    if not isinstance(node, ast.Name) or node.path or node.text in cx.locals or node.text in program.declarations:
        return False
    if not any(is_visible(cx.env.section, each) for each in modules_ending_with(program, node.text)):
        return False
    finding = cx.out.report(Code.UNKNOWN_NAME, f"'{node.text}' is a module; write '{node.text}::'", node)
    finding.fixes = (Fix("Change '.' to '::'", (Edit(node.end, access.name.start, "::"),), Safety.SAFE),)
    finding.least = Checking.INACTIVE
    return True


def _names_in_reach(cx: InferenceContext, name: str, path: str) -> list[str]:
    program, initial = cx.db.program, name[0].lower()
    near = [] if path else [each for each in [*cx.locals, *keywords(cx.db.version)] if each[0].lower() == initial]
    return near + declared_like(
        cx.db, name, lambda each: any(_is_usable(cx, one, path) for one in program.declarations.get(each, ()))
    )


def _is_usable(cx: InferenceContext, symbol: Symbol, path: str) -> bool:
    section = cx.env.section
    if path:
        return ends_with_path(symbol.module, path) and not access_error(section, symbol)
    return (symbol.module == section.module or not needs_prefix(symbol)) and not access_error(section, symbol)


def check_use(cx: InferenceContext, node: ast.Name, found: Resolution) -> None:
    symbol, name, out = found.symbol, found.symbol.name, cx.out
    if not found.error:
        note_deprecation(cx, node, symbol)
    if found.is_active is None:
        out.doubts += 1
    if not found.error and found.is_active is not False:
        return
    if may_be_declared_unseen(cx) or _is_probed(cx, name) or may_be_unread(cx.db, cx.env.section, name, node.module):
        out.doubts += 1
    elif found.error is AccessError.AMBIGUOUS:
        _report_ambiguous(cx, node, (symbol, *found.variants))
    elif found.error is AccessError.NEEDS_PREFIX:
        _report_prefix(cx, node, found)
    elif found.error is AccessError.NOT_IMPORTED:
        finding = out.report(
            Code.MISSING_IMPORT, f"'{name}' is in '{symbol.module}', which is not imported", node.token
        )
        finding.subjects = tuple(dict.fromkeys([each.module for each in (symbol, *found.variants)]))
        finding.related = declared_here(symbol)
    elif found.error:
        scope = f"private to '{symbol.module}'" if found.error is AccessError.PRIVATE else "local to another section"
        out.report(Code.PRIVATE_ACCESS, f"'{name}' is {scope}", node.token).related = declared_here(symbol)
    else:
        _report_inactive(cx, node, symbol)


def declared_here(symbol: Symbol) -> tuple[Related, ...]:
    return (Related(symbol, f"'{symbol.name}' is declared here"),)


def _report_ambiguous(cx: InferenceContext, node: ast.Name, rivals: tuple[Symbol, ...]) -> None:
    is_one_program = not cx.db.program.is_loose or rivals[0].file is cx.env.item.file
    if not is_one_program and not any(each.file.is_library for each in rivals):
        cx.out.doubts += 1
        return
    listed = " or ".join(f"'{each.module}::{node.text}'" for each in rivals)
    finding = cx.out.report(Code.AMBIGUOUS_NAME, f"'{node.text}' could be {listed}", node.token)
    finding.related = [Related(each, f"in '{each.module}'") for each in rivals]
    finding.fixes = () if node.path else [_prefix_fix(node, each.module) for each in rivals]


def _report_prefix(cx: InferenceContext, node: ast.Name, found: Resolution) -> None:
    symbol = found.symbol
    is_exempt = symbol.kind is Kind.ALIAS and not cx.db.has(Difference.ALIASES_NEED_PREFIX)
    if is_exempt or flags_of(cx.db, symbol) & (Flag.BUILTIN | Flag.CUSTOM):
        return
    prefixes = sorted({each.module.rpartition("::")[2] for each in (symbol, *found.variants)})
    message = f"'{symbol.name}' is in another module, and needs a prefix: '{prefixes[0]}::{symbol.name}'"
    finding = cx.out.report(Code.MISSING_PREFIX, message, node.token)
    finding.related, finding.fixes = declared_here(symbol), [_prefix_fix(node, each) for each in prefixes]
    if len(prefixes) == 1:
        finding.fixes = [each._replace(safety=Safety.SAFE) for each in finding.fixes]


def _prefix_fix(node: ast.Name, prefix: str) -> Fix:
    return Fix(f"Add the prefix '{prefix}::'", (Edit(node.start, node.start, prefix + "::"),))


def _report_inactive(cx: InferenceContext, node: ast.Name, symbol: Symbol) -> None:
    is_instance = bool(symbol.generics or symbol.section.generics)
    where = "these generic arguments" if is_instance else cx.db.target.name
    finding = cx.out.report(Code.INACTIVE_NAME, f"'{symbol.name}' is not compiled for {where}", node.token)
    finding.related, finding.least = (Related(symbol, "its condition is false here"),), Checking.LIVE


def note_deprecation(cx: InferenceContext, node: ast.Name, symbol: Symbol) -> None:
    if symbol.flags & Flag.DEPRECATED and cx.out.facts is not None and cx.out.checking is not Checking.PROBE:
        cx.out.facts.deprecated.append((node, symbol))


def unknown_member(cx: InferenceContext, node: ast.Name, type_: Type, kind: NameKind, is_guess: bool = False) -> None:
    db, name = cx.db, node.text
    takes_methods = kind is not NameKind.DESIGNATOR and not name.isupper()
    if _is_probed(cx, name) or may_have_unread_member(db, type_, name):
        return
    if kind is NameKind.MEMBER and (spelling := properties.respelt_property(db, type_, name)):
        if db.program.is_complete and not is_guess:
            report_respelt(cx, node, spelling)
        return
    is_unsure = takes_methods and may_be_declared_unseen(cx)
    if (is_unsure and not _is_sealed(cx, type_)) or (takes_methods and may_have_unseen_method(db, type_, name)):
        return
    # Without a sure type, only a name that no type has is a finding, and only a warning.
    is_unsure = is_unsure or is_guess or cx.out.checking is Checking.INACTIVE
    if is_unsure and (cx.out.checking is Checking.PROBE or properties.is_member_somewhere(db, name)):
        return
    code, noun = (Code.UNKNOWN_ENUM_VALUE, "value") if name.isupper() else (Code.UNKNOWN_MEMBER, "member")
    least = Checking.INACTIVE if is_unsure else Checking.TEMPLATE
    with cx.out.at(Checking.TEMPLATE if is_unsure else Checking.LIVE, node):
        message = f"{quoted(type_)} has no {noun} '{name}'"
        report_unknown(cx, code, message, node, lambda: _member_names(cx, type_, kind), least)


def _member_names(cx: InferenceContext, type_: Type, kind: NameKind) -> list[str]:
    if kind is NameKind.TYPE_PROPERTY:
        return [name for name, _ in properties.type_properties(cx.db, type_)]
    names = [member.symbol.name for member in all_members(cx.db, type_)]
    return names + [name for name, _ in properties.value_properties(cx.db, type_)]


def check_member_use(cx: InferenceContext, node: ast.Name, member: Member, is_guess: bool) -> bool:
    """Returns whether it is certainly the member that is meant."""
    symbol = member.symbol
    note_deprecation(cx, node, symbol)
    if member.is_active is None:
        cx.out.doubts += 1
        return not member.variants
    if not member.is_active:
        if not is_guess and not may_be_declared_unseen(cx) and not _is_probed(cx, node.text):
            _report_inactive(cx, node, symbol)
        return False
    is_method = symbol.parent is None and symbol.flags & Flag.VISIBILITY != Flag.PUBLIC
    if (
        is_method
        and not is_guess
        and cx.db.has(Difference.METHODS_IGNORE_VISIBILITY) is False
        and access_error(cx.env.section, symbol) >= AccessError.PRIVATE
    ):
        cx.out.report(Code.PRIVATE_ACCESS, f"the method '{symbol.name}' is not visible here", node)
    return True
