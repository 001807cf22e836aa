/* A channel at a time, the points are read with gaps and their memory is passed over once for each
 * channel. A frame at a time, most lanes are idle. So the frames are joined into lines that fill
 * whole tiles, and the polynomials are repeated to the length of a line. */
#include "core/evaluation/methods.h"

enum {
    /* A multiple of the rows that the kernels take at once where each has its own polynomial. */
    LINE_MULTIPLE = 64,
    SHORTEST_LINE = 384,
    MOST_CHANNELS = 128,
    /* Repeating the polynomials costs about as much as evaluating a line or two. */
    FEWEST_LINES = 8,
    /* The repeated coefficients must stay in the cache. Beyond this many a line, arithmetic hides
     * the gaps anyway. */
    MOST_REPEATED = 1 << 14
};

/* The two axes of a job of channels. job_begin may have put either one inside. */
typedef struct channel_axes {
    bool are_frames_inner;
    int64_t channels, frames;
    int64_t frames_a_line;
} channel_axes;

static channel_axes axes_of(const job *work)
{
    const task *whole = &work->task;
    channel_axes axes = {.are_frames_inner = work->polynomial_steps.inner == 0};
    axes.channels = axes.are_frames_inner ? whole->outer_count : whole->inner_count;
    axes.frames = axes.are_frames_inner ? whole->inner_count : whole->outer_count;
    int64_t fewest = 1;
    while (fewest * axes.channels % LINE_MULTIPLE != 0)
        fewest *= 2;
    axes.frames_a_line = fewest * ((SHORTEST_LINE - 1) / (fewest * axes.channels) + 1);
    return axes;
}

bool suits_channels(const job *work)
{
    const axis_steps points = work->point_steps, polynomials = work->polynomial_steps;
    const int64_t count = work->polynomials.count;
    /* Channels are paired so that the next polynomial meets the next point. */
    if (count < 2 || count > MOST_CHANNELS || task_rows(&work->task) < SHORTEST_LINE ||
        work->points.grid.total != 0 || work->task.operands[COEFFICIENTS].data == NULL ||
        points.outer * polynomials.outer + points.inner * polynomials.inner != 1)
        return false;
    channel_axes axes = axes_of(work);
    return axes.frames >= FEWEST_LINES * axes.frames_a_line &&
           axes.frames_a_line * axes.channels * (work->task.degree + 1) <= MOST_REPEATED;
}

/* Turns the strides of channels and frames into those of lines. What goes with the rows runs on
 * from frame to frame; what goes with the polynomials is the same in each. */
static void join_frames(const channel_axes *axes, int64_t *outer, int64_t *inner)
{
    int64_t along_frames = axes->are_frames_inner ? *inner : *outer;
    *inner = axes->are_frames_inner ? *outer : *inner;
    *outer = along_frames * axes->frames_a_line;
}

/* Gives an input that goes with the polynomials a plane for each column, as long as a line. */
static horner_status repeat_channels(horner_context *context, int64_t channels, int64_t line,
                                     operand *array)
{
    const operand given = *array;
    array->data = scratch_take(context, (size_t)(line * given.columns * given.element_size));
    if (array->data == NULL)
        return fail_memory(context);
    array->inner_stride = 1;
    array->column_stride = line;
    for (int64_t column = 0; column < given.columns; column++)
        for (int64_t row = 0; row < line; row++)
            memcpy(operand_at(array, 0, row, column), operand_at(&given, 0, row % channels, column),
                   (size_t)given.element_size);
    return HORNER_OK;
}

static horner_status run_lines(const job *work, const job_plan *plan, const channel_axes *axes)
{
    job lines = *work;
    task *joined = &lines.task;
    joined->outer_count = axes->frames / axes->frames_a_line;
    joined->inner_count = axes->frames_a_line * axes->channels;
    for (int part = 0; part < 2; part++)
        join_frames(axes, &joined->grids[part].outer_step, &joined->grids[part].inner_step);
    void *repeated[OPERAND_SLOTS] = {NULL};
    horner_status status = HORNER_OK;
    for (int slot = 0; slot < OPERAND_SLOTS && status == HORNER_OK; slot++) {
        operand *array = &joined->operands[slot];
        join_frames(axes, &array->outer_stride, &array->inner_stride);
        if (array->data == NULL || array->outer_stride != 0 || array->inner_stride == 0)
            continue;
        status = engine_read(work->context, &work->task, slot);
        if (status != HORNER_OK)
            break;
        status = repeat_channels(work->context, axes->channels, joined->inner_count, array);
        repeated[slot] = array->data;
    }
    if (status == HORNER_OK)
        status = job_run(&lines, plan);
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        if (repeated[slot] != NULL)
            scratch_return(work->context, repeated[slot]);
    return status;
}

horner_status run_channels(const job *work, const job_plan *plan)
{
    const channel_axes axes = axes_of(work);
    horner_status status = check_job_results(work, plan);
    if (status == HORNER_OK)
        status = run_lines(work, plan, &axes);
    const int64_t left = axes.frames % axes.frames_a_line, first = axes.frames - left;
    if (status != HORNER_OK || left == 0)
        return status;
    job rest = *work;
    rest.task = axes.are_frames_inner ? task_slice(&work->task, 0, axes.channels, first, left)
                                      : task_slice(&work->task, first, left, 0, axes.channels);
    return job_run(&rest, plan);
}
