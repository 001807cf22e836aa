/* The module's functions that run no operation on a batch. _native.pyi describes each. */
#ifndef HORNER_PYTHON_FUNCTIONS_H
#define HORNER_PYTHON_FUNCTIONS_H

#include <Python.h>

PyObject *convert_bspline(PyObject *module, PyObject *arguments);
PyObject *list_digits(PyObject *module, PyObject *arguments);
PyObject *read_headings(PyObject *module, PyObject *list);

PyObject *evaluate_several(PyObject *module, PyObject *arguments);
PyObject *new_map_object(PyObject *module, PyObject *arguments);
PyObject *apply_map_object(PyObject *module, PyObject *arguments);
PyObject *invert_map_object(PyObject *module, PyObject *arguments);
PyObject *read_term_powers(PyObject *module, PyObject *arguments);

#endif
