#include "core/inverse/preparation.h"

#include "common/growth.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* How far p' may stray from its middle value, as a share of that: in a stretch that could be cut
 * further, and in one that cannot. The error of a row grows with it. */
#define EVEN_SLOPE 0.3
#define UNEVEN_SLOPE 0.75
/* The share of its width by which a stretch's proof overlaps each neighbour. */
#define OVERLAP 0x1p-6

enum {
    /* Bounds the time of one piece, whatever its coefficients. */
    MOST_EXPANSIONS = 1024
};

typedef struct cutting {
    branch_list *list;
    const short_series *series;
    int64_t piece;
    double low, high, least_width;
    int expansions;
} cutting;

/* Joins `part` to the latest branch if it continues that. */
static void add_part(branch_list *list, branch part)
{
    int64_t last = list->branch_count - 1;
    /* Neighbouring stretches overlap, so their slopes have the same sign. */
    if (last >= 0 && list->branches[last].piece == part.piece &&
        (list->branches[last].stretch_count > 0) == (part.stretch_count > 0)) {
        branch *joined = &list->branches[last];
        joined->high = part.high;
        joined->least = fmin(joined->least, part.least);
        joined->greatest = fmax(joined->greatest, part.greatest);
        joined->stretch_count += part.stretch_count;
    } else if (grow_array(&list->branches, &list->branch_room, list->branch_count + 1)) {
        list->branches[list->branch_count++] = part;
    } else {
        list->is_out_of_memory = true;
    }
}

void add_unresolved(branch_list *list, branch part)
{
    if (!(part.least <= part.greatest))
        part = (branch){part.piece, part.low, part.high, -HUGE_VAL, HUGE_VAL, 0, 0};
    add_part(list, part);
}

/* The quintic that has the inverse's value and slope at both ends and in the middle (Hermite), by
 * divided differences. It is written about the end that is nearer to t = 0, where a small root
 * needs a small error. */
static void fit_start(const short_series *series, double low, double high, stretch *found)
{
    bool starts_low = fabs(low) <= fabs(high);
    const curve_point points[] = {series_point(series, starts_low ? low : high),
                                  series_point(series, 0.5 * low + 0.5 * high),
                                  series_point(series, starts_low ? high : low)};
    found->at_low = points[starts_low ? 0 : 2].value;
    found->at_high = points[starts_low ? 2 : 0].value;
    double rise = points[2].value - points[0].value;
    found->target = points[0].value;
    found->scale = 1 / rise;
    /* Each node counts twice. */
    const double nodes[] = {0, (points[1].value - found->target) / rise, 1};
    double *start = found->start;
    for (int k = 0; k <= START_DEGREE; k++)
        start[k] = points[k / 2].t;
    for (int order = 1; order <= START_DEGREE; order++)
        for (int k = START_DEGREE; k >= order; k--)
            start[k] = k / 2 == (k - order) / 2
                           ? rise / points[k / 2].slope
                           : (start[k] - start[k - 1]) / (nodes[k / 2] - nodes[(k - order) / 2]);
    /* From Newton's form to powers of the share. */
    for (int node = START_DEGREE - 1; node >= 2; node--)
        for (int k = node; k < START_DEGREE; k++)
            start[k] -= nodes[node / 2] * start[k + 1];
}

/* What two steps of the chord method leave of the start's error at t, in units in t's last place.
 * Each multiplies it by the relative error of the start's slope. */
static double error_after_round(const short_series *series, const stretch *found, double t)
{
    curve_point probe = series_point(series, t);
    double share = (probe.value - found->target) * found->scale;
    double start = 0, slope = 0;
    for (int k = START_DEGREE; k >= 0; k--) {
        slope = slope * share + start;
        start = start * share + found->start[k];
    }
    double contraction = 1 - slope * found->scale * probe.slope;
    return fabs((start - t) / t) * contraction * contraction / DBL_EPSILON;
}

/* Into how many equal parts a stretch should be cut, for one round to leave only rounding. What it
 * leaves is largest about a ninth of the way from each end, and goes as the width to the 16th. */
static double parts_for_start(const short_series *series, double low, double high,
                              const stretch *found)
{
    double inset = high / 9 - low / 9;
    double excess = fmax(error_after_round(series, found, low + inset),
                         error_after_round(series, found, high - inset));
    return excess <= 1 ? 1 : fmin(ceil(sqrt(sqrt(sqrt(sqrt(excess))))), 8);
}

static void add_stretch(const cutting *self, double low, double high, stretch found, double noise)
{
    branch_list *list = self->list;
    if (!grow_array(&list->stretches, &list->stretch_room, list->stretch_count + 1)) {
        list->is_out_of_memory = true;
        return;
    }
    list->stretches[list->stretch_count++] = found;
    add_part(list, (branch){self->piece, low, high, fmin(found.at_low, found.at_high) - noise,
                            fmax(found.at_low, found.at_high) + noise, list->stretch_count - 1, 1});
}

/* A cut at 0 lets roots near 0 start with a small relative error. A span of many binades is cut
 * at its geometric mean. */
static double cutting_point(double low, double high)
{
    if (low < 0 && high > 0)
        return 0;
    double near = fmin(fabs(low), fabs(high));
    double far = fmax(fabs(low), fabs(high));
    return near > 0 && far > 4 * near ? copysign(sqrt(near) * sqrt(far), high)
                                      : 0.5 * low + 0.5 * high;
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than MOST_EXPANSIONS */
static void cut(cutting *self, double low, double high)
{
    double overlap = OVERLAP * high - OVERLAP * low;
    stretch found = {.proved_low = fmax(low - overlap, self->low),
                     .proved_high = fmin(high + overlap, self->high)};
    local_bounds bounds = bound_locally(self->series, found.proved_low, found.proved_high);
    double middle = cutting_point(low, high);
    bool may_cut = ++self->expansions < MOST_EXPANSIONS && !bounds.is_rounding_limited &&
                   high - low > self->least_width && low < middle && middle < high;
    double allowed = (may_cut ? EVEN_SLOPE : UNEVEN_SLOPE) * fabs(bounds.slope);
    bool is_even = bounds.slope_radius < allowed && isfinite(bounds.slope + bounds.value_radius);
    if (is_even)
        fit_start(self->series, low, high, &found);
    double parts = !may_cut ? 1 : is_even ? parts_for_start(self->series, low, high, &found) : 2;
    bool straddles = low < 0 && high > 0;
    if (parts > 2 && !straddles)
        middle = low + floor(parts / 2) / parts * (high - low);
    if (parts > 1 || (straddles && self->series->basis == MONOMIAL)) {
        cut(self, low, middle);
        cut(self, middle, high);
    } else if (is_even) {
        found.magnitude = bounds.magnitude;
        /* The difference keeps a quarter of the slope, so 2^-10 covers every rounding here, and
         * the later one to f32. */
        found.reciprocal_slope =
            copysign((1 + 0x1p-10) / (fabs(bounds.slope) - bounds.slope_radius), bounds.slope);
        add_stretch(self, low, high, found, bounds.noise);
    } else {
        add_unresolved(self->list,
                       (branch){self->piece, low, high, bounds.value - bounds.value_radius,
                                bounds.value + bounds.value_radius, 0, 0});
    }
}

/* The largest |c_k / c_n|^(1 / (n - k)), or 1 if that is 0. */
static double root_scale(const short_series *series)
{
    int degree = series->degree;
    double scale = 0;
    for (int k = 0; k < degree; k++)
        scale = fmax(scale, pow(fabs(series->coefficients[k]), 1.0 / (degree - k)) /
                                pow(fabs(series->coefficients[degree]), 1.0 / (degree - k)));
    return scale > 0 ? scale : 1;
}

/* The part from `start` outwards, where |start| is at least 4 times the root scale. There the other
 * terms sum to under a third of the leading one, so p has its sign and over half its size. */
static void add_tail(const cutting *self, double start, double end)
{
    double leading = self->series->coefficients[self->series->degree];
    for (int k = 0; k < self->series->degree; k++)
        leading *= start;
    double nearest = fabs(leading) >= 4 * DBL_MIN ? 0.5 * fmin(fabs(leading), DBL_MAX) : 0;
    add_unresolved(self->list, (branch){self->piece, fmin(start, end), fmax(start, end),
                                        signbit(leading) ? -HUGE_VAL : nearest,
                                        signbit(leading) ? -nearest : HUGE_VAL, 0, 0});
}

void add_branches(branch_list *list, int64_t piece, const short_series *series, double low,
                  double high, int depth)
{
    cutting self = {list, series, piece, low, high, ldexp(high - low, -depth), 0};
    if (series->degree == 0) {
        double value = series->coefficients[0];
        add_unresolved(list, (branch){piece, low, high, value, value, 0, 0});
        return;
    }
    /* Only the central part of a wide range is cut into stretches. A finite piece among many
     * (depth <= 8) is cut whole, since it is no wider than the data that it was fitted to. */
    if (series->basis == MONOMIAL && (depth > 8 || isinf(high - low))) {
        double scale = fmax(root_scale(series), fmax(low, -high));
        /* Stretches go on until the values have grown by about 2^(3 depth). A line needs no cuts.
         */
        double far =
            ldexp(fmax(scale, 1), series->degree == 1 ? 40 : 2 + 3 * depth / series->degree);
        self.low = fmax(low, -far);
        self.high = fmin(high, far);
        self.least_width = ldexp(fmin(high - low, scale), -depth);
    }
    if (!isfinite(self.high - self.low)) {
        add_unresolved(list, (branch){piece, low, high, -HUGE_VAL, HUGE_VAL, 0, 0});
        return;
    }
    if (low < self.low)
        add_tail(&self, self.low, low);
    cut(&self, self.low, self.high);
    if (self.high < high)
        add_tail(&self, self.high, high);
}

void free_branches(branch_list *list)
{
    free(list->branches);
    free(list->stretches);
    *list = (branch_list){0};
}
