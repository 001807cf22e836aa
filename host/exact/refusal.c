#include "exact/refusal.h"

#include <stdarg.h>

bool refuse(refusal *why, horner_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(why->message, sizeof why->message, format, arguments);
    va_end(arguments);
    why->status = status;
    return false;
}

bool refuse_within(refusal *why, const char *what)
{
    refusal inner = *why;
    return refuse(why, inner.status, "%s: %s", what, inner.message);
}

bool size_allowed(double count, double bits, const char *what, refusal *why)
{
    const double mebibyte = 8.0 * 1024 * 1024;
    double total = count * (bits + FLINT_BITS);
    if (total <= HORNER_EXACT_MAX_BITS)
        return true;
    return refuse(why, HORNER_ERROR_LIMIT,
                  "%s could take %.0f MiB; the limit for exact arithmetic is %.0f MiB", what,
                  total / mebibyte + 0.5, HORNER_EXACT_MAX_BITS / mebibyte);
}

double integer_polynomial_bits(const fmpz_poly_t polynomial)
{
    slong bits = fmpz_poly_max_bits(polynomial);
    return (double)FLINT_ABS(bits);
}

double polynomial_bits(const fmpq_poly_t polynomial)
{
    slong bits = _fmpz_vec_max_bits(polynomial->coeffs, polynomial->length);
    return (double)FLINT_ABS(bits) + (double)fmpz_bits(polynomial->den);
}

double rational_bits(const fmpq_t number)
{
    return (double)fmpz_bits(fmpq_numref(number)) + (double)fmpz_bits(fmpq_denref(number));
}
