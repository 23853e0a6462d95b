"""A language server for C3."""

__version__ = "0.1.0"
