/* The accuracy ladder of horner_solve. */
#ifndef HORNER_CORE_SOLVE_LADDER_H
#define HORNER_CORE_SOLVE_LADDER_H

#include "core/subset.h"
#include "kernels/solve/interface.h"

#include <horner/solve.h>

/* Settles every row of a solve task. The settings are checked horner_solve_options; the interval is
 * the task's own. With max_iterations, the task has ITERATIONS. */
chunk_function solve_rows;

/* The top rung, for gathered rows: finds all real roots in the interval and takes one. */
chunk_function solve_by_roots;

/* For gathered rows whose interval's ends are neighbouring numbers: a row with a root above the
 * lower end gets the upper end as its answer. Other rows are left as they are. */
chunk_function solve_between_neighbours;

/* One element of a gathered row. */
static inline double real_at(const task *rows, int slot, int64_t row, int64_t column)
{
    return task_read_real(rows, operand_at(&rows->operands[slot], 0, row, column));
}

/* Leaves a row without an answer. */
void abandon_row(const task *rows, int64_t row, uint8_t status);

/* Solves a piecewise job, whose plan lacks only its function and settings. */
horner_status solve_piecewise(const job *work, const horner_solve_options *options, job_plan plan);

#endif
