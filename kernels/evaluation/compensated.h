/* Compensated Horner: as accurate as plain Horner in twice the precision, rounded once. */
#include "kernels/evaluation/running_bound.h"

FUNCTION void run_tile(const kernel_job *job, place first)
{
    vreal x[CHAINS];
    enclosure result[CHAINS];
    EACH_CHAIN (c, CHAINS)
        x[c] = load_point(job, chain_place(first, c));
    if (!is_shared(job, COEFFICIENTS))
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
