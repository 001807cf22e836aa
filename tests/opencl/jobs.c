#include "opencl/jobs.h"

#include <horner/measure.h>

#include <stdlib.h>

/* A variant of evaluate: these flags, and DERIVATIVE times the number of derivatives. */
enum {
    BOUNDED = 1,
    COMPENSATED = 2,
    COMPLEX = 4,
    SERIES = 8, /* Chebyshev's on a domain or, with other flags, Legendre's */
    DERIVATIVE = 16
};

/* The variants of solve. */
enum {
    FROM_GUESSES,
    IN_AN_INTERVAL,
    IN_PIECES,
    OF_A_SERIES
};

/* A variant of roots: COMPENSATED, COMPLEX and these. */
enum {
    REAL_ROOTS = 8,
    DEFLATION = 16,
    LEGENDRE_SERIES = 32,
    IN_INTERVAL = 64
};

enum {
    /* Statistics go through their kernel in blocks of 32768 values. */
    SUMMARISED_ROWS = 32768 + 77
};

static horner_status evaluate(workbench *bench, int variant)
{
    bool complex = (variant & COMPLEX) != 0;
    horner_evaluate_options options = {
        .pairing = bench->shape.pairing,
        .accuracy = variant & COMPENSATED ? HORNER_ACCURACY_COMPENSATED : HORNER_ACCURACY_FAST,
        .derivative_count = variant / DERIVATIVE};
    horner_evaluation results = {0};
    if (variant != 0)
        results.statuses = bench_output(bench, 1, 1);
    results.values = bench_numbers(bench, complex, 1);
    horner_points points = bench_points(bench, complex);
    if (variant & BOUNDED)
        results.bounds = bench_numbers(bench, false, 1);
    if (options.derivative_count > 0)
        results.derivatives = bench_numbers(bench, complex, options.derivative_count);
    horner_polynomials polynomials = bench_polynomials(bench, complex && bench->shape.seed % 2);
    if (variant & SERIES) {
        polynomials.basis = variant == SERIES ? HORNER_BASIS_CHEBYSHEV : HORNER_BASIS_LEGENDRE;
        polynomials.offset = polynomials.scale = 0;
        polynomials.domain_low = -1.3;
        polynomials.domain_high = 0.01;
    }
    return horner_evaluate(bench->context, &polynomials, &points, &options, &results);
}

enum {
    CURVE_VALUES,
    CURVE_BOUNDS,
    CURVE_COMPONENTS /* with a derivative */
};

/* Three functions in Chebyshev pieces of mixed degrees, and some keys that name none. */
static horner_status curve(workbench *bench, int variant)
{
    static const double ranges[] = {-1, -0.2, -0.2, 0.1, 0.3, 0.31, 0.31, 1, -2, 2, 0, 1};
    static const int64_t starts[] = {0, 1, 3, 9, 13, 22, 24}, first_pieces[] = {0, 4, 5, 6};
    horner_points coefficients = bench_array(bench, false, starts[6]);
    horner_polynomials pieces = horner_rows(coefficients.type, coefficients.data, 6, 0);
    pieces.power_stride = coefficients.stride;
    pieces.ranges = ranges;
    pieces.basis = HORNER_BASIS_CHEBYSHEV;
    pieces.domain_low = -1.3;
    pieces.domain_high = 2.1;
    horner_curve_options options = {
        .starts = starts, .function_count = 3, .first_pieces = first_pieces};
    const int64_t width = variant == CURVE_COMPONENTS ? 3 : 1;
    horner_evaluation results = {.statuses = bench_output(bench, 1, width)};
    results.values = bench_numbers(bench, false, width);
    if (variant == CURVE_BOUNDS)
        results.bounds = bench_numbers(bench, false, 1);
    if (variant == CURVE_COMPONENTS)
        results.derivatives = bench_numbers(bench, false, width);
    horner_points points = bench_points(bench, false);
    int32_t *keys = calloc((size_t)bench->shape.points + 1, sizeof *keys);
    for (int64_t i = 0; keys != NULL && i < bench->shape.points; i++)
        keys[i] = (int32_t)(i * i % 11 % 5 - 1);
    horner_curve *prepared = NULL;
    horner_status status = horner_curve_create(bench->context, &pieces, &options, &prepared);
    if (status == HORNER_OK && variant == CURVE_COMPONENTS)
        status = horner_curve_evaluate_components(
            bench->context, prepared, &points, 0, width, HORNER_INTERLEAVED,
            &(horner_evaluate_options){.derivative_count = 1}, &results);
    else if (status == HORNER_OK)
        status = horner_curve_evaluate(bench->context, prepared, &points, keys, NULL, &results);
    horner_curve_destroy(prepared);
    free(keys);
    return status;
}

static horner_status summarise_grid(workbench *bench, int points)
{
    horner_polynomials polynomials = bench_polynomials(bench, false);
    horner_points grid = horner_linear_grid(polynomials.type, -1.1, 0.9, points);
    horner_evaluation results = {.statistics = &bench->statistics};
    return horner_evaluate(bench->context, &polynomials, &grid, NULL, &results);
}

static horner_status summarise(workbench *bench, int with_values)
{
    horner_polynomials polynomials = bench_polynomials(bench, false);
    horner_points points = bench_points(bench, false);
    horner_evaluation results = {.statistics = &bench->statistics};
    if (with_values)
        results.values = bench_numbers(bench, false, 1);
    return horner_evaluate(bench->context, &polynomials, &points, NULL, &results);
}

static horner_status split(workbench *bench, int chains)
{
    horner_polynomials polynomials = bench_polynomials(bench, false);
    horner_points points = bench_points(bench, false);
    horner_evaluation results = {.values = bench_numbers(bench, false, 1)};
    results.bounds = bench_numbers(bench, false, 1);
    horner_evaluate_options options = {.pairing = bench->shape.pairing, .split = chains};
    return horner_evaluate(bench->context, &polynomials, &points, &options, &results);
}

static horner_status slope(workbench *bench, int variant)
{
    (void)variant;
    horner_polynomials polynomials = bench_polynomials(bench, false);
    horner_points points = bench_points(bench, false);
    horner_points to = bench_array(bench, false, bench->shape.seed % 2 ? bench->shape.points : 1);
    horner_slopes results = {.values = bench_numbers(bench, false, 1)};
    results.slopes = bench_numbers(bench, false, 1);
    horner_slope_options options = {.pairing = bench->shape.pairing};
    return horner_slope(bench->context, &polynomials, &points, &to, &options, &results);
}

/* A rising cubic on [-1, 1]: alone, in two pieces, or as a series. The targets reach past its ends.
 */
static horner_status invert(workbench *bench, int variant)
{
    static const double ranges[] = {-1, 0.25, 0.25, 1};
    static const double wide[] = {0.1, 1, 0.2, 0.03, 0.1, 1, 0.2, 0.03};
    static const float narrow[] = {0.1F, 1, 0.2F, 0.03F, 0.1F, 1, 0.2F, 0.03F};
    horner_solutions results = {.statuses = bench_output(bench, 1, 1)};
    results.x = bench_numbers(bench, false, 1);
    results.errors = bench_numbers(bench, false, 1);
    horner_points targets = bench_points(bench, false);
    horner_polynomials cubic =
        horner_rows(targets.type, bench->shape.f32 ? (const void *)narrow : wide,
                    variant == IN_PIECES ? 2 : 1, 3);
    cubic.ranges = variant == IN_PIECES ? ranges : NULL;
    cubic.basis = variant == OF_A_SERIES ? HORNER_BASIS_LEGENDRE : HORNER_BASIS_MONOMIAL;
    horner_solve_options options = {
        .accuracy = HORNER_ACCURACY_FAST, .has_interval = 1, .low = -1, .high = 1};
    return horner_solve(bench->context, &cubic, &targets, &options, &results);
}

/* Even degrees leave some rows without a root, and those climb to the compensated kernel. */
static horner_status solve(workbench *bench, int variant)
{
    bool in_interval = variant != FROM_GUESSES;
    horner_solutions results = {.statuses = bench_output(bench, 1, 1)};
    results.x = bench_numbers(bench, false, 1);
    results.iterations = bench_output(bench, sizeof(int32_t), 1);
    results.errors = bench_numbers(bench, false, 1);
    horner_points targets = bench_points(bench, false);
    horner_points guesses = bench_array(bench, false, bench_rows(bench));
    horner_polynomials polynomials = bench_polynomials(bench, false);
    if (variant == OF_A_SERIES)
        polynomials.basis = HORNER_BASIS_CHEBYSHEV;
    horner_solve_options options = {.pairing = bench->shape.pairing,
                                    .accuracy = HORNER_ACCURACY_COMPENSATED,
                                    .tolerance = bench->shape.f32 ? 4e-7 : 8e-16,
                                    .has_interval = in_interval,
                                    .low = in_interval ? -3 : 0,
                                    .high = in_interval ? 2.5 : 0,
                                    .guesses = in_interval ? NULL : &guesses};
    return horner_solve(bench->context, &polynomials, &targets, &options, &results);
}

static horner_status basins(workbench *bench, int variant)
{
    (void)variant;
    static const double cube[] = {-1, 0, 0, 1};
    static const double roots[] = {1, 0, -0.5, 0.8660254037844386, -0.5, -0.8660254037844386};
    static const float narrow_cube[] = {-1, 0, 0, 1};
    static const float narrow_roots[] = {1, 0, -0.5F, 0.8660254F, -0.5F, -0.8660254F};
    bool f32 = bench->shape.f32;
    horner_polynomials polynomial =
        horner_rows(bench_type(bench, false), f32 ? (const void *)narrow_cube : cube, 1, 3);
    horner_points targets =
        horner_array(bench_type(bench, true), f32 ? (const void *)narrow_roots : roots, 3);
    horner_points starts = bench_points(bench, true);
    horner_basin_map results = {.root_indices = bench_output(bench, sizeof(int32_t), 1)};
    results.iterations = bench_output(bench, sizeof(int32_t), 1);
    horner_basins_options options = {.max_iterations = 12};
    return horner_basins(bench->context, &polynomial, &targets, &starts, &options, &results);
}

/* A tolerance near the spacing of the numbers sends rows up to the compensated kernels. */
static horner_status roots(workbench *bench, int variant)
{
    int64_t degree = bench->shape.degree;
    bool real_only = (variant & REAL_ROOTS) != 0;
    horner_root_sets results = {.statuses = bench_output(bench, 1, 1)};
    results.counts = bench_output(bench, sizeof(int32_t), 1);
    results.roots = bench_numbers(bench, !real_only, degree);
    results.errors = bench_numbers(bench, false, degree);
    results.multiplicities = bench_output(bench, sizeof(int32_t), degree);
    horner_points targets = bench_points(bench, false);
    horner_polynomials polynomials = bench_polynomials(bench, (variant & COMPLEX) != 0);
    polynomials.basis = variant & LEGENDRE_SERIES ? HORNER_BASIS_LEGENDRE : HORNER_BASIS_MONOMIAL;
    /* The kernels for an interval take no mapping, and these jobs are there to run them. */
    if (variant & IN_INTERVAL)
        polynomials.offset = polynomials.scale = 0;
    double tight = bench->shape.f32 ? 2e-7 : 4e-16;
    horner_roots_options options = {
        .pairing = bench->shape.pairing,
        .accuracy = variant & COMPENSATED ? HORNER_ACCURACY_COMPENSATED : HORNER_ACCURACY_FAST,
        .tolerance = variant & COMPENSATED ? tight : 0,
        .method = variant & DEFLATION ? HORNER_METHOD_DEFLATION : HORNER_METHOD_ABERTH,
        .real_only = real_only,
        .has_interval = (variant & IN_INTERVAL) != 0,
        .low = variant & IN_INTERVAL ? -1 : 0,
        .high = variant & IN_INTERVAL ? 2 : 0};
    return horner_roots(bench->context, &polynomials, &targets, &options, &results);
}

static horner_status arithmetic(workbench *bench, int rounds)
{
    horner_points points =
        horner_linear_grid(bench_type(bench, false), -0.5, -0.1, bench_rows(bench));
    return horner_probe_arithmetic(bench->context, &points, rounds, bench_numbers(bench, false, 1));
}

static horner_status memory(workbench *bench, int variant)
{
    (void)variant;
    horner_polynomials polynomials = bench_polynomials(bench, false);
    polynomials.offset = polynomials.scale = 0;
    return horner_probe_memory(bench->context, &polynomials, bench_numbers(bench, false, 1));
}

static horner_status terms(workbench *bench, int powers)
{
    horner_polynomials polynomials = bench_polynomials(bench, false);
    horner_points points = bench_points(bench, false);
    return horner_evaluate_terms(bench->context, &polynomials, &points, (horner_powers)powers,
                                 bench_numbers(bench, false, 1));
}

/* The points of a shape along the last of `variables` axes. */
static horner_coordinates coordinates_of(workbench *bench, int variables)
{
    horner_coordinates made = {.type = bench_type(bench, false), .is_grid = bench->shape.grid};
    for (int v = 0; v < variables; v++) {
        int64_t count = made.is_grid && v + 1 < variables ? 1 : bench->shape.points;
        horner_points axis = bench_array(bench, false, v == 2 && variables > 3 ? 1 : count);
        made.axes[v] = (horner_axis){.data = axis.data, .count = axis.count, .stride = axis.stride};
    }
    return made;
}

static horner_status several_variables(workbench *bench, int variant)
{
    static const int32_t powers[] = {0, 0, 0, 0, 1, 2, 0, 1, 0, 3, 1, 0, 2, 0, 2, 1, 1, 1, 2, 2};
    int variables = 2 + (int)(bench->shape.seed % 3);
    int32_t used[5 * HORNER_MAX_VARIABLES];
    for (int i = 0; i < 5 * variables; i++)
        used[i] = powers[i / variables * HORNER_MAX_VARIABLES + i % variables];
    horner_evaluation results = {.statuses = bench_output(bench, 1, 1)};
    results.values = bench_numbers(bench, false, 1);
    if (variant & BOUNDED) {
        results.bounds = bench_numbers(bench, false, 1);
        results.derivatives = bench_numbers(bench, false, variables);
    }
    horner_coordinates points = coordinates_of(bench, variables);
    horner_polynomials rows = bench_polynomials(bench, false);
    horner_multivariate terms = horner_terms(rows.type, variables, rows.coefficients, used, 5);
    terms.count = rows.count;
    terms.stride = rows.stride;
    terms.term_stride = rows.power_stride;
    terms.offsets[0] = rows.offset;
    terms.scales[1] = rows.scale;
    horner_multivariate_options options = {.pairing = bench->shape.pairing};
    return horner_multivariate_evaluate(bench->context, &terms, &points, &options, &results);
}

/* A barrel lens, whose fold leaves some targets with no solution and some with a far one. A
 * `fisheye` also has a denominator and a camera. */
static horner_status make_lens(workbench *bench, bool fisheye, horner_map **map)
{
    static const double wide[] = {1, -0.125, -0.125, 1, 0.0625, 0.03125};
    static const float narrow[] = {1, -0.125F, -0.125F, 1, 0.0625F, 0.03125F};
    static const int32_t powers[3][6] = {
        {1, 0, 3, 0, 1, 2}, {0, 1, 0, 3, 2, 1}, {0, 0, 2, 0, 0, 2}};
    static const double camera[] = {2, 0, 1, 0, 2, 0.5, -0.5, 0, 0.75};
    horner_multivariate parts[3];
    for (int k = 0; k < 3; k++) {
        int first = k == 2 ? 3 : 0;
        parts[k] = horner_terms(bench_type(bench, false), 2,
                                bench->shape.f32 ? (const void *)&narrow[first] : &wide[first],
                                powers[k], 3);
        parts[k].offsets[0] = bench->shape.mapped && !fisheye ? 0.3 : 0;
        parts[k].scales[1] = bench->shape.mapped && !fisheye ? 1.7 : 0;
    }
    horner_map_options options = {.denominator = &parts[2], .camera = camera, .equidistant = 1};
    return horner_map_create(bench->context, &parts[0], &parts[1], fisheye ? &options : NULL, map);
}

static horner_status distort(workbench *bench, int fisheye)
{
    horner_map_images results = {.statuses = bench_output(bench, 1, 1), .in_f32 = fisheye};
    results.values =
        fisheye ? bench_output(bench, sizeof(float), 2) : bench_numbers(bench, false, 2);
    horner_coordinates points = coordinates_of(bench, 2);
    horner_map *map = NULL;
    horner_status status = make_lens(bench, fisheye, &map);
    if (status == HORNER_OK)
        status = horner_map_evaluate(bench->context, map, &points, &results);
    horner_map_destroy(map);
    return status;
}

static horner_status undistort(workbench *bench, int fisheye)
{
    horner_solutions results = {.statuses = bench_output(bench, 1, 1)};
    results.x = bench_numbers(bench, false, 2);
    results.iterations = bench_output(bench, sizeof(int32_t), 1);
    results.errors = bench_numbers(bench, false, 1);
    horner_coordinates targets = coordinates_of(bench, 2);
    horner_invert_options options = {.max_iterations = 12};
    horner_map *map = NULL;
    horner_status status = make_lens(bench, fisheye, &map);
    if (status == HORNER_OK)
        status = horner_map_invert(bench->context, map, &targets, &options, &results);
    horner_map_destroy(map);
    return status;
}

const job JOBS[] = {
    {"values", evaluate, .variant = 0},
    {"bounds", evaluate, .variant = BOUNDED},
    {"compensated", evaluate, .variant = COMPENSATED | BOUNDED},
    {"complex", evaluate, .variant = COMPLEX | BOUNDED},
    {"complex compensated", evaluate, .variant = COMPLEX | COMPENSATED | BOUNDED},
    {"one derivative", evaluate, .variant = DERIVATIVE},
    {"two derivatives", evaluate, .variant = 2 * DERIVATIVE},
    {"five derivatives", evaluate, .variant = 5 * DERIVATIVE},
    {"complex derivatives", evaluate, .variant = COMPLEX | 3 * DERIVATIVE},
    {"statistics", summarise, .variant = false, .degree = 1, .rows = SUMMARISED_ROWS,
     .is_costly = true},
    {"statistics and values", summarise, .variant = true, .degree = 1, .rows = SUMMARISED_ROWS,
     .adds_no_kernel = true},
    {"statistics of a grid", summarise_grid, .variant = 38400 + 77, .degree = 1, .rows = 1,
     .is_costly = true},
    {"chebyshev", evaluate, .variant = SERIES},
    {"legendre compensated", evaluate, .variant = SERIES | COMPENSATED | BOUNDED},
    {"legendre derivatives", evaluate, .variant = SERIES | DERIVATIVE, .adds_no_kernel = true},
    {"curve", curve, .variant = CURVE_VALUES, .is_solitary = true},
    {"components of a curve", curve, .variant = CURVE_COMPONENTS, .is_solitary = true},
    {"curve with bounds", curve, .variant = CURVE_BOUNDS, .is_solitary = true,
     .adds_no_kernel = true},
    {"split", split, .variant = 4, .degree = 13},
    {"slope", slope, .variant = 0},
    {"solve", solve, .variant = FROM_GUESSES, .degree = 4},
    {"solve in an interval", solve, .variant = IN_AN_INTERVAL, .degree = 5},
    {"solve a series", solve, .variant = OF_A_SERIES, .degree = 4},
    {"invert", invert, .variant = IN_AN_INTERVAL, .is_solitary = true},
    {"invert pieces", invert, .variant = IN_PIECES, .is_solitary = true},
    {"invert a series", invert, .variant = OF_A_SERIES, .is_solitary = true},
    {"basins", basins, .is_solitary = true},
    {"quadratics", roots, .variant = 0, .degree = 2},
    {"cubics", roots, .variant = REAL_ROOTS, .degree = 3, .is_slow_to_build = true},
    {"quartics", roots, .variant = 0, .degree = 4, .is_costly = true, .is_slow_to_build = true},
    {"complex roots", roots, .variant = COMPLEX | COMPENSATED, .degree = 2, .is_costly = true,
     .is_slow_to_build = true},
    {"quintics", roots, .variant = REAL_ROOTS, .degree = 5, .is_costly = true,
     .is_slow_to_build = true},
    {"sextics", roots, .variant = 0, .degree = 6, .is_costly = true, .is_slow_to_build = true},
    {"interval, degree 2", roots, .variant = REAL_ROOTS | IN_INTERVAL, .degree = 2,
     .is_costly = true, .is_slow_to_build = true},
    {"interval, degree 3", roots, .variant = REAL_ROOTS | IN_INTERVAL, .degree = 3,
     .is_costly = true, .is_slow_to_build = true},
    {"interval, degree 5", roots, .variant = REAL_ROOTS | IN_INTERVAL, .degree = 5,
     .is_costly = true, .is_slow_to_build = true},
    {"interval, degree 7", roots, .variant = REAL_ROOTS | IN_INTERVAL, .degree = 7,
     .is_costly = true, .is_slow_to_build = true},
    {"deflation", roots, .variant = DEFLATION | COMPENSATED, .degree = 3, .is_costly = true},
    {"sweeps", roots, .variant = 0, .degree = 65, .rows = 1, .is_costly = true},
    {"roots of complex series", roots, .variant = LEGENDRE_SERIES | COMPLEX, .degree = 3, .rows = 2,
     .is_costly = true},
    {"roots of series", roots, .variant = LEGENDRE_SERIES | COMPENSATED, .degree = 3,
     .is_costly = true, .is_slow_to_build = true},
    {"several variables", several_variables, .variant = 0, .degree = 4},
    {"gradients", several_variables, .variant = BOUNDED, .degree = 4},
    {"a map's inverse", undistort, .is_solitary = true, .is_costly = true,
     .is_slow_to_build = true},
    {"a fisheye's inverse", undistort, .variant = true, .is_solitary = true, .is_costly = true,
     .is_slow_to_build = true, .adds_no_kernel = true},
    {"a map", distort, .is_solitary = true},
    {"a fisheye", distort, .variant = true, .is_solitary = true, .adds_no_kernel = true},
    {"arithmetic", arithmetic, .variant = 2},
    {"memory", memory, .variant = 0},
    {"running powers", terms, .variant = HORNER_POWERS_RUNNING, .is_solitary = true},
    {"powers afresh", terms, .variant = HORNER_POWERS_AFRESH, .is_solitary = true},
    {.name = NULL}};

const job *find_job(const char *name)
{
    for (const job *which = JOBS; which->name != NULL; which++)
        if (strcmp(which->name, name) == 0)
            return which;
    abort();
}

job_shape shape_for(const job *which, job_shape wanted)
{
    if (which->degree != 0)
        wanted.degree = which->degree;
    if (which->rows != 0)
        wanted.points = which->rows;
    if (which->is_solitary || which->rows != 0)
        wanted.polynomials = 1;
    return wanted;
}
