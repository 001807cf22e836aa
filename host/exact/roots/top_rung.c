#include "exact/roots/top_rung.h"

#include "exact/roots/solve.h"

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

/* One part of the coefficient of x^power; of the negated target, for the power -1. */
static double term_of(const task *work, row_place at, int64_t power, int part)
{
    double parts[2];
    if (power >= 0)
        task_element(work, COEFFICIENTS, at.outer, at.inner, power, parts);
    else
        task_point(work, at.outer, at.inner, parts);
    return power >= 0 ? parts[part] : -parts[part];
}

/* A power of two that is common to both parts makes them integers and moves no root. */
static bool load_row(const void *source, int64_t row, fmpq_poly_t re, fmpq_poly_t im, refusal *why)
{
    (void)why;
    const task *work = source;
    row_place at = place_of_row(work, row);
    slong least = WORD_MAX, mantissa;
    for (int64_t index = 0; index < 2 * (work->degree + 2); index++) {
        double term = term_of(work, at, index / 2 - 1, (int)(index % 2));
        slong exponent = term != 0 ? split_double(term, &mantissa) : least;
        least = FLINT_MIN(least, exponent);
    }
    fmpz_t integer;
    fmpz_init(integer);
    for (int part = 0; part < 2; part++) {
        fmpq_poly_struct *polynomial = part == 0 ? re : im;
        fmpq_poly_zero(polynomial);
        fmpq_poly_fit_length(polynomial, work->degree + 1);
        _fmpz_vec_zero(polynomial->coeffs, work->degree + 1); /* FLINT leaves small ones behind */
        for (int64_t power = -1; power <= work->degree; power++) {
            double term = term_of(work, at, power, part);
            if (term == 0)
                continue;
            slong exponent = split_double(term, &mantissa);
            fmpz_set_si(integer, mantissa);
            fmpz_mul_2exp(integer, integer, (ulong)(exponent - least));
            fmpz *coefficient = polynomial->coeffs + FLINT_MAX(power, 0);
            fmpz_add(coefficient, coefficient, integer);
        }
        _fmpq_poly_set_length(polynomial, work->degree + 1);
        _fmpq_poly_normalise(polynomial);
    }
    fmpz_clear(integer);
    return true;
}

static void set_extended(extended_rational *number, double value)
{
    number->infinite = isinf(value) ? (value > 0 ? 1 : -1) : 0;
    if (number->infinite == 0)
        set_rational_to_double(number->value, value);
}

horner_status find_roots_exactly(horner_context *context, const task *work, const int64_t *rows,
                                 int64_t count, int64_t *nearly_real_rows)
{
    if (count == 0)
        return HORNER_OK;
    root_question question;
    init_root_question(&question, work);
    question.is_rounded = true;
    set_rational_to_double(question.offset, work->reals[MAP_OFFSET]);
    set_rational_to_double(question.scale, work->reals[MAP_SCALE]);
    set_extended(&question.low, work->reals[ROOTS_LOW]);
    set_extended(&question.high, work->reals[ROOTS_HIGH]);
    set_extended(&question.pick_point, work->reals[PICK_POINT]);
    horner_status status =
        answer_root_question(context, &question, load_row, work, rows, count, nearly_real_rows);
    clear_root_question(&question);
    release_flint_caches();
    return status;
}
