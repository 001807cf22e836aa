#include "core/subset.h"

#include "common/findings.h"
#include "common/parallel.h"

#include <math.h>
#include <string.h>

enum {
    SEARCHED_ROWS = 512, /* at a time, which bounds each search for a status that is absent */
    SUBSET_BYTES = 8 << 20,
    /* The list of rows that wait for a rung holds one for this many of those bytes. */
    BYTES_A_LISTED_ROW = 128,
    ELEMENTS_A_PIECE = 1 << 13,
    /* The listed rows follow no pattern that a processor could fetch ahead by itself. */
    ROWS_FETCHED_AHEAD = 12
};

static bool is_copied(const task *chunk, int slot)
{
    const operand *array = &chunk->operands[slot];
    return array->data != NULL && (array->access == OPERAND_OUT || !task_shares(chunk, slot));
}

/* One operand of the listed rows, on its way into a packed task or back. */
typedef struct transfer {
    const task *chunk, *packed;
    int slot;
    const int64_t *rows;
    bool back;
} transfer;

/* The usual case: one line of rows, each of which is one run of bytes. */
static void copy_whole_rows(const transfer *self, int64_t begin, int64_t end)
{
    const operand *spread = &self->chunk->operands[self->slot];
    const int64_t bytes = spread->columns * spread->element_size;
    const int64_t step = spread->inner_stride * spread->element_size;
    const int64_t *rows = self->rows;
    const bool back = self->back;
    char *const first = spread->data, *const packed = self->packed->operands[self->slot].data;
    for (int64_t i = begin; i < end; i++) {
        const char *later =
            first + rows[i + ROWS_FETCHED_AHEAD < end ? i + ROWS_FETCHED_AHEAD : i] * step;
        __builtin_prefetch(later);
        __builtin_prefetch(later + bytes - 1);
        char *there = first + rows[i] * step, *here = packed + i * bytes;
        copy_bytes(back ? there : here, back ? here : there, bytes);
    }
}

static void copy_some_rows(void *shared, int64_t begin, int64_t end)
{
    const transfer *self = shared;
    const task *chunk = self->chunk;
    const operand spread = chunk->operands[self->slot];
    const operand packed = self->packed->operands[self->slot];
    int64_t run = spread.column_stride == 1 ? spread.columns : 1;
    if (chunk->outer_count == 1 && run == spread.columns) {
        copy_whole_rows(self, begin, end);
        return;
    }
    for (int64_t i = begin; i < end; i++) {
        int64_t outer = chunk->outer_count == 1 ? 0 : self->rows[i] / chunk->inner_count;
        int64_t inner = self->rows[i] - outer * chunk->inner_count;
        for (int64_t column = 0; column < spread.columns; column += run) {
            void *there = operand_at(&spread, outer, inner, column);
            void *here = operand_at(&packed, 0, i, column);
            copy_bytes(self->back ? there : here, self->back ? here : there,
                       run * spread.element_size);
        }
    }
}

static void store_grid_points(void *shared, int64_t begin, int64_t end)
{
    const transfer *self = shared;
    int64_t width = self->chunk->inner_count;
    for (int64_t i = begin; i < end; i++) {
        double parts[2];
        task_point(self->chunk, self->rows[i] / width, self->rows[i] % width, parts);
        task_set_element(self->packed, POINTS, 0, i, 0, parts[0], parts[1]);
    }
}

static void move_rows(const horner_context *context, parallel_body *move, transfer what)
{
    int64_t grain = ELEMENTS_A_PIECE / what.packed->operands[what.slot].columns + 1;
    parallel_for(context->threads, what.packed->inner_count, grain, move, &what);
}

/* Copies the operands that have a bit in `slots`. The device copies those that it holds. */
static horner_status copy_rows(horner_context *context, row_copy copy, unsigned slots)
{
    horner_status status = engine_copy_rows(context, &copy, &slots);
    for (int slot = 0; status == HORNER_OK && slot < OPERAND_SLOTS; slot++)
        if (slots & 1U << slot)
            move_rows(context, copy_some_rows,
                      (transfer){copy.spread, copy.packed, slot, copy.rows, copy.scatters});
    return status;
}

/* Gives `packed` its operands, and lists in `taken` the scratch that they use. */
static horner_status gather(horner_context *context, const task *chunk, const int64_t *rows,
                            bool reads_outputs, task *packed, void *taken[OPERAND_SLOTS])
{
    unsigned wanted = 0;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        operand *array = &packed->operands[slot];
        bool from_grid = slot == POINTS && chunk->grids[0].total != 0;
        if (!from_grid && !is_copied(chunk, slot)) {
            array->outer_stride = array->inner_stride = 0;
            horner_status status = engine_read(context, packed, slot);
            if (status != HORNER_OK)
                return status;
            continue;
        }
        if (from_grid)
            *array = (operand){.element_size = real_size(chunk->precision) *
                                               (chunk->grids[1].total != 0 ? 2 : 1),
                               .columns = 1};
        operand_access access = array->access;
        *array = scratch_operand(context, packed, array->element_size, array->columns);
        array->access = access;
        taken[slot] = array->data;
        if (taken[slot] == NULL)
            return fail_memory(context);
        if (from_grid)
            move_rows(context, store_grid_points, (transfer){chunk, packed, slot, rows, false});
        else if (access == OPERAND_IN || reads_outputs || (slot == FINDINGS && has_findings(chunk)))
            wanted |= 1U << slot;
    }
    return copy_rows(context, (row_copy){chunk, packed, rows, .scatters = false}, wanted);
}

static horner_status run_batch(horner_context *context, const task *chunk, const int64_t *rows,
                               int64_t count, bool reads_outputs, chunk_function *run,
                               const void *settings)
{
    task packed = *chunk;
    packed.outer_count = 1;
    packed.inner_count = count;
    packed.streaming = false;
    memset(packed.grids, 0, sizeof packed.grids);
    void *taken[OPERAND_SLOTS] = {NULL};
    horner_status status = gather(context, chunk, rows, reads_outputs, &packed, taken);
    if (status == HORNER_OK)
        status = engine_run_hard_rows(context, &packed, run, settings);
    unsigned outputs = 0;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        if (taken[slot] != NULL && packed.operands[slot].access == OPERAND_OUT)
            outputs |= 1U << slot;
    if (status == HORNER_OK)
        status = copy_rows(context, (row_copy){chunk, &packed, rows, .scatters = true}, outputs);
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        if (taken[slot] != NULL)
            scratch_return(context, taken[slot]);
    return status;
}

static horner_status run_in_batches(horner_context *context, const task *chunk, const int64_t *rows,
                                    int64_t count, bool reads_outputs, chunk_function *run,
                                    const void *settings)
{
    if (count == 0)
        return HORNER_OK;
    int64_t row_bytes = 16;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        if (is_copied(chunk, slot))
            row_bytes += chunk->operands[slot].element_size * chunk->operands[slot].columns;
    int64_t batch = engine_scratch_bytes(context, SUBSET_BYTES) / row_bytes + 1;
    horner_status status = HORNER_OK;
    for (int64_t first = 0; status == HORNER_OK && first < count; first += batch)
        status = run_batch(context, chunk, rows + first, smaller(count - first, batch),
                           reads_outputs, run, settings);
    return status;
}

horner_status run_on_rows(horner_context *context, const task *chunk, const int64_t *rows,
                          int64_t count, chunk_function *run, const void *settings)
{
    return run_in_batches(context, chunk, rows, count, true, run, settings);
}

horner_status run_afresh_on_rows(horner_context *context, const task *chunk, const int64_t *rows,
                                 int64_t count, chunk_function *run, const void *settings)
{
    return run_in_batches(context, chunk, rows, count, false, run, settings);
}

/* The rows are gathered, and then put where they belong in the host's memory. */
static horner_status fetch_rows_of(horner_context *context, const task *chunk, int slot,
                                   const int64_t *rows, int64_t count)
{
    const operand *array = &chunk->operands[slot];
    task packed = {.outer_count = 1, .inner_count = count};
    packed.operands[slot] = scratch_operand(context, &packed, array->element_size, array->columns);
    if (packed.operands[slot].data == NULL)
        return fail_memory(context);
    unsigned on_host = 1U << slot;
    horner_status status =
        engine_copy_rows(context, &(row_copy){chunk, &packed, rows, false}, &on_host);
    if (status == HORNER_OK && on_host == 0)
        move_rows(context, copy_some_rows, (transfer){chunk, &packed, slot, rows, true});
    scratch_return(context, packed.operands[slot].data);
    return status;
}

horner_status fetch_rows(horner_context *context, const task *chunk, const int64_t *rows,
                         int64_t count)
{
    horner_status status = HORNER_OK;
    for (int slot = 0; status == HORNER_OK && count > 0 && slot < OPERAND_SLOTS; slot++) {
        const operand *array = &chunk->operands[slot];
        if (array->data == NULL || array->access != OPERAND_IN ||
            !engine_is_kept(context, task_span(chunk, slot)))
            continue;
        /* Rows that are looked at are usually gathered next, so half of them cost as much as all.
         */
        bool is_most =
            2 * (size_t)(count * array->columns * array->element_size) >= task_bytes(chunk, slot);
        status = is_most ? engine_read(context, chunk, slot)
                         : fetch_rows_of(context, chunk, slot, rows, count);
    }
    return status;
}

/* The first row of a line, from `inner` on, whose status is wanted; or else the end of the line.
 * memchr passes over rows that failed for good as quickly as over those that are ok. */
static int64_t next_wanted_row(const task *chunk, int64_t outer, int64_t inner, unsigned wanted)
{
    const uint8_t *line = status_at(chunk, outer, 0);
    int64_t stride = chunk->operands[STATUSES].inner_stride;
    while (inner < chunk->inner_count) {
        uint8_t found = line[inner * stride];
        if (found < HORNER_ROW_STATUS_SLOTS && (wanted & STATUS_BIT(found)))
            break;
        inner++;
        int64_t end = stride == 1 ? smaller(inner + SEARCHED_ROWS, chunk->inner_count) : inner;
        for (unsigned left = wanted; left != 0 && inner < end; left &= left - 1) {
            const uint8_t *hit = memchr(line + inner, __builtin_ctz(left), (size_t)(end - inner));
            end = hit != NULL ? hit - line : end;
        }
        inner = end;
    }
    return inner;
}

int64_t list_unsettled_rows(const task *work, int64_t *rows)
{
    const unsigned wanted = STATUS_BIT(ROW_NO_CONVERGENCE);
    int64_t count = 0;
    for (int64_t outer = 0; outer < work->outer_count; outer++)
        for (int64_t inner = 0;
             (inner = next_wanted_row(work, outer, inner, wanted)) < work->inner_count; inner++)
            rows[count++] = outer * work->inner_count + inner;
    return count;
}

horner_status run_on_statuses(horner_context *context, const task *chunk, unsigned wanted,
                              chunk_function *run, const void *settings)
{
    int64_t capacity = engine_scratch_bytes(context, SUBSET_BYTES) / BYTES_A_LISTED_ROW;
    int64_t *rows = scratch_take(context, (size_t)capacity * sizeof *rows);
    if (rows == NULL)
        return fail_memory(context);
    horner_status status = engine_read(context, chunk, STATUSES);
    int64_t count = 0;
    for (int64_t outer = 0; outer < chunk->outer_count; outer++) {
        for (int64_t inner = next_wanted_row(chunk, outer, 0, wanted);
             status == HORNER_OK && inner < chunk->inner_count;
             inner = next_wanted_row(chunk, outer, inner + 1, wanted)) {
            rows[count++] = outer * chunk->inner_count + inner;
            if (count == capacity) {
                status = run_on_rows(context, chunk, rows, count, run, settings);
                count = 0;
            }
        }
    }
    if (status == HORNER_OK)
        status = run_on_rows(context, chunk, rows, count, run, settings);
    scratch_return(context, rows);
    return status;
}

bool row_is_finite(const task *work, int slot, int64_t outer, int64_t inner)
{
    const operand *array = &work->operands[slot];
    for (int64_t column = 0; array->data != NULL && column < array->columns; column++) {
        double parts[2];
        task_element(work, slot, outer, inner, column, parts);
        if (!isfinite(parts[0]) || !isfinite(parts[1]))
            return false;
    }
    return true;
}

bool row_inputs_are_finite(const task *work, int64_t outer, int64_t inner)
{
    return row_is_finite(work, POINTS, outer, inner) &&
           row_is_finite(work, COEFFICIENTS, outer, inner);
}
