/* Krawczyk's test of one Newton step of a map. docs/several-variables.md proves each constant.
 *
 * u is the unit roundoff and n the map's degree. The majorant of a polynomial has the sizes of its
 * coefficients. At |t| + `reach` it bounds the rounding errors at t, and by convexity it also
 * bounds how far the Jacobian moves within any smaller distance of t.
 *
 * With a denominator D, the equations are P - uD = 0 and Q - vD = 0 for the target (u, v). They are
 * polynomials, so the same test serves, once D is shown to have no zero nearby. */
#ifndef HORNER_KERNELS_MULTIVARIATE_KRAWCZYK_H
#define HORNER_KERNELS_MULTIVARIATE_KRAWCZYK_H

#include "kernels/arithmetic/loose.h"
#include "kernels/multivariate/plane.h"

/* `reach` is this share of |t|, plus this many times the spacing of x. A step under SMALL_STEP of
 * |t| leaves an error of about SMALL_STEP^2 / REACH_SHARE, which is near u. */
#if PRECISION == 64
#define REACH_SHARE 0x1p-12
#define REACH_SPACINGS 0x1p20
#define SMALL_STEP 0x1p-32
#else
#define REACH_SHARE 0x1p-4f
#define REACH_SPACINGS 0x1p9f
#define SMALL_STEP 0x1p-13f
#endif

/* Covers the roundings of a bound that is made of positive terms: under 100, each of u. */
#define ROUNDED_UP (1 + 256 * UNIT_ROUNDOFF)

/* Newton's map contracts by at least this, so a solution is within 4/3 of the first step. */
#define MOST_CONTRACTION REAL(0.25)

/* Underflow costs a coefficient or a step at most SMALLEST_NORMAL. Each of the 231 terms of degree
 * 20 has one of each, which a derivative multiplies by up to 20, and a step in that derivative. */
#define UNDERFLOWING_OPERATIONS 16384

/* The rows of a matrix near the Jacobian's inverse. The proof holds for any matrix. */
typedef struct matrix {
    pair first, second;
} matrix;

typedef struct newton_step {
    pair residual, step;
    matrix inverse;
} newton_step;

/* a + (value_factor b, slope_factor times b's derivatives) */
FUNCTION jet plus_multiple(jet a, vreal value_factor, vreal slope_factor, jet b)
{
    a.value = vfma(value_factor, b.value, a.value);
    a.by_x = vfma(slope_factor, b.by_x, a.by_x);
    a.by_y = vfma(slope_factor, b.by_y, a.by_y);
    return a;
}

/* The constant terms of the equations, with one rounding. */
FUNCTION pair shift_of(const kernel_job *job, pair target)
{
    pair constants = map_pair(job, MAP_CONSTANTS);
    vreal denominator = map_setting(job, MAP_CONSTANTS + 2);
    return pair_of(vfma(-target.x, denominator, constants.x),
                   vfma(-target.y, denominator, constants.y));
}

/* `f` is the equations, and `shift` their constant terms. */
FUNCTION newton_step newton_step_at(map_jet f, pair shift)
{
    newton_step own;
    vreal over = loose_quotient(splat(1), vfma(f.p.by_x, f.q.by_y, -(f.p.by_y * f.q.by_x)));
    own.inverse.first = pair_of(f.q.by_y * over, -f.p.by_y * over);
    own.inverse.second = pair_of(-f.q.by_x * over, f.p.by_x * over);
    own.residual = pair_of(f.p.value + shift.x, f.q.value + shift.y);
    own.step = pair_of(dot_product(own.inverse.first, own.residual),
                       dot_product(own.inverse.second, own.residual));
    return own;
}

FUNCTION vmask is_small_step(pair t, pair step)
{
    return less(sum_of_parts(step), sum_of_parts(t) * splat(SMALL_STEP));
}

FUNCTION pair point_in_x(const kernel_job *job, pair t)
{
    return pair_of(vfma(t.x, map_setting(job, VARIABLE_SCALE), map_setting(job, VARIABLE_OFFSET)),
                   vfma(t.y, map_setting(job, VARIABLE_SETTINGS + VARIABLE_SCALE),
                        map_setting(job, VARIABLE_SETTINGS + VARIABLE_OFFSET)));
}

/* At least the error of point_in_x. */
FUNCTION vreal rounding_of(pair x)
{
    return vfma(larger_part(x), splat(UNIT_ROUNDOFF), splat(4 * SMALLEST_NORMAL));
}

FUNCTION vreal reach_from(const kernel_job *job, pair t)
{
    vreal spacing = rounding_of(point_in_x(job, t)) * map_setting(job, MAP_OVER_SMALLER_SCALE);
    return vfma(larger_part(t), splat(REACH_SHARE),
                vfma(spacing, splat(REACH_SPACINGS), splat(SMALLEST_NORMAL / UNIT_ROUNDOFF)));
}

/* At least |t| + reach in each coordinate. */
FUNCTION pair corner_of_reach(const kernel_job *job, pair t)
{
    vreal reach = reach_from(job, t);
    const vreal up = splat(1 + 4 * UNIT_ROUNDOFF);
    return pair_of((vabs(t.x) + reach) * up, (vabs(t.y) + reach) * up);
}

FUNCTION vreal underflow_within(const kernel_job *job, pair corner)
{
    vreal size = vmax(larger_part(corner), splat(1));
    vreal total = splat(UNDERFLOWING_OPERATIONS * SMALLEST_NORMAL);
    for (int64_t power = 0; power < job->arguments.degree; power++)
        total *= size;
    return total;
}

FUNCTION pair sizes_of(pair a)
{
    return pair_of(vabs(a.x), vabs(a.y));
}

/* The sum of the sizes in one row of I - Y J, with the roundings of finding it left to the caller.
 */
FUNCTION vreal row_defect(pair row, map_jet f, real first, real second)
{
    return vabs(vfma(row.x, f.p.by_x, vfma(row.y, f.q.by_x, splat(-first)))) +
           vabs(vfma(row.x, f.p.by_y, vfma(row.y, f.q.by_y, splat(-second))));
}

typedef struct proved_step {
    pair x;
    vreal error;
    vreal radius; /* in t, round the point of the step: it holds the box of `error` round x */
    vmask is_proved;
    vmask seems_solved; /* the step is small, or the residual is within its rounding errors */
} proved_step;

/* Whether D, which is `at` t, has no zero within `radius` of t. The factor 2 covers the roundings
 * of this test. */
FUNCTION vmask has_no_pole(const kernel_job *job, jet at, jet majorant, vreal radius,
                           vreal roundings, vreal underflow)
{
    vreal at_origin = map_setting(job, MAP_CONSTANTS + 2);
    vreal doubt = vfma(majorant.value + vabs(at_origin), roundings, underflow);
    return less(vfma(majorant.by_x + majorant.by_y, radius, doubt) * splat(2),
                vabs(at.value + at_origin));
}

/* `f` is the map at t, and `majorant` that at corner_of_reach(t). */
FUNCTION proved_step prove_step(const kernel_job *job, pair t, pair target, map_jet f,
                                map_jet majorant)
{
    pair shift = shift_of(job, target);
    vreal underflow = underflow_within(job, corner_of_reach(job, t));
    if (is_rational(job)) {
        /* The floor covers a target that the device flushes to 0. */
        const vreal least = splat(SMALLEST_NORMAL / UNIT_ROUNDOFF);
        pair size = pair_of(vabs(target.x) + least, vabs(target.y) + least);
        f.p = plus_multiple(f.p, -target.x, -target.x, f.d);
        f.q = plus_multiple(f.q, -target.y, -target.y, f.d);
        majorant.p = plus_multiple(majorant.p, size.x, size.x, majorant.d);
        majorant.q = plus_multiple(majorant.q, size.y, size.y, majorant.d);
        underflow *= sum_of_parts(target) + (vabs(map_setting(job, MAP_CONSTANTS + 2)) + splat(2));
    }
    newton_step newton = newton_step_at(f, shift);
    pair first = sizes_of(newton.inverse.first);
    pair second = sizes_of(newton.inverse.second);
    /* A term meets at most n + 2 roundings on its way to a value or a derivative. Three more pay
     * for the residual's sum and Y r, or else for Y J; and one for the multiple of D. */
    vreal roundings = splat((real)(job->arguments.degree + 5 + is_rational(job)) * UNIT_ROUNDOFF);
    const vreal shift_roundings = splat(4 * UNIT_ROUNDOFF);
    pair doubt =
        pair_of(vfma(majorant.p.value, roundings, vfma(vabs(shift.x), shift_roundings, underflow)),
                vfma(majorant.q.value, roundings, vfma(vabs(shift.y), shift_roundings, underflow)));
    pair next = pair_of(t.x - newton.step.x, t.y - newton.step.y);
    /* The sum is NaN if any part is, which vmax alone would hide. */
    pair doubts = pair_of(dot_product(first, doubt), dot_product(second, doubt));
    vmask is_number = is_finite(sum_of_parts(doubts) + sum_of_parts(next));
    vreal noise = larger_part(doubts) +
                  vfma(larger_part(next), splat(UNIT_ROUNDOFF), splat(8 * SMALLEST_NORMAL));
    vreal distance = larger_part(newton.step) + noise;

    proved_step own;
    own.x = point_in_x(job, next);
    vreal larger_scale = map_setting(job, MAP_LARGER_SCALE);
    vreal over_scale = map_setting(job, MAP_OVER_SMALLER_SCALE);
    own.radius = vfma(distance, vfma(larger_scale, over_scale, splat(1)) * splat(2),
                      rounding_of(own.x) * over_scale * splat(3));
    /* The quotient may be 3 units in the last place too small, which ROUNDED_UP covers. */
    vreal share = loose_quotient(own.radius, reach_from(job, t));
    vreal change = share + roundings;
    pair spread = pair_of(vfma(majorant.p.by_x + majorant.p.by_y, change, splat(4) * underflow),
                          vfma(majorant.q.by_x + majorant.q.by_y, change, splat(4) * underflow));
    pair rows = pair_of(row_defect(newton.inverse.first, f, 1, 0) + dot_product(first, spread),
                        row_defect(newton.inverse.second, f, 0, 1) + dot_product(second, spread));
    vreal contraction = vfma(larger_part(rows), splat(ROUNDED_UP), splat(4 * UNIT_ROUNDOFF));
    vreal error_in_t = vfma(contraction * splat(REAL(1.375)), distance, noise); /* above 4/3 */
    own.error = vfma(error_in_t, larger_scale, rounding_of(own.x)) * splat(ROUNDED_UP);
    own.is_proved = is_number & is_finite(sum_of_parts(rows) + own.error) &
                    less_equal(share, splat(REAL(0.5))) &
                    less_equal(contraction, splat(MOST_CONTRACTION));
    if (is_rational(job))
        own.is_proved &= has_no_pole(job, f.d, majorant.d, own.radius, roundings, underflow);
    own.seems_solved = less_equal(vabs(newton.residual.x), splat(4) * doubt.x) &
                       less_equal(vabs(newton.residual.y), splat(4) * doubt.y) &
                       is_finite(sum_of_parts(doubt));
    own.seems_solved |= is_small_step(t, newton.step);
    return own;
}

#endif
