#include "exact/roots/rounding.h"

#include "common/rounding.h"
#include "exact/digits/isolated_root.h"

#include <float.h>
#include <math.h>

enum {
    ENOUGH_BITS = 68,
    WORKING_BITS = 192
};

/* x = offset + |scale| t, with no offset for an imaginary part. */
static void map_ball(arb_t ball, const root_question *question, bool is_imaginary, slong bits)
{
    arb_t factor;
    arb_init(factor);
    arb_set_fmpq(factor, question->scale, bits);
    arb_abs(factor, factor);
    arb_mul(ball, ball, factor, bits);
    if (!is_imaginary) {
        arb_set_fmpq(factor, question->offset, bits);
        arb_add(ball, ball, factor, bits);
    }
    arb_clear(factor);
}

static double nearest_to_ball(const arb_t ball, precision of)
{
    return arb_contains_zero(ball) ? 0 : rounded_to(of, arf_get_d(arb_midref(ball), ARF_RND_NEAR));
}

double distance_to_ball(const acb_t ball, const found_root *root, precision of)
{
    if (isinf(root->re) || isinf(root->im))
        return HUGE_VAL;
    acb_t difference;
    arf_t bound;
    acb_init(difference);
    arf_init(bound);
    acb_set_d_d(difference, root->re, root->im);
    acb_sub(difference, ball, difference, WORKING_BITS);
    acb_get_abs_ubound_arf(bound, difference, DBL_MANT_DIG);
    double distance = rounded_upward(of, arf_get_d(bound, ARF_RND_UP));
    acb_clear(difference);
    arf_clear(bound);
    return distance;
}

/* Makes the root rational if it is the number x. */
static bool root_equals(isolated_root *root, double x, const root_question *question)
{
    fmpq_t t;
    fmpq_init(t);
    set_rational_to_double(t, x);
    to_own_variable(t, t, question);
    bool is_equal = compare_isolated_root(root, t) == 0;
    fmpq_clear(t);
    return is_equal;
}

/* For a root that is not x = 0, so the loop ends. */
static void enclose_real_root(arb_t x, isolated_root *root, const root_question *question)
{
    for (slong bits = ENOUGH_BITS + 2;; bits *= 2) {
        refine_isolated_root(root, bits);
        if (root->is_rational)
            arb_set_fmpq(x, root->value, bits + WORKING_BITS);
        else
            arb_set_interval_arf(x, root->low, root->high, bits + WORKING_BITS);
        map_ball(x, question, false, bits + WORKING_BITS);
        if (arb_rel_accuracy_bits(x) >= ENOUGH_BITS)
            return;
    }
}

found_root round_real_root(isolated_root *root, const root_question *question)
{
    precision of = question->work->precision;
    found_root found = {.multiplicity = (int32_t)root->multiplicity};
    if (root_equals(root, 0, question))
        return found;
    acb_t x;
    acb_init(x);
    enclose_real_root(acb_realref(x), root, question);
    found.re = nearest_to_ball(acb_realref(x), of);
    if (isinf(found.re) || !root_equals(root, found.re, question))
        found.error = distance_to_ball(x, &found, of);
    acb_clear(x);
    return found;
}

/* Whether the number is this disc's root, as far as a short evaluation without rounding shows. */
static bool is_exact_root(const found_root *root, const root_disc *disc, const fmpz_poly_t factor)
{
    acb_t z, value;
    mag_t distance;
    acb_init(z);
    acb_init(value);
    mag_init(distance);
    acb_set_d_d(z, root->re, root->im);
    acb_sub(value, z, disc->centre, WORKING_BITS);
    acb_get_mag(distance, value);
    mag_mul_2exp_si(distance, distance, -1);
    bool is_exact = mag_cmp(distance, disc->radius) <= 0;
    if (is_exact) {
        arb_fmpz_poly_evaluate_acb(value, factor, z, 8 * (slong)WORKING_BITS);
        is_exact = acb_is_zero(value);
    }
    acb_clear(z);
    acb_clear(value);
    mag_clear(distance);
    return is_exact;
}

found_root round_complex_root(const root_disc *disc, const fmpz_poly_t factor,
                              const root_question *question)
{
    precision of = question->work->precision;
    slong bits = disc->precision + WORKING_BITS;
    acb_t x;
    acb_init(x);
    acb_set(x, disc->centre);
    acb_add_error_mag(x, disc->radius);
    map_ball(acb_realref(x), question, false, bits);
    map_ball(acb_imagref(x), question, true, bits);
    double least = of == PRECISION_F64 ? DBL_TRUE_MIN : (double)FLT_TRUE_MIN;
    found_root found = {.re = nearest_to_ball(acb_realref(x), of),
                        .im = fmax(nearest_to_ball(acb_imagref(x), of), least)};
    found.error = distance_to_ball(x, &found, of);
    bool is_mapped = !fmpq_is_zero(question->offset) || !fmpq_is_one(question->scale);
    if (!is_mapped && isfinite(found.error) && is_exact_root(&found, disc, factor))
        found.error = 0;
    acb_clear(x);
    return found;
}
