/* Arrays, read from Python objects and given back as numpy's.
 *
 * numpy is reached through its array interface and a few of its functions, not through its C
 * headers, so one binary serves every version. A small array lies inside this struct and has no
 * Python object until it is returned. As in Python's own interface, a function that returns false
 * or NULL has set an exception. */
#ifndef HORNER_PYTHON_ARRAY_H
#define HORNER_PYTHON_ARRAY_H

#include <Python.h>

#include <horner/arrays.h>

#include <stdalign.h>
#include <stdbool.h>

enum {
    MOST_AXES = 64, /* as in numpy */
    SMALL_ARRAY_BYTES = 512
};

typedef enum element {
    ELEMENT_F64 = HORNER_F64,
    ELEMENT_F32 = HORNER_F32,
    ELEMENT_COMPLEX_F64 = HORNER_COMPLEX_F64,
    ELEMENT_COMPLEX_F32 = HORNER_COMPLEX_F32,
    ELEMENT_INT32,
    ELEMENT_BYTE,
    ELEMENT_TEXT, /* const char * */
    ELEMENT_OTHER /* numbers of any other type, byte order or alignment */
} element;

typedef struct array_shape {
    int axes;
    Py_ssize_t lengths[MOST_AXES];
} array_shape;

typedef struct array {
    PyObject *object; /* the ndarray that this describes, if there is one */
    PyObject *owner;  /* anything else that keeps `data` alive */
    char *data;
    element type;
    char kind; /* numpy's letter: b, i, u, f, c or O */
    int element_size;
    bool is_byte_swapped; /* set if the type is ELEMENT_OTHER */
    bool is_writeable;
    array_shape shape;
    Py_ssize_t strides[MOST_AXES]; /* in bytes; 0 along an axis of one element */
    alignas(16) char room[SMALL_ARRAY_BYTES];
} array;

/* Finds numpy and horner._arrays, once. */
bool start_arrays(void);

/* Calls the function of horner._arrays with this name; `format` is as in Py_BuildValue. */
PyObject *call_array_helper(const char *name, const char *format, ...);

static inline void array_init(array *self)
{
    self->object = self->owner = NULL;
    self->data = NULL;
}

static inline void array_clear(array *self)
{
    Py_CLEAR(self->object);
    Py_CLEAR(self->owner);
}

/* Whether `given` is an ndarray, and of no subclass. */
bool is_plain_array(PyObject *given);

/* Describes a plain ndarray. */
bool array_view(array *self, PyObject *given);

/* Likewise, and holds no reference, for an array that the caller keeps alive. */
bool array_borrow(array *self, PyObject *given);

/* What the library calls the array's numbers, or their parts; HORNER_NUMBER_OF_TYPE if it cannot
 * read them. */
horner_number array_number(const array *self);

/* Reads a Python number or a short list of them. Returns false, with no exception, for the rest. */
bool array_from_floats(array *self, PyObject *given);

/* A complex number or one of numpy's scalars, and the array with no axes that holds it. */
bool is_other_scalar(PyObject *given);
bool array_from_scalar(array *self, PyObject *given);

/* Reads a C-ordered ndarray of bytes objects as ELEMENT_TEXT. */
bool array_from_texts(array *self, PyObject *given);

/* Replaces the array by a copy of this type: in C order and broadcast to `shape`, if one is given.
 */
bool array_convert(array *self, element type, const array_shape *shape);

/* Makes an array that is not filled, in C order or transposed. */
bool array_allocate(array *self, element type, const array_shape *shape, bool transposed);

/* Reads the same packed memory as `length` elements of another type. */
void array_reinterpret(array *self, element type, Py_ssize_t length);

/* A new reference to the array as an ndarray, or as a numpy scalar if it has no axes. */
PyObject *array_export(array *self);

/* Gives a new tuple a new reference, which may be the NULL of a failure. */
static inline bool put_in_tuple(PyObject *tuple, Py_ssize_t index, PyObject *entry)
{
    return entry != NULL && PyTuple_SetItem(tuple, index, entry) == 0;
}

PyObject *shape_as_tuple(const array_shape *shape);
PyObject *element_dtype(element type); /* borrowed */

static inline Py_ssize_t shape_size(const array_shape *shape)
{
    Py_ssize_t size = 1;
    for (int axis = 0; axis < shape->axes; axis++)
        size *= shape->lengths[axis];
    return size;
}

static inline void copy_shape(array_shape *to, const array_shape *from)
{
    to->axes = from->axes;
    for (int axis = 0; axis < from->axes; axis++)
        to->lengths[axis] = from->lengths[axis];
}

bool same_shape(const array_shape *a, const array_shape *b);
/* Whether, as in a transposed array, each axis has a longer stride than the one before. */
bool array_is_transposed(const array *self);
bool array_is_packed(const array *self, bool transposed);
bool arrays_may_overlap(const array *a, const array *b);

#endif
