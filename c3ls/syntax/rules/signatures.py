"""Which kinds of parameter a function, a macro or a body may have. c3c finds these after parsing."""

from tree_sitter import Node

from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import attributes_of, parts
from c3ls.syntax.release import ALL_RELEASES
from c3ls.syntax.rules.check import Check, Rules, child, insert, parent, replace
from c3ls.text.codes import Code, Severity

RULES = Rules()

_CODE = Code.INVALID_PARAMETER
_FUNCTIONS = frozenset({"func_definition", "func_declaration", "func_typedef"})
_RUN_WITHOUT_ARGUMENTS = frozenset({"@test", "@benchmark", "@init", "@finalizer"})


@RULES.node("(fn_parameter_list (parameter name: [(ct_ident) (hash_ident)] @it))")
def compile_time_parameter(check: Check, name: Node) -> None:
    if parent(parent(parent(name))).type in _FUNCTIONS:
        message = f"only a macro can have a '{check.chars[name.start_byte]}' parameter"
        check.report(_CODE, name, message, severity=check.refused_if_checked(name))


@RULES.node("(macro_declaration name: (ident) parameters: (_ (parameter name: (hash_ident) @it)))")
def lazy_parameter(check: Check, name: Node) -> None:
    macro = parent(parent(parent(name)))
    # An attribute that the user defined may stand for `@safemacro`.
    attributes = [child(each, "name") for each in attributes_of(macro)]
    if not any(each.type != "at_ident" or check.text(each) == "@safemacro" for each in attributes):
        message = "a macro with a '#' parameter needs a name that starts with '@'"
        check.report(_CODE, name, message, severity=check.refused_if_compiled)


@RULES.node('(parameter variadic: "..." @it)')
def around_vaargs(check: Check, dots: Node) -> None:
    parameter = parent(dots)
    listed = parent(parameter)
    if parameter.child_count == 1 and parent(listed).type == "func_definition":
        if check.has(Difference.C_VAARGS_IN_DEFINITION_REFUSED):
            message = "only an 'extern' function can have a bare '...'; use 'args...' or 'Type... args'"
            check.report(_CODE, dots, message, severity=check.refused_if_compiled)
        return
    for later in parts(listed):
        is_unnamed = later.type == "parameter" and later.child_count == 1 and later.children[0].type == "type"
        if is_unnamed and later.start_byte > dots.start_byte and not check.text(later).startswith("$"):
            message = "a parameter after '...' needs a name, since it can be passed only by name"
            check.report(_CODE, later, message, severity=check.refused_if_checked(later))


@RULES.node('(fn_parameter_list (parameter type: (type . base: (base_type_name "void") .) @it))')
def void_parameter(check: Check, kind: Node) -> None:
    parameter = parent(kind)
    if kind.child_count > 1 or parameter.child_by_field_name("variadic") is not None:
        return
    severity = check.refused_if_checked(kind)
    if parameter.child_count == 1 and len(parts(parent(parameter))) == 1:
        fix = "Remove 'void'", [replace(kind, "")]
        check.report(_CODE, kind, "C3 writes '()' for no parameters, not '(void)'", fix, severity)
    else:
        check.report(_CODE, kind, "a parameter cannot be 'void'", severity=severity)


@RULES.node("(func_definition attributes: (_) @it) (func_declaration attributes: (_) @it)")
def parameters_of_a_hook(check: Check, attributes: Node) -> None:
    for attribute in parts(attributes):
        if (name := check.text(child(attribute, "name"))) in _RUN_WITHOUT_ARGUMENTS:
            for first in parts(child(parent(attributes), "parameters"))[:1]:
                message = f"nothing passes arguments to a '{name}' function, so it cannot have parameters"
                check.report(_CODE, first, message, severity=check.refused_if_compiled)
            return


@RULES.node('(trailing_block_param parameters: (_ (parameter "=" @it))) (call_invocation (parameter "=" @it))')
def default_for_a_body(check: Check, equals: Node) -> None:
    default = equals.start_byte, parent(equals).end_byte
    fix = "Remove the default", [check.removal(default)]
    in_call = parent(parent(equals)).type == "call_invocation"
    severity = check.refused_if_checked(equals) if in_call else check.refused_if_compiled
    check.report(_CODE, default, "a body's parameter cannot have a default", fix, severity)


@RULES.node('(parameter reference: "&" @it)', when=ALL_RELEASES)
def reference_parameter(check: Check, mark: Node) -> None:
    parameter = parent(mark)
    listed = parent(parameter)
    owner, is_first = parent(listed), parts(listed)[0] == parameter
    what, instead = "a '&' parameter other than 'self'", "a pointer or a '#' parameter"
    if is_first and owner.child_by_field_name("receiver") is not None:
        _self_parameter(check, parameter)
    elif not check.lacks(Difference.REFERENCE_PARAMETERS):
        if listed.type == "macro_parameter_list":
            check.require(Difference.REFERENCE_PARAMETERS, parameter, what, instead)
    elif not is_first:
        check.wrong_version(parameter, what, instead)
    elif owner.type == "trailing_block_param" or parent(owner).type == "interface_body":
        if check.has(Difference.MEANINGLESS_PARAMETERS_REFUSED):
            check.wrong_version(parameter, what, "a pointer", (), check.refused_if_compiled)
    elif owner.type == "macro_declaration":
        is_refused = check.has(Difference.REFERENCE_MARK_REFUSED)
        severity = check.refused_if_checked(parameter) if is_refused else Severity.WARNING
        check.wrong_version(parameter, what, instead, (), severity)
    elif owner.type == "func_definition":
        kind = parameter.child_by_field_name("type")
        edits = (
            [insert(kind.end_byte, "* "), check.removal(mark)._replace(end=child(parameter, "name").start_byte)]
            if kind
            else []
        )
        message = "only a method's first parameter can have '&'; use a pointer"
        check.report(_CODE, parameter, message, ("Make it a pointer", edits), check.refused_if_compiled)


def _self_parameter(check: Check, parameter: Node) -> None:
    kind = parameter.child_by_field_name("type")
    if kind is not None and check.has(Difference.TYPED_SELF_REFERENCE_REFUSED):
        fix = "Remove the type", [replace((kind.start_byte, child(parameter, "reference").start_byte), "")]
        check.report(_CODE, kind, "'&self' takes its type from the method's name", fix, check.refused_if_compiled)


@RULES.node('(_ receiver: (_) parameters: (_ . (parameter "=" @it)))', when=Difference.MEANINGLESS_PARAMETERS_REFUSED)
def default_for_self(check: Check, equals: Node) -> None:
    default = equals.start_byte, parent(equals).end_byte
    fix = "Remove the default", [check.removal(default)]
    check.report(_CODE, default, "a method's first parameter cannot have a default", fix, check.refused_if_compiled)
