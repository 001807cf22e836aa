#include "cli/judge/several_variables.h"

#include "cli/judge/algebra.h"

#include <float.h>
#include <math.h>

enum {
    BITS = 2304, /* holds the sum of any two doubles */
    FOLD_SAMPLES = 16
};

/* Term by term, each from its own powers. */
static void enclose_terms(arb_t sum, const horner_multivariate *p, arb_srcptr x, int by, slong bits)
{
    int count = p->variable_count;
    arb_ptr t = _arb_vec_init(count + 3);
    arb_ptr term = t + count, factor = term + 1, scale = term + 2;
    arb_one(scale);
    for (int v = 0; v < count; v++) {
        double divisor =
            p->scales[v] != 0 ? narrowed_to(p->type, (number){p->scales[v], 0}).real : 1;
        arb_set_d(factor, narrowed_to(p->type, (number){p->offsets[v], 0}).real);
        arb_sub(t + v, x + v, factor, bits);
        arb_set_d(factor, divisor);
        arb_div(t + v, t + v, factor, bits);
        if (v == by)
            arb_set(scale, factor);
    }
    arb_zero(sum);
    for (int64_t k = 0; k < p->term_count; k++) {
        const int32_t *powers = p->powers + k * count;
        arb_set_d(term, get_number(p->type, p->coefficients, k * p->term_stride).real);
        arb_mul_si(term, term, by >= 0 ? powers[by] : 1, bits);
        for (int v = 0; v < count && !arb_is_zero(term); v++) {
            arb_pow_ui(factor, t + v, (ulong)(powers[v] - (v == by)), bits);
            arb_mul(term, term, factor, bits);
        }
        arb_add(sum, sum, term, bits);
    }
    arb_div(sum, sum, scale, bits);
    _arb_vec_clear(t, count + 3);
}

static double work_of_sum(const horner_multivariate *p, slong bits)
{
    return 4 * (double)(p->term_count * p->variable_count) * ball_step_work(bits);
}

verdict judge_sum_of_terms(question *asked, const horner_multivariate *polynomial,
                           const double *point, int by, double value, double bound)
{
    const char *fault = by < 0 ? "the error exceeds its bound" : "the gradient is wrong";
    if (!isfinite(value) || !(bound >= 0))
        return (verdict){.fault = fault};
    verdict found = {.is_open = !isinf(bound)};
    int count = polynomial->variable_count;
    arb_ptr x = _arb_vec_init(count + 2);
    arb_ptr error = x + count, other = error + 1;
    for (int v = 0; v < count; v++)
        arb_set_d(x + v, point[v]);
    for (slong bits = FIRST_BALL_BITS;
         found.is_open && bits <= MOST_BALL_BITS && afford(asked, work_of_sum(polynomial, bits));
         bits *= 4) {
        enclose_terms(error, polynomial, x, by, bits);
        arb_set_d(other, value);
        arb_sub(error, error, other, bits);
        arb_abs(error, error);
        arb_set_d(other, bound);
        found.is_open = !arb_le(error, other) && !arb_gt(error, other);
        demand(&found, !arb_gt(error, other), fault);
    }
    if (!found.is_open && !arb_is_zero(error))
        found.bound_used = arf_get_d(arb_midref(error), ARF_RND_DOWN) / fmax(bound, DBL_TRUE_MIN);
    _arb_vec_clear(x, count + 2);
    return found;
}

/* The denominator D or one of its derivatives. */
static void enclose_denominator(arb_t value, const inverse_claim *claim, arb_srcptr x, int by,
                                slong bits)
{
    if (claim->is_rational)
        enclose_terms(value, &claim->parts[2], x, by, bits);
    else
        arb_set_si(value, by < 0);
}

/* One part less `multiple` times D, or one of its derivatives. */
static void enclose_equation(arb_t value, const inverse_claim *claim, int part,
                             const arb_t multiple, arb_srcptr x, int by, slong bits)
{
    arb_t below;
    arb_init(below);
    enclose_terms(value, &claim->parts[part], x, by, bits);
    enclose_denominator(below, claim, x, by, bits);
    arb_submul(value, multiple, below, bits);
    arb_clear(below);
}

/* The Jacobian of (P, Q) less `multiples` of D, by rows, and after it its determinant. Where those
 * are the map's values, it is D times the map's Jacobian. */
static void enclose_jacobian(arb_ptr jacobian, const inverse_claim *claim, arb_srcptr multiples,
                             arb_srcptr x, slong bits)
{
    for (int k = 0; k < 4; k++)
        enclose_equation(jacobian + k, claim, k / 2, multiples + k / 2, x, k % 2, bits);
    arb_mul(jacobian + 4, jacobian, jacobian + 3, bits);
    arb_submul(jacobian + 4, jacobian + 1, jacobian + 2, bits);
}

/* The interval Newton test of P = uD, Q = vD. Every solution in the box is x - step, for some step
 * in J(box)^-1 times the residual; and if all those are in the box, it holds exactly one. */
static verdict judge_box(const inverse_claim *claim)
{
    arb_ptr x = _arb_vec_init(13);
    arb_ptr residuals = x + 2, jacobian = x + 4, step = x + 9, radius = x + 10, target = x + 11;
    for (int v = 0; v < 2; v++)
        arb_set_d(x + v, claim->x[v]);
    for (int k = 0; k < 2; k++) {
        arb_set_d(target + k, claim->target[k]);
        enclose_equation(residuals + k, claim, k, target + k, x, -1, BITS);
    }
    verdict found = {0};
    if (claim->error == 0) {
        demand(&found, arb_contains_zero(residuals) && arb_contains_zero(residuals + 1),
               "x is not exactly a solution");
        found.is_open = found.fault == NULL && !_arb_vec_is_zero(residuals, 2);
    }
    arb_set_d(radius, claim->error);
    for (int v = 0; v < 2; v++)
        arb_add_error(x + v, radius);
    enclose_denominator(step, claim, x, -1, BITS);
    demand(&found, !arb_is_zero(step), "the denominator is 0 there");
    enclose_jacobian(jacobian, claim, target, x, BITS);
    /* A singular solution may lie on a curve of them, which this test cannot tell. */
    found.is_open |= arb_contains_zero(step) || arb_contains_zero(jacobian + 4);
    for (slong v = 0; v < 2 && claim->error > 0; v++) {
        arb_mul(step, jacobian + 3 * (1 - v), residuals + v, BITS);
        arb_submul(step, jacobian + 1 + v, residuals + 1 - v, BITS);
        arb_div(step, step, jacobian + 4, BITS);
        arb_abs(step, step);
        demand(&found, !arb_gt(step, radius), "no solution is within the error");
        found.is_open |= !arb_le(step, radius) && !arb_gt(step, radius);
        if (arb_is_finite(step))
            found.bound_used =
                fmax(found.bound_used, arf_get_d(arb_midref(step), ARF_RND_DOWN) / claim->error);
    }
    _arb_vec_clear(x, 13);
    return found;
}

/* The region is convex and has no fold or pole, so on the way from its centre the Jacobian's
 * determinant and the denominator each keep one sign. Samples can refute that, though not prove it.
 */
static bool crosses_fold(const inverse_claim *claim)
{
    arb_ptr x = _arb_vec_init(10);
    arb_ptr jacobian = x + 2, below = x + 7, image = x + 8;
    bool is_positive[2] = {false, false}, is_negative[2] = {false, false};
    for (int k = 0; k <= FOLD_SAMPLES; k++) {
        for (int v = 0; v < 2; v++) {
            arb_set_d(x + v, claim->x[v]);
            arb_mul_si(x + v, x + v, k, FIRST_BALL_BITS);
            arb_set_d(jacobian, claim->centre[v]);
            arb_addmul_si(x + v, jacobian, FOLD_SAMPLES - k, FIRST_BALL_BITS);
            arb_div_si(x + v, x + v, FOLD_SAMPLES, FIRST_BALL_BITS);
        }
        enclose_denominator(below, claim, x, -1, FIRST_BALL_BITS);
        for (int part = 0; part < 2 && claim->is_rational; part++) {
            enclose_terms(image + part, &claim->parts[part], x, -1, FIRST_BALL_BITS);
            arb_div(image + part, image + part, below, FIRST_BALL_BITS);
        }
        enclose_jacobian(jacobian, claim, image, x, FIRST_BALL_BITS);
        for (int which = 0; which < 2; which++) {
            is_positive[which] |= arb_is_positive(which == 0 ? jacobian + 4 : below);
            is_negative[which] |= arb_is_negative(which == 0 ? jacobian + 4 : below);
        }
    }
    _arb_vec_clear(x, 10);
    return (is_positive[0] && is_negative[0]) || (is_positive[1] && is_negative[1]);
}

verdict judge_inverse(question *asked, const inverse_claim *claim)
{
    if (!isfinite(claim->x[0]) || !isfinite(claim->x[1]) || !isfinite(claim->error) ||
        claim->error < 0)
        return (verdict){.fault = "its solution or error is not a number"};
    double work = 0;
    for (int k = 0; k < 2 + claim->is_rational; k++)
        work += (3 + 2 * FOLD_SAMPLES) * work_of_sum(&claim->parts[k], FIRST_BALL_BITS);
    if (!afford(asked, work))
        return (verdict){.is_open = true};
    verdict found = judge_box(claim);
    double size = fmax(fabs(claim->x[0]), fabs(claim->x[1]));
    demand(&found, claim->tolerance == 0 || claim->error <= claim->tolerance * size,
           "its error is above the tolerance");
    demand(&found, claim->centre == NULL || !crosses_fold(claim),
           "a fold lies between the centre and the solution");
    return found;
}
