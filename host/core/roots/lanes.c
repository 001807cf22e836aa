#include "core/roots/methods.h"

enum {
    COMPENSATED_COST_FACTOR = 8,
    USUAL_ITERATIONS = 10 /* sweeps and rounds of the proof, which root_finding_cost counts */
};

bool has_lane_kernel(const task *rows)
{
    if (rows->degree < 1 || rows->degree > LANE_DEGREE_LIMIT)
        return false;
    return is_in_powers(rows) || !has_complex_input(rows);
}

static kernel_id choose_lane_kernel(const task *rows, rung level)
{
    static const kernel_id low_degrees[] = {[2] = KERNEL_roots_quadratic,
                                            [3] = KERNEL_roots_cubic,
                                            [4] = KERNEL_roots_quartic,
                                            [5] = KERNEL_roots_quintic};
    if (!is_in_powers(rows))
        return level == RUNG_PLAIN ? KERNEL_roots_series : KERNEL_roots_series_compensated;
    if (level == RUNG_COMPENSATED)
        return KERNEL_roots_compensated;
    if (has_complex_input(rows) || rows->degree == 1)
        return KERNEL_roots_complex;
    if (rows->lowest_power == 0 && (size_t)rows->degree < sizeof low_degrees / sizeof *low_degrees)
        return low_degrees[rows->degree];
    return rows->degree == 2 ? KERNEL_roots_complex : KERNEL_roots_real;
}

static horner_status run_lane_kernel(horner_context *context, const task *rows, rung level)
{
    task work = *rows;
    work.kernel = choose_lane_kernel(rows, level);
    work.row_cost =
        root_finding_cost(rows->degree) * (level == RUNG_PLAIN ? 1 : COMPENSATED_COST_FACTOR);
    work.iteration_cost = work.row_cost / USUAL_ITERATIONS;
    work.iteration_limit =
        LANE_SWEEP_LIMIT + (level == RUNG_PLAIN ? PLAIN_PROOF_ROUNDS : COMPENSATED_PROOF_ROUNDS);
    return engine_run(context, &work);
}

horner_status run_plain_lanes(horner_context *context, const task *rows)
{
    return run_lane_kernel(context, rows, RUNG_PLAIN);
}

static bool has_nearly_real_pair(const task *all_roots, int64_t index)
{
    const root_row row = root_row_at(all_roots, (row_place){0, index});
    for (int64_t i = 0; i < all_roots->degree; i++) {
        double parts[2];
        task_element(all_roots, ROOTS, 0, index, i, parts);
        if (parts[1] > 0 &&
            pair_is_nearly_real(&row, &(found_root){.re = parts[0], .im = parts[1]}))
            return true;
    }
    return false;
}

/* The kernel kept no complex root, so it runs again for all roots. It takes no settings. */
static horner_status flag_nearly_real_pairs(horner_context *context, const task *rows,
                                            const void *unused)
{
    (void)unused;
    task all_roots = *rows;
    all_roots.integers[REAL_ONLY] = all_roots.integers[PICKS_ONE] = false;
    operand *roots = &all_roots.operands[ROOTS];
    *roots = scratch_operand(context, rows, 2 * real_size(rows->precision), rows->degree);
    if (roots->data == NULL)
        return fail_memory(context);
    horner_status status = run_lane_kernel(context, &all_roots, RUNG_COMPENSATED);
    for (int64_t row = 0; status == HORNER_OK && row < rows->inner_count; row++)
        if (has_nearly_real_pair(&all_roots, row))
            flag_row(rows, 0, row, FOUND_NEARLY_REAL);
    scratch_return(context, roots->data);
    return status;
}

/* Takes DROPS_CLOSE_PAIR off the statuses, and looks at the pairs of the real rows that had it. The
 * task for that has spare statuses and no other result, so that the answers stay. */
static horner_status examine_dropped_pairs(horner_context *context, const task *rows)
{
    task inputs = *rows;
    for (int slot = ROOTS; slot <= ROOT_COUNTS; slot++)
        inputs.operands[slot] = (operand){0};
    int64_t *listed = scratch_take(context, (size_t)rows->inner_count * (sizeof *listed + 1));
    if (listed == NULL)
        return fail_memory(context);
    inputs.operands[STATUSES] = packed_operand(rows, listed + rows->inner_count, OPERAND_OUT, 1, 1);
    int64_t count = 0;
    for (int64_t row = 0; row < rows->inner_count; row++) {
        uint8_t *status = status_at(rows, 0, row);
        if (*status < DROPS_CLOSE_PAIR)
            continue;
        *status -= DROPS_CLOSE_PAIR;
        if (!has_complex_input(rows))
            listed[count++] = row;
    }
    horner_status status =
        run_afresh_on_rows(context, &inputs, listed, count, flag_nearly_real_pairs, NULL);
    scratch_return(context, listed);
    return status;
}

horner_status run_compensated_lanes(horner_context *context, const task *rows, const void *unused)
{
    (void)unused;
    flag_rows(rows, REACHED_COMPENSATED);
    horner_status status = run_lane_kernel(context, rows, RUNG_COMPENSATED);
    return status == HORNER_OK && rows->integers[REAL_ONLY] ? examine_dropped_pairs(context, rows)
                                                            : status;
}
