#include "opencl/workbench.h"

#include <math.h>
#include <stdlib.h>

enum {
    RECORD_BYTES = 96,
    UNWRITTEN = 0xa5
};

workbench workbench_open(job_shape shape, horner_context *context)
{
    workbench bench = {.shape = shape, .context = context, .random = {shape.seed}};
    /* Ample; only what is taken is ever touched. */
    bench.size = (size_t)((bench_rows(&bench) + shape.polynomials + 64) * (shape.degree + 12) * 96);
    bench.memory = malloc(bench.size);
    if (bench.memory == NULL)
        abort();
    return bench;
}

void workbench_close(workbench *bench)
{
    free(bench->memory);
}

int64_t bench_rows(const workbench *bench)
{
    const job_shape *shape = &bench->shape;
    return shape->points * (shape->pairing == HORNER_PAIR ? 1 : shape->polynomials);
}

horner_type bench_type(const workbench *bench, bool complex)
{
    if (complex)
        return bench->shape.f32 ? HORNER_COMPLEX_F32 : HORNER_COMPLEX_F64;
    return bench->shape.f32 ? HORNER_F32 : HORNER_F64;
}

/* Arrays get the alignment of their real type, and by chance no more. */
static char *take(workbench *bench, size_t bytes, size_t element_size)
{
    size_t widest = horner_type_size(bench_type(bench, false));
    size_t alignment = element_size < widest ? element_size : widest;
    size_t begin =
        (bench->used / alignment + (size_t)random_between(&bench->random, 1, 3)) * alignment;
    if (begin + bytes > bench->size)
        abort();
    memset(bench->memory + bench->used, UNWRITTEN, begin + bytes - bench->used);
    bench->used = begin + bytes;
    return bench->memory + begin;
}

/* The next field of the records, or NULL if they are full. The first is at an odd address. */
static char *take_field(workbench *bench, size_t element_size, int64_t columns)
{
    if (bench->records == NULL) {
        bench->records = take(bench, (size_t)bench_rows(bench) * RECORD_BYTES, sizeof(double));
        bench->record_used = 1;
    }
    size_t begin = (bench->record_used + element_size - 1) / element_size * element_size;
    if (begin + element_size * (size_t)columns > RECORD_BYTES)
        return NULL;
    bench->record_used = begin + element_size * (size_t)columns;
    return bench->records + begin;
}

static horner_output take_rows(workbench *bench, size_t element_size, int64_t rows, int64_t columns)
{
    arrangement how = bench->shape.arrangement;
    char *field = how == INTERLEAVED ? take_field(bench, element_size, columns) : NULL;
    if (field != NULL)
        return (horner_output){field, (int64_t)(RECORD_BYTES / element_size)};
    int64_t stride = how == STRIDED ? columns + 2 : columns;
    char *data = take(bench, (size_t)(rows * stride) * element_size, element_size);
    if (how == BACKWARDS)
        return (horner_output){data + (size_t)((rows - 1) * stride) * element_size, -stride};
    return (horner_output){data, stride};
}

horner_output bench_output(workbench *bench, size_t element_size, int64_t columns)
{
    return take_rows(bench, element_size, bench_rows(bench), columns);
}

horner_output bench_numbers(workbench *bench, bool complex, int64_t columns)
{
    return bench_output(bench, horner_type_size(bench_type(bench, complex)), columns);
}

static void fill(workbench *bench, horner_output rows, bool complex, int64_t count, int64_t columns,
                 bool special)
{
    static const double specials[] = {NAN, INFINITY, -0.0, 1e-310, -1e-200, 1e200};
    int64_t parts = complex ? 2 : 1;
    for (int64_t row = 0; row < count; row++) {
        for (int64_t i = 0; i < columns * parts; i++) {
            double value = random_uniform(&bench->random, -1.25, 1.25);
            if (special && row % 37 == 3)
                value = specials[random_between(&bench->random, 0, 5)];
            if (bench->shape.f32)
                ((float *)rows.data)[row * rows.stride * parts + i] = (float)value;
            else
                ((double *)rows.data)[row * rows.stride * parts + i] = value;
        }
    }
}

horner_polynomials bench_polynomials(workbench *bench, bool complex)
{
    const job_shape *shape = &bench->shape;
    horner_type type = bench_type(bench, complex);
    horner_output rows =
        take_rows(bench, horner_type_size(type), shape->polynomials, shape->degree + 1);
    fill(bench, rows, complex, shape->polynomials, shape->degree + 1, false);
    horner_polynomials made = horner_rows(type, rows.data, shape->polynomials, shape->degree);
    made.stride = rows.stride;
    if (shape->arrangement == PLANES)
        made = horner_planes(type, rows.data, shape->polynomials, shape->degree);
    if (shape->arrangement == STRIDED)
        made = horner_descending(made);
    made.offset = shape->mapped ? 0.3 : 0;
    made.scale = shape->mapped ? 1.7 : 0;
    return made;
}

horner_points bench_array(workbench *bench, bool complex, int64_t count)
{
    horner_type type = bench_type(bench, complex);
    horner_output rows = take_rows(bench, horner_type_size(type), count, 1);
    fill(bench, rows, complex, count, 1, bench->shape.special);
    horner_points made = horner_array(type, rows.data, count);
    made.stride = rows.stride;
    return made;
}

horner_points bench_points(workbench *bench, bool complex)
{
    int64_t count = bench->shape.points;
    if (!bench->shape.grid || (complex && bench->shape.polynomials > 1))
        return bench_array(bench, complex, count);
    int64_t width = count % 5 == 0 ? 5 : count;
    horner_points made =
        horner_linear_grid(bench_type(bench, complex), -1.1, 0.9, complex ? count / width : count);
    if (complex)
        made.imaginary = (horner_grid){.low = -0.7, .high = 1, .total = width, .count = width};
    return made;
}
