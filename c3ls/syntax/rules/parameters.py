"""Parameter lists of functions, macros, lambdas and blocks."""

from tree_sitter import Node

from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import parts
from c3ls.syntax.rules.check import Check, Rules, insert, parent, replace
from c3ls.text.codes import Code

RULES = Rules()

_CODE = Code.INVALID_PARAMETER
_TAKE_NO_VAARGS = frozenset({"trailing_block_param", "attrdef_declaration", "call_expr"})


@RULES.node("(parameter type: (type optional: (optional_marker) @it))")
def optional_parameter(check: Check, marker: Node) -> None:
    fix = f"Remove {check.quoted(marker)}", [replace(marker, "")]
    check.report(_CODE, parent(marker), "a parameter cannot be optional", fix)


@RULES.node('(parameter variadic: "..." @it)')
def variadic_parameter(check: Check, dots: Node) -> None:
    parameter = parent(dots)
    listed = parent(parameter)
    name, kind = parameter.child_by_field_name("name"), parameter.child_by_field_name("type")
    earlier = [each for each in parts(listed) if each.end_byte <= parameter.start_byte]
    if parent(listed).type in _TAKE_NO_VAARGS:
        check.report(_CODE, dots, "these parameters cannot be variadic")
    elif any(each.child_by_field_name("variadic") is not None for each in earlier):
        check.report(_CODE, parameter, "only one parameter can be variadic")
    elif name is None:
        if kind is not None and listed.type == "macro_parameter_list":
            message = "a macro's typed '...' parameter needs a name"
            check.report(_CODE, parameter, message, severity=check.refused_by(Difference.NAMELESS_TYPED_VAARG_REFUSED))
    elif name.type == "hash_ident" or parameter.child_by_field_name("reference") is not None:
        check.report(_CODE, parameter, "this kind of parameter cannot be variadic; use a bare '...'")
    elif name.type == "ct_ident" and kind is None:
        check.report(_CODE, parameter, "a variadic '$' parameter needs a type; or use a bare '...'")


@RULES.node('(parameter "=" @it)')
def nameless_default(check: Check, equals: Node) -> None:
    parameter = parent(equals)
    # `$Type = int` names a type parameter.
    if parameter.child_by_field_name("name") is None and not check.text(parameter).startswith("$"):
        check.report(_CODE, parameter, "a parameter with a default needs a name")


@RULES.node('(parameter value: "..." @it)')
def omissible_parameter(check: Check, dots: Node) -> None:
    if parent(parent(dots)).type != "macro_parameter_list":
        check.report(_CODE, dots, "only a macro's parameter can default to '...'")
    else:
        check.require(Difference.OMISSIBLE_PARAMETERS, dots, "'= ...'")


@RULES.node('(call_invocation ";" @it)')
def block_parameters(check: Check, semicolon: Node) -> None:
    arguments = parent(semicolon)
    call = parent(arguments)
    if not any(each.type == "parameter" for each in parts(arguments)):
        check.report(Code.UNEXPECTED_TOKEN, semicolon, "unexpected ';'", ("Remove ';'", [replace(semicolon, "")]))
    elif call.child_by_field_name("body") is None:
        fix = "Add a block", [insert(call.end_byte, " {}")]
        check.report(_CODE, arguments.children[-1], "expected a block for the parameters after ';'", fix)
