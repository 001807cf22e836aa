/* The equations are P - uD = 0 and Q - vD = 0. Each part is multiplied by (s0 s1)^degree, where s0
 * and s1 are the scales. It is then a polynomial in x - offset with dyadic coefficients, so a
 * residual of 0 can be found exactly. */
#include "exact/multivariate/ball_map.h"

#include "common/rounding.h"
#include "exact/multivariate/common_factor.h"
#include "kernels/multivariate/interface.h"

#include <float.h>
#include <math.h>

enum {
    WORKING_BITS = 256,
    EXACT_BITS = 1 << 16,
    /* Beside a fold each step only halves the distance, until the two solutions are told apart. */
    MOST_STEPS = 48
};

/* Where each number of an evaluation lies: the residuals, the Jacobian by rows, and then the rows
 * of a matrix Y near its inverse. */
enum {
    RESIDUALS = 0,
    JACOBIAN = 2,
    INVERSE = 6,
    STEPS = 10, /* Y times the residuals */
    BELOW = 12, /* the denominator and its gradient */
    NUMBERS = 15
};

/* The polynomials of a ball_map: the map's parts, and then the two equations of a row. */
enum {
    EQUATIONS = MAP_PARTS,
    POLYNOMIALS = EQUATIONS + 2
};

struct ball_map {
    const plane_map *map;
    arb_ptr terms; /* of each polynomial, as in plane_map */
    arb_ptr numbers;
};

static slong term_count(const plane_map *map)
{
    return (slong)POLYNOMIALS * (map->degree + 1) * (map->degree + 1);
}

static arb_ptr term_at(const ball_map *self, int part, int i, int j)
{
    slong width = self->map->degree + 1;
    return self->terms + (part * width + i) * width + j;
}

static void multiply_by_scales(const plane_map *map, arb_t number, int first_power,
                               int second_power)
{
    arb_t factor;
    arb_init(factor);
    for (int v = 0; v < 2; v++) {
        arb_set_d(factor, map->scales[v]);
        arb_pow_ui(factor, factor, (ulong)(v == 0 ? first_power : second_power), EXACT_BITS);
        arb_mul(number, number, factor, EXACT_BITS);
    }
    arb_clear(factor);
}

ball_map *open_ball_map(const plane_map *map)
{
    ball_map *self = flint_malloc(sizeof *self);
    int degree = map->degree;
    self->map = map;
    self->terms = _arb_vec_init(term_count(map));
    self->numbers = _arb_vec_init(NUMBERS);
    for (int part = 0; part < MAP_PARTS; part++) {
        for (int i = 0; i <= degree; i++) {
            for (int j = 0; i + j <= degree; j++) {
                arb_set_d(term_at(self, part, i, j), map->terms[part][i][j]);
                if (map->terms[part][i][j] != 0)
                    multiply_by_scales(map, term_at(self, part, i, j), degree - i, degree - j);
            }
        }
    }
    return self;
}

void close_ball_map(ball_map *self)
{
    _arb_vec_clear(self->terms, term_count(self->map));
    _arb_vec_clear(self->numbers, NUMBERS);
    flint_free(self);
    release_flint_caches();
}

static void set_target(ball_map *self, const double target[2])
{
    for (int part = 0; part < 2; part++) {
        arb_set_d(self->numbers, target[part]);
        for (int i = 0; i <= self->map->degree; i++) {
            for (int j = 0; i + j <= self->map->degree; j++) {
                arb_ptr term = term_at(self, EQUATIONS + part, i, j);
                arb_set(term, term_at(self, part, i, j));
                if (self->map->terms[DENOMINATOR][i][j] != 0)
                    arb_submul(term, self->numbers, term_at(self, DENOMINATOR, i, j), EXACT_BITS);
            }
        }
    }
}

static void ball_step(arb_t sum, const arb_t w, const arb_t coefficient, slong bits)
{
    arb_mul(sum, sum, w, bits);
    arb_add(sum, sum, coefficient, bits);
}

/* Nested Horner at w, which is x less the offsets. */
static void enclose_polynomial(const ball_map *self, int which, int degree, arb_srcptr w,
                               arb_t value, arb_ptr gradient, slong bits)
{
    arb_ptr sum = _arb_vec_init(2);
    arb_ptr slope = sum + 1;
    arb_zero(value);
    _arb_vec_zero(gradient, 2);
    for (int i = degree; i >= 0; i--) {
        _arb_vec_zero(sum, 2);
        for (int j = degree - i; j >= 0; j--) {
            ball_step(slope, w + 1, sum, bits);
            ball_step(sum, w + 1, term_at(self, which, i, j), bits);
        }
        ball_step(gradient, w, value, bits);
        ball_step(gradient + 1, w, slope, bits);
        ball_step(value, w, sum, bits);
    }
    _arb_vec_clear(sum, 2);
}

/* Encloses the residuals, the Jacobian and the denominator over the box of this radius round x. */
static void enclose_map(ball_map *self, const double x[2], double radius, slong bits)
{
    const plane_map *map = self->map;
    arb_ptr w = _arb_vec_init(3);
    arb_ptr offset = w + 2;
    for (int v = 0; v < 2; v++) {
        arb_set_d(w + v, x[v]);
        mag_set_d(arb_radref(w + v), radius);
        arb_set_d(offset, map->offsets[v]);
        arb_sub(w + v, w + v, offset, bits);
    }
    for (int part = 0; part < 2; part++)
        enclose_polynomial(self, EQUATIONS + part, map->degree, w, self->numbers + RESIDUALS + part,
                           self->numbers + JACOBIAN + (slong)2 * part, bits);
    enclose_polynomial(self, DENOMINATOR, map->degrees[DENOMINATOR], w, self->numbers + BELOW,
                       self->numbers + BELOW + 1, bits);
    _arb_vec_clear(w, 3);
}

static bool has_no_residual(const ball_map *self)
{
    return arb_is_zero(self->numbers + RESIDUALS) && arb_is_zero(self->numbers + RESIDUALS + 1);
}

/* Sets INVERSE, which is exact, and STEPS. Returns false if the Jacobian may be singular. */
static bool find_step(ball_map *self)
{
    static const int cofactors[4] = {3, 1, 2, 0};
    arb_srcptr jacobian = self->numbers + JACOBIAN;
    arb_ptr inverse = self->numbers + INVERSE;
    arb_ptr determinant = self->numbers + STEPS;
    arb_mul(determinant, jacobian, jacobian + 3, WORKING_BITS);
    arb_submul(determinant, jacobian + 1, jacobian + 2, WORKING_BITS);
    if (arb_contains_zero(determinant))
        return false;
    for (int k = 0; k < 4; k++) {
        arb_div(inverse + k, jacobian + cofactors[k], determinant, WORKING_BITS);
        mag_zero(arb_radref(inverse + k));
        if (k == 1 || k == 2)
            arb_neg(inverse + k, inverse + k);
    }
    for (slong v = 0; v < 2; v++)
        arb_dot(self->numbers + STEPS + v, NULL, 0, inverse + 2 * v, 1, self->numbers + RESIDUALS,
                1, 2, WORKING_BITS);
    return true;
}

static double size_above(const arb_t number)
{
    arf_t bound;
    arf_init(bound);
    arb_get_abs_ubound_arf(bound, number, WORKING_BITS);
    double size = arf_get_d(bound, ARF_RND_UP);
    arf_clear(bound);
    return size;
}

/* Krawczyk: the box holds exactly one solution if |Y r| + |I - Y J(box)| radius < radius. */
static bool contracts(ball_map *self, const double x[2], double radius)
{
    enclose_map(self, x, radius, WORKING_BITS);
    arb_ptr own = _arb_vec_init(3);
    arb_ptr total = own + 1;
    arb_ptr width = own + 2;
    arb_set_d(width, radius);
    bool holds = !arb_contains_zero(self->numbers + BELOW);
    for (slong row = 0; row < 2; row++) {
        arb_abs(total, self->numbers + STEPS + row);
        for (slong column = 0; column < 2; column++) {
            arb_dot(own, NULL, 0, self->numbers + INVERSE + 2 * row, 1,
                    self->numbers + JACOBIAN + column, 2, 2, WORKING_BITS);
            arb_sub_ui(own, own, row == column, WORKING_BITS);
            arb_abs(own, own);
            arb_addmul(total, own, width, WORKING_BITS);
        }
        holds = holds && arb_lt(total, width);
    }
    _arb_vec_clear(own, 3);
    return holds;
}

static bool is_exact_solution(ball_map *self, const double x[2])
{
    enclose_map(self, x, 0, EXACT_BITS);
    return has_no_residual(self) && !arb_contains_zero(self->numbers + BELOW);
}

/* Initialises `terms`, which the caller clears. */
static bivariate exact_equation(const ball_map *self, int part, fmpq_poly_struct *terms)
{
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (int j = 0; j <= self->map->degree; j++) {
        fmpq_poly_init(terms + j);
        for (int i = 0; i + j <= self->map->degree; i++) {
            arf_get_fmpq(coefficient, arb_midref(term_at(self, EQUATIONS + part, i, j)));
            fmpq_poly_set_coeff_fmpq(terms + j, i, coefficient);
        }
    }
    fmpq_clear(coefficient);
    return (bivariate){terms, self->map->degree};
}

/* For an exact solution at which the Jacobian is singular. Two polynomials with no common factor
 * have finitely many common zeros, so x is isolated unless their common factor vanishes at it. */
static bool is_isolated(const ball_map *self, const double x[2])
{
    fmpq_poly_struct terms[2][MAP_POWERS];
    bivariate equations[2];
    fmpq *w = _fmpq_vec_init(3);
    fmpq *offset = w + 2;
    for (int v = 0; v < 2; v++) {
        equations[v] = exact_equation(self, v, terms[v]);
        arb_set_d(self->numbers, x[v]);
        arf_get_fmpq(w + v, arb_midref(self->numbers));
        arb_set_d(self->numbers, self->map->offsets[v]);
        arf_get_fmpq(offset, arb_midref(self->numbers));
        fmpq_sub(w + v, w + v, offset);
    }
    bool isolated = !common_factor_vanishes(equations[0], equations[1], w, w + 1);
    for (int v = 0; v < 2; v++)
        for (int j = 0; j <= self->map->degree; j++)
            fmpq_poly_clear(terms[v] + j);
    _fmpq_vec_clear(w, 3);
    return isolated;
}

/* Subtracting the offsets must keep the digits of a much smaller x. */
static slong bits_near(const plane_map *map, const double x[2])
{
    double offset = fmax(fabs(map->offsets[0]), fabs(map->offsets[1]));
    double size = fmax(fmax(fabs(x[0]), fabs(x[1])), DBL_TRUE_MIN);
    return WORKING_BITS + (offset > size ? ilogb(offset) - ilogb(size) : 0);
}

/* Newton's method, with each iterate rounded to a double. */
static void refine_point(ball_map *self, double x[2])
{
    for (int done = 0; done < MOST_STEPS && isfinite(x[0]) && isfinite(x[1]); done++) {
        enclose_map(self, x, 0, bits_near(self->map, x));
        if (!find_step(self))
            return;
        double before = fmax(fabs(x[0]), fabs(x[1]));
        double moved = 0;
        for (int v = 0; v < 2; v++) {
            double step = arf_get_d(arb_midref(self->numbers + STEPS + v), ARF_RND_NEAR);
            x[v] -= step;
            moved = fmax(moved, fabs(step));
        }
        double size = fmax(fabs(x[0]), fabs(x[1]));
        /* No step to a solution at 0 is ever small beside the point itself. */
        if ((16 * size < before || before == 0) && is_exact_solution(self, (double[2]){0})) {
            x[0] = x[1] = 0;
            return;
        }
        if (moved <= 0x1p-52 * size)
            return;
    }
}

bool refine_and_prove(ball_map *self, const double target[2], double x[2], double *error)
{
    precision of = self->map->precision;
    set_target(self, target);
    refine_point(self, x);
    for (int v = 0; v < 2; v++)
        x[v] = rounded_to(of, x[v]);
    if (!isfinite(x[0]) || !isfinite(x[1]))
        return false;
    *error = 0;
    if (is_exact_solution(self, x))
        return find_step(self) || is_isolated(self, x);
    if (!find_step(self))
        return false;
    double step = fmax(size_above(self->numbers + STEPS), size_above(self->numbers + STEPS + 1));
    static const double growths[] = {1 + 0x1p-10, 2};
    for (size_t k = 0; k < sizeof growths / sizeof *growths; k++) {
        *error = next_number(of, rounded_to(of, step * growths[k]), HUGE_VAL);
        if (isfinite(*error) && contracts(self, x, *error))
            return true;
    }
    return false;
}

/* The ray of every point in the box of this radius round t. */
static void enclose_ray(const plane_map *map, const double t[2], double radius, arb_ptr ray)
{
    for (int v = 0; v < 2; v++) {
        arb_set_d(ray + v, t[v]);
        mag_set_d(arb_radref(ray + v), radius);
    }
    arb_one(ray + 2);
    if (!map->is_equidistant)
        return;
    arb_t angle;
    arb_init(angle);
    arb_hypot(angle, ray, ray + 1, WORKING_BITS);
    arb_cos(ray + 2, angle, WORKING_BITS);
    arb_sinc(angle, angle, WORKING_BITS);
    _arb_vec_scalar_mul(ray, ray, 2, angle, WORKING_BITS);
    arb_clear(angle);
}

bool enclose_in_camera(const plane_map *map, double x[2], double *error)
{
    if (map->is_equidistant && !(x[0] * x[0] + x[1] * x[1] < MOST_SQUARED_ANGLE))
        return false;
    arb_ptr ray = _arb_vec_init(7);
    arb_ptr seen = ray + 3;
    arb_ptr number = ray + 6;
    enclose_ray(map, x, *error, ray);
    for (int k = 0; k < 9; k++) {
        arb_set_d(number, map->camera[k / 3][k % 3]);
        arb_addmul(seen + k / 3, number, ray + k % 3, WORKING_BITS);
    }
    double most = 0;
    for (int v = 0; v < 2; v++) {
        arb_div(seen + v, seen + v, seen + 2, WORKING_BITS);
        x[v] = rounded_to(map->precision, arf_get_d(arb_midref(seen + v), ARF_RND_NEAR));
        arb_set_d(number, x[v]);
        arb_sub(number, number, seen + v, WORKING_BITS);
        most = fmax(most, size_above(number));
    }
    *error = next_number(map->precision, rounded_to(map->precision, most), HUGE_VAL);
    bool is_in_front =
        arb_is_positive(seen + 2) && isfinite(x[0]) && isfinite(x[1]) && isfinite(*error);
    _arb_vec_clear(ray, 7);
    return is_in_front;
}
