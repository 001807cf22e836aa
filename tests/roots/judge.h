/* Holds answers to everything that <horner/roots.h> promises. */
#ifndef HORNER_TESTS_ROOTS_JUDGE_H
#define HORNER_TESTS_ROOTS_JUDGE_H

#include "roots/problems.h"

typedef struct tally {
    int rows[HORNER_ROW_STATUS_SLOTS];
} tally;

/* Solves and judges. On the whole ladder, only a root beyond the range excuses a row that is
 * neither ok nor no-root. Where `accuracy` cuts it short, what a row does claim must hold. */
tally check_problems(horner_context *context, const problems *batch, horner_roots_options options);

/* The same for each method, accuracy and kind of question. */
void check_every_way(horner_context *context, const problems *batch);

#endif
