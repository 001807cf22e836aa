/* How the measuring kernels move their rows: as cheaply as plain Horner does. */
#ifndef HORNER_KERNELS_MEASURE_TILE_H
#define HORNER_KERNELS_MEASURE_TILE_H

#include "kernels/measure/interface.h"
#include "kernels/prelude/prelude.h"

/* Whether the tile's part of an operand's column is whole vectors of neighbouring elements. */
FUNCTION bool tile_is_packed(const kernel_job *job, int slot, place first)
{
    return is_packed(job, slot) && chains_are_full(job, first, CHAINS);
}

FUNCTION void store_tile_results(const kernel_job *job, place first, const vreal *results)
{
    GLOBAL real *to = real_address(job, MEASURED, first, 0);
    if (!tile_is_packed(job, MEASURED, first)) {
        EACH_CHAIN (c, CHAINS)
            store_real(job, MEASURED, chain_place(first, c), 0, canonical(results[c]));
    } else if (job->arguments.streaming) {
        EACH_CHAIN (c, CHAINS)
            stream_vector(to + (int64_t)c * CHAIN_STEP, canonical(results[c]));
    } else {
        EACH_CHAIN (c, CHAINS)
            store_vector(to + (int64_t)c * CHAIN_STEP, canonical(results[c]));
    }
}

#endif
