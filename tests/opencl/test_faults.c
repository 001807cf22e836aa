/* Each OpenCL call of a job fails in turn, in each way that it can. */
#include "opencl/compare.h"
#include "opencl/shim/shim.h"

#include <inttypes.h>

typedef struct scenario {
    const char *job, *settings;
    job_shape shape;
    int64_t chunk_rows;
    bool keeps;
} scenario;

static const char *const FAULT_NAMES[] = {"shortage", "refusal", "late fault", "loss"};

static horner_context *open_for(const scenario *plan, horner_backend backend)
{
    char settings[256];
    (void)snprintf(settings, sizeof settings, SMALL_TILE ",%s", plan->settings);
    return open_with((horner_context_options){.backend = backend,
                                              .threads = 1,
                                              .device = "0",
                                              .opencl_settings = settings,
                                              .chunk_rows = plan->chunk_rows});
}

static bool is_clear(horner_status status, const char *message)
{
    return (status == HORNER_ERROR_DEVICE || status == HORNER_ERROR_UNAVAILABLE) &&
           (strstr(message, "(OpenCL error -") != NULL ||
            strstr(message, "could not build") != NULL);
}

/* Returns whether the job came to an end, with its results at home. */
static bool run_once(const scenario *plan, const workbench *expected, horner_backend backend,
                     shim_orders orders)
{
    shim_start(orders);
    horner_context *context = open_for(plan, backend);
    workbench actual = workbench_open(expected->shape, context);
    horner_status status =
        run_job(find_job(plan->job), &actual, plan->keeps ? expected->used : 0, expected->used);
    char where[2 * MESSAGE_ROOM];
    (void)snprintf(where, sizeof where, "%s on %s, %s at call %" PRId64 " (%s): %s", plan->job,
                   horner_backend_name(backend), FAULT_NAMES[orders.fault], orders.failing_call,
                   shim_seen.failed_call == NULL ? "none" : shim_seen.failed_call, actual.message);
    horner_report report = report_of(context);
    if (status == HORNER_OK) {
        CHECK(same_results(expected, &actual) && actual.message[0] == '\0', "%s", where);
        CHECK(report.backend == HORNER_BACKEND_OPENCL ||
                  (backend == HORNER_BACKEND_AUTO && report.fallback != NULL &&
                   is_clear(HORNER_ERROR_DEVICE, report.fallback)),
              "%s", where);
    } else {
        /* Even `auto` cannot bring back kept results that only a lost device held. */
        CHECK(backend == HORNER_BACKEND_OPENCL || (plan->keeps && orders.fault == LOSS), "%s",
              where);
        CHECK(is_clear(status, actual.message), "%s", where);
    }
    horner_destroy(context);
    CHECK(shim_seen.live_objects == 0, "%" PRId64 " leaked by %s", shim_seen.live_objects, where);
    shim_seen.live_objects = 0;
    workbench_close(&actual);
    return status == HORNER_OK;
}

static void fail_each_call(scenario plan)
{
    workbench expected = expected_results(find_job(plan.job), plan.shape);
    CU_ASSERT(run_once(&plan, &expected, HORNER_BACKEND_OPENCL, (shim_orders){0}));
    int64_t calls = shim_seen.calls;
    for (fault_kind fault = SHORTAGE; fault < FAULT_KIND_COUNT; fault++) {
        int64_t refused = 0;
        for (int64_t call = 1; call <= calls; call++) {
            shim_orders orders = {.failing_call = call, .fault = fault};
            run_once(&plan, &expected, HORNER_BACKEND_AUTO, orders);
            CU_ASSERT(shim_seen.failed_call != NULL);
            refused += !run_once(&plan, &expected, HORNER_BACKEND_OPENCL, orders);
        }
        /* Only the time of a launch and the tidying up can be done without. A shortage may be
         * overcome by asking for less. */
        CHECK(refused > (fault == REFUSAL || fault == LOSS ? calls * 8 / 10 : 0),
              "%s: %" PRId64 " of %" PRId64 " calls", FAULT_NAMES[fault], refused, calls);
    }
    workbench_close(&expected);
}

static void in_place(void)
{
    job_shape shape = {1, 600, 3, .arrangement = INTERLEAVED};
    fail_each_call((scenario){"bounds", "staging=0", shape, .chunk_rows = 300});
}

static void staged_in_several_slices(void)
{
    job_shape shape = {1, 700, 3, .arrangement = STRIDED};
    fail_each_call((scenario){"values", "staging=1,buffer=4K", shape, .chunk_rows = 0});
}

static void kept_rows_and_results(void)
{
    job_shape shape = {200, 200, 3, HORNER_PAIR, .arrangement = PACKED};
    fail_each_call((scenario){"values", "staging=1", shape, 100, .keeps = true});
}

static void kept_records(void)
{
    job_shape shape = {1, 200, 3, .arrangement = INTERLEAVED};
    fail_each_call((scenario){"bounds", "staging=1", shape, 100, .keeps = true});
}

/* The values stay on the device between two kernels. */
static void statistics(void)
{
    fail_each_call((scenario){"statistics", "staging=1", .shape.grid = true});
}

static void a_solver_that_climbs(void)
{
    job_shape shape = {20, 20, 4, HORNER_PAIR, .seed = 1};
    fail_each_call((scenario){"solve", "staging=1", shape, .chunk_rows = 0});
}

int main(void)
{
    return RUN_TESTS(TEST(in_place), TEST(staged_in_several_slices), TEST(kept_rows_and_results),
                     TEST(kept_records), TEST(statistics), TEST(a_solver_that_climbs));
}
