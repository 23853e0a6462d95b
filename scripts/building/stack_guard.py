"""Puts the check of native/stack_guard.c into each function of the C that mypyc wrote."""

import re

SOURCE = "native/stack_guard.c"

_PRELUDE = """int c3ls_stack_is_full(void);
#define C3LS_TOO_DEEP() \\
    (unlikely(c3ls_stack_is_full()) && (PyErr_SetString(PyExc_RecursionError, "maximum recursion depth exceeded"), 1))
"""
_DEFINITION = re.compile(r"^(\w.*?) ?\bCPyDef_\w+\(.*\) \{$", re.MULTILINE)
# What mypyc's callers take for "an exception is set", by C type, and by its letter in the name of a tuple's struct.
_ERROR_VALUES = {"PyObject *": "NULL", "char": "2", "CPyTagged": "CPY_INT_TAG", "double": "-113.0"}
_LETTERS = {"O": "PyObject *", "C": "char", "I": "CPyTagged", "F": "double"}


def _error_value(c_type: str) -> str:
    """Raises KeyError for a type that it does not know, so that no function goes unguarded."""
    if not c_type.startswith("tuple_T"):
        return _ERROR_VALUES[c_type]
    letters = re.sub(r"T[1-9]\d*", "", c_type.removeprefix("tuple_"))
    return f"({c_type}) {{{', '.join(_ERROR_VALUES[_LETTERS[letter]] for letter in letters)}}}"


def guarded(c_code: str) -> str:
    def with_check(definition: re.Match[str]) -> str:
        return f"{definition[0]} if (C3LS_TOO_DEEP()) return {_error_value(definition[1])};"

    return _PRELUDE + _DEFINITION.sub(with_check, c_code)
