/* Exact root counting, which isolates every real root before any digit is chosen.
 *
 * Vincent's method. By Descartes' rule a polynomial has as many positive roots as its coefficients
 * have changes of sign, or fewer by an even number. So 0 changes mean none and 1 means one. With
 * more, the positive axis is split at 1 and each part is mapped onto the whole axis again, by
 * Horner's reduction of the roots. For a square-free polynomial this always ends. */
#include "exact/digits/isolated_root.h"

#include "common/growth.h"
#include "exact/digits/mobius_interval.h"

#include <stdlib.h>

enum {
    STALLS_BEFORE_AIMING = 8
};

typedef struct search {
    isolated_roots *list;
    const fmpz_poly_struct *factor;
    slong multiplicity;
    bool is_reflected; /* the intervals are those of p(-x) */
    mobius_interval *waiting;
    refusal *why;
} search;

void reflect_polynomial(fmpz_poly_t polynomial)
{
    for (slong power = 1; power < polynomial->length; power += 2)
        fmpz_neg(polynomial->coeffs + power, polynomial->coeffs + power);
}

static isolated_root *add_root(const search *state)
{
    isolated_roots *list = state->list;
    if (!grow_array(&list->roots, &list->capacity, list->count + 1))
        return NULL;
    isolated_root *root = &list->roots[list->count++];
    init_isolated_root(root, state->factor, state->multiplicity);
    return root;
}

static bool add_rational_root(const search *state, const fmpz_t numerator, const fmpz_t denominator)
{
    isolated_root *root = add_root(state);
    if (root == NULL)
        return refuse_memory(state->why);
    root->is_rational = true;
    fmpq_set_fmpz_frac(root->value, numerator, denominator);
    if (state->is_reflected)
        fmpq_neg(root->value, root->value);
    return true;
}

/* A point p/q of the interval is at least 1/q^2 from its ends, whose denominators are at most q.
 * Rounding moves it by less, so the isolating interval stays inside the interval. */
static void round_endpoint(arf_t endpoint, const fmpq_t x, arf_rnd_t direction)
{
    slong precision = (slong)(fmpz_bits(fmpq_numref(x)) + fmpz_bits(fmpq_denref(x))) + 8;
    arf_fmpz_div_fmpz(endpoint, fmpq_numref(x), fmpq_denref(x), precision, direction);
}

/* `first` and `second` are the x of a smaller and a larger y, with the root between. */
static bool add_isolated_root(const search *state, const mobius_interval *part, fmpq_t first,
                              fmpq_t second)
{
    isolated_root *root = add_root(state);
    if (root == NULL)
        return refuse_memory(state->why);
    if (state->is_reflected) {
        fmpq_neg(first, first);
        fmpq_neg(second, second);
    }
    fmpz_t order;
    fmpz_init(order);
    fmpz_mul(order, fmpq_numref(second), fmpq_denref(first));
    fmpz_submul(order, fmpq_numref(first), fmpq_denref(second));
    bool ascends = fmpz_sgn(order) > 0;
    fmpz_clear(order);
    round_endpoint(root->low, ascends ? first : second, ARF_RND_FLOOR);
    round_endpoint(root->high, ascends ? second : first, ARF_RND_CEIL);
    root->sign_below = fmpz_sgn(part->image->coeffs) * (ascends ? 1 : -1);
    return true;
}

static bool add_only_root(const search *state, const mobius_interval *part)
{
    bool is_power = false;
    slong exponent = only_root_exponent(part, &is_power);
    fmpq_t first, second;
    fmpq_init(first);
    fmpq_init(second);
    map_power_of_two(first, part, exponent);
    map_power_of_two(second, part, exponent + 1);
    bool done = is_power ? add_rational_root(state, fmpq_numref(first), fmpq_denref(first))
                         : add_isolated_root(state, part, first, second);
    fmpq_clear(first);
    fmpq_clear(second);
    return done;
}

/* Takes over the interval: it waits to be split, or gives its root, or has none. */
static bool file_interval(search *state, mobius_interval *part)
{
    if (part->changes > 1) {
        part->waiting_bits = (double)part->image->length * integer_polynomial_bits(part->image) +
                             (state->waiting != NULL ? state->waiting->waiting_bits : 0);
        part->next = state->waiting;
        state->waiting = part;
        return size_allowed(1, part->waiting_bits, "counting the roots", state->why);
    }
    bool done = part->changes == 0 || add_only_root(state, part);
    free_mobius_interval(part);
    return done;
}

/* A cluster gives way by a few bits a split, so one that stalls the search is split at its centre.
 * That costs a few splits at the full depth, while a cluster round a simple fraction may give way
 * at any moment; so it is done only once the splits so far have cost as much. */
static bool aim_at_cluster(arf_t y, const search *state, const mobius_interval *part)
{
    if (part->stalls < STALLS_BEFORE_AIMING || (part->stalls & (part->stalls - 1)) != 0)
        return false;
    slong depth = (slong)(fmpz_bits(part->c) + fmpz_bits(part->d)), length = part->image->length;
    slong most_bits =
        FLINT_MIN(part->stalls * depth / 4, HORNER_EXACT_MAX_BITS / 4 / length / length);
    fmpq_t start;
    arf_t x;
    fmpq_init(start);
    arf_init(x);
    map_power_of_two(start, part, 0);
    arf_fmpz_div_fmpz(x, fmpq_numref(start), fmpq_denref(start), depth + 8, ARF_RND_NEAR);
    if (state->is_reflected)
        arf_neg(x, x);
    slong bits = find_cluster_centre(x, state->factor, part->changes, most_bits);
    if (state->is_reflected)
        arf_neg(x, x);
    bool is_aimed = bits > 0 && map_back(y, part, x, bits);
    fmpq_clear(start);
    arf_clear(x);
    return is_aimed;
}

/* Brings y = 1 to a good place to split: any would be correct. Sets *is_clear_below if no root is
 * below it. */
static bool prepare_split(const search *state, mobius_interval *part, bool *is_clear_below)
{
    arf_t factor;
    arf_init(factor);
    *is_clear_below = false;
    if (!aim_at_cluster(factor, state, part)) {
        slong exponent = least_root_exponent(part);
        *is_clear_below = exponent >= 0;
        arf_set_si_2exp_si(factor, 1, FLINT_MAX(exponent, 0));
    }
    slong exponent = arf_abs_bound_lt_2exp_si(factor) - 1;
    double length = (double)part->image->length;
    double growth = length * (double)(arf_bits(factor) + FLINT_ABS(exponent));
    bool allowed = size_allowed(length, integer_polynomial_bits(part->image) + growth,
                                "counting the roots", state->why);
    if (allowed && !arf_is_one(factor))
        rescale_mobius_interval(part, factor);
    arf_clear(factor);
    return allowed;
}

/* Takes over the interval, and files its parts above and below y = 1. */
static bool split_interval(search *state, mobius_interval *lower)
{
    slong changes = lower->changes, stalls = lower->stalls + 1;
    mobius_interval *upper = NULL;
    bool is_clear_below = false;
    bool done = prepare_split(state, lower, &is_clear_below) &&
                ((upper = new_mobius_interval(lower)) != NULL || refuse_memory(state->why));
    bool is_root = done && advance_mobius_interval(upper);
    done = done && (!is_root || add_rational_root(state, upper->b, upper->d));
    if (!done) {
        free_mobius_interval(upper);
        free_mobius_interval(lower);
        return false;
    }
    /* By Budan's theorem, the roots in (0, 1] are at most the changes lost by advancing. */
    if (is_clear_below || changes == upper->changes + is_root) {
        lower->changes = 0;
    } else {
        invert_mobius_interval(lower);
        advance_mobius_interval(lower);
    }
    upper->stalls = upper->changes == changes ? stalls : 0;
    lower->stalls = lower->changes == changes ? stalls : 0;
    done = file_interval(state, upper);
    return file_interval(state, lower) && done;
}

static bool search_half_axis(search *state)
{
    mobius_interval *axis = new_mobius_interval(NULL);
    if (axis == NULL)
        return refuse_memory(state->why);
    fmpz_poly_set(axis->image, state->factor);
    if (state->is_reflected)
        reflect_polynomial(axis->image);
    if (fmpz_is_zero(axis->image->coeffs))
        fmpz_poly_shift_right(axis->image, axis->image, 1);
    axis->changes = count_sign_changes(axis->image);
    bool done = file_interval(state, axis);
    while (state->waiting != NULL) {
        mobius_interval *part = state->waiting;
        state->waiting = part->next;
        if (done)
            done = split_interval(state, part);
        else
            free_mobius_interval(part);
    }
    return done;
}

bool isolate_real_roots(isolated_roots *list, const fmpz_poly_t factor, slong multiplicity,
                        refusal *why)
{
    search positive = {list, factor, multiplicity, false, NULL, why};
    search negative = {list, factor, multiplicity, true, NULL, why};
    const fmpz *constant = factor->coeffs, one = 1;
    if (fmpz_poly_degree(factor) == 1)
        return add_rational_root(&negative, constant, factor->coeffs + 1);
    return search_half_axis(&negative) &&
           (!fmpz_is_zero(constant) || add_rational_root(&positive, constant, &one)) &&
           search_half_axis(&positive);
}
