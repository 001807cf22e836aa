#include "core/job.h"

#include "core/grid.h"

#include <horner/curve.h>

#include <inttypes.h>
#include <math.h>

enum {
    /* Lanes run along the longer axis only if the natural one would leave most of them idle. */
    SHORT_AXIS = 16
};

static horner_status check_ranges(horner_context *context, const horner_polynomials *polynomials)
{
    const double *ranges = polynomials->ranges;
    for (int64_t piece = 0; piece < polynomials->count; piece++) {
        if (!(ranges[2 * piece] <= ranges[2 * piece + 1]))
            return fail(context, HORNER_ERROR_ARGUMENT, "piece %" PRId64 " runs from %g down to %g",
                        piece, ranges[2 * piece], ranges[2 * piece + 1]);
        if (piece > 0 && ranges[2 * piece] < ranges[2 * piece - 1] &&
            !horner_is_slight_overlap(&ranges[2 * piece - 2], &ranges[2 * piece]))
            return fail(context, HORNER_ERROR_ARGUMENT,
                        "piece %" PRId64 " starts at %g, before the previous one ends at %g", piece,
                        ranges[2 * piece], ranges[2 * piece - 1]);
    }
    return HORNER_OK;
}

static operand input_array(const horner_points *points, axis_steps steps)
{
    return (operand){.data = (void *)points->data,
                     .element_size = (int64_t)horner_type_size(points->type),
                     .columns = 1,
                     .outer_stride = steps.outer * points->stride,
                     .inner_stride = steps.inner * points->stride};
}

horner_status place_points(horner_context *context, const horner_points *points, axis_steps steps,
                           operand *array, task_grid *grids)
{
    if (has_storage(points)) {
        for (int part = 0; part < (is_complex_type(points->type) ? 2 : 1); part++)
            grids[part] = (task_grid){.total = points->count,
                                      .outer_step = steps.outer,
                                      .inner_step = steps.inner,
                                      .stored = points};
        return points->count > 0 ? engine_fetch(context, stored_span(points)) : HORNER_OK;
    }
    if (points->grid.total == 0) {
        *array = input_array(points, steps);
        return HORNER_OK;
    }
    precision of = precision_of(points->type);
    horner_status status = plan_grid(context, of, &points->grid, &grids[0]);
    if (points->imaginary.total == 0) {
        grids[0].outer_step = steps.outer;
        grids[0].inner_step = steps.inner;
    } else if (status == HORNER_OK) {
        status = plan_grid(context, of, &points->imaginary, &grids[1]);
        grids[0].outer_step = grids[1].inner_step = 1;
    }
    return status;
}

static void swap_steps(axis_steps *steps)
{
    *steps = (axis_steps){steps->inner, steps->outer};
}

/* Sets the counts and steps of the axes, and returns the steps of the polynomial's index. */
static axis_steps lay_out(job *self, int64_t polynomial_count, horner_pairing pairing)
{
    int64_t outer_count = polynomial_count;
    int64_t inner_count = self->point_count;
    axis_steps polynomial_steps = {1, 0};
    self->point_steps = (axis_steps){0, 1};
    bool is_grid = self->points.grid.total != 0;
    bool may_swap = true;
    if (self->points.imaginary.total != 0) {
        outer_count = polynomial_count * self->points.grid.count;
        inner_count = self->points.imaginary.count;
        polynomial_steps.outer = 0;
        may_swap = false;
    } else if (pairing == HORNER_PAIR && polynomial_count > 1) {
        outer_count = self->point_count / polynomial_count;
        inner_count = polynomial_count;
        polynomial_steps = (axis_steps){0, 1};
        self->point_steps.outer = polynomial_count;
        may_swap = !is_grid; /* a grid's lanes are neighbours */
    } else if (pairing == HORNER_PAIR_RUNS && polynomial_count > 1) {
        inner_count = self->point_steps.outer = self->point_count / polynomial_count;
        may_swap = !is_grid;
    }
    self->row_steps = (axis_steps){inner_count, 1};
    bool swaps = may_swap && inner_count < SHORT_AXIS && outer_count > inner_count;
    if (swaps) {
        swap_steps(&polynomial_steps);
        swap_steps(&self->point_steps);
        swap_steps(&self->row_steps);
    }
    self->task.outer_count = swaps ? inner_count : outer_count;
    self->task.inner_count = swaps ? outer_count : inner_count;
    return polynomial_steps;
}

static horner_status place_mapping(job *self)
{
    task *work = &self->task;
    given_mapping given = mapping_as_given(&self->polynomials);
    if (!mapping_varies(&given)) {
        task_set_mapping(
            work, mapping_from(work->precision, given.mapped, given.scalars[0], given.scalars[1]));
        return HORNER_OK;
    }
    task_set_mapping(work, (task_mapping){.scale = 1});
    if (self->polynomials.ranges != NULL)
        return HORNER_OK; /* the columns belong to the pieces */
    work->mapped = given.mapped;
    horner_status status = HORNER_OK;
    for (int i = 0; i < 2 && status == HORNER_OK; i++) {
        task_write_real(work, &self->mapping_scalars[i], given.scalars[i]);
        work->operands[MAPPING_FIRSTS + i] =
            table_operand(&self->mapping_scalars[i], real_size(work->precision), 1);
        status = job_column(self, MAPPING_FIRSTS + i, given.names[i], given.columns[i]);
    }
    return status;
}

static horner_status check_form(const job *self, unsigned accepts)
{
    const horner_polynomials *own = &self->polynomials;
    given_mapping mapping = mapping_as_given(own);
    const struct {
        bool is_given;
        unsigned flag;
        const char *name;
    } forms[] = {
        {own->basis != HORNER_BASIS_MONOMIAL, ACCEPTS_BASES, "Chebyshev or Legendre series"},
        {own->lowest_power != 0, ACCEPTS_LOWEST_POWER, "lowest power but 0"},
        {mapping.mapped == MAPPED_BY_DOMAIN, ACCEPTS_DOMAIN, "domain"},
        {mapping_varies(&mapping), ACCEPTS_ROW_MAPPINGS, "columns of offsets, scales or domains"}};
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++)
        if (forms[i].is_given && !(accepts & forms[i].flag))
            return fail(self->context, HORNER_ERROR_ARGUMENT, "this operation takes no %s",
                        forms[i].name);
    return HORNER_OK;
}

static horner_status check_meeting(const job *self, int64_t polynomial_count,
                                   horner_pairing pairing, unsigned accepts)
{
    horner_context *context = self->context;
    bool has_pieces = self->polynomials.ranges != NULL;
    if (precision_of(self->polynomials.type) != precision_of(self->points.type))
        return fail(context, HORNER_ERROR_ARGUMENT, "polynomials and points differ in precision");
    if (self->is_complex && (has_pieces || !(accepts & ACCEPTS_COMPLEX)))
        return fail(context, HORNER_ERROR_ARGUMENT, "%s takes real numbers only",
                    has_pieces ? "a piecewise function" : "this operation");
    if (has_pieces && !(accepts & ACCEPTS_PIECES))
        return fail(context, HORNER_ERROR_ARGUMENT, "this operation takes no piecewise function");
    if (self->points.imaginary.total != 0 && polynomial_count > 1)
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "here a complex plane meets one polynomial a call");
    return check_paired_counts(context, pairing, polynomial_count, self->point_count);
}

horner_status job_begin(job *self, horner_context *context, const horner_polynomials *polynomials,
                        const horner_points *points, horner_pairing pairing, unsigned accepts)
{
    static const double zero = 0; /* whose bits are zero in f32 too */
    *self = (job){.context = context};
    const horner_polynomials *own = &self->polynomials;
    horner_status status = read_polynomials(context, polynomials, &self->polynomials);
    if (status == HORNER_OK && own->ranges != NULL)
        status = check_ranges(context, own);
    if (status == HORNER_OK)
        status = check_form(self, accepts);
    if (status != HORNER_OK)
        return status;
    self->task.precision = precision_of(own->type);
    horner_points origin = horner_array(real_type_of(self->task.precision), &zero, 1);
    if (points == NULL && (accepts & ACCEPTS_NO_POINTS))
        points = &origin;
    status = read_points(context, "points", points, &self->points, &self->point_count);
    if (status != HORNER_OK)
        return status;
    self->is_complex = is_complex_type(own->type) || is_complex_type(self->points.type);
    int64_t count = own->ranges != NULL ? 1 : own->count;
    status = check_meeting(self, count, pairing, accepts);
    if (status != HORNER_OK)
        return status;

    axis_steps steps = self->polynomial_steps = lay_out(self, count, pairing);
    int64_t stride = count > 1 ? own->stride : 0;
    self->task.degree = own->degree;
    self->task.basis = (int)own->basis;
    self->task.lowest_power = own->lowest_power;
    self->task.operands[COEFFICIENTS] =
        (operand){.data = (void *)own->coefficients,
                  .element_size = (int64_t)horner_type_size(own->type),
                  .columns = own->degree + 1,
                  .outer_stride = steps.outer * stride,
                  .inner_stride = steps.inner * stride,
                  .column_stride = own->power_stride};
    status = place_mapping(self);
    if (status != HORNER_OK)
        return status;
    return place_points(context, &self->points, self->point_steps, &self->task.operands[POINTS],
                        self->task.grids);
}

void job_output(job *self, int slot, horner_output output, int64_t element_size, int64_t columns,
                bool needed)
{
    if ((output.data == NULL && !needed) || columns == 0)
        return;
    int64_t stride = output.stride != 0 ? output.stride : columns;
    self->task.operands[slot] = (operand){.data = output.data,
                                          .access = OPERAND_OUT,
                                          .element_size = element_size,
                                          .columns = columns,
                                          .outer_stride = self->row_steps.outer * stride,
                                          .inner_stride = self->row_steps.inner * stride,
                                          .column_stride = 1};
}

horner_status job_input(job *self, int slot, const char *what, const horner_points *given,
                        int64_t count, axis_steps steps)
{
    horner_points points = {0};
    int64_t given_count = 0;
    horner_status status = read_points(self->context, what, given, &points, &given_count);
    if (status != HORNER_OK)
        return status;
    if (points.type != real_type_of(self->task.precision) || points.grid.total != 0 ||
        has_storage(&points))
        return fail(self->context, HORNER_ERROR_ARGUMENT,
                    "%s: must be a real array in the job's precision, with no storage", what);
    if (given_count != 1 && given_count != count)
        return fail(self->context, HORNER_ERROR_ARGUMENT,
                    "%s: there are %" PRId64 ", and must be 1 or %" PRId64, what, given_count,
                    count);
    self->task.operands[slot] = input_array(&points, given_count == 1 ? (axis_steps){0, 0} : steps);
    return HORNER_OK;
}

horner_status job_column(job *self, int slot, const char *what, horner_column column)
{
    if (column.data == NULL)
        return HORNER_OK;
    if ((unsigned)column.each > HORNER_EACH_POINT)
        return fail(self->context, HORNER_ERROR_ARGUMENT, "%s: `each` is %d, which means nothing",
                    what, (int)column.each);
    if (self->points.imaginary.total != 0 && column.each == HORNER_EACH_POINT)
        column.each = HORNER_EACH_ROW; /* a plane meets one polynomial, over both axes */
    const int64_t counts[] = {task_rows(&self->task),
                              self->polynomials.ranges != NULL ? 1 : self->polynomials.count,
                              self->point_count};
    const axis_steps steps[] = {self->row_steps, self->polynomial_steps, self->point_steps};
    precision of = self->task.precision;
    horner_status status = check_column(self->context, of, what, &column, counts[column.each]);
    if (status != HORNER_OK)
        return status;
    horner_points array = horner_array(real_type_of(of), column.data, column.count);
    array.stride = column.count > 1 ? column.stride : 0;
    self->task.operands[slot] = input_array(&array, steps[column.each]);
    return HORNER_OK;
}

horner_output output_after(horner_output output, int64_t rows, int64_t element_size,
                           int64_t columns)
{
    if (output.data != NULL)
        output.data = (char *)output.data +
                      rows * (output.stride != 0 ? output.stride : columns) * element_size;
    return output;
}
