#include "core/roots/meetings.h"

#include "core/roots/roots.h"

static void *lay_out_meetings(horner_context *context, task *work, bool has_conditions)
{
    const int64_t size = real_size(work->precision), mappings = work->mapped != NOT_MAPPED;
    const int64_t most = most_roots_of(work), picks = work->integers[PICKS_ONE];
    const int64_t width = picks ? 1 : most;
    const operand_shape arrays[] = {
        {COEFFICIENTS, OPERAND_IN, size, work->degree + 1},
        {POINTS, OPERAND_IN, size, 1},
        {MAPPING_FIRSTS, OPERAND_IN, size, mappings},
        {MAPPING_SECONDS, OPERAND_IN, size, mappings},
        {ROOTS_LOWS, OPERAND_IN, size, 1},
        {ROOTS_HIGHS, OPERAND_IN, size, 1},
        {PICK_POINTS, OPERAND_IN, size, picks},
        {ROOTS, OPERAND_OUT, size, width},
        {ROOT_ERRORS, OPERAND_OUT, size, width},
        {ROOT_CONDITIONS, OPERAND_OUT, size, has_conditions ? width : 0},
        {ROOT_MULTIPLICITIES, OPERAND_OUT, sizeof(int32_t), width},
        {ROOT_COUNTS, OPERAND_OUT, sizeof(int32_t), 1},
        {STATUSES, OPERAND_OUT, 1, 1}};
    return scratch_operands(context, work, arrays, sizeof arrays / sizeof *arrays);
}

static void write_meeting(const task *work, int64_t row, const horner_curve *curve,
                          const piece_meeting *meeting)
{
    write_piece_to_row(curve, meeting->piece, work, row);
    task_fill_row(work, POINTS, 0, row, meeting->y);
    task_fill_row(work, ROOTS_LOWS, 0, row, meeting->within.low);
    task_fill_row(work, ROOTS_HIGHS, 0, row, meeting->within.high);
    task_fill_row(work, PICK_POINTS, 0, row, meeting->pick_point);
}

horner_status solve_meetings(horner_context *context, const horner_curve *curve, const task *chunk,
                             const piece_meeting *meetings, int64_t count, int64_t degree,
                             bool picks, const findings_plan *plan, task *solved, void **block)
{
    *solved = (task){.precision = chunk->precision,
                     .outer_count = 1,
                     .inner_count = count,
                     .degree = degree,
                     .basis = chunk->basis,
                     .lowest_power = chunk->lowest_power,
                     .mapped = curve->mapped,
                     .row_cost = root_finding_cost(degree),
                     .integers = {[REAL_ONLY] = 1, [PICKS_ONE] = picks},
                     .reals = {[MAP_SCALE] = 1, [ROOTS_TOLERANCE] = chunk->reals[ROOTS_TOLERANCE]}};
    *block = lay_out_meetings(context, solved, chunk->operands[ROOT_CONDITIONS].data != NULL);
    if (*block == NULL)
        return fail_memory(context);
    for (int64_t row = 0; row < count; row++)
        write_meeting(solved, row, curve, &meetings[row]);
    return run_with_findings(context, solved, plan);
}
