"""Refactorings, one to a file. Each takes a context, and offers nothing where it does not apply."""
