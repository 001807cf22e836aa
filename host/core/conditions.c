/* If each coefficient and y changes by at most a share e of itself, then p(x) - y changes by at
 * most e times the sum of the terms' moduli, and to first order a simple root moves by that over
 * |p'(x)|. Both are taken at the rounded root, in long double, unless they change too much within
 * its error: near a multiple root, or where x is coarse beside the domain. */
#include "core/conditions.h"

#include "common/parallel.h"
#include "common/row_polynomial.h"
#include "common/series.h"
#include "core/operands.h"
#include "exact/roots/refine.h"

#include <math.h>
#include <stdlib.h>

/* A few such relative changes leave three digits. */
static const double NEGLIGIBLE_CHANGE = 1e-4;

enum {
    TERMS_A_THREAD = 1 << 12 /* enough to repay waking it */
};

typedef struct condition_slots {
    const task *work;
    int roots, multiplicities, conditions;
} condition_slots;

static bool is_multiple(const condition_slots *slots, int64_t outer, int64_t inner, int64_t column)
{
    if (slots->multiplicities == NO_MULTIPLICITIES)
        return false;
    const operand *multiplicities = &slots->work->operands[slots->multiplicities];
    return *(const int32_t *)operand_at(multiplicities, outer, inner, column) > 1;
}

/* A task of one row: the polynomial of that root, and its target. On a curve that is the piece
 * which owns the real root. */
static task row_of_root(const condition_slots *slots, int64_t outer, int64_t inner, int64_t column)
{
    const task row = task_slice(slots->work, outer, 1, inner, 1);
    if (row.operands[CURVE_TABLE].data == NULL)
        return row;
    task at_root = row, of_piece = row;
    at_root.grids[0].total = 0;
    at_root.operands[POINTS] = row.operands[slots->roots];
    at_root.operands[POINTS].data = operand_at(&row.operands[slots->roots], 0, 0, column);
    const row_polynomial piece = polynomial_of_row(&at_root, 0, 0);
    of_piece.operands[COEFFICIENTS] = piece.coefficients;
    of_piece.operands[CURVE_TABLE] = (operand){0};
    of_piece.degree = piece.degree;
    task_set_mapping(&of_piece, piece.mapping);
    return of_piece;
}

static series_estimate estimate_at(const root_row *row, double re, double im)
{
    double y[2];
    task_point(row->work, row->at.outer, row->at.inner, y);
    return estimate_series(row->work, row->at.outer, row->at.inner, (const double[]){re, im}, y);
}

static bool estimates_agree(series_estimate a, series_estimate b)
{
    const int shift = b.exponent - a.exponent;
    return fabsl(ldexpl(b.slope, shift) - a.slope) <= NEGLIGIBLE_CHANGE * a.slope &&
           fabsl(ldexpl(b.size, shift) - a.size) <= NEGLIGIBLE_CHANGE * a.size;
}

/* Whether an estimate at the rounded root also holds at the true one, `root->error` away. */
static bool holds_at_true_root(const root_row *row, const found_root *root, series_estimate there)
{
    const task *work = row->work;
    const double modulus = hypot(root->re, root->im);
    const double extent = hypot(root->re - row->mapping.offset, root->im) +
                          (work->basis != MONOMIAL ? fabs(row->mapping.scale) : 0);
    if (extent == 0 && root->error == 0) /* at t = 0 nothing is summed */
        return true;
    /* The condition number in t, which also measures how far the slope's terms cancel. */
    const long double cancellation = fmaxl(there.size / (there.slope * extent), 1);
    const long double terms = (long double)work->degree + abs(work->lowest_power) + 1;
    if (!(terms * terms * cancellation * LDBL_EPSILON <= NEGLIGIBLE_CHANGE) || there.slope == 0 ||
        (modulus != 0 && root->error > NEGLIGIBLE_CHANGE * modulus))
        return false;
    /* In powers, |t^2 p''| is at most terms^2 times the size. */
    if (root->error == 0 ||
        (work->basis == MONOMIAL &&
         terms * terms * cancellation * root->error <= NEGLIGIBLE_CHANGE * extent))
        return true;
    const double reach = fmax(root->error, DBL_EPSILON * modulus);
    return estimates_agree(there, estimate_at(row, root->re + reach, root->im)) &&
           estimates_agree(there, root->im == 0 ? estimate_at(row, root->re - reach, 0)
                                                : estimate_at(row, root->re, root->im + reach));
}

static double condition_of_root(const condition_slots *slots, int64_t outer, int64_t inner,
                                int64_t column)
{
    const task *work = slots->work;
    double x[2];
    task_element(work, slots->roots, outer, inner, column, x);
    const found_root root = {x[0], x[1], task_real(work, ROOT_ERRORS, outer, inner, column), 1};
    if (isnan(root.re) || isnan(root.error))
        return NAN;
    if (is_multiple(slots, outer, inner, column))
        return HUGE_VAL;
    const task polynomial = row_of_root(slots, outer, inner, column);
    const root_row row = {.work = &polynomial, .mapping = task_row_mapping(&polynomial, 0, 0)};
    const series_estimate there = estimate_at(&row, root.re, root.im);
    if (!holds_at_true_root(&row, &root, there))
        return condition_at_true_root(&row, &root);
    const long double absolute = there.slope == 0 ? HUGE_VALL : there.size / there.slope;
    return (double)(x[0] == 0 && x[1] == 0 ? absolute : absolute / hypotl(x[0], x[1]));
}

static void write_rows(void *shared, int64_t begin, int64_t end)
{
    const condition_slots *slots = shared;
    const task *work = slots->work;
    const operand *conditions = &work->operands[slots->conditions];
    for (int64_t row = begin; row < end; row++) {
        int64_t outer = row / work->inner_count;
        int64_t inner = row % work->inner_count;
        for (int64_t column = 0; column < conditions->columns; column++)
            task_set_real(work, slots->conditions, outer, inner, column,
                          condition_of_root(slots, outer, inner, column));
    }
}

horner_status write_conditions(horner_context *context, const task *work, int roots,
                               int multiplicities, int conditions)
{
    if (work->operands[conditions].data == NULL)
        return HORNER_OK;
    horner_status status = engine_claim(context, work);
    int64_t terms = work->operands[conditions].columns * (work->degree + 1);
    if (status == HORNER_OK)
        parallel_for(context->threads, task_rows(work), TERMS_A_THREAD / terms + 1, write_rows,
                     &(condition_slots){work, roots, multiplicities, conditions});
    return status;
}
