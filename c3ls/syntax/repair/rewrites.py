"""What the recognisers of other languages' constructs share."""

from c3ls.syntax.differences import Difference
from c3ls.syntax.version import Version
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix, Problem

# The C3 type for each name that C's headers or Rust give it.
_NAMES = {
    "ichar": "int8_t i8",
    "char": "uint8_t u8",
    "short": "int16_t i16",
    "ushort": "uint16_t u16",
    "int": "int32_t i32",
    "uint": "uint32_t u32",
    "long": "int64_t i64",
    "ulong": "uint64_t u64",
    "int128": "i128",
    "uint128": "u128",
    "usz": "size_t usize",
    "sz": "ssize_t ptrdiff_t isize",
    "iptr": "intptr_t",
    "uptr": "uintptr_t",
    "float": "f32",
    "double": "f64",
}
FIXED_TYPES = {name: spelt for spelt, names in _NAMES.items() for name in names.split()}


def type_in_c3(written: str, version: Version | None) -> str | None:
    """For a type of C or Rust; None if it is none, or is spelt alike."""
    words = written.split()
    if written in FIXED_TYPES:
        is_older = FIXED_TYPES[written] == "sz" and version and not version.has(Difference.SIGNED_SIZES)
        return "isz" if is_older else FIXED_TYPES[written]
    sizes = [word for word in words if word not in ("signed", "unsigned", "int")]
    if len(words) == 1 and words[0] not in ("signed", "unsigned"):
        return None
    if sizes == ["long", "double"]:
        return "double"
    if sizes == ["char"] and "int" not in words:
        return "char" if "unsigned" in words else "ichar"
    if sizes not in ([], ["short"], ["long"], ["long", "long"]) or words.count("int") > 1:
        return None
    return "u" * ("unsigned" in words) + (sizes[0] if sizes else "int")


def foreign(message: str, place: tuple[int, int], *fixes: tuple[str, list[Edit]]) -> Problem:
    return Problem(
        Code.FOREIGN_SYNTAX, message, *place, fixes=tuple(Fix(title, tuple(edits)) for title, edits in fixes if edits)
    )
