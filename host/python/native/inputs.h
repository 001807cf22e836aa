/* The arrays of a batch: read, brought to one precision and broadcast. The points stay in
 * their own type, since the library converts them. */
#ifndef HORNER_PYTHON_INPUTS_H
#define HORNER_PYTHON_INPUTS_H

#include "python/native/layout.h"
#include "python/native/operations.h"

enum {
    FIRST_COLUMN_SLOT = FIRST_ROW_SLOT + MOST_RESULTS,
    MOST_COLUMNS = MOST_SLOTS - FIRST_COLUMN_SLOT
};

typedef struct batch_inputs {
    const operation *operation;
    request request;
    array_shape shape; /* of the rows */
    element real;
    bool is_complex;
    int slot_count;
    const setting *columns[MOST_COLUMNS];
    int own_axes[MOST_SLOTS];
    array arrays[MOST_SLOTS]; /* the results' slots are left for the caller to fill */
} batch_inputs;

/* `p` has the highest power first along `axis`, and `x` may be None for 0. Afterwards the
 * polynomials' last axis ascends. Call free_inputs whatever is returned. */
bool read_inputs(batch_inputs *self, const operation *which, PyObject *p, PyObject *axis,
                 PyObject *x, PyObject *settings);
void free_inputs(batch_inputs *self);

static inline element complex_element(element real)
{
    return real == ELEMENT_F64 ? ELEMENT_COMPLEX_F64 : ELEMENT_COMPLEX_F32;
}

/* The type in which the library works on an array of numbers. */
static inline element working_type(const batch_inputs *self, const array *given)
{
    return given->kind == 'c' ? complex_element(self->real) : self->real;
}

#endif
