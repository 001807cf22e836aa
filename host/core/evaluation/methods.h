/* The ways of evaluating, from which the entry points of this folder choose. */
#ifndef HORNER_CORE_EVALUATION_METHODS_H
#define HORNER_CORE_EVALUATION_METHODS_H

#include "core/chunks.h"
#include "core/subset.h"
#include "kernels/evaluation/interface.h"

#include <horner/evaluate.h>

/* ---- Choosing the kernels, and climbing to exact arithmetic where they cannot do ---- */

/* Its settings are checked horner_evaluate_options. */
chunk_function evaluate_rows;

/* Whether the task is a batch in the powers 0 to n of (x - offset) / scale, with one offset and one
 * scale: the form that every kernel takes. */
bool suits_every_kernel(const task *work);

/* Whether kernels/evaluation/pieces.h takes the task's curve. */
bool suits_piece_kernels(const task *work);

/* ---- Plain Horner, alone and as the two stages of a nested evaluation ---- */

/* Runs plain Horner, with the bound if the task has BOUNDS. Takes no settings. */
chunk_function evaluate_plain;

/* Polynomials whose coefficients are themselves values of polynomials, with their bounds. */
typedef struct nesting {
    int64_t width;       /* coefficients of each outer polynomial */
    void *coefficients;  /* rows x width, packed */
    void *uncertainties; /* the same, or NULL without bounds */
} nesting;

horner_status nesting_take(horner_context *context, const task *chunk, int64_t rows, int64_t width,
                           nesting *nest);
void nesting_return(horner_context *context, const nesting *nest);

/* Runs `inner`, whose row (i, j) becomes coefficient first + j of outer polynomial i. */
horner_status evaluate_coefficients(horner_context *context, task inner, const nesting *nest,
                                    int64_t first);

/* Runs `outer` on those polynomials; `steps` says how their index grows along its axes. */
horner_status evaluate_nested(horner_context *context, task outer, const nesting *nest,
                              axis_steps steps);

/* ---- One polynomial as interleaved Horner chains ---- */

/* Plain Horner as *(const int64_t *)settings chains. */
chunk_function evaluate_split;

/* ---- Statuses, from the finished results ---- */

/* Fills STATUSES, if it is there. Takes no settings. */
chunk_function classify_values;

/* ---- A few polynomials that take the points in turn, as channels or colours do ---- */

/* Whether the job is of that kind, and run_channels is the faster way. */
bool suits_channels(const job *work);

/* As job_run. */
horner_status run_channels(const job *work, const job_plan *plan);

/* ---- Statistics of one polynomial on a grid, by a kernel that stores no value ---- */

/* Whether a job for plain values of a polynomial in powers, none of which is wanted, suits it. */
bool suits_grid_summary(const job *work);

/* As job_run, which it calls for any rows whose sum the kernel could not keep exact. */
horner_status run_grid_summary(const job *work, const job_plan *plan);

#endif
