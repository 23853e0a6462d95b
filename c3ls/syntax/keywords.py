"""The words that each release of C3 reserves."""

from collections.abc import Callable
from functools import cache

from c3ls.syntax.release import ALL_RELEASES, NEWEST, OLDEST, Releases, since, until
from c3ls.syntax.version import Version

_COMMON_TYPES = (
    "void bool char ichar short ushort int uint long ulong int128 uint128 float double float16 bfloat float128 "
    "iptr uptr usz any typeid"
)
_COMMON_WORDS = (
    "asm assert bitstruct break case catch const continue default defer do else enum extern false fault for foreach "
    "foreach_r fn if inline interface import macro module nextcase null return static struct switch tlocal true try "
    "union var while"
)
_COMMON_COMPILE_TIME = (
    "$assert $case $default $defined $echo $else $embed $endfor $endforeach $endif $endswitch $error $eval $exec "
    "$for $foreach $if $include $stringify $switch $vaarg"
)

_Table = tuple[tuple[str, Releases], ...]
_TYPES: _Table = (
    (_COMMON_TYPES, ALL_RELEASES),
    ("anyfault", until("0.7.0")),
    ("isz", until("0.8.0")),
    ("fault", since("0.7.0")),
    ("sz untypedlist", since("0.8.0")),
)
_WORDS: _Table = (
    (_COMMON_WORDS, ALL_RELEASES),
    ("def distinct", until("0.7.0")),
    ("alias typedef faultdef attrdef", since("0.7.0")),
    ("lengthof", since("0.7.6")),
    ("constdef", since("0.7.10")),
    ("faultconst attrgroup", since("0.8.3", "0.8.4")),
    ("distinct cenum faultset", since("0.8.3", "0.8.5")),
    ("constset excuse attrmacro", since("0.8.3")),
)
_COMPILE_TIME: _Table = (
    (_COMMON_COMPILE_TIME, ALL_RELEASES),
    ("$and $or $append $concat", until("0.7.0", deprecated="0.6.2")),
    ("$varef", until("0.7.0", deprecated="0.6.6")),
    ("$evaltype", until("0.8.0", deprecated="0.7.3")),
    ("$assignable $is_const", until("0.8.0", deprecated="0.7.4")),
    ("$alignof $extnameof $nameof $offsetof $qnameof $sizeof", until("0.8.0")),
    ("$typefrom $typeof $vaconst $vacount $vaexpr $vasplat $vatype", until("0.8.0")),
    ("$kindof", since("0.7.5", "0.8.0")),
    ("$expand $reflect $Typefrom $Typeof", since("0.8.0")),
    ("$feature", until(None, deprecated="0.8.3")),
    ("$feat", since("0.8.3")),
)
_ALL = _TYPES + _WORDS + _COMPILE_TIME
# Keywords only at the start of a declaration, and plain names elsewhere.
_CONTEXTUAL = frozenset({"excuse"})
# Those of any release.
COMPILE_TIME_WORDS = frozenset(word for words, _ in _COMPILE_TIME for word in words.split())

# The type properties that 0.8 renamed, by their older spelling.
RENAMED_PROPERTIES = {
    "alignof": "alignment",
    "extnameof": "cname",
    "has_tagof": "has_tag",
    "is_eq": "has_equals",
    "kindof": "kind",
    "membersof": "members",
    "methodsof": "methods",
    "nameof": "name",
    "paramsof": "params",
    "parentof": "parent",
    "qnameof": "qname",
    "sizeof": "size",
    "tagof": "get_tag",
}


def _words(table: _Table, is_in: Callable[[Releases], bool]) -> frozenset[str]:
    return frozenset(word for words, releases in table if is_in(releases) for word in words.split())


@cache
def type_keywords(version: Version) -> frozenset[str]:
    return _words(_TYPES, version.may_have)


@cache
def compile_time_keywords(version: Version) -> frozenset[str]:
    return _words(_COMPILE_TIME, version.may_have)


@cache
def keywords(version: Version) -> frozenset[str]:
    """The keywords of any possible release, types and `$` words included."""
    return _words(_ALL, version.may_have)


@cache
def reserved_words(version: Version | None) -> frozenset[str]:
    """The words that no possible release takes as a name."""
    return _words(_ALL, (version or Version(OLDEST, NEWEST)).has) - _CONTEXTUAL


@cache
def deprecated_keywords(version: Version) -> frozenset[str]:
    return _words(_ALL, version.deprecates)


def respelt_type(word: str, version: Version) -> str | None:
    """What a version calls the built-in type that another calls `word`."""
    for spellings in (("anyfault", "fault"), ("isz", "sz"), ("bfloat16", "bfloat")):
        if word in spellings and word not in type_keywords(version):
            return next(each for each in spellings if each in type_keywords(version))
    return None
