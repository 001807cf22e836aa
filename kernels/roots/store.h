/* Writes each lane's roots to its own row of the results. */
#ifndef HORNER_KERNELS_ROOTS_STORE_H
#define HORNER_KERNELS_ROOTS_STORE_H

#include "kernels/roots/proof.h"

typedef struct lane_table {
    real numbers[CAPACITY][LANES];
} lane_table;

FUNCTION int rows_from(const kernel_job *job, place at)
{
    int64_t left = job->arguments.inner_count - at.inner;
    return left < LANES ? (int)left : LANES;
}

/* `imaginary` is used if there are two parts. */
FUNCTION void store_table(const kernel_job *job, int slot, place at, int width, int parts,
                          const lane_table *table, const lane_table *imaginary)
{
    if (!has_operand(job, slot))
        return;
    const kernel_layout *layout = &job->arguments.layouts[slot];
    GLOBAL real *first =
        (GLOBAL real *)job->operands[slot] + parts * element_index(job, slot, at, 0);
    for (int lane = 0; lane < rows_from(job, at); lane++) {
        EACH_UP (i, 0, width) {
            GLOBAL real *to =
                first + parts * (lane * layout->inner_stride + i * layout->column_stride);
            to[0] = table->numbers[i][lane];
            if (parts == 2)
                to[1] = imaginary->numbers[i][lane];
        }
    }
}

FUNCTION void store_multiplicities(const kernel_job *job, place at, int width, vreal count)
{
    if (!has_operand(job, ROOT_MULTIPLICITIES))
        return;
    const kernel_layout *layout = &job->arguments.layouts[ROOT_MULTIPLICITIES];
    GLOBAL int32_t *first = (GLOBAL int32_t *)job->operands[ROOT_MULTIPLICITIES] +
                            element_index(job, ROOT_MULTIPLICITIES, at, 0);
    real counts[LANES];
    to_lanes(counts, count);
    for (int lane = 0; lane < rows_from(job, at); lane++)
        EACH_UP (i, 0, width)
            first[lane * layout->inner_stride + i * layout->column_stride] = i < (int)counts[lane];
}

/* The first `width` discs, of which the first `count` are simple roots. */
FUNCTION void store_discs(const kernel_job *job, place at, int width, int parts,
                          const disc discs[CAPACITY], vreal count)
{
    lane_table re, im, radii;
    EACH_UP (i, 0, width) {
        to_lanes(re.numbers[i], discs[i].centre.re);
        if (parts == 2)
            to_lanes(im.numbers[i], discs[i].centre.im);
        to_lanes(radii.numbers[i], discs[i].radius);
    }
    store_table(job, ROOTS, at, width, parts, &re, &im);
    store_table(job, ROOT_ERRORS, at, width, 1, &radii, &radii);
    store_multiplicities(job, at, width, count);
}

#endif
