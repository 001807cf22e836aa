/* Verdicts on computed numbers. The truth is enclosed in a ball at doubling precision, until the
 * ball is clearly on one side of what was promised. */
#ifndef HORNER_CLI_JUDGE_VALUES_H
#define HORNER_CLI_JUDGE_VALUES_H

#include "cli/judge/algebra.h"

/* Encloses the true answer to a question, more closely with more bits. False if it has none, or the
 * budget does not allow. An operation needs one of these to be judged. */
typedef bool enclosure(acb_t truth, question *asked, slong bits);

enclosure true_value;   /* or the derivative that is asked for */
enclosure true_slope;   /* from the point to `to` */
enclosure true_surface; /* the polynomials in y are the coefficients of one in x */

/* That `value` is within `bound` of the truth; if not, the verdict names `fault`. */
verdict judge_distance(question *asked, enclosure *enclose, number value, double bound,
                       const char *fault);

/* That each part of `value` is the nearest number, ties to even, or infinite beyond the range. */
verdict judge_rounding(question *asked, enclosure *enclose, number value);

#endif
