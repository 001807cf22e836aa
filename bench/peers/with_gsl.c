/* GSL on all cores: its inline functions inlined, and one workspace a thread for all its rows. */
#define HAVE_INLINE
#include <gsl/gsl_errno.h>
#include <gsl/gsl_poly.h>
#include <gsl/gsl_roots.h>
#include <gsl/gsl_version.h>

#include <math.h>
#include <stdint.h>

enum {
    MOST_NEWTON_STEPS = 100,
    ROWS_A_TURN = 256
};

const char *with_gsl_version(void)
{
    return gsl_version;
}

/* `stride` is 0 for one polynomial, or degree + 1 for one a point. */
int with_gsl_evaluate(const double *c, int64_t degree, int64_t stride, const double *x,
                      double *values, int64_t count)
{
#pragma omp parallel for
    for (int64_t i = 0; i < count; i++)
        values[i] = gsl_poly_eval(c + i * stride, (int)degree + 1, x[i]);
    return 0;
}

typedef struct equation {
    const double *c;
    int64_t degree;
    double y;
} equation;

/* One pass for both, which is faster than gsl_poly_eval_derivs. */
static void residual_and_slope(double x, void *parameters, double *residual, double *slope)
{
    const equation *e = parameters;
    double value = e->c[e->degree];
    double derivative = 0;
    for (int64_t k = e->degree - 1; k >= 0; k--) {
        derivative = derivative * x + value;
        value = value * x + e->c[k];
    }
    *residual = value - e->y;
    *slope = derivative;
}

static double residual_alone(double x, void *parameters)
{
    const equation *e = parameters;
    return gsl_poly_eval(e->c, (int)e->degree + 1, x) - e->y;
}

static double slope_alone(double x, void *parameters)
{
    double residual;
    double slope;
    residual_and_slope(x, parameters, &residual, &slope);
    return slope;
}

static double solve_one(gsl_root_fdfsolver *solver, gsl_function_fdf *function, double x,
                        double tolerance)
{
    gsl_root_fdfsolver_set(solver, function, x);
    for (int steps = 0; steps < MOST_NEWTON_STEPS; steps++) {
        double previous = x;
        if (gsl_root_fdfsolver_iterate(solver) != GSL_SUCCESS)
            break;
        x = gsl_root_fdfsolver_root(solver);
        if (gsl_root_test_delta(x, previous, 0, tolerance) == GSL_SUCCESS)
            return x;
    }
    return NAN;
}

/* As plain_solve. */
int with_gsl_solve(const double *c, int64_t degree, double intercept, double gradient,
                   double tolerance, const double *y, double *x, int64_t count)
{
    int failed = 0;
    gsl_set_error_handler_off();
#pragma omp parallel reduction(| : failed)
    {
        gsl_root_fdfsolver *solver = gsl_root_fdfsolver_alloc(gsl_root_fdfsolver_newton);
        equation e = {c, degree, 0};
        gsl_function_fdf function = {residual_alone, slope_alone, residual_and_slope, &e};
        failed = solver == NULL;
#pragma omp for
        for (int64_t i = 0; i < count; i++) {
            e.y = y[i];
            x[i] =
                failed ? NAN : solve_one(solver, &function, intercept + gradient * e.y, tolerance);
        }
        gsl_root_fdfsolver_free(solver);
    }
    return failed;
}

/* A row on which GSL gives up starts with NaN. */
int with_gsl_roots(const double *c, int64_t degree, int64_t count, double *roots)
{
    int failed = 0;
    size_t terms = (size_t)degree + 1;
    gsl_set_error_handler_off();
#pragma omp parallel reduction(| : failed)
    {
        gsl_poly_complex_workspace *workspace = gsl_poly_complex_workspace_alloc(terms);
        failed = workspace == NULL;
#pragma omp for schedule(dynamic, ROWS_A_TURN)
        for (int64_t i = 0; i < count; i++) {
            double *row = roots + 2 * degree * i;
            if (failed ||
                gsl_poly_complex_solve(c + i * (degree + 1), terms, workspace, row) != GSL_SUCCESS)
                row[0] = NAN;
        }
        gsl_poly_complex_workspace_free(workspace);
    }
    return failed;
}

/* Three slots a row, padded with NaN. */
int with_gsl_cubics(const double *c, int64_t count, double *roots)
{
#pragma omp parallel for
    for (int64_t i = 0; i < count; i++) {
        const double *cubic = c + 4 * i;
        double *row = roots + 3 * i;
        row[1] = row[2] = NAN;
        gsl_poly_solve_cubic(cubic[2] / cubic[3], cubic[1] / cubic[3], cubic[0] / cubic[3], &row[0],
                             &row[1], &row[2]);
    }
    return 0;
}
