#include "core/engine.h"

#include "common/findings.h"
#include "common/parallel.h"
#include "core/choice.h"
#include "core/device.h"
#include "core/scratch.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* Rows of a chunk on the CPU, whose results must still be in the cache when the host reads
     * them. */
    CACHED_ROWS_A_THREAD = 1 << 17,
    /* Rows of a chunk on a device: enough to hide a launch's cost, and on a GPU to fill it. */
    DEVICE_CHUNK_ROWS = 1 << 21,
    GPU_CHUNK_ROWS = 1 << 23,
    /* A device that fails in mid-job wastes at most one chunk, of this many rows. */
    LARGEST_CHUNK_ROWS = 1 << 26,
    /* The scratch that one step may take to fill a GPU. */
    GPU_SCRATCH_BYTES = 256 << 20,
    /* A GPU gets this many chains of the lightest kernels. */
    ROWS_A_WORK_ITEM = 4,
    /* So that copies overlap kernels. */
    LAUNCHES_A_CALL = 4,
    /* Hard rows are an exception if at most one in this many of the job's rows is among them. */
    ROWS_TO_AN_EXCEPTION = 16
};

/* A processor does this many operations in less time than a driver needs to build a program. */
static const double OPERATIONS_OF_A_BUILD = 1e9;

typedef struct engine {
    horner_context_options options; /* with strings of its own */
    open_backend host;              /* cpu or reference */
    lazy_device device;
    chooser choices;
    scratch_pool scratch;
    bool stays_on_host;
    int64_t job_rows;           /* of the latest job */
    horner_status queue_status; /* of the wait for the caller's queue, as this call began */
} engine;

static bool copy_setting(const char **setting, const char *given, const char *variable)
{
    if (given == NULL && variable != NULL)
        given = getenv(variable);
    if (given == NULL || given[0] == '\0')
        return true;
    *setting = strdup(given);
    return *setting != NULL;
}

static horner_status read_chunk_rows(horner_context *context, int64_t *chunk_rows)
{
    const char *text = getenv("HORNER_CHUNK");
    if (*chunk_rows != 0 || text == NULL || text[0] == '\0')
        return HORNER_OK;
    char *end;
    *chunk_rows = strtoll(text, &end, 10);
    if (*end != '\0' || *chunk_rows < 1)
        return fail(context, HORNER_ERROR_ARGUMENT, "HORNER_CHUNK is '%s', not a count of rows",
                    text);
    return HORNER_OK;
}

horner_status engine_open(horner_context *context, const horner_context_options *options)
{
    engine *self = context->engine = calloc(1, sizeof *self);
    if (self == NULL)
        return fail_memory(context);
    self->options = (horner_context_options){.size = sizeof self->options,
                                             .backend = options->backend,
                                             .threads = options->threads,
                                             .chunk_rows = options->chunk_rows};
    self->choices = (chooser){.context = context,
                              .options = &self->options,
                              .host = &self->host.traits,
                              .device = &self->device};
    self->device.backend.operations = &opencl_backend;
    self->host.operations =
        options->backend == HORNER_BACKEND_REFERENCE ? &reference_backend : &cpu_backend;
    if (!copy_setting(&self->options.device, options->device, NULL) ||
        !copy_setting(&self->options.instruction_set, options->instruction_set, "HORNER_ISA") ||
        !copy_setting(&self->options.opencl_settings, options->opencl_settings, "HORNER_OPENCL"))
        return fail_memory(context);
    horner_status status = read_chunk_rows(context, &self->options.chunk_rows);
    if (status != HORNER_OK)
        return status;
    return self->host.operations->open(context, &self->options, &self->host.state,
                                       &self->host.traits);
}

void engine_close(horner_context *context)
{
    engine *self = context->engine;
    if (self == NULL)
        return;
    device_close(&self->device);
    if (self->host.state != NULL)
        self->host.operations->close(self->host.state);
    pool_free(&self->scratch);
    free((void *)self->options.device);
    free((void *)self->options.instruction_set);
    free((void *)self->options.opencl_settings);
    free(self);
    context->engine = NULL;
}

/* A failure is reported by the first step of the call that would use the device. */
static void wait_for_queue(horner_context *context)
{
    const open_backend *backend = &context->engine->device.backend;
    context->engine->queue_status = backend->operations->begin_call(backend->state);
}

static horner_status return_to_queue(horner_context *context, horner_status outcome)
{
    const engine *self = context->engine;
    return self->device.backend.operations->end_call(
        self->device.backend.state, outcome == HORNER_OK ? self->queue_status : outcome);
}

static bool stands_for_buffer(const horner_context *context, const void *data)
{
    const kept_range *kept = range_at_address(&context->engine->device, data);
    return kept != NULL && kept->buffer != NULL;
}

horner_status engine_use_queue(horner_context *context, void *queue)
{
    static const call_hooks hooks = {wait_for_queue, return_to_queue};
    engine *self = context->engine;
    context->queue = queue;
    context->stands_for_buffer = stands_for_buffer;
    self->options.backend = HORNER_BACKEND_OPENCL;
    horner_status status = start_device_if_asked(&self->choices);
    context->hooks = status == HORNER_OK ? &hooks : NULL;
    return status;
}

static horner_status check_buffers(horner_context *context, const task *work)
{
    horner_status status = context->engine->queue_status;
    if (context->queue == NULL || task_rows(work) == 0)
        return status;
    for (int slot = 0; status == HORNER_OK && slot < OPERAND_SLOTS; slot++)
        if (work->operands[slot].data != NULL)
            status = check_buffer_use(context, &context->engine->device, task_span(work, slot),
                                      work->operands[slot].access);
    return status;
}

horner_status engine_expect(horner_context *context, const task *whole)
{
    horner_status status = check_buffers(context, whole);
    if (status != HORNER_OK || context->engine->stays_on_host)
        return status;
    context->engine->job_rows = task_rows(whole);
    return choose_for_job(&context->engine->choices, whole);
}

int64_t engine_chunk_rows(const horner_context *context, bool revisits_results)
{
    const engine *self = context->engine;
    if (self->options.chunk_rows != 0)
        return self->options.chunk_rows;
    if (!revisits_results)
        return LARGEST_CHUNK_ROWS;
    if (device_is_preferred(&self->choices))
        return self->device.backend.traits.is_gpu ? GPU_CHUNK_ROWS : DEVICE_CHUNK_ROWS;
    return (int64_t)CACHED_ROWS_A_THREAD * context->threads;
}

static bool prefers_gpu(const engine *self)
{
    return device_is_preferred(&self->choices) && self->device.backend.traits.is_gpu;
}

int64_t engine_scratch_bytes(const horner_context *context, int64_t on_cpu)
{
    return prefers_gpu(context->engine) ? GPU_SCRATCH_BYTES : on_cpu;
}

int64_t engine_filling_rows(const horner_context *context)
{
    const engine *self = context->engine;
    return prefers_gpu(self) ? ROWS_A_WORK_ITEM * self->device.backend.traits.work_items : 0;
}

horner_status engine_preferred_rows(horner_context *context, int64_t *rows)
{
    horner_status status = start_device_if_asked(&context->engine->choices);
    *rows = LAUNCHES_A_CALL * engine_filling_rows(context);
    return status;
}

const open_backend *engine_device(const horner_context *context)
{
    return &context->engine->device.backend;
}

horner_status fall_back(horner_context *context, horner_status status)
{
    if (context->engine->options.backend != HORNER_BACKEND_AUTO)
        return status;
    device_give_up(context, &context->engine->device);
    return HORNER_OK;
}

/* An output that will be overwritten whole needs no fetch, which a lost device could not serve. */
static horner_status take_from_device(horner_context *context, const task *work, bool overwrites)
{
    if (context->engine->device.kept_count == 0 || task_rows(work) == 0)
        return HORNER_OK;
    horner_status status = check_buffers(context, work);
    for (int slot = 0; status == HORNER_OK && slot < OPERAND_SLOTS; slot++) {
        bool is_output = work->operands[slot].access == OPERAND_OUT;
        if (work->operands[slot].data == NULL)
            continue;
        if (!(overwrites && is_output && task_is_dense(work, slot)))
            status = engine_read(context, work, slot);
        if (status == HORNER_OK && is_output)
            engine_changed(context, task_span(work, slot));
    }
    return status;
}

typedef struct device_run {
    const open_backend *backend;
    const task *work;
    horner_status status;
} device_run;

static void run_on_device(void *shared)
{
    device_run *run = shared;
    run->status = run->backend->operations->run(run->backend->state, run->work);
}

static horner_status run_on(horner_context *context, const task *work, const task_part *part)
{
    const engine *self = context->engine;
    const open_backend *backend = part->on_device ? &self->device.backend : &self->host;
    horner_report *report = &context->report;
    bool is_reference = self->options.backend == HORNER_BACKEND_REFERENCE;
    report->backend = part->on_device ? HORNER_BACKEND_OPENCL
                      : is_reference  ? HORNER_BACKEND_REFERENCE
                                      : HORNER_BACKEND_CPU;
    report->device = backend->traits.name;
    report->reason =
        backend->traits.passed_over != NULL ? backend->traits.passed_over : part->reason;
    if (part->on_device && !backend->traits.is_gpu && backend->traits.shares_host_memory) {
        device_run run = {backend, work, HORNER_OK};
        parallel_rest_during(context->threads, run_on_device, &run);
        return run.status;
    }
    horner_status status = part->on_device ? HORNER_OK : take_from_device(context, work, true);
    return status == HORNER_OK ? backend->operations->run(backend->state, work) : status;
}

/* A task that is beyond the device's limits says nothing against the next task. */
static horner_status run_again_on_cpu(horner_context *context, const task *work, timing *timed,
                                      horner_status failure)
{
    if (failure != HORNER_ERROR_LIMIT) {
        device_give_up(context, &context->engine->device);
    } else {
        device_pass_over(context, &context->engine->device);
        if (timed != NULL)
            timed->is_refused = true;
    }
    return run_on(context, work, &(task_part){.reason = "OpenCL could not take the job"});
}

static horner_status run_part(horner_context *context, const task *work, const choice *chosen)
{
    engine *self = context->engine;
    const horner_report *report = &context->report;
    double kernels_before = report->kernel_seconds;
    double transfers_before = report->transfer_seconds;
    horner_status status = run_on(context, work, &chosen->part);
    if (status == HORNER_OK)
        choice_record(&self->choices, chosen, task_rows(work),
                      report->kernel_seconds - kernels_before,
                      report->transfer_seconds - transfers_before);
    else if (chosen->part.on_device && self->options.backend == HORNER_BACKEND_AUTO)
        status = run_again_on_cpu(context, work, chosen->timed, status);
    return status;
}

bool engine_favours_host(const horner_context *context)
{
    const engine *self = context->engine;
    return self->options.backend != HORNER_BACKEND_OPENCL && !device_is_preferred(&self->choices);
}

void engine_stay_on_host(horner_context *context, bool stays)
{
    context->engine->stays_on_host = stays;
}

horner_status engine_run(horner_context *context, const task *work)
{
    task without_findings;
    if (has_findings(work)) {
        without_findings = *work;
        without_findings.operands[FINDINGS] = (operand){0};
        work = &without_findings;
    }
    if (context->engine->stays_on_host && task_rows(work) > 0)
        return run_on(context, work,
                      &(task_part){.reason = "the rows are too few to repay a build"});
    if (task_has_storage(work) && task_rows(work) > 0) {
        bool was_asked = context->engine->options.backend != HORNER_BACKEND_AUTO;
        const char *reason =
            was_asked ? "it was asked for" : "the job is too light to repay moving it";
        return run_on(context, work, &(task_part){.reason = reason});
    }
    horner_status status = check_buffers(context, work);
    task_cursor cursor = {0};
    for (int64_t left = task_rows(work); status == HORNER_OK && left > 0;) {
        choice chosen;
        status = choose_for_task(&context->engine->choices, work, left, &chosen);
        if (status != HORNER_OK)
            return status;
        if (left == task_rows(work) && chosen.part.rows >= left)
            return run_part(context, work, &chosen);
        task part;
        (void)task_next(work, chosen.part.rows, &cursor, &part);
        status = run_part(context, &part, &chosen);
        left -= task_rows(&part);
    }
    return status;
}

/* How many rows a chunk leaves may depend on the clock, so both sides must give the same bits. */
static bool is_a_handful(const engine *self, const task *rows)
{
    int64_t count = task_rows(rows);
    return !self->stays_on_host && self->device.backend.state != NULL &&
           (rows->precision == PRECISION_F64 || self->device.backend.traits.f32_matches_cpu) &&
           count <= self->device.backend.traits.host_rows &&
           count <= self->job_rows / ROWS_TO_AN_EXCEPTION &&
           (double)count * rows->row_cost < OPERATIONS_OF_A_BUILD;
}

/* The report goes on naming the backend of the job's other rows. */
horner_status engine_run_hard_rows(horner_context *context, const task *rows, chunk_function *run,
                                   const void *settings)
{
    engine *self = context->engine;
    if (!is_a_handful(self, rows))
        return run(context, rows, settings);
    const horner_report before = context->report;
    self->stays_on_host = true;
    horner_status status = run(context, rows, settings);
    self->stays_on_host = false;
    if (before.backend != HORNER_BACKEND_AUTO) {
        context->report.backend = before.backend;
        context->report.device = before.device;
        context->report.reason = before.reason;
    }
    return status;
}

horner_status run_first_rung(horner_context *context, const task *chunk, const void *settings)
{
    (void)settings;
    context->report.rung_rows[0] += task_rows(chunk);
    return engine_run(context, chunk);
}

horner_status engine_read(horner_context *context, const task *work, int slot)
{
    if (work->operands[slot].data == NULL || task_rows(work) == 0)
        return HORNER_OK;
    return engine_fetch(context, task_span(work, slot));
}

horner_status engine_read_array(horner_context *context, precision of, const void *data,
                                int64_t count, int64_t stride)
{
    task line = {.outer_count = 1, .inner_count = count};
    line.operands[POINTS] = (operand){(void *)data, OPERAND_IN, real_size(of), 1, 0, stride, 0};
    return engine_read(context, &line, POINTS);
}

horner_status engine_claim(horner_context *context, const task *work)
{
    return take_from_device(context, work, false);
}

horner_status engine_copy_rows(horner_context *context, const row_copy *copy, unsigned *left)
{
    const open_backend *backend = &context->engine->device.backend;
    if (backend->state == NULL || context->engine->device.kept_count == 0)
        return HORNER_OK;
    horner_status status = check_buffers(context, copy->spread);
    return status == HORNER_OK ? backend->operations->copy_rows(backend->state, copy, left)
                               : status;
}

bool engine_is_kept(const horner_context *context, byte_span range)
{
    return device_keeps(&context->engine->device, range);
}

horner_status engine_keep(horner_context *context, byte_span range)
{
    lazy_device *device = &context->engine->device;
    if (device_keeps(device, range))
        return fail(context, HORNER_ERROR_ARGUMENT, "the range overlaps one that is kept already");
    return device_keep(context, device, range);
}

horner_status engine_fetch(horner_context *context, byte_span range)
{
    const lazy_device *device = &context->engine->device;
    horner_status status = context->engine->queue_status;
    if (status == HORNER_OK)
        status = check_buffer_use(context, device, range, OPERAND_IN);
    if (status != HORNER_OK || device->backend.state == NULL || !device_keeps(device, range))
        return status;
    return device->backend.operations->fetch(device->backend.state, range);
}

void engine_changed(horner_context *context, byte_span range)
{
    const lazy_device *device = &context->engine->device;
    if (device->backend.state != NULL && device_keeps(device, range))
        device->backend.operations->changed(device->backend.state, range);
}

void engine_release(horner_context *context, const void *begin)
{
    device_release(&context->engine->device, begin);
}

lazy_device *engine_lazy_device(horner_context *context)
{
    return &context->engine->device;
}

void *scratch_take(horner_context *context, size_t bytes)
{
    return pool_take(&context->engine->scratch, bytes);
}

void scratch_return(horner_context *context, void *block)
{
    pool_return(&context->engine->scratch, block);
}
