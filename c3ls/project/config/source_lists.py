"""Keeps a project file's lists of sources right when files are made, renamed or moved."""

import json
import os
from collections.abc import Collection, Iterator, Mapping

from c3ls.project.config.jsonc import JsonValue
from c3ls.project.config.project_file import Config
from c3ls.project.disk import SOURCE_SUFFIXES, Disk
from c3ls.project.scan import Pattern
from c3ls.text.edits import Edit
from c3ls.text.lines import line_break, line_start
from c3ls.text.uris import is_inside

_KEYS = ("sources", "sources-override", "test-sources", "test-sources-override")


def path_after(renamed: Mapping[str, str], path: str) -> str:
    """`renamed` may hold folders."""
    return next((new + path[len(old) :] for old, new in renamed.items() if is_inside(path, old)), path)


def source_list_edits(
    disk: Disk, config: Config, sources: Collection[str], renamed: Mapping[str, str], created: Mapping[str, str]
) -> list[Edit]:
    """`sources` are the files that there are now. Each created one is listed wherever its value is."""
    if any(is_inside(config.path, old) for old in renamed):
        return []
    lists = [{each: Pattern.parse(disk, config.folder, str(each.data)) for each in one} for one in _lists(config)]
    after = {old: _followed(old, sources, renamed) for one in lists for old in one.values()}
    edits = [
        Edit(entry.start, entry.end, _written(config, after[old].path, str(entry.data)))
        for one in lists
        for entry, old in one.items()
        if after[old] != old
    ]
    moves = {new: old for old in sources if (new := path_after(renamed, old)) != old} | dict(created)
    for new, old in sorted(moves.items()):
        # A file that another list takes in was meant to go there.
        if new.endswith(SOURCE_SUFFIXES) and not any(
            now.matches(new) and not was.matches(old) for was, now in after.items()
        ):
            for one in lists:
                entry = next((each for each, pattern in one.items() if pattern.matches(old)), None)
                if entry is not None and not any(after[each].matches(new) for each in one.values()):
                    edits.append(Edit(entry.end, entry.end, _separator(config.text, entry) + _written(config, new, "")))
    return edits


def _lists(config: Config) -> Iterator[list[JsonValue]]:
    for fields in (config.fields, *(each.data for each in config.targets.values() if isinstance(each.data, dict))):
        for key in _KEYS:
            if key in fields and isinstance(entries := fields[key].data, list):
                yield [each for each in entries if isinstance(each.data, str)]


def _followed(pattern: Pattern, sources: Collection[str], renamed: Mapping[str, str]) -> Pattern:
    """A folder follows its files, if they all move alike to one that has no sources yet."""
    if (path := path_after(renamed, pattern.path)) != pattern.path:
        return pattern._replace(path=path)
    folders = {path_after(renamed, each).removesuffix(each[len(path) :]) for each in sources if pattern.matches(each)}
    folder = folders.pop() if len(folders) == 1 else ""
    is_fresh = not folder.endswith(SOURCE_SUFFIXES) and not any(is_inside(each, folder) for each in sources)
    return pattern._replace(path=folder) if folder and is_fresh and not is_inside(folder, path) else pattern


def _written(config: Config, path: str, old: str) -> str:
    """In the manner of the old entry."""
    if not os.path.isabs(old) and os.path.splitdrive(path)[0] == os.path.splitdrive(config.folder)[0]:
        path = "./" * old.startswith("./") + os.path.relpath(path, config.folder)
    _, slash, last = old.rpartition("/")
    return json.dumps(
        path.replace(os.sep, "/") + (f"/{last}" if last in ("*", "**") else slash * (not last)), ensure_ascii=False
    )


def _separator(text: bytes, entry: JsonValue) -> str:
    before = text[line_start(text, entry.start) : entry.start]
    return ", " if before.strip() else "," + line_break(text) + before.decode()
