/* Values, derivatives, slopes, special numbers and pieces. */
#include "oracle.h"

#include <float.h>

static void known_answers(void)
{
    const double descending[] = {2, -6, 2, -1};
    const double three = 3;
    horner_polynomials p = horner_descending(horner_rows(HORNER_F64, descending, 1, 3));
    horner_points x = horner_array(HORNER_F64, &three, 1);
    evaluated got =
        evaluate_everywhere(&p, &x, (horner_evaluate_options){.derivative_count = 4}, false);
    const double derivatives[] = {20, 24, 12, 0};
    CU_ASSERT_EQUAL(get(HORNER_F64, got.values, 0), 5);
    for (int order = 0; order < 4; order++)
        CU_ASSERT_EQUAL(get(HORNER_F64, got.derivatives, order), derivatives[order]);

    const double large[] = {1900001, 1556801, 9286959};
    const double at = 1618823;
    p = horner_rows(HORNER_F64, large, 1, 2);
    x.data = &at;
    got = evaluate_everywhere(
        &p, &x, (horner_evaluate_options){.accuracy = HORNER_ACCURACY_ROUNDED}, false);
    CU_ASSERT_EQUAL(get(HORNER_F64, got.values, 0), 24337294952873469735.0);
}

/* Each term of a derivative passes through at most 2 n roundings, 7 n more with the mapping, and
 * twice that in complex numbers. */
static void check_derivatives(const batch *given, horner_evaluate_options options)
{
    evaluated got = evaluate_everywhere(&given->polynomials, &given->points, options,
                                        options.derivative_count == 2);
    double growth = 20 * (double)(given->polynomials.degree + 1) * unit_roundoff(got.type);
    for (int64_t row = 0; row < got.rows; row += 5) {
        for (int order = 0; order <= options.derivative_count; order++) {
            truth value = true_value_at(&given->polynomials, row, order, &given->points, row);
            const void *array = order == 0 ? got.values : got.derivatives;
            int64_t index = order == 0 ? row : row * options.derivative_count + order - 1;
            CHECK(is_within(&value, got.type, array, index, growth * value.size),
                  "type %d, order %d", got.type, order);
            if (options.accuracy == HORNER_ACCURACY_ROUNDED)
                CU_ASSERT_EQUAL(get(got.type, array, index * parts_of(got.type)),
                                nearest_number(got.type, value.re));
            truth_free(&value);
        }
    }
}

static void derivatives_match_exact_ones(void)
{
    test_random random = {5};
    const int64_t counts[] = {1, 2, 3, 16, 20};
    for (int type = HORNER_F64; type <= HORNER_COMPLEX_F32; type++) {
        for (int which = 0; which < 10; which++) {
            batch given =
                random_batch(&random, (horner_type)type, EASY, 51, which % 2 == 0 ? 18 : 4);
            given.polynomials.offset = which < 5 ? 0 : 0.25;
            given.polynomials.scale = which < 5 ? 1 : 3;
            check_derivatives(&given,
                              (horner_evaluate_options){.pairing = HORNER_PAIR,
                                                        .derivative_count = counts[which % 5],
                                                        .accuracy = which % 3 == 2 && which > 2
                                                                        ? HORNER_ACCURACY_ROUNDED
                                                                        : HORNER_ACCURACY_FAST});
        }
    }
}

static void special_numbers_get_statuses(void)
{
    for (int type = HORNER_F64; type <= HORNER_F32; type++) {
        double huge = is_wide((horner_type)type) ? DBL_MAX : FLT_MAX;
        double least = is_wide((horner_type)type) ? DBL_TRUE_MIN : FLT_TRUE_MIN;
        const double cases[][5] = {/* c0, c1, x, value, status */
                                   {1, 2, NAN, NAN, HORNER_ROW_INVALID},
                                   {1, 0, HUGE_VAL, NAN, HORNER_ROW_INVALID},
                                   {NAN, 1, 1, NAN, HORNER_ROW_INVALID},
                                   {HUGE_VAL, 1, 1, HUGE_VAL, HORNER_ROW_INVALID},
                                   {0, -huge, 2, -HUGE_VAL, HORNER_ROW_OVERFLOW},
                                   {least, least, 2, 3 * least, HORNER_ROW_OK},
                                   {0, 4, least, 4 * least, HORNER_ROW_OK},
                                   {0, 0, 7, 0, HORNER_ROW_OK}};
        const int64_t rows = 200;
        void *coefficients = numbers((horner_type)type, 2 * rows);
        void *points = numbers((horner_type)type, rows);
        for (int64_t row = 0; row < rows; row++) {
            const double *row_case = cases[row < 130 ? 5 + row % 3 : row % 8];
            set((horner_type)type, coefficients, 2 * row, row_case[0]);
            set((horner_type)type, coefficients, 2 * row + 1, row_case[1]);
            set((horner_type)type, points, row, row_case[2]);
        }
        horner_polynomials p = horner_rows((horner_type)type, coefficients, rows, 1);
        horner_points x = horner_array((horner_type)type, points, rows);
        for (int accuracy = HORNER_ACCURACY_DEFAULT; accuracy <= HORNER_ACCURACY_ROUNDED;
             accuracy++) {
            evaluated got = evaluate_everywhere(
                &p, &x,
                (horner_evaluate_options){.pairing = HORNER_PAIR,
                                          .accuracy = (horner_accuracy)accuracy},
                accuracy > 0);
            for (int64_t row = 0; row < rows; row++) {
                const double *row_case = cases[row < 130 ? 5 + row % 3 : row % 8];
                double value = get(got.type, got.values, row);
                CU_ASSERT_EQUAL(got.statuses[row], row_case[4]);
                CHECK(row_case[4] == HORNER_ROW_INVALID ? !isfinite(value) : value == row_case[3],
                      "row %ld: %a", (long)row, value);
            }
        }
    }
}

static void slope_has_no_cancellation(void)
{
    /* x^3 between 1 and 1 + h has the slope 3 + 3 h + h^2, of which subtracting would lose most. */
    const double cube[] = {0, 0, 0, 1};
    const double from[] = {1, 1, 2, NAN};
    const double to[] = {1 + 0x1p-40, 1, -1, 1};
    const double expected[] = {3 + 0x3p-40, 3, 3};
    horner_polynomials p = horner_rows(HORNER_F64, cube, 1, 3);
    horner_points x = horner_array(HORNER_F64, from, 4);
    horner_points y = horner_array(HORNER_F64, to, 4);
    EACH_SETUP (index) {
        double values[4];
        double slopes[4];
        uint8_t statuses[4];
        horner_slopes results = {
            .values = {values, 0}, .slopes = {slopes, 0}, .statuses = {statuses, 0}};
        SUCCEEDS(setup(index), horner_slope(setup(index), &p, &x, &y, NULL, &results));
        for (int row = 0; row < 3; row++)
            CU_ASSERT(slopes[row] == expected[row] && values[row] == pow(from[row], 3) &&
                      statuses[row] == HORNER_ROW_OK);
        CU_ASSERT_EQUAL(statuses[3], HORNER_ROW_INVALID);
    }
}

static void slope_at_one_point_is_the_derivative(void)
{
    test_random random = {6};
    for (int type = HORNER_F64; type <= HORNER_F32; type++) {
        batch given = random_batch(&random, (horner_type)type, EASY, 101, 9);
        given.polynomials.offset = 1;
        given.polynomials.scale = -3;
        evaluated expected =
            evaluate_everywhere(&given.polynomials, &given.points,
                                (horner_evaluate_options){.derivative_count = 1}, false);
        EACH_SETUP (index) {
            horner_slopes results = {.slopes = {numbers(expected.type, expected.rows), 0}};
            SUCCEEDS(setup(index), horner_slope(setup(index), &given.polynomials, &given.points,
                                                &given.points, NULL, &results));
            CU_ASSERT(memcmp(results.slopes.data, expected.derivatives,
                             (size_t)expected.rows * horner_type_size(expected.type)) == 0);
        }
    }
}

static void check_pieces(const horner_points *points)
{
    const double lines[] = {10, 1, 20, 1, 30, 1};
    const double ranges[] = {0, 1, 1, 2, 3, 4};
    horner_polynomials p = horner_rows(HORNER_F64, lines, 3, 1);
    p.ranges = ranges;
    evaluated got =
        evaluate_everywhere(&p, points, (horner_evaluate_options){.derivative_count = 1}, true);
    double *x = numbers(HORNER_F64, got.rows);
    SUCCEEDS(setup(1), horner_copy_points(setup(1), points, x));
    int64_t wrong = 0;
    for (int64_t row = 0; row < got.rows; row++) {
        int piece = 0;
        while (piece < 3 &&
               !(x[row] >= ranges[2 * (size_t)piece] && x[row] <= ranges[2 * piece + 1]))
            piece++;
        double value = get(HORNER_F64, got.values, row);
        if (piece < 3)
            wrong +=
                value != lines[2 * (size_t)piece] + x[row] || got.statuses[row] != HORNER_ROW_OK;
        else
            wrong += !isnan(value) ||
                     got.statuses[row] !=
                         (isfinite(x[row]) ? HORNER_ROW_OUT_OF_RANGE : HORNER_ROW_INVALID);
    }
    CU_ASSERT_EQUAL(wrong, 0);
}

static void pieces_take_their_own_points(void)
{
    test_random random = {7};
    double *x = numbers(HORNER_F64, 9000);
    for (int row = 0; row < 9000; row++)
        x[row] = row > 3000 && row < 6000 ? 1.5 : (double)random_between(&random, -8, 40) / 8;
    x[0] = NAN;
    x[1] = HUGE_VAL;
    x[2] = -HUGE_VAL;
    horner_points points = horner_array(HORNER_F64, x, 9000);
    check_pieces(&points);
    points = horner_linear_grid(HORNER_F64, 5, -1, 18001);
    check_pieces(&points);
}

int main(void)
{
    return RUN_TESTS(TEST(known_answers), TEST(derivatives_match_exact_ones),
                     TEST(special_numbers_get_statuses), TEST(slope_has_no_cancellation),
                     TEST(slope_at_one_point_is_the_derivative),
                     TEST(pieces_take_their_own_points));
}
