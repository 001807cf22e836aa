/* Where Newton's method starts. */
#include "reference/solve/equation.h"

static real exponent(real a)
{
    return logb(fmax(fabs(a), SMALLEST_NORMAL / 2));
}

/* Fujiwara: no root is larger than twice the largest |c_k / c_n|^(1 / (n - k)). */
static real root_bound(const equation *problem)
{
    task_row row = problem->row;
    int64_t degree = row.task->degree;
    while (degree > 0 && coefficient(row, degree) == 0)
        degree--;
    real largest = -REAL_INFINITY;
    for (int64_t power = 0; power < degree; power++) {
        real c = power == 0 ? coefficient(row, 0) - problem->y : coefficient(row, power);
        if (c != 0)
            largest = fmax(largest, (exponent(c) - exponent(coefficient(row, degree)) + 1) /
                                        (real)(degree - power));
    }
    /* Ties go to the odd exponent, as in the kernels: another start may lead to another root. */
    real bound = exp2(rint(largest + (real)2.5) - 1);
    return fmin(fmax(bound, SMALLEST_NORMAL), 2 / SMALLEST_NORMAL);
}

interval REFERENCE(starting_interval)(const equation *problem)
{
    interval ends = {problem->low, problem->high};
    real centre = setting(problem->row, MAP_OFFSET);
    real reach = root_bound(problem) * fabs(setting(problem->row, MAP_SCALE));
    if (isinf(ends.low))
        ends.low = fmin(centre - reach, ends.high);
    if (isinf(ends.high))
        ends.high = fmax(centre + reach, ends.low);
    return ends;
}

real REFERENCE(starting_point)(const equation *problem, real guess, interval ends, real share)
{
    if (isfinite(guess))
        return held_within(problem, guess);
    if (isinf(problem->high))
        return held_within(problem, ends.high);
    if (isinf(problem->low))
        return held_within(problem, ends.low);
    if (!(share >= 0 && share <= 1))
        share = (real)0.5;
    return held_within(problem, fma(share, ends.high, (1 - share) * ends.low));
}
