/* The bound is proved in docs/root-proofs.md, under "Refining one root". */
#include "exact/roots/refine.h"

#include "common/rounding.h"
#include "common/series.h"
#include "exact/roots/rounding.h"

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

/* Of p - y at a point x, all three times one factor that is not 0. With a lowest power below 0, the
 * slope is that of t^-lowest (p - y), which at a root is the same. */
typedef struct ball_sums {
    acb_t value, slope;
    mag_t size; /* the sum of the moduli of the terms and of y */
} ball_sums;

/* A basis function times a whole number and scale^k, and its derivative in x. Those factors clear
 * every denominator, so enough bits make a sum exact, and a root can be recognised. */
typedef struct scaled_function {
    acb_t value, slope;
} scaled_function;

/* divisor f_(k+1) = of_latest t f_k - of_previous f_(k-1) / (the last divisor). */
typedef struct whole_recurrence {
    slong of_latest, of_previous, divisor;
} whole_recurrence;

static whole_recurrence whole_recurrence_at(int basis, slong k)
{
    if (basis == MONOMIAL || k == 0)
        return (whole_recurrence){1, 0, 1};
    return basis == CHEBYSHEV ? (whole_recurrence){2, 1, 1}
                              : (whole_recurrence){2 * k + 1, k * k, k + 1};
}

/* The state of one summation. */
typedef struct summation {
    slong bits;
    acb_t distance; /* x - offset */
    arb_t scale, scale_squared, factor;
    scaled_function latest, previous;
    acb_t term;
} summation;

static void set_ball_to_sum(arb_t ball, double head, double tail)
{
    arf_t rest;
    arf_init(rest);
    arf_set_d(rest, tail);
    arb_set_d(ball, head);
    arb_add_arf(ball, ball, rest, ITERATE_BITS);
    arf_clear(rest);
}

/* Sets `latest` to the first basis function. */
static void begin_summation(summation *self, const task_mapping *mapping, const acb_t x, slong bits)
{
    self->bits = bits;
    arb_ptr reals[] = {self->scale, self->scale_squared, self->factor};
    acb_ptr balls[] = {self->distance,     self->term,           self->latest.value,
                       self->latest.slope, self->previous.value, self->previous.slope};
    for (size_t i = 0; i < sizeof reals / sizeof(arb_ptr); i++)
        arb_init(reals[i]);
    for (size_t i = 0; i < sizeof balls / sizeof(acb_ptr); i++)
        acb_init(balls[i]);
    set_ball_to_sum(self->factor, mapping->offset, mapping->offset_tail);
    acb_sub_arb(self->distance, x, self->factor, bits);
    set_ball_to_sum(self->scale, mapping->scale, mapping->scale_tail);
    arb_mul(self->scale_squared, self->scale, self->scale, bits);
    acb_one(self->latest.value);
}

static void end_summation(summation *self)
{
    arb_ptr reals[] = {self->scale, self->scale_squared, self->factor};
    acb_ptr balls[] = {self->distance,     self->term,           self->latest.value,
                       self->latest.slope, self->previous.value, self->previous.slope};
    for (size_t i = 0; i < sizeof reals / sizeof(arb_ptr); i++)
        arb_clear(reals[i]);
    for (size_t i = 0; i < sizeof balls / sizeof(acb_ptr); i++)
        acb_clear(balls[i]);
}

/* Adds the latest basis function times re + i im. */
static void add_term(summation *self, double re, double im, ball_sums *sums)
{
    mag_t size;
    mag_init(size);
    acb_set_d_d(self->term, re, im);
    acb_addmul(sums->slope, self->term, self->latest.slope, self->bits);
    acb_mul(self->term, self->term, self->latest.value, self->bits);
    acb_add(sums->value, sums->value, self->term, self->bits);
    acb_get_mag(size, self->term);
    mag_add(sums->size, sums->size, size);
    mag_clear(size);
}

/* Moves on to the next basis function, and gives the sums its factor too. */
static void step_summation(summation *self, whole_recurrence step, ball_sums *sums)
{
    scaled_function *next = &self->previous, *latest = &self->latest;
    const slong bits = self->bits;
    arb_mul_si(self->factor, self->scale_squared, -step.of_previous, bits);
    acb_mul_arb(next->value, next->value, self->factor, bits);
    acb_mul_arb(next->slope, next->slope, self->factor, bits);
    acb_mul_si(self->term, self->distance, step.of_latest, bits);
    acb_addmul(next->value, self->term, latest->value, bits);
    acb_addmul(next->slope, self->term, latest->slope, bits);
    acb_addmul_si(next->slope, latest->value, step.of_latest, bits);
    acb_swap(next->value, latest->value);
    acb_swap(next->slope, latest->slope);

    mag_t size;
    mag_init(size);
    arb_mul_si(self->factor, self->scale, step.divisor, bits);
    acb_mul_arb(sums->value, sums->value, self->factor, bits);
    acb_mul_arb(sums->slope, sums->slope, self->factor, bits);
    arb_get_mag(size, self->factor);
    mag_mul(sums->size, sums->size, size);
    mag_clear(size);
}

/* The target is a term of its own, with the power 0. */
static void sum_in_balls(const root_row *row, const acb_t x, slong bits, ball_sums *sums)
{
    const task *work = row->work;
    const slong lowest = work->lowest_power;
    const slong highest = lowest + last_coefficient(work, row->at.outer, row->at.inner);
    summation self;
    begin_summation(&self, &row->mapping, x, bits);
    acb_zero(sums->value);
    acb_zero(sums->slope);
    mag_zero(sums->size);
    for (slong k = FLINT_MIN(lowest, 0); k <= FLINT_MAX(highest, 0); k++) {
        double parts[2];
        if (lowest <= k && k <= highest) {
            task_element(work, COEFFICIENTS, row->at.outer, row->at.inner, k - lowest, parts);
            add_term(&self, parts[0], parts[1], sums);
        }
        if (k == 0) {
            task_point(work, row->at.outer, row->at.inner, parts);
            add_term(&self, -parts[0], -parts[1], sums);
        }
        if (k < FLINT_MAX(highest, 0))
            step_summation(&self, whole_recurrence_at(work->basis, k), sums);
    }
    end_summation(&self);
}

static bool is_accurate(const acb_t ball)
{
    return acb_is_exact(ball) || acb_rel_accuracy_bits(ball) >= GOOD_BITS;
}

/* Sets `step` to Newton's, p / p', and `sensitivity` to the size over |p'|. Returns false if they
 * would take too many bits. Where p' is 0 neither is finite, except that a root has the step 0. */
static bool newton_step_in_balls(const root_row *row, const acb_t x, acb_t step, mag_t sensitivity)
{
    ball_sums sums;
    acb_init(sums.value);
    acb_init(sums.slope);
    mag_init(sums.size);
    bool is_known = false;
    for (slong bits = FIRST_BITS; !is_known && bits <= MOST_BITS; bits *= 2) {
        sum_in_balls(row, x, bits, &sums);
        is_known = is_accurate(sums.value) && is_accurate(sums.slope);
    }
    acb_zero(step);
    if (!acb_is_zero(sums.value))
        acb_div(step, sums.value, sums.slope, FIRST_BITS);
    acb_get_mag_lower(sensitivity, sums.slope);
    mag_div(sensitivity, sums.size, sensitivity);
    acb_clear(sums.value);
    acb_clear(sums.slope);
    mag_clear(sums.size);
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

/* From x, whose steps it may not take further than `reach` from `centre`. Sets `sensitivity` at the
 * last iterate, which x becomes; to infinity if the steps shrank, but only as at a multiple root.
 */
static bool follow_newton(const root_row *row, const acb_t centre, const mag_t reach, acb_t x,
                          mag_t sensitivity)
{
    acb_t step;
    mag_t first, length, distance;
    acb_init(step);
    mag_init(first);
    mag_init(length);
    mag_init(distance);
    bool is_near = true, has_converged = false;
    for (int count = 0; is_near && !has_converged && count < MOST_CONDITION_STEPS; count++) {
        is_near = newton_step_in_balls(row, x, step, sensitivity);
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
        mag_inf(sensitivity);
    is_near &= has_converged || mag_cmp_2exp_si(length, -4) <= 0;
    acb_clear(step);
    mag_clear(first);
    mag_clear(length);
    mag_clear(distance);
    return is_near;
}

double condition_at_true_root(const root_row *row, const found_root *root)
{
    /* In errors from the rounded root, which may lie between two roots, where p' is 0. */
    static const double starts[] = {0, 1, -1, 0.5, -0.5, 0.25, -0.25};
    acb_t centre, x;
    mag_t reach, sensitivity;
    acb_init(centre);
    acb_init(x);
    mag_init(reach);
    mag_init(sensitivity);
    acb_set_d_d(centre, root->re, root->im);
    mag_set_d(reach, 1.5 * root->error);
    bool is_found = false;
    for (size_t i = 0; !is_found && i < sizeof starts / sizeof *starts; i++) {
        acb_set(x, centre);
        set_ball_to_sum(acb_realref(x), root->re, starts[i] * root->error);
        is_found = follow_newton(row, centre, reach, x, sensitivity);
    }
    acb_get_mag(reach, x);
    if (root->re != 0 || root->im != 0)
        mag_div(sensitivity, sensitivity, reach);
    const double condition = is_found ? mag_get_d(sensitivity) : (double)NAN;
    acb_clear(centre);
    acb_clear(x);
    mag_clear(reach);
    mag_clear(sensitivity);
    release_flint_caches();
    return condition;
}
