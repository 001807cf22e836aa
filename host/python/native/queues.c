#include "python/native/queues.h"

#include "python/native/contexts.h"
#include "python/native/curves.h"
#include "python/native/findings.h"

#include <horner/opencl.h>

static const char QUEUE_CAPSULE[] = "horner.queue";

/* Both are NULL until the first call that has an array of PyOpenCL's. */
static PyObject *resident_type, *perform_on_device;

static PyObject *divert_operations(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *type;
    PyObject *perform;
    if (!PyArg_ParseTuple(arguments, "OO", &type, &perform))
        return NULL;
    resident_type = Py_NewRef(type);
    perform_on_device = Py_NewRef(perform);
    return Py_NewRef(Py_None);
}

static bool is_resident(PyObject *given)
{
    return (PyObject *)Py_TYPE(given) == resident_type;
}

bool is_diverted(PyObject *const *arguments)
{
    if (resident_type == NULL)
        return false;
    PyObject *value;
    for (Py_ssize_t place = 0; PyDict_Next(arguments[4], &place, NULL, &value);)
        if (is_resident(value))
            return true;
    return is_resident(arguments[0]) || is_resident(arguments[2]) || is_resident(arguments[3]);
}

PyObject *divert_operation(const operation *which, PyObject *const *arguments)
{
    return PyObject_CallFunction(perform_on_device, "sOOOOO", which->name, arguments[0],
                                 arguments[1], arguments[2], arguments[3], arguments[4]);
}

static void destroy_queue_capsule(PyObject *handle)
{
    destroy_lease(PyCapsule_GetPointer(handle, QUEUE_CAPSULE));
}

static PyObject *open_queue(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *number;
    horner_context_options options = {.size = sizeof options};
    if (!PyArg_ParseTuple(arguments, "Oi", &number, &options.threads))
        return NULL;
    void *queue = PyLong_AsVoidPtr(number);
    lease *made = PyErr_Occurred() == NULL ? new_lease(&options, queue) : NULL;
    PyObject *handle =
        made != NULL ? PyCapsule_New(made, QUEUE_CAPSULE, destroy_queue_capsule) : NULL;
    if (made != NULL && handle == NULL)
        destroy_lease(made);
    return handle;
}

static bool append_address(PyObject *addresses, horner_context *context, PyObject *buffer)
{
    void *address;
    horner_status status = horner_buffer_address(context, PyLong_AsVoidPtr(buffer), 0, &address);
    if (status != HORNER_OK) {
        raise_failure(context, status);
        return false;
    }
    PyObject *number = PyLong_FromVoidPtr(address);
    bool is_appended = number != NULL && PyList_Append(addresses, number) == 0;
    Py_XDECREF(number);
    return is_appended;
}

static PyObject *call_with_buffers(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *handle;
    PyObject *buffers;
    PyObject *function;
    if (!PyArg_ParseTuple(arguments, "OO!O", &handle, &PyList_Type, &buffers, &function))
        return NULL;
    lease *own = PyCapsule_GetPointer(handle, QUEUE_CAPSULE);
    PyObject *addresses = own != NULL ? PyList_New(0) : NULL;
    if (addresses == NULL)
        return NULL;
    Py_ssize_t count = 0;
    while (count < PyList_Size(buffers) &&
           append_address(addresses, leased_context(own), PyList_GetItem(buffers, count)))
        count++;
    PyObject *answer = NULL;
    if (count == PyList_Size(buffers)) {
        reserve_lease(own);
        answer = PyObject_CallFunctionObjArgs(function, addresses, NULL);
        reserve_lease(NULL);
    }
    while (count > 0)
        (void)horner_release_buffer(leased_context(own),
                                    PyLong_AsVoidPtr(PyList_GetItem(buffers, --count)));
    Py_DECREF(addresses);
    return answer;
}

static int find_operation(PyObject *name, void *found)
{
    for (const operation *which = operations; which->name != NULL; which++) {
        if (PyUnicode_Check(name) && PyUnicode_CompareWithASCIIString(name, which->name) == 0) {
            *(const operation **)found = which;
            return true;
        }
    }
    PyErr_Format(PyExc_ValueError, "there is no operation %R", name);
    return false;
}

static bool list_column(void *names, const setting *column, PyObject *value)
{
    (void)value;
    PyObject *name = PyUnicode_FromString(column->name);
    bool is_listed = name != NULL && PyList_Append(names, name) == 0;
    Py_XDECREF(name);
    return is_listed;
}

static PyObject *columns_of(PyObject *module, PyObject *arguments)
{
    (void)module;
    const operation *which;
    PyObject *settings;
    if (!PyArg_ParseTuple(arguments, "O&O!", find_operation, &which, &PyDict_Type, &settings))
        return NULL;
    request asked;
    PyObject *names = PyList_New(0);
    if (names != NULL && !read_request(&asked, settings, which->settings, list_column, names))
        Py_CLEAR(names);
    return names;
}

/* In elements, and never 0. */
static int64_t stride_of(const array *given, int axis)
{
    return given->strides[axis] != 0 ? given->strides[axis] / given->element_size : 1;
}

static bool place_column(void *asked, const setting *column, PyObject *value)
{
    array given;
    if (!array_borrow(&given, value))
        return false;
    *(horner_column *)((char *)asked + column->offset) = (horner_column){
        .data = given.data, .count = given.shape.lengths[0], .stride = stride_of(&given, 0)};
    return true;
}

static bool place_inputs(request *asked, const operation *which, PyObject *p, PyObject *x)
{
    array given;
    if (!array_borrow(&given, x))
        return false;
    asked->points = horner_array((horner_type)given.type, given.data, given.shape.lengths[0]);
    asked->points.stride = stride_of(&given, 0);
    if (which->takes_curve) {
        element real;
        asked->curve = curve_in(p, &real);
        return asked->curve != NULL;
    }
    if (!array_borrow(&given, p))
        return false;
    horner_polynomials *polynomials = &asked->polynomials;
    polynomials->type = (horner_type)given.type;
    polynomials->coefficients = given.data;
    polynomials->count = given.shape.lengths[0];
    polynomials->degree = given.shape.lengths[1] - 1;
    polynomials->stride = stride_of(&given, 0);
    polynomials->power_stride = stride_of(&given, 1);
    return true;
}

/* Leaves in `on_host` only the statuses that the binding needs for itself, which the host reads. */
static bool place_outputs(request *asked, const operation *which, PyObject *outputs, array *on_host)
{
    for (int i = 0; i < which->result_count; i++) {
        const result *wanted = &which->results[i];
        PyObject *entry = PyTuple_GetItem(outputs, i);
        array_init(&on_host[i]);
        if (entry == NULL || (entry != Py_None && !array_borrow(&on_host[i], entry)))
            return false;
        *(horner_output *)((char *)asked + wanted->offset) = (horner_output){on_host[i].data, 0};
        if (wanted->kind != RESULT_STATUS || wanted->computed_from != DETAIL_ANSWER)
            on_host[i].data = NULL;
    }
    return true;
}

static PyObject *perform_flat(PyObject *module, PyObject *arguments)
{
    (void)module;
    const operation *which;
    PyObject *given[4]; /* p, x, the outputs and the settings */
    int is_paired;
    int is_batch;
    request asked;
    array on_host[MOST_RESULTS];
    if (!PyArg_ParseTuple(arguments, "O&OO(pp)O!O!", find_operation, &which, &given[0], &given[1],
                          &is_paired, &is_batch, &PyTuple_Type, &given[2], &PyDict_Type,
                          &given[3]) ||
        !read_request(&asked, given[3], which->settings, place_column, &asked) ||
        !place_inputs(&asked, which, given[0], given[1]) ||
        !place_outputs(&asked, which, given[2], on_host))
        return NULL;
    asked.pairing = is_paired ? HORNER_PAIR : HORNER_EVERY;
    asked.is_batch = is_batch;
    lease *held = begin_lease(&asked.context);
    if (held == NULL)
        return NULL;
    findings found;
    horner_status status = which->call(leased_context(held), &asked);
    if (status == HORNER_OK)
        gather_findings(&found, leased_context(held), which, &asked, on_host);
    return end_lease(held, status) ? export_findings(&found) : NULL;
}

bool start_queues(PyObject *module)
{
    static PyMethodDef methods[] = {
        {"divert_operations", divert_operations, METH_VARARGS, NULL},
        {"open_queue", open_queue, METH_VARARGS, NULL},
        {"call_with_buffers", call_with_buffers, METH_VARARGS, NULL},
        {"columns_of", columns_of, METH_VARARGS, NULL},
        {"perform_flat", perform_flat, METH_VARARGS, NULL},
        {0},
    };
    return PyModule_AddFunctions(module, methods) == 0;
}
