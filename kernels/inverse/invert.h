/* Solves p(x) = y from a prepared inverse; see interface.h, and docs/solve-proofs.md for the proof.
 *
 * A row looks up its target's stretch, whose polynomial gives a start and nearly 1 / p'. The chord
 * method goes on from there, with no division. The proof is its last residual: the slope is known
 * to keep away from 0, so a root is within (|residual| + its rounding) / min |p'|. A row that this
 * leaves in doubt ends as ROW_NO_CONVERGENCE, for the ladder.
 *
 * With GATHERS=0 all rows meet one piece, which is the task's own COEFFICIENTS and mapping. */
#include "kernels/inverse/results.h"

/* An iterate has converged once its residual is within this many times what rounding alone could
 * leave. The step that led to it had the same noise, so 2 would be typical. */
#define CONVERGED 4

/* p(t) - y. A series needs a running bound, where powers of t have one in their record. */
FUNCTION void sum_residuals(const kernel_job *job, place first, inversion *rows, bool is_bounded,
                            vreal residual[CHAINS], vreal bound[CHAINS])
{
    const int basis = basis_of(job);
    partial_sum sum[CHAINS];
    running_bound running[CHAINS];
    vreal radius[CHAINS];
    EACH_CHAIN (c, CHAINS) {
        vreal leading = record_coefficient(job, first, &rows->records, c, job->arguments.degree);
        sum[c] = sum_begin_with(leading);
        radius[c] = is_bounded ? series_radius(vabs(rows->t[c])) : splat(1);
        running[c] = bound_step(bound_meets(bound_begin(), leading), radius[c], sum[c]);
    }
    /* A compiler would work a shared coefficient's address out afresh in every step. */
    place line = first;
    line.inner = 0;
    GLOBAL const real *shared = GATHERS ? 0 : real_address(job, COEFFICIENTS, line, 0);
    /* NOLINTNEXTLINE(clang-analyzer-deadcode.DeadStores): unused where records are gathered */
    const int64_t stride = job->arguments.layouts[COEFFICIENTS].column_stride;
    for (int64_t k = job->arguments.degree - 1; k > 0; k--) {
        KEEP_IN_MEMORY(rows->t);
        recurrence step = recurrence_at(basis, k);
        EACH_CHAIN (c, CHAINS) {
            vreal coefficient = GATHERS ? record_coefficient(job, first, &rows->records, c, k)
                                        : splat(shared[k * stride]);
            sum[c] = sum_step(step, sum[c], rows->t[c], coefficient);
            if (is_bounded)
                running[c] = bound_step(bound_meets(running[c], coefficient), radius[c], sum[c]);
        }
    }
    KEEP_IN_MEMORY(rows->t);
    EACH_CHAIN (c, CHAINS) {
        sum[c] = sum_step(recurrence_at(basis, 0), sum[c], rows->t[c], rows->last_term[c]);
        residual[c] = sum_finish(sum[c]);
        if (is_bounded)
            bound[c] = bound_finish(basis, NOT_MAPPED, bound_step(running[c], radius[c], sum[c]));
    }
}

/* Some NaN, which settle_rest replaces. A blend would take two instructions more. */
FUNCTION vreal nan_unless(vmask condition, vreal a)
{
#ifdef MASKS_ARE_VECTORS
    return vreal_of(bits_of(a) | mask_not(condition));
#else
    return choose(condition, a, vnan());
#endif
}

/* The root is within `reach` of t, if that much lies in the stretch, and so within reach + |step|
 * of the next iterate. The stretch's numbers are rounded up by enough for these roundings, and for
 * that of the residual itself. Takes `count` chains from `base` on, a stage at a time for all. */
FUNCTION void take_proved_steps(inversion *rows, int base, int count, bool is_first,
                                const vreal residual[CHAINS], const vreal bound[CHAINS])
{
    vreal reciprocal_slope[CHAINS], sum_noise[CHAINS], floor[CHAINS], step[CHAINS], error[CHAINS];
    read_words(&rows->records, RECORD_RECIPROCAL_SLOPE, base, count, reciprocal_slope);
    if (BASIS == MONOMIAL)
        read_words(&rows->records, RECORD_NOISE, base, count, sum_noise);
    EACH_CHAIN (i, count) {
        int c = base + i;
        vreal size = vabs(rows->t[c]);
        /* The rounding of c_0 - y, and underflow; then that of the sum. */
        vreal noise =
            vfma(vabs(rows->last_term[c]), splat(UNIT_ROUNDOFF), splat(16 * SMALLEST_NORMAL));
        noise = BASIS == MONOMIAL ? vfma(sum_noise[i], size, noise) : noise + bound[c];
        floor[i] = vfma(noise, reciprocal_slope[i],
                        vfma(size, splat(UNIT_ROUNDOFF), splat(8 * SMALLEST_NORMAL)));
        step[i] = residual[c] * rows->factor[c];
    }
    EACH_CHAIN (i, count)
        error[i] = vfma(vabs(residual[base + i]), reciprocal_slope[i], floor[i] + vabs(step[i])) *
                   splat(1 + 16 * UNIT_ROUNDOFF);
    vreal low[CHAINS], high[CHAINS];
    read_words(&rows->records, RECORD_LOW, base, count, low);
    read_words(&rows->records, RECORD_HIGH, base, count, high);
    EACH_CHAIN (i, count) {
        int c = base + i;
        vreal next = rows->t[c] - step[i];
        vmask is_proved = less(low[i], next - error[i]) & less(next + error[i], high[i]);
        vmask is_far = less(splat(CONVERGED) * floor[i], vabs(step[i]));
        vreal proved = nan_unless(is_proved, error[i]);
        vmask moves = is_first ? every_lane(true) : rows->is_moving[c];
        rows->t[c] = is_first ? next : choose(moves, next, rows->t[c]);
        rows->error[c] = is_first ? proved : choose(moves, proved, rows->error[c]);
        rows->rounds[c] = is_first ? splat(1) : rows->rounds[c] + zero_unless(moves, splat(1));
        rows->is_moving[c] = is_first ? is_far : moves & is_far;
    }
}

/* Returns whether some row needs another round. Pass a constant for `is_first`. */
FUNCTION bool take_round(const kernel_job *job, place first, inversion *rows, bool is_first)
{
    vreal bound[CHAINS];
    for (int step = 0; step < STEPS_A_ROUND(PRECISION == 64); step++) {
        vreal residual[CHAINS];
        end_stage(rows);
        sum_residuals(job, first, rows, false, residual, bound);
        EACH_CHAIN (c, CHAINS) {
            vreal next = vfma(-residual[c], rows->factor[c], rows->t[c]);
            rows->t[c] = is_first ? next : choose(rows->is_moving[c], next, rows->t[c]);
        }
    }
    vreal residual[CHAINS];
    end_stage(rows);
    sum_residuals(job, first, rows, BASIS != MONOMIAL, residual, bound);
    vmask any_moving = every_lane(false);
    GLOBAL const real *later = rows_ahead(job, SOLUTIONS, first);
    const int group = is_first ? CHAINS_AT_ONCE : 1;
    EACH_GROUP (base, group) {
        take_proved_steps(rows, base, group, is_first, residual, bound);
        prefetch_chains(later, base, group);
        EACH_CHAIN (i, group)
            any_moving |= rows->is_moving[base + i];
    }
    return any_lane(any_moving);
}

FUNCTION void run_tile(const kernel_job *job, place first)
{
    inversion rows;
    start_from_records(job, first, &rows);
    bool is_open = take_round(job, first, &rows, true);
    for (int round = 1; is_open && round < MOST_ROUNDS; round++)
        is_open = take_round(job, first, &rows, false);
    store_solutions(job, first, &rows);
}
