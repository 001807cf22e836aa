/* Horner's rule in complex numbers: the steps of horner.c and bounds.c, on two parts. */
#include "kernels/evaluation/interface.h"
#include "reference/evaluation/bounds.h"
#include "reference/evaluation/complex_arithmetic.h"
#include "reference/evaluation/error_free.h"

/* A little more than |z|. */
static real radius_of(task_row row, complex_number z)
{
    real larger = fmax(fmax(fabs(z.re), fabs(z.im)), setting(row, MAP_FLOOR));
    real ratio = fmin(fabs(z.re), fabs(z.im)) / larger;
    return larger * sqrt(fma(ratio, ratio, (real)1)) * (1 + 32 * UNIT_ROUNDOFF);
}

void REFERENCE(evaluate_complex)(task_row row)
{
    complex_number z = mapped_point(row);
    real radius = radius_of(row, z);
    complex_number sum = {0, 0};
    real sizes = 0;
    real underflow = 0;
    for (int64_t power = row.task->degree; power >= 0; power--) {
        complex_number c = complex_input(row, COEFFICIENTS, power);
        if (c.re != 0 || c.im != 0)
            underflow = 2 * UNDERFLOW_ALLOWANCE;
        real size;
        sum = multiply_add(sum, z, c, &size);
        sizes = fma(sizes, radius, size + underflow);
    }
    complex_output(row, VALUES, 0, sum);
    output(row, BOUNDS, 0,
           published_bound(size_of(sum), bound_from(sizes, row.task->mapped ? 8 : 1)));
}

/* One part of a complex step, a b + c d + e, with the sum of its four rounding errors. */
static with_error exact_part(real a, real b, real c, real d, real e)
{
    with_error first = exact_product(a, b);
    with_error second = exact_product(c, d);
    with_error products = exact_sum(first.value, second.value);
    with_error total = exact_sum(products.value, e);
    return (with_error){total.value, first.error + second.error + products.error + total.error};
}

static void output_compensated(task_row row, complex_number sum, complex_number correction,
                               real bound)
{
    estimate re = REFERENCE(rounded_estimate)((estimate){sum.re, correction.re, bound});
    estimate im = REFERENCE(rounded_estimate)((estimate){sum.im, correction.im, bound});
    complex_number value = {re.value, im.value};
    complex_output(row, VALUES, 0, value);
    output(row, BOUNDS, 0,
           published_bound(size_of(value), (re.bound + im.bound) * (1 + 4 * UNIT_ROUNDOFF)));
    bool rounded = is_correctly_rounded(re) && is_correctly_rounded(im);
    integer_output(row, STATUSES, 0, rounded ? ROW_OK : ROW_INEXACT);
}

void REFERENCE(evaluate_complex_compensated)(task_row row)
{
    with_error x = mapped_with_error(row, complex_point(row).re, setting(row, MAP_OFFSET));
    with_error y = mapped_with_error(row, complex_point(row).im, 0);
    complex_number z = {x.value, y.value};
    real radius = radius_of(row, z);
    complex_number sum = {0, 0};
    complex_number correction = {0, 0};
    real sizes = 0;
    real underflow = 0;
    for (int64_t power = row.task->degree; power >= 0; power--) {
        complex_number c = complex_input(row, COEFFICIENTS, power);
        if (c.re != 0 || c.im != 0)
            underflow = 16 * UNDERFLOW_ALLOWANCE;
        with_error re = exact_part(sum.re, z.re, -sum.im, z.im, c.re);
        with_error im = exact_part(sum.re, z.im, sum.im, z.re, c.im);
        complex_number error = multiply_add(sum, (complex_number){x.error, y.error},
                                            (complex_number){re.error, im.error}, NULL);
        real size;
        correction = multiply_add(correction, z, error, &size);
        sum = (complex_number){re.value, im.value};
        sizes = fma(sizes, radius, fma(size_of(sum), 64 * UNIT_ROUNDOFF, size) + underflow);
    }
    output_compensated(row, sum, correction, bound_from(sizes, 8));
}

void REFERENCE(complex_derivatives)(task_row row)
{
    int count = (int)row.task->integers[DERIVATIVE_COUNT];
    complex_number z = mapped_point(row);
    complex_number sums[MOST_KERNEL_DERIVATIVES + 1] = {{0, 0}};
    for (int64_t power = row.task->degree; power >= 0; power--) {
        for (int order = count; order > 0; order--) {
            complex_number lower = {(real)order * sums[order - 1].re,
                                    (real)order * sums[order - 1].im};
            sums[order] = multiply_add(sums[order], z, lower, NULL);
        }
        sums[0] = multiply_add(sums[0], z, complex_input(row, COEFFICIENTS, power), NULL);
    }
    complex_output(row, VALUES, 0, sums[0]);
    for (int order = 1; order <= count; order++) {
        for (int times = 0; row.task->mapped && times < order; times++) {
            sums[order].re /= setting(row, MAP_SCALE);
            sums[order].im /= setting(row, MAP_SCALE);
        }
        complex_output(row, DERIVATIVES, order - 1, sums[order]);
    }
}
