#include "roots/oracle.h"

#include <math.h>
#include <stdlib.h>

typedef struct big {
    mpfr_t re, im;
} big;

static big *make_bigs(int count)
{
    big *list = calloc((size_t)count + 1, sizeof *list);
    if (list == NULL)
        abort();
    for (int i = 0; i < count; i++) {
        mpfr_inits2(ORACLE_BITS, list[i].re, list[i].im, NULL);
        mpfr_set_zero(list[i].re, 1);
        mpfr_set_zero(list[i].im, 1);
    }
    return list;
}

static void free_bigs(big *list, int count)
{
    for (int i = 0; i < count; i++)
        mpfr_clears(list[i].re, list[i].im, NULL);
    free(list);
}

static void set_big(big *z, long double complex value)
{
    mpfr_set_ld(z->re, creall(value), MPFR_RNDN);
    mpfr_set_ld(z->im, cimagl(value), MPFR_RNDN);
}

static void subtract(big *result, const big *a, const big *b)
{
    mpfr_sub(result->re, a->re, b->re, MPFR_RNDN);
    mpfr_sub(result->im, a->im, b->im, MPFR_RNDN);
}

static void multiply(big *a, const big *b, big *spare)
{
    mpfr_fmms(spare->re, a->re, b->re, a->im, b->im, MPFR_RNDN);
    mpfr_fmma(a->im, a->re, b->im, a->im, b->re, MPFR_RNDN);
    mpfr_swap(a->re, spare->re);
}

static void invert(big *z, big *spare)
{
    mpfr_fmma(spare->re, z->re, z->re, z->im, z->im, MPFR_RNDN);
    mpfr_div(z->re, z->re, spare->re, MPFR_RNDN);
    mpfr_div(z->im, z->im, spare->re, MPFR_RNDN);
    mpfr_neg(z->im, z->im, MPFR_RNDN);
}

static double part_height(const mpfr_t x)
{
    return mpfr_zero_p(x) ? -HUGE_VAL : mpfr_regular_p(x) ? (double)mpfr_get_exp(x) : HUGE_VAL;
}

/* log2 |z|, to about 1. */
static double height(const big *z)
{
    return fmax(part_height(z->re), part_height(z->im));
}

static true_root *append_root(truth *known, int multiplicity)
{
    true_root *roots = realloc(known->roots, ((size_t)known->count + 1) * sizeof *roots);
    if (roots == NULL)
        abort();
    known->roots = roots;
    true_root *root = &roots[known->count++];
    mpfr_inits2(ORACLE_BITS, root->re, root->im, NULL);
    root->multiplicity = multiplicity;
    return root;
}

void add_true_root(truth *known, double complex root, int multiplicity)
{
    for (true_root *own = known->roots; own != NULL && own < known->roots + known->count; own++) {
        if (mpfr_cmp_d(own->re, creal(root)) == 0 && mpfr_cmp_d(own->im, cimag(root)) == 0) {
            own->multiplicity += multiplicity;
            return;
        }
    }
    true_root *own = append_root(known, multiplicity);
    mpfr_set_d(own->re, creal(root), MPFR_RNDN);
    mpfr_set_d(own->im, cimag(root), MPFR_RNDN);
}

void add_true_root_text(truth *known, const char *re, const char *im, int multiplicity)
{
    true_root *own = append_root(known, multiplicity);
    mpfr_set_str(own->re, re, 10, MPFR_RNDN);
    mpfr_set_str(own->im, im, 10, MPFR_RNDN);
}

/* Without a hint, root i gets the size at which the terms i and i + 1 of the hull are equal. */
static void start(big *z, const big *c, int degree, const double complex *hints)
{
    for (int i = 0; i < degree; i++) {
        long double complex direction = cexpl(I * (1 + 2.4L * i));
        if (hints != NULL) {
            set_big(&z[i], hints[i] * (1 + 0x1p-58L * direction));
            continue;
        }
        double slope = HUGE_VAL;
        for (int from = 0; from <= i; from++) {
            double steepest = -HUGE_VAL;
            for (int to = i + 1; to <= degree; to++)
                steepest = fmax(steepest, (height(&c[to]) - height(&c[from])) / (to - from));
            slope = isfinite(height(&c[from])) ? fmin(slope, steepest) : slope;
        }
        set_big(&z[i], direction * exp2l(-slope));
    }
}

/* The Durand-Kerner iteration, until every step is far below both the root and its neighbours. */
static bool iterate(big *z, const big *c, int degree)
{
    big *work = make_bigs(4), *value = work, *product = work + 1, *apart = work + 2;
    bool is_still = false;
    for (int round = 0; !is_still && round < 2000; round++) {
        is_still = true;
        for (int i = 0; i < degree; i++) {
            set_big(value, 0);
            subtract(product, value, &c[degree]);
            subtract(value, value, product);
            double nearest = height(&z[i]);
            for (int k = degree - 1; k >= 0; k--) {
                multiply(value, &z[i], work + 3);
                mpfr_add(value->re, value->re, c[k].re, MPFR_RNDN);
                mpfr_add(value->im, value->im, c[k].im, MPFR_RNDN);
                if (k == i)
                    continue;
                subtract(apart, &z[i], &z[k]);
                nearest = fmin(nearest, height(apart));
                multiply(product, apart, work + 3);
            }
            invert(product, work + 3);
            multiply(value, product, work + 3);
            mpfr_add(z[i].re, z[i].re, value->re, MPFR_RNDN);
            mpfr_add(z[i].im, z[i].im, value->im, MPFR_RNDN);
            is_still &= height(value) < nearest - TRUSTED_BITS * 0.6;
        }
    }
    free_bigs(work, 4);
    return is_still;
}

/* Whether the double nearest to x is a root, by a sum in which nothing is rounded. */
static bool is_exact_real_root(const mpfr_t x, const big *c, int degree)
{
    big *value = make_bigs(1);
    double point = mpfr_get_d(x, MPFR_RNDN);
    mpfr_clear_inexflag();
    for (int k = degree; k >= 0; k--) {
        mpfr_mul_d(value->re, value->re, point, MPFR_RNDN);
        mpfr_mul_d(value->im, value->im, point, MPFR_RNDN);
        mpfr_add(value->re, value->re, c[k].re, MPFR_RNDN);
        mpfr_add(value->im, value->im, c[k].im, MPFR_RNDN);
    }
    bool is_root = !mpfr_inexflag_p() && mpfr_zero_p(value->re) && mpfr_zero_p(value->im);
    free_bigs(value, 1);
    return is_root;
}

/* With real coefficients, a root so near the axis would be as near its conjugate. */
static void keep_roots(truth *found, const big *z, const big *c, int degree, bool is_real)
{
    for (int i = 0; i < degree; i++) {
        true_root *root = append_root(found, 1);
        mpfr_set(root->re, z[i].re, MPFR_RNDN);
        mpfr_set(root->im, z[i].im, MPFR_RNDN);
        if (part_height(root->im) < height(&z[i]) - TRUSTED_BITS &&
            (is_real || is_exact_real_root(root->re, c, degree)))
            mpfr_set_zero(root->im, 1);
    }
}

/* From a series to powers. Nothing rounds: T_k and 2^k P_k have short dyadic coefficients. */
static void expand_series(big *c, int degree, horner_basis basis)
{
    const bool is_legendre = basis == HORNER_BASIS_LEGENDRE;
    big *sum = make_bigs(degree + 1);
    big *f = make_bigs(degree + 2); /* re is function k, and im function k - 1 */
    mpfr_set_ui(f[0].re, 1, MPFR_RNDN);
    for (long k = 0; k <= degree; k++) {
        for (long j = 0; j <= k; j++) {
            mpfr_fma(sum[j].re, c[k].re, f[j].re, sum[j].re, MPFR_RNDN);
            mpfr_fma(sum[j].im, c[k].im, f[j].re, sum[j].im, MPFR_RNDN);
        }
        MPFR_DECL_INIT(raised, ORACLE_BITS);
        for (long j = k + 1; j >= 0; j--) {
            long factor = j == 0 ? 0 : is_legendre ? 2 * k + 1 : 1 + (k > 0);
            mpfr_mul_si(raised, f[j > 0 ? j - 1 : 0].re, factor, MPFR_RNDN);
            mpfr_mul_si(f[j].im, f[j].im, is_legendre ? k : 1, MPFR_RNDN);
            mpfr_sub(f[j].im, raised, f[j].im, MPFR_RNDN);
            mpfr_div_si(f[j].im, f[j].im, is_legendre ? k + 1 : 1, MPFR_RNDN);
            mpfr_swap(f[j].re, f[j].im);
        }
    }
    for (int k = 0; k <= degree; k++) {
        mpfr_swap(c[k].re, sum[k].re);
        mpfr_swap(c[k].im, sum[k].im);
    }
    free_bigs(sum, degree + 1);
    free_bigs(f, degree + 2);
}

bool find_true_roots(truth *found, const double complex *ascending, int degree, series_form form,
                     double complex target, const double complex *hints)
{
    big *c = make_bigs(degree + 1), *z = make_bigs(degree);
    const int constant = -form.lowest_power;
    bool is_real = true;
    for (int k = 0; k <= degree; k++) {
        set_big(&c[k], ascending[k]);
        is_real &= cimag(ascending[k]) == (k == constant ? cimag(target) : 0);
    }
    mpfr_sub_d(c[constant].re, c[constant].re, creal(target), MPFR_RNDN);
    mpfr_sub_d(c[constant].im, c[constant].im, cimag(target), MPFR_RNDN);
    if (form.basis != HORNER_BASIS_MONOMIAL)
        expand_series(c, degree, form.basis);
    int lowest = 0, highest = degree;
    while (highest > 0 && isinf(height(&c[highest])))
        highest--;
    while (lowest < highest && isinf(height(&c[lowest])))
        lowest++;
    if (lowest > 0 && constant == 0) /* with a negative power, 0 is a pole */
        add_true_root(found, 0, lowest);
    start(z, c + lowest, highest - lowest, highest - lowest == degree ? hints : NULL);
    bool converged = iterate(z, c + lowest, highest - lowest);
    keep_roots(found, z, c + lowest, highest - lowest, is_real);
    free_bigs(c, degree + 1);
    free_bigs(z, degree);
    return converged;
}

void map_true_roots(truth *known, double offset, double scale)
{
    for (int i = 0; i < known->count; i++) {
        true_root *root = &known->roots[i];
        mpfr_mul_d(root->re, root->re, scale, MPFR_RNDN);
        mpfr_add_d(root->re, root->re, offset, MPFR_RNDN);
        mpfr_mul_d(root->im, root->im, scale, MPFR_RNDN);
    }
}

void map_true_roots_to_domain(truth *known, double low, double high)
{
    MPFR_DECL_INIT(half_width, ORACLE_BITS);
    mpfr_set_d(half_width, high / 2, MPFR_RNDN);
    mpfr_sub_d(half_width, half_width, low / 2, MPFR_RNDN);
    for (int i = 0; i < known->count; i++) {
        true_root *root = &known->roots[i];
        mpfr_fma(root->re, root->re, half_width, half_width, MPFR_RNDN);
        mpfr_add_d(root->re, root->re, low, MPFR_RNDN);
        mpfr_mul(root->im, root->im, half_width, MPFR_RNDN);
    }
}

long double distance_to_root(const true_root *root, double complex z, int trusted_bits)
{
    MPFR_DECL_INIT(re, 64);
    MPFR_DECL_INIT(im, 64);
    mpfr_sub_d(re, root->re, creal(z), MPFR_RNDZ);
    mpfr_sub_d(im, root->im, cimag(z), MPFR_RNDZ);
    long double distance = hypotl(mpfr_get_ld(re, MPFR_RNDZ), mpfr_get_ld(im, MPFR_RNDZ));
    return fmaxl(distance * (1 - 0x1p-62L) - ldexpl(cabsl(z), -trusted_bits), 0);
}

void clear_truth(truth *known)
{
    for (int i = 0; i < known->count; i++)
        mpfr_clears(known->roots[i].re, known->roots[i].im, NULL);
    free(known->roots);
    *known = (truth){0};
}
