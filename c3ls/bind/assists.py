"""The editor's two actions: bindings for an unknown import, and the translation of pasted C.

Both run `c3ls bind` in a process of its own, and only once the user picks them.
"""

import json
import os
import re
import tempfile
import time
from collections.abc import Iterator, Sequence

from c3ls.bind.search import find_header
from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.common.source_change import plain_file
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.source import Item
from c3ls.installation import own_command
from c3ls.jobs import Job
from c3ls.project import processes
from c3ls.project.build import Build
from c3ls.project.config.project_file import Config
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem, Severity

_TIME_LIMIT_S = 60
_POLL_S = 0.004
_LINKED = "linked-libraries"
_COMMENT = rb"//[^\n]*|/\*.*?\*/"
_BLANKS = re.compile(rb"(?>\s+|" + _COMMENT + rb")*+", re.S)
_COMMENT_OR_STRING = re.compile(_COMMENT + rb'|"(?:[^"\\\n]|\\.)*"', re.S)
# These only decide whether the action is offered. Clang reads the text.
_NOT_C = re.compile(rb"\b(?:fn|macro|module|import|alias|def|faultdef)\s+\w|::|<\*|[@$]|#\s*include|\)\s*\{")
_LIKE_C = re.compile(rb"#\s*define\s|(?:\)\s*;|\}[\w\s*,]*;|\b(?:typedef|extern)\s[^=;]*;)")


def binding_fixes(build: Build, context: AssistContext, problems: Sequence[Problem]) -> Iterator[Assist]:
    for problem in problems:
        if problem.code == Code.UNKNOWN_MODULE:
            yield from _for_import(build, context, problem)
    # C gets one error for many lines, so the cursor may be anywhere in the declaration.
    in_item = (each for each in context.problems if context.file.item_at(each.start) is context.item)
    if error := next((each for each in (*problems, *in_item) if each.severity is Severity.ERROR), None):
        yield from _for_pasted_c(context, error)


def _for_import(build: Build, context: AssistContext, problem: Problem) -> Iterator[Assist]:
    imports = [each for section in context.file.sections for each in section.imports]
    module = next((each.name for each in imports if each.span[0] <= problem.start < each.span[1]), None)
    here, config = os.path.dirname(context.file.path), build.config
    inside = ("", "include", *_listed(config, "c-include-dirs")) if config else ()
    roots = [os.path.join(config.folder, each) for each in inside if config]
    if module is None or (found := find_header(module, [here, *roots])) is None:
        return
    path = os.path.join(here, f"{module.replace('::', '_')}.c3i")
    if context.layout.exists(path):
        return
    link = link_edit(config, found.library) if config and found.library else None
    title = f"Generate '{module}' from {found.name}" + (f", and link '{found.library}'" if link else "")

    def generate() -> Job[SourceChange]:
        text = yield from _run_bind(context, [found.path, "--module", module, "-o", "-"], [f"-I{found.folder}"])
        change = SourceChange()
        change.in_file(change.create(path, context.file), Edit(0, 0, text))
        return change.in_file(plain_file(config.path, config.text), link) if config and link else change

    yield Assist(title, AssistKind.QUICK_FIX, generate, problem, is_tried=False)


def _listed(config: Config, key: str) -> list[str]:
    values = config.fields[key].plain() if key in config.fields else []
    return [each for each in values if isinstance(each, str)] if isinstance(values, list) else []


def link_edit(config: Config, library: str) -> Edit | None:
    """None where it is linked already. A library's manifest links by platform, which is its author's choice."""
    if config.is_manifest or not config.fields or not config.is_utf8 or library in _listed(config, _LINKED):
        return None
    quoted, linked = json.dumps(library), config.fields.get(_LINKED)
    if linked is None:
        first = min(each.key[0] for each in config.fields.values())
        # Before the comments that stand above the first key.
        at = _skip_blanks(config.text, 0) + 1
        indentation = config.text[config.text.rfind(b"\n", 0, first) + 1 : first].decode()
        gap = " " if indentation.strip() else f"\n{indentation}"
        return Edit(at, at, f'{gap}"{_LINKED}": [{quoted}],')
    if not isinstance(linked.data, list):
        return None
    last = linked.data[-1] if linked.data else None
    return Edit(last.end, last.end, f", {quoted}") if last else Edit(linked.start + 1, linked.start + 1, quoted)


def _skip_blanks(text: bytes, start: int) -> int:
    blanks = _BLANKS.match(text, start)
    return blanks.end() if blanks else start


def _for_pasted_c(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    """Of the selection, if it holds a whole declaration; or else of the broken code around the cursor."""
    text, item = context.file.text, context.item
    start, end = item.start + context.start, item.start + context.end
    if b";" not in text[start:end] and b"#" not in text[start:end]:
        start, end = _broken_run(context.file.items, item)
    start = _skip_blanks(text, start)
    piece, before = text[start:end].rstrip(), _code(text[context.file.item_at(start).start : start])
    # A statement inside a function is no declaration.
    if before.count(b"{") > before.count(b"}") or _NOT_C.search(_code(piece)) or not _LIKE_C.search(_code(piece)):
        return

    def translate() -> Job[SourceChange]:
        translated = yield from _run_bind(context, ["-"], [], piece)
        return SourceChange.of(context.file, [Edit(start, start + len(piece), translated.rstrip())])

    yield Assist("Translate from C", AssistKind.QUICK_FIX, translate, problem, is_tried=False)


def _code(text: bytes) -> bytes:
    """With blanks for comments and strings."""
    return _COMMENT_OR_STRING.sub(lambda found: b" " * len(found[0]), text)


def _broken_run(items: Sequence[Item], item: Item) -> tuple[int, int]:
    """The item, with its neighbours that are no C3 either."""
    if (start := _start_of_c(item)) is None:
        return item.start, item.start
    first = last = items.index(item)
    while start == items[first].start and first and (earlier := _start_of_c(items[first - 1])) is not None:
        start, first = earlier, first - 1
    while last + 1 < len(items) and _start_of_c(items[last + 1]) == items[last + 1].start:
        last += 1
    return start, items[last].start + len(items[last].text)


def _start_of_c(item: Item) -> int | None:
    """A `#define` joins the item above it, so that may begin with whole declarations of C3."""
    errors = [each.start for each in item.syntax_problems or () if each.severity is Severity.ERROR]
    if not errors:
        return None
    code, start = _code(item.text), 0
    above = code[: code.rfind(b"\n", 0, min(errors)) + 1].rstrip()
    if above.endswith((b";", b"}")) and above.count(b"{") == above.count(b"}"):
        start = len(above)
    return None if _NOT_C.search(code, start) else item.start + start


def _run_bind(context: AssistContext, words: list[str], flags: list[str], given: bytes = b"") -> Job[str]:
    """What it prints. Dropping the job ends the process."""
    command = [*own_command(), "bind", *words, f"--lang-version={context.program.version.last}", "--", *flags]
    deadline = time.monotonic() + _TIME_LIMIT_S
    # Files, since a pipe would have to be served while the job is paused.
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        source.write(given)
        source.seek(0)
        with processes.start(command, stdin=source, stdout=output, stderr=errors) as process:
            try:
                while process.poll() is None:
                    if time.monotonic() > deadline:
                        raise UnsafeEditError(f"Clang did not finish within {_TIME_LIMIT_S} seconds.")
                    time.sleep(_POLL_S)
                    yield
            finally:
                processes.kill(process)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            complaint = errors.readline().decode(errors="replace").removeprefix("c3ls bind: ").strip()
            raise UnsafeEditError(f"This cannot be translated: {complaint or 'clang crashed'}.")
        return output.read().decode(errors="replace")
