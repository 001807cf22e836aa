#include "core/roots/sweeps.h"

#include <float.h>
#include <math.h>

enum {
    /* A term's modulus is below 2^(its height + this), even if p - y overflowed. */
    HEIGHT_SLACK = 3
};

/* ---- From coefficients to starts ---- */

void set_row_moving(const sweep_batch *batch, int64_t row, bool is_moving)
{
    batch->states[row].is_moving = is_moving;
    for (int64_t i = 0; i < batch->sweep.degree; i++)
        task_set_real(&batch->sweep, MOVING, row, i, 0, is_moving);
}

static void set_estimate(const sweep_batch *batch, int64_t row, int64_t index,
                         const double parts[2])
{
    task_set_element(&batch->sweep, POINTS, row, index, 0, parts[0], parts[1]);
}

/* A coefficient of p - y, which is exactly high + low. */
typedef struct term {
    double high[2], low[2];
    double size;
} term;

static term term_less_target(const task *rows, int64_t row, int64_t index)
{
    term difference = {0};
    double target[2];
    task_element(rows, COEFFICIENTS, 0, row, index, difference.high);
    for (int part = 0; index == target_index(rows) && part < 2; part++) {
        task_point(rows, 0, row, target);
        difference.high[part] = sum_with_tail(PRECISION_F64, difference.high[part], -target[part],
                                              &difference.low[part]);
    }
    difference.size = fmax(fabs(difference.high[0]), fabs(difference.high[1]));
    return difference;
}

/* Returns false if the last coefficient has underflowed, or in powers the first. */
static bool write_balanced(const sweep_batch *batch, int64_t row, balancing scaling)
{
    const task *rows = &batch->rows, *sweep = &batch->sweep;
    bool has_ends = true;
    for (int64_t k = 0; k <= rows->degree; k++) {
        term difference = term_less_target(rows, row, k);
        int64_t exponent = k * scaling.shift - scaling.top;
        double re = scalbln(difference.high[0], exponent),
               im = scalbln(difference.high[1], exponent);
        task_set_element(sweep, COEFFICIENTS, row, 0, k, re, im);
        if (k == target_index(rows))
            task_set_element(
                sweep, COEFFICIENTS, row, 0, rows->degree + 1,
                re - rounded_to(rows->precision, re) + scalbln(difference.low[0], exponent),
                im - rounded_to(rows->precision, im) + scalbln(difference.low[1], exponent));
        if (k == rows->degree || (k == 0 && is_in_powers(rows)))
            has_ends &= rounded_to(rows->precision, fabs(re) + fabs(im)) > 0;
    }
    return has_ends;
}

/* In a series, |basis function k + 1| >= |t| |basis function k| wherever |t| >= 1; so Fujiwara's
 * bound holds there too, once it is at least 1. */
void load_sweep_row(sweep_batch *batch, int64_t row, const sweep_workspace *workspace)
{
    const task *rows = &batch->rows;
    sweep_row *state = &batch->states[row];
    *state = (sweep_row){.is_odd = !is_in_powers(rows)};
    for (int64_t k = 0; k <= rows->degree; k++) {
        double size = term_less_target(rows, row, k).size;
        workspace->heights[k] = logb(fmin(size, DBL_MAX));
        state->is_odd &= k % 2 == 1 || size == 0;
    }
    state->root_bound = fmax(polygon_root_bound(workspace->heights, rows->degree, HEIGHT_SLACK),
                             is_in_powers(rows) ? -HUGE_VAL : 0);
    balancing scaling = polygon_balancing(workspace->heights, rows->degree, is_in_powers(rows));
    const term constant = term_less_target(rows, row, target_index(rows));
    state->shift = scaling.shift;
    state->is_open = write_balanced(batch, row, scaling) &&
                     isfinite(constant.size + constant.low[0] + constant.low[1]);
    double target[2];
    task_point(rows, 0, row, target);
    state->target_size = (fabs(target[0]) + fabs(target[1])) / fmax(constant.size, DBL_TRUE_MIN);
    for (int64_t i = 0; i < rows->degree; i++)
        set_estimate(batch, row, i, (const double[]){1, 0});
    set_row_moving(batch, row, false);
    *status_at(rows, 0, row) = ROW_NO_CONVERGENCE;
}

/* The kernels square an estimate, so a root beyond half the range closes its row. */
void start_sweep_row(sweep_batch *batch, int64_t row, const sweep_workspace *workspace)
{
    sweep_row *state = &batch->states[row];
    if (!state->is_open || state->is_isolated)
        return;
    const task *sweep = &batch->sweep;
    const int64_t limit = (sweep->precision == PRECISION_F64 ? DBL_MAX_EXP : FLT_MAX_EXP) / 2 - 2;
    wide_complex *starts = workspace->starts;
    for (int64_t k = 0; k <= sweep->degree; k++) {
        double parts[2];
        task_element(sweep, COEFFICIENTS, row, 0, k, parts);
        workspace->heights[k] = log2(fabs(parts[0]) + fabs(parts[1]));
    }
    if (is_in_powers(sweep))
        polygon_starts(workspace->heights, sweep->degree, starts);
    else
        polygon_series_starts(workspace->heights, sweep->degree, starts);
    state->is_open = -limit < starts[0].exponent && starts[sweep->degree - 1].exponent < limit;
    for (int64_t i = 0; state->is_open && i < sweep->degree; i++)
        set_estimate(batch, row, i,
                     (const double[]){scalbln(starts[i].re, starts[i].exponent),
                                      scalbln(starts[i].im, starts[i].exponent)});
    set_row_moving(batch, row, state->is_open);
}

/* ---- From corrections to an answer ---- */

/* False if the kernel could bound nothing. */
static bool read_estimates(const task *sweep, int64_t row, corrected_estimate *estimates)
{
    bool is_finite = true;
    for (int64_t i = 0; i < sweep->degree; i++) {
        corrected_estimate *estimate = &estimates[i];
        double columns[CORRECTION_COLUMNS];
        for (int k = 0; k < CORRECTION_COLUMNS; k++)
            columns[k] = task_real(sweep, CORRECTIONS, row, i, k);
        *estimate = (corrected_estimate){.error = columns[CORRECTION_ERROR],
                                         .bound = columns[CORRECTION_BOUND],
                                         .separation = columns[CORRECTION_SEPARATION],
                                         .sensitivity = columns[CORRECTION_SENSITIVITY]};
        task_element(sweep, POINTS, row, i, 0, estimate->at);
        task_element(sweep, MOVED, row, i, 0, estimate->moved);
        is_finite &= isfinite(estimate->bound + estimate->moved[0] + estimate->moved[1]);
    }
    return is_finite;
}

static bool drops_nearly_real_pair(const root_row *row, const sweep_row *state,
                                   const corrected_estimate *estimates)
{
    double roundoff = unit_roundoff_of(row->work->precision);
    double widest = NEARLY_REAL_ROUNDOFFS * roundoff * (1 + 2 * state->target_size);
    for (const corrected_estimate *estimate = estimates; estimate < estimates + row->work->degree;
         estimate++) {
        inclusion_disc pair = {
            .root = {estimate->moved[0], estimate->moved[1], estimate->bound, 1}};
        if (pair.root.im <= 2 * estimate->bound || pair.root.im > widest * estimate->sensitivity)
            continue;
        map_inclusion(row, state->shift, &pair);
        if (pair_is_nearly_real(row, &pair.root))
            return true;
    }
    return false;
}

/* With complex coefficients, a disc that meets the axis may hold a real root. */
static void lay_on_axis(inclusion_disc *disc)
{
    if (fabs(disc->root.im) > disc->root.error)
        return;
    disc->root.error = (disc->root.error + fabs(disc->root.im)) * (1 + DBL_EPSILON);
    disc->root.im = 0;
    disc->is_doubtful = true;
}

/* No disc with a radius can meet a relative tolerance at 0. But 0 is a root of an odd series, so
 * an isolated root whose disc holds 0 is exactly that. */
static bool is_root_at_origin(const sweep_row *state, const found_root *root)
{
    return state->is_odd && state->is_isolated && fabs(root->re) + fabs(root->im) < root->error;
}

/* Returns how many discs, in x, account for the row's roots. */
static int64_t enclose_row_roots(const root_row *row, const sweep_row *state,
                                 const sweep_workspace *workspace)
{
    const task *rows = row->work;
    inclusion_disc *discs = workspace->discs;
    const bool is_real = !has_complex_input(rows);
    const int64_t count =
        state->is_isolated
            ? enclose_isolated_roots(workspace->estimates, rows->degree, is_real, discs)
            : enclose_clusters(workspace->estimates, rows->degree, is_real, discs);
    for (inclusion_disc *disc = discs; disc < discs + count; disc++) {
        if (is_root_at_origin(state, &disc->root)) {
            *disc = inclusion_of_origin(row, 1);
            continue;
        }
        if (rows->integers[REAL_ONLY] && !is_real)
            lay_on_axis(disc);
        map_inclusion(row, state->shift, disc);
    }
    return count;
}

/* Lists the wanted roots in the workspace, and returns the row's status. */
static uint8_t list_wanted_roots(const root_row *row, const sweep_row *state, bool refines,
                                 const sweep_workspace *workspace, int64_t *count)
{
    *count = enclose_row_roots(row, state, workspace);
    if (refines)
        *count = refine_inclusions(row, !has_complex_input(row->work), workspace->discs, *count);
    *count =
        pick_inclusion(row, workspace->discs, select_inclusions(row, workspace->discs, *count));
    return roots_of_inclusions(row->work, workspace->discs, *count, workspace->roots);
}

/* Settles the row if its discs meet the tolerance, or if no rung is left. Where only the exact rung
 * is left and the roots are isolated, the few that fall short are refined first. */
static void answer_if_enough(sweep_batch *batch, int64_t index, const sweep_workspace *workspace)
{
    const task *rows = &batch->rows;
    const root_row row = root_row_at(rows, (row_place){0, index});
    sweep_row *state = &batch->states[index];
    int64_t count;
    uint8_t status = list_wanted_roots(&row, state, false, workspace, &count);
    if (status == ROW_INEXACT && batch->level == RUNG_COMPENSATED && !batch->is_last_rung) {
        flag_row(rows, 0, index, REACHED_EXACT);
        status = list_wanted_roots(&row, state, true, workspace, &count);
    }
    if (status != ROW_OK && status != ROW_NO_ROOT && !batch->is_last_rung)
        return;
    write_root_set(rows, row.at, workspace->roots, count, status);
    state->is_open = false;
    if (rows->integers[REAL_ONLY] && !has_complex_input(rows) && state->is_isolated &&
        drops_nearly_real_pair(&row, state, workspace->estimates))
        flag_row(rows, 0, index, FOUND_NEARLY_REAL);
}

/* Estimates that plain arithmetic cannot isolate are lost in its noise, where steps do no good. */
void judge_sweep_row(sweep_batch *batch, int64_t row, const sweep_workspace *workspace)
{
    sweep_row *state = &batch->states[row];
    if (!state->is_moving)
        return;
    const int64_t degree = batch->sweep.degree;
    bool is_bounded = read_estimates(&batch->sweep, row, workspace->estimates);
    state->is_isolated = is_bounded && measure_isolation(workspace->estimates, degree);
    bool steps = is_bounded && !state->is_isolated && batch->level == RUNG_COMPENSATED;
    for (int64_t i = 0; state->is_isolated && i < degree; i++)
        steps |= step_would_help(&workspace->estimates[i]);
    if (steps && !batch->is_last_round) {
        for (int64_t i = 0; i < degree; i++)
            set_estimate(batch, row, i, workspace->estimates[i].moved);
        return;
    }
    set_row_moving(batch, row, false);
    if (state->is_isolated || (is_bounded && batch->is_last_rung))
        answer_if_enough(batch, row, workspace);
}

void bound_sweep_row(sweep_batch *batch, int64_t index, const sweep_workspace *workspace)
{
    const task *rows = &batch->rows;
    if (*status_at(rows, 0, index) != ROW_NO_CONVERGENCE)
        return;
    const root_row row = root_row_at(rows, (row_place){0, index});
    inclusion_disc all = {.root = {.error = 1, .multiplicity = (int32_t)rows->degree},
                          .is_doubtful = true};
    map_inclusion(&row, (int64_t)batch->states[index].root_bound, &all);
    int64_t count = select_inclusions(&row, &all, 1);
    uint8_t status = roots_of_inclusions(rows, &all, count, workspace->roots);
    write_root_set(rows, row.at, workspace->roots, count, status);
}
