"""A test or `main` could return an optional in 0.6.

fn void! parses() @test { parse("1")!; }   ->   fn void parses() @test { parse("1")!!; }
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.support.layout import add_after, block
from c3ls.ide.actions.support.precedence import suffixed
from c3ls.ide.actions.support.view import ItemView, child, descendants, operator_of, replace
from c3ls.ide.upgrade.overlay import Rewrite
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.model.types import Optional
from c3ls.syntax.nodes import parts
from c3ls.text.edits import Edit


def entry_points(view: ItemView) -> Iterator[Rewrite]:
    for symbol in view.item.declarations:
        is_test = (symbol.flags | symbol.section.flags) & Flag.TEST
        if symbol.kind is not Kind.FUNCTION or symbol.receiver or not (is_test or symbol.name == "main"):
            continue
        function = symbol.node()
        body = function.child_by_field_name("body") if function else None
        if function is None or body is None:
            continue
        if (marker := child(function, "return_type").child_by_field_name("optional")) is not None:
            unwraps = list(_unwraps(view, body))
            yield Rewrite([replace(marker, ""), *unwraps] if is_test or not unwraps else _wrapped(view, function))


def _unwraps(view: ItemView, body: Node) -> Iterator[Edit]:
    """A fault that failed the test now panics, which fails it too."""
    for node in descendants([body]):
        value = node.child_by_field_name("value") if node.type in ("return_stmt", "implies_body") else None
        if node.type == "rethrow_expr" and operator_of(node) == "!":
            yield replace(child(node, "operator"), "!!")
        elif value is not None and value.type == "raise_expr":
            fault = view.text(child(value, "argument"))
            ending = ";" if node.type == "return_stmt" else ""
            start = node.start_byte if ending else value.start_byte
            yield Edit(start, node.end_byte if ending else value.end_byte, f'abort("%s", {fault}){ending}')
        elif value is not None and isinstance(view.type_of(value), Optional):
            yield from suffixed(value, "!!")


def _wrapped(view: ItemView, main: Node) -> list[Edit]:
    """A fault from `main` gave the exit code 1, without a panic."""
    name = next(each for each in ("run", "run_main", "fallible_main") if not _is_taken(view, each))
    listed = child(main, "parameters")
    call = f"{name}({', '.join(view.text(child(each, 'name')) for each in parts(listed))})"
    is_void = view.text(child(main, "return_type")).startswith("void")
    lines = [f"if (catch {call}) return 1;", "return 0;"] if is_void else [f"return {call} ?? 1;"]
    wrapper = f"fn int main{view.text(listed)}{block(view.file, lines, is_function=True)}"
    return [replace(child(main, "name"), name), add_after(view, main, wrapper)]


def _is_taken(view: ItemView, name: str) -> bool:
    rivals = view.program.declarations.get(name, ())
    return view.item.mentions({name.encode()}) or any(each.module == view.section.module for each in rivals)
