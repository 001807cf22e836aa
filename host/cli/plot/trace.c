#include "cli/plot/trace.h"

#include "cli/frame/running.h"
#include "cli/plot/picture.h"
#include "io/pictures/axes.h"

#include <horner/evaluate.h>

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    SAMPLES_A_COLUMN = 4,
    /* With k n Chebyshev points, the samples of a polynomial of degree n reach cos(pi / 2k) of its
     * largest size: here 98%. */
    SAMPLES_A_DEGREE = 8,
    /* Above this, exact arithmetic for ill-conditioned values would take seconds. */
    MAX_ROUNDED_DEGREE = 200
};

#define MAX_HORNER_STEPS 8e9

/* The coefficients of p' times a constant, from T'(k+1) / (k+1) - T'(k-1) / (k-1) = 2 T(k) and from
 * P'(k+1) - P'(k-1) = (2k+1) P(k). With negative powers, it is the numerator of p'. Returns its
 * degree. `slopes` has room for degree + 2 zeros. */
static int64_t derive(const horner_polynomials *series, double *slopes)
{
    const double *c = series->coefficients;
    double shrink = 1; /* no slope is above 2 degree^2 < 2^23 times the largest coefficient */
    for (int64_t k = 0; k <= series->degree; k++)
        shrink = fabs(c[k]) > 0x1p1000 ? 0x1p-23 : shrink;
    int64_t dropped = series->lowest_power == 0;
    for (int64_t k = series->degree; k >= dropped; k--) {
        double own = shrink * c[k], n = (double)k;
        if (series->basis == HORNER_BASIS_CHEBYSHEV)
            slopes[k - 1] = (2 * n * own + slopes[k + 1]) / (k == 1 ? 2 : 1);
        else if (series->basis == HORNER_BASIS_LEGENDRE)
            slopes[k - 1] = (2 * n - 1) * (own + slopes[k + 1] / (2 * n + 3));
        else
            slopes[k - dropped] = (n + series->lowest_power) * own;
    }
    return series->degree - dropped;
}

exit_status find_turns(horner_context *context, const subject *curve, trace *result)
{
    horner_polynomials derivative = curve->polynomial;
    if (derivative.degree == 0 || derivative.degree > MAX_ROOTED_DEGREE)
        return EXIT_DONE;
    double *slopes = calloc((size_t)derivative.degree + 2, sizeof *slopes);
    if (slopes == NULL)
        return fail_memory();
    derivative.degree = derive(&curve->polynomial, slopes);
    derivative.coefficients = slopes;
    exit_status status = list_roots(context, &derivative, NULL, &result->turns);
    free(slopes);
    return status;
}

static double between(range extent, double part)
{
    double length = extent.high - extent.low;
    double x = isfinite(length) ? extent.low + part * length
                                : extent.low * (1 - part) + extent.high * part;
    return part == 1 ? extent.high : fmin(fmax(x, extent.low), extent.high);
}

exit_status check_flatness(horner_context *context, const subject *curve, range extent,
                           bool *is_flat)
{
    enum {
        COUNT = 16
    };
    /* A value's bound is about the effect of rounding the coefficients, and a change of fewer than
     * this many bounds would be drawn as steps. */
    const double least_change = 64;
    double points[COUNT], values[COUNT], bounds[COUNT];
    for (int i = 0; i < COUNT; i++) /* unevenly, so as not to fall on evenly spaced roots */
        points[i] = between(extent, sqrt((double)i / (COUNT - 1)));
    horner_points at = horner_array(HORNER_F64, points, COUNT);
    horner_evaluation found = {.size = sizeof found, .values.data = values, .bounds.data = bounds};
    exit_status status =
        check_call(context, horner_evaluate(context, &curve->polynomial, &at, NULL, &found));
    range heights = EMPTY_RANGE;
    double least_bound = INFINITY;
    *is_flat = status == EXIT_DONE;
    for (int i = 0; i < COUNT && *is_flat; i++) {
        *is_flat = isfinite(values[i]) && isfinite(bounds[i]);
        include_value(&heights, values[i]);
        least_bound = fmin(least_bound, bounds[i]);
    }
    *is_flat = *is_flat && heights.high - heights.low <= least_change * least_bound;
    return status;
}

static int64_t chebyshev_count(int64_t degree)
{
    double wanted = SAMPLES_A_DEGREE * (double)degree;
    double affordable = MAX_HORNER_STEPS / (double)(degree + 1);
    if (degree <= MAX_ROOTED_DEGREE)
        return 0;
    note("real roots are marked only up to degree %d, and this curve has degree %" PRId64 "%s",
         MAX_ROOTED_DEGREE, degree, wanted > affordable ? "; narrow spikes may be missing" : "");
    return (int64_t)fmin(wanted, affordable);
}

/* The real part of a complex root counts too: rounding may have moved a turn off the axis. */
static int64_t add_roots(const root_list *roots, range extent, double *points, int64_t count)
{
    for (int64_t i = 0; i < roots->count; i++)
        if (holds(extent, roots->items[i].re))
            points[count++] = roots->items[i].re;
    return count;
}

static int column_at(range x, int column_count, double value)
{
    io_axis axis = {x.low, x.high, 0, column_count, false, NULL};
    return (int)fmin(io_axis_pixel(&axis, value), column_count - 1);
}

static void add_sample(column *into, sample next)
{
    if (into->holds_pole)
        return;
    if (!isfinite(next.y)) {
        into->overflowed = true;
        return;
    }
    if (!into->filled || next.y < into->lowest.y)
        into->lowest = next;
    if (!into->filled || next.y > into->highest.y)
        into->highest = next;
    into->filled = true;
}

static exit_status evaluate(horner_context *context, const horner_polynomials *polynomial,
                            const double *points, int64_t count, double *values)
{
    horner_points at = horner_array(HORNER_F64, points, count);
    horner_evaluate_options options = {.size = sizeof options,
                                       .accuracy = polynomial->degree <= MAX_ROUNDED_DEGREE
                                                       ? HORNER_ACCURACY_ROUNDED
                                                       : HORNER_ACCURACY_COMPENSATED};
    horner_evaluation results = {.size = sizeof results};
    results.values.data = values;
    return check_call(context, horner_evaluate(context, polynomial, &at, &options, &results));
}

exit_status trace_curve(horner_context *context, const subject *curve, range x, int column_count,
                        trace *result)
{
    range extent = {fmax(x.low, curve->domain.low), fmin(x.high, curve->domain.high)};
    if (extent.low > extent.high)
        return EXIT_DONE;
    int first = column_at(x, column_count, extent.low);
    int own_count = column_at(x, column_count, extent.high) - first + 1;
    int64_t even = (int64_t)SAMPLES_A_COLUMN * own_count;
    int64_t chebyshev = chebyshev_count(curve->polynomial.degree);
    int64_t room = even + 1 + chebyshev + curve->roots.count + result->turns.count;
    double *points = malloc(2 * (size_t)room * sizeof *points);
    result->columns = calloc((size_t)own_count, sizeof *result->columns);
    if (points == NULL || result->columns == NULL) {
        free(points);
        return fail_memory();
    }
    result->column_count = own_count;
    if (has_pole(curve) && holds(extent, curve->polynomial.offset))
        result->columns[column_at(x, column_count, curve->polynomial.offset) - first].holds_pole =
            true;
    int64_t count = 0;
    for (int64_t i = 0; i <= even; i++)
        points[count++] = between(extent, (double)i / (double)even);
    for (int64_t i = 0; i < chebyshev; i++)
        points[count++] = between(extent, (1 - cos(M_PI * (double)i / (double)chebyshev)) / 2);
    count = add_roots(&curve->roots, extent, points, count);
    count = add_roots(&result->turns, extent, points, count);

    double *values = points + room;
    exit_status status = evaluate(context, &curve->polynomial, points, count, values);
    for (int64_t i = 0; i < count && status == EXIT_DONE; i++)
        add_sample(&result->columns[column_at(x, column_count, points[i]) - first],
                   (sample){points[i], values[i]});
    free(points);
    return status;
}
