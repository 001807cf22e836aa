#include "core/evaluation/methods.h"
#include "exact/rounded/rounded.h"

#include <stdlib.h>

_Static_assert(ACCURACY_FAST == (int)HORNER_ACCURACY_FAST &&
                   ACCURACY_ROUNDED == (int)HORNER_ACCURACY_ROUNDED,
               "an accuracy reaches the kernels as it is");

static bool has_slot(const task *work, int slot)
{
    return work->operands[slot].data != NULL;
}

/* Whether all rows share a mapping and have COEFFICIENTS, as the fastest kernels need. */
static bool is_simple(const task *work, int basis)
{
    return work->basis == basis && work->lowest_power == 0 && !has_slot(work, CURVE_TABLE) &&
           !has_slot(work, MAPPING_FIRSTS);
}

bool suits_every_kernel(const task *work)
{
    return is_simple(work, MONOMIAL) && work->mapped != MAPPED_BY_DOMAIN;
}

bool suits_piece_kernels(const task *work)
{
    return has_slot(work, CURVE_TABLE) && work->lowest_power == 0;
}

static int64_t component_count(const task *work)
{
    return 1 + work->integers[FURTHER_COMPONENTS];
}

static horner_status run_kernel(horner_context *context, task work, kernel_id kernel,
                                double operations_a_term)
{
    /* Finding a piece costs about as much as this many terms. */
    int64_t search = has_slot(&work, CURVE_TABLE) ? 8 : 0;
    work.kernel = kernel;
    work.row_cost = operations_a_term *
                    (double)(work.degree + 1 + abs(work.lowest_power) + search) *
                    (double)component_count(&work);
    return engine_run(context, &work);
}

static horner_status round_on_host(horner_context *context, const task *rows, int64_t first_order,
                                   int64_t last_order)
{
    horner_status status = engine_claim(context, rows);
    return status == HORNER_OK ? round_exactly(context, rows, first_order, last_order) : status;
}

static horner_status round_values(horner_context *context, const task *rows, const void *settings)
{
    context->report.rung_rows[2] += task_rows(rows);
    horner_status status = round_exactly(context, rows, 0, 0);
    return status == HORNER_OK ? classify_values(context, rows, settings) : status;
}

/* The value comes too, with the bits of the plain kernels. */
static horner_status differentiate_plainly(horner_context *context, task work, int64_t count)
{
    work.integers[DERIVATIVE_COUNT] = count;
    work.operands[BOUNDS] = (operand){0};
    if (!has_slot(&work, CURVE_TABLE))
        work.operands[STATUSES] = (operand){0};
    if (task_is_complex(&work, VALUES))
        return run_kernel(context, work, KERNEL_complex_derivatives, 4 + 6 * (double)count);
    if (count == 1 && suits_piece_kernels(&work))
        return run_kernel(context, work, KERNEL_differentiate_pieces, 7);
    if (count > 2 || !is_simple(&work, MONOMIAL))
        return run_kernel(context, work, KERNEL_general_derivatives, 4 * (double)(count + 1));
    return run_kernel(context, work, count == 1 ? KERNEL_derivatives_1 : KERNEL_derivatives_2,
                      2 * (double)count);
}

static horner_status run_plain_kernel(horner_context *context, const task *work, int64_t split)
{
    if (task_is_complex(work, VALUES))
        return run_kernel(context, *work, KERNEL_evaluate_complex, 14);
    if (split > 1)
        return evaluate_split(context, work, &split);
    if (is_simple(work, MONOMIAL))
        return evaluate_plain(context, work, NULL);
    if (!has_slot(work, BOUNDS) && is_simple(work, work->basis))
        return run_kernel(context, *work, KERNEL_evaluate_series, work->basis == CHEBYSHEV ? 2 : 3);
    if (!has_slot(work, BOUNDS) && suits_piece_kernels(work))
        return run_kernel(context, *work, KERNEL_evaluate_pieces, 6);
    return run_kernel(context, *work, KERNEL_evaluate_general, 10);
}

static horner_status run_compensated_kernel(horner_context *context, const task *work)
{
    if (task_is_complex(work, VALUES))
        return run_kernel(context, *work, KERNEL_evaluate_complex_compensated, 60);
    if (is_simple(work, MONOMIAL))
        return run_kernel(context, *work, KERNEL_evaluate_compensated, 13);
    return run_kernel(context, *work, KERNEL_evaluate_general, 30);
}

static horner_status compute_values(horner_context *context, task work,
                                    const horner_evaluate_options *options)
{
    bool climbs = options->accuracy == HORNER_ACCURACY_ROUNDED;
    work.integers[EVALUATION_ACCURACY] = options->accuracy;
    work.operands[DERIVATIVES] = (operand){0};
    if (!climbs && !has_slot(&work, CURVE_TABLE))
        work.operands[STATUSES] = (operand){0};
    if (options->accuracy == HORNER_ACCURACY_FAST)
        return run_plain_kernel(context, &work, options->split);
    horner_status status = run_compensated_kernel(context, &work);
    if (status == HORNER_OK && climbs)
        status = run_on_statuses(context, &work, STATUS_BIT(ROW_INEXACT), round_values, NULL);
    return status;
}

/* The kernels give plain derivatives; more accurate or very many ones come from the host. So does
 * everything for complex numbers in a form that the complex kernels do not take. */
horner_status evaluate_rows(horner_context *context, const task *chunk, const void *settings)
{
    const horner_evaluate_options *options = settings;
    bool is_fast = options->accuracy == HORNER_ACCURACY_FAST;
    int64_t count = has_slot(chunk, DERIVATIVES) ? options->derivative_count : 0;
    bool is_for_host = task_is_complex(chunk, VALUES) && !suits_every_kernel(chunk);
    bool host_differentiates = count > 0 && (!is_fast || count > MOST_KERNEL_DERIVATIVES);
    context->report.rung_rows[is_for_host ? 2
                              : is_fast   ? 0
                                          : 1] += task_rows(chunk) * component_count(chunk);
    horner_status status = HORNER_OK;
    if (is_for_host) {
        status = round_on_host(context, chunk, 0, count);
    } else {
        if (count == 0 || host_differentiates || has_slot(chunk, BOUNDS))
            status = compute_values(context, *chunk, options);
        if (status == HORNER_OK && count > 0)
            status = host_differentiates ? round_on_host(context, chunk, 1, count)
                                         : differentiate_plainly(context, *chunk, count);
    }
    /* The kernels for curves write the statuses themselves. */
    if (status == HORNER_OK && (host_differentiates || !has_slot(chunk, CURVE_TABLE)))
        status = classify_values(context, chunk, NULL);
    return status;
}
