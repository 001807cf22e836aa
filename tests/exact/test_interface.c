/* The conventions of <horner/exact.h>: numbers as typed, statuses, limits, strides and threads. */
#include "support/harness.h"

#include <horner/exact.h>

static horner_context *context;

static void check_text(const horner_answers *answers, int64_t row, horner_field field,
                       int64_t index, const char *expected)
{
    const char *text = horner_answer_text(answers, row, field, index);
    CHECK(text != NULL && strcmp(text, expected) == 0, "row %d gives %s, not %s; %s", (int)row,
          text ? text : "nothing", expected, horner_answer_message(answers, row));
}

/* The polynomial x at each number. */
static horner_answers *echo(const char *const *numbers, int64_t count)
{
    const char *identity[] = {NULL, "1"};
    horner_exact_polynomials polynomial = horner_exact_rows(identity, 1, 1);
    horner_exact_points points = horner_exact_array(numbers, count);
    horner_answers *answers = NULL;
    CU_ASSERT_EQUAL(horner_exact_evaluate(context, &polynomial, &points, NULL, &answers),
                    HORNER_OK);
    return answers;
}

static void numbers_are_taken_as_typed(void)
{
    static const char *const cases[][2] = {
        {"0", "0"},
        {" +12 ", "12"},
        {"007", "7"},
        {"-0.1", "-1/10"},
        {".5", "1/2"},
        {"5.", "5"},
        {"\xe2\x88\x92"
         "2.5e3",
         "-2500"},
        {"1.0D-03", "1/1000"},
        {"6/-4", NULL},
        {"-6/4", "-3/2"},
        {"1.5 / 0.5", "3"},
        {"-17 37/89", "-1550/89"},
        {"0.1(6)", "1/6"},
        {"0.(9)", "1"},
        {"1/3 + 0.25 - 2", "-17/12"},
        {"2 - -3", "5"},
        {"123456789012345678901234567890.5", "246913578024691357802469135781/2"},
        {"(1/2-3j)", "1/2-3j"},
        {"-i", "0-1j"},
        {"", NULL},
        {".", NULL},
        {"1/0", NULL},
        {"1 2", NULL},
        {"1.5 1/2", NULL},
        {"2020-12", NULL},
        {"(5)", NULL},
        {"1,5", NULL},
        {"1e", NULL},
        {"0x10", NULL},
        {"0.()", NULL},
        {"1 +", NULL},
        {"nan", NULL},
        {"inf", NULL}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        horner_answers *answers = echo(cases[i], 1);
        if (cases[i][1] != NULL)
            check_text(answers, 0, HORNER_FIELD_VALUE, 0, cases[i][1]);
        else
            CHECK(horner_answer_status(answers, 0) == HORNER_ROW_INVALID &&
                      strstr(horner_answer_message(answers, 0), cases[i][0]) != NULL,
                  "'%s' is not refused by name", cases[i][0]);
        horner_free_answers(answers);
    }
}

static void one_bad_row_spoils_no_other(void)
{
    const char *rows[] = {"-4", "",  "1", "1", "0",         "1", "0",  "0",   "0",
                          "-4", "x", "1", "1", "1e1000001", "1", "-1", "2/3", NULL};
    const horner_row_status expected[] = {HORNER_ROW_OK,       HORNER_ROW_NO_ROOT,
                                          HORNER_ROW_INVALID,  HORNER_ROW_INVALID,
                                          HORNER_ROW_OVERFLOW, HORNER_ROW_OK};
    horner_exact_polynomials polynomials = horner_exact_rows(rows, 6, 2);
    horner_answers *answers = NULL;
    CU_ASSERT_EQUAL(horner_digits(context, &polynomials, NULL, &answers), HORNER_OK);
    CU_ASSERT_EQUAL(horner_answer_rows(answers), 6);
    for (int64_t row = 0; row < 6; row++) {
        CU_ASSERT_EQUAL(horner_answer_status(answers, row), expected[row]);
        CU_ASSERT_EQUAL(horner_answer_message(answers, row)[0] != '\0', row >= 2 && row <= 4);
    }
    check_text(answers, 0, HORNER_FIELD_ROOT, 0, "-2");
    check_text(answers, 0, HORNER_FIELD_ROOT, 1, "2");
    check_text(answers, 5, HORNER_FIELD_ROOT, 0, "1.5");
    check_text(answers, 5, HORNER_FIELD_EXACT, 0, "3/2");
    CU_ASSERT_PTR_NULL(horner_answer_text(answers, 0, HORNER_FIELD_ROOT, 2));
    CU_ASSERT_PTR_NULL(horner_answer_text(answers, 0, HORNER_FIELD_QIN, 0));
    CU_ASSERT_PTR_NULL(horner_answer_text(answers, 6, HORNER_FIELD_ROOT, 0));
    horner_free_answers(answers);
}

static void a_row_inherits_nothing_from_the_one_before(void)
{
    const char *rows[] = {"7", "7", "7", "0", NULL, "1"}, *two[] = {"2"};
    horner_context *alone = NULL;
    CU_ASSERT_EQUAL(horner_create(&(horner_context_options){.threads = 1}, &alone), HORNER_OK);
    horner_exact_polynomials polynomials = horner_exact_rows(rows, 2, 2);
    horner_exact_points point = horner_exact_array(two, 1);
    horner_answers *answers = NULL;
    CU_ASSERT_EQUAL(horner_exact_evaluate(alone, &polynomials, &point, NULL, &answers), HORNER_OK);
    check_text(answers, 1, HORNER_FIELD_VALUE, 0, "4");
    horner_free_answers(answers);
    horner_destroy(alone);
}

static void check_refused(const horner_exact_polynomials *polynomials,
                          horner_digits_options options, horner_status expected, const char *naming)
{
    horner_answers *answers = (horner_answers *)&options;
    CU_ASSERT_EQUAL(horner_digits(context, polynomials, &options, &answers), expected);
    CU_ASSERT_PTR_NULL(answers);
    CHECK(strstr(horner_message(context), naming) != NULL, "%s", horner_message(context));
}

static void bad_arguments_fail_the_call(void)
{
    const char *line[] = {"-1", "3"};
    horner_exact_polynomials polynomial = horner_exact_rows(line, 1, 1);
    const horner_status bad = HORNER_ERROR_ARGUMENT;
    check_refused(NULL, (horner_digits_options){0}, bad, "missing");
    check_refused(&polynomial, (horner_digits_options){.size = 3}, bad, "size");
    check_refused(&polynomial, (horner_digits_options){.base = 37}, bad, "base");
    check_refused(&polynomial, (horner_digits_options){.places = -2}, bad, "places");
    check_refused(&polynomial, (horner_digits_options){.low = "2", .high = "1"}, bad, "interval");
    check_refused(&polynomial, (horner_digits_options){.nearest_to = "two"}, bad, "two");
    check_refused(&polynomial, (horner_digits_options){.places = HORNER_EXACT_MAX_DIGITS + 1},
                  HORNER_ERROR_LIMIT, "limit");
    CU_ASSERT_EQUAL(horner_digits(context, &polynomial, NULL, NULL), bad);
    polynomial.scale = "0";
    check_refused(&polynomial, (horner_digits_options){0}, bad, "scale");
    polynomial.degree = HORNER_EXACT_MAX_DEGREE + 1;
    check_refused(&polynomial, (horner_digits_options){0}, HORNER_ERROR_LIMIT, "degree");
}

static void check_overflow(horner_status status, horner_answers **answers)
{
    CU_ASSERT_EQUAL(status, HORNER_OK);
    CU_ASSERT_EQUAL(horner_answer_status(*answers, 0), HORNER_ROW_OVERFLOW);
    CU_ASSERT_PTR_NOT_NULL(strstr(horner_answer_message(*answers, 0), "limit"));
    horner_free_answers(*answers);
}

/* Each argument is within its own limit; together they would need gigabytes. */
static void combinations_are_limited(void)
{
    enum {
        DEGREE = 100000
    };
    /* With an initialiser this long, the static analyser takes many minutes. */
    static const char *terms[DEGREE + 1];
    terms[0] = terms[DEGREE] = "1";
    terms[1] = "-3";
    const char *huge[] = {"1e100000", "1"}, *quartic[] = {"6", "0", "-5", "0", "1"};
    horner_exact_polynomials sparse = horner_exact_rows(terms, 1, DEGREE);
    horner_exact_polynomials divisor = horner_exact_rows(huge, 1, 1);
    horner_exact_polynomials four_roots = horner_exact_rows(quartic, 1, 4);
    horner_exact_points point = horner_exact_array(huge, 1);
    horner_digits_options most_places = {.places = HORNER_EXACT_MAX_DIGITS};
    horner_answers *answers = NULL;
    check_overflow(horner_digits(context, &sparse, NULL, &answers), &answers);
    check_overflow(horner_digits(context, &four_roots, &most_places, &answers), &answers);
    check_overflow(horner_exact_evaluate(context, &sparse, &point, NULL, &answers), &answers);
    check_overflow(horner_exact_shift(context, &sparse, &point, NULL, &answers), &answers);
    check_overflow(horner_exact_divide(context, &sparse, &divisor, NULL, &answers), &answers);
    check_overflow(horner_exact_matrix(context, &sparse, huge, 1, NULL, &answers), &answers);
    check_overflow(horner_multiply(context, huge, 1, NULL, &answers), &answers);
}

static void strides_pairs_and_grids(void)
{
    /* x^2 + 1 and 2x + 3, as planes with the highest power first. */
    const char *planes[] = {"1", "0", "0", "2", "1", "3"};
    horner_exact_polynomials polynomials = horner_exact_rows(planes + 4, 2, 2);
    polynomials.stride = 1;
    polynomials.power_stride = -2;
    horner_exact_points grid = {.low = "0", .high = "1", .total = 7, .first = 2, .count = 4};
    horner_exact_options options = {.pairing = HORNER_PAIR};
    horner_answers *answers = NULL;
    CU_ASSERT_EQUAL(horner_exact_evaluate(context, &polynomials, &grid, &options, &answers),
                    HORNER_OK);
    const char *expected[] = {"10/9", "4", "13/9", "14/3"};
    for (int64_t row = 0; row < 4; row++)
        check_text(answers, row, HORNER_FIELD_VALUE, 0, expected[row]);
    check_text(answers, 3, HORNER_FIELD_POINT, 0, "5/6");
    horner_free_answers(answers);
    grid.count = 3;
    CU_ASSERT_EQUAL(horner_exact_evaluate(context, &polynomials, &grid, &options, &answers),
                    HORNER_ERROR_ARGUMENT);
}

static void complex_values_and_derivatives(void)
{
    /* i x^2 + x + 1/2 at 1/2 + 2i/3, where x^2 = -7/36 + 2i/3. */
    const char *terms[] = {"1/2", "1", "i"}, *point[] = {"1/2+2/3i"};
    horner_exact_polynomials polynomial = horner_exact_rows(terms, 1, 2);
    horner_exact_points points = horner_exact_array(point, 1);
    horner_exact_options options = {.derivative_count = 3};
    horner_answers *answers = NULL;
    CU_ASSERT_EQUAL(horner_exact_evaluate(context, &polynomial, &points, &options, &answers),
                    HORNER_OK);
    const char *expected[] = {"1/3+17/36j", "-1/3+1j", "0+2j", "0"};
    for (int64_t order = 0; order < 4; order++)
        check_text(answers, 0, HORNER_FIELD_VALUE, order, expected[order]);
    horner_free_answers(answers);
}

/* The positive root of x^2 - n^2 is n, whichever thread finds it. */
static void rows_keep_their_order_on_many_threads(void)
{
    enum {
        ROWS = 3000
    };
    static char constants[ROWS][16];
    static const char *terms[ROWS][3];
    for (int row = 0; row < ROWS; row++) {
        (void)snprintf(constants[row], sizeof constants[row], "%d", -row * row);
        terms[row][0] = constants[row];
        terms[row][2] = "1";
    }
    horner_context *threaded = NULL;
    CU_ASSERT_EQUAL(horner_create(&(horner_context_options){.threads = 5}, &threaded), HORNER_OK);
    horner_exact_polynomials polynomials = horner_exact_rows((const char *const *)terms, ROWS, 2);
    horner_answers *answers = NULL;
    CU_ASSERT_EQUAL(
        horner_digits(threaded, &polynomials, &(horner_digits_options){.low = "0"}, &answers),
        HORNER_OK);
    horner_destroy(threaded);
    for (int row = 0; row < ROWS; row++) {
        CU_ASSERT_EQUAL(horner_answer_count(answers, row, HORNER_FIELD_ROOT), 1);
        CU_ASSERT_EQUAL(horner_answer_integer(answers, row, HORNER_FIELD_ROOT, 0), row);
    }
    horner_free_answers(answers);
}

int main(void)
{
    if (horner_create(NULL, &context) != HORNER_OK)
        return 1;
    int status = RUN_TESTS(TEST(numbers_are_taken_as_typed), TEST(one_bad_row_spoils_no_other),
                           TEST(a_row_inherits_nothing_from_the_one_before),
                           TEST(bad_arguments_fail_the_call), TEST(combinations_are_limited),
                           TEST(strides_pairs_and_grids), TEST(complex_values_and_derivatives),
                           TEST(rows_keep_their_order_on_many_threads));
    horner_destroy(context);
    return status;
}
