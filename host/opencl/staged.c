#include "opencl/mirrors.h"

#include <math.h>
#include <stdlib.h>

enum {
    /* One being uploaded, one being computed, one being downloaded. */
    SLICES_IN_FLIGHT = 3,
    /* A task is cut into this many slices where they can be large enough, so that all three of
     * those overlap for a while. */
    FEWEST_SLICES = 4,
    /* What a slice moves, unless the device needs more rows to be full: enough that the bus is
     * not waiting for launches, and no more than brings it to its full rate. */
    LEAST_SLICE_BYTES = 1 << 20,
    MOST_SLICE_BYTES = 16 << 20,
    /* An operand that only some rows share is sent once if it is at most this large. */
    MOST_SHARED_BYTES = 64 << 20,
    /* Tables stay on the device up to this many bytes, and up to this share of its memory. */
    MOST_TABLE_BYTES = 256 << 20,
    MEMORY_OVER_TABLES = 8
};

typedef struct staging {
    staging_buffer buffers[SLICES_IN_FLIGHT];
} staging;

typedef struct transfer_plan {
    const session *session;
    placement resident[OPERAND_SLOTS]; /* for the whole task; no buffer if it travels in slices */
    cl_mem shared[OPERAND_SLOTS];      /* the buffers that are the task's own */
} transfer_plan;

static bool fits_a_buffer(const void *plan, const task *slice)
{
    const transfer_plan *self = plan;
    return staged_bytes(slice, self->resident) <= (size_t)self->session->staging_limit;
}

static bool is_worth_sending_once(const session *self, const task *work, int slot)
{
    const operand *array = &work->operands[slot];
    size_t bytes = task_bytes(work, slot);
    bool repeats = (array->outer_stride == 0 && work->outer_count > 1) ||
                   (array->inner_stride == 0 && work->inner_count > 1);
    return array->data != NULL && array->access == OPERAND_IN &&
           bytes <= (size_t)self->settings.buffer &&
           (task_shares(work, slot) || (repeats && bytes <= MOST_SHARED_BYTES &&
                                        bytes <= FEWEST_SLICES * (size_t)self->staging_limit));
}

/* The rows that a slice should have for the sake of its transfers. */
static int64_t rows_to_move(const task *work, const transfer_plan *plan)
{
    double bytes = (double)staged_bytes(work, plan->resident);
    double slice_bytes = fmin(fmax(bytes / FEWEST_SLICES, LEAST_SLICE_BYTES), MOST_SLICE_BYTES);
    return bytes <= slice_bytes ? task_rows(work)
                                : (int64_t)((double)task_rows(work) * slice_bytes / bytes);
}

static horner_status send_shared(session *self, const task *work, transfer_plan *plan)
{
    task first;
    slicing cuts = {rows_to_move(work, plan), fits_a_buffer, plan, {0}};
    if (next_launch(self, work, &cuts, &first) && task_rows(&first) == task_rows(work))
        return HORNER_OK; /* one slice, and so one copy for everything */
    cl_int code = CL_SUCCESS;
    for (int slot = 0; code == CL_SUCCESS && slot < OPERAND_SLOTS; slot++) {
        if (plan->resident[slot].buffer != NULL || !is_worth_sending_once(self, work, slot))
            continue;
        code = make_planes(self, work, slot, &plan->shared[slot]);
        plan->resident[slot] = placement_of_planes(work, slot, plan->shared[slot], 0);
    }
    return session_check(self, code, "sending an array");
}

static horner_status check_row_size(session *self, const task *work, const transfer_plan *plan)
{
    task row = task_slice(work, 0, 1, 0, 1);
    size_t bytes = staged_bytes(&row, plan->resident);
    if (bytes <= (size_t)self->settings.buffer)
        return HORNER_OK;
    return fail(self->context, HORNER_ERROR_LIMIT,
                "%s: one row needs a buffer of %zu bytes, and the largest has %lld",
                self->facts.listed.name, bytes, (long long)self->settings.buffer);
}

static cl_int send_slice(session *self, staging_buffer *buffer, const transfer_plan *plan,
                         const task *slice, task_cursor first)
{
    placement resident[OPERAND_SLOTS];
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        placement *place = &resident[slot];
        *place = plan->resident[slot];
        place->offset += slice->operands[slot].element_size *
                         (first.outer * place->outer_stride + first.inner * place->inner_stride);
    }
    return staging_send(self, buffer, slice, resident);
}

/* Each queue is in order, so slices finish in the order in which they were sent. */
static cl_int run_slices(session *self, const task *work, const transfer_plan *plan)
{
    staging_buffer *buffers = self->staging->buffers;
    slicing cuts = {rows_to_move(work, plan), fits_a_buffer, plan, {0}};
    cl_int code = CL_SUCCESS;
    int64_t sent = 0;
    while (code == CL_SUCCESS) {
        staging_buffer *oldest = &buffers[sent++ % SLICES_IN_FLIGHT];
        task slice;
        task_cursor first = cuts.cursor;
        code = staging_finish(self, oldest);
        if (code != CL_SUCCESS || !next_launch(self, work, &cuts, &slice))
            break;
        code = send_slice(self, oldest, plan, &slice, first);
    }
    for (int i = 0; code == CL_SUCCESS && i < SLICES_IN_FLIGHT; i++)
        code = staging_finish(self, &buffers[sent++ % SLICES_IN_FLIGHT]);
    return code;
}

horner_status run_staged(session *self, const task *work)
{
    if (self->staging == NULL && (self->staging = calloc(1, sizeof *self->staging)) == NULL)
        return fail_memory(self->context);
    transfer_plan plan = {.session = self};
    horner_status status = place_mirrored(self, work, plan.resident);
    if (status == HORNER_OK)
        status = place_tables(self, work, plan.resident);
    if (status == HORNER_OK)
        status = send_shared(self, work, &plan);
    if (status == HORNER_OK)
        status = check_row_size(self, work, &plan);
    if (status == HORNER_OK)
        status = session_check(self, run_slices(self, work, &plan), "running a kernel");
    if (status != HORNER_OK) {
        session_drain(self);
        release_staging(self);
    }
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        release_buffer(&plan.shared[slot]);
    int64_t share = self->facts.listed.memory_bytes / MEMORY_OVER_TABLES;
    trim_tables(self, share < MOST_TABLE_BYTES ? share : MOST_TABLE_BYTES);
    return record_mirrored(self, work, plan.resident, status);
}

void release_staging(session *self)
{
    for (int i = 0; self->staging != NULL && i < SLICES_IN_FLIGHT; i++)
        staging_release(self, &self->staging->buffers[i]);
    free(self->staging);
    self->staging = NULL;
}
