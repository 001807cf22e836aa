#include "core/roots/claims.h"

#include <float.h>
#include <math.h>

/* Each rounding below is at most half of DBL_EPSILON, or else below DBL_TRUE_MIN. */
void map_claim(const task *work, int shift, claim *own)
{
    found_root *root = &own->root;
    bool is_real = root->im == 0;
    int exponent;
    double fraction = frexp(work->reals[MAP_SCALE], &exponent);
    double re = ldexp(root->re * fraction, shift + exponent);
    double im = ldexp(root->im * fraction, shift + exponent);
    double error = ldexp(root->error * fabs(fraction), shift + exponent) + 4 * DBL_TRUE_MIN;
    if (work->mapped) {
        error += DBL_EPSILON * (fabs(re) + fabs(im));
        re += work->reals[MAP_OFFSET];
        error += DBL_EPSILON * fabs(re);
    }
    if (!is_real && fabs(re) < error / 4) { /* so that x^2 + 1 has the roots -i and i */
        error += fabs(re);
        re = 0;
    }
    root->re = rounded_to(work->precision, re);
    root->im = rounded_to(work->precision, im);
    error += fabs(root->re - re) + fabs(root->im - im);
    root->error = rounded_up(work->precision, error * (1 + 8 * DBL_EPSILON));
    own->is_doubtful |= !is_real && root->im == 0;
}

int64_t select_claims(const task *work, claim *claims, int64_t count)
{
    if (!work->integers[REAL_ONLY])
        return count;
    int64_t kept = 0;
    for (int64_t i = 0; i < count; i++) {
        claim own = claims[i];
        double depth =
            fmin(own.root.re - work->reals[ROOTS_LOW], work->reals[ROOTS_HIGH] - own.root.re);
        double margin = own.root.error * (1 + 2 * DBL_EPSILON);
        if (own.root.im != 0 || depth < -margin)
            continue;
        own.is_doubtful |= !(depth > margin);
        claims[kept++] = own;
    }
    return kept;
}

/* What a pick makes least. */
static double remoteness(const task *work, double x)
{
    double point = work->reals[PICK_POINT];
    return isfinite(point) ? fabs(x - point) : point < 0 ? x : -x;
}

int64_t pick_claim(const task *work, claim *claims, int64_t count)
{
    if (!work->integers[PICKS_ONE] || count == 0)
        return count;
    int64_t best = 0;
    for (int64_t i = 1; i < count; i++)
        if (remoteness(work, claims[i].root.re) < remoteness(work, claims[best].root.re))
            best = i;
    claim picked = claims[best];
    double least = remoteness(work, picked.root.re);
    for (int64_t i = 0; i < count; i++) {
        double key = remoteness(work, claims[i].root.re);
        double slack = 2 * (claims[i].root.error + picked.root.error) +
                       DBL_EPSILON * (fabs(key) + fabs(least));
        picked.is_doubtful |= i != best && !(key - least > slack);
    }
    claims[0] = picked;
    return 1;
}

uint8_t roots_of_claims(const task *work, const claim *claims, int64_t count, found_root *roots)
{
    for (int64_t i = 0; i < count; i++) {
        found_root *root = &roots[i];
        *root = claims[i].root;
        if (!claims[i].is_doubtful)
            continue;
        double allowed = work->reals[ROOTS_TOLERANCE] * (fabs(root->re) + fabs(root->im));
        root->error =
            rounded_up(work->precision, fmax(root->error, allowed * (1 + 0x1p-20) + DBL_TRUE_MIN));
    }
    return status_of_roots(work, roots, count);
}
