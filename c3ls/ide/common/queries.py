"""The tree-sitter queries in queries/, each compiled on first use."""

from functools import cache
from pathlib import Path
from typing import Literal

from tree_sitter import Node, Query, QueryCursor

from c3ls.syntax.grammar import language

QueryName = Literal["folds", "highlights", "locals", "tags"]


def query_folder() -> Path:
    """Inside the package when it is installed, and beside it in a checkout."""
    package = Path(__file__).parents[2]
    installed = package / "queries"
    return installed if installed.is_dir() else package.parent / "queries"


@cache
def query(name: QueryName) -> Query:
    """It fits the trees of every C3 version, since they share one parse table."""
    return Query(language(), (query_folder() / f"{name}.scm").read_text(encoding="utf-8"))


def captures(name: QueryName, root: Node) -> dict[str, list[Node]]:
    """The nodes under each capture name, in no set order."""
    return QueryCursor(query(name)).captures(root)


def highlights(root: Node) -> list[tuple[int, int, str]]:
    """The start, end and capture name of each token, in order. As in Neovim, the last pattern wins."""
    best: dict[tuple[int, int], tuple[int, str]] = {}
    for pattern, captured in QueryCursor(query("highlights")).matches(root):
        for name, nodes in captured.items():
            for node in nodes:
                span = node.byte_range
                if span[0] < span[1] and (span not in best or best[span][0] < pattern):
                    best[span] = pattern, name
    return [(start, end, name) for (start, end), (_, name) in sorted(best.items())]
