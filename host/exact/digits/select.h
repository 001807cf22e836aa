/* Putting roots in order and choosing among them, by exact comparisons. */
#ifndef HORNER_EXACT_DIGITS_SELECT_H
#define HORNER_EXACT_DIGITS_SELECT_H

#include "exact/digits/fence.h"

/* Sorts distinct roots, and narrows their fences until no two meet. */
void sort_fenced_roots(fenced_roots *list);

/* Drops the roots on one side of `end`: below it if `side` is -1, above it if 1. */
void drop_roots_beyond(fenced_roots *list, const fmpq_t end, int side);

/* Of sorted roots, keeps the one nearest to `point`; of two as near, the smaller. */
bool keep_nearest_root(fenced_roots *list, const fmpq_t point, refusal *why);

#endif
