#include "python/native/inputs.h"

#include "python/native/curves.h"

static const double zero[2]; /* in every numeric type */

/* Anything but an array of numbers or a few floats goes through `helper`, in Python. */
static bool read_numbers(array *self, PyObject *given, const char *helper, const char *name,
                         PyObject *axis)
{
    bool is_array = is_plain_array(given);
    if (!is_array && array_from_floats(self, given))
        return true;
    if (is_array || is_other_scalar(given)) {
        if (!(is_array ? array_view(self, given) : array_from_scalar(self, given)))
            return false;
        if (strchr("fciub", self->kind) != NULL)
            return true;
    }
    PyObject *numbers = axis == NULL ? call_array_helper(helper, "(sO)", name, given)
                                     : call_array_helper(helper, "(OO)", given, axis);
    bool is_read = numbers != NULL && array_view(self, numbers);
    Py_XDECREF(numbers);
    return is_read;
}

static bool read_column(void *reader, const setting *column, PyObject *value)
{
    batch_inputs *self = reader;
    if (self->slot_count == MOST_SLOTS) {
        PyErr_SetString(PyExc_ValueError, "too many settings are arrays");
        return false;
    }
    self->columns[self->slot_count - FIRST_COLUMN_SLOT] = column;
    array *numbers = &self->arrays[self->slot_count++];
    array_init(numbers);
    return read_numbers(numbers, value, "numbers", column->name, NULL);
}

/* Whether numpy would combine it with float32 to float32. */
static bool fits_single_precision(const array *self)
{
    return self->element_size <= (self->kind == 'c' ? 8 : self->kind == 'f' ? 4 : 2);
}

static void choose_precision(batch_inputs *self)
{
    bool fits = true;
    bool has_floats = false;
    self->is_complex = false;
    for (int slot = SLOT_POLYNOMIALS; slot <= SLOT_POINTS; slot++) {
        const array *given = &self->arrays[slot];
        if (given->data == NULL)
            continue;
        fits = fits && fits_single_precision(given);
        has_floats = has_floats || given->kind == 'f' || given->kind == 'c';
        self->is_complex = self->is_complex || given->kind == 'c';
    }
    self->real = fits && has_floats ? ELEMENT_F32 : ELEMENT_F64;
}

static bool bring_to_precision(const batch_inputs *self, array *given)
{
    element type = working_type(self, given);
    return given->type == type || array_convert(given, type, NULL);
}

/* The points of a solver that was given none. */
static void set_to_zero(const batch_inputs *self, array *points)
{
    points->data = (char *)zero;
    points->type = self->real;
    points->kind = 'f';
    points->element_size = (int)horner_type_size((horner_type)self->real);
    points->shape.axes = 0;
}

/* Makes `axis` the last, and ascending. No coefficients at all are the zero polynomial. */
static bool orient_coefficients(batch_inputs *self, PyObject *given_axis)
{
    array *p = &self->arrays[SLOT_POLYNOMIALS];
    Py_ssize_t axis = PyNumber_AsSsize_t(given_axis, NULL);
    int axes = p->shape.axes > 0 ? p->shape.axes : 1;
    if (axis == -1 && PyErr_Occurred() != NULL)
        return false;
    if (p->shape.axes == 0) {
        p->shape.lengths[0] = 1;
        p->strides[0] = 0;
    }
    p->shape.axes = axes;
    if (axis < -axes || axis >= axes) {
        PyObject *shape = shape_as_tuple(&p->shape);
        if (shape != NULL)
            PyErr_Format(PyExc_ValueError, "axis is %S, but p has the shape %S", given_axis, shape);
        Py_XDECREF(shape);
        return false;
    }
    axis += axis < 0 ? axes : 0;
    Py_ssize_t count = p->shape.lengths[axis];
    if (count > 1 && p->strides[axis] == 0 && !array_convert(p, p->type, NULL))
        return false;
    Py_ssize_t stride = p->strides[axis];
    for (Py_ssize_t i = axis; i < axes - 1; i++) {
        p->shape.lengths[i] = p->shape.lengths[i + 1];
        p->strides[i] = p->strides[i + 1];
    }
    if (count == 0)
        memset(p->strides, 0, sizeof p->strides);
    bool is_ascending = self->request.is_ascending != 0;
    p->data = count == 0 ? (char *)zero : p->data + (is_ascending ? 0 : (count - 1) * stride);
    p->shape.lengths[axes - 1] = count == 0 ? 1 : count;
    p->strides[axes - 1] = is_ascending ? stride : -stride;
    self->request.polynomials.degree = p->shape.lengths[axes - 1] - 1;
    self->own_axes[SLOT_POLYNOMIALS] = axes - 1;
    return true;
}

static bool broadcast_with(batch_inputs *self, const array *other)
{
    if (broadcast_shape(&self->shape, &other->shape))
        return true;
    PyObject *own = shape_as_tuple(&self->shape);
    PyObject *theirs = shape_as_tuple(&other->shape);
    if (own != NULL && theirs != NULL && self->operation->takes_curve)
        PyErr_Format(PyExc_ValueError, "the shapes %S and %S do not broadcast", own, theirs);
    else if (own != NULL && theirs != NULL)
        PyErr_Format(PyExc_ValueError,
                     "a batch of shape %S and degree %lld does not broadcast with the shape %S; "
                     "axis= names the axis of p that holds the coefficients",
                     own, (long long)self->request.polynomials.degree, theirs);
    Py_XDECREF(own);
    Py_XDECREF(theirs);
    return false;
}

static bool moves_along(const batch_inputs *self, int slot, int axis)
{
    int own = axis - (self->shape.axes - self->own_axes[slot]);
    return own >= 0 && self->arrays[slot].strides[own] != 0;
}

/* The library counts rows by polynomials and points, and wants a column's entry for each row. So
 * an array is written out in full if along some axis neither it nor its `partner` moves. */
static bool expand_if_still(batch_inputs *self, int slot, int partner)
{
    array *given = &self->arrays[slot];
    for (int axis = 0; axis < self->shape.axes; axis++) {
        if (self->shape.lengths[axis] <= 1 || moves_along(self, slot, axis) ||
            moves_along(self, partner, axis))
            continue;
        self->own_axes[slot] = self->shape.axes;
        bool is_unconverted = slot == SLOT_POINTS && !self->operation->is_typed;
        return array_convert(given, is_unconverted ? working_type(self, given) : given->type,
                             &self->shape);
    }
    return true;
}

static bool settle_columns(batch_inputs *self)
{
    for (int slot = FIRST_COLUMN_SLOT; slot < self->slot_count; slot++) {
        array *column = &self->arrays[slot];
        const setting *which = self->columns[slot - FIRST_COLUMN_SLOT];
        if (column->kind == 'c') {
            PyErr_Format(PyExc_TypeError, "%s takes real numbers", which->name);
            return false;
        }
        self->own_axes[slot] = column->shape.axes;
        bool may_be_shared =
            which->offset == offsetof(request, guesses) && shape_size(&column->shape) == 1;
        bool is_keys = which->offset == offsetof(request, keys);
        if (is_keys && column->type != ELEMENT_INT32 && !array_convert(column, ELEMENT_INT32, NULL))
            return false;
        if ((!is_keys && !bring_to_precision(self, column)) ||
            (!may_be_shared && !expand_if_still(self, slot, slot)))
            return false;
    }
    return true;
}

static bool read_polynomials_and_points(batch_inputs *self, PyObject *p, PyObject *axis,
                                        PyObject *x)
{
    array *polynomials = &self->arrays[SLOT_POLYNOMIALS];
    array *points = &self->arrays[SLOT_POINTS];
    const operation *which = self->operation;
    bool has_points = x != Py_None || !which->has_targets;
    if (which->is_typed) {
        self->real = ELEMENT_F64;
        self->is_complex = false;
        return array_from_texts(polynomials, p) && array_from_texts(points, x) &&
               orient_coefficients(self, axis);
    }
    if ((!which->takes_curve && !read_numbers(polynomials, p, "coefficient_array", "p", axis)) ||
        (has_points && !read_numbers(points, x, "numbers", which->has_targets ? "y" : "x", NULL)))
        return false;
    choose_precision(self);
    if (which->takes_curve && (self->request.curve = curve_in(p, &self->real)) == NULL)
        return false;
    if (self->is_complex && which->is_real) {
        PyErr_SetString(PyExc_TypeError,
                        which->takes_curve ? "this curve takes real numbers"
                                           : "solve takes real numbers; roots takes complex ones");
        return false;
    }
    if (!has_points)
        set_to_zero(self, points);
    /* The library converts an array of points as it goes, if it knows their numbers. */
    bool is_left = array_number(points) != HORNER_NUMBER_OF_TYPE && shape_size(&points->shape) > 1;
    return (is_left || bring_to_precision(self, points)) &&
           (which->takes_curve ||
            (bring_to_precision(self, polynomials) && orient_coefficients(self, axis)));
}

bool read_inputs(batch_inputs *self, const operation *which, PyObject *p, PyObject *axis,
                 PyObject *x, PyObject *settings)
{
    self->operation = which;
    self->slot_count = FIRST_COLUMN_SLOT;
    for (int slot = 0; slot < FIRST_COLUMN_SLOT; slot++) {
        array_init(&self->arrays[slot]);
        self->own_axes[slot] = 0;
    }
    if (!read_request(&self->request, settings, which->settings, read_column, self) ||
        !read_polynomials_and_points(self, p, axis, x))
        return false;
    self->own_axes[SLOT_POINTS] = self->arrays[SLOT_POINTS].shape.axes;
    if (!which->takes_curve)
        copy_shape(&self->shape, &self->arrays[SLOT_POLYNOMIALS].shape);
    self->shape.axes = self->own_axes[SLOT_POLYNOMIALS];
    self->request.is_batch = shape_size(&self->shape) > 1;
    for (int slot = SLOT_POINTS; slot < self->slot_count; slot++)
        if (self->arrays[slot].data != NULL && !broadcast_with(self, &self->arrays[slot]))
            return false;
    return expand_if_still(self, SLOT_POINTS, SLOT_POLYNOMIALS) && settle_columns(self);
}

void free_inputs(batch_inputs *self)
{
    for (int slot = 0; slot < self->slot_count; slot++)
        array_clear(&self->arrays[slot]);
}
