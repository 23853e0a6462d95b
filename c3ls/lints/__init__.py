"""Finds the bugs that compile. Each lint is one file, listed in `registry.py`."""
