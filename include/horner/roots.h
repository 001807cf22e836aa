/* All roots of p(x) = y for each row, or the real ones, each with a proved inclusion radius. */
#ifndef HORNER_ROOTS_H
#define HORNER_ROOTS_H

#include <horner/arrays.h>

typedef enum horner_method {
    HORNER_METHOD_ABERTH = 0,
    HORNER_METHOD_DEFLATION = 1
} horner_method;

typedef enum horner_pick {
    HORNER_PICK_ALL = 0,
    HORNER_PICK_SMALLEST = 1,
    HORNER_PICK_LARGEST = 2,
    HORNER_PICK_NEAREST = 3
} horner_pick;

/* An interval or a pick implies real_only. */
typedef struct horner_roots_options {
    size_t size;
    horner_pairing pairing;
    horner_accuracy accuracy;
    /* A root is ok when error <= tolerance * |root|. 0 stands for 1e-12 in f64, 1e-5 in f32. */
    double tolerance;
    horner_method method;
    int32_t real_only;
    /* If set, only roots in the closed interval [low, high], whose ends may be infinite. */
    int32_t has_interval;
    horner_pick pick;
    double low, high;
    double nearest_to; /* for HORNER_PICK_NEAREST */
} horner_roots_options;

/* A row has `width` neighbouring slots in roots, errors and multiplicities: 1 with a pick, or else
 * the degree. Its distinct roots come first, by real and then imaginary part; the other slots hold
 * NaN and multiplicity 0. */
typedef struct horner_root_sets {
    size_t size;
    horner_output roots;          /* real if real_only, or else complex */
    horner_output errors;         /* `multiplicity` true roots are at most this far away */
    horner_output multiplicities; /* int32_t */
    horner_output counts;         /* int32_t, one a row: the number of distinct roots */
    horner_output statuses;       /* uint8_t, one a row */
    /* If not NULL, grows by the number of rows where real_only dropped a pair so near the real
     * axis that rounding of the coefficients may have made it complex. */
    int64_t *nearly_real_rows;
} horner_root_sets;

/* NULL targets stand for the one target 0. */
HORNER_API horner_status horner_roots(horner_context *context,
                                      const horner_polynomials *polynomials,
                                      const horner_points *targets,
                                      const horner_roots_options *options,
                                      const horner_root_sets *results);

#endif
