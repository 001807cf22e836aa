#include "exact/digits/isolated_root.h"

#include <stdbool.h>

/* u/v is a root exactly when vx - u divides the polynomial over the integers (Gauss). Synthetic
 * division from the end that divides by the larger of u and v keeps the carry small. */
static bool is_rational_root(const fmpz_poly_t polynomial, const fmpq_t point)
{
    bool from_top = fmpz_cmpabs(fmpq_denref(point), fmpq_numref(point)) >= 0;
    const fmpz *divisor = from_top ? fmpq_denref(point) : fmpq_numref(point);
    const fmpz *multiplier = from_top ? fmpq_numref(point) : fmpq_denref(point);
    slong degree = fmpz_poly_degree(polynomial);
    fmpz_t carry, remainder;
    fmpz_init(carry);
    fmpz_init(remainder);
    for (slong i = 0; i <= degree && fmpz_is_zero(remainder); i++) {
        fmpz_mul(carry, carry, multiplier);
        fmpz_add(carry, carry, polynomial->coeffs + (from_top ? degree - i : i));
        fmpz_fdiv_qr(carry, remainder, carry, divisor);
    }
    bool is_root = fmpz_is_zero(remainder) && fmpz_is_zero(carry);
    fmpz_clear(carry);
    fmpz_clear(remainder);
    return is_root;
}

int polynomial_sign(const fmpz_poly_t polynomial, const fmpq_t point, slong precision, slong *guard)
{
    arb_t ball, value;
    arb_init(ball);
    arb_init(value);
    int sign = 0;
    for (bool may_be_root = true;; may_be_root = false, *guard *= 2) {
        arb_set_fmpq(ball, point, precision + *guard);
        arb_fmpz_poly_evaluate_arb(value, polynomial, ball, precision + *guard);
        if (!arb_contains_zero(value)) {
            sign = arf_sgn(arb_midref(value));
            break;
        }
        if (may_be_root && is_rational_root(polynomial, point))
            break;
    }
    arb_clear(ball);
    arb_clear(value);
    return sign;
}

int polynomial_sign_at(const fmpz_poly_t polynomial, const fmpq_t point)
{
    slong guard = FIRST_GUARD_BITS;
    return polynomial_sign(polynomial, point, FIRST_GUARD_BITS, &guard);
}
