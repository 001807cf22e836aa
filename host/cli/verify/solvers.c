/* Solutions and sets of roots, as `horner verify` runs and judges them. */
#include "cli/verify/checks.h"

#include "cli/judge/roots.h"
#include "cli/pipeline/fields.h"
#include "cli/pipeline/root_sets.h"
#include "io/number.h"

#include <horner/solve.h>

#include <math.h>

static horner_roots_options options_of(const trial *subject)
{
    const recipe *how = subject->recipe;
    return (horner_roots_options){.size = sizeof(horner_roots_options),
                                  .pairing = subject->pairing,
                                  .accuracy = how->accuracy,
                                  .method = how->method,
                                  .real_only = how->real_only || how->has_interval,
                                  .has_interval = how->has_interval,
                                  .low = how->has_interval ? -1 : 0,
                                  .high = how->has_interval ? 1 : 0};
}

/* The whole ladder settles every built-in case. Plain arithmetic alone, which meets only the easy
 * ones, must find their roots, but may miss the tolerance or fail to prove that there is none. */
static bool status_is_possible(const trial *subject, horner_row_status status)
{
    bool is_plain = subject->recipe->accuracy == HORNER_ACCURACY_FAST;
    return status == HORNER_ROW_OK || status == HORNER_ROW_NO_ROOT ||
           (status == HORNER_ROW_OUT_OF_RANGE && subject->recipe->shape == SHAPE_PIECES) ||
           (is_plain && (status == HORNER_ROW_INEXACT || status == HORNER_ROW_NO_CONVERGENCE));
}

/* ---- horner_solve ---- */

static layout lay_out_solve(const trial *subject)
{
    field real = {.width = 1, .type = subject->type};
    return (layout){.fields = {real, real, [ITERATIONS] = {.width = 1, .is_integer = true}}};
}

static horner_status run_solve(horner_context *context, const trial *subject, outcome *result)
{
    horner_roots_options common = options_of(subject);
    horner_solve_options options = {.size = sizeof options,
                                    .pairing = common.pairing,
                                    .accuracy = common.accuracy,
                                    .has_interval = common.has_interval,
                                    .low = common.low,
                                    .high = common.high,
                                    .guesses =
                                        subject->recipe->has_guesses ? &subject->seconds : NULL};
    horner_solutions into = solutions_of(&result->found);
    return horner_solve(context, &subject->polynomials, &subject->points, &options, &into);
}

static verdict judge_solve(const trial *subject, const results *found, question *asked)
{
    horner_roots_options options = options_of(subject);
    options.real_only = true;
    narrow_to_roots(asked, &options);
    horner_row_status status = status_of_row(found, asked->row);
    double x = field_number(found, SOLUTIONS, asked->row).real;
    if (!status_is_possible(subject, status))
        return (verdict){.fault = "the status is wrong"};
    verdict result =
        has_answer(status)
            ? judge_solution(asked, status, x, field_number(found, ERRORS, asked->row).real)
            : judge_no_root(asked);
    if (has_answer(status))
        demand(&result, asked->low <= x && x <= asked->high, "x is outside the interval");
    else
        demand(&result, isnan(x), "a row with no answer holds a number");
    return result;
}

const checked_operation checked_solve = {
    .is_solver = true, .lay_out = lay_out_solve, .run = run_solve, .judge = judge_solve};

/* ---- horner_roots ---- */

static layout lay_out_roots(const trial *subject)
{
    return lay_out_root_sets(subject->precision, options_of(subject).real_only,
                             horner_most_roots(&subject->polynomials));
}

static horner_status run_roots(horner_context *context, const trial *subject, outcome *result)
{
    horner_roots_options options = options_of(subject);
    horner_root_sets into = root_sets_of(&result->found);
    return horner_roots(context, &subject->polynomials, &subject->points, &options, &into);
}

static bool ascends(number before, number after)
{
    return before.real < after.real ||
           (before.real == after.real && before.imaginary <= after.imaginary);
}

static verdict judge_root_slots(const trial *subject, const results *found, question *asked)
{
    horner_roots_options options = options_of(subject);
    narrow_to_roots(asked, &options);
    horner_row_status status = status_of_row(found, asked->row);
    if (!status_is_possible(subject, status))
        return (verdict){.fault = "the status is wrong"};
    stated_roots stated = roots_of_row(found, asked->row);
    int64_t width = horner_most_roots(&subject->polynomials);
    if (stated.count < 0 || stated.count > width || (stated.count > 0) != has_answer(status))
        return (verdict){.fault = "the number of roots is wrong"};
    verdict result = has_answer(status) ? judge_roots(asked, &stated) : judge_no_root(asked);
    for (int64_t slot = 0; slot < width; slot++) {
        number root = get_number(stated.type, stated.roots, slot);
        if (slot >= stated.count)
            demand(&result, isnan(root.real) && stated.multiplicities[slot] == 0,
                   "an unused slot holds a root");
        else if (slot > 0)
            demand(&result, ascends(get_number(stated.type, stated.roots, slot - 1), root),
                   "the roots are out of order");
    }
    return result;
}

const checked_operation checked_roots = {
    .is_solver = true, .lay_out = lay_out_roots, .run = run_roots, .judge = judge_root_slots};
