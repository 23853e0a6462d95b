"""Rewrites a whole project: for a newer C3, or with its safe fixes. `steps.py` has the order of an upgrade."""

# The rules here use the helpers of `actions`, whose quick fixes use two of the rules. This settles which loads first.
import c3ls.ide.actions  # noqa: F401
