/* Horner's rule with a running error bound, plain and compensated.
 *
 * Proved in docs/accuracy.md, for round-to-nearest with fused multiply-add, with or without
 * subnormals, and division within 2.5 ulp. No constant depends on the degree, so padding a
 * polynomial with leading zeros changes no bit. */
#ifndef HORNER_KERNELS_RUNNING_BOUND_H
#define HORNER_KERNELS_RUNNING_BOUND_H

#include "kernels/evaluation/interface.h"
#include "kernels/prelude/prelude.h"

/* What underflow can cost one plain step, in units of the roundoff. */
#define UNDERFLOW_TERM (8 * SMALLEST_NORMAL / UNIT_ROUNDOFF)

/* |p(x) - (value + correction)| <= bound, unless one of the three is not finite. */
typedef struct enclosure {
    vreal value, correction, bound;
} enclosure;

/* At least the true |t|, with room for the roundings of the bound's own recurrence. The floor makes
 * whatever underflow did to t a small relative error. */
FUNCTION vreal bound_radius(const kernel_job *job, vreal t)
{
    real growth = job->arguments.mapped ? 1 + 16 * UNIT_ROUNDOFF : 1 + 4 * UNIT_ROUNDOFF;
    return vmax(vabs(t) * splat(growth), real_argument(job, MAP_FLOOR));
}

/* Underflow starts to count at the first coefficient that is not zero. */
FUNCTION vreal underflow_term(vreal so_far, vreal coefficient)
{
    return choose(is_zero(coefficient), so_far, splat(UNDERFLOW_TERM));
}

/* The power to start from. A shared polynomial's leading zeros are passed over, unless it has
 * nothing else, so that its underflow term is the same at every step. */
FUNCTION int64_t first_power(const kernel_job *job, place at, bool shared)
{
    for (int64_t power = job->arguments.degree; shared && power >= 0; power--)
        if (!any_lane(is_zero(load_coefficient(job, at, power, true))))
            return power;
    return job->arguments.degree;
}

FUNCTION vreal final_bound(vreal magnitude, real factor)
{
    return magnitude * splat(factor * UNIT_ROUNDOFF * (1 + 16 * UNIT_ROUNDOFF));
}

/* (x - offset) / scale to twice the precision. */
FUNCTION double_word mapped_double_word(const kernel_job *job, vreal x, vreal offset)
{
    double_word t;
    t.high = x;
    t.low = splat(0);
    if (job->arguments.mapped) {
        vreal scale = real_argument(job, MAP_SCALE);
        double_word shifted = two_sum(x, -offset);
        t.high = shifted.high / scale;
        t.low = (vfma(-t.high, scale, shifted.high) + shifted.low) / scale;
    }
    return t;
}

/* The bound to publish beside `value`. */
FUNCTION vreal bound_or_infinity(vreal value, vreal bound)
{
    return choose(is_finite(value) & is_finite(bound), bound, vinfinity());
}

/* `uncertain` is has_operand(job, UNCERTAINTIES), as a constant. */
FUNCTION void enclose_plain(const kernel_job *job, place first, bool shared, bool uncertain,
                            const vreal x[CHAINS], enclosure result[CHAINS])
{
    vreal t[CHAINS];
    vreal radius[CHAINS];
    vreal sum[CHAINS];
    vreal magnitude[CHAINS];
    vreal underflow[CHAINS];
    int64_t top = first_power(job, first, shared);
    EACH_CHAIN (c, CHAINS) {
        t[c] = mapped_point(job, x[c]);
        radius[c] = bound_radius(job, t[c]);
        sum[c] = magnitude[c] = splat(0);
        underflow[c] =
            underflow_term(splat(0), load_coefficient(job, chain_place(first, c), top, shared));
    }
    for (int64_t power = top; power >= 0; power--) {
        EACH_CHAIN (c, CHAINS) {
            place at = chain_place(first, c);
            vreal coefficient = load_coefficient(job, at, power, shared);
            if (!shared)
                underflow[c] = underflow_term(underflow[c], coefficient);
            vreal uncertainty = uncertain ? load_real(job, UNCERTAINTIES, at, power) : splat(0);
            if (uncertain)
                underflow[c] = underflow_term(underflow[c], uncertainty);
            sum[c] = vfma(sum[c], t[c], coefficient);
            vreal term = vabs(sum[c]) + underflow[c];
            if (uncertain)
                term = vfma(uncertainty, splat(1 / UNIT_ROUNDOFF), term);
            magnitude[c] = vfma(magnitude[c], radius[c], term);
        }
    }
    EACH_CHAIN (c, CHAINS) {
        result[c].value = sum[c];
        result[c].correction = splat(0);
        result[c].bound = final_bound(magnitude[c], job->arguments.mapped ? 8 : 1);
    }
}

/* sum * t + coefficient, and its error but for one rounding. This is two_sum, with the product's
 * part taken from the unrounded product, which gives both errors in two operations fewer. */
FUNCTION double_word compensated_step(vreal sum, vreal t, vreal coefficient)
{
    double_word step;
    step.high = sum * t + coefficient;
    vreal product_part = step.high - coefficient;
    step.low = vfma(sum, t, -product_part) + (coefficient - (step.high - product_part));
    return step;
}

/* Each step's rounding error becomes a coefficient of a second polynomial, the correction, whose
 * own error is all that the bound has to cover.
 *
 * `inexact_t` says that t.high may not be the true argument: it is mapped or, in f32, perhaps
 * flushed. Pass argument_is_inexact(job). */
FUNCTION void enclose_compensated(const kernel_job *job, place first, bool shared, bool inexact_t,
                                  const vreal x[CHAINS], enclosure result[CHAINS])
{
    double_word t[CHAINS];
    vreal radius[CHAINS];
    vreal sum[CHAINS];
    vreal correction[CHAINS];
    vreal magnitude[CHAINS];
    vreal underflow[CHAINS];
    int64_t top = first_power(job, first, shared);
    EACH_CHAIN (c, CHAINS) {
        t[c] = mapped_double_word(job, x[c], real_argument(job, MAP_OFFSET));
        radius[c] = bound_radius(job, t[c].high);
        sum[c] = correction[c] = magnitude[c] = splat(0);
        underflow[c] =
            underflow_term(splat(0), load_coefficient(job, chain_place(first, c), top, shared));
    }
    for (int64_t power = top; power >= 0; power--) {
        KEEP_IN_MEMORY(t);
        KEEP_IN_MEMORY(radius);
        EACH_CHAIN (c, CHAINS) {
            vreal coefficient = load_coefficient(job, chain_place(first, c), power, shared);
            if (!shared)
                underflow[c] = underflow_term(underflow[c], coefficient);
            double_word step = compensated_step(sum[c], t[c].high, coefficient);
            vreal error = step.low;
            if (inexact_t)
                error = vfma(sum[c], t[c].low, error);
            vreal term = vfma(vabs(step.high), splat(8 * UNIT_ROUNDOFF), underflow[c]);
            sum[c] = step.high;
            correction[c] = vfma(correction[c], t[c].high, error);
            magnitude[c] = vfma(magnitude[c], radius[c], vabs(correction[c]) + term);
        }
    }
    EACH_CHAIN (c, CHAINS) {
        result[c].value = sum[c];
        result[c].correction = correction[c];
        result[c].bound = final_bound(magnitude[c], inexact_t ? 16 : 4);
    }
}

FUNCTION bool argument_is_inexact(const kernel_job *job)
{
    return PRECISION == 32 || job->arguments.mapped;
}

/* Rounds an enclosure to one number, with no correction left. Overflow stays an infinity. */
FUNCTION enclosure rounded_enclosure(enclosure exact)
{
    double_word total = two_sum(exact.value, exact.correction);
    enclosure rounded;
    rounded.value = canonical(choose(is_finite(exact.correction), total.high, exact.value));
    rounded.correction = splat(0);
    rounded.bound = bound_or_infinity(rounded.value, (vabs(total.low) + exact.bound) *
                                                         splat(1 + 4 * UNIT_ROUNDOFF));
    return rounded;
}

/* Whether every number within the bound rounds to the value. */
FUNCTION vmask is_correctly_rounded(enclosure rounded)
{
    return is_finite(rounded.bound) & equal(rounded.value + rounded.bound, rounded.value) &
           equal(rounded.value - rounded.bound, rounded.value);
}

#endif
