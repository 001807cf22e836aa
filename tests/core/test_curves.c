/* Prepared curves: which piece a row meets, and what it then gets. */
#include "forms.h"

enum {
    FUNCTIONS = 5,
    MOST_PIECES = 40,
    MOST_DEGREE = 11,
    ROWS = 150
};

/* A curve as padded rows, which the oracle reads, and the same without the padding. */
typedef struct sample {
    horner_polynomials padded, ragged;
    horner_curve_options options;
    double ranges[2 * FUNCTIONS * MOST_PIECES];
    int64_t starts[FUNCTIONS * MOST_PIECES + 1], first_pieces[FUNCTIONS + 1];
} sample;

/* Knots are multiples of 1/64, at very uneven distances, with some gaps and some empty pieces. */
static int64_t draw_ranges(test_random *random, sample *made)
{
    int64_t count = 0;
    for (int function = 0; function < FUNCTIONS; function++) {
        made->first_pieces[function] = count;
        double end = (double)random_between(random, -20, 0);
        for (int64_t left = random_between(random, function == 0, MOST_PIECES); left > 0; left--) {
            made->ranges[2 * count] = end += random_between(random, 0, 7) == 0;
            if (random_between(random, 0, 15) != 0)
                end += ldexp(1, (int)random_between(random, -6, 3));
            made->ranges[2 * count++ + 1] = end;
        }
    }
    return made->first_pieces[FUNCTIONS] = count;
}

static void draw_sample(test_random *random, horner_type type, int form, sample *made)
{
    int64_t count = draw_ranges(random, made);
    void *padded = numbers(type, count * (MOST_DEGREE + 1));
    void *ragged = numbers(type, count * (MOST_DEGREE + 1));
    horner_column lows = {numbers(type, count), count, 0, HORNER_EACH_POLYNOMIAL}, highs = lows;
    highs.data = numbers(type, count);
    made->starts[0] = 0;
    for (int64_t i = 0; i < count; i++) {
        int64_t terms = 1 + random_between(random, 0, form == 0 ? 3 : MOST_DEGREE);
        made->starts[i + 1] = made->starts[i] + terms;
        for (int64_t k = 0; k <= MOST_DEGREE; k++) {
            double coefficient = k < terms ? random_normal(random) : 0;
            set(type, padded, i * (MOST_DEGREE + 1) + k, coefficient);
            set(type, ragged, made->starts[i] + k, coefficient);
        }
        set(type, (void *)lows.data, i, made->ranges[2 * i] - (form == 0 ? 0 : 0.1));
        set(type, (void *)highs.data, i, made->ranges[2 * i + 1] + 1e-3);
    }
    made->padded = horner_rows(type, padded, count, MOST_DEGREE);
    made->padded.ranges = made->ranges;
    made->padded.basis = (horner_basis)(form % 3);
    made->padded.lowest_power = form == 3 ? -2 : 0;
    if (form % 3 == 0) {
        made->padded.offsets = lows;
    } else {
        made->padded.domain_lows = lows;
        made->padded.domain_highs = highs;
    }
    made->ragged = made->padded;
    made->ragged.coefficients = ragged;
    made->options = (horner_curve_options){sizeof made->options,
                                           made->starts,
                                           FUNCTIONS,
                                           made->first_pieces,
                                           (int32_t)random_between(random, 0, 1),
                                           (int32_t)random_between(random, 0, 1)};
}

/* By looking at every piece; -1 if there is none. */
static int64_t true_piece(const sample *curve, int32_t key, double x)
{
    int64_t first = curve->first_pieces[key], last = curve->first_pieces[key + 1] - 1, found = -1;
    for (int64_t i = first; i <= last; i++) {
        bool holds = (x >= curve->ranges[2 * i] || (curve->options.extrapolate && i == first)) &&
                     (x <= curve->ranges[2 * i + 1] || (curve->options.extrapolate && i == last));
        if (holds && (found < 0 || curve->options.knots_to_upper))
            found = i;
    }
    return found;
}

static void check_rows(const sample *curve, const horner_points *points, const int32_t *keys,
                       horner_evaluate_options options, const evaluated *got)
{
    for (int64_t row = 0; row < ROWS; row++) {
        double x = get(points->type, points->data, row);
        bool is_known = keys[row] >= 0 && keys[row] < FUNCTIONS;
        int64_t piece = is_known && isfinite(x) ? true_piece(curve, keys[row], x) : -1;
        if (piece >= 0) {
            check_row(&curve->padded, piece, x, options, true, got, row);
            continue;
        }
        int status = !is_known     ? HORNER_ROW_UNKNOWN_KEY
                     : isfinite(x) ? HORNER_ROW_OUT_OF_RANGE
                                   : HORNER_ROW_INVALID;
        CHECK(got->statuses[row] == status && isnan(get(got->type, got->values, row)) &&
                  get(got->type, got->bounds, row) == HUGE_VAL &&
                  (options.derivative_count == 0 ||
                   isnan(get(got->type, got->derivatives, row * options.derivative_count))),
              "key %d at %a has status %d", keys[row], x, got->statuses[row]);
    }
}

/* Knots, their neighbours, points between, and some bad rows. */
static horner_points draw_rows(test_random *random, const sample *curve, int32_t *keys)
{
    horner_type type = curve->padded.type;
    void *x = numbers(type, ROWS);
    for (int64_t row = 0; row < ROWS; row++) {
        keys[row] = (int32_t)random_between(random, -(row % 16 == 0), FUNCTIONS - (row % 16 != 0));
        int64_t end = random_between(random, 0, 2 * curve->padded.count - 1);
        while (row % 4 != 0 && curve->first_pieces[keys[row] + 1] <= end / 2)
            keys[row]++;
        while (row % 4 != 0 && curve->first_pieces[keys[row]] > end / 2)
            keys[row]--;
        double nudge = 2 * unit_roundoff(type) * (double)random_between(random, -1, 1);
        double knot = curve->ranges[end] == 0 ? 0 : curve->ranges[end] * (1 + nudge);
        set(type, x, row, row % 2 == 0 ? knot + random_normal(random) : knot);
    }
    set(type, x, 7, NAN);
    set(type, x, 8, -HUGE_VAL);
    return horner_array(type, x, ROWS);
}

static horner_curve *create(const horner_polynomials *pieces, const horner_curve_options *options)
{
    horner_curve *curve = NULL;
    SUCCEEDS(setup(1), horner_curve_create(setup(1), pieces, options, &curve));
    return curve;
}

static void rows_meet_their_own_pieces(void)
{
    test_random random = {51};
    static sample made;
    for (int64_t round = 0; round < test_effort(16); round++) {
        horner_type type = round % 2 == 0 ? HORNER_F64 : HORNER_F32;
        int32_t keys[ROWS];
        draw_sample(&random, type, (int)(round / 2 % 4), &made);
        horner_points points = draw_rows(&random, &made, keys);
        horner_curve *curve = create(&made.ragged, &made.options);
        for (int accuracy = HORNER_ACCURACY_FAST; accuracy <= HORNER_ACCURACY_ROUNDED; accuracy++) {
            horner_evaluate_options options = {.accuracy = accuracy,
                                               .derivative_count = (round + accuracy) % 3};
            evaluated got = evaluate_curve_everywhere(curve, &points, keys, options, true);
            check_rows(&made, &points, keys, options, &got);
            options.derivative_count = 0;
            evaluated alone = evaluate_curve_everywhere(curve, &points, keys, options, false);
            CU_ASSERT(memcmp(alone.values, got.values, ROWS * horner_type_size(type)) == 0);
        }
        horner_curve_destroy(curve);
    }
}

/* Gives functions 1 and 2 the ranges of function 0, and leaves the others empty. */
static void share_ranges(sample *made)
{
    int64_t count = made->padded.count / 3 < made->first_pieces[1] ? made->padded.count / 3
                                                                   : made->first_pieces[1];
    for (int64_t i = 2 * count; i < 6 * count; i++)
        made->ranges[i] = made->ranges[i - 2 * count];
    for (int function = 0; function <= FUNCTIONS; function++)
        made->first_pieces[function] = (function < 3 ? function : 3) * count;
    made->ragged.count = 3 * count;
    horner_column *columns[] = {&made->ragged.offsets, &made->ragged.domain_lows,
                                &made->ragged.domain_highs};
    for (int i = 0; i < 3; i++)
        columns[i]->count = columns[i]->data != NULL ? 3 * count : 0;
}

/* The expected results are those of a call with keys, which finds each lane's piece on its own. */
static void check_components(const horner_curve *curve, const horner_points *points,
                             horner_evaluate_options options, horner_component_layout layout)
{
    const horner_type type = points->type;
    const int64_t count = FUNCTIONS - 1, rows = count * ROWS, orders = options.derivative_count;
    const size_t size = horner_type_size(type);
    int32_t keys[(FUNCTIONS - 1) * ROWS];
    void *x = numbers(type, rows);
    for (int64_t row = 0; row < rows; row++) {
        keys[row] = (int32_t)(1 + (layout == HORNER_PLANAR ? row / ROWS : row % count));
        set(type, x, row,
            get(type, points->data, layout == HORNER_PLANAR ? row % ROWS : row / count));
    }
    horner_points repeated = horner_array(type, x, rows);
    evaluated expected = evaluate_curve_everywhere(curve, &repeated, keys, options, false);
    for (int index = 0; index < setup_count(); index++) {
        void *values = index % 2 == 0 || orders == 0 ? numbers(type, rows) : NULL;
        void *derivatives = numbers(type, rows * orders);
        uint8_t statuses[(FUNCTIONS - 1) * ROWS] = {0};
        horner_evaluation results = {
            .values.data = values, .derivatives.data = derivatives, .statuses.data = statuses};
        SUCCEEDS(setup(index), horner_curve_evaluate_components(setup(index), curve, points, 1,
                                                                count, layout, &options, &results));
        CHECK((values == NULL || memcmp(values, expected.values, (size_t)rows * size) == 0) &&
                  memcmp(derivatives, expected.derivatives, (size_t)(rows * orders) * size) == 0 &&
                  memcmp(statuses, expected.statuses, (size_t)rows) == 0,
              "%s, type %d, layout %d, %d derivatives", setup_name(index), type, layout,
              (int)orders);
    }
}

static void components_and_sorted_points_keep_their_bits(void)
{
    test_random random = {52};
    static sample made;
    for (int64_t round = 0; round < test_effort(24); round++) {
        horner_type type = round % 2 == 0 ? HORNER_F64 : HORNER_F32;
        int32_t keys[ROWS];
        draw_sample(&random, type, (int)(round / 2 % 4), &made);
        horner_points points = draw_rows(&random, &made, keys);
        /* Two runs of close points, which end just before a knot and on it. */
        double knot = made.ranges[random_between(&random, 0, 2 * made.first_pieces[1] - 1)];
        for (int64_t row = 0; row < 96; row++)
            set(type, (void *)points.data, row,
                knot + ldexp((double)(row < 48 ? row - 48 : row - 95), -13));
        if (round % 3 != 0)
            share_ranges(&made);
        horner_curve *curve = create(&made.ragged, &made.options);
        horner_evaluate_options options = {.derivative_count = random_between(&random, 0, 4) / 2};
        check_components(curve, &points, options, HORNER_INTERLEAVED);
        options.derivative_count = (options.derivative_count + 1) % 2;
        check_components(curve, &points, options, HORNER_PLANAR);
        horner_curve_destroy(curve);
    }
}

static void components_must_exist_and_fit(void)
{
    horner_polynomials lines = horner_rows(HORNER_F64, (const double[]){0, 1, 0, 2, 0, 3}, 3, 1);
    horner_curve *curve = create(&lines, NULL);
    double values[6] = {5, 7};
    horner_points points = horner_array(HORNER_F64, (const double[]){5, 7}, 2);
    horner_points in_place = horner_array(HORNER_F64, values, 2);
    horner_evaluation results = {.values.data = values}, narrow = {.values = {values, 2}};
    horner_evaluate_options rounded = {.accuracy = HORNER_ACCURACY_ROUNDED};
    const struct {
        const horner_points *points;
        int64_t first, count;
        const horner_evaluation *results;
    } refused[] = {{&points, 1, 3, &results},
                   {&points, -1, 2, &results},
                   {&points, 0, -1, &results},
                   {&points, 0, 3, &narrow},
                   {&in_place, 0, 3, &results}};
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++)
        CU_ASSERT_EQUAL(horner_curve_evaluate_components(
                            setup(1), curve, refused[i].points, refused[i].first, refused[i].count,
                            HORNER_INTERLEAVED, &rounded, refused[i].results),
                        HORNER_ERROR_ARGUMENT);
    SUCCEEDS(setup(1), horner_curve_evaluate_components(setup(1), curve, &points, 0, 3,
                                                        HORNER_INTERLEAVED, NULL, &results));
    for (int i = 0; i < 6; i++)
        CU_ASSERT_EQUAL(values[i], (i < 3 ? 5 : 7) * (i % 3 + 1));
    horner_curve_destroy(curve);
}

static void each_sensor_has_its_polynomial(void)
{
    horner_polynomials sensors =
        horner_rows(HORNER_F64, (const double[]){0, 2, 1, 3, NAN, 1}, 3, 1);
    horner_points points = horner_array(HORNER_F64, (const double[]){10, 20, 1, 1, 1}, 5);
    horner_curve *curve = create(&sensors, NULL);
    evaluated got =
        evaluate_curve_everywhere(curve, &points, (const int32_t[]){1, 0, 2, 3, INT32_MIN},
                                  (horner_evaluate_options){0}, false);
    CU_ASSERT(get(HORNER_F64, got.values, 0) == 31 && get(HORNER_F64, got.values, 1) == 40);
    const uint8_t expected[] = {HORNER_ROW_OK, HORNER_ROW_OK, HORNER_ROW_INVALID,
                                HORNER_ROW_UNKNOWN_KEY, HORNER_ROW_UNKNOWN_KEY};
    CU_ASSERT(memcmp(got.statuses, expected, sizeof expected) == 0);
    CU_ASSERT_EQUAL(horner_curve_evaluate(setup(1), curve, &points, NULL, NULL, NULL),
                    HORNER_ERROR_ARGUMENT);
    horner_curve_destroy(curve);
}

static horner_curve_summary summary_of(const horner_polynomials *pieces,
                                       const horner_curve_options *options)
{
    horner_curve *curve = create(pieces, options);
    horner_curve_summary summary = {.size = sizeof summary};
    SUCCEEDS(setup(1), horner_curve_describe(setup(1), curve, &summary));
    horner_curve_destroy(curve);
    return summary;
}

static void bad_ranges_spoil_only_their_function(void)
{
    horner_polynomials pieces = horner_rows(HORNER_F64, (const double[]){1, 2, 3, 4}, 4, 0);
    pieces.ranges = (const double[]){0, 1, 0, 2, 1, 3, NAN, 1};
    horner_curve_options options = {.function_count = 3,
                                    .first_pieces = (const int64_t[]){0, 1, 3, 4}};
    horner_curve_summary summary = summary_of(&pieces, &options);
    CU_ASSERT(summary.invalid_function_count == 2 && summary.first_invalid_function == 1 &&
              summary.first_invalid_piece == 2 && strstr(summary.why_invalid, "previous") != NULL);
    horner_curve *curve = create(&pieces, &options);
    horner_points points = horner_array(HORNER_F64, (const double[]){0.5, 0.5, 0.5}, 3);
    evaluated got = evaluate_curve_everywhere(curve, &points, (const int32_t[]){0, 1, 2},
                                              (horner_evaluate_options){0}, false);
    CU_ASSERT(got.statuses[0] == HORNER_ROW_OK && got.statuses[1] == HORNER_ROW_INVALID &&
              got.statuses[2] == HORNER_ROW_INVALID);
    horner_curve_destroy(curve);
    options.first_pieces = (const int64_t[]){0, 3, 1, 4};
    CU_ASSERT_EQUAL(horner_curve_create(setup(1), &pieces, &options, &curve),
                    HORNER_ERROR_ARGUMENT);
    CU_ASSERT_PTR_NULL(curve);
}

static void ranges_that_overlap_slightly_meet(void)
{
    const double early = 60000, late = 60000 + 3e-11;
    horner_polynomials pieces = horner_rows(HORNER_F64, (const double[]){1, 2}, 2, 0);
    pieces.ranges = (const double[]){59999, late, early, 60001};
    horner_points points = horner_array(HORNER_F64, (const double[]){early, late, 60000.5}, 3);
    evaluated got = evaluate_everywhere(&pieces, &points, (horner_evaluate_options){0}, false);
    CU_ASSERT(get(HORNER_F64, got.values, 1) == 1 && get(HORNER_F64, got.values, 2) == 2);
    horner_curve_options options = {.size = sizeof options, .knots_to_upper = 1};
    horner_curve_summary summary = summary_of(&pieces, &options);
    CU_ASSERT(summary.invalid_function_count == 0 && summary.overlap_count == 1 &&
              summary.first_overlapping_piece == 1);
    horner_curve *curve = create(&pieces, &options);
    got = evaluate_curve_everywhere(curve, &points, NULL, (horner_evaluate_options){0}, false);
    CU_ASSERT(get(HORNER_F64, got.values, 0) == 2);
    horner_curve_destroy(curve);
}

/* The rule is the same in floats and in exact arithmetic. */
static void an_overlap_is_slight_beside_the_shorter_piece(void)
{
    const struct {
        const char *ends[4];
        bool meets;
    } cases[] = {{{"0", "1.0000009", "1", "100"}, true},    {{"0", "1.0000011", "1", "100"}, false},
                 {{"-99", "1.0000011", "1", "2"}, false},   {{"-inf", "1.0000009", "1", "2"}, true},
                 {{"-inf", "1.0000009", "1", "inf"}, true}, {{"-inf", "2", "1", "inf"}, false},
                 {{"0", "inf", "1", "inf"}, false},         {{"0", "1.0000009", "1", "1"}, false}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        double ends[4];
        for (int end = 0; end < 4; end++)
            ends[end] = strtod(cases[i].ends[end], NULL);
        CU_ASSERT_EQUAL(horner_is_slight_overlap(ends, ends + 2) != 0, cases[i].meets);
        horner_exact_polynomials pieces = horner_exact_rows((const char *[]){"1", "2"}, 2, 0);
        pieces.ranges = cases[i].ends;
        horner_exact_points points = horner_exact_array((const char *[]){"1"}, 1);
        horner_answers *answers = NULL;
        horner_status status = horner_exact_evaluate(setup(1), &pieces, &points, NULL, &answers);
        CU_ASSERT_EQUAL(status == HORNER_OK, cases[i].meets);
        horner_free_answers(answers);
    }
}

static void a_splines_table_is_recognised(void)
{
    horner_polynomials pieces = horner_rows(HORNER_F64, (const double[]){0, 2, 2, 3}, 2, 1);
    pieces.ranges = (const double[]){0, 1, 1, 2};
    CU_ASSERT(summary_of(&pieces, NULL).meets_if_shifted);
    pieces.offsets = (horner_column){pieces.ranges, 2, 2, HORNER_EACH_POLYNOMIAL};
    CU_ASSERT(!summary_of(&pieces, NULL).meets_if_shifted);
    horner_points points = horner_array(HORNER_F64, (const double[]){1.5}, 1);
    evaluated got = evaluate_everywhere(&pieces, &points, (horner_evaluate_options){0}, false);
    CU_ASSERT(get(HORNER_F64, got.values, 0) == 3.5);
    pieces.offsets.data = NULL;
    pieces.coefficients = (const double[]){0, 2, -1, 3};
    CU_ASSERT(!summary_of(&pieces, NULL).meets_if_shifted);
}

/* Piece i is the constant i, on knots that crowd towards 0 over many orders of magnitude. */
static void many_uneven_pieces_on_a_grid(void)
{
    const int64_t count = 40000; /* more than one thread's share */
    double *constants = numbers(HORNER_F64, count), *ranges = numbers(HORNER_F64, 2 * count);
    for (int64_t i = 0; i < count; i++) {
        constants[i] = (double)i;
        ranges[2 * i] = pow((double)i / (double)count, 9);
        ranges[2 * i + 1] = pow((double)(i + 1) / (double)count, 9);
    }
    horner_polynomials pieces = horner_rows(HORNER_F64, constants, count, 0);
    pieces.ranges = ranges;
    horner_points ends = horner_array(HORNER_F64, ranges + 1, count);
    ends.stride = 2;
    evaluated got = evaluate_everywhere(&pieces, &ends, (horner_evaluate_options){0}, false);
    CU_ASSERT(memcmp(got.values, (const char *)constants, (size_t)count * sizeof *constants) == 0);
    horner_points grid = horner_linear_grid(HORNER_F64, 0, 2, 2001);
    EACH_SETUP (index) {
        horner_statistics total = {0};
        SUCCEEDS(setup(index), horner_evaluate(setup(index), &pieces, &grid, NULL,
                                               &(horner_evaluation){.statistics = &total}));
        CU_ASSERT(total.status_counts[HORNER_ROW_OUT_OF_RANGE] == 1000 && total.min == 0 &&
                  total.max == (double)count - 1);
    }
}

int main(void)
{
    return RUN_TESTS(
        TEST(rows_meet_their_own_pieces), TEST(components_and_sorted_points_keep_their_bits),
        TEST(components_must_exist_and_fit), TEST(each_sensor_has_its_polynomial),
        TEST(bad_ranges_spoil_only_their_function), TEST(ranges_that_overlap_slightly_meet),
        TEST(an_overlap_is_slight_beside_the_shorter_piece), TEST(a_splines_table_is_recognised),
        TEST(many_uneven_pieces_on_a_grid));
}
