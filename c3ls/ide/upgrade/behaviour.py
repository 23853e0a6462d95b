"""Points out the uses of the library that still compile, but do something else."""

from c3ls.ide.upgrade.overlay import Note, Overlay
from c3ls.jobs import Job
from c3ls.syntax.library_changes import library_changes
from c3ls.syntax.version import Version


def changed_behaviour(overlay: Overlay, origin: Version) -> Job[list[Note]]:
    """One note for each name in each file."""
    target = overlay.program.version
    listed = (each for rows in library_changes(still_compiling=True).values() for each in rows)
    changes = {(e.module, e.receiver, e.name): e for e in listed if origin.first < e.release <= target.last}
    notes: dict[tuple[str, str], Note] = {}
    for view in overlay.views(overlay.items(*{name.encode() for _, _, name in changes}) if changes else []):
        for use in view.references_in(0, len(view.item.text)):
            symbol, start = use.symbol, view.item.start + use.start
            if symbol.file.is_library and (change := changes.get((symbol.module, symbol.receiver, symbol.name))):
                note = Note(view.file.path, start, start + len(symbol.name), f"'{change.old_name}': {change.advice}")
                notes.setdefault((note.path, change.old_name), note)
        yield
    return list(notes.values())
