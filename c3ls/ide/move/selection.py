"""The declarations that a range asks to move, and where they could go."""

from c3ls.ide.common.extents import declared_by
from c3ls.index.source import SourceFile, Symbol
from c3ls.semantics.program import Program
from c3ls.semantics.symbols import is_related
from c3ls.syntax.nodes import parts


def selected_declarations(file: SourceFile, start: int, end: int) -> list[Symbol]:
    """Those whose name the range touches, if it holds no part of another. They belong to one module."""
    found: list[Symbol] = []
    for item in [each for each in file.items if each.start <= end and start <= each.end and not file.is_library]:
        for node in parts(item.parsed.root):
            declared = declared_by(item, node)
            touched = [each for each in declared if each.span[0] <= end and start <= each.span[1]]
            if declared and not touched and item.start + node.start_byte < end and start < item.start + node.end_byte:
                return []
            found += touched
    return found if len({each.module for each in found}) == 1 else []


def other_modules(program: Program, symbols: list[Symbol]) -> list[str]:
    """The user's own: first those that the code imports or is related to."""
    home = symbols[0].section
    own = (name for name, sections in program.modules.items() if not any(each.file.is_library for each in sections))
    declared = [
        name
        for name in own
        if name != home.module and any(each.declaration or each.declarations for each in program.modules[name])
    ]
    near = {home.module, *(each.name for each in home.imports)}
    return sorted(declared, key=lambda name: (not any(is_related(name, each) for each in near), name))
