/* The `opencl` backend: chooses a device, and for each task a path to it. */
#include "common/parallel.h"
#include "opencl/mirrors.h"

#include <stdlib.h>

enum {
    LEAST_STAGING_BYTES = 4096,
    MOST_RECOVERY_TASKS = 64,
    RETRIES = 3,
    SHRINKAGE = 8
};

static horner_status opencl_open(horner_context *context, const horner_context_options *options,
                                 void **state, backend_traits *traits)
{
    session *self = calloc(1, sizeof *self);
    if (self == NULL)
        return fail_memory(context);
    self->context = context;
    self->traits = traits;
    double started = clock_seconds();
    horner_status status = read_tuning(context, options->opencl_settings, &self->asked);
    if (status == HORNER_OK)
        status = context->queue != NULL ? start_on_queue(self, context->queue)
                                        : start_best_device(self, options);
    context->report.startup_seconds += clock_seconds() - started;
    if (status == HORNER_OK)
        *state = self;
    else
        free(self);
    return status;
}

/* A forked child leaves the driver's objects alone. */
static void opencl_close(void *state)
{
    session *self = state;
    remove_all_mirrors(self);
    trim_tables(self, 0);
    if (!process_is_forked())
        stop_device(self);
    free(self->f64_devices.devices);
    free(self->staging);
    free(self);
}

/* Some drivers report a launch that the watchdog ended as a shortage, so launches shrink too. */
static void ask_for_less(session *self)
{
    evict_mirrors(self);
    trim_tables(self, 0);
    int64_t less = smaller(self->staging_limit, self->staging_asked) / SHRINKAGE;
    if (self->staging_asked > 0)
        self->staging_limit = less > LEAST_STAGING_BYTES ? less : LEAST_STAGING_BYTES;
    self->current->operations /= SHRINKAGE;
    self->recovery_tasks = smaller(2 * self->recovery_tasks + 1, MOST_RECOVERY_TASKS);
    self->tasks_without_shortage = 0;
}

/* A shortage may pass, as when another program ends. One that lasts is met ever more seldom. */
static void ask_for_more(session *self)
{
    if (++self->tasks_without_shortage <= self->recovery_tasks)
        return;
    self->tasks_without_shortage = 0;
    self->staging_limit = smaller(2 * self->staging_limit, full_staging_limit(self));
    if (self->staging_limit == full_staging_limit(self))
        self->recovery_tasks = 0;
}

static bool ran_short(const session *self, horner_status status)
{
    return status == HORNER_ERROR_DEVICE && is_shortage(self->error);
}

/* A task leaves its inputs alone, so it can start again. A driver that will not use the host's
 * memory where it lies reports a shortage, though it has none: that memory is staged at full size.
 */
static horner_status run_with_retries(session *self, const task *work)
{
    horner_status status;
    if (!self->settings.staging && !uses_callers_buffer(self, work) &&
        can_run_in_place(self, work)) {
        status = run_in_place(self, work);
        if (!ran_short(self, status))
            return status;
        if (self->error == CL_OUT_OF_RESOURCES) /* perhaps the watchdog */
            self->current->operations /= SHRINKAGE;
        self->context->message[0] = '\0';
    }
    status = run_staged(self, work);
    for (int retry = 0; retry < RETRIES && ran_short(self, status); retry++) {
        ask_for_less(self);
        self->context->message[0] = '\0';
        status = run_staged(self, work);
    }
    if (status == HORNER_OK)
        ask_for_more(self);
    return status;
}

static horner_status opencl_run(void *state, const task *work)
{
    session *self = state;
    horner_report *report = &self->context->report;
    double started = clock_seconds();
    horner_status status = check_not_forked(self->context);
    if (status == HORNER_OK && work->precision == PRECISION_F64)
        status = choose_f64_device(self);
    if (status == HORNER_OK)
        status = prepare_program(self, work);
    if (status == HORNER_OK)
        status = check_row_cost(self, work);
    if (status == HORNER_OK)
        status = watch_loops(self);
    double prepared = clock_seconds();
    report->startup_seconds += prepared - started;
    if (status != HORNER_OK)
        return status;

    /* Transfers are charged the time that kernels did not hide. */
    double earlier_kernels = report->kernel_seconds;
    status = run_with_retries(self, work);
    if (status == HORNER_OK)
        status = check_loops_ran(self, work);
    double unhidden = clock_seconds() - prepared - (report->kernel_seconds - earlier_kernels);
    if (self->staging != NULL && unhidden > 0)
        report->transfer_seconds += unhidden;
    return status;
}

static horner_status opencl_fetch(void *state, byte_span range)
{
    session *self = state;
    if (!self->settings.staging && self->callers_queue == NULL)
        return HORNER_OK;
    double started = clock_seconds();
    horner_status status = fetch_mirrored(self, range);
    self->context->report.transfer_seconds += clock_seconds() - started;
    return status;
}

static horner_status opencl_copy_rows(void *state, const row_copy *copy, unsigned *left)
{
    session *self = state;
    horner_report *report = &self->context->report;
    double started = clock_seconds() - report->startup_seconds;
    horner_status status = copy_kept_rows(self, copy, left);
    report->transfer_seconds += clock_seconds() - report->startup_seconds - started;
    return status;
}

static horner_status opencl_begin_call(void *state)
{
    session *self = state;
    horner_status status = check_not_forked(self->context);
    if (status != HORNER_OK)
        return status;
    return session_check(self, cl.Finish(self->callers_queue), "waiting for the caller's queue");
}

static horner_status opencl_end_call(void *state, horner_status outcome)
{
    session *self = state;
    double started = clock_seconds();
    horner_status status = return_buffers(self, outcome);
    self->context->report.transfer_seconds += clock_seconds() - started;
    return status;
}

static horner_status opencl_list_devices(horner_context *context, horner_device *devices,
                                         int32_t capacity, int32_t *count)
{
    double started = clock_seconds();
    device_list list;
    (void)find_devices(context, &list); /* with none, the message says why */
    *count = list.count;
    for (int i = 0; i < list.count && i < capacity; i++)
        devices[i] = list.devices[i].listed;
    free(list.devices);
    context->report.startup_seconds += clock_seconds() - started;
    return HORNER_OK;
}

const backend_operations opencl_backend = {.open = opencl_open,
                                           .close = opencl_close,
                                           .run = opencl_run,
                                           .keep = add_mirror,
                                           .fetch = opencl_fetch,
                                           .changed = discard_mirrored,
                                           .release = remove_mirror,
                                           .copy_rows = opencl_copy_rows,
                                           .adopt = adopt_buffer,
                                           .begin_call = opencl_begin_call,
                                           .end_call = opencl_end_call,
                                           .list_devices = opencl_list_devices};
