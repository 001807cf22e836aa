/* Complex polynomials in plain arrays, and the arithmetic that finding their roots needs. */
#ifndef HORNER_REFERENCE_ROOTS_POLYNOMIAL_H
#define HORNER_REFERENCE_ROOTS_POLYNOMIAL_H

#include "kernels/roots/interface.h"
#include "reference/evaluation/complex_arithmetic.h"

typedef struct polynomial {
    const complex_number *coefficients; /* in ascending powers */
    int64_t degree;
    complex_number remainder; /* what rounding took from the constant term */
} polynomial;

/* p(z) and p'(z), and whether p(z) is no larger than its own rounding. */
typedef struct tangent {
    complex_number value, slope;
    bool is_noise;
} tangent;

/* The COEFFICIENTS of a sweep or of deflation. */
static inline polynomial prepared_polynomial(task_row row)
{
    const complex_number *coefficients = element(row, COEFFICIENTS, 0);
    return (polynomial){coefficients, row.task->degree, coefficients[row.task->degree + 1]};
}

static inline real modulus(complex_number z)
{
    return hypot(z.re, z.im);
}

static inline real larger_part(complex_number z)
{
    return fmax(fabs(z.re), fabs(z.im));
}

static inline complex_number plus(complex_number a, complex_number b)
{
    return (complex_number){a.re + b.re, a.im + b.im};
}

static inline complex_number minus(complex_number a, complex_number b)
{
    return (complex_number){a.re - b.re, a.im - b.im};
}

static inline complex_number times(complex_number a, complex_number b)
{
    return multiply_add(a, b, (complex_number){0, 0}, NULL);
}

static inline complex_number scaled(complex_number a, real factor)
{
    return (complex_number){a.re * factor, a.im * factor};
}

static inline complex_number shifted(complex_number a, int64_t exponent)
{
    return (complex_number){scalbln(a.re, exponent), scalbln(a.im, exponent)};
}

/* floor(log2 size), or 0 where there is none. */
static inline int binary_exponent(real size)
{
    return size > 0 && isfinite(size) ? ilogb(size) : 0;
}

static inline complex_number reciprocal(complex_number z)
{
    int exponent = binary_exponent(larger_part(z));
    z = shifted(z, -exponent);
    real square = fma(z.re, z.re, z.im * z.im);
    return shifted((complex_number){z.re / square, -z.im / square}, -exponent);
}

/* Horner's rule for p and p' together; for the polynomial read backwards, if `reversed`. */
static inline tangent tangent_at(polynomial p, complex_number z, bool reversed)
{
    tangent at = {{0, 0}, {0, 0}, false};
    real size = modulus(z), noise = 0;
    for (int64_t k = 0; k <= p.degree; k++) {
        at.slope = multiply_add(at.slope, z, at.value, NULL);
        at.value = multiply_add(at.value, z, p.coefficients[reversed ? k : p.degree - k], NULL);
        noise = noise * size + size_of(at.value);
    }
    at.is_noise = isfinite(noise) && modulus(at.value) <= 2 * UNIT_ROUNDOFF * noise;
    return at;
}

#endif
