/* What the library asks of a GPU with memory of its own. The shim presents PoCL as one, and counts.
 */
#include "opencl/compare.h"
#include "opencl/shim/shim.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    ROWS = 3000,
    DEGREE = 4,
    TERMS = DEGREE + 1
};

/* The first kernel is built and probed, so that the record holds only what follows. */
static horner_context *open_gpu(const char *settings, shim_orders orders)
{
    shim_start((shim_orders){.is_gpu = true});
    horner_context *context = open_context(HORNER_BACKEND_OPENCL, NULL, settings);
    check_same_bits(context, find_job("values"), (job_shape){1, 1, .degree = 1});
    orders.is_gpu = true;
    shim_start(orders);
    return context;
}

static void close_gpu(horner_context *context)
{
    horner_destroy(context);
    CU_ASSERT(shim_seen.live_objects == 0);
}

static void neighbours_read_neighbours_in_every_layout(void)
{
    horner_context *context = open_gpu("", (shim_orders){0});
    test_random random = {1};
    for (int i = 0; i < 60; i++)
        check_same_bits(context, find_job("values"), random_shape(&random, ROWS));
    CU_ASSERT(shim_seen.widest_stride == 1);
    close_gpu(context);
}

static void copies_overlap_kernels_and_move_each_byte_once(void)
{
    horner_context *context = open_gpu("buffer=4K", (shim_orders){0});
    int64_t points = 8192;
    check_same_bits(context, find_job("values"),
                    (job_shape){1, points, DEGREE, .arrangement = STRIDED});
    CU_ASSERT(shim_seen.most_launches_in_flight == 3);
    CU_ASSERT(shim_seen.copies_beside_kernels == 2 * shim_seen.launches);
    CU_ASSERT(shim_seen.bytes_sent == 8 * (points + TERMS));
    CU_ASSERT(shim_seen.bytes_fetched == 8 * points);
    close_gpu(context);
}

static void statistics_of_a_grid_stay_on_the_device(void)
{
    horner_context *context = open_gpu(SMALL_TILE, (shim_orders){0});
    check_same_bits(context, find_job("statistics"), (job_shape){.grid = true});
    CHECK(shim_seen.bytes_sent + shim_seen.bytes_fetched < 16384, "%" PRId64 " and %" PRId64,
          shim_seen.bytes_sent, shim_seen.bytes_fetched);
    close_gpu(context);
}

/* Polynomial i is its constant term + x^4, so every value is exact. */
static struct {
    double coefficients[ROWS][TERMS], x[ROWS], y[ROWS], z[ROWS];
} kept;

static void evaluate_pairs(horner_context *context, const double *x, double *values)
{
    horner_polynomials rows = horner_rows(HORNER_F64, kept.coefficients, ROWS, DEGREE);
    horner_points points = horner_array(HORNER_F64, x, ROWS);
    horner_evaluate_options options = {.pairing = HORNER_PAIR};
    horner_evaluation results = {.values.data = values};
    CHECK(horner_evaluate(context, &rows, &points, &options, &results) == HORNER_OK, "%s",
          horner_message(context));
}

static void keep_everything(horner_context *context)
{
    for (int i = 0; i < ROWS; i++) {
        kept.coefficients[i][0] = i;
        kept.coefficients[i][DEGREE] = 1;
        kept.x[i] = 2;
    }
    CU_ASSERT(horner_keep(context, &kept, sizeof kept) == HORNER_OK);
}

static void kept_arrays_move_once_and_rows_become_planes(void)
{
    horner_context *context = open_gpu("", (shim_orders){0});
    keep_everything(context);
    for (int i = 0; i < 3; i++) {
        evaluate_pairs(context, kept.x, kept.y);
        evaluate_pairs(context, kept.y, kept.z);
    }
    CU_ASSERT(shim_seen.bytes_sent == sizeof kept.coefficients + sizeof kept.x);
    CU_ASSERT(shim_seen.bytes_fetched == 0 && shim_seen.widest_stride == 1);
    CU_ASSERT(horner_fetch(context, kept.z, sizeof kept.z) == HORNER_OK);
    CU_ASSERT(shim_seen.bytes_fetched == sizeof kept.z);
    for (int i = 0; i < ROWS; i++) {
        double square = (i + 16.0) * (i + 16.0);
        CU_ASSERT(kept.z[i] == i + square * square);
    }
    CU_ASSERT(horner_release(context, &kept) == HORNER_OK && kept.y[5] == 21);
    close_gpu(context);
}

static void changes_to_kept_arrays_are_seen(void)
{
    horner_context *context = open_gpu("", (shim_orders){0});
    keep_everything(context);
    evaluate_pairs(context, kept.x, kept.y);
    kept.coefficients[7][0] = -1;
    kept.x[9] = 3;
    CU_ASSERT(horner_changed(context, kept.coefficients[7], sizeof(double)) == HORNER_OK);
    CU_ASSERT(horner_changed(context, &kept.x[9], sizeof(double)) == HORNER_OK);
    evaluate_pairs(context, kept.x, kept.y);
    CU_ASSERT(horner_fetch(context, kept.y, sizeof kept.y) == HORNER_OK);
    CU_ASSERT(kept.y[7] == 15 && kept.y[8] == 24 && kept.y[9] == 90);

    /* Now a kernel writes the constant terms, which are used before and after they come home. */
    static const double twice[] = {0, 2};
    horner_polynomials doubling = horner_rows(HORNER_F64, twice, 1, 1);
    horner_points points = horner_array(HORNER_F64, kept.x, ROWS);
    horner_evaluation constants = {.values = {kept.coefficients, TERMS}};
    CU_ASSERT(horner_evaluate(context, &doubling, &points, NULL, &constants) == HORNER_OK);
    evaluate_pairs(context, kept.x, kept.y);
    CU_ASSERT(horner_fetch(context, &kept, sizeof kept) == HORNER_OK);
    evaluate_pairs(context, kept.x, kept.z);
    CU_ASSERT(horner_release(context, &kept) == HORNER_OK);
    for (int i = 0; i < ROWS; i++)
        CU_ASSERT(kept.y[i] == (i == 9 ? 87 : 20) && kept.z[i] == kept.y[i]);
    close_gpu(context);
}

static void a_shortage_is_met_by_asking_for_less(void)
{
    horner_context *context = open_gpu("", (shim_orders){.memory_bytes = 1 << 20});
    job_shape shape = {40000, 40000, DEGREE, .pairing = HORNER_PAIR};
    check_same_bits_kept(context, find_job("values"), shape);
    check_same_bits(context, find_job("values"), shape);
    close_gpu(context);
}

static int64_t settled_launch_rows(double row_seconds)
{
    shim_orders orders = {.is_gpu = true, .row_seconds = row_seconds};
    horner_context *context = open_gpu(SMALL_TILE ",launch_ms=1", orders);
    job_shape shape = {1, 100000, 255, .grid = true};
    check_same_bits(context, find_job("values"), shape);
    shim_start(orders);
    check_same_bits(context, find_job("values"), shape);
    close_gpu(context);
    return shim_seen.most_launch_rows;
}

/* The first launch has about 18000 rows. */
static void launches_follow_the_speed_of_the_device(void)
{
    int64_t slow = settled_launch_rows(1e-3 / 2000);
    int64_t fast = settled_launch_rows(1e-3 / 50000);
    CHECK(slow > 1900 && slow <= 2010, "%" PRId64 " rows", slow);
    CHECK(fast > 47500 && fast <= 50250, "%" PRId64 " rows", fast);
}

static horner_status run_one_row(horner_context *context, int64_t degree)
{
    workbench bench = workbench_open((job_shape){1, 1, .degree = degree}, context);
    horner_status status = run_job(find_job("values"), &bench, 0, 0);
    workbench_close(&bench);
    return status;
}

static void a_row_that_would_trip_the_watchdog_is_not_launched(void)
{
    horner_context *context = open_gpu("launch_ms=1", (shim_orders){0});
    CU_ASSERT(run_one_row(context, 200000) == HORNER_ERROR_LIMIT && shim_seen.launches == 0);
    CU_ASSERT(strstr(horner_message(context), "watchdog") != NULL);
    close_gpu(context);

    context = open_context(HORNER_BACKEND_AUTO, "0", "launch_ms=1");
    check_same_bits(context, find_job("values"), (job_shape){1, 1, .degree = 200000});
    CU_ASSERT(report_of(context).backend == HORNER_BACKEND_CPU);
    close_gpu(context);
}

static void a_row_larger_than_any_buffer_is_refused(void)
{
    horner_context *context = open_gpu("buffer=4K", (shim_orders){0});
    CU_ASSERT(run_one_row(context, 600) == HORNER_ERROR_LIMIT);
    CU_ASSERT(strstr(horner_message(context), "the largest has 4096") != NULL);
    CU_ASSERT(run_one_row(context, 300) == HORNER_OK);
    close_gpu(context);
}

static void a_careless_compiler_is_not_trusted(void)
{
    static const char *const cases[][2] = {{"-cl-denorms-are-zero", "flushes subnormal"},
                                           {"-cl-fast-relaxed-math", "cannot be trusted in f64"}};
    for (int i = 0; i < 2; i++) {
        shim_start((shim_orders){.build_options = cases[i][0]});
        horner_context *context = open_context(HORNER_BACKEND_OPENCL, NULL, SMALL_TILE);
        CU_ASSERT(run_one_row(context, 1) == HORNER_ERROR_UNAVAILABLE);
        CHECK(strstr(horner_message(context), cases[i][1]) != NULL, "%s", horner_message(context));
        close_gpu(context);
    }
}

int main(void)
{
    return RUN_TESTS(
        TEST(neighbours_read_neighbours_in_every_layout),
        TEST(copies_overlap_kernels_and_move_each_byte_once),
        TEST(statistics_of_a_grid_stay_on_the_device),
        TEST(kept_arrays_move_once_and_rows_become_planes), TEST(changes_to_kept_arrays_are_seen),
        TEST(a_shortage_is_met_by_asking_for_less), TEST(launches_follow_the_speed_of_the_device),
        TEST(a_row_that_would_trip_the_watchdog_is_not_launched),
        TEST(a_row_larger_than_any_buffer_is_refused), TEST(a_careless_compiler_is_not_trusted));
}
