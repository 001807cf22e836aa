/* A tile's rows, and their starts from the records of a prepared inverse. */
#ifndef HORNER_KERNELS_INVERSE_ROWS_H
#define HORNER_KERNELS_INVERSE_ROWS_H

#include "kernels/basis/basis.h"
#include "kernels/inverse/records.h"

typedef struct inversion {
    tile_records records;
    vreal y[CHAINS], t[CHAINS];
    vreal last_term[CHAINS]; /* c_0 - y, taken first so that a small root has a small error */
    vreal factor[CHAINS];    /* nearly 1 / p' */
    vreal error[CHAINS];     /* of t; NaN if there is no proof */
    vreal rounds[CHAINS];
    vmask is_moving[CHAINS];
} inversion;

/* Has the next stage read the rows from the cache. A compiler would hold more of them than there
 * are registers, and so copy them from one place on the stack to another. */
FUNCTION void end_stage(inversion *rows)
{
    (void)rows;
#if defined(__x86_64__) && LANES > 2
    __asm__("" : "+m"(*rows));
#endif
}

/* A tile's loads come first and its stores last. So that the memory does not idle in between, each
 * stage asks for one operand of a later tile. */
FUNCTION GLOBAL const real *rows_ahead(const kernel_job *job, int slot, place first)
{
    first.inner += (int64_t)2 * CHAINS * LANES;
    return real_address(job, slot, within_task(job, first), 0);
}

/* Asks for the rows of `count` chains from `base` on, a cache line at a time. Pass a constant for
 * `count`. */
FUNCTION void prefetch_chains(GLOBAL const real *later, int base, int count)
{
    EACH_CHAIN (i, count)
        if (LANES > 1 && i * LANES * PRECISION % 512 == 0)
            prefetch_line(later + (int64_t)(base + i) * LANES);
}

/* The chains that take their starts, or their proofs, side by side. Each keeps five vectors busy.
 */
#define CHAINS_AT_ONCE (GATHERS_AT_USE && CHAINS % 2 == 0 ? 2 : GROUP_CHAINS(3))

/* Sums the start and its slope for CHAINS_AT_ONCE chains from `base` on. */
FUNCTION void start_group(const kernel_job *job, place first, inversion *rows, int base)
{
    const recurrence step = recurrence_at(MONOMIAL, 0);
    const tile_records *records = &rows->records;
    vreal words[CHAINS], scale[CHAINS], share[CHAINS];
    partial_sum start[CHAINS], slope[CHAINS];
    read_words(records, RECORD_TARGET, base, CHAINS_AT_ONCE, words);
    read_words(records, RECORD_SCALE, base, CHAINS_AT_ONCE, scale);
    EACH_CHAIN (i, CHAINS_AT_ONCE)
        share[i] = (rows->y[base + i] - words[i]) * scale[i];
    read_words(records, RECORD_START + START_DEGREE, base, CHAINS_AT_ONCE, words);
    EACH_CHAIN (i, CHAINS_AT_ONCE)
        start[i] = slope[i] = sum_begin_with(words[i]);
    UNROLLED for (int k = START_DEGREE - 1; k >= 0; k--)
    {
        read_words(records, RECORD_START + k, base, CHAINS_AT_ONCE, words);
        EACH_CHAIN (i, CHAINS_AT_ONCE) {
            if (k < START_DEGREE - 1)
                slope[i] = derivative_step(step, slope[i], share[i], 1, start[i]);
            start[i] = sum_step(step, start[i], share[i], words[i]);
        }
    }
    EACH_CHAIN (i, CHAINS_AT_ONCE) {
        int c = base + i;
        rows->t[c] = sum_finish(start[i]);
        rows->factor[c] = sum_finish(slope[i]) * scale[i];
        rows->last_term[c] = record_coefficient(job, first, records, c, 0) - rows->y[c];
    }
}

FUNCTION void start_from_records(const kernel_job *job, place first, inversion *rows)
{
    load_points(job, first, CHAINS, rows->y);
    end_stage(rows);
    find_records(job, first, rows->y, &rows->records);
    GLOBAL const real *later = rows_ahead(job, has_grid(job) ? SOLUTIONS : POINTS, first);
    EACH_GROUP (base, CHAINS_AT_ONCE) {
        prefetch_chains(later, base, CHAINS_AT_ONCE);
        start_group(job, first, rows, base);
    }
}

#endif
