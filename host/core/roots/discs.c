/* The two theorems, and the margins for rounding, are in docs/root-proofs.md. */
#include "core/roots/sweeps.h"

#include <math.h>

/* Below this total, a separate ratio for each estimate could not shrink a radius enough to repay
 * n^2 divisions. */
static const double NEGLIGIBLE_RATIO = 0x1p-8;

/* Covers the rounding of a kernel's bound on |W|, even in f32, and all that is done to it here. */
static const double MARGIN = 1 + 0x1p-20;

/* An isolated root is at least 3/7 of its estimate's separation from any other root. */
static const double GAP_SHARE = 0.4;

static double max_norm_distance(const double a[2], const double b[2])
{
    double across = fabs(a[0] - b[0]), up = fabs(a[1] - b[1]);
    return across > up ? across : up;
}

bool measure_isolation(corrected_estimate *estimates, int64_t degree)
{
    double total = 0;
    for (int64_t i = 0; i < degree; i++)
        total += estimates[i].isolation_ratio = estimates[i].bound / estimates[i].separation;
    bool is_isolated = true;
    for (corrected_estimate *estimate = estimates; estimate < estimates + degree; estimate++) {
        if (total < NEGLIGIBLE_RATIO)
            estimate->isolation_ratio = total;
        for (int64_t j = 0; total >= NEGLIGIBLE_RATIO && j < degree &&
                            estimate->isolation_ratio <= 1.0 / LEAST_ISOLATION;
             j++)
            if (&estimates[j] != estimate)
                estimate->isolation_ratio +=
                    estimates[j].bound / max_norm_distance(estimate->at, estimates[j].at);
        is_isolated &= estimate->isolation_ratio <= 1.0 / LEAST_ISOLATION;
    }
    return is_isolated;
}

static double second_order_error(const corrected_estimate *estimate)
{
    return SECOND_ORDER_FACTOR * estimate->isolation_ratio * estimate->bound;
}

bool step_would_help(const corrected_estimate *estimate)
{
    return second_order_error(estimate) > estimate->error;
}

/* With real coefficients, a disc stands for its mirror image too. */
static int64_t add_inclusions(found_root disc, double gap, bool is_real, bool meets_axis,
                              inclusion_disc *discs)
{
    if (is_real && meets_axis)
        disc.im = 0;
    else if (is_real)
        disc.multiplicity /= 2;
    discs[0] = (inclusion_disc){
        .root = disc, .gap = gap, .is_doubtful = disc.multiplicity > 1 || (meets_axis && !is_real)};
    if (meets_axis || !is_real)
        return 1;
    discs[1] = discs[0];
    discs[1].root.im = -disc.im;
    return 2;
}

int64_t enclose_isolated_roots(const corrected_estimate *estimates, int64_t degree, bool is_real,
                               inclusion_disc *discs)
{
    int64_t count = 0;
    for (const corrected_estimate *estimate = estimates; estimate < estimates + degree;
         estimate++) {
        double radius = (estimate->error + second_order_error(estimate)) * MARGIN;
        bool meets_axis = fabs(estimate->moved[1]) <= radius, is_pair = is_real && !meets_axis;
        const found_root disc = {estimate->moved[0], estimate->moved[1], radius, is_pair ? 2 : 1};
        if (!is_pair || disc.im > 0)
            count += add_inclusions(disc, GAP_SHARE * estimate->separation, is_real, meets_axis,
                                    discs + count);
    }
    return count;
}

static int64_t first_of_group(corrected_estimate *estimates, int64_t index)
{
    while (estimates[index].group != index)
        index = estimates[index].group = estimates[estimates[index].group].group;
    return index;
}

/* Of a disc about the estimate itself. */
static double gerschgorin_radius(const corrected_estimate *estimate, int64_t degree)
{
    return (double)degree * estimate->bound * MARGIN;
}

static void join_overlapping_discs(corrected_estimate *estimates, int64_t degree)
{
    for (int64_t i = 0; i < degree; i++) {
        estimates[i].group = i;
        for (int64_t j = 0; j < i; j++) {
            if (max_norm_distance(estimates[i].at, estimates[j].at) >
                gerschgorin_radius(&estimates[i], degree) +
                    gerschgorin_radius(&estimates[j], degree))
                continue;
            int64_t one = first_of_group(estimates, i), other = first_of_group(estimates, j);
            estimates[one].group = estimates[other].group = smaller(one, other);
        }
    }
    for (int64_t i = 0; i < degree; i++)
        estimates[i].group = first_of_group(estimates, i);
}

static int64_t enclose_group(const corrected_estimate *estimates, int64_t degree, int64_t first,
                             bool is_real, inclusion_disc *discs)
{
    const corrected_estimate *end = estimates + degree;
    found_root disc = {0};
    bool meets_axis = false;
    for (const corrected_estimate *estimate = estimates + first; estimate < end; estimate++) {
        if (estimate->group != first)
            continue;
        disc.multiplicity++;
        disc.re += estimate->at[0];
        disc.im += estimate->at[1];
        meets_axis |= fabs(estimate->at[1]) <= gerschgorin_radius(estimate, degree);
    }
    disc.re /= disc.multiplicity;
    disc.im = is_real && meets_axis ? 0 : disc.im / disc.multiplicity;
    for (const corrected_estimate *estimate = estimates + first; estimate < end; estimate++) {
        double across = estimate->at[0] - disc.re, up = estimate->at[1] - disc.im;
        if (estimate->group == first)
            disc.error =
                fmax(disc.error,
                     (fabs(across) + fabs(up) + gerschgorin_radius(estimate, degree)) * MARGIN);
    }
    return add_inclusions(disc, 0, is_real, meets_axis, discs);
}

/* With real coefficients the discs are first folded onto the upper half-plane, so that each group
 * with its mirror image is a union of whole components. */
int64_t enclose_clusters(corrected_estimate *estimates, int64_t degree, bool is_real,
                         inclusion_disc *discs)
{
    for (int64_t i = 0; is_real && i < degree; i++)
        estimates[i].at[1] = fabs(estimates[i].at[1]);
    join_overlapping_discs(estimates, degree);
    int64_t count = 0;
    for (int64_t first = 0; first < degree; first++)
        if (estimates[first].group == first)
            count += enclose_group(estimates, degree, first, is_real, discs + count);
    return count;
}
