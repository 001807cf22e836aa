/* The equation as the old texts set it up: with its fractions cleared by y = Dx. */
#include "exact/digits/board.h"

void scale_roots(fmpz_poly_t polynomial, const fmpz_t scale)
{
    fmpz_t power;
    fmpz_init_set_ui(power, 1);
    for (slong k = fmpz_poly_degree(polynomial) - 1; k >= 0; k--) {
        fmpz_mul(power, power, scale);
        fmpz_mul(polynomial->coeffs + k, polynomial->coeffs + k, power);
    }
    fmpz_clear(power);
}

static bool has_wang_signs(const fmpq_poly_t polynomial)
{
    if (fmpq_poly_degree(polynomial) != 3)
        return false;
    const fmpz *coefficients = polynomial->coeffs;
    int sign = fmpz_sgn(coefficients + 3);
    return fmpz_sgn(coefficients + 2) != -sign && fmpz_sgn(coefficients + 1) != -sign &&
           fmpz_sgn(coefficients) == -sign;
}

/* The least power of `prime` in D for which it divides no denominator of c_k D^(degree - k). */
static ulong least_power(const fmpq_poly_t polynomial, const fmpz_t prime)
{
    slong degree = fmpq_poly_degree(polynomial), least = 0;
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong k = 0; k < degree; k++) {
        fmpq_poly_get_coeff_fmpq(coefficient, polynomial, k);
        slong power = fmpz_remove(fmpq_denref(coefficient), fmpq_denref(coefficient), prime);
        least = FLINT_MAX(least, (power + degree - k - 1) / (degree - k));
    }
    fmpq_clear(coefficient);
    return (ulong)least;
}

/* The common denominator always serves. Small primes are kept only as often as they are needed. */
static void choose_scale(fmpz_t scale, const fmpq_poly_t polynomial)
{
    const fmpz largest_prime = 1000;
    fmpz_set(scale, polynomial->den);
    fmpz_t power;
    fmpz_init(power);
    for (fmpz prime = 2; prime < largest_prime; prime = (fmpz)n_nextprime((ulong)prime, 1)) {
        if (fmpz_remove(scale, scale, &prime) == 0)
            continue;
        fmpz_pow_ui(power, &prime, least_power(polynomial, &prime));
        fmpz_mul(scale, scale, power);
    }
    fmpz_clear(power);
}

void clear_fractions(cleared_equation *equation, const fmpq_poly_t polynomial)
{
    fmpz_poly_init(equation->polynomial);
    fmpz_init(equation->scale);
    fmpq_init(equation->multiplier);
    equation->is_wang_cubic = has_wang_signs(polynomial);

    /* No D can clear the leading coefficient, and Wang's form needs it to be 1. */
    slong degree = fmpq_poly_degree(polynomial);
    fmpq *multiplier = equation->multiplier;
    fmpq_poly_get_coeff_fmpq(multiplier, polynomial, degree);
    if (!equation->is_wang_cubic)
        fmpz_one(fmpq_numref(multiplier));
    fmpq_inv(multiplier, multiplier);
    fmpq_poly_t whole_leading;
    fmpq_poly_init(whole_leading);
    fmpq_poly_scalar_mul_fmpq(whole_leading, polynomial, multiplier);

    choose_scale(equation->scale, whole_leading);
    fmpq_poly_get_numerator(equation->polynomial, whole_leading);
    scale_roots(equation->polynomial, equation->scale);
    fmpz_poly_scalar_divexact_fmpz(equation->polynomial, equation->polynomial, whole_leading->den);
    for (slong k = 0; k < degree; k++)
        fmpq_mul_fmpz(multiplier, multiplier, equation->scale);
    fmpq_poly_clear(whole_leading);
}

void free_cleared_equation(cleared_equation *equation)
{
    fmpz_poly_clear(equation->polynomial);
    fmpz_clear(equation->scale);
    fmpq_clear(equation->multiplier);
}
