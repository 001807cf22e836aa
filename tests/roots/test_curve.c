/* horner_curve_roots. */
#include "roots/problems.h"

#include <horner/curve.h>

#include <math.h>

enum {
    WIDTH = 8
};

typedef struct curve_row {
    double roots[WIDTH], errors[WIDTH], conditions[WIDTH];
    int32_t count;
    uint8_t status;
} curve_row;

static horner_context *context;

static horner_curve *make_curve_of(horner_polynomials pieces, horner_curve_options options)
{
    horner_curve *curve = NULL;
    options.size = sizeof options;
    CHECK(horner_curve_create(context, &pieces, &options, &curve) == HORNER_OK, "%s",
          horner_message(context));
    return curve;
}

static curve_row roots_at(const horner_curve *curve, const int32_t *key, double y,
                          horner_roots_options options, int64_t width)
{
    curve_row row;
    horner_points target = horner_array(HORNER_F64, &y, 1);
    horner_root_sets sets = {.size = sizeof sets,
                             .roots.data = row.roots,
                             .errors.data = row.errors,
                             .conditions.data = row.conditions,
                             .counts.data = &row.count,
                             .statuses.data = &row.status};
    options.size = sizeof options;
    CHECK(horner_curve_roots(context, curve, &target, key, &options, width, &sets) == HORNER_OK,
          "%s", horner_message(context));
    return row;
}

static void expect_roots(curve_row row, int count, const double *expected)
{
    CHECK(row.count == count && row.status == (count > 0 ? HORNER_ROW_OK : HORNER_ROW_NO_ROOT),
          "%d roots, not %d; status %d", row.count, count, row.status);
    for (int i = 0; i < count && row.count == count; i++)
        CHECK(fabs(row.roots[i] - expected[i]) <= row.errors[i], "%g, not %g", row.roots[i],
              expected[i]);
}

/* In x - lo: up from 0 to 2, down to 0, a jump to 5 and up to 6; after a gap, flat at 9. */
static horner_curve *make_zigzag(horner_curve_options options)
{
    static const double lines[][2] = {{0, 2}, {2, -2}, {5, 1}, {9, 0}};
    static const double ranges[][2] = {{0, 1}, {1, 2}, {2, 3}, {4, 5}};
    horner_polynomials pieces = horner_rows(HORNER_F64, lines, 4, 1);
    pieces.ranges = ranges[0];
    pieces.offsets = (horner_column){ranges, 4, 2, HORNER_EACH_POLYNOMIAL};
    return make_curve_of(pieces, options);
}

static void knots_belong_to_one_piece(void)
{
    const horner_roots_options all = {0};
    horner_curve *lower = make_zigzag((horner_curve_options){0});
    horner_curve *upper =
        make_zigzag((horner_curve_options){.knots_to_upper = 1, .extrapolate = 1});
    expect_roots(roots_at(lower, NULL, 1, all, WIDTH), 2, (double[]){0.5, 1.5});
    expect_roots(roots_at(lower, NULL, 2, all, WIDTH), 1, (double[]){1});
    expect_roots(roots_at(upper, NULL, 2, all, WIDTH), 1, (double[]){1});
    expect_roots(roots_at(lower, NULL, 0, all, WIDTH), 2, (double[]){0, 2});
    expect_roots(roots_at(upper, NULL, 0, all, WIDTH), 1, (double[]){0});
    expect_roots(roots_at(lower, NULL, 5, all, WIDTH), 0, NULL);
    expect_roots(roots_at(upper, NULL, 5, all, WIDTH), 1, (double[]){2});
    expect_roots(roots_at(lower, NULL, -4, all, WIDTH), 0, NULL);
    expect_roots(roots_at(upper, NULL, -4, all, WIDTH), 1, (double[]){-2});
    expect_roots(roots_at(upper, NULL, 6.5, all, WIDTH), 0, NULL);
    horner_curve_destroy(lower);
    horner_curve_destroy(upper);
}

static void intervals_picks_widths_and_bad_rows(void)
{
    horner_curve *curve = make_zigzag((horner_curve_options){0});
    const horner_roots_options all = {0}, early = {.has_interval = 1, .low = -1, .high = 1.25};
    const horner_roots_options near = {.pick = HORNER_PICK_NEAREST, .nearest_to = 1.125};
    expect_roots(roots_at(curve, NULL, 1, early, WIDTH), 1, (double[]){0.5});
    expect_roots(roots_at(curve, NULL, 9, early, WIDTH), 0, NULL);
    expect_roots(roots_at(curve, NULL, 1, (horner_roots_options){.pick = HORNER_PICK_SMALLEST}, 0),
                 1, (double[]){0.5});
    expect_roots(roots_at(curve, NULL, 1, (horner_roots_options){.pick = HORNER_PICK_LARGEST}, 0),
                 1, (double[]){1.5});
    curve_row row = roots_at(curve, NULL, 1, near, 0);
    expect_roots(row, 1, (double[]){1.5});
    /* The terms are 2, 1 and the target 1; the slope is 2. The root is good to 1e-12. */
    CU_ASSERT_DOUBLE_EQUAL(row.conditions[0], 4.0 / 2 / 1.5, 1e-11);
    row = roots_at(curve, NULL, 1, all, 1);
    CU_ASSERT(row.status == HORNER_ROW_OVERFLOW && row.count == 2 && isnan(row.roots[0]));
    expect_roots(roots_at(curve, NULL, 9, all, WIDTH), 2, (double[]){4, 5});
    horner_report report = {.size = sizeof report};
    CU_ASSERT(horner_get_report(context, &report) == HORNER_OK && report.flat_rows == 1);
    CU_ASSERT_EQUAL(roots_at(curve, NULL, NAN, all, WIDTH).status, HORNER_ROW_INVALID);
    CU_ASSERT_EQUAL(roots_at(curve, &(int32_t){1}, 1, all, WIDTH).status, HORNER_ROW_UNKNOWN_KEY);
    horner_curve_destroy(curve);
}

static void a_key_chooses_a_whole_polynomial(void)
{
    static const double quadratics[][3] = {{0, 0, 1}, {1, 3, 0}, {NAN, 1, 1}};
    horner_curve *curve =
        make_curve_of(horner_rows(HORNER_F64, quadratics, 3, 2), (horner_curve_options){0});
    const horner_roots_options all = {0}, tie = {.pick = HORNER_PICK_NEAREST};
    expect_roots(roots_at(curve, &(int32_t){0}, 4, all, WIDTH), 2, (double[]){-2, 2});
    expect_roots(roots_at(curve, &(int32_t){0}, 4, tie, WIDTH), 1, (double[]){-2});
    expect_roots(roots_at(curve, &(int32_t){1}, 4, all, WIDTH), 1, (double[]){1});
    CU_ASSERT_EQUAL(roots_at(curve, &(int32_t){2}, 4, all, WIDTH).status, HORNER_ROW_INVALID);
    horner_curve_destroy(curve);
}

enum {
    PIECES = 40,
    DEGREE = 4,
    TARGETS = 30,
    SLOTS = PIECES * DEGREE
};

/* Every piece for every target, with horner_roots: nothing is passed over there. */
static void compare_with_every_piece(horner_polynomials pieces, const double *targets)
{
    static double found[TARGETS][SLOTS], errors[TARGETS][SLOTS], each[PIECES][TARGETS][DEGREE];
    int32_t counts[TARGETS], each_counts[PIECES][TARGETS];
    horner_points points = horner_array(HORNER_F64, targets, TARGETS);
    horner_curve *curve = make_curve_of(pieces, (horner_curve_options){0});
    horner_root_sets sets = {
        .size = sizeof sets, .roots.data = found, .errors.data = errors, .counts.data = counts};
    CU_ASSERT_EQUAL(horner_curve_roots(context, curve, &points, NULL, NULL, SLOTS, &sets),
                    HORNER_OK);
    horner_curve_destroy(curve);
    horner_roots_options options = {
        .size = sizeof options,
        .has_interval = 1,
        .lows = {pieces.ranges, PIECES, 2, HORNER_EACH_POLYNOMIAL},
        .highs = {pieces.ranges + 1, PIECES, 2, HORNER_EACH_POLYNOMIAL}};
    pieces.ranges = NULL;
    sets = (horner_root_sets){.size = sizeof sets, .roots.data = each, .counts.data = each_counts};
    CU_ASSERT_EQUAL(horner_roots(context, &pieces, &points, &options, &sets), HORNER_OK);
    int total = 0;
    for (int row = 0; row < TARGETS; row++) {
        int count = 0;
        bool agrees = true;
        for (int piece = 0; piece < PIECES; piece++)
            for (int i = 0; i < each_counts[piece][row]; i++, count++)
                agrees &= fabs(found[row][count] - each[piece][row][i]) <= 2 * errors[row][count];
        CHECK(agrees && count == counts[row], "basis %d, row %d", pieces.basis, row);
        total += count;
    }
    CHECK(total >= 10, "only %d roots were compared", total);
}

static void no_piece_with_a_root_is_passed_over(void)
{
    test_random random = {3};
    double coefficients[PIECES][DEGREE + 1], ranges[PIECES][2], targets[TARGETS];
    for (int piece = 0; piece < PIECES; piece++) {
        ranges[piece][0] = piece == 0 ? -2 : ranges[piece - 1][1];
        ranges[piece][1] = ranges[piece][0] + random_uniform(&random, 0.01, 0.2);
        for (int k = 0; k <= DEGREE; k++)
            coefficients[piece][k] = k <= 1 + piece % DEGREE ? random_normal(&random) : 0;
    }
    for (int row = 0; row < TARGETS; row++)
        targets[row] = random_normal(&random);
    for (int form = 0; form < 6; form++) {
        horner_polynomials pieces = horner_rows(HORNER_F64, coefficients, PIECES, DEGREE);
        pieces.ranges = ranges[0];
        pieces.basis = (horner_basis)(form % 3);
        if (form >= 3) {
            pieces.domain_lows = (horner_column){ranges[0], PIECES, 2, HORNER_EACH_POLYNOMIAL};
            pieces.domain_highs = (horner_column){ranges[0] + 1, PIECES, 2, HORNER_EACH_POLYNOMIAL};
        }
        compare_with_every_piece(pieces, targets);
    }
}

/* y = x on many pieces, with more targets than are solved together. */
static void a_row_meets_only_the_pieces_near_its_target(void)
{
    enum {
        MANY = 20000
    };
    static double lines[MANY][2], ranges[MANY][2], targets[MANY], roots[MANY], errors[MANY];
    for (int i = 0; i < MANY; i++) {
        lines[i][1] = 1;
        ranges[i][0] = i;
        ranges[i][1] = i + 1;
        targets[i] = i * 7919 % MANY + 0.5;
    }
    horner_polynomials pieces = horner_rows(HORNER_F64, lines, MANY, 1);
    pieces.ranges = ranges[0];
    horner_curve *curve = make_curve_of(pieces, (horner_curve_options){0});
    horner_points points = horner_array(HORNER_F64, targets, MANY);
    horner_root_sets sets = {.size = sizeof sets, .roots.data = roots, .errors.data = errors};
    horner_report before = {.size = sizeof before}, after = before;
    horner_get_report(context, &before);
    CU_ASSERT_EQUAL(horner_curve_roots(context, curve, &points, NULL, NULL, 1, &sets), HORNER_OK);
    horner_get_report(context, &after);
    CU_ASSERT_EQUAL(after.rung_rows[0] - before.rung_rows[0], MANY);
    int right = 0;
    for (int i = 0; i < MANY; i++)
        right += fabs(roots[i] - targets[i]) <= errors[i];
    CU_ASSERT_EQUAL(right, MANY);
    horner_curve_destroy(curve);
}

int main(void)
{
    horner_context_options options = {.size = sizeof options, .backend = HORNER_BACKEND_CPU};
    if (horner_create(&options, &context) != HORNER_OK)
        return 1;
    int status =
        RUN_TESTS(TEST(knots_belong_to_one_piece), TEST(intervals_picks_widths_and_bad_rows),
                  TEST(a_key_chooses_a_whole_polynomial), TEST(no_piece_with_a_root_is_passed_over),
                  TEST(a_row_meets_only_the_pieces_near_its_target));
    horner_destroy(context);
    return status;
}
