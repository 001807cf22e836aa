/* What the library asks of a GPU with memory of its own. The shim presents PoCL as one, and counts.
 */
#include "common/serial.h"
#include "core/operands.h"
#include "kernels/evaluation/interface.h"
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

/* Kept arrays are where a layout of the caller's could reach a kernel. */
static void kept_results_of_several_columns_are_coalesced(void)
{
    horner_context *context = open_gpu(SMALL_TILE, (shim_orders){0});
    const job *which = find_job("two derivatives");
    workbench expected =
        expected_results(which, (job_shape){ROWS, ROWS, DEGREE, .pairing = HORNER_PAIR});
    workbench actual = workbench_open(expected.shape, context);
    CU_ASSERT(run_job(which, &actual, expected.used, expected.used) == HORNER_OK);
    CU_ASSERT(same_results(&expected, &actual) && shim_seen.widest_stride == 1);
    workbench_close(&expected);
    workbench_close(&actual);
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

static void a_map_sends_its_points_once(void)
{
    horner_context *context = open_gpu(SMALL_TILE, (shim_orders){0});
    static double pairs[ROWS][2], images[ROWS][2];
    for (int i = 0; i < ROWS; i++)
        pairs[i][0] = i;
    horner_multivariate x = horner_terms(HORNER_F64, 2, (double[]){1}, (int32_t[]){1, 0}, 1);
    horner_multivariate y = horner_terms(HORNER_F64, 2, (double[]){1}, (int32_t[]){0, 1}, 1);
    horner_map *swap = NULL;
    CU_ASSERT(horner_map_create(context, &y, &x, NULL, &swap) == HORNER_OK);
    horner_coordinates points = horner_tuples(HORNER_F64, 2, pairs, ROWS);
    horner_map_images results = {.values.data = images};
    CU_ASSERT(horner_map_evaluate(context, swap, &points, &results) == HORNER_OK);
    CU_ASSERT(images[ROWS - 1][1] == ROWS - 1);
    CHECK(shim_seen.bytes_sent < (int64_t)sizeof pairs + 8192, "%" PRId64, shim_seen.bytes_sent);
    horner_map_destroy(swap);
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

/* The one piece is y[0] + y[1] (x - z[0]), where a kernel has left y = 16, 17 and z[0] = 65536. */
static void the_host_prepares_from_results_on_the_device(void)
{
    horner_context *context = open_gpu("", (shim_orders){0});
    memset(&kept, 0, sizeof kept);
    keep_everything(context);
    evaluate_pairs(context, kept.x, kept.y);
    evaluate_pairs(context, kept.y, kept.z);
    horner_polynomials line = horner_rows(HORNER_F64, kept.y, 1, 1);
    line.ranges = (double[]){0, 1e5};
    line.offsets = (horner_column){kept.z, 1, 1, HORNER_EACH_POLYNOMIAL};
    horner_points point = horner_array(HORNER_F64, &(double){65538}, 1);
    double value = 0;
    horner_evaluation results = {.values.data = &value};
    CU_ASSERT(horner_evaluate(context, &line, &point, NULL, &results) == HORNER_OK);
    CHECK(value == 16 + 17 * 2, "%g", value);

    /* On the host these are still zeros: a constant, and a root that is given twice. */
    horner_polynomials quadratic = horner_rows(HORNER_F64, kept.y + 2, 1, 2);
    horner_points roots = horner_array(HORNER_F64, kept.z + 2, 2);
    horner_points no_starts = horner_array(HORNER_F64, NULL, 0);
    CHECK(horner_basins(context, &quadratic, &roots, &no_starts, NULL, NULL) == HORNER_OK, "%s",
          horner_message(context));
    CU_ASSERT(horner_release(context, &kept) == HORNER_OK);
    close_gpu(context);
}

/* Sets each row of `derivatives` to p'(x) and p''(x) of 1 + x + scale x^2, at x = the row's number.
 */
static void differentiate(horner_context *context, double scale, int64_t rows, double *derivatives)
{
    static double values[ROWS];
    const double coefficients[] = {1, 1, scale};
    horner_polynomials polynomial = horner_rows(HORNER_F64, coefficients, 1, 2);
    horner_points points = horner_linear_grid(HORNER_F64, 0, (double)rows - 1, rows);
    horner_evaluation results = {.values.data = values, .derivatives.data = derivatives};
    CHECK(horner_evaluate(context, &polynomial, &points,
                          &(horner_evaluate_options){.derivative_count = 2}, &results) == HORNER_OK,
          "%s", horner_message(context));
}

static void results_in_planes_can_be_used_changed_and_fetched_in_parts(void)
{
    static double pairs[ROWS][2], values[ROWS];
    horner_context *context = open_gpu(SMALL_TILE, (shim_orders){0});
    CU_ASSERT(horner_keep(context, pairs, sizeof pairs) == HORNER_OK);
    differentiate(context, 1, ROWS, pairs[0]);

    /* As the coefficients of lines, they are read where they are. */
    const double one = 1;
    horner_polynomials lines = horner_rows(HORNER_F64, pairs, ROWS, 1);
    horner_points point = horner_array(HORNER_F64, &one, 1);
    horner_evaluation results = {.values.data = values};
    int64_t sent = shim_seen.bytes_sent;
    CU_ASSERT(horner_evaluate(context, &lines, &point, NULL, &results) == HORNER_OK);
    CU_ASSERT(values[10] == 23 && pairs[10][0] == 0 && shim_seen.bytes_sent - sent < 1024);
    CU_ASSERT(shim_seen.widest_stride == 1);

    differentiate(context, 3, 100, pairs[50]);
    pairs[200][1] = -1;
    CU_ASSERT(horner_changed(context, &pairs[200][1], sizeof(double)) == HORNER_OK);
    CU_ASSERT(horner_fetch(context, pairs[49], 2 * sizeof *pairs) == HORNER_OK);
    CU_ASSERT(pairs[48][1] == 0 && pairs[49][1] == 2 && pairs[50][1] == 6 && pairs[51][1] == 0);
    CU_ASSERT(horner_evaluate(context, &lines, &point, NULL, &results) == HORNER_OK);
    CU_ASSERT(horner_release(context, pairs) == HORNER_OK);
    for (int i = 0; i < ROWS; i++) {
        bool is_newer = i >= 50 && i < 150;
        CU_ASSERT(pairs[i][0] == (is_newer ? 1 + 6 * (i - 50) : 1 + 2 * i));
        CU_ASSERT(pairs[i][1] == (i == 200 ? -1 : is_newer ? 6 : 2));
        CU_ASSERT(values[i] == pairs[i][0] + pairs[i][1]);
    }
    close_gpu(context);
}

/* Evaluates at 2 the quadratic that lies in the middle of a table, in several slices. */
static double evaluate_from_table(horner_context *context, task_table table)
{
    static const double two = 2;
    static double values[ROWS];
    task work = {.kernel = KERNEL_evaluate,
                 .outer_count = 1,
                 .inner_count = ROWS,
                 .degree = 2,
                 .tables = {table}};
    work.operands[COEFFICIENTS] = table_operand((double *)table.memory.begin + 100, 8, 3);
    work.operands[POINTS] = table_operand(&two, 8, 1);
    work.operands[VALUES] = packed_operand(&work, values, OPERAND_OUT, 8, 1);
    CHECK(engine_run(context, &work) == HORNER_OK, "%s", horner_message(context));
    return values[ROWS - 1];
}

static void a_table_is_sent_once_and_known_by_its_serial(void)
{
    horner_context *context = open_gpu("buffer=4K", (shim_orders){0});
    double words[400] = {[100] = 1, 2, 3};
    task_table table = {new_table_serial(), {(char *)words, sizeof words}};
    for (int i = 0; i < 3; i++)
        CU_ASSERT(evaluate_from_table(context, table) == 17);
    CU_ASSERT(shim_seen.launches > 3 && shim_seen.bytes_sent == sizeof words + 3 * sizeof(double));
    words[100] = 5; /* another table, where the first one was */
    table.serial = new_table_serial();
    CU_ASSERT(evaluate_from_table(context, table) == 21);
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
    check_same_bits(context, find_job("values"), (job_shape){1, 1, .degree = 3});
    CU_ASSERT(report_of(context).backend == HORNER_BACKEND_OPENCL);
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
    static const struct {
        shim_orders compiler;
        const char *tile, *cause;
    } cases[] = {
        {{.build_options = "-cl-denorms-are-zero"}, SMALL_TILE, "flushes subnormal"},
        {{.build_options = "-cl-fast-relaxed-math"}, SMALL_TILE, "cannot be trusted in f64"},
        /* This back end fuses a product only if it has no other use. */
        {{.contracts = true}, SMALL_TILE, "fuses operations"},
        {{.contracts = true}, "lanes=4,chains=1", "fuses operations"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        shim_start(cases[i].compiler);
        horner_context *context = open_context(HORNER_BACKEND_OPENCL, NULL, cases[i].tile);
        CU_ASSERT(run_one_row(context, 1) == HORNER_ERROR_UNAVAILABLE);
        CHECK(strstr(horner_message(context), cases[i].cause) != NULL, "%s",
              horner_message(context));
        close_gpu(context);
    }
}

static void contexts_share_programs_until_the_device_fails(void)
{
    horner_context *first = open_gpu(SMALL_TILE, (shim_orders){0});
    horner_context *second = open_context(HORNER_BACKEND_OPENCL, NULL, SMALL_TILE);
    CU_ASSERT(run_one_row(second, 2) == HORNER_OK);
    horner_destroy(first);
    check_same_bits(second, find_job("values"), (job_shape){1, 100, .degree = 3});
    CU_ASSERT(shim_seen.builds == 0 && shim_seen.started == NULL);

    shim_start((shim_orders){.is_gpu = true, .failing_call = 1, .fault = LOSS});
    CU_ASSERT(run_one_row(second, 2) == HORNER_ERROR_DEVICE);
    shim_start((shim_orders){.is_gpu = true});
    horner_context *third = open_context(HORNER_BACKEND_OPENCL, NULL, SMALL_TILE);
    CU_ASSERT(run_one_row(third, 2) == HORNER_OK);
    CU_ASSERT(shim_seen.builds == 1 && shim_seen.started != NULL);
    horner_destroy(second);
    close_gpu(third);
}

int main(void)
{
    return RUN_TESTS(
        TEST(neighbours_read_neighbours_in_every_layout),
        TEST(copies_overlap_kernels_and_move_each_byte_once), TEST(a_map_sends_its_points_once),
        TEST(statistics_of_a_grid_stay_on_the_device),
        TEST(kept_arrays_move_once_and_rows_become_planes), TEST(changes_to_kept_arrays_are_seen),
        TEST(the_host_prepares_from_results_on_the_device),
        TEST(kept_results_of_several_columns_are_coalesced),
        TEST(results_in_planes_can_be_used_changed_and_fetched_in_parts),
        TEST(a_table_is_sent_once_and_known_by_its_serial),
        TEST(a_shortage_is_met_by_asking_for_less),
        TEST(a_row_that_would_trip_the_watchdog_is_not_launched),
        TEST(a_row_larger_than_any_buffer_is_refused), TEST(a_careless_compiler_is_not_trusted),
        TEST(contexts_share_programs_until_the_device_fails));
}
