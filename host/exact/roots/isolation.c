/* Isolates the roots of a square-free integer polynomial by Aberth's iteration in ball arithmetic.
 *
 * Arb's arb_fmpz_poly_complex_roots does the same job, and in Arb 2.23 it took longer for 72 bits:
 * 3 to 5 times at degrees 3 to 10, 17 times at degree 40, 110 times at degree 150, and 85 times on
 * Mignotte's polynomial of degree 20. Here the estimates come from hardware arithmetic, and each
 * root has its own precision, so one tight cluster does not slow the others. Both the rounds and
 * the precision are bounded too, so no input can hang the search or exhaust memory. */
#include "exact/roots/discs.h"

enum {
    IMAGINARY_BITS = 60, /* known of an imaginary part, so that it rounds well */
    ROUNDS_BETWEEN_RESTARTS = 6
};

typedef struct workspace {
    acb_t value, slope, sum, term;
    mag_t bound, size;
} workspace;

/* p'/p is the sum of 1 / (z - root), so some root is within degree |p / p'| of z. Raises the
 * precision until that settles the disc, or p is known well enough for a step. */
static bool measure_disc(const root_discs *all, root_disc *disc, workspace *work, refusal *why)
{
    for (;; disc->precision *= 2) {
        if (!size_allowed((double)all->count + 16, (double)disc->precision, "a root", why))
            return false;
        arb_fmpz_poly_evaluate_acb(work->value, all->polynomial, disc->centre, disc->precision);
        arb_fmpz_poly_evaluate_acb(work->slope, all->derivative, disc->centre, disc->precision);
        acb_get_mag(disc->radius, work->value);
        acb_get_mag_lower(work->bound, work->slope);
        mag_div(disc->radius, disc->radius, work->bound);
        mag_mul_ui(disc->radius, disc->radius, (ulong)all->count);
        acb_get_mag_lower(work->size, disc->centre);
        mag_mul_2exp_si(work->size, work->size, -disc->goal);
        disc->is_settled = mag_cmp(disc->radius, work->size) <= 0;
        if (disc->is_settled || acb_rel_accuracy_bits(work->value) >= 16)
            return true;
    }
}

/* The sum of 1 / (z - other centre). */
static void sum_repulsion(const root_discs *all, const root_disc *disc, workspace *work)
{
    double re = 0, im = 0;
    acb_zero(work->sum);
    for (const root_disc *other = all->discs; other < all->discs + all->count; other++) {
        double apart[2];
        if (rounded_centres_differ(disc, other, apart)) {
            double weight = 1 / (apart[0] * apart[0] + apart[1] * apart[1]);
            re += apart[0] * weight;
            im -= apart[1] * weight;
        } else if (!acb_equal(disc->centre, other->centre)) {
            acb_sub(work->term, disc->centre, other->centre, FIRST_GOAL_BITS);
            acb_inv(work->term, work->term, FIRST_GOAL_BITS);
            acb_add(work->sum, work->sum, work->term, disc->precision);
        }
    }
    acb_set_d_d(work->term, re, im);
    acb_add(work->sum, work->sum, work->term, disc->precision);
}

/* A step that is not much shorter than the last is turned a little. That breaks any symmetry which
 * holds the centres on a line where no root is. */
static void move_disc(const root_discs *all, root_disc *disc, workspace *work)
{
    acb_ptr step = work->value;
    sum_repulsion(all, disc, work);
    acb_submul(work->slope, work->value, work->sum, disc->precision);
    acb_get_mid(work->slope, work->slope);
    acb_div(step, work->value, work->slope, disc->precision);
    if (!acb_is_finite(step))
        acb_mul_2exp_si(step, disc->centre, -disc->goal / 2);
    acb_get_mag(work->size, step);
    mag_mul_2exp_si(work->bound, work->size, 2);
    if (mag_cmp(work->bound, disc->last_step) > 0) {
        acb_set_d_d(work->term, 1, 0x1p-4);
        acb_mul(step, step, work->term, disc->precision);
    }
    mag_set(disc->last_step, work->size);
    acb_sub(disc->centre, disc->centre, step, disc->precision);
    acb_get_mid(disc->centre, disc->centre);
    round_centre(disc);
}

/* With all discs settled: sharpens those that prove too little, and says if there were none. */
static bool discs_suffice(root_discs *all, workspace *work)
{
    group_discs(all, true);
    bool suffice = true;
    for (root_disc *disc = all->discs; disc < all->discs + all->count; disc++) {
        mag_mul_2exp_si(work->bound, disc->radius, IMAGINARY_BITS);
        bool is_vague = !disc_meets_axis(disc) &&
                        arf_cmpabs_mag(arb_midref(acb_imagref(disc->centre)), work->bound) < 0;
        if (is_vague || disc->cluster != NO_CLUSTER) {
            sharpen_disc(disc);
            suffice = false;
        }
    }
    return suffice;
}

static bool iterate_in_balls(root_discs *all, workspace *work, refusal *why)
{
    for (slong round = 1; round <= 2000 + 20 * all->count; round++) {
        bool all_settled = true;
        for (root_disc *disc = all->discs; disc < all->discs + all->count; disc++) {
            if (!disc->is_settled && !measure_disc(all, disc, work, why))
                return false;
            if (!disc->is_settled)
                move_disc(all, disc, work);
            all_settled = all_settled && disc->is_settled;
        }
        if (all_settled && discs_suffice(all, work))
            return true;
        if ((all_settled || round % ROUNDS_BETWEEN_RESTARTS == 0) && !restart_clusters(all))
            return refuse_memory(why);
    }
    return refuse(why, HORNER_ERROR_LIMIT, "the roots could not be told apart");
}

bool isolate_discs(root_discs *all, refusal *why)
{
    workspace work;
    acb_struct *balls[] = {work.value, work.slope, work.sum, work.term};
    const size_t ball_count = sizeof balls / sizeof(acb_ptr);
    for (size_t i = 0; i < ball_count; i++)
        acb_init(balls[i]);
    mag_init(work.bound);
    mag_init(work.size);
    bool done = iterate_in_balls(all, &work, why);
    for (size_t i = 0; i < ball_count; i++)
        acb_clear(balls[i]);
    mag_clear(work.bound);
    mag_clear(work.size);
    return done;
}
