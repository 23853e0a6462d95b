"""The build backend: setuptools, with a C compiler from PyPI where there is none, and mypyc for the hot packages."""
