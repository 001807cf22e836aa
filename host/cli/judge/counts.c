#include "cli/judge/algebra.h"

enum {
    /* Enough to bisect from the largest double down to a cluster at the smallest. */
    MOST_BISECTIONS = 4500,
    /* Enough to part a root from an edge that is within one rounding of it. */
    MOST_GRAEFFE_STEPS = 60
};

root_count count_all_roots(exact_equation *equation)
{
    root_count count = {.is_known = turn_to_piece(equation, 0)};
    count.distinct = has_real_coefficients(equation) ? 0 : -1;
    count.with_multiplicity =
        FLINT_MAX(fmpq_poly_degree(equation->real), fmpq_poly_degree(equation->imaginary));
    for (slong i = 0; i < equation->factors->num; i++)
        count.distinct += fmpz_poly_degree(equation->factors->p + i);
    return count;
}

/* ---- Real roots, by Descartes' rule of signs ---- */

static void shift_by_one(fmpz_poly_t q)
{
    const fmpz one = 1;
    fmpz_poly_taylor_shift(q, q, &one);
}

static int64_t sign_changes(const fmpz_poly_t q)
{
    int64_t changes = 0;
    int latest = 0;
    for (slong k = 0; k < q->length; k++) {
        int sign = fmpz_sgn(q->coeffs + k);
        changes += sign * latest < 0;
        latest = sign != 0 ? sign : latest;
    }
    return changes;
}

/* The roots of a square-free q in (0, 1), or -1 if the budget ends. They are the positive roots of
 * (1 + s)^n q(1 / (1 + s)), so if its coefficients change sign at most once, that is their number.
 * Otherwise each half is counted. */
static int64_t count_in_unit_interval(question *asked, const fmpz_poly_t q, int depth)
{
    if (depth > MOST_BISECTIONS ||
        !afford(asked, quadratic_work(q->length, FLINT_ABS(fmpz_poly_max_bits(q)))))
        return -1;
    fmpz_poly_t half;
    fmpz_poly_init(half);
    fmpz_poly_reverse(half, q, q->length);
    shift_by_one(half);
    int64_t count = sign_changes(half);
    if (count > 1) {
        fmpz_poly_set(half, q);
        for (slong k = 0; k < half->length; k++)
            fmpz_mul_2exp(half->coeffs + k, half->coeffs + k, (ulong)(half->length - 1 - k));
        int64_t left = count_in_unit_interval(asked, half, depth + 1);
        shift_by_one(half);
        int64_t right = left < 0 ? -1 : count_in_unit_interval(asked, half, depth + 1);
        count = right < 0 ? -1 : left + right + fmpz_is_zero(half->coeffs);
    }
    fmpz_poly_clear(half);
    return count;
}

/* Sets t to the variable at x, held within `limit`, which is beyond every root. */
static void variable_at(fmpq_t t, const exact_piece *piece, const arf_t x, const fmpz_t limit)
{
    int side = arf_sgn(x) * arf_sgn(piece->scale);
    bool is_beyond = arf_is_inf(x);
    fmpq_t other;
    fmpq_init(other);
    if (!is_beyond) {
        arf_get_fmpq(t, x);
        arf_get_fmpq(other, piece->offset);
        fmpq_sub(t, t, other);
        arf_get_fmpq(other, piece->scale);
        fmpq_div(t, t, other);
        fmpq_abs(other, t);
        is_beyond = fmpq_cmp_fmpz(other, limit) > 0;
        side = fmpq_sgn(t);
    }
    if (is_beyond) {
        fmpz_mul_si(fmpq_numref(t), limit, side);
        fmpz_one(fmpq_denref(t));
    }
    fmpq_clear(other);
}

static bool is_root_of(const fmpz_poly_t factor, const fmpq_t t)
{
    fmpq_t value;
    fmpq_init(value);
    fmpz_poly_evaluate_fmpq(value, factor, t);
    bool is_root = fmpq_is_zero(value);
    fmpq_clear(value);
    return is_root;
}

/* Strictly between two different ends, by way of factor(from + (to - from) s) on (0, 1). */
static int64_t count_between(question *asked, const fmpz_poly_t factor, const fmpq_t from,
                             const fmpq_t to)
{
    slong bits = (slong)(fmpq_height_bits(from) + fmpq_height_bits(to)) * factor->length;
    if (!afford(asked, 4 * quadratic_work(factor->length, bits)))
        return -1;
    fmpq_t width;
    fmpq_poly_t line, composed;
    fmpz_poly_t whole;
    fmpq_init(width);
    fmpq_poly_init(line);
    fmpq_poly_init(composed);
    fmpz_poly_init(whole);
    fmpq_sub(width, to, from);
    fmpq_poly_set_fmpq(line, from);
    fmpq_poly_set_coeff_fmpq(line, 1, width);
    fmpq_poly_set_fmpz_poly(composed, factor);
    fmpq_poly_compose(composed, composed, line);
    fmpq_poly_get_numerator(whole, composed);
    int64_t count = count_in_unit_interval(asked, whole, 0);
    fmpq_clear(width);
    fmpq_poly_clear(line);
    fmpq_poly_clear(composed);
    fmpz_poly_clear(whole);
    return count;
}

static int64_t count_of_factor(exact_equation *equation, const fmpz_poly_t factor,
                               const real_interval *where)
{
    fmpz_t limit;
    fmpq_t from, to;
    fmpz_init(limit);
    fmpq_init(from);
    fmpq_init(to);
    fmpz_poly_bound_roots(limit, factor);
    fmpz_add_ui(limit, limit, 1);
    variable_at(from, &equation->piece, where->low, limit);
    variable_at(to, &equation->piece, where->high, limit);
    bool is_point = fmpq_equal(from, to);
    int64_t count = is_point ? 0 : count_between(equation->asked, factor, from, to);
    if (count >= 0)
        count += (!where->low_is_open && is_root_of(factor, from)) +
                 (!where->high_is_open && !is_point && is_root_of(factor, to));
    fmpz_clear(limit);
    fmpq_clear(from);
    fmpq_clear(to);
    return count;
}

root_count count_real_roots(exact_equation *equation, int64_t index, const real_interval *where)
{
    root_count count = {.is_known = turn_to_piece(equation, index) &&
                                    fmpq_poly_is_zero(equation->imaginary)};
    for (slong i = 0; i < equation->factors->num && count.is_known; i++) {
        int64_t roots = count_of_factor(equation, equation->factors->p + i, where);
        count.is_known = roots >= 0;
        count.distinct += roots;
        count.with_multiplicity += roots * equation->factors->exp[i];
    }
    return count;
}

/* ---- Roots in a disc, by Rouché's theorem ---- */

/* If one term of q outweighs all others on the unit circle, q has as many roots inside as that
 * term, and none on it. Returns its power, or -1. */
static slong dominant_power(const acb_poly_t q)
{
    mag_t size, largest, others;
    mag_init(size);
    mag_init(largest);
    mag_init(others);
    slong power = -1;
    for (slong k = 0; k < q->length; k++) {
        acb_get_mag_lower(size, q->coeffs + k);
        if (mag_cmp(size, largest) > 0) {
            mag_set(largest, size);
            power = k;
        }
    }
    for (slong k = 0; k < q->length; k++) {
        acb_get_mag(size, q->coeffs + k);
        if (k != power)
            mag_add(others, others, size);
    }
    if (mag_cmp(largest, others) <= 0)
        power = -1;
    mag_clear(size);
    mag_clear(largest);
    mag_clear(others);
    return power;
}

/* The multiplicity of the root 0, or -1 if the balls leave it open. */
static slong order_at_zero(const acb_poly_t q)
{
    slong order = acb_poly_valuation(q);
    return order >= 0 && !acb_contains_zero(q->coeffs + order) ? order : -1;
}

/* The disc is moved to the unit disc. Each of Graeffe's steps then squares the roots, which drives
 * them away from its edge. */
static slong count_at_precision(exact_equation *equation, number centre, const arf_t radius,
                                slong bits)
{
    acb_t t, power;
    acb_poly_t q;
    acb_init(t);
    acb_init(power);
    acb_poly_init(q);
    acb_poly_set2_fmpq_poly(q, equation->real, equation->imaginary, bits);
    acb_set_d_d(t, centre.real, centre.imaginary);
    enclose_variable(t, &equation->piece, t, bits);
    acb_poly_taylor_shift(q, q, t, bits);
    slong count = arf_is_zero(radius) ? order_at_zero(q) : -1;
    acb_one(power);
    for (slong k = 0; k < q->length; k++) {
        acb_mul(q->coeffs + k, q->coeffs + k, power, bits);
        arb_mul_arf(acb_realref(power), acb_realref(power), radius, bits);
        arb_div_arf(acb_realref(power), acb_realref(power), equation->piece.scale, bits);
    }
    double work = (double)q->length * (double)q->length * ball_step_work(bits) / 4;
    for (int steps = 0; !arf_is_zero(radius) && (count = dominant_power(q)) < 0 &&
                        steps < MOST_GRAEFFE_STEPS && afford(equation->asked, work);
         steps++)
        acb_poly_graeffe_transform(q, q, bits);
    acb_clear(t);
    acb_clear(power);
    acb_poly_clear(q);
    return count;
}

root_count count_roots_in_disc(exact_equation *equation, number centre, const arf_t radius)
{
    root_count all = count_all_roots(equation);
    double terms = (double)all.with_multiplicity + 1;
    slong count = -1;
    for (slong bits = FIRST_BALL_BITS;
         all.is_known && count < 0 && bits <= MOST_BALL_BITS &&
         afford(equation->asked, terms * terms * ball_step_work(bits) / 2);
         bits *= 2)
        count = count_at_precision(equation, centre, radius, bits);
    return (root_count){count >= 0, -1, count};
}
