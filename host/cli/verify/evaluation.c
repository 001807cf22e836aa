/* Values, derivatives, bounds and slopes, as `horner verify` runs and judges them.
 *
 * A bound from the library must hold, and must not exceed the classical one. That is c u times the
 * sum of the sizes of the terms, for the unit roundoff u; compensated Horner has u |p(x)| + (c u)^2
 * times that sum. Here c = 16 (n + 2) at degree n, which covers complex products and the rounding
 * of a mapped point. Where the library gives no bound, the classical one must hold. */
#include "cli/verify/checks.h"

#include "cli/judge/values.h"
#include "cli/pipeline/fields.h"

#include <horner/evaluate.h>

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* ---- The classical bound ---- */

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

static const trial_case *case_asked(const trial *subject, const question *asked)
{
    return &subject->cases[case_of_row(subject, asked->row)];
}

/* The same for the case that is asked about, with respect to x.
 *
 * In a series, |T(k)| and |P(k)| are at most rho^k, where rho is 1 on [-1, 1] and otherwise
 * |t| + sqrt(t^2 - 1). The partial sums of Clenshaw's recurrence cost a further factor n + 1, and
 * by Markov's inequality each derivative costs its square. */
static double sizes_at(const trial *subject, const question *asked, number x, int order)
{
    const recipe *how = subject->recipe;
    const trial_case *one = case_asked(subject, asked);
    double scale = how->has_domain ? TRIAL_SCALE : subject->polynomials.scale;
    double offset = how->has_own_offsets ? one->second
                    : how->has_domain    ? TRIAL_OFFSET
                                         : subject->polynomials.offset;
    double radius = hypot(x.real - offset, x.imaginary) / scale, terms = subject->degree + 1;
    double sizes = sum_of_sizes(one->coefficients, subject->degree, radius, order);
    if (how->basis != HORNER_BASIS_MONOMIAL) {
        double rho = radius > 1 ? radius + sqrt(radius * radius - 1) : 1;
        sizes =
            sum_of_sizes(one->coefficients, subject->degree, rho, 0) * pow(terms, 1 + 2 * order);
    } else if (how->lowest_power != 0) {
        sizes = sum_of_sizes(one->coefficients, subject->degree, radius, 0) *
                pow(radius, how->lowest_power - order) *
                pow(terms + abs(how->lowest_power) + order, order);
    }
    return sizes / pow(scale, order);
}

static double classical_bound(const trial *subject, number value, double sizes)
{
    double roundoff = subject->precision == HORNER_F64 ? DBL_EPSILON / 2 : FLT_EPSILON / 2;
    /* A lowest power takes a product for each unit; a step of Legendre's also rounds two ratios. */
    int steps = subject->degree + abs(subject->recipe->lowest_power);
    double growth =
        (subject->recipe->basis == HORNER_BASIS_LEGENDRE ? 32 : 16) * (steps + 2) * roundoff;
    if (subject->recipe->accuracy != HORNER_ACCURACY_COMPENSATED)
        return growth * sizes;
    return 2 * roundoff * size_of(value) + growth * growth * sizes;
}

/* Whether a partial sum of Horner's rule can come near the end of the range. */
static bool may_overflow(const trial *subject, const trial_case *one)
{
    double largest = subject->precision == HORNER_F64 ? DBL_MAX : FLT_MAX;
    double radius = fmax(size_of(one->point), 1);
    return sum_of_sizes(one->coefficients, subject->degree, radius, 0) > largest / 4;
}

/* The value of a row that must be ok, and its bound if it has one. */
static verdict judge_value(const trial *subject, const results *found, question *asked,
                           enclosure *truth, double sizes)
{
    number value = field_number(found, VALUES, asked->row);
    double classical = classical_bound(subject, value, sizes);
    if (status_of_row(found, asked->row) != HORNER_ROW_OK)
        return (verdict){.fault = "the status is wrong"};
    if (!subject->recipe->has_bounds)
        return judge_distance(asked, truth, value, classical, "the value is wrong");
    double bound = field_number(found, BOUNDS, asked->row).real;
    verdict result = judge_distance(asked, truth, value, bound, "the error exceeds its bound");
    /* The classical bound leaves out underflow and overflow. */
    demand(&result, bound <= classical || subject->recipe->family == FAMILY_EXTREME,
           "the bound is too wide");
    return result;
}

/* ---- horner_evaluate ---- */

static layout lay_out_evaluation(const trial *subject)
{
    const recipe *how = subject->recipe;
    return (layout){
        .fields = {[VALUES] = {.width = 1, .type = subject->type},
                   [BOUNDS] = {.width = how->has_bounds, .type = subject->precision},
                   [DERIVATIVES] = {.width = how->derivative_count, .type = subject->type}}};
}

static horner_status run_evaluation(horner_context *context, const trial *subject, outcome *result)
{
    const recipe *how = subject->recipe;
    horner_evaluate_options options = {.size = sizeof options,
                                       .pairing = subject->pairing,
                                       .accuracy = how->accuracy,
                                       .derivative_count = how->derivative_count,
                                       .split = how->split};
    horner_evaluation into = evaluation_of(&result->found);
    if (subject->curve != NULL)
        return horner_curve_evaluate(context, subject->curve, &subject->points, subject->keys,
                                     &options, &into);
    horner_status status =
        horner_evaluate(context, &subject->polynomials, &subject->points, &options, &into);
    if (status != HORNER_OK || !how->has_statistics)
        return status;
    into = (horner_evaluation){.size = sizeof into, .statistics = &result->statistics};
    return horner_evaluate(context, &subject->polynomials, &subject->points, &options, &into);
}

static verdict judge_rounded(const results *found, question *asked)
{
    number value = field_number(found, VALUES, asked->row);
    horner_row_status status = status_of_row(found, asked->row);
    /* A value beyond the range is written as an infinity of its sign. */
    verdict result = judge_rounding(asked, true_value, value);
    demand(&result, status == (isfinite(value.real) ? HORNER_ROW_OK : HORNER_ROW_OVERFLOW),
           "the status is wrong");
    return result;
}

static verdict judge_evaluation(const trial *subject, const results *found, question *asked)
{
    const trial_case *one = case_asked(subject, asked);
    horner_row_status status = status_of_row(found, asked->row);
    int count = subject->recipe->derivative_count;
    if (!case_is_finite(subject, one))
        return (verdict){.fault = status == HORNER_ROW_INVALID
                                      ? NULL
                                      : "input that is not finite is not invalid"};
    if (subject->recipe->accuracy == HORNER_ACCURACY_ROUNDED)
        return judge_rounded(found, asked);
    if (status == HORNER_ROW_OVERFLOW && may_overflow(subject, one))
        return (verdict){0};
    verdict result =
        judge_value(subject, found, asked, true_value, sizes_at(subject, asked, one->point, 0));
    for (asked->derivative = 1; asked->derivative <= count; asked->derivative++) {
        number value = field_number(found, DERIVATIVES, asked->row * count + asked->derivative - 1);
        double sizes = sizes_at(subject, asked, one->point, asked->derivative);
        merge_verdicts(&result, judge_distance(asked, true_value, value,
                                               classical_bound(subject, value, sizes),
                                               "a derivative is wrong"));
    }
    return result;
}

const checked_operation checked_evaluate = {
    .lay_out = lay_out_evaluation, .run = run_evaluation, .judge = judge_evaluation};

bool summary_is_right(const trial *subject, const outcome *result)
{
    horner_statistics expected = {0};
    const horner_statistics *found = &result->statistics;
    horner_statistics_add(&expected, subject->precision, result->found.arrays[VALUES].data, NULL,
                          subject->row_count);
    return found->count == expected.count && found->failed == expected.failed &&
           found->min == expected.min && found->max == expected.max &&
           horner_statistics_mean(found) == horner_statistics_mean(&expected);
}

/* ---- horner_evaluate_surface: the cases' points are y, and their seconds x ---- */

static horner_status run_surface(horner_context *context, const trial *subject, outcome *result)
{
    horner_evaluation into = evaluation_of(&result->found);
    return horner_evaluate_surface(context, &subject->polynomials, &subject->seconds,
                                   &subject->points, &into);
}

static verdict judge_surface(const trial *subject, const results *found, question *asked)
{
    double x = case_asked(subject, asked)->second, y = asked->point.real, sizes = 0;
    for (int64_t power = CROSSED_POLYNOMIALS - 1; power >= 0; power--)
        sizes =
            sizes * fabs(x) + sum_of_sizes(subject->coefficients + power * (subject->degree + 1),
                                           subject->degree, fabs(y), 0);
    asked->point = (number){x, y};
    return judge_value(subject, found, asked, true_surface, sizes);
}

const checked_operation checked_surface = {.takes_matrix = true,
                                           .lay_out = lay_out_evaluation,
                                           .run = run_surface,
                                           .judge = judge_surface};

/* ---- horner_slope: the slopes take the place of the derivatives ---- */

static layout lay_out_slope(const trial *subject)
{
    field one = {.width = 1, .type = subject->type};
    return (layout){.fields = {[VALUES] = one, [DERIVATIVES] = one}};
}

static horner_status run_slope(horner_context *context, const trial *subject, outcome *result)
{
    horner_slope_options options = {sizeof options, subject->pairing};
    horner_slopes into = {.size = sizeof into,
                          .values = field_output(&result->found, VALUES),
                          .slopes = field_output(&result->found, DERIVATIVES),
                          .statuses = status_output(&result->found)};
    return horner_slope(context, &subject->polynomials, &subject->points, &subject->seconds,
                        &options, &into);
}

static verdict judge_slope(const trial *subject, const results *found, question *asked)
{
    verdict result = judge_evaluation(subject, found, asked);
    number slope = field_number(found, DERIVATIVES, asked->row);
    asked->to = case_asked(subject, asked)->second;
    double sizes = fmax(sizes_at(subject, asked, asked->point, 1),
                        sizes_at(subject, asked, (number){asked->to, 0}, 1));
    merge_verdicts(&result,
                   judge_distance(asked, true_slope, slope, classical_bound(subject, slope, sizes),
                                  "the slope is wrong"));
    return result;
}

const checked_operation checked_slope = {
    .lay_out = lay_out_slope, .run = run_slope, .judge = judge_slope};
