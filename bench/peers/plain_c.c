/* The loops that a C programmer would write. Coefficients are in ascending powers. A function for
 * degrees fixed at compile time fails on any other degree. */
#include <math.h>
#include <stdint.h>

enum {
    BLOCK = 256,
    MOST_NEWTON_STEPS = 100,
    FIXED_DEGREE = 8
};

static inline __attribute__((always_inline)) double horner(const double *c, int64_t stride,
                                                           int64_t degree, double x)
{
    double sum = c[degree * stride];
    for (int64_t k = degree - 1; k >= 0; k--)
        sum = sum * x + c[k * stride];
    return sum;
}

/* Unrolled whole, so that the loop over the points becomes a vector loop. */
static inline __attribute__((always_inline)) double unrolled(const double *c, int64_t stride,
                                                             int64_t degree, double x)
{
    double sum = c[degree * stride];
#pragma GCC unroll 256
    for (int64_t k = degree - 1; k >= 0; k--)
        sum = sum * x + c[k * stride];
    return sum;
}

int plain_evaluate(const double *c, int64_t degree, const double *x, double *values, int64_t count)
{
#pragma omp parallel for if (count > 1)
    for (int64_t i = 0; i < count; i++)
        values[i] = horner(c, 1, degree, x[i]);
    return 0;
}

/* With the loops exchanged, a degree that is not known vectorises too. */
int plain_evaluate_blocks(const double *c, int64_t degree, const double *x, double *values,
                          int64_t count)
{
#pragma omp parallel for
    for (int64_t first = 0; first < count; first += BLOCK) {
        int64_t length = count - first < BLOCK ? count - first : BLOCK;
        double sums[BLOCK];
        for (int64_t i = 0; i < length; i++)
            sums[i] = c[degree];
        for (int64_t k = degree - 1; k >= 0; k--)
            for (int64_t i = 0; i < length; i++)
                sums[i] = sums[i] * x[first + i] + c[k];
        for (int64_t i = 0; i < length; i++)
            values[first + i] = sums[i];
    }
    return 0;
}

int plain_evaluate_fixed(const double *restrict c, int64_t degree, const double *restrict x,
                         double *restrict values, int64_t count)
{
#define LOOP_FOR(fixed)                                                                            \
    case fixed:                                                                                    \
        _Pragma("omp parallel for simd") for (int64_t i = 0; i < count; i++) values[i] =           \
            unrolled(c, 1, fixed, x[i]);                                                           \
        return 0;
    switch (degree) { // NOLINTNEXTLINE(bugprone-branch-clone): the check cannot see into OpenMP
        LOOP_FOR(4)
        LOOP_FOR(16)
        LOOP_FOR(64)
        LOOP_FOR(256)
    default:
        return 1;
    }
}

int plain_pairs(const double *c, int64_t degree, int64_t as_planes, const double *x, double *values,
                int64_t count)
{
#pragma omp parallel for
    for (int64_t i = 0; i < count; i++)
        values[i] = as_planes ? horner(c + i, count, degree, x[i])
                              : horner(c + i * (degree + 1), 1, degree, x[i]);
    return 0;
}

int plain_pairs_fixed(const double *c, int64_t degree, int64_t as_planes, const double *x,
                      double *values, int64_t count)
{
    if (degree != FIXED_DEGREE)
        return 1;
    if (as_planes) { // NOLINT(bugprone-branch-clone): as above
#pragma omp parallel for simd
        for (int64_t i = 0; i < count; i++)
            values[i] = unrolled(c + i, count, FIXED_DEGREE, x[i]);
    } else {
#pragma omp parallel for simd
        for (int64_t i = 0; i < count; i++)
            values[i] = unrolled(c + i * (FIXED_DEGREE + 1), 1, FIXED_DEGREE, x[i]);
    }
    return 0;
}

static inline __attribute__((always_inline)) double newton(const double *c, int64_t degree,
                                                           double y, double x, double tolerance)
{
    for (int steps = 0; steps < MOST_NEWTON_STEPS; steps++) {
        double value = c[degree];
        double slope = 0;
        for (int64_t k = degree - 1; k >= 0; k--) {
            slope = slope * x + value;
            value = value * x + c[k];
        }
        double step = (value - y) / slope;
        x -= step;
        if (fabs(step) <= tolerance * fabs(x))
            return x;
    }
    return NAN;
}

/* Newton's method from the guess intercept + gradient y, until a step is within the tolerance. */
int plain_solve(const double *c, int64_t degree, double intercept, double gradient,
                double tolerance, const double *y, double *x, int64_t count)
{
#pragma omp parallel for
    for (int64_t i = 0; i < count; i++)
        x[i] = newton(c, degree, y[i], intercept + gradient * y[i], tolerance);
    return 0;
}

int plain_solve_fixed(const double *c, int64_t degree, double intercept, double gradient,
                      double tolerance, const double *y, double *x, int64_t count)
{
    if (degree != FIXED_DEGREE)
        return 1;
#pragma omp parallel for
    for (int64_t i = 0; i < count; i++)
        x[i] = newton(c, FIXED_DEGREE, y[i], intercept + gradient * y[i], tolerance);
    return 0;
}

/* Returns the number of rows that are still moving. */
static inline int64_t newton_step(const double *restrict c, double tolerance,
                                  const double *restrict y, double *restrict x, int64_t count)
{
    int64_t moving = 0;
#pragma omp simd reduction(+ : moving)
    for (int64_t i = 0; i < count; i++) {
        double value = c[FIXED_DEGREE];
        double slope = 0;
        for (int64_t k = FIXED_DEGREE - 1; k >= 0; k--) {
            slope = slope * x[i] + value;
            value = value * x[i] + c[k];
        }
        double step = (value - y[i]) / slope;
        x[i] -= step;
        moving += fabs(step) > tolerance * fabs(x[i]);
    }
    return moving;
}

/* A block steps until all its rows have settled, so that the steps vectorise. */
int plain_solve_blocks(const double *c, int64_t degree, double intercept, double gradient,
                       double tolerance, const double *y, double *x, int64_t count)
{
    if (degree != FIXED_DEGREE)
        return 1;
#pragma omp parallel for
    for (int64_t first = 0; first < count; first += BLOCK) {
        int64_t length = count - first < BLOCK ? count - first : BLOCK;
        for (int64_t i = first; i < first + length; i++)
            x[i] = intercept + gradient * y[i];
        for (int steps = 0; steps < MOST_NEWTON_STEPS; steps++)
            if (newton_step(c, tolerance, y + first, x + first, length) == 0)
                break;
    }
    return 0;
}
