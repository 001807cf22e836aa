/* The host's verdict on a sweep, for corrections too finely placed for any kernel to produce. */
#include "core/roots/sweeps.h"
#include "support/harness.h"

#include <math.h>

/* Of complex coefficients: one estimate just off the axis, and two far away that overlap. */
static uint8_t status_at_height(double height, double reach)
{
    double coefficients[4][2] = {{0}}, target[2] = {0}, moving[3];
    double estimates[3][2] = {{1, height}, {5, 5}, {5, 5 + reach}}, moved[3][2] = {{0}};
    double marks[3][CORRECTION_COLUMNS] = {{0, reach, 4}, {0, reach, reach}, {0, reach, reach}};
    uint8_t status = ROW_NO_CONVERGENCE;
    sweep_row state = {.is_open = true, .is_moving = true};
    sweep_batch batch = {.rows = {.outer_count = 1,
                                  .inner_count = 1,
                                  .degree = 3,
                                  .integers = {[REAL_ONLY] = 1},
                                  .reals = {[MAP_SCALE] = 1,
                                            [ROOTS_LOW] = -HUGE_VAL,
                                            [ROOTS_HIGH] = HUGE_VAL,
                                            [ROOTS_TOLERANCE] = 1e-3}},
                         .sweep = {.outer_count = 1, .inner_count = 3, .degree = 3},
                         .states = &state,
                         .is_last_rung = true};
    task *rows = &batch.rows, *sweep = &batch.sweep;
    rows->operands[COEFFICIENTS] = packed_operand(rows, coefficients, OPERAND_IN, 16, 4);
    rows->operands[POINTS] = packed_operand(rows, target, OPERAND_IN, 16, 1);
    rows->operands[STATUSES] = packed_operand(rows, &status, OPERAND_OUT, 1, 1);
    sweep->operands[POINTS] = packed_operand(sweep, estimates, OPERAND_IN, 16, 1);
    sweep->operands[MOVING] = packed_operand(sweep, moving, OPERAND_IN, 8, 1);
    sweep->operands[MOVED] = packed_operand(sweep, moved, OPERAND_OUT, 16, 1);
    sweep->operands[CORRECTIONS] = packed_operand(sweep, marks, OPERAND_OUT, 8, CORRECTION_COLUMNS);
    corrected_estimate corrected[4];
    inclusion_disc discs[4];
    found_root roots[4];
    judge_sweep_row(&batch, 0,
                    &(sweep_workspace){.estimates = corrected, .discs = discs, .roots = roots});
    return status;
}

/* The disc's radius is 3 reach and a margin; the heights cross that margin in small steps. */
static void a_disc_that_grazes_the_axis_is_never_a_proved_real_root(void)
{
    const double reach = 1e-9;
    for (int step = 0; step <= 40; step++) {
        uint8_t status = status_at_height(3 * reach * (1 + step * 0x1p-23), reach);
        CHECK(status == ROW_INEXACT || (step > 0 && status == ROW_NO_ROOT), "step %d: status %d",
              step, status);
    }
    CU_ASSERT_EQUAL(status_at_height(4 * reach, reach), ROW_NO_ROOT);
}

int main(void)
{
    return RUN_TESTS(TEST(a_disc_that_grazes_the_axis_is_never_a_proved_real_root));
}
