/* PoCL gives the bits of `cpu` in f64. HORNER_OPENCL chooses the path. */
#include "opencl/compare.h"

#include <stdlib.h>

static horner_context *open_device(const char *more_settings)
{
    const char *settings = getenv("HORNER_OPENCL");
    char all[256];
    (void)snprintf(all, sizeof all, "%s,%s", settings == NULL ? "" : settings, more_settings);
    return open_context(HORNER_BACKEND_OPENCL, NULL, all);
}

static void run_every_job(horner_context *context, test_random random, int64_t shapes)
{
    for (const job *which = JOBS; which->name != NULL; which++) {
        for (int64_t i = 0; i < test_effort(shapes); i++) {
            check_same_bits(context, which, random_shape(&random, 2000));
            check_same_bits_kept(context, which, random_shape(&random, 2000));
        }
    }
}

static void every_kernel_in_every_layout(void)
{
    horner_context *context = open_device("");
    run_every_job(context, (test_random){1}, 10);
    kernel_tally tally = {{0}};
    tally_kernels(&tally, context);
    check_every_kernel_ran(&tally);
    horner_context *on_queue = open_on_queue_of(context, NULL);
    run_every_job(on_queue, (test_random){6}, 2);
    horner_destroy(on_queue);
    horner_destroy(context);
}

static void tasks_cut_to_a_small_buffer(void)
{
    horner_context *context = open_device("buffer=24K");
    run_every_job(context, (test_random){2}, 4);
    horner_destroy(context);
}

/* Every count up to 200, and then around each multiple of 32: so around every width of a vector, a
 * chain, a tile and a group. */
static void counts_around_every_width(void)
{
    horner_context *context = open_device("");
    for (int64_t count = 1; count < 1100; count += count < 200 || count % 32 != 1 ? 1 : 30) {
        job_shape shape = {.polynomials = 1, .points = count, .degree = 3, .seed = 3};
        check_same_bits(context, find_job("values"), shape);
        check_same_bits(context, find_job("solve"), shape);
        shape.polynomials = count;
        shape.pairing = HORNER_PAIR;
        check_same_bits(context, find_job("values"), shape);
    }
    horner_destroy(context);
}

/* Large enough for streaming stores, several launches and several full stages. */
static void a_large_job(void)
{
    horner_context *context = open_device("launch_ms=1");
    job_shape shape = {.polynomials = 1, .points = 3300001, .degree = 2, .seed = 4};
    check_same_bits(context, find_job("values"), shape);
    horner_report report = report_of(context);
    CU_ASSERT(report.startup_seconds > 0 && report.kernel_seconds > 0);
    CU_ASSERT(getenv("HORNER_OPENCL") != NULL || report.transfer_seconds == 0);
    horner_destroy(context);
}

static void other_tiles_and_precisions(void)
{
    static const char *const tiles[] = {"lanes=2,chains=5,group=3", "lanes=16,chains=1,group=80"};
    test_random random = {5};
    for (int tile = 0; tile < 2; tile++) {
        horner_context *context = open_device(tiles[tile]);
        for (int i = 0; i < 40; i++) {
            job_shape shape = random_shape(&random, 4000);
            shape.f32 = tile == 1; /* PoCL has subnormals and exact division in f32 too */
            check_same_bits(context, find_job("values"), shape);
        }
        horner_destroy(context);
    }
}

int main(void)
{
    return RUN_TESTS(TEST(every_kernel_in_every_layout), TEST(tasks_cut_to_a_small_buffer),
                     TEST(counts_around_every_width), TEST(a_large_job),
                     TEST(other_tiles_and_precisions));
}
