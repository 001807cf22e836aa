/* horner: evaluate and solve batches of polynomials by Horner's method, with proved errors.
 *
 * Coefficients are in ASCENDING powers everywhere: c[0] + c[1] x + c[2] x^2 + ...
 * This header includes all the others but <horner/opencl.h>, which needs OpenCL's own. */
#ifndef HORNER_HORNER_H
#define HORNER_HORNER_H

#include <horner/arrays.h>
#include <horner/basins.h>
#include <horner/context.h>
#include <horner/curve.h>
#include <horner/evaluate.h>
#include <horner/exact.h>
#include <horner/measure.h>
#include <horner/multivariate.h>
#include <horner/roots.h>
#include <horner/sizes.h>
#include <horner/solve.h>
#include <horner/statistics.h>
#include <horner/tableau.h>

#endif
