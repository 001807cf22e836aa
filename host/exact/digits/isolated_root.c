#include "exact/digits/isolated_root.h"

#include <stdlib.h>

void init_isolated_root(isolated_root *root, const fmpz_poly_t factor, slong multiplicity)
{
    *root = (isolated_root){
        .factor = factor, .multiplicity = multiplicity, .guard = FIRST_GUARD_BITS, .block = 4};
    fmpq_init(root->value);
    arf_init(root->low);
    arf_init(root->high);
}

void clear_isolated_root(isolated_root *root)
{
    fmpq_clear(root->value);
    arf_clear(root->low);
    arf_clear(root->high);
}

void clear_isolated_roots(isolated_roots *list)
{
    for (slong i = 0; i < list->count; i++)
        clear_isolated_root(&list->roots[i]);
    free(list->roots);
    *list = (isolated_roots){0};
}

int isolated_root_sign(const isolated_root *root)
{
    return root->is_rational ? fmpq_sgn(root->value) : arf_sgn(root->low);
}

void isolated_root_bounds(fmpq_t low, fmpq_t high, const isolated_root *root)
{
    if (root->is_rational) {
        fmpq_set(low, root->value);
        fmpq_set(high, root->value);
    } else {
        arf_get_fmpq(low, root->low);
        arf_get_fmpq(high, root->high);
    }
}

slong isolated_root_exponent(const isolated_root *root)
{
    if (root->is_rational)
        return (slong)fmpz_bits(fmpq_numref(root->value)) -
               (slong)fmpz_bits(fmpq_denref(root->value)) + 1;
    return arf_abs_bound_lt_2exp_si(arf_sgn(root->low) > 0 ? root->high : root->low);
}

slong isolated_root_known_bits(const isolated_root *root)
{
    arf_t width;
    arf_init(width);
    arf_sub(width, root->high, root->low, MAG_BITS, ARF_RND_UP);
    slong known = isolated_root_exponent(root) - arf_abs_bound_lt_2exp_si(width);
    arf_clear(width);
    return known;
}

/* For a point inside the isolating interval. */
static int side_of_root(isolated_root *root, const fmpq_t point, slong precision, slong *guard)
{
    int sign = polynomial_sign(root->factor, point, precision, guard);
    if (sign != 0)
        return sign == root->sign_below ? 1 : -1;
    root->is_rational = true;
    fmpq_set(root->value, point);
    return 0;
}

int compare_isolated_root(isolated_root *root, const fmpq_t point)
{
    if (root->is_rational)
        return fmpq_cmp(root->value, point);
    fmpq_t low, high;
    fmpq_init(low);
    fmpq_init(high);
    isolated_root_bounds(low, high, root);
    slong guard = root->guard;
    int side = 0;
    if (fmpq_cmp(point, low) <= 0)
        side = 1;
    else if (fmpq_cmp(point, high) >= 0)
        side = -1;
    else
        side = side_of_root(root, point, FLINT_MAX(isolated_root_known_bits(root), 0), &guard);
    fmpq_clear(low);
    fmpq_clear(high);
    return side;
}

void cut_isolating_interval(isolated_root *root, const arf_t point)
{
    if (root->is_rational || arf_cmp(point, root->low) <= 0 || arf_cmp(point, root->high) >= 0)
        return;
    fmpq_t rational;
    fmpq_init(rational);
    arf_get_fmpq(rational, point);
    slong precision = FLINT_MAX(arf_bits(point), isolated_root_known_bits(root));
    int side = side_of_root(root, rational, precision, &root->guard);
    if (side != 0)
        arf_set(side > 0 ? root->low : root->high, point);
    fmpq_clear(rational);
}
