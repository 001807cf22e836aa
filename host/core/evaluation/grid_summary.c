/* The grid is cut into blocks of `depth` lines of `width` points, and the kernel has a row for each
 * column of a block. */
#include "core/evaluation/methods.h"
#include "core/statistics.h"
#include "core/summary.h"

enum {
    /* A whole number of tiles, for every instruction set and for a GPU. */
    WIDTH = 3840,
    /* Deep enough that the host's adding of summaries costs little beside the kernel. */
    MOST_DEPTH = 2048,
    LEAST_DEPTH = 32,
    LEAST_POINTS = 10 * WIDTH,
    /* What a point costs beyond its terms. */
    POINT_OPERATIONS = 26,
    /* A row of this many stays well within a GPU's watchdog. */
    MOST_ROW_OPERATIONS = 1 << 18,
    BLOCKS_ON_CPU = 8
};

static int64_t operations_a_point(const task *work)
{
    return work->degree + 1 + POINT_OPERATIONS;
}

bool suits_grid_summary(const job *work)
{
    const task *whole = &work->task;
    return work->points.grid.total != 0 && whole->outer_count == 1 && !work->is_complex &&
           task_shares(whole, COEFFICIENTS) && whole->inner_count >= LEAST_POINTS &&
           LEAST_DEPTH * operations_a_point(whole) <= MOST_ROW_OPERATIONS;
}

/* As many equal blocks as fit from row `first` on, with summaries in `memory`. */
static task next_blocks(const task *whole, int64_t first, int64_t most_blocks, void *memory)
{
    int64_t left = whole->inner_count - first;
    int64_t width = smaller(WIDTH, left);
    int64_t depth =
        smaller(smaller(MOST_DEPTH, MOST_ROW_OPERATIONS / operations_a_point(whole)), left / width);
    task blocks = *whole;
    blocks.kernel = KERNEL_summarise_grid;
    blocks.outer_count = smaller(most_blocks, left / (width * depth));
    blocks.inner_count = width;
    blocks.row_cost = (double)(depth * operations_a_point(whole));
    blocks.integers[SUMMARY_DEPTH] = depth;
    blocks.integers[SUMMARY_STRIDE] = width;
    blocks.grids[0].first += first;
    blocks.grids[0].outer_step = width * depth;
    blocks.operands[VALUES] = (operand){
        memory, OPERAND_OUT, real_size(whole->precision), SUMMARY_COLUMNS, width * SUMMARY_COLUMNS,
        1,      width};
    return blocks;
}

/* A grid's points are finite, so all its failures have one cause. */
static horner_status add_blocks(const job *work, const job_plan *plan, const task *blocks,
                                int64_t first)
{
    int64_t size = blocks->grids[0].outer_step;
    horner_status status = engine_read(work->context, blocks, COEFFICIENTS);
    int failure = row_is_finite(blocks, COEFFICIENTS, 0, 0) ? ROW_OVERFLOW : ROW_INVALID;
    for (int64_t block = 0; status == HORNER_OK && block < blocks->outer_count; block++) {
        horner_statistics total = {0};
        if (add_summaries(blocks, block, blocks->integers[SUMMARY_DEPTH], &total)) {
            total.status_counts[ROW_OK] = total.count - total.failed;
            total.status_counts[failure] = total.failed;
            statistics_carry(&total);
            horner_statistics_merge(plan->statistics, &total);
            work->context->report.rung_rows[0] += size;
        } else {
            job part = *work;
            part.task = task_slice(&work->task, 0, 1, first + block * size, size);
            status = job_run(&part, plan);
        }
    }
    return status;
}

horner_status run_grid_summary(const job *work, const job_plan *plan)
{
    horner_context *context = work->context;
    const task *whole = &work->task;
    horner_status status = engine_expect(context, whole);
    for (int64_t first = 0; status == HORNER_OK && first < whole->inner_count;) {
        if (first > 0 && is_interrupted(context))
            return fail_interrupted(context);
        int64_t most_blocks = BLOCKS_ON_CPU + engine_filling_rows(context) / WIDTH;
        void *memory = scratch_take(
            context, (size_t)(most_blocks * WIDTH * SUMMARY_COLUMNS * real_size(whole->precision)));
        if (memory == NULL)
            return fail_memory(context);
        task blocks = next_blocks(whole, first, most_blocks, memory);
        status = engine_run(context, &blocks);
        if (status == HORNER_OK)
            status = add_blocks(work, plan, &blocks, first);
        scratch_return(context, memory);
        first += blocks.outer_count * blocks.grids[0].outer_step;
    }
    return status;
}
