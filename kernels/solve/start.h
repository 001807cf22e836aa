/* Where Newton's method starts when the interval is not finite. */
#ifndef HORNER_KERNELS_SOLVE_START_H
#define HORNER_KERNELS_SOLVE_START_H

#include "kernels/prelude/prelude.h"

/* A power of two above the modulus of every root of p(t) - y: Fujiwara's bound, twice the largest
 * |c_k / c_n|^(1 / (n - k)), from the exponents alone. No proof rests on it. */
FUNCTION vreal root_bound(const kernel_job *job, place at, bool shared, vreal y)
{
    vreal leading = splat(0);
    vreal distance = splat(0); /* n - k; 0 until the leading coefficient is passed */
    vreal largest = -vinfinity();
    for (int64_t power = job->arguments.degree; power >= 0; power--) {
        vreal coefficient = load_coefficient(job, at, power, shared);
        if (power == 0)
            coefficient -= y;
        vmask present = less(splat(0), vabs(coefficient));
        vmask passed = less(splat(0), distance);
        vreal exponent = exponent_of(coefficient);
        vreal candidate = (exponent - leading + splat(1)) / distance;
        largest = choose(present & passed, vmax(candidate, largest), largest);
        leading = choose(passed, leading, exponent);
        distance = choose(present | passed, distance + splat(1), distance);
    }
    return power_of_two(largest + splat(REAL(1.5)));
}

/* Replaces the interval's infinite ends with that bound. */
FUNCTION void close_interval(const kernel_job *job, place at, bool shared, vreal y, vreal *low,
                             vreal *high)
{
    vreal centre = real_argument(job, MAP_OFFSET);
    vreal reach = root_bound(job, at, shared, y) * vabs(real_argument(job, MAP_SCALE));
    *low = choose(is_finite(*low), *low, vmin(centre - reach, *high));
    *high = choose(is_finite(*high), *high, vmax(centre + reach, *low));
}

#endif
