/* Bad arguments fail the call with a message that names the cause. */
#include "batches.h"

static horner_context *context;
static const double CUBIC[] = {-1, 2, -6, 2};
static double points[] = {1, 2, 3};
static double values[3];

static void check_refusal(horner_status status, const char *cause)
{
    CHECK(status != HORNER_OK && strstr(horner_message(context), cause) != NULL,
          "wanted '%s', got '%s'", cause, horner_message(context));
}

static horner_status evaluate(horner_polynomials p, horner_points x,
                              horner_evaluate_options options)
{
    return horner_evaluate(context, &p, &x, &options, &(horner_evaluation){.values = {values, 0}});
}

static void bad_arrays_are_refused(void)
{
    const horner_evaluate_options defaults = {0};
    horner_polynomials p = horner_rows(HORNER_F64, CUBIC, 1, 3);
    horner_points x = horner_array(HORNER_F64, points, 3);
    check_refusal(evaluate(horner_rows(HORNER_F64, NULL, 1, 3), x, defaults), "NULL");
    check_refusal(evaluate(horner_rows(HORNER_F64, CUBIC, -1, 3), x, defaults), "negative");
    check_refusal(evaluate(horner_rows(HORNER_F64, CUBIC, 1, -1), x, defaults), "degree");
    check_refusal(evaluate(horner_rows(HORNER_F64, CUBIC, INT64_MAX, 3), x, defaults), "strides");
    check_refusal(evaluate(horner_rows(HORNER_F32, CUBIC, 1, 3), x, defaults), "precision");
    check_refusal(evaluate(p, horner_array(HORNER_F64, (char *)points + 1, 1), defaults),
                  "aligned");
    check_refusal(evaluate(p, horner_array(HORNER_F64, values + 1, 2), defaults), "overlaps");
    check_refusal(evaluate(p, horner_linear_grid(HORNER_F64, 0, HUGE_VAL, 3), defaults), "finite");
    check_refusal(evaluate(p, horner_linear_grid(HORNER_F64, 0, 1, INT64_C(1) << 54), defaults),
                  "2^53");
    check_refusal(evaluate(horner_rows(HORNER_F64, CUBIC, 2, 1), x,
                           (horner_evaluate_options){.pairing = HORNER_PAIR}),
                  "paired");
    check_refusal(evaluate(p, (horner_points){.data = points, .count = 3}, defaults),
                  "stride is 0");
    check_refusal(
        evaluate((horner_polynomials){.coefficients = CUBIC, .count = 1, .degree = 3}, x, defaults),
        "stride is 0");
    horner_points grid = horner_linear_grid(HORNER_F64, 0, 1, 3);
    grid.count = 2;
    check_refusal(evaluate(p, grid, defaults), "grid.count");
    check_refusal(horner_solve(context, &p, &x, &(horner_solve_options){.low = -5}, NULL),
                  "has_interval");
    check_refusal(horner_evaluate(context, NULL, &x, NULL, NULL), "polynomials");
    check_refusal(horner_evaluate(context, &p, NULL, NULL, NULL), "points");
    p = horner_rows(HORNER_F64, CUBIC, 2, 1);
    p.ranges = (const double[]){0, 2, 1, 3};
    check_refusal(evaluate(p, x, defaults), "before the previous one ends");
}

static void bad_options_are_refused(void)
{
    horner_polynomials p = horner_rows(HORNER_F64, CUBIC, 1, 3);
    horner_points x = horner_array(HORNER_F64, points, 3);
    check_refusal(evaluate(p, x, (horner_evaluate_options){.derivative_count = -1}), "derivatives");
    check_refusal(evaluate(p, x, (horner_evaluate_options){.split = 2, .derivative_count = 1}),
                  "split");
    check_refusal(evaluate(p, x, (horner_evaluate_options){.size = 9}), "size");
    check_refusal(horner_solve(context, &p, &x, &(horner_solve_options){.tolerance = -1}, NULL),
                  "tolerance");
    check_refusal(
        horner_solve(context, &p, &x, &(horner_solve_options){.has_interval = 1, .low = 1}, NULL),
        "interval");
    horner_points two = horner_array(HORNER_F64, points, 2);
    check_refusal(horner_solve(context, &p, &x, &(horner_solve_options){.guesses = &two}, NULL),
                  "guesses");
    check_refusal(horner_release(context, points), "no kept range");
}

static void a_newer_struct_works_until_it_sets_a_new_field(void)
{
    struct {
        horner_evaluate_options known;
        int64_t added;
    } options = {{.size = sizeof options}, 0};
    horner_polynomials p = horner_rows(HORNER_F64, CUBIC, 1, 3);
    horner_points x = horner_array(HORNER_F64, points, 3);
    horner_evaluation results = {.values = {values, 0}};
    SUCCEEDS(context, horner_evaluate(context, &p, &x, &options.known, &results));
    CU_ASSERT(values[2] == 5 && horner_message(context)[0] == '\0');
    options.added = 1;
    check_refusal(horner_evaluate(context, &p, &x, &options.known, &results), "does not know");
}

static void a_failed_context_explains_and_refuses(void)
{
    horner_context *failed;
    CU_ASSERT_EQUAL(horner_create(&(horner_context_options){.instruction_set = "z80"}, &failed),
                    HORNER_ERROR_UNAVAILABLE);
    CU_ASSERT_EQUAL(horner_evaluate(failed, NULL, NULL, NULL, NULL), HORNER_ERROR_ARGUMENT);
    CU_ASSERT_PTR_NOT_NULL(strstr(horner_message(failed), "z80"));
    horner_destroy(failed);
    CU_ASSERT_EQUAL(horner_solve(NULL, NULL, NULL, NULL, NULL), HORNER_ERROR_ARGUMENT);
}

static void a_small_job_stays_on_the_cpu(void)
{
    horner_report report = {0};
    SUCCEEDS(context, evaluate(horner_rows(HORNER_F64, CUBIC, 1, 3),
                               horner_array(HORNER_F64, points, 3), (horner_evaluate_options){0}));
    SUCCEEDS(context, horner_get_report(context, &report));
    CU_ASSERT(report.backend == HORNER_BACKEND_CPU && report.fallback == NULL &&
              report.startup_seconds == 0);
}

int main(void)
{
    if (horner_create(NULL, &context) != HORNER_OK)
        return EXIT_FAILURE;
    int result =
        RUN_TESTS(TEST(bad_arrays_are_refused), TEST(bad_options_are_refused),
                  TEST(a_newer_struct_works_until_it_sets_a_new_field),
                  TEST(a_failed_context_explains_and_refuses), TEST(a_small_job_stays_on_the_cpu));
    horner_destroy(context);
    return result;
}
