"""The state of one walk: what is fixed for it, its scopes, its control flow and its output."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import TYPE_CHECKING, Any, Final

from c3ls.index.source import Item, Section, Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.lower import ItemTree
from c3ls.semantics.database import Database
from c3ls.semantics.infer.output import Output
from c3ls.semantics.model.signatures import Signature
from c3ls.semantics.model.types import NO_EXPECTATION, TYPEID, UNKNOWN, Bindings, Constant, Shape, Type
from c3ls.semantics.model.values import (
    CALLABLE,
    CONSTANT,
    DOUBT,
    GUESS,
    NOTHING,
    TYPE,
    UNINITIALIZED,
    WRITE_ONLY,
    Value,
)
from c3ls.semantics.resolve.generics import generic_owner, unbound
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code

if TYPE_CHECKING:
    from c3ls.semantics.infer.tracing import Recorder

_LOOP_ROUNDS: Final = 256
_NOT_A_VALUE: Final = CALLABLE | TYPE | WRITE_ONLY | UNINITIALIZED


class Environment:
    """What is fixed for a walk. `callers` are the macros and instances whose expansion led here, outermost first."""

    __slots__ = ("bindings", "callers", "generic_owner", "item", "open_macros", "section", "varargs")

    def __init__(
        self,
        item: Item,
        section: Section,
        generics: Symbol | None,
        bindings: Bindings = (),
        callers: tuple[Symbol, ...] = (),
        varargs: Sequence[Given] | None = None,
    ) -> None:
        self.item: Final = item
        self.section: Final = section
        self.generic_owner: Final = generics
        self.bindings: Final[dict[str, Constant]] = dict(unbound(generics.generics) + bindings) if generics else {}
        self.callers: Final = callers
        self.open_macros: tuple[Hashable, ...] = ()  # the keys of the macro expansions that directly enclose the walk
        self.varargs: Final = varargs  # what the macro's `...` took, if that is known


def environment_of(
    db: Database,
    symbol: Symbol,
    bindings: Bindings = (),
    callers: tuple[Symbol, ...] = (),
    varargs: Sequence[Given] | None = None,
) -> Environment:
    return Environment(symbol.item, symbol.section, generic_owner(db, symbol), bindings, callers, varargs)


class Given(ast.Expr):
    """An expression whose value is already known, such as one element of a splat."""

    __slots__ = ("lazy_index", "value")

    def __init__(self, value: Value, node: ast.Node, lazy_index: int = -1) -> None:
        self.value = value
        self.lazy_index = lazy_index  # among the arguments of the macro being expanded
        self.start, self.end = node.start, node.end


class Local:
    __slots__ = (
        "exists",
        "is_given",
        "is_omittable",
        "is_set",
        "is_typed",
        "lazy_index",
        "symbol",
        "undecided",
        "value",
        "variants",
    )

    def __init__(self, symbol: Symbol, value: Value, undecided: int = 0) -> None:
        self.symbol = symbol
        self.value = value
        self.undecided = undecided  # how many undecided branches and trailing bodies enclose its declaration
        self.exists: bool | None = True  # not True when a compile-time branch declared it
        self.is_omittable = False  # a macro parameter that callers may leave out
        self.is_given: bool | None = True
        self.is_set = True  # False for a compile-time variable that has no value yet
        self.is_typed = False  # a compile-time variable that keeps its type
        self.lazy_index = -1
        self.variants: tuple[Symbol, ...] = ()  # the same variable, as other compile-time branches declare it

    def holding(self, value: Value) -> Local:
        """The same variable, as an inner scope sees it."""
        twin = Local(self.symbol, value, self.undecided)
        twin.exists, twin.is_given, twin.variants = self.exists, self.is_given, self.variants
        return twin


class Scopes:
    """Enter it to open a scope."""

    __slots__ = ("_hidden", "_marks", "locals")

    def __init__(self) -> None:
        self.locals: dict[str, Local] = {}
        self._hidden: list[tuple[str, Local | None]] = []
        self._marks: list[int] = []

    def __enter__(self) -> None:
        self._marks.append(len(self._hidden))

    def __exit__(self, *error: object) -> None:
        mark, hidden = self._marks.pop(), self._hidden
        while len(hidden) > mark:
            name, local = hidden.pop()
            if local is None:
                self.locals.pop(name, None)
            else:
                self.locals[name] = local

    def bind(self, local: Local) -> None:
        name = local.symbol.name
        self._hidden.append((name, self.locals.get(name)))
        self.locals[name] = local

    def hide(self, name: str) -> None:
        self._hidden.append((name, self.locals.pop(name)))

    def innermost(self) -> list[Local]:
        """What the open scope has declared, in order."""
        names = dict.fromkeys([name for name, _ in self._hidden[self._marks[-1] :]])
        return [self.locals[name] for name in names if name in self.locals]


class Enclosure:
    """A statement that a jump may target or must not leave: a `loop`, `switch`, `if` or `defer`."""

    __slots__ = ("cases", "form", "is_deferred", "is_in_last_case", "is_left", "label", "next_cases", "subject")

    def __init__(self, form: str, label: Symbol | None = None) -> None:
        self.form = form
        self.label = label
        self.is_deferred = form == "defer"  # or inside one
        self.is_left: bool | None = False  # by a `break`
        self.subject: Type | None = UNKNOWN  # of a switch; None if it has none
        self.cases: Sequence[ast.Case] = ()
        self.is_in_last_case = False
        self.next_cases = 0  # the `nextcase` statements so far that lead into it


class Body:
    """The function, macro or lambda whose statements are being walked, and how control flows through it."""

    def __init__(self, symbol: Symbol | None = None, *, is_macro: bool = False) -> None:
        self.symbol = symbol
        self.is_macro = is_macro
        self.is_pure = False
        self.is_in_contract = False
        self.has_guessed_types = False  # in its signature
        self.signature: Signature | None = None
        self.result: Type | None = None  # None when its returns decide
        self.wanted: Type = NO_EXPECTATION  # what the place of an expression block expects
        self.ensures: Sequence[ast.Contract] = ()
        self.faults: Sequence[Value] | None = None  # those that `@return?` lists
        self.returned = NOTHING  # what `return` means in an `@ensure`
        self.returns: list[tuple[ast.Node, Value]] = []
        self.has_compiled_return = False  # one that no undecided `$if` can take away
        self.has_undecided_return = False
        self.has_runtime_code = False  # so that a macro does not fold to a constant
        self.block_arguments: Sequence[Value] | None = None  # what a macro first passed to its trailing body
        self.enclosures: list[Enclosure] = []
        self.is_reachable: bool | None = True  # of the next statement
        self.has_generated_code = False  # from `$expand`, which may declare anything
        self.has_compile_time_jump = False  # so that what is unreachable here may be reached on another platform

    @property
    def is_deferred(self) -> bool:
        return bool(self.enclosures) and self.enclosures[-1].is_deferred

    def enclosed(self, enclosure: Enclosure) -> Enclosed:
        return Enclosed(self.enclosures, enclosure)


class Enclosed:
    """Enter it to walk the inside of a statement that jumps may target."""

    __slots__ = ("_enclosure", "_enclosures")

    def __init__(self, enclosures: list[Enclosure], enclosure: Enclosure) -> None:
        self._enclosures = enclosures
        self._enclosure = enclosure

    def __enter__(self) -> None:
        self._enclosure.is_deferred |= bool(self._enclosures) and self._enclosures[-1].is_deferred
        self._enclosures.append(self._enclosure)

    def __exit__(self, *error: object) -> None:
        self._enclosures.pop()


class Inside:
    """Enter it to walk a body of its own."""

    __slots__ = ("_context", "_inner", "_outer", "_unevaluated")

    def __init__(self, context: InferenceContext, body: Body) -> None:
        self._context = context
        self._inner, self._outer = body, context.body
        self._unevaluated = context.unevaluated.depth

    def __enter__(self) -> None:
        self._context.body, self._context.unevaluated.depth = self._inner, 0

    def __exit__(self, *error: object) -> None:
        self._context.body, self._context.unevaluated.depth = self._outer, self._unevaluated


class Branch:
    """Enter it to walk code that may be skipped. Afterwards `completes` tells whether control leaves by its end."""

    __slots__ = ("_before", "_body", "completes")

    def __init__(self, body: Body) -> None:
        self._body = body
        self._before = body.is_reachable
        self.completes: bool | None = True

    def __enter__(self) -> Branch:
        self._body.is_reachable = True
        return self

    def __exit__(self, *error: object) -> None:
        self.completes, self._body.is_reachable = self._body.is_reachable, self._before


class Nesting:
    """Counts the enclosing constructs of one kind. Enter it for each."""

    __slots__ = ("depth",)

    def __init__(self) -> None:
        self.depth = 0

    def __enter__(self) -> None:
        self.depth += 1

    def __exit__(self, *error: object) -> None:
        self.depth -= 1


ExprHandlers = dict[type, Callable[["InferenceContext", Any, Type], Value]]
StmtHandlers = dict[type, Callable[["InferenceContext", Any], None]]


class InferenceContext:
    def __init__(self, db: Database, env: Environment, out: Output, exprs: ExprHandlers, stmts: StmtHandlers) -> None:
        self.db: Final = db
        self.env: Final = env
        self.out: Final = out
        self.scopes: Final = Scopes()
        self.locals: Final = self.scopes.locals
        self.body = Body()
        self.undecided: Final = Nesting()  # compile-time branches that may not be compiled
        self.untaken: Final = Nesting()  # compile-time branches that are certainly not compiled
        self.conditional: Final = Nesting()  # run-time branches that the compiler may know to be dead
        self.unevaluated: Final = Nesting()  # operands of `$defined`, `$typeof` and their kin
        self.repeated: Final = Nesting()  # trailing bodies, which a macro may run any number of times
        self.static: Final = Nesting()  # initializers of constants and of static variables
        self.rounds_left = _LOOP_ROUNDS  # of compile-time loops
        self.tree: ItemTree | None = None  # the item's whole tree, where a walk has one of its own
        self.recorder: Recorder | None = None  # of the walk that yields a typed body
        self._exprs: Final = exprs
        self._stmts: Final = stmts
        self._types: Final = out.analysis.expression_types if out.analysis else None

    def nested(self, env: Environment, out: Output) -> InferenceContext:
        return InferenceContext(self.db, env, out, self._exprs, self._stmts)

    def expr(self, node: ast.Expr, expected: Type = NO_EXPECTATION) -> Value:
        """It may also name a type, a function or a macro. The expected type is a hint, and is not enforced."""
        value = self._exprs[type(node)](self, node, expected)
        if value.flags & GUESS:
            self.out.doubts += 1
        if self._types is not None:
            self.note_type(node, value, expected)
        return value

    def note_type(self, node: ast.Expr, value: Value, expected: Type) -> None:
        if self._types is not None and self.out.analysis is not None and type(node) is not Given:
            self._types[node.start, node.end] = value.type, UNKNOWN if expected is NO_EXPECTATION else expected

    def value(self, node: ast.Expr, expected: Type = NO_EXPECTATION) -> Value:
        """An expression that is read."""
        value = self._exprs[type(node)](self, node, expected)
        if self._types is not None:
            self.note_type(node, value, expected)
        if value.flags & (_NOT_A_VALUE | GUESS):
            return self.read(node, value)
        return value

    def read(self, node: ast.Expr, value: Value) -> Value:
        flags = value.flags
        if flags & GUESS:
            self.out.doubts += 1
            return Value(TYPEID, CONSTANT) if flags & TYPE else NOTHING if flags & CALLABLE else value
        if flags & TYPE and value.as_type.shape is Shape.REFLECTION:
            return self.out.fail(Code.INVALID_TYPE, "this type exists only at compile time, and has no typeid", node)
        if flags & TYPE and value.as_type.shape is Shape.LIST and self.db.has(Difference.TYPEID_OF_LIST_TYPE_REFUSED):
            return self.out.fail(Code.INVALID_TYPE, "a list with no type has no typeid", node)
        if flags & TYPE:
            self.out.doubts += not value.as_type.is_known
            return Value(TYPEID, CONSTANT | flags & DOUBT, value.constant)
        if flags & CALLABLE and value.symbol is not None:
            advice = (
                "add '()'" if value.symbol.kind is not Kind.FUNCTION or value.operands else "add '()', or '&' before it"
            )
            return self.out.fail(Code.TYPE_MISMATCH, f"'{value.symbol.name}' is named but not called; {advice}", node)
        if flags & UNINITIALIZED and value.symbol is not None and not self.unevaluated.depth:
            self.out.report(Code.RECURSIVE_DEFINITION, f"'{value.symbol.name}' has no value yet", node)
        if flags & WRITE_ONLY and not self.unevaluated.depth:
            self.out.report(Code.PARAMETER_MODE, "this reads through a parameter that '@param' marks '[out]'", node)
        return value

    def written_type(self, node: ast.Expr | None) -> Type:
        """A written type. One that is only a guess is unknown."""
        if node is None:
            return UNKNOWN
        value = self.expr(node)
        return UNKNOWN if value.flags & GUESS and value.as_type.is_known else value.as_type

    def stmt(self, node: ast.Stmt) -> None:
        self._stmts[type(node)](self, node)

    @property
    def is_damaged(self) -> bool:
        return (self.tree or self.db.tree_of(self.env.item)).is_damaged

    def quote(self, node: ast.Node) -> str:
        return (self.tree or self.db.tree_of(self.env.item)).quote(node)

    def inside(self, body: Body) -> Inside:
        return Inside(self, body)

    def add_return(self, node: ast.Node, value: Value) -> None:
        """Of a macro. The compiler drops those that it knows to be dead."""
        body = self.body
        if not self.untaken.depth and body.is_reachable is not False:
            body.returns.append((node, value))
            is_undecided = self.undecided.depth or self.conditional.depth or self.repeated.depth
            body.has_compiled_return |= not self.undecided.depth and body.is_reachable is True
            body.has_undecided_return |= bool(is_undecided) or body.is_reachable is None

    def branch(self) -> Branch:
        return Branch(self.body)

    def passes(self, completes: bool | None) -> None:
        """Notes whether control gets past the construct that was just walked."""
        body = self.body
        if completes is not True and body.is_reachable is not False and not self.unevaluated.depth:
            body.is_reachable = completes

    def new_symbol(self, name: ast.Name, kind: Kind, flags: int = 0) -> Symbol:
        return Symbol(self.env.item, kind, name.text, name.start, flags, parent=self.body.symbol)
