/* The judge, on claims whose truth is known from algebra. */
#include "cli/judge/roots.h"
#include "cli/judge/values.h"
#include "support/harness.h"

#include <math.h>

#define HOLDS(call) expect_verdict(call, true, __LINE__)
#define BROKEN(call) expect_verdict(call, false, __LINE__)
#define POLYNOMIAL(...)                                                                            \
    horner_rows(HORNER_F64, (const double[]){__VA_ARGS__}, 1,                                      \
                sizeof((double[]){__VA_ARGS__}) / sizeof(double) - 1)

static void expect_verdict(verdict found, bool holds, int line)
{
    CHECK(holds ? found.fault == NULL && !found.is_open : found.fault != NULL, "line %d: %s", line,
          found.fault != NULL ? found.fault : "no fault");
}

static question at(const horner_polynomials *p, double point)
{
    return question_of_row(p, 1, HORNER_EVERY, 0, (number){point, 0});
}

static question within(const horner_polynomials *p, double y, double low, double high)
{
    question asked = at(p, y);
    narrow_to_roots(&asked, &(horner_roots_options){.has_interval = 1, .low = low, .high = high});
    return asked;
}

static verdict value_is(question asked, double value, double bound)
{
    return judge_distance(&asked, true_value, (number){value, 0}, bound, "wrong");
}

static verdict root_is(question asked, double x, double error)
{
    return judge_solution(&asked, HORNER_ROW_OK, x, error);
}

static verdict has_no_root(question asked)
{
    return judge_no_root(&asked);
}

static void bases_and_domains(void)
{
    horner_polynomials p = POLYNOMIAL(0, 0, 0, 1);
    p.basis = HORNER_BASIS_LEGENDRE; /* (5t^3 - 3t) / 2 */
    HOLDS(value_is(at(&p, 0.5), -0.4375, 1e-30));
    HOLDS(has_no_root(within(&p, 0, 0.1, 0.77)));
    BROKEN(has_no_root(within(&p, 0, -0.78, 0.77)));
    p.basis = HORNER_BASIS_CHEBYSHEV; /* 4t^3 - 3t, which touches -1 at t = 1/2 */
    p.domain_low = 2;
    p.domain_high = 6;
    HOLDS(value_is(at(&p, 5), -1, 0));
    BROKEN(value_is(at(&p, 5), -1 + 0x1p-52, 0x1p-53));
    HOLDS(root_is(within(&p, -1, 4, 6), 5, 1e-15));
    BROKEN(has_no_root(within(&p, -1, 4, 6)));
    HOLDS(has_no_root(within(&p, nextafter(-1, -2), 4, 6)));
    question slope = at(&p, 6);
    slope.derivative = 1;
    HOLDS(value_is(slope, 4.5, 0));
}

static void a_pole_is_no_root(void)
{
    horner_polynomials p = POLYNOMIAL(4, 2, 3, 1);
    p.lowest_power = -2;
    HOLDS(value_is(at(&p, 2), 7, 1e-30));
    p = POLYNOMIAL(1, 0);
    p.lowest_power = -1;
    HOLDS(has_no_root(within(&p, 0, -1, 1)));
    HOLDS(root_is(within(&p, 4, -1, 1), 0.25, 0));
    p.lowest_power = 2;
    BROKEN(has_no_root(within(&p, 0, -1, 1)));
}

static void columns_are_read_by_their_kind(void)
{
    horner_polynomials p = horner_rows(HORNER_F64, (const double[]){0, 1, 0, 2}, 2, 1);
    p.offsets = (horner_column){(const double[]){10, 20}, 2, 0, HORNER_EACH_POLYNOMIAL};
    p.scales = (horner_column){(const double[]){1, 0, 2, 0, 4}, 3, 2, HORNER_EACH_POINT};
    question asked = question_of_row(&p, 3, HORNER_EVERY, 5, (number){28, 0});
    HOLDS(value_is(asked, 4, 0));
    asked.lows = (horner_column){(const double[]){0, 0, 0, 0, 0, 77}, 6, 0, HORNER_EACH_ROW};
    narrow_to_roots(&asked, &(horner_roots_options){.has_interval = 1, .high = INFINITY});
    HOLDS(has_no_root(asked)); /* the root is 76 */
}

static void a_knot_belongs_to_one_piece(void)
{
    horner_polynomials p = horner_rows(HORNER_F64, (const double[]){0, 1, 4, 1}, 2, 1);
    p.ranges = (const double[]){0, 1, 1, 2};
    question asked = within(&p, 5, -INFINITY, INFINITY), knot = at(&p, 1);
    HOLDS(has_no_root(asked));
    HOLDS(value_is(knot, 1, 0));
    asked.knots_to_upper = knot.knots_to_upper = true;
    HOLDS(root_is(asked, 1, 0));
    HOLDS(value_is(knot, 5, 0));
    BROKEN(value_is(at(&p, 3), 7, 1));
}

/* Each root is simple. */
static verdict roots_are(question asked, horner_row_status status, int64_t count,
                         const double *roots, const double *errors)
{
    return judge_roots(&asked, &(stated_roots){status, count, HORNER_F64, roots, errors,
                                               (const int32_t[]){1, 1, 1}});
}

#define ROOTS_ARE(asked, status, error, ...)                                                       \
    roots_are(asked, status, sizeof((double[]){__VA_ARGS__}) / sizeof(double),                     \
              (double[]){__VA_ARGS__}, (double[]){error, error, error})

/* x on [0, 1], then x + gap on [1, 2]. */
static void a_crossing_at_a_knot_is_stated_once(void)
{
    double lines[] = {0, 1, 0x1p-51, 1};
    const double y = 1 + 0x1p-52;
    horner_polynomials p = horner_rows(HORNER_F64, lines, 2, 1);
    p.ranges = (const double[]){0, 1, 1, 2};
    question asked = within(&p, y, -INFINITY, INFINITY);
    BROKEN(has_no_root(asked));
    HOLDS(has_no_root(within(&p, y, 0, 1)));
    HOLDS(ROOTS_ARE(asked, HORNER_ROW_CLAMPED, NAN, 1));
    BROKEN(ROOTS_ARE(asked, HORNER_ROW_OK, 0, 1));
    lines[2] = 0x1p-40;
    HOLDS(has_no_root(within(&p, 1 + 0x1p-41, -INFINITY, INFINITY)));
    BROKEN(ROOTS_ARE(asked, HORNER_ROW_CLAMPED, NAN, 1));
    lines[2] = -0x1p-51;
    asked = within(&p, 1 - 0x1p-52, -INFINITY, INFINITY);
    HOLDS(ROOTS_ARE(asked, HORNER_ROW_OK, 0, 1 - 0x1p-52));
    BROKEN(ROOTS_ARE(asked, HORNER_ROW_OK, 0, 1 - 0x1p-52, 1 + 0x1p-52));
}

/* x on [0, 1], then 1 on [1, 2] and on [2, 3]. */
static void a_flat_stretch_is_stated_by_its_ends(void)
{
    horner_polynomials p = horner_rows(HORNER_F64, (const double[]){0, 1, 1, 0, 1, 0}, 3, 1);
    p.ranges = (const double[]){0, 1, 1, 2, 2, 3};
    question asked = within(&p, 1, -INFINITY, INFINITY);
    HOLDS(ROOTS_ARE(asked, HORNER_ROW_OK, 0, 1, 3));
    BROKEN(ROOTS_ARE(asked, HORNER_ROW_OK, 0, 1));
    BROKEN(ROOTS_ARE(asked, HORNER_ROW_OK, 0, 1, 2, 3));
    BROKEN(has_no_root(within(&p, 1, 1.5, 1.75)));
    asked.pick = HORNER_PICK_LARGEST;
    HOLDS(root_is(asked, 3, 0));
    BROKEN(root_is(asked, 2, 0));
}

static void a_pick_is_the_one(void)
{
    horner_polynomials p = POLYNOMIAL(-6, 11, -6, 1);
    question asked = within(&p, 0, -INFINITY, INFINITY);
    for (asked.pick = HORNER_PICK_SMALLEST; asked.pick <= HORNER_PICK_NEAREST; asked.pick++) {
        const int right[] = {0, 1, 3, 2};
        asked.nearest_to = 2.4;
        for (int root = 1; root <= 3; root++)
            expect_verdict(root_is(asked, root, 1e-13), root == right[asked.pick], root);
    }
}

static void too_much_work_leaves_it_open(void)
{
    horner_polynomials p = POLYNOMIAL(1, 0, 1);
    question asked = within(&p, 0, -1, 1);
    asked.budget = 1000;
    verdict found = has_no_root(asked);
    CU_ASSERT(found.is_open && found.fault == NULL);
}

int main(void)
{
    return RUN_TESTS(TEST(bases_and_domains), TEST(a_pole_is_no_root),
                     TEST(columns_are_read_by_their_kind), TEST(a_knot_belongs_to_one_piece),
                     TEST(a_crossing_at_a_knot_is_stated_once),
                     TEST(a_flat_stretch_is_stated_by_its_ends), TEST(a_pick_is_the_one),
                     TEST(too_much_work_leaves_it_open));
}
