/* The counterparts of kernels/evaluation/. */
#include "kernels/evaluation/interface.h"
#include "reference/adaptor/row.h"

_Static_assert((int)MOST_KERNEL_DERIVATIVES <= (int)MOST_CLENSHAW_DERIVATIVES, "room for sums");

/* Why a curve's row has no piece; ROW_OK if it has one, or is a batch's. */
static int fault_of_piece(task_row row)
{
    return has(row, CURVE_TABLE) ? polynomial_of_row(row.task, row.outer, row.inner).status
                                 : ROW_OK;
}

static void output_status(task_row row, int otherwise)
{
    int fault = has(row, STATUSES) ? fault_of_piece(row) : ROW_OK;
    integer_output(row, STATUSES, 0, fault != ROW_OK ? fault : otherwise);
}

void REFERENCE(evaluate)(task_row row)
{
    real value = series_value(series_of(row), point(row));
    output(row, VALUES, 0, value);
    output_status(row, isfinite(value) ? ROW_OK : ROW_OVERFLOW);
}

void REFERENCE(derivatives)(task_row row)
{
    int count = (int)row.task->integers[DERIVATIVE_COUNT];
    real sums[MOST_KERNEL_DERIVATIVES + 1] = {0};
    series_derivatives(series_of(row), point(row), count, sums);
    output(row, VALUES, 0, sums[0]);
    bool has_piece = fault_of_piece(row) == ROW_OK;
    bool all_finite = isfinite(sums[0]);
    for (int order = 1; order <= count; order++) {
        output(row, DERIVATIVES, order - 1, has_piece ? sums[order] : REAL_NAN);
        all_finite = all_finite && isfinite(sums[order]);
    }
    output_status(row, all_finite ? ROW_OK : ROW_OVERFLOW);
}

/* Each component is a row of its own, with its own key and its column of each result. */
void REFERENCE(evaluate_pieces)(task_row row)
{
    void (*evaluate)(task_row) =
        has(row, DERIVATIVES) ? REFERENCE(derivatives) : REFERENCE(evaluate);
    evaluate(row);
    for (int32_t component = 1; component <= row.task->integers[FURTHER_COMPONENTS]; component++) {
        task one = *row.task;
        int32_t key = *(const int32_t *)element(row, KEYS, 0) + component;
        one.operands[KEYS].data = &key;
        for (operand *result = one.operands; result < one.operands + OPERAND_SLOTS; result++)
            if (result->data != NULL && result->access == OPERAND_OUT)
                result->data = operand_at(result, 0, 0, component);
        task_row of_component = row;
        of_component.task = &one;
        evaluate(of_component);
    }
}

void REFERENCE(evaluate_general)(task_row row)
{
    int64_t accuracy = row.task->integers[EVALUATION_ACCURACY];
    series p = series_of(row);
    estimate found = accuracy == ACCURACY_FAST ? series_bounded(p, point(row))
                                               : corrected(series_compensated(p, point(row)));
    output(row, VALUES, 0, found.value);
    output(row, BOUNDS, 0, bound_or_infinity(found.value, found.bound));
    if (accuracy == ACCURACY_ROUNDED)
        output_status(row, is_correctly_rounded(found) ? ROW_OK : ROW_INEXACT);
    else
        output_status(row, isfinite(found.value) ? ROW_OK : ROW_OVERFLOW);
}

void REFERENCE(slope)(task_row row)
{
    series p = series_of(row);
    real x = point(row), y = input(row, SECOND_POINTS, 0);
    real slope = divided_difference(p.coefficients, p.degree, mapped(p.map, x), mapped(p.map, y));
    output(row, VALUES, 0, series_value(p, x));
    output(row, SLOPES, 0, derivative_in_x(p.map, slope, 1));
}

static estimate with_uncertainties(task_row row, series p)
{
    real *second_half = (real *)row.workspace + p.degree + 1;
    const real *uncertainties = packed_input(row, UNCERTAINTIES, p.degree + 1, second_half);
    return uncertain_horner(p.coefficients, uncertainties, p.degree,
                            mapped_argument(p.map, point(row)));
}

void REFERENCE(evaluate_bounded)(task_row row)
{
    series p = series_of(row);
    estimate found =
        has(row, UNCERTAINTIES) ? with_uncertainties(row, p) : series_bounded(p, point(row));
    output(row, VALUES, 0, found.value);
    output(row, BOUNDS, 0, bound_or_infinity(found.value, found.bound));
}

void REFERENCE(evaluate_compensated)(task_row row)
{
    estimate found = corrected(series_compensated(series_of(row), point(row)));
    output(row, VALUES, 0, found.value);
    output(row, BOUNDS, 0, found.bound);
    integer_output(row, STATUSES, 0, is_correctly_rounded(found) ? ROW_OK : ROW_INEXACT);
}

static complex_argument complex_argument_of(task_row row)
{
    return mapped_complex_argument(mapping_of(row), complex_point(row));
}

void REFERENCE(evaluate_complex)(task_row row)
{
    complex_estimate found = complex_bounded_horner(complex_coefficients(row), row.task->degree,
                                                    complex_argument_of(row));
    complex_output(row, VALUES, 0, found.value);
    output(row, BOUNDS, 0, found.bound);
}

void REFERENCE(evaluate_complex_compensated)(task_row row)
{
    complex_estimate found = complex_compensated_horner(complex_coefficients(row), row.task->degree,
                                                        complex_argument_of(row));
    complex_output(row, VALUES, 0, found.value);
    output(row, BOUNDS, 0, found.bound);
    integer_output(row, STATUSES, 0, found.is_correctly_rounded ? ROW_OK : ROW_INEXACT);
}

void REFERENCE(complex_derivatives)(task_row row)
{
    int count = (int)row.task->integers[DERIVATIVE_COUNT];
    mapping map = mapping_of(row);
    complex_number sums[MOST_KERNEL_DERIVATIVES + 1] = {{0, 0}};
    complex_horner_derivatives(complex_coefficients(row), row.task->degree,
                               complex_argument_of(row).value, count, sums);
    complex_output(row, VALUES, 0, sums[0]);
    for (int order = 1; order <= count; order++)
        complex_output(row, DERIVATIVES, order - 1,
                       (complex_number){derivative_in_x(map, sums[order].re, order),
                                        derivative_in_x(map, sums[order].im, order)});
}

/* The reference keeps no sum of its own. It reports each one as lost, and the host then adds the
 * values one by one in fixed point: a second way to the same exact summary. */
void REFERENCE(summarise)(task_row row)
{
    for (int column = 0; column < SUMMARY_COLUMNS; column++)
        output(row, VALUES, column, column == SUMMARY_LOST ? 1 : 0);
}
