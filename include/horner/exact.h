/* Exact arithmetic on numbers as typed: roots digit by digit, and the rest of Horner's method.
 *
 * A NUMBER is text of any length:
 *     -12   0.1   6.02e23   1.0D-03   3/4   17 37/89 (mixed)   0.1(6) (repeating)
 * or a sum of such terms with spaces round each sign, "1/3 + 0.25 - 2". Results are text too: an
 * integer or a reduced p/q, unless a function says otherwise.
 *
 * Every function fills a horner_answers, with one row for each row of the job, and runs the rows on
 * the context's threads. Free it with horner_free_answers; a failed call leaves it NULL. A row
 * that holds bad text is HORNER_ROW_INVALID, one beyond a limit is HORNER_ROW_OVERFLOW, and both
 * have a message. The same faults in an argument that all rows share fail the call.
 *
 *     const char *cubic[] = {"-5", "-2", "0", "1"};            x^3 - 2x - 5, ascending
 *     horner_exact_polynomials polynomials = horner_exact_rows(cubic, 1, 3);
 *     horner_answers *answers;
 *     if (horner_digits(context, &polynomials, NULL, &answers) == HORNER_OK)
 *         puts(horner_answer_text(answers, 0, HORNER_FIELD_ROOT, 0));
 *     horner_free_answers(answers);
 */
#ifndef HORNER_EXACT_H
#define HORNER_EXACT_H

#include <horner/arrays.h>

/* FLINT and GMP abort when memory runs out, so work beyond these limits is refused beforehand. */
#define HORNER_EXACT_MAX_DEGREE 1000000
#define HORNER_EXACT_MAX_DIGITS 100000000 /* places asked for, and characters of one number */
#define HORNER_EXACT_MAX_EXPONENT 1000000 /* the size of N in 1eN */
/* The bits that one row's polynomial, matrix or list of results may need at any step. */
#define HORNER_EXACT_MAX_BITS 1073741824

/* The coefficient of x^k in polynomial i is coefficients[i * stride + k * power_stride]. NULL and
 * "" are zero, so one batch may mix degrees. */
typedef struct horner_exact_polynomials {
    size_t size;
    const char *const *coefficients;
    int64_t count, degree;
    int64_t stride, power_stride;
    /* The polynomials are applied to (x - offset) / scale. NULL stands for 0 and for 1. */
    const char *offset, *scale;
    /* If not NULL, the polynomials are the pieces of one function, as in horner_polynomials. For
     * horner_exact_evaluate. */
    const char *const *ranges;
} horner_exact_polynomials;

/* numbers[i * stride] for i < count or, if total is not 0, `count` values from index `first` on,
 * out of `total` that run evenly from low to high with both ends. */
typedef struct horner_exact_points {
    size_t size;
    const char *const *numbers;
    int64_t count, stride;
    const char *low, *high;
    int64_t total, first;
} horner_exact_points;

/* `count` polynomials, one after another, each degree + 1 coefficients in ascending powers. */
static inline horner_exact_polynomials horner_exact_rows(const char *const *coefficients,
                                                         int64_t count, int64_t degree)
{
    horner_exact_polynomials polynomials;
    memset(&polynomials, 0, sizeof polynomials);
    polynomials.size = sizeof polynomials;
    polynomials.coefficients = coefficients;
    polynomials.count = count;
    polynomials.degree = degree;
    polynomials.stride = degree + 1;
    polynomials.power_stride = 1;
    return polynomials;
}

static inline horner_exact_points horner_exact_array(const char *const *numbers, int64_t count)
{
    horner_exact_points points;
    memset(&points, 0, sizeof points);
    points.size = sizeof points;
    points.numbers = numbers;
    points.count = count;
    points.stride = 1;
    return points;
}

/* ---- Answers ---- */

/* Each row has a status and, for each field that its function names, a list of texts. The texts
 * last until the answers are freed; the context may be destroyed first. */
typedef struct horner_answers horner_answers;

typedef enum horner_field {
    HORNER_FIELD_STEPS = 0, /* on request, one text: the working, as lines for people to read */
    HORNER_FIELD_ROOT = 1,
    HORNER_FIELD_MULTIPLICITY = 2,
    HORNER_FIELD_EXACT = 3,
    HORNER_FIELD_QIN = 4,
    HORNER_FIELD_POINT = 5,
    HORNER_FIELD_VALUE = 6,
    HORNER_FIELD_COEFFICIENTS = 7,
    HORNER_FIELD_QUOTIENT = 8,
    HORNER_FIELD_REMAINDER = 9,
    HORNER_FIELD_DIGITS = 10,
    HORNER_FIELD_EXPRESSION = 11,
    HORNER_FIELD_MULTIPLICATIONS = 12,
    HORNER_FIELD_SHIFTS = 13,
    HORNER_FIELD_ADDITIONS = 14,
    HORNER_FIELD_ERROR = 15,
    HORNER_FIELD_SOURCE = 16
} horner_field;

HORNER_API int64_t horner_answer_rows(const horner_answers *answers);
HORNER_API horner_row_status horner_answer_status(const horner_answers *answers, int64_t row);
/* Why the row is invalid or overflowed; otherwise "". */
HORNER_API const char *horner_answer_message(const horner_answers *answers, int64_t row);
/* The length of a field's list; 0 in a row that is not ok, except for the steps and the point. */
HORNER_API int64_t horner_answer_count(const horner_answers *answers, int64_t row,
                                       horner_field field);
/* NULL beyond the list. */
HORNER_API const char *horner_answer_text(const horner_answers *answers, int64_t row,
                                          horner_field field, int64_t index);
/* A multiplicity or a count of operations as a number; 0 beyond the list. */
HORNER_API int64_t horner_answer_integer(const horner_answers *answers, int64_t row,
                                         horner_field field, int64_t index);
HORNER_API void horner_free_answers(horner_answers *answers);

/* ---- Roots, digit by digit ---- */

#define HORNER_NO_PLACES (-1)

typedef struct horner_digits_options {
    size_t size;
    int64_t places; /* after the point; 0 stands for 20, and HORNER_NO_PLACES for none */
    int32_t base;   /* 2 to 36, or 60; 0 stands for 10 */
    int32_t qin;    /* also fill HORNER_FIELD_QIN */
    int32_t steps;  /* also write out the counting boards */
    /* Only roots in the closed interval [low, high]. NULL, "-inf" or "inf" leaves an end open. */
    const char *low, *high;
    /* If not NULL, only the root nearest to this number; of two as near, the smaller. */
    const char *nearest_to;
} horner_digits_options;

/* Every distinct real root of each polynomial, ascending. The lists have one entry a root:
 *   ROOT          truncated toward zero, every digit proved; shorter only if the root ends there.
 *                 A negative root keeps its sign, as in -0.00. Base 60 is written 1,24;51,10.
 *   MULTIPLICITY
 *   EXACT         a rational root, in base ten; "" for a root proved irrational
 *   QIN           Qin Jiushao's "n a/b", unreduced; "" where his rule gives no proper fraction
 * A row with none is HORNER_ROW_NO_ROOT; the zero polynomial is HORNER_ROW_INVALID. */
HORNER_API horner_status horner_digits(horner_context *context,
                                       const horner_exact_polynomials *polynomials,
                                       const horner_digits_options *options,
                                       horner_answers **answers);

/* ---- Evaluation, division and shifts ---- */

typedef struct horner_exact_options {
    size_t size;
    horner_pairing pairing;   /* how polynomials meet points, divisors or distances */
    int32_t steps;            /* also write out the tableau */
    int32_t decimal;          /* write a result that ends in base ten as 0.25, not as 1/4 */
    int64_t derivative_count; /* for horner_exact_evaluate */
} horner_exact_options;

/* POINT is x, as a decimal if it ends, or as typed if it is no number; VALUE lists p(x), p'(x), ...
 * Coefficients and points may be complex, as in 1/2-3i or 1/2-3j; results use j. */
HORNER_API horner_status horner_exact_evaluate(horner_context *context,
                                               const horner_exact_polynomials *polynomials,
                                               const horner_exact_points *points,
                                               const horner_exact_options *options,
                                               horner_answers **answers);

/* QUOTIENT and REMAINDER list coefficients in ascending powers; zero is the one entry "0". A row
 * whose divisor is zero is invalid. */
HORNER_API horner_status horner_exact_divide(horner_context *context,
                                             const horner_exact_polynomials *polynomials,
                                             const horner_exact_polynomials *divisors,
                                             const horner_exact_options *options,
                                             horner_answers **answers);

/* COEFFICIENTS lists those of p(x + distance), likewise. */
HORNER_API horner_status horner_exact_shift(horner_context *context,
                                            const horner_exact_polynomials *polynomials,
                                            const horner_exact_points *distances,
                                            const horner_exact_options *options,
                                            horner_answers **answers);

/* ---- Polynomials of a matrix ---- */

typedef enum horner_matrix_method {
    HORNER_MATRIX_PATERSON_STOCKMEYER = 0, /* about 2 sqrt(degree) matrix products */
    HORNER_MATRIX_HORNER = 1               /* degree - 1 of them */
} horner_matrix_method;

typedef struct horner_matrix_options {
    size_t size;
    horner_matrix_method method;
    int32_t decimal; /* as in horner_exact_options */
} horner_matrix_options;

/* p(A) for each polynomial, where A[i][j] is entries[i * order + j]. VALUE lists the entries in
 * that order; MULTIPLICATIONS is the number of matrix products. */
HORNER_API horner_status horner_exact_matrix(horner_context *context,
                                             const horner_exact_polynomials *polynomials,
                                             const char *const *entries, int64_t order,
                                             const horner_matrix_options *options,
                                             horner_answers **answers);

/* ---- Conversion between bases ---- */

typedef struct horner_radix_options {
    size_t size;
    int32_t from, to; /* 2 to 36, or 60; 0 stands for 10 */
    int64_t places;   /* the most to write; 0 stands for 10000, and HORNER_NO_PLACES for none */
    int32_t steps;
} horner_radix_options;

/* Numbers are written in base `from`, as in -ff.8, 0xff, 0.0(0011), 1/11 or 1,24;51,10. DIGITS is
 * the number in base `to`, its repeating part in brackets; if that needs more places than allowed,
 * it is truncated and ends in "...". EXACT is the number in base ten, as an integer or p/q. */
HORNER_API horner_status horner_radix(horner_context *context, const char *const *numbers,
                                      int64_t count, const horner_radix_options *options,
                                      horner_answers **answers);

/* ---- Multiplication by shifts and adds ---- */

typedef enum horner_digit_set {
    HORNER_SIGNED_DIGITS = 0, /* canonical signed digits: -1, 0 and 1, the fewest not 0 */
    HORNER_BINARY_DIGITS = 1
} horner_digit_set;

typedef struct horner_multiply_options {
    size_t size;
    horner_digit_set digit_set;
    int32_t divide;      /* divide by the constant */
    int32_t width;       /* bits of the input m, 2 to 32; 0 stands for 16 */
    int32_t is_unsigned; /* m is never negative */
    /* Round the factor to this many binary places, at most 256. 0 chooses: enough to give exactly
     * floor(factor * m) if the factor ends in binary or its denominator is at most 2^width, and
     * otherwise `width`. HORNER_NO_PLACES rounds it to an integer. */
    int32_t places;
    int32_t steps;
    const char *name; /* of the C function; NULL stands for "multiply" or "divide" */
} horner_multiply_options;

/* For each constant, a way to multiply an integer m by it with shifts and adds alone:
 *   DIGITS      the factor used, in base two; a signed digit is +, 0 or -
 *   EXACT       the factor used, as an integer or p/q
 *   EXPRESSION  the steps as one formula, in which >> rounds down
 *   SHIFTS, ADDITIONS   their counts; a subtraction or negation counts as an addition
 *   ERROR       two decimals, between which result - true product lies for every m; proved
 *   SOURCE      a C function; "" if a step would need more than 64 bits */
HORNER_API horner_status horner_multiply(horner_context *context, const char *const *constants,
                                         int64_t count, const horner_multiply_options *options,
                                         horner_answers **answers);

#endif
