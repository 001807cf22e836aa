/* Runs the trials of one recipe on every candidate. */
#ifndef HORNER_CLI_VERIFY_EXAMINE_H
#define HORNER_CLI_VERIFY_EXAMINE_H

#include "cli/verify/score.h"

typedef struct examiner {
    horner_context *reference, *cpu;
    bool quick;
    char failure[512]; /* the latest, so that a lost device is reported once */
} examiner;

/* Adds to each of `scores` that is of this recipe's check and this precision. A candidate's failure
 * goes into its score; only one of the examiner's own is returned. */
exit_status examine(examiner *self, const recipe *how, horner_type precision, score *scores,
                    int score_count);

#endif
