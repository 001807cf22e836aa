/* Sums and products together with their rounding errors, which are themselves representable. */
#ifndef HORNER_REFERENCE_ERROR_FREE_H
#define HORNER_REFERENCE_ERROR_FREE_H

#include "reference/row.h"

typedef struct with_error {
    real value, error;
} with_error;

/* Knuth's TwoSum. */
static inline with_error exact_sum(real a, real b)
{
    real sum = a + b;
    real taken_of_b = sum - a;
    real taken_of_a = sum - taken_of_b;
    return (with_error){sum, (a - taken_of_a) + (b - taken_of_b)};
}

static inline with_error exact_product(real a, real b)
{
    real product = a * b;
    return (with_error){product, fma(a, b, -product)};
}

/* (x - offset) / scale and nearly all of its error: the division's remainder, divided again. */
static inline with_error mapped_with_error(task_row row, real x, real offset)
{
    if (!row.task->mapped)
        return (with_error){x, 0};
    real scale = setting(row, MAP_SCALE);
    with_error shifted = exact_sum(x, -offset);
    real quotient = shifted.value / scale;
    return (with_error){quotient, (fma(-quotient, scale, shifted.value) + shifted.error) / scale};
}

#endif
