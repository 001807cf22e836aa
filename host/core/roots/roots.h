/* horner_roots for callers inside the library. */
#ifndef HORNER_CORE_ROOTS_H
#define HORNER_CORE_ROOTS_H

#include <horner/roots.h>

/* Within a call that has begun. It adds its rows to the report's rung_rows. */
horner_status find_roots(horner_context *context, const horner_polynomials *polynomials,
                         const horner_points *targets, const horner_roots_options *options,
                         const horner_root_sets *results);

#endif
