"""What is freed is a literal, a local, the middle of an allocation, or memory of another allocator.

Why: an allocator takes back only the pointers that it handed out. Temp memory needs no `free`.

Example:

    fn sz digits(int n)
    {
        String text = string::tformat("%d", n);
        defer text.free(mem);
        return text.len;
    }

Instead:

    fn sz digits(int n) => @pool()
    {
        return string::tformat("%d", n).len;
    }
"""

from c3ls.flow.ownership.suspicions import Mishap, Source, Wrong
from c3ls.lints.context import LintContext
from c3ls.lints.lint import Lint
from c3ls.lints.memory.mishaps import mishaps, story, subject
from c3ls.text.codes import Code

_WRONGS = (Wrong.FREED_LITERAL, Wrong.FREED_VARIABLE, Wrong.FREED_SLICED, Wrong.FREED_ELSEWHERE)
_ALLOCATORS = {
    Source.TEMP: "is temporary memory, but is freed on the heap",
    Source.PARAMETER: "comes from the allocator that was passed in, but is freed on the heap",
    Source.HEAP: "is on the heap, but is freed with the temp allocator",
}


def check(cx: LintContext) -> None:
    for each in mishaps(cx, *_WRONGS):
        place = "declared here" if each.source is Source.STACK else "allocated here"
        cx.report(Code.INVALID_FREE, _words(each), each.origin, story(cx, (each.made, place)))


def _words(mishap: Mishap) -> str:
    if mishap.wrong is Wrong.FREED_LITERAL:
        return "this can free a string literal"
    if mishap.wrong is Wrong.FREED_VARIABLE:
        return f"this frees {subject(mishap, 'a value')}, which is on the stack"
    if mishap.wrong is Wrong.FREED_SLICED:
        return "what this frees may not begin where its allocation does"
    return f"{subject(mishap)} {_ALLOCATORS[mishap.source]}"


LINT = Lint(Code.INVALID_FREE, __doc__, check)
