/* A row's polynomial and its derivatives, in ball arithmetic. */
#ifndef HORNER_EXACT_ROUNDED_BALL_SERIES_H
#define HORNER_EXACT_ROUNDED_BALL_SERIES_H

#include "common/task.h"
#include "exact/flint_compat.h"

void set_exact_sum(arb_t sum, double high, double tail);

/* Sets sums[j] to the j-th derivative at x, for j < count. Given enough bits, a
 * result that is a dyadic number comes out exact. Returns false for bad input and at a pole. On a
 * curve, the row's point chooses the piece. */
bool differentiate_on_balls(const task *rows, int64_t outer, int64_t inner, const acb_t x,
                            acb_ptr sums, slong count, slong bits);

#endif
