"""Keeps the paths of `$include` and `$embed` right when code or files move."""

import os
from collections.abc import Callable, Iterable

from c3ls.ide.navigation.links import document_links
from c3ls.index.source import SourceFile
from c3ls.jobs import Job
from c3ls.text.edits import Edit


def link_edits(
    files: Iterable[SourceFile], holder_after: Callable[[SourceFile, int], str], path_after: Callable[[str], str]
) -> Job[list[tuple[SourceFile, Edit]]]:
    """`holder_after` gives the path of the file in which some code will stand."""
    edits = []
    for file in files:
        for link in (yield from document_links(file)):
            folder, path = os.path.dirname(holder_after(file, link.start)), path_after(link.path)
            written = file.text[link.start : link.end].decode()
            if os.path.normpath(os.path.join(folder, written)) == path:
                continue
            if not os.path.isabs(written) and os.path.splitdrive(path)[0] == os.path.splitdrive(folder)[0]:
                path = os.path.relpath(path, folder)
            text = path.replace(os.sep, "/")
            if file.text[link.start - 1] == ord('"'):
                text = text.replace("\\", "\\\\").replace('"', '\\"')
            edits.append((file, Edit(link.start, link.end, text)))
    return edits
