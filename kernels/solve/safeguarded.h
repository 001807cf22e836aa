/* Newton's method for p(x) = y in any basis, safeguarded by bisection, with plain or COMPENSATED
 * residuals.
 *
 * The iteration only proposes x. What makes a row ok is the proof at the end: p - y has opposite
 * signs, beyond its error bound, on the two sides of x. Each lane freezes once it has converged, so
 * no result depends on its neighbours. */
#include "kernels/basis/enclose.h"
#include "kernels/solve/ends.h"
#include "kernels/solve/start.h"

/* The plain kernel for powers of t takes its rows from newton.h, which has tried their ends. */
#define FOLLOWS_NEWTON (BASIS == MONOMIAL && !COMPENSATED)

/* After a Newton step this small, relative to x, the next would be lost in rounding. */
#if PRECISION == 64
#define LAST_STEP (COMPENSATED ? 0x1p-45 : 0x1p-30)
#else
#define LAST_STEP (COMPENSATED ? 0x1p-20f : 0x1p-14f)
#endif

/* Steps towards a root at 0 never become small beside x, so an iterate that has shrunk to this
 * fraction of the first one jumps there. */
#define NEAR_ZERO REAL(0x1p-16)

/* The signs are taken where the tangent has passed y with a quarter to spare and has cleared the
 * rounding error twice over, and at least one number away from x. No proof rests on these. */
#define RESIDUALS_TO_PASS REAL(1.25)
#define BOUNDS_TO_PASS 2
#define ROUNDOFFS_TO_NEXT_NUMBER REAL(1.5)

/* A CPU compiles the body once. A GPU keeps an array in registers only under constant indices. */
#if LANES == 1
#define EACH_SIDE(side) EACH_CHAIN (side, 2)
#else
#define EACH_SIDE(side) for (int side = 0; (side) < 2; (side)++) /* NOLINT(bugprone-macro-*) */
#endif

typedef struct bracketed_row {
    vreal y, x, slope, iterations;
    interval ends;
    vreal negative, positive; /* the latest points where p - y had that sign; NaN before any */
    vreal previous_step;
    vreal near_zero; /* if 0 is a root, an iterate nearer than this has found it; or else 0 */
    vmask moving;
    vmask keeps_bracket;   /* or else any step within the interval is taken */
    vmask takes_short_cut; /* see bracket_positive_root */
} bracketed_row;

FUNCTION void enclose_residuals(const kernel_job *job, place first,
                                const bracketed_row rows[CHAINS], const vreal x[CHAINS],
                                enclosure residual[CHAINS])
{
    if (COMPENSATED)
        enclose_compensated(job, first, false, argument_is_inexact(job), x, residual);
    else
        enclose_plain(job, first, false, 0, x, residual);
    EACH_CHAIN (c, CHAINS)
        residual[c] = residual_of(residual[c], rows[c].y);
}

/* p(x) - y and p'(x). */
FUNCTION void find_residuals(const kernel_job *job, place first, const bracketed_row rows[CHAINS],
                             const vreal x[CHAINS], vreal residual[CHAINS], vreal slope[CHAINS])
{
    mapping map[CHAINS];
    vreal t[CHAINS];
    partial_sum sum[CHAINS];
    partial_sum derivative[CHAINS];
    EACH_CHAIN (c, CHAINS) {
        place at = chain_place(first, c);
        map[c] = load_mapping(job, at, false);
        t[c] = map_point(map[c], x[c]);
        sum[c] = sum_begin_with(load_coefficient(job, at, job->arguments.degree, false));
        derivative[c] = sum_begin();
    }
    for (int64_t k = job->arguments.degree - 1; k >= 0; k--) {
        recurrence step = recurrence_at(basis_of(job), k);
        EACH_CHAIN (c, CHAINS) {
            derivative[c] = derivative_step(step, derivative[c], t[c], 1, sum[c]);
            sum[c] = sum_step(step, sum[c], t[c],
                              load_coefficient(job, chain_place(first, c), k, false));
        }
    }
    enclosure accurate[CHAINS];
    if (COMPENSATED)
        enclose_residuals(job, first, rows, x, accurate);
    EACH_CHAIN (c, CHAINS) {
        residual[c] = COMPENSATED ? accurate[c].value : sum_finish(sum[c]) - rows[c].y;
        slope[c] = unmap_derivative(map[c], sum_finish(derivative[c]), 1);
    }
}

FUNCTION void note_sign(bracketed_row *row, vreal x, vreal residual)
{
    row->negative = choose(less_equal(residual, splat(0)), x, row->negative);
    row->positive = choose(less_equal(splat(0), residual), x, row->positive);
}

FUNCTION vmask has_bracket(const bracketed_row *row)
{
    return is_finite(row->negative) & is_finite(row->positive);
}

/* From above all roots and with no bracket, a step of degree n gains only the fraction 1 / n. But
 * if t = 0 brackets a root that passes Laguerre's rule, p is convex from there on, and those steps
 * could end nowhere else. Such a row starts at t = 1, where a rate of return is, in that bracket.
 */
FUNCTION void bracket_positive_root(const kernel_job *job, place at, mapping map, vmask allowed,
                                    vreal at_start, bracketed_row *row)
{
    bracketed_row tried = *row;
    tried.negative = tried.positive = vnan();
    note_sign(&tried, row->x, at_start);
    note_sign(&tried, map.offset, load_coefficient(job, at, 0, false) - row->y);
    /* Beside a root beyond the range, the top rung would take the smallest of the others. */
    allowed &= is_finite(splat(4) * (vabs(row->x) + vabs(map_point(map, row->x))));
    vmask takes = allowed & mask_not(is_finite(row->ends.high) | has_bracket(row)) &
                  has_bracket(&tried) & less(row->ends.low, map.offset) & less(splat(0), map.scale);
    row->negative = choose(takes, tried.negative, row->negative);
    row->positive = choose(takes, tried.positive, row->positive);
    row->x = choose(takes, vmin(map.offset + map.scale, row->x), row->x);
    row->keeps_bracket |= takes;
    row->takes_short_cut = takes;
}

/* `closed` is from close_interval, and the residuals are those at its ends. */
FUNCTION void start_row(const kernel_job *job, place at, interval closed, vreal at_low,
                        vreal at_high, bracketed_row *row)
{
    mapping map = load_mapping(job, at, false);
    vreal guess = load_guess(job, at);
    vmask unguessed = mask_not(is_finite(guess));
    vreal secant_zero = point_along(closed, at_low / (at_low - at_high));
    row->negative = row->positive = vnan();
    note_sign(row, closed.high, at_high);
    note_sign(row, closed.low, at_low);
    row->x = first_iterate(row->ends, closed, guess, secant_zero);
    row->keeps_bracket = unguessed & is_bounded(row->ends);
    row->moving = is_finite(row->y);
    if (basis_of(job) != MONOMIAL) {
        /* A series is first solved on its domain. If the ends of that bracket no root, the row is
         * left to the top rung, as a free step might pass over roots there to one far outside. */
        vmask on_domain = unguessed & mask_not(is_bounded(row->ends));
        row->x = choose(on_domain, choose(has_bracket(row), secant_zero, vnan()), row->x);
        row->keeps_bracket |= on_domain;
        row->moving &= is_finite(row->x);
    }
    vmask zero_is_root =
        offset_is_root(job, load_coefficient(job, at, 0, false), map, row->ends, row->y) &
        is_zero(map.offset);
    if (FOLLOWS_NEWTON)
        bracket_positive_root(
            job, at, map, row->takes_short_cut & unguessed & mask_not(zero_is_root), at_high, row);
    row->near_zero = zero_unless(zero_is_root, vabs(row->x) * splat(NEAR_ZERO));
    row->previous_step = vinfinity();
    row->slope = row->iterations = splat(0);
}

/* Looks at both ends, for a bracket and for the secant's zero. */
FUNCTION void start_rows(const kernel_job *job, place first, bracketed_row rows[CHAINS])
{
    vreal points[2][CHAINS];
    vreal residuals[2][CHAINS];
    vreal unused[CHAINS];
    EACH_GROUP (c, 1) {
        place at = chain_place(first, c);
        interval closed =
            close_interval(job, at, false, load_mapping(job, at, false), rows[c].ends, rows[c].y);
        points[0][c] = closed.low;
        points[1][c] = closed.high;
    }
    EACH_SIDE (side)
        find_residuals(job, first, rows, points[side], residuals[side], unused);
    EACH_GROUP (c, 1) {
        interval closed = {points[0][c], points[1][c]};
        start_row(job, chain_place(first, c), closed, residuals[0][c], residuals[1][c], &rows[c]);
    }
}

FUNCTION void take_guarded_step(bracketed_row *row, vreal residual, vreal slope)
{
    vreal x = row->x;
    note_sign(row, x, residual);
    vreal step = choose(equal(residual, splat(0)), splat(0), residual / slope);
    vreal newton = x - step;
    vreal next = within_interval(row->ends, newton);
    vmask converged = less_equal(vabs(step), vabs(x) * splat(LAST_STEP));
    vmask beats_bisection = less_equal(vmin(row->negative, row->positive), newton) &
                            less_equal(newton, vmax(row->negative, row->positive)) &
                            less_equal(vabs(step + step), row->previous_step);
    vmask is_free = mask_not(row->keeps_bracket) & equal(next, newton) & is_finite(newton);
    vmask doubtful = row->moving & mask_not(converged | beats_bisection | is_free);
    if (any_lane(doubtful)) {
        /* Bisect if there is a bracket. If not, step anyway, or stop where that is impossible. */
        vreal middle = vfma(row->negative, splat(REAL(0.5)), row->positive * splat(REAL(0.5)));
        vreal instead = choose(is_finite(middle), within_interval(row->ends, middle),
                               choose(is_finite(newton), next, x));
        next = choose(doubtful, instead, next);
        converged |= doubtful & equal(next, x);
    }
    next = choose(less(vabs(next), row->near_zero), splat(0), next);
    row->previous_step = vabs(next - x);
    row->x = choose(row->moving, next, x);
    row->iterations = choose(row->moving, row->iterations + splat(1), row->iterations);
    row->slope = choose(row->moving, slope, row->slope);
    row->moving &= mask_not(converged);
}

FUNCTION void take_guarded_steps(const kernel_job *job, place first, bracketed_row rows[CHAINS])
{
    for (int64_t steps = 0; steps < job->arguments.integers[ITERATION_LIMIT]; steps++) {
        vreal x[CHAINS];
        vreal residual[CHAINS];
        vreal slope[CHAINS];
        vmask moving = every_lane(false);
        EACH_CHAIN (c, CHAINS)
            x[c] = rows[c].x;
        find_residuals(job, first, rows, x, residual, slope);
        EACH_CHAIN (c, CHAINS) {
            if (steps == FREE_STEPS)
                rows[c].keeps_bracket = every_lane(true);
            take_guarded_step(&rows[c], residual[c], slope[c]);
            moving |= rows[c].moving;
        }
        if (!any_lane(moving))
            break;
    }
}

/* Takes the short cut from the rows that have found no root which passes Laguerre's rule. Returns
 * whether there were any. */
FUNCTION bool revoke_short_cuts(const kernel_job *job, place first, bracketed_row rows[CHAINS])
{
    vmask revoked = every_lane(false);
    EACH_GROUP (c, 1) {
        place at = chain_place(first, c);
        if (!any_lane(rows[c].takes_short_cut))
            continue;
        vreal t = map_point(row_mapping(job, at), rows[c].x);
        vmask holds = divide_at(job, at, t).quotient_keeps_sign & less(splat(0), t) &
                      mask_not(rows[c].moving);
        revoked |= rows[c].takes_short_cut & mask_not(holds);
        rows[c].takes_short_cut &= holds;
    }
    return any_lane(revoked);
}

FUNCTION vmask opposite_signs(enclosure a, enclosure b)
{
    return ((less(a.bound, a.value) & less(b.value, -b.bound)) |
            (less(b.bound, b.value) & less(a.value, -a.bound))) &
           is_finite(a.value) & is_finite(b.value);
}

FUNCTION vmask has_variable_term(const kernel_job *job, place at)
{
    vmask found = every_lane(false);
    NOT_UNROLLED
    for (int64_t k = 1; k <= job->arguments.degree; k++)
        found |= mask_not(is_zero(load_coefficient(job, at, k, false)));
    return found;
}

/* `changes_sign` is between the two `sides` of x. */
FUNCTION void finish_row(const kernel_job *job, place at, const bracketed_row *row, interval sides,
                         vmask changes_sign, enclosure at_x)
{
    vreal x = row->x;
    /* Rounded up, for the subtractions. */
    vreal error = vmax(vabs(x - sides.low), vabs(sides.high - x)) * splat(1 + 4 * UNIT_ROUNDOFF);
    error += splat(4 * SMALLEST_NORMAL);
    vmask proved = changes_sign & is_finite(error) & less_equal(row->ends.low, row->ends.high);
    if (any_lane(is_zero(x))) {
        mapping map = row_mapping(job, at);
        vmask exact =
            is_zero(x) & is_zero(map.offset) &
            offset_is_root(job, load_coefficient(job, at, 0, false), map, row->ends, row->y) &
            is_finite(at_x.value) & has_variable_term(job, at);
        error = choose(exact, splat(0), error);
        proved |= exact;
    }
    outcome result = judge_iterate(job, x, error, proved, mask_not(row->moving));
    if (!FOLLOWS_NEWTON && any_lane(is_unsettled(result)))
        result = settle_from_ends(job, at, 0, row->y, false, result);
    store_outcome(job, at, result, row->iterations);
}

/* The residual at x suggests how far to look; only the signs at the two sides prove anything. */
FUNCTION void prove_sign_changes(const kernel_job *job, place first,
                                 const bracketed_row rows[CHAINS])
{
    vreal sides[2][CHAINS];
    enclosure at_x[CHAINS];
    enclosure at_sides[2][CHAINS];
    EACH_CHAIN (c, CHAINS)
        sides[0][c] = rows[c].x;
    enclose_residuals(job, first, rows, sides[0], at_x);
    EACH_CHAIN (c, CHAINS) {
        vreal rise = vfma(splat(RESIDUALS_TO_PASS), vabs(at_x[c].value),
                          splat(BOUNDS_TO_PASS) * at_x[c].bound);
        vreal distance = vfma(vabs(rows[c].x), splat(ROUNDOFFS_TO_NEXT_NUMBER * UNIT_ROUNDOFF),
                              rise / vabs(rows[c].slope));
        sides[0][c] = within_interval(rows[c].ends, rows[c].x - distance);
        sides[1][c] = within_interval(rows[c].ends, rows[c].x + distance);
    }
    EACH_SIDE (side)
        enclose_residuals(job, first, rows, sides[side], at_sides[side]);
    EACH_GROUP (c, 1) {
        interval both = {sides[0][c], sides[1][c]};
        finish_row(job, chain_place(first, c), &rows[c], both,
                   opposite_signs(at_sides[0][c], at_sides[1][c]), at_x[c]);
    }
}

/* In a second attempt, the rows that keep their way take the same steps again. */
FUNCTION void run_tile(const kernel_job *job, place first)
{
    bracketed_row rows[CHAINS];
    EACH_GROUP (c, 1) {
        rows[c].y = load_point(job, chain_place(first, c));
        rows[c].ends = load_interval(job, chain_place(first, c), false);
        rows[c].takes_short_cut = every_lane(!job->arguments.integers[COUNTS_ITERATIONS]);
    }
    for (int attempt = 0; attempt < 2; attempt++) {
        start_rows(job, first, rows);
        take_guarded_steps(job, first, rows);
        if (!FOLLOWS_NEWTON || attempt > 0 || !revoke_short_cuts(job, first, rows))
            break;
    }
    prove_sign_changes(job, first, rows);
}
