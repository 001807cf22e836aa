/* What every CUnit program shares: the runner, seeded random numbers and the outside data. */
#ifndef HORNER_TESTS_HARNESS_H
#define HORNER_TESTS_HARNESS_H

#include <CUnit/CUnit.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

typedef struct test_case {
    const char *name;
    void (*run)(void);
} test_case;

#define TEST(function) ((test_case){#function, function})

/* The body of main. With HORNER_TEST_ONLY set, runs the cases whose names hold that text. */
#define RUN_TESTS(...)                                                                             \
    run_tests(__FILE__, (test_case[]){__VA_ARGS__},                                                \
              sizeof((test_case[]){__VA_ARGS__}) / sizeof(test_case))
int run_tests(const char *suite, const test_case *cases, size_t count);

/* Asserts `condition` and returns it; a failure prints the printf-style explanation. */
#define CHECK(condition, ...) check_that((condition), #condition, __FILE__, __LINE__, __VA_ARGS__)
bool check_that(bool holds, const char *condition, const char *file, int line, const char *format,
                ...) __attribute__((format(printf, 5, 6)));

/* `count` times HORNER_TEST_EFFORT (default 1), and at least 1: the size of a random test. */
int64_t test_effort(int64_t count);

/* A seeded generator: `test_random random = {seed};`. */
typedef struct test_random {
    uint64_t state;
} test_random;
uint64_t random_bits(test_random *random);
int64_t random_between(test_random *random, int64_t low, int64_t high); /* both ends included */
double random_uniform(test_random *random, double low, double high);
double random_normal(test_random *random);

/* Opens a file of the outside data, or reports a skip and returns NULL. A program whose cases all
 * skip without asserting anything exits with CTest's skip status. */
FILE *open_shared_data(const char *name);

#endif
