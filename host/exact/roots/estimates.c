/* First estimates of an integer polynomial's roots. Nothing rests on them but the speed.
 *
 * Aberth's iteration in hardware arithmetic, which is some fifty times cheaper than balls. The
 * kernels cannot stand in for it: a square-free factor exists only here, on one thread of a batch
 * that is already spread over all of them, and its coefficients need not fit a double. */
#include "exact/roots/discs.h"

#include <math.h>
#include <stdlib.h>

enum {
    SWEEP_LIMIT = 100,
    ROOT_EXPONENT_LIMIT = 400, /* so that squares stay in range */
    HEIGHT_LIMIT = 900
};

typedef struct pair {
    double re, im;
} pair;

typedef struct estimate {
    pair at;
    bool is_still;
} estimate;

static pair pair_product(pair a, pair b)
{
    return (pair){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static pair pair_quotient(pair a, pair b)
{
    double size = fabs(b.re) + fabs(b.im);
    pair unit = {b.re / size, -b.im / size};
    double divisor = size * (unit.re * unit.re + unit.im * unit.im);
    pair product = pair_product(a, unit);
    return (pair){product.re / divisor, product.im / divisor};
}

/* p'(z) / p(z), through the reversed polynomial outside the unit circle. Returns false if p(z) is
 * lost in its own rounding. */
static bool log_derivative(const double *coefficients, slong degree, pair z, pair *ratio)
{
    bool outside = z.re * z.re + z.im * z.im > 1;
    pair w = outside ? pair_quotient((pair){1, 0}, z) : z;
    pair value = {0, 0}, slope = {0, 0};
    double size = sqrt(w.re * w.re + w.im * w.im), noise = 0;
    for (slong k = 0; k <= degree; k++) {
        slope = pair_product(slope, w);
        slope = (pair){slope.re + value.re, slope.im + value.im};
        value = pair_product(value, w);
        value.re += coefficients[outside ? k : degree - k];
        noise = noise * size + (fabs(value.re) + fabs(value.im));
    }
    if (fabs(value.re) + fabs(value.im) <= 0x1p-51 * noise)
        return false;
    *ratio = pair_quotient(slope, value);
    if (outside) {
        pair scaled = pair_product(w, *ratio);
        *ratio = pair_product(w, (pair){(double)degree - scaled.re, -scaled.im});
    }
    return true;
}

static bool step_in_doubles(const double *coefficients, slong degree, estimate *roots, slong own)
{
    pair z = roots[own].at, ratio;
    if (!log_derivative(coefficients, degree, z, &ratio))
        return false;
    for (slong other = 0; other < degree; other++) {
        pair apart = {z.re - roots[other].at.re, z.im - roots[other].at.im};
        double norm = apart.re * apart.re + apart.im * apart.im;
        double weight = norm > 0 ? 1 / norm : 0;
        ratio = (pair){ratio.re - apart.re * weight, ratio.im + apart.im * weight};
    }
    pair step = pair_quotient((pair){1, 0}, ratio);
    pair next = {z.re - step.re, z.im - step.im};
    double size = fabs(next.re) + fabs(next.im);
    if (!(size > 0x1p-500 && size < 0x1p500))
        return false;
    roots[own].at = next;
    return fabs(step.re) + fabs(step.im) > 0x1p-50 * size;
}

/* False if the coefficients at the ends would underflow. */
static bool round_balanced(double *coefficients, const fmpz_poly_t polynomial,
                           const double *heights, balancing scaling)
{
    slong degree = fmpz_poly_degree(polynomial);
    double lower_end = fmin(heights[0], heights[degree] + (double)(degree * scaling.shift));
    if ((double)scaling.top - lower_end > HEIGHT_LIMIT)
        return false;
    for (slong k = 0; k <= degree; k++) {
        slong exponent;
        double fraction = fmpz_get_d_2exp(&exponent, polynomial->coeffs + k);
        exponent += k * scaling.shift - scaling.top;
        coefficients[k] = fraction == 0 || exponent < -2 * (slong)HEIGHT_LIMIT
                              ? 0
                              : ldexp(fraction, (int)exponent);
    }
    return true;
}

/* The nudge at the end keeps any two apart, and all off the real axis. */
static void iterate_in_doubles(wide_complex *estimates, const double *coefficients, slong degree,
                               slong shift, estimate *roots)
{
    for (slong i = 0; i < degree; i++) {
        int exponent = (int)(estimates[i].exponent - shift);
        roots[i] =
            (estimate){{ldexp(estimates[i].re, exponent), ldexp(estimates[i].im, exponent)}, false};
    }
    slong moving = degree;
    for (int sweep = 0; moving > 0 && sweep < SWEEP_LIMIT; sweep++) {
        for (slong i = 0; i < degree; i++) {
            if (!roots[i].is_still && !step_in_doubles(coefficients, degree, roots, i)) {
                roots[i].is_still = true;
                moving--;
            }
        }
    }
    for (slong i = 0; i < degree; i++) {
        pair nudge = {1 + 0x1p-46 * estimates[i].re, 0x1p-46 * estimates[i].im};
        pair z = pair_product(roots[i].at, nudge);
        estimates[i] = (wide_complex){z.re, z.im, shift};
    }
}

bool estimate_integer_roots(wide_complex *estimates, const fmpz_poly_t polynomial)
{
    slong degree = fmpz_poly_degree(polynomial);
    double *heights = calloc(2 * (size_t)(degree + 1), sizeof *heights);
    estimate *roots = calloc((size_t)degree, sizeof *roots);
    bool done = heights != NULL && roots != NULL;
    if (done) {
        double *coefficients = heights + degree + 1;
        for (slong k = 0; k <= degree; k++) {
            slong exponent;
            double fraction = fmpz_get_d_2exp(&exponent, polynomial->coeffs + k);
            heights[k] = fraction == 0 ? -HUGE_VAL : log2(fabs(fraction)) + (double)exponent;
        }
        polygon_starts(heights, degree, estimates);
        const balancing scaling = polygon_balancing(heights, degree, true);
        const slong shift = scaling.shift;
        if (shift - estimates[0].exponent < ROOT_EXPONENT_LIMIT &&
            estimates[degree - 1].exponent - shift < ROOT_EXPONENT_LIMIT &&
            round_balanced(coefficients, polynomial, heights, scaling))
            iterate_in_doubles(estimates, coefficients, degree, shift, roots);
    }
    free(heights);
    free(roots);
    return done;
}
