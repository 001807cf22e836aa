/* The names of a table's columns, read as the command reads a file's header. */
#include "python/native/functions.h"

#include "io/csv/powers.h"

static bool append_new(PyObject *list, PyObject *entry)
{
    bool appended = entry != NULL && PyList_Append(list, entry) == 0;
    Py_XDECREF(entry);
    return appended;
}

static PyObject *export_powers(const io_text *names, size_t count, int64_t *powers)
{
    csv_powers found = csv_find_powers(names, count, powers);
    PyObject *listed = PyList_New(0);
    PyObject *suspects = PyList_New(0);
    bool is_sound = listed != NULL && suspects != NULL;
    for (size_t i = 0; is_sound && i < count; i++) {
        bool has_power = powers[i] != CSV_NO_POWER;
        is_sound =
            append_new(listed, has_power ? PyLong_FromLongLong(powers[i]) : Py_NewRef(Py_None));
        /* Names that are only tentative hold if there are no others. */
        if (is_sound && !has_power && found.count > 0 &&
            (found.is_tentative || csv_may_be_term(names[i], &found, powers, count)))
            is_sound = append_new(suspects, PyLong_FromSize_t(i));
    }
    PyObject *result = !is_sound ? NULL
                                 : Py_BuildValue("(OOzO)", listed, suspects, found.doubt,
                                                 found.is_explicit ? Py_True : Py_False);
    Py_XDECREF(listed);
    Py_XDECREF(suspects);
    return result;
}

PyObject *read_headings(PyObject *module, PyObject *list)
{
    (void)module;
    Py_ssize_t count = PyList_Size(list);
    if (count < 0)
        return NULL;
    io_text *names = calloc((size_t)count + 1, sizeof *names);
    int64_t *powers = calloc((size_t)count + 1, sizeof *powers);
    bool is_read = names != NULL && powers != NULL;
    if (!is_read)
        PyErr_NoMemory();
    for (Py_ssize_t i = 0; is_read && i < count; i++) {
        const char *name = PyBytes_AsString(PyList_GetItem(list, i));
        is_read = name != NULL;
        if (is_read)
            names[i] = io_text_of(name);
    }
    PyObject *result = is_read ? export_powers(names, (size_t)count, powers) : NULL;
    free(names);
    free(powers);
    return result;
}
