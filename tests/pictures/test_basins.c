/* horner_basins, against what is known of Newton's method. */
#include "support/harness.h"

#include <horner/basins.h>

#include <complex.h>
#include <math.h>

enum {
    ACROSS = 37,
    UP = 41,
    STARTS = ACROSS * UP
};

typedef struct basins {
    int32_t roots[STARTS], steps[STARTS];
} basins;

static const horner_context_options REFERENCE = {.backend = HORNER_BACKEND_REFERENCE};
static const horner_context_options CPU = {.backend = HORNER_BACKEND_CPU};

static horner_points plane(horner_type type)
{
    horner_points starts = horner_linear_grid(type, -2.1, 1.9, ACROSS);
    starts.imaginary = (horner_grid){-1.7, 2.2, UP, 0, UP};
    return starts;
}

static double complex start_of(int index)
{
    int column = index / UP, row = index % UP;
    return -2.1 + 4.0 * column / (ACROSS - 1) + I * (-1.7 + 3.9 * row / (UP - 1));
}

static horner_status run(horner_context_options where, horner_polynomials polynomial,
                         horner_points roots, horner_points starts, int32_t limit, basins *found)
{
    horner_context *context = NULL;
    horner_basins_options options = {sizeof options, limit};
    horner_basin_map map = {sizeof map, {found->roots, 1}, {found->steps, 1}};
    memset(found, 0x7B, sizeof *found);
    horner_status status = horner_create(&where, &context);
    if (status == HORNER_OK)
        status = horner_basins(context, &polynomial, &roots, &starts, &options, &map);
    CU_ASSERT((status == HORNER_OK) == (horner_message(context)[0] == '\0'));
    horner_destroy(context);
    return status;
}

/* Cayley: from any start, Newton's method for a quadratic reaches the nearer root. */
static void check_nearer_root(const basins *found, const double complex roots[2])
{
    for (int i = 0; i < STARTS; i++) {
        double lead = cabs(start_of(i) - roots[0]) - cabs(start_of(i) - roots[1]);
        if (fabs(lead) > 1e-3 &&
            !CHECK(found->roots[i] == (lead > 0), "start %d reached %d", i, found->roots[i]))
            return;
    }
}

static void a_quadratic_reaches_the_nearer_root(void)
{
    const double complex roots[] = {1 + 0.5 * I, -0.25 - I};
    const double complex wide[] = {roots[0] * roots[1], -roots[0] - roots[1], 1, 0};
    basins found;
    run(CPU, horner_rows(HORNER_COMPLEX_F64, wide, 1, 3),
        horner_array(HORNER_COMPLEX_F64, roots, 2), plane(HORNER_COMPLEX_F64), 0, &found);
    check_nearer_root(&found, roots);

    const float complex narrow[] = {(float complex)wide[0], (float complex)wide[1], 1};
    const float complex narrow_roots[] = {(float complex)roots[0], (float complex)roots[1]};
    run(CPU, horner_rows(HORNER_COMPLEX_F32, narrow, 1, 2),
        horner_array(HORNER_COMPLEX_F32, narrow_roots, 2), plane(HORNER_COMPLEX_F32), 0, &found);
    check_nearer_root(&found, roots);
}

static void roots_and_starts_are_mapped(void)
{
    const double coefficients[] = {1, 0, 1};
    const double complex roots[] = {0.5 - 2 * I, 0.5 + 2 * I};
    horner_polynomials polynomial = horner_rows(HORNER_F64, coefficients, 1, 2);
    polynomial.offset = 0.5;
    polynomial.scale = -2;
    basins found;
    run(CPU, polynomial, horner_array(HORNER_COMPLEX_F64, roots, 2), plane(HORNER_COMPLEX_F64), 0,
        &found);
    check_nearer_root(&found, roots);
}

/* x^degree - 1. */
static void run_on_unity(horner_context_options where, int degree, horner_points starts,
                         basins *found)
{
    double coefficients[201] = {-1};
    double complex roots[200];
    coefficients[degree] = 1;
    for (int k = 0; k < degree; k++)
        roots[k] = cexp(2 * M_PI * I * k / degree);
    CU_ASSERT(run(where, horner_rows(HORNER_F64, coefficients, 1, degree),
                  horner_array(HORNER_COMPLEX_F64, roots, degree), starts, 0, found) == HORNER_OK);
}

/* An orbit of few steps is too short for rounding to send it elsewhere. */
static void short_orbits_end_where_the_textbook_iteration_does(void)
{
    basins found;
    run_on_unity(CPU, 5, plane(HORNER_COMPLEX_F64), &found);
    int compared = 0;
    for (int i = 0; i < STARTS; i++) {
        if (found.roots[i] < 0 || found.steps[i] > 12)
            continue;
        double complex z = start_of(i);
        for (int step = 0; step < 40; step++)
            z -= (z * z * z * z * z - 1) / (5 * z * z * z * z);
        CHECK(cabs(z - cexp(2 * M_PI * I * found.roots[i] / 5)) < 1e-9, "start %d", i);
        compared++;
    }
    CU_ASSERT(compared > STARTS / 2);
}

static void every_backend_gives_the_same_answers(void)
{
    basins expected, found;
    run_on_unity(REFERENCE, 7, plane(HORNER_COMPLEX_F64), &expected);
    for (int i = 0; horner_instruction_set(i) != NULL; i++) {
        horner_context_options where = CPU;
        where.instruction_set = horner_instruction_set(i);
        where.threads = 1 + i;
        where.chunk_rows = 100 + i;
        run_on_unity(where, 7, plane(HORNER_COMPLEX_F64), &found);
        CHECK(memcmp(&found, &expected, sizeof found) == 0, "%s", where.instruction_set);
    }
}

static void a_far_start_does_not_overflow(void)
{
    const double start = 100; /* its 200th power is beyond the range */
    basins found;
    run_on_unity(CPU, 200, horner_array(HORNER_F64, &start, 1), &found);
    CU_ASSERT(found.roots[0] == 0);
    /* Each step multiplies x by about 1 - 1/200. */
    CU_ASSERT(fabs(found.steps[0] - log(start) / -log(1 - 1 / 200.0)) < 5);
}

static void cycles_and_bad_starts_reach_no_root(void)
{
    /* From 0 the iteration alternates between 0 and 1. */
    const double coefficients[] = {2, -2, 0, 1}, starts[] = {0, NAN, INFINITY, -1.7692923542386314};
    const double complex roots[] = {-1.7692923542386314, 0.8846461771 - 0.5897428050 * I,
                                    0.8846461771 + 0.5897428050 * I};
    const int32_t reached[] = {-1, -1, -1, 0}, steps[] = {25, 0, 0, 0};
    for (int i = 0; i < 2; i++) {
        basins found;
        run(i ? CPU : REFERENCE, horner_rows(HORNER_F64, coefficients, 1, 3),
            horner_array(HORNER_COMPLEX_F64, roots, 3), horner_array(HORNER_F64, starts, 4), 25,
            &found);
        CU_ASSERT(memcmp(found.roots, reached, sizeof reached) == 0);
        CU_ASSERT(memcmp(found.steps, steps, sizeof steps) == 0);
        CU_ASSERT(found.roots[4] == 0x7B7B7B7B);
    }
}

static bool is_refused(horner_polynomials polynomial, const double *roots, int count, int32_t limit)
{
    basins found;
    return run(CPU, polynomial, horner_array(HORNER_F64, roots, count), plane(HORNER_COMPLEX_F64),
               limit, &found) == HORNER_ERROR_ARGUMENT;
}

static void bad_arguments_are_refused(void)
{
    const double good[] = {-1, 0, 1, -1, 0, 1}, constant[] = {1, 0, 0}, broken[] = {1, NAN, 1};
    const double roots[] = {-1, 1, 1, NAN};
    horner_polynomials polynomial = horner_rows(HORNER_F64, good, 1, 2);
    CU_ASSERT(!is_refused(polynomial, roots, 2, 0));
    CU_ASSERT(is_refused(horner_rows(HORNER_F64, good, 2, 2), roots, 2, 0));
    CU_ASSERT(is_refused(horner_rows(HORNER_F64, constant, 1, 2), roots, 1, 0));
    CU_ASSERT(is_refused(horner_rows(HORNER_F64, broken, 1, 2), roots, 2, 0));
    CU_ASSERT(is_refused(polynomial, roots, 0, 0));
    CU_ASSERT(is_refused(polynomial, roots, 3, 0));
    CU_ASSERT(is_refused(polynomial, roots + 1, 2, 0));
    CU_ASSERT(is_refused(polynomial, roots + 2, 2, 0));
    CU_ASSERT(is_refused(polynomial, roots, 2, -1));
}

int main(void)
{
    return RUN_TESTS(TEST(a_quadratic_reaches_the_nearer_root), TEST(roots_and_starts_are_mapped),
                     TEST(short_orbits_end_where_the_textbook_iteration_does),
                     TEST(every_backend_gives_the_same_answers),
                     TEST(a_far_start_does_not_overflow), TEST(cycles_and_bad_starts_reach_no_root),
                     TEST(bad_arguments_are_refused));
}
