/* Inclusion discs, each proved to hold some roots, on their way to being a row's answer. */
#ifndef HORNER_CORE_ROOTS_INCLUSIONS_H
#define HORNER_CORE_ROOTS_INCLUSIONS_H

#include "exact/roots/found.h"

/* The error always holds. In doubt may be: that the roots in the disc are one, that they are real
 * or are not, that they are in the interval, or that they are the ones to pick. */
typedef struct inclusion_disc {
    found_root root;
    bool is_doubtful;
    bool is_inside; /* the root is proved to be in the interval, even if its disc is not */
    double gap;     /* if not 0, the root is simple, and at least this far from any other */
} inclusion_disc;

/* From the variable t 2^-shift to x = offset + scale t, in the task's precision. */
void map_inclusion(const root_row *row, int64_t shift, inclusion_disc *disc);

/* In x, a root that is known to be t = 0. */
inclusion_disc inclusion_of_origin(const root_row *row, int32_t multiplicity);

/* Refines each wanted root whose disc misses the tolerance or holds an end of the interval, and
 * stops at one that it cannot mend. Drops those that prove to be outside, and returns how many
 * discs are left. With real coefficients the discs of a conjugate pair are neighbours. */
int64_t refine_inclusions(const root_row *row, bool is_real, inclusion_disc *discs, int64_t count);

/* Each of these two keeps what the row asks for at the front, and returns how many that is: the
 * real roots in the interval, and the one to pick. */
int64_t select_inclusions(const root_row *row, inclusion_disc *discs, int64_t count);
int64_t pick_inclusion(const root_row *row, inclusion_disc *discs, int64_t count);

/* Returns the row's status. A doubtful root gets an error above the tolerance, so it is inexact. */
uint8_t roots_of_inclusions(const task *work, const inclusion_disc *discs, int64_t count,
                            found_root *roots);

#endif
