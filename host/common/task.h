/* A task is one kernel over a rectangle of rows: all that a backend ever sees of a job.
 * It is the host's form of kernels/interface.h. Rows are independent, so a task may be cut
 * anywhere and its parts run in any order. */
#ifndef HORNER_COMMON_TASK_H
#define HORNER_COMMON_TASK_H

#include "common/precision.h"
#include "kernels/interface.h"

#include <horner/arrays.h>

#include <stdbool.h>
#include <stddef.h>

typedef enum kernel_id {
#define KERNEL(name, file, weight, parameters, reference) KERNEL_##name,
#include "kernels/list.h"
#undef KERNEL
    KERNEL_COUNT
} kernel_id;

typedef enum operand_access {
    OPERAND_IN,
    OPERAND_OUT /* the kernel writes every element, and may read back what it wrote */
} operand_access;

/* Strides are in elements. An input whose stride is 0 is shared along that axis. */
typedef struct operand {
    void *data; /* element (0, 0, 0); NULL for an absent operand */
    operand_access access;
    int64_t element_size;
    int64_t columns;
    int64_t outer_stride, inner_stride, column_stride;
} operand;

/* Points that are found from their index: as kernel_grid, where in f32 each real is a value of that
 * precision, or in the caller's storage. No kernel reads storage; see task_convert_points. */
typedef struct task_grid {
    int64_t total, first, outer_step, inner_step;
    double base, width, divisor, reciprocal, low, high;
    const horner_points *stored; /* if not NULL, it replaces the reals, and any steps are allowed */
} task_grid;

typedef struct byte_span {
    char *begin;
    size_t size;
} byte_span;

enum {
    TABLE_SLOTS = 4,
    /* What loading and storing a row costs, beside a task's row_cost. */
    ROW_OVERHEAD = 16
};

/* Memory whose contents never change, so that a device may keep a copy from task to task. The copy
 * serves every input that lies inside it. */
typedef struct task_table {
    uint64_t serial; /* from new_table_serial, one for each block of memory; 0 for no table */
    byte_span memory;
} task_table;

typedef struct task {
    kernel_id kernel;
    precision precision;
    int64_t outer_count, inner_count;
    int64_t degree;
    int basis, lowest_power, mapped; /* as in kernel_arguments */
    bool streaming;
    double row_cost; /* typical arithmetic operations a row: sizes launches, chooses a backend */
    /* For a kernel that iterates until a row is done: the most iterations that a row can take, and
     * the operations of one. They keep a launch of the hardest rows within a GPU's watchdog. */
    int64_t iteration_limit;
    double iteration_cost;
    int64_t integers[INTEGER_SLOTS];
    double reals[REAL_SLOTS];
    task_grid grids[2];
    operand operands[OPERAND_SLOTS];
    task_table tables[TABLE_SLOTS];
} task;

static inline int64_t smaller(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

/* Whether a row of that status has a result. */
static inline bool is_answer(uint8_t status)
{
    return status == ROW_OK || status == ROW_INEXACT;
}

static inline bool spans_overlap(byte_span a, byte_span b)
{
    return (uintptr_t)a.begin < (uintptr_t)b.begin + b.size &&
           (uintptr_t)b.begin < (uintptr_t)a.begin + a.size;
}

/* A read-only table that all rows share; see table_of in kernels/prelude/access.h. */
static inline operand table_operand(const void *data, int64_t element_size, int64_t count)
{
    return (operand){(void *)data, OPERAND_IN, element_size, count, 0, 0, 1};
}

static inline int64_t task_rows(const task *work)
{
    return work->outer_count * work->inner_count;
}

static inline void *operand_at(const operand *array, int64_t outer, int64_t inner, int64_t column)
{
    return (char *)array->data +
           array->element_size * (outer * array->outer_stride + inner * array->inner_stride +
                                  column * array->column_stride);
}

/* Reads and writes one real of the task's precision. */
static inline double task_read_real(const task *work, const void *at)
{
    return real_in(work->precision, at, 0);
}

static inline void task_write_real(const task *work, void *at, double value)
{
    if (work->precision == PRECISION_F64)
        *(double *)at = value;
    else
        *(float *)at = (float)value;
}

static inline bool task_is_complex(const task *work, int slot)
{
    return work->operands[slot].element_size == 2 * real_size(work->precision);
}

/* One element of a real operand. */
static inline double task_real(const task *work, int slot, int64_t outer, int64_t inner,
                               int64_t column)
{
    return task_read_real(work, operand_at(&work->operands[slot], outer, inner, column));
}

/* A row's own value of a setting, if the task has that operand. */
static inline double task_real_or(const task *work, int slot, int64_t outer, int64_t inner,
                                  double otherwise)
{
    return work->operands[slot].data != NULL ? task_real(work, slot, outer, inner, 0) : otherwise;
}

static inline void task_set_real(const task *work, int slot, int64_t outer, int64_t inner,
                                 int64_t column, double value)
{
    task_write_real(work, operand_at(&work->operands[slot], outer, inner, column), value);
}

/* A real operand takes the real part alone. */
static inline void task_set_element(const task *work, int slot, int64_t outer, int64_t inner,
                                    int64_t column, double re, double im)
{
    char *at = operand_at(&work->operands[slot], outer, inner, column);
    task_write_real(work, at, re);
    if (task_is_complex(work, slot))
        task_write_real(work, at + real_size(work->precision), im);
}

/* Whether every row sees the same elements of an operand. */
static inline bool task_shares(const task *work, int slot)
{
    const operand *array = &work->operands[slot];
    return (work->outer_count == 1 || array->outer_stride == 0) &&
           (work->inner_count == 1 || array->inner_stride == 0);
}

/* The real and imaginary parts of one element of a real or complex operand. */
void task_element(const task *work, int slot, int64_t outer, int64_t inner, int64_t column,
                  double parts[2]);

/* The real and imaginary parts of a row's point, from POINTS or the grids. */
void task_point(const task *work, int64_t outer, int64_t inner, double parts[2]);

static inline bool task_has_storage(const task *work)
{
    return work->grids[0].total != 0 && work->grids[0].stored != NULL;
}

/* The memory from the lowest byte of such points to their highest. There is at least one. */
byte_span stored_span(const horner_points *points);

/* For a task that has storage. The first writes the points of rows [begin, end), counted line by
 * line, to a packed array. The second makes such an array of all the rows the task's POINTS. */
void task_convert_points(const task *work, int64_t begin, int64_t end, void *converted);
void task_adopt_points(task *work, void *converted);

/* t = (x - (offset + offset_tail)) / (scale + scale_tail), with both sums exact. */
typedef struct task_mapping {
    double offset, scale, offset_tail, scale_tail;
} task_mapping;

/* The mapping that two numbers of that precision stand for; `mapped` says how. If they are unfit
 * (see horner_polynomials), the scale is NaN. */
task_mapping mapping_from(precision of, int mapped, double first, double second);

/* A row's mapping: its own, or else the task's. */
task_mapping task_row_mapping(const task *work, int64_t outer, int64_t inner);

/* NOT_MAPPED for the identity, and MAPPED_BY_DOMAIN only if it has tails. */
int kind_of_mapping(task_mapping mapping);

/* The MAP_FLOOR that goes with a scale. */
double mapping_floor(precision of, double scale);

/* Gives all rows this mapping, and the MAP_FLOOR that goes with it. */
void task_set_mapping(task *work, task_mapping mapping);

/* Sets every column of one row of a real operand, if it is there. */
void task_fill_row(const task *work, int slot, int64_t outer, int64_t inner, double value);

/* The part of `whole` that starts at row (outer, inner). */
task task_slice(const task *whole, int64_t outer, int64_t outer_count, int64_t inner,
                int64_t inner_count);

/* Cuts a task into slices of at most `row_limit` rows:
 *     for (task_cursor cursor = {0}; task_next(&whole, row_limit, &cursor, &slice);) */
typedef struct task_cursor {
    int64_t outer, inner;
} task_cursor;
bool task_next(const task *whole, int64_t row_limit, task_cursor *cursor, task *slice);

/* The memory from an operand's lowest element to the end of its highest. The task is not empty. */
byte_span task_span(const task *work, int slot);

/* The size of an operand's distinct elements, and whether they fill its span. */
size_t task_bytes(const task *work, int slot);
bool task_is_dense(const task *work, int slot);

/* The kernel's view of a task. A backend that repacks an operand amends its layout. */
kernel_arguments task_arguments(const task *work);

#endif
