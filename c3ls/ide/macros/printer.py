"""Prints a macro's body as one call compiles it. What cannot be decided stays as it is written."""

import re

from tree_sitter import Node

from c3ls.ide.actions.support.precedence import POSTFIX, PREFIX, operand, rank_needed_at, rank_of
from c3ls.ide.actions.support.view import arguments_of, is_field, operator_of, parent_of
from c3ls.ide.macros.arguments import Code, Substitution, declared_type, has_name
from c3ls.ide.render.excerpts import QUOTED
from c3ls.ide.render.types import show_value
from c3ls.index.summary import Kind
from c3ls.semantics.ast.text import readable
from c3ls.semantics.infer.tracing import TracedStatement
from c3ls.semantics.model.types import Constant, EnumConstant, Type
from c3ls.semantics.model.values import NOTHING, Elements, Reflected, Value
from c3ls.syntax.nodes import NAME_TOKENS, parts

# Stands where a statement is left out, until its line is removed.
DROPPED = "\0"
_COMPILE_TIME_NAME = re.compile(rf"{QUOTED} | //[^\n]* | \$\$\w+ | [,(]\s*\$\w+: | (\$\w+)", re.VERBOSE)
_UNROLLED = ("ct_if_stmt", "ct_switch_stmt", "ct_for_stmt", "ct_foreach_stmt")
_DECLARATIONS = ("declaration_stmt", "var_stmt", "const_declaration")
_VARARGS = ("$vaarg", "$vaexpr", "$vaconst", "$varef", "$vatype", "$vasplat")
_ESCAPES = {ord('"'): '\\"', ord("\\"): "\\\\", **{code: f"\\x{code:02x}" for code in range(32)}, 9: "\\t", 10: "\\n"}


def compile_time_names(text: str) -> set[str]:
    return {match[1] for match in _COMPILE_TIME_NAME.finditer(text) if match[1]}


class Printer:
    """`kept` are the compile-time variables that the text still needs; statements about the others are left out."""

    def __init__(self, substitution: Substitution, kept: set[str]) -> None:
        self._given, self._view, self._kept = substitution, substitution.macro, kept

    def statement(self, node: Node, traced: TracedStatement) -> str:
        if node.type in _UNROLLED and traced.is_decided:
            return self._unrolled(traced)
        if node.type in _UNROLLED:
            # The rounds that could be run say nothing of the others.
            traced.inner = [each for each in traced.inner if each.undecided > traced.undecided]
            if node.type == "ct_for_stmt":
                traced.values = {}
        if node.type == "ct_echo_stmt" or (node.type == "ct_assert_stmt" and self._holds(node, traced)):
            return DROPPED
        if (name := self._assigned_name(node)) and name not in self._kept and not traced.undecided:
            return DROPPED
        return self._spliced(node, traced)

    def code(self, node: Node, traced: TracedStatement) -> Code:
        """Of any part of a statement."""
        if (special := self._replacement(node, traced)) is not None:
            return special
        made = Code(self._spliced(node, traced), rank_of(node))
        is_open = "$" in made.text and compile_time_names(made.text)
        # `{ 1, 2 }[0]` would be right, and hard to read.
        is_element = node.type == "subscript_expr" and self._view.text(node).startswith("$")
        if (is_open or is_element) and not _is_assigned(node):
            return self._folded(traced.values.get(node.byte_range, NOTHING)) or made
        return made

    def _spliced(self, node: Node, traced: TracedStatement) -> str:
        inner = {(each.start, each.end): each for each in traced.inner} if node.named_child_count else {}
        pieces, done, is_unreachable = [], node.start_byte, False
        for part in parts(node):
            own = inner.get(part.byte_range)
            if own is not None:
                text, is_unreachable = self.statement(part, own), own.ends_block
            elif is_unreachable and node.type in ("compound_stmt", "case_stmt", "default_stmt"):
                text = DROPPED
            else:
                text = self._fitted(part, traced)
            gap = self._view.between(done, part.start_byte)
            # An empty `...$vaarg` takes its comma with it.
            pieces += [gap if text or part.start_byte == part.end_byte else gap.rstrip().removesuffix(","), text]
            done = part.end_byte
        return "".join(pieces) + self._view.between(done, node.end_byte)

    def _fitted(self, node: Node, traced: TracedStatement) -> str:
        code = self.code(node, traced)
        if code.rank >= rank_of(node) or parent_of(node).type in ("type", "call_invocation", "initializer_list"):
            return code.text
        would_fuse = self._view.parsed.chars[node.start_byte - 1] in "+-&/" and code.text[:1] in "+-&*"
        return f"({code.text})" if would_fuse else operand(*code, rank_needed_at(node))

    def _unrolled(self, traced: TracedStatement) -> str:
        rounds: list[list[tuple[Node, str]]] = []
        last = traced.end
        for each in traced.inner:
            node = self._view.root.named_descendant_for_byte_range(each.start, each.end)
            if each.start <= last:
                rounds.append([])
            last = each.start
            if node is not None and (text := self.statement(node, each)) != DROPPED:
                rounds[-1].append((node, text))
        blocks = []
        for statements in filter(None, rounds):
            text = "\n".join(text for _, text in statements)
            has_variables = len(rounds) > 1 and any(node.type in _DECLARATIONS for node, _ in statements)
            blocks.append(f"{{\n{text}\n}}" if has_variables else text)
        return "\n".join(blocks) or DROPPED

    def _holds(self, assertion: Node, traced: TracedStatement) -> bool:
        return bool(self._value(assertion.child_by_field_name("condition"), traced).truth)

    def _assigned_name(self, statement: Node) -> str:
        """The compile-time variable that the statement declares or changes."""
        node = statement.child_by_field_name("declarator") or statement.child_by_field_name("value")
        if node is None or statement.type not in ("expr_stmt", "var_stmt", "declaration_stmt"):
            return ""
        target = next(filter(None, map(node.child_by_field_name, ("name", "left", "argument"))), None)
        while target is not None and target.type == "subscript_expr":
            target = target.child_by_field_name("argument")
        name = self._view.text(target) if target is not None and node.type != "rethrow_expr" else ""
        return name if re.fullmatch(r"\$\w+", name) and name not in _VARARGS else ""

    def _value(self, node: Node | None, traced: TracedStatement) -> Value:
        return NOTHING if node is None else traced.values.get(node.byte_range, NOTHING)

    def _replacement(self, node: Node, traced: TracedStatement) -> Code | None:
        if node.type in NAME_TOKENS:
            return self._name(node, traced)
        if (varargs := self._varargs(node, traced)) is not None:
            return varargs
        if node.type == "ternary_expr" and operator_of(node) == "???":
            truth = self._value(node.child_by_field_name("condition"), traced).truth
            chosen = node.child_by_field_name("consequence" if truth else "alternative")
            return self.code(chosen, traced) if truth is not None and chosen is not None else None
        return self._special_call(node, traced) if node.type == "call_expr" else None

    def _name(self, node: Node, traced: TracedStatement) -> Code | None:
        symbol = self._view.symbol(node)
        if parent_of(node).type == "field_expr" and is_field(node, "field") and node.type == "ct_ident":
            return Code(name) if (name := _member_name(self._value(node, traced).constant)) else None
        if symbol is None or (parent_of(node).type == "named_arg" and is_field(node, "name")):
            return None
        if symbol.kind is Kind.GENERIC_PARAMETER and symbol.name in self._given.generics:
            return Code(self._given.generics[symbol.name])
        return self._given.replacements.get(symbol)

    def _varargs(self, node: Node, traced: TracedStatement) -> Code | None:
        """`$vaarg[i]` and its kin, and the splat of them all."""
        varargs, text = self._given.varargs, self._view.text(node)
        if varargs is None or not text.removeprefix("...").startswith(_VARARGS):
            return None
        source = node.child_by_field_name("value") if node.type == "splat" else node
        if source is None or source.type not in ("subscript_expr", "call_expr", "ct_type_expr", "ct_ident"):
            return None
        head = source.children[0] if source.children else source
        if self._view.text(head) not in _VARARGS:
            return None
        listed = arguments_of(source) if source.type == "call_expr" else []
        index = next(iter(listed), None) or source.child_by_field_name("index") or source.child_by_field_name("value")
        if node.type != "splat" and not text.startswith("$vasplat"):
            at = self._value(index, traced).integer
            return varargs[at] if at is not None and 0 <= at < len(varargs) else None
        chosen = varargs if index is None else self._range(varargs, index, traced)
        return None if chosen is None else Code(", ".join(each.text for each in chosen))

    def _range(self, varargs: list[Code], node: Node, traced: TracedStatement) -> list[Code] | None:
        start, end = node.child_by_field_name("start"), node.child_by_field_name("end")
        first = 0 if start is None else self._value(start, traced).integer
        last = len(varargs) if end is None else self._value(end, traced).integer
        if first is None or last is None:
            return None
        return varargs[first : first + last if operator_of(node) == ":" else last + 1]

    def _special_call(self, node: Node, traced: TracedStatement) -> Code | None:
        callee, arguments = node.child_by_field_name("function"), arguments_of(node)
        if callee is None:
            return None
        if (block := self._given.call.signature.block) is not None and self._view.text(callee) == block.name:
            return self._trailing_body(arguments, traced)
        if not arguments:
            return None
        owner, name = callee.child_by_field_name("argument"), self._view.text(callee).rpartition(".")[2]
        if name == "$stringify":
            text = self.code(arguments[0], traced).text
            return None if compile_time_names(text) else Code(f'"{text.translate(_ESCAPES)}"')
        if name == "$eval" and (evaluated := _member_name(self._value(arguments[0], traced).constant)):
            return Code(f"{self._fitted(owner, traced)}.{evaluated}" if owner else evaluated)
        reflected = self._value(owner, traced).constant
        if name in ("get", "set") and isinstance(reflected, Reflected) and (field := _member_name(reflected)):
            place = f"{operand(*self.code(arguments[0], traced), POSTFIX)}.{field}"
            return Code(" = ".join([place, *(self.code(each, traced).text for each in arguments[1:])]))
        return None

    def _trailing_body(self, arguments: list[Node], traced: TracedStatement) -> Code | None:
        caller, call = self._given.caller, self._given.node
        body, invocation = call.child_by_field_name("body"), call.child_by_field_name("arguments")
        if body is None or invocation is None:
            return None
        lines = []
        for parameter, argument in zip(
            [e for e in parts(invocation) if e.type == "parameter"], arguments, strict=False
        ):
            written, type_ = caller.text(parameter), self._value(argument, traced).type
            if parameter.child_by_field_name("type") is None:
                written = f"{declared_type(caller.db, type_)} {written}"
            lines.append(f"{written} = {self.code(argument, traced).text};")
        inside = caller.text(body).removeprefix("{").removesuffix("}").strip()
        # The call's own semicolon has no place after a block.
        return Code("\n".join(["{", *lines, *filter(None, [inside]), "}"]) + DROPPED)

    def _folded(self, value: Value) -> Code | None:
        text = self._constant(value.constant)
        is_loose = text[:1].isdigit() or text.startswith(("-", "{"))
        return Code(text, PREFIX if is_loose else POSTFIX) if text else None

    def _constant(self, constant: Constant) -> str:
        """Empty if it has no spelling."""
        if isinstance(constant, Elements):
            listed = [self._constant(each.constant) for each in constant.values]
            return "" if not all(listed) else f"{{ {', '.join(listed)} }}" if listed else "{}"
        if isinstance(constant, str):
            return f'"{readable(constant).translate(_ESCAPES)}"'
        if isinstance(constant, EnumConstant) and constant.symbol.parent is not None:
            return f"{constant.symbol.parent.name}.{constant}"
        is_spelt = (
            has_name(constant) if isinstance(constant, Type) else isinstance(constant, int | float | EnumConstant)
        )
        return show_value(self._view.db, constant) if is_spelt else ""


def _member_name(constant: Constant) -> str:
    if isinstance(constant, Reflected):
        return constant.value.symbol.name if constant.value.symbol else ""
    return constant if isinstance(constant, str) else ""


def _is_assigned(node: Node) -> bool:
    """Whether it is an assignment or the target of one, which its value cannot replace."""
    if node.type in ("assignment_expr", "update_expr", "var_decl") or operator_of(node) in ("++", "--"):
        return True
    holder = parent_of(node)
    if holder.type in ("subscript_expr", "type") and holder.start_byte == node.start_byte:
        return _is_assigned(holder)
    return is_field(node, "left") if holder.type == "assignment_expr" else operator_of(holder) in ("++", "--")
