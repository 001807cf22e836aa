/* Rows of floating-point numbers, as exact polynomials. */
#include "exact/roots/solve.h"
#include "exact/series.h"

#include <float.h>
#include <math.h>

/* value = *mantissa 2^exponent, with an odd mantissa; returns the exponent. */
static slong split_double(double value, slong *mantissa)
{
    int exponent;
    *mantissa = (slong)ldexp(frexp(value, &exponent), DBL_MANT_DIG);
    int zeros = __builtin_ctzll((unsigned long long)*mantissa);
    *mantissa /= (slong)1 << zeros;
    return exponent - DBL_MANT_DIG + zeros;
}

/* One part of a coefficient; of the negated target, for the index -1. */
static double given_part(const task *work, row_place at, int64_t index, int part)
{
    double parts[2];
    if (index >= 0)
        task_element(work, COEFFICIENTS, at.outer, at.inner, index, parts);
    else
        task_point(work, at.outer, at.inner, parts);
    return index >= 0 ? parts[part] : -parts[part];
}

/* The exponent of the lowest bit in any of a row's numbers. */
static slong least_exponent(const task *work, row_place at)
{
    slong least = WORD_MAX, mantissa;
    for (int64_t index = -1; index <= work->degree; index++) {
        for (int part = 0; part < 2; part++) {
            double term = given_part(work, at, index, part);
            slong exponent = term != 0 ? split_double(term, &mantissa) : least;
            least = FLINT_MIN(least, exponent);
        }
    }
    return least;
}

/* One part of the coefficients of p - y, over 2^least: that makes them integers. */
static void load_part_as_integers(fmpq_poly_t polynomial, const task *work, row_place at, int part,
                                  slong least)
{
    fmpz_t integer;
    fmpz_init(integer);
    fmpq_poly_zero(polynomial);
    fmpq_poly_fit_length(polynomial, work->degree + 1);
    _fmpz_vec_zero(polynomial->coeffs, work->degree + 1); /* FLINT leaves small ones behind */
    for (int64_t index = -1; index <= work->degree; index++) {
        double term = given_part(work, at, index, part);
        if (term == 0)
            continue;
        slong mantissa, exponent = split_double(term, &mantissa);
        fmpz_set_si(integer, mantissa);
        fmpz_mul_2exp(integer, integer, (ulong)(exponent - least));
        fmpz *coefficient = polynomial->coeffs + (index < 0 ? target_index(work) : index);
        fmpz_add(coefficient, coefficient, integer);
    }
    _fmpq_poly_set_length(polynomial, work->degree + 1);
    _fmpq_poly_normalise(polynomial);
    fmpz_clear(integer);
}

/* With a negative power, t = 0 is a pole and never a root, whatever the coefficients. */
static void drop_roots_at_pole(fmpq_poly_t re, fmpq_poly_t im)
{
    slong zeros = 0;
    while (zeros < FLINT_MAX(re->length, im->length) &&
           (zeros >= re->length || fmpz_is_zero(re->coeffs + zeros)) &&
           (zeros >= im->length || fmpz_is_zero(im->coeffs + zeros)))
        zeros++;
    fmpq_poly_shift_right(re, re, zeros);
    fmpq_poly_shift_right(im, im, zeros);
}

static bool load_rounded_row(const void *source, int64_t row, root_question *question,
                             fmpq_poly_t re, fmpq_poly_t im, refusal *why)
{
    const task *work = source;
    const root_row rounded = root_row_at(work, place_of_row(work, row));
    ask_as_row(question, &rounded);
    slong least = least_exponent(work, rounded.at);
    load_part_as_integers(re, work, rounded.at, 0, least);
    load_part_as_integers(im, work, rounded.at, 1, least);
    if (work->lowest_power < 0)
        drop_roots_at_pole(re, im);
    return convert_series(re, (horner_basis)work->basis, why) &&
           convert_series(im, (horner_basis)work->basis, why);
}

horner_status find_roots_exactly(horner_context *context, const task *work, const int64_t *rows,
                                 int64_t count)
{
    return answer_root_questions(context, work, load_rounded_row, work, rows, count);
}
