/* One row of a solve task: its equation, where the iteration starts, and its results. */
#ifndef HORNER_REFERENCE_EQUATION_H
#define HORNER_REFERENCE_EQUATION_H

#include "kernels/solve/interface.h"
#include "reference/row.h"

typedef struct equation {
    task_row row;
    bool compensated;
    real y, low, high;
} equation;

typedef struct interval {
    real low, high;
} interval;

/* The equation's interval, with a bound on the roots in place of each infinite end. */
interval REFERENCE(starting_interval)(const equation *problem);

/* The guess; or else the end that stands for an infinite one; or else the point that share of the
 * way along the interval. */
real REFERENCE(starting_point)(const equation *problem, real guess, interval ends, real share);

static inline equation equation_of(task_row row, bool compensated)
{
    return (equation){row, compensated, point(row), setting(row, INTERVAL_LOW),
                      setting(row, INTERVAL_HIGH)};
}

static inline real guess_of(task_row row)
{
    return has(row, GUESSES) ? input(row, GUESSES, 0) : REAL_NAN;
}

static inline real held_within(const equation *problem, real x)
{
    return fmin(fmax(x, problem->low), problem->high);
}

/* `error` is NaN where nothing is proved. */
static inline void output_solution(task_row row, real x, real error, int32_t steps, bool converged)
{
    int status = ROW_NO_CONVERGENCE;
    if (error <= fabs(x) * setting(row, TOLERANCE) * (1 - 4 * UNIT_ROUNDOFF))
        status = ROW_OK;
    else if (!isnan(error) && converged)
        status = ROW_INEXACT;
    output(row, SOLUTIONS, 0, x + 0);
    output(row, ERRORS, 0, error);
    integer_output(row, ITERATIONS, 0, steps);
    integer_output(row, STATUSES, 0, status);
}

#endif
