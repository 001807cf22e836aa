#ifndef HORNER_CORE_SUMMARY_H
#define HORNER_CORE_SUMMARY_H

#include "core/chunks.h"

/* Adds a finished chunk to the plan's statistics: whole, or after a failure not at all. */
horner_status summarise_chunk(horner_context *context, const task *chunk, const job_plan *plan);

#endif
