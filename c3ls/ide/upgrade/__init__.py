"""Rewrites a whole project: for a newer C3, or with its safe fixes. `steps.py` has the order of an upgrade."""
