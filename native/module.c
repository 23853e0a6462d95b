// The Python extension: the grammar for each C3 version, the recognizer and the item splitter.

#if __has_include(<Python.h>)
#include <Python.h>
#else
#include "stable_abi.h"
#endif
#include <stdlib.h>
#include <string.h>

#include "items.h"
#include "recognizer.h"

const TSLanguage *tree_sitter_c3(void);
void *tree_sitter_c3_external_scanner_create_for(int minor);

static void *create_for_6(void) { return tree_sitter_c3_external_scanner_create_for(6); }
static void *create_for_7(void) { return tree_sitter_c3_external_scanner_create_for(7); }
static void *create_for_8(void) { return tree_sitter_c3_external_scanner_create_for(8); }

// The versions share their parse tables, and differ only in how the scanner is created.
static const TSLanguage *language_for(long minor) {
  static void *(*const CREATE[])(void) = {create_for_6, create_for_7, create_for_8};
  static TSLanguage versions[3];
  if (minor < 6 || minor > 8) return tree_sitter_c3();
  TSLanguage *chosen = &versions[minor - 6];
  if (!chosen->abi_version) {
    *chosen = *tree_sitter_c3();
    chosen->external_scanner.create = CREATE[minor - 6];
  }
  return chosen;
}

static PyObject *language(PyObject *module, PyObject *argument) {
  long minor = PyLong_AsLong(argument);
  if (minor == -1 && PyErr_Occurred()) return NULL;
  return PyCapsule_New((void *)language_for(minor), "tree_sitter.Language", NULL);
}

// A state is the bytes of a stack that an earlier call returned; no bytes stand for the start of a file.
static PyObject *recognize(PyObject *module, PyObject *arguments) {
  static const TSStateId FIRST[] = {0, 1};
  long minor;
  PyObject *state_bytes, *text_bytes;
  char *state, *text;
  Py_ssize_t size, length, offset, stop;
  // No format here may have a '#': built against Python 3.13's headers, it would fail on 3.11 and 3.12.
  if (!PyArg_ParseTuple(arguments, "lOOnn", &minor, &state_bytes, &text_bytes, &offset, &stop) ||
      PyBytes_AsStringAndSize(state_bytes, &state, &size) < 0 ||
      PyBytes_AsStringAndSize(text_bytes, &text, &length) < 0) {
    return NULL;
  }
  if (!size) {
    state = (char *)FIRST;
    size = sizeof FIRST;
  }
  if (offset < 0 || offset > length || stop < 0 || size < (Py_ssize_t)sizeof FIRST) {
    PyErr_SetString(PyExc_ValueError, "the offset is outside the text, or the state is not one of ours");
    return NULL;
  }
  size_t count = (size_t)size / sizeof(TSStateId);
  Stack stack = {malloc((size_t)size), count, count};
  if (!stack.slots) return PyErr_NoMemory();
  memcpy(stack.slots, state, (size_t)size);
  Progress made = c3_recognize(language_for(minor), &stack, text, (size_t)length, (size_t)offset, (size_t)stop);
  PyObject *result = made.outcome == C3_NO_MEMORY ? PyErr_NoMemory() : Py_BuildValue(
      "iNnnn", (int)made.outcome,
      PyBytes_FromStringAndSize((const char *)stack.slots, (Py_ssize_t)(stack.count * sizeof(TSStateId))),
      (Py_ssize_t)made.start, (Py_ssize_t)made.end, (Py_ssize_t)made.rewind);
  free(stack.slots);
  return result;
}

static bool append_size(PyObject *list, size_t value) {
  PyObject *number = PyLong_FromSize_t(value);
  bool added = number && PyList_Append(list, number) == 0;
  Py_DecRef(number);
  return added;
}

static bool append_item(void *context, size_t start, size_t header) {
  PyObject **lists = context;
  return append_size(lists[0], start) && append_size(lists[1], header);
}

static PyObject *split_items(PyObject *module, PyObject *source) {
  char *text;
  Py_ssize_t length;
  if (PyBytes_AsStringAndSize(source, &text, &length) < 0) return NULL;
  PyObject *lists[] = {PyList_New(0), PyList_New(0)};
  bool done = lists[0] && lists[1] && c3_split_items(text, (size_t)length, append_item, lists);
  PyObject *result = done ? PyTuple_Pack(2, lists[0], lists[1]) : NULL;
  Py_DecRef(lists[0]);
  Py_DecRef(lists[1]);
  return result;
}

static PyMethodDef methods[] = {
    {"language", language, METH_O, "The tree-sitter language for C3 0.<minor>; 0 guesses the version."},
    {"recognize", recognize, METH_VARARGS, "How far a text fits the grammar, from a state on."},
    {"split_items", split_items, METH_O, "The start and the header length of each top-level item."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_native", .m_methods = methods};

PyMODINIT_FUNC PyInit__native(void) { return PyModuleDef_Init(&definition); }
