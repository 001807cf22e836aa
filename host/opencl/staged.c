#include "opencl/staged.h"

#include "opencl/mirrors.h"
#include "opencl/planes.h"
#include "opencl/stage.h"

#include <stdlib.h>

enum {
    /* One being packed or unpacked, one being copied, one being computed. */
    STAGE_COUNT = 3,
    /* An operand that only some rows share is sent once if it is at most this many stages. */
    SHARED_STAGES = 4
};

typedef struct staging {
    stage stages[STAGE_COUNT];
} staging;

typedef struct route {
    const session *session;
    placement resident[OPERAND_SLOTS]; /* for the whole task; no buffer if it travels in slices */
    cl_mem shared[OPERAND_SLOTS];      /* the buffers that are the task's own */
} route;

static bool fits_a_stage(const void *plan, const task *slice)
{
    const route *self = plan;
    return stage_bytes(slice, self->resident) <= (size_t)self->session->stage_limit;
}

static bool is_worth_sending_once(const session *self, const task *work, int slot)
{
    const operand *array = &work->operands[slot];
    size_t bytes = task_bytes(work, slot);
    bool repeats = (array->outer_stride == 0 && work->outer_count > 1) ||
                   (array->inner_stride == 0 && work->inner_count > 1);
    return array->data != NULL && array->access == OPERAND_IN &&
           bytes <= (size_t)self->settings.buffer &&
           (task_shares(work, slot) ||
            (repeats && bytes <= SHARED_STAGES * (size_t)self->stage_limit));
}

static horner_status send_shared(session *self, const task *work, route *plan)
{
    if (task_rows(work) <= launch_rows(self, work) && fits_a_stage(plan, work))
        return HORNER_OK; /* one slice, and so one copy for everything */
    cl_int code = CL_SUCCESS;
    for (int slot = 0; code == CL_SUCCESS && slot < OPERAND_SLOTS; slot++) {
        if (plan->resident[slot].buffer != NULL || !is_worth_sending_once(self, work, slot))
            continue;
        code = send_planes(self, work, slot, &plan->shared[slot]);
        plan->resident[slot] = placement_of_planes(work, slot, plan->shared[slot], 0);
    }
    return session_check(self, code, "sending an array");
}

static horner_status check_row_size(session *self, const task *work, const route *plan)
{
    task row = task_slice(work, 0, 1, 0, 1);
    size_t bytes = stage_bytes(&row, plan->resident);
    if (bytes <= (size_t)self->settings.buffer)
        return HORNER_OK;
    return fail(self->context, HORNER_ERROR_LIMIT,
                "%s: one row needs a buffer of %zu bytes, and the largest has %lld",
                self->facts.listed.name, bytes, (long long)self->settings.buffer);
}

static cl_int send_slice(session *self, stage *carrier, const route *plan, const task *slice,
                         task_cursor first)
{
    placement resident[OPERAND_SLOTS];
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        placement *place = &resident[slot];
        *place = plan->resident[slot];
        place->offset += slice->operands[slot].element_size *
                         (first.outer * place->outer_stride + first.inner * place->inner_stride);
    }
    return stage_send(self, carrier, slice, resident);
}

/* Turn n sends slice n, recalls n - 1 and finishes n - 2. The copies' queue is in order, so
 * recalling a slice any sooner would hold up the sending of the next until its kernel had run. */
static cl_int run_slices(session *self, const task *work, const route *plan)
{
    stage *stages = self->staging->stages;
    task_cursor cursor = {0};
    int64_t sent = 0;
    cl_int code = CL_SUCCESS;
    for (int64_t turn = 0; code == CL_SUCCESS && turn < sent + 2; turn++) {
        task slice;
        task_cursor first = cursor;
        if (next_launch(self, work, fits_a_stage, plan, &cursor, &slice))
            code = send_slice(self, &stages[sent++ % STAGE_COUNT], plan, &slice, first);
        if (code == CL_SUCCESS && turn >= 1 && turn - 1 < sent)
            code = stage_recall(self, &stages[(turn - 1) % STAGE_COUNT]);
        if (code == CL_SUCCESS && turn >= 2)
            code = stage_finish(self, &stages[(turn - 2) % STAGE_COUNT]);
    }
    return code;
}

horner_status run_staged(session *self, const task *work)
{
    if (self->staging == NULL && (self->staging = calloc(1, sizeof *self->staging)) == NULL)
        return fail_memory(self->context);
    route plan = {.session = self};
    horner_status status = place_mirrored(self, work, plan.resident);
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
    return settle_mirrored(self, work, plan.resident, status);
}

void release_staging(session *self)
{
    for (int i = 0; self->staging != NULL && i < STAGE_COUNT; i++)
        stage_release(self, &self->staging->stages[i]);
    free(self->staging);
    self->staging = NULL;
}
