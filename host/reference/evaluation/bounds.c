#include "reference/evaluation/bounds.h"

#include "kernels/evaluation/interface.h"
#include "reference/evaluation/error_free.h"

/* A little more than |x|. */
static real radius_of(task_row row, real x)
{
    real margin = row.task->mapped ? 16 * UNIT_ROUNDOFF : 4 * UNIT_ROUNDOFF;
    return fmax(fabs(x) * (1 + margin), setting(row, MAP_FLOOR));
}

/* The step for x^k errs by at most the unit roundoff times its result, and the later steps multiply
 * that error by x^k. So the total is bounded by a second polynomial, whose coefficients are the
 * sizes of the partial sums; Horner's rule evaluates it alongside. */
estimate REFERENCE(plain_estimate)(task_row row, real x, int uncertainties)
{
    x = mapped(row, x);
    real radius = radius_of(row, x);
    real sum = 0;
    real sizes = 0;
    real underflow = 0;
    for (int64_t power = row.task->degree; power >= 0; power--) {
        real uncertainty = uncertainties >= 0 ? input(row, uncertainties, power) : 0;
        if (coefficient(row, power) != 0 || uncertainty != 0)
            underflow = UNDERFLOW_ALLOWANCE;
        sum = fma(sum, x, coefficient(row, power));
        real size = fma(uncertainty, 1 / UNIT_ROUNDOFF, fabs(sum) + underflow);
        sizes = fma(sizes, radius, size);
    }
    return (estimate){sum, 0, bound_from(sizes, row.task->mapped ? 8 : 1)};
}

/* Here each step's error is computed, not bounded. The polynomial of those errors is what the
 * sum lacks; evaluating it as well doubles the precision. */
estimate REFERENCE(compensated_estimate)(task_row row, real x)
{
    with_error t = mapped_with_error(row, x, setting(row, MAP_OFFSET));
    bool t_is_inexact = row.task->mapped || PRECISION == 32;
    real radius = radius_of(row, t.value);
    real sum = 0;
    real correction = 0;
    real sizes = 0;
    real underflow = 0;
    for (int64_t power = row.task->degree; power >= 0; power--) {
        if (coefficient(row, power) != 0)
            underflow = UNDERFLOW_ALLOWANCE;
        /* exact_sum, with the product's error taken in the same subtraction as its part's. */
        real c = coefficient(row, power);
        real next = sum * t.value + c;
        real taken_of_product = next - c;
        real product_error = fma(sum, t.value, -taken_of_product);
        real error = product_error + (c - (next - taken_of_product));
        if (t_is_inexact)
            error = fma(sum, t.error, error);
        real allowance = fma(fabs(next), 8 * UNIT_ROUNDOFF, underflow);
        sum = next;
        correction = fma(correction, t.value, error);
        sizes = fma(sizes, radius, fabs(correction) + allowance);
    }
    return (estimate){sum, correction, bound_from(sizes, t_is_inexact ? 16 : 4)};
}

estimate REFERENCE(rounded_estimate)(estimate unrounded)
{
    with_error total = exact_sum(unrounded.value, unrounded.correction);
    real value = isfinite(unrounded.correction) ? total.value : unrounded.value;
    real bound = (fabs(total.error) + unrounded.bound) * (1 + 4 * UNIT_ROUNDOFF);
    return (estimate){value, 0, published_bound(value, bound)};
}

void REFERENCE(evaluate_bounded)(task_row row)
{
    int uncertainties = has(row, UNCERTAINTIES) ? UNCERTAINTIES : -1;
    estimate result = REFERENCE(plain_estimate)(row, point(row), uncertainties);
    output(row, VALUES, 0, result.value);
    output(row, BOUNDS, 0, published_bound(result.value, result.bound));
}

void REFERENCE(evaluate_compensated)(task_row row)
{
    estimate result = REFERENCE(rounded_estimate)(REFERENCE(compensated_estimate)(row, point(row)));
    output(row, VALUES, 0, result.value);
    output(row, BOUNDS, 0, result.bound);
    integer_output(row, STATUSES, 0, is_correctly_rounded(result) ? ROW_OK : ROW_INEXACT);
}
