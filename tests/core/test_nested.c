/* Split polynomials and surfaces, whose bounds pass through two evaluations. */
#include "oracle.h"

static void split_bounds_hold(void)
{
    test_random random = {12};
    for (int64_t round = 0; round < test_effort(40); round++) {
        horner_type type = round % 2 == 0 ? HORNER_F64 : HORNER_F32;
        batch_kind kind = (batch_kind)(round % KIND_COUNT);
        batch given = random_batch(&random, type, kind, 5,
                                   random_between(&random, 0, kind == EASY ? 70 : 12));
        given.polynomials.offset = round % 3 == 0 ? 0.125 : 0;
        given.polynomials.scale = round % 3 == 0 ? 3 : 1;
        horner_evaluate_options options = {.pairing = round % 4 < 2 ? HORNER_PAIR : HORNER_EVERY,
                                           .split =
                                               random_between(&random, 2, kind == EASY ? 40 : 6)};
        evaluated got = evaluate_everywhere(&given.polynomials, &given.points, options, true);
        evaluated unbounded =
            evaluate_everywhere(&given.polynomials, &given.points, options, false);
        CU_ASSERT(memcmp(got.values, unbounded.values, (size_t)got.rows * horner_type_size(type)) ==
                  0);
        for (int64_t row = 0; row < got.rows; row++) {
            truth value =
                true_value_at(&given.polynomials, options.pairing == HORNER_PAIR ? row : row / 5, 0,
                              &given.points, row % 5);
            double bound = get(type, got.bounds, row);
            CHECK(is_within(&value, type, got.values, row, bound), "round %ld, row %ld",
                  (long)round, (long)row);
            /* Two stages, each of at most 8 roundings for each of its steps. */
            if (kind == EASY)
                CU_ASSERT(bound <= 80 * (double)(given.polynomials.degree + 1) *
                                       unit_roundoff(type) * value.size);
            truth_free(&value);
        }
    }
}

static void split_survives_a_power_out_of_range(void)
{
    /* 1e-300 x^40 + 1 at 1e10 is 1e100, though x^32 overflows; x^39 1e300 at 1e-10 is 1e-90. */
    double coefficients[2][41] = {{1}, {0}};
    coefficients[0][40] = 1e-300;
    coefficients[1][39] = 1e300;
    const double points[] = {1e10, 1e-10};
    horner_polynomials p = horner_rows(HORNER_F64, coefficients, 2, 40);
    horner_points x = horner_array(HORNER_F64, points, 2);
    evaluated got = evaluate_everywhere(
        &p, &x, (horner_evaluate_options){.pairing = HORNER_PAIR, .split = 36}, false);
    for (int row = 0; row < 2; row++) {
        truth value = true_value_at(&p, row, 0, &x, row);
        CU_ASSERT(is_within(&value, HORNER_F64, got.values, row, 42 * 0x1p-53 * value.size));
        truth_free(&value);
    }
}

static void split_sums_a_long_geometric_series(void)
{
    const double at = 1 - 0x1p-18;
    double *ones = numbers(HORNER_F64, 1000001);
    for (int power = 0; power <= 1000000; power++)
        ones[power] = 1;
    horner_polynomials p = horner_rows(HORNER_F64, ones, 1, 1000000);
    horner_points x = horner_array(HORNER_F64, &at, 1);
    evaluated got = evaluate_everywhere(&p, &x, (horner_evaluate_options){.split = 64}, true);
    double expected = (1 - pow(at, 1000001)) * 0x1p18;
    double bound = get(HORNER_F64, got.bounds, 0);
    CU_ASSERT(fabs(get(HORNER_F64, got.values, 0) - expected) <= bound + 0x1p-51 * expected);
    CU_ASSERT(bound <= 9 * 15625 * 0x1p-53 * expected);
}

/* The first stage gives 0 for 1e-500, and the second must not forget that. */
static void bounds_outlive_underflow(void)
{
    const double tiny = 1e-100;
    horner_polynomials p = horner_rows(HORNER_F64, (const double[]){0, 0, 0, 1e-300}, 1, 3);
    horner_points x = horner_array(HORNER_F64, &tiny, 1);
    evaluated got = evaluate_everywhere(&p, &x, (horner_evaluate_options){.split = 2}, true);
    CU_ASSERT(get(HORNER_F64, got.values, 0) == 0 && get(HORNER_F64, got.bounds, 0) > 0);
}

static truth true_surface(const horner_polynomials *matrix, double x, double y)
{
    truth sum = true_value(matrix, 0, 0, y, 0);
    mpq_t base, power;
    mpq_inits(base, power, NULL);
    mpq_set_d(base, x);
    mpq_set(power, base);
    for (int64_t i = 1; i < matrix->count; i++) {
        truth term = true_value(matrix, i, 0, y, 0);
        mpq_mul(term.re, term.re, power);
        mpq_add(sum.re, sum.re, term.re);
        sum.size += term.size * fabs(mpq_get_d(power));
        mpq_mul(power, power, base);
        truth_free(&term);
    }
    mpq_clears(base, power, NULL);
    return sum;
}

static void check_surface(const horner_polynomials *matrix, const horner_points *x,
                          const horner_points *y)
{
    horner_type type = matrix->type;
    int64_t y_count = y->count + y->grid.count;
    int64_t rows = (x->count + x->grid.count) * y_count;
    void *xs = numbers(type, rows);
    void *ys = numbers(type, rows);
    SUCCEEDS(setup(1), horner_copy_points(setup(1), x, xs));
    SUCCEEDS(setup(1), horner_copy_points(setup(1), y, ys));
    void *values = numbers(type, rows);
    void *bounds = numbers(type, rows);
    SUCCEEDS(setup(0), horner_evaluate_surface(
                           setup(0), matrix, x, y,
                           &(horner_evaluation){.values = {values, 0}, .bounds = {bounds, 0}}));
    for (int64_t row = 0; row < rows; row++) {
        truth value =
            true_surface(matrix, get(type, xs, row / y_count), get(type, ys, row % y_count));
        CU_ASSERT(is_within(&value, type, values, row, get(type, bounds, row)));
        CU_ASSERT(get(type, bounds, row) <= 2 * (double)(matrix->count + matrix->degree + 1) *
                                                unit_roundoff(type) * value.size);
        truth_free(&value);
    }
    EACH_SETUP (index) {
        horner_evaluation results = {.values = {numbers(type, rows), 0},
                                     .bounds = {index % 2 == 0 ? NULL : numbers(type, rows), 0}};
        SUCCEEDS(setup(index), horner_evaluate_surface(setup(index), matrix, x, y, &results));
        CU_ASSERT(memcmp(results.values.data, values, (size_t)rows * horner_type_size(type)) == 0);
        CU_ASSERT(results.bounds.data == NULL ||
                  memcmp(results.bounds.data, bounds, (size_t)rows * horner_type_size(type)) == 0);
    }
}

static void surfaces_match_the_double_sum(void)
{
    test_random random = {13};
    for (int round = 0; round < 8; round++) {
        horner_type type = round % 2 == 0 ? HORNER_F64 : HORNER_F32;
        batch given = random_batch(&random, type, EASY, random_between(&random, 1, 7),
                                   random_between(&random, 0, 6));
        horner_points grid = horner_linear_grid(type, -1, 2, round < 4 ? 45 : 2);
        check_surface(&given.polynomials, &given.points, &grid);
        check_surface(&given.polynomials, &grid, &given.points);
    }
}

static void surfaces_tell_overflow_from_bad_input(void)
{
    double matrix[] = {1, 1, 1, 1e300};
    const double points[] = {1, 1e300};
    horner_polynomials p = horner_rows(HORNER_F64, matrix, 2, 1);
    horner_points x = horner_array(HORNER_F64, points, 2);
    uint8_t statuses[4];
    horner_evaluation results = {.statuses = {statuses, 0}};
    SUCCEEDS(setup(1), horner_evaluate_surface(setup(1), &p, &x, &x, &results));
    CU_ASSERT(statuses[0] == HORNER_ROW_OK && statuses[1] == HORNER_ROW_OVERFLOW &&
              statuses[2] == HORNER_ROW_OVERFLOW);
    matrix[3] = NAN;
    SUCCEEDS(setup(1), horner_evaluate_surface(setup(1), &p, &x, &x, &results));
    CU_ASSERT(statuses[0] == HORNER_ROW_INVALID && statuses[3] == HORNER_ROW_INVALID);
}

int main(void)
{
    return RUN_TESTS(TEST(split_bounds_hold), TEST(split_survives_a_power_out_of_range),
                     TEST(split_sums_a_long_geometric_series), TEST(bounds_outlive_underflow),
                     TEST(surfaces_match_the_double_sum),
                     TEST(surfaces_tell_overflow_from_bad_input));
}
