/* Every bound holds and is of the promised size, on easy and hostile input, on every set-up. */
#include "oracle.h"

static const horner_type TYPES[] = {HORNER_F64, HORNER_F32, HORNER_COMPLEX_F64, HORNER_COMPLEX_F32};

/* The classical a priori bounds, with room for complex arithmetic and the mapping. */
static double classical_bound(const truth *value, horner_type type, horner_accuracy accuracy,
                              int64_t degree)
{
    double u = unit_roundoff(type);
    double growth = 32 * (double)(degree + 1) * u;
    double size = fabs(mpq_get_d(value->re)) + fabs(mpq_get_d(value->im));
    if (accuracy == HORNER_ACCURACY_FAST)
        return growth * value->size;
    return 3 * u * size + growth * growth * value->size + (is_wide(type) ? 1e-290 : 1e-28);
}

static void check_batch(const batch *given, horner_pairing pairing, horner_accuracy accuracy,
                        bool is_tame)
{
    evaluated got = evaluate_everywhere(
        &given->polynomials, &given->points,
        (horner_evaluate_options){.pairing = pairing, .accuracy = accuracy}, true);
    int parts = parts_of(got.type);
    for (int64_t row = 0; row < got.rows; row++) {
        truth value = true_value_at(&given->polynomials, pairing == HORNER_PAIR ? row : 0, 0,
                                    &given->points, row);
        double bound = get(got.type, got.bounds, row);
        CHECK(is_within(&value, got.type, got.values, row, bound),
              "type %d, accuracy %d, row %ld: bound %a", got.type, accuracy, (long)row, bound);
        if (is_tame && value.size > 0)
            CHECK(bound <= classical_bound(&value, got.type, accuracy, given->polynomials.degree),
                  "type %d, accuracy %d: %g is loose", got.type, accuracy, bound);
        for (int part = 0; accuracy == HORNER_ACCURACY_ROUNDED && part < parts; part++) {
            double expected = nearest_number(got.type, part == 0 ? value.re : value.im);
            CHECK(get(got.type, got.values, parts * row + part) == expected, "type %d: %a, not %a",
                  got.type, get(got.type, got.values, parts * row + part), expected);
        }
        truth_free(&value);
    }
}

static void check_every_kind(uint64_t seed, double offset, double scale)
{
    test_random random = {seed};
    for (int64_t round = 0; round < test_effort(3); round++) {
        for (int which = 0; which < 4 * KIND_COUNT; which++) {
            batch_kind kind = (batch_kind)(which / 4);
            batch given = random_batch(&random, TYPES[which % 4], kind, 50,
                                       random_between(&random, 0, kind == WIDE_RANGE ? 5 : 10));
            given.polynomials.offset = offset;
            given.polynomials.scale = scale;
            bool shared = round % 3 == 1;
            if (shared)
                given.polynomials.count = 1;
            for (int accuracy = HORNER_ACCURACY_FAST; accuracy <= HORNER_ACCURACY_ROUNDED;
                 accuracy++)
                check_batch(&given, shared ? HORNER_EVERY : HORNER_PAIR, (horner_accuracy)accuracy,
                            kind <= ILL_CONDITIONED && fabs(scale) > 0.5);
        }
    }
}

static void bounds_hold(void)
{
    check_every_kind(1, 0, 1);
}

static void bounds_cover_offset_and_scale(void)
{
    check_every_kind(2, (float)1e-5, (float)-1.00003);
    check_every_kind(3, 0, (float)3e-20);
}

static void leading_zeros_change_no_bit(void)
{
    test_random random = {4};
    for (int which = 0; which < 4; which++) {
        horner_type type = TYPES[which];
        batch padded = random_batch(&random, type, EASY, 40, 60);
        for (int64_t i = 0; i < (int64_t)40 * 61 * parts_of(type); i++)
            if (i / parts_of(type) % 61 > 3)
                set(type, (void *)padded.polynomials.coefficients, i, 0);
        set(type, (void *)padded.points.data, 0, 1e6);
        horner_polynomials cubics = padded.polynomials;
        cubics.degree = 3;
        for (int accuracy = HORNER_ACCURACY_FAST; accuracy <= HORNER_ACCURACY_ROUNDED; accuracy++) {
            horner_evaluate_options options = {.accuracy = (horner_accuracy)accuracy};
            evaluated a = evaluate_everywhere(&padded.polynomials, &padded.points, options, true);
            evaluated b = evaluate_everywhere(&cubics, &padded.points, options, true);
            CU_ASSERT(memcmp(a.values, b.values, (size_t)a.rows * horner_type_size(type)) == 0);
            CU_ASSERT(memcmp(a.bounds, b.bounds,
                             (size_t)a.rows * horner_type_size(real_type(type))) == 0);
        }
    }
}

static void rounding_survives_overflow_on_the_way(void)
{
    const double coefficients[] = {-0x1.8p1023, 0x1.8p1023, 0x1.8p1023};
    const double one = 1;
    horner_polynomials p = horner_rows(HORNER_F64, coefficients, 1, 2);
    horner_points x = horner_array(HORNER_F64, &one, 1);
    evaluated fast = evaluate_everywhere(&p, &x, (horner_evaluate_options){0}, true);
    CU_ASSERT_EQUAL(fast.statuses[0], HORNER_ROW_OVERFLOW);
    evaluated rounded = evaluate_everywhere(
        &p, &x, (horner_evaluate_options){.accuracy = HORNER_ACCURACY_ROUNDED}, true);
    CU_ASSERT_EQUAL(get(HORNER_F64, rounded.values, 0), 0x1.8p1023);
    CU_ASSERT_EQUAL(get(HORNER_F64, rounded.bounds, 0), 0);
    CU_ASSERT_EQUAL(rounded.statuses[0], HORNER_ROW_OK);
}

static void ties_round_to_even(void)
{
    const double coefficients[] = {1, 1, 1 + 0x1p-52, 1, 0x1p-1074, 0x1p-1022, 0, 0x1p-1022};
    const double points[] = {0x1p-53, 0x1p-53, 0x1p-53, 0x1p-53};
    const double expected[] = {1, 1 + 0x1p-51, 0x1p-1073, 0};
    horner_polynomials p = horner_rows(HORNER_F64, coefficients, 4, 1);
    horner_points x = horner_array(HORNER_F64, points, 4);
    evaluated got = evaluate_everywhere(
        &p, &x,
        (horner_evaluate_options){.pairing = HORNER_PAIR, .accuracy = HORNER_ACCURACY_ROUNDED},
        true);
    for (int row = 0; row < 4; row++)
        CU_ASSERT_EQUAL(get(HORNER_F64, got.values, row), expected[row]);
}

int main(void)
{
    return RUN_TESTS(TEST(bounds_hold), TEST(bounds_cover_offset_and_scale),
                     TEST(leading_zeros_change_no_bit), TEST(rounding_survives_overflow_on_the_way),
                     TEST(ties_round_to_even));
}
