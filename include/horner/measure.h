/* Yardsticks for a benchmark: work that shows what a device can do at best, and the ways of
 * evaluating that Horner's rule replaces. They run on the context's backend like any other job, and
 * horner_get_report gives their time. Each has a defined result, the same on every backend, so that
 * a caller can check that the work was done. Real data. */
#ifndef HORNER_MEASURE_H
#define HORNER_MEASURE_H

#include <horner/arrays.h>

#define HORNER_FMAS_A_ROUND 16
#define HORNER_MAX_ROUNDS 100000

/* Arithmetic with next to no memory traffic: rounds * HORNER_FMAS_A_ROUND fused multiply-adds for
 * each point x. Two sequences s <- s s + s start at x and at x / 2 and take half of them each; the
 * result is the sum of their ends. For x in [-0.5, -0.1] they creep towards 0, changing at every
 * step and never leaving the normal range. */
HORNER_API horner_status horner_probe_arithmetic(horner_context *context,
                                                 const horner_points *points, int64_t rounds,
                                                 horner_output values);

/* Memory traffic with next to no arithmetic: the sum of each polynomial's coefficients, from the
 * constant term up. With horner_planes, degree 0 is a copy and a higher degree mostly reads. */
HORNER_API horner_status horner_probe_memory(horner_context *context,
                                             const horner_polynomials *polynomials,
                                             horner_output sums);

/* Degree n takes n additions either way. Horner's rule takes n multiplications. */
typedef enum horner_powers {
    HORNER_POWERS_RUNNING = 0, /* each power from the one before: 2n - 1 multiplications */
    HORNER_POWERS_AFRESH = 1   /* each term on its own: n (n + 1) / 2 multiplications */
} horner_powers;

/* A row of this degree is 8 million multiplications, and a device cannot stop within a row. */
#define HORNER_MAX_AFRESH_DEGREE 4096

/* Every polynomial at every point as c[0] + c[1] x + c[2] x^2 + ..., term by term. It is tiled and
 * fused like horner_evaluate, so that the two differ in method alone. */
HORNER_API horner_status horner_evaluate_terms(horner_context *context,
                                               const horner_polynomials *polynomials,
                                               const horner_points *points, horner_powers powers,
                                               horner_output values);

/* Wrappers that pass each struct's size: see <horner/sizes.h>. scripts/wrappers.py writes them. */
#ifndef HORNER_NO_WRAPPERS
/* clang-format off */
HORNER_WRAPPER(horner_probe_arithmetic, (horner_context *context_, const horner_points *points_,
     int64_t rounds_, horner_output values_),
    (context_, HORNER_IN(horner_points, points_), rounds_, values_))
#define horner_probe_arithmetic horner_probe_arithmetic_sized
HORNER_WRAPPER(horner_probe_memory, (horner_context *context_,
     const horner_polynomials *polynomials_, horner_output sums_),
    (context_, HORNER_IN(horner_polynomials, polynomials_), sums_))
#define horner_probe_memory horner_probe_memory_sized
HORNER_WRAPPER(horner_evaluate_terms, (horner_context *context_,
     const horner_polynomials *polynomials_, const horner_points *points_, horner_powers powers_,
     horner_output values_),
    (context_, HORNER_IN(horner_polynomials, polynomials_), HORNER_IN(horner_points, points_),
     powers_, values_))
#define horner_evaluate_terms horner_evaluate_terms_sized
/* clang-format on */
#endif

#endif
