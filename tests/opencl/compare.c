#include "opencl/compare.h"

#include "core/engine.h"
#include "opencl/session.h"

#include <horner/opencl.h>

#include <inttypes.h>
#include <stdlib.h>

horner_context *open_with(horner_context_options options)
{
    horner_context *context;
    if (horner_create(&options, &context) != HORNER_OK) {
        CHECK(false, "%s", horner_message(context));
        abort();
    }
    return context;
}

horner_context *open_context(horner_backend backend, const char *device, const char *settings)
{
    const char *given = settings != NULL ? settings : getenv("HORNER_OPENCL");
    char all[256];
    (void)snprintf(all, sizeof all, "host_rows=0,%s", given != NULL ? given : "");
    return open_with(
        (horner_context_options){.backend = backend, .device = device, .opencl_settings = all});
}

horner_context *open_on_queue_of(horner_context *lender, const char *settings)
{
    int64_t rows;
    horner_context *context = NULL;
    horner_status status = horner_preferred_rows(lender, &rows); /* which starts the device */
    if (status == HORNER_OK)
        status =
            horner_create_on_queue(&(horner_context_options){.opencl_settings = settings},
                                   ((session *)engine_device(lender)->state)->kernels, &context);
    if (status != HORNER_OK) {
        CHECK(false, "%s%s", horner_message(lender), horner_message(context));
        abort();
    }
    return context;
}

horner_report report_of(horner_context *context)
{
    horner_report report = {.size = sizeof report};
    horner_get_report(context, &report);
    return report;
}

static void note_status(workbench *bench, horner_status status, horner_status *first)
{
    if (*first == HORNER_OK)
        (void)snprintf(bench->message, sizeof bench->message, "%s", horner_message(bench->context));
    *first = *first == HORNER_OK ? status : *first;
}

horner_status run_job(const job *which, workbench *bench, size_t kept, size_t cut)
{
    const byte_span ranges[] = {{bench->memory, cut}, {bench->memory + cut, kept - cut}};
    int range_count = kept == 0 ? 0 : cut < kept ? 2 : 1;
    horner_status status = HORNER_OK;
    /* The job writes its inputs after this, but before the device first reads them. */
    for (int i = 0; i < range_count; i++)
        note_status(bench, horner_keep(bench->context, ranges[i].begin, ranges[i].size), &status);
    note_status(bench, which->run(bench, which->variant), &status);
    for (int i = 0; i < range_count; i++)
        note_status(bench, horner_release(bench->context, ranges[i].begin), &status);
    return status;
}

/* A job fills its arrays and calls the library in one function. So hooks round each call move the
 * bench into a buffer and back, and meanwhile leave rubbish at its addresses. */
static struct {
    workbench *bench;
    cl_mem buffer;
    const call_hooks *library;
} lent;

static void send_bench(horner_context *context)
{
    if (lent.bench->used > 0)
        CU_ASSERT(cl.EnqueueWriteBuffer(context->queue, lent.buffer, CL_TRUE, 0, lent.bench->used,
                                        lent.bench->memory, 0, NULL, NULL) == CL_SUCCESS);
    memset(lent.bench->memory, 0x5a, lent.bench->used);
    lent.library->begin(context);
}

static horner_status fetch_bench(horner_context *context, horner_status outcome)
{
    horner_status status = lent.library->end(context, outcome);
    if (lent.bench->used > 0)
        CU_ASSERT(cl.EnqueueReadBuffer(context->queue, lent.buffer, CL_TRUE, 0, lent.bench->used,
                                       lent.bench->memory, 0, NULL, NULL) == CL_SUCCESS);
    return status;
}

static horner_status run_job_in_buffer(const job *which, workbench *bench)
{
    static const call_hooks hooks = {send_bench, fetch_bench};
    horner_context *context = bench->context;
    const session *device = engine_device(context)->state;
    cl_int code;
    lent.bench = bench;
    lent.library = context->hooks;
    lent.buffer =
        cl.CreateBuffer(device->device_context, CL_MEM_READ_WRITE, bench->size, NULL, &code);
    char *own = bench->memory;
    void *address;
    if (horner_buffer_address(context, lent.buffer, 0, &address) != HORNER_OK)
        abort();
    bench->memory = address;
    context->hooks = &hooks;
    horner_status status = HORNER_OK;
    note_status(bench, which->run(bench, which->variant), &status);
    context->hooks = lent.library;
    bench->memory = memcpy(own, address, bench->used);
    CU_ASSERT(horner_release_buffer(context, lent.buffer) == HORNER_OK);
    release_buffer(&lent.buffer);
    return status;
}

workbench expected_results(const job *which, job_shape shape)
{
    horner_context *cpu = open_context(HORNER_BACKEND_CPU, NULL, "");
    workbench bench = workbench_open(shape_for(which, shape), cpu);
    horner_status status = which->run(&bench, which->variant);
    CHECK(status == HORNER_OK, "%s on cpu: %s", which->name, horner_message(cpu));
    horner_destroy(cpu);
    bench.context = NULL;
    return bench;
}

bool same_statistics(const horner_statistics *a, const horner_statistics *b)
{
    double means[] = {horner_statistics_mean(a), horner_statistics_mean(b)};
    return a->count == b->count && a->failed == b->failed &&
           memcmp(a->status_counts, b->status_counts, sizeof a->status_counts) == 0 &&
           (a->count == a->failed ||
            (a->min == b->min && a->max == b->max && means[0] == means[1]));
}

bool same_results(const workbench *a, const workbench *b)
{
    return a->used == b->used && memcmp(a->memory, b->memory, a->used) == 0 &&
           same_statistics(&a->statistics, &b->statistics);
}

static void compare(horner_context *context, const job *which, job_shape shape, bool keeps)
{
    workbench expected = expected_results(which, shape);
    workbench actual = workbench_open(expected.shape, context);
    /* Two ranges that meet at a random byte, or one that holds everything. */
    test_random random = {shape.seed};
    size_t cut = (size_t)random_between(&random, 1, 2 * (int64_t)expected.used);
    horner_status status = context->queue != NULL
                               ? run_job_in_buffer(which, &actual)
                               : run_job(which, &actual, keeps ? expected.used : 0,
                                         cut < expected.used ? cut : expected.used);
    CHECK(status == HORNER_OK, "%s: %s", which->name, actual.message);
    shape = expected.shape;
    CHECK(status != HORNER_OK || same_results(&expected, &actual),
          "%s: %" PRId64 " x %" PRId64 ", degree %" PRId64 ", pairing %d, arrangement %d, f32 %d, "
          "grid %d, mapped %d, kept %d, seed %" PRIu64,
          which->name, shape.polynomials, shape.points, shape.degree, shape.pairing,
          shape.arrangement, shape.f32, shape.grid, shape.mapped, keeps, shape.seed);
    workbench_close(&expected);
    workbench_close(&actual);
}

void check_same_bits(horner_context *context, const job *which, job_shape shape)
{
    compare(context, which, shape, false);
}

void check_same_bits_kept(horner_context *context, const job *which, job_shape shape)
{
    compare(context, which, shape, true);
}

static bool one_in(test_random *random, int64_t count)
{
    return random_between(random, 1, count) == 1;
}

job_shape random_shape(test_random *random, int64_t rows)
{
    job_shape shape = {.seed = random_bits(random)};
    shape.degree = random_between(random, 0, 9);
    shape.arrangement = (arrangement)random_between(random, 0, ARRANGEMENT_COUNT - 1);
    shape.grid = one_in(random, 4);
    shape.mapped = one_in(random, 4);
    shape.special = one_in(random, 2);
    shape.pairing = one_in(random, 2) ? HORNER_PAIR : HORNER_EVERY;
    rows = random_between(random, rows / 4, rows);
    int64_t few = one_in(random, 2) ? 1 : random_between(random, 2, rows < 500 ? 5 : 70);
    shape.polynomials = one_in(random, 2) ? few : rows / few;
    shape.points = rows / shape.polynomials;
    if (shape.pairing == HORNER_PAIR)
        shape.points *= shape.polynomials;
    return shape;
}

/* A program is built only when a task needs it. */
void tally_kernels(kernel_tally *tally, const horner_context *context)
{
    const session *device = engine_device(context)->state;
    for (const program *built = device == NULL ? NULL : device->programs; built != NULL;
         built = built->next)
        if (built->plan.kernel < KERNEL_COUNT)
            tally->ran[built->plan.kernel] = true;
}

void check_every_kernel_ran(const kernel_tally *tally)
{
    static const char *const names[] = {
#define KERNEL(name, file, weight, parameters, reference) #name,
#include "kernels/list.h"
#undef KERNEL
    };
    for (int kernel = 0; kernel < KERNEL_COUNT; kernel++)
        CHECK(tally->ran[kernel], "no job in jobs.c ran the kernel %s", names[kernel]);
}
