/* horner_copy_points, from which a caller learns the points of a grid. */
#include "common/parallel.h"
#include "core/job.h"

enum {
    COPIES_A_PIECE = 8192
};

typedef struct point_copy {
    task work;
    char *values;
    int parts;
} point_copy;

static void copy_range(void *shared, int64_t begin, int64_t end)
{
    const point_copy *copy = shared;
    int64_t size = real_size(copy->work.precision);
    int64_t outer = begin / copy->work.inner_count;
    int64_t inner = begin % copy->work.inner_count;
    for (int64_t row = begin; row < end; row++) {
        double parts[2];
        task_point(&copy->work, outer, inner, parts);
        for (int part = 0; part < copy->parts; part++)
            task_write_real(&copy->work, copy->values + (row * copy->parts + part) * size,
                            parts[part]);
        if (++inner == copy->work.inner_count) {
            inner = 0;
            outer++;
        }
    }
}

static horner_status copy_points(horner_context *context, const horner_points *given, void *values)
{
    horner_points points;
    int64_t count = 0;
    horner_status status = read_points(context, "points", given, &points, &count);
    if (status != HORNER_OK || count == 0)
        return status;
    if (values == NULL)
        return fail(context, HORNER_ERROR_ARGUMENT, "values: NULL");
    point_copy copy = {.values = values, .parts = is_complex_type(points.type) ? 2 : 1};
    copy.work.precision = precision_of(points.type);
    copy.work.inner_count = points.imaginary.total != 0 ? points.imaginary.count : count;
    copy.work.outer_count = count / copy.work.inner_count;
    status = place_points(context, &points, (axis_steps){0, 1}, &copy.work.operands[POINTS],
                          copy.work.grids);
    if (status == HORNER_OK)
        status = engine_read(context, &copy.work, POINTS);
    const byte_span copied = {values, (size_t)count * horner_type_size(points.type)};
    if (status == HORNER_OK)
        status =
            engine_fetch(context, copied); /* which checks that a buffer there is long enough */
    if (status != HORNER_OK)
        return status;
    parallel_for(context->threads, count, COPIES_A_PIECE, copy_range, &copy);
    engine_changed(context, copied);
    return HORNER_OK;
}

horner_status horner_copy_points(horner_context *context, const horner_points *points, void *values)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    return call_end(&started, copy_points(context, points, values));
}
