#include "cli/bench/subjects.h"

#include "cli/frame/running.h"
#include "io/threads.h"

#include <horner/measure.h>

#include <stdio.h>
#include <stdlib.h>

static void add_subject(const invocation *call, subject what, subject_list *subjects)
{
    bool is_device = what.backend == HORNER_BACKEND_OPENCL;
    (void)snprintf(what.label, sizeof what.label, "%s", horner_backend_name(what.backend));
    if (is_device)
        (void)snprintf(what.label, sizeof what.label, "opencl %d", what.device);
    what.threads = io_thread_count((int)call->running.threads);
    for (horner_type type = HORNER_F64; type <= HORNER_F32; type++) {
        if (option_given(call, "precision") && type != real_type(&call->running))
            continue;
        if (type == HORNER_F64 && is_device && !what.facts.has_f64)
            note("%s (%s) has no f64", what.label, what.facts.name);
        else
            what.types[what.type_count++] = type;
    }
    if (what.type_count > 0)
        subjects->items[subjects->count++] = what;
}

/* The library decides which device --device names; a job of one row makes it say so. */
static exit_status find_named_device(horner_context *context, const char *text,
                                     const horner_device *devices, int count, int *number)
{
    const float one = 1;
    float sum = 0;
    horner_polynomials constant = horner_rows(HORNER_F32, &one, 1, 0);
    horner_report report = {.size = sizeof report};
    horner_status status = horner_probe_memory(context, &constant, (horner_output){.data = &sum});
    if (status == HORNER_OK)
        status = horner_get_report(context, &report);
    if (status != HORNER_OK)
        return check_call(context, status);
    char *end = NULL;
    long typed = strtol(text, &end, 10);
    for (*number = 0; *number < count; ++*number)
        if (*end == '\0' && end != text && typed < count
                ? *number == typed
                : strcmp(devices[*number].name, report.device) == 0)
            return EXIT_DONE;
    return fail("'%s' is not among the first %d devices", text, MAX_BENCH_DEVICES);
}

static exit_status add_devices(const invocation *call, bool needed, subject_list *subjects)
{
    running_settings running = call->running;
    running.backend = running.device != NULL ? HORNER_BACKEND_OPENCL : HORNER_BACKEND_AUTO;
    horner_device devices[MAX_BENCH_DEVICES] = {{.size = sizeof *devices}};
    int32_t count = 0;
    horner_context *context = NULL;
    exit_status status = open_context(&running, &context);
    double started = seconds_now();
    if (status == EXIT_DONE)
        status =
            check_call(context, horner_list_devices(context, devices, MAX_BENCH_DEVICES, &count));
    subjects->discovery_seconds = count > 0 ? seconds_now() - started : 0;
    count = count < MAX_BENCH_DEVICES ? count : MAX_BENCH_DEVICES;
    if (status == EXIT_DONE && count == 0 && needed)
        status = fail("there is no OpenCL device: %s", horner_message(context));
    else if (status == EXIT_DONE && count == 0)
        note("there is no OpenCL device to measure: %s", horner_message(context));
    int named = -1;
    if (status == EXIT_DONE && running.device != NULL)
        status = find_named_device(context, running.device, devices, count, &named);
    horner_destroy(context);
    for (int i = 0; i < count && status == EXIT_DONE; i++)
        if (named < 0 || i == named)
            add_subject(call, (subject){HORNER_BACKEND_OPENCL, i, .facts = devices[i]}, subjects);
    return status;
}

static void add_host(const invocation *call, horner_backend backend, const char *name,
                     subject_list *subjects)
{
    subject what = {.backend = backend};
    (void)snprintf(what.facts.name, sizeof what.facts.name, "%s", name);
    add_subject(call, what, subjects);
}

exit_status choose_subjects(const invocation *call, bool devices_only, subject_list *subjects)
{
    horner_backend wanted = (horner_backend)call->running.backend;
    if (call->running.device != NULL && wanted > HORNER_BACKEND_OPENCL)
        return fail_usage("--device cannot be used with --backend %s", horner_backend_name(wanted));
    if (devices_only || call->running.device != NULL)
        wanted = HORNER_BACKEND_OPENCL;
    bool all = wanted == HORNER_BACKEND_AUTO;
    exit_status status = EXIT_DONE;
    if (all || wanted == HORNER_BACKEND_OPENCL)
        status = add_devices(call, !all, subjects);
    const char *forced_set = getenv("HORNER_ISA");
    if (all || wanted == HORNER_BACKEND_CPU)
        add_host(call, HORNER_BACKEND_CPU,
                 forced_set != NULL && *forced_set != '\0' ? forced_set : horner_instruction_set(0),
                 subjects);
    if (all || wanted == HORNER_BACKEND_REFERENCE)
        add_host(call, HORNER_BACKEND_REFERENCE, "plain C", subjects);
    if (status == EXIT_DONE && subjects->count == 0)
        return fail("no device that was asked for has f64: try --precision f32");
    return status;
}

static exit_status create(horner_context_options options, horner_context **context)
{
    options.size = sizeof options;
    horner_status created = horner_create(&options, context);
    exit_status status = check_call(*context, created);
    if (status != EXIT_DONE) {
        horner_destroy(*context);
        *context = NULL;
    }
    return status;
}

exit_status open_subject(const subject *what, const char *opencl_settings, horner_context **context)
{
    char number[16];
    (void)snprintf(number, sizeof number, "%d", what->device);
    return create(
        (horner_context_options){.backend = what->backend,
                                 .threads = what->threads,
                                 .device = what->backend == HORNER_BACKEND_OPENCL ? number : NULL,
                                 .opencl_settings = opencl_settings},
        context);
}

exit_status open_judge(const subject *what, horner_context **context)
{
    bool is_reference = what->backend == HORNER_BACKEND_REFERENCE;
    horner_backend backend = is_reference ? HORNER_BACKEND_CPU : HORNER_BACKEND_REFERENCE;
    return create((horner_context_options){.backend = backend, .threads = what->threads}, context);
}

void describe_subject(const subject *what, char *text, size_t size)
{
    int units = what->facts.compute_units;
    if (what->backend == HORNER_BACKEND_OPENCL)
        (void)snprintf(text, size, "%s: %s, %s, %d compute unit%s", what->label, what->facts.name,
                       what->facts.is_gpu ? "a GPU" : "not a GPU", units, units == 1 ? "" : "s");
    else
        (void)snprintf(text, size, "%s: %s, %d thread%s", what->label, what->facts.name,
                       what->threads, what->threads == 1 ? "" : "s");
}
