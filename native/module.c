// The Python extension: the grammar for each C3 version, and the item splitter.

#include <Python.h>

#include "items.h"
#include "tree_sitter/parser.h"

const TSLanguage *tree_sitter_c3(void);
void *tree_sitter_c3_external_scanner_create_for(int minor);

static void *create_for_6(void) { return tree_sitter_c3_external_scanner_create_for(6); }
static void *create_for_7(void) { return tree_sitter_c3_external_scanner_create_for(7); }
static void *create_for_8(void) { return tree_sitter_c3_external_scanner_create_for(8); }

// The versions share their parse tables, and differ only in how the scanner is created.
static PyObject *language(PyObject *module, PyObject *argument) {
  static void *(*const CREATE[])(void) = {create_for_6, create_for_7, create_for_8};
  static TSLanguage versions[3];
  long minor = PyLong_AsLong(argument);
  if (minor == -1 && PyErr_Occurred()) return NULL;
  const TSLanguage *chosen = tree_sitter_c3();
  if (minor >= 6 && minor <= 8) {
    TSLanguage copy = *chosen;
    copy.external_scanner.create = CREATE[minor - 6];
    versions[minor - 6] = copy;
    chosen = &versions[minor - 6];
  }
  return PyCapsule_New((void *)chosen, "tree_sitter.Language", NULL);
}

static bool append_size(PyObject *list, size_t value) {
  PyObject *number = PyLong_FromSize_t(value);
  bool added = number && PyList_Append(list, number) == 0;
  Py_XDECREF(number);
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
  Py_XDECREF(lists[0]);
  Py_XDECREF(lists[1]);
  return result;
}

static PyMethodDef methods[] = {
    {"language", language, METH_O, "The tree-sitter language for C3 0.<minor>; 0 guesses the version."},
    {"split_items", split_items, METH_O, "The start and the header length of each top-level item."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_native", .m_methods = methods};

PyMODINIT_FUNC PyInit__native(void) { return PyModuleDef_Init(&definition); }
