/* Targets as instruments give them: repeated, sorted, and exactly on the value at a knot or an end.
 * A batch must give each the results that it gets alone. */
#include "forms.h"

enum {
    ROWS = 600,
    KNOTS = 40
};

typedef struct answers {
    double x[ROWS], errors[ROWS];
    int32_t iterations[ROWS];
    uint8_t statuses[ROWS];
    horner_report report;
} answers;

/* Adds to the context's report, which it then copies. */
static void solve_some(horner_context *context, const horner_curve *curve,
                       horner_solve_options options, const double *y, int first, int count,
                       answers *found)
{
    options.size = sizeof options;
    horner_points targets = horner_array(HORNER_F64, y + first, count);
    horner_solutions results = {.size = sizeof results,
                                .x = {found->x + first, 0},
                                .errors = {found->errors + first, 0},
                                .iterations = {found->iterations + first, 0},
                                .statuses = {found->statuses + first, 0}};
    SUCCEEDS(context, horner_curve_solve(context, curve, &targets, NULL, &options, &results));
    found->report.size = sizeof found->report;
    SUCCEEDS(context, horner_get_report(context, &found->report));
}

static bool have_same_bits(const void *a, const void *b, size_t bytes)
{
    return memcmp(a, b, bytes) == 0;
}

/* Returns the report of the batch on `cpu`. */
static horner_report check_against_lone_rows(const horner_curve *curve,
                                             horner_solve_options options, const double *y)
{
    static answers alone, together;
    horner_reset_report(setup(1));
    for (int row = 0; row < ROWS; row++)
        solve_some(setup(1), curve, options, y, row, 1, &alone);
    for (int index = setup_count() - 1; index >= 1; index--) {
        horner_reset_report(setup(index));
        solve_some(setup(index), curve, options, y, 0, ROWS, &together);
        CHECK(have_same_bits(&alone, &together, offsetof(answers, report)), "%s differs",
              setup_name(index));
        CHECK(together.report.near_end_rows == alone.report.near_end_rows &&
                  together.report.nearly_real_rows == alone.report.nearly_real_rows,
              "%s counts other rows", setup_name(index));
    }
    return together.report;
}

static horner_curve *curve_of(horner_polynomials pieces, int32_t knots_to_upper)
{
    horner_curve_options form = {.size = sizeof form, .knots_to_upper = knots_to_upper};
    horner_curve *curve;
    SUCCEEDS(setup(1), horner_curve_create(setup(1), &pieces, &form, &curve));
    return curve;
}

/* Quadratics in x - knot, each of which starts at the rounded value at which the last one ends. */
typedef struct spline {
    double knots[KNOTS + 1], ranges[2 * KNOTS], coefficients[3 * KNOTS];
} spline;

static horner_polynomials draw_spline(test_random *random, double direction, spline *own)
{
    double value = 0.1;
    own->knots[0] = -3;
    for (int64_t piece = 0; piece < KNOTS; piece++) {
        double width = (double)random_between(random, 2, 9) / 16,
               *c = own->coefficients + 3 * piece;
        own->ranges[2 * piece] = own->knots[piece];
        own->ranges[2 * piece + 1] = own->knots[piece + 1] = own->knots[piece] + width;
        c[0] = value;
        c[1] = direction * random_uniform(random, 1, 2);
        c[2] = random_uniform(random, -0.3, 0.3);
        value += width * (c[1] + width * c[2]);
    }
    horner_polynomials pieces = horner_rows(HORNER_F64, own->coefficients, KNOTS, 2);
    pieces.ranges = own->ranges;
    pieces.offsets = (horner_column){own->knots, KNOTS, 1, HORNER_EACH_POLYNOMIAL};
    return pieces;
}

static void the_value_at_a_knot_gives_the_knot(void)
{
    test_random random = {161};
    for (int direction = -1; direction <= 1; direction += 2) {
        spline own;
        horner_curve *curve = curve_of(draw_spline(&random, direction, &own), 1);
        double y[KNOTS];
        for (int64_t piece = 0; piece < KNOTS; piece++)
            y[piece] = own.coefficients[3 * piece];
        EACH_SETUP (index) {
            static answers found;
            horner_reset_report(setup(index));
            solve_some(setup(index), curve, (horner_solve_options){0}, y, 0, KNOTS, &found);
            for (int row = 0; row < KNOTS; row++)
                CHECK(found.statuses[row] == HORNER_ROW_OK && found.x[row] == own.knots[row] &&
                          found.errors[row] == 0,
                      "%s gave %a for %a", setup_name(index), found.x[row], own.knots[row]);
            CU_ASSERT(index == 0 || found.report.rung_rows[2] == 0);
        }
        horner_curve_destroy(curve);
    }
}

/* The line passes the level of the plateau just before its knot, and that root is not given up. */
static void a_plateau_takes_no_target_from_the_piece_before(void)
{
    horner_polynomials pieces = horner_rows(HORNER_F64, (double[]){0, 1 + 0x1p-51, 1, 0}, 2, 1);
    pieces.ranges = (double[]){0, 1, 1, 2};
    pieces.offsets = (horner_column){(double[]){0, 1}, 2, 1, HORNER_EACH_POLYNOMIAL};
    horner_curve *curve = curve_of(pieces, 1);
    static answers found;
    solve_some(setup(1), curve, (horner_solve_options){0}, (double[]){1}, 0, 1, &found);
    CU_ASSERT(found.statuses[0] == HORNER_ROW_OK &&
              fabs(found.x[0] - (1 - 0x1p-51)) <= found.errors[0] + 0x1p-100);
    horner_curve_destroy(curve);
}

/* A knot that belongs to the lower piece leaves its value in a gap about half of the time, and
 * the rule for knots then answers. */
static void repeated_knots_climb_once(void)
{
    test_random random = {162};
    spline own;
    horner_curve *curve = curve_of(draw_spline(&random, 1, &own), 0);
    double y[ROWS];
    for (int row = 0; row < ROWS; row++)
        y[row] = own.coefficients[3 * random_between(&random, 0, 11)];
    for (horner_pick pick = HORNER_PICK_ALL; pick <= HORNER_PICK_SMALLEST; pick++) {
        horner_report report =
            check_against_lone_rows(curve, (horner_solve_options){.pick = pick}, y);
        CU_ASSERT(report.near_end_rows == 0 && report.rung_rows[2] > 0 &&
                  report.rung_rows[2] <= 12);
    }
    horner_curve_destroy(curve);
}

/* (x - 0.7)^2 just misses 0 once its coefficients are rounded. The other targets are about its
 * value at 2. */
static void repeated_misses_are_all_counted(void)
{
    test_random random = {163};
    horner_curve *curve = curve_of(horner_rows(HORNER_F64, (double[]){0.49, -1.4, 1}, 1, 2), 0);
    const double levels[] = {0, 1.69, 1.69 + 0x1p-51, 1.69 - 0x1p-51, 0.25, NAN};
    double y[ROWS];
    int64_t zeros = 0;
    for (int row = 0; row < ROWS; row++) {
        y[row] = levels[random_between(&random, 0, 5)];
        zeros += y[row] == 0;
    }
    horner_report report =
        check_against_lone_rows(curve, (horner_solve_options){.has_interval = 1, .high = 2}, y);
    CU_ASSERT(report.nearly_real_rows == zeros && report.near_end_rows > 0);
    horner_curve_destroy(curve);
}

/* Longer intervals have more stretches, so their records are read from a narrow window, a wide one
 * and the table. Rows that lie close together share one record. */
static void every_way_to_a_record_gives_the_same_bits(void)
{
    test_random random = {164};
    const double cubic[] = {0, 1, 0, 1}, ends[] = {0.5, 4, 3000};
    horner_curve *curve = curve_of(horner_rows(HORNER_F64, cubic, 1, 3), 0);
    for (int i = 0; i < 3; i++) {
        double y[ROWS];
        for (int row = 0; row < ROWS; row++) {
            double x =
                ends[i] * (row < ROWS / 2 ? random_uniform(&random, 0, 1) : 0.9 + 1e-6 * row);
            y[row] = x + x * x * x;
        }
        horner_report report = check_against_lone_rows(
            curve, (horner_solve_options){.has_interval = 1, .high = ends[i]}, y);
        CU_ASSERT(report.rung_rows[0] == ROWS && report.rung_rows[1] == 0);
    }
    horner_curve_destroy(curve);
}

/* Each line has its own slope. Even rows miss the end by a rounding, and odd ones by far more. */
static void own_polynomials_report_a_near_end(void)
{
    test_random random = {165};
    double lines[2 * ROWS], y[ROWS], x[ROWS];
    for (int64_t row = 0; row < ROWS; row++) {
        lines[2 * row] = 0;
        lines[2 * row + 1] = ldexp(random_uniform(&random, 1, 2), (int)row - ROWS / 2);
        y[row] = 0.3 * lines[2 * row + 1];
        y[row] = row % 2 == 0 ? nextafter(y[row], INFINITY) : y[row] * (1 + 0x1p-44);
    }
    horner_polynomials own = horner_rows(HORNER_F64, lines, ROWS, 1);
    horner_points targets = horner_array(HORNER_F64, y, ROWS);
    horner_solutions results = {.size = sizeof results, .x = {x, 0}};
    for (horner_pick pick = HORNER_PICK_ALL; pick <= HORNER_PICK_SMALLEST; pick++) {
        horner_solve_options options = {.size = sizeof options,
                                        .pairing = HORNER_PAIR,
                                        .has_interval = 1,
                                        .high = 0.3,
                                        .pick = pick};
        horner_report report = {.size = sizeof report};
        horner_reset_report(setup(1));
        SUCCEEDS(setup(1), horner_solve(setup(1), &own, &targets, &options, &results));
        SUCCEEDS(setup(1), horner_get_report(setup(1), &report));
        CU_ASSERT_EQUAL(report.near_end_rows, ROWS / 2);
    }
}

int main(void)
{
    return RUN_TESTS(TEST(the_value_at_a_knot_gives_the_knot),
                     TEST(a_plateau_takes_no_target_from_the_piece_before),
                     TEST(repeated_knots_climb_once), TEST(repeated_misses_are_all_counted),
                     TEST(every_way_to_a_record_gives_the_same_bits),
                     TEST(own_polynomials_report_a_near_end));
}
