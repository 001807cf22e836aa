/* The inverse of a map. Each proof is held to the solution that Newton's method finds in 400-bit
 * arithmetic, term by term, and regions are held to folds that are known in closed form. */
#include "batches.h"
#include "exact/flint_compat.h"

enum {
    SIDE = 9, /* of a table of coefficients */
    BITS = 400
};

typedef struct test_map {
    horner_type type;
    double terms[3][SIDE][SIDE], offsets[2], scales[2];
    bool is_rational; /* the third part is then the denominator */
    horner_map_options options;
} test_map;

static horner_map *made(test_map *map)
{
    horner_multivariate parts[3];
    map->terms[2][0][0] = map->is_rational ? map->terms[2][0][0] : 1;
    for (int k = 0; k < 3; k++) {
        void *table = numbers(map->type, (int64_t)SIDE * SIDE);
        for (int i = 0; i < SIDE * SIDE; i++) {
            set(map->type, table, i, map->terms[k][i / SIDE][i % SIDE]);
            map->terms[k][i / SIDE][i % SIDE] = get(map->type, table, i);
        }
        parts[k] = horner_terms(map->type, 2, table, NULL, (int64_t)SIDE * SIDE);
        parts[k].degrees[0] = parts[k].degrees[1] = SIDE - 1;
        memcpy(parts[k].offsets, map->offsets, sizeof map->offsets);
        memcpy(parts[k].scales, map->scales, sizeof map->scales);
    }
    horner_map *prepared = NULL;
    horner_map_options options = map->options;
    options.denominator = map->is_rational ? &parts[2] : NULL;
    SUCCEEDS(setup(1), horner_map_create(setup(1), &parts[0], &parts[1], &options, &prepared));
    return prepared;
}

static test_map lens(horner_type type, double k1, double k2, double p1, double p2)
{
    test_map map = {.type = type, .scales = {1, 1}};
    const double radial[][3] = {{0, 0, 1},  {2, 0, k1},     {0, 2, k1},
                                {4, 0, k2}, {2, 2, 2 * k2}, {0, 4, k2}};
    for (int k = 0; k < 6; k++) {
        int i = (int)radial[k][0];
        int j = (int)radial[k][1];
        map.terms[0][i + 1][j] = map.terms[1][i][j + 1] = radial[k][2];
    }
    map.terms[0][1][1] = 2 * p1;
    map.terms[0][2][0] = 3 * p2;
    map.terms[0][0][2] = p2;
    map.terms[1][1][1] = 2 * p2;
    map.terms[1][0][2] = 3 * p1;
    map.terms[1][2][0] = p1;
    return map;
}

/* t (1 + k1 r^2 + k2 r^4 + k3 r^6) / (1 + k4 r^2 + k5 r^4 + k6 r^6), plus a tangential term. */
static test_map rational_lens(horner_type type, const double k[6], double p1)
{
    static const double binomials[4][4] = {{1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}};
    test_map map = {.type = type, .scales = {1, 1}, .is_rational = true};
    for (int n = 0; n < 4; n++) {
        for (int m = 0; m <= n; m++) {
            int i = 2 * m;
            int j = 2 * (n - m);
            double below = map.terms[2][i][j] = binomials[n][m] * (n > 0 ? k[n + 2] : 1);
            map.terms[0][i + 1][j] = map.terms[1][i][j + 1] =
                binomials[n][m] * (n > 0 ? k[n - 1] : 1);
            map.terms[0][i + 1][j + 1] += 2 * p1 * below;
            map.terms[1][i + 2][j] += p1 * below;
            map.terms[1][i][j + 2] += 3 * p1 * below;
        }
    }
    return map;
}

/* One part at x, or with `by` >= 0 its derivative by that variable. */
static void part_at(arb_t sum, const test_map *map, int part, arb_srcptr x, int by)
{
    arb_ptr own = _arb_vec_init(3);
    arb_zero(sum);
    for (int k = 0; k < SIDE * SIDE; k++) {
        const int powers[2] = {k / SIDE, k % SIDE};
        if (map->terms[part][powers[0]][powers[1]] == 0 || (by >= 0 && powers[by] == 0))
            continue;
        arb_set_d(own, map->terms[part][powers[0]][powers[1]]);
        for (int v = 0; v < 2; v++) {
            arb_set_d(own + 1, map->offsets[v]);
            arb_set_d(own + 2, map->scales[v]);
            arb_sub(own + 1, x + v, own + 1, BITS);
            arb_div(own + 1, own + 1, own + 2, BITS);
            arb_pow_ui(own + 1, own + 1, (ulong)(powers[v] - (v == by)), BITS);
            arb_mul(own, own, own + 1, BITS);
            if (v == by) {
                arb_mul_si(own, own, powers[v], BITS);
                arb_div(own, own, own + 2, BITS);
            }
        }
        arb_add(sum, sum, own, BITS);
    }
    _arb_vec_clear(own, 3);
}

static void forward(const test_map *map, double x, double y, void *targets, int64_t row)
{
    arb_ptr own = _arb_vec_init(4);
    arb_set_d(own, x);
    arb_set_d(own + 1, y);
    for (int part = 0; part < 2; part++) {
        part_at(own + 2, map, part, own, -1);
        if (map->is_rational) {
            part_at(own + 3, map, 2, own, -1);
            arb_div(own + 2, own + 2, own + 3, BITS);
        }
        set(map->type, targets, 2 * row + part, arf_get_d(arb_midref(own + 2), ARF_RND_NEAR));
    }
    _arb_vec_clear(own, 4);
}

/* How far Newton's method goes from x; infinite if it does not settle. */
static double distance_to_solution(const test_map *map, const double target[2], const double x[2])
{
    arb_ptr at = _arb_vec_init(10);
    arb_ptr rows = at + 2; /* each part's residual and two derivatives */
    arb_ptr determinant = at + 8;
    arb_ptr step = at + 9;
    arb_set_d(at, x[0]);
    arb_set_d(at + 1, x[1]);
    double last = 0;
    for (int done = 0; done < 8; done++) {
        for (slong k = 0; k < 6; k++) {
            part_at(rows + k, map, (int)(k / 3), at, (int)(k % 3) - 1);
            part_at(determinant, map, 2, at, (int)(k % 3) - 1);
            arb_set_d(step, target[k / 3]);
            arb_submul(rows + k, step, determinant, BITS);
        }
        if (mag_get_d(arb_radref(rows)) >= fabs(arf_get_d(arb_midref(rows), ARF_RND_NEAR)) &&
            arb_contains_zero(rows + 3)) {
            last = 0;
            break;
        }
        arb_mul(determinant, rows + 1, rows + 5, BITS);
        arb_submul(determinant, rows + 2, rows + 4, BITS);
        last = 0;
        for (int v = 0; v < 2; v++) {
            arb_mul(step, rows + (v == 0 ? 0 : 3), rows + (v == 0 ? 5 : 1), BITS);
            arb_submul(step, rows + (v == 0 ? 3 : 0), rows + (v == 0 ? 2 : 4), BITS);
            arb_div(step, step, determinant, BITS);
            arb_sub(at + v, at + v, step, BITS);
            mag_zero(arb_radref(at + v));
            last += fabs(arf_get_d(arb_midref(step), ARF_RND_UP));
        }
    }
    double distance = 0;
    for (int v = 0; v < 2; v++) {
        arb_set_d(step, x[v]);
        arb_sub(step, step, at + v, BITS);
        distance = fmax(distance, fabs(arf_get_d(arb_midref(step), ARF_RND_UP)));
    }
    _arb_vec_clear(at, 10);
    return last <= 1e-20 * distance ? distance : HUGE_VAL;
}

typedef struct inverted {
    void *x, *errors;
    int32_t *iterations;
    uint8_t *statuses;
} inverted;

/* Inverts on every set-up, asserts that all give the reference's bits, and checks every claim. */
static inverted invert(test_map *map, const void *given, int64_t rows,
                       horner_invert_options options)
{
    horner_map *prepared = made(map);
    horner_type type = map->type;
    horner_coordinates targets = horner_tuples(type, 2, given, rows);
    size_t bytes = (size_t)rows * horner_type_size(type);
    inverted first = {0};
    for (int index = 0; index == 0 || index < setup_count(); index++) {
        inverted got = {numbers(type, 2 * rows), numbers(type, rows), numbers(type, rows),
                        numbers(type, rows)};
        horner_solutions results = {.x = {got.x, 0},
                                    .errors = {got.errors, 0},
                                    .iterations = {got.iterations, 0},
                                    .statuses = {got.statuses, 0}};
        SUCCEEDS(setup(index),
                 horner_map_invert(setup(index), prepared, &targets, &options, &results));
        first = index == 0 ? got : first;
        CHECK(memcmp(got.x, first.x, 2 * bytes) == 0 &&
                  memcmp(got.errors, first.errors, bytes) == 0 &&
                  memcmp(got.iterations, first.iterations, (size_t)rows * sizeof(int32_t)) == 0 &&
                  memcmp(got.statuses, first.statuses, (size_t)rows) == 0,
              "%s differs from the reference", setup_name(index));
    }
    horner_map_destroy(prepared);
    double tolerance = options.tolerance != 0 ? options.tolerance : is_wide(type) ? 1e-12 : 1e-5;
    for (int64_t row = 0; row < rows; row++) {
        double x[2] = {get(type, first.x, 2 * row), get(type, first.x, 2 * row + 1)};
        double target[2] = {get(type, given, 2 * row), get(type, given, 2 * row + 1)};
        double error = get(type, first.errors, row);
        int status = first.statuses[row];
        if (status != HORNER_ROW_OK && status != HORNER_ROW_INEXACT) {
            CHECK(isnan(x[0]) && isnan(x[1]) && isnan(error), "row %ld has numbers", (long)row);
            CU_ASSERT_NOT_EQUAL(status, HORNER_ROW_NO_ROOT);
            continue;
        }
        if (map->options.camera != NULL)
            continue;
        double distance = distance_to_solution(map, target, x);
        CHECK(distance <= error, "row %ld: %g from a solution, not %g", (long)row, distance, error);
        if (status == HORNER_ROW_OK)
            CHECK(error <= tolerance * fmax(fabs(x[0]), fabs(x[1])), "row %ld: %g", (long)row,
                  error);
    }
    return first;
}

static void expect_status(inverted got, int64_t first, int64_t end, int status)
{
    for (int64_t row = first; row < end; row++)
        CHECK(got.statuses[row] == status, "row %ld is %s", (long)row,
              horner_row_status_name((horner_row_status)got.statuses[row]));
}

static void a_lens_is_inverted_everywhere(void)
{
    test_random random = {1};
    const int64_t rows = 150;
    for (int type = HORNER_F64; type <= HORNER_F32; type++) {
        test_map map = lens((horner_type)type, -0.28, 0.07, 2e-4, 2e-5);
        void *targets = numbers(map.type, 2 * rows);
        int least = is_wide(map.type) ? -1010 : -115;
        for (int64_t i = 0; i < 2 * rows; i++)
            set(map.type, targets, i,
                i < 2 ? 0
                      : ldexp(random_uniform(&random, -0.5, 0.5),
                              i < 200   ? 0
                              : i < 250 ? 6
                                        : least + (int)(i / 2 - 125) * 4));
        inverted got = invert(&map, targets, rows, (horner_invert_options){0});
        expect_status(got, 0, rows, HORNER_ROW_OK);
        CU_ASSERT_EQUAL(get(map.type, got.errors, 0), 0);
        double spacing = 2 * unit_roundoff(map.type);
        got = invert(&map, targets, 20, (horner_invert_options){.tolerance = spacing});
        expect_status(got, 0, 20, HORNER_ROW_OK);
        got = invert(&map, targets, 20, (horner_invert_options){.tolerance = spacing * 1e-4});
        expect_status(got, 1, 20, HORNER_ROW_INEXACT);
    }
}

/* r (1 + k1 r^2 + k2 r^4) rises to a fold, and a target within its height has one solution before
 * it. The second lens starts its linear guess beyond the fold. */
static void the_far_side_of_a_fold_is_never_the_answer(void)
{
    const double lenses[][2] = {{-0.3, 0}, {0.5, -0.25}, {-0.5, 0.1}};
    const int64_t rows = 120;
    test_random random = {2};
    for (int which = 0; which < 6; which++) {
        double k1 = lenses[which / 2][0];
        double k2 = lenses[which / 2][1];
        double fold = sqrt(2 / (-3 * k1 + sqrt(9 * k1 * k1 - 20 * k2)));
        double height = fold * (1 + k1 * pow(fold, 2) + k2 * pow(fold, 4));
        test_map map = lens((horner_type)(which % 2), k1, k2, 0, 0);
        void *targets = numbers(map.type, 2 * rows);
        void *guesses = numbers(map.type, 2 * rows);
        for (int64_t row = 0; row < rows; row++) {
            double angle = random_uniform(&random, 0, 7);
            double r = fold * (row < 60 ? random_uniform(&random, 0.6, 0.99)
                                        : 1 - exp2(-(double)(row - 45) / 2));
            forward(&map, r * cos(angle), r * sin(angle), targets, row);
            for (int v = 0; v < 2; v++) {
                double along = v == 0 ? cos(angle) : sin(angle);
                set(map.type, guesses, 2 * row + v, 1.3 * fold * along);
                if (row >= 90)
                    set(map.type, targets, 2 * row + v,
                        height * (1 + exp2((double)(104 - row))) * along);
            }
        }
        horner_coordinates starts = horner_tuples(map.type, 2, guesses, rows);
        for (int guessed = 0; guessed < 2; guessed++) {
            inverted got = invert(&map, targets, rows,
                                  (horner_invert_options){.guesses = guessed ? &starts : NULL});
            expect_status(got, 0, 60, HORNER_ROW_OK);
            expect_status(got, 90, rows, HORNER_ROW_BEYOND_FOLD);
            for (int64_t row = 0; row < rows; row++) {
                CU_ASSERT_NOT_EQUAL(got.statuses[row], HORNER_ROW_NO_CONVERGENCE);
                double r = hypot(get(map.type, got.x, 2 * row), get(map.type, got.x, 2 * row + 1));
                CHECK(row < 90 ? !(r >= fold) : isnan(r), "lens %d, row %ld: %g", which, (long)row,
                      r);
            }
        }
        invert(&map, targets, rows, (horner_invert_options){.guesses = &starts, .anywhere = 1});
    }
}

/* z^2 is singular at 0, and one to one on the right half of the plane. */
static void a_singular_centre_has_no_region(void)
{
    test_map map = {.type = HORNER_F64, .scales = {1, 1}};
    map.terms[0][2][0] = 1;
    map.terms[0][0][2] = -1;
    map.terms[1][1][1] = 2;
    const double targets[] = {3, 4, 1e-30, 2e-30, 0, 0, NAN, 1};
    horner_coordinates guess = horner_tuples(HORNER_F64, 2, (const double[]){-1, -1}, 1);
    inverted got = invert(&map, targets, 4, (horner_invert_options){.guesses = &guess});
    expect_status(got, 0, 3, HORNER_ROW_BEYOND_FOLD);
    expect_status(got, 3, 4, HORNER_ROW_INVALID);
    got = invert(&map, targets, 3, (horner_invert_options){.guesses = &guess, .anywhere = 1});
    expect_status(got, 0, 3, HORNER_ROW_OK);
    CU_ASSERT_EQUAL(get(HORNER_F64, got.x, 0), -2);
    map.options = (horner_map_options){.has_centre = 1, .centre = {1, 0}};
    got = invert(&map, targets, 1, (horner_invert_options){.guesses = &guess});
    CU_ASSERT_EQUAL(get(HORNER_F64, got.x, 0), 2);

    test_map flat = {.type = HORNER_F64, .scales = {1, 1}};
    flat.terms[0][1][0] = flat.terms[0][0][1] = flat.terms[1][1][0] = flat.terms[1][0][1] = 1;
    got = invert(&flat, (const double[]){1, 2, 1, 1}, 2, (horner_invert_options){.anywhere = 1});
    expect_status(got, 0, 2, HORNER_ROW_NO_CONVERGENCE);
}

/* Both axes solve xy = 0, xy = 0; and 0 / 0 is no solution. */
static void a_residual_of_zero_is_not_enough(void)
{
    const double origin[] = {0, 0};
    const horner_invert_options anywhere = {.anywhere = 1};
    test_map map = {.type = HORNER_F64, .scales = {1, 1}};
    map.terms[0][1][1] = map.terms[1][1][1] = 1;
    expect_status(invert(&map, origin, 1, anywhere), 0, 1, HORNER_ROW_NO_CONVERGENCE);
    horner_coordinates guess = horner_tuples(HORNER_F64, 2, (const double[]){3, 0}, 1);
    expect_status(
        invert(&map, origin, 1, (horner_invert_options){.anywhere = 1, .guesses = &guess}), 0, 1,
        HORNER_ROW_NO_CONVERGENCE);
    test_map pole = {.type = HORNER_F64, .scales = {1, 1}, .is_rational = true};
    pole.terms[0][1][0] = pole.terms[1][0][1] = pole.terms[2][1][0] = pole.terms[2][0][1] = 1;
    expect_status(invert(&pole, origin, 1, anywhere), 0, 1, HORNER_ROW_NO_CONVERGENCE);
}

static void solutions_that_newton_loses_are_found(void)
{
    for (int type = HORNER_F64; type <= HORNER_F32; type++) {
        test_map map = {.type = (horner_type)type, .scales = {1, 1}};
        map.terms[0][1][0] = map.terms[1][0][1] = 1;
        map.terms[1][1][1] = -2;
        map.terms[1][0][2] = 2;
        void *targets = numbers(map.type, 8);
        forward(&map, 1.0625, 0.375, targets, 0);
        inverted got = invert(&map, targets, 1, (horner_invert_options){0});
        CHECK(fabs(get(map.type, got.x, 1) - 0.375) <= get(map.type, got.errors, 0), "%s", "lost");
        got = invert(&map, targets, 1, (horner_invert_options){.max_iterations = 1});
        expect_status(got, 0, 1, HORNER_ROW_NO_CONVERGENCE);

        test_map steep = {.type = map.type, .scales = {1, 1}};
        steep.terms[0][1][0] = steep.terms[0][7][0] = steep.terms[1][0][1] = steep.terms[1][0][7] =
            1;
        const double far[] = {1e6, 1e6, 1e9, -3, -1e20, 1e12, 0.5, 1e30};
        for (int i = 0; i < 8; i++)
            set(map.type, targets, i, far[i]);
        expect_status(invert(&steep, targets, 4, (horner_invert_options){0}), 0, 4, HORNER_ROW_OK);
    }
}

static const double CANCELLING[] = {5.1, 3.3, 0.17, 5.4, 4.9, 0.9};

static void a_rational_lens_is_inverted(void)
{
    test_random random = {4};
    const int64_t rows = 40;
    for (int type = HORNER_F64; type <= HORNER_F32; type++) {
        test_map map = rational_lens((horner_type)type, CANCELLING, 1e-3);
        void *targets = numbers(map.type, 2 * rows);
        for (int64_t row = 0; row < rows; row++) {
            double r = row < 30 ? (double)row / 8 : ldexp(1, -3 * (int)row);
            double angle = random_uniform(&random, 0, 7);
            forward(&map, r * cos(angle), r * sin(angle), targets, row);
        }
        expect_status(invert(&map, targets, rows, (horner_invert_options){0}), 0, rows,
                      HORNER_ROW_OK);
    }
}

/* r (1 - 0.999 r^2) / (1 - r^2) is nearly r, but for a pole at 1. With k1 = -1 the pole cancels,
 * and the Jacobian shows nothing of it. The second pair has every sign turned. */
static void the_region_ends_before_a_hidden_pole(void)
{
    const double targets[] = {0.5, 0.25, 0, -0.99, 1.2, 0, -0.8, 0.8};
    for (int which = 0; which < 4; which++) {
        const double k[6] = {which % 2 == 0 ? -0.999 : -1, 0, 0, -1};
        test_map map = rational_lens(HORNER_F64, k, 0);
        for (int i = 0; i < 3 * SIDE * SIDE && which >= 2; i++)
            map.terms[i / (SIDE * SIDE)][i / SIDE % SIDE][i % SIDE] *= -3;
        horner_map *prepared = made(&map);
        horner_map_summary summary = {0};
        SUCCEEDS(setup(1), horner_map_describe(setup(1), prepared, &summary));
        CHECK(summary.radius > 0.99 && summary.radius < 1, "the radius is %g", summary.radius);
        horner_map_destroy(prepared);
        inverted got = invert(&map, targets, 4, (horner_invert_options){0});
        expect_status(got, 0, 2, HORNER_ROW_OK);
        expect_status(got, 2, 4, HORNER_ROW_BEYOND_FOLD);
        got = invert(&map, targets, 4, (horner_invert_options){.anywhere = 1});
        expect_status(got, 0, 4, HORNER_ROW_OK);
    }
}

/* Where the camera sees the box of `error` round t, with the third part last. */
static void enclose_seen(const horner_map_options *options, const double t[2], double error,
                         arb_ptr seen)
{
    arb_ptr ray = _arb_vec_init(4);
    arb_ptr number = ray + 3;
    for (int v = 0; v < 2; v++) {
        arb_set_d(ray + v, t[v]);
        mag_set_d(arb_radref(ray + v), error);
    }
    arb_one(ray + 2);
    if (options->equidistant) {
        arb_hypot(number, ray, ray + 1, BITS);
        arb_cot(ray + 2, number, BITS);
        arb_mul(ray + 2, ray + 2, number, BITS);
    }
    _arb_vec_zero(seen, 3);
    for (int k = 0; k < 9; k++) {
        arb_set_d(number, options->camera[k]);
        arb_addmul(seen + k / 3, number, ray + k % 3, BITS);
    }
    for (int v = 0; v < 2; v++)
        arb_div(seen + v, seen + v, seen + 2, BITS);
    _arb_vec_clear(ray, 4);
}

/* The solution without the camera, to its last bit, is taken through the camera in balls. The
 * tighter tolerance sends every row to the host. */
static void errors_hold_through_a_camera(void)
{
    static const double camera[9] = {448, 3, 777.5, -8, 501, 360.25, -0.375, 0.0078125, 0.875};
    test_random random = {5};
    const int64_t rows = 60;
    arb_ptr seen = _arb_vec_init(4);
    for (int which = 0; which < 8; which++) {
        test_map map = lens((horner_type)(which % 2), -0.015625, 0.001953125, 0, 0);
        void *targets = numbers(map.type, 2 * rows);
        for (int64_t i = 0; i < 2 * rows; i++)
            set(map.type, targets, i, random_uniform(&random, -2, 2) * (i < 20 ? 2 : 1));
        horner_invert_options tight = {.tolerance = 2 * unit_roundoff(map.type)};
        inverted own = invert(&map, targets, rows, tight);
        map.options = (horner_map_options){.camera = camera, .equidistant = which / 2 % 2};
        inverted got = invert(&map, targets, rows, which < 4 ? (horner_invert_options){0} : tight);
        for (int64_t row = 0; row < rows; row++) {
            const double t[2] = {get(map.type, own.x, 2 * row), get(map.type, own.x, 2 * row + 1)};
            enclose_seen(&map.options, t, get(map.type, own.errors, row), seen);
            bool is_seen = arb_is_positive(seen + 2) &&
                           !(map.options.equidistant && hypot(t[0], t[1]) > 3.1225);
            expect_status(got, row, row + 1, is_seen ? HORNER_ROW_OK : HORNER_ROW_OUT_OF_RANGE);
            for (int v = 0; v < 2 && is_seen; v++) {
                arb_set_d(seen + 3, get(map.type, got.x, 2 * row + v));
                mag_set_d(arb_radref(seen + 3), get(map.type, got.errors, row));
                CHECK(which < 4 ? arb_contains(seen + 3, seen + v)
                                : arb_overlaps(seen + 3, seen + v),
                      "case %d, row %ld", which, (long)row);
            }
        }
    }
    _arb_vec_clear(seen, 4);
}

/* On a grid in the order of an image, into planes. The map folds at the radius 1.054. */
static void the_forward_map_marks_points_past_the_fold(void)
{
    enum {
        WIDTH = 37,
        HEIGHT = 5,
        PIXELS = WIDTH * HEIGHT
    };
    test_map map = rational_lens(HORNER_F64, (const double[6]){-0.3}, 0);
    map.terms[2][0][0] = 2;
    horner_map *prepared = made(&map);
    horner_coordinates grid = {.type = HORNER_F64,
                               .is_grid = 1,
                               .axes = {{.count = WIDTH, .low = -2.25, .high = 2.25},
                                        {.count = HEIGHT, .low = 0, .high = 1}}};
    for (int index = 0; index < 2 * setup_count(); index++) {
        horner_type type = (horner_type)(index % 2);
        void *planes = numbers(type, (int64_t)2 * PIXELS);
        uint8_t statuses[PIXELS];
        horner_map_images results = {.values = {planes, 0},
                                     .part_stride = PIXELS,
                                     .statuses = {statuses, 0},
                                     .in_f32 = type == HORNER_F32,
                                     .x_fastest = 1};
        SUCCEEDS(setup(index / 2),
                 horner_map_evaluate(setup(index / 2), prepared, &grid, &results));
        for (int i = 0; i < PIXELS; i++) {
            int line = i / WIDTH;
            double x = -2.25 + 0.125 * (i % WIDTH);
            double y = 0.25 * line;
            double expected[2];
            forward(&map, x, y, expected, 0);
            for (int v = 0; v < 2; v++) /* the sizes of the terms add up to less than 4 */
                CHECK(fabs(get(type, planes, v * PIXELS + i) - expected[v]) <=
                          32 * unit_roundoff(type),
                      "%s, pixel %d", setup_name(index / 2), i);
            CU_ASSERT_EQUAL(statuses[i],
                            hypot(x, y) < 1.054 ? HORNER_ROW_OK : HORNER_ROW_BEYOND_FOLD);
        }
    }
    horner_map_destroy(prepared);
}

static void a_map_without_a_region_is_not_inverted(void)
{
    test_map map = lens(HORNER_F64, -0.25, 0, 0, 0);
    map.options.forward_only = 1;
    horner_map *prepared = made(&map);
    horner_coordinates point = horner_tuples(HORNER_F64, 2, (const double[]){0.5, 0.25}, 1);
    double image[2];
    uint8_t status;
    horner_map_images images = {.values = {image, 0}};
    SUCCEEDS(setup(1), horner_map_evaluate(setup(1), prepared, &point, &images));
    CU_ASSERT(image[0] == 0.4609375 && image[1] == 0.23046875);
    images.statuses.data = &status;
    CU_ASSERT_EQUAL(horner_map_evaluate(setup(1), prepared, &point, &images),
                    HORNER_ERROR_ARGUMENT);
    horner_solutions solutions = {.x = {image, 0}};
    CU_ASSERT_EQUAL(horner_map_invert(setup(1), prepared, &point, NULL, &solutions),
                    HORNER_ERROR_ARGUMENT);
    horner_map_destroy(prepared);
}

/* Beside pixel (0, 0) the tolerance is far below the rounding of x - offset. */
static void pixels_are_proved_to_the_corner(void)
{
    for (int which = 0; which < 4; which++) {
        test_map map = lens((horner_type)(which % 2), which < 2 ? 0 : -0.125, 0, 0, 0);
        memcpy(map.offsets, (double[]){640.5, 360.25}, sizeof map.offsets);
        memcpy(map.scales, (double[]){1001, -999}, sizeof map.scales);
        for (int k = 0; k < 2; k++) {
            for (int i = 0; i < SIDE * SIDE; i++)
                map.terms[k][i / SIDE][i % SIDE] *= map.scales[k];
            map.terms[k][0][0] = map.offsets[k];
        }
        void *targets = numbers(map.type, 80);
        for (int64_t row = 0; row < 40; row++)
            forward(&map, (double)(row * row) * 0.8, (double)row * 0.01, targets, row);
        forward(&map, 640.5, 360.25, targets, 1);
        expect_status(invert(&map, targets, 40, (horner_invert_options){0}), 0, 40, HORNER_ROW_OK);
    }
}

/* x + x^2 folds along the line x = -1/2, and (x + y) + (x + y)^2 along a slanted one. */
static void a_straight_fold_leaves_the_rest_of_the_plane(void)
{
    test_map map = {.type = HORNER_F64, .scales = {1, 1}};
    map.terms[0][1][0] = map.terms[0][2][0] = map.terms[1][0][1] = 1;
    const double targets[] = {12, 5, -0.24, 1e6, 1e6, -3};
    expect_status(invert(&map, targets, 3, (horner_invert_options){0}), 0, 3, HORNER_ROW_OK);
    map.terms[0][0][1] = map.terms[0][0][2] = 1;
    map.terms[0][1][1] = 2;
    map.terms[1][1][0] = -1;
    const double slanted[] = {12, 5, -0.24, 3, 1e6, -3};
    expect_status(invert(&map, slanted, 3, (horner_invert_options){0}), 0, 3, HORNER_ROW_OK);
    const double below[] = {-0.2501, 0, -0.26, 100, -1e6, -3};
    expect_status(invert(&map, below, 3, (horner_invert_options){0}), 0, 3, HORNER_ROW_BEYOND_FOLD);
}

/* Three of this region's sides pass through one point. */
static void sides_that_meet_in_a_point_still_give_an_outline(void)
{
    for (int type = HORNER_F64; type <= HORNER_F32; type++) {
        test_map map = {.type = (horner_type)type, .scales = {1, 1}};
        map.terms[0][1][0] = map.terms[1][0][1] = 1;
        map.terms[1][1][3] = -2;
        void *target = numbers(map.type, 2);
        forward(&map, -2.5, -1.5, target, 0);
        expect_status(invert(&map, target, 1, (horner_invert_options){0}), 0, 1,
                      HORNER_ROW_BEYOND_FOLD);
    }
}

static bool is_in_polygon(const horner_map_summary *summary, double x, double y)
{
    for (int64_t k = 0; k < summary->side_count; k++)
        if (summary->sides[3 * k] * (x - summary->origin[0]) +
                summary->sides[3 * k + 1] * (y - summary->origin[1]) >=
            summary->sides[3 * k + 2])
            return false;
    return true;
}

/* If the map is one to one on its region, a point of it is the only answer to its own image. Any
 * other target is solved, or else shown to have no solution there. */
static void random_maps_are_one_to_one_on_their_regions(void)
{
    test_random random = {3};
    const int64_t rows = 40;
    for (int64_t round = 0; round < test_effort(6); round++) {
        test_map map = {.type = HORNER_F64, .scales = {1, 1}};
        for (int k = 0; k < 2 * 16; k++)
            if (k / 4 % 4 + k % 4 <= 3)
                map.terms[k / 16][k / 4 % 4][k % 4] = random_normal(&random);
        map.is_rational = round % 2 == 1;
        for (int k = 0; k < 4 && map.is_rational; k++)
            map.terms[2][k / 2][k % 2] = random_normal(&random);
        map.options =
            (horner_map_options){.has_centre = 1, .centre = {0.25 * (double)(round % 3), 0}};
        horner_map *prepared = made(&map);
        horner_map_summary summary = {0};
        SUCCEEDS(setup(1), horner_map_describe(setup(1), prepared, &summary));
        double *points = numbers(HORNER_F64, 2 * rows);
        double *targets = numbers(HORNER_F64, 2 * rows);
        double *guesses = numbers(HORNER_F64, 2 * rows);
        for (int64_t row = 0; row < rows; row++) {
            double *x = points + 2 * row;
            double angle = random_uniform(&random, 0, 7);
            int shrinkings = 0;
            do {
                double r = 4 * pow(0.95, shrinkings++);
                x[0] = summary.origin[0] + r * cos(angle);
                x[1] = r * sin(angle);
            } while (!is_in_polygon(&summary, x[0], x[1]) && shrinkings < 1000);
            forward(&map, x[0], x[1], targets, row);
            guesses[2 * row] = 2 * random_normal(&random);
            guesses[2 * row + 1] = 2 * random_normal(&random);
        }
        horner_map_destroy(prepared);
        horner_coordinates starts = horner_tuples(HORNER_F64, 2, guesses, rows);
        inverted got = invert(&map, targets, rows, (horner_invert_options){.guesses = &starts});
        for (int64_t i = 0; i < 2 * rows; i++) {
            /* The rounding of a target moves its solution by under sqrt u, even at a fold. */
            CHECK(fabs(get(HORNER_F64, got.x, i) - points[i]) <= 1e-7, "round %ld, row %ld",
                  (long)round, (long)i / 2);
            targets[i] *= 1 + random_normal(&random) / 64;
        }
        got = invert(&map, targets, rows, (horner_invert_options){0});
        for (int64_t row = 0; row < rows; row++)
            CU_ASSERT_NOT_EQUAL(got.statuses[row], HORNER_ROW_NO_CONVERGENCE);
    }
}

int main(void)
{
    int status = RUN_TESTS(
        TEST(a_lens_is_inverted_everywhere), TEST(the_far_side_of_a_fold_is_never_the_answer),
        TEST(a_singular_centre_has_no_region), TEST(pixels_are_proved_to_the_corner),
        TEST(a_straight_fold_leaves_the_rest_of_the_plane),
        TEST(random_maps_are_one_to_one_on_their_regions), TEST(a_residual_of_zero_is_not_enough),
        TEST(solutions_that_newton_loses_are_found), TEST(a_rational_lens_is_inverted),
        TEST(sides_that_meet_in_a_point_still_give_an_outline),
        TEST(the_region_ends_before_a_hidden_pole), TEST(errors_hold_through_a_camera),
        TEST(the_forward_map_marks_points_past_the_fold),
        TEST(a_map_without_a_region_is_not_inverted));
    flint_cleanup();
    return status;
}
