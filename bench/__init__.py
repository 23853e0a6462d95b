"""Benchmarks that drive any C3 language server over stdio, on Linux. See `python -m bench --help`."""
