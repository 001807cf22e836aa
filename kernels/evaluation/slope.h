/* p(x) and the divided difference (p(y) - p(x)) / (y - x).
 *
 * The partial sums of Horner's rule at x are the coefficients of (p(y) - p(x)) / (y - x) as a
 * polynomial in y, so a second chain evaluates that quotient at y as they appear. */
#include "kernels/evaluation/interface.h"
#include "kernels/prelude/prelude.h"

FUNCTION void divided_difference(const kernel_job *job, place first, bool shared)
{
    vreal x[CHAINS];
    vreal y[CHAINS];
    vreal sum[CHAINS];
    vreal slope[CHAINS];
    EACH_CHAIN (c, CHAINS) {
        x[c] = mapped_point(job, load_point(job, chain_place(first, c)));
        y[c] = mapped_point(job, load_real(job, SECOND_POINTS, chain_place(first, c), 0));
        sum[c] = slope[c] = splat(0);
    }
    for (int64_t power = job->arguments.degree; power >= 0; power--) {
        EACH_CHAIN (c, CHAINS) {
            slope[c] = vfma(slope[c], y[c], sum[c]);
            sum[c] =
                vfma(sum[c], x[c], load_coefficient(job, chain_place(first, c), power, shared));
        }
    }
    EACH_CHAIN (c, CHAINS) {
        if (job->arguments.mapped)
            slope[c] /= real_argument(job, MAP_SCALE);
        store_real(job, VALUES, chain_place(first, c), 0, canonical(sum[c]));
        store_real(job, SLOPES, chain_place(first, c), 0, canonical(slope[c]));
    }
}

FUNCTION void run_tile(const kernel_job *job, place first)
{
    if (is_shared(job, COEFFICIENTS))
        divided_difference(job, first, true);
    else
        divided_difference(job, first, false);
}
