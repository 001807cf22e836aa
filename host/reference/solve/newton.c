/* The Newton-Horner method for p(x) = y.
 *
 * One pass of Horner's rule gives p and p', and the iterate moves to where the tangent meets y. A
 * small step proves nothing. But if p cannot stray far from that tangent, it meets y close by too.
 * A row on which this fails is left to safeguarded.c. */
#include "reference/evaluation/bounds.h"
#include "reference/solve/equation.h"

/* Relative to the iterate: a step after which the next should be the last, and the most that the
 * last may be. */
#define SMALL_STEP (PRECISION == 64 ? (real)0x1p-13 : (real)0x1p-7)
#define PROOF_REACH (PRECISION == 64 ? (real)0x1p-22 : (real)0x1p-10)

/* p and p' at t, and the same for the polynomial whose coefficients are the sizes of Horner's
 * partial sums, a little beyond |t|. */
typedef struct tangent {
    real value, slope;
    real sizes, steepness;
} tangent;

typedef struct iterate {
    real t;
    real error; /* NaN until it is proved */
    int32_t steps;
} iterate;

static tangent tangent_at(task_row row, real t)
{
    real radius = fabs(t) * (1 + 4 * PROOF_REACH);
    real leading = coefficient(row, row.task->degree);
    real underflow = leading != 0 ? UNDERFLOW_ALLOWANCE : 0;
    tangent p = {.value = leading, .sizes = fabs(leading) + underflow};
    for (int64_t power = row.task->degree - 1; power >= 0; power--) {
        if (coefficient(row, power) != 0)
            underflow = UNDERFLOW_ALLOWANCE;
        p.slope = fma(p.slope, t, p.value);
        p.value = fma(p.value, t, coefficient(row, power));
        p.steepness = fma(p.steepness, radius, p.sizes);
        p.sizes = fma(p.sizes, radius, fabs(p.value) + underflow);
    }
    return p;
}

static real value_at(task_row row, real x)
{
    return tangent_at(row, mapped(row, x)).value;
}

/* How far along the interval p meets y, if its inverse is the parabola through the ends and the
 * middle; or the secant, where that parabola would turn back. */
static real share_of_interval(const equation *problem)
{
    real at_low = value_at(problem->row, problem->low);
    real at_high = value_at(problem->row, problem->high);
    real at_middle = value_at(problem->row, fma(problem->low, (real)0.5, problem->high / 2));
    real below = at_middle - at_low;
    real above = at_high - at_middle;
    real bow = (above / below - below / above) / 2;
    real share = (problem->y - at_low) * (1 / (at_high - at_low));
    return fma(fabs(bow) <= 1 ? bow : 0, fma(-share, share, share), share);
}

/* Steps while the steps shrink, until one is small. */
static iterate approach(const equation *problem, int64_t limit)
{
    task_row row = problem->row;
    interval ends = REFERENCE(starting_interval)(problem);
    real x = REFERENCE(starting_point)(problem, guess_of(row), ends, share_of_interval(problem));
    real low = fmin(mapped(row, problem->low), mapped(row, problem->high));
    real high = fmax(mapped(row, problem->low), mapped(row, problem->high));
    iterate state = {mapped(row, x), REAL_NAN, 0};
    real previous = REAL_INFINITY;
    while (state.steps < UNGUARDED_STEPS && state.steps < limit) {
        tangent p = tangent_at(row, state.t);
        real step = (p.value - problem->y) / p.slope;
        if (!(fabs(step) < previous))
            break;
        bool is_small = !(fabs(step) > fabs(state.t) * SMALL_STEP);
        state.t = fmin(fmax(state.t - step, low), high);
        state.steps++;
        previous = fabs(step);
        if (is_small)
            break;
    }
    return state;
}

/* Within `reach` of t, rounding keeps p within `noise` of the tangent, and curvature adds at most
 * `bend`. See docs/accuracy.md. Returns whether another step is worth trying. */
static bool take_proving_step(const equation *problem, iterate *state)
{
    real t = state->t;
    tangent p = tangent_at(problem->row, t);
    real step = (p.value - problem->y) / p.slope;
    real noise = bound_from(p.sizes, 1);
    real spread = noise / fabs(p.slope);
    real reach = 2 * (fabs(step) + spread);
    real relative_reach = reach / fabs(t);
    real bend = p.steepness * (relative_reach + 16 * UNIT_ROUNDOFF) * reach;
    state->t = t - step;
    state->steps++;
    if (2 * bend <= noise && relative_reach <= PROOF_REACH &&
        fabs(t) >= setting(problem->row, MAP_FLOOR)) {
        state->error = fma(spread, (real)1.5625, fabs(state->t) * UNIT_ROUNDOFF);
        return false;
    }
    return relative_reach <= 4 * SMALL_STEP;
}

void REFERENCE(solve)(task_row row)
{
    equation problem = equation_of(row, false);
    int64_t limit = row.task->integers[ITERATION_LIMIT];
    iterate state = approach(&problem, limit - 1);
    for (int tries = 0; tries < PROVING_STEPS && state.steps < limit; tries++)
        if (!take_proving_step(&problem, &state))
            break;

    real x = state.t;
    real error = state.error;
    if (row.task->mapped) {
        x = fma(x, setting(row, MAP_SCALE), setting(row, MAP_OFFSET));
        error = fma(error, fabs(setting(row, MAP_SCALE)), fabs(x) * UNIT_ROUNDOFF);
    }
    error = fma(error, 1 + 8 * UNIT_ROUNDOFF, 8 * SMALLEST_NORMAL);
    bool is_inside = problem.low < x - error && x + error < problem.high;
    output_solution(row, x, is_inside ? error : REAL_NAN, state.steps, true);
}
