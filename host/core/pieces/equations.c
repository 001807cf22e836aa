#include "core/pieces/crossings.h"

#include "common/findings.h"
#include "common/parallel.h"
#include "kernels/solve/interface.h"

#include <stdlib.h>
#include <string.h>

_Static_assert((int)SOLUTIONS == (int)ROOTS && (int)ERRORS == (int)ROOT_ERRORS &&
                   (int)ITERATIONS == (int)ROOT_MULTIPLICITIES &&
                   (int)GUESSES == (int)ROOT_COUNTS && (int)LOWS == (int)ROOTS_LOWS &&
                   (int)HIGHS == (int)ROOTS_HIGHS && (int)NEAREST_POINTS == (int)PICK_POINTS &&
                   (int)CONDITIONS == (int)ROOT_CONDITIONS && (int)INTERVAL_LOW == (int)ROOTS_LOW &&
                   (int)INTERVAL_HIGH == (int)ROOTS_HIGH &&
                   (int)TOLERANCE == (int)ROOTS_TOLERANCE && (int)NEAREST_TO == (int)PICK_POINT,
               "solve and roots number their slots alike, so that a task can pass between them");

enum {
    BATCH_BYTES = 8 << 20,
    TERMS_A_THREAD = 1 << 13
};

/* Equations of one degree, as the rows of a task. */
typedef struct equation_batch {
    const equation_plan *plan;
    const task *rows;
    const piece_equation **equations;
    task work;
} equation_batch;

/* A task of solve has guesses, and counts iterations, only if the curve's rows do. */
static void *lay_out_batch(horner_context *context, equation_batch *self)
{
    task *work = &self->work;
    const int64_t size = real_size(work->precision), mappings = work->mapped != NOT_MAPPED;
    const bool is_for_roots = self->plan->is_for_roots;
    const bool picks = is_for_roots && work->integers[PICKS_ONE];
    const int64_t width = is_for_roots && !picks ? most_roots_of(work) : 1;
    const operand *given = self->rows->operands;
    const operand_shape arrays[] = {
        {COEFFICIENTS, OPERAND_IN, size, work->degree + 1},
        {POINTS, OPERAND_IN, size, 1},
        {MAPPING_FIRSTS, OPERAND_IN, size, mappings},
        {MAPPING_SECONDS, OPERAND_IN, size, mappings},
        {LOWS, OPERAND_IN, size, 1},
        {HIGHS, OPERAND_IN, size, 1},
        {PICK_POINTS, OPERAND_IN, size, picks},
        {ROOTS, OPERAND_OUT, size, width},
        {ROOT_ERRORS, OPERAND_OUT, size, width},
        is_for_roots ? (operand_shape){ROOT_MULTIPLICITIES, OPERAND_OUT, sizeof(int32_t), width}
                     : (operand_shape){ITERATIONS, OPERAND_OUT, sizeof(int32_t),
                                       given[ITERATIONS].data != NULL},
        is_for_roots ? (operand_shape){ROOT_COUNTS, OPERAND_OUT, sizeof(int32_t), 1}
                     : (operand_shape){GUESSES, OPERAND_IN, size, given[GUESSES].data != NULL},
        {STATUSES, OPERAND_OUT, 1, 1},
        {FINDINGS, OPERAND_OUT, 1, 1}};
    return scratch_operands(context, work, arrays, sizeof arrays / sizeof *arrays);
}

static void write_equations(void *shared, int64_t begin, int64_t end)
{
    const equation_batch *self = shared;
    const horner_curve *curve = self->plan->curve->curve;
    const task *work = &self->work;
    for (int64_t i = begin; i < end; i++) {
        const piece_equation *equation = self->equations[i];
        write_piece_to_row(curve, &curve->pieces[equation->piece], work, i);
        task_set_real(work, POINTS, 0, i, 0, equation->y);
        task_set_real(work, LOWS, 0, i, 0, equation->range.low);
        task_set_real(work, HIGHS, 0, i, 0, equation->range.high);
        task_fill_row(work, PICK_POINTS, 0, i, equation->pick_point);
        if (!self->plan->is_for_roots)
            task_fill_row(work, GUESSES, 0, i,
                          task_real_or(self->rows, GUESSES, 0, equation->row, NAN));
        *findings_at(work, 0, i) = 0;
    }
}

/* A double root at a knot may be rounded into a complex pair, but the rule for knots then stands in
 * for it, so nothing was lost. */
static void pass_on_findings(const equation_batch *self, const piece_equation *equation,
                             unsigned flags)
{
    function_view view;
    double y;
    if ((flags & FOUND_NEARLY_REAL) != 0 &&
        read_curve_row(self->plan->curve, self->rows, equation->row, &view, &y) == ROW_OK &&
        (knot_at_target(&view, equation->piece, -1, y).is_inner ||
         knot_at_target(&view, equation->piece, 1, y).is_inner))
        flags -= FOUND_NEARLY_REAL;
    flag_row(self->rows, 0, equation->row, flags);
}

static horner_status solve_batch(horner_context *context, equation_batch *self, int64_t count,
                                 int64_t degree)
{
    const equation_plan *plan = self->plan;
    const horner_curve *curve = plan->curve->curve;
    task *work = &self->work;
    *work = (task){.precision = curve->precision,
                   .outer_count = 1,
                   .inner_count = count,
                   .degree = degree,
                   .basis = (int)curve->summary.basis,
                   .lowest_power = curve->lowest_power,
                   .mapped = curve->mapped,
                   .reals = {[MAP_SCALE] = 1, [TOLERANCE] = self->rows->reals[TOLERANCE]}};
    work->row_cost = root_finding_cost(most_roots_of(work));
    memcpy(work->integers, plan->integers, sizeof work->integers);
    void *block = lay_out_batch(context, self);
    if (block == NULL)
        return fail_memory(context);
    parallel_for(context->threads, count, TERMS_A_THREAD / (degree + 16) + 1, write_equations,
                 self);
    horner_status status = plan->run(context, work, plan->settings);
    for (int64_t i = 0; status == HORNER_OK && i < count; i++) {
        pass_on_findings(self, self->equations[i], *findings_at(work, 0, i));
        plan->read(self->equations[i], work, i, plan->state);
    }
    scratch_return(context, block);
    return status;
}

/* Moves to the front up to `most` equations of that degree, and returns how many. */
static int64_t take_degree(const horner_curve *curve, const piece_equation **equations,
                           int64_t count, int64_t degree, int64_t most)
{
    int64_t taken = 0;
    for (int64_t i = 0; i < count && taken < most; i++) {
        const piece_equation *equation = equations[i];
        if (curve->pieces[equation->piece].degree == degree) {
            equations[i] = equations[taken];
            equations[taken++] = equation;
        }
    }
    return taken;
}

horner_status solve_piece_equations(horner_context *context, const task *rows,
                                    const piece_equation *equations, int64_t count,
                                    const equation_plan *plan)
{
    if (count == 0)
        return HORNER_OK;
    const horner_curve *curve = plan->curve->curve;
    const piece_equation **left = scratch_take(context, (size_t)count * sizeof(piece_equation *));
    if (left == NULL)
        return fail_memory(context);
    for (int64_t i = 0; i < count; i++)
        left[i] = &equations[i];
    equation_batch self = {.plan = plan, .rows = rows, .equations = left};
    horner_status status = HORNER_OK;
    while (status == HORNER_OK && count > 0) {
        const int64_t degree = curve->pieces[self.equations[0]->piece].degree;
        const int64_t words = 4 * (degree + abs(curve->lowest_power)) + 12;
        const int64_t taken = take_degree(curve, self.equations, count, degree,
                                          BATCH_BYTES / (words * real_size(curve->precision)) + 1);
        status = solve_batch(context, &self, taken, degree);
        self.equations += taken;
        count -= taken;
    }
    scratch_return(context, (void *)left);
    return status;
}
