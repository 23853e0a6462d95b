"""Every lint, in the order of the docs."""

from c3ls.lints.lint import Lint

LINTS: tuple[Lint, ...] = ()
