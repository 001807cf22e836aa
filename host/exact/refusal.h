/* Why a piece of exact work was not done. Unlike the context's message, each thread has its own. */
#ifndef HORNER_EXACT_REFUSAL_H
#define HORNER_EXACT_REFUSAL_H

#include "exact/flint_compat.h"

#include <horner/exact.h>

#include <stdbool.h>

typedef struct refusal {
    horner_status status; /* HORNER_ERROR_ARGUMENT, HORNER_ERROR_LIMIT or HORNER_ERROR_MEMORY */
    char message[240];
} refusal;

/* Fills *why and returns false. */
bool refuse(refusal *why, horner_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

static inline bool refuse_memory(refusal *why)
{
    refuse(why, HORNER_ERROR_MEMORY, "out of memory");
    return false;
}

/* Puts "what: " before the message and returns false. */
bool refuse_within(refusal *why, const char *what);

/* Whether `count` numbers of `bits` bits each are within HORNER_EXACT_MAX_BITS. If not, refuses,
 * saying that `what` is too large. The sizes are doubles so that no estimate can wrap round. */
bool size_allowed(double count, double bits, const char *what, refusal *why);

/* The bits of the largest coefficient; for rationals, of numerator and denominator together. */
double integer_polynomial_bits(const fmpz_poly_t polynomial);
double polynomial_bits(const fmpq_poly_t polynomial);
double rational_bits(const fmpq_t number);

#endif
