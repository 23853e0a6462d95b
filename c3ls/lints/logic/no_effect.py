"""A statement computes a value and drops it, assigns a variable to itself, or is an `if` with only a `;`.

Why: an assignment is most likely missing. A call counts if the callee does nothing but return its result. Write
`(void)` before a value that is dropped on purpose.

Example:

    fn sz trimmed_length(String text)
    {
        text.trim();
        return text.len;
    }

Instead:

    fn sz trimmed_length(String text)
    {
        text = text.trim();
        return text.len;
    }
"""

from c3ls.flow.effects import CALLEE_EFFECTS
from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.lints.context import LintContext
from c3ls.lints.lint import Lint
from c3ls.lints.logic.code import FunctionCode
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.body import Instance
from c3ls.semantics.model.analysis import Call
from c3ls.semantics.model.types import Shape
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix

_VALUES = (ast.Name, ast.Literal, ast.Access, ast.Subscript, ast.Binary, ast.Unary, ast.Ternary)
_NO_RESULT = (Shape.UNKNOWN, Shape.VOID, Shape.NEVER, Shape.OPTIONAL)
_SCALARS = (Shape.BOOL, Shape.INTEGER)
_COMPOUNDABLE = ("+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>")


def check(cx: LintContext) -> None:
    code = cx.shared(FunctionCode)
    for written in code.discarded():
        node = ast.without_parentheses(written)
        if isinstance(node, ast.Call):
            _check_call(cx, code, node)
        elif code.is_test:
            continue
        elif isinstance(node, ast.Assign):
            if node.operator == "=" and code.same(node.left, node.right) and code.only_reads(node.left):
                cx.report(Code.NO_EFFECT, f"{code.quote(node.left)} is assigned to itself", node)
        elif isinstance(node, _VALUES) and code.only_reads(node):
            cx.report(Code.NO_EFFECT, f"{code.quote(node)} is computed and dropped", node, fixes=_kept(code, node))
    for statement in code.all(ast.If):
        then = statement.then
        is_empty = statement.otherwise is None and cx.item.text[then.start : then.end] == b";"
        # `if (catch f());` drops a fault on purpose.
        if is_empty and not any(isinstance(each, ast.Unwrapping | ast.TryChain) for each in statement.condition):
            cx.report(Code.NO_EFFECT, "this ';' is all that the 'if' decides", then)


def _check_call(cx: LintContext, code: FunctionCode, node: ast.Call) -> None:
    call = code.call_of(node)
    if call is None or call.callee is None or call.result.shape in _NO_RESULT or code.is_test:
        return
    callee, parameters = call.callee, call.signature.parameters
    if callee.kind not in (Kind.FUNCTION, Kind.MACRO) or callee.flags & (Flag.CONDITIONAL | Flag.WEAK | Flag.DYNAMIC):
        return
    if node.block is not None or any(each.sigil or each.is_raw for each in parameters):
        return
    if _makes_text(callee, call) or _is_pure(cx, Instance(callee, call.bindings, call.signature)):
        message = f"'{callee.name}' only returns a value, which is dropped"
        cx.report(Code.NO_EFFECT, message, node, fixes=_kept(code, node))


def _makes_text(callee: Symbol, call: Call) -> bool:
    """A String method such as `tconcat`, whose only effect is on the temp allocator."""
    takes_only_values = all(
        str(each.type) == "String" or each.type.shape in _SCALARS for each in call.signature.parameters
    )
    return (
        callee.module == "std::core::string" and callee.receiver == str(call.result) == "String" and takes_only_values
    )


def _is_pure(cx: LintContext, callee: Instance) -> bool:
    callees = CALLEE_EFFECTS.callees(cx.db)
    effects = callees.of(callee)
    cx.depends_on(callees.bodies)
    return effects is not None and not effects.stores


def _kept(code: FunctionCode, node: ast.Expr) -> list[Fix]:
    """`size + 8` becomes `size += 8`, and `link.next` becomes `link = link.next`."""
    if isinstance(node, ast.Binary) and node.operator in _COMPOUNDABLE and code.variable_of(node.left) is not None:
        end = code.tree.chars.index(node.operator, node.left.end) + len(node.operator)
        return [Fix(f"Use '{node.operator}='", (Edit(end, end, "="),))]
    member = node.callee if isinstance(node, ast.Call) else node
    owner = member.owner if isinstance(member, ast.Access) else None
    symbol = code.variable_of(owner) if owner is not None else None
    if owner is None or symbol is None or code.type_of(owner) != code.type_of(node):
        return []
    return [Fix(f"Assign it to '{symbol.name}'", (Edit(node.start, node.start, f"{symbol.name} = "),))]


LINT = Lint(Code.NO_EFFECT, __doc__, check)
