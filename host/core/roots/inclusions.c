/* The per-polynomial kernels map, select and pick in the same way, but give all or nothing. This
 * code also keeps what is in doubt, and multiple roots, at any degree. */
#include "core/roots/inclusions.h"

#include "common/rounding.h"
#include "exact/roots/refine.h"

#include <float.h>
#include <math.h>

/* A doubtful root's error is this many times what the tolerance allows, which is more than the
 * rounding of that test in any precision. */
static const double BEYOND_TOLERANCE = 1 + 0x1p-20;

/* Each rounding below is at most half of DBL_EPSILON, or else below DBL_TRUE_MIN. */
void map_inclusion(const root_row *row, int64_t shift, inclusion_disc *disc)
{
    const task_mapping *mapping = &row->mapping;
    const precision of = row->work->precision;
    found_root *root = &disc->root;
    bool is_real = root->im == 0;
    int exponent;
    double fraction = frexp(mapping->scale, &exponent);
    double re = scalbln(root->re * fraction, shift + exponent);
    double im = scalbln(root->im * fraction, shift + exponent);
    double error = scalbln(root->error * fabs(fraction), shift + exponent) + 4 * DBL_TRUE_MIN;
    if (mapping->scale_tail != 0)
        error += fabs(mapping->scale_tail / mapping->scale) * (fabs(re) + fabs(im) + error);
    if (row->work->mapped) {
        error += DBL_EPSILON * (fabs(re) + fabs(im)) + fabs(mapping->offset_tail);
        re += mapping->offset;
        error += DBL_EPSILON * fabs(re);
    }
    if (!is_real && fabs(re) < error / 4) { /* so that x^2 + 1 has the roots -i and i */
        error += fabs(re);
        re = 0;
    }
    root->re = rounded_to(of, re);
    root->im = rounded_to(of, im);
    error += fabs(root->re - re) + fabs(root->im - im);
    root->error = rounded_upward(of, error * (1 + 8 * DBL_EPSILON));
    disc->is_doubtful |= !is_real && root->im == 0;
    const double gap = fmin(scalbln(disc->gap * fabs(fraction), shift + exponent), DBL_MAX);
    disc->gap = gap >= DBL_MIN ? gap : 0;
}

inclusion_disc inclusion_of_origin(const root_row *row, int32_t multiplicity)
{
    return (inclusion_disc){
        .root = {row->mapping.offset, 0, fabs(row->mapping.offset_tail), multiplicity}};
}

typedef enum disc_position {
    DISC_WANTED,
    DISC_UNWANTED,
    DISC_ON_END /* of the interval */
} disc_position;

static disc_position position_of_disc(const root_row *row, const inclusion_disc *disc)
{
    if (!row->work->integers[REAL_ONLY] || disc->is_inside)
        return DISC_WANTED;
    const found_root *root = &disc->root;
    double depth = fmin(root->re - row->low, row->high - root->re);
    double margin = root->error * (1 + 2 * DBL_EPSILON); /* for the rounding of depth */
    if (root->im != 0 || depth < -margin)
        return DISC_UNWANTED;
    return margin == 0 || depth > margin ? DISC_WANTED : DISC_ON_END;
}

static bool needs_refining(const root_row *row, const inclusion_disc *disc)
{
    const disc_position position = position_of_disc(row, disc);
    return position == DISC_ON_END ||
           (position == DISC_WANTED && status_of_roots(row->work, &disc->root, 1) == ROW_INEXACT);
}

int64_t refine_inclusions(const root_row *row, bool is_real, inclusion_disc *discs, int64_t count)
{
    int64_t kept = 0;
    bool has_failed = false;
    for (int64_t i = 0; i < count; i++) {
        inclusion_disc disc = discs[i];
        if (!has_failed && !disc.is_doubtful && disc.gap > 0 && needs_refining(row, &disc)) {
            const refinement result = refine_simple_root(row, disc.gap, &disc.root);
            if (result == REFINED_OUTSIDE)
                continue;
            disc.is_inside = result == REFINED_INSIDE;
            has_failed = needs_refining(row, &disc);
        }
        discs[kept++] = disc;
        if (is_real && disc.root.im != 0) {
            disc.root.im = -disc.root.im;
            discs[kept++] = disc;
            i++;
        }
    }
    return kept;
}

int64_t select_inclusions(const root_row *row, inclusion_disc *discs, int64_t count)
{
    int64_t kept = 0;
    for (int64_t i = 0; i < count; i++) {
        const disc_position position = position_of_disc(row, &discs[i]);
        discs[i].is_doubtful |= position == DISC_ON_END;
        if (position != DISC_UNWANTED)
            discs[kept++] = discs[i];
    }
    return kept;
}

/* The distance from the point to pick; from an infinite one, less a constant. */
static double distance_to_pick(const root_row *row, const inclusion_disc *disc)
{
    double point = row->pick_point, x = disc->root.re;
    return isfinite(point) ? fabs(x - point) : point < 0 ? x : -x;
}

int64_t pick_inclusion(const root_row *row, inclusion_disc *discs, int64_t count)
{
    if (!row->work->integers[PICKS_ONE] || count == 0)
        return count;
    int64_t best = 0;
    for (int64_t i = 1; i < count; i++)
        if (distance_to_pick(row, &discs[i]) < distance_to_pick(row, &discs[best]))
            best = i;
    inclusion_disc picked = discs[best];
    double least = distance_to_pick(row, &picked);
    for (int64_t i = 0; i < count; i++) {
        double distance = distance_to_pick(row, &discs[i]);
        double slack = 2 * (discs[i].root.error + picked.root.error) +
                       DBL_EPSILON * (fabs(distance) + fabs(least));
        picked.is_doubtful |= i != best && !(distance - least > slack);
    }
    discs[0] = picked;
    return 1;
}

uint8_t roots_of_inclusions(const task *work, const inclusion_disc *discs, int64_t count,
                            found_root *roots)
{
    for (int64_t i = 0; i < count; i++) {
        found_root *root = &roots[i];
        *root = discs[i].root;
        if (!discs[i].is_doubtful)
            continue;
        double allowed = work->reals[ROOTS_TOLERANCE] * (fabs(root->re) + fabs(root->im));
        root->error = rounded_upward(work->precision,
                                     fmax(root->error, allowed * BEYOND_TOLERANCE + DBL_TRUE_MIN));
    }
    return status_of_roots(work, roots, count);
}
