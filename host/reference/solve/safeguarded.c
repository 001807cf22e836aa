/* The Newton-Horner method, safeguarded.
 *
 * Any two points with residuals of opposite sign enclose a root, so a step that misbehaves can be
 * replaced by bisection. A small step proves nothing; a change of sign close round x does. */
#include "reference/evaluation/bounds.h"
#include "reference/solve/equation.h"

typedef struct iterate {
    real x, slope;
    real negative, positive; /* where the residual last had each sign; NaN if nowhere yet */
    int32_t steps;
    bool converged;
} iterate;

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
    interval ends = REFERENCE(starting_interval)(problem);
    iterate state = {.negative = REAL_NAN, .positive = REAL_NAN};
    real at_high = look_at(problem, &state, ends.high);
    real at_low = look_at(problem, &state, ends.low);
    state.x = REFERENCE(starting_point)(problem, guess, ends, at_low / (at_low - at_high));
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
    equation problem = equation_of(row, compensated);
    iterate result = search(&problem, guess_of(row));
    real error = proved_error(&problem, result.x, result.slope);
    output_solution(row, result.x, error, result.steps, result.converged);
}

void REFERENCE(solve_safeguarded)(task_row row)
{
    solve(row, false);
}

void REFERENCE(solve_compensated)(task_row row)
{
    solve(row, true);
}
