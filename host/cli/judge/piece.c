#include "cli/judge/algebra.h"

#include <math.h>

static double in_precision(const question *asked, double value)
{
    return setting_of_row(asked, (horner_column){0}, value);
}

/* The low end of piece i is end 2i, and its high end 2i + 1. */
static double range_end(const question *asked, int64_t end)
{
    return in_precision(asked, piece_asked(asked, end / 2).ranges[end % 2]);
}

piece_range range_asked(const question *asked, int64_t index)
{
    piece_range range = {-INFINITY, INFINITY, false, false};
    if (piece_asked(asked, index).ranges == NULL)
        return range;
    bool is_first = index == 0, is_last = index == asked->piece_count - 1;
    if (!is_first || !asked->extrapolate)
        range.low = range_end(asked, 2 * index);
    if (!is_last || !asked->extrapolate)
        range.high = range_end(asked, 2 * index + 1);
    if (asked->knots_to_upper)
        range.high_is_open = !is_last && range_end(asked, 2 * index + 2) == range.high;
    else
        range.low_is_open = !is_first && range_end(asked, 2 * index - 1) == range.low;
    return range;
}

int64_t piece_holding(const question *asked, double x)
{
    /* The first piece that does not end before x is the only one that can hold it. */
    int64_t first = 0, last = asked->piece_count - 1;
    while (first < last) {
        int64_t middle = first + (last - first) / 2;
        piece_range range = range_asked(asked, middle);
        if (range.high < x || (range.high == x && range.high_is_open))
            first = middle + 1;
        else
            last = middle;
    }
    piece_range range = range_asked(asked, first);
    return range.low <= x && x <= range.high ? first : -1;
}

/* A domain [a, b] has the offset (a + b) / 2 and the scale (b - a) / 2, with no rounding. */
static void read_mapping(exact_piece *piece, const question *asked)
{
    const horner_polynomials *given = &piece->given;
    double low = in_precision(asked, given->domain_low);
    double high = in_precision(asked, given->domain_high);
    if (low == 0 && high == 0) {
        arf_set_d(piece->offset, in_precision(asked, given->offset));
        arf_set_d(piece->scale, given->scale != 0 ? in_precision(asked, given->scale) : 1);
        return;
    }
    arf_set_d(piece->offset, low);
    arf_set_d(piece->scale, high);
    arf_sub(piece->scale, piece->scale, piece->offset, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_mul_2exp_si(piece->scale, piece->scale, -1);
    arf_add(piece->offset, piece->offset, piece->scale, ARF_PREC_EXACT, ARF_RND_DOWN);
}

bool open_exact_piece(exact_piece *piece, const question *asked, int64_t index)
{
    piece->given = piece_asked(asked, index);
    piece->degree = piece->given.degree;
    arf_init(piece->offset);
    arf_init(piece->scale);
    read_mapping(piece, asked);
    bool is_usable = arf_is_finite(piece->offset) && arf_is_normal(piece->scale);
    for (int64_t k = piece->degree; k >= 0 && is_usable; k--) {
        number c = piece_coefficient(piece, k);
        is_usable = isfinite(c.real) && isfinite(c.imaginary);
        if (k > 0 && k == piece->degree && c.real == 0 && c.imaginary == 0)
            piece->degree--;
    }
    return is_usable;
}

void close_exact_piece(exact_piece *piece)
{
    arf_clear(piece->offset);
    arf_clear(piece->scale);
}

number piece_coefficient(const exact_piece *piece, int64_t k)
{
    return get_number(piece->given.type, piece->given.coefficients, k * piece->given.power_stride);
}

three_term_step step_of_basis(horner_basis basis, slong k)
{
    if (basis == HORNER_BASIS_LEGENDRE)
        return (three_term_step){2 * k + 1, k, k + 1};
    if (basis == HORNER_BASIS_CHEBYSHEV && k > 0)
        return (three_term_step){2, 1, 1};
    return (three_term_step){1, 0, 1};
}

void enclose_variable(acb_t t, const exact_piece *piece, const acb_t x, slong bits)
{
    arb_sub_arf(acb_realref(t), acb_realref(x), piece->offset, bits);
    arb_div_arf(acb_realref(t), acb_realref(t), piece->scale, bits);
    arb_div_arf(acb_imagref(t), acb_imagref(x), piece->scale, bits);
}

/* The sum of c(k) B(k) as it is defined, term by term: neither Horner's nor Clenshaw's rule. All
 * are power series in the change of x, cut off after `length` terms. */
static void sum_terms(acb_poly_t sum, const exact_piece *piece, const acb_poly_t t, slong length,
                      slong bits)
{
    acb_poly_t previous, latest, next;
    acb_t factor;
    acb_poly_init(previous);
    acb_poly_init(latest);
    acb_poly_init(next);
    acb_init(factor);
    acb_poly_one(latest);
    for (slong k = 0; k <= piece->degree; k++) {
        number c = piece_coefficient(piece, k);
        acb_set_d_d(factor, c.real, c.imaginary);
        acb_poly_scalar_mul(next, latest, factor, bits);
        acb_poly_add(sum, sum, next, bits);
        acb_poly_mullow(next, latest, t, length, bits);
        three_term_step step = step_of_basis(piece->given.basis, k);
        if (step.of_previous != 0) {
            acb_set_si(factor, step.of_latest);
            acb_poly_scalar_mul(next, next, factor, bits);
            acb_set_si(factor, step.of_previous);
            acb_poly_scalar_mul(previous, previous, factor, bits);
            acb_poly_sub(next, next, previous, bits);
            acb_set_si(factor, step.divisor);
            acb_poly_scalar_div(next, next, factor, bits);
        }
        acb_poly_swap(previous, latest);
        acb_poly_swap(latest, next);
    }
    acb_poly_clear(previous);
    acb_poly_clear(latest);
    acb_poly_clear(next);
    acb_clear(factor);
}

void enclose_piece(acb_t result, const exact_piece *piece, const acb_t x, int order, slong bits)
{
    slong length = order + 1, lowest_power = piece->given.lowest_power;
    acb_poly_t t, sum;
    acb_poly_init(t);
    acb_poly_init(sum);
    enclose_variable(result, piece, x, bits);
    acb_poly_set_acb(t, result);
    acb_one(result);
    arb_div_arf(acb_realref(result), acb_realref(result), piece->scale, bits);
    acb_poly_set_coeff_acb(t, 1, result);
    sum_terms(sum, piece, t, length, bits);
    if (lowest_power != 0)
        acb_poly_pow_ui_trunc_binexp(t, t, (ulong)FLINT_ABS(lowest_power), length, bits);
    if (lowest_power > 0)
        acb_poly_mullow(sum, sum, t, length, bits);
    else if (lowest_power < 0)
        acb_poly_div_series(sum, sum, t, length, bits);
    acb_poly_get_coeff_acb(result, sum, order);
    for (int factor = 2; factor <= order; factor++)
        acb_mul_si(result, result, factor, bits);
    acb_poly_clear(t);
    acb_poly_clear(sum);
}

double ball_step_work(slong bits)
{
    double limbs = (double)bits / FLINT_BITS;
    return 800 + 8 * limbs * sqrt(limbs);
}
