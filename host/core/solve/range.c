/* Rules out rows without iterating, by proved bounds on the values of p over the row's interval,
 * which may be unbounded. "Values on an interval" in docs/solve-proofs.md has the arguments. */
#include "core/solve/solve.h"

#include "common/parallel.h"
#include "common/series.h"

#include <float.h>

enum {
    PANELS = 256,
    TERMS_A_THREAD = 1 << 10 /* enough to repay waking it */
};

/* A sum or a product above this is clear of underflow, with its rounding error. */
static const double least_trusted = 0x1p-900;

/* Over twice the rounding of the mapping, or of a sample's place, at a t of that size. */
static double margin_at(double t)
{
    return 16 * DBL_EPSILON * fabs(t) + 0x1p-400;
}

static interval mapped_interval(const task *rows, int64_t row)
{
    task_mapping mapping = task_row_mapping(rows, 0, row);
    interval ends = interval_of_row(rows, row);
    double scale = mapping.scale + mapping.scale_tail;
    double one = (ends.low - mapping.offset - mapping.offset_tail) / scale;
    double other = (ends.high - mapping.offset - mapping.offset_tail) / scale;
    return (interval){fmin(one, other), fmax(one, other)};
}

/* As a fraction of the sum of the terms' sizes: twice the rounding of Horner's rule; and no less
 * than what the rounding of the input can do, since a target that this has moved past an extremum
 * must reach the root finder, which reports it. */
static double relative_slack(const task *rows, int64_t degree)
{
    return fmax(4 * (double)(degree + 1) * DBL_EPSILON, 8 * unit_roundoff_of(rows->precision));
}

/* ---- By the signs of the terms ---- */

/* One step of Horner's rule on a sum of terms that are not negative, at both ends of `sizes`. */
static interval rising_step(interval sum, interval sizes, double coefficient)
{
    double low = sum.low * sizes.low + coefficient;
    double high = sum.high > 0 ? sum.high * sizes.high : 0;
    if (low < least_trusted)
        low = 0;
    if (sum.high > 0 && high < least_trusted)
        high = least_trusted;
    return (interval){low < DBL_MAX ? low : DBL_MAX, high + coefficient};
}

/* p at t = sign s, for s in `sizes`, which may be unbounded. Its positive terms grow with s, and so
 * do its negative ones. */
static interval enclose_by_signs(const task *rows, int64_t row, int64_t degree, interval sizes,
                                 double sign)
{
    interval positive = {0, 0};
    interval negative = {0, 0};
    for (int64_t power = degree; power >= 0; power--) {
        double term = gathered_real(rows, COEFFICIENTS, row, power) * (power % 2 == 0 ? 1 : sign);
        positive = rising_step(positive, sizes, term > 0 ? term : 0);
        negative = rising_step(negative, sizes, term < 0 ? -term : 0);
        if (positive.high == HUGE_VAL && negative.high == HUGE_VAL)
            return WHOLE_LINE;
    }
    double slack = relative_slack(rows, degree);
    return (interval){positive.low * (1 - slack) - negative.high * (1 + slack) - DBL_MIN,
                      positive.high * (1 + slack) - negative.low * (1 - slack) + DBL_MIN};
}

static interval enclose_on_both_sides(const task *rows, int64_t row, int64_t degree, interval t)
{
    if (t.low == HUGE_VAL || t.high == -HUGE_VAL)
        return WHOLE_LINE; /* the mapping overflowed */
    t = (interval){t.low - margin_at(t.low), t.high + margin_at(t.high)};
    interval values = EMPTY_INTERVAL;
    if (t.high >= 0)
        values = enclose_by_signs(rows, row, degree, (interval){fmax(t.low, 0), t.high}, 1);
    if (t.low < 0) {
        interval left =
            enclose_by_signs(rows, row, degree, (interval){fmax(-t.high, 0), -t.low}, -1);
        values = hull(values, left);
    }
    return values;
}

/* ---- By samples ---- */

/* The least and greatest of p's computed values at the ends of equal panels. */
static interval sample_values(const task *rows, int64_t row, int64_t degree, interval t, int panels)
{
    double points[PANELS + 1];
    double sums[PANELS + 1];
    double width = (t.high - t.low) / PANELS;
    int spacing = PANELS / panels;
    for (int i = 0; i <= panels; i++) {
        points[i] = t.low + width * (i * spacing);
        sums[i] = 0;
    }
    for (int64_t power = degree; power >= 0; power--) {
        double coefficient = gathered_real(rows, COEFFICIENTS, row, power);
        for (int i = 0; i <= panels; i++)
            sums[i] = sums[i] * points[i] + coefficient;
    }
    interval values = EMPTY_INTERVAL;
    for (int i = 0; i <= panels; i++) {
        if (!isfinite(sums[i]))
            return WHOLE_LINE;
        values.low = sums[i] < values.low ? sums[i] : values.low;
        values.high = sums[i] > values.high ? sums[i] : values.high;
    }
    return values;
}

/* The most by which p can pass its samples. The majorant is the sum of |c_k| X^k, with DBL_MIN
 * added to each |c_k| for underflow. */
static double sampling_error(const task *rows, int64_t row, int64_t degree, interval t,
                             double margin)
{
    double radius = fmax(fabs(t.low), fabs(t.high)) + margin;
    double majorant = 0;
    double slope = 0;
    double half_curvature = 0;
    for (int64_t power = degree; power >= 0; power--) {
        half_curvature = half_curvature * radius + slope + DBL_MIN;
        slope = slope * radius + majorant;
        majorant =
            majorant * radius + fabs(gathered_real(rows, COEFFICIENTS, row, power)) + DBL_MIN;
    }
    double gap = (t.high - t.low) / PANELS + margin;
    double interpolation = gap * gap * half_curvature / 2;
    double rounding = relative_slack(rows, degree) * majorant + DBL_MIN;
    return isfinite(2 * majorant) ? interpolation + rounding : HUGE_VAL;
}

/* The interval that the samples span. */
static interval sampled_interval(interval t, double *margin)
{
    *margin = margin_at(fmax(fabs(t.low), fabs(t.high)));
    return (interval){t.low - *margin, t.high + *margin};
}

static interval enclose_by_samples(const task *rows, int64_t row, int64_t degree, interval t)
{
    double margin;
    t = sampled_interval(t, &margin);
    double error = isfinite(margin) ? sampling_error(rows, row, degree, t, margin) : HUGE_VAL;
    if (!isfinite(error))
        return WHOLE_LINE;
    interval values = sample_values(rows, row, degree, t, PANELS);
    return (interval){values.low - error, values.high + error};
}

/* ---- Both ---- */

static bool is_in_plain_powers(const task *rows)
{
    return rows->basis == MONOMIAL && rows->lowest_power == 0;
}

/* Most rows that come here have a root, and their first and last samples show it at little cost.
 * Both enclosures contain those two samples (the one by signs is widened to do so), so stopping
 * early changes no answer. */
static interval values_at_ends(const task *rows, int64_t row, int64_t degree, interval t)
{
    double margin;
    t = sampled_interval(t, &margin);
    interval values = isfinite(margin) ? sample_values(rows, row, degree, t, 1) : WHOLE_LINE;
    return isfinite(values.low) ? values : EMPTY_INTERVAL;
}

/* Both methods need plain powers of t; any other series gets the whole line. */
static interval enclose_values(const task *rows, int64_t row)
{
    if (!is_in_plain_powers(rows))
        return WHOLE_LINE;
    interval t = mapped_interval(rows, row);
    int64_t degree = last_coefficient(rows, 0, row);
    interval one =
        hull(enclose_on_both_sides(rows, row, degree, t), values_at_ends(rows, row, degree, t));
    return intersection(one, enclose_by_samples(rows, row, degree, t));
}

/* Whether y is outside that enclosure. It spares the work that cannot change the answer. */
static bool is_outside_values(const task *rows, int64_t row, double y)
{
    if (!is_in_plain_powers(rows))
        return false;
    interval t = mapped_interval(rows, row);
    int64_t degree = last_coefficient(rows, 0, row);
    interval at_ends = values_at_ends(rows, row, degree, t);
    return !interval_holds(at_ends, y) &&
           (!interval_holds(hull(enclose_on_both_sides(rows, row, degree, t), at_ends), y) ||
            !interval_holds(enclose_by_samples(rows, row, degree, t), y));
}

/* ---- Rows ---- */

static bool is_valid(const task *rows, int64_t row)
{
    return row_inputs_are_finite(rows, 0, row) && !isnan(task_row_mapping(rows, 0, row).scale) &&
           holds_a_number(interval_of_row(rows, row));
}

typedef struct screening {
    const task *rows;
    bool rows_are_alike;
    interval common_values; /* if they are */
} screening;

static bool is_beyond_values(const screening *self, int64_t row, double y)
{
    if (self->rows_are_alike)
        return y < self->common_values.low || y > self->common_values.high;
    return is_outside_values(self->rows, row, y);
}

static void rule_out_some_rows(void *shared, int64_t begin, int64_t end)
{
    const screening *self = shared;
    const task *rows = self->rows;
    for (int64_t row = begin; row < end; row++) {
        uint8_t *status = status_at(rows, 0, row);
        double y = gathered_real(rows, POINTS, row, 0);
        const stored_series series = series_of_row(rows, row);
        double constant = constant_value(&series);
        if (!is_valid(rows, row) || constant == y) {
            *status = ROW_INVALID;
        } else if (!isnan(constant) || is_beyond_values(self, row, y)) {
            *status = ROW_NO_ROOT;
        }
    }
}

horner_status rule_out_by_values(horner_context *context, const task *rows, const void *settings)
{
    (void)settings;
    screening self = {rows, rows->inner_count > 1 && rows_are_alike(rows), {0, 0}};
    if (self.rows_are_alike)
        self.common_values = enclose_values(rows, 0);
    parallel_for(context->threads, rows->inner_count, TERMS_A_THREAD / (rows->degree + 1) + 1,
                 rule_out_some_rows, &self);
    return HORNER_OK;
}
