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

#endif
