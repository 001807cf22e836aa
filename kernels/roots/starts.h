/* Starting values from the Newton polygon, the upper hull of the points (k, log |c[k]|).
 *
 * An edge from i to j stands for j - i roots, which are about those of c[i] + c[j] z^(j - i).
 * Taking their directions from that binomial too, and not just their size, saves a third of the
 * iteration. */
#ifndef HORNER_KERNELS_ROOTS_STARTS_H
#define HORNER_KERNELS_ROOTS_STARTS_H

#include "kernels/roots/lane.h"

/* The slope from k to k + 1 is the least, over i <= k, of the steepest chord from i beyond k. */
FUNCTION void find_slopes(const lane_polynomial *p, int degree, vreal slopes[CAPACITY])
{
    vreal heights[CAPACITY + 1];
    real inverse_widths[CAPACITY];
    heights[degree] = rough_log2(coefficient_size(p, degree));
    EACH_UP (k, 0, degree) {
        heights[k] = rough_log2(coefficient_size(p, k));
        inverse_widths[k] = 1 / (real)(k + 1);
        slopes[k] = vinfinity();
    }
    EACH_UP (i, 0, degree) {
        vreal steepest = -vinfinity();
        EACH_DOWN (k, degree - 1, i) {
            steepest = vmax(steepest, (heights[k + 1] - heights[i]) * splat(inverse_widths[k - i]));
            slopes[k] = vmin(slopes[k], steepest);
        }
    }
}

/* Within a few percent of exp(2 pi i turn), for a turn from about 0 to 1. */
FUNCTION vcomplex rough_direction(vreal turn)
{
    vreal u = vfma(turn, splat(2), splat(-1)), square = u * u;
    vreal half_sine = u * vfma(square, splat(REAL(-0.55)), splat(REAL(1.55)));
    vreal half_cosine =
        vfma(square, vfma(square, splat(REAL(0.225)), splat(REAL(-1.225))), splat(1));
    vreal twice = half_sine + half_sine;
    return complex_of(vfma(twice, half_sine, splat(-1)), -twice * half_cosine);
}

/* Edges of nearly one slope count as one, so no two starts coincide. Each edge is twisted a little,
 * against the one before: on real coefficients the iteration could not leave a symmetric start. */
FUNCTION void start_from_polygon(const lane_polynomial *p, int degree, vcomplex z[CAPACITY])
{
    vreal slopes[CAPACITY], places[CAPACITY], first_terms[CAPACITY];
    find_slopes(p, degree, slopes);
    places[0] = splat(0);
    first_terms[0] = p->re[0];
    EACH_UP (k, 1, degree) {
        vmask is_corner = less(splat(REAL(0.4)), slopes[k - 1] - slopes[k]);
        places[k] = choose(is_corner, splat(0), places[k - 1] + splat(1));
        first_terms[k] = choose(is_corner, p->re[k], first_terms[k - 1]);
    }
    vmask ends_edge = every_lane(true);
    vreal width = splat(1), offset = splat(0), twist = splat(REAL(0.07));
    EACH_DOWN (k, degree - 1, 0) {
        vmask signs_agree = less(splat(0), with_sign_of(splat(1), first_terms[k]) * p->re[k + 1]);
        twist = choose(ends_edge, -twist, twist);
        offset = choose(ends_edge, twist + choose(signs_agree, splat(REAL(0.5)), splat(0)), offset);
        width = choose(ends_edge, places[k] + splat(1), width);
        vcomplex direction = rough_direction((places[k] + offset) * rough_reciprocal(width));
        z[k] = scaled(direction, rough_exp2(-slopes[k]));
        ends_edge = equal(places[k], splat(0));
    }
}

#endif
