#include "core/solve/real_roots.h"

#include "core/arguments.h"
#include "core/findings.h"

horner_status allocate_real_roots(horner_context *context, const task *rows, int64_t width,
                                  real_roots *found)
{
    int64_t count = rows->inner_count;
    int64_t size = real_size(rows->precision);
    int64_t plane = count * width * size;
    char *block = scratch_take(context, (size_t)(2 * plane + 5 * count));
    *found = (real_roots){0};
    if (block == NULL)
        return fail_memory(context);
    *found = (real_roots){packed_operand(rows, block, OPERAND_OUT, size, width),
                          packed_operand(rows, block + plane, OPERAND_OUT, size, width),
                          packed_operand(rows, block + 2 * plane, OPERAND_OUT, 4, 1),
                          packed_operand(rows, block + 2 * plane + 4 * count, OPERAND_OUT, 1, 1)};
    return HORNER_OK;
}

void release_real_roots(horner_context *context, const real_roots *found)
{
    scratch_return(context, found->roots.data);
}

horner_status find_real_roots(horner_context *context, const task *rows, horner_pick pick,
                              horner_accuracy accuracy, const real_roots *found)
{
    task work = *rows;
    for (int slot = FIRST_OWN_OPERAND; slot < OPERAND_SLOTS; slot++)
        work.operands[slot] = (operand){0};
    memset(work.integers, 0, sizeof work.integers);
    work.operands[ROOTS] = found->roots;
    work.operands[ROOT_ERRORS] = found->errors;
    work.operands[ROOT_COUNTS] = found->counts;
    work.operands[STATUSES] = found->statuses;
    work.operands[ROOTS_LOWS] = rows->operands[LOWS];
    work.operands[ROOTS_HIGHS] = rows->operands[HIGHS];
    if (pick == HORNER_PICK_NEAREST)
        work.operands[PICK_POINTS] = rows->operands[NEAREST_POINTS];
    work.integers[REAL_ONLY] = 1;
    work.integers[PICKS_ONE] = pick != HORNER_PICK_ALL;
    work.reals[ROOTS_LOW] = rows->reals[INTERVAL_LOW];
    work.reals[ROOTS_HIGH] = rows->reals[INTERVAL_HIGH];
    work.reals[ROOTS_TOLERANCE] = rows->reals[TOLERANCE];
    work.reals[PICK_POINT] = point_of_pick(pick, rows->reals[NEAREST_TO]);
    work.row_cost = root_finding_cost(most_roots_of(rows));
    const root_settings settings = {accuracy, HORNER_METHOD_ABERTH};
    const findings_plan plan = {climb_root_ladder, &settings, &context->report.nearly_real_rows};
    return run_with_findings(context, &work, &plan);
}

int64_t nearest_listed_root(const task *rows, const real_roots *found, int64_t row, double point)
{
    int64_t best = 0;
    while (best + 1 < count_of_roots(found, row) &&
           0.5 * listed_root(rows, found, row, best) +
                   0.5 * listed_root(rows, found, row, best + 1) <
               point)
        best++;
    return best;
}
