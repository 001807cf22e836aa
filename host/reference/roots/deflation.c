/* The classical Newton-Horner method: Newton's method from above the largest root, divide that root
 * out, repeat, and at last polish every root on the polynomial itself. It proves nothing. */
#include "reference/roots/polynomial.h"
#include "reference/roots/trace.h"

enum {
    POLISHING_STEPS = 3,
    MOST_TERMS = HORNER_DEFLATION_MAX_DEGREE + 1,
    LARGEST_EXPONENT = PRECISION == 64 ? DBL_MAX_EXP : FLT_MAX_EXP
};

static void show(const step_watcher *watcher, horner_step_kind kind, const complex_number *numbers,
                 int64_t count)
{
    if (watcher == NULL)
        return;
    double parts[2 * MOST_TERMS];
    for (int64_t i = 0; i < count; i++) {
        parts[2 * i] = (double)(numbers[i].re + 0);
        parts[2 * i + 1] = (double)(numbers[i].im + 0);
    }
    watcher->observe(&(horner_step){sizeof(horner_step), watcher->row, kind, count, parts},
                     watcher->user);
}

/* No root is above twice the largest |c[k] / c[n]|^(1 / (n - k)). The bound is rounded up to four
 * bits, so that it reads well, and held where its powers do not overflow. */
static real root_bound(polynomial p)
{
    real leading = log2(modulus(p.coefficients[p.degree])), steepest = -REAL_INFINITY;
    for (int64_t k = 0; k < p.degree; k++)
        steepest =
            fmax(steepest, (log2(modulus(p.coefficients[k])) - leading) / (real)(p.degree - k));
    real bound = exp2(steepest + 1);
    int exponent = binary_exponent(bound) - 3;
    return fmin(ldexp(ceil(ldexp(bound, -exponent)), exponent),
                exp2(((real)LARGEST_EXPONENT * 3 / 4 - leading) / (real)p.degree));
}

/* While all roots are real, each of Newton's steps from above lowers |p|. A step that fails to is
 * halved and turned, and so the search finds its way to complex roots. */
static complex_number find_root(polynomial p, complex_number z, real bound,
                                const step_watcher *watcher)
{
    const complex_number half_turned = {(real)0.3, (real)0.4};
    complex_number step = {0, 0};
    real least = REAL_INFINITY;
    for (int64_t steps = 0; steps < 100 + 4 * p.degree; steps++) {
        complex_number trial = minus(z, step);
        tangent at = tangent_at(p, trial, false);
        show(watcher, HORNER_STEP_NEWTON, (complex_number[]){trial, at.value, at.slope}, 3);
        if (at.is_noise)
            return trial;
        if (modulus(at.value) < least) {
            real limit = steps == 0 ? bound : 3 * size_of(step);
            z = trial;
            least = modulus(at.value);
            step = times(at.value, reciprocal(at.slope));
            step = isfinite(size_of(step)) ? scaled(step, fmin(limit / size_of(step), (real)1))
                                           : (complex_number){limit, 0};
        } else {
            step = times(step, half_turned);
        }
        if (!(size_of(step) > UNIT_ROUNDOFF * size_of(z)))
            break;
    }
    return z;
}

/* Synthetic division runs from both ends towards the largest term, which absorbs the remainder.
 * From the top alone, dividing out a large root would ruin the small ones. */
static void divide_out(complex_number *c, int64_t degree, complex_number root)
{
    int64_t split = degree;
    real largest = 0;
    for (int64_t k = degree; k >= 0; k--) {
        largest *= modulus(root);
        if (size_of(c[k]) >= largest) {
            largest = size_of(c[k]);
            split = k;
        }
    }
    complex_number carried = {0, 0};
    for (int64_t k = 0; k < split; k++)
        c[k] = carried = times(minus(carried, c[k]), reciprocal(root));
    carried = c[degree];
    for (int64_t k = degree - 1; k >= split; k--) {
        complex_number next = multiply_add(carried, root, c[k], NULL);
        c[k] = carried;
        carried = next;
    }
}

static complex_number polish(polynomial p, complex_number z)
{
    tangent at = tangent_at(p, z, false);
    for (int steps = 0; steps < POLISHING_STEPS; steps++) {
        complex_number trial = minus(z, times(at.value, reciprocal(at.slope)));
        tangent there = tangent_at(p, trial, false);
        if (!(modulus(there.value) < modulus(at.value)))
            break;
        z = trial;
        at = there;
    }
    return z;
}

/* A real root is above those that remain, and a complex one points to its conjugate. After a pair
 * the search turns away: dividing out a run of neighbours would leave an ill-conditioned rest. */
static void deflate(polynomial p, complex_number *quotient, complex_number *roots,
                    const step_watcher *watcher)
{
    const complex_number golden_turn = {(real)-0.737, (real)0.675};
    complex_number start = {REAL_INFINITY, 0};
    bool seeks_conjugate = false;
    memcpy(quotient, p.coefficients, (size_t)(p.degree + 1) * sizeof *quotient);
    for (polynomial rest = {.coefficients = quotient, .degree = p.degree}; rest.degree > 0;
         rest.degree--) {
        show(watcher, HORNER_STEP_POLYNOMIAL, quotient, rest.degree + 1);
        complex_number root = {0, 0};
        if (size_of(quotient[0]) != 0) {
            real bound = root_bound(rest);
            root = find_root(rest, larger_part(start) < bound ? start : (complex_number){bound, 0},
                             bound, watcher);
            bool is_off_axis = fabs(root.im) > fabs(root.re) / 4096;
            start = seeks_conjugate && is_off_axis ? times(root, golden_turn)
                                                   : (complex_number){root.re, -root.im};
            seeks_conjugate = is_off_axis && !seeks_conjugate;
        }
        show(watcher, HORNER_STEP_ROOT, &root, 1);
        divide_out(quotient, rest.degree, root);
        roots[p.degree - rest.degree] = root;
    }
    for (int64_t i = 0; i < p.degree; i++) {
        complex_number change[2] = {roots[i], polish(p, roots[i])};
        show(watcher, HORNER_STEP_POLISH, change, 2);
        roots[i] = change[1];
    }
}

void REFERENCE(deflation)(task_row row)
{
    deflate(prepared_polynomial(row), element(row, QUOTIENT, 0), element(row, DEFLATED, 0), NULL);
}

void REFERENCE(trace_deflation)(task_row row, const step_watcher *watcher)
{
    complex_number coefficients[MOST_TERMS], quotient[MOST_TERMS], roots[MOST_TERMS];
    polynomial p = {.coefficients = coefficients, .degree = row.task->degree};
    while (p.degree > 0 && size_of(complex_input(row, COEFFICIENTS, p.degree)) == 0)
        p.degree--;
    if (p.degree > HORNER_DEFLATION_MAX_DEGREE)
        return;
    for (int64_t k = 0; k <= p.degree; k++) {
        coefficients[k] = complex_input(row, COEFFICIENTS, k);
        if (k == 0)
            coefficients[0] = minus(coefficients[0], complex_point(row));
        if (!isfinite(larger_part(coefficients[k])) || isnan(size_of(coefficients[k])))
            return;
    }
    deflate(p, quotient, roots, watcher);
}
