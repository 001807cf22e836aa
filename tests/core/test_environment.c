/* Rounding modes, flushed subnormals and fork. */
#include "common/float_environment.h"
#include "core/chunks.h"
#include "forms.h"
#include "kernels/evaluation/interface.h"
#include "kernels/solve/interface.h"

#include <sys/wait.h>
#include <unistd.h>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

enum {
    ROWS = 20000
};

static void start_flushing(void)
{
#ifdef __SSE2__
    _mm_setcsr(_mm_getcsr() | 0x8040U);
#elif defined(__aarch64__)
    uint64_t control;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    __asm__ volatile("msr fpcr, %0" : : "r"(control | 1U << 24));
#endif
}

static bool is_flushing(void)
{
    volatile float least_normal = 0x1p-126F;
    volatile float half = least_normal / 2;
    return half == 0;
}

/* Values, then bounds. */
static double *evaluate_with_threads(const batch *given, int threads)
{
    horner_context *context;
    double *results = numbers(HORNER_F64, (int64_t)2 * ROWS);
    CU_ASSERT_EQUAL(
        horner_create(&(horner_context_options){.backend = HORNER_BACKEND_CPU, .threads = threads},
                      &context),
        HORNER_OK);
    horner_evaluate_options options = {.pairing = HORNER_PAIR,
                                       .accuracy = HORNER_ACCURACY_COMPENSATED};
    SUCCEEDS(context, horner_evaluate(context, &given->polynomials, &given->points, &options,
                                      &(horner_evaluation){.values = {results, 0},
                                                           .bounds = {results + ROWS, 0}}));
    horner_destroy(context);
    return results;
}

static bool same_results(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(double) * 2 * ROWS) == 0;
}

static void the_callers_modes_change_nothing_and_survive(void)
{
    test_random random = {17};
    batch given = random_batch(&random, HORNER_F64, TINY, ROWS, 9);
    float_environment normal = float_environment_enter();
    /* Threads that start now inherit these modes. */
    fesetround(FE_UPWARD);
    start_flushing();
    bool flushes = is_flushing();
    double *odd = evaluate_with_threads(&given, 4);
    CU_ASSERT(fegetround() == FE_UPWARD && is_flushing() == flushes);
    float_environment_leave(&normal);
    CU_ASSERT(same_results(odd, evaluate_with_threads(&given, 1)));
}

static void a_forked_child_gets_its_own_threads(void)
{
    test_random random = {18};
    batch given = random_batch(&random, HORNER_F64, EASY, ROWS, 9);
    double *expected = evaluate_with_threads(&given, 2);
    (void)fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        alarm(900);
        _exit(same_results(expected, evaluate_with_threads(&given, 2)) ? 0 : 1);
    }
    int status = -1;
    CU_ASSERT(waitpid(child, &status, 0) == child && status == 0);
}

/* Stands in for a device without f32 subnormals, by going beneath the entry points. */
static void run_flushing(const job *work, kernel_id kernel)
{
    task whole = work->task;
    whole.kernel = kernel;
    float_environment normal = float_environment_enter();
    start_flushing();
    horner_status status = engine_run(work->context, &whole);
    float_environment_leave(&normal);
    CU_ASSERT_EQUAL(status, HORNER_OK);
}

static void check_flushed_values(job work, const batch *given, kernel_id kernel)
{
    horner_type type = given->points.type;
    void *values = numbers(type, given->points.count);
    float *bounds = numbers(HORNER_F32, given->points.count);
    job_output(&work, VALUES, (horner_output){values, 0}, (int64_t)horner_type_size(type), 1, true);
    job_output(&work, BOUNDS, (horner_output){bounds, 0}, 4, 1, true);
    run_flushing(&work, kernel);
    for (int64_t row = 0; row < given->points.count; row++) {
        if (given->polynomials.lowest_power < 0 && bounds[row] == HUGE_VALF)
            continue; /* perhaps the pole */
        truth value =
            kernel == KERNEL_evaluate_general
                ? true_form(&given->polynomials, row, 0, get(type, given->points.data, row))
                : true_value_at(&given->polynomials, row, 0, &given->points, row);
        CHECK(is_within(&value, type, values, row, bounds[row]), "kernel %d, row %ld: bound %a",
              kernel, (long)row, (double)bounds[row]);
        truth_free(&value);
    }
}

static void check_flushed_roots(job work, const batch *given, kernel_id kernel)
{
    float *x = numbers(HORNER_F32, given->points.count);
    float *errors = numbers(HORNER_F32, given->points.count);
    uint8_t *statuses = numbers(HORNER_F32, given->points.count);
    job_output(&work, SOLUTIONS, (horner_output){x, 0}, 4, 1, true);
    job_output(&work, ERRORS, (horner_output){errors, 0}, 4, 1, true);
    job_output(&work, STATUSES, (horner_output){statuses, 0}, 1, 1, true);
    work.task.reals[INTERVAL_LOW] = -HUGE_VAL;
    work.task.reals[INTERVAL_HIGH] = HUGE_VAL;
    work.task.reals[TOLERANCE] = 1e-5;
    work.task.integers[ITERATION_LIMIT] = 100;
    run_flushing(&work, kernel);
    for (int64_t row = 0; row < given->points.count; row++)
        if (statuses[row] != ROW_NO_CONVERGENCE)
            CHECK(encloses_root(&given->polynomials, row, get(HORNER_F32, given->points.data, row),
                                x[row], errors[row], -HUGE_VAL, HUGE_VAL),
                  "kernel %d, row %ld", kernel, (long)row);
}

static void check_flushed_forms(horner_context *context, batch given, int64_t round)
{
    given.polynomials.basis = (horner_basis)(round % 3);
    given.polynomials.lowest_power = round % 3 == 0 ? -2 : 0;
    if (round % 2 == 1) {
        given.polynomials.offset = given.polynomials.scale = 0;
        given.polynomials.domain_low = -0x3p-125;
        given.polynomials.domain_high = 0x7p-75;
    }
    job work;
    SUCCEEDS(context, job_begin(&work, context, &given.polynomials, &given.points, HORNER_PAIR,
                                ACCEPTS_BASES | ACCEPTS_LOWEST_POWER | ACCEPTS_DOMAIN));
    for (int accuracy = ACCURACY_FAST; accuracy <= ACCURACY_COMPENSATED; accuracy++) {
        work.task.integers[EVALUATION_ACCURACY] = accuracy;
        check_flushed_values(work, &given, KERNEL_evaluate_general);
    }
}

static void bounds_hold_where_subnormals_are_flushed(void)
{
    test_random random = {19};
    horner_context *context;
    CU_ASSERT_EQUAL_FATAL(
        horner_create(&(horner_context_options){.backend = HORNER_BACKEND_CPU, .threads = 1},
                      &context),
        HORNER_OK);
    for (int64_t round = 0; round < test_effort(48); round++) {
        bool is_complex = round % 2 == 1;
        batch given =
            random_batch(&random, is_complex ? HORNER_COMPLEX_F32 : HORNER_F32,
                         round % 4 < 2 ? TINY : WIDE_RANGE, 300, random_between(&random, 0, 4));
        given.polynomials.scale = round % 3 == 0 ? 0x3p-90 : 1;
        given.polynomials.offset = round % 6 == 0 ? 0x5p-130 : 0;
        job work;
        SUCCEEDS(context, job_begin(&work, context, &given.polynomials, &given.points, HORNER_PAIR,
                                    ACCEPTS_COMPLEX));
        check_flushed_values(work, &given,
                             is_complex ? KERNEL_evaluate_complex : KERNEL_evaluate_bounded);
        check_flushed_values(work, &given,
                             is_complex ? KERNEL_evaluate_complex_compensated
                                        : KERNEL_evaluate_compensated);
        if (!is_complex) {
            check_flushed_roots(work, &given, KERNEL_solve);
            check_flushed_roots(work, &given, KERNEL_solve_compensated);
            check_flushed_forms(context, given, round / 4);
        }
    }
    horner_destroy(context);
}

int main(void)
{
    return RUN_TESTS(TEST(the_callers_modes_change_nothing_and_survive),
                     TEST(a_forked_child_gets_its_own_threads),
                     TEST(bounds_hold_where_subnormals_are_flushed));
}
