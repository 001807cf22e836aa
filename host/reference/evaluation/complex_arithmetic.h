/* The complex arithmetic that Horner's rule needs. */
#ifndef HORNER_REFERENCE_COMPLEX_ARITHMETIC_H
#define HORNER_REFERENCE_COMPLEX_ARITHMETIC_H

#include "reference/row.h"

static inline real size_of(complex_number z)
{
    return fabs(z.re) + fabs(z.im);
}

/* a z + b. Sets *sizes, unless NULL, to the total size of the four results that were rounded. */
static inline complex_number multiply_add(complex_number a, complex_number z, complex_number b,
                                          real *sizes)
{
    complex_number half = {fma(-a.im, z.im, b.re), fma(a.im, z.re, b.im)};
    complex_number whole = {fma(a.re, z.re, half.re), fma(a.re, z.im, half.im)};
    if (sizes != NULL)
        *sizes = size_of(half) + size_of(whole);
    return whole;
}

static inline complex_number mapped_point(task_row row)
{
    complex_number z = complex_point(row);
    if (row.task->mapped)
        z = (complex_number){mapped(row, z.re), z.im / setting(row, MAP_SCALE)};
    return z;
}

#endif
