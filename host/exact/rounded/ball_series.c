/* Clenshaw's recurrence with every division put off to the end.
 *
 * With d = x - offset and s = scale, step k of each basis is b_k = c_k + (A_k d b_(k+1)) / (C_k s)
 * - beta_k b_(k+2) for whole A_k and C_k. The sums are kept as B_k = D_k b_k, where D_k = C_k s
 * D_(k+1):
 *
 *     B_k = D_k c_k + A_k d B_(k+1) - E_k s^2 B_(k+2),
 *
 *                  A_k                 C_k      E_k
 *     monomial     1                   1        0
 *     Chebyshev    2, or 1 if k = 0    1        1
 *     Legendre     2k + 1              k + 1    (k + 1)^2
 *
 * All terms are dyadic, so at some precision the sums become exact; that settles ties and zeros. */
#include "exact/rounded/ball_series.h"

#include "common/row_polynomial.h"

#include <math.h>

typedef struct ball_series {
    const task *rows;
    row_polynomial polynomial;
    slong bits;
    acb_t shifted;     /* d */
    arb_t scale;       /* s */
    acb_t denominator; /* D_k */
} ball_series;

/* A positive lowest power puts that many zeros below the coefficients. */
static int64_t zeros_below(const ball_series *self)
{
    return self->rows->lowest_power > 0 ? self->rows->lowest_power : 0;
}

static bool read_coefficient(const ball_series *self, int64_t k, acb_t coefficient)
{
    k -= zeros_below(self);
    acb_zero(coefficient);
    if (k < 0)
        return true;
    const operand *array = &self->polynomial.coefficients;
    const char *at = operand_at(array, 0, 0, k);
    int64_t size = real_size(self->rows->precision);
    double re = task_read_real(self->rows, at);
    double im = array->element_size == size ? 0 : task_read_real(self->rows, at + size);
    acb_set_d_d(coefficient, re, im);
    return isfinite(re) && isfinite(im);
}

void set_exact_sum(arb_t sum, double high, double tail)
{
    arb_t low;
    arb_init(low);
    arb_set_d(sum, high);
    arb_set_d(low, tail);
    arb_add(sum, sum, low, ARF_PREC_EXACT);
    arb_clear(low);
}

/* Turns B_(k+2) and its derivatives in `older` into B_k, but for the coefficient. */
static void take_ball_step(const ball_series *self, int64_t k, acb_ptr older, acb_srcptr newer,
                           slong count, acb_t term)
{
    int basis = self->rows->basis;
    slong bits = self->bits;
    slong factor = basis == LEGENDRE ? 2 * k + 1 : basis == CHEBYSHEV && k > 0 ? 2 : 1;
    for (slong order = 0; order < count; order++) {
        acb_mul(term, newer + order, self->shifted, bits);
        if (order > 0)
            acb_addmul_si(term, newer + order - 1, order, bits);
        if (basis == MONOMIAL) {
            acb_swap(older + order, term);
            continue;
        }
        acb_mul_arb(older + order, older + order, self->scale, bits);
        acb_mul_arb(older + order, older + order, self->scale, bits);
        acb_mul_si(older + order, older + order, basis == LEGENDRE ? -(k + 1) * (k + 1) : -1, bits);
        acb_addmul_si(older + order, term, factor, bits);
    }
}

/* Sets `sums` to B_0 and its derivatives. Leading zeros are passed over, so that they cannot change
 * the precision at which a result becomes exact. */
static bool sum_on_balls(ball_series *self, acb_ptr sums, slong count)
{
    acb_t term;
    acb_init(term);
    int64_t degree = self->polynomial.degree + zeros_below(self);
    while (degree > 0 && read_coefficient(self, degree, term) && acb_is_zero(term))
        degree--;
    count = FLINT_MIN(count, degree + 1);
    acb_ptr others = _acb_vec_init(count);
    bool finite = true;
    for (int64_t k = degree; k >= 0 && finite; k--) {
        acb_ptr older = k % 2 == 0 ? sums : others;
        take_ball_step(self, k, older, k % 2 == 0 ? others : sums, count, term);
        if (k < degree && self->rows->mapped)
            acb_mul_arb(self->denominator, self->denominator, self->scale, self->bits);
        if (k < degree && self->rows->basis == LEGENDRE)
            acb_mul_si(self->denominator, self->denominator, k + 1, self->bits);
        finite = read_coefficient(self, k, term);
        acb_addmul(older, term, self->denominator, self->bits);
    }
    _acb_vec_clear(others, count);
    acb_clear(term);
    return finite;
}

/* Divides the function by (d / s)^power. If G_j is d^j times its j-th derivative, dividing by d
 * turns G_j into H_j / d, where H_j = G_j - j H_(j-1). The caller still has to divide sums[j] by
 * d^j. */
static void apply_negative_power(ball_series *self, acb_ptr sums, slong count, slong power)
{
    slong bits = self->bits;
    acb_t factor;
    acb_init(factor);
    acb_one(factor);
    for (slong order = 1; order < count; order++) {
        acb_mul(factor, factor, self->shifted, bits);
        acb_mul(sums + order, sums + order, factor, bits);
    }
    for (slong times = 0; times < power; times++)
        for (slong order = 1; order < count; order++)
            acb_submul_si(sums + order, sums + order - 1, order, bits);
    acb_pow_ui(factor, self->shifted, (ulong)power, bits);
    acb_mul(self->denominator, self->denominator, factor, bits);
    acb_set_arb(factor, self->scale);
    acb_pow_ui(factor, factor, (ulong)power, bits);
    _acb_vec_scalar_mul(sums, sums, count, factor, bits);
    acb_clear(factor);
}

/* Unlike acb_div, this is exact whenever the quotient fits. */
static void divide_once(acb_t dividend, const acb_t divisor, slong bits)
{
    if (acb_is_real(divisor)) {
        acb_div_arb(dividend, dividend, acb_realref(divisor), bits);
        return;
    }
    acb_t conjugate;
    acb_init(conjugate);
    acb_conj(conjugate, divisor);
    acb_mul(dividend, dividend, conjugate, bits);
    acb_mul(conjugate, conjugate, divisor, bits);
    acb_div_arb(dividend, dividend, acb_realref(conjugate), bits);
    acb_clear(conjugate);
}

bool differentiate_on_balls(const task *rows, int64_t outer, int64_t inner, const acb_t x,
                            acb_ptr sums, slong count, slong bits)
{
    ball_series self = {
        .rows = rows, .polynomial = polynomial_of_row(rows, outer, inner), .bits = bits};
    if (self.polynomial.status != ROW_OK)
        return false;
    const task_mapping *mapping = &self.polynomial.mapping;
    acb_init(self.shifted);
    acb_init(self.denominator);
    arb_init(self.scale);
    set_exact_sum(self.scale, mapping->offset, mapping->offset_tail);
    acb_sub_arb(self.shifted, x, self.scale, bits);
    set_exact_sum(self.scale, mapping->scale, mapping->scale_tail);
    acb_one(self.denominator);
    _acb_vec_zero(sums, count);

    bool has_pole = rows->lowest_power < 0;
    bool finite = !(has_pole && acb_is_zero(self.shifted)) && sum_on_balls(&self, sums, count);
    if (finite && has_pole)
        apply_negative_power(&self, sums, count, -rows->lowest_power);
    for (slong order = 0; finite && order < count; order++) {
        divide_once(sums + order, self.denominator, bits);
        if (has_pole)
            acb_mul(self.denominator, self.denominator, self.shifted, bits);
    }
    acb_clear(self.shifted);
    acb_clear(self.denominator);
    arb_clear(self.scale);
    return finite;
}
