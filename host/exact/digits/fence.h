/* A real root, known exactly or fenced off from all the others. */
#ifndef HORNER_EXACT_DIGITS_FENCE_H
#define HORNER_EXACT_DIGITS_FENCE_H

#include "exact/refusal.h"

typedef struct fenced_root {
    const fmpz_poly_struct *factor; /* has this root once; not owned */
    slong multiplicity;             /* in the whole polynomial */
    /* If set, the root is `value` and the fence is no longer kept. */
    bool is_rational;
    fmpq_t value;
    /* low < root < high, both of one sign, and `factor` has no other root in [low, high]. So the
     * sign of `factor` at any point between tells on which side the root is. */
    arf_t low, high;
    int sign_below;
    /* What evaluation near this root has needed, and the length of its next block, in bits. They
     * decide the speed alone. */
    slong guard, block;
} fenced_root;

/* The roots of one polynomial. All zero is empty. */
typedef struct fenced_roots {
    fenced_root *roots;
    slong count, capacity;
} fenced_roots;

void init_fenced_root(fenced_root *root, const fmpz_poly_t factor, slong multiplicity);
void clear_fenced_root(fenced_root *root);
void clear_fenced_roots(fenced_roots *list);

int fenced_root_sign(const fenced_root *root);

/* Rational bounds: the fence, or the value twice. */
void fenced_root_bounds(fmpq_t low, fmpq_t high, const fenced_root *root);

/* The least e with |root| < 2^e that the fence shows, and the leading bits that it settles. */
slong fence_exponent(const fenced_root *root);
slong fence_known_bits(const fenced_root *root);

/* The sign of root - point. If that is 0, the root becomes rational. */
int compare_fenced_root(fenced_root *root, const fmpq_t point);

/* Moves one side of the fence in to `point`, if that lies inside it. */
void cut_fence(fenced_root *root, const arf_t point);

#endif
