/* A trial is one call of the library on built-in cases. Each case is repeated down the batch, so
 * that it meets every lane of a vector and every part of a tile, while it is judged only once. */
#ifndef HORNER_CLI_VERIFY_TRIAL_H
#define HORNER_CLI_VERIFY_TRIAL_H

#include "cli/frame/messages.h"
#include "cli/frame/numbers.h"
#include "cli/verify/recipe.h"

#include <horner/curve.h>

typedef struct trial_size {
    int degree;
    int period;        /* the distinct points */
    int64_t row_count; /* about; a grid has its own, since it repeats nothing */
} trial_size;

/* Every number is one of the trial's precision. */
typedef struct trial_case {
    const number *coefficients; /* ascending */
    number point;               /* or target */
    double second;              /* the other end of a slope, the guess, or the x of a surface */
} trial_case;

typedef struct trial {
    const recipe *recipe;
    horner_type precision, type; /* `type` is complex if the recipe is */
    int degree, period, case_count;
    int64_t row_count;
    trial_case *cases;
    number *coefficients; /* of all cases */
    /* The same, as the library takes them. */
    horner_pairing pairing;
    horner_polynomials polynomials;
    horner_points points, seconds;
    horner_curve *curve; /* these two for SHAPE_KEYED */
    int32_t *keys;
    void *memory[3];
} trial;

/* The same arguments give the same cases on every machine. To be freed even after a failure. */
exit_status make_trial(horner_context *reference, const recipe *how, horner_type precision,
                       trial_size size, uint32_t seed, trial *made);
void free_trial(trial *subject);

int case_of_row(const trial *subject, int64_t row);

/* Whether the coefficients and the point are all finite. */
bool case_is_finite(const trial *subject, const trial_case *one);

/* ---- families.c: the numbers of the built-in cases, before they are rounded ---- */

typedef struct case_source {
    const recipe *recipe;
    horner_type precision;
    int degree;
    uint64_t random; /* the state of a sequence, which each function below advances */
} case_source;

/* Each makes the index-th of a trial. */
void invent_polynomial(case_source *source, int index, number *coefficients);
number invent_point(case_source *source, int index);
double invent_second(case_source *source, int index, double point);

#endif
