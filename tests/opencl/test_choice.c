/* Which device is taken, and whether `auto` uses it. The linker's --wrap gives the library a
 * simulated clock, which the shim advances for the device, and a `cpu` that advances it too. */
#include "common/backend.h"
#include "opencl/compare.h"
#include "opencl/devices.h"
#include "opencl/shim/shim.h"

#include <math.h>
#include <stdlib.h>

enum {
    /* So high that few rows make a long job, by the library's estimate as on the clock. */
    DEGREE = 400000,
    LONG_JOB_ROWS = 3000000,
    ROWS_A_CALL = 10000
};

static const double CPU_ROW_SECONDS = 4e-5;
static const shim_device CARD[] = {{.name = "Card", .vendor = VENDOR_NVIDIA, .compute_units = 64},
                                   {0}};

extern const backend_operations __real_cpu_backend;
backend_operations __wrap_cpu_backend;
__typeof__(clock_seconds) __wrap_clock_seconds;

static horner_context *latest_context;

double __wrap_clock_seconds(void)
{
    return shim_seen.seconds;
}

static horner_status open_cpu(horner_context *context, const horner_context_options *options,
                              void **state, backend_traits *traits)
{
    horner_status status = __real_cpu_backend.open(context, options, state, traits);
    traits->has_fast_fma = true;
    latest_context = context;
    return status;
}

/* No test runs a context after it has opened another. */
static horner_status run_cpu(void *state, const task *work)
{
    double seconds = CPU_ROW_SECONDS * (double)task_rows(work);
    shim_seen.seconds += seconds;
    latest_context->report.kernel_seconds += seconds;
    return shim_order.skips_kernels ? HORNER_OK : __real_cpu_backend.run(state, work);
}

static horner_context *open_on(horner_backend backend, const char *device, const char *more,
                               shim_orders orders)
{
    char settings[64];
    (void)snprintf(settings, sizeof settings, SMALL_TILE ",%s", more);
    shim_start(orders);
    return open_with((horner_context_options){
        .backend = backend, .threads = 1, .device = device, .opencl_settings = settings});
}

static horner_status evaluate_grid(horner_context *context, horner_type type, int64_t degree,
                                   int64_t rows)
{
    static double coefficients[DEGREE + 1], values[LONG_JOB_ROWS];
    horner_polynomials polynomial = horner_rows(type, coefficients, 1, degree);
    horner_points grid = horner_linear_grid(type, 0, 1, rows);
    return horner_evaluate(context, &polynomial, &grid, NULL,
                           &(horner_evaluation){.values.data = values});
}

static double seconds_of_long_job(horner_backend backend, shim_orders orders, int64_t rows_a_call)
{
    orders.devices = CARD;
    orders.skips_kernels = true;
    orders.build_seconds = 1;
    horner_context *context = open_on(backend, NULL, "launch_ms=10000", orders);
    for (int64_t row = 0; row < LONG_JOB_ROWS; row += rows_a_call)
        CHECK(evaluate_grid(context, HORNER_F64, rows_a_call == ROWS_A_CALL ? 100 : DEGREE,
                            rows_a_call) == HORNER_OK,
              "%s", horner_message(context));
    horner_destroy(context);
    return shim_seen.seconds;
}

/* As one call, and in calls as the command makes them. The last device computes ten times as fast
 * as the CPU, but its results take three times as long to arrive. */
static void a_long_job_takes_little_more_than_on_the_better_backend(void)
{
    const shim_orders devices[] = {
        {.row_seconds = CPU_ROW_SECONDS * 10},
        {.row_seconds = CPU_ROW_SECONDS},
        {.row_seconds = CPU_ROW_SECONDS / 10},
        {.row_seconds = CPU_ROW_SECONDS / 10, .byte_seconds = 3 * CPU_ROW_SECONDS / 8}};
    for (int i = 0; i < 7; i++) {
        int64_t rows = i < 4 ? ROWS_A_CALL : LONG_JOB_ROWS;
        double best = fmin(CPU_ROW_SECONDS * LONG_JOB_ROWS,
                           seconds_of_long_job(HORNER_BACKEND_OPENCL, devices[i % 4], rows));
        double chosen = seconds_of_long_job(HORNER_BACKEND_AUTO, devices[i % 4], rows);
        CHECK(chosen <= 1.15 * best, "case %d: %g s against %g s", i, chosen, best);
    }
}

static void a_job_that_is_shared_out_keeps_its_bits(void)
{
    const job *which = find_job("values");
    shim_start((shim_orders){0});
    workbench expected = expected_results(which, (job_shape){7, 9001, 3, .arrangement = STRIDED});
    shim_orders orders = {.devices = CARD, .row_seconds = CPU_ROW_SECONDS * 2};
    horner_context *context = open_on(HORNER_BACKEND_AUTO, NULL, "", orders);
    for (int i = 0; i < 2; i++) {
        workbench actual = workbench_open(expected.shape, context);
        CU_ASSERT(run_job(which, &actual, 0, 0) == HORNER_OK && same_results(&expected, &actual));
        workbench_close(&actual);
    }
    int64_t rows = -1;
    CU_ASSERT(shim_seen.launches > 1 && shim_seen.most_launch_rows < 9001);
    CU_ASSERT(horner_preferred_rows(context, &rows) == HORNER_OK && rows == 0);
    horner_destroy(context);
    workbench_close(&expected);
}

/* Where the last of some equal f32 jobs runs. 250000 rows are estimated at over a second. */
static horner_backend backend_in_f32(shim_device device, double row_seconds, int64_t rows)
{
    const shim_device devices[] = {device, {0}};
    shim_orders orders = {.devices = devices, .row_seconds = row_seconds, .skips_kernels = true};
    horner_context *context = open_on(HORNER_BACKEND_AUTO, NULL, "launch_ms=10000", orders);
    for (int i = 0; i < 4; i++)
        CU_ASSERT(evaluate_grid(context, HORNER_F32, DEGREE, rows) == HORNER_OK);
    horner_backend backend = report_of(context).backend;
    horner_destroy(context);
    return backend;
}

static void f32_follows_the_description_and_not_the_clock(void)
{
    const shim_device small = {.name = "Small", .vendor = VENDOR_INTEL, .compute_units = 6};
    shim_device flushing = CARD[0];
    flushing.missing_f32_arithmetic = CL_FP_DENORM;
    CU_ASSERT(backend_in_f32(CARD[0], CPU_ROW_SECONDS * 10, 250000) == HORNER_BACKEND_OPENCL);
    CU_ASSERT(backend_in_f32(small, CPU_ROW_SECONDS / 10, 250000) == HORNER_BACKEND_CPU);
    CU_ASSERT(backend_in_f32(flushing, CPU_ROW_SECONDS, 250000) == HORNER_BACKEND_OPENCL);
    /* The first of these ran on the CPU, so the last may move only where the bits are the same. */
    CU_ASSERT(backend_in_f32(CARD[0], CPU_ROW_SECONDS, 100000) == HORNER_BACKEND_OPENCL);
    CU_ASSERT(backend_in_f32(flushing, CPU_ROW_SECONDS, 100000) == HORNER_BACKEND_CPU);
}

static void a_gpu_that_cannot_build_is_reported(void)
{
    static const shim_device devices[] = {{.name = "Broken", .cannot_build = true},
                                          {.name = "Processor", .platform = 1, .is_cpu = true},
                                          {0}};
    shim_orders orders = {.devices = devices, .skips_kernels = true};
    horner_context *context = open_on(HORNER_BACKEND_AUTO, NULL, "", orders);
    CU_ASSERT(evaluate_grid(context, HORNER_F64, DEGREE, 200000) == HORNER_OK);
    horner_report report = report_of(context);
    CU_ASSERT(report.backend == HORNER_BACKEND_CPU && shim_seen.started == &devices[0]);
    CU_ASSERT(report.fallback != NULL && strstr(report.fallback, "Broken could not build") != NULL);
    horner_destroy(context);

    context = open_on(HORNER_BACKEND_OPENCL, NULL, "", orders);
    CU_ASSERT(evaluate_grid(context, HORNER_F64, 1, 10) == HORNER_OK);
    CU_ASSERT(shim_seen.started == &devices[1]);
    CU_ASSERT(strstr(report_of(context).reason, "Broken could not build") != NULL);
    horner_destroy(context);
}

static const shim_device MACHINE[] = {
    {.name = "Integrated", .vendor = VENDOR_INTEL, .compute_units = 96, .is_integrated = true},
    {.name = "No f64", .vendor = VENDOR_INTEL, .compute_units = 512, .lacks_f64 = true},
    {.name = "gfx1030",
     .board = "AMD Radeon RX 6800",
     .platform = 1,
     .vendor = VENDOR_AMD,
     .compute_units = 60},
    {.name = "gfx1030",
     .board = "AMD Radeon RX 6800",
     .platform = 1,
     .vendor = VENDOR_AMD,
     .compute_units = 60},
    {.name = "navi21", .platform = 2, .vendor = VENDOR_AMD, .compute_units = 60},
    {.name = "navi21", .platform = 2, .vendor = VENDOR_AMD, .compute_units = 60},
    {.name = "GeForce", .platform = 3, .vendor = VENDOR_NVIDIA, .compute_units = 20},
    {.name = "Mali-G78", .platform = 3, .vendor = VENDOR_ARM, .is_integrated = true},
    {.name = "Embedded", .platform = 3, .is_embedded = true},
    {.name = "Loose",
     .platform = 3,
     .is_embedded = true,
     .missing_f32_arithmetic = CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT},
    {0}};

/* The number of the device that runs a job; or -1, and then the message must hold `cause`. */
static int64_t device_taken(const char *name, const char *settings, horner_type type,
                            const char *cause)
{
    shim_orders orders = {.devices = MACHINE, .skips_kernels = true};
    horner_context *context = open_on(HORNER_BACKEND_OPENCL, name, settings, orders);
    horner_status status = evaluate_grid(context, type, 1, 10);
    CHECK(strstr(horner_message(context), cause) != NULL, "%s", horner_message(context));
    horner_destroy(context);
    return status == HORNER_OK ? shim_seen.started - MACHINE : -1;
}

static void turns_go_round_the_distinct_cards_with_f64(void)
{
    static const char *const turns[] = {"turn=0", "turn=1", "turn=2", "turn=3", "turn=4"};
    static const int64_t expected[] = {2, 3, 6, 2, 3};
    for (int i = 0; i < 5; i++)
        CU_ASSERT(device_taken(NULL, turns[i], HORNER_F64, "") == expected[i]);
}

static void devices_are_known_for_what_they_are(void)
{
    CU_ASSERT(device_taken("radeon", "", HORNER_F64, "") == 2);
    CU_ASSERT(device_taken("gfx1030", "", HORNER_F64, "") == 2);
    CU_ASSERT(device_taken("mali", "", HORNER_F64, "") == 7 && shim_seen.copies_beside_kernels > 0);
    CU_ASSERT(device_taken("integrated", "", HORNER_F64, "") == 0 &&
              shim_seen.copies_beside_kernels == 0);
    CU_ASSERT(device_taken("embedded", "", HORNER_F32, "") == 8);
    CU_ASSERT(device_taken("embedded", "", HORNER_F64, "has no f64") == -1);
    CU_ASSERT(device_taken("loose", "", HORNER_F32, "embedded profile") == -1);
}

/* By its description the first card is the best. The second is 16 times as fast in f64. */
static void gpus_are_ranked_for_f64_by_a_timing(void)
{
    static const shim_device cards[] = {
        {.name = "For games", .compute_units = 128, .row_seconds = 16e-9},
        {.name = "For science", .compute_units = 108, .row_seconds = 1e-9},
        {.name = "Hardly faster", .compute_units = 100, .row_seconds = 0.9e-9},
        {.name = "Faulty", .compute_units = 90, .row_seconds = 1e-12, .cannot_build = true},
        {0}};
    shim_orders orders = {.devices = cards, .skips_kernels = true};
    int64_t launches[2];
    for (int i = 0; i < 2; i++) {
        horner_context *context = open_on(HORNER_BACKEND_OPENCL, NULL, "", orders);
        CU_ASSERT(evaluate_grid(context, HORNER_F32, 1, 10) == HORNER_OK);
        CU_ASSERT_STRING_EQUAL(report_of(context).device, "For games");
        CU_ASSERT(evaluate_grid(context, HORNER_F64, 1, 10) == HORNER_OK);
        CU_ASSERT_STRING_EQUAL(report_of(context).device, "For science");
        launches[i] = shim_seen.launches;
        horner_destroy(context);
    }
    CU_ASSERT(launches[1] < launches[0] && shim_seen.live_objects == 0);
}

int main(void)
{
    __wrap_cpu_backend = __real_cpu_backend;
    __wrap_cpu_backend.open = open_cpu;
    __wrap_cpu_backend.run = run_cpu;
    return RUN_TESTS(
        TEST(a_long_job_takes_little_more_than_on_the_better_backend),
        TEST(a_job_that_is_shared_out_keeps_its_bits),
        TEST(f32_follows_the_description_and_not_the_clock),
        TEST(a_gpu_that_cannot_build_is_reported), TEST(turns_go_round_the_distinct_cards_with_f64),
        TEST(devices_are_known_for_what_they_are), TEST(gpus_are_ranked_for_f64_by_a_timing));
}
