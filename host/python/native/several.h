/* Polynomials in several variables, and maps of the plane. _native.pyi describes each function.
 * Python lays out the arrays and makes those of the results. */
#ifndef HORNER_PYTHON_SEVERAL_H
#define HORNER_PYTHON_SEVERAL_H

#include <Python.h>

PyObject *evaluate_several(PyObject *module, PyObject *arguments);
PyObject *new_map_object(PyObject *module, PyObject *arguments);
PyObject *apply_map_object(PyObject *module, PyObject *arguments);
PyObject *invert_map_object(PyObject *module, PyObject *arguments);
PyObject *read_term_powers(PyObject *module, PyObject *arguments);

#endif
