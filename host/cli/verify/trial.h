/* A trial is one call of the library on built-in cases. Each case is repeated down the batch, so
 * that it meets every lane of a vector and every part of a tile, while its exact answer is worked
 * out only once. */
#ifndef HORNER_CLI_VERIFY_TRIAL_H
#define HORNER_CLI_VERIFY_TRIAL_H

#include "cli/pipeline/results.h"

#include <horner/roots.h>

enum {
    MAX_TRIAL_DERIVATIVES = 5,
    CROSSED_POLYNOMIALS = 3 /* in a trial where each meets every point */
};

typedef enum trial_call {
    CALL_EVALUATE,
    CALL_SURFACE,
    CALL_SLOPE,
    CALL_SOLVE,
    CALL_ROOTS
} trial_call;

typedef enum trial_shape {
    SHAPE_ROWS,    /* each polynomial at its own point */
    SHAPE_PLANES,  /* likewise, with one array for each power */
    SHAPE_STRIDED, /* likewise, with gaps, and read backwards */
    SHAPE_POINTS,  /* one polynomial at many points */
    SHAPE_GRID,    /* likewise, with points that the kernel makes */
    SHAPE_CROSSED  /* every polynomial at every point */
} trial_shape;

typedef enum case_family {
    FAMILY_RANDOM,     /* some have leading zeros */
    FAMILY_CANCELLING, /* close roots, and points among them */
    FAMILY_EXTREME,    /* near underflow and overflow, and not finite */
    FAMILY_LONG,       /* a high degree, and points near 1 and -1 */
    FAMILY_RISING,     /* on [-1, 1], with some targets out of reach */
    FAMILY_FACTORED    /* multiple, zero, close and widely spread roots; the targets are 0 */
} case_family;

/* Neighbouring recipes of one name make up a check. */
typedef struct recipe {
    const char *check;
    trial_call call;
    trial_shape shape;
    case_family family;
    horner_accuracy accuracy;
    int derivative_count, split;
    horner_method method;
    bool is_complex, is_mapped;
    bool has_bounds, has_statistics;
    bool has_interval; /* [-1, 1] */
    bool has_guesses, real_only;
} recipe;

/* Ends with a recipe that has no name. */
extern const recipe all_recipes[];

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
    void *memory[3];
} trial;

/* The same arguments give the same cases on every machine. To be freed even after a failure. */
exit_status make_trial(horner_context *reference, const recipe *how, horner_type precision,
                       trial_size size, trial *made);
void free_trial(trial *subject);

int case_of_row(const trial *subject, int64_t row);

/* Whether the coefficients and the point are all finite. */
bool case_is_finite(const trial *subject, const trial_case *one);

static inline bool is_solver(const recipe *how)
{
    return how->call == CALL_SOLVE || how->call == CALL_ROOTS;
}

#endif
