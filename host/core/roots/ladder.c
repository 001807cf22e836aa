/* The order in which methods are tried on a row. settle_rows runs the first two on the caller's
 * arrays, where most rows end, and settle_group runs the others on packed rows of one shape.
 *
 *   1. isolation in an interval   real roots between finite ends, in powers, to degree 10
 *   2. plain lanes                to degree 64
 *   3. compensated lanes          the same
 *   4. sweeps                     any degree: plain, compensated, then single roots refined
 *   5. exact arithmetic           whatever is left
 */
#include "core/roots/sweeps.h"
#include "exact/roots/solve.h"

#include <string.h>

enum {
    UNSETTLED = STATUS_BIT(ROW_NO_CONVERGENCE),
    SAMPLED_ROWS = 32,
    COEFFICIENTS_A_SLICE = 1 << 19,
    /* Above this degree, a lane kernel's products can leave the range of f32 for ordinary roots. A
     * sweep keeps their exponents apart. */
    HIGHEST_DEGREE_IN_RANGE = 32,
    /* Above this degree, the exact rung takes several times as long as refining one root. */
    HIGHEST_QUICK_DEGREE = 8
};

typedef struct row_group {
    const root_settings *settings;
    row_shape shape;
    bool has_tried_plain_lanes; /* on the untrimmed rows */
} row_group;

static bool takes_lanes(const root_settings *settings, const task *rows)
{
    return settings->method == HORNER_METHOD_ABERTH && has_lane_kernel(rows);
}

/* Whether to try sweeps on rows that the lane kernels left. Only sweeps enclose a cluster, which is
 * needed if --accuracy rules out the exact rung. Only sweeps refine a single root, which avoids a
 * slow exact rung; in powers, such a root is near x = 0 under an offset, or near an interval's end.
 */
static bool sweeps_may_help(const root_settings *settings, const task *rows)
{
    const bool may_have_hard_root = rows->mapped != NOT_MAPPED || rows->integers[REAL_ONLY];
    return last_rung_of(settings) < RUNG_EXACT || !is_in_powers(rows) ||
           rows->degree > (may_have_hard_root ? HIGHEST_QUICK_DEGREE : HIGHEST_DEGREE_IN_RANGE);
}

static horner_status leave_without_roots(const task *rows, uint8_t status)
{
    for (int64_t row = 0; row < rows->inner_count; row++)
        write_root_set(rows, (row_place){0, row}, NULL, 0, status);
    return HORNER_OK;
}

static horner_status settle_exactly(horner_context *context, const task *rows)
{
    int64_t *unsettled = scratch_take(context, (size_t)task_rows(rows) * sizeof *unsettled);
    if (unsettled == NULL)
        return fail_memory(context);
    const int64_t count = list_unsettled_rows(rows, unsettled);
    horner_status status = find_roots_exactly(context, rows, unsettled, count);
    scratch_return(context, unsettled);
    return status;
}

/* For packed rows of one shape. It takes a row_group. */
static horner_status settle_group(horner_context *context, const task *packed, const void *shared)
{
    const row_group *group = shared;
    const root_settings *settings = group->settings;
    const rung last_rung = last_rung_of(settings);
    if (!group->shape.is_valid)
        return leave_without_roots(packed, ROW_INVALID);
    memset(status_at(packed, 0, 0), ROW_NO_CONVERGENCE, (size_t)packed->inner_count);
    trimmed_rows trimmed;
    horner_status status = trim_rows(context, packed, group->shape, &trimmed);
    const task *rows = &trimmed.work;

    if (status == HORNER_OK && rows->degree == 0) {
        status = leave_without_roots(rows, ROW_NO_ROOT);
    } else if (status == HORNER_OK && takes_lanes(settings, rows)) {
        const bool has_failed_plain = group->has_tried_plain_lanes && trimmed.is_unchanged;
        if (!has_failed_plain)
            status = run_plain_lanes(context, rows);
        if (status == HORNER_OK && last_rung >= RUNG_COMPENSATED)
            status = has_failed_plain
                         ? run_compensated_lanes(context, rows, NULL)
                         : run_on_statuses(context, rows, UNSETTLED, run_compensated_lanes, NULL);
        if (status == HORNER_OK && sweeps_may_help(settings, rows))
            status = run_on_statuses(context, rows, UNSETTLED, settle_by_sweeps, settings);
    } else if (status == HORNER_OK) {
        status = settle_by_sweeps(context, rows, settings);
    }

    if (status == HORNER_OK)
        status = restore_rows(context, &trimmed, last_rung == RUNG_EXACT);
    release_trimmed_rows(context, &trimmed);
    if (status == HORNER_OK && last_rung == RUNG_EXACT)
        status = settle_exactly(context, packed);
    return status;
}

static horner_status settle_in_groups(horner_context *context, const task *chunk,
                                      const row_list *list, row_group group)
{
    row_shape *shapes = scratch_take(context, (size_t)list->count * sizeof *shapes);
    if (shapes == NULL)
        return fail_memory(context);
    horner_status status = sort_rows_by_shape(context, chunk, list, shapes);
    for (int64_t first = 0, count; status == HORNER_OK && first < list->count; first += count) {
        group.shape = shapes[first];
        count = count_equal_shapes(shapes + first, list->count - first);
        status =
            run_afresh_on_rows(context, chunk, list->rows + first, count, settle_group, &group);
    }
    scratch_return(context, shapes);
    return status;
}

/* A row with a leading zero leaves its lane idle. From a quarter of such rows on, that costs more
 * than grouping the other rows too. A row gets the same bits whether the plain lanes see it before
 * grouping or after, so a sample may decide. */
static horner_status find_if_mostly_full_degree(horner_context *context, const task *chunk,
                                                bool *is_mostly_full)
{
    int64_t sample[SAMPLED_ROWS];
    const int64_t count = smaller(task_rows(chunk), SAMPLED_ROWS);
    for (int64_t i = 0; i < count; i++)
        sample[i] = (task_rows(chunk) / SAMPLED_ROWS | 1) * i % task_rows(chunk);
    horner_status status = fetch_rows(context, chunk, sample, count);
    int64_t full = 0;
    for (int64_t i = 0; status == HORNER_OK && i < count; i++) {
        const row_place at = place_of_row(chunk, sample[i]);
        double leading[2];
        task_element(chunk, COEFFICIENTS, at.outer, at.inner, chunk->degree, leading);
        full += leading[0] != 0 || leading[1] != 0;
    }
    *is_mostly_full = 4 * full > 3 * count;
    return status;
}

static horner_status settle_rows(horner_context *context, const task *chunk,
                                 const root_settings *settings)
{
    row_list unsettled = {scratch_take(context, (size_t)task_rows(chunk) * sizeof(int64_t)), 0};
    if (unsettled.rows == NULL)
        return fail_memory(context);
    const bool isolates =
        settings->method == HORNER_METHOD_ABERTH && can_isolate_in_interval(chunk);
    horner_status status = isolates ? isolate_in_interval(context, chunk, &unsettled) : HORNER_OK;

    row_group group = {.settings = settings};
    const bool are_all_unsettled = !isolates || unsettled.count == task_rows(chunk);
    if (status == HORNER_OK && are_all_unsettled && takes_lanes(settings, chunk))
        status = find_if_mostly_full_degree(context, chunk, &group.has_tried_plain_lanes);
    if (status == HORNER_OK && group.has_tried_plain_lanes) {
        status = run_plain_lanes(context, chunk);
        if (status == HORNER_OK)
            status = engine_read(context, chunk, STATUSES);
        if (status == HORNER_OK)
            unsettled.count = list_unsettled_rows(chunk, unsettled.rows);
    } else if (!isolates) {
        list_all_rows(chunk, &unsettled);
    }

    if (status == HORNER_OK && unsettled.count > 0)
        status = settle_in_groups(context, chunk, &unsettled, group);
    scratch_return(context, unsettled.rows);
    return status;
}

/* Settles the rows from a copy of their coefficients, with `below` and `above` zeros round them.
 * Rows that shared their coefficients share the copy. */
static horner_status settle_padded_rows(horner_context *context, task rows, int64_t below,
                                        int64_t above, const root_settings *settings)
{
    const operand given = rows.operands[COEFFICIENTS];
    const int64_t outer_count = given.outer_stride != 0 ? rows.outer_count : 1;
    const int64_t inner_count = given.inner_stride != 0 ? rows.inner_count : 1;
    const int64_t columns = below + given.columns + above;
    const size_t bytes = (size_t)(outer_count * inner_count * columns * given.element_size);
    operand *padded = &rows.operands[COEFFICIENTS];
    *padded = (operand){.data = scratch_take(context, bytes),
                        .element_size = given.element_size,
                        .columns = columns,
                        .outer_stride = outer_count > 1 ? inner_count * columns : 0,
                        .inner_stride = inner_count > 1 ? columns : 0,
                        .column_stride = 1};
    if (padded->data == NULL)
        return fail_memory(context);
    memset(padded->data, 0, bytes);
    for (int64_t outer = 0; outer < outer_count; outer++)
        for (int64_t inner = 0; inner < inner_count; inner++)
            for (int64_t k = 0; k < given.columns; k++)
                memcpy(operand_at(padded, outer, inner, below + k),
                       operand_at(&given, outer, inner, k), (size_t)given.element_size);
    rows.degree = columns - 1;
    rows.lowest_power -= (int)below;
    horner_status status = settle_rows(context, &rows, settings);
    scratch_return(context, padded->data);
    return status;
}

/* The target is subtracted from the coefficient of t^0, so zeros are added where the powers leave
 * that out. */
horner_status climb_root_ladder(horner_context *context, const task *chunk, const void *settings)
{
    task rows = *chunk;
    if (rows.degree <= 1)
        rows.basis = MONOMIAL; /* every basis starts with 1 and t */
    const int64_t lowest = rows.lowest_power, highest = lowest + rows.degree;
    const int64_t below = lowest > 0 ? lowest : 0, above = highest < 0 ? -highest : 0;
    if (below + above == 0)
        return settle_rows(context, &rows, settings);
    const int64_t row_limit = COEFFICIENTS_A_SLICE / (below + rows.degree + above);
    horner_status status = engine_read(context, &rows, COEFFICIENTS);
    task_cursor cursor = {0};
    for (task slice; status == HORNER_OK && task_next(&rows, row_limit, &cursor, &slice);)
        status = settle_padded_rows(context, slice, below, above, settings);
    return status;
}
