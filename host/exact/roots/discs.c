#include "exact/roots/discs.h"

#include <math.h>
#include <stdlib.h>

enum {
    GUARD_BITS = 56,
    ROUNDED_EXPONENT_LIMIT = 450 /* so that the square of a difference stays in range */
};

void round_centre(root_disc *disc)
{
    const arf_struct *re = arb_midref(acb_realref(disc->centre));
    const arf_struct *im = arb_midref(acb_imagref(disc->centre));
    const arf_struct *larger = arf_cmpabs(re, im) > 0 ? re : im;
    bool fits = arf_cmpabs_2exp_si(larger, ROUNDED_EXPONENT_LIMIT) < 0 &&
                arf_cmpabs_2exp_si(larger, -ROUNDED_EXPONENT_LIMIT) > 0;
    disc->rounded_centre[0] = fits ? arf_get_d(re, ARF_RND_DOWN) : (double)NAN;
    disc->rounded_centre[1] = fits ? arf_get_d(im, ARF_RND_DOWN) : (double)NAN;
}

bool rounded_centres_differ(const root_disc *a, const root_disc *b, double difference[2])
{
    difference[0] = a->rounded_centre[0] - b->rounded_centre[0];
    difference[1] = a->rounded_centre[1] - b->rounded_centre[1];
    return fabs(difference[0]) + fabs(difference[1]) >
           0x1p-28 * (fabs(a->rounded_centre[0]) + fabs(a->rounded_centre[1]));
}

void place_disc(root_disc *disc, const acb_t origin, wide_complex offset)
{
    acb_set_d_d(disc->centre, offset.re, offset.im);
    acb_mul_2exp_si(disc->centre, disc->centre, offset.exponent);
    if (origin != NULL)
        acb_add(disc->centre, disc->centre, origin, disc->precision);
    acb_get_mid(disc->centre, disc->centre);
    mag_inf(disc->radius);
    mag_inf(disc->last_step);
    disc->is_settled = false;
    round_centre(disc);
}

bool init_root_discs(root_discs *all, const fmpz_poly_t polynomial, refusal *why)
{
    slong degree = fmpz_poly_degree(polynomial);
    *all = (root_discs){.polynomial = polynomial};
    fmpz_poly_init(all->derivative);
    fmpz_poly_derivative(all->derivative, polynomial);
    all->discs = calloc((size_t)degree, sizeof *all->discs);
    wide_complex *estimates = calloc((size_t)degree, sizeof *estimates);
    bool done =
        all->discs != NULL && estimates != NULL && estimate_integer_roots(estimates, polynomial);
    for (; done && all->count < degree; all->count++) {
        root_disc *disc = &all->discs[all->count];
        acb_init(disc->centre);
        mag_init(disc->radius);
        mag_init(disc->last_step);
        disc->goal = FIRST_GOAL_BITS;
        disc->precision = FIRST_GOAL_BITS + GUARD_BITS;
        place_disc(disc, NULL, estimates[all->count]);
    }
    free(estimates);
    return done || refuse_memory(why);
}

void clear_root_discs(root_discs *all)
{
    for (slong i = 0; i < all->count; i++) {
        acb_clear(all->discs[i].centre);
        mag_clear(all->discs[i].radius);
        mag_clear(all->discs[i].last_step);
    }
    free(all->discs);
    fmpz_poly_clear(all->derivative);
}

void sharpen_disc(root_disc *disc)
{
    disc->goal *= 2;
    disc->precision = FLINT_MAX(disc->precision, disc->goal + GUARD_BITS);
    disc->is_settled = false;
    mag_inf(disc->last_step);
}

bool disc_meets_axis(const root_disc *disc)
{
    return arf_cmpabs_mag(arb_midref(acb_imagref(disc->centre)), disc->radius) <= 0;
}
