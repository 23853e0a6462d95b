"""The words that each version of C3 reserves."""

from functools import cache

from c3ls.syntax.version import Version

_V06, _V07, _V08, _V083 = Version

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
    "$feature $for $foreach $if $include $stringify $switch $vaarg"
)

# Each row is: words, first version, last version.
_Table = tuple[tuple[str, Version, Version], ...]
_TYPES: _Table = (
    (_COMMON_TYPES, _V06, _V083),
    ("anyfault", _V06, _V06),
    ("isz", _V06, _V07),
    ("fault", _V07, _V083),
    ("sz untypedlist", _V08, _V083),
)
_WORDS: _Table = (
    (_COMMON_WORDS, _V06, _V083),
    ("def distinct", _V06, _V06),
    ("alias typedef faultdef attrdef constdef lengthof", _V07, _V083),
    ("distinct cenum constset faultset faultconst excuse attrgroup attrmacro", _V083, _V083),
)
_COMPILE_TIME: _Table = (
    (_COMMON_COMPILE_TIME, _V06, _V083),
    ("$and $or $append $concat $varef", _V06, _V06),
    ("$alignof $assignable $evaltype $extnameof $is_const $nameof $offsetof $qnameof $sizeof", _V06, _V07),
    ("$typefrom $typeof $vaconst $vacount $vaexpr $vasplat $vatype", _V06, _V07),
    ("$kindof", _V07, _V07),
    ("$expand $reflect $Typefrom $Typeof", _V08, _V083),
    ("$feat", _V083, _V083),
)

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


def _words(table: _Table, version: Version) -> frozenset[str]:
    return frozenset(word for words, first, last in table if first <= version <= last for word in words.split())


@cache
def type_keywords(version: Version) -> frozenset[str]:
    return _words(_TYPES, version)


@cache
def compile_time_keywords(version: Version) -> frozenset[str]:
    return _words(_COMPILE_TIME, version)


@cache
def keywords(version: Version) -> frozenset[str]:
    """Every reserved word, types and `$` words included."""
    return _words(_WORDS, version) | type_keywords(version) | compile_time_keywords(version)


def respelt_type(word: str, version: Version) -> str | None:
    """What a version calls the built-in type that another calls `word`."""
    for spellings in (("anyfault", "fault"), ("isz", "sz"), ("bfloat16", "bfloat")):
        if word in spellings and word not in type_keywords(version):
            return next(each for each in spellings if each in type_keywords(version))
    return None
