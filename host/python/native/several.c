/* Polynomials in several variables, and maps of the plane. Python lays out the arrays and makes
 * those of the results. */
#include "python/native/functions.h"

#include "io/numbers/variables.h"
#include "python/native/contexts.h"
#include "python/native/request.h"

static const char MAP_CAPSULE[] = "horner.map";

enum {
    RESULT_COUNT = 4
};

static bool refuse_layout(void)
{
    PyErr_SetString(PyExc_TypeError, "an array is not laid out as the native module needs");
    return false;
}

/* The caller's arguments keep the array alive. */
static bool borrow(array *self, PyObject *given, int axes)
{
    if (!is_plain_array(given))
        return refuse_layout();
    return array_borrow(self, given) &&
           ((self->shape.axes == axes && self->type != ELEMENT_OTHER) || refuse_layout());
}

/* From (coefficients, powers, offsets, scales). */
static int read_terms(PyObject *given, void *into)
{
    horner_multivariate *terms = into;
    PyObject *parts[4];
    array rows;
    array other;
    if (!PyArg_ParseTuple(given, "OOOO", &parts[0], &parts[1], &parts[2], &parts[3]) ||
        !borrow(&rows, parts[0], 2) || !borrow(&other, parts[1], 2))
        return false;
    Py_ssize_t variables = other.shape.lengths[1];
    if (rows.type > ELEMENT_F32 || !array_is_packed(&rows, false) || other.type != ELEMENT_INT32 ||
        !array_is_packed(&other, false) || other.shape.lengths[0] != rows.shape.lengths[1] ||
        variables > HORNER_MAX_VARIABLES)
        return refuse_layout();
    *terms = horner_terms((horner_type)rows.type, (int32_t)variables, rows.data,
                          (const int32_t *)other.data, rows.shape.lengths[1]);
    terms->count = rows.shape.lengths[0];
    for (int k = 0; k < 2; k++) {
        if (!borrow(&other, parts[2 + k], 1))
            return false;
        if (other.type != ELEMENT_F64 || other.shape.lengths[0] != variables ||
            !array_is_packed(&other, false))
            return refuse_layout();
        memcpy(k == 0 ? terms->offsets : terms->scales, other.data,
               (size_t)variables * sizeof(double));
    }
    return true;
}

/* From a tuple of arrays of one axis, which may be empty. */
static int read_axes(PyObject *given, void *into)
{
    horner_coordinates *points = into;
    *points = (horner_coordinates){.size = sizeof *points};
    if (!PyTuple_Check(given) || PyTuple_Size(given) > HORNER_MAX_VARIABLES)
        return refuse_layout();
    for (Py_ssize_t v = 0; v < PyTuple_Size(given); v++) {
        array axis;
        if (!borrow(&axis, PyTuple_GetItem(given, v), 1))
            return false;
        if (axis.type > ELEMENT_F32 || (v > 0 && (horner_type)axis.type != points->type))
            return refuse_layout();
        points->type = (horner_type)axis.type;
        points->axes[v] = (horner_axis){.data = axis.data,
                                        .count = axis.shape.lengths[0],
                                        .stride = axis.strides[0] / axis.element_size};
    }
    return true;
}

/* From a tuple of arrays of one axis, with None for each result that is not wanted. */
static int read_outputs(PyObject *given, void *into)
{
    horner_output *outputs = into;
    if (!PyTuple_Check(given) || PyTuple_Size(given) != RESULT_COUNT)
        return refuse_layout();
    for (Py_ssize_t i = 0; i < RESULT_COUNT; i++) {
        array result = {.data = NULL};
        PyObject *entry = PyTuple_GetItem(given, i);
        if (entry != Py_None && !borrow(&result, entry, 1))
            return false;
        outputs[i] = (horner_output){result.data, 0};
    }
    return true;
}

static int read_context(PyObject *settings, void *asked)
{
    static const setting none[] = {{0}};
    return PyDict_Check(settings) ? read_request(asked, settings, none, NULL, NULL)
                                  : refuse_layout();
}

PyObject *evaluate_several(PyObject *module, PyObject *arguments)
{
    (void)module;
    horner_multivariate terms;
    horner_coordinates points;
    horner_output outputs[RESULT_COUNT];
    int is_grid = 0;
    request asked;
    if (!PyArg_ParseTuple(arguments, "O&O&pO&O&", read_terms, &terms, read_axes, &points, &is_grid,
                          read_outputs, outputs, read_context, &asked))
        return NULL;
    points.is_grid = is_grid;
    horner_multivariate_options options = {sizeof options, is_grid ? HORNER_EVERY : HORNER_PAIR};
    horner_evaluation results = {.size = sizeof results,
                                 .values = outputs[0],
                                 .bounds = outputs[1],
                                 .derivatives = outputs[2],
                                 .statuses = outputs[3]};
    lease *held = begin_lease(&asked.context);
    if (held == NULL || !end_lease(held, horner_multivariate_evaluate(leased_context(held), &terms,
                                                                      &points, &options, &results)))
        return NULL;
    return Py_NewRef(Py_None);
}

static void destroy_map_capsule(PyObject *handle)
{
    horner_map_destroy(PyCapsule_GetPointer(handle, MAP_CAPSULE));
}

PyObject *new_map_object(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *terms;
    PyObject *matrix;
    horner_multivariate parts[3];
    double camera[9];
    horner_map_options options = {.size = sizeof options, .has_centre = 1};
    if (!PyArg_ParseTuple(arguments, "O!(dd)O!pp", &PyTuple_Type, &terms, &options.centre[0],
                          &options.centre[1], &PyTuple_Type, &matrix, &options.equidistant,
                          &options.forward_only) ||
        !PyArg_ParseTuple(terms, "O&O&|O&", read_terms, &parts[0], read_terms, &parts[1],
                          read_terms, &parts[2]))
        return NULL;
    options.denominator = PyTuple_Size(terms) == 3 ? &parts[2] : NULL;
    options.camera = PyTuple_Size(matrix) > 0 ? camera : NULL;
    if (options.camera != NULL &&
        !PyArg_ParseTuple(matrix, "ddddddddd", &camera[0], &camera[1], &camera[2], &camera[3],
                          &camera[4], &camera[5], &camera[6], &camera[7], &camera[8]))
        return NULL;
    lease *held = begin_lease(&(horner_context_options){0});
    if (held == NULL)
        return NULL;
    horner_map *map = NULL;
    horner_map_summary summary = {.size = sizeof summary};
    horner_status status =
        horner_map_create(leased_context(held), &parts[0], &parts[1], &options, &map);
    if (status == HORNER_OK)
        status = horner_map_describe(leased_context(held), map, &summary);
    PyObject *handle =
        end_lease(held, status) ? PyCapsule_New(map, MAP_CAPSULE, destroy_map_capsule) : NULL;
    if (handle == NULL) {
        horner_map_destroy(map);
        return NULL;
    }
    return Py_BuildValue(
        "(N(dd)N)", handle, summary.origin[0], summary.origin[1],
        PyBytes_FromStringAndSize((const char *)summary.sides,
                                  summary.side_count * 3 * (Py_ssize_t)sizeof(double)));
}

PyObject *apply_map_object(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *handle;
    horner_coordinates points;
    horner_map_images results = {.size = sizeof results};
    Py_ssize_t part_stride = 0;
    horner_output outputs[RESULT_COUNT];
    request asked;
    if (!PyArg_ParseTuple(arguments, "OO&(pnp)O&O&", &handle, read_axes, &points,
                          &results.x_fastest, &part_stride, &results.in_f32, read_outputs, outputs,
                          read_context, &asked))
        return NULL;
    const horner_map *map = PyCapsule_GetPointer(handle, MAP_CAPSULE);
    points.is_grid = results.x_fastest;
    results.values = outputs[0];
    results.part_stride = part_stride;
    results.statuses = outputs[RESULT_COUNT - 1];
    lease *held = map != NULL ? begin_lease(&asked.context) : NULL;
    if (held == NULL ||
        !end_lease(held, horner_map_evaluate(leased_context(held), map, &points, &results)))
        return NULL;
    return Py_NewRef(Py_None);
}

PyObject *invert_map_object(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *handle;
    horner_coordinates targets;
    horner_coordinates guesses;
    horner_invert_options options = {.size = sizeof options};
    horner_output outputs[RESULT_COUNT];
    request asked;
    if (!PyArg_ParseTuple(arguments, "OO&O&(dip)O&O&", &handle, read_axes, &targets, read_axes,
                          &guesses, &options.tolerance, &options.max_iterations, &options.anywhere,
                          read_outputs, outputs, read_context, &asked))
        return NULL;
    const horner_map *map = PyCapsule_GetPointer(handle, MAP_CAPSULE);
    options.guesses = guesses.axes[0].count > 0 ? &guesses : NULL;
    horner_solutions results = {.size = sizeof results,
                                .x = outputs[0],
                                .errors = outputs[1],
                                .iterations = outputs[2],
                                .statuses = outputs[3]};
    lease *held = map != NULL ? begin_lease(&asked.context) : NULL;
    if (held == NULL || !end_lease(held, horner_map_invert(leased_context(held), map, &targets,
                                                           &options, &results)))
        return NULL;
    return Py_NewRef(Py_None);
}

PyObject *read_term_powers(PyObject *module, PyObject *arguments)
{
    (void)module;
    const char *name;
    io_variables variables = {0};
    const char **names = variables.names;
    if (!PyArg_ParseTuple(arguments, "sss|ss", &name, &names[0], &names[1], &names[2], &names[3]))
        return NULL;
    variables.count = (int)PyTuple_Size(arguments) - 1;
    io_term_key key = 0;
    if (!io_read_term_name(&variables, io_text_of(name), &key))
        return Py_NewRef(Py_None);
    char powers[HORNER_MAX_VARIABLES];
    for (int v = 0; v < variables.count; v++)
        powers[v] = (char)io_power_in_key(&variables, key, v);
    return PyBytes_FromStringAndSize(powers, variables.count);
}
