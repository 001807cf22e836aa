/* By Gauss's lemma the divisor is that of the contents, which are polynomials in x, times that of
 * the primitive parts. Euclid's algorithm in y finds the second, by pseudo-division. */
#include "exact/multivariate/common_factor.h"

/* Divides f by its content, which is scaled so that f's leading coefficient becomes 1. */
static void make_primitive(bivariate *f, fmpq_poly_t content)
{
    while (f->degree >= 0 && fmpq_poly_is_zero(f->terms + f->degree))
        f->degree--;
    fmpq_poly_zero(content);
    if (f->degree < 0)
        return;
    for (slong j = 0; j <= f->degree; j++)
        fmpq_poly_gcd(content, content, f->terms + j);
    fmpq_t leading;
    fmpq_init(leading);
    fmpq_poly_get_coeff_fmpq(leading, f->terms + f->degree, fmpq_poly_degree(f->terms + f->degree));
    fmpq_poly_scalar_mul_fmpq(content, content, leading);
    fmpq_clear(leading);
    for (slong j = 0; j <= f->degree; j++)
        fmpq_poly_div(f->terms + j, f->terms + j, content);
}

/* Replaces f by the primitive part of its pseudo-remainder by g, which is not zero. */
static void reduce_by(bivariate *f, bivariate g, fmpq_poly_t scratch)
{
    while (f->degree >= g.degree) {
        const slong shift = f->degree - g.degree;
        for (slong j = 0; j < f->degree; j++)
            fmpq_poly_mul(f->terms + j, f->terms + j, g.terms + g.degree);
        for (slong j = 0; j < g.degree; j++) {
            fmpq_poly_mul(scratch, f->terms + f->degree, g.terms + j);
            fmpq_poly_sub(f->terms + j + shift, f->terms + j + shift, scratch);
        }
        f->degree--;
        make_primitive(f, scratch);
    }
}

static bool vanishes_at(bivariate f, const fmpq_t x, const fmpq_t y)
{
    fmpq *sum = _fmpq_vec_init(2), *term = sum + 1;
    for (slong j = f.degree; j >= 0; j--) {
        fmpq_poly_evaluate_fmpq(term, f.terms + j, x);
        fmpq_mul(sum, sum, y);
        fmpq_add(sum, sum, term);
    }
    const bool vanishes = fmpq_is_zero(sum);
    _fmpq_vec_clear(sum, 2);
    return vanishes;
}

bool common_factor_vanishes(bivariate f, bivariate g, const fmpq_t x, const fmpq_t y)
{
    fmpq_poly_t content, scratch;
    fmpq_poly_init(content);
    fmpq_poly_init(scratch);
    make_primitive(&f, content);
    make_primitive(&g, scratch);
    fmpq_poly_gcd(content, content, scratch);
    while (g.degree >= 0) {
        reduce_by(&f, g, scratch);
        const bivariate remainder = f;
        f = g;
        g = remainder;
    }
    const bool vanishes = vanishes_at((bivariate){content, 0}, x, y) || vanishes_at(f, x, y);
    fmpq_poly_clear(content);
    fmpq_poly_clear(scratch);
    return vanishes;
}
