/* What `horner verify` checks: the kernels of evaluation and of the solvers, in every layout. */
#include "cli/verify/trial.h"

#define FAST .accuracy = HORNER_ACCURACY_FAST
#define COMPENSATED .accuracy = HORNER_ACCURACY_COMPENSATED
#define ROUNDED .accuracy = HORNER_ACCURACY_ROUNDED
#define DEFLATION .method = HORNER_METHOD_DEFLATION

/* Solvers are also tried with the ladder cut short, since its top rung runs on the host and would
 * hide a kernel that settles nothing. */
const recipe all_recipes[] = {
    {"points", CALL_EVALUATE, SHAPE_POINTS, FAMILY_RANDOM, FAST},
    {"grid", CALL_EVALUATE, SHAPE_GRID, FAMILY_RANDOM, FAST},
    {"pairs", CALL_EVALUATE, SHAPE_ROWS, FAMILY_RANDOM, FAST},
    {"pairs", CALL_EVALUATE, SHAPE_PLANES, FAMILY_RANDOM, FAST},
    {"pairs", CALL_EVALUATE, SHAPE_STRIDED, FAMILY_RANDOM, FAST, .is_mapped = true},
    {"crossed", CALL_EVALUATE, SHAPE_CROSSED, FAMILY_RANDOM, FAST},
    {"surface", CALL_SURFACE, SHAPE_CROSSED, FAMILY_RANDOM, .has_bounds = true},
    {"statistics", CALL_EVALUATE, SHAPE_POINTS, FAMILY_RANDOM, FAST, .has_statistics = true},
    {"derivatives", CALL_EVALUATE, SHAPE_POINTS, FAMILY_RANDOM, FAST, .derivative_count = 1},
    {"derivatives", CALL_EVALUATE, SHAPE_ROWS, FAMILY_RANDOM, FAST, .derivative_count = 2},
    {"derivatives", CALL_EVALUATE, SHAPE_PLANES, FAMILY_RANDOM, FAST,
     .derivative_count = MAX_TRIAL_DERIVATIVES, .is_mapped = true},
    {"bounds", CALL_EVALUATE, SHAPE_POINTS, FAMILY_CANCELLING, FAST, .has_bounds = true},
    {"bounds", CALL_EVALUATE, SHAPE_PLANES, FAMILY_RANDOM, FAST, .has_bounds = true,
     .is_mapped = true},
    {"bounds", CALL_EVALUATE, SHAPE_ROWS, FAMILY_EXTREME, FAST, .has_bounds = true},
    {"compensated", CALL_EVALUATE, SHAPE_POINTS, FAMILY_CANCELLING, COMPENSATED,
     .has_bounds = true},
    {"compensated", CALL_EVALUATE, SHAPE_PLANES, FAMILY_CANCELLING, COMPENSATED, .has_bounds = true,
     .is_mapped = true},
    {"compensated", CALL_EVALUATE, SHAPE_ROWS, FAMILY_EXTREME, COMPENSATED, .has_bounds = true},
    {"rounded", CALL_EVALUATE, SHAPE_ROWS, FAMILY_CANCELLING, ROUNDED},
    {"rounded", CALL_EVALUATE, SHAPE_PLANES, FAMILY_EXTREME, ROUNDED},
    {"complex", CALL_EVALUATE, SHAPE_POINTS, FAMILY_RANDOM, FAST, .is_complex = true,
     .has_bounds = true},
    {"complex", CALL_EVALUATE, SHAPE_PLANES, FAMILY_RANDOM, FAST, .is_complex = true,
     .derivative_count = 2},
    {"complex", CALL_EVALUATE, SHAPE_ROWS, FAMILY_CANCELLING, COMPENSATED, .is_complex = true,
     .has_bounds = true},
    {"slope", CALL_SLOPE, SHAPE_ROWS, FAMILY_RANDOM, FAST},
    {"split", CALL_EVALUATE, SHAPE_POINTS, FAMILY_LONG, FAST, .split = 24, .has_bounds = true},
    {"solve", CALL_SOLVE, SHAPE_POINTS, FAMILY_RISING, FAST, .has_interval = true},
    {"solve", CALL_SOLVE, SHAPE_PLANES, FAMILY_RISING, .has_interval = true, .is_mapped = true},
    {"solve", CALL_SOLVE, SHAPE_ROWS, FAMILY_RANDOM, .has_guesses = true},
    {"solve", CALL_SOLVE, SHAPE_ROWS, FAMILY_FACTORED, .has_guesses = false},
    {"aberth", CALL_ROOTS, SHAPE_ROWS, FAMILY_RANDOM, FAST},
    {"aberth", CALL_ROOTS, SHAPE_PLANES, FAMILY_FACTORED, .real_only = false},
    {"aberth", CALL_ROOTS, SHAPE_POINTS, FAMILY_RANDOM, .real_only = true},
    {"aberth", CALL_ROOTS, SHAPE_ROWS, FAMILY_RANDOM, .is_complex = true},
    {"deflation", CALL_ROOTS, SHAPE_PLANES, FAMILY_RANDOM, FAST, DEFLATION},
    {"deflation", CALL_ROOTS, SHAPE_ROWS, FAMILY_FACTORED, DEFLATION, .has_interval = true},
    {0}};
