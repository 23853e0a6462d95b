"""The attributes that each version of C3 builds in, and where they may stand."""

from enum import Flag, auto
from functools import cache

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


_V06, _V07, _V08, _V083 = Version
_CALLABLES = Site.FUNCTION | Site.MACRO | Site.INTERFACE_METHOD | Site.FUNCTION_TYPE
_RECORDS = Site.STRUCT | Site.UNION
_TYPES = _RECORDS | Site.BITSTRUCT | Site.ENUM | Site.FAULT | Site.TYPEDEF
_LINKED = Site.FUNCTION | Site.GLOBAL | Site.CONSTANT
_TOP_LEVEL = _LINKED | _TYPES | Site.MACRO | Site.ALIAS | Site.INTERFACE
_FIELDS = Site.MEMBER | Site.BITSTRUCT_MEMBER
_DECLARATIONS = _TOP_LEVEL | _CALLABLES | _FIELDS | Site.ENUM_VALUE | Site.LOCAL

# Each row is: names, sites, first version, last version. A version has what any of its point releases has.
_TABLE = (
    ("@adhoc", _TYPES, _V06, _V06),
    ("@align", _LINKED | _RECORDS | Site.LOCAL | Site.BITSTRUCT | Site.MEMBER, _V06, _V083),
    ("@align", Site.TYPEDEF, _V07, _V083),
    ("@align", Site.ASM, _V08, _V083),
    ("@allow_deprecated", Site.FUNCTION, _V07, _V083),
    ("@benchmark @test", Site.FUNCTION | Site.MODULE, _V06, _V083),
    ("@bigendian @littleendian @overlap", Site.BITSTRUCT, _V06, _V083),
    ("@builtin", _LINKED | Site.MACRO | Site.ALIAS | Site.FAULT, _V06, _V083),
    ("@callconv", Site.FUNCTION | Site.INTERFACE_METHOD | Site.FUNCTION_TYPE, _V06, _V083),
    ("@cname", _LINKED | _TYPES | Site.MODULE, _V07, _V083),
    ("@compact @packed", _RECORDS, _V06, _V083),
    ("@const @safemacro", Site.MACRO, _V06, _V083),
    ("@constinit", Site.TYPEDEF | Site.ENUM, _V07, _V083),
    ("@deprecated", _DECLARATIONS, _V06, _V083),
    ("@dynamic @finalizer @init @naked @nosanitize @wasm @winmain", Site.FUNCTION, _V06, _V083),
    ("@export", _LINKED | _TYPES | Site.ALIAS | Site.MODULE, _V06, _V083),
    ("@extern", _LINKED | _TYPES | Site.MODULE, _V06, _V07),
    ("@feat", _DECLARATIONS | Site.MODULE, _V083, _V083),
    ("@format", Site.FUNCTION | Site.MACRO | Site.FUNCTION_TYPE, _V07, _V083),
    ("@if", _DECLARATIONS | Site.MODULE, _V06, _V083),
    ("@inline @noinline", Site.FUNCTION | Site.CALL, _V06, _V083),
    ("@jump", Site.SWITCH, _V06, _V083),
    ("@link", _LINKED | Site.MACRO | Site.MODULE, _V06, _V083),
    ("@local @private", _TOP_LEVEL | Site.MODULE, _V06, _V083),
    ("@maydiscard @nodiscard @noreturn", _CALLABLES, _V06, _V083),
    ("@mustinit", _RECORDS | Site.BITSTRUCT | Site.TYPEDEF, _V08, _V083),
    ("@noalias", Site.PARAMETER, _V06, _V083),
    ("@noinit", Site.GLOBAL | Site.LOCAL, _V06, _V083),
    ("@nopadding", _RECORDS | Site.MEMBER, _V06, _V083),
    ("@norecurse", Site.IMPORT, _V06, _V083),
    ("@nostrip", _LINKED | _RECORDS | Site.ENUM | Site.FAULT, _V06, _V083),
    ("@obfuscate", Site.ENUM | Site.FAULT, _V06, _V083),
    ("@operator", Site.FUNCTION | Site.MACRO, _V06, _V083),
    ("@operator_r @operator_s", Site.FUNCTION | Site.MACRO, _V07, _V083),
    ("@optional", Site.INTERFACE_METHOD, _V06, _V083),
    ("@public", _TOP_LEVEL | Site.MODULE | Site.IMPORT, _V06, _V083),
    ("@pure", Site.CALL | Site.ASM, _V06, _V083),
    ("@reflect", _LINKED | _TYPES, _V06, _V083),
    ("@safeinfer", Site.GLOBAL | Site.LOCAL, _V07, _V083),
    ("@section", _LINKED, _V06, _V083),
    ("@simd", Site.VECTOR | Site.TYPEDEF, _V07, _V083),
    ("@structlike", Site.TYPEDEF, _V07, _V07),
    ("@tag", _FIELDS | _TYPES | _CALLABLES, _V06, _V083),
    ("@tag", Site.LOCAL | Site.GLOBAL, _V08, _V083),
    ("@unused @used", _DECLARATIONS | Site.PARAMETER, _V06, _V083),
    ("@weak", _LINKED | Site.ALIAS, _V06, _V083),
    ("@weak", _TOP_LEVEL | Site.MODULE, _V07, _V083),
    ("@weaklink", _LINKED, _V07, _V083),
)


@cache
def builtin_attributes(version: Version | None) -> dict[str, Site]:
    """By name, with its `@`. With no version, those of every version."""
    found: dict[str, Site] = {}
    for names, sites, first, last in _TABLE:
        if version is None or first <= version <= last:
            for name in names.split():
                found[name] = found.get(name, sites) | sites
    return found
