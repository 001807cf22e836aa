/* The device inside somebody else's program: its floating-point settings, threads and children. */
#include "opencl/api.h"
#include "opencl/compare.h"

#include <fenv.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

enum {
    ROUNDS = 200,
    PATIENCE_SECONDS = 900
};

static const job_shape SHAPE = {3, 700, 6, .mapped = true, .special = true, .seed = 1};

static bool gives(horner_context *context, const job *which, const workbench *expected)
{
    workbench actual = workbench_open(expected->shape, context);
    bool same = run_job(which, &actual, 0, 0) == HORNER_OK && same_results(expected, &actual);
    workbench_close(&actual);
    return same;
}

static void set_odd_arithmetic(int rounding)
{
    fesetround(rounding);
#ifdef __SSE2__
    _mm_setcsr(_mm_getcsr() | 0x8040U); /* flush to zero, and denormals are zero */
#endif
}

typedef struct answers {
    double values[4], bounds[4];
} answers;

static answers evaluate_with_bounds(horner_context *context)
{
    static const double coefficients[] = {0, 0.1, -0.7, 0.3};
    static const double x[] = {1e-310, 0.1, -1.7, 3e-308};
    answers found = {{0}, {0}};
    horner_polynomials polynomial = horner_rows(HORNER_F64, coefficients, 1, 3);
    horner_points points = horner_array(HORNER_F64, x, 4);
    horner_evaluation results = {.values.data = found.values, .bounds.data = found.bounds};
    CHECK(horner_evaluate(context, &polynomial, &points, NULL, &results) == HORNER_OK, "%s",
          horner_message(context));
    return found;
}

/* This test comes first, so that the driver's threads are born with the odd settings. */
static void the_callers_rounding_and_flushing_change_nothing(void)
{
    horner_context *cpu = open_context(HORNER_BACKEND_CPU, NULL, NULL);
    answers expected = evaluate_with_bounds(cpu);
    CU_ASSERT(expected.values[0] > 0);
    horner_destroy(cpu);
    static const int roundings[] = {FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO};
    for (int i = 0; i < 3; i++) {
        set_odd_arithmetic(roundings[i]);
        cl_platform_id platform = NULL;
        cl_device_id device;
        CU_ASSERT(load_opencl() == NULL && cl.GetPlatformIDs(1, &platform, NULL) == CL_SUCCESS &&
                  cl.GetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, 1, &device, NULL) == CL_SUCCESS);
        horner_context *context = open_context(HORNER_BACKEND_OPENCL, NULL, NULL);
        answers found = evaluate_with_bounds(context);
        CU_ASSERT(fegetround() == roundings[i]);
        fesetenv(FE_DFL_ENV);
        for (int row = 0; row < 4; row++)
            CU_ASSERT(found.values[row] == expected.values[row] &&
                      found.bounds[row] == expected.bounds[row]);
        horner_destroy(context);
    }
}

typedef struct worker {
    const job *which;
    workbench expected;
    horner_context *context;
    int agreements;
} worker;

static void *work(void *shared)
{
    worker *self = shared;
    for (int round = 0; round < ROUNDS; round++)
        self->agreements += gives(self->context, self->which, &self->expected);
    return NULL;
}

/* Both use one kernel, with different arguments, and start the device at the same time. */
static void two_contexts_on_two_threads(void)
{
    worker workers[2];
    pthread_t threads[2];
    for (int i = 0; i < 2; i++) {
        job_shape shape = SHAPE;
        shape.degree += i;
        workers[i] = (worker){find_job("bounds"), expected_results(find_job("bounds"), shape),
                              open_context(HORNER_BACKEND_OPENCL, NULL, NULL), 0};
    }
    for (int i = 0; i < 2; i++)
        CU_ASSERT_FATAL(pthread_create(&threads[i], NULL, work, &workers[i]) == 0);
    for (int i = 0; i < 2; i++) {
        pthread_join(threads[i], NULL);
        CHECK(workers[i].agreements == ROUNDS, "%s", horner_message(workers[i].context));
        horner_destroy(workers[i].context);
        workbench_close(&workers[i].expected);
    }
}

/* `contexts` alternate between auto and opencl. Returns the number of the first to misbehave. */
static int check_in_child(horner_context *contexts[4], const job *which, const workbench *expected)
{
    alarm(PATIENCE_SECONDS);
    for (int i = 0; i < 4; i++) {
        bool succeeds = gives(contexts[i], which, expected);
        const char *cause =
            i % 2 == 0 ? report_of(contexts[i]).fallback : horner_message(contexts[i]);
        if (succeeds != (i % 2 == 0) || cause == NULL || strstr(cause, "forked") == NULL)
            return 1 + i;
        horner_destroy(contexts[i]);
    }
    return 0;
}

static void a_forked_child_gets_the_cpu_or_an_error(void)
{
    const job *which = find_job("bounds");
    workbench expected = expected_results(which, SHAPE);
    /* Two that are running when the process forks, with an array on the device, and two not. */
    horner_context *contexts[4];
    for (int i = 0; i < 4; i++)
        contexts[i] = open_context(i % 2 ? HORNER_BACKEND_OPENCL : HORNER_BACKEND_AUTO, "0", NULL);
    static const double coefficients[] = {1, 2, 3};
    for (int i = 0; i < 2; i++) {
        double value = 0;
        horner_polynomials polynomial = horner_rows(HORNER_F64, coefficients, 1, 2);
        horner_points point = horner_array(HORNER_F64, &coefficients[1], 1);
        horner_evaluation results = {.values.data = &value};
        CU_ASSERT(horner_keep(contexts[i], coefficients, sizeof coefficients) == HORNER_OK);
        CU_ASSERT(horner_evaluate(contexts[i], &polynomial, &point, NULL, &results) == HORNER_OK);
        CU_ASSERT(value == 17);
    }
    pid_t child = fork();
    if (child == 0)
        _exit(check_in_child(contexts, which, &expected));
    int status = -1;
    CU_ASSERT(child > 0 && waitpid(child, &status, 0) == child);
    CHECK(status == 0, "the child ended with wait status %#x", (unsigned)status);
    for (int i = 0; i < 4; i++) {
        CU_ASSERT(gives(contexts[i], which, &expected));
        CU_ASSERT(report_of(contexts[i]).backend == HORNER_BACKEND_OPENCL);
        horner_destroy(contexts[i]);
    }
    workbench_close(&expected);
}

int main(void)
{
    return RUN_TESTS(TEST(the_callers_rounding_and_flushing_change_nothing),
                     TEST(two_contexts_on_two_threads),
                     TEST(a_forked_child_gets_the_cpu_or_an_error));
}
