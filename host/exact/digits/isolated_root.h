/* A real root, known exactly or by an isolating interval. */
#ifndef HORNER_EXACT_DIGITS_ISOLATED_ROOT_H
#define HORNER_EXACT_DIGITS_ISOLATED_ROOT_H

#include "exact/flint_compat.h"
#include "exact/refusal.h"

typedef struct isolated_root {
    const fmpz_poly_struct *factor; /* has this root once; not owned */
    slong multiplicity;             /* in the whole polynomial */
    /* If set, the root is `value` and the isolating interval is no longer kept. */
    bool is_rational;
    fmpq_t value;
    /* low < root < high, both of one sign, and `factor` has no other root in [low, high]. So the
     * sign of `factor` at any point between tells on which side the root is. */
    arf_t low, high;
    int sign_below;
    /* What evaluation near this root has needed, and the length of its next block, in bits. They
     * decide the speed alone. */
    slong guard, block;
} isolated_root;

/* The roots of one polynomial. All zero is empty. */
typedef struct isolated_roots {
    isolated_root *roots;
    slong count;
    int64_t capacity;
} isolated_roots;

void init_isolated_root(isolated_root *root, const fmpz_poly_t factor, slong multiplicity);
void clear_isolated_root(isolated_root *root);
void clear_isolated_roots(isolated_roots *list);

int isolated_root_sign(const isolated_root *root);

/* Rational bounds: the isolating interval, or the value twice. */
void isolated_root_bounds(fmpq_t low, fmpq_t high, const isolated_root *root);

/* The least e with |root| < 2^e that the isolating interval shows, and the leading bits that it
 * settles. */
slong isolated_root_exponent(const isolated_root *root);
slong isolated_root_known_bits(const isolated_root *root);

/* The sign of root - point. If that is 0, the root becomes rational. */
int compare_isolated_root(isolated_root *root, const fmpq_t point);

/* Moves one side of the isolating interval in to `point`, if that lies inside it. */
void cut_isolating_interval(isolated_root *root, const arf_t point);

/* ---- sign.c: the exact sign of an integer polynomial at a rational point ---- */

enum {
    FIRST_GUARD_BITS = 32
};

/* Evaluates in ball arithmetic at `precision` + *guard bits, and doubles *guard until the sign is
 * certain, so the answer does not depend on either. */
int polynomial_sign(const fmpz_poly_t polynomial, const fmpq_t point, slong precision,
                    slong *guard);

/* The same, for a caller with no precision to suggest. */
int polynomial_sign_at(const fmpz_poly_t polynomial, const fmpq_t point);

/* ---- isolate.c: exact root counting ---- */

/* Adds the real roots of a square-free factor to the list, in no order. */
bool isolate_real_roots(isolated_roots *list, const fmpz_poly_t factor, slong multiplicity,
                        refusal *why);

/* Replaces p(x) by p(-x). */
void reflect_polynomial(fmpz_poly_t polynomial);

/* ---- cluster.c: a guess at where to split a tight cluster ---- */

/* Moves `centre`, which must not be 0, into a nearby cluster of `size` roots. Returns the number of
 * its leading bits that matter; or 0 if there is no cluster, or that would be over `most_bits`. */
slong find_cluster_centre(arf_t centre, const fmpz_poly_t polynomial, slong size, slong most_bits);

/* ---- select.c: putting roots in order and choosing among them ---- */

/* Sorts distinct roots, and narrows their isolating intervals until no two meet. */
void sort_isolated_roots(isolated_roots *list);

/* Drops the roots on one side of `end`: below it if `side` is -1, above it if 1. */
void drop_roots_beyond(isolated_roots *list, const fmpq_t end, int side);

/* Of sorted roots, keeps the one nearest to `point`; of two as near, the smaller. */
bool keep_nearest_root(isolated_roots *list, const fmpq_t point, refusal *why);

/* ---- blocks.c: long expansions, in proved blocks of digits ---- */

/* Narrows the isolating interval until it settles this many leading bits, or the root turns out
 * rational. */
void refine_isolated_root(isolated_root *root, slong bits);

/* Makes the root rational if it is. If it is not rational afterwards, it is proved irrational. */
void decide_rationality(isolated_root *root);

/* floor(|root| base^places), for a root proved irrational. */
void truncate_by_blocks(fmpz_t magnitude, isolated_root *root, int base, slong places);

#endif
