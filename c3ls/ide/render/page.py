"""Code and docs laid out as Markdown or as plain text.

An author's prose keeps its emphasis, lists, code and web links. Nothing else in it is markup,
so it cannot carry a command link, raw HTML or an image.
"""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator

from c3ls.ide.render.docs import Doc, Note

_FENCE = re.compile(r"\s*(`{3,}|~{3,})\s*([\w+-]*)\s*$")
_LIST_ITEM = re.compile(r"\s*(?:[-+*]|\d+[.)])\s")
_INLINE = re.compile(
    r"""
    (?P<code> (?<!`) (?P<ticks>`{1,2}) (?!`) .{1,400}? (?<!`) (?P=ticks) (?!`) )
    | !* (?P<link> \[ [\w ,.:/+'-]{1,200} \] \( https?://[\w./%#?=&+~:@,-]+ \) )
    | [\\`\[|] | <(?![\s=]) | &(?=\#?\w+;) | ~(?=~) | :(?=-)|(?<=-):
    """,
    re.VERBOSE,
)
_FAULTS_SHOWN = 24
_ADDRESS = re.compile(r"://|www\.|@", re.IGNORECASE)


class Page:
    """Built block by block; `str(page)` is the text."""

    def __init__(self, *, is_markdown: bool) -> None:
        self.is_markdown = is_markdown
        self._blocks: list[str] = []

    def __str__(self) -> str:
        return "\n\n".join(self._blocks)

    def code(self, text: str, language: str = "c3") -> Page:
        if text and self.is_markdown:
            fence = "`" * max(3, _longest_ticks(text) + 1)
            text = f"{fence}{language}\n{text}\n{fence}"
        return self._add(text)

    def prose(self, text: str) -> Page:
        if not self.is_markdown:
            return self._add(text)
        for language, lines in _blocks(text):
            if language is None:
                self._add("\n".join(map(_escaped, lines)).strip())
            else:
                self.code(textwrap.dedent("\n".join(lines)).strip("\n"), language)
        return self

    def doc(self, doc: Doc, *, with_parameters: bool = True) -> Page:
        if doc.deprecation is not None:
            self._add(self._titled("Deprecated", doc.deprecation))
        self.prose(doc.text)
        if with_parameters:
            notes = [Note(f"{mode} {name}".strip(), text) for name, (mode, text) in doc.parameters.items()]
            self._notes("Parameters", notes)
        if doc.returns:
            self._add(self._titled("Returns", doc.returns))
        self._notes("Faults", doc.faults)
        self._notes("Requires", doc.requires)
        self._notes("Ensures", doc.ensures)
        for note in doc.others:
            self._add(self._note(note))
        return self

    def inferred_faults(self, names: list[str], is_complete: bool) -> Page:
        listed = [self._note(Note(each, "")) for each in names[:_FAULTS_SHOWN]]
        if len(names) > _FAULTS_SHOWN:
            listed.append(f"and {len(names) - _FAULTS_SHOWN} more")
        if not is_complete:
            listed.append("and maybe others" if names else "not known")
        return self._add(f"{self._titled('Inferred faults:', '')} {', '.join(listed) or 'none'}")

    def _add(self, block: str) -> Page:
        if block:
            self._blocks.append(block)
        return self

    def _titled(self, title: str, text: str) -> str:
        title += ":" if text else ""
        return (f"**{title}** {_escaped(text)}" if self.is_markdown else f"{title} {text}").rstrip()

    def _notes(self, title: str, notes: list[Note]) -> None:
        # Editors show only the first dozen lines or so.
        if len(notes) == 1 or (notes and title == "Faults" and not any(note.text for note in notes)):
            heading = f"**{title}:**" if self.is_markdown else f"{title}:"
            self._add(f"{heading} {', '.join(map(self._note, notes))}")
        elif notes:
            self._add("\n".join([self._titled(title, ""), *(f"- {self._note(note)}" for note in notes)]))

    def _note(self, note: Note) -> str:
        code, text = " ".join(note.code.split()), note.text
        if self.is_markdown:
            ticks = "`" * (_longest_ticks(code) + 1)
            code, text = f"{ticks} {code} {ticks}" if len(ticks) > 1 else code and f"`{code}`", _escaped(text)
        return " — ".join(filter(None, (code, text)))


def _longest_ticks(text: str) -> int:
    return max(map(len, re.findall("`+", text)), default=0)


def _blocks(text: str) -> Iterator[tuple[str | None, list[str]]]:
    """Runs of prose, and of code with its language. Code is fenced anew, so no fence is left open."""
    lines, at, prose = text.splitlines(), 0, list[str]()
    while at < len(lines):
        line, end = lines[at], at + 1
        if fence := _FENCE.match(line):
            while end < len(lines) and not lines[end].strip().startswith(fence[1]):
                end += 1
            yield from ((None, prose), (fence[2] or "c3", lines[at + 1 : end]))
            at, prose = end + 1, []
        elif line.startswith("    ") and not (prose and prose[-1]) and not _LIST_ITEM.match(line):
            while end < len(lines) and not lines[end][:4].strip() and not _FENCE.match(lines[end]):
                end += 1
            yield from ((None, prose), ("", lines[at:end]))
            at, prose = end, []
        else:
            prose.append(line)
            at = end
    yield None, prose


def _escaped(line: str) -> str:
    def replace(match: re.Match[str]) -> str:
        # Renderers let a bare address swallow a backtick or a backslash, which would expose the markup that it escapes.
        if match["code"]:
            word_start = line.rfind(" ", 0, match.start()) + 1
            return (" " if _ADDRESS.search(line, word_start, match.start()) else "") + match[0]
        return match["link"] or ("&lt;" if match[0] == "<" else "\\" + match[0])

    return _INLINE.sub(replace, line)
