/* Horner's rule in several variables. A polynomial in x and y is one in x whose coefficients are
 * polynomials in y, and so on inwards:
 *
 *     1 + 2x + 3y + 4xy = (1 + 3y) + x (2 + 4y)
 *
 * The terms are listed in the order in which they are met, as the lines of a plan. */
#ifndef HORNER_REFERENCE_MULTIVARIATE_NESTED_H
#define HORNER_REFERENCE_MULTIVARIATE_NESTED_H

#include "kernels/multivariate/interface.h"
#include "reference/evaluation/running_bound.h"

/* What is still to be read of a plan. */
typedef struct plan_reader {
    const int32_t *line;
    int64_t lines_left;
    int carries; /* of the line last read */
    const real *coefficients;
} plan_reader;

/* The gradient and the variables are numbered by level, from the innermost. The value is within
 * bound_from_sizes(sizes, 1 + the roundings of the mapping) of the truth. */
typedef struct nested_sum {
    real value, sizes, gradient[MOST_VARIABLES];
} nested_sum;

/* One step of Horner's rule at `level`, whose coefficient is itself a sum with an error. `sizes`
 * and `underflow` are those of uncertain_horner. */
static inline void nested_step(nested_sum *sum, real *underflow, int level, argument t,
                               nested_sum coefficient)
{
    for (int by = 0; by < level; by++)
        sum->gradient[by] = fma(sum->gradient[by], t.value, coefficient.gradient[by]);
    sum->gradient[level] = fma(sum->gradient[level], t.value, sum->value);
    sum->value = fma(sum->value, t.value, coefficient.value);
    real uncertainty = bound_from_sizes(coefficient.sizes, 1);
    if (coefficient.value != 0 || uncertainty != 0)
        *underflow = UNDERFLOW_ALLOWANCE;
    sum->sizes = fma(sum->sizes, t.radius,
                     fma(uncertainty, 1 / UNIT_ROUNDOFF, fabs(sum->value) + *underflow));
}

static inline nested_sum sum_of_line(plan_reader *plan, argument t)
{
    nested_sum sum = {0};
    real underflow = 0;
    for (int k = 0; k < plan->line[LINE_TERMS]; k++) {
        int32_t column = plan->line[LINE_COLUMNS + k];
        nested_sum coefficient = {.value = column == ABSENT_TERM ? 0 : plan->coefficients[column]};
        nested_step(&sum, &underflow, 0, t, coefficient);
    }
    plan->carries = plan->line[LINE_CARRIES];
    plan->line += LINE_COLUMNS + plan->line[LINE_TERMS];
    plan->lines_left--;
    return sum;
}

/* The next polynomial in the variables of levels 0 to `level`. It ends with the line that carries
 * beyond it, or with the plan. */
static inline nested_sum nested_horner(plan_reader *plan, int level, const argument *t)
{
    if (level == 0)
        return sum_of_line(plan, t[0]);
    nested_sum sum = {0};
    real underflow = 0;
    do
        nested_step(&sum, &underflow, level, t[level], nested_horner(plan, level - 1, t));
    while (plan->lines_left > 0 && plan->carries <= level);
    return sum;
}

#endif
