/* The short form of a map that is a lens; see interface.h. It gives Newton's method a start that
 * seldom needs another step, and the values that are to be rounded to f32. */
#ifndef HORNER_KERNELS_MULTIVARIATE_LENS_FORM_H
#define HORNER_KERNELS_MULTIVARIATE_LENS_FORM_H

#include "kernels/multivariate/plane.h"

/* A polynomial in s, as a jet whose `by_x` is the derivative. */
FUNCTION jet radial_sum(const kernel_job *job, int terms_at, vreal s)
{
    jet sum = {map_setting(job, MAP_LENS_FORM + terms_at + LENS_RADIAL_TERMS - 1), splat(0),
               splat(0)};
    UNROLLED for (int k = LENS_RADIAL_TERMS - 2; k >= 0; k--)
    {
        sum.by_x = horner_step(sum.by_x, s, sum.value);
        sum.value = horner_step(sum.value, s, map_setting(job, MAP_LENS_FORM + terms_at + k));
    }
    return sum;
}

/* One part, less its constant. `radial` is N / D. */
FUNCTION jet lens_part(const kernel_job *job, int part, pair t, vreal s, jet radial)
{
    int at = MAP_LENS_FORM + part * LENS_PART_SIZE;
    pair linear = map_pair(job, at + LENS_X);
    vreal along = dot_product(linear, t);
    vreal quartic = map_setting(job, at + LENS_SS) * s;
    vreal cross = map_setting(job, at + LENS_XY);
    pair square = pair_of(map_setting(job, at + LENS_XX), map_setting(job, at + LENS_YY));
    vreal by_s = vfma(along, radial.by_x, quartic + quartic);
    pair inner = pair_of(vfma(square.x, t.x, cross * t.y), square.y * t.y);
    jet sum;
    sum.value = vfma(along, radial.value, vfma(quartic, s, dot_product(inner, t)));
    sum.by_x = vfma(by_s + square.x, t.x + t.x, vfma(cross, t.y, linear.x * radial.value));
    sum.by_y = vfma(by_s + square.y, t.y + t.y, vfma(cross, t.x, linear.y * radial.value));
    return sum;
}

/* The map, less lens_constants; its `d` is not used. */
FUNCTION map_jet lens_form_at(const kernel_job *job, pair t)
{
    vreal s = dot_product(t, t);
    map_jet f;
    jet radial = f.d = radial_sum(job, LENS_NUMERATOR, s);
    if (is_rational(job)) {
        jet below = radial_sum(job, LENS_DENOMINATOR, s);
        vreal over = splat(1) / below.value;
        radial.value *= over;
        radial.by_x = vfma(-radial.value, below.by_x, radial.by_x) * over;
    }
    f.p = lens_part(job, 0, t, s, radial);
    f.q = lens_part(job, 1, t, s, radial);
    return f;
}

FUNCTION pair lens_constants(const kernel_job *job)
{
    return pair_of(map_setting(job, MAP_LENS_FORM + LENS_CONSTANT),
                   map_setting(job, MAP_LENS_FORM + LENS_PART_SIZE + LENS_CONSTANT));
}

#endif
