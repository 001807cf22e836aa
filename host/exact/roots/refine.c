/* The bound is proved in docs/root-proofs.md, under "Refining one root". */
#include "exact/roots/refine.h"

#include "common/rounding.h"
#include "common/series.h"
#include "exact/roots/rounding.h"
#include "exact/rounded/ball_series.h"

#include <math.h>

enum {
    /* The precision of the sums doubles, from FIRST_BITS, until they have GOOD_BITS. */
    FIRST_BITS = 192,
    MOST_BITS = 1 << 17,
    GOOD_BITS = 64,
    /* An iterate can hold the sum of any two doubles. */
    ITERATE_BITS = 4096,
    MOST_REFINING_STEPS = 8,
    /* At a multiple root each step is at least half the last. So steps that shrink by more bits
     * than there are steps have found a simple root. */
    MOST_CONDITION_STEPS = 80,
    CONVERGED_BITS = 96
};

static bool is_accurate(const acb_t ball)
{
    return acb_is_exact(ball) || acb_rel_accuracy_bits(ball) >= GOOD_BITS;
}

static void subtract_offset(acb_t difference, const root_row *row, const acb_t x)
{
    arb_t offset;
    arb_init(offset);
    set_exact_sum(offset, row->mapping.offset, row->mapping.offset_tail);
    acb_sub_arb(difference, x, offset, ITERATE_BITS);
    arb_clear(offset);
}

/* Sets `step` to Newton's, q / q', and `slope` to |p'|. With powers down to t^-K, q is t^K (p - y),
 * so q' / q = p' / (p - y) + K / (x - offset). Returns false at a pole, or if the sums would take
 * too many bits. Where q' is 0 the step is not finite, except that a root has the step 0. */
static bool newton_step_in_balls(const root_row *row, const acb_t x, acb_t step, mag_t slope)
{
    double y[2];
    task_point(row->work, row->at.outer, row->at.inner, y);
    acb_ptr sums = _acb_vec_init(2);
    bool is_finite = true, is_known = false;
    for (slong bits = FIRST_BITS; is_finite && !is_known && bits <= MOST_BITS; bits *= 2) {
        is_finite =
            differentiate_on_balls(row->work, row->at.outer, row->at.inner, x, sums, 2, bits);
        acb_set_d_d(step, y[0], y[1]);
        acb_sub(sums, sums, step, bits);
        is_known = is_finite && is_accurate(sums) && is_accurate(sums + 1);
    }
    acb_get_mag(slope, sums + 1);
    if (row->work->lowest_power < 0) {
        subtract_offset(step, row, x);
        acb_div(step, sums, step, FIRST_BITS);
        acb_submul_si(sums + 1, step, row->work->lowest_power, FIRST_BITS);
    }
    acb_zero(step);
    if (!acb_is_zero(sums))
        acb_div(step, sums, sums + 1, FIRST_BITS);
    _acb_vec_clear(sums, 2);
    return is_known;
}

/* ---- A proved root ---- */

/* The number of the precision that is nearest to the ball's middle; but 0, `low` or `high` if the
 * ball holds one, since only a step from there can tell that from the root. */
static double number_in_ball(const arb_t ball, precision of, double low, double high)
{
    const double preferred[] = {0, low, high};
    double number = rounded_to(of, arf_get_d(arb_midref(ball), ARF_RND_NEAR));
    arf_t candidate;
    arf_init(candidate);
    for (int i = 2; i >= 0; i--) {
        arf_set_d(candidate, preferred[i]);
        if (isfinite(preferred[i]) && arb_contains_arf(ball, candidate))
            number = preferred[i];
    }
    arf_clear(candidate);
    return number;
}

static void widen_ball(acb_t ball, const mag_t radius, bool is_real)
{
    if (is_real)
        arb_add_error_mag(acb_realref(ball), radius);
    else
        acb_add_error_mag(ball, radius);
}

/* Encloses the root in `ball`, by a step from x, which is at least gap / 2 from the other roots. */
static bool enclose_by_newton(const root_row *row, const found_root *x, double gap, acb_t ball)
{
    acb_t step;
    mag_t length, ratio;
    acb_init(step);
    mag_init(length);
    mag_init(ratio);
    acb_set_d_d(ball, x->re, x->im);
    bool is_proved = newton_step_in_balls(row, ball, step, length);
    acb_get_mag(length, step);
    mag_set_d_lower(ratio, gap);
    mag_div(ratio, length, ratio);
    mag_mul_ui(ratio, ratio, 4 * (ulong)row->work->degree);
    is_proved &= mag_cmp_2exp_si(ratio, 0) <= 0;
    mag_mul(length, length, ratio);
    acb_sub(ball, ball, step, ITERATE_BITS);
    widen_ball(ball, length, x->im == 0);
    acb_clear(step);
    mag_clear(length);
    mag_clear(ratio);
    return is_proved;
}

static refinement compare_with_interval(const root_row *row, const arb_t ball)
{
    arb_t low, high;
    arb_init(low);
    arb_init(high);
    arb_set_d(low, row->low);
    arb_set_d(high, row->high);
    const refinement place = arb_le(low, ball) && arb_le(ball, high)   ? REFINED_INSIDE
                             : arb_lt(ball, low) || arb_lt(high, ball) ? REFINED_OUTSIDE
                                                                       : NOT_REFINED;
    arb_clear(low);
    arb_clear(high);
    return place;
}

/* Steps until the ball gives back the number from which it was found, which becomes *x. */
static bool converge_on_number(const root_row *row, const found_root *start, double gap, acb_t ball,
                               found_root *x)
{
    const precision of = row->work->precision;
    for (int step = 0; step < MOST_REFINING_STEPS; step++) {
        const double re = number_in_ball(acb_realref(ball), of, row->low, row->high);
        const double im = number_in_ball(acb_imagref(ball), of, 0, 0);
        if (step > 0 && re == x->re && im == x->im)
            return true;
        x->re = re;
        x->im = im;
        const double from_root = fabs(re - start->re) + fabs(im - start->im) + start->error;
        if (!(from_root < gap / 4) || (im == 0) != (start->im == 0) ||
            !enclose_by_newton(row, x, gap, ball))
            return false;
    }
    return false;
}

refinement refine_simple_root(const root_row *row, double gap, found_root *root)
{
    acb_t ball;
    mag_t radius;
    acb_init(ball);
    mag_init(radius);
    acb_set_d_d(ball, root->re, root->im);
    mag_set_d(radius, root->error);
    widen_ball(ball, radius, root->im == 0);
    found_root x = *root;
    const refinement place = converge_on_number(row, root, gap, ball, &x)
                                 ? compare_with_interval(row, acb_realref(ball))
                                 : NOT_REFINED;
    if (place != NOT_REFINED) {
        x.error = distance_to_ball(ball, &x, row->work->precision);
        *root = x;
    }
    acb_clear(ball);
    mag_clear(radius);
    release_flint_caches();
    return place;
}

/* ---- A condition number ---- */

/* From x, whose steps it may not take further than `reach` from `centre`. Sets `slope` to |p'| at
 * the last iterate, which x becomes; to 0 if the steps shrank, but only as at a multiple root.
 */
static bool follow_newton(const root_row *row, const acb_t centre, const mag_t reach, acb_t x,
                          mag_t slope)
{
    acb_t step;
    mag_t first, length, distance;
    acb_init(step);
    mag_init(first);
    mag_init(length);
    mag_init(distance);
    bool is_near = true, has_converged = false;
    for (int count = 0; is_near && !has_converged && count < MOST_CONDITION_STEPS; count++) {
        is_near = newton_step_in_balls(row, x, step, slope);
        acb_get_mag(length, step);
        if (count == 0)
            mag_set(first, length);
        mag_div(length, length, first);
        has_converged = acb_is_zero(step) || mag_cmp_2exp_si(length, -CONVERGED_BITS) <= 0;
        acb_sub(x, x, step, 2 * (slong)FIRST_BITS);
        acb_sub(step, x, centre, FIRST_BITS);
        acb_get_mag(distance, step);
        is_near &= mag_cmp(distance, reach) <= 0;
        acb_get_mid(x, x);
    }
    if (!has_converged)
        mag_zero(slope);
    is_near &= has_converged || mag_cmp_2exp_si(length, -4) <= 0;
    acb_clear(step);
    mag_clear(first);
    mag_clear(length);
    mag_clear(distance);
    return is_near;
}

/* The sum of the moduli of y and the terms at x, over `divisor`. They are taken at x - offset,
 * which a double holds well enough however coarse x is. */
static double size_over(const root_row *row, const acb_t x, const mag_t divisor)
{
    task centred = *row->work;
    centred.operands[MAPPING_FIRSTS] = centred.operands[MAPPING_SECONDS] = (operand){0};
    task_set_mapping(&centred, (task_mapping){0, row->mapping.scale, 0, row->mapping.scale_tail});
    acb_t difference;
    mag_t size;
    acb_init(difference);
    mag_init(size);
    subtract_offset(difference, row, x);
    const double point[2] = {arf_get_d(arb_midref(acb_realref(difference)), ARF_RND_NEAR),
                             arf_get_d(arb_midref(acb_imagref(difference)), ARF_RND_NEAR)};
    double y[2];
    task_point(row->work, row->at.outer, row->at.inner, y);
    const series_estimate there = estimate_series(&centred, row->at.outer, row->at.inner, point, y);
    int exponent;
    mag_set_d(size, (double)frexpl(there.size, &exponent));
    mag_mul_2exp_si(size, size, (slong)exponent + there.exponent);
    mag_div(size, size, divisor);
    const double quotient = mag_get_d(size);
    acb_clear(difference);
    mag_clear(size);
    return quotient;
}

double condition_at_true_root(const root_row *row, const found_root *root)
{
    /* In errors from the rounded root, which may lie between two roots, where p' is 0. */
    static const double starts[] = {0, 1, -1, 0.5, -0.5, 0.25, -0.25};
    acb_t centre, x;
    mag_t reach, slope;
    acb_init(centre);
    acb_init(x);
    mag_init(reach);
    mag_init(slope);
    acb_set_d_d(centre, root->re, root->im);
    mag_set_d(reach, 1.5 * root->error);
    bool is_found = false;
    for (size_t i = 0; !is_found && i < sizeof starts / sizeof *starts; i++) {
        acb_set(x, centre);
        set_exact_sum(acb_realref(x), root->re, starts[i] * root->error);
        is_found = follow_newton(row, centre, reach, x, slope);
    }
    acb_get_mag(reach, x);
    if (root->re != 0 || root->im != 0)
        mag_mul(slope, slope, reach);
    const double condition = is_found ? size_over(row, x, slope) : (double)NAN;
    acb_clear(centre);
    acb_clear(x);
    mag_clear(reach);
    mag_clear(slope);
    release_flint_caches();
    return condition;
}
