/* Sums the findings of a chunk's rows into the report. */
#ifndef HORNER_CORE_FINDINGS_H
#define HORNER_CORE_FINDINGS_H

#include "common/findings.h"
#include "core/engine.h"

typedef struct findings_plan {
    chunk_function *run;
    const void *settings;
    int64_t *nearly_real_rows; /* takes that one count in place of the report; may be NULL */
} findings_plan;

/* Gives the chunk the operand FINDINGS, runs it, and counts its rows: all on the first rung, and
 * each under its flags. The settings are a findings_plan. */
chunk_function run_with_findings;

#endif
