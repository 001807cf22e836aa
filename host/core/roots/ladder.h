/* The accuracy ladder of horner_roots. */
#ifndef HORNER_CORE_ROOTS_LADDER_H
#define HORNER_CORE_ROOTS_LADDER_H

#include "core/chunks.h"

#include <horner/roots.h>

typedef struct root_settings {
    horner_accuracy accuracy;
    horner_method method;
    int64_t *nearly_real_rows; /* never NULL */
} root_settings;

/* Typical operations a row, as task.row_cost. */
static inline double root_finding_cost(int64_t degree)
{
    return 200 * (double)(degree + 2) * (double)degree + 100;
}

/* Settles every row of a task with the slots of kernels/roots/interface.h. */
chunk_function climb_root_ladder;

#endif
