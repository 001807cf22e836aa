/* Values, derivatives, slopes and bounds.
 *
 * A bound from the library must hold, and must not exceed the classical one. That is c u times the
 * condition, the sum of the sizes of the terms, for the unit roundoff u; compensated Horner has
 * u |p(x)| + (c u)^2 times it. Here c = 16 (n + 2) at degree n, which covers complex products and
 * the rounding of a mapped point. Where the library gives no bound, the classical one must hold. */
#include "cli/verify/judge.h"

#include <float.h>
#include <math.h>

static double size_of(number value)
{
    return fabs(value.real) + fabs(value.imaginary);
}

/* The order-th derivative at `radius` of the polynomial of the coefficients' sizes. */
static double sum_of_sizes(const number *coefficients, int degree, double radius, int order)
{
    double sum = 0;
    for (int power = degree; power >= order; power--) {
        double term = size_of(coefficients[power]);
        for (int k = 0; k < order; k++)
            term *= power - k;
        sum = sum * radius + term;
    }
    return sum;
}

static double condition(const hearing *at, int order)
{
    const trial *subject = at->subject;
    double scale = subject->polynomials.scale, second = fabs(at->one->second);
    double radius =
        hypot(at->one->point.real - subject->polynomials.offset, at->one->point.imaginary) / scale;
    if (subject->recipe->call == CALL_SLOPE && order > 0)
        radius = fmax(radius, second);
    if (subject->recipe->call != CALL_SURFACE)
        return sum_of_sizes(at->one->coefficients, subject->degree, radius, order) /
               pow(scale, order);
    double sum = 0;
    for (int64_t row = CROSSED_POLYNOMIALS - 1; row >= 0; row--)
        sum = sum * second + sum_of_sizes(subject->coefficients + row * (subject->degree + 1),
                                          subject->degree, radius, 0);
    return sum;
}

static double classical_bound(const hearing *at, int order)
{
    double roundoff = at->subject->precision == HORNER_F64 ? DBL_EPSILON / 2 : FLT_EPSILON / 2;
    double growth = 16 * (at->subject->degree + 2) * roundoff;
    if (at->subject->recipe->accuracy != HORNER_ACCURACY_COMPENSATED)
        return growth * condition(at, order);
    return 2 * roundoff * size_of(at->exact[order].high) + growth * growth * condition(at, order);
}

/* Whether a partial sum of Horner's rule can come near the end of the range. */
static bool may_overflow(const hearing *at)
{
    double largest = at->subject->precision == HORNER_F64 ? DBL_MAX : FLT_MAX;
    return sum_of_sizes(at->one->coefficients, at->subject->degree,
                        fmax(size_of(at->one->point), 1), 0) > largest / 4;
}

static void judge_rounded(const hearing *at, number value, verdict *found)
{
    bool fits = isfinite(at->exact->rounded.real);
    require(found,
            status_of_row(&at->result->found, at->row) ==
                (fits ? HORNER_ROW_OK : HORNER_ROW_OVERFLOW),
            "the status is wrong");
    require(found, fits ? value.real == at->exact->rounded.real : !isfinite(value.real),
            "the value is not correctly rounded");
}

static void judge_bound(const hearing *at, double error, verdict *found)
{
    double bound = field_number(&at->result->found, OUTCOME_BOUNDS, at->row).real;
    require_within(found, error, bound, "the error exceeds its bound");
    /* The classical bound leaves out underflow and overflow. */
    if (at->subject->recipe->family != FAMILY_EXTREME)
        require(found, bound <= classical_bound(at, 0), "the bound is too wide");
}

verdict judge_values(const hearing *at)
{
    const recipe *how = at->subject->recipe;
    const results *rows = &at->result->found;
    horner_row_status status = status_of_row(rows, at->row);
    number value = field_number(rows, OUTCOME_ANSWERS, at->row);
    verdict found = {0};
    if (at->exact_count == 0) {
        require(&found, status == HORNER_ROW_INVALID, "input that is not finite is not invalid");
        return found;
    }
    if (how->accuracy == HORNER_ACCURACY_ROUNDED) {
        judge_rounded(at, value, &found);
        return found;
    }
    if (status == HORNER_ROW_OVERFLOW && may_overflow(at))
        return found;
    require(&found, status == HORNER_ROW_OK, "the status is wrong");
    require(&found, isfinite(size_of(value)), "the value is wrong");
    /* Infinite if a device flushed the terms of a value beyond the range; so is its bound, then. */
    double error = distance_from_exact(value, at->exact);
    if (how->has_bounds)
        judge_bound(at, error, &found);
    else
        require_within(&found, error, classical_bound(at, 0), "the value is wrong");
    for (int order = 1; order < at->exact_count; order++) {
        number derivative =
            field_number(rows, OUTCOME_DERIVATIVES, at->row * (at->exact_count - 1) + order - 1);
        require_within(&found, distance_from_exact(derivative, &at->exact[order]),
                       classical_bound(at, order),
                       how->call == CALL_SLOPE ? "the slope is wrong" : "a derivative is wrong");
    }
    return found;
}

bool summary_is_right(const trial *subject, const outcome *result)
{
    horner_statistics expected = {0};
    const horner_statistics *found = &result->statistics;
    horner_statistics_add(&expected, subject->precision, result->found.arrays[OUTCOME_ANSWERS].data,
                          NULL, subject->row_count);
    return found->count == expected.count && found->failed == expected.failed &&
           found->min == expected.min && found->max == expected.max &&
           horner_statistics_mean(found) == horner_statistics_mean(&expected);
}
