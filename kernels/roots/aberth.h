/* Estimates of all roots of one polynomial a lane, by Aberth's iteration. */
#ifndef HORNER_KERNELS_ROOTS_ABERTH_H
#define HORNER_KERNELS_ROOTS_ABERTH_H

#include "kernels/roots/aberth_step.h"
#include "kernels/roots/starts.h"

enum {
    SWEEP_LIMIT = 48,
    PATIENT_SWEEPS = 12,
    TOGETHER = 2 /* evaluations interleaved, to hide the latency of FMA */
};

/* Of the way to a root's neighbours. That step triples the good bits, and the proof doubles them.
 */
#if PRECISION == 64
#define LAST_STEP 0x1p-9
#else
#define LAST_STEP 0x1p-4f
#endif

/* Real f64 rows have range to spare for the square of a slope. The few that have not climb. */
#define SQUARES_SLOPES (PRECISION == 64 && !COMPLEX_ARITHMETIC)
#define ROOM_FOR_POWERS ((SQUARES_SLOPES ? REAL(0.375) : REAL(0.75)) * EXPONENT_BIAS)

/* Real coefficients need half the work: Horner's rule divides twice by the real quadratic that has
 * the root z, and only the remainders are complex. */
FUNCTION void real_tangents(const lane_polynomial *p, int degree, const vcomplex z[TOGETHER],
                            tangent at[TOGETHER])
{
    vreal sum[TOGETHER], product[TOGETHER], first[TOGETHER][2], second[TOGETHER][2];
    EACH_CHAIN (c, TOGETHER) {
        sum[c] = z[c].re + z[c].re;
        product[c] = squared_size(z[c]);
        second[c][1] = splat(0);
        second[c][0] = p->re[degree];
        first[c][1] = vfma(sum[c], p->re[degree], p->re[degree - 1]);
        first[c][0] =
            vfma(sum[c], first[c][1], vfma(-product[c], p->re[degree], p->re[degree - 2]));
    }
    EACH_DOWN (k, degree - 3, 1) {
        EACH_CHAIN (c, TOGETHER) {
            vreal next = vfma(sum[c], second[c][0], vfma(-product[c], second[c][1], first[c][1]));
            second[c][1] = second[c][0];
            second[c][0] = next;
            next = vfma(sum[c], first[c][0], vfma(-product[c], first[c][1], p->re[k]));
            first[c][1] = first[c][0];
            first[c][0] = next;
        }
    }
    EACH_CHAIN (c, TOGETHER) {
        vreal twice = z[c].im + z[c].im;
        vreal quotient = vfma(z[c].re, second[c][0], vfma(-product[c], second[c][1], first[c][1]));
        at[c].value.re = vfma(z[c].re, first[c][0], vfma(-product[c], first[c][1], p->re[0]));
        at[c].value.im = z[c].im * first[c][0];
        at[c].slope =
            complex_of(vfma(-twice * z[c].im, second[c][0], first[c][0]), twice * quotient);
    }
}

FUNCTION void complex_tangents(const lane_polynomial *p, int degree, const vcomplex z[TOGETHER],
                               tangent at[TOGETHER])
{
    EACH_CHAIN (c, TOGETHER)
        at[c] = begin_tangent(coefficient_of(p, degree));
    EACH_DOWN (k, degree - 1, 0)
        EACH_CHAIN (c, TOGETHER)
            advance_tangent(&at[c], z[c], coefficient_of(p, k));
}

FUNCTION void find_tangents(const lane_polynomial *p, int degree, const vcomplex z[CAPACITY],
                            tangent at[CAPACITY])
{
    EACH_UP (pair, 0, (degree + 1) / TOGETHER) {
        int i = TOGETHER * pair, j = i + 1 < degree ? i + 1 : i;
        vcomplex points[TOGETHER] = {z[i], z[j]};
        tangent found[TOGETHER];
        if (COMPLEX_ARITHMETIC)
            complex_tangents(p, degree, points, found);
        else
            real_tangents(p, degree, points, found);
        at[i] = found[0];
        at[j] = found[1];
    }
}

/* Horner's rule is as accurate outside the unit circle as inside, until it overflows. So only the
 * estimates whose square is beyond `far` pay for the reversed polynomial. */
FUNCTION void mend_far_tangents(const lane_polynomial *p, int degree, const vcomplex z[CAPACITY],
                                vreal far, tangent at[CAPACITY])
{
    vreal largest = splat(0);
    EACH_UP (i, 0, degree)
        largest = vmax(squared_size(z[i]), largest);
    if (IS_LOW_DEGREE || !any_lane(less(far, largest)))
        return;
    EACH_UP (i, 0, degree) {
        vmask is_far = less(far, squared_size(z[i]));
        if (!any_lane(is_far))
            continue;
        vcomplex w = inverse(z[i]);
        tangent reversed = begin_tangent(coefficient_of(p, 0));
        EACH_UP (k, 1, degree + 1)
            advance_tangent(&reversed, w, coefficient_of(p, k));
        reversed = turn_around(reversed, z[i], w, degree);
        at[i].value = choose_complex(is_far, reversed.value, at[i].value);
        at[i].slope = choose_complex(is_far, reversed.slope, at[i].slope);
    }
}

/* Each pair is visited once. An error in these sums only scales a term of second order. */
FUNCTION void find_repulsions(int degree, const vcomplex z[CAPACITY], vcomplex sums[CAPACITY])
{
    EACH_UP (i, 0, degree) {
        vcomplex own = from_real(splat(0));
        EACH_UP (j, 0, i) {
            vcomplex apart = minus(z[i], z[j]);
            vreal weight = rough_reciprocal(squared_size(apart));
            own = complex_of(vfma(apart.re, weight, own.re), vfma(-apart.im, weight, own.im));
            sums[j] =
                complex_of(vfma(-apart.re, weight, sums[j].re), vfma(apart.im, weight, sums[j].im));
        }
        sums[i] = own;
    }
}

FUNCTION vcomplex aberth_step(tangent at, vcomplex repulsion)
{
    vcomplex slope = repelled_slope(at, repulsion);
    if (!SQUARES_SLOPES)
        return times(at.value, inverse(slope));
    return scaled(times(at.value, complex_of(slope.re, -slope.im)), splat(1) / squared_size(slope));
}

/* Steps inside a cluster that rounding hides never get short. From the square root of the roundoff,
 * which hides a double root, ever longer ones are therefore taken for noise. */
FUNCTION vmask is_above_noise(int degree, int sweep, const vcomplex z[CAPACITY],
                              const vreal squared_steps[CAPACITY])
{
    vreal share =
        power_of_two(splat((real)(sweep - PATIENT_SWEEPS) * PRECISION / 48 - FRACTION_BITS));
    vmask is_above = every_lane(false);
    EACH_UP (i, 0, degree)
        is_above |= less(share * squared_size(z[i]), squared_steps[i]);
    return is_above;
}

/* A lane freezes once all its steps are short, so no result depends on its neighbours. */
FUNCTION void estimate_by_aberth(const kernel_job *job, const lane_polynomial *p,
                                 vcomplex z[CAPACITY])
{
    const int degree = DEGREE_OF(job);
    const vreal far = rough_exp2(splat(2 * ROOM_FOR_POWERS / (real)degree));
    start_from_polygon(p, degree, z);
    vmask moving = p->is_usable;
    for (int sweep = 0; sweep < SWEEP_LIMIT && any_lane(moving); sweep++) {
        tangent at[CAPACITY];
        vcomplex repulsions[CAPACITY];
        find_tangents(p, degree, z, at);
        find_repulsions(degree, z, repulsions);
        mend_far_tangents(p, degree, z, far, at);
        vreal squared_steps[CAPACITY], longest = splat(0);
        EACH_UP (i, 0, degree) {
            vcomplex move = aberth_step(at[i], repulsions[i]);
            squared_steps[i] = squared_size(move);
            longest = vmax(squared_steps[i] * squared_size(repulsions[i]), longest);
            z[i] = choose_complex(moving, minus(z[i], move), z[i]);
        }
        moving &= less(splat(LAST_STEP * LAST_STEP), longest);
        if (sweep >= PATIENT_SWEEPS)
            moving &= is_above_noise(degree, sweep, z, squared_steps);
    }
}

#endif
