/* Nested Horner in two to four variables; with DETAILED, the gradient and a bound too.
 *
 * A finished sum is a coefficient of the next level, and its bound is that coefficient's
 * uncertainty, so every step is one of kernels/basis/basis.h. */
#include "kernels/basis/basis.h"
#include "kernels/multivariate/interface.h"

/* NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is declared. */
#define EACH_LEVEL(level) UNROLLED for (int level = 0; (level) < MOST_VARIABLES; (level)++)

/* The sum that is open at one level. Its derivatives are by the variables of the levels up to it.
 */
typedef struct open_sum {
    vreal t;
    partial_sum sum;
#if DETAILED
    partial_sum derivatives[MOST_VARIABLES];
    vreal radius;
    running_bound bound;
#endif
} open_sum;

FUNCTION open_sum emptied(open_sum level)
{
    level.sum = sum_begin();
#if DETAILED
    EACH_LEVEL(by)
    level.derivatives[by] = sum_begin();
    level.bound = bound_begin();
#endif
    return level;
}

FUNCTION mapping variable_mapping(const kernel_job *job, int variable)
{
    GLOBAL const real *own =
        table_of(job, NESTING_SETTINGS) + (int64_t)variable * VARIABLE_SETTINGS;
    mapping map;
    map.kind = job->arguments.mapped;
    map.offset = splat(own[VARIABLE_OFFSET]);
    map.scale = splat(own[VARIABLE_SCALE]);
    map.floor = splat(own[VARIABLE_FLOOR]);
    map.offset_tail = map.scale_tail = splat(0);
    return map;
}

/* The host lists the coordinates and settings by level, so that every slot is a constant. */
FUNCTION open_sum opened(const kernel_job *job, place at, int level)
{
    open_sum own;
    own.t = splat(0);
#if DETAILED
    own.radius = splat(0);
#endif
    if (level < 2 || level < job->arguments.integers[VARIABLE_COUNT]) {
        mapping map = variable_mapping(job, level);
        own.t = map_point(map, load_real(job, COORDINATES + level, at, 0));
#if DETAILED
        own.radius = bound_radius(MONOMIAL, map, own.t);
#endif
    }
    return emptied(own);
}

FUNCTION open_sum with_coefficient(open_sum line, vreal coefficient)
{
    recurrence step = recurrence_at(MONOMIAL, 0);
#if DETAILED
    line.derivatives[0] = derivative_step(step, line.derivatives[0], line.t, 1, line.sum);
#endif
    line.sum = sum_step(step, line.sum, line.t, coefficient);
#if DETAILED
    line.bound = bound_step(bound_meets(line.bound, coefficient), line.radius, line.sum);
#endif
    return line;
}

/* The mapping's share of the error is a multiple of the bound, which is taken once, at the end. */
FUNCTION open_sum with_inner_sum(open_sum outer, int level, open_sum inner)
{
    recurrence step = recurrence_at(MONOMIAL, 0);
#if DETAILED
    EACH_LEVEL(by)
    {
        partial_sum so_far = outer.derivatives[by];
        if (by < level)
            outer.derivatives[by] =
                sum_step(step, so_far, outer.t, sum_finish(inner.derivatives[by]));
        else if (by == level)
            outer.derivatives[by] = derivative_step(step, so_far, outer.t, 1, outer.sum);
    }
#endif
    outer.sum = sum_step(step, outer.sum, outer.t, sum_finish(inner.sum));
#if DETAILED
    outer.bound = uncertain_bound_step(outer.bound, outer.radius, outer.sum,
                                       bound_finish(MONOMIAL, NOT_MAPPED, inner.bound));
#else

    (void)level;
#endif
    return outer;
}

FUNCTION GLOBAL const int32_t *first_line(const kernel_job *job)
{
    return (GLOBAL const int32_t *)job->operands[NESTING_PLAN];
}

FUNCTION void sum_line(const kernel_job *job, place first, GLOBAL const int32_t *line,
                       open_sum sums[CHAINS][MOST_VARIABLES])
{
    for (int k = 0; k < line[LINE_TERMS]; k++) {
        int column = line[LINE_COLUMNS + k];
        if (column == ABSENT_TERM || is_shared(job, COEFFICIENTS)) {
            vreal coefficient =
                column == ABSENT_TERM ? splat(0) : load_coefficient(job, first, column, true);
            EACH_CHAIN (c, CHAINS)
                sums[c][0] = with_coefficient(sums[c][0], coefficient);
        } else {
            EACH_CHAIN (c, CHAINS)
                sums[c][0] = with_coefficient(
                    sums[c][0], load_coefficient(job, chain_place(first, c), column, false));
        }
    }
}

/* A result that is not finite comes from an input that is not, or else from overflow. */
FUNCTION vreal status_of_failure(const kernel_job *job, place at)
{
    vmask is_valid = every_lane(true);
    EACH_LEVEL(level)
    if (level < job->arguments.integers[VARIABLE_COUNT])
        is_valid &= is_finite(load_real(job, COORDINATES + level, at, 0));
    for (int64_t column = 0; column <= job->arguments.degree; column++)
        is_valid &= is_finite(load_real(job, COEFFICIENTS, at, column));
    return choose(is_valid, splat(ROW_OVERFLOW), splat(ROW_INVALID));
}

FUNCTION void store_row(const kernel_job *job, place at, open_sum whole)
{
    vreal value = sum_finish(whole.sum);
    vmask is_ok = is_finite(value);
    store_real(job, NESTED_VALUES, at, 0, canonical(value));
#if DETAILED
    int variables = (int)job->arguments.integers[VARIABLE_COUNT];
    if (has_operand(job, NESTED_BOUNDS))
        store_real(
            job, NESTED_BOUNDS, at, 0,
            bound_or_infinity(value, bound_finish(MONOMIAL, job->arguments.mapped, whole.bound)));
    EACH_LEVEL(level)
    {
        if (level >= variables || !has_operand(job, NESTED_GRADIENTS))
            continue;
        vreal slope =
            unmap_derivative(variable_mapping(job, level), sum_finish(whole.derivatives[level]), 1);
        store_real(job, NESTED_GRADIENTS, at, variables - 1 - level, canonical(slope));
        is_ok &= is_finite(slope);
    }
#endif
    if (!has_operand(job, STATUSES))
        return;
    vreal status = splat(ROW_OK);
    if (any_lane(mask_not(is_ok)))
        status = choose(is_ok, status, status_of_failure(job, at));
    store_integer(job, STATUSES, at, 0, status);
}

FUNCTION void run_tile(const kernel_job *job, place first)
{
    open_sum sums[CHAINS][MOST_VARIABLES];
    EACH_CHAIN (c, CHAINS)
        EACH_LEVEL(level)
    sums[c][level] = opened(job, chain_place(first, c), level);
    GLOBAL const int32_t *line = first_line(job);
    for (int64_t done = 0; done < job->arguments.integers[LINE_COUNT]; done++) {
        sum_line(job, first, line, sums);
        UNROLLED for (int level = 1; level < MOST_VARIABLES; level++)
        {
            if (level > 1 && level > line[LINE_CARRIES])
                continue;
            EACH_CHAIN (c, CHAINS) {
                sums[c][level] = with_inner_sum(sums[c][level], level, sums[c][level - 1]);
                sums[c][level - 1] = emptied(sums[c][level - 1]);
            }
        }
        line += LINE_COLUMNS + line[LINE_TERMS];
    }
    open_sum wholes[CHAINS];
    EACH_CHAIN (c, CHAINS) {
        wholes[c] = sums[c][1];
        UNROLLED for (int level = 2; level < MOST_VARIABLES; level++)
        {
            if (level < job->arguments.integers[VARIABLE_COUNT])
                wholes[c] = sums[c][level];
        }
    }
    EACH_CHAIN_IN_TURN(c, CHAINS)
    store_row(job, chain_place(first, c), wholes[c]);
}
