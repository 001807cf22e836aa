/* Calls on a caller's OpenCL queue and buffers, for horner/_resident_calls.py. */
#ifndef HORNER_PYTHON_QUEUES_H
#define HORNER_PYTHON_QUEUES_H

#include "python/native/operations.h"

/* Adds the functions that _native.pyi describes under this file's name. */
bool start_queues(PyObject *module);

/* Whether an operation's five arguments hold an array that is on a device; and its call if so. */
bool is_diverted(PyObject *const *arguments);
PyObject *divert_operation(const operation *which, PyObject *const *arguments);

#endif
