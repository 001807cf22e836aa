/* Single roots that the kernels isolate but cannot pin down, against the oracle. */
#include "roots/families.h"
#include "roots/judge.h"

#include <math.h>

enum {
    DEGREE = 21, /* high enough for powers to take sweeps too */
    ROWS = 2
};

static const horner_type TYPES[] = {HORNER_F64, HORNER_F32, HORNER_COMPLEX_F64};
static const series_form FORMS[] = {
    {HORNER_BASIS_MONOMIAL, 0}, {HORNER_BASIS_CHEBYSHEV, 0}, {HORNER_BASIS_LEGENDRE, 0}};

/* The exact rung would give every root a new error, so count those that are as the kernels left
 * them. Returns the most in any row that are not. */
static int most_changed_roots(horner_context *context, const problems *batch,
                              horner_roots_options options)
{
    answers found = solve_problems(context, batch, options);
    options.accuracy = HORNER_ACCURACY_COMPENSATED;
    answers before = solve_problems(context, batch, options);
    int most = 0;
    for (int row = 0; row < batch->count; row++) {
        const int first = row * found.width;
        int changed = found.counts[row];
        for (int i = first; i < first + found.counts[row]; i++)
            for (int j = first; j < first + before.counts[row]; j++)
                changed -= found.roots[i] == before.roots[j] && found.errors[i] == before.errors[j];
        most = changed > most ? changed : most;
    }
    free_answers(&found);
    free_answers(&before);
    return most;
}

/* An odd series, and a little more. */
static void a_root_near_0_is_refined_alone(void)
{
    horner_context *context = cpu_context();
    test_random random = {23};
    for (int i = 0; i < 2 * 2; i++) {
        problems batch = make_problems("nearly odd", TYPES[i / 2], ROWS, DEGREE);
        batch.form = FORMS[1 + i % 2];
        for (int k = 0; k < ROWS * (DEGREE + 1); k++)
            batch.coefficients[k] = random_normal(&random) * (k % 2 ? 1 : 1e-25);
        complete_problems(&batch);
        CU_ASSERT_EQUAL(check_problems(context, &batch, (horner_roots_options){0}).rows[0], ROWS);
        CHECK(most_changed_roots(context, &batch, (horner_roots_options){0}) == 1, "case %d", i);
        free_problems(&batch);
    }
    horner_destroy(context);
}

/* Whole coefficients whose sum is 0 at t = -1, which the domain takes to x = 0; and at t = 1, which
 * is an end of the interval. */
static void an_exact_root_has_no_error(void)
{
    horner_context *context = cpu_context();
    test_random random = {5};
    for (int i = 0; i < 3 * 2; i++) {
        problems batch = make_problems("exact", TYPES[i / 3], 1, DEGREE);
        batch.form = FORMS[i % 3];
        batch.domain_high = 3;
        for (int k = 2; k <= DEGREE; k++) {
            batch.coefficients[k] = (double)random_between(&random, 1, 9) * (k % 3 ? 1 : -1);
            batch.coefficients[k % 2] -= batch.coefficients[k];
        }
        const horner_roots_options options = {.has_interval = 1, .low = -1, .high = 3};
        answers found = solve_problems(context, &batch, options);
        int exact = 0;
        for (int j = 0; j < found.counts[0]; j++)
            exact += (found.roots[j] == 0 || found.roots[j] == 3) && found.errors[j] == 0;
        CHECK(found.statuses[0] == HORNER_ROW_OK && exact == 2, "case %d", i);
        /* In f32 the next root after 0 may be too near it for the tolerance as well. */
        CHECK(most_changed_roots(context, &batch, options) <= 2 + i / 3, "case %d", i);
        free_answers(&found);
        free_problems(&batch);
    }
    horner_destroy(context);
}

/* An end that is a rounded root has that root just inside or just outside. A tolerance of one
 * rounding asks that every root be refined, complex ones too. */
static void ends_and_tight_tolerances(void)
{
    horner_context *context = cpu_context();
    for (int i = 0; i < 3 * 3 + 1; i++) {
        const horner_type type = TYPES[i / 3 % 3];
        const series_form form = i < 9 ? FORMS[i % 3] : (series_form){HORNER_BASIS_MONOMIAL, -3};
        problems batch = make_family_in(form, TARGETS, type, 1, DEGREE, 7);
        batch.offset = 0.375;
        batch.scale = i % 2 ? -3 : 0.75;
        map_true_roots(batch.truths, batch.offset, batch.scale);
        const double tolerance = is_narrow(type) ? 0x1.1p-24 : 0x1.1p-53;
        CU_ASSERT_EQUAL(
            check_problems(context, &batch, (horner_roots_options){.tolerance = tolerance}).rows[0],
            1);
        answers real = solve_problems(context, &batch, (horner_roots_options){.real_only = 1});
        for (int j = 0; j < real.counts[0]; j += 3) {
            const double end = creal(real.roots[j]);
            const horner_roots_options sides[] = {
                {.has_interval = 1, .low = end, .high = INFINITY},
                {.has_interval = 1, .low = -INFINITY, .high = end}};
            for (int side = 0; side < 2; side++) {
                check_problems(context, &batch, sides[side]);
                CHECK(most_changed_roots(context, &batch, sides[side]) <= 1, "case %d", i);
            }
        }
        free_answers(&real);
        free_problems(&batch);
    }
    horner_destroy(context);
}

int main(void)
{
    return RUN_TESTS(TEST(a_root_near_0_is_refined_alone), TEST(an_exact_root_has_no_error),
                     TEST(ends_and_tight_tolerances));
}
