/* What the evaluation entry points share. */
#ifndef HORNER_CORE_EVALUATION_H
#define HORNER_CORE_EVALUATION_H

#include "core/subset.h"
#include "kernels/evaluation/interface.h"

#include <horner/evaluate.h>

/* Runs plain Horner, with the bound if the task has BOUNDS. Takes no settings. */
chunk_function evaluate_plain;

/* Plain Horner as *(const int64_t *)settings interleaved chains. */
chunk_function evaluate_split;

/* Fills STATUSES, if it is there, from the finished results. Takes no settings. */
chunk_function classify_values;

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

#endif
