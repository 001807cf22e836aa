/* A job is a caller's polynomials and points, checked and laid out as one task.
 *
 * An entry point calls job_begin, sets the task's kernel, cost and settings, adds its operands, and
 * hands the job to job_run (chunks.h). */
#ifndef HORNER_CORE_JOB_H
#define HORNER_CORE_JOB_H

#include "core/arguments.h"
#include "core/engine.h"

/* What an operation accepts beyond real polynomials in powers of (x - offset) / scale. The rest is
 * refused, so that an oversight cannot become a false proof. */
enum {
    ACCEPTS_COMPLEX = 1,
    ACCEPTS_PIECES = 2,
    ACCEPTS_NO_POINTS = 4, /* NULL then stands for the one point 0 */
    ACCEPTS_BASES = 8,
    ACCEPTS_LOWEST_POWER = 16,
    ACCEPTS_DOMAIN = 32,      /* the operation heeds the mapping's tails */
    ACCEPTS_ROW_MAPPINGS = 64 /* it heeds MAPPING_FIRSTS and MAPPING_SECONDS */
};

/* How an index grows with each step along the task's axes. */
typedef struct axis_steps {
    int64_t outer, inner;
} axis_steps;

typedef struct job {
    horner_context *context;
    horner_polynomials polynomials;
    horner_points points;
    int64_t point_count;
    bool is_complex; /* the polynomials, the points or both */
    axis_steps row_steps, point_steps, polynomial_steps;
    double
        mapping_scalars[2]; /* room for a real that stands beside a column; the task points here */
    task task;              /* of a piecewise function, with the first piece's coefficients */
} job;

/* Whether horner_create succeeded on it. */
static inline bool is_usable(const horner_context *context)
{
    return context != NULL && context->engine != NULL;
}

horner_status job_begin(job *self, horner_context *context, const horner_polynomials *polynomials,
                        const horner_points *points, horner_pairing pairing, unsigned accepts);

/* Adds a result of `columns` neighbouring elements a row. If the caller does not want it, it is
 * absent; unless it is `needed`, and then job_run lends it scratch memory for each chunk. */
void job_output(job *self, int slot, horner_output output, int64_t element_size, int64_t columns,
                bool needed);

/* Adds a real array that holds one number for all rows, or else `count`, reached by `steps`. */
horner_status job_input(job *self, int slot, const char *what, const horner_points *given,
                        int64_t count, axis_steps steps);

/* Adds a column of settings as an input, unless its data is NULL. */
horner_status job_column(job *self, int slot, const char *what, horner_column column);

/* Sets a task's operand `slot`, or its grids from `grids` on, to checked points. If they have a
 * storage, the task points to them. */
horner_status place_points(horner_context *context, const horner_points *points, axis_steps steps,
                           operand *array, task_grid *grids);

/* What is left of a result of `columns` elements a row after its first `rows` rows. */
horner_output output_after(horner_output output, int64_t rows, int64_t element_size,
                           int64_t columns);

#endif
