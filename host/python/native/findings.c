#include "python/native/findings.h"

/* Inexact, no-convergence and overflow are neighbours, so this loop is a few vector operations. */
static bool has_doubtful_row(const uint8_t *statuses, Py_ssize_t rows)
{
    uint8_t least = UINT8_MAX;
    for (Py_ssize_t row = 0; row < rows; row++) {
        uint8_t distance = (uint8_t)(statuses[row] - HORNER_ROW_INEXACT);
        least = distance < least ? distance : least;
    }
    return least <= HORNER_ROW_OVERFLOW - HORNER_ROW_INEXACT;
}

static void count_statuses(findings *self, const array *given)
{
    const uint8_t *statuses = (const uint8_t *)given->data;
    Py_ssize_t rows = shape_size(&given->shape);
    self->has_counts = has_doubtful_row(statuses, rows) ||
                       (given->shape.axes == 0 && statuses[0] == HORNER_ROW_INVALID);
    for (Py_ssize_t row = 0; self->has_counts && row < rows; row++)
        self->status_counts[statuses[row] % HORNER_ROW_STATUS_SLOTS]++;
}

void gather_findings(findings *self, horner_context *context, const operation *which,
                     const request *asked, const array *results)
{
    *self = (findings){.report.size = sizeof self->report};
    (void)horner_get_report(context, &self->report);
    self->report.nearly_real_rows += asked->nearly_real_rows;
    for (int i = 0; i < which->result_count; i++)
        if (which->results[i].kind == RESULT_STATUS && results[i].data != NULL)
            count_statuses(self, &results[i]);
}

static PyObject *export_choice(const horner_report *report)
{
    int64_t count = report->other_root_count;
    if (count == 0)
        return Py_NewRef(Py_None);
    PyObject *others = PyTuple_New(count < HORNER_OTHER_ROOTS ? count : HORNER_OTHER_ROOTS);
    for (Py_ssize_t i = 0; others != NULL && i < PyTuple_Size(others); i++)
        if (!put_in_tuple(others, i, PyFloat_FromDouble(report->other_roots[i])))
            Py_CLEAR(others);
    return Py_BuildValue("(ddLN)", report->choice_target, report->choice_x, (long long)count,
                         others);
}

PyObject *export_findings(const findings *self)
{
    const horner_report *report = &self->report;
    if (!self->has_counts && report->nearly_real_rows == 0 && report->near_end_rows == 0 &&
        report->flat_rows == 0 && report->other_root_count == 0)
        return Py_NewRef(Py_None);
    PyObject *counts = PyTuple_New(HORNER_ROW_STATUS_SLOTS);
    for (Py_ssize_t i = 0; counts != NULL && i < HORNER_ROW_STATUS_SLOTS; i++)
        if (!put_in_tuple(counts, i, PyLong_FromSsize_t(self->status_counts[i])))
            Py_CLEAR(counts);
    return Py_BuildValue("{sN sL sL sL sN}", "status_counts", counts, "nearly_real_rows",
                         (long long)report->nearly_real_rows, "near_end_rows",
                         (long long)report->near_end_rows, "flat_rows",
                         (long long)report->flat_rows, "choice", export_choice(report));
}
