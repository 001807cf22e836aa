/* p - y at the highest degree of its class, and its exact division by x - r. u is the unit
 * roundoff, and n is TOP_DEGREE. */
#ifndef HORNER_KERNELS_ROOTS_INTERVAL_POLYNOMIAL_H
#define HORNER_KERNELS_ROOTS_INTERVAL_POLYNOMIAL_H

#define IN_TEAMS 0

#include "kernels/arithmetic/error_free.h"
#include "kernels/prelude/team.h"
#include "kernels/roots/interval/interface.h"
#include "kernels/roots/lane_rows.h"

enum {
    TOP_DEGREE = HIGHEST_OF_CLASS(DEGREE_CLASS),
    LEAST_DEGREE = HIGHEST_OF_CLASS(DEGREE_CLASS - 1) + 1
};

/* The error of a product or a sum of numbers above this is not subnormal. */
#define LEAST_ORDINARY (SMALLEST_NORMAL / UNIT_ROUNDOFF / UNIT_ROUNDOFF * 4)

/* Underflow in a subinterval's coefficient is below 4 n^2 2^n <= 2^19 smallest normals, times the
 * sum in bound_range. */
#define UNDERFLOW_SHARE (SMALLEST_NORMAL / UNIT_ROUNDOFF * REAL(0x1p19))

/* The note on nearly real pairs allows 4u of the terms of p and of y, which is at most 4u of those
 * of p - y and this many u of y. */
#define TARGET_ROUNDINGS 8

typedef struct interval_row {
    vreal terms[TOP_DEGREE + 1];
    vreal remainder; /* what rounding took as y was subtracted */
    vreal low, high;
    vreal cushion; /* u times this covers underflow */
    vreal target_noise;
    vmask has_exact_remainder, is_certain;
} interval_row;

/* Or NaN. Taking 1 from the bits of zero wraps them round. */
FUNCTION vmask is_zero_or_above(vreal a, real least)
{
    return bits_less(bits_of(splat(least)) - splat_bits(2), bits_of(vabs(a)) - splat_bits(1));
}

FUNCTION vmask is_ordinary(vreal a)
{
    return is_zero_or_above(a, LEAST_ORDINARY);
}

FUNCTION vmask is_exact_difference(const interval_row *p)
{
    return p->has_exact_remainder & is_zero(p->remainder);
}

/* Returns the lanes that have no imaginary part. */
FUNCTION vmask load_term(const kernel_job *job, place at, int k, vreal *term)
{
    const vcomplex given = load_complex(job, COEFFICIENTS, at, k);
    *term = given.re;
    return is_zero(given.im);
}

/* Likewise. An array that a loop indexes lives in memory, which a processor can afford for a copy
 * and a GPU cannot. */
FUNCTION vmask load_real_terms(const kernel_job *job, place at, vreal given[TOP_DEGREE + 1])
{
    const int degree = job->arguments.degree < TOP_DEGREE ? (int)job->arguments.degree : TOP_DEGREE;
    const bool is_of_reals = !is_complex(job, COEFFICIENTS);
    vmask is_real = every_lane(true);
    if (is_of_reals && degree == TOP_DEGREE && load_small_block(job, at, TOP_DEGREE + 1, given))
        return is_real;
    vreal loaded[TOP_DEGREE + 1];
    EACH_UP (k, 0, TOP_DEGREE + 1) {
        loaded[k] = splat(0);
        if (LANES == 1 && k <= degree)
            is_real &= load_term(job, at, k, &loaded[k]);
    }
    if (LANES > 1 && is_of_reals && chains_are_full(job, at, 1)) {
        const kernel_layout *layout = &job->arguments.layouts[COEFFICIENTS];
        GLOBAL const real *from = real_address(job, COEFFICIENTS, at, 0);
        for (int k = 0; k <= degree; k++)
            loaded[k] = gather_vector(from + k * layout->column_stride, layout->inner_stride);
    } else if (LANES > 1) {
        for (int k = 0; k <= degree; k++)
            is_real &= load_term(job, at, k, &loaded[k]);
    }
    EACH_UP (k, 0, TOP_DEGREE + 1)
        given[k] = loaded[k];
    return is_real;
}

FUNCTION void load_interval_row(const kernel_job *job, place at, interval_row *p)
{
    vreal given[TOP_DEGREE + 1];
    const vcomplex y = load_complex_point(job, at);
    p->is_certain = load_real_terms(job, at, given) & is_zero(y.im);
    vmask is_of_lower_class = every_lane(true);
    EACH_UP (k, 1, TOP_DEGREE + 1) {
        p->terms[k] = given[k];
        if (k >= LEAST_DEGREE)
            is_of_lower_class &= is_zero(given[k]);
    }
    const double_word difference = two_sum(given[0], -y.re);
    p->terms[0] = difference.high;
    p->remainder = difference.low;
    p->has_exact_remainder = is_ordinary(given[0]) & is_ordinary(y.re);
    p->target_noise = vabs(y.re) * splat(TARGET_ROUNDINGS * UNIT_ROUNDOFF);
    p->low = load_own_or_shared(job, at, ROOTS_LOWS, ROOTS_LOW);
    p->high = load_own_or_shared(job, at, ROOTS_HIGHS, ROOTS_HIGH);
    p->is_certain &= mask_not(is_of_lower_class) & less(p->low, p->high) & is_ordinary(p->low) &
                     is_ordinary(p->high) & is_finite(p->high - p->low);
}

/* Sets the cushion for subintervals between `low` and `high`, and gives up a row that could
 * overflow or is not finite. No subinterval is expanded over a radius beyond `reach`. */
FUNCTION void bound_range(interval_row *p, vreal low, vreal high)
{
    const vreal one = splat(1), reach = vmax(vmax(-low, high) * splat(4), one);
    vreal sum = vabs(p->terms[TOP_DEGREE]) + one;
    EACH_DOWN (k, TOP_DEGREE - 1, 0)
        sum = vfma(sum, reach, vabs(p->terms[k]) + one);
    sum *= reach;
    p->is_certain &= less(sum, splat(1 / LEAST_ORDINARY));
    p->cushion = sum * splat(UNDERFLOW_SHARE);
}

/* The sum of the sizes of the terms at a radius, and the cushion. */
FUNCTION vreal size_of_terms(const interval_row *p, vreal radius)
{
    vreal sum = vabs(p->terms[TOP_DEGREE]);
    EACH_DOWN (k, TOP_DEGREE - 1, 0)
        sum = vfma(sum, radius, vabs(p->terms[k]));
    return sum + p->cushion;
}

/* Only such a lane can be divided exactly. */
FUNCTION vmask seems_to_vanish(const interval_row *p, vreal x)
{
    vreal sum = p->terms[TOP_DEGREE];
    EACH_DOWN (k, TOP_DEGREE - 1, 0)
        sum = vfma(sum, x, p->terms[k]);
    return equal(sum, splat(0));
}

/* A step of Horner's rule, and what its two operations lost. */
typedef struct split_step {
    vreal sum, product_error, sum_error;
    vmask is_split; /* no underflow hides a loss, if the term is a multiple of SMALLEST_NORMAL */
} split_step;

FUNCTION split_step split_horner_step(vreal sum, vreal x, vreal term)
{
    const double_word product = two_product(sum, x), total = two_sum(product.high, term);
    const split_step step = {total.high, product.low, total.low,
                             is_zero(x) | is_zero(sum) |
                                 less_equal(splat(LEAST_ORDINARY), vabs(product.high))};
    return step;
}

/* Divides by x - root in the lanes, of those `wanted`, where no step of synthetic division rounds
 * and the remainder is 0. Returns them. The root is not subnormal. */
FUNCTION vmask divide_if_exact(interval_row *p, vreal root, vmask wanted)
{
    vreal sums[TOP_DEGREE + 1], lost = splat(0);
    sums[TOP_DEGREE] = p->terms[TOP_DEGREE];
    wanted &= is_ordinary(sums[TOP_DEGREE]);
    EACH_DOWN (k, TOP_DEGREE - 1, 0) {
        const split_step step = split_horner_step(sums[k + 1], root, p->terms[k]);
        sums[k] = step.sum;
        lost += vabs(step.product_error) + vabs(step.sum_error);
        wanted &= is_ordinary(p->terms[k]) & step.is_split;
    }
    wanted &= is_zero(lost) & is_zero(sums[0]);
    EACH_UP (k, 0, TOP_DEGREE)
        p->terms[k] = choose(wanted, sums[k + 1], p->terms[k]);
    p->terms[TOP_DEGREE] = zero_unless(mask_not(wanted), p->terms[TOP_DEGREE]);
    return wanted;
}

/* Returns how many times x - root was divided out. */
FUNCTION vreal divide_out(interval_row *p, vreal root, vmask wanted)
{
    vreal multiplicity = splat(0);
    wanted &= is_exact_difference(p) & p->is_certain;
    for (int turn = 0; turn < TOP_DEGREE; turn++) {
        wanted &= seems_to_vanish(p, root);
        if (!any_lane(wanted))
            break;
        wanted = divide_if_exact(p, root, wanted);
        multiplicity += zero_unless(wanted, splat(1));
    }
    return multiplicity;
}

#endif
