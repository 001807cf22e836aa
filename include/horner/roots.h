/* All roots of p(x) = y for each row, or the real ones, each with a proved inclusion radius. */
#ifndef HORNER_ROOTS_H
#define HORNER_ROOTS_H

#include <horner/arrays.h>
#include <horner/exact.h>

/* The work grows with the square of the degree. */
#define HORNER_ROOTS_MAX_DEGREE 100000
/* Rows of a higher degree take Aberth's method, whichever was asked for. So does a row whose roots
 * deflation does not tell apart. */
#define HORNER_DEFLATION_MAX_DEGREE 512

typedef enum horner_method {
    HORNER_METHOD_ABERTH = 0,
    HORNER_METHOD_DEFLATION = 1
} horner_method;

typedef enum horner_pick {
    HORNER_PICK_ALL = 0,
    HORNER_PICK_SMALLEST = 1,
    HORNER_PICK_LARGEST = 2,
    HORNER_PICK_NEAREST = 3 /* of two as near, the smaller */
} horner_pick;

/* An interval or a pick implies real_only. An f32 call rounds low, high and nearest_to to f32. */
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
    double nearest_to; /* for HORNER_PICK_NEAREST, and otherwise 0 */
    /* Each row's own low, high and nearest_to. The first two need has_interval, the last
     * HORNER_PICK_NEAREST. A row is invalid if one is NaN, or if its interval holds no number. */
    horner_column lows, highs, nearest;
} horner_roots_options;

/* The most roots that p(x) = y can have: the degree, unless there is a lowest power. */
static inline int64_t horner_most_roots(const horner_polynomials *polynomials)
{
    int64_t lowest = polynomials->lowest_power, highest = lowest + polynomials->degree;
    return (highest > 0 ? highest : 0) - (lowest < 0 ? lowest : 0);
}

/* A row has `width` neighbouring slots in roots, errors, multiplicities and conditions: 1 with a
 * pick, or else horner_most_roots. Its distinct roots come first, by real and then imaginary part;
 * the other slots hold NaN and multiplicity 0. Distinct roots that round to the same number keep a
 * slot each.
 *
 * In an ok row all is proved: each error, each multiplicity, which roots are real (those whose
 * imaginary part is 0), and that none is missing. In an inexact row the errors hold, but some are
 * above the tolerance. If `accuracy` cut the ladder short, such an entry may stand for a cluster
 * of roots, or for one not proved to be real, in the interval, or the one to pick.
 * A row of any other status has no roots. It is overflow if a wanted root is too large. */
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
    /* Each root's condition number, an estimate: to first order, the most that it changes, relative
     * to its size, for each unit of relative change in every coefficient and in y. For a root at 0
     * the change is absolute. A multiple root has infinity. It is taken at the true root and has
     * three good digits, unless several roots lie within the error: then it is that of one of them,
     * or infinity, or NaN. */
    horner_output conditions;
} horner_root_sets;

/* NULL targets stand for the one target 0. Any basis, domain and lowest power is taken as it is,
 * with no rounded conversion; the pole of a negative power is never a root. Deflation takes
 * monomials only. */
HORNER_API horner_status horner_roots(horner_context *context,
                                      const horner_polynomials *polynomials,
                                      const horner_points *targets,
                                      const horner_roots_options *options,
                                      const horner_root_sets *results);

/* ---- Numbers as typed ---- */

typedef struct horner_exact_roots_options {
    size_t size;
    horner_pairing pairing;
    horner_type type; /* HORNER_F64 or HORNER_F32: the precision of the results */
    double tolerance;
    int32_t real_only;
    horner_pick pick;
    /* If either is not NULL, only real roots in the closed interval. NULL, "-inf" or "inf" leaves
     * an end open. */
    const char *low, *high;
    const char *nearest_to; /* for HORNER_PICK_NEAREST, and otherwise NULL */
} horner_exact_roots_options;

/* As horner_roots, for the numbers of <horner/exact.h>, which may be complex. The roots are rounded
 * and their errors cover that: x^2 - 0.2x + 0.01 gives 0.1 with multiplicity 2. A row that holds
 * bad text is invalid, and one beyond the limits of exact arithmetic is overflow. Nothing is
 * rounded on the way in, so nearly_real_rows does not grow, and conditions are refused. */
HORNER_API horner_status horner_exact_roots(horner_context *context,
                                            const horner_exact_polynomials *polynomials,
                                            const horner_exact_points *targets,
                                            const horner_exact_roots_options *options,
                                            const horner_root_sets *results);

/* ---- The steps of deflation ---- */

typedef enum horner_step_kind {
    HORNER_STEP_POLYNOMIAL = 0, /* the coefficients of p - y, and later of each quotient */
    HORNER_STEP_NEWTON = 1,     /* an iterate x, then the value and the slope there */
    HORNER_STEP_ROOT = 2,       /* the root that is divided out next */
    HORNER_STEP_POLISH = 3      /* a root before and after Newton's method on p - y itself */
} horner_step_kind;

typedef struct horner_step {
    size_t size;
    int64_t row;
    horner_step_kind kind;
    int64_t count;
    const double *numbers; /* `count` (real, imaginary) pairs, which last until the call returns */
} horner_step;

typedef void horner_step_observer(const horner_step *step, void *user);

/* Runs Newton-Horner with deflation on `reference`, row after row on the caller's thread, and
 * shows each step to `observe`, which must not use the context. The numbers are in the polynomial's
 * own variable, (x - offset) / scale, and are not proved. A row that is invalid, constant or above
 * HORNER_DEFLATION_MAX_DEGREE has no steps. The powers must start at 0. */
HORNER_API horner_status horner_deflation_steps(horner_context *context,
                                                const horner_polynomials *polynomials,
                                                const horner_points *targets,
                                                horner_pairing pairing,
                                                horner_step_observer *observe, void *user);

/* Wrappers that pass each struct's size: see <horner/sizes.h>. scripts/wrappers.py writes them. */
#ifndef HORNER_NO_WRAPPERS
/* clang-format off */
HORNER_WRAPPER(horner_roots, (horner_context *context_, const horner_polynomials *polynomials_,
     const horner_points *targets_, const horner_roots_options *options_,
     const horner_root_sets *results_),
    (context_, HORNER_IN(horner_polynomials, polynomials_), HORNER_IN(horner_points, targets_),
     HORNER_IN(horner_roots_options, options_), HORNER_IN(horner_root_sets, results_)))
#define horner_roots horner_roots_sized
HORNER_WRAPPER(horner_exact_roots, (horner_context *context_,
     const horner_exact_polynomials *polynomials_, const horner_exact_points *targets_,
     const horner_exact_roots_options *options_, const horner_root_sets *results_),
    (context_, HORNER_IN(horner_exact_polynomials, polynomials_),
     HORNER_IN(horner_exact_points, targets_), HORNER_IN(horner_exact_roots_options, options_),
     HORNER_IN(horner_root_sets, results_)))
#define horner_exact_roots horner_exact_roots_sized
HORNER_WRAPPER(horner_deflation_steps, (horner_context *context_,
     const horner_polynomials *polynomials_, const horner_points *targets_, horner_pairing pairing_,
     horner_step_observer *observe_, void *user_),
    (context_, HORNER_IN(horner_polynomials, polynomials_), HORNER_IN(horner_points, targets_),
     pairing_, observe_, user_))
#define horner_deflation_steps horner_deflation_steps_sized
/* clang-format on */
#endif

#endif
