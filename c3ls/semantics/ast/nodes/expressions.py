"""Expressions, and the functions and attributes that they can hold."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass


class Node:
    __slots__ = ("end", "start")

    start: int
    end: int


class Expr(Node):
    __slots__ = ()


class Stmt(Node):
    __slots__ = ()


# The constructors are written out, since the server imports them at its start and makes millions.


class Missing(Expr):
    """Text that could not be read. Names among its parts still lead somewhere."""

    __slots__ = ("parts",)

    def __init__(self, parts: Sequence[Expr | Stmt] = ()) -> None:
        self.parts = parts


class Name(Expr):
    """`text` ends at `name_end`. It is empty where a repair supplied the name."""

    __slots__ = ("arguments", "name_end", "path", "text")

    def __init__(self, text: str, start: int, end: int) -> None:
        self.text = text
        self.start = start
        self.end = end
        self.name_end = end
        self.path: Sequence[Name] = ()
        self.arguments: Sequence[Expr] | None = None  # of a generic

    @property
    def name_start(self) -> int:
        return self.name_end - len(self.text)

    @property
    def module(self) -> str:
        return "::".join([each.text for each in self.path])

    @property
    def token(self) -> Name:
        """The name without its path and arguments."""
        return Name(self.text, self.name_start, self.name_end)


class BuiltinName(Expr):
    """`$$LINE` or `$$memcpy`; `text` has no dollars."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text


class Literal(Expr):
    """`form` is `integer`, `real`, `char`, `string`, `bytes`, `bool` or `null`. The `text` of data is its bytes."""

    __slots__ = ("form", "text")

    def __init__(self, form: str, text: str) -> None:
        self.form = form
        self.text = text


class BuiltinType(Expr):
    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text


class ComputedType(Expr):
    """`form` is `$typeof`, `$typefrom`, `$evaltype` or `$vatype`, in lower case."""

    __slots__ = ("form", "operand")

    def __init__(self, form: str, operand: Expr) -> None:
        self.form = form
        self.operand = operand


class Suffix(Node):
    """`form` is `*`, `[]` or `[<>]`. A slice has no length, and is not inferred."""

    __slots__ = ("form", "is_inferred", "is_simd", "length")

    def __init__(self, form: str, length: Expr | None, is_inferred: bool, is_simd: bool) -> None:
        self.form = form
        self.length = length
        self.is_inferred = is_inferred
        self.is_simd = is_simd


class TypeExpr(Expr):
    __slots__ = ("base", "is_optional", "suffixes")

    def __init__(self, base: Expr, suffixes: Sequence[Suffix], is_optional: bool) -> None:
        self.base = base
        self.suffixes = suffixes
        self.is_optional = is_optional


class Paren(Expr):
    __slots__ = ("value",)

    def __init__(self, value: Expr) -> None:
        self.value = value


def without_parentheses(node: Expr) -> Expr:
    while isinstance(node, Paren):
        node = node.value
    return node


class Step(Node):
    """One `.field`, `[index]` or `[index..last]` of a designator."""

    __slots__ = ("field", "index", "last")

    def __init__(self, field: Name | None, index: Expr | None, last: Expr | None) -> None:
        self.field = field
        self.index = index
        self.last = last


class Designator(Expr):
    __slots__ = ("steps", "value")

    def __init__(self, steps: Sequence[Step], value: Expr | None) -> None:
        self.steps = steps
        self.value = value


class Initializer(Expr):
    """A braced list. A huge table keeps only its elements that hold a name, and `count` where that is plain."""

    __slots__ = ("count", "elements", "is_abridged", "type")

    def __init__(self, elements: Sequence[Expr]) -> None:
        self.elements = elements
        self.type: Expr | None = None
        self.is_abridged = False
        self.count: int | None = None


class Splat(Expr):
    __slots__ = ("value",)

    def __init__(self, value: Expr) -> None:
        self.value = value


class NamedArgument(Expr):
    __slots__ = ("name", "value")

    def __init__(self, name: Expr, value: Expr) -> None:
        self.name = name
        self.value = value


class Access(Expr):
    """`owner.name`, or `Type::name`."""

    __slots__ = ("has_colons", "name", "owner")

    def __init__(self, owner: Expr, name: Name, has_colons: bool) -> None:
        self.owner = owner
        self.name = name
        self.has_colons = has_colons


class FromEnd(Expr):
    __slots__ = ("value",)

    def __init__(self, value: Expr) -> None:
        self.value = value


class Range(Expr):
    __slots__ = ("first", "has_length", "last")

    def __init__(self, first: Expr | None, last: Expr | None, has_length: bool) -> None:
        self.first = first
        self.last = last
        self.has_length = has_length  # written `first:length`


class Subscript(Expr):
    __slots__ = ("dereferences", "index", "owner")

    def __init__(self, owner: Expr, index: Expr, dereferences: bool) -> None:
        self.owner = owner
        self.index = index
        self.dereferences = dereferences  # written `p.[0]`


class Call(Expr):
    __slots__ = ("arguments", "attributes", "block", "block_parameters", "callee", "closing", "opening")

    def __init__(self, callee: Expr, arguments: Sequence[Expr], opening: int, closing: int) -> None:
        self.callee = callee
        self.arguments = arguments
        self.opening = opening
        self.closing = closing
        self.attributes: Sequence[str] = ()
        self.block_parameters: Sequence[Parameter] = ()
        self.block: Stmt | None = None

    @property
    def name(self) -> Expr:
        """The last name of what is called, if it has one."""
        callee = self.callee
        return callee.name if isinstance(callee, Access) else callee.token if isinstance(callee, Name) else callee


class Unary(Expr):
    """A prefix operator, or a postfix `++` or `--`."""

    __slots__ = ("is_postfix", "operand", "operator")

    def __init__(self, operator: str, operand: Expr, is_postfix: bool) -> None:
        self.operator = operator
        self.operand = operand
        self.is_postfix = is_postfix


class Unwrap(Expr):
    """`operand!` or `operand!!`."""

    __slots__ = ("operand", "operator")

    def __init__(self, operator: str, operand: Expr) -> None:
        self.operator = operator
        self.operand = operand


class Raise(Expr):
    __slots__ = ("operand",)

    def __init__(self, operand: Expr) -> None:
        self.operand = operand


class Cast(Expr):
    __slots__ = ("type", "value")

    def __init__(self, type_: Expr, value: Expr) -> None:
        self.type = type_
        self.value = value


class Infix(Expr):
    __slots__ = ("left", "operator", "right")

    def __init__(self, left: Expr, operator: str, right: Expr) -> None:
        self.left = left
        self.operator = operator
        self.right = right


class Binary(Infix):
    __slots__ = ()


class OrElse(Infix):
    """`??` or `?:`."""

    __slots__ = ()


class Assign(Infix):
    __slots__ = ()


class Ternary(Expr):
    __slots__ = ("condition", "is_compile_time", "otherwise", "then")

    def __init__(self, condition: Expr, then: Expr, otherwise: Expr, is_compile_time: bool) -> None:
        self.condition = condition
        self.then = then
        self.otherwise = otherwise
        self.is_compile_time = is_compile_time


class Defined(Expr):
    __slots__ = ("operands",)

    def __init__(self, operands: Sequence[Expr]) -> None:
        self.operands = operands


class ReturnValue(Expr):
    """`return` in an `@ensure`."""

    __slots__ = ()


class Lambda(Expr):
    __slots__ = ("function",)

    def __init__(self, function: Function) -> None:
        self.function = function


class BlockExpr(Expr):
    """0.6's `{| ... |}`."""

    __slots__ = ("statements",)

    def __init__(self, statements: Sequence[Stmt]) -> None:
        self.statements = statements


class Declarator(Node):
    __slots__ = ("attributes", "name", "value")

    def __init__(self, name: Name, attributes: Sequence[Attribute], value: Expr | None) -> None:
        self.name = name
        self.attributes = attributes
        self.value = value


class Variables(Expr):
    """Declares locals. `storage` is "", `static`, `tlocal` or `const`."""

    __slots__ = ("declarators", "storage", "type")

    def __init__(self, type_: Expr | None, declarators: Sequence[Declarator], storage: str) -> None:
        self.type = type_
        self.declarators = declarators
        self.storage = storage


class Unwrapping(Expr):
    """A `try` or a `catch` in a condition."""

    __slots__ = ("keyword", "name", "operands", "type")

    def __init__(self, keyword: str, type_: Expr | None, name: Name | None, operands: Sequence[Expr]) -> None:
        self.keyword = keyword
        self.type = type_
        self.name = name
        self.operands = operands


class TryChain(Expr):
    __slots__ = ("links",)

    def __init__(self, links: Sequence[Expr]) -> None:
        self.links = links


@dataclass(slots=True, eq=False, repr=False)
class Attribute(Node):
    name: Name
    arguments: Sequence[Expr]
    operator: str  # the argument of `@operator` and its kin, such as `[]=` or `len`

    @property
    def is_builtin(self) -> bool:
        return not self.name.text.lstrip("@_")[:1].isupper()


@dataclass(slots=True, eq=False, repr=False)
class Contract(Node):
    """`tag` is `@require`, `@ensure`, `@param`, `@return` (with a list of faults) or another, such as `@pure`."""

    tag: str
    values: Sequence[Expr]
    parameter: Name | None
    mode: str  # of a `@param`: `in`, `&out` and so on
    description: str


class Parameter(Node):
    __slots__ = ("attributes", "default", "is_omittable", "is_reference", "is_variadic", "name", "type")

    def __init__(self, name: Name | None, type_: Expr | None) -> None:
        self.name = name
        self.type = type_
        self.attributes: Sequence[Attribute] = ()
        self.default: Expr | None = None
        self.is_omittable = False  # written `= ...`
        self.is_reference = False
        self.is_variadic = False


class Declaration(Node):
    """Most have one name. One that declares nothing, such as an import, has none."""

    __slots__ = ("attributes", "contracts", "generics", "names")

    names: Sequence[Name]
    attributes: Sequence[Attribute]
    generics: Sequence[Name]
    contracts: Sequence[Contract]

    def attribute(self, name: str) -> Attribute | None:
        for each in self.attributes:
            if each.name.text == name:
                return each
        return None


@dataclass(slots=True, eq=False, repr=False)
class Function(Declaration):
    """A function, a macro, a lambda, an interface's method or a function type."""

    receiver: Expr | None
    parameters: Sequence[Parameter]
    result: Expr | None
    block: Name | None  # a macro's trailing body
    block_parameters: Sequence[Parameter]
    body: Stmt | None
    is_extern: bool
