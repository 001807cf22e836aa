/* Counts, strides, alignment, pairings and grids. The numbers are small integers, so the expected
 * values are exact sums of powers. */
#include "oracle.h"

static double expected_value(const horner_polynomials *p, int64_t index, double x)
{
    double sum = 0;
    for (int64_t k = 0; k <= p->degree; k++)
        sum += get(p->type, p->coefficients, index * p->stride + k * p->power_stride) *
               pow(x, (double)k);
    return sum;
}

static char *small_integers(test_random *random, horner_type type, int64_t count)
{
    char *array = numbers(type, count);
    for (int64_t i = 0; i < count; i++)
        set(type, array, i, (double)random_between(random, -5, 5));
    return array;
}

/* The results start one element into their array, so they are never aligned as vectors are. */
static void check_job(const horner_polynomials *p, const horner_points *x, horner_pairing pairing,
                      int64_t stride)
{
    int64_t rows = pairing == HORNER_PAIR ? x->count : p->count * x->count;
    int64_t room = rows * labs(stride) + 2;
    int64_t first = stride > 0 ? 1 : room - 2;
    EACH_SETUP (index) {
        char *array = numbers(p->type, room);
        horner_evaluation results = {
            .values = {array + first * (int64_t)horner_type_size(p->type), stride}};
        SUCCEEDS(setup(index),
                 horner_evaluate(setup(index), p, x, &(horner_evaluate_options){.pairing = pairing},
                                 &results));
        int64_t wrong = 0;
        int64_t written = 0;
        for (int64_t row = 0; row < rows; row++) {
            double at = get(p->type, x->data, row % x->count * x->stride);
            wrong +=
                get(p->type, array, first + row * stride) !=
                expected_value(p, pairing == HORNER_PAIR ? row % p->count : row / x->count, at);
        }
        for (int64_t i = 0; i < room; i++)
            written += !isnan(get(p->type, array, i));
        CHECK(wrong == 0 && written == rows, "%s: %ld x %ld, degree %ld: %ld wrong, %ld written",
              setup_name(index), (long)p->count, (long)x->count, (long)p->degree, (long)wrong,
              (long)written);
    }
}

static void every_count_near_a_tile(void)
{
    test_random random = {8};
    const int64_t widths[] = {1,   4,   8,   16,  28,   32,   56,   64,   96,
                              128, 192, 256, 768, 1024, 1536, 3072, 6144, 12288};
    for (size_t which = 0; which < 2 * sizeof widths / sizeof *widths; which++) {
        horner_type type = which % 2 == 0 ? HORNER_F64 : HORNER_F32;
        for (int64_t count = widths[which / 2] - 1; count <= widths[which / 2] + 1; count++) {
            int64_t degree = count % 4;
            const void *coefficients = small_integers(&random, type, (count + 1) * (degree + 1));
            horner_points x = horner_array(type, small_integers(&random, type, count), count);
            horner_polynomials p = horner_rows(type, coefficients, 1, degree);
            check_job(&p, &x, HORNER_EVERY, 1);
            p = horner_rows(type, coefficients, count, degree);
            check_job(&p, &x, HORNER_PAIR, 1);
            p = horner_planes(type, coefficients, count, degree);
            check_job(&p, &x, HORNER_PAIR, 1);
        }
    }
}

static void rows_of_every_length(void)
{
    test_random random = {9};
    for (int64_t degree = 0; degree <= 36; degree++) {
        for (int type = HORNER_F64; type <= HORNER_F32; type++) {
            horner_polynomials p = horner_rows(
                (horner_type)type, small_integers(&random, (horner_type)type, 192 * (degree + 1)),
                192, degree);
            char *points = numbers(p.type, 192);
            for (int64_t row = 0; row < 192; row++)
                set(p.type, points, row,
                    (double)random_between(&random, degree < 9 ? -2 : -1, degree < 9 ? 2 : 1));
            horner_points x = horner_array(p.type, points, 192);
            check_job(&p, &x, HORNER_PAIR, 1);
            p = horner_descending(p);
            check_job(&p, &x, HORNER_PAIR, 1);
        }
    }
}

static int64_t random_stride(test_random *random, int64_t longest)
{
    int64_t stride = random_between(random, 1 - longest, longest);
    return stride > 0 ? stride : stride - 1;
}

static void random_shapes_and_strides(void)
{
    test_random random = {10};
    for (int64_t round = 0; round < test_effort(80); round++) {
        horner_type type = round % 2 == 0 ? HORNER_F64 : HORNER_F32;
        int64_t size = (int64_t)horner_type_size(type);
        horner_pairing pairing = round % 4 < 2 ? HORNER_EVERY : HORNER_PAIR;
        int64_t count = random_between(&random, 1, round % 3 == 0 ? 5 : 120);
        int64_t point_count = random_between(&random, 1, round % 5 < 2 ? 5 : 40) *
                              (pairing == HORNER_PAIR ? count : 1);
        horner_polynomials p = horner_rows(type, small_integers(&random, type, 4001) + 2000 * size,
                                           count, random_between(&random, 0, 5));
        p.stride = random_stride(&random, 9);
        p.power_stride = random_stride(&random, 130);
        horner_points x = horner_array(
            type, small_integers(&random, type, 6 * point_count + 1) + 3 * point_count * size,
            point_count);
        x.stride = random_stride(&random, 3);
        const int64_t strides[] = {1, 1, 3, -1, -2};
        check_job(&p, &x, pairing, strides[random_between(&random, 0, 4)]);
    }
}

static void large_and_in_place(void)
{
    const double line[] = {1, 2};
    const int64_t count = 3300003; /* enough for streaming stores */
    horner_polynomials p = horner_rows(HORNER_F64, line, 1, 1);
    horner_points grid = horner_linear_grid(HORNER_F64, 0, (double)(count - 1), count);
    double *values = (double *)numbers(HORNER_F64, count + 1) + 1;
    EACH_SETUP (index) {
        horner_evaluation results = {.values = {values, 0}};
        horner_points same = horner_array(HORNER_F64, values, 70000);
        SUCCEEDS(setup(index), horner_evaluate(setup(index), &p, &grid, NULL, &results));
        SUCCEEDS(setup(index),
                 horner_evaluate(setup(index), &p, &same,
                                 &(horner_evaluate_options){.accuracy = HORNER_ACCURACY_ROUNDED},
                                 &results));
        int64_t wrong = 0;
        for (int64_t i = 0; i < count; i++)
            wrong += values[i] != (double)(i < same.count ? 4 * i + 3 : 2 * i + 1);
        CHECK(wrong == 0, "%s", setup_name(index));
    }
}

/* Evaluates p(x) = x, and checks that against horner_copy_points. */
static const void *points_of(const horner_points *grid)
{
    void *identity = numbers(grid->type, 2);
    set(grid->type, identity, 0, 0);
    set(grid->type, identity, 1, 1);
    horner_polynomials p = horner_rows(real_type(grid->type), identity, 1, 1);
    evaluated got = evaluate_everywhere(&p, grid, (horner_evaluate_options){0}, false);
    void *copied = numbers(grid->type, got.rows);
    SUCCEEDS(setup(1), horner_copy_points(setup(1), grid, copied));
    for (int64_t i = 0; i < got.rows * parts_of(grid->type); i++)
        CU_ASSERT_EQUAL(get(grid->type, copied, i), get(grid->type, got.values, i));
    return copied;
}

static void decimal_grids_hold_the_nearest_numbers(void)
{
    for (int type = HORNER_F64; type <= HORNER_F32; type++) {
        horner_points grid = horner_linear_grid((horner_type)type, -0.7, 1.3, 201);
        const void *x = points_of(&grid);
        for (int i = 0; i <= 200; i++)
            CU_ASSERT_EQUAL(get(grid.type, x, i), type == HORNER_F64
                                                      ? (i - 70) / 100.0
                                                      : (double)((float)(i - 70) / 100));
    }
}

static void grid_points_depend_on_the_index_alone(void)
{
    test_random random = {11};
    for (int64_t round = 0; round < test_effort(120); round++) {
        horner_type type = round % 2 == 0 ? HORNER_F64 : HORNER_F32;
        double size = ldexp(1, (int)random_between(&random, -100, 127) * (is_wide(type) ? 8 : 1));
        double ends[2];
        for (int end = 0; end < 2; end++)
            ends[end] = (float)random_uniform(&random, -1, 1) * size;
        horner_points grid = horner_linear_grid(
            type, ends[0], ends[1],
            random_between(&random, 1, INT64_C(1) << random_between(&random, 0, 47)));
        grid.grid.count = grid.grid.total < 70 ? grid.grid.total : 70;
        int64_t last_start = grid.grid.total - grid.grid.count;
        grid.grid.first = round % 3 == 0   ? 0
                          : round % 3 == 1 ? last_start
                                           : random_between(&random, 0, last_start);
        const void *x = points_of(&grid);
        for (int64_t i = 0; i < grid.grid.count; i++) {
            int64_t index = grid.grid.first + i;
            double share = index == 0 ? 0 : (double)index / (double)(grid.grid.total - 1);
            /* Five roundings, each of a number up to twice the larger end, and three of our own. */
            double allowed = share == 0 || share == 1 ? 0 : 16 * unit_roundoff(type) * size;
            CHECK(fabs(get(type, x, i) - ((1 - share) * ends[0] + share * ends[1])) <= allowed,
                  "%a at index %ld of %a:%a", get(type, x, i), (long)index, ends[0], ends[1]);
        }
    }
}

static void planes_vary_their_imaginary_part_fastest(void)
{
    const double squares[] = {0, 0, 1, 1, 0, 1};
    horner_polynomials p = horner_rows(HORNER_F64, squares, 2, 2);
    horner_points plane = horner_linear_grid(HORNER_COMPLEX_F64, -2, 2, 5);
    plane.imaginary = (horner_grid){0, 99, 100, 3, 41};
    const double *z = points_of(&plane);
    evaluated got =
        evaluate_everywhere(&p, &plane, (horner_evaluate_options){.derivative_count = 1}, true);
    for (int64_t row = 0; row < got.rows; row++) {
        int64_t point = row % 205;
        int64_t polynomial = row / 205;
        int64_t line = point / 41;
        double re = (double)(line - 2);
        double im = (double)(point % 41 + 3);
        CU_ASSERT(z[2 * point] == re && z[2 * point + 1] == im);
        CU_ASSERT_EQUAL(get(got.type, got.values, 2 * row), re * re - im * im + (double)polynomial);
        CU_ASSERT_EQUAL(get(got.type, got.derivatives, 2 * row + 1), 2 * im);
    }
}

int main(void)
{
    return RUN_TESTS(TEST(every_count_near_a_tile), TEST(rows_of_every_length),
                     TEST(random_shapes_and_strides), TEST(large_and_in_place),
                     TEST(decimal_grids_hold_the_nearest_numbers),
                     TEST(grid_points_depend_on_the_index_alone),
                     TEST(planes_vary_their_imaginary_part_fastest));
}
