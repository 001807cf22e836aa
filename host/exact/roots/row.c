#include "exact/roots/solve.h"

#include "exact/digits/isolated_root.h"
#include "exact/roots/discs.h"
#include "exact/roots/rounding.h"

#include <math.h>
#include <stdlib.h>

typedef struct search {
    const fmpz_poly_struct *re, *im;
    const root_question *question;
    isolated_roots reals;
    root_list *list;
    refusal *why;
} search;

static isolated_root *add_real_root(search *self, const root_factor *factor)
{
    isolated_root *root = &self->reals.roots[self->reals.count++];
    init_isolated_root(root, factor->polynomial, factor->more);
    return root;
}

/* The isolating interval, two radii to each side, lies within the disc of four radii that holds no
 * other root.
 */
static void isolate_from_disc(isolated_root *root, const root_disc *disc)
{
    const arf_struct *middle = arb_midref(acb_realref(disc->centre));
    root->is_rational = mag_is_zero(disc->radius);
    if (root->is_rational) {
        arf_get_fmpq(root->value, middle);
        return;
    }
    arf_set_mag(root->high, disc->radius);
    arf_mul_2exp_si(root->high, root->high, 1);
    arf_sub(root->low, middle, root->high, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_add(root->high, middle, root->high, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_get_fmpq(root->value, root->low);
    root->sign_below = polynomial_sign(root->factor, root->value, disc->precision, &root->guard);
}

static bool is_above_axis(const root_disc *disc)
{
    return !disc_meets_axis(disc) && arf_sgn(arb_midref(acb_imagref(disc->centre))) > 0;
}

/* Of a root z and its conjugate, p^(fewer) vanishes at just the one that is a root more often.
 * Returns 1 if that is z, -1 if it is the conjugate, and 0 if the disc is too wide to tell. */
static int side_with_more(const root_disc *disc, const fmpz_poly_t re, const fmpz_poly_t im)
{
    acb_t z, real_part, turned;
    acb_init(z);
    acb_init(real_part);
    acb_init(turned);
    acb_set(z, disc->centre);
    acb_add_error_mag(z, disc->radius);
    arb_fmpz_poly_evaluate_acb(real_part, re, z, disc->precision);
    arb_fmpz_poly_evaluate_acb(turned, im, z, disc->precision);
    acb_mul_onei(turned, turned);
    acb_add(z, real_part, turned, disc->precision);
    acb_sub(real_part, real_part, turned, disc->precision);
    int side = !acb_contains_zero(z) ? -1 : !acb_contains_zero(real_part) ? 1 : 0;
    acb_clear(z);
    acb_clear(real_part);
    acb_clear(turned);
    return side;
}

static void add_pair(root_list *list, found_root root, slong above, slong below)
{
    if (above > 0)
        list->roots[list->count++] = (found_root){root.re, root.im, root.error, (int32_t)above};
    if (below > 0)
        list->roots[list->count++] = (found_root){root.re, -root.im, root.error, (int32_t)below};
}

/* For a factor with `fewer` below `more`, which has no real root. */
static bool add_unequal_pairs(search *self, const root_factor *factor, root_discs *all)
{
    fmpz_poly_t re, im;
    fmpz_poly_init(re);
    fmpz_poly_init(im);
    fmpz_poly_nth_derivative(re, self->re, (ulong)factor->fewer);
    fmpz_poly_nth_derivative(im, self->im, (ulong)factor->fewer);
    const int64_t count_before = self->list->count;
    bool is_decided = false;
    while (!is_decided && isolate_discs(all, self->why)) {
        is_decided = true;
        self->list->count = count_before;
        for (root_disc *disc = all->discs; disc < all->discs + all->count; disc++) {
            if (!is_above_axis(disc))
                continue;
            int side = side_with_more(disc, re, im);
            if (side == 0) {
                sharpen_disc(disc);
                is_decided = false;
                continue;
            }
            add_pair(self->list, round_complex_root(disc, factor->polynomial, self->question),
                     side > 0 ? factor->more : factor->fewer,
                     side > 0 ? factor->fewer : factor->more);
        }
    }
    fmpz_poly_clear(re);
    fmpz_poly_clear(im);
    return is_decided;
}

static void note_dropped_pair(search *self, const root_disc *disc, const root_factor *factor)
{
    const root_question *question = self->question;
    if (question->rounded.work == NULL || self->list->dropped_nearly_real_pair)
        return;
    found_root pair = round_complex_root(disc, factor->polynomial, question);
    self->list->dropped_nearly_real_pair = pair_is_nearly_real(&question->rounded, &pair);
}

static bool add_roots_of_discs(search *self, const root_factor *factor, root_discs *all)
{
    if (factor->fewer != factor->more)
        return add_unequal_pairs(self, factor, all);
    if (!isolate_discs(all, self->why))
        return false;
    for (const root_disc *disc = all->discs; disc < all->discs + all->count; disc++) {
        if (disc_meets_axis(disc))
            isolate_from_disc(add_real_root(self, factor), disc);
        else if (is_above_axis(disc) && self->question->work->integers[REAL_ONLY])
            note_dropped_pair(self, disc, factor);
        else if (is_above_axis(disc))
            add_pair(self->list, round_complex_root(disc, factor->polynomial, self->question),
                     factor->more, factor->more);
    }
    return true;
}

static bool add_roots_of_factor(search *self, const root_factor *factor)
{
    const fmpz *coefficients = factor->polynomial->coeffs;
    if (fmpz_poly_degree(factor->polynomial) == 1) {
        isolated_root *root = add_real_root(self, factor);
        root->is_rational = true;
        fmpq_set_fmpz_frac(root->value, coefficients, coefficients + 1);
        fmpq_neg(root->value, root->value);
        return true;
    }
    root_discs all;
    bool done = init_root_discs(&all, factor->polynomial, self->why) &&
                add_roots_of_discs(self, factor, &all);
    clear_root_discs(&all);
    return done;
}

static bool add_wanted_real_roots(search *self)
{
    const root_question *question = self->question;
    isolated_roots *reals = &self->reals;
    bool picks = question->work->integers[PICKS_ONE];
    bool done = true;
    fmpq_t t;
    fmpq_init(t);
    for (int side = -1; side <= 1; side += 2) {
        const extended_rational *end = side < 0 ? &question->low : &question->high;
        if (end->infinite == 0) {
            to_own_variable(t, end->value, question);
            drop_roots_beyond(reals, t, side);
        }
    }
    if (picks)
        sort_isolated_roots(reals);
    if (picks && question->pick_point.infinite == 0) {
        to_own_variable(t, question->pick_point.value, question);
        done = keep_nearest_root(reals, t, self->why);
    }
    fmpq_clear(t);
    slong picked = question->pick_point.infinite > 0 ? reals->count - 1 : 0;
    for (slong i = 0; done && i < reals->count; i++)
        if (!picks || i == picked)
            self->list->roots[self->list->count++] = round_real_root(&reals->roots[i], question);
    return done;
}

bool list_exact_roots(root_list *list, const fmpz_poly_t re, const fmpz_poly_t im,
                      const root_question *question, refusal *why)
{
    search self = {.re = re, .im = im, .question = question, .list = list, .why = why};
    self.reals.capacity = FLINT_MAX(re->length, im->length);
    self.reals.roots = calloc((size_t)self.reals.capacity, sizeof *self.reals.roots);
    if (self.reals.roots == NULL)
        return refuse_memory(why);
    root_factors factors = {0};
    bool done = factor_square_free(&factors, re, im, question->work->integers[REAL_ONLY], why);
    for (slong i = 0; done && i < factors.count; i++)
        done = add_roots_of_factor(&self, &factors.factors[i]);
    done = done && add_wanted_real_roots(&self);
    clear_isolated_roots(&self.reals);
    clear_root_factors(&factors);
    return done;
}
