/* Stands between the command and the library, through the linker's --wrap, and spoils the last row
 * of every call that did not run on the reference backend. HORNER_TEST_FAULT says how: "number"
 * moves its answer by a millionth, and "status" says that it has none. Jobs are real and f64. */
#include <horner/horner.h>

#include <stdlib.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names. */
#define WRAPPED(name) __typeof__(name) __real_##name, __wrap_##name
WRAPPED(horner_create);
WRAPPED(horner_evaluate);
WRAPPED(horner_solve);
WRAPPED(horner_roots);
WRAPPED(horner_digits);

static const horner_context *reference;

horner_status __wrap_horner_create(const horner_context_options *options, horner_context **context)
{
    horner_status status = __real_horner_create(options, context);
    if (options != NULL && options->backend == HORNER_BACKEND_REFERENCE)
        reference = *context;
    return status;
}

static int64_t last_row(const horner_polynomials *polynomials, const horner_points *points)
{
    if (points == NULL)
        return polynomials->count - 1;
    return polynomials->count * (points->grid.total != 0 ? points->grid.count : points->count) - 1;
}

static void spoil(const horner_context *context, double *answer, uint8_t *status)
{
    const char *fault = getenv("HORNER_TEST_FAULT");
    if (fault == NULL || context == reference)
        return;
    if (strcmp(fault, "status") == 0)
        *status = HORNER_ROW_NO_ROOT;
    else
        *answer += 0x1p-20;
}

horner_status __wrap_horner_evaluate(horner_context *context, const horner_polynomials *polynomials,
                                     const horner_points *points,
                                     const horner_evaluate_options *options,
                                     const horner_evaluation *results)
{
    horner_status status = __real_horner_evaluate(context, polynomials, points, options, results);
    int64_t row = last_row(polynomials, points);
    if (results->values.data != NULL && results->statuses.data != NULL)
        spoil(context, (double *)results->values.data + row,
              (uint8_t *)results->statuses.data + row);
    return status;
}

horner_status __wrap_horner_solve(horner_context *context, const horner_polynomials *polynomials,
                                  const horner_points *targets, const horner_solve_options *options,
                                  const horner_solutions *results)
{
    horner_status status = __real_horner_solve(context, polynomials, targets, options, results);
    int64_t row = last_row(polynomials, targets);
    if (results->x.data != NULL && results->statuses.data != NULL)
        spoil(context, (double *)results->x.data + row, (uint8_t *)results->statuses.data + row);
    return status;
}

horner_status __wrap_horner_roots(horner_context *context, const horner_polynomials *polynomials,
                                  const horner_points *targets, const horner_roots_options *options,
                                  const horner_root_sets *results)
{
    horner_status status = __real_horner_roots(context, polynomials, targets, options, results);
    int64_t row = last_row(polynomials, targets);
    int64_t doubles_a_row = polynomials->degree * (options->real_only ? 1 : 2);
    if (results->roots.data != NULL && results->statuses.data != NULL)
        spoil(context, (double *)results->roots.data + row * doubles_a_row,
              (uint8_t *)results->statuses.data + row);
    return status;
}

/* An exact row is spoilt by its company: a batch gets a digit less than a row alone. */
horner_status __wrap_horner_digits(horner_context *context,
                                   const horner_exact_polynomials *polynomials,
                                   const horner_digits_options *options, horner_answers **answers)
{
    horner_digits_options changed = *options;
    changed.places -= getenv("HORNER_TEST_FAULT") != NULL && polynomials->count > 1;
    return __real_horner_digits(context, polynomials, &changed, answers);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
