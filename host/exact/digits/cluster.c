/* A guess at where to split a tight cluster of roots. Nothing that is proved depends on it.
 *
 * Seen from outside, k roots close together are one root of multiplicity k, and so a simple root of
 * the derivative of order k - 1. Newton's method finds that root quickly. */
#include "exact/digits/isolated_root.h"

/* Leaves the first `count` coefficients of p(x + centre) in `terms`. */
static void expand_about(arb_ptr terms, const fmpz_poly_t polynomial, const arf_t centre,
                         slong count, slong precision)
{
    slong degree = fmpz_poly_degree(polynomial);
    for (slong power = 0; power <= degree; power++)
        arb_set_round_fmpz(terms + power, polynomial->coeffs + power, precision);
    for (slong round = 0; round < count; round++)
        for (slong power = degree - 1; power >= round; power--)
            arb_addmul_arf(terms + power, terms + power + 1, centre, precision);
}

/* About log2 of the distance of the farthest of the `size` nearest roots, as far as the balls show
 * it, from the terms that the centre's own error does not decide. */
static slong radius_exponent(arb_srcptr terms, slong size)
{
    slong exponent = WORD_MIN, top = arf_abs_bound_lt_2exp_si(arb_midref(terms + size));
    for (slong power = 0; power <= size - 2; power++) {
        if (arb_contains_zero(terms + power))
            continue;
        slong ratio = (arf_abs_bound_lt_2exp_si(arb_midref(terms + power)) - top) / (size - power);
        exponent = FLINT_MAX(exponent, ratio);
    }
    return exponent;
}

slong find_cluster_centre(arf_t centre, const fmpz_poly_t polynomial, slong size, slong most_bits)
{
    const slong margin = 8, guard = 64 + 2 * polynomial->length;
    slong scale = arf_abs_bound_lt_2exp_si(centre), known = 0, found = 0;
    arb_ptr terms = _arb_vec_init(polynomial->length);
    arb_t step;
    arf_t bound;
    arb_init(step);
    arf_init(bound);
    while (found == 0 && known <= most_bits) {
        slong precision = size * FLINT_MAX(2 * known, arf_bits(centre)) + guard;
        expand_about(terms, polynomial, centre, size + 1, precision);
        if (arb_contains_zero(terms + size))
            break;
        arb_div(step, terms + size - 1, terms + size, precision);
        arb_div_si(step, step, size, precision);
        arb_get_abs_ubound_arf(bound, step, MAG_BITS);
        slong settled = precision;
        if (!arf_is_zero(bound))
            settled = FLINT_MIN(scale - arf_abs_bound_lt_2exp_si(bound), precision);
        if (settled <= known + known / 4)
            break;
        known = settled;
        arf_sub(centre, centre, arb_midref(step), 2 * known + margin, ARF_RND_NEAR);
        slong radius = radius_exponent(terms, size);
        if (radius > scale - known + margin)
            found = FLINT_MAX(scale - radius, 0) + margin;
    }
    _arb_vec_clear(terms, polynomial->length);
    arb_clear(step);
    arf_clear(bound);
    return found <= most_bits ? found : 0;
}
