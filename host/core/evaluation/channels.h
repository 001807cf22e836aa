/* A few polynomials that take the points in turn, as the channels of a recording or the colours of
 * an image do. */
#ifndef HORNER_CORE_EVALUATION_CHANNELS_H
#define HORNER_CORE_EVALUATION_CHANNELS_H

#include "core/chunks.h"

/* Whether the job is of that kind, and run_channels is the faster way. */
bool suits_channels(const job *work);

/* As job_run. */
horner_status run_channels(const job *work, const job_plan *plan);

#endif
