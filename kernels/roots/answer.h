/* From proved discs to a row's results: which roots are real, which are wanted, and in what order.
 * Each function returns the lanes in which all that it claims is certain. */
#ifndef HORNER_KERNELS_ROOTS_ANSWER_H
#define HORNER_KERNELS_ROOTS_ANSWER_H

#include "kernels/roots/store.h"

/* The discs are so far apart that one which meets the axis holds its root's conjugate too, and one
 * which meets another's mirror image holds the conjugate of that one's root. */
FUNCTION void make_symmetric(int degree, bool pairs_are_wanted, disc discs[CAPACITY])
{
    EACH_UP (i, 0, HAS_FORMULA ? 2 : degree) {
        vreal im = discs[i].centre.im;
        discs[i].centre.im = choose(less_equal(vabs(im), discs[i].radius), splat(0), im);
    }
    if (!pairs_are_wanted || HAS_FORMULA) /* whose pair is exact already */
        return;
    EACH_UP (i, 1, degree) {
        const disc own = discs[i];
        EACH_UP (j, 0, i) {
            vcomplex mirror = complex_of(discs[j].centre.re, -discs[j].centre.im);
            vmask is_partner =
                less_equal(size_below(minus(own.centre, mirror)), own.radius + discs[j].radius);
            discs[i].centre = choose_complex(is_partner, mirror, discs[i].centre);
            discs[i].radius = choose(is_partner, discs[j].radius, discs[i].radius);
        }
    }
}

/* To x = offset + scale t. A root that is not known to be real must stay clear of the axis. */
FUNCTION vmask map_disc(const kernel_job *job, vreal unit, disc *own)
{
    vmask is_real = has_real_rows(job) ? equal(own->centre.im, splat(0)) : every_lane(false);
    own->centre = scaled(own->centre, unit);
    own->radius = vfma(own->radius, unit, splat(4 * SMALLEST_NORMAL));
    own->play *= unit;
    vmask is_certain = every_lane(true);
    if (job->arguments.mapped) {
        vreal scale = real_argument(job, MAP_SCALE);
        own->centre = complex_of(vfma(own->centre.re, scale, real_argument(job, MAP_OFFSET)),
                                 own->centre.im * scale);
        vreal rounding =
            vfma(size_above(own->centre), splat(UNIT_ROUNDOFF), splat(4 * SMALLEST_NORMAL));
        own->radius = vfma(own->radius, vabs(scale), rounding) * splat(1 + 8 * UNIT_ROUNDOFF);
        own->play *= vabs(scale);
        is_certain = less_equal(splat(SMALLEST_NORMAL), vabs(scale));
    }
    return is_certain & is_finite(size_above(own->centre) + own->radius) &
           (is_real | less(own->radius, vabs(own->centre.im)));
}

/* Gives an unwanted root the centre infinity. A pair that rounding of the coefficients could have
 * taken off the axis is left to the host, which tells the user. */
FUNCTION vmask keep_if_wanted(const kernel_job *job, disc *own)
{
    vreal x = own->centre.re, height = vabs(own->centre.im);
    vreal depth = vmin(x - real_argument(job, ROOTS_LOW), real_argument(job, ROOTS_HIGH) - x);
    vmask is_real = equal(height, splat(0));
    vreal margin = own->radius + own->radius;
    own->centre.re = choose(is_real & less(splat(0), depth), x, vinfinity());
    vmask is_clear = less(own->play * splat(32 * UNIT_ROUNDOFF), height) | less(height, -depth);
    return (is_real & less(margin, vabs(depth))) | (mask_not(is_real) & is_clear);
}

/* What a pick makes least. */
FUNCTION vreal remoteness(const kernel_job *job, vreal x)
{
    vreal point = real_argument(job, PICK_POINT);
    vreal from_infinity = choose(less(point, splat(0)), x, -x);
    return choose(is_finite(x), choose(is_finite(point), vabs(x - point), from_infinity), x);
}

/* Moves the picked root to the front. It must beat the others wherever in their discs they lie. */
FUNCTION vmask pick_root(const kernel_job *job, disc discs[CAPACITY])
{
    vreal best = vinfinity(), worst_case = vinfinity(), best_cases[CAPACITY];
    vmask is_certain = every_lane(true);
    EACH_UP (i, 0, DEGREE_OF(job)) {
        vreal x = discs[i].centre.re, key = remoteness(job, x);
        vreal slack = vfma(vabs(key), splat(4 * UNIT_ROUNDOFF), discs[i].radius + discs[i].radius);
        vmask is_better = less(key, best);
        is_certain &= is_finite(key) | mask_not(is_finite(x));
        best_cases[i] = key - slack; /* NaN for an unwanted root */
        best = choose(is_better, key, best);
        worst_case = choose(is_better, key + slack, worst_case);
        discs[0].centre.re = choose(is_better, x, discs[0].centre.re);
        discs[0].radius = choose(is_better, discs[i].radius, discs[0].radius);
    }
    vreal rivals = splat(0);
    EACH_UP (i, 0, DEGREE_OF(job))
        rivals += choose(less_equal(best_cases[i], worst_case), splat(1), splat(0));
    return is_certain & less_equal(rivals, splat(1));
}

/* By real and then imaginary part: insertion, with no branch. */
FUNCTION void sort_discs(int degree, bool are_real, disc discs[CAPACITY])
{
    EACH_UP (i, 1, degree) {
        vcomplex carried = discs[i].centre;
        vreal radius = discs[i].radius;
        EACH_DOWN (j, i - 1, 0) {
            const disc other = discs[j];
            vmask sinks = less(carried.re, other.centre.re);
            if (!are_real) {
                sinks |= equal(carried.re, other.centre.re) & less(carried.im, other.centre.im);
                discs[j + 1].centre.im = choose(sinks, other.centre.im, carried.im);
                carried.im = choose(sinks, carried.im, other.centre.im);
            }
            discs[j + 1].centre.re = vmax(other.centre.re, carried.re);
            discs[j + 1].radius = choose(sinks, other.radius, radius);
            carried.re = vmin(carried.re, other.centre.re);
            radius = choose(sinks, radius, other.radius);
        }
        discs[0].centre = carried;
        discs[0].radius = radius;
    }
}

FUNCTION vmask meets_tolerance(const kernel_job *job, vreal size, vreal radius)
{
    return less(radius, real_argument(job, ROOTS_TOLERANCE) * splat(1 - 8 * UNIT_ROUNDOFF) * size);
}

/* Takes the first `width` discs, with the wanted ones at the front. */
FUNCTION vmask finish_real_roots(const kernel_job *job, place at, int width, disc discs[CAPACITY],
                                 vreal *count)
{
    vmask is_certain = every_lane(true);
    *count = splat(0);
    EACH_UP (i, 0, width) {
        vreal x = discs[i].centre.re;
        vmask is_root = is_finite(x);
        is_certain &= meets_tolerance(job, vabs(x), discs[i].radius) | mask_not(is_root);
        *count += choose(is_root, splat(1), splat(0));
        discs[i].centre.re = choose(is_root, x, vnan());
        discs[i].radius = choose(is_root, discs[i].radius, vnan());
    }
    store_discs(job, at, width, 1, discs, *count);
    return is_certain;
}

FUNCTION vmask answer_real_roots(const kernel_job *job, place at, disc discs[CAPACITY],
                                 vreal *count)
{
    vmask is_certain = every_lane(true);
    EACH_UP (i, 0, DEGREE_OF(job))
        is_certain &= keep_if_wanted(job, &discs[i]);
    if (job->arguments.integers[PICKS_ONE]) {
        is_certain &= pick_root(job, discs);
        return is_certain & finish_real_roots(job, at, 1, discs, count);
    }
    sort_discs(DEGREE_OF(job), true, discs);
    return is_certain & finish_real_roots(job, at, DEGREE_OF(job), discs, count);
}

/* A real part that is lost in the radius becomes 0, so that x^2 + 1 has the roots -i and i. */
FUNCTION vmask answer_all_roots(const kernel_job *job, place at, disc discs[CAPACITY])
{
    vmask is_certain = every_lane(true);
    EACH_UP (i, 0, DEGREE_OF(job)) {
        disc *own = &discs[i];
        vmask is_noise = less(vabs(own->centre.re) * splat(4), own->radius);
        own->centre =
            complex_of(choose(is_noise, splat(0), own->centre.re), own->centre.im + splat(0));
        own->radius *= choose(is_noise, splat(REAL(1.375)), splat(1));
        is_certain &= meets_tolerance(job, size_below(own->centre), own->radius);
    }
    sort_discs(DEGREE_OF(job), false, discs);
    store_discs(job, at, DEGREE_OF(job), 2, discs, splat((real)DEGREE_OF(job)));
    return is_certain;
}

FUNCTION void answer_row(const kernel_job *job, place at, vreal unit, disc discs[CAPACITY],
                         vmask is_certain)
{
    const bool real_only = job->arguments.integers[REAL_ONLY] != 0;
    if (has_real_rows(job))
        make_symmetric(DEGREE_OF(job), !real_only, discs);
    EACH_UP (i, 0, DEGREE_OF(job))
        is_certain &= map_disc(job, unit, &discs[i]);
    vreal count = splat((real)DEGREE_OF(job));
    if (real_only)
        is_certain &= answer_real_roots(job, at, discs, &count);
    else
        is_certain &= answer_all_roots(job, at, discs);
    if (has_operand(job, ROOT_COUNTS))
        store_integer(job, ROOT_COUNTS, at, 0, count);
    vreal status = choose(equal(count, splat(0)), splat(ROW_NO_ROOT), splat(ROW_OK));
    store_integer(job, STATUSES, at, 0, choose(is_certain, status, splat(ROW_NO_CONVERGENCE)));
}

#endif
