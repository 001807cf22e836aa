/* Horner's rule, and what one more chain beside it gives.
 *
 *     p(x) = c0 + x (c1 + x (c2 + ... + x cn))
 *
 * Working from the inside out takes one multiplication and one addition a coefficient; fma does
 * both with one rounding. */
#include "kernels/evaluation/interface.h"
#include "reference/row.h"

void REFERENCE(evaluate)(task_row row)
{
    real x = mapped(row, point(row));
    real sum = 0;
    for (int64_t power = row.task->degree; power >= 0; power--)
        sum = fma(sum, x, coefficient(row, power));
    output(row, VALUES, 0, sum);
}

/* By the chain rule, each derivative with respect to the unmapped x divides by the scale. */
static real unmapped_derivative(task_row row, real derivative, int order)
{
    for (int times = 0; row.task->mapped && times < order; times++)
        derivative /= setting(row, MAP_SCALE);
    return derivative;
}

/* The j-th derivative of the step s x + c is s_j x + j s_(j-1). */
void REFERENCE(derivatives)(task_row row)
{
    int count = (int)row.task->integers[DERIVATIVE_COUNT];
    real x = mapped(row, point(row));
    real sums[MOST_KERNEL_DERIVATIVES + 1] = {0};
    for (int64_t power = row.task->degree; power >= 0; power--) {
        for (int order = count; order > 0; order--)
            sums[order] = fma(sums[order], x, (real)order * sums[order - 1]);
        sums[0] = fma(sums[0], x, coefficient(row, power));
    }
    output(row, VALUES, 0, sums[0]);
    for (int order = 1; order <= count; order++)
        output(row, DERIVATIVES, order - 1, unmapped_derivative(row, sums[order], order));
}

/* Horner's rule at x is also synthetic division: its partial sums are the coefficients of the
 * quotient q in p(y) = q(y) (y - x) + p(x). The divided difference is q(y). */
void REFERENCE(slope)(task_row row)
{
    real x = mapped(row, point(row));
    real y = mapped(row, input(row, SECOND_POINTS, 0));
    real sum = 0;
    real quotient = 0;
    for (int64_t power = row.task->degree; power >= 0; power--) {
        quotient = fma(quotient, y, sum);
        sum = fma(sum, x, coefficient(row, power));
    }
    output(row, VALUES, 0, sum);
    output(row, SLOPES, 0, unmapped_derivative(row, quotient, 1));
}
