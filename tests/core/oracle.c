#include "oracle.h"

#include <mpfr.h>

/* a = a b */
static void multiply(truth *a, const truth *b)
{
    mpq_t cross, other;
    mpq_inits(cross, other, NULL);
    mpq_mul(cross, a->re, b->im);
    mpq_mul(other, a->im, b->im);
    mpq_mul(a->re, a->re, b->re);
    mpq_sub(a->re, a->re, other);
    mpq_mul(a->im, a->im, b->re);
    mpq_add(a->im, a->im, cross);
    mpq_clears(cross, other, NULL);
}

static truth truth_of(double re, double im)
{
    truth value = {.size = 0};
    mpq_inits(value.re, value.im, NULL);
    mpq_set_d(value.re, re);
    mpq_set_d(value.im, im);
    return value;
}

void truth_free(truth *value)
{
    mpq_clears(value->re, value->im, NULL);
}

static void multiply_by(truth *value, double factor)
{
    truth other = truth_of(factor, 0);
    multiply(value, &other);
    truth_free(&other);
}

/* Changes `t` from x to the polynomial's own variable. */
static truth sum_of_powers(const horner_polynomials *p, int64_t index, int order, truth *t)
{
    truth reciprocal = truth_of(p->scale == 0 ? 1 : p->scale, p->offset);
    mpq_sub(t->re, t->re, reciprocal.im);
    mpq_set_ui(reciprocal.im, 0, 1);
    mpq_inv(reciprocal.re, reciprocal.re);
    multiply(t, &reciprocal);
    truth sum = truth_of(0, 0);
    truth power = truth_of(1, 0);
    for (int times = 0; times < order; times++)
        multiply(&power, &reciprocal);
    int parts = parts_of(p->type);
    for (int64_t k = order; k <= p->degree; k++) {
        int64_t at = parts * (index * p->stride + k * p->power_stride);
        truth term = truth_of(get(p->type, p->coefficients, at),
                              parts == 2 ? get(p->type, p->coefficients, at + 1) : 0);
        multiply(&term, &power);
        for (int times = 0; times < order; times++)
            multiply_by(&term, (double)(k - times));
        mpq_add(sum.re, sum.re, term.re);
        mpq_add(sum.im, sum.im, term.im);
        sum.size += hypot(nearest_number(HORNER_F64, term.re), nearest_number(HORNER_F64, term.im));
        multiply(&power, t);
        truth_free(&term);
    }
    truth_free(&power);
    truth_free(&reciprocal);
    return sum;
}

truth true_value(const horner_polynomials *polynomials, int64_t index, int order, double re,
                 double im)
{
    truth t = truth_of(re, im);
    truth sum = sum_of_powers(polynomials, index, order, &t);
    truth_free(&t);
    return sum;
}

truth true_value_at(const horner_polynomials *polynomials, int64_t index, int order,
                    const horner_points *points, int64_t row)
{
    int parts = parts_of(points->type);
    int64_t at = parts * row * points->stride;
    return true_value(polynomials, index, order, get(points->type, points->data, at),
                      parts == 2 ? get(points->type, points->data, at + 1) : 0);
}

bool is_within(const truth *value, horner_type type, const void *values, int64_t index,
               double bound)
{
    int parts = parts_of(type);
    double re = get(type, values, parts * index);
    double im = parts == 2 ? get(type, values, 2 * index + 1) : 0;
    if (!isfinite(re) || !isfinite(im) || !isfinite(bound))
        return bound == HUGE_VAL;
    truth error = truth_of(re, im);
    truth limit = truth_of(bound, 0);
    mpq_sub(error.re, error.re, value->re);
    mpq_sub(error.im, error.im, value->im);
    mpq_mul(error.re, error.re, error.re);
    mpq_mul(error.im, error.im, error.im);
    mpq_add(error.re, error.re, error.im);
    mpq_mul(limit.re, limit.re, limit.re);
    bool within = bound >= 0 && mpq_cmp(error.re, limit.re) <= 0;
    truth_free(&error);
    truth_free(&limit);
    return within;
}

/* Rounding to odd first makes the second rounding, perhaps to a subnormal, the correct one. */
double nearest_number(horner_type type, const mpq_t value)
{
    mpfr_t wide;
    mpfr_init2(wide, 100);
    if (mpfr_set_q(wide, value, MPFR_RNDZ) != 0 && mpfr_min_prec(wide) < 100)
        (mpq_sgn(value) > 0 ? mpfr_nextabove : mpfr_nextbelow)(wide);
    double result =
        is_wide(type) ? mpfr_get_d(wide, MPFR_RNDN) : (double)mpfr_get_flt(wide, MPFR_RNDN);
    mpfr_clear(wide);
    return result;
}

static int residual_sign(const horner_polynomials *polynomials, int64_t index, double y, double x,
                         double step, double limit)
{
    truth t = truth_of(x, step);
    mpq_add(t.re, t.re, t.im);
    if (isfinite(limit)) {
        mpq_set_d(t.im, limit);
        if (mpq_cmp(t.re, t.im) * step > 0)
            mpq_set(t.re, t.im);
    }
    mpq_set_ui(t.im, 0, 1);
    truth value = sum_of_powers(polynomials, index, 0, &t);
    mpq_set_d(t.re, y);
    int sign = mpq_cmp(value.re, t.re);
    truth_free(&t);
    truth_free(&value);
    return (sign > 0) - (sign < 0);
}

bool encloses_root(const horner_polynomials *polynomials, int64_t index, double y, double x,
                   double error, double low, double high)
{
    if (!(x >= low && x <= high) || !isfinite(x) || !isfinite(error))
        return false;
    int at_x = residual_sign(polynomials, index, y, x, 0, NAN);
    return at_x * residual_sign(polynomials, index, y, x, -error, low) <= 0 ||
           at_x * residual_sign(polynomials, index, y, x, error, high) <= 0;
}
