/* Carries out numpy's broadcasting as a few calls of the library, on the caller's own memory. */
#ifndef HORNER_PYTHON_LAYOUT_H
#define HORNER_PYTHON_LAYOUT_H

#include "python/native/array.h"

/* The arrays of a batch. After the first two, each has one entry a row. */
enum {
    SLOT_POLYNOMIALS,
    SLOT_POINTS,
    FIRST_ROW_SLOT, /* the first result, whose order in memory the calls follow */
    MOST_SLOTS = 18
};

/* An axis of the batch, and the bytes by which each array moves along it. */
typedef struct batch_axis {
    Py_ssize_t length;
    Py_ssize_t strides[MOST_SLOTS];
} batch_axis;

/* The axes through which one call finds its points, innermost first; none for a single point. */
typedef struct point_axes {
    int count;
    Py_ssize_t lengths[HORNER_MAX_STORAGE_AXES], strides[HORNER_MAX_STORAGE_AXES];
} point_axes;

/* One call covers a block of two axes, each of which may join several of the batch. The points
 * alone need not run evenly through them, since they have axes of their own. Any further axes are a
 * loop of calls. */
typedef struct layout {
    batch_axis inner, outer; /* of length 1 and strides 0, where the block has fewer */
    point_axes points;
    horner_pairing pairing;
    int loop_count;
    batch_axis loops[MOST_AXES];
    Py_ssize_t call_count;
} layout;

/* Broadcasts `shape` with another; returns false, with no exception, if they do not fit. */
bool broadcast_shape(array_shape *shape, const array_shape *other);

/* Plans the calls for `count` arrays, whose first axes broadcast to `shape`; own_axes[slot] says
 * how many those are. Along each axis the polynomials or the points must move. */
void plan_layout(layout *self, const array_shape *shape, const array *arrays, const int *own_axes,
                 int count);

/* The bytes from the start of an array to where a call finds it. */
Py_ssize_t call_offset(const layout *self, Py_ssize_t call, int slot);

#endif
