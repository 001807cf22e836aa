/* horner._native, on Python's stable ABI. _native.pyi describes it from Python's side. */
#include "python/native/batch.h"
#include "python/native/contexts.h"
#include "python/native/curves.h"
#include "python/native/functions.h"
#include "python/native/queues.h"

enum {
    MOST_OPERATIONS = 16,
    OPERATION_ARGUMENTS = 5,
    MOST_DEVICES = 64
};

/* Each operation is a function whose `self` is its number. */
static PyObject *call_operation(PyObject *number, PyObject *const *arguments, Py_ssize_t count)
{
    const operation *which = &operations[PyLong_AsLong(number)];
    if (count == OPERATION_ARGUMENTS && PyDict_Check(arguments[count - 1]))
        return is_diverted(arguments) ? divert_operation(which, arguments)
                                      : perform_operation(which, arguments);
    PyErr_SetString(PyExc_TypeError, "the arguments are p, axis, x, out and a dict of settings");
    return NULL;
}

static bool add_operations(PyObject *module)
{
    static PyMethodDef methods[MOST_OPERATIONS];
    for (int i = 0; i < MOST_OPERATIONS && operations[i].name != NULL; i++) {
        methods[i] = (PyMethodDef){operations[i].name, (PyCFunction)(void (*)(void))call_operation,
                                   METH_FASTCALL, NULL};
        PyObject *number = PyLong_FromLong(i);
        PyObject *function = number == NULL ? NULL : PyCFunction_NewEx(&methods[i], number, NULL);
        bool added = PyModule_AddObjectRef(module, operations[i].name, function) == 0;
        Py_XDECREF(function);
        Py_XDECREF(number);
        if (!added)
            return false;
    }
    return true;
}

static PyObject *export_device(const horner_device *device)
{
    return Py_BuildValue("(NNNNNNiLL)", PyUnicode_FromFormat("%s", device->name),
                         PyUnicode_FromFormat("%s", device->platform),
                         PyUnicode_FromFormat("%s", device->driver),
                         PyBool_FromLong(device->is_gpu), PyBool_FromLong(device->has_f64),
                         PyBool_FromLong(device->shares_host_memory), device->compute_units,
                         (long long)device->memory_bytes, (long long)device->max_buffer_bytes);
}

static PyObject *describe_devices(PyObject *module, PyObject *unused)
{
    (void)module;
    (void)unused;
    horner_device devices[MOST_DEVICES];
    devices[0].size = sizeof devices[0];
    int32_t count = 0;
    lease *held = begin_lease(&(horner_context_options){0});
    if (held == NULL ||
        !end_lease(held, horner_list_devices(leased_context(held), devices, MOST_DEVICES, &count)))
        return NULL;
    count = count < MOST_DEVICES ? count : MOST_DEVICES;
    PyObject *list = PyList_New(count);
    for (int32_t i = 0; list != NULL && i < count; i++) {
        PyObject *device = export_device(&devices[i]);
        if (device == NULL || PyList_SetItem(list, i, device) != 0)
            Py_CLEAR(list);
    }
    return list;
}

/* The values of the library's enums, so that Python holds no copy of them. */
static bool add_choices(PyObject *module)
{
    PyObject *choices = Py_BuildValue(
        "{s{sisisisi} s{sisisi} s{sisi} s{sisisi} s{sisisi}}",
        /* clang-format off */
        "backend", "auto", HORNER_BACKEND_AUTO, "opencl", HORNER_BACKEND_OPENCL,
            "cpu", HORNER_BACKEND_CPU, "reference", HORNER_BACKEND_REFERENCE,
        "accuracy", "fast", HORNER_ACCURACY_FAST, "compensated", HORNER_ACCURACY_COMPENSATED,
            "rounded", HORNER_ACCURACY_ROUNDED,
        "method", "aberth", HORNER_METHOD_ABERTH, "deflation", HORNER_METHOD_DEFLATION,
        "basis", "monomial", HORNER_BASIS_MONOMIAL, "chebyshev", HORNER_BASIS_CHEBYSHEV,
            "legendre", HORNER_BASIS_LEGENDRE,
        "pick", "smallest", HORNER_PICK_SMALLEST, "largest", HORNER_PICK_LARGEST,
            "near", HORNER_PICK_NEAREST);
    /* clang-format on */
    bool added = PyModule_AddObjectRef(module, "CHOICES", choices) == 0;
    Py_XDECREF(choices);
    return added && PyModule_AddIntConstant(module, "NO_PLACES", HORNER_NO_PLACES) == 0 &&
           PyModule_AddIntConstant(module, "FULL", DETAIL_FULL) == 0 &&
           PyModule_AddIntConstant(module, "EXTRA", DETAIL_EXTRA) == 0 &&
           PyModule_AddIntConstant(module, "CLAMP_ALWAYS", HORNER_CLAMP_ALWAYS) == 0 &&
           PyModule_AddIntConstant(module, "CLAMP_ROUNDING", HORNER_CLAMP_ROUNDING) == 0;
}

PyMODINIT_FUNC PyInit__native(void)
{
    static PyMethodDef methods[] = {
        {"digits", list_digits, METH_VARARGS, NULL},
        {"create_curve", new_curve_object, METH_VARARGS, NULL},
        {"to_bernstein", convert_bspline, METH_VARARGS, NULL},
        {"find_powers", read_headings, METH_O, NULL},
        {"evaluate_several", evaluate_several, METH_VARARGS, NULL},
        {"create_map", new_map_object, METH_VARARGS, NULL},
        {"apply_map", apply_map_object, METH_VARARGS, NULL},
        {"invert_map", invert_map_object, METH_VARARGS, NULL},
        {"term_powers", read_term_powers, METH_VARARGS, NULL},
        {"devices", describe_devices, METH_NOARGS, NULL},
        {0},
    };
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "horner._native",
                                     .m_size = -1, .m_methods = methods};
    PyObject *module = PyModule_Create(&definition);
    if (module != NULL && !(start_arrays() && start_contexts(module) && add_operations(module) &&
                            start_queues(module) && add_choices(module) &&
                            PyModule_AddStringConstant(module, "VERSION", horner_version()) == 0))
        Py_CLEAR(module);
    return module;
}
