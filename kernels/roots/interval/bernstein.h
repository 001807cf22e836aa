/* Descartes' rule of signs on the Bernstein coefficients of a subinterval [a, b]. */
#ifndef HORNER_KERNELS_ROOTS_INTERVAL_BERNSTEIN_H
#define HORNER_KERNELS_ROOTS_INTERVAL_BERNSTEIN_H

#include "kernels/roots/interval/polynomial.h"

/* A term meets at most 4n + 9 roundings on its way to a coefficient. The rest keeps |p| above 4u
 * times its terms on a subinterval without a root, so a nearly real pair goes on to the ladder,
 * which tells the user of it. */
#define BERNSTEIN_ROUNDINGS (4 * TOP_DEGREE + 16)

typedef struct bernstein_form {
    vreal coefficients[TOP_DEGREE + 1]; /* of sign times p, so that the first is not negative */
    vreal sign, bound;                  /* no coefficient errs by more than the bound */
} bernstein_form;

FUNCTION vreal rounding_bound(const interval_row *p, vreal radius)
{
    return vfma(size_of_terms(p, radius), splat(BERNSTEIN_ROUNDINGS * UNIT_ROUNDOFF),
                p->target_noise);
}

/* A shift to a and a scaling give p(a + (b - a) t). Reversing that and shifting it by 1 gives the
 * Bernstein coefficients times the binomials. Starting from p each time lets no error gather. */
FUNCTION void expand_on_subinterval(const interval_row *p, vreal a, vreal b, bernstein_form *form)
{
    vreal *own = form->coefficients;
    const vreal width = b - a;
    EACH_UP (k, 0, TOP_DEGREE + 1)
        own[k] = p->terms[k];
    EACH_UP (pass, 0, TOP_DEGREE)
        EACH_DOWN (k, TOP_DEGREE - 1, pass)
            own[k] = vfma(own[k + 1], a, own[k]);
    vreal power = form->sign = choose(less(own[0], splat(0)), splat(-1), splat(1));
    EACH_UP (k, 0, TOP_DEGREE + 1) {
        own[k] *= power;
        power *= width;
    }
    EACH_DOWN (last, TOP_DEGREE, 1)
        EACH_UP (k, 1, last + 1)
            own[k] += own[k - 1];
    int binomial = 1;
    EACH_UP (k, 1, TOP_DEGREE) {
        binomial = binomial * (TOP_DEGREE + 1 - k) / k;
        own[k] *= splat(1 / (real)binomial);
    }
    form->bound = rounding_bound(p, vabs(a) + width);
}

FUNCTION vmask has_sign_at_end(const bernstein_form *form)
{
    return less(form->bound, vabs(form->coefficients[TOP_DEGREE]));
}

/* Whether the coefficients are proved positive up to some place and negative after it. One between
 * the two runs may have any sign. */
FUNCTION vmask changes_sign_at_most_once(const bernstein_form *form)
{
    const vreal *own = form->coefficients;
    vmask may_rise = less_equal(own[0], form->bound);
    EACH_UP (k, 1, TOP_DEGREE)
        may_rise |= less_equal(own[k], form->bound) & less_equal(-form->bound, own[k + 1]);
    return mask_not(may_rise) & has_sign_at_end(form);
}

/* Where the control polygon, which changes sign once, meets the axis, from 0 to 1. */
FUNCTION vreal polygon_crossing(const bernstein_form *form)
{
    const vreal *own = form->coefficients;
    vreal above = own[0], below = own[1], passed = splat(0);
    EACH_UP (k, 1, TOP_DEGREE) {
        const vmask is_above = less(splat(0), own[k]);
        above = choose(is_above, own[k], above);
        below = choose(is_above, own[k + 1], below);
        passed = choose(is_above, splat((real)k), passed);
    }
    return (passed + above / (above - below)) * splat(1 / (real)TOP_DEGREE);
}

#endif
