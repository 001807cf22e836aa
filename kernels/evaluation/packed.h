/* The commonest job on a processor: one polynomial in powers of t, between packed arrays. Its tiles
 * run in one loop, since finding its way through run_tile would cost a tile of AVX2 as much as
 * eight coefficients. The bits are those of run_tile. */
#ifndef HORNER_KERNELS_EVALUATION_PACKED_H
#define HORNER_KERNELS_EVALUATION_PACKED_H

#include "kernels/evaluation/interface.h"
#include "kernels/evaluation/shared_sum.h"

#define BYTES_AHEAD 3072

/* A tile loads, computes and stores in turn, and the memory would idle while it computes. So it
 * asks for the points of a later tile, and for the values, since an ordinary store first reads its
 * line. The address may lie past the task's end, where the next line or task usually goes on. */
FUNCTION void prefetch_later(GLOBAL const real *array, int chains)
{
    const int line = 64 / (int)sizeof(real);
    UNROLLED for (int offset = 0; offset < chains * LANES; offset += line)
        prefetch_line(array + BYTES_AHEAD / sizeof(real) + offset);
}

#if LANES > 1 && CHAIN_STEP == LANES && BASIS == MONOMIAL
#define HAS_TILE_RUNS

FUNCTION void take_power(GLOBAL const real *coefficient, const vreal t[CHAINS], vreal sum[CHAINS])
{
    vreal term = splat(*coefficient);
    EACH_CHAIN (c, CHAINS)
        sum[c] = vfma(sum[c], t[c], term);
}

/* Horner's rule from the leading coefficient down. It takes two steps a turn, since threads that
 * share a core run short of instructions before arithmetic. With four, GCC spills sums in AVX2. */
FUNCTION void sum_powers(GLOBAL const real *leading, int64_t stride, int64_t degree,
                         const vreal t[CHAINS], vreal sum[CHAINS])
{
    EACH_CHAIN (c, CHAINS)
        sum[c] = splat(*leading);
    GLOBAL const real *coefficient = leading;
    if (degree & 1)
        take_power(coefficient -= stride, t, sum);
    for (int64_t turns = degree >> 1; turns > 0; turns--) {
        take_power(coefficient -= stride, t, sum);
        take_power(coefficient -= stride, t, sum);
    }
}

/* run_tile starts from zero, so that a t that is not finite gives NaN. From a leading coefficient
 * other than zero, such a t gives an infinity or a NaN, so one test of the total finds every lane
 * that needs the canonical NaN. */
FUNCTION void settle_nans(const vreal t[CHAINS], vreal sum[CHAINS])
{
    vreal totals[2] = {sum[0], sum[CHAINS - 1]};
    UNROLLED for (int c = 1; c < CHAINS - 1; c++) totals[c & 1] += sum[c];
    if (any_lane(mask_not(is_finite(totals[0] + totals[1]))))
        EACH_CHAIN (c, CHAINS)
            sum[c] = choose(is_finite(t[c]), canonical(sum[c]), vnan());
}

/* Computes up to `most` full tiles of one line from `first` on, and returns how many; or 0, if the
 * task is of another kind. */
FUNCTION int64_t run_whole_tiles(const kernel_job *job, place first, int64_t most)
{
    const int64_t tile_rows = (int64_t)CHAINS * LANES;
    int64_t degree = job->arguments.degree;
    if (!is_shared(job, COEFFICIENTS) || !is_packed(job, POINTS) || !is_packed(job, VALUES) ||
        degree >= LEAST_SINKING_DEGREE || !chains_are_full(job, first, CHAINS))
        return 0;
    while (degree > 0 && *real_address(job, COEFFICIENTS, first, degree) == 0)
        degree--;
    if (degree == 0)
        return 0;
    GLOBAL const real *leading = real_address(job, COEFFICIENTS, first, degree);
    GLOBAL const real *points = real_address(job, POINTS, first, 0);
    GLOBAL real *values = real_address(job, VALUES, first, 0);
    int64_t tiles = (job->arguments.inner_count - first.inner) / tile_rows;
    tiles = tiles < most ? tiles : most;
    for (int64_t left = tiles; left > 0; left--, points += tile_rows, values += tile_rows) {
        vreal t[CHAINS], sum[CHAINS];
        EACH_CHAIN (c, CHAINS)
            t[c] = load_vector(points + (int64_t)c * LANES);
        prefetch_later(points, CHAINS);
        if (!job->arguments.streaming)
            prefetch_later(values, CHAINS);
        if (job->arguments.mapped)
            EACH_CHAIN (c, CHAINS)
                t[c] = mapped_point(job, t[c]);
        sum_powers(leading, job->arguments.layouts[COEFFICIENTS].column_stride, degree, t, sum);
        settle_nans(t, sum);
        if (job->arguments.streaming)
            EACH_CHAIN (c, CHAINS)
                stream_vector(values + (int64_t)c * LANES, sum[c]);
        else
            EACH_CHAIN (c, CHAINS)
                store_vector(values + (int64_t)c * LANES, sum[c]);
    }
    return tiles;
}

#endif

#endif
