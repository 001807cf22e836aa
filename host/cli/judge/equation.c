#include "cli/judge/algebra.h"

#include <math.h>

void open_equation(exact_equation *equation, question *asked)
{
    *equation = (exact_equation){.asked = asked, .index = -1};
}

void close_equation(exact_equation *equation)
{
    if (equation->index < 0)
        return;
    close_exact_piece(&equation->piece);
    fmpq_poly_clear(equation->real);
    fmpq_poly_clear(equation->imaginary);
    fmpz_poly_factor_clear(equation->factors);
}

static void add_multiple(fmpq_poly_t sum, double factor, const fmpq_poly_t polynomial)
{
    if (factor == 0)
        return;
    arf_t binary;
    fmpq_t rational;
    fmpq_poly_t term;
    arf_init(binary);
    fmpq_init(rational);
    fmpq_poly_init(term);
    arf_set_d(binary, factor);
    arf_get_fmpq(rational, binary);
    fmpq_poly_scalar_mul_fmpq(term, polynomial, rational);
    fmpq_poly_add(sum, sum, term);
    arf_clear(binary);
    fmpq_clear(rational);
    fmpq_poly_clear(term);
}

static void expand_in_powers(exact_equation *equation)
{
    fmpq_poly_t previous, latest, next;
    fmpq_poly_init(previous);
    fmpq_poly_init(latest);
    fmpq_poly_init(next);
    fmpq_poly_one(latest);
    for (slong k = 0; k <= equation->piece.degree; k++) {
        number c = piece_coefficient(&equation->piece, k);
        add_multiple(equation->real, c.real, latest);
        add_multiple(equation->imaginary, c.imaginary, latest);
        three_term_step step = step_of_basis(equation->piece.given.basis, k);
        fmpq_poly_shift_left(next, latest, 1);
        fmpq_poly_scalar_mul_si(next, next, step.of_latest);
        fmpq_poly_scalar_mul_si(previous, previous, step.of_previous);
        fmpq_poly_sub(previous, next, previous);
        fmpq_poly_scalar_div_si(previous, previous, step.divisor);
        fmpq_poly_swap(previous, latest);
    }
    fmpq_poly_clear(previous);
    fmpq_poly_clear(latest);
    fmpq_poly_clear(next);
}

static bool lacks_constant_term(const fmpq_poly_t polynomial)
{
    return fmpq_poly_is_zero(polynomial) || fmpz_is_zero(polynomial->coeffs);
}

/* t^m s(t) = y becomes t^m s - y or, for a negative m, s - y t^-m without its roots at the pole.
 * False if that is zero. */
static bool move_target_across(exact_equation *equation)
{
    slong lowest_power = equation->piece.given.lowest_power;
    fmpq_poly_struct *real = equation->real, *imaginary = equation->imaginary;
    fmpq_poly_t power;
    fmpq_poly_init(power);
    fmpq_poly_set_coeff_si(power, FLINT_MAX(-lowest_power, 0), -1);
    fmpq_poly_shift_left(real, real, FLINT_MAX(lowest_power, 0));
    fmpq_poly_shift_left(imaginary, imaginary, FLINT_MAX(lowest_power, 0));
    add_multiple(real, equation->asked->point.real, power);
    add_multiple(imaginary, equation->asked->point.imaginary, power);
    fmpq_poly_clear(power);
    if (fmpq_poly_is_zero(real) && fmpq_poly_is_zero(imaginary))
        return false;
    while (lowest_power < 0 && lacks_constant_term(real) && lacks_constant_term(imaginary)) {
        fmpq_poly_shift_right(real, real, 1);
        fmpq_poly_shift_right(imaginary, imaginary, 1);
    }
    return true;
}

double quadratic_work(slong length, slong bits)
{
    return 2000 + (double)length * (double)length * (10 + (double)(bits + length) / FLINT_BITS);
}

bool turn_to_piece(exact_equation *equation, int64_t index)
{
    question *asked = equation->asked;
    if (equation->index == index)
        return equation->is_known;
    close_equation(equation);
    *equation = (exact_equation){.asked = asked, .index = index};
    fmpq_poly_init(equation->real);
    fmpq_poly_init(equation->imaginary);
    fmpz_poly_factor_init(equation->factors);
    if (!open_exact_piece(&equation->piece, asked, index) || !isfinite(asked->point.real) ||
        !isfinite(asked->point.imaginary) ||
        !afford(asked, 10 * quadratic_work(equation->piece.degree + 1, FLINT_BITS)))
        return false;
    expand_in_powers(equation);
    equation->is_known = move_target_across(equation);
    equation->is_flat = !equation->is_known && equation->piece.given.ranges != NULL;
    if (equation->is_known && fmpq_poly_is_zero(equation->imaginary)) {
        fmpz_poly_t whole;
        fmpz_poly_init(whole);
        fmpq_poly_get_numerator(whole, equation->real);
        fmpz_poly_factor_squarefree(equation->factors, whole);
        fmpz_poly_clear(whole);
    }
    return equation->is_known;
}

bool has_real_coefficients(exact_equation *equation)
{
    return turn_to_piece(equation, 0) && fmpq_poly_is_zero(equation->imaginary);
}
