/* The slots and tables of the kernels for several variables. */
#ifndef HORNER_KERNELS_MULTIVARIATE_INTERFACE_H
#define HORNER_KERNELS_MULTIVARIATE_INTERFACE_H

#include "kernels/interface.h"

enum {
    MOST_VARIABLES = 4
};

/* Operands. */
enum {
    COORDINATES = FIRST_OWN_OPERAND,             /* a slot for each variable */
    NESTING_PLAN = COORDINATES + MOST_VARIABLES, /* a table of int32_t */
    NESTING_SETTINGS,                            /* a table of reals */
    NESTED_VALUES,
    NESTED_BOUNDS,
    NESTED_GRADIENTS,
    /* Inversion gives some of these slots other uses. */
    MAP_TARGETS = COORDINATES,     /* two slots */
    MAP_GUESSES = COORDINATES + 2, /* two slots, or none */
    MAP_SOLUTIONS = NESTED_VALUES, /* two columns */
    MAP_ERRORS = NESTED_BOUNDS,
    MAP_ITERATIONS = NESTED_GRADIENTS,
    MAP_IMAGES = NESTED_VALUES /* of the forward map: two columns, which may be f32 in any task */
};

/* Integers. */
enum {
    VARIABLE_COUNT,
    LINE_COUNT,
    /* A map has these instead. */
    MAP_LINE_COUNTS = 0, /* of P, Q and D, which follow one another; D has none if it is 1 */
    MAP_SIDE_COUNT = MAP_LINE_COUNTS + 3,
    MAP_ITERATION_LIMIT,
    MAP_FLAGS
};

/* The bits of MAP_FLAGS. */
enum {
    MAP_ANYWHERE = 1,
    MAP_HAS_HULL = 2,
    MAP_HAS_CAMERA = 4,
    MAP_IS_EQUIDISTANT = 8,
    MAP_USES_LENS_FORM = 16
};

/* Reals. */
enum {
    MAP_TOLERANCE = FIRST_OWN_REAL
};

/* A plan is nested Horner written out as lines. Level 0 is the last variable, level 1 the one
 * before it, and so on. A line is a polynomial in level 0's variable. Its value is the next
 * coefficient of level 1; if that was level 1's last, that sum is the next coefficient of level 2;
 * and so on through LINE_CARRIES levels. */
enum {
    LINE_TERMS, /* at least 1 */
    LINE_CARRIES,
    LINE_COLUMNS /* that many columns of COEFFICIENTS, from the highest power down */
};

enum {
    ABSENT_TERM = -1 /* in place of a column */
};

/* NESTING_SETTINGS starts with these for each variable. */
enum {
    VARIABLE_OFFSET,
    VARIABLE_SCALE,
    VARIABLE_FLOOR, /* as MAP_FLOOR */
    VARIABLE_SETTINGS
};

enum {
    SIDE_DISTANCE = 2,
    SIDE_COLUMNS
};

enum {
    HULL_SIDES = 64,
    SERIES_TERMS = 15
};

/* A map that is a lens also has a short form, which agrees with it to within rounding. Part k is
 *
 *     c + (lx x + ly y) N(s) / D(s) + qxx x^2 + qxy x y + qyy y^2 + qss s^2,   s = x^2 + y^2.
 *
 * It costs a fraction of the expanded terms. No proof rests on it. */
enum {
    LENS_CONSTANT,
    LENS_X,
    LENS_Y,
    LENS_XX,
    LENS_XY,
    LENS_YY,
    LENS_SS,
    LENS_PART_SIZE,
    LENS_RADIAL_TERMS = 5,
    LENS_NUMERATOR = 2 * LENS_PART_SIZE, /* from the constant up */
    LENS_DENOMINATOR = LENS_NUMERATOR + LENS_RADIAL_TERMS,
    LENS_FORM_SIZE = LENS_DENOMINATOR + LENS_RADIAL_TERMS
};

/* The square of the largest angle from the axis, just under pi, that a camera's series serve. */
#define MOST_SQUARED_ANGLE 9.75F

/* A map's settings go on with these. Points are in t. The task's degree is the highest total degree
 * of P, Q and D. COEFFICIENTS has an element for each column of the plan, in order; for the
 * inverse, it has 0 for the constants. */
enum {
    MAP_CONSTANTS = 2 * VARIABLE_SETTINGS, /* P(0), Q(0) and D(0) */
    MAP_ORIGIN_IMAGE = MAP_CONSTANTS + 3,  /* of t = 0; NaN unless it is exact */
    MAP_CENTRE = MAP_ORIGIN_IMAGE + 2,
    MAP_CENTRE_IMAGE = MAP_CENTRE + 2,
    MAP_CENTRE_INVERSE = MAP_CENTRE_IMAGE + 2, /* of the Jacobian, by rows; else the identity */
    MAP_LARGER_SCALE = MAP_CENTRE_INVERSE + 4,
    MAP_OVER_SMALLER_SCALE, /* rounded up */
    MAP_CAMERA,             /* by rows */
    MAP_CAMERA_INVERSE = MAP_CAMERA + 9,
    /* The Taylor series of cos a, sin a / a and atan a / a in a^2, from the highest power down. */
    MAP_COSINE_SERIES = MAP_CAMERA_INVERSE + 9,
    MAP_SINE_SERIES = MAP_COSINE_SERIES + SERIES_TERMS,
    MAP_ARCTANGENT_SERIES = MAP_SINE_SERIES + SERIES_TERMS,
    MAP_LENS_FORM = MAP_ARCTANGENT_SERIES + SERIES_TERMS,
    /* Two polygons, as in horner_map_summary; a normal's parts are at most 1 in size. The hull lies
     * round MAP_CENTRE_IMAGE, and is_in_polygon passes the image of every point of the region. */
    MAP_HULL = MAP_LENS_FORM + LENS_FORM_SIZE,
    MAP_SIDES = MAP_HULL + HULL_SIDES * SIDE_COLUMNS
};

#endif
