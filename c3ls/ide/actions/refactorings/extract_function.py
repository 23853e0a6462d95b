"""Moves the selected statements, or expression, into a new function, and calls it.

«int area = w * h;         ->   int area = new_function(w, h, &total);
total += area;»

A variable that must keep its storage is passed by pointer. A fault is passed on with `!`. For any other jump out of
the selection the function returns a flag, and the caller makes the jump.
"""

from collections.abc import Iterator
from typing import NamedTuple

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.declarations import (
    CONDITIONS,
    VISIBILITIES,
    copied_attributes,
    copied_generics,
    declared_type,
    parameters_of,
    result_type,
    type_as_written,
)
from c3ls.ide.actions.support.flow import check_is_read, effects_before, require
from c3ls.ide.actions.support.layout import (
    BLOCKS,
    add_after,
    block,
    indent_unit,
    indentation_at,
    is_statement,
    needs_braces,
    reindented,
    removal,
    statement_holding,
    statements_of,
    top_level_node,
)
from c3ls.ide.actions.support.naming import new_global_name, new_local_name
from c3ls.ide.actions.support.placement import Tie, check_is_not_quoted, ties_of
from c3ls.ide.actions.support.precedence import POSTFIX, PREFIX, fitted, suffixed
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.values import (
    has_temporaries,
    is_constant,
    needs_constant,
    selected_expression,
    storage_type,
)
from c3ls.ide.actions.support.variables import Variable, Variables
from c3ls.ide.actions.support.view import (
    CALLABLES,
    ItemView,
    child,
    descendants,
    enclosing_callable,
    insert,
    is_field,
    operator_of,
    parent_of,
    replace,
)
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.model.types import BOOL, VOID, Optional, Pointer, is_kind, is_known, is_number, unwrap
from c3ls.syntax.nodes import doc_comment_of
from c3ls.text.edits import Edit

_TITLE = "Extract into a function"
_STAY_BEHIND = ("break_stmt", "continue_stmt", "nextcase_stmt")
_PLACE_DEPENDENT = ("$vacount", "$vaarg", "$vasplat", "$vaexpr", "$vaconst", "$eval")


def extract_function(context: AssistContext) -> Iterator[Assist]:
    if context.start == context.end or context.innermost(*CALLABLES) is None:
        return
    node = selected_expression(context)
    statements = [parent_of(node)] if node and parent_of(node).type == "expr_stmt" else _selected_statements(context)
    if statements:
        yield Assist(_TITLE, AssistKind.EXTRACT, lambda: _extract_statements(context, statements))
    elif node is not None and statement_holding(node) is not None and not is_constant(context.view, node):
        yield Assist(_TITLE, AssistKind.EXTRACT, lambda: _Extraction(context, [node]).of_expression())


def _selected_statements(context: AssistContext) -> list[Node]:
    holder, start, end = context.enclosing()[0], context.start, context.end
    if holder.type not in BLOCKS:
        return [holder] if is_statement(holder) and holder.byte_range == (start, end) else []
    touched = [each for each in statements_of(holder) if each.end_byte > start and each.start_byte < end]
    return touched if all(start <= each.start_byte and each.end_byte <= end for each in touched) else []


def _extract_statements(context: AssistContext, statements: list[Node]) -> SourceChange:
    """A last jump, and a last `defer` that guards the code below, stay with the caller."""
    kept = list(statements)
    while len(kept) > 1 and (kept[-1].type in _STAY_BEHIND or (kept[-1].type == "defer_stmt" and not _is_last(kept))):
        kept.pop()
    if not _is_last(kept) and any(each.type == "defer_stmt" for each in kept):
        raise UnsafeEditError("The 'defer' would run too early. Select up to the end of its block.")
    return _Extraction(context, kept).of_statements()


def _is_last(statements: list[Node]) -> bool:
    """Whether their block ends with them."""
    holder = parent_of(statements[-1])
    return holder.type not in BLOCKS or (holder.type != "ct_stmt_body" and statements_of(holder)[-1] == statements[-1])


def _closes_body(statement: Node) -> bool:
    return _is_last([statement]) and parent_of(parent_of(statement)).type in CALLABLES


class _Exits(NamedTuple):
    rethrows: bool
    raises: list[Node]  # the `return`s of a fault
    returns: list[Node]  # the other ones
    jumps: list[Node]  # `break`, `continue` and `nextcase` to a statement outside


def _exits(view: ItemView, nodes: list[Node]) -> _Exits:
    flow, span = require(view, nodes[0])[0], (nodes[0].start_byte, nodes[-1].end_byte)
    known, leaving = ({each.span for each in listed} for listed in (flow.jumps(span), flow.leavings(span)))
    exits = _Exits(any(each.keyword == "!" for each in flow.leavings(span)), [], [], [])
    for node in descendants(nodes):
        is_jump = node.type in (*_STAY_BEHIND, "return_stmt")
        is_rethrow = node.type in ("rethrow_expr", "suffix_expr") and operator_of(node) == "!"
        if (is_jump or is_rethrow) and node.byte_range not in known:
            raise UnsafeEditError(f"It cannot be told where '{view.text(node).splitlines()[0]}' leads.")
        if not is_jump or node.byte_range not in leaving:
            continue
        value = node.child_by_field_name("value")
        if node.type == "return_stmt":
            is_raise = value is not None and value.type in ("raise_expr", "suffix_expr")
            (exits.raises if is_raise else exits.returns).append(node)
        elif value is not None and not is_constant(view, value):
            raise UnsafeEditError("The selection jumps to a case that it computes.")
        else:
            exits.jumps.append(node)
    return exits


class _Extraction:
    def __init__(self, context: AssistContext, nodes: list[Node]) -> None:
        self.context, self.view, self.nodes = context, context.view, nodes
        self.view.require_valid_syntax()
        self.speller = Speller(self.view)
        self.function = enclosing_callable(nodes[0]) or top_level_node(nodes[0])
        earlier = [each for each in statements_of(parent_of(nodes[0])) if each.end_byte <= nodes[0].start_byte]
        ends_scope = is_statement(nodes[0]) and _is_last(nodes) and all(each.type != "defer_stmt" for each in earlier)
        self._check_movable(ends_scope=ends_scope)
        self.variables = Variables(self.view, nodes, ends_scope=ends_scope)
        self.exits = _exits(self.view, nodes)
        self.may_fail = self.exits.rethrows or bool(self.exits.raises)
        self.edits: list[Edit] = []  # of the code that moves
        self.parameters: list[tuple[str, str]] = []  # each with its argument
        self.before_call: list[str] = []
        self.last_lines: list[str] = []  # of the new function
        self.receiver = ""
        self.name = new_global_name(self.view, "new_function")

    def _check_movable(self, *, ends_scope: bool) -> None:
        view = self.view
        for node in descendants(self.nodes):
            is_place_dependent = node.type == "ct_ident" and view.text(node) in _PLACE_DEPENDENT
            if is_place_dependent or node.type in ("asm_block_stmt", "expr_block"):
                raise UnsafeEditError(f"'{view.text(node).split()[0]}' would mean something else in another function.")
        ties, (_, marks) = ties_of(view, self.nodes), require(view, self.nodes[0])
        if Tie.FUNCTION_NAME in ties:
            raise UnsafeEditError("The code asks for '$$FUNC', which would name the new function.")
        is_copied = len(marks.begins) > 1 or top_level_node(self.function).type == "macro_declaration"
        if Tie.STATIC in ties and is_copied:
            raise UnsafeEditError("Each expansion has a 'static' of its own, and they would come to share one.")
        if not ends_scope and has_temporaries(view, self.nodes):
            raise UnsafeEditError("The selection points to a temporary value, which would end with the new function.")

    def of_expression(self) -> SourceChange:
        view, node = self.view, self.nodes[0]
        check_is_read(view, node)
        if needs_constant(view, node):
            raise UnsafeEditError("The value here must be known at compile time.")
        flow, marks = require(view, node)
        if not flow.effects_within(node.byte_range).commutes_with(
            effects_before(view, marks.ends, node, until_read=True)
        ):
            raise UnsafeEditError("The code after it may change this value before it is read.")
        type_ = storage_type(view, node)
        if self.may_fail and isinstance(type_, Optional):
            raise UnsafeEditError("The faults that '!' passes on could not be told from those of the value.")
        self.edits += [insert(node.start_byte, "return "), insert(node.end_byte, ";")]
        call = self._call()
        text = fitted(call, PREFIX if self.may_fail else POSTFIX, node, view.parsed.chars)
        return self._change(self.speller.type(type_), replace(node, text), *node.byte_range)

    def of_statements(self) -> SourceChange:
        view, first, last = self.view, self.nodes[0], self.nodes[-1]
        if self._is_tail():
            result, lines = self._as_tail_call()
        elif self.exits.returns or self.exits.jumps:
            result, lines = self._with_flag()
        else:
            result, lines = self._with_result()
        start, end = self._span_with_comments()
        lines = [*self.before_call, *lines]
        text = f"\n{indentation_at(view.item, first.start_byte)}".join(lines)
        if needs_braces(first) and (len(lines) > 1 or "if" in (first.type[:2], text[:2])):
            text = f"{{ {' '.join(lines)} }}"
        return self._change(result, Edit(start, max(end, last.end_byte), text), start, end)

    def _span_with_comments(self) -> tuple[int, int]:
        """Selected comments before the first statement and after the last one move too."""
        first, last = self.nodes[0], self.nodes[-1]
        while (before := first.prev_sibling) and before.is_extra and before.start_byte >= self.context.start:
            first = before
        while (after := last.next_sibling) and after.is_extra and after.end_byte <= self.context.end:
            last = after
        return first.start_byte, last.end_byte

    def _is_tail(self) -> bool:
        """Whether the function ends with the selection, so that its `return`s can stay as they are."""
        last, result = self.nodes[-1], unwrap(result_type(self.view, self.function))
        needs_return = self.exits.returns or self.exits.raises or (result != VOID and is_known(result))
        return bool(needs_return) and self._ends_function(last) and not self.exits.jumps and not self.variables.outputs

    def _ends_function(self, statement: Node, *, must_end: bool = False) -> bool:
        """Or, unless it `must_end`, always jumps."""
        flow, marks = require(self.view, statement)
        return flow.ends_function(marks) if marks.ends else not must_end or _closes_body(statement)

    def _as_tail_call(self) -> tuple[str, list[str]]:
        result = self.view.text(self._written_result())
        self.may_fail = False  # the result is optional already if it has to be
        call = self._call()
        if result != "void":
            return result, [f"return {call};"]
        return result, [f"{call};", *([] if self._ends_function(self.nodes[-1], must_end=True) else ["return;"])]

    def _written_result(self) -> Node:
        if (written := self.function.child_by_field_name("return_type")) is None:
            raise UnsafeEditError("The selection returns from a macro or lambda that declares no result type.")
        return written

    def _with_result(self) -> tuple[str, list[str]]:
        """Returns one of the variables that the code below needs."""
        declared = [each for each in self.variables.outputs if not each.is_shared]
        if declared:
            output = max(
                reversed(declared), key=lambda each: isinstance(declared_type(self.view, each.symbol), Optional)
            )
            if self.may_fail and isinstance(output.type, Optional):
                raise UnsafeEditError(f"The faults that '!' passes on could not be told from '{output.symbol.name}'.")
            self.variables.outputs.remove(output)
            self._return(output)
            result = self._type_of(output)
            return result, [f"{result} {output.symbol.name} = {self._call()};"]
        changed = [each for each in self.variables.inputs if each.is_shared]
        if len(changed) == 1 and _is_scalar(changed[0]) and not self.may_fail:
            changed[0].is_shared = False
            self.last_lines.append(f"return {changed[0].symbol.name};")
            return self._type_of(changed[0]), [f"{changed[0].symbol.name} = {self._call()};"]
        return "void", [f"{self._call()};"]

    def _return(self, output: Variable) -> None:
        declarator, last = parent_of(self.view.token(output.symbol.start)), self.nodes[-1]
        value = declarator.child_by_field_name("value")
        if value is not None and parent_of(declarator) == last and not output.uses:
            self.edits.append(Edit(last.start_byte, value.start_byte, "return "))
        else:
            self.last_lines.append(f"return {output.symbol.name};")

    def _with_flag(self) -> tuple[str, list[str]]:
        """The new function returns which jump to make: a `bool` for a single kind of jump, or else a number."""
        view, exits = self.view, self.exits
        jumps = {each: view.text(each) for each in (*exits.jumps, *exits.returns)}
        values = [value for each in exits.returns if (value := each.child_by_field_name("value"))]
        result = ""
        if len({view.text(each) for each in values}) > 1 or not all(is_constant(view, each) for each in values):
            result = self._add_result_parameter()
            jumps |= dict.fromkeys(exits.returns, f"return {result};")
        kinds = list(dict.fromkeys(jumps.values()))
        flags = ["true"] if len(kinds) == 1 else [str(number + 1) for number in range(len(kinds))]
        for jump, kind in jumps.items():
            self._leave(jump, f"return {flags[kinds.index(kind)]};", result if jump.type == "return_stmt" else "")
        self.last_lines.append("return false;" if len(kinds) == 1 else "return 0;")
        call = self._call()
        if len(kinds) == 1:
            return "bool", [f"if ({call}) {kinds[0]}"]
        name = new_local_name(view, "jump")
        return "int", [
            f"int {name} = {call};",
            *[f"if ({name} == {n}) {kind}" for n, kind in zip(flags, kinds, strict=True)],
        ]

    def _add_result_parameter(self) -> str:
        type_ = self.view.text(self._written_result()).rstrip("?!")
        if type_ == "void":
            raise UnsafeEditError("The selection returns the outcome of a call before its end.")
        name = new_local_name(self.view, "result")
        self.before_call.append(f"{type_} {name};")
        self.parameters.append((f"{type_}* {name}", f"&{name}"))
        return name

    def _leave(self, jump: Node, statement: str, result: str) -> None:
        if not result:
            self.edits.append(replace(jump, statement))
            return
        value, is_bare = child(jump, "value"), parent_of(jump).type not in BLOCKS
        self.edits.append(Edit(jump.start_byte, value.start_byte, f"{'{ ' if is_bare else ''}*{result} = "))
        if isinstance(self.view.type_of(value), Optional):
            self.edits += suffixed(value, "!")
            self.may_fail = True
        gap = " " if is_bare else f"\n{indentation_at(self.view.item, jump.start_byte)}"
        self.edits.append(insert(jump.end_byte, f"{gap}{statement}{' }' if is_bare else ''}"))

    def _type_of(self, variable: Variable) -> str:
        return type_as_written(self.view, self.speller, variable.symbol, variable.type)

    def _call(self) -> str:
        """Settles the parameters."""
        inputs, passed, callee = list(self.variables.inputs), [], self.name
        if inputs and (own := self._as_receiver(inputs[0])) is not None:
            self.receiver, callee = self.view.text(own), f"{inputs.pop(0).symbol.name}.{self.name}"
        self._declare_outputs()
        for variable in [*inputs, *self.variables.outputs]:
            name, type_ = variable.symbol.name, self._type_of(variable)
            if variable.is_shared:
                self.edits += [edit for each in variable.uses for edit in self._through_pointer(variable, each)]
            passed.append((f"{type_}* {name}", f"&{name}") if variable.is_shared else (f"{type_} {name}", name))
        self.parameters[:0] = passed
        return f"{callee}({', '.join(argument for _, argument in self.parameters)}){'!' if self.may_fail else ''}"

    def _as_receiver(self, variable: Variable) -> Node | None:
        """The enclosing method's first parameter, if the new function can be a method with the same one."""
        if self.function.child_by_field_name("receiver") is None or variable.is_shared:
            return None
        return next(
            (e for e in parameters_of(self.function)[:1] if e == parent_of(self.view.token(variable.symbol.start))),
            None,
        )

    def _declare_outputs(self) -> None:
        """The caller declares the outputs that are not returned, and the new function assigns them."""
        view, removed = self.view, set[Node]()
        starts = {each.symbol.start for each in self.variables.outputs}
        span = self.nodes[0].start_byte, self.nodes[-1].end_byte
        for output in self.variables.outputs:
            name, declarator = output.symbol.name, parent_of(view.token(output.symbol.start))
            statement, value = parent_of(declarator), declarator.child_by_field_name("value")
            is_alone = all(each.start_byte in starts for each in statement.children_by_field_name("declarator"))
            hides = any(e.symbol.name == name and e.symbol.kind is Kind.GLOBAL for e in view.references_in(*span))
            if isinstance(declared_type(view, output.symbol), Optional) or not is_alone or hides:
                raise UnsafeEditError(f"'{name}' is needed after the selection, and cannot be passed back.")
            output.is_shared = True
            attributes = declarator.child_by_field_name("attributes")
            self.before_call.append(
                f"{self._type_of(output)} {name}{' ' + view.text(attributes) if attributes else ''};"
            )
            if value is not None:
                self.edits.append(Edit(statement.start_byte, value.start_byte, f"*{name} = "))
            elif statement not in removed:
                removed.add(statement)
                start, end, _ = removal(view.item, *statement.byte_range)
                self.edits.append(Edit(max(start, span[0]), min(end, span[1]), ""))

    def _through_pointer(self, variable: Variable, use: Node) -> list[Edit]:
        holder, name = parent_of(use), variable.symbol.name
        if holder.type == "unary_expr" and operator_of(holder) == "&":
            return [replace(holder, name)]
        if (
            holder.type == "field_expr"
            and is_field(use, "argument")
            and is_kind(variable.type, Kind.STRUCT, Kind.UNION)
        ):
            return []
        return [replace(use, fitted(f"*{name}", PREFIX, use, self.view.parsed.chars))]

    def _change(self, result: str, call: Edit, start: int, end: int) -> SourceChange:
        view = self.view
        check_is_not_quoted(view, [(each.start, each.end) for each in self.edits if each.start < each.end])
        indents = indentation_at(view.item, start), indent_unit(view.file)
        moved = reindented(view.between(start, end, self.edits).strip(), *indents)
        lines = [*map(view.text, self.variables.constants), *filter(None, [moved]), *self.last_lines]
        head = self._head(result + (view.db.version.optional_mark if self.may_fail else ""))
        declaration = add_after(view, self.function, head + block(view.file, lines, is_function=True))
        return self.speller.add_imports(self.context.change(call, declaration))

    def _head(self, result: str) -> str:
        view, outer = self.view, top_level_node(self.function)
        # Every function of a `@test` module would be run as a test.
        keyword = "macro" if view.section.flags & Flag.TEST else "fn"
        doc = doc_comment_of(outer)
        contract = "<* @pure *>\n" if doc is not None and "@pure" in view.text(doc) else ""
        listed = ", ".join([*filter(None, [self.receiver]), *[parameter for parameter, _ in self.parameters]])
        if self.receiver:
            name = f"{view.text(child(outer, 'receiver'))}.{self.name}"
            modifiers = copied_generics(view, outer) if outer.child_by_field_name("generics") else ""
        else:
            name, modifiers = self.name, copied_generics(view, outer) + copied_attributes(view, outer, VISIBILITIES)
        return f"{contract}{keyword} {result} {name}({listed}){modifiers}{copied_attributes(view, outer, CONDITIONS)}"


def _is_scalar(variable: Variable) -> bool:
    """Whether it is cheap to pass and to get back, and nothing can see it in between."""
    type_ = variable.type
    return (is_number(type_) or type_ == BOOL or isinstance(type_, Pointer)) and not variable.is_watched
