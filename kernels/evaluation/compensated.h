/* Compensated Horner: as accurate as plain Horner in twice the precision, rounded once. */
#include "kernels/evaluation/running_bound.h"

/* Where no bound is wanted, the compiler drops a third of the work. */
FUNCTION void values_alone(const kernel_job *job, place first, bool inexact_t,
                           const vreal x[CHAINS])
{
    enclosure result[CHAINS];
    enclose_compensated(job, first, true, inexact_t, x, result);
    EACH_CHAIN (c, CHAINS)
        store_real(job, VALUES, chain_place(first, c), 0, rounded_enclosure(result[c]).value);
}

FUNCTION void run_tile(const kernel_job *job, place first)
{
    vreal x[CHAINS];
    enclosure result[CHAINS];
    load_points(job, first, CHAINS, x);
    bool shared = is_shared(job, COEFFICIENTS);
    if (shared && !has_operand(job, BOUNDS) && !has_operand(job, STATUSES)) {
        if (argument_is_inexact(job))
            values_alone(job, first, true, x);
        else
            values_alone(job, first, false, x);
        return;
    }
    if (!shared)
        enclose_compensated(job, first, false, argument_is_inexact(job), x, result);
    else if (argument_is_inexact(job))
        enclose_compensated(job, first, true, true, x, result);
    else
        enclose_compensated(job, first, true, false, x, result);
    EACH_CHAIN (c, CHAINS) {
        place at = chain_place(first, c);
        enclosure rounded = rounded_enclosure(result[c]);
        store_real(job, VALUES, at, 0, rounded.value);
        if (has_operand(job, BOUNDS))
            store_real(job, BOUNDS, at, 0, rounded.bound);
        if (has_operand(job, STATUSES))
            store_integer(job, STATUSES, at, 0,
                          choose(is_correctly_rounded(rounded), splat(ROW_OK), splat(ROW_INEXACT)));
    }
}
