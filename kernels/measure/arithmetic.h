/* The most fused multiply-adds a second that a device can do.
 *
 * s <- s s + s has no closed form and starts from the row's data, so no compiler can shorten it. It
 * needs no constant and no copy of a register, whichever operand the instruction overwrites. That
 * leaves room for two sequences a row: twice the independent chains of plain Horner. */
#include "kernels/measure/tile.h"

FUNCTION void run_tile(const kernel_job *job, place first)
{
    vreal one[CHAINS];
    vreal other[CHAINS];
    load_points(job, first, CHAINS, one);
    EACH_CHAIN (c, CHAINS)
        other[c] = one[c] * splat(REAL(0.5));

    for (int64_t left = job->arguments.integers[PROBE_ROUNDS]; left > 0; left--) {
        UNROLLED
        for (int step = 0; step < STEPS_A_ROUND; step++) {
            EACH_CHAIN (c, CHAINS) {
                one[c] = vfma(one[c], one[c], one[c]);
                other[c] = vfma(other[c], other[c], other[c]);
            }
        }
    }

    EACH_CHAIN (c, CHAINS)
        one[c] = one[c] + other[c];
    store_results(job, MEASURED, first, CHAINS, one);
}
