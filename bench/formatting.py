"""Measures the formatter on the C3 files under some folders, which it leaves unchanged.

python bench/formatting.py path/to/c3c/lib [--lang-version 0.8] [--diff touched|restored]
"""

import argparse
import difflib
import sys
import time
from collections import Counter
from pathlib import Path

from c3ls.ide.formatting.document import detect_style, format_edits
from c3ls.ide.formatting.style import Style
from c3ls.ide.formatting.tokens import COMMENTS, Token, read_tokens, spans_lines
from c3ls.index.source import SourceFile
from c3ls.jobs import finish
from c3ls.project.compiler.toolchain import stdlib_at
from c3ls.syntax.version import Version
from c3ls.text.decoding import from_disk
from c3ls.text.edits import apply_edits


def formatted(file: SourceFile, style: Style) -> SourceFile:
    return SourceFile(file.path, apply_edits(file.text, finish(format_edits(file, style))), file.version)


def tokens_of(file: SourceFile) -> list[Token]:
    return [token for item in file.items for token in finish(read_tokens(item.parsed.root, item.text, item.start))]


def indentation(line: bytes) -> bytes:
    return line[: len(line) - len(line.lstrip(b" \t"))]


def measure(file: SourceFile, style: Style, shown: str | None) -> Counter[str]:
    started = time.process_time()
    once = formatted(file, style)
    seconds = time.process_time() - started
    tokens = tokens_of(file)
    lines = file.text.splitlines(keepends=True)
    # Lines inside a comment or a raw string are its text, so they are neither stripped nor counted.
    line_of = file.lines.line_of
    inside = {n for t in tokens if spans_lines(t.text) for n in range(line_of(t.start) + 1, line_of(t.end - 1) + 1)}
    code = {line_of(t.start) for t in tokens if t.type not in COMMENTS and t.type != "doc_comment"} - inside
    stripped = b"".join(line if number in inside else line.lstrip(b" \t") for number, line in enumerate(lines))
    restored = formatted(SourceFile(file.path, stripped, file.version), style).text.splitlines(keepends=True)
    new_lines = once.text.splitlines(keepends=True)
    if shown:
        other = new_lines if shown == "touched" else restored
        name = file.path.encode()
        sys.stdout.buffer.writelines(difflib.diff_bytes(difflib.unified_diff, lines, other, name, name, n=2))
    return Counter(
        files=1,
        lines=len(lines),
        milliseconds=round(seconds * 1000),
        broken=sum(bool(item.parsed.errors) or item.parsed.root.has_error for item in file.items),
        kept=[(t.type, t.text) for t in tokens] == [(t.type, t.text) for t in tokens_of(once)],
        stable=formatted(once, style).text == once.text,
        touched=sum(old != new for old, new in zip(lines, [*new_lines, b""], strict=False)),
        code=len(code),
        restored=sum(indentation(lines[number]) == indentation(restored[number]) for number in code),
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument(
        "--lang-version", type=Version.parse, help="by default that of the standard library in the folder"
    )
    parser.add_argument("--own-style", action="store_true", help="indent as each file does, not with tabs")
    parser.add_argument("--diff", choices=["touched", "restored"], help="also print the changes")
    options = parser.parse_args()
    is_sound = True
    for folder in options.folders:
        version = options.lang_version or stdlib_at(str(folder), "").version
        total: Counter[str] = Counter()
        for path in sorted(folder.rglob("*")):
            if path.suffix in (".c3", ".c3i", ".c3t") and path.is_file():
                file = SourceFile(str(path), from_disk(path.read_bytes()), version)
                counts = measure(file, finish(detect_style(file)) if options.own_style else Style(), options.diff)
                if not (counts["kept"] and counts["stable"]):
                    is_sound = False
                    print(f"{path}: {'a second run changed it' if counts['kept'] else 'a token changed'}")
                total.update(counts)
        if not total["code"]:
            parser.error(f"there is no C3 code under {folder}")
        print(
            f"{folder}: {total['files']} files, {total['lines']} lines, {total['broken']} broken declarations\n"
            f"  files that keep every token     {total['kept']}\n"
            f"  files that a second run keeps   {total['stable']}\n"
            f"  lines touched                   {total['touched'] / total['lines']:.2%}\n"
            f"  indentation restored            {total['restored'] / total['code']:.2%}\n"
            f"  lines a second                  {total['lines'] * 1000 // max(total['milliseconds'], 1)}"
        )
    return 0 if is_sound else 1


if __name__ == "__main__":
    sys.exit(main())
