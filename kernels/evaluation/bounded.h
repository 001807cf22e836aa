/* Plain Horner with its error bound. The values have the same bits as evaluate.h's. */
#include "kernels/evaluation/running_bound.h"

FUNCTION void run_tile(const kernel_job *job, place first)
{
    vreal x[CHAINS];
    enclosure result[CHAINS];
    load_points(job, first, CHAINS, x);
    bool uncertain = has_operand(job, UNCERTAINTIES);
    if (is_shared(job, COEFFICIENTS) && !uncertain)
        enclose_plain(job, first, true, false, x, result);
    else
        enclose_plain(job, first, false, uncertain, x, result);
    EACH_CHAIN (c, CHAINS) {
        place at = chain_place(first, c);
        store_real(job, VALUES, at, 0, canonical(result[c].value));
        store_real(job, BOUNDS, at, 0, bound_or_infinity(result[c].value, result[c].bound));
    }
}
