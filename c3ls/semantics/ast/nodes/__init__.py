"""The nodes. Offsets count from the item's start, and a part that the text lacks is None or `Missing`."""

from c3ls.semantics.ast.nodes.declarations import *  # noqa: F403
from c3ls.semantics.ast.nodes.expressions import *  # noqa: F403
from c3ls.semantics.ast.nodes.statements import *  # noqa: F403
