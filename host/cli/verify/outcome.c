#include "cli/verify/outcome.h"

#include "io/number.h"

#include <horner/evaluate.h>
#include <horner/solve.h>

#include <math.h>

enum {
    POISON = 0x7B /* as bytes of a number, huge but finite; as a status, unknown */
};

static layout layout_of(const trial *subject)
{
    const recipe *how = subject->recipe;
    bool roots = how->call == CALL_ROOTS;
    bool complex_roots = roots && !how->real_only && !how->has_interval;
    int64_t width = roots ? subject->degree : 1;
    layout parts = {0};
    parts.fields[OUTCOME_ANSWERS] = (field){
        .width = width, .type = complex_roots ? io_complex_type(subject->type) : subject->type};
    parts.fields[OUTCOME_BOUNDS] =
        (field){.width = how->has_bounds || is_solver(how) ? width : 0, .type = subject->precision};
    parts.fields[OUTCOME_DERIVATIVES] = (field){
        .width = how->call == CALL_SLOPE ? 1 : how->derivative_count, .type = subject->type};
    parts.fields[OUTCOME_INTEGERS] =
        (field){.width = is_solver(how) ? width : 0, .is_integer = true};
    parts.fields[OUTCOME_COUNTS] = (field){.width = roots, .is_integer = true};
    return parts;
}

exit_status prepare_outcome(const trial *subject, outcome *result)
{
    layout parts = layout_of(subject);
    exit_status status = fit_results(&result->found, &parts, subject->row_count);
    if (status != EXIT_DONE)
        return status;
    for (int i = 0; i < MAX_FIELDS; i++) {
        const field *part = &parts.fields[i];
        size_t size = part->is_integer ? sizeof(int32_t) : horner_type_size(part->type);
        if (part->width > 0)
            memset(result->found.arrays[i].data, POISON,
                   (size_t)(subject->row_count * part->width) * size);
    }
    memset(result->found.statuses.data, POISON, (size_t)subject->row_count);
    result->statistics = (horner_statistics){0};
    return EXIT_DONE;
}

static horner_status run_evaluation(horner_context *context, const trial *subject, outcome *result)
{
    const recipe *how = subject->recipe;
    const results *found = &result->found;
    horner_evaluate_options options = {sizeof options, subject->pairing, how->accuracy,
                                       how->derivative_count, how->split};
    horner_evaluation into = {.size = sizeof into,
                              .values = field_output(found, OUTCOME_ANSWERS),
                              .derivatives = field_output(found, OUTCOME_DERIVATIVES),
                              .bounds = field_output(found, OUTCOME_BOUNDS),
                              .statuses = status_output(found)};
    if (how->call == CALL_SURFACE)
        return horner_evaluate_surface(context, &subject->polynomials, &subject->seconds,
                                       &subject->points, &into);
    horner_status status =
        horner_evaluate(context, &subject->polynomials, &subject->points, &options, &into);
    if (status != HORNER_OK || !how->has_statistics)
        return status;
    into = (horner_evaluation){.size = sizeof into, .statistics = &result->statistics};
    return horner_evaluate(context, &subject->polynomials, &subject->points, &options, &into);
}

static horner_status run_slope(horner_context *context, const trial *subject, const results *found)
{
    horner_slope_options options = {sizeof options, subject->pairing};
    horner_slopes into = {.size = sizeof into,
                          .values = field_output(found, OUTCOME_ANSWERS),
                          .slopes = field_output(found, OUTCOME_DERIVATIVES),
                          .statuses = status_output(found)};
    return horner_slope(context, &subject->polynomials, &subject->points, &subject->seconds,
                        &options, &into);
}

static horner_status run_solve(horner_context *context, const trial *subject, const results *found)
{
    const recipe *how = subject->recipe;
    horner_solve_options options = {.size = sizeof options,
                                    .pairing = subject->pairing,
                                    .accuracy = how->accuracy,
                                    .has_interval = how->has_interval,
                                    .low = how->has_interval ? -1 : 0,
                                    .high = how->has_interval ? 1 : 0,
                                    .guesses = how->has_guesses ? &subject->seconds : NULL};
    horner_solutions into = {.size = sizeof into,
                             .x = field_output(found, OUTCOME_ANSWERS),
                             .errors = field_output(found, OUTCOME_BOUNDS),
                             .iterations = field_output(found, OUTCOME_INTEGERS),
                             .statuses = status_output(found)};
    return horner_solve(context, &subject->polynomials, &subject->points, &options, &into);
}

static horner_status run_roots(horner_context *context, const trial *subject, const results *found)
{
    const recipe *how = subject->recipe;
    horner_roots_options options = {.size = sizeof options,
                                    .pairing = subject->pairing,
                                    .accuracy = how->accuracy,
                                    .method = how->method,
                                    .real_only = how->real_only,
                                    .has_interval = how->has_interval,
                                    .low = how->has_interval ? -1 : 0,
                                    .high = how->has_interval ? 1 : 0};
    horner_root_sets into = {.size = sizeof into,
                             .roots = field_output(found, OUTCOME_ANSWERS),
                             .errors = field_output(found, OUTCOME_BOUNDS),
                             .multiplicities = field_output(found, OUTCOME_INTEGERS),
                             .counts = field_output(found, OUTCOME_COUNTS),
                             .statuses = status_output(found)};
    return horner_roots(context, &subject->polynomials, &subject->points, &options, &into);
}

horner_status run_trial(horner_context *context, const trial *subject, outcome *result)
{
    switch (subject->recipe->call) {
    case CALL_SLOPE:
        return run_slope(context, subject, &result->found);
    case CALL_SOLVE:
        return run_solve(context, subject, &result->found);
    case CALL_ROOTS:
        return run_roots(context, subject, &result->found);
    default:
        return run_evaluation(context, subject, result);
    }
}

int32_t outcome_integer(const outcome *result, int index, int64_t element)
{
    return ((const int32_t *)result->found.arrays[index].data)[element];
}

static bool are_identical(double a, double b)
{
    return isnan(a) ? isnan(b) : a == b && !signbit(a) == !signbit(b);
}

static bool elements_are_identical(const outcome *a, const outcome *b, int index, int64_t element)
{
    if (a->found.parts.fields[index].is_integer)
        return outcome_integer(a, index, element) == outcome_integer(b, index, element);
    number left = field_number(&a->found, index, element);
    number right = field_number(&b->found, index, element);
    return are_identical(left.real, right.real) && are_identical(left.imaginary, right.imaginary);
}

bool rows_are_identical(const outcome *a, const outcome *b, int64_t row)
{
    for (int i = 0; i < MAX_FIELDS; i++) {
        int64_t width = a->found.parts.fields[i].width;
        for (int64_t element = row * width; element < (row + 1) * width; element++)
            if (!elements_are_identical(a, b, i, element))
                return false;
    }
    return status_of_row(&a->found, row) == status_of_row(&b->found, row);
}
