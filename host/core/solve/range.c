#include "core/solve/range.h"

#include <float.h>
#include <math.h>

enum {
    SAMPLES = 256
};

static double coefficient(const task *work, int64_t power)
{
    return task_read_real(work, operand_at(&work->operands[COEFFICIENTS], 0, 0, power));
}

static int64_t true_degree(const task *work)
{
    int64_t degree = work->degree;
    while (degree > 0 && coefficient(work, degree) == 0)
        degree--;
    return degree;
}

static double mapped(const task *work, double x)
{
    return (x - work->reals[MAP_OFFSET]) / work->reals[MAP_SCALE];
}

static double value_at(const task *work, int64_t degree, double t)
{
    double sum = coefficient(work, degree);
    for (int64_t power = degree - 1; power >= 0; power--)
        sum = sum * t + coefficient(work, power);
    return sum;
}

double approximate_value(const task *work, double x)
{
    return value_at(work, true_degree(work), mapped(work, x));
}

/* Between two samples h apart, p strays from their chord by at most h^2 max |p''| / 8. With
 * P(X) the sum of |c_k| X^k and X at least every |t|, that maximum is at most P''(X), and a sample
 * errs by at most 2 n u P(X). Each allowance below is twice what is needed or more, which covers
 * its own rounding; DBL_MIN in each coefficient covers underflow. */
value_range enclose_values(const task *work, double low, double high)
{
    const value_range unknown = {-HUGE_VAL, HUGE_VAL};
    double first = fmin(mapped(work, low), mapped(work, high));
    double last = fmax(mapped(work, low), mapped(work, high));
    double margin = 16 * DBL_EPSILON * fmax(fabs(first), fabs(last)) + 0x1p-400;
    first -= margin;
    last += margin;
    double radius = fmax(fabs(first), fabs(last)) + margin;
    double gap = (last - first) / SAMPLES + margin;

    int64_t degree = true_degree(work);
    double size = 0;
    double slope = 0;
    double half_curvature = 0;
    for (int64_t power = degree; power >= 0; power--) {
        half_curvature = half_curvature * radius + slope + DBL_MIN;
        slope = slope * radius + size;
        size = size * radius + fabs(coefficient(work, power)) + DBL_MIN;
    }
    double slack =
        gap * gap * half_curvature / 2 + 4 * (double)(degree + 1) * DBL_EPSILON * size + DBL_MIN;
    if (!isfinite(slack) || !isfinite(2 * size))
        return unknown;

    value_range range = {HUGE_VAL, -HUGE_VAL};
    for (int sample = 0; sample <= SAMPLES; sample++) {
        double value = value_at(work, degree, first + (last - first) / SAMPLES * sample);
        if (!isfinite(value))
            return unknown;
        range.least = fmin(range.least, value - slack);
        range.greatest = fmax(range.greatest, value + slack);
    }
    return range;
}
