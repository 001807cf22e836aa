/* A polynomial adapted by Knuth and Eve's method, so that it takes about half the multiplications.
 *
 * With y = x + shift and w = y^2, write p = E(w) + y O(w). Dividing p by w - a, for a root a of O,
 * leaves a constant remainder and the quotient O / (w - a) for an odd part. So if O has only real
 * roots, p is a nest of steps q (w - a) + b round a line or a parabola. By Eve's theorem it has,
 * once the shift puts all but one of p's roots on one side of the imaginary axis. */
#ifndef HORNER_CLI_ADAPT_SCHEME_H
#define HORNER_CLI_ADAPT_SCHEME_H

#include <horner/context.h>

#include <stdbool.h>
#include <stdio.h>

enum {
    MOST_ADAPTED_DEGREE = 32,
    ERROR_SAMPLES = 4097
};

/* Horner's rule is the scheme with no shift and no steps. */
typedef struct scheme {
    bool is_f32;
    double shift;
    int core_degree, step_count;
    double core[MOST_ADAPTED_DEGREE + 1]; /* ascending, in y */
    struct {
        double root, remainder;
    } steps[MOST_ADAPTED_DEGREE / 2]; /* innermost first */
    /* The largest at the samples, against the polynomial as typed, with no fused operation. */
    double error;
} scheme;

/* `texts` are the MOST_ADAPTED_DEGREE + 1 coefficients as typed: ascending, finite, exact texts of
 * the reader, or NULL for 0. `plain` has them rounded, and a degree of at least 3. Measures its
 * error on [low, high], and sets *adapted to the most accurate of the schemes that it tries. That
 * has no steps if none could be made. */
horner_status adapt_polynomial(horner_context *context, const char *const texts[], scheme *plain,
                               double low, double high, scheme *adapted);

int count_multiplications(const scheme *self);
int count_additions(const scheme *self);

/* As statements of C that end in the value, with `declaration` before each variable and `separator`
 * between them. */
void write_scheme(FILE *stream, const scheme *self, const char *declaration, const char *separator,
                  const char *before_value);

#endif
