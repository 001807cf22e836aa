/* Discs that hold roots, on their way to being a row's answer. */
#ifndef HORNER_CORE_ROOTS_CLAIMS_H
#define HORNER_CORE_ROOTS_CLAIMS_H

#include "exact/roots/found.h"

/* The error always holds. In doubt may be: that the roots in the disc are one, that they are real
 * or are not, that they are in the interval, or that they are the ones to pick. */
typedef struct claim {
    found_root root;
    bool is_doubtful;
} claim;

/* From t = 2^shift s, where the claim is in s, to x = offset + scale t in the task's precision. */
void map_claim(const task *work, int shift, claim *own);

/* Each of these two keeps what the task asks for at the front, and returns how many that is. */
int64_t select_claims(const task *work, claim *claims, int64_t count); /* real, in the interval */
int64_t pick_claim(const task *work, claim *claims, int64_t count);

/* Returns the row's status. A doubtful root gets an error above the tolerance, so it is inexact. */
uint8_t roots_of_claims(const task *work, const claim *claims, int64_t count, found_root *roots);

#endif
