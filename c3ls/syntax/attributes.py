"""The attributes that each release of C3 builds in, and where they may stand."""

from enum import Flag, auto
from functools import cache

from c3ls.syntax.differences import Difference
from c3ls.syntax.release import ALL_RELEASES, since, until
from c3ls.syntax.version import Version


class Site(Flag):
    """What an attribute is attached to."""

    MODULE = auto()
    IMPORT = auto()
    FUNCTION = auto()
    MACRO = auto()
    INTERFACE_METHOD = auto()
    FUNCTION_TYPE = auto()
    GLOBAL = auto()
    CONSTANT = auto()
    LOCAL = auto()
    PARAMETER = auto()
    STRUCT = auto()
    UNION = auto()
    BITSTRUCT = auto()
    ENUM = auto()
    FAULT = auto()
    TYPEDEF = auto()
    INTERFACE = auto()
    ALIAS = auto()
    MEMBER = auto()
    BITSTRUCT_MEMBER = auto()
    ENUM_VALUE = auto()
    CALL = auto()
    SWITCH = auto()
    ASM = auto()
    VECTOR = auto()


_CALLABLES = Site.FUNCTION | Site.MACRO | Site.INTERFACE_METHOD | Site.FUNCTION_TYPE
_RECORDS = Site.STRUCT | Site.UNION
_TYPES = _RECORDS | Site.BITSTRUCT | Site.ENUM | Site.FAULT | Site.TYPEDEF
_LINKED = Site.FUNCTION | Site.GLOBAL | Site.CONSTANT
_TOP_LEVEL = _LINKED | _TYPES | Site.MACRO | Site.ALIAS | Site.INTERFACE
_FIELDS = Site.MEMBER | Site.BITSTRUCT_MEMBER
_DECLARATIONS = _TOP_LEVEL | _CALLABLES | _FIELDS | Site.ENUM_VALUE | Site.LOCAL

_TABLE = (
    ("@adhoc", _TYPES, until("0.7.0")),
    ("@align", _LINKED | _RECORDS | Site.LOCAL | Site.BITSTRUCT | Site.MEMBER, ALL_RELEASES),
    ("@align", Site.TYPEDEF, Difference.ATTRIBUTES_AFTER_TYPEDEF),
    ("@align", Site.ASM, since("0.8.2")),
    ("@allow_deprecated", Site.FUNCTION, since("0.7.3")),
    ("@asmname", _LINKED | _TYPES | Site.MODULE, since("0.8.6")),
    ("@benchmark @test", Site.FUNCTION | Site.MODULE, ALL_RELEASES),
    ("@bigendian @littleendian @overlap", Site.BITSTRUCT, ALL_RELEASES),
    ("@builtin", _LINKED | Site.MACRO | Site.ALIAS | Site.FAULT, ALL_RELEASES),
    ("@callconv", Site.FUNCTION | Site.INTERFACE_METHOD | Site.FUNCTION_TYPE, ALL_RELEASES),
    ("@cname", _LINKED | _TYPES | Site.MODULE, Difference.CNAME_ATTRIBUTE),
    ("@compact @packed", _RECORDS, ALL_RELEASES),
    ("@const @safemacro", Site.MACRO, ALL_RELEASES),
    ("@constinit", Site.TYPEDEF | Site.ENUM, since("0.7.10")),
    ("@deprecated", _DECLARATIONS, ALL_RELEASES),
    ("@dynamic @finalizer @init @naked @nosanitize @wasm @winmain", Site.FUNCTION, ALL_RELEASES),
    ("@export", _LINKED | _TYPES | Site.ALIAS | Site.MODULE, ALL_RELEASES),
    ("@extern", _LINKED | _TYPES | Site.MODULE, Difference.EXTERN_ATTRIBUTE),
    ("@feat", _DECLARATIONS | Site.MODULE, Difference.FEAT),
    ("@format", Site.FUNCTION | Site.MACRO | Site.FUNCTION_TYPE, since("0.7.0")),
    ("@if", _DECLARATIONS | Site.MODULE, ALL_RELEASES),
    ("@inline @noinline", Site.FUNCTION | Site.CALL, ALL_RELEASES),
    ("@jump", Site.SWITCH, ALL_RELEASES),
    ("@link", _LINKED | Site.MACRO | Site.MODULE, ALL_RELEASES),
    ("@local @private", _TOP_LEVEL | Site.MODULE, ALL_RELEASES),
    ("@maydiscard @nodiscard @noreturn", _CALLABLES, ALL_RELEASES),
    ("@mustinit", _RECORDS | Site.BITSTRUCT | Site.TYPEDEF, since("0.8.0")),
    ("@noalias", Site.PARAMETER, since("0.6.2")),
    ("@noinit", Site.GLOBAL | Site.LOCAL, ALL_RELEASES),
    ("@nopadding", _RECORDS | Site.MEMBER, since("0.6.1")),
    ("@noredzone @nostackprobe @nostackprotector @stackprobe @stackprotector", Site.FUNCTION, since("0.8.4")),
    ("@nostrip @section", Site.LOCAL, since("0.8.5")),
    ("@norecurse", Site.IMPORT, since("0.6.3")),
    ("@nostrip", _LINKED | _RECORDS | Site.ENUM | Site.FAULT, ALL_RELEASES),
    ("@obfuscate", Site.ENUM | Site.FAULT, ALL_RELEASES),
    ("@operator", Site.FUNCTION | Site.MACRO, ALL_RELEASES),
    ("@operator_r @operator_s", Site.FUNCTION | Site.MACRO, Difference.ARITHMETIC_OVERLOADS),
    ("@optional", Site.INTERFACE_METHOD, ALL_RELEASES),
    ("@public", _TOP_LEVEL | Site.MODULE | Site.IMPORT, ALL_RELEASES),
    ("@pure", Site.CALL | Site.ASM, ALL_RELEASES),
    ("@reflect", _LINKED | _TYPES, ALL_RELEASES),
    ("@safeinfer", Site.GLOBAL | Site.LOCAL, since("0.7.5")),
    ("@section", _LINKED, ALL_RELEASES),
    ("@simd", Site.VECTOR | Site.TYPEDEF, Difference.SIMD_ATTRIBUTE),
    ("@structlike", Site.TYPEDEF, since("0.7.4", "0.8.0")),
    ("@tag", _FIELDS | _TYPES | _CALLABLES, since("0.6.2")),
    ("@tag", Site.LOCAL | Site.GLOBAL, since("0.8.1")),
    ("@tag", Site.PARAMETER, since("0.8.4")),
    ("@unused @used", _DECLARATIONS | Site.PARAMETER, ALL_RELEASES),
    ("@weak", _LINKED | Site.ALIAS, ALL_RELEASES),
    ("@weak", _TOP_LEVEL | Site.MODULE, since("0.7.11")),
    ("@weaklink", _LINKED, since("0.7.11")),
)


@cache
def builtin_attributes(version: Version | None) -> dict[str, Site]:
    """By name, with its `@`. Those of any possible release; with no version, of every release."""
    found: dict[str, Site] = {}
    for names, sites, releases in _TABLE:
        if version is None or version.may_have(releases):
            for name in names.split():
                found[name] = found.get(name, sites) | sites
    return found
