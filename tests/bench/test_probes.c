/* The calls of <horner/measure.h> against MPFR, on `reference` and every instruction set. */
#include "support/harness.h"

#include <horner/horner.h>

#include <float.h>
#include <math.h>
#include <mpfr.h>

enum {
    COUNT = 419, /* more than two of the widest tile, and no multiple of any */
    MOST_DEGREE = 12,
    ROUNDS = 3
};

typedef union reals {
    double f64[COUNT * (MOST_DEGREE + 1)];
    float f32[COUNT * (MOST_DEGREE + 1)];
} reals;

static reals coefficients, points, values;

static double real_at(horner_type type, const reals *array, int64_t index)
{
    return type == HORNER_F32 ? array->f32[index] : array->f64[index];
}

static void fill(horner_type type, reals *array, double low, double high)
{
    static test_random random = {1819};
    for (int i = 0; i < COUNT * (MOST_DEGREE + 1); i++) {
        double value = random_uniform(&random, low, high);
        if (type == HORNER_F32)
            array->f32[i] = (float)value;
        else
            array->f64[i] = value;
    }
}

/* With NaN in every place. */
static horner_output fresh_values(void)
{
    memset(&values, 0xff, sizeof values);
    return (horner_output){.data = &values};
}

static void on_each_backend(void (*check)(horner_context *, horner_type))
{
    const char *set = "";
    for (int i = 0; set != NULL; i++) {
        set = horner_instruction_set(i);
        horner_context_options options = {.backend = set != NULL ? HORNER_BACKEND_CPU
                                                                 : HORNER_BACKEND_REFERENCE,
                                          .instruction_set = set};
        horner_context *context = NULL;
        if (CHECK(horner_create(&options, &context) == HORNER_OK, "%s", horner_message(context))) {
            check(context, HORNER_F64);
            check(context, HORNER_F32);
        }
        horner_destroy(context);
    }
}

static mpfr_prec_t bits_of(horner_type type)
{
    return type == HORNER_F32 ? FLT_MANT_DIG : DBL_MANT_DIG;
}

static double end_of_sequence(horner_type type, double start)
{
    mpfr_t s;
    mpfr_init2(s, bits_of(type));
    mpfr_set_d(s, start, MPFR_RNDN);
    for (int step = 0; step < ROUNDS * HORNER_FMAS_A_ROUND / 2; step++)
        mpfr_fma(s, s, s, s, MPFR_RNDN);
    double end = mpfr_get_d(s, MPFR_RNDN);
    mpfr_clear(s);
    return end;
}

static double rounded_sum(horner_type type, double a, double b)
{
    return type == HORNER_F32 ? (double)((float)a + (float)b) : a + b;
}

static void check_arithmetic(horner_context *context, horner_type type)
{
    fill(type, &points, -0.5, -0.1);
    horner_points x = horner_array(type, &points, COUNT);
    CU_ASSERT_EQUAL(horner_probe_arithmetic(context, &x, ROUNDS, fresh_values()), HORNER_OK);
    for (int i = 0; i < COUNT; i++) {
        double start = real_at(type, &points, i);
        double expected =
            rounded_sum(type, end_of_sequence(type, start), end_of_sequence(type, start / 2));
        CHECK(real_at(type, &values, i) == expected, "row %d is not %a", i, expected);
    }
    CU_ASSERT(isnan(real_at(type, &values, COUNT)));
}

static void the_arithmetic_probe_takes_every_step(void)
{
    on_each_backend(check_arithmetic);
}

static void check_sums(horner_context *context, horner_polynomials batch)
{
    CU_ASSERT_EQUAL(horner_probe_memory(context, &batch, fresh_values()), HORNER_OK);
    for (int i = 0; i < COUNT; i++) {
        double sum = 0;
        for (int k = 0; k <= batch.degree; k++)
            sum = rounded_sum(
                batch.type, sum,
                real_at(batch.type, &coefficients, i * batch.stride + k * batch.power_stride));
        CHECK(real_at(batch.type, &values, i) == sum, "row %d is not %a", i, sum);
    }
}

static void check_memory(horner_context *context, horner_type type)
{
    fill(type, &coefficients, -1, 1);
    check_sums(context, horner_planes(type, &coefficients, COUNT, 0));
    check_sums(context, horner_planes(type, &coefficients, COUNT, 7));
    check_sums(context, horner_rows(type, &coefficients, COUNT, 7));
}

static void the_memory_probe_reads_every_number(void)
{
    on_each_backend(check_memory);
}

/* A term meets at most 2 degree roundings, and none is above 1 in size. */
static bool is_near_polynomial(horner_type type, int degree, double x, double value)
{
    mpfr_t sum;
    mpfr_init2(sum, 2000);
    mpfr_set_zero(sum, 1);
    for (int k = degree; k >= 0; k--) {
        mpfr_mul_d(sum, sum, x, MPFR_RNDN);
        mpfr_add_d(sum, sum, real_at(type, &coefficients, k), MPFR_RNDN);
    }
    mpfr_sub_d(sum, sum, value, MPFR_RNDN);
    double error = fabs(mpfr_get_d(sum, MPFR_RNDA));
    mpfr_clear(sum);
    double rounding = ldexp(2 * degree, (int)-bits_of(type));
    return error <= rounding / (1 - rounding) * (degree + 1);
}

static void check_terms(horner_context *context, horner_type type)
{
    static const int degrees[] = {0, 1, 2, MOST_DEGREE};
    fill(type, &coefficients, -1, 1);
    fill(type, &points, -1, 1);
    horner_points x = horner_array(type, &points, COUNT);
    for (size_t d = 0; d < sizeof degrees / sizeof *degrees; d++) {
        horner_polynomials p = horner_rows(type, &coefficients, 1, degrees[d]);
        for (horner_powers way = HORNER_POWERS_RUNNING; way <= HORNER_POWERS_AFRESH; way++) {
            CU_ASSERT_EQUAL(horner_evaluate_terms(context, &p, &x, way, fresh_values()), HORNER_OK);
            for (int i = 0; i < COUNT; i++)
                CHECK(is_near_polynomial(type, degrees[d], real_at(type, &points, i),
                                         real_at(type, &values, i)),
                      "row %d of degree %d, way %d", i, degrees[d], (int)way);
        }
    }
}

static void terms_add_up_to_the_polynomial(void)
{
    on_each_backend(check_terms);
}

static void check_refusals(horner_context *context, horner_type type)
{
    horner_points x = horner_array(type, &points, 1);
    horner_polynomials p = horner_rows(type, &coefficients, 1, HORNER_MAX_AFRESH_DEGREE + 1);
    horner_output out = fresh_values();
    CU_ASSERT_EQUAL(horner_probe_arithmetic(context, &x, -1, out), HORNER_ERROR_ARGUMENT);
    CU_ASSERT_EQUAL(horner_probe_arithmetic(context, &x, HORNER_MAX_ROUNDS + 1, out),
                    HORNER_ERROR_LIMIT);
    CU_ASSERT_EQUAL(horner_probe_arithmetic(context, NULL, 1, out), HORNER_ERROR_ARGUMENT);
    CU_ASSERT_EQUAL(horner_probe_memory(context, NULL, out), HORNER_ERROR_ARGUMENT);
    CU_ASSERT_EQUAL(horner_probe_memory(NULL, &p, out), HORNER_ERROR_ARGUMENT);
    CU_ASSERT_EQUAL(horner_evaluate_terms(context, &p, &x, HORNER_POWERS_AFRESH, out),
                    HORNER_ERROR_LIMIT);
    CU_ASSERT_EQUAL(horner_evaluate_terms(context, &p, &x, (horner_powers)2, out),
                    HORNER_ERROR_ARGUMENT);
    CU_ASSERT(isnan(real_at(type, &values, 0)));
}

static void bad_arguments_are_refused(void)
{
    on_each_backend(check_refusals);
}

int main(void)
{
    return RUN_TESTS(TEST(the_arithmetic_probe_takes_every_step),
                     TEST(the_memory_probe_reads_every_number),
                     TEST(terms_add_up_to_the_polynomial), TEST(bad_arguments_are_refused));
}
