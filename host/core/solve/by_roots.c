/* The top rung of horner_solve: all real roots in the interval, of which one is taken. */
#include "core/roots/roots.h"
#include "core/solve/ladder.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    BATCH_ROOTS = 1 << 19
};

/* Each row's distinct real roots, ascending, in `degree` slots. */
typedef struct real_roots {
    char *roots, *errors;
    int32_t *counts;
    uint8_t *statuses;
} real_roots;

static horner_status find_real_roots(horner_context *context, const task *rows, real_roots found)
{
    horner_type type = real_type_of(rows->precision);
    const operand *coefficients = &rows->operands[COEFFICIENTS];
    const operand *points = &rows->operands[POINTS];
    bool one_polynomial = task_shares(rows, COEFFICIENTS);
    bool one_target = task_shares(rows, POINTS);
    horner_polynomials polynomials =
        horner_rows(type, coefficients->data, one_polynomial ? 1 : rows->inner_count, rows->degree);
    polynomials.stride = coefficients->inner_stride;
    polynomials.power_stride = coefficients->column_stride;
    polynomials.offset = rows->reals[MAP_OFFSET];
    polynomials.scale = rows->reals[MAP_SCALE];
    horner_points targets = horner_array(type, points->data, one_target ? 1 : rows->inner_count);
    targets.stride = points->inner_stride;
    horner_roots_options options = {.size = sizeof options,
                                    .pairing =
                                        one_polynomial || one_target ? HORNER_EVERY : HORNER_PAIR,
                                    .tolerance = rows->reals[TOLERANCE],
                                    .has_interval = 1,
                                    .low = rows->reals[INTERVAL_LOW],
                                    .high = rows->reals[INTERVAL_HIGH]};
    horner_root_sets sets = {.size = sizeof sets,
                             .roots = {found.roots, 0},
                             .errors = {found.errors, 0},
                             .counts = {found.counts, 0},
                             .statuses = {found.statuses, 0}};
    /* The root finder's own rungs are not those of this job. */
    int64_t counted[3];
    memcpy(counted, context->report.rung_rows, sizeof counted);
    horner_status status = find_roots(context, &polynomials, &targets, &options, &sets);
    memcpy(context->report.rung_rows, counted, sizeof counted);
    return status;
}

/* The root to take is the one nearest to this: a root that is proved but inexact, the guess, or
 * else the end that the iteration starts from. */
static double preferred_point(const task *rows, int64_t row)
{
    if (*status_at(rows, 0, row) == ROW_INEXACT)
        return real_at(rows, SOLUTIONS, row, 0);
    if (rows->operands[GUESSES].data != NULL) {
        double guess = real_at(rows, GUESSES, row, 0);
        if (isfinite(guess))
            return guess;
    }
    return isfinite(rows->reals[INTERVAL_HIGH]) ? -HUGE_VAL : HUGE_VAL;
}

static void answer_row(const task *rows, int64_t row, double x, double error)
{
    bool ok = error == 0 || error < rows->reals[TOLERANCE] * fabs(x);
    task_fill_row(rows, SOLUTIONS, 0, row, x + 0.0);
    task_fill_row(rows, ERRORS, 0, row, error);
    *status_at(rows, 0, row) = ok ? ROW_OK : ROW_INEXACT;
}

/* Rows that are all alike have one set of roots. */
static int64_t set_of_row(const task *rows, int64_t row)
{
    return task_shares(rows, COEFFICIENTS) && task_shares(rows, POINTS) ? 0 : row;
}

static bool is_within_limits(const task *rows)
{
    return rows->degree > 0 && rows->degree <= HORNER_ROOTS_MAX_DEGREE;
}

static void take_root(const task *rows, int64_t row, real_roots found)
{
    int64_t set = set_of_row(rows, row);
    uint8_t status = found.statuses[set];
    if (status != ROW_OK && status != ROW_INEXACT) {
        /* A root that a lower rung has proved outlives a failure here. */
        if (*status_at(rows, 0, row) == ROW_NO_CONVERGENCE)
            *status_at(rows, 0, row) = status;
        return;
    }
    int64_t size = real_size(rows->precision);
    const char *roots = found.roots + set * rows->degree * size;
    double preferred = preferred_point(rows, row);
    int64_t best = 0;
    while (best + 1 < found.counts[set] &&
           0.5 * task_read_real(rows, roots + best * size) +
                   0.5 * task_read_real(rows, roots + (best + 1) * size) <
               preferred)
        best++;
    /* The true root is in the interval, so moving x into it cannot add to the error. */
    double x = fmin(fmax(task_read_real(rows, roots + best * size), rows->reals[INTERVAL_LOW]),
                    rows->reals[INTERVAL_HIGH]);
    double error = task_read_real(rows, found.errors + (set * rows->degree + best) * size);
    answer_row(rows, row, x, error);
}

static horner_status settle_batch(horner_context *context, const task *rows)
{
    int64_t count = rows->inner_count;
    int64_t plane = count * rows->degree * real_size(rows->precision);
    char *block = scratch_take(context, (size_t)(2 * plane + 5 * count));
    if (block == NULL)
        return fail_memory(context);
    real_roots found = {block, block + plane, (int32_t *)(block + 2 * plane),
                        (uint8_t *)block + 2 * plane + 4 * count};
    horner_status status = find_real_roots(context, rows, found);
    for (int64_t row = 0; status == HORNER_OK && row < count; row++)
        take_root(rows, row, found);
    scratch_return(context, block);
    return status;
}

static horner_status settle(horner_context *context, const task *rows, const void *settings)
{
    (void)settings;
    horner_status status = HORNER_OK;
    task batch;
    for (task_cursor cursor = {0};
         status == HORNER_OK && task_next(rows, BATCH_ROOTS / rows->degree, &cursor, &batch);)
        status = settle_batch(context, &batch);
    return status;
}

/* Beside a root that is too large there may be one that is not. */
static horner_status settle_within_range(horner_context *context, const task *rows,
                                         const void *settings)
{
    double largest = rows->precision == PRECISION_F64 ? DBL_MAX : (double)FLT_MAX;
    task finite = *rows;
    finite.reals[INTERVAL_LOW] = fmax(rows->reals[INTERVAL_LOW], -largest);
    finite.reals[INTERVAL_HIGH] = fmin(rows->reals[INTERVAL_HIGH], largest);
    return finite.reals[INTERVAL_LOW] <= finite.reals[INTERVAL_HIGH]
               ? settle(context, &finite, settings)
               : HORNER_OK;
}

horner_status solve_by_roots(horner_context *context, const task *chunk, const void *settings)
{
    if (!is_within_limits(chunk))
        return HORNER_OK;
    context->report.rung_rows[2] += chunk->inner_count;
    horner_status status = settle(context, chunk, settings);
    if (status != HORNER_OK)
        return status;
    return run_on_statuses(context, chunk, STATUS_BIT(ROW_OVERFLOW), settle_within_range, settings);
}

horner_status solve_between_neighbours(horner_context *context, const task *chunk,
                                       const void *settings)
{
    (void)settings;
    if (!is_within_limits(chunk))
        return HORNER_OK;
    int32_t *counts = scratch_take(context, 2 * (size_t)chunk->inner_count * sizeof *counts);
    if (counts == NULL)
        return fail_memory(context);
    int32_t *counts_at_end = counts + chunk->inner_count;
    double low = chunk->reals[INTERVAL_LOW];
    double high = chunk->reals[INTERVAL_HIGH];
    task lower_end = *chunk;
    lower_end.reals[INTERVAL_HIGH] = low;
    horner_status status = find_real_roots(context, chunk, (real_roots){.counts = counts});
    if (status == HORNER_OK)
        status = find_real_roots(context, &lower_end, (real_roots){.counts = counts_at_end});
    for (int64_t row = 0; status == HORNER_OK && row < chunk->inner_count; row++)
        if (counts[set_of_row(chunk, row)] > counts_at_end[set_of_row(chunk, row)])
            answer_row(chunk, row, high, high - low);
    scratch_return(context, counts);
    return status;
}
