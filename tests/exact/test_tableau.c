/* Floating-point division and shifts, against MPFR and their error bounds. */
#include "support/harness.h"

#include <horner/tableau.h>

#include <float.h>
#include <math.h>
#include <mpfr.h>

enum {
    MOST_TERMS = 13,
    EXACT_BITS = 2048 /* more than any sum of products here can need */
};

static horner_context *context;

typedef union terms {
    double f64[MOST_TERMS];
    float f32[MOST_TERMS];
} terms;

static double term(const terms *list, horner_type type, int64_t k)
{
    return type == HORNER_F64 ? list->f64[k] : (double)list->f32[k];
}

static terms random_terms(test_random *random, horner_type type)
{
    terms list;
    for (int k = 0; k < MOST_TERMS; k++) {
        double value = random_uniform(random, 0.25, 2) * (random_bits(random) % 2 ? 1 : -1);
        if (type == HORNER_F64)
            list.f64[k] = value;
        else
            list.f32[k] = (float)value;
    }
    return list;
}

/* The bound k u / (1 - k u) on k roundings. */
static double gamma_of(horner_type type, int64_t roundings)
{
    double total = (double)roundings * (type == HORNER_F64 ? DBL_EPSILON : (double)FLT_EPSILON) / 2;
    return total / (1 - total);
}

/* Each coefficient of p - q d - r is at most gamma(order + 1) times that of |q| |d| + |r|. */
static void division_has_a_small_residual(void)
{
    test_random random = {3};
    mpfr_t residual, product;
    mpfr_inits2(EXACT_BITS, residual, product, NULL);
    for (int64_t trial = 0; trial < test_effort(2000); trial++) {
        horner_type type = trial % 2 ? HORNER_F32 : HORNER_F64;
        int64_t degree = random_between(&random, 0, MOST_TERMS - 1);
        int64_t order = random_between(&random, 0, 5);
        terms p = random_terms(&random, type), d = random_terms(&random, type), q = p, r = p;
        horner_polynomials dividend = horner_rows(type, &p, 1, degree);
        horner_polynomials divisor = horner_rows(type, &d, 1, order);
        horner_division results = {.quotients = {&q, 0}, .remainders = {&r, 0}};
        CU_ASSERT_EQUAL(horner_divide(context, &dividend, &divisor, NULL, &results), HORNER_OK);
        for (int64_t k = 0; k <= degree; k++) {
            CU_ASSERT(k < order || term(&r, type, k) == 0);
            CU_ASSERT(k <= degree - order || term(&q, type, k) == 0);
            double size = fabs(term(&r, type, k));
            mpfr_set_d(residual, term(&p, type, k), MPFR_RNDN);
            mpfr_sub_d(residual, residual, term(&r, type, k), MPFR_RNDN);
            for (int64_t j = 0; j <= order && j <= k; j++) {
                mpfr_set_d(product, term(&d, type, j), MPFR_RNDN);
                mpfr_mul_d(product, product, term(&q, type, k - j), MPFR_RNDN);
                mpfr_sub(residual, residual, product, MPFR_RNDN);
                size += fabs(mpfr_get_d(product, MPFR_RNDA));
            }
            CU_ASSERT(fabs(mpfr_get_d(residual, MPFR_RNDZ)) <= gamma_of(type, order + 1) * size);
        }
    }
    mpfr_clears(residual, product, NULL);
}

/* Coefficient k is the sum of C(j, k) c_j D^(j - k), each term rounded at most j + 1 times. */
static void shift_is_within_its_bound(void)
{
    test_random random = {4};
    mpfr_t error, weight, product;
    mpfr_inits2(EXACT_BITS, error, weight, product, NULL);
    for (int64_t trial = 0; trial < test_effort(1000); trial++) {
        horner_type type = trial % 2 ? HORNER_F32 : HORNER_F64;
        int64_t degree = random_between(&random, 0, MOST_TERMS - 1);
        terms p = random_terms(&random, type), by = random_terms(&random, type), shifted = p;
        horner_polynomials polynomial = horner_rows(type, &p, 1, degree);
        horner_points distance = horner_array(type, &by, 1);
        horner_shifted results = {.coefficients = {&shifted, 0}};
        CU_ASSERT_EQUAL(horner_shift(context, &polynomial, &distance, NULL, &results), HORNER_OK);
        for (int64_t k = 0; k <= degree; k++) {
            double size = 0;
            mpfr_set_d(error, term(&shifted, type, k), MPFR_RNDN);
            mpfr_set_ui(weight, 1, MPFR_RNDN);
            for (int64_t j = k; j <= degree; j++) {
                mpfr_mul_d(product, weight, term(&p, type, j), MPFR_RNDN);
                mpfr_sub(error, error, product, MPFR_RNDN);
                size += fabs(mpfr_get_d(product, MPFR_RNDA));
                mpfr_mul_d(weight, weight, term(&by, type, 0), MPFR_RNDN);
                mpfr_mul_si(weight, weight, j + 1, MPFR_RNDN);
                mpfr_div_si(weight, weight, j + 1 - k, MPFR_RNDN);
            }
            CU_ASSERT(fabs(mpfr_get_d(error, MPFR_RNDZ)) <= gamma_of(type, degree + 1) * size);
        }
    }
    mpfr_clears(error, weight, product, NULL);
}

static void each_row_has_its_own_divisor_and_status(void)
{
    /* Highest power first. */
    const double p[][3] = {{1, -3, 2}, {NAN, 0, 1}, {1, 0, 1}, {1e300, 0, 0}, {0, 4, 2}};
    const double d[][2] = {{1, -1}, {1, 1}, {0, 0}, {1, 1e300}, {0, 2}};
    const uint8_t expected[] = {HORNER_ROW_OK, HORNER_ROW_INVALID, HORNER_ROW_INVALID,
                                HORNER_ROW_OVERFLOW, HORNER_ROW_OK};
    horner_polynomials dividends = horner_descending(horner_rows(HORNER_F64, p, 5, 2));
    horner_polynomials divisors = horner_descending(horner_rows(HORNER_F64, d, 5, 1));
    double q[5][4] = {{0}};
    uint8_t statuses[5];
    horner_division results = {.quotients = {q, 4}, .statuses = {statuses, 0}};
    horner_tableau_options options = {.pairing = HORNER_PAIR};
    CU_ASSERT_EQUAL(horner_divide(context, &dividends, &divisors, &options, &results), HORNER_OK);
    CU_ASSERT_EQUAL(memcmp(statuses, expected, sizeof expected), 0);
    CU_ASSERT(q[0][0] == -2 && q[0][1] == 1 && q[0][2] == 0);
    CU_ASSERT(isnan(q[1][0]) && isnan(q[2][1]) && isnan(q[3][2]) && q[3][3] == 0);
    CU_ASSERT(q[4][0] == 1 && q[4][1] == 2 && q[4][2] == 0);

    dividends.offset = 1;
    CU_ASSERT_EQUAL(horner_divide(context, &dividends, &divisors, &options, &results),
                    HORNER_ERROR_ARGUMENT);
}

/* (x + D)^2 + i, for many polynomials i and a few distances D. */
static void every_polynomial_meets_every_distance(void)
{
    enum {
        COUNT = 9000,
        DISTANCES = 3
    };
    static double planes[3][COUNT], shifted[COUNT][DISTANCES][3];
    for (int i = 0; i < COUNT; i++) {
        planes[0][i] = i;
        planes[2][i] = 1;
    }
    horner_polynomials polynomials = horner_planes(HORNER_F64, planes, COUNT, 2);
    horner_points distances = horner_linear_grid(HORNER_F64, 1, DISTANCES, DISTANCES);
    horner_shifted results = {.coefficients = {shifted, 0}};
    CU_ASSERT_EQUAL(horner_shift(context, &polynomials, &distances, NULL, &results), HORNER_OK);
    for (int i = 0; i < COUNT; i++) {
        for (int by = 1; by <= DISTANCES; by++) {
            const double *found = shifted[i][by - 1];
            CU_ASSERT(found[0] == i + by * by && found[1] == 2 * by && found[2] == 1);
        }
    }
}

int main(void)
{
    if (horner_create(NULL, &context) != HORNER_OK)
        return 1;
    int status = RUN_TESTS(TEST(division_has_a_small_residual), TEST(shift_is_within_its_bound),
                           TEST(each_row_has_its_own_divisor_and_status),
                           TEST(every_polynomial_meets_every_distance));
    horner_destroy(context);
    return status;
}
