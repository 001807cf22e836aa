/* horner_digits, whose results are texts. */
#include "python/native/functions.h"

#include "python/native/contexts.h"
#include "python/native/request.h"

static const setting digits_settings[] = {
    SETTING("places", digits.places),         SETTING("base", digits.base),
    SETTING("typed_low", digits.low),         SETTING("typed_high", digits.high),
    SETTING("typed_near", digits.nearest_to), {0},
};

static PyObject *export_row(const horner_answers *answers, int64_t row)
{
    horner_row_status status = horner_answer_status(answers, row);
    if (status != HORNER_ROW_OK && status != HORNER_ROW_NO_ROOT)
        return PyUnicode_FromFormat("%s", horner_answer_message(answers, row));
    int64_t count = horner_answer_count(answers, row, HORNER_FIELD_ROOT);
    PyObject *roots = PyList_New(count);
    for (int64_t i = 0; roots != NULL && i < count; i++) {
        PyObject *root = Py_BuildValue(
            "(sLs)", horner_answer_text(answers, row, HORNER_FIELD_ROOT, i),
            (long long)horner_answer_integer(answers, row, HORNER_FIELD_MULTIPLICITY, i),
            horner_answer_text(answers, row, HORNER_FIELD_EXACT, i));
        if (root == NULL || PyList_SetItem(roots, i, root) != 0)
            Py_CLEAR(roots);
    }
    return roots;
}

static PyObject *export_answers(const horner_answers *answers)
{
    PyObject *rows = PyList_New(horner_answer_rows(answers));
    for (int64_t i = 0; rows != NULL && i < horner_answer_rows(answers); i++) {
        PyObject *row = export_row(answers, i);
        if (row == NULL || PyList_SetItem(rows, i, row) != 0)
            Py_CLEAR(rows);
    }
    return rows;
}

PyObject *list_digits(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *p;
    PyObject *settings;
    Py_ssize_t width;
    request asked;
    array texts;
    array_init(&texts);
    horner_answers *answers = NULL;
    PyObject *rows = NULL;
    lease *held = NULL;
    if (PyArg_ParseTuple(arguments, "OnO!", &p, &width, &PyDict_Type, &settings) &&
        read_request(&asked, settings, digits_settings, NULL, NULL) && array_from_texts(&texts, p))
        held = begin_lease(&asked.context);
    if (held != NULL) {
        int64_t count = width > 0 ? shape_size(&texts.shape) / width : 0;
        asked.polynomials = horner_rows(HORNER_F64, texts.data, count, width - 1);
        horner_exact_polynomials polynomials = typed_polynomials(&asked);
        if (end_lease(held,
                      horner_digits(leased_context(held), &polynomials, &asked.digits, &answers)))
            rows = export_answers(answers);
    }
    horner_free_answers(answers);
    array_clear(&texts);
    return rows;
}
