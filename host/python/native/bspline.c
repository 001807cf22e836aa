/* The spans of a B-spline in Bernstein's basis. It is here since numpy's long doubles take four
 * times as long.
 *
 * Coefficient i is the blossom at i high ends of the span and degree - i low ends. It comes from de
 * Boor's algorithm, in which every step is a convex combination, so no error grows. */
#include "python/native/array.h"
#include "python/native/functions.h"

#include <string.h>

/* Leaves one point fewer. knots[0] and knots[1] are the span's ends, and `end` is 0 or 1. */
static void de_boor_step(const double *knots, int end, long double *points, int64_t count)
{
    for (int64_t right = 1; right < count; right++) {
        int64_t left = right + 1 - count;
        if (end == left || end == right) {
            points[right - 1] = points[right - 1 + end];
            continue;
        }
        long double from = knots[left];
        long double share = (knots[end] - from) / (knots[right] - from);
        points[right - 1] = (1 - share) * points[right - 1] + share * points[right];
    }
}

/* `terms` holds the span's `count` weights, and gets its coefficients. The blossoms share their
 * steps at the high end, in `at_high`, and take those at the low end in the rest of `terms`. */
static void convert_span(const double *knots, int64_t count, long double *terms,
                         long double *at_high)
{
    memcpy(at_high, terms, (size_t)count * sizeof *terms);
    for (int64_t i = 0; i < count; i++) {
        for (int64_t left = count - i; left > 1; left--)
            de_boor_step(knots, 0, terms + i, left);
        de_boor_step(knots, 1, at_high, count - i);
        memcpy(terms + i + 1, at_high, (size_t)(count - i - 1) * sizeof *terms);
    }
}

PyObject *convert_bspline(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *given[3];
    array knots, spans, terms;
    if (!PyArg_ParseTuple(arguments, "OOO", &given[0], &given[1], &given[2]) ||
        !array_borrow(&knots, given[0]) || !array_borrow(&spans, given[1]) ||
        !array_borrow(&terms, given[2]))
        return NULL;
    const int64_t span_count = terms.shape.lengths[1], count = terms.shape.lengths[2];
    long double *at_high = PyMem_Calloc((size_t)count, sizeof *at_high);
    if (at_high == NULL)
        return PyErr_NoMemory();
    for (int64_t row = 0; row < terms.shape.lengths[0] * span_count; row++)
        convert_span((const double *)knots.data + ((const int64_t *)spans.data)[row % span_count],
                     count, (long double *)terms.data + row * count, at_high);
    PyMem_Free(at_high);
    return Py_NewRef(Py_None);
}
