/* The most bytes a second that a device can move: one addition for each number read. */
#include "kernels/measure/tile.h"

/* `packed` is a constant at each call. */
FUNCTION vreal column(const kernel_job *job, place at, int64_t power, bool packed)
{
    return packed ? load_vector(real_address(job, COEFFICIENTS, at, power))
                  : load_real(job, COEFFICIENTS, at, power);
}

FUNCTION void add_columns(const kernel_job *job, place first, bool packed, vreal *sum)
{
    EACH_CHAIN (c, CHAINS)
        sum[c] = column(job, chain_place(first, c), 0, packed);
    for (int64_t power = 1; power <= job->arguments.degree; power++)
        EACH_CHAIN (c, CHAINS)
            sum[c] = sum[c] + column(job, chain_place(first, c), power, packed);
}

FUNCTION void run_tile(const kernel_job *job, place first)
{
    vreal sum[CHAINS];
    if (tile_is_packed(job, COEFFICIENTS, first))
        add_columns(job, first, true, sum);
    else
        add_columns(job, first, false, sum);
    store_results(job, MEASURED, first, CHAINS, sum);
}
