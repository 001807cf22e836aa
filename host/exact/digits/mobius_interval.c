#include "exact/digits/mobius_interval.h"

#include "exact/digits/isolated_root.h"

#include <stdlib.h>

mobius_interval *new_mobius_interval(const mobius_interval *from)
{
    mobius_interval *part = calloc(1, sizeof *part); /* an fmpz of all zeros is 0 */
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

void free_mobius_interval(mobius_interval *part)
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

slong count_sign_changes(const fmpz_poly_t polynomial)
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

bool advance_mobius_interval(mobius_interval *part)
{
    const fmpz one = 1;
    fmpz_poly_taylor_shift(part->image, part->image, &one);
    fmpz_add(part->b, part->b, part->a);
    fmpz_add(part->d, part->d, part->c);
    bool was_root = fmpz_is_zero(part->image->coeffs);
    if (was_root)
        fmpz_poly_shift_right(part->image, part->image, 1);
    part->changes = count_sign_changes(part->image);
    return was_root;
}

void invert_mobius_interval(mobius_interval *part)
{
    fmpz_poly_reverse(part->image, part->image, part->image->length);
    fmpz_swap(part->a, part->b);
    fmpz_swap(part->c, part->d);
}

void rescale_mobius_interval(mobius_interval *part, const arf_t factor)
{
    fmpz_t odd, exponent, power;
    fmpz_init(odd);
    fmpz_init(exponent);
    fmpz_init_set_ui(power, 1);
    arf_get_fmpz_2exp(odd, exponent, factor);
    slong twos = fmpz_get_si(exponent);
    for (slong k = 1; !fmpz_is_one(odd) && k < part->image->length; k++) {
        fmpz_mul(power, power, odd);
        fmpz_mul(part->image->coeffs + k, part->image->coeffs + k, power);
    }
    _fmpz_poly_scale_2exp(part->image->coeffs, part->image->length, twos);
    fmpz_mul(part->a, part->a, odd);
    fmpz_mul(part->c, part->c, odd);
    fmpz *top = twos > 0 ? part->a : part->b, *bottom = twos > 0 ? part->c : part->d;
    fmpz_mul_2exp(top, top, (ulong)FLINT_ABS(twos));
    fmpz_mul_2exp(bottom, bottom, (ulong)FLINT_ABS(twos));
    fmpz_clear(odd);
    fmpz_clear(exponent);
    fmpz_clear(power);
}

/* Hong's bound: below half of min over i of max over j < i of |c_j / c_i|^(1 / (i - j)), with c_j
 * of the constant term's sign and c_i of the other, the c_j outweigh the c_i. Bit lengths stand in
 * for the logarithms, a bit being given away. Fujiwara's bound, which serves elsewhere, ignores the
 * signs: complex roots near 0 would hold it down, and the search would advance by 1 at a time. */
slong least_root_exponent(const mobius_interval *part)
{
    const fmpz_poly_struct *polynomial = part->image;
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

static void set_power_of_two(fmpq_t power, slong exponent)
{
    fmpq_one(power);
    fmpz_one_2exp(exponent < 0 ? fmpq_denref(power) : fmpq_numref(power),
                  (ulong)FLINT_ABS(exponent));
}

/* By doubling the exponent, and then by halving the gap. */
slong only_root_exponent(const mobius_interval *part, bool *is_power)
{
    const fmpz_poly_struct *image = part->image;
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

void map_power_of_two(fmpq_t x, const mobius_interval *part, slong exponent)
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

bool map_back(arf_t y, const mobius_interval *part, const arf_t x, slong precision)
{
    arf_t below;
    arf_init(below);
    arf_mul_fmpz(y, x, part->d, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_sub_fmpz(y, y, part->b, precision, ARF_RND_NEAR);
    arf_mul_fmpz(below, x, part->c, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_sub_fmpz(below, below, part->a, precision, ARF_RND_NEAR);
    arf_neg(below, below);
    bool is_inside = arf_sgn(y) * arf_sgn(below) > 0;
    if (is_inside)
        arf_div(y, y, below, precision, ARF_RND_NEAR);
    arf_clear(below);
    return is_inside;
}
