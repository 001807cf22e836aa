#include "python/native/curves.h"

#include "python/native/contexts.h"

/* A capsule's name says which precision its curve has. */
static const char *const capsule_names[] = {
    [ELEMENT_F64] = "horner.curve64", [ELEMENT_F32] = "horner.curve32"};

static const setting creation_settings[] = {
    SETTING("extrapolate", creation.options.extrapolate),
    SETTING("knots_to_upper", creation.options.knots_to_upper),
    SETTING("ranges", creation.ranges),
    SETTING("starts", creation.starts),
    SETTING("first_pieces", creation.first_pieces),
    {0},
};

/* The dict of settings keeps the array alive. */
static bool read_packed_column(void *asked, const setting *column, PyObject *value)
{
    array given;
    if (!array_borrow(&given, value))
        return false;
    *(horner_column *)((char *)asked + column->offset) =
        (horner_column){given.data, shape_size(&given.shape), 1, HORNER_EACH_POLYNOMIAL};
    return true;
}

static void destroy_capsule(PyObject *handle)
{
    horner_curve_destroy(PyCapsule_GetPointer(handle, PyCapsule_GetName(handle)));
}

static horner_status create_described(horner_context *context, request *asked, const array *rows,
                                      horner_curve **curve, horner_curve_summary *summary)
{
    horner_polynomials *pieces = &asked->polynomials;
    horner_curve_options *options = &asked->creation.options;
    options->size = sizeof *options;
    options->starts = asked->creation.starts.data;
    options->first_pieces = asked->creation.first_pieces.data;
    options->function_count = options->first_pieces ? asked->creation.first_pieces.count - 1 : 0;
    pieces->type = (horner_type)rows->type;
    pieces->coefficients = rows->data;
    pieces->count = options->starts ? asked->creation.starts.count - 1 : rows->shape.lengths[0];
    pieces->degree = options->starts ? 0 : rows->shape.lengths[1] - 1;
    bool is_in_rows = array_is_packed(rows, false);
    pieces->stride = is_in_rows ? pieces->degree + 1 : 1;
    pieces->power_stride = is_in_rows ? 1 : pieces->count;
    pieces->ranges = asked->creation.ranges.data;
    horner_status status = horner_curve_create(context, pieces, options, curve);
    return status == HORNER_OK ? horner_curve_describe(context, *curve, summary) : status;
}

static PyObject *export_summary(const horner_curve_summary *summary)
{
    return Py_BuildValue("{sL sL sL sz si sL sL}", "invalid_function_count",
                         (long long)summary->invalid_function_count, "first_invalid_function",
                         (long long)summary->first_invalid_function, "first_invalid_piece",
                         (long long)summary->first_invalid_piece, "why_invalid",
                         summary->why_invalid, "meets_if_shifted", summary->meets_if_shifted,
                         "overlap_count", (long long)summary->overlap_count,
                         "first_overlapping_piece", (long long)summary->first_overlapping_piece);
}

PyObject *new_curve_object(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *p;
    PyObject *settings;
    request asked;
    array rows;
    if (!PyArg_ParseTuple(arguments, "OO!", &p, &PyDict_Type, &settings) ||
        !read_request(&asked, settings, creation_settings, read_packed_column, &asked) ||
        !array_borrow(&rows, p))
        return NULL;
    if (rows.type > ELEMENT_F32 || rows.shape.axes != 2 ||
        !(array_is_packed(&rows, false) || array_is_packed(&rows, true)))
        return PyErr_Format(PyExc_TypeError, "a curve takes packed rows of real numbers");
    horner_curve *curve = NULL;
    horner_curve_summary summary = {.size = sizeof summary};
    PyObject *handle = NULL;
    lease *held = begin_lease(&asked.context);
    if (held != NULL &&
        end_lease(held, create_described(leased_context(held), &asked, &rows, &curve, &summary)))
        handle = PyCapsule_New(curve, capsule_names[rows.type], destroy_capsule);
    if (handle != NULL)
        return Py_BuildValue("(NN)", handle, export_summary(&summary));
    horner_curve_destroy(curve);
    return NULL;
}

const horner_curve *curve_in(PyObject *handle, element *real)
{
    *real = PyCapsule_IsValid(handle, capsule_names[ELEMENT_F32]) ? ELEMENT_F32 : ELEMENT_F64;
    return PyCapsule_GetPointer(handle, capsule_names[*real]);
}
