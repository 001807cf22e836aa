#include "support/harness.h"

#include <CUnit/Basic.h>

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXIT_SKIPPED = 77,
    MOST_FAILURES_SHOWN = 25
};

static bool skipped;

int run_tests(const char *suite_name, const test_case *cases, size_t count)
{
    if (CU_initialize_registry() != CUE_SUCCESS)
        return EXIT_FAILURE;
    const char *only = getenv("HORNER_TEST_ONLY");
    CU_pSuite suite = CU_add_suite(strrchr(suite_name, '/') + 1, NULL, NULL);
    for (size_t i = 0; i < count; i++)
        if (only == NULL || strstr(cases[i].name, only) != NULL)
            CU_add_test(suite, cases[i].name, cases[i].run);
    CU_basic_set_mode(CU_BRM_VERBOSE);
    CU_basic_run_tests();
    unsigned failures = CU_get_number_of_failures();
    unsigned assertions = CU_get_number_of_asserts();
    CU_cleanup_registry();
    if (assertions == 0)
        return skipped ? EXIT_SKIPPED : EXIT_FAILURE;
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

bool check_that(bool holds, const char *condition, const char *file, int line, const char *format,
                ...)
{
    if (!holds && CU_get_number_of_failures() >= MOST_FAILURES_SHOWN)
        return false;
    if (!holds) {
        va_list arguments;
        va_start(arguments, format);
        printf("\n%s:%d: ", file, line);
        vprintf(format, arguments);
        va_end(arguments);
    }
    CU_assertImplementation(holds, (unsigned)line, condition, file, "", CU_FALSE);
    return holds;
}

int64_t test_effort(int64_t count)
{
    const char *effort = getenv("HORNER_TEST_EFFORT");
    double scaled = (double)count * (effort == NULL ? 1 : strtod(effort, NULL));
    return scaled < 1 ? 1 : (int64_t)scaled;
}

/* SplitMix64. */
uint64_t random_bits(test_random *random)
{
    uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

int64_t random_between(test_random *random, int64_t low, int64_t high)
{
    return low + (int64_t)(random_bits(random) % (uint64_t)(high - low + 1));
}

double random_uniform(test_random *random, double low, double high)
{
    return low + (high - low) * 0x1p-53 * (double)(random_bits(random) >> 11);
}

double random_normal(test_random *random)
{
    double radius = sqrt(-2 * log(1 - random_uniform(random, 0, 1)));
    return radius * cos(random_uniform(random, 0, 2 * M_PI));
}

FILE *open_shared_data(const char *name)
{
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/%s", SHARED_DATA, name);
    FILE *file = fopen(path, "r");
    if (file == NULL) {
        printf("skipped: no %s ", name);
        skipped = true;
    }
    return file;
}
