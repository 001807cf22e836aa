/* The Newton-Horner method for p(x) = y.
 *
 * One pass of Horner's rule gives p(x) and p'(x), and x moves to where the tangent meets y. Any two
 * points with residuals of opposite sign enclose a root, so a step that misbehaves can be replaced
 * by bisection. A small step proves nothing; a change of sign close round x does. */
#include "kernels/solve/interface.h"
#include "reference/evaluation/bounds.h"

typedef struct equation {
    task_row row;
    bool compensated;
    real y, low, high;
} equation;

typedef struct iterate {
    real x, slope;
    real negative, positive; /* where the residual last had each sign; NaN if nowhere yet */
    int32_t steps;
    bool converged;
} iterate;

static real held_within(const equation *problem, real x)
{
    return fmin(fmax(x, problem->low), problem->high);
}

/* p(x) - y. Its sign is certain if its size is above the bound. */
static estimate residual_at(const equation *problem, real x)
{
    estimate p = problem->compensated ? REFERENCE(compensated_estimate)(problem->row, x)
                                      : REFERENCE(plain_estimate)(problem->row, x, -1);
    real difference = p.value - problem->y;
    real bound = p.bound + 4 * SMALLEST_NORMAL;
    if (problem->compensated)
        bound = fma(fabs(difference), UNIT_ROUNDOFF, bound);
    return (estimate){difference + p.correction, 0, bound * (1 + 8 * UNIT_ROUNDOFF)};
}

static real slope_at(task_row row, real x)
{
    real t = mapped(row, x);
    real sum = coefficient(row, row.task->degree);
    real slope = 0;
    for (int64_t power = row.task->degree - 1; power >= 0; power--) {
        slope = fma(slope, t, sum);
        sum = fma(sum, t, coefficient(row, power));
    }
    return slope / setting(row, MAP_SCALE);
}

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
    real bound = exp2(rint(largest + (real)1.5));
    return fmin(fmax(bound, SMALLEST_NORMAL), 2 / SMALLEST_NORMAL);
}

static real look_at(const equation *problem, iterate *state, real x)
{
    real residual = residual_at(problem, x).value;
    if (residual <= 0)
        state->negative = x;
    if (residual >= 0)
        state->positive = x;
    return residual;
}

static iterate first_iterate(const equation *problem, real guess)
{
    real low = problem->low;
    real high = problem->high;
    real centre = setting(problem->row, MAP_OFFSET);
    real reach = root_bound(problem) * fabs(setting(problem->row, MAP_SCALE));
    if (isinf(low))
        low = fmin(centre - reach, high);
    if (isinf(high))
        high = fmax(centre + reach, low);

    iterate state = {.negative = REAL_NAN, .positive = REAL_NAN};
    real at_high = look_at(problem, &state, high);
    real at_low = look_at(problem, &state, low);
    real share = at_low / (at_low - at_high);
    if (!(share >= 0 && share <= 1))
        share = (real)0.5;
    if (isfinite(guess))
        state.x = guess;
    else if (isinf(problem->high))
        state.x = high;
    else if (isinf(problem->low))
        state.x = low;
    else
        state.x = fma(share, high, (1 - share) * low);
    state.x = held_within(problem, state.x);
    return state;
}

static bool zero_is_root(const equation *problem)
{
    return coefficient(problem->row, 0) == problem->y && setting(problem->row, MAP_OFFSET) == 0 &&
           problem->low <= 0 && problem->high >= 0;
}

static real last_step(const equation *problem)
{
    if (PRECISION == 64)
        return problem->compensated ? (real)0x1p-45 : (real)0x1p-30;
    return problem->compensated ? (real)0x1p-20 : (real)0x1p-14;
}

/* Newton's step, if it is the last, or stays in the bracket and at least halves, or is free to do
 * neither. Otherwise bisection, where there is a bracket. */
static real next_iterate(const equation *problem, iterate *state, bool is_free, real previous_step)
{
    real residual = look_at(problem, state, state->x);
    state->slope = slope_at(problem->row, state->x);
    real step = residual == 0 ? 0 : residual / state->slope;
    real newton = state->x - step;
    bool bracketed = isfinite(state->negative) && isfinite(state->positive);
    bool in_bracket = bracketed && newton >= fmin(state->negative, state->positive) &&
                      newton <= fmax(state->negative, state->positive);
    bool in_interval = isfinite(newton) && newton == held_within(problem, newton);
    state->converged = fabs(step) <= fabs(state->x) * last_step(problem);
    if (state->converged || (in_bracket && 2 * fabs(step) <= previous_step) ||
        (is_free && in_interval))
        return held_within(problem, newton);

    real next = state->x;
    if (bracketed)
        next = held_within(problem, state->negative / 2 + state->positive / 2);
    else if (isfinite(newton))
        next = held_within(problem, newton);
    state->converged = next == state->x;
    return next;
}

static iterate search(const equation *problem, real guess)
{
    iterate state = first_iterate(problem, guess);
    bool starts_free = isfinite(guess) || isinf(problem->low) || isinf(problem->high);
    /* Steps towards a root at zero never become small relative to x. */
    real zero_reach = zero_is_root(problem) ? fabs(state.x) / 65536 : 0;
    real previous_step = REAL_INFINITY;
    while (isfinite(problem->y) && !state.converged &&
           state.steps < problem->row.task->integers[ITERATION_LIMIT]) {
        real next =
            next_iterate(problem, &state, starts_free && state.steps < FREE_STEPS, previous_step);
        if (fabs(next) < zero_reach)
            next = 0;
        previous_step = fabs(next - state.x);
        state.x = next;
        state.steps++;
    }
    return state;
}

/* -1 or 1, or 0 where rounding leaves it open. */
static int certain_sign(const equation *problem, real x)
{
    estimate residual = residual_at(problem, x);
    if (!isfinite(residual.value) || !(fabs(residual.value) > residual.bound))
        return 0;
    return residual.value > 0 ? 1 : -1;
}

static bool is_constant(task_row row)
{
    for (int64_t power = 1; power <= row.task->degree; power++)
        if (coefficient(row, power) != 0)
            return false;
    return true;
}

/* A distance from x within which a root certainly lies, or NaN. */
static real proved_error(const equation *problem, real x, real slope)
{
    estimate residual = residual_at(problem, x);
    if (x == 0 && zero_is_root(problem) && isfinite(residual.value) && !is_constant(problem->row))
        return 0;
    real reach = fma((real)1.25, fabs(residual.value), 2 * residual.bound) / fabs(slope);
    reach = fma(fabs(x), (real)1.5 * UNIT_ROUNDOFF, reach);
    real left = held_within(problem, x - reach);
    real right = held_within(problem, x + reach);
    real error = fmax(x - left, right - x) * (1 + 4 * UNIT_ROUNDOFF) + 4 * SMALLEST_NORMAL;
    bool changes_sign = certain_sign(problem, left) * certain_sign(problem, right) < 0;
    return changes_sign && isfinite(error) ? error : REAL_NAN;
}

static void solve(task_row row, bool compensated)
{
    equation problem = {row, compensated, point(row), setting(row, INTERVAL_LOW),
                        setting(row, INTERVAL_HIGH)};
    iterate result = search(&problem, has(row, GUESSES) ? input(row, GUESSES, 0) : REAL_NAN);
    real error = proved_error(&problem, result.x, result.slope);
    int status = ROW_NO_CONVERGENCE;
    if (error <= fabs(result.x) * setting(row, TOLERANCE) * (1 - 4 * UNIT_ROUNDOFF))
        status = ROW_OK;
    else if (!isnan(error) && result.converged)
        status = ROW_INEXACT;
    output(row, SOLUTIONS, 0, result.x + 0);
    output(row, ERRORS, 0, error);
    integer_output(row, ITERATIONS, 0, result.steps);
    integer_output(row, STATUSES, 0, status);
}

void REFERENCE(solve)(task_row row)
{
    solve(row, false);
}

void REFERENCE(solve_compensated)(task_row row)
{
    solve(row, true);
}
