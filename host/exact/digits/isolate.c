/* Vincent's method. By Descartes' rule a polynomial has as many positive roots as its coefficients
 * have changes of sign, or fewer by an even number. So 0 changes mean none and 1 means one. With
 * more, the positive axis is split at 1 and each part is mapped onto the whole axis again, by
 * Horner's reduction of the roots. For a square-free polynomial this always ends. */
#include "exact/digits/isolate.h"

#include "exact/digits/sign.h"

#include <stdlib.h>

/* The stretch x = (a y + b) / (c y + d) for 0 < y < infinity, with a, b, c, d >= 0. There `image`
 * at y has the sign of the polynomial at x. Its constant term is not zero. */
typedef struct stretch {
    fmpz_poly_t image;
    fmpz_t a, b, c, d;
    slong changes;
    double waiting_bits; /* of this stretch and those after it, while it waits */
    struct stretch *next;
} stretch;

typedef struct search {
    fenced_roots *list;
    const fmpz_poly_struct *factor;
    slong multiplicity;
    bool is_reflected; /* the stretches are those of p(-x) */
    stretch *waiting;
    refusal *why;
} search;

void reflect_polynomial(fmpz_poly_t polynomial)
{
    for (slong power = 1; power < polynomial->length; power += 2)
        fmpz_neg(polynomial->coeffs + power, polynomial->coeffs + power);
}

/* The whole positive axis, or a copy of `from`. */
static stretch *new_stretch(const stretch *from)
{
    stretch *part = calloc(1, sizeof *part); /* an fmpz of all zeros is 0 */
    if (part == NULL)
        return NULL;
    fmpz_poly_init(part->image);
    fmpz_one(part->a);
    fmpz_one(part->d);
    if (from != NULL) {
        fmpz_poly_set(part->image, from->image);
        fmpz_set(part->a, from->a);
        fmpz_set(part->b, from->b);
        fmpz_set(part->c, from->c);
        fmpz_set(part->d, from->d);
    }
    return part;
}

static void free_stretch(stretch *part)
{
    if (part == NULL)
        return;
    fmpz_poly_clear(part->image);
    fmpz_clear(part->a);
    fmpz_clear(part->b);
    fmpz_clear(part->c);
    fmpz_clear(part->d);
    free(part);
}

static slong sign_changes(const fmpz_poly_t polynomial)
{
    slong changes = 0;
    int previous = 0;
    for (slong power = 0; power < polynomial->length; power++) {
        int sign = fmpz_sgn(polynomial->coeffs + power);
        changes += sign * previous < 0;
        previous = sign != 0 ? sign : previous;
    }
    return changes;
}

/* y -> y + 1. Returns whether y = 1 was a root, and if so divides it out. */
static bool advance(stretch *part)
{
    const fmpz one = 1;
    fmpz_poly_taylor_shift(part->image, part->image, &one);
    fmpz_add(part->b, part->b, part->a);
    fmpz_add(part->d, part->d, part->c);
    bool was_root = fmpz_is_zero(part->image->coeffs);
    if (was_root)
        fmpz_poly_shift_right(part->image, part->image, 1);
    part->changes = sign_changes(part->image);
    return was_root;
}

/* y -> 1 / y */
static void invert(stretch *part)
{
    fmpz_poly_reverse(part->image, part->image, part->image->length);
    fmpz_swap(part->a, part->b);
    fmpz_swap(part->c, part->d);
}

/* y -> 2^exponent y */
static void magnify(stretch *part, slong exponent)
{
    _fmpz_poly_scale_2exp(part->image->coeffs, part->image->length, exponent);
    fmpz_mul_2exp(part->a, part->a, (ulong)exponent);
    fmpz_mul_2exp(part->c, part->c, (ulong)exponent);
}

/* Returns e such that every positive root is at least 2^e, or -1 if no e >= 0 is found. This is
 * Hong's bound: below half of min over i of max over j < i of |c_j / c_i|^(1 / (i - j)), with c_j
 * of the constant term's sign and c_i of the other, the c_j outweigh the c_i. Bit lengths stand in
 * for the logarithms, a bit being given away. */
static slong least_root_exponent(const fmpz_poly_t polynomial)
{
    const fmpz *coefficients = polynomial->coeffs;
    int sign = fmpz_sgn(coefficients);
    slong least = WORD_MAX;
    for (slong i = 1; i < polynomial->length && least > 0; i++) {
        if (fmpz_sgn(coefficients + i) != -sign)
            continue;
        slong bits = (slong)fmpz_bits(coefficients + i), most = 0;
        for (slong j = 0; j < i && most < least; j++) {
            if (fmpz_sgn(coefficients + j) != sign)
                continue;
            slong ratio = ((slong)fmpz_bits(coefficients + j) - 1 - bits) / (i - j);
            most = FLINT_MAX(most, ratio);
        }
        least = FLINT_MIN(least, most);
    }
    return least - 1;
}

static fenced_root *add_root(const search *state)
{
    fenced_roots *list = state->list;
    if (list->count == list->capacity) {
        slong capacity = 2 * list->capacity + 4;
        fenced_root *roots = realloc(list->roots, (size_t)capacity * sizeof *roots);
        if (roots == NULL)
            return NULL;
        list->roots = roots;
        list->capacity = capacity;
    }
    fenced_root *root = &list->roots[list->count++];
    init_fenced_root(root, state->factor, state->multiplicity);
    return root;
}

static bool add_rational_root(const search *state, const fmpz_t numerator, const fmpz_t denominator)
{
    fenced_root *root = add_root(state);
    if (root == NULL)
        return refuse_memory(state->why);
    root->is_rational = true;
    fmpq_set_fmpz_frac(root->value, numerator, denominator);
    if (state->is_reflected)
        fmpq_neg(root->value, root->value);
    return true;
}

static void set_power_of_two(fmpq_t power, slong exponent)
{
    fmpq_one(power);
    fmpz_one_2exp(exponent < 0 ? fmpq_denref(power) : fmpq_numref(power),
                  (ulong)FLINT_ABS(exponent));
}

/* The e with 2^e <= y < 2^(e + 1) for the one positive root y: by doubling, then by halving. */
static slong root_exponent(const fmpz_poly_t image, bool *is_power)
{
    slong below = WORD_MIN, above = WORD_MAX, exponent = 0, guard = FIRST_GUARD_BITS;
    fmpq_t point;
    fmpq_init(point);
    do {
        set_power_of_two(point, exponent);
        int sign = polynomial_sign(image, point, FIRST_GUARD_BITS, &guard);
        *is_power = sign == 0;
        if (sign == -fmpz_sgn(image->coeffs))
            above = exponent;
        else
            below = exponent;
        if (above == WORD_MAX)
            exponent = 2 * below + 1;
        else
            exponent = below == WORD_MIN ? 2 * above - 1 : below + (above - below) / 2;
    } while (!*is_power && below + 1 < above);
    fmpq_clear(point);
    return below;
}

/* x at y = 2^exponent, not reduced. */
static void map_power(fmpq_t x, const stretch *part, slong exponent)
{
    fmpq_t y;
    fmpq_init(y);
    set_power_of_two(y, exponent);
    fmpz_mul(fmpq_numref(x), part->a, fmpq_numref(y));
    fmpz_addmul(fmpq_numref(x), part->b, fmpq_denref(y));
    fmpz_mul(fmpq_denref(x), part->c, fmpq_numref(y));
    fmpz_addmul(fmpq_denref(x), part->d, fmpq_denref(y));
    fmpq_clear(y);
}

/* A point p/q of the stretch is at least 1/q^2 from its ends, whose denominators are at most q.
 * Rounding moves it by less, so the fence stays inside the stretch. */
static void round_post(arf_t post, const fmpq_t x, arf_rnd_t direction)
{
    slong precision = (slong)(fmpz_bits(fmpq_numref(x)) + fmpz_bits(fmpq_denref(x))) + 8;
    arf_fmpz_div_fmpz(post, fmpq_numref(x), fmpq_denref(x), precision, direction);
}

/* `first` and `second` are the x of a smaller and a larger y, with the root between. */
static bool add_fenced_root(const search *state, const stretch *part, fmpq_t first, fmpq_t second)
{
    fenced_root *root = add_root(state);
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
    round_post(root->low, ascends ? first : second, ARF_RND_FLOOR);
    round_post(root->high, ascends ? second : first, ARF_RND_CEIL);
    root->sign_below = fmpz_sgn(part->image->coeffs) * (ascends ? 1 : -1);
    return true;
}

static bool add_only_root(const search *state, const stretch *part)
{
    bool is_power = false;
    slong exponent = root_exponent(part->image, &is_power);
    fmpq_t first, second;
    fmpq_init(first);
    fmpq_init(second);
    map_power(first, part, exponent);
    map_power(second, part, exponent + 1);
    bool done = is_power ? add_rational_root(state, fmpq_numref(first), fmpq_denref(first))
                         : add_fenced_root(state, part, first, second);
    fmpq_clear(first);
    fmpq_clear(second);
    return done;
}

/* Takes over the stretch: it waits to be split, or gives its root, or has none. */
static bool settle(search *state, stretch *part)
{
    if (part->changes > 1) {
        part->waiting_bits = (double)part->image->length * integer_polynomial_bits(part->image) +
                             (state->waiting != NULL ? state->waiting->waiting_bits : 0);
        part->next = state->waiting;
        state->waiting = part;
        return size_allowed(1, part->waiting_bits, "counting the roots", state->why);
    }
    bool done = part->changes == 0 || add_only_root(state, part);
    free_stretch(part);
    return done;
}

/* Takes over the stretch, and settles its parts above and below y = 1. */
static bool split(search *state, stretch *lower)
{
    double length = (double)lower->image->length, bits = integer_polynomial_bits(lower->image);
    slong exponent = least_root_exponent(lower->image);
    double growth = length * (double)(FLINT_MAX(exponent, 0) + 1);
    stretch *upper = NULL;
    bool done = size_allowed(length, bits + growth, "counting the roots", state->why);
    if (done && exponent > 0)
        magnify(lower, exponent);
    done = done && ((upper = new_stretch(lower)) != NULL || refuse_memory(state->why));
    bool is_root = done && advance(upper);
    done = done && (!is_root || add_rational_root(state, upper->b, upper->d));
    if (!done) {
        free_stretch(upper);
        free_stretch(lower);
        return false;
    }
    /* By Budan's theorem, the roots in (0, 1] are at most the changes lost by advancing. */
    if (exponent >= 0 || lower->changes == upper->changes + is_root) {
        lower->changes = 0;
    } else {
        invert(lower);
        advance(lower);
    }
    done = settle(state, upper);
    return settle(state, lower) && done;
}

static bool search_half_axis(search *state)
{
    stretch *axis = new_stretch(NULL);
    if (axis == NULL)
        return refuse_memory(state->why);
    fmpz_poly_set(axis->image, state->factor);
    if (state->is_reflected)
        reflect_polynomial(axis->image);
    if (fmpz_is_zero(axis->image->coeffs))
        fmpz_poly_shift_right(axis->image, axis->image, 1);
    axis->changes = sign_changes(axis->image);
    bool done = settle(state, axis);
    while (state->waiting != NULL) {
        stretch *part = state->waiting;
        state->waiting = part->next;
        if (done)
            done = split(state, part);
        else
            free_stretch(part);
    }
    return done;
}

bool isolate_real_roots(fenced_roots *list, const fmpz_poly_t factor, slong multiplicity,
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
