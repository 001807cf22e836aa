/* Starting values from the Newton polygon. */
#ifndef HORNER_EXACT_ROOTS_POLYGON_H
#define HORNER_EXACT_ROOTS_POLYGON_H

#include <stdint.h>

/* The number (re + i im) 2^exponent. */
typedef struct wide_complex {
    double re, im;
    int64_t exponent;
} wide_complex;

/* heights[k] is log2 |c[k]|: -infinity for a zero, but finite at both ends. An edge of their upper
 * hull, of width m and slope -s, stands for m roots of about the size 2^s, and gets m values spread
 * round that circle. They come smallest first, each with 1 <= |re + i im| < 2. */
void polygon_starts(const double *heights, int64_t degree, wide_complex *starts);

#endif
