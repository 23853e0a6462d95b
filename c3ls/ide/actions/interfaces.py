"""Writes the methods that a type owes to an interface."""

from collections.abc import Iterator

from c3ls.ide.actions.action import Action
from c3ls.ide.actions.lines import indent_unit
from c3ls.ide.common.imports import import_edits, route_to
from c3ls.ide.render.excerpts import one_line
from c3ls.ide.render.types import is_filled, show_value
from c3ls.index.source import Section, SourceFile, Symbol
from c3ls.index.summary import Kind
from c3ls.semantics import declared
from c3ls.semantics.analyze import analyze
from c3ls.semantics.members import Member, method
from c3ls.semantics.obligations import missing_methods
from c3ls.semantics.program import Program, World
from c3ls.semantics.types import VOID, Named, unwrap
from c3ls.syntax.nodes import parts
from c3ls.text.edits import Edit, apply_edits
from c3ls.text.lines import line_break
from c3ls.text.problem import Problem


def add_methods(program: Program, file: SourceFile, problem: Problem) -> Iterator[Action]:
    item = file.item_at(problem.start)
    world, at = analyze(program, item).world, problem.start - item.start
    symbol = next((each for each in reversed(item.declarations) if each.start < at), None)
    node = symbol.node() if symbol else None
    listed = node and node.child_by_field_name("interfaces")
    if symbol is None or listed is None:
        return
    owner = Named(symbol, declared.unbound(declared.generic_names(world, symbol)))
    written = zip(parts(listed), declared.interfaces(world, owner), strict=False)
    interface = next((type_ for each, type_ in written if each.start_byte <= at < each.end_byte), None)
    if not isinstance(interface, Named) or not (missing := missing_methods(world, owner, interface)):
        return
    writer = _Writer(world, symbol)
    stubs, marks = [], []
    for wanted in missing:
        existing = method(world, owner, wanted.symbol.name)
        if existing is None:
            stubs.append(writer.stub(wanted))
        elif (mark := _mark_dynamic(existing.symbol)) is not None:
            marks.append((existing.symbol.file, mark))
    edits = [*import_edits(file, symbol.section, sorted(writer.imports)).values()]
    edits += [mark for home, mark in marks if home is file]
    if stubs:
        end = _end_of_methods(symbol)
        edits.append(Edit(end, end, "".join(f"\n\n{each}" for each in stubs).replace("\n", line_break(file.text))))
    name = interface.symbol.name
    title = f"Add the missing methods of '{name}'" if stubs else f"Mark the methods of '{name}' as '@dynamic'"
    elsewhere = tuple((home, mark) for home, mark in marks if home is not file)
    if edits or elsewhere:
        yield Action(title, edits, problem=problem, is_preferred=True, elsewhere=elsewhere)


def _mark_dynamic(existing: Symbol) -> Edit | None:
    node = existing.node()
    last = node and (node.child_by_field_name("generics") or node.child_by_field_name("parameters"))
    if last is None or existing.kind is not Kind.FUNCTION or existing.file.is_library:
        return None
    return Edit(last.end_byte, last.end_byte, " @dynamic").shifted(existing.item.start)


def _end_of_methods(owner: Symbol) -> int:
    """The end of the line that closes the type, or the last of its methods in the same section."""
    own = (each for each in owner.section.declarations if each.receiver == owner.name)
    last = max((each for each in (owner, *own) if each.file is owner.file), key=lambda each: each.span)
    node, file = last.node(), owner.file
    end = last.item.start + (node.end_byte if node else len(last.item.text))
    line_end = file.lines.line_end(file.lines.line_of(end))
    return line_end if file.text[end:line_end].lstrip()[:2] in (b"", b"//") else end


class _Writer:
    """Copies an interface's method, with its names as the type's own section has to spell them."""

    def __init__(self, world: World, owner: Symbol) -> None:
        self.world = world
        self.owner = owner
        self.section: Section = owner.section
        self.imports: set[str] = set()

    def stub(self, wanted: Member) -> str:
        symbol, node = wanted.symbol, wanted.symbol.node()
        signature = declared.signature_of(self.world, symbol, wanted.bindings)
        written = node and node.child_by_field_name("return_type")
        result = self._copy(wanted, *written.byte_range) if written else "void"
        parameters = ["&self"]
        for number, parameter in enumerate(signature.parameters, 1):
            text = self._copy(wanted, *parameter.span)
            parameters.append(text if parameter.symbol.name or parameter.has_default else f"{text} arg{number}")
        is_void = signature.result is None or unwrap(signature.result) == VOID
        body = "" if is_void else f"{indent_unit(self.owner.file)}return {{}};\n"
        return f"fn {result} {self.owner.name}.{symbol.name}({', '.join(parameters)}) @dynamic\n{{\n{body}}}"

    def _copy(self, wanted: Member, start: int, end: int) -> str:
        item, arguments, edits = wanted.symbol.item, dict(wanted.bindings), []
        for reference in analyze(self.world.program, item).references.values():
            named = reference.symbol
            if not start <= reference.start < end:
                continue
            if named.kind is Kind.GENERIC_PARAMETER and is_filled(arguments.get(named.name)):
                edits.append(Edit(reference.start, reference.end, show_value(self.world, arguments[named.name])))
            elif Kind.INCLUDE < named.kind <= Kind.FAULT and (route := route_to(self.world, self.section, named)):
                if route.missing_import:
                    self.imports.add(route.missing_import)
                path_start = _path_start(wanted.symbol, reference.start)
                edits.append(Edit(path_start, reference.start, route.path and route.path + "::"))
        return one_line(apply_edits(item.text[start:end], [each.shifted(-start) for each in edits]).decode())


def _path_start(symbol: Symbol, name_start: int) -> int:
    name = symbol.item.parsed.root.descendant_for_byte_range(name_start, name_start + 1)
    holder = name.parent if name else None
    return holder.start_byte if holder is not None and holder.type.startswith("module_") else name_start
