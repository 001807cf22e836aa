/* Each root is written as its distance z from the point. The two are as near if they have the same
 * z, which is then a root of the greatest common divisor of the two polynomials. Otherwise
 * bisection separates them. */
#include "exact/roots/tie.h"

#include "exact/roots/question.h"
#include "exact/series.h"

enum {
    MOST_BISECTIONS = 4400 /* twice the exponents of f64 */
};

/* A square-free polynomial in z, where x = point + side z, and a closed interval of z. */
typedef struct bracket {
    fmpq_poly_t polynomial;
    fmpq_t low, high;
} bracket;

static void add_double(fmpq_t sum, double value)
{
    fmpq_t term;
    fmpq_init(term);
    set_rational_to_double(term, value);
    fmpq_add(sum, sum, term);
    fmpq_clear(term);
}

/* p - y in powers of t, times the power of t that clears a denominator. */
static bool load_equation(fmpq_poly_t equation, const task *row, double y)
{
    fmpq_t number;
    refusal why;
    fmpq_init(number);
    for (int64_t k = row->degree; k >= 0; k--) {
        set_rational_to_double(number, task_real(row, COEFFICIENTS, 0, 0, k));
        fmpq_poly_set_coeff_fmpq(equation, k + FLINT_MAX(row->lowest_power, 0), number);
    }
    const slong constant = FLINT_MAX(-row->lowest_power, 0);
    fmpq_poly_get_coeff_fmpq(number, equation, constant);
    add_double(number, -y);
    fmpq_poly_set_coeff_fmpq(equation, constant, number);
    fmpq_clear(number);
    return convert_series(equation, (horner_basis)row->basis, &why);
}

/* Substitutes t = (point + side z - offset) / scale, and divides out repeated factors. */
static void change_variable(fmpq_poly_t equation, task_mapping mapping, double point, int side)
{
    fmpq_t shift, scale;
    fmpq_poly_t other;
    fmpq_init(shift);
    fmpq_init(scale);
    fmpq_poly_init(other);
    add_double(shift, point);
    add_double(shift, -mapping.offset);
    add_double(shift, -mapping.offset_tail);
    add_double(scale, mapping.scale);
    add_double(scale, mapping.scale_tail);
    fmpq_poly_set_fmpq(other, shift);
    fmpq_poly_set_coeff_si(other, 1, side);
    fmpq_poly_scalar_div_fmpq(other, other, scale);
    fmpq_poly_compose(equation, equation, other);
    fmpq_poly_derivative(other, equation);
    fmpq_poly_gcd(other, equation, other);
    fmpq_poly_div(equation, equation, other);
    fmpq_clear(shift);
    fmpq_clear(scale);
    fmpq_poly_clear(other);
}

static int sign_at(const fmpq_poly_t polynomial, const fmpq_t z)
{
    fmpq_t value;
    fmpq_init(value);
    fmpq_poly_evaluate_fmpq(value, polynomial, z);
    const int sign = fmpq_sgn(value);
    fmpq_clear(value);
    return sign;
}

/* With z = low + (high - low) s, the slope in s keeps its sign on [0, 1] if its constant term
 * outweighs all its other terms. */
static bool is_monotone(const bracket *self)
{
    fmpq_t width;
    fmpq_poly_t slope;
    fmpz_t excess;
    fmpq_init(width);
    fmpq_poly_init(slope);
    fmpz_init(excess);
    fmpq_sub(width, self->high, self->low);
    fmpq_poly_set_fmpq(slope, self->low);
    fmpq_poly_set_coeff_fmpq(slope, 1, width);
    fmpq_poly_compose(slope, self->polynomial, slope);
    fmpq_poly_derivative(slope, slope);
    for (slong k = 0; k < slope->length; k++) /* the numerators have one denominator */
        fmpz_addmul_si(excess, slope->coeffs + k,
                       (slong)(k == 0 ? 1 : -1) * fmpz_sgn(slope->coeffs + k));
    const bool keeps_sign = fmpz_sgn(excess) > 0;
    fmpq_clear(width);
    fmpq_poly_clear(slope);
    fmpz_clear(excess);
    return keeps_sign;
}

/* z is the root's distance from the point. False unless the bracket is proved to hold just one
 * root. To be closed even then. */
static bool open_bracket(bracket *self, const isolated_real_root *root, double point, int side)
{
    fmpq_poly_init(self->polynomial);
    fmpq_init(self->low);
    fmpq_init(self->high);
    add_double(self->low, side * root->x);
    add_double(self->low, -side * point);
    fmpq_set(self->high, self->low);
    if (root->error == 0) { /* the polynomial is low - z */
        fmpq_poly_set_fmpq(self->polynomial, self->low);
        fmpq_poly_set_coeff_si(self->polynomial, 1, -1);
        return true;
    }
    add_double(self->low, -root->error);
    add_double(self->high, root->error);
    if (!load_equation(self->polynomial, root->polynomial, root->y))
        return false;
    change_variable(self->polynomial, task_row_mapping(root->polynomial, 0, 0), point, side);
    return is_monotone(self) &&
           sign_at(self->polynomial, self->low) * sign_at(self->polynomial, self->high) <= 0;
}

static void close_bracket(bracket *self)
{
    fmpq_poly_clear(self->polynomial);
    fmpq_clear(self->low);
    fmpq_clear(self->high);
}

static void bisect(bracket *self)
{
    fmpq_t middle;
    fmpq_init(middle);
    fmpq_add(middle, self->low, self->high);
    fmpq_div_2exp(middle, middle, 1);
    const int signs = sign_at(self->polynomial, self->low) * sign_at(self->polynomial, middle);
    fmpq_set(signs <= 0 ? self->high : self->low, middle);
    fmpq_clear(middle);
}

static bool share_a_root(const bracket *a, const bracket *b)
{
    const fmpq *low = fmpq_cmp(a->low, b->low) > 0 ? a->low : b->low;
    const fmpq *high = fmpq_cmp(a->high, b->high) < 0 ? a->high : b->high;
    fmpq_poly_t divisor;
    fmpq_poly_init(divisor);
    fmpq_poly_gcd(divisor, a->polynomial, b->polynomial);
    const bool shares =
        fmpq_cmp(low, high) <= 0 && sign_at(divisor, low) * sign_at(divisor, high) <= 0;
    fmpq_poly_clear(divisor);
    return shares;
}

static nearer_root compare_brackets(bracket *lower, bracket *upper)
{
    if (share_a_root(lower, upper))
        return NEARER_IS_LOWER;
    for (int step = 0; step < MOST_BISECTIONS; step++) {
        if (fmpq_cmp(lower->high, upper->low) <= 0)
            return NEARER_IS_LOWER;
        if (fmpq_cmp(upper->high, lower->low) < 0)
            return NEARER_IS_UPPER;
        bisect(lower);
        bisect(upper);
    }
    return NEARER_IS_UNKNOWN;
}

nearer_root compare_roots_exactly(const isolated_real_root *lower, const isolated_real_root *upper,
                                  double point)
{
    bracket below, above;
    const bool has_lower = open_bracket(&below, lower, point, -1);
    const bool has_upper = open_bracket(&above, upper, point, 1);
    const nearer_root nearer =
        has_lower && has_upper ? compare_brackets(&below, &above) : NEARER_IS_UNKNOWN;
    close_bracket(&below);
    close_bracket(&above);
    release_flint_caches();
    return nearer;
}
