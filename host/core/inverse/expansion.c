#include "core/inverse/preparation.h"

#include <float.h>
#include <math.h>

/* A coefficient of one step takes at most eight roundings, those of alpha and beta included, each
 * of u times a term of the step's size. Twice that covers the rounding of the bound itself. */
#define STEP_ERROR (8 * DBL_EPSILON)
/* Above the relative error of a sum of MOST_PREPARED_DEGREE + 4 positive terms. */
#define ROUND_UP (1 + 64 * DBL_EPSILON)

curve_point series_point(const short_series *series, double t)
{
    curve_point next = {t, 0, 0};
    curve_point after = next;
    for (int k = series->degree; k >= 0; k--) {
        clenshaw_step step = clenshaw_step_at(series->basis, k);
        curve_point sum = {
            t, series->coefficients[k] + (step.alpha * t * next.value - step.beta * after.value),
            step.alpha * (t * next.slope + next.value) - step.beta * after.slope};
        after = next;
        next = sum;
    }
    return next;
}

/* Runs the recurrence on polynomials in d, where t = middle + radius d. Returns a bound on
 * |p(t) - the sum of terms[j] d^j| for |d| <= 1. */
static double expand(const short_series *series, double middle, double radius, double *terms,
                     double *magnitude)
{
    double after[MOST_PREPARED_DEGREE + 1];
    double reach = (fabs(middle) + radius) * ROUND_UP;
    double growth = basis_growth(series->basis, reach);
    double size = 0, size_after = 0, error = 0;
    for (int k = series->degree; k >= 0; k--) {
        clenshaw_step step = clenshaw_step_at(series->basis, k);
        double inputs =
            fabs(series->coefficients[k]) + step.alpha * reach * size + step.beta * size_after;
        error = error * growth + (STEP_ERROR * inputs + DBL_MIN * (1 + size));
        size_after = size;
        size = 0;
        int top = series->degree - k;
        terms[top] = after[top] = 0;
        for (int j = top; j >= 0; j--) {
            double added = j > 0 ? step.alpha * radius * terms[j - 1] : series->coefficients[k];
            double term = added + (step.alpha * middle * terms[j] - step.beta * after[j]);
            after[j] = terms[j];
            terms[j] = term;
            size += fabs(term);
        }
        if (k > 0)
            *magnitude = *magnitude * growth + (size + error);
    }
    return error;
}

local_bounds bound_locally(const short_series *series, double low, double high)
{
    double middle = 0.5 * low + 0.5 * high;
    double radius = fmax(high - middle, middle - low) * ROUND_UP + DBL_MIN;
    double terms[MOST_PREPARED_DEGREE + 2] = {0};
    double magnitude = 0;
    double error = expand(series, middle, radius, terms, &magnitude);
    double variation = 0, slope_variation = 0;
    for (int j = series->degree; j >= 1; j--) {
        variation += fabs(terms[j]);
        slope_variation += j > 1 ? j * fabs(terms[j]) : 0;
    }
    /* Markov's inequality: on [-1, 1], a polynomial of degree n has |E'| <= n^2 max |E|. */
    double slope_error = series->degree * series->degree * error;
    double slope_radius = slope_variation + slope_error + DBL_EPSILON * fabs(terms[1]);
    return (local_bounds){.value = terms[0],
                          .value_radius = (variation + 2 * error) * ROUND_UP,
                          .slope = terms[1] / radius,
                          .slope_radius = slope_radius * ROUND_UP / radius + DBL_MIN,
                          .noise = 2 * error,
                          .magnitude = magnitude,
                          .is_rounding_limited = !(slope_error < slope_variation)};
}
