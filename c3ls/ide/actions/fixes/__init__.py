"""Quick fixes, one to a file. Each takes a diagnostic, and a context whose range is that diagnostic's."""
