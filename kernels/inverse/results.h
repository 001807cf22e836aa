/* Gives each row of a tile its status, and stores its results. */
#ifndef HORNER_KERNELS_INVERSE_RESULTS_H
#define HORNER_KERNELS_INVERSE_RESULTS_H

#include "kernels/inverse/rows.h"
#include "kernels/solve/unmap.h"

FUNCTION mapping mapping_of_piece(const kernel_job *job, const inversion *rows, int c)
{
    (void)rows, (void)c;
    mapping map = shared_mapping(job);
#if GATHERS
    if (map.kind != NOT_MAPPED) {
        map.offset = rows->records.held[RECORD_MAPPING + MAP_OFFSET][c];
        map.scale = rows->records.held[RECORD_MAPPING + MAP_SCALE][c];
        map.offset_tail = rows->records.held[RECORD_MAPPING + MAP_OFFSET_TAIL][c];
        map.scale_tail = rows->records.held[RECORD_MAPPING + MAP_SCALE_TAIL][c];
    }
#endif
    return map;
}

FUNCTION vmask meets_tolerance(const kernel_job *job, const inversion *rows, int c)
{
    /* The last factor keeps the rounded product below the exact one. */
    vreal tolerance = real_argument(job, TOLERANCE) * splat(1 - 4 * UNIT_ROUNDOFF);
    return less_equal(rows->error[c], vabs(rows->t[c]) * tolerance);
}

/* The rows that are not within the tolerance: a root that is exactly the offset, as at 0 or at a
 * knot, and those that take their cell's verdict. Returns the statuses. */
FUNCTION vreal settle_rest(const kernel_job *job, place first, inversion *rows, int c)
{
    vmask is_ok = meets_tolerance(job, rows, c);
    mapping map = mapping_of_piece(job, rows, c);
    vreal y = rows->y[c];
    vreal low = read_word(&rows->records, RECORD_LOW, c);
    vmask is_offset = is_same_number(record_coefficient(job, first, &rows->records, c, 0), y) &
                      less_equal(low, splat(0)) &
                      less_equal(splat(0), read_word(&rows->records, RECORD_HIGH, c)) &
                      mask_not(is_ok) & every_lane(BASIS == MONOMIAL);
    vreal offset = splat(0);
    if (map.kind != NOT_MAPPED) {
        is_offset &= is_zero(map.offset_tail);
        offset = zero_unless(mask_not(is_zero(map.offset)), map.offset);
    }
    vreal target = read_word(&rows->records, RECORD_TARGET, c);
    vreal verdict = choose(equal(target, target), splat(ROW_NO_CONVERGENCE),
                           read_word(&rows->records, RECORD_START, c));
    verdict =
        choose(is_finite(y) | equal(verdict, splat(ROW_UNKNOWN_KEY)), verdict, splat(ROW_INVALID));
    vreal end = choose(equal(verdict, splat(ROW_CLAMPED)), low, vnan());
    rows->t[c] = choose(is_offset, offset, choose(is_ok, rows->t[c], end));
    rows->error[c] = choose(is_offset, splat(0), choose(is_ok, rows->error[c], vnan()));
    rows->rounds[c] = zero_unless(is_ok, rows->rounds[c]);
    return zero_unless(mask_not(is_ok | is_offset), verdict);
}

FUNCTION void unmap_roots(const kernel_job *job, inversion *rows)
{
    EACH_GROUP (c, 1) {
        enclosure x = unmap_root(mapping_of_piece(job, rows, c), rows->t[c], rows->error[c]);
        rows->t[c] = x.value;
        rows->error[c] = choose(is_finite(x.value), x.bound, vnan());
    }
}

/* Whether a tile's results fill whole vectors of their arrays. */
FUNCTION bool has_packed_results(const kernel_job *job, place first)
{
    return chains_are_full(job, first, CHAINS) && is_packed(job, STATUSES) &&
           is_packed(job, SOLUTIONS) && (!has_operand(job, ERRORS) || is_packed(job, ERRORS));
}

/* One test for the whole tile, since scattered bad rows would defeat a branch for each chain. */
FUNCTION bool all_meet_tolerance(const kernel_job *job, place first, const inversion *rows)
{
    GLOBAL const real *later =
        rows_ahead(job, has_operand(job, ERRORS) ? ERRORS : SOLUTIONS, first);
    vmask all_ok = every_lane(true);
    prefetch_chains(later, 0, CHAINS);
    EACH_CHAIN (c, CHAINS)
        all_ok &= meets_tolerance(job, rows, c);
    return !any_lane(mask_not(all_ok));
}

FUNCTION void store_packed_chain(GLOBAL uint8_t *statuses, GLOBAL real *solutions,
                                 GLOBAL real *errors, const inversion *rows, int c, vreal status)
{
    const int64_t row = (int64_t)c * CHAIN_STEP;
    store_uint8_vector(statuses + row, status);
    store_vector(errors + row, rows->error[c]);
    store_vector(solutions + row, rows->t[c]);
}

/* Pass a constant for `are_all_ok`. Errors that are not wanted are overwritten by the solutions. */
FUNCTION void store_packed(const kernel_job *job, place first, inversion *rows, bool are_all_ok)
{
    GLOBAL uint8_t *statuses =
        (GLOBAL uint8_t *)job->operands[STATUSES] + element_index(job, STATUSES, first, 0);
    GLOBAL real *solutions = real_address(job, SOLUTIONS, first, 0);
    GLOBAL real *errors =
        real_address(job, has_operand(job, ERRORS) ? ERRORS : SOLUTIONS, first, 0);
    if (are_all_ok) {
        EACH_CHAIN (c, CHAINS)
            store_packed_chain(statuses, solutions, errors, rows, c, splat(ROW_OK));
        return;
    }
    EACH_GROUP (c, 1)
        store_packed_chain(statuses, solutions, errors, rows, c, settle_rest(job, first, rows, c));
}

/* No result needs `canonical`, since every NaN comes from settle_rest. */
FUNCTION void store_solutions(const kernel_job *job, place first, inversion *rows)
{
    if (job->arguments.mapped != NOT_MAPPED)
        unmap_roots(job, rows);
    if (LANES == 1 || !has_packed_results(job, first)) {
        EACH_GROUP (c, 1) {
            place at = chain_place(first, c);
            store_integer(job, STATUSES, at, 0, settle_rest(job, first, rows, c));
            store_real(job, SOLUTIONS, at, 0, rows->t[c]);
            if (has_operand(job, ERRORS))
                store_real(job, ERRORS, at, 0, rows->error[c]);
        }
    } else if (all_meet_tolerance(job, first, rows)) {
        store_packed(job, first, rows, true);
    } else {
        store_packed(job, first, rows, false);
    }
    if (has_operand(job, ITERATIONS))
        EACH_GROUP (c, 1)
            store_integer(job, ITERATIONS, chain_place(first, c), 0,
                          rows->rounds[c] * splat(STEPS_A_ROUND(PRECISION == 64) + 1));
}

#endif
