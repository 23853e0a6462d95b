// The part of Python's stable ABI that module.c uses. Linux distributions keep Python.h in a package of its own,
// and with these declarations an install does not need it.

#include <stddef.h>

typedef struct PyObject PyObject;
typedef ptrdiff_t Py_ssize_t;

typedef struct {
  const char *ml_name;
  PyObject *(*ml_meth)(PyObject *, PyObject *);
  int ml_flags;
  const char *ml_doc;
} PyMethodDef;

struct PyModuleDef {
  struct {
    Py_ssize_t ob_refcnt;
    void *ob_type, *m_init;
    Py_ssize_t m_index;
    PyObject *m_copy;
  } m_base;
  const char *m_name, *m_doc;
  Py_ssize_t m_size;
  PyMethodDef *m_methods;
  void *m_slots, *m_traverse, *m_clear, *m_free;
};

#define METH_VARARGS 0x1
#define METH_O 0x8
#define PyModuleDef_HEAD_INIT {.ob_refcnt = 1}
#define PyMODINIT_FUNC __attribute__((visibility("default"))) PyObject *

extern PyObject *PyExc_ValueError;

int PyArg_ParseTuple(PyObject *, const char *, ...);
int PyBytes_AsStringAndSize(PyObject *, char **, Py_ssize_t *);
PyObject *PyBytes_FromStringAndSize(const char *, Py_ssize_t);
PyObject *PyCapsule_New(void *, const char *, void (*)(PyObject *));
PyObject *PyErr_NoMemory(void);
PyObject *PyErr_Occurred(void);
void PyErr_SetString(PyObject *, const char *);
int PyList_Append(PyObject *, PyObject *);
PyObject *PyList_New(Py_ssize_t);
long PyLong_AsLong(PyObject *);
PyObject *PyLong_FromSize_t(size_t);
PyObject *PyModuleDef_Init(struct PyModuleDef *);
PyObject *PyTuple_Pack(Py_ssize_t, ...);
PyObject *Py_BuildValue(const char *, ...);
void Py_DecRef(PyObject *);
