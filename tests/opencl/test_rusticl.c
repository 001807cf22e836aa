/* Mesa's rusticl is a GPU with no f64, whose fma drops subnormal addends. PoCL is installed beside
 * it here. A build takes seconds, so the tests share one context, with one chain. */
#include "opencl/compare.h"

#include <mpfr.h>

#include <math.h>

enum {
    ROWS = 600,
    DEGREE = 5,
    /* Ample to make Horner's rule exact on f32 numbers at this degree, and at a sum of two. */
    EXACT_BITS = 4096
};

static horner_context *gpu;
static float coefficients[ROWS][DEGREE + 1];
static float x[ROWS];

/* Expanded powers of (x - 1), near 1, scaled down until they underflow; and tiny points. */
static horner_polynomials make_hard_rows(void)
{
    static const float binomials[] = {-1, 5, -10, 10, -5, 1};
    test_random random = {1};
    for (int row = 0; row < ROWS; row++) {
        int exponent = row % 2 == 0 ? 0 : (int)random_between(&random, -145, -90);
        for (int power = 0; power <= DEGREE; power++) {
            float plain = row % 3 == 0 ? binomials[power] : (float)random_normal(&random);
            coefficients[row][power] = ldexpf(plain, exponent);
        }
        x[row] = (float)random_uniform(&random, 0.9, 1.1);
        if (row % 5 == 0) {
            x[row] = ldexpf(x[row], (int)random_between(&random, -148, -20));
            coefficients[row][0] = 0;
        }
    }
    return horner_rows(HORNER_F32, coefficients, ROWS, DEGREE);
}

/* The sign of p(point + shift) - value - slack, exactly. */
static int exact_sign(int row, float point, float shift, float value, float slack)
{
    mpfr_t at;
    mpfr_t sum;
    mpfr_inits2(EXACT_BITS, at, sum, (mpfr_ptr)NULL);
    mpfr_set_flt(at, point, MPFR_RNDN);
    mpfr_add_d(at, at, shift, MPFR_RNDN);
    mpfr_set_zero(sum, 1);
    for (int power = DEGREE; power >= 0; power--) {
        mpfr_mul(sum, sum, at, MPFR_RNDN);
        mpfr_add_d(sum, sum, coefficients[row][power], MPFR_RNDN);
    }
    mpfr_sub_d(sum, sum, value, MPFR_RNDN);
    mpfr_sub_d(sum, sum, slack, MPFR_RNDN);
    int sign = (mpfr_sgn)(sum);
    mpfr_clears(at, sum, (mpfr_ptr)NULL);
    return sign;
}

static void bounds_hold_where_subnormals_are_lost(void)
{
    static float values[ROWS];
    static float bounds[ROWS];
    horner_polynomials rows = make_hard_rows();
    horner_points points = horner_array(HORNER_F32, x, ROWS);
    horner_evaluation results = {.values.data = values, .bounds.data = bounds};
    for (int accuracy = HORNER_ACCURACY_FAST; accuracy <= HORNER_ACCURACY_ROUNDED; accuracy++) {
        horner_evaluate_options options = {.pairing = HORNER_PAIR, .accuracy = accuracy};
        CHECK(horner_evaluate(gpu, &rows, &points, &options, &results) == HORNER_OK, "%s",
              horner_message(gpu));
        for (int row = 0; row < ROWS; row++)
            CHECK(bounds[row] < 1e-4F &&
                      exact_sign(row, x[row], 0, values[row], bounds[row]) <= 0 &&
                      exact_sign(row, x[row], 0, values[row], -bounds[row]) >= 0,
                  "accuracy %d, row %d: %a, bound %a", accuracy, row, values[row], bounds[row]);
    }
}

/* Each polynomial has odd degree, and each of its roots odd multiplicity. */
static void check_root(int row, float root, float error)
{
    CHECK(exact_sign(row, root, -error, 0, 0) * exact_sign(row, root, error, 0, 0) <= 0,
          "row %d: %a, error %a", row, root, error);
}

static void solutions_are_within_their_errors(void)
{
    static float roots[ROWS];
    static float errors[ROWS];
    static uint8_t statuses[ROWS];
    horner_polynomials rows = make_hard_rows();
    horner_solutions results = {.x.data = roots, .errors.data = errors, .statuses.data = statuses};
    horner_solve_options options = {.accuracy = HORNER_ACCURACY_COMPENSATED};
    CHECK(horner_solve(gpu, &rows, NULL, &options, &results) == HORNER_OK, "%s",
          horner_message(gpu));
    int proved = 0;
    for (int row = 0; row < ROWS; row++) {
        if (statuses[row] == HORNER_ROW_OK || statuses[row] == HORNER_ROW_INEXACT) {
            check_root(row, roots[row], errors[row]);
            proved++;
        }
    }
    CHECK(proved > ROWS / 3, "only %d rows were proved", proved);
}

static void statistics_are_exact_for_tiny_values(void)
{
    enum {
        COUNT = 1 << 16
    };
    static float points[COUNT];
    static float values[COUNT];
    static const float identity[] = {0, 1};
    test_random random = {2};
    for (int i = 0; i < COUNT; i++)
        points[i] = ldexpf((float)random_uniform(&random, 1, 2),
                           (int)random_between(&random, -126, -120) + (i < COUNT / 2 ? 0 : 30));
    horner_statistics found = {0};
    horner_statistics expected = {0};
    horner_polynomials polynomial = horner_rows(HORNER_F32, identity, 1, 1);
    horner_points array = horner_array(HORNER_F32, points, COUNT);
    horner_evaluation results = {.values.data = values, .statistics = &found};
    CU_ASSERT(horner_evaluate(gpu, &polynomial, &array, NULL, &results) == HORNER_OK);
    horner_statistics_add(&expected, HORNER_F32, values, NULL, COUNT);
    CU_ASSERT(same_statistics(&found, &expected));
}

/* Not promised in f32, but this device rounds as `cpu` does while nothing underflows. The
 * largest root kernels take two minutes to build, and wait for a HORNER_TEST_EFFORT of 2. */
static void every_kernel_gives_the_bits_of_cpu(void)
{
    bool runs_all = test_effort(1) >= 2;
    test_random random = {3};
    for (const job *which = JOBS; which->name != NULL; which++) {
        job_shape shape = random_shape(&random, 300);
        shape.f32 = true;
        shape.special = false;
        if (runs_all || !which->is_slow_to_build)
            check_same_bits(gpu, which, shape);
    }
    kernel_tally tally = {{0}};
    tally_kernels(&tally, gpu);
    if (runs_all)
        check_every_kernel_ran(&tally);
}

/* llvmpipe ends a work-item's loops after 65535 turns in all, and reports nothing. */
static void loops_that_are_cut_short_are_noticed(void)
{
    job_shape shape = {1, 3, .degree = 70000, .f32 = true};
    workbench bench = workbench_open(shape, gpu);
    CU_ASSERT(run_job(find_job("values"), &bench, 0, 0) == HORNER_ERROR_LIMIT);
    CHECK(strstr(bench.message, "ends loops") != NULL, "%s", bench.message);
    workbench_close(&bench);
    check_same_bits(gpu, find_job("values"), (job_shape){1, 3, .degree = 60000, .f32 = true});
    check_same_bits(gpu, find_job("values"), (job_shape){1, 100000, .degree = 2, .f32 = true});
}

static void auto_takes_f64_to_the_cpu_and_says_why(void)
{
    horner_context *context = open_context(HORNER_BACKEND_AUTO, "rusticl", "chains=1");
    check_same_bits(context, find_job("values"), (job_shape){1, 100, .degree = 3});
    horner_report report = report_of(context);
    CU_ASSERT(report.backend == HORNER_BACKEND_CPU);
    CU_ASSERT(report.fallback != NULL && strstr(report.fallback, "has no f64") != NULL);
    horner_destroy(context);
}

/* The GPU holds the only copy of some results when the first f64 job arrives. */
static void forced_opencl_takes_f64_to_another_device(void)
{
    static const float twice[] = {0, 2};
    float numbers[] = {1, 2, 0, 0};
    horner_polynomials polynomial = horner_rows(HORNER_F32, twice, 1, 1);
    horner_points points = horner_array(HORNER_F32, numbers, 2);
    horner_evaluation results = {.values.data = &numbers[2]};
    horner_context *context = open_context(HORNER_BACKEND_OPENCL, NULL, "chains=1,staging=1");
    CU_ASSERT(horner_keep(context, numbers, sizeof numbers) == HORNER_OK);
    CU_ASSERT(horner_evaluate(context, &polynomial, &points, NULL, &results) == HORNER_OK);
    CU_ASSERT(strstr(report_of(context).device, "llvmpipe") != NULL && numbers[3] == 0);
    check_same_bits_kept(context, find_job("values"), (job_shape){1, 100, .degree = 3});
    CU_ASSERT(strstr(report_of(context).device, "llvmpipe") == NULL);
    CU_ASSERT(horner_release(context, numbers) == HORNER_OK && numbers[3] == 4);
    horner_destroy(context);
}

int main(void)
{
    gpu = open_context(HORNER_BACKEND_OPENCL, "rusticl", "chains=1");
    int status = RUN_TESTS(
        TEST(bounds_hold_where_subnormals_are_lost), TEST(solutions_are_within_their_errors),
        TEST(statistics_are_exact_for_tiny_values), TEST(every_kernel_gives_the_bits_of_cpu),
        TEST(loops_that_are_cut_short_are_noticed), TEST(auto_takes_f64_to_the_cpu_and_says_why),
        TEST(forced_opencl_takes_f64_to_another_device));
    horner_destroy(gpu);
    return status;
}
