"""The attributes that each release of C3 builds in, and where they may stand."""

from enum import Flag, auto
from functools import cache

from c3ls.syntax.differences import Difference
from c3ls.syntax.release import ALL_RELEASES, since, until
from c3ls.syntax.version import Version


class Domain(Flag):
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


_CALLABLES = Domain.FUNCTION | Domain.MACRO | Domain.INTERFACE_METHOD | Domain.FUNCTION_TYPE
_RECORDS = Domain.STRUCT | Domain.UNION
_TYPES = _RECORDS | Domain.BITSTRUCT | Domain.ENUM | Domain.FAULT | Domain.TYPEDEF
_LINKED = Domain.FUNCTION | Domain.GLOBAL | Domain.CONSTANT
_TOP_LEVEL = _LINKED | _TYPES | Domain.MACRO | Domain.ALIAS | Domain.INTERFACE
_FIELDS = Domain.MEMBER | Domain.BITSTRUCT_MEMBER
_DECLARATIONS = _TOP_LEVEL | _CALLABLES | _FIELDS | Domain.ENUM_VALUE | Domain.LOCAL

_TABLE = (
    ("@adhoc", _TYPES, until("0.7.0")),
    ("@align", _LINKED | _RECORDS | Domain.LOCAL | Domain.BITSTRUCT | Domain.MEMBER, ALL_RELEASES),
    ("@align", Domain.TYPEDEF, Difference.ATTRIBUTES_AFTER_TYPEDEF),
    ("@align", Domain.ASM, since("0.8.2")),
    ("@allow_deprecated", Domain.FUNCTION, since("0.7.3")),
    ("@asmname", _LINKED | _TYPES | Domain.MODULE, since("0.8.6")),
    ("@benchmark @test", Domain.FUNCTION | Domain.MODULE, ALL_RELEASES),
    ("@bigendian @littleendian @overlap", Domain.BITSTRUCT, ALL_RELEASES),
    ("@builtin", _LINKED | Domain.MACRO | Domain.ALIAS | Domain.FAULT, ALL_RELEASES),
    ("@callconv", Domain.FUNCTION | Domain.INTERFACE_METHOD | Domain.FUNCTION_TYPE, ALL_RELEASES),
    ("@cname", _LINKED | _TYPES | Domain.MODULE, Difference.CNAME_ATTRIBUTE),
    ("@compact @packed", _RECORDS, ALL_RELEASES),
    ("@const @safemacro", Domain.MACRO, ALL_RELEASES),
    ("@constinit", Domain.TYPEDEF | Domain.ENUM, since("0.7.10")),
    ("@deprecated", _DECLARATIONS, ALL_RELEASES),
    ("@dynamic @finalizer @init @naked @nosanitize @wasm @winmain", Domain.FUNCTION, ALL_RELEASES),
    ("@export", _LINKED | _TYPES | Domain.ALIAS | Domain.MODULE, ALL_RELEASES),
    ("@extern", _LINKED | _TYPES | Domain.MODULE, Difference.EXTERN_ATTRIBUTE),
    ("@feat", _DECLARATIONS | Domain.MODULE, Difference.FEAT),
    ("@format", Domain.FUNCTION | Domain.MACRO | Domain.FUNCTION_TYPE, since("0.7.0")),
    ("@if", _DECLARATIONS | Domain.MODULE, ALL_RELEASES),
    ("@inline @noinline", Domain.FUNCTION | Domain.CALL, ALL_RELEASES),
    ("@jump", Domain.SWITCH, ALL_RELEASES),
    ("@link", _LINKED | Domain.MACRO | Domain.MODULE, ALL_RELEASES),
    ("@local @private", _TOP_LEVEL | Domain.MODULE, ALL_RELEASES),
    ("@maydiscard @nodiscard @noreturn", _CALLABLES, ALL_RELEASES),
    ("@mustinit", _RECORDS | Domain.BITSTRUCT | Domain.TYPEDEF, since("0.8.0")),
    ("@noalias", Domain.PARAMETER, since("0.6.2")),
    ("@noinit", Domain.GLOBAL | Domain.LOCAL, ALL_RELEASES),
    ("@nopadding", _RECORDS | Domain.MEMBER, since("0.6.1")),
    ("@noredzone @nostackprobe @nostackprotector @stackprobe @stackprotector", Domain.FUNCTION, since("0.8.4")),
    ("@nostrip @section", Domain.LOCAL, since("0.8.5")),
    ("@norecurse", Domain.IMPORT, since("0.6.3")),
    ("@nostrip", _LINKED | _RECORDS | Domain.ENUM | Domain.FAULT, ALL_RELEASES),
    ("@obfuscate", Domain.ENUM | Domain.FAULT, ALL_RELEASES),
    ("@operator", Domain.FUNCTION | Domain.MACRO, ALL_RELEASES),
    ("@operator_r @operator_s", Domain.FUNCTION | Domain.MACRO, Difference.ARITHMETIC_OVERLOADS),
    ("@optional", Domain.INTERFACE_METHOD, ALL_RELEASES),
    ("@public", _TOP_LEVEL | Domain.MODULE | Domain.IMPORT, ALL_RELEASES),
    ("@pure", Domain.CALL | Domain.ASM, ALL_RELEASES),
    ("@reflect", _LINKED | _TYPES, ALL_RELEASES),
    ("@safeinfer", Domain.GLOBAL | Domain.LOCAL, since("0.7.5")),
    ("@section", _LINKED, ALL_RELEASES),
    ("@simd", Domain.VECTOR | Domain.TYPEDEF, Difference.SIMD_ATTRIBUTE),
    ("@structlike", Domain.TYPEDEF, since("0.7.4", "0.8.0")),
    ("@tag", _FIELDS | _TYPES | _CALLABLES, since("0.6.2")),
    ("@tag", Domain.LOCAL | Domain.GLOBAL, since("0.8.1")),
    ("@tag", Domain.PARAMETER, since("0.8.4")),
    ("@unused @used", _DECLARATIONS | Domain.PARAMETER, ALL_RELEASES),
    ("@weak", _LINKED | Domain.ALIAS, ALL_RELEASES),
    ("@weak", _TOP_LEVEL | Domain.MODULE, since("0.7.11")),
    ("@weaklink", _LINKED, since("0.7.11")),
)


@cache
def builtin_attributes(version: Version | None) -> dict[str, Domain]:
    """By name, with its `@`. Those of any possible release; with no version, of every release."""
    found: dict[str, Domain] = {}
    for names, domains, releases in _TABLE:
        if version is None or version.may_have(releases):
            for name in names.split():
                found[name] = found.get(name, domains) | domains
    return found
