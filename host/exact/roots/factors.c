/* Square-free factorisation of re + i im, in real integer polynomials alone.
 *
 * re + i im = g h, with g = gcd(re, im). Then h has no real root and no conjugate pair, so the real
 * polynomial h conj(h) has each root of h, and its conjugate, as often as h has the root. */
#include "exact/roots/discs.h"

#include <stdlib.h>

static void add_factor(root_factors *list, const fmpz_poly_t polynomial, slong fewer, slong more)
{
    if (fmpz_poly_degree(polynomial) < 1)
        return;
    root_factor *factor = &list->factors[list->count++];
    fmpz_poly_init(factor->polynomial);
    fmpz_poly_set(factor->polynomial, polynomial);
    factor->fewer = fewer;
    factor->more = more;
}

static void take_out_zero_root(root_factors *list, fmpz_poly_t polynomial)
{
    slong multiplicity = 0;
    while (fmpz_is_zero(polynomial->coeffs + multiplicity))
        multiplicity++;
    if (multiplicity == 0)
        return;
    fmpz_poly_shift_right(polynomial, polynomial, multiplicity);
    fmpz_poly_t x;
    fmpz_poly_init(x);
    fmpz_poly_set_coeff_si(x, 1, 1);
    add_factor(list, x, multiplicity, multiplicity);
    fmpz_poly_clear(x);
}

static void factor_norm(fmpz_poly_factor_t parts, const fmpz_poly_t re, const fmpz_poly_t im,
                        const fmpz_poly_t common)
{
    fmpz_poly_t norm, square;
    fmpz_poly_init(norm);
    fmpz_poly_init(square);
    fmpz_poly_div(norm, re, common);
    fmpz_poly_sqr(norm, norm);
    fmpz_poly_div(square, im, common);
    fmpz_poly_sqr(square, square);
    fmpz_poly_add(norm, norm, square);
    fmpz_poly_factor_squarefree(parts, norm);
    fmpz_poly_clear(norm);
    fmpz_poly_clear(square);
}

static void add_coprime_parts(root_factors *list, fmpz_poly_factor_t paired,
                              fmpz_poly_factor_t unpaired)
{
    fmpz_poly_t shared;
    fmpz_poly_init(shared);
    for (slong i = 0; i < paired->num; i++) {
        for (slong j = 0; j < unpaired->num; j++) {
            fmpz_poly_gcd(shared, paired->p + i, unpaired->p + j);
            add_factor(list, shared, paired->exp[i], paired->exp[i] + unpaired->exp[j]);
            fmpz_poly_div(paired->p + i, paired->p + i, shared);
            fmpz_poly_div(unpaired->p + j, unpaired->p + j, shared);
        }
        add_factor(list, paired->p + i, paired->exp[i], paired->exp[i]);
    }
    for (slong j = 0; j < unpaired->num; j++)
        add_factor(list, unpaired->p + j, 0, unpaired->exp[j]);
    fmpz_poly_clear(shared);
}

bool factor_square_free(root_factors *list, const fmpz_poly_t re, const fmpz_poly_t im,
                        bool real_only, refusal *why)
{
    /* FLINT packs every coefficient as wide as the widest. */
    slong length = FLINT_MAX(re->length, im->length);
    double bits = FLINT_MAX(integer_polynomial_bits(re), integer_polynomial_bits(im));
    if (!size_allowed((double)length, fmpz_poly_is_zero(im) ? bits : 4 * bits, "the polynomial",
                      why))
        return false;
    list->factors = calloc((size_t)length, sizeof *list->factors);
    if (list->factors == NULL)
        return refuse_memory(why);
    fmpz_poly_t common;
    fmpz_poly_factor_t paired, unpaired;
    fmpz_poly_init(common);
    fmpz_poly_factor_init(paired);
    fmpz_poly_factor_init(unpaired);
    fmpz_poly_gcd(common, re, im);
    if (!real_only && common->length < length)
        factor_norm(unpaired, re, im, common);
    take_out_zero_root(list, common);
    fmpz_poly_factor_squarefree(paired, common);
    add_coprime_parts(list, paired, unpaired);
    fmpz_poly_clear(common);
    fmpz_poly_factor_clear(paired);
    fmpz_poly_factor_clear(unpaired);
    return true;
}

void clear_root_factors(root_factors *list)
{
    for (slong i = 0; i < list->count; i++)
        fmpz_poly_clear(list->factors[i].polynomial);
    free(list->factors);
    *list = (root_factors){0};
}
