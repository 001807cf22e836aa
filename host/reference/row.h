/* The type `real`, and a row's inputs and outputs. <tgmath.h> makes fma and the rest follow it. */
#ifndef HORNER_REFERENCE_ROW_H
#define HORNER_REFERENCE_ROW_H

#include "reference/algorithms.h"

#include <float.h>
#include <tgmath.h>

/* REFERENCE(name) is the external name of a function in this precision. */
#if PRECISION == 64
typedef double real;
#define REFERENCE(name) reference_##name##_f64
#define UNIT_ROUNDOFF (DBL_EPSILON / 2)
#define SMALLEST_NORMAL DBL_MIN
#else
typedef float real;
#define REFERENCE(name) reference_##name##_f32
#define UNIT_ROUNDOFF (FLT_EPSILON / 2)
#define SMALLEST_NORMAL FLT_MIN
#endif

#define REAL_NAN ((real)NAN)
#define REAL_INFINITY ((real)INFINITY)

typedef struct complex_number {
    real re, im;
} complex_number;

static inline bool has(task_row row, int slot)
{
    return row.task->operands[slot].data != NULL;
}

static inline void *element(task_row row, int slot, int64_t column)
{
    return operand_at(&row.task->operands[slot], row.outer, row.inner, column);
}

static inline real setting(task_row row, int slot)
{
    return (real)row.task->reals[slot];
}

static inline real input(task_row row, int slot, int64_t column)
{
    return *(const real *)element(row, slot, column);
}

static inline complex_number complex_input(task_row row, int slot, int64_t column)
{
    const real *parts = element(row, slot, column);
    bool is_complex = row.task->operands[slot].element_size == 2 * sizeof(real);
    return (complex_number){parts[0], is_complex ? parts[1] : 0};
}

static inline real coefficient(task_row row, int64_t power)
{
    return input(row, COEFFICIENTS, power);
}

static inline complex_number complex_point(task_row row)
{
    double parts[2];
    task_point(row.task, row.outer, row.inner, parts);
    return (complex_number){(real)parts[0], (real)parts[1]};
}

static inline real point(task_row row)
{
    return complex_point(row).re;
}

/* The polynomial's own variable. */
static inline real mapped(task_row row, real x)
{
    return row.task->mapped ? (x - setting(row, MAP_OFFSET)) / setting(row, MAP_SCALE) : x;
}

/* The outputs pass over an absent operand, and write every NaN as the same one. */
static inline void output(task_row row, int slot, int64_t column, real value)
{
    if (has(row, slot))
        *(real *)element(row, slot, column) = isnan(value) ? REAL_NAN : value;
}

static inline void complex_output(task_row row, int slot, int64_t column, complex_number value)
{
    if (!has(row, slot))
        return;
    real *parts = element(row, slot, column);
    parts[0] = isnan(value.re) ? REAL_NAN : value.re;
    parts[1] = isnan(value.im) ? REAL_NAN : value.im;
}

static inline void integer_output(task_row row, int slot, int64_t column, int32_t value)
{
    if (has(row, slot) && row.task->operands[slot].element_size == 1)
        *(uint8_t *)element(row, slot, column) = (uint8_t)value;
    else if (has(row, slot))
        *(int32_t *)element(row, slot, column) = value;
}

#endif
