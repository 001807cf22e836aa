/* Cuts the interval, from left to right, into subintervals that hold no root or one simple root.
 *
 * Subintervals end on multiples of a power of two. So a root with few bits, such as a whole number,
 * comes to be an end, where it is divided out with its multiplicity. */
#ifndef HORNER_KERNELS_ROOTS_INTERVAL_BRACKETS_H
#define HORNER_KERNELS_ROOTS_INTERVAL_BRACKETS_H

#include "kernels/roots/interval/bernstein.h"
#include "kernels/roots/interval/list_of_roots.h"

/* An end that is too near a root moves on by this share of the spacing, which is off the next few
 * finer grids. */
#define SIDESTEP REAL(0.3125)

/* An end of the interval that is too near a root moves out by this share of its width. */
#define WIDENING REAL(0x1p-6)

/* A value under the first number times its bound is taken for rounding noise. If a subinterval
 * starts there and fails, although its distance from 0 is the second times its width, no shorter
 * one is tried. */
#define NOISE_MARGIN 2
#define SHORT_SUBINTERVAL_RATIO 16

typedef struct root_bracket {
    vreal low, high, start;
} root_bracket;

typedef struct bracket_list {
    root_bracket slots[TOP_DEGREE];
    vreal count;
    vreal first_sign; /* of p before the first root */
    int length;       /* no lane has more brackets than this */
} bracket_list;

/* The subinterval to try next. All before it is settled. */
typedef struct subinterval_search {
    vreal a, b, spacing;
    vreal low, high; /* the interval, or a little more */
    vmask is_active, has_sidestepped;
} subinterval_search;

FUNCTION vreal power_below(vreal a)
{
    return vreal_of(bits_of(a) & splat_bits(INFINITY_BITS));
}

FUNCTION void add_bracket(bracket_list *list, vmask has_root, vreal a, vreal b,
                          const bernstein_form *form)
{
    const root_bracket found = {a, b, vfma(polygon_crossing(form), b - a, a)};
    for (int i = 0; i < list->length; i++) {
        const vmask is_here = has_root & equal(list->count, splat((real)i));
        list->slots[i].low = choose(is_here, found.low, list->slots[i].low);
        list->slots[i].high = choose(is_here, found.high, list->slots[i].high);
        list->slots[i].start = choose(is_here, found.start, list->slots[i].start);
    }
    if (list->length < TOP_DEGREE &&
        any_lane(has_root & equal(list->count, splat((real)list->length))))
        list->slots[list->length++] = found;
    list->first_sign =
        choose(has_root & equal(list->count, splat(0)), form->sign, list->first_sign);
    list->count += zero_unless(has_root, splat(1));
}

/* After a settled subinterval the grid gets coarser, and after any other finer. */
FUNCTION void move_to_next_subinterval(interval_row *p, subinterval_search *search,
                                       vmask is_settled, vmask sidesteps)
{
    const vreal finer = power_below((search->b - search->a) * splat(REAL(0.75)));
    const vreal spacing = choose(is_settled, search->spacing + search->spacing,
                                 choose(sidesteps, search->spacing, finer));
    const vreal a = choose(is_settled, search->b, search->a);
    const vreal rounder = spacing * splat(REAL(0.75) / UNIT_ROUNDOFF);
    const vreal nearest = (a + rounder) - rounder;
    const vreal b = choose(sidesteps, vfma(spacing, splat(SIDESTEP), search->b),
                           nearest + zero_unless(less_equal(nearest, a), spacing));
    const vmask can_go_on = less(a, b) & less_equal(splat(LEAST_ORDINARY), spacing);
    p->is_certain &= can_go_on | mask_not(search->is_active);
    search->is_active &= can_go_on;
    search->a = a;
    search->b = vmin(b, search->high);
    search->spacing = spacing;
    search->has_sidestepped = sidesteps;
}

/* The lanes that `begin` take the whole interval as their next subinterval. */
FUNCTION void begin_search(interval_row *p, subinterval_search *search, bracket_list *brackets,
                           vmask begin)
{
    bound_range(p, search->low, search->high);
    search->a = choose(begin, search->low, search->a);
    search->b = choose(begin, search->high, search->b);
    search->spacing = choose(begin, power_below(search->high - search->low), search->spacing);
    search->is_active = (search->is_active | begin) & p->is_certain;
    search->has_sidestepped &= mask_not(begin);
    brackets->count = zero_unless(mask_not(begin), brackets->count);
}

/* Returns the lanes in which x is a root that could be divided out. */
FUNCTION vmask take_exact_root(interval_row *p, root_list *roots, vreal x, vmask wanted)
{
    const vreal multiplicity = divide_out(p, x, wanted);
    const vmask is_root = less(splat(0), multiplicity);
    if (any_lane(is_root))
        insert_root(roots, x, splat(0),
                    zero_unless(less_equal(p->low, x) & less_equal(x, p->high), multiplicity));
    return is_root;
}

/* The ends, and 0, where no error but 0 meets a relative tolerance. */
FUNCTION void take_plain_roots(interval_row *p, root_list *roots)
{
    const vmask surrounds_origin = less(p->low, splat(0)) & less(splat(0), p->high);
    if (!any_lane(seems_to_vanish(p, p->low) | seems_to_vanish(p, p->high) | is_zero(p->terms[0])))
        return;
    const int points = any_lane(surrounds_origin) ? 3 : 2;
    for (int i = 0; i < points; i++)
        take_exact_root(p, roots, i == 0 ? p->low : (i == 1 ? p->high : splat(0)),
                        i < 2 ? every_lane(true) : surrounds_origin);
}

FUNCTION vmask is_in_noise(const interval_row *p, vreal x, vreal value)
{
    return less(vabs(value), rounding_bound(p, vabs(x)) * splat(NOISE_MARGIN));
}

/* Moves out, once, an end of the interval at which p has no sign. Returns those lanes. */
FUNCTION vmask widen_search(interval_row *p, subinterval_search *search, const bernstein_form *form)
{
    vmask at_low = search->is_active & equal(search->a, p->low) & equal(search->low, p->low) &
                   less_equal(form->coefficients[0], form->bound);
    vmask at_high = search->is_active & equal(search->b, p->high) & equal(search->high, p->high) &
                    mask_not(has_sign_at_end(form));
    if (!any_lane(at_low | at_high))
        return every_lane(false);
    at_low &= is_in_noise(p, p->low, form->coefficients[0]);
    at_high &= is_in_noise(p, p->high, form->coefficients[TOP_DEGREE]);
    const vreal margin = (p->high - p->low) * splat(WIDENING);
    search->low = choose(at_low, p->low - margin, search->low);
    search->high = choose(at_high, p->high + margin, search->high);
    p->is_certain &= is_ordinary(search->low) & is_ordinary(search->high) &
                     (less(search->low, p->low) | mask_not(at_low)) &
                     (less(p->high, search->high) | mask_not(at_high));
    return at_low | at_high;
}

FUNCTION vmask is_lost_in_noise(const subinterval_search *search, const bernstein_form *form)
{
    return less(form->coefficients[0], form->bound * splat(NOISE_MARGIN)) &
           less((search->b - search->a) * splat(SHORT_SUBINTERVAL_RATIO), vabs(search->a));
}

/* Exact roots go to `roots`, and leave p. A lane that finds one begins again, so that its brackets
 * are all those of the last quotient. */
FUNCTION void find_brackets(interval_row *p, root_list *roots, bracket_list *brackets)
{
    subinterval_search search = {p->low,  p->high,           splat(0),         p->low,
                                 p->high, every_lane(false), every_lane(false)};
    brackets->count = brackets->first_sign = splat(0);
    brackets->length = 0;
    take_plain_roots(p, roots);
    begin_search(p, &search, brackets, every_lane(true));
    for (int turn = 0; turn < SUBINTERVAL_LIMIT(TOP_DEGREE) && any_lane(search.is_active); turn++) {
        bernstein_form form;
        expand_on_subinterval(p, search.a, search.b, &form);
        const vmask is_settled = search.is_active & changes_sign_at_most_once(&form);
        const vmask has_root = is_settled & less(form.coefficients[TOP_DEGREE], splat(0));
        if (any_lane(has_root))
            add_bracket(brackets, has_root, search.a, search.b, &form);
        const vreal end = search.b;
        const vmask is_inside = less(end, search.high);
        search.is_active &= is_inside | mask_not(is_settled);
        if (!any_lane(search.is_active))
            break;
        const vmask widens = widen_search(p, &search, &form);
        const vmask gives_up =
            search.is_active & is_lost_in_noise(&search, &form) & mask_not(is_settled | widens);
        p->is_certain &= mask_not(gives_up);
        search.is_active &= mask_not(gives_up | widens);
        const vmask meets_root = search.is_active & is_inside &
                                 mask_not(has_sign_at_end(&form) | search.has_sidestepped);
        move_to_next_subinterval(p, &search, is_settled, meets_root);
        if (any_lane(meets_root | widens))
            begin_search(p, &search, brackets, widens | take_exact_root(p, roots, end, meets_root));
    }
    p->is_certain &= mask_not(search.is_active);
}

#endif
