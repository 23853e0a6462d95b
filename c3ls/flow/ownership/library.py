"""What the standard library does with memory, where its source would not tell, or only at a cost.

Its allocation functions are known by name. Its owners, such as List, DString and File, are known by the conventions
that all of them keep. Every other function gets its summary from its source.
"""

from __future__ import annotations

import re
from enum import Enum, auto
from typing import Final

from c3ls.flow.library import MEMORY_MODULES
from c3ls.flow.ownership.kinds import destructor_of, is_allocator, is_standard
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.body import Instance, own_instance
from c3ls.semantics.database import Database, VolatileCache
from c3ls.semantics.model.signatures import Parameter
from c3ls.semantics.model.types import Derived, Named, Slice, Unknown, base_of, unwrap
from c3ls.semantics.queries.members import dereferenced
from c3ls.semantics.queries.signatures import function_of
from c3ls.syntax.release import since


class Role(Enum):
    ORDINARY = auto()  # its source tells
    ALLOCATE = auto()
    REALLOCATE = auto()
    FREE = auto()
    TEMP_ALLOCATOR = auto()
    READ = auto()  # it only looks at its arguments
    BORROW = auto()  # it keeps no argument, but may copy or change what one points to
    FOREIGN = auto()  # an `extern`, which keeps no text but may keep anything else
    PANIC = auto()  # it never returns, though it does not say so
    OPEN = auto()
    CONSTRUCT = auto()  # it takes an allocator, and its result is the caller's to free
    # Methods of an owner.
    INIT = auto()
    SET_UP = auto()  # an `init` with no allocator
    DESTROY = auto()
    GROW = auto()
    USE = auto()


class Model:
    def __init__(self, role: Role, is_temp: bool = False) -> None:
        self.role = role
        self.is_temp = is_temp
        self.is_from_c = False
        self.allocator = -1  # the position of the parameter
        self.owner = ""  # the name of the receiver's type, if that is an owner
        self.kept: tuple[int, ...] = ()  # the parameters whose values become elements
        self.spread: tuple[int, ...] = ()  # those of them that are slices of elements
        self.gives_element = False
        self.gives_view = False  # a pointer to an element, or a slice of them


_ALLOCATES: Final = re.compile(
    r"@?(t|temp_)?(m|c)?(alloc|new|clone)(_(array|slice|any|with_padding|aligned|try))*|temp_(array|with_padding)"
)
_REALLOCATES: Final = re.compile(r"t?realloc\w*")
_IS_TEMP: Final = re.compile(r"@?t(emp_|m|c|alloc|new|realloc|init)")
_COPIES: Final = re.compile(r"(copy|move|set|clear|zero)\w*")
_PRINTS: Final = re.compile(r"[ef]?print(f|n|fn)?")
_INITS: Final = re.compile(r"(t|new_|temp_)?init(_\w+)?")
_GROWS: Final = re.compile(r"@?(push|add|set|insert|append|enqueue|put|write|reserve|ensure|get_or_\w+)(f|fn|n|_\w+)?")
_TAKES_OVER: Final = ("wrap", "with_buffer")
_C_ROLES: Final = {
    **dict.fromkeys(("malloc", "calloc", "strdup", "strndup"), Role.ALLOCATE),
    "realloc": Role.REALLOCATE,
    "free": Role.FREE,
    "fopen": Role.OPEN,
    "fclose": Role.FREE,
    **dict.fromkeys(("fputs", "fputc", "fprintf", "fgetc", "fseek", "ftell", "fflush", "feof", "ferror"), Role.READ),
    **dict.fromkeys(("putenv", "setbuf", "setvbuf", "fmemopen", "openlog"), Role.ORDINARY),
    **dict.fromkeys(("memcpy", "memmove", "memset", "fread", "fgets", "read", "recv", "qsort"), Role.BORROW),
    **dict.fromkeys(("memcmp", "fwrite", "write", "send"), Role.READ),
}
_FREES_BY_NAME: Final = re.compile(r"(?i).*(free|destroy|delete|release|dealloc|close|unload|unref)")

# Their `init` allocates nothing.
STARTS_EMPTY: Final = frozenset(
    {
        "LinkedList",
        "LinkedBlockingQueue",
        "DynamicArenaAllocator",
        "ByteWriter",
        "ByteBuffer",
        "InterfaceList",
        "GrowableBitSet",
    }
)
# It may never need its allocator.
MAY_STAY_EMPTY: Final = frozenset({"OnStackAllocator"})
# Their `free` resets nothing, so a second one frees again.
SPENT_BY_FREE: Final = frozenset({"SortedMap", "Gzip", "CsvRow", "FixedBlockPool", "ZipArchive"})
# Their `free` may be repeated, but they cannot be filled again without an `init`.
NEEDS_INIT_AGAIN: Final = frozenset({"HashMap", "OrderedMap", "LinkedHashMap", "File"})
# A zeroed one takes an allocator of its own accord when it first grows.
GROWS_FROM_ZERO: Final = frozenset(
    {
        "List",
        "DString",
        "HashMap",
        "HashSet",
        "LinkedList",
        "OrderedMap",
        "OrderedSet",
        "LinkedHashMap",
        "LinkedHashSet",
        "Deque",
    }
)
FORGETS_ALLOCATOR: Final = frozenset({"DString", "HashSet", "OrderedSet", "LinkedHashSet"})
# That is the temp allocator; before, it was the heap.
ZEROED_USES_TEMP: Final = since("0.7.0")
STREAM_OWNERS: Final = frozenset({"File", "ByteWriter", "ByteBuffer"})
# They copy a key that is text.
COPIES_TEXT_KEYS: Final = frozenset({"HashMap", "OrderedMap", "LinkedHashMap", "SortedMap"})

_MODELS: Final[VolatileCache[Symbol, Model]] = VolatileCache()


def model_of(db: Database, callee: Instance) -> Model:
    known = _MODELS.of(db)
    if callee.symbol not in known:
        known[callee.symbol] = _model(db, callee)
    return known[callee.symbol]


def _model(db: Database, callee: Instance) -> Model:
    symbol, parameters = callee.symbol, callee.signature.parameters
    function = function_of(db, symbol)
    if symbol.kind is Kind.FUNCTION and symbol.parent is None and function is not None and function.body is None:
        role = Role.ORDINARY if _FREES_BY_NAME.match(symbol.name) else Role.FOREIGN
        model = Model(_C_ROLES.get(symbol.name, role) if not symbol.receiver else role)
        model.is_from_c = True
        return model
    if not is_standard(symbol) or symbol.parent is not None:
        return Model(Role.ORDINARY)
    receiver = dereferenced(parameters[0].type) if symbol.receiver and parameters else None
    if isinstance(receiver, Named) and destructor_of(db, receiver):
        model = _of_method(db, symbol, receiver)
    else:
        model = Model(_role(symbol), bool(_IS_TEMP.match(symbol.name)))
    model.allocator = next((index for index, each in enumerate(parameters) if is_allocator(each.type)), -1)
    if model.allocator >= 0 and model.role in (Role.ORDINARY, Role.USE) and not _INITS.fullmatch(symbol.name):
        model.role = Role.CONSTRUCT if "free" not in symbol.name and "wrap" not in symbol.name else Role.ORDINARY
    if model.role is Role.INIT and model.allocator < 0 and not model.is_temp:
        model.role = Role.SET_UP
    return model


def _role(symbol: Symbol) -> Role:
    name, module = symbol.name, symbol.module
    if symbol.receiver:
        return Role.READ if name in ("printf", "print") else Role.ORDINARY
    if module in MEMORY_MODULES:
        if name in ("free", "free_aligned"):
            return Role.FREE
        if _ALLOCATES.fullmatch(name) or _REALLOCATES.fullmatch(name):
            return Role.REALLOCATE if "realloc" in name else Role.ALLOCATE
        named = {"temp": Role.TEMP_ALLOCATOR, "equals": Role.READ}
        return Role.BORROW if _COPIES.fullmatch(name) else named.get(name, Role.ORDINARY)
    if module == "std::io::file" and name in ("open", "open_path"):
        return Role.OPEN
    if module == "std::core::builtin" and name.startswith("panic"):
        return Role.PANIC
    is_printing = module == "std::io" and _PRINTS.fullmatch(name)
    return Role.READ if is_printing or module in ("std::core::test", "std::core::log") else Role.ORDINARY


def _of_method(db: Database, symbol: Symbol, receiver: Named) -> Model:
    name, written = symbol.name, own_instance(db, symbol).signature
    if name == destructor_of(db, receiver):
        model = Model(Role.DESTROY)
    elif (
        any(each in name for each in _TAKES_OVER)
        or name.startswith(("free", "destroy", "release"))
        or (name == "close" and "thread" not in symbol.module)
    ):
        model = Model(Role.ORDINARY)
    elif _INITS.fullmatch(name):
        model = Model(Role.INIT, name.startswith("t"))
    else:
        model = Model(Role.GROW if _GROWS.fullmatch(name) else Role.USE)
    model.owner = receiver.symbol.name
    if model.role is Role.GROW or model.role is Role.INIT:
        model.kept = tuple([index for index, each in enumerate(written.parameters) if _holds_elements(each)])
        model.spread = tuple([each for each in model.kept if isinstance(written.parameters[each].type, Slice)])
    is_of_elements = isinstance(written.result, Derived) and isinstance(written.result.inner, Unknown)
    model.gives_view = is_of_elements and name in ("get_ref", "array_view")
    model.gives_element = written.result is not None and isinstance(unwrap(written.result), Unknown)
    return model


def _holds_elements(parameter: Parameter) -> bool:
    """Whether it is of a generic parameter's type, or a slice of that."""
    return parameter.node.type is not None and isinstance(base_of(parameter.type), Unknown)
