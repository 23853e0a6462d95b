"""An edit reuses the old tree. tree-sitter gives a node that two trees share the same `id` in both."""

import pytest
from versions import V08

from c3ls.index.source import SourceFile

LINES = "".join(f"\tstir(pot, {number});\n" for number in range(50))
SOURCE = f"fn void other() {{}}\nfn void run()\n{{\n{LINES}\t// here\n{LINES}}}\n"


def calls(item):
    statements = item.parsed.root.children[0].child_by_field_name("body").named_children
    return [each.child(0).id for each in statements if each.type == "expr_stmt"]


@pytest.mark.parametrize("typed", ["bake();", "bake(pot."])
def test_an_edit_shares_the_statements_that_it_does_not_touch(typed):
    file = SourceFile("a.c3", SOURCE.encode(), V08)
    other, run = file.items
    # The old tree is kept alive, so that no new node can get the address of an old one.
    untouched, old, before = other.parsed, run.parsed, calls(run)
    file.update(SOURCE.replace("// here", typed).encode())
    assert file.items == [other, run]
    assert other.parsed is untouched
    assert run.parsed is not old
    assert len(set(before) & set(calls(run))) >= 98
    assert not set(before) & set(calls(SourceFile("a.c3", file.text, V08).items[1]))
