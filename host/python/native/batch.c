#include "python/native/batch.h"

#include "python/native/contexts.h"
#include "python/native/findings.h"
#include "python/native/inputs.h"

typedef struct batch {
    batch_inputs inputs;
    array *results; /* among the inputs' arrays */
    bool writes_to_out;
    layout layout;
    findings findings;
} batch;

/* Whether writing a row might spoil the input of another. Working in place does not. */
static bool spoils_input(const batch_inputs *inputs, const array *out)
{
    const array *x = &inputs->arrays[SLOT_POINTS];
    bool in_place =
        inputs->operation->works_in_place && x->data == out->data && x->type == out->type &&
        same_shape(&x->shape, &out->shape) &&
        memcmp(x->strides, out->strides, (size_t)x->shape.axes * sizeof *x->strides) == 0;
    for (int slot = 0; slot < inputs->slot_count; slot++)
        if (&inputs->arrays[slot] != out && !(slot == SLOT_POINTS && in_place) &&
            arrays_may_overlap(out, &inputs->arrays[slot]))
            return true;
    return false;
}

/* The library writes to `out` if it can. If not, Python checks `out`, and later copies into it. */
static bool try_out(batch *self, PyObject *out, element type, const array_shape *shape)
{
    array *first = &self->results[0];
    if (is_plain_array(out)) {
        if (!array_view(first, out))
            return false;
        self->writes_to_out =
            first->type == type && first->is_writeable && same_shape(&first->shape, shape) &&
            (shape->axes == self->inputs.shape.axes || array_is_packed(first, false)) &&
            !spoils_input(&self->inputs, first);
        if (self->writes_to_out)
            return true;
    }
    PyObject *checked =
        call_array_helper("check_out", "(ONOi)", out, shape_as_tuple(shape), element_dtype(type),
                          self->inputs.request.detail == DETAIL_ANSWER);
    Py_XDECREF(checked);
    return checked != NULL;
}

static element type_of_result(const batch_inputs *inputs, result_kind kind, result_form form)
{
    if (kind == RESULT_INT32 || kind == RESULT_STATUS)
        return kind == RESULT_INT32 ? ELEMENT_INT32 : ELEMENT_BYTE;
    return kind == RESULT_ANSWER && form.is_complex ? complex_element(inputs->real) : inputs->real;
}

/* As a ufunc does, a result follows the order of transposed points. */
static bool allocate_results(batch *self, PyObject *out)
{
    batch_inputs *inputs = &self->inputs;
    const operation *which = inputs->operation;
    const array *x = &inputs->arrays[SLOT_POINTS];
    bool transposed =
        inputs->shape.axes > 1 && same_shape(&x->shape, &inputs->shape) && array_is_transposed(x);
    result_form form = {inputs->is_complex, NO_COLUMNS};
    if (which->form != NULL)
        which->form(&inputs->request, &form);
    for (int i = 0; i < which->result_count; i++) {
        const result *wanted = &which->results[i];
        if (inputs->request.detail < wanted->computed_from ||
            (wanted->needs_columns && form.columns == NO_COLUMNS))
            continue;
        array_shape shape;
        copy_shape(&shape, &inputs->shape);
        bool has_columns = wanted->has_columns && form.columns != NO_COLUMNS;
        if (has_columns && shape.axes == MOST_AXES) {
            PyErr_SetString(PyExc_ValueError, "the result would have too many axes");
            return false;
        }
        if (has_columns)
            shape.lengths[shape.axes++] = form.columns;
        element type = type_of_result(inputs, wanted->kind, form);
        inputs->own_axes[FIRST_ROW_SLOT + i] = inputs->shape.axes;
        if (i == 0 && out != Py_None && !try_out(self, out, type, &shape))
            return false;
        if (!(i == 0 && self->writes_to_out) &&
            !array_allocate(&self->results[i], type, &shape, transposed && !has_columns))
            return false;
    }
    return true;
}

/* How one call sees an array: where it starts, and the count and stride of what moves. */
static horner_column part_of(const batch *self, Py_ssize_t call, int slot)
{
    const array *whole = &self->inputs.arrays[slot];
    const layout *plan = &self->layout;
    Py_ssize_t inner = plan->inner.strides[slot];
    Py_ssize_t outer = plan->outer.strides[slot];
    return (horner_column){.data = whole->data + call_offset(plan, call, slot),
                           .count = (inner != 0 ? plan->inner.length : 1) *
                                    (outer != 0 ? plan->outer.length : 1),
                           .stride = (inner != 0 ? inner : outer) / whole->element_size};
}

static horner_type library_type(element type)
{
    return type == ELEMENT_TEXT ? HORNER_F64 : (horner_type)type;
}

static void describe_polynomials(batch *self, Py_ssize_t call)
{
    request *asked = &self->inputs.request;
    const array *p = &self->inputs.arrays[SLOT_POLYNOMIALS];
    horner_column part = part_of(self, call, SLOT_POLYNOMIALS);
    asked->polynomials.type = library_type(p->type);
    asked->polynomials.coefficients = part.data;
    asked->polynomials.count = part.count;
    asked->polynomials.stride = part.stride != 0 ? part.stride : 1;
    asked->polynomials.power_stride =
        asked->polynomials.degree > 0 ? p->strides[p->shape.axes - 1] / p->element_size : 1;
}

/* Points that are no line of the working type get a storage. */
static void describe_points(batch *self, Py_ssize_t call)
{
    batch_inputs *inputs = &self->inputs;
    const array *x = &inputs->arrays[SLOT_POINTS];
    const point_axes *axes = &self->layout.points;
    const element type = x->type == ELEMENT_TEXT ? ELEMENT_TEXT : working_type(inputs, x);
    horner_points *points = &inputs->request.points;
    *points = horner_array(library_type(type),
                           x->data + call_offset(&self->layout, call, SLOT_POINTS), 1);
    for (int i = 0; i < axes->count; i++)
        points->count *= axes->lengths[i];
    if (axes->count <= 1 && x->type == type) {
        points->stride = axes->count == 1 ? axes->strides[0] / x->element_size : 1;
        return;
    }
    points->storage.number = array_number(x);
    points->storage.is_byte_swapped = x->type == ELEMENT_OTHER && x->is_byte_swapped;
    points->storage.axis_count = axes->count;
    for (int i = 0; i < axes->count; i++) {
        points->storage.lengths[axes->count - 1 - i] = axes->lengths[i];
        points->storage.byte_strides[axes->count - 1 - i] = axes->strides[i];
    }
}

static void describe_call(batch *self, Py_ssize_t call)
{
    batch_inputs *inputs = &self->inputs;
    request *asked = &inputs->request;
    if (!inputs->operation->takes_curve)
        describe_polynomials(self, call);
    describe_points(self, call);
    asked->pairing = self->layout.pairing;

    for (int i = 0; i < inputs->operation->result_count; i++) {
        if (self->results[i].data == NULL)
            continue;
        horner_column part = part_of(self, call, FIRST_ROW_SLOT + i);
        *(horner_output *)((char *)asked + inputs->operation->results[i].offset) =
            (horner_output){(void *)part.data, part.stride};
    }
    for (int slot = FIRST_COLUMN_SLOT; slot < inputs->slot_count; slot++)
        *(horner_column *)((char *)asked + inputs->columns[slot - FIRST_COLUMN_SLOT]->offset) =
            part_of(self, call, slot);
}

/* The library takes keys only as a packed array. */
static horner_status make_call(const operation *which, horner_context *context, request *asked)
{
    horner_column given = asked->keys;
    if (given.count <= 1 || given.stride == 1)
        return which->call(context, asked);
    int32_t *packed = malloc((size_t)given.count * sizeof *packed);
    if (packed == NULL)
        return HORNER_ERROR_MEMORY;
    for (int64_t i = 0; i < given.count; i++)
        packed[i] = ((const int32_t *)given.data)[i * given.stride];
    asked->keys.data = packed;
    horner_status status = which->call(context, asked);
    asked->keys = given;
    free(packed);
    return status;
}

static bool make_calls(batch *self, bool has_out)
{
    batch_inputs *inputs = &self->inputs;
    plan_layout(&self->layout, &inputs->shape, inputs->arrays, inputs->own_axes,
                inputs->slot_count);
    lease *held = begin_lease(&inputs->request.context);
    if (held == NULL)
        return false;
    horner_status status = HORNER_OK;
    for (Py_ssize_t call = 0; status == HORNER_OK && call < self->layout.call_count; call++) {
        describe_call(self, call);
        status = call > 0 && heard_interrupt(held)
                     ? HORNER_ERROR_INTERRUPTED
                     : make_call(inputs->operation, leased_context(held), &inputs->request);
    }
    if (status == HORNER_OK) {
        gather_findings(&self->findings, leased_context(held), inputs->operation, &inputs->request,
                        self->results);
        if (inputs->operation->finish != NULL)
            inputs->operation->finish(&inputs->request, self->results, has_out);
    }
    return end_lease(held, status);
}

static PyObject *export_results(batch *self, PyObject *out)
{
    const operation *which = self->inputs.operation;
    PyObject *tuple = PyTuple_New(which->result_count + 1);
    for (int i = 0; tuple != NULL && i <= which->result_count; i++) {
        PyObject *entry;
        if (i == which->result_count)
            entry = export_findings(&self->findings);
        else if (self->results[i].data == NULL ||
                 self->inputs.request.detail < which->results[i].returned_from)
            entry = Py_NewRef(Py_None);
        else
            entry =
                i == 0 && self->writes_to_out ? Py_NewRef(out) : array_export(&self->results[i]);
        if (!put_in_tuple(tuple, i, entry))
            Py_CLEAR(tuple);
    }
    return tuple;
}

PyObject *perform_operation(const operation *which, PyObject *const *arguments)
{
    PyObject *out = arguments[3];
    batch self;
    self.results = &self.inputs.arrays[FIRST_ROW_SLOT];
    self.writes_to_out = false;
    bool is_done =
        read_inputs(&self.inputs, which, arguments[0], arguments[1], arguments[2], arguments[4]) &&
        allocate_results(&self, out) && make_calls(&self, out != Py_None);
    PyObject *results = is_done ? export_results(&self, out) : NULL;
    free_inputs(&self.inputs);
    return results;
}
