"""What programmers bring from C: its type names, `typedef` and the preprocessor."""

import re

from c3ls.syntax.differences import Difference
from c3ls.syntax.repair.context import ErrorContext
from c3ls.syntax.repair.model import TYPE, Gap, Rewrite
from c3ls.syntax.repair.patches import Patch, blanked
from c3ls.syntax.repair.rewrites import FIXED_TYPES, foreign, type_in_c3
from c3ls.syntax.spelling import Case, case_of
from c3ls.text.edits import Edit

_WORD = rb"(?:unsigned|signed|long|short|int|char|double)\b"
_FIXED = rb"(?:%b)\b" % "|".join(FIXED_TYPES).encode()
_TYPE = re.compile(rb"%b(?:[ \t]+%b)+|(?:un)?signed\b|%b" % (_WORD, _WORD, _FIXED))
_POINTER_STATEMENT = re.compile(rb"([;{}]\s*)(?=\w+_t\b)(?=%b ?\*+ ?[a-z_]\w* ?[=;])\w" % _FIXED)
_MAY_BE_POINTER = re.compile(rb"_t ?\*")
_TAGGED = re.compile(rb"(struct|union|enum)[ \t]+(?=\w+[ \t*]+\w|\w+[ \t*]*\))")
_QUALIFIER = re.compile(rb"(const|volatile|register)[ \t]+(?=\w)")
_SIZEOF = re.compile(rb"sizeof[ \t]+([a-z_][\w.]*+)(?![\[(])")
_STATIC_FUNCTION = re.compile(rb"static[ \t]+(?:inline[ \t]+)?(fn[ \t]+)?(?=[\w \t*?!]+[ \t*]\w+(\())")
_TYPEDEF_BODY = re.compile(rb"(typedef\s+)(struct|union|enum)\b(?:\s+(\w+))?(?=\s*(\{))")
_TYPEDEF_NAME = re.compile(rb"\s*(\w+)\s*;")
_TYPEDEF = re.compile(rb"typedef[ \t]+(?:(?:struct|union|enum)[ \t]+)?(\w[\w \t]*?)([ \t*]+)(\w+)[ \t]*;")
_DIRECTIVE = re.compile(
    rb"#[ \t]*(include|define|undef|if|ifdef|ifndef|elif|else|endif|pragma|error)\b(?:\\\r?\n|[^\r\n])*"
)
_INCLUDE = re.compile(rb'#\s*include\s*([<"])(?:[\w./]*/)?(\w+)\.h[>"]')
_DEFINE = re.compile(rb"#\s*define[ \t]+(\w+)[ \t]+([^\\\r\n]*?\S)(?=[ \t]*(?://|/\*|$))")
_MODULES = {
    "stdio": ("std::io", "libc"),
    "math": ("std::math",),
    "time": ("std::time", "libc"),
    "pthread": ("std::thread",),
}
_IN_LIBC = frozenset({"stdlib", "string", "errno", "signal", "unistd"})
_BUILT_IN = frozenset({"stdint", "stdbool", "stddef", "stdarg", "limits", "float", "assert", "inttypes"})


def with_c_pointers_refused(text: bytes) -> bytes:
    """For the parser to stop at `uint8_t* p;`, which it would read as a product."""
    return _POINTER_STATEMENT.sub(b"\\1\x01", text) if _MAY_BE_POINTER.search(text) else text


def _type(context: ErrorContext, gap: Gap) -> Rewrite | None:
    match = _TYPE.match(context.text, gap.start)
    if match is None or (spelt := type_in_c3(written := match[0].decode(), context.version)) is None:
        return None
    # Further from the error, the word may well be a variable.
    if context.text[match.end() : context.refused.start].strip(b" \t*)"):
        return None
    problem = foreign(
        f"C3 calls '{' '.join(written.split())}' '{spelt}'",
        match.span(),
        (f"Write '{spelt}'", [Edit(*match.span(), spelt)]),
    )
    return Rewrite(match.end(), [Patch(*match.span(), TYPE.ljust(len(written), b"_"))], problem)


def _needless_word(context: ErrorContext, gap: Gap) -> Rewrite | None:
    """`struct` before a type's name, and `const` before a parameter or a member."""
    if (match := _TAGGED.match(context.text, gap.start)) is not None:
        message = f"C3 names a type without '{match[1].decode()}' before it"
    elif (match := _QUALIFIER.match(context.text, gap.start)) is not None and not context.fits(gap.state, b"const"):
        advice = "; '@param [in]' promises not to write through a pointer" if match[1] == b"const" else ""
        message = f"C3 has no '{match[1].decode()}' for parameters, members or casts{advice}"
    else:
        return None
    if context.refused.start > context.source.token(context.source.token(match.end()).end).start:
        return None
    problem = foreign(message, match.span(1), (f"Remove '{match[1].decode()}'", [Edit(*match.span(), "")]))
    return Rewrite(match.end(), [blanked(context.text, *match.span())], problem)


def _sizeof(context: ErrorContext, gap: Gap) -> Rewrite | None:
    """With parentheses it parses, and is an unknown name."""
    match = _SIZEOF.match(context.text, gap.start)
    if match is None:
        return None
    is_older = context.version and not context.version.has(Difference.SCOPED_TYPE_PROPERTIES)
    spelt = ("$sizeof({})" if is_older else "$reflect({}).size").format(match[1].decode())
    problem = foreign(
        f"C3 writes this 'sizeof' as '{spelt}'", match.span(), (f"Write '{spelt}'", [Edit(*match.span(), spelt)])
    )
    return Rewrite(match.end(), [blanked(context.text, gap.start + len("sizeof"), match.end())], problem)


def _static_function(context: ErrorContext, gap: Gap) -> Rewrite | None:
    match = _STATIC_FUNCTION.match(context.text, gap.start)
    if match is None or not context.recognizer.may_end(gap.state):
        return None
    after = context.source.after_partner(match.start(2))
    edits = [Edit(*match.span(), "fn "), Edit(after, after, " @local")] if after else []
    message = "a function starts with 'fn', and '@local' does what C's 'static' does"
    problem = foreign(message, (gap.start, gap.start + len("static")), ("Write 'fn' and '@local'", edits))
    return Rewrite(match.end(), [Patch(*match.span(), b"fn".ljust(len(match[0])))], problem)


def _typedef_with_body(context: ErrorContext, gap: Gap) -> Rewrite | None:
    """The head of `typedef struct {...} Name;`, and later its tail, since the body may have errors of its own."""
    if not context.recognizer.may_end(gap.state):
        return None
    code, is_tail = context.source.code, context.before(gap) == b"}"
    head = _TYPEDEF_BODY.search(code, 0, gap.start) if is_tail else _TYPEDEF_BODY.match(code, gap.start)
    if head is None or (closed := context.source.after_partner(head.start(4))) is None:
        return None
    keyword, tail = head[2].decode(), _TYPEDEF_NAME.match(code, closed)
    message = f"C3 declares a type as '{keyword} Name {{ ... }}', without 'typedef'"
    if is_tail:
        if tail is None or closed != gap.end:
            return None
        return Rewrite(tail.end(), [blanked(context.text, gap.start, tail.end())], foreign(message, tail.span(1)), True)
    edits = [Edit(*head.span(), f"{keyword} {tail[1].decode()}"), Edit(*tail.span(), "")] if tail else []
    patches = [blanked(context.text, *head.span(1))]
    if head[3] is None or case_of(head[3].decode()) is not Case.TYPE:
        patches.append(Patch(head.end(2), head.end(), b" " * (head.end() - head.end(2) + 1) + TYPE))
    return Rewrite(head.end(), patches, foreign(message, (gap.start, head.end(2)), (f"Write '{keyword} Name'", edits)))


def _typedef(context: ErrorContext, gap: Gap) -> Rewrite | None:
    match = _TYPEDEF.match(context.text, gap.start)
    if match is None or not context.recognizer.may_end(gap.state):
        return None
    keyword = "def" if context.version and not context.version.has(Difference.ALIAS_KEYWORD) else "alias"
    target = (type_in_c3(match[1].decode(), context.version) or match[1].decode()) + "*" * match[2].count(b"*")
    spelt = f"{keyword} {match[3].decode()} = {target};"
    fix = f"Write '{spelt}'", [Edit(*match.span(), spelt)] if target != match[3].decode() else []
    problem = foreign(f"C3 writes this 'typedef' as '{spelt}'", match.span(), fix)
    return Rewrite(match.end(), [blanked(context.text, *match.span())], problem)


def _directive(context: ErrorContext, gap: Gap) -> Rewrite | None:
    line = _DIRECTIVE.match(context.text, gap.start)
    if line is None or context.text[context.source.line_start(gap.start) : gap.start].strip(b" \t\xef\xbb\xbf"):
        return None
    place, patches = (gap.start, line.end(1)), [blanked(context.text, *line.span())]
    if line[1] == b"include":
        message = "C3 has modules in place of headers: use 'import'"
        problem = foreign(message, place, *_imports(context, gap.start))
    elif line[1] != b"define":
        advice = (
            "it needs no '#pragma'" if line[1] == b"pragma" else "use '$if' in a function, or '@if' on a declaration"
        )
        problem = foreign(f"C3 has no preprocessor: {advice}", place)
    elif (constant := _DEFINE.match(context.text, gap.start, line.end())) and case_of(
        constant[1].decode()
    ) is Case.UPPER:
        spelt = f"const {constant[1].decode()} = {constant[2].decode(errors='replace').rstrip(';')};"
        fix = "Make it a constant", [Edit(*constant.span(), spelt)]
        problem = foreign("C3 has no preprocessor: use 'const NAME = value;'", place, fix)
        # The name stays declared, so that its uses get no errors.
        value = b" " * (line.end() - constant.end(1)) + b"= q;"
        patches = [
            Patch(gap.start, constant.start(1), b"const".ljust(constant.start(1) - gap.start)),
            Patch(constant.end(1), line.end(), value),
        ]
    else:
        problem = foreign("C3 has no preprocessor: use a 'macro' or a 'const'", place)
    return Rewrite(line.end(), patches, problem)


def _imports(context: ErrorContext, start: int) -> list[tuple[str, list[Edit]]]:
    match = _INCLUDE.match(context.text, start)
    if match is None:
        return []
    header, is_system = match[2].decode(), match[1] == b"<"
    if is_system and header in _BUILT_IN:
        return [("Remove it: C3 has this built in", [Edit(*match.span(), "")])]
    modules = _MODULES.get(header, ("libc",) if header in _IN_LIBC else ()) if is_system else (header.lower(),)
    return [(f"Write 'import {module};'", [Edit(*match.span(), f"import {module};")]) for module in modules]


RECOGNISERS = (_directive, _typedef_with_body, _typedef, _static_function, _needless_word, _type, _sizeof)
