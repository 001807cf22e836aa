#include "opencl/session.h"

#include <math.h>

enum {
    /* Keeps the counts of a launch_shape within 32 bits. */
    MOST_LAUNCH_ROWS = 1 << 26,

    /* A CPU gets this many groups a core, so that a slow core does not hold up the rest. */
    GROUPS_A_CORE = 32,
    /* One timed launch raises the budget to at most this many times its own operations. */
    MOST_GROWTH = 4,
    /* A watchdog allows about 2 s, and launches aim at 0.1 s. */
    WATCHDOG_MARGIN = 15
};

/* In operations a second: a small GPU in f64; and, by precision, one work-item of a full group on a
 * GPU made for games, which has two f64 units to share among them. */
static const double SLOW_DEVICE_RATE = 5e9;
static const double WORK_ITEM_RATES[] = {[PRECISION_F64] = 2.5e7, [PRECISION_F32] = 2e8};

_Static_assert(OPERAND_SLOTS == 16, "horner_entry takes one buffer a slot");
_Static_assert(sizeof(kernel_arguments) + sizeof(launch_shape) +
                       (1 + OPERAND_SLOTS) * sizeof(cl_ulong) <=
                   1024,
               "OpenCL promises room for only 1024 bytes of arguments");

static int64_t parts_of(int64_t count, int64_t part_size)
{
    return (count + part_size - 1) / part_size;
}

placement placement_as_given(const operand *array, cl_mem buffer, uintptr_t origin)
{
    return (placement){buffer, (int64_t)((uintptr_t)array->data - origin), array->outer_stride,
                       array->inner_stride, array->column_stride};
}

static cl_int enqueue(session *self, const program *target, const kernel_arguments *arguments,
                      const launch_shape *shape, const placement places[OPERAND_SLOTS],
                      cl_event ready, cl_event *done)
{
    cl_int code = cl.SetKernelArg(target->entry, 0, sizeof *arguments, arguments);
    if (code == CL_SUCCESS)
        code = cl.SetKernelArg(target->entry, 1, sizeof *shape, shape);
    if (code == CL_SUCCESS)
        code = cl.SetKernelArg(target->entry, 2, sizeof(cl_mem), &self->spare);
    for (cl_uint slot = 0; code == CL_SUCCESS && slot < OPERAND_SLOTS; slot++)
        code = cl.SetKernelArg(target->entry, 3 + slot, sizeof(cl_mem),
                               places[slot].buffer != NULL ? &places[slot].buffer : &self->spare);
    if (code != CL_SUCCESS)
        return code;
    int64_t items =
        shape->tiles == 0 ? 1 : parts_of(shape->tiles, shape->tiles_an_item) * shape->tile_items;
    size_t local = (size_t)target->plan.group;
    size_t global = (size_t)parts_of(items, target->plan.group) * local;
    return cl.EnqueueNDRangeKernel(self->kernels, target->entry, 1, NULL, &global, &local,
                                   ready != NULL, ready != NULL ? &ready : NULL, done);
}

/* A GPU wants a work-item for each tile's lane. A CPU wants long runs of tiles, and in no more
 * groups than the caller allows threads. */
static int64_t tiles_an_item(const session *self, const program *target, int64_t tiles)
{
    if (!self->facts.is_cpu)
        return 1;
    int64_t cores = self->facts.listed.compute_units;
    int64_t groups =
        self->context->threads < cores ? self->context->threads : GROUPS_A_CORE * cores;
    return parts_of(tiles,
                    (groups > 1 ? groups : 1) * parts_of(target->plan.group, target->plan.width));
}

cl_int enqueue_slice(session *self, const task *slice, const placement places[OPERAND_SLOTS],
                     cl_event ready, cl_event *done)
{
    const program *target = self->current;
    int64_t vectors = parts_of(slice->inner_count, target->plan.lanes);
    int64_t inner_tiles = parts_of(vectors, target->plan.width * target->plan.chains);
    int64_t tiles = slice->outer_count * inner_tiles;
    /* A short inner axis gets narrow tiles, so that no work-item is idle. */
    launch_shape shape = {
        .tiles = (uint32_t)tiles,
        .inner_tiles = (uint32_t)inner_tiles,
        .tile_items = (uint32_t)(vectors < target->plan.width ? vectors : target->plan.width),
        .tiles_an_item = (uint32_t)tiles_an_item(self, target, tiles)};
    kernel_arguments arguments = task_arguments(slice);
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        shape.offsets[slot] = places[slot].offset;
        arguments.layouts[slot].outer_stride = places[slot].outer_stride;
        arguments.layouts[slot].inner_stride = places[slot].inner_stride;
        arguments.layouts[slot].column_stride = places[slot].column_stride;
    }
    return enqueue(self, target, &arguments, &shape, places, ready, done);
}

cl_int enqueue_probe(session *self, const program *target, cl_event *done)
{
    const placement places[OPERAND_SLOTS] = {{0}};
    return enqueue(self, target, &(kernel_arguments){0}, &(launch_shape){.tiles = 0}, places, NULL,
                   done);
}

static double launch_seconds(const session *self)
{
    return 1e-3 * (double)self->settings.launch_ms;
}

double first_launch_operations(const session *self)
{
    return SLOW_DEVICE_RATE * launch_seconds(self);
}

/* The share of launch_ms that a task's launches aim at. The measured rate may come from rows that
 * each took one iteration, and the next rows may all take the limit. This share caps the iterations
 * of such a launch at what the watchdog allows, and leaves the other rows for later launches. */
static double launch_share(const session *self, const task *work)
{
    if (!self->facts.listed.is_gpu || work->iteration_limit <= WATCHDOG_MARGIN)
        return 1;
    return WATCHDOG_MARGIN / (double)work->iteration_limit;
}

/* How many times over a compute unit could run a group of the hardest rows within the watchdog's
 * time, on the slowest GPU. */
static double groups_within_watchdog(const session *self, const task *work)
{
    const build_plan *plan = &self->current->plan;
    double hardest_row = fmax(work->row_cost, work->iteration_cost * (double)work->iteration_limit);
    return WATCHDOG_MARGIN * launch_seconds(self) * WORK_ITEM_RATES[work->precision] /
           (hardest_row * (double)(plan->lanes * plan->chains));
}

static int64_t group_rows(const session *self)
{
    const build_plan *plan = &self->current->plan;
    return plan->group * plan->lanes * plan->chains;
}

/* Fewer rows than this leave the device partly idle. */
static int64_t filling_rows(const session *self, const task *work)
{
    double groups = self->facts.listed.is_gpu ? groups_within_watchdog(self, work) : 1;
    int64_t units = self->facts.listed.compute_units > 1 ? self->facts.listed.compute_units : 1;
    return (int64_t)fmin(fmax(groups, 1), GROUPS_A_UNIT) * units * group_rows(self);
}

/* Whole groups, so that every launch of a task is aligned like the first; or whole lines of the
 * inner axis. A remainder too small to fill the device borrows from the launch before it. */
static int64_t launch_rows(const session *self, const task *work, const slicing *cuts)
{
    double affordable =
        self->current->operations * launch_share(self, work) / (work->row_cost + ROW_OVERHEAD);
    int64_t line = work->inner_count;
    int64_t least = filling_rows(self, work);
    int64_t rows = (int64_t)fmax(fmin(affordable, (double)cuts->wanted_rows), (double)least);
    rows = rows < MOST_LAUNCH_ROWS ? rows : MOST_LAUNCH_ROWS;

    bool in_lines = cuts->cursor.inner == 0 && line <= rows;
    int64_t step = in_lines ? line : group_rows(self);
    int64_t left =
        in_lines ? (work->outer_count - cuts->cursor.outer) * line : line - cuts->cursor.inner;
    least = parts_of(least, step) * step;
    rows = rows / step * step > least ? rows / step * step : least;
    if (left <= rows || left - rows >= least)
        return rows;
    return left >= 2 * least ? (left - least) / step * step : left;
}

/* A power of two rows keeps later slices aligned, and fills whole groups. */
static int64_t power_of_two_below(int64_t count)
{
    int64_t power = 1;
    while (2 * power < count)
        power *= 2;
    return power;
}

bool next_launch(const session *self, const task *work, slicing *cuts, task *slice)
{
    const task_cursor start = cuts->cursor;
    for (int64_t rows = launch_rows(self, work, cuts);
         task_next(work, rows, &cuts->cursor, slice);) {
        if (task_rows(slice) == 1 || cuts->fits(cuts->shared, slice))
            return true;
        rows = power_of_two_below(task_rows(slice));
        cuts->cursor = start;
    }
    return false;
}

/* A launch far below the budget says little about the rate, unless it was too slow. */
void note_launch(session *self, const task *slice, double seconds)
{
    program *target = self->current;
    double share = launch_share(self, slice);
    double aim = launch_seconds(self) * share;
    double operations = (double)task_rows(slice) * (slice->row_cost + ROW_OVERHEAD);
    double affordable = operations / share * fmin(aim / seconds, MOST_GROWTH);
    if (seconds > aim || affordable > target->operations)
        target->operations = affordable;
    self->context->report.kernel_seconds += seconds;
}

horner_status check_row_cost(session *self, const task *work)
{
    if (!self->facts.listed.is_gpu || groups_within_watchdog(self, work) >= 1)
        return HORNER_OK;
    return fail(self->context, HORNER_ERROR_LIMIT,
                "%s: one row of degree %lld could run long enough to trip a display's watchdog; "
                "use the cpu backend, or raise launch_ms in HORNER_OPENCL",
                self->facts.listed.name, (long long)work->degree);
}
