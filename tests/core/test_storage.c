/* Points with a horner_storage, and polynomials that take the points in turn. The numbers are small
 * integers, so the expected values are exact. */
#include "oracle.h"

#include <horner/horner.h>

enum {
    WIDTH = 150,
    HEIGHT = 41,
    CROP_WIDTH = 135,
    CROP_HEIGHT = 39,
    COUNT = CROP_WIDTH * CROP_HEIGHT,
    PIXEL_BYTES = 3
};

/* Each pixel is a flag and then a big-endian count, which is therefore not aligned. */
static unsigned char image[HEIGHT][WIDTH][PIXEL_BYTES];

static double count_at(int64_t index)
{
    const unsigned char *pixel = image[HEIGHT - 2 - index / CROP_WIDTH][5 + index % CROP_WIDTH];
    return 256 * pixel[1] + pixel[2];
}

/* A crop, upside down. */
static horner_points crop(horner_type type)
{
    test_random random = {1};
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            for (int byte = 0; byte < PIXEL_BYTES; byte++)
                image[y][x][byte] = (unsigned char)random_bits(&random);
    horner_points points = horner_array(type, &image[HEIGHT - 2][5][1], COUNT);
    points.storage = (horner_storage){.number = HORNER_NUMBER_UINT16,
                                      .is_byte_swapped = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
                                      .axis_count = 2,
                                      .lengths = {CROP_HEIGHT, CROP_WIDTH},
                                      .byte_strides = {-(int64_t)sizeof image[0], PIXEL_BYTES}};
    return points;
}

/* Polynomial i is (i mod 100 + 1) x + i, which is exact in f32 too. */
static horner_polynomials lines(horner_type type, int64_t count)
{
    void *coefficients = numbers(type, 2 * count);
    for (int64_t i = 0; i < count; i++) {
        set(type, coefficients, 2 * i, (double)i);
        set(type, coefficients, 2 * i + 1, (double)(i % 100 + 1));
    }
    return horner_rows(type, coefficients, count, 1);
}

static void check_values(const horner_points *x, int64_t count, horner_pairing pairing,
                         bool has_statuses)
{
    horner_polynomials p = lines(x->type, count);
    int64_t rows = pairing == HORNER_EVERY ? count * x->count : x->count;
    EACH_SETUP (index) {
        horner_evaluation results = {.values = {numbers(x->type, rows), 0}};
        results.statuses.data = has_statuses ? numbers(x->type, rows) : NULL;
        SUCCEEDS(setup(index),
                 horner_evaluate(setup(index), &p, x,
                                 &(horner_evaluate_options){.pairing = pairing}, &results));
        int64_t wrong = 0;
        for (int64_t row = 0; row < rows; row++) {
            int64_t i = pairing == HORNER_PAIR ? row % count : row / (rows / count);
            wrong += get(x->type, results.values.data, row) !=
                         (double)(i % 100 + 1) * count_at(row % x->count) + (double)i ||
                     (has_statuses && ((uint8_t *)results.statuses.data)[row] != HORNER_ROW_OK);
        }
        CHECK(wrong == 0, "%s: %ld polynomials, pairing %d: %ld wrong", setup_name(index),
              (long)count, (int)pairing, (long)wrong);
    }
}

static void a_crop_of_records_meets_polynomials_in_every_way(void)
{
    for (int round = 0; round < 4; round++) {
        horner_points x = crop(round % 2 == 0 ? HORNER_F64 : HORNER_F32);
        const int64_t paired[] = {1, 3, 13, 27, CROP_WIDTH};
        for (size_t i = 0; i < sizeof paired / sizeof *paired; i++) {
            check_values(&x, paired[i], HORNER_PAIR, round >= 2);
            check_values(&x, COUNT / paired[i], HORNER_PAIR_RUNS, round >= 2);
        }
        check_values(&x, 3, HORNER_EVERY, round >= 2);
        x.count = x.storage.lengths[1] = 2;
        x.storage.lengths[0] = 1;
        check_values(&x, 100, HORNER_EVERY, round >= 2);
    }
}

static void solvers_and_copies_read_a_storage(void)
{
    horner_points y = crop(HORNER_F64);
    const double twice[] = {0, 2};
    horner_polynomials p = horner_rows(HORNER_F64, twice, 1, 1);
    double *copied = (double *)numbers(HORNER_F64, COUNT);
    double *x = (double *)numbers(HORNER_F64, COUNT);
    horner_context *context = setup(1);
    SUCCEEDS(context, horner_copy_points(context, &y, copied));
    SUCCEEDS(context, horner_solve(context, &p, &y, NULL, &(horner_solutions){.x = {x, 0}}));
    int64_t wrong = 0;
    for (int64_t i = 0; i < COUNT; i++)
        wrong += copied[i] != count_at(i) || x[i] != count_at(i) / 2;
    CU_ASSERT_EQUAL(wrong, 0);
}

static void a_surface_at_one_x_of_a_grid_may_overwrite_its_y(void)
{
    const double x_plus_twice_y[] = {0, 2, 1, 0};
    double y[] = {1, 2, 3};
    horner_polynomials matrix = horner_rows(HORNER_F64, x_plus_twice_y, 2, 1);
    horner_points x = horner_linear_grid(HORNER_F64, 10, 10, 1),
                  ys = horner_array(HORNER_F64, y, 3);
    SUCCEEDS(setup(1), horner_evaluate_surface(setup(1), &matrix, &x, &ys,
                                               &(horner_evaluation){.values = {y, 0}}));
    CU_ASSERT(y[0] == 12 && y[1] == 14 && y[2] == 16);
}

static void a_wide_integer_is_rounded_once(void)
{
    /* By way of a double this would become a tie, and round down to 2^60. */
    const int64_t wide[] = {(INT64_C(1) << 60) + (INT64_C(1) << 36) + 1, 0, -7};
    horner_points x = horner_array(HORNER_F32, wide, 2);
    x.stride = 2;
    x.storage.number = HORNER_NUMBER_INT64;
    float copied[2];
    SUCCEEDS(setup(1), horner_copy_points(setup(1), &x, copied));
    CU_ASSERT(copied[0] == 0x1p60F + 0x1p37F && copied[1] == -7);
}

static void check_refusal(horner_status status, const char *words)
{
    const char *message = horner_message(setup(1));
    CHECK(status == HORNER_ERROR_ARGUMENT && strstr(message, words) != NULL, "'%s' lacks '%s'",
          message, words);
}

static void a_bad_storage_is_refused(void)
{
    horner_context *context = setup(1);
    double room[4] = {0}, values[4];
    const horner_polynomials p = lines(HORNER_F64, 1);
    const struct {
        horner_storage storage;
        const char *words;
    } cases[] = {{{.number = (horner_number)12}, "no kind of number"},
                 {{.axis_count = 5}, "5 axes"},
                 {{.axis_count = 2, .lengths = {2, 3}}, "multiply to the count"},
                 {{.axis_count = 2, .lengths = {-2, -2}}, "multiply to the count"},
                 {{.axis_count = 1, .lengths = {4}, .byte_strides = {INT64_MAX}}, "within memory"}};
    horner_points x = horner_array(HORNER_F64, room, 4);
    horner_evaluation results = {.values = {values, 0}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        x.storage = cases[i].storage;
        check_refusal(horner_evaluate(context, &p, &x, NULL, &results), cases[i].words);
    }
    x.storage = (horner_storage){.number = HORNER_NUMBER_F32};
    horner_points plain = horner_array(HORNER_F64, room, 4);
    check_refusal(
        horner_slope(context, &p, &plain, &x, NULL, &(horner_slopes){.values = {values, 0}}),
        "no storage");
    results.values.data = room;
    check_refusal(horner_evaluate(context, &p, &x, NULL, &results), "overlaps");
    horner_points grid = horner_linear_grid(HORNER_F64, 0, 1, 4);
    grid.storage = x.storage;
    check_refusal(horner_evaluate(context, &p, &grid, NULL, &results), "a grid has no storage");
}

int main(void)
{
    return RUN_TESTS(TEST(a_crop_of_records_meets_polynomials_in_every_way),
                     TEST(solvers_and_copies_read_a_storage), TEST(a_wide_integer_is_rounded_once),
                     TEST(a_surface_at_one_x_of_a_grid_may_overwrite_its_y),
                     TEST(a_bad_storage_is_refused));
}
