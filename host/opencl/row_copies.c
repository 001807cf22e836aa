#include "opencl/mirrors.h"

#include "common/parallel.h"

enum {
    /* A command takes some microseconds, and a build a thousand times as long as this many. */
    MOST_SINGLE_COPIES = 512
};

/* Elements that one command moves. */
static int64_t run_length(const operand *packed, const placement *place)
{
    return place->column_stride == 1 ? packed->columns : 1;
}

static cl_int copy_singly(session *self, const row_copy *copy, int slot, const placement *place)
{
    const operand *packed = &copy->packed->operands[slot];
    const int64_t run = run_length(packed, place), line = copy->spread->inner_count;
    const size_t bytes = (size_t)(run * packed->element_size);
    cl_event events[MOST_SINGLE_COPIES] = {NULL};
    cl_uint count = 0;
    cl_int code = CL_SUCCESS;
    for (int64_t i = 0; i < copy->packed->inner_count; i++) {
        for (int64_t column = 0; code == CL_SUCCESS && column < packed->columns; column += run) {
            int64_t element = copy->rows[i] / line * place->outer_stride +
                              copy->rows[i] % line * place->inner_stride +
                              column * place->column_stride;
            size_t offset = (size_t)(place->offset + element * packed->element_size);
            void *host = operand_at(packed, 0, i, column);
            code = copy->scatters
                       ? cl.EnqueueWriteBuffer(self->kernels, place->buffer, CL_FALSE, offset,
                                               bytes, host, 0, NULL, &events[count++])
                       : cl.EnqueueReadBuffer(self->kernels, place->buffer, CL_FALSE, offset, bytes,
                                              host, 0, NULL, &events[count++]);
        }
    }
    if (code == CL_SUCCESS)
        code = wait_for_chain(events, count);
    if (code != CL_SUCCESS)
        session_drain(self);
    while (count > 0)
        release_event(&events[--count]);
    return code;
}

/* *list is the device's copy of the rows' numbers, which the first operand to need it sends. */
static cl_int copy_by_kernel(session *self, const row_copy *copy, int slot, const placement *place,
                             cl_mem *list)
{
    const operand *packed = &copy->packed->operands[slot];
    task work = {
        .kernel = (kernel_id)COPY_ROWS_KERNEL,
        .precision = PRECISION_F32, /* which every device has */
        .outer_count = packed->columns,
        .inner_count = copy->packed->inner_count,
        .integers = {[LINE_LENGTH] = copy->spread->inner_count, [SCATTERS] = copy->scatters}};
    work.operands[SPREAD_ROWS] = copy->spread->operands[slot];
    double started = clock_seconds();
    cl_int code = prepare_program(self, &work) == HORNER_OK ? CL_SUCCESS : CL_BUILD_PROGRAM_FAILURE;
    self->context->report.startup_seconds += clock_seconds() - started;

    byte_span rows = {(char *)copy->rows, (size_t)work.inner_count * sizeof *copy->rows};
    if (code == CL_SUCCESS && *list == NULL)
        code = make_buffer(self, CL_MEM_READ_ONLY, rows, list);
    placement places[OPERAND_SLOTS] = {[LISTED_ROWS].buffer = *list, [SPREAD_ROWS] = *place};
    cl_mem *room = &places[PACKED_ROWS].buffer;
    byte_span host = task_span(copy->packed, slot);
    if (code == CL_SUCCESS)
        code = make_buffer(self, CL_MEM_READ_WRITE,
                           (byte_span){copy->scatters ? host.begin : NULL, host.size}, room);
    cl_event done = NULL;
    if (code == CL_SUCCESS)
        code = conclude_command(self, enqueue_slice(self, &work, places, NULL, &done), &done);
    if (code == CL_SUCCESS && !copy->scatters)
        code = copy_and_wait(self, OPERAND_OUT, *room, 0, host);
    release_buffer(room);
    return code;
}

static bool copy_on_device(session *self, const row_copy *copy, int slot, const placement *place,
                           cl_mem *list)
{
    const operand *packed = &copy->packed->operands[slot];
    int64_t commands = copy->packed->inner_count * (packed->columns / run_length(packed, place));
    if (place->buffer == NULL || process_is_forked())
        return false;
    cl_int code = commands <= MOST_SINGLE_COPIES ? copy_singly(self, copy, slot, place)
                                                 : copy_by_kernel(self, copy, slot, place, list);
    self->context->message[0] = '\0';
    return code == CL_SUCCESS;
}

/* Where no one buffer holds the operand, or the device fails to pick out its rows, the whole of it
 * goes to the host. */
static horner_status copy_operand(session *self, const row_copy *copy, int slot, cl_mem *list,
                                  unsigned *left)
{
    operand_site site = locate_mirrored(self, copy->spread, slot);
    if (site.is_all_on_host && !copy->scatters)
        return HORNER_OK;
    if (copy_on_device(self, copy, slot, &site.device, list)) {
        if (copy->scatters)
            record_scattered(self, copy->spread, slot, site.device.buffer);
        if (!copy->scatters || !site.is_partly_on_host)
            *left &= ~(1U << slot);
        return HORNER_OK;
    }
    byte_span span = task_span(copy->spread, slot);
    horner_status status = fetch_mirrored(self, span);
    if (status == HORNER_OK && copy->scatters)
        discard_mirrored(self, span);
    return status;
}

horner_status copy_kept_rows(session *self, const row_copy *copy, unsigned *left)
{
    cl_mem list = NULL;
    horner_status status = HORNER_OK;
    for (int slot = 0; status == HORNER_OK && slot < OPERAND_SLOTS; slot++)
        if (*left & 1U << slot)
            status = copy_operand(self, copy, slot, &list, left);
    release_buffer(&list);
    return status;
}
