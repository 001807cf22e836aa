#include "opencl/mirrors.h"

#include "kernels/measure/interface.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* A staging buffer has at most this many bytes, and this share of the device's memory. */
    MOST_STAGING_BYTES = 128 << 20,
    MEMORY_OVER_STAGING = 32,
    MOST_TIMED_ROUNDS = 1 << 12,
    MOST_TIMED_DEVICES = 32
};

/* A launch that takes this long is long enough to be timed. */
static const double TIMED_SECONDS = 5e-3;
/* A device must be this much faster than one that ranks above it, so that noise does not decide. */
static const double CLEAR_LEAD = 1.25;

void stop_device(session *self)
{
    release_staging(self);
    trim_tables(self, 0);
    release_programs(self);
    session_stop(self);
    if (self->callers_queue != NULL)
        (void)cl.ReleaseCommandQueue(self->callers_queue);
    self->callers_queue = NULL;
}

int64_t full_staging_limit(const session *self)
{
    return smaller(smaller(MOST_STAGING_BYTES, self->settings.buffer),
                   self->facts.listed.memory_bytes / MEMORY_OVER_STAGING);
}

static horner_status start_device(session *self, const device_facts *facts)
{
    self->facts = *facts;
    self->settings = tuning_for(facts, self->asked);
    self->staging_limit = full_staging_limit(self);
    return session_start(self);
}

static backend_traits traits_of(const session *self)
{
    const cl_device_fp_config as_on_cpu = CL_FP_DENORM | CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT;
    const horner_device *listed = &self->facts.listed;
    return (backend_traits){
        .name = listed->name,
        .is_gpu = listed->is_gpu,
        .has_f64 = listed->has_f64,
        .has_fast_fma = (self->facts.f32_arithmetic & CL_FP_FMA) != 0,
        .shares_host_memory = !self->settings.staging,
        .f32_matches_cpu = (self->facts.f32_arithmetic & as_on_cpu) == as_on_cpu,
        .f32_rate = described_f32_rate(&self->facts),
        .work_items = GROUPS_A_UNIT * self->settings.group * listed->compute_units,
        .host_rows = self->settings.host_rows,
        .passed_over = self->passed_over[0] != '\0' ? self->passed_over : NULL};
}

/* Left to itself, `auto` has `cpu` to fall back on, which no OpenCL CPU device would better. */
static horner_status list_candidates(const session *self, const horner_context_options *options,
                                     device_list *list)
{
    horner_status status = find_devices(self->context, list);
    if (status == HORNER_OK)
        status = select_devices(self->context, options->device, list);
    if (status != HORNER_OK)
        return status;
    if (options->backend == HORNER_BACKEND_AUTO && options->device == NULL)
        prefer_gpus(list);
    if (self->asked.turn != NOT_SET)
        take_turn(list, self->asked.turn);
    return HORNER_OK;
}

/* A listed device may still fail to build. That is worth finding out now only if there is another
 * to turn to. The devices that fail are taken off the list. */
static horner_status start_first_that_works(session *self, device_list *list)
{
    char *message = self->context->message;
    for (;;) {
        horner_status status = start_device(self, list->devices);
        if (status == HORNER_OK && list->count > 1)
            status = try_compiler(self);
        if (status == HORNER_OK)
            return status;
        stop_device(self);
        if (--list->count == 0)
            return status;
        memmove(list->devices, list->devices + 1, (size_t)list->count * sizeof *list->devices);
        if (self->passed_over[0] == '\0')
            memcpy(self->passed_over, message, sizeof self->passed_over);
        message[0] = '\0';
    }
}

/* Processes that take turns must agree on the order of the devices, so there no clock has a say. */
horner_status start_best_device(session *self, const horner_context_options *options)
{
    device_list list = {NULL, 0};
    horner_status status = list_candidates(self, options, &list);
    if (status == HORNER_OK)
        status = start_first_that_works(self, &list);
    if (status != HORNER_OK) {
        free(list.devices);
        return status;
    }
    leave_f64_candidates(&list, self->asked.turn == NOT_SET);
    self->f64_devices = list;
    *self->traits = traits_of(self);
    return HORNER_OK;
}

horner_status start_on_queue(session *self, cl_command_queue queue)
{
    device_facts facts;
    horner_status status =
        find_device_of_queue(self->context, queue, &facts, &self->device_context);
    if (status == HORNER_OK)
        status = start_device(self, &facts);
    if (status == HORNER_OK)
        status = session_check(self, cl.RetainCommandQueue(queue), "starting");
    if (status != HORNER_OK) {
        stop_device(self);
        return status;
    }
    self->callers_queue = queue;
    *self->traits = traits_of(self);
    return HORNER_OK;
}

/* Rounds of KERNEL_probe_arithmetic a second, on enough rows to fill the device; 0 after a failure.
 * Launches grow until one is long enough to time, and the last one counts. */
static double time_f64(session *trial)
{
    int64_t rows = traits_of(trial).work_items * trial->settings.chains;
    task work = {.kernel = KERNEL_probe_arithmetic,
                 .precision = PRECISION_F64,
                 .outer_count = 1,
                 .inner_count = rows};
    const double point = -0.25;
    double *results = malloc((size_t)rows * sizeof *results);
    work.operands[POINTS] = table_operand(&point, sizeof point, 1);
    work.operands[MEASURED] = (operand){results, OPERAND_OUT, sizeof *results, 1, 0, 1, 1};
    bool works = results != NULL && prepare_program(trial, &work) == HORNER_OK;
    double *seconds = &trial->context->report.kernel_seconds;
    for (int64_t rounds = 1; works && rounds <= MOST_TIMED_ROUNDS && *seconds < TIMED_SECONDS;
         rounds *= 4) {
        work.integers[PROBE_ROUNDS] = rounds;
        work.row_cost = (double)(rounds * 2 * STEPS_A_ROUND);
        *seconds = 0;
        works = run_staged(trial, &work) == HORNER_OK;
    }
    free(results);
    return works ? (double)(rows * work.integers[PROBE_ROUNDS]) / *seconds : 0;
}

/* A device is timed once in a process, and with no other timing beside it. */
static double f64_rate(const session *self, const device_facts *facts)
{
    static pthread_mutex_t timing = PTHREAD_MUTEX_INITIALIZER;
    static struct {
        cl_device_id id;
        double rate;
    } timed[MOST_TIMED_DEVICES];
    pthread_mutex_lock(&timing);
    int i = 0;
    while (i + 1 < MOST_TIMED_DEVICES && timed[i].id != NULL && timed[i].id != facts->id)
        i++;
    if (timed[i].id != facts->id || timed[i].rate == 0) {
        horner_context unreported = {.threads = self->context->threads};
        session trial = {.context = &unreported, .asked = self->asked};
        timed[i].id = facts->id;
        timed[i].rate = start_device(&trial, facts) == HORNER_OK ? time_f64(&trial) : 0;
        stop_device(&trial);
    }
    double rate = timed[i].rate;
    pthread_mutex_unlock(&timing);
    return rate;
}

static device_facts fastest_in_f64(const session *self)
{
    const device_list *list = &self->f64_devices;
    int best = 0;
    double best_rate = 0;
    for (int i = 0; list->count > 1 && i < list->count; i++) {
        double rate = f64_rate(self, &list->devices[i]);
        if (rate > CLEAR_LEAD * best_rate) {
            best = i;
            best_rate = rate;
        }
    }
    return list->devices[best];
}

static horner_status move_to_device(session *self, const device_facts *facts)
{
    session next = {.context = self->context,
                    .asked = self->asked,
                    .traits = self->traits,
                    .f64_devices = self->f64_devices};
    horner_status status = start_device(&next, facts);
    if (status == HORNER_OK)
        status = withdraw_mirrors(self);
    if (status != HORNER_OK) {
        stop_device(&next);
        return status;
    }
    stop_device(self);
    next.mirrors = self->mirrors;
    memcpy(next.passed_over, self->passed_over, sizeof next.passed_over);
    *self = next;
    *self->traits = traits_of(self);
    return HORNER_OK;
}

horner_status choose_f64_device(session *self)
{
    if (self->f64_devices.count == 0)
        return HORNER_OK;
    device_facts best = fastest_in_f64(self);
    horner_status status = best.id == self->facts.id ? HORNER_OK : move_to_device(self, &best);
    if (status != HORNER_OK && !self->facts.listed.has_f64)
        return status;
    self->f64_devices.count = 0;
    self->context->message[0] = '\0';
    return HORNER_OK;
}
