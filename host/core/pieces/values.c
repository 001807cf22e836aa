#include "core/pieces/pieces.h"

#include "common/series.h"

#include <float.h>

enum {
    /* Up to this degree, powers are expanded about the middle of their range, at n^2 / 2 steps. */
    HIGHEST_EXPANDED_DEGREE = 32,
    /* Rounding y, each coefficient, x and the mapping moves p(x) - y by at most u (size + (|x| +
     * |offset|) |p'|), to first order. A target that came from evaluating p errs by about as much
     * again, and this many units of roundoff cover both. */
    ROUNDOFFS_ALLOWED = 4
};

stored_series series_of_piece(const horner_curve *curve, int64_t piece)
{
    const curve_piece *given = &curve->pieces[piece];
    return (stored_series){.precision = curve->precision,
                           .basis = (int)curve->summary.basis,
                           .lowest_power = curve->lowest_power,
                           .degree = given->degree,
                           .stride = 1,
                           .coefficients = curve->table.words +
                                           given->coefficients * real_size(curve->precision),
                           .mapping = given->mapping};
}

stored_series series_of_row(const task *rows, int64_t row)
{
    const operand *coefficients = &rows->operands[COEFFICIENTS];
    return (stored_series){.precision = rows->precision,
                           .basis = rows->basis,
                           .lowest_power = rows->lowest_power,
                           .degree = rows->degree,
                           .stride = coefficients->column_stride,
                           .coefficients = operand_at(coefficients, 0, row, 0),
                           .mapping = task_row_mapping(rows, 0, row)};
}

task task_of_series(const stored_series *series)
{
    task one = {.precision = series->precision,
                .outer_count = 1,
                .inner_count = 1,
                .degree = series->degree,
                .basis = series->basis,
                .lowest_power = series->lowest_power};
    one.operands[COEFFICIENTS] =
        table_operand(series->coefficients, real_size(one.precision), series->degree + 1);
    one.operands[COEFFICIENTS].column_stride = series->stride;
    task_set_mapping(&one, series->mapping);
    return one;
}

static double coefficient_of(const stored_series *series, int64_t k)
{
    return real_in(series->precision, series->coefficients, k * series->stride);
}

double constant_value(const stored_series *series)
{
    double value = 0;
    for (int64_t k = series->degree; k >= 0; k--) {
        if (k + series->lowest_power == 0)
            value = coefficient_of(series, k);
        else if (coefficient_of(series, k) != 0)
            return NAN;
    }
    return value;
}

double basis_growth(int basis, double radius)
{
    if (basis == MONOMIAL)
        return radius;
    return radius <= 1 ? 1 : (radius + sqrt((radius - 1) * (radius + 1))) * (1 + 64 * DBL_EPSILON);
}

/* ---- Enclosures ---- */

/* Upper bounds that hold where |x| <= largest_x and each basis function has |f_k| <= growth^k. */
typedef struct majorants {
    double size;      /* of the sum of the terms' sizes, to a relative 2n u */
    double allowance; /* of an endpoint there */
} majorants;

/* The k-th basis function's slope in t is at most k^2 growth^(k - 1), by Markov's inequality. The
 * DBL_MIN beside each coefficient covers underflow. */
static majorants majorants_of(const stored_series *series, double largest_x, double growth)
{
    double size = 0, slope = 0;
    for (int64_t k = series->degree; k >= 0; k--) {
        const double term = fabs(coefficient_of(series, k)) + DBL_MIN;
        size = size * growth + term;
        slope = k > 0 ? slope * growth + (double)k * (double)k * term : slope;
    }
    const task_mapping *mapping = &series->mapping;
    const double reach = (largest_x + fabs(mapping->offset)) / fabs(mapping->scale);
    return (majorants){size, (ROUNDOFFS_ALLOWED + 1) * unit_roundoff_of(series->precision) *
                                 (2 * size + reach * slope)};
}

/* For |t - middle| <= radius, each basis function but the first is at most growth^k in size, once
 * powers are expanded about the middle, or a series has the radius of its Bernstein ellipse.
 *
 * With u = 2^-53 and n the degree, the expansion errs by 2n u of the terms' sizes at |middle| +
 * radius, and each sum by 2n u of itself; the slack is twice both. */
static series_bounds enclose_about(const stored_series *series, double largest_x, double middle,
                                   double radius)
{
    const int64_t degree = series->degree;
    const bool expands = series->basis == MONOMIAL && degree <= HIGHEST_EXPANDED_DEGREE;
    if (!expands) {
        radius = (radius + fabs(middle)) * (1 + DBL_EPSILON);
        middle = 0;
    }
    double shifted[HIGHEST_EXPANDED_DEGREE + 1];
    for (int64_t k = 0; expands && k <= degree; k++)
        shifted[k] = coefficient_of(series, k);
    for (int64_t round = 0; expands && round < degree; round++)
        for (int64_t k = degree - 1; k >= round; k--)
            shifted[k] += shifted[k + 1] * middle;

    const double growth = basis_growth(series->basis, radius);
    double spread = 0;
    for (int64_t k = degree; k >= 1; k--)
        spread =
            (spread + fabs(expands ? shifted[k] : coefficient_of(series, k)) + DBL_MIN) * growth;
    const majorants most = majorants_of(series, largest_x, fabs(middle) + growth);
    spread += 4 * (double)(degree + 1) * DBL_EPSILON * most.size + 2 * most.allowance + DBL_MIN;
    const double centre = expands && degree > 0 ? shifted[0] : coefficient_of(series, 0);
    if (!isfinite(fabs(centre) + spread))
        return (series_bounds){WHOLE_LINE, HUGE_VAL};
    return (series_bounds){{centre - spread, centre + spread}, most.allowance};
}

series_bounds enclose_series(const stored_series *series, interval range)
{
    /* Each end is within 4u of its t, beside what the tails change. */
    const task_mapping map = series->mapping;
    const double first = (range.low - map.offset) / map.scale;
    const double last = (range.high - map.offset) / map.scale;
    const double size = fabs(first) + fabs(last), shift = fabs(map.offset_tail / map.scale);
    const double radius = fabs(last - first) / 2 + 2 * shift + DBL_MIN +
                          size * (4 * DBL_EPSILON + 2 * fabs(map.scale_tail / map.scale));
    if (series->lowest_power != 0 || !isfinite(radius))
        return (series_bounds){WHOLE_LINE, HUGE_VAL};
    return enclose_about(series, fabs(range.low) + fabs(range.high), first / 2 + last / 2, radius);
}

/* ---- Values at one point, on which no proof rests ---- */

static series_estimate estimate_at(const stored_series *series, double x)
{
    const task one = task_of_series(series);
    return estimate_series(&one, 0, 0, (double[]){x, 0}, (double[]){0, 0});
}

endpoint endpoint_at(const stored_series *series, double x)
{
    if (!isfinite(x))
        return (endpoint){x, NAN, NAN};
    const series_estimate p = estimate_at(series, x);
    const long double size =
        p.size + fabsl(p.residual) + (fabsl(x) + fabsl(series->mapping.offset)) * p.slope;
    const long double allowance = ROUNDOFFS_ALLOWED * unit_roundoff_of(series->precision) * size;
    return (endpoint){x + 0.0, isfinite(p.residual) ? (double)ldexpl(p.residual, p.exponent) : NAN,
                      (double)ldexpl(allowance, p.exponent)};
}

static double variable_at(const stored_series *series, double x)
{
    return (x - series->mapping.offset - series->mapping.offset_tail) / series->mapping.scale;
}

/* Clenshaw's sum errs by under (n + 1)^2 allowances, and Horner's by under n + 1. */
bool may_be_within(const stored_series *series, double x, double y, double allowance)
{
    if (isinf(x) || series->lowest_power != 0)
        return !isinf(x);
    const double t = variable_at(series, x);
    double next = 0, after = 0;
    for (int64_t k = series->degree; k >= 0; k--) {
        const clenshaw_step step = clenshaw_step_at(series->basis, k);
        const double sum = coefficient_of(series, k) + (step.alpha * t * next - step.beta * after);
        after = next;
        next = sum;
    }
    const double terms = (double)series->degree + 1;
    const double allowances = 4 + (series->basis == MONOMIAL ? terms : terms * terms);
    return !(isfinite(next) && fabs(next - y) > allowances * allowance + DBL_MIN);
}

bool may_be_near_value(const stored_series *series, double x, double y)
{
    const double growth = basis_growth(series->basis, fabs(variable_at(series, x)));
    return may_be_within(series, x, y, majorants_of(series, fabs(x), growth).allowance);
}

/* Which piece brackets a target decides which root it gets, so these roundings must not change. */
double bracketing_value(const stored_series *series, double x)
{
    if (series->basis != MONOMIAL || series->lowest_power != 0) {
        const series_estimate p = estimate_at(series, x);
        return (double)ldexpl(p.residual, p.exponent);
    }
    const double t = variable_at(series, x);
    double sum = coefficient_of(series, series->degree);
    for (int64_t k = series->degree - 1; k >= 0; k--)
        sum = sum * t + coefficient_of(series, k);
    return sum;
}
