/* A row's interval, guess and results. */
#ifndef HORNER_KERNELS_SOLVE_ROW_H
#define HORNER_KERNELS_SOLVE_ROW_H

#include "kernels/prelude/prelude.h"
#include "kernels/solve/interface.h"

FUNCTION bool interval_is_finite(const kernel_job *job)
{
    return any_lane(is_finite(real_argument(job, INTERVAL_LOW)) &
                    is_finite(real_argument(job, INTERVAL_HIGH)));
}

/* NaN becomes the lower end. */
FUNCTION vreal within_interval(const kernel_job *job, vreal x)
{
    return vmin(vmax(x, real_argument(job, INTERVAL_LOW)), real_argument(job, INTERVAL_HIGH));
}

/* NaN where there is none. */
FUNCTION vreal load_guess(const kernel_job *job, place at)
{
    return has_operand(job, GUESSES) ? load_real(job, GUESSES, at, 0) : vnan();
}

/* `error` holds where `proved`; `converged` says that more steps would not reduce it. */
FUNCTION void store_row(const kernel_job *job, place at, vreal x, vreal error, vreal iterations,
                        vmask proved, vmask converged)
{
    /* The last factor keeps the rounded product below the exact one. */
    vreal allowed = vabs(x) * real_argument(job, TOLERANCE) * splat(1 - 4 * UNIT_ROUNDOFF);
    vmask ok = proved & less_equal(error, allowed);
    vreal otherwise = choose(proved & converged, splat(ROW_INEXACT), splat(ROW_NO_CONVERGENCE));
    store_real(job, SOLUTIONS, at, 0, canonical(x + splat(0)));
    store_integer(job, STATUSES, at, 0, choose(ok, splat(ROW_OK), otherwise));
    if (has_operand(job, ERRORS))
        store_real(job, ERRORS, at, 0, choose(proved, error, vnan()));
    if (has_operand(job, ITERATIONS))
        store_integer(job, ITERATIONS, at, 0, iterations);
}

#endif
