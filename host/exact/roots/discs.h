/* One disc in ball arithmetic for each root of a square-free integer polynomial. */
#ifndef HORNER_EXACT_ROOTS_DISCS_H
#define HORNER_EXACT_ROOTS_DISCS_H

#include "exact/flint_compat.h"
#include "exact/refusal.h"
#include "exact/roots/polygon.h"

#include <stdbool.h>

enum {
    FIRST_GOAL_BITS = 72
};

typedef struct root_disc {
    acb_t centre; /* exact */
    /* If `is_settled`, a root is at most this far from the centre, and radius <= 2^-goal |centre|.
     */
    mag_t radius;
    bool is_settled;
    slong goal, precision;
    mag_t last_step;
    double rounded_centre[2]; /* NaN if the centre is far out of range */
    slong cluster;            /* see group_discs */
} root_disc;

typedef struct root_discs {
    const fmpz_poly_struct *polynomial;
    fmpz_poly_t derivative;
    slong count;
    root_disc *discs;
} root_discs;

/* The constant term is not zero. Clear the discs after a failure too. */
bool init_root_discs(root_discs *all, const fmpz_poly_t polynomial, refusal *why);
void clear_root_discs(root_discs *all);

/* Asks the next isolate_discs for twice as many bits of this root. */
void sharpen_disc(root_disc *disc);

bool disc_meets_axis(const root_disc *disc);

/* Sets rounded_centre, after the centre has moved. */
void round_centre(root_disc *disc);

/* Moves a disc to origin + offset. */
void place_disc(root_disc *disc, const acb_t origin, wide_complex offset);

/* Whether two centres are so far apart that their rounded centres give the difference to 20 bits.
 */
bool rounded_centres_differ(const root_disc *a, const root_disc *b, double difference[2]);

/* ---- estimates.c: where the discs start ---- */

/* One for each root of a polynomial whose constant term is not zero. False if memory ran out. */
bool estimate_integer_roots(wide_complex *estimates, const fmpz_poly_t polynomial);

/* ---- isolation.c: Aberth's iteration, until the discs are disjoint ---- */

/* Afterwards each disc holds exactly one root, as does the disc four times as wide. That root is
 * real if the disc meets the axis; if not, the radius is below 2^-60 of the imaginary part. */
bool isolate_discs(root_discs *all, refusal *why);

/* ---- clusters.c: groups of discs that overlap, and a short cut into them ---- */

enum {
    NO_CLUSTER = -1
};

/* Of the discs whose is_settled is `settled`, joins those that may meet when made four times as
 * wide. Each member's `cluster` is then the index of the first; all others get NO_CLUSTER. */
void group_discs(root_discs *all, bool settled);

/* Aberth's iteration closes in on a cluster by a bit or two a round. This finds the cluster's
 * middle by Newton's method on a derivative, and starts its discs again from the Newton polygon
 * there, which doubles the bits. It proves nothing. False if memory ran out. */
bool restart_clusters(root_discs *all);

/* ---- factors.c: square-free factors of re + i im ---- */

/* Of each conjugate pair of the factor's roots, one is a root of re + i im `fewer` times and the
 * other `more` times. The two are equal if the factor has a real root, and whenever im is zero. */
typedef struct root_factor {
    fmpz_poly_t polynomial;
    slong fewer, more;
} root_factor;

/* Square-free and prime to each other. Each is linear or has a constant term. All zero is empty. */
typedef struct root_factors {
    root_factor *factors;
    slong count;
} root_factors;

/* With `real_only`, may leave out factors that have no real root. */
bool factor_square_free(root_factors *list, const fmpz_poly_t re, const fmpz_poly_t im,
                        bool real_only, refusal *why);
void clear_root_factors(root_factors *list);

#endif
