"""Picks, from a folder of loose files, those that plausibly form one program with a given file."""

from c3ls.index.source import SourceFile
from c3ls.index.summary import Flag
from c3ls.semantics.program import Program


def visible_files(program: Program, file: SourceFile) -> list[SourceFile]:
    """The file and those whose modules it can see, but none that would declare a name or a `main` again."""
    chosen, declared = [file], _names(file)
    others = [other for other in program.files.values() if other is not file and not other.is_library]
    for each in chosen:
        seen = {name for part in each.sections for name in (part.module, *(line.name for line in part.imports))}
        for other in [other for other in others if _declares_any(other, seen)]:
            others.remove(other)
            if declared.isdisjoint(names := _names(other)):
                chosen.append(other)
                declared |= names
    return chosen


def _declares_any(file: SourceFile, modules: set[str]) -> bool:
    """A module brings its ancestors and its descendants with it."""
    return any(
        f"{section.module}::".startswith(f"{module}::") or module.startswith(f"{section.module}::")
        for section in file.sections
        if section.declaration or section.declarations
        for module in modules
    )


def _names(file: SourceFile) -> set[tuple[str, str, str]]:
    return {
        ("" if symbol.name == "main" else symbol.module, symbol.receiver, symbol.name)
        for symbol in file.declarations()
        if not (symbol.flags | symbol.section.flags) & (Flag.CONDITIONAL | Flag.LOCAL)
    }
