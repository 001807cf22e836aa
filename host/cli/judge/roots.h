/* Verdicts on roots: the promises of <horner/solve.h> and <horner/roots.h>. */
#ifndef HORNER_CLI_JUDGE_ROOTS_H
#define HORNER_CLI_JUDGE_ROOTS_H

#include "cli/judge/question.h"

/* A row's distinct roots, as the library wrote them. */
typedef struct stated_roots {
    horner_row_status status;
    int64_t count;
    horner_type type; /* of the roots; errors are real */
    const void *roots, *errors;
    const int32_t *multiplicities;
} stated_roots;

/* Whether a row of this status says that there is no root, unless it takes a knot. */
bool denies_root(horner_row_status status);

verdict judge_no_root(question *asked);

/* One real root, or the end that a row is clamped to. */
verdict judge_solution(question *asked, horner_row_status status, double x, double error);

/* All roots that were asked for, from a row that has an answer. */
verdict judge_roots(question *asked, const stated_roots *stated);

#endif
