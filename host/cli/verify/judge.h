/* Whether one row of an outcome keeps the library's promises, given the exact answer. */
#ifndef HORNER_CLI_VERIFY_JUDGE_H
#define HORNER_CLI_VERIFY_JUDGE_H

#include "cli/verify/outcome.h"
#include "cli/verify/truth.h"

typedef struct hearing {
    const trial *subject;
    const outcome *result;
    int64_t row;
    const trial_case *one;
    const exact_number *exact;
    int exact_count;
} hearing;

typedef struct verdict {
    const char *fault; /* the first broken promise; NULL if there is none */
    double bound_used; /* the largest true error, as a share of what is allowed */
} verdict;

verdict judge_values(const hearing *at);
verdict judge_solution(const hearing *at);
verdict judge_roots(const hearing *at);

/* Whether the summary that was reduced on the device is that of the outcome's own values. */
bool summary_is_right(const trial *subject, const outcome *result);

static inline void require(verdict *found, bool kept, const char *fault)
{
    if (!kept && found->fault == NULL)
        found->fault = fault;
}

static inline void require_within(verdict *found, double error, double allowed, const char *fault)
{
    require(found, error <= allowed, fault);
    if (error > found->bound_used * allowed)
        found->bound_used = error / allowed;
}

#endif
