/* Solving on a prepared curve. Errors are held to exact arithmetic, and the choice of root to the
 * ladder alone, run on one piece after another. */
#include "forms.h"

enum {
    TARGETS = 70,
    MOST_PIECES = 6,
    WIDTH = 8 /* coefficients a piece */
};

typedef struct solved {
    void *x, *errors;
    uint8_t *statuses;
} solved;

typedef struct problem {
    horner_polynomials pieces;
    double ranges[2 * MOST_PIECES];
    horner_curve_options form;
    horner_solve_options options;
    horner_points targets;
} problem;

static horner_solutions room_for(horner_type type, int64_t count, solved *found)
{
    *found = (solved){numbers(type, count), numbers(type, count), numbers(type, count)};
    return (horner_solutions){.size = sizeof(horner_solutions),
                              .x = {found->x, 0},
                              .errors = {found->errors, 0},
                              .statuses = {found->statuses, 0}};
}

static bool has_root(uint8_t status)
{
    return status == HORNER_ROW_OK || status == HORNER_ROW_INEXACT;
}

/* Each piece is a perturbed line, so that many are monotone and some are not. */
static void draw_pieces(test_random *random, problem *own, horner_type type, int64_t count)
{
    void *coefficients = numbers(type, count * WIDTH);
    void *columns[2] = {numbers(type, count), numbers(type, count)};
    double wiggle = pow(10, random_uniform(random, -2, 0.3));
    double knot = (float)random_uniform(random, -3, 0);
    int mapping = (int)random_between(random, 0, 2);
    for (int64_t piece = 0; piece < count; piece++) {
        own->ranges[2 * piece] = knot += random_between(random, 0, 4) == 0 ? 0.25 : 0;
        own->ranges[2 * piece + 1] = knot = (float)(knot + random_uniform(random, 0.3, 1.5));
        own->ranges[2 * piece] = (float)own->ranges[2 * piece];
        int64_t degree = random_between(random, 1, WIDTH - 1);
        for (int64_t k = 0; k < WIDTH; k++)
            set(type, coefficients, piece * WIDTH + k,
                k > degree ? 0 : (k == 1) + wiggle * random_normal(random) / (double)(k + 1));
        set(type, columns[0], piece, own->ranges[2 * piece]);
        set(type, columns[1], piece, mapping == 1 ? random_normal(random) : knot);
    }
    own->pieces = horner_rows(type, coefficients, count, WIDTH - 1);
    own->pieces.basis = (horner_basis)(random_between(random, 0, 3) % 3);
    horner_column *given = mapping == 1 ? &own->pieces.offsets : &own->pieces.domain_lows;
    for (int i = 0; i < 2 && mapping != 0; i++)
        given[i] = (horner_column){columns[i], count, 1, HORNER_EACH_POLYNOMIAL};
    own->pieces.ranges = own->ranges;
}

static void draw_problem(test_random *random, problem *own, int64_t count)
{
    horner_type type = random_between(random, 0, 2) == 0 ? HORNER_F32 : HORNER_F64;
    *own = (problem){
        .form = {.size = sizeof own->form, .knots_to_upper = (int32_t)random_between(random, 0, 1)},
        .options = {.size = sizeof own->options,
                    .pick = (horner_pick)(random_between(random, 0, 5) % 4)}};
    draw_pieces(random, own, type, count);
    if (own->options.pick == HORNER_PICK_NEAREST)
        own->options.nearest_to = (float)random_normal(random);
    own->options.has_interval = 1;
    own->options.low =
        random_between(random, 0, 1) ? -INFINITY : (float)random_uniform(random, -3, 0);
    own->options.high =
        random_between(random, 0, 1) ? INFINITY : (float)random_uniform(random, 0, 3);
    void *targets = numbers(type, TARGETS);
    for (int64_t row = 0; row < TARGETS; row++)
        set(type, targets, row, row == 0 ? NAN : 2 * random_normal(random));
    own->targets = horner_array(type, targets, TARGETS);
}

/* Solves on every set-up, asserts that all but the reference give the same bits, and returns those.
 */
static solved solve_everywhere(const problem *own, const horner_curve *curve, const int32_t *keys)
{
    horner_type type = own->targets.type;
    solved first;
    (void)room_for(type, TARGETS, &first);
    for (int index = 1; index < setup_count(); index++) {
        solved found;
        horner_solutions results = room_for(type, TARGETS, &found);
        horner_context *context = setup(index);
        SUCCEEDS(context, curve != NULL ? horner_curve_solve(context, curve, &own->targets, keys,
                                                             &own->options, &results)
                                        : horner_solve(context, &own->pieces, &own->targets,
                                                       &own->options, &results));
        first = index == 1 ? found : first;
        size_t bytes = TARGETS * horner_type_size(type);
        CHECK(memcmp(first.x, found.x, bytes) == 0 &&
                  memcmp(first.errors, found.errors, bytes) == 0 &&
                  memcmp(first.statuses, found.statuses, TARGETS) == 0,
              "%s differs", setup_name(index));
    }
    return first;
}

/* One piece as a batch of one, which takes no prepared inverse. */
static solved solve_by_ladder(const problem *own, int64_t piece)
{
    horner_type type = own->targets.type;
    size_t size = horner_type_size(type);
    horner_polynomials one = own->pieces;
    one.count = 1;
    one.ranges = NULL;
    one.coefficients = (const char *)one.coefficients + (size_t)piece * WIDTH * size;
    for (horner_column *column = &one.offsets; column <= &one.domain_highs; column++)
        if (column->data != NULL)
            *column = (horner_column){(const char *)column->data + (size_t)piece * size, 1, 1,
                                      HORNER_EACH_POLYNOMIAL};
    horner_solve_options options = own->options;
    options.part_of_batch = 1;
    if (own->pieces.ranges != NULL) {
        options.low = fmax(options.low, own->ranges[2 * piece]);
        options.high = fmin(options.high, own->ranges[2 * piece + 1]);
    }
    solved found;
    horner_solutions results = room_for(type, TARGETS, &found);
    memset(found.statuses, HORNER_ROW_NO_ROOT, TARGETS);
    if (options.low <= options.high)
        SUCCEEDS(setup(1), horner_solve(setup(1), &one, &own->targets, &options, &results));
    return found;
}

static bool ends_enclose(const problem *own, int64_t piece, double y)
{
    double low = fmax(own->options.low, own->ranges[2 * piece]);
    double high = fmin(own->options.high, own->ranges[2 * piece + 1]);
    return sign_of_residual(&own->pieces, piece, low, y) !=
           sign_of_residual(&own->pieces, piece, high, y);
}

/* The piece whose root the rules name; or -1. */
static int64_t expected_piece(const problem *own, const solved *by_piece, int64_t first,
                              int64_t end, int64_t row)
{
    horner_type type = own->targets.type;
    int64_t best = -1;
    double least = INFINITY;
    for (int64_t piece = first; piece < end; piece++) {
        if (!has_root(by_piece[piece].statuses[row]))
            continue;
        double x = get(type, by_piece[piece].x, row);
        const double ranks[] = {
            end - first > 1 && ends_enclose(own, piece, get(type, own->targets.data, row)) ? 0 : 1,
            x, -x, fabs(x - own->options.nearest_to)};
        if (ranks[own->options.pick] < least) {
            least = ranks[own->options.pick];
            best = piece;
        }
    }
    return best;
}

static void check_solution(const problem *own, const solved *by_piece, int64_t piece, solved found,
                           int64_t row)
{
    horner_type type = own->targets.type;
    uint8_t status = found.statuses[row];
    double y = get(type, own->targets.data, row);
    double x = get(type, found.x, row);
    double error = get(type, found.errors, row);
    if (piece < 0) {
        CHECK(isnan(x) &&
                  (isnan(y) ? status == HORNER_ROW_INVALID
                            : status == HORNER_ROW_NO_ROOT || status == HORNER_ROW_OUT_OF_RANGE),
              "y %a has status %d and x %a", y, status, x);
        return;
    }
    double other = get(type, by_piece[piece].x, row);
    if (!CHECK(
            has_root(status) && fabs(x - other) <= error + get(type, by_piece[piece].errors, row),
            "y %a, pick %d: status %d, x %.17g for %.17g", y, own->options.pick, status, x, other))
        return;
    CHECK(own->options.low <= x && x <= own->options.high, "x %a is outside", x);
    /* The nearest doubles at or beyond x - error and x + error. */
    double low = x - (x - error) < error ? nextafter(x - error, -INFINITY) : x - error;
    double high = (x + error) - x < error ? nextafter(x + error, INFINITY) : x + error;
    CHECK(sign_of_residual(&own->pieces, piece, low, y) *
                  sign_of_residual(&own->pieces, piece, high, y) <=
              0,
          "y %a has no root within %a of %a", y, error, x);
}

static void one_polynomial(void)
{
    test_random random = {151};
    for (int64_t round = 0; round < test_effort(60); round++) {
        problem own;
        draw_problem(&random, &own, 1);
        own.pieces.ranges = NULL;
        solved found = solve_everywhere(&own, NULL, NULL);
        solved by_ladder = solve_by_ladder(&own, 0);
        for (int64_t row = 0; row < TARGETS; row++)
            check_solution(&own, &by_ladder, expected_piece(&own, &by_ladder, 0, 1, row), found,
                           row);
    }
}

/* Odd rounds split the pieces between two keys. */
static void pieces_and_keys(void)
{
    test_random random = {152};
    for (int64_t round = 0; round < test_effort(50); round++) {
        problem own;
        int64_t count = random_between(&random, 2, MOST_PIECES);
        draw_problem(&random, &own, count);
        bool is_keyed = round % 2 == 1;
        const int64_t firsts[] = {0, is_keyed ? count / 2 : count, count};
        own.form.function_count = is_keyed ? 2 : 1;
        own.form.first_pieces = firsts;
        int32_t keys[TARGETS] = {0};
        for (int64_t row = 1; row < TARGETS && is_keyed; row++)
            keys[row] = (int32_t)random_between(&random, -1, 2);
        horner_curve *curve;
        SUCCEEDS(setup(1), horner_curve_create(setup(1), &own.pieces, &own.form, &curve));
        solved found = solve_everywhere(&own, curve, is_keyed ? keys : NULL);
        horner_curve_destroy(curve);
        solved by_piece[MOST_PIECES];
        for (int64_t piece = 0; piece < MOST_PIECES; piece++) {
            if (piece < count)
                by_piece[piece] = solve_by_ladder(&own, piece);
            else
                (void)room_for(own.targets.type, TARGETS, &by_piece[piece]);
        }
        for (int64_t row = 0; row < TARGETS; row++) {
            int32_t key = keys[row];
            if (key < 0 || key > 1)
                CU_ASSERT_EQUAL(found.statuses[row], HORNER_ROW_UNKNOWN_KEY)
            else
                check_solution(&own, by_piece,
                               expected_piece(&own, by_piece, firsts[key], firsts[key + 1], row),
                               found, row);
        }
    }
}

typedef struct known {
    double y, x;
    horner_row_status status;
} known;

static void expect(const horner_curve *curve, horner_solve_options options, const known *cases,
                   int count)
{
    options.size = sizeof options;
    EACH_SETUP (index) {
        for (int i = 0; i < count; i++) {
            solved found;
            horner_solutions results = room_for(HORNER_F64, 1, &found);
            horner_points target = horner_array(HORNER_F64, &cases[i].y, 1);
            SUCCEEDS(setup(index),
                     horner_curve_solve(setup(index), curve, &target, NULL, &options, &results));
            double x = get(HORNER_F64, found.x, 0);
            CHECK(found.statuses[0] == cases[i].status &&
                      (isnan(cases[i].x) ? isnan(x)
                                         : fabs(x - cases[i].x) <= 1e-12 * fabs(cases[i].x)),
                  "%s: y %g gave %.17g with status %d", setup_name(index), cases[i].y, x,
                  found.statuses[0]);
        }
    }
}

#define EXPECT(curve, options, ...)                                                                \
    expect(curve, options, (known[]){__VA_ARGS__}, sizeof((known[]){__VA_ARGS__}) / sizeof(known))

static horner_curve *lines_on(const double *lines, const double *ranges, int64_t count,
                              horner_curve_options form)
{
    horner_polynomials pieces = horner_rows(HORNER_F64, lines, count, 1);
    pieces.ranges = ranges;
    form.size = sizeof form;
    horner_curve *curve;
    SUCCEEDS(setup(1), horner_curve_create(setup(1), &pieces, &form, &curve));
    return curve;
}

/* 2x on [0, 1], x + 3 on [1, 2], and 7 - x on [2, 4]. */
static horner_curve *three_lines(horner_curve_options form)
{
    static const double lines[] = {0, 2, 3, 1, 7, -1}, ranges[] = {0, 1, 1, 2, 2, 4};
    return lines_on(lines, ranges, 3, form);
}

static void ends_jumps_and_clamps(void)
{
    horner_curve *curve = three_lines((horner_curve_options){0});
    EXPECT(curve, (horner_solve_options){0}, {0, 0, HORNER_ROW_OK}, {2, 1, HORNER_ROW_OK},
           {2.5, NAN, HORNER_ROW_NO_ROOT}, {4, 3, HORNER_ROW_OK}, {4.5, 1.5, HORNER_ROW_OK},
           {5, 2, HORNER_ROW_OK}, {6, NAN, HORNER_ROW_OUT_OF_RANGE});
    EXPECT(curve, (horner_solve_options){.clamp = HORNER_CLAMP_ALWAYS}, {-1, 0, HORNER_ROW_CLAMPED},
           {2.1, 1, HORNER_ROW_CLAMPED}, {2.9, 4, HORNER_ROW_CLAMPED}, {9, 2, HORNER_ROW_CLAMPED});
    EXPECT(curve, (horner_solve_options){.clamp = HORNER_CLAMP_ROUNDING},
           {2 + 0x1p-51, 1, HORNER_ROW_CLAMPED}, {2.1, NAN, HORNER_ROW_NO_ROOT});
    horner_curve_destroy(curve);

    curve = three_lines((horner_curve_options){.knots_to_upper = 1});
    EXPECT(curve, (horner_solve_options){0}, {2, NAN, HORNER_ROW_NO_ROOT}, {4, 1, HORNER_ROW_OK});
    horner_curve_destroy(curve);

    curve = three_lines((horner_curve_options){.extrapolate = 1});
    EXPECT(curve, (horner_solve_options){0}, {1, 0.5, HORNER_ROW_OK}, {2.5, 4.5, HORNER_ROW_OK},
           {-1, -0.5, HORNER_ROW_OK}, {6, NAN, HORNER_ROW_OUT_OF_RANGE});
    EXPECT(curve, (horner_solve_options){.pick = HORNER_PICK_LARGEST}, {1, 6, HORNER_ROW_OK});
    EXPECT(curve, (horner_solve_options){.within_ranges = 1}, {1, 0.5, HORNER_ROW_OK},
           {2.5, NAN, HORNER_ROW_NO_ROOT}, {-1, NAN, HORNER_ROW_OUT_OF_RANGE});
    horner_curve_destroy(curve);
}

static horner_solve_options near(double point)
{
    return (horner_solve_options){.pick = HORNER_PICK_NEAREST, .nearest_to = point};
}

static void nearest_across_pieces(void)
{
    const horner_curve_options plain = {0};
    horner_curve *curve = lines_on((double[]){0, -1, 0, 1}, (double[]){-2, 0, 0, 2}, 2, plain);
    EXPECT(curve, near(1e-17), {2, 2, HORNER_ROW_OK});
    EXPECT(curve, near(1e17), {2, 2, HORNER_ROW_OK}, {0.3, 0.3, HORNER_ROW_OK});
    EXPECT(curve, near(0), {2, -2, HORNER_ROW_OK});
    horner_curve_destroy(curve);

    /* A piece that equals the target, or is NaN, matters only if it is nearer than the root. */
    for (int is_nan = 0; is_nan < 2; is_nan++) {
        curve = lines_on((double[]){is_nan ? NAN : 1.5, 0, 7, 0, -2, 1},
                         (double[]){0, 1, 1, 2, 2, 5}, 3, plain);
        EXPECT(curve, near(3.4), {1.5, 3.5, HORNER_ROW_OK});
        EXPECT(curve, near(1.5),
               {1.5, is_nan ? NAN : 1, is_nan ? HORNER_ROW_INVALID : HORNER_ROW_OK});
        horner_curve_destroy(curve);
    }
}

/* The other piece has no mapping, so the curve as a whole has none. */
static void a_piece_with_a_bad_scale_has_no_answer(void)
{
    horner_polynomials pieces = horner_rows(HORNER_F64, (double[]){0, 1, 0, 1}, 2, 1);
    pieces.ranges = (double[]){0, 1, 1, 2};
    pieces.scales = (horner_column){(double[]){1, 0}, 2, 1, HORNER_EACH_POLYNOMIAL};
    horner_curve *curve;
    SUCCEEDS(setup(1), horner_curve_create(setup(1), &pieces, NULL, &curve));
    EXPECT(curve, (horner_solve_options){0}, {0.5, 0.5, HORNER_ROW_OK},
           {1.5, NAN, HORNER_ROW_INVALID});
    EXPECT(curve, near(1.5), {1.5, NAN, HORNER_ROW_INVALID});
    horner_curve_destroy(curve);
}

/* The root at the domain's upper end is nearer, by 2e-8, than the one just below 0. That is less
 * than the tail of the domain's half-width. */
static void nearest_counts_the_tails_of_a_domain(void)
{
    const float high = 1.00393534F, lines[] = {-0.00018488655F, 1, -1, 1}, y = 0;
    horner_polynomials pieces = horner_rows(HORNER_F32, lines, 2, 1);
    pieces.ranges = (double[]){-0.25, 0.25, high, 2};
    pieces.domain_low = -1.00430667F;
    pieces.domain_high = high;
    horner_points target = horner_array(HORNER_F32, &y, 1);
    horner_solve_options options = near(high / 2);
    options.size = sizeof options;
    options.tolerance = 0.5;
    CU_ASSERT(sign_of_residual(&pieces, 0, 0, 0) > 0);
    EACH_SETUP (index) {
        solved found;
        horner_solutions results = room_for(HORNER_F32, 1, &found);
        SUCCEEDS(setup(index), horner_solve(setup(index), &pieces, &target, &options, &results));
        double x = get(HORNER_F32, found.x, 0);
        CHECK(found.statuses[0] == HORNER_ROW_OK &&
                  fabs(x - high) <= get(HORNER_F32, found.errors, 0),
              "%s gave %.9g", setup_name(index), x);
    }
}

/* The interval starts at t = 2^978, just above the root, and offset / scale overflows. */
static void an_interval_holds_under_an_extreme_mapping(void)
{
    horner_polynomials line = horner_rows(HORNER_F64, (double[]){0, 1}, 1, 1);
    line.offset = 0x1p500;
    line.scale = 0x1p-530;
    horner_curve *curve;
    SUCCEEDS(setup(1), horner_curve_create(setup(1), &line, NULL, &curve));
    horner_solve_options options = {.has_interval = 1, .low = 0x1p500 + 0x1p448, .high = INFINITY};
    EXPECT(curve, options, {0x1p978 - 0x1p926, NAN, HORNER_ROW_NO_ROOT},
           {0x1p1000, 0x1p500 + 0x1p470, HORNER_ROW_OK});
    horner_curve_destroy(curve);
}

static void clamping_an_extrapolated_curve(void)
{
    horner_curve *curve = lines_on((double[]){0, 2, 0, 2}, (double[]){0, 1, 1, 2}, 2,
                                   (horner_curve_options){.extrapolate = 1});
    horner_solve_options options = {.clamp = HORNER_CLAMP_ALWAYS, .has_interval = 1, .high = 10};
    EXPECT(curve, options, {25, 10, HORNER_ROW_CLAMPED}, {12, 6, HORNER_ROW_OK});
    options.low = 5;
    EXPECT(curve, options, {25, 10, HORNER_ROW_CLAMPED}, {3, 5, HORNER_ROW_CLAMPED});
    horner_curve_destroy(curve);
}

static void own_intervals_conditions_and_choice(void)
{
    horner_curve *curve = three_lines((horner_curve_options){0});
    const double y[] = {4.5, 4.5, 4.5}, lows[] = {0, 2, 3};
    double x[3], conditions[3];
    horner_points targets = horner_array(HORNER_F64, y, 3);
    horner_solutions results = {.size = sizeof results, .x = {x, 0}, .conditions = {conditions, 0}};
    horner_solve_options options = {.size = sizeof options,
                                    .has_interval = 1,
                                    .high = 9,
                                    .lows = {lows, 3, 1, HORNER_EACH_ROW}};
    horner_context *context = setup(1);
    horner_reset_report(context);
    SUCCEEDS(context, horner_curve_solve(context, curve, &targets, NULL, &options, &results));
    CHECK(fabs(x[0] - 1.5) < 1e-12 && fabs(x[1] - 2.5) < 1e-12 && isnan(x[2]), "%.17g %.17g %g",
          x[0], x[1], x[2]);
    CU_ASSERT_DOUBLE_EQUAL(conditions[0], (3 + 1.5 + 4.5) / 1.5, 1e-14);
    horner_report report = {.size = sizeof report};
    SUCCEEDS(context, horner_get_report(context, &report));
    CU_ASSERT(report.other_root_count == 1 && report.choice_x == 1.5 &&
              report.other_roots[0] == 2.5);

    options.lows = (horner_column){&lows[1], 1, 1, HORNER_EACH_POLYNOMIAL};
    SUCCEEDS(context, horner_curve_solve(context, curve, &targets, NULL, &options, &results));
    CU_ASSERT(x[0] == 2.5 && x[2] == 2.5);
    horner_curve_destroy(curve);
}

/* A Pt100 at and near 0 degrees, where a relative tolerance is hardest to meet. */
static void small_roots_stay_on_the_first_rung(void)
{
    const double sensor[] = {100, 0.39083, -5.775e-5}, y[] = {100, 100 + 0x1p-40, 99.999, 138.5055};
    double x[4], errors[4];
    horner_polynomials curve = horner_rows(HORNER_F64, sensor, 1, 2);
    horner_points targets = horner_array(HORNER_F64, y, 4);
    horner_solve_options options = {.size = sizeof options, .pick = HORNER_PICK_NEAREST};
    horner_solutions results = {.size = sizeof results, .x = {x, 0}, .errors = {errors, 0}};
    horner_context *context = setup(1);
    horner_reset_report(context);
    SUCCEEDS(context, horner_solve(context, &curve, &targets, &options, &results));
    horner_report report = {.size = sizeof report};
    SUCCEEDS(context, horner_get_report(context, &report));
    CU_ASSERT(report.rung_rows[0] == 4 && report.rung_rows[1] == 0 && report.rung_rows[2] == 0);
    CU_ASSERT(x[0] == 0 && errors[0] == 0 && fabs(x[3] - 100) < 1e-10);
    for (int row = 1; row < 4; row++)
        CU_ASSERT(errors[row] <= 1e-12 * fabs(x[row]) &&
                  encloses_root(&curve, 0, y[row], x[row], errors[row], -INFINITY, INFINITY));
}

int main(void)
{
    return RUN_TESTS(
        TEST(one_polynomial), TEST(pieces_and_keys), TEST(ends_jumps_and_clamps),
        TEST(nearest_across_pieces), TEST(nearest_counts_the_tails_of_a_domain),
        TEST(an_interval_holds_under_an_extreme_mapping),
        TEST(a_piece_with_a_bad_scale_has_no_answer), TEST(clamping_an_extrapolated_curve),
        TEST(own_intervals_conditions_and_choice), TEST(small_roots_stay_on_the_first_rung));
}
