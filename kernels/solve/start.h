/* Where Newton's method starts. */
#ifndef HORNER_KERNELS_SOLVE_START_H
#define HORNER_KERNELS_SOLVE_START_H

#include "kernels/solve/row.h"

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

/* The guess; or else the point that share of the way along a finite interval, or the bound on the
 * roots in one that close_interval has closed. */
FUNCTION vreal first_iterate(const kernel_job *job, vreal guess, vreal low, vreal high, vreal share)
{
    vreal x = choose(is_finite(real_argument(job, INTERVAL_HIGH)), low, high);
    if (interval_is_finite(job)) {
        share = choose(less_equal(splat(0), share) & less_equal(share, splat(1)), share,
                       splat(REAL(0.5)));
        x = vfma(share, high, (splat(1) - share) * low);
    }
    return within_interval(job, has_operand(job, GUESSES) ? choose(is_finite(guess), guess, x) : x);
}

#endif
