/* How one candidate did in one check and precision: a row of the table. */
#ifndef HORNER_CLI_VERIFY_SCORE_H
#define HORNER_CLI_VERIFY_SCORE_H

#include "cli/verify/candidates.h"
#include "cli/verify/outcome.h"

typedef struct score {
    const candidate *of;
    horner_type precision;
    const char *check;
    int64_t cases, rows, mismatches; /* mismatches are rows */
    double difference;               /* the largest from the reference's answers */
    double bound_used;
    bool skipped; /* the device lacks the precision */
    bool failed;  /* a call did */
} score;

/* What an outcome is held against. */
typedef struct standard {
    const trial *subject;
    /* That of `reference`; for a solver, whose bits it need not share, then that of `cpu`. */
    outcome outcomes[2];
    int count;
} standard;

/* Adds an outcome to the score, and describes the score's first mismatch on standard error. */
void mark_outcome(const standard *against, outcome *result, score *total);

/* "cpu (avx2), f64, check pairs", for messages. */
typedef struct score_name {
    char string[224];
} score_name;
score_name name_of_score(const score *total);

exit_status write_scores(const invocation *call, const score *scores, int count);

/* ---- examine.c: the trials of one recipe, on every candidate ---- */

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
