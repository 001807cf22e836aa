/* Chooses the kernels for an evaluation, and climbs to exact arithmetic where they cannot do. */
#ifndef HORNER_CORE_EVALUATION_LADDER_H
#define HORNER_CORE_EVALUATION_LADDER_H

#include "core/subset.h"
#include "kernels/evaluation/interface.h"
#include <horner/evaluate.h>

/* Its settings are checked horner_evaluate_options. */
chunk_function evaluate_rows;

/* Whether the task is a batch in the powers 0 to n of (x - offset) / scale, with one offset and one
 * scale: the form that every kernel takes. */
bool suits_every_kernel(const task *work);

/* Whether kernels/evaluation/pieces.h takes the task's curve. */
bool suits_piece_kernels(const task *work);

#endif
