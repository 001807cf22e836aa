/* Rows with no root, beside the ends of their interval or of their function's pieces. */
#include "core/solve/solve.h"

#include "common/parallel.h"

enum {
    TERMS_A_THREAD = 1 << 10 /* enough to repay waking it */
};

typedef struct rootless_rows {
    const task *rows;
    const solve_problem *problem;
} rootless_rows;

/* `nearest` is the endpoint whose value is nearest to the row's target, if there is one. */
static void clamp_to_endpoint(const rootless_rows *self, int64_t row, endpoint nearest)
{
    const horner_clamp clamp = self->problem->options.clamp;
    const double y = gathered_real(self->rows, POINTS, row, 0);
    const bool is_near = isfinite(nearest.value) && fabs(nearest.value - y) <= nearest.allowance;
    if (clamp == HORNER_CLAMP_ALWAYS ? !isnan(nearest.value)
                                     : clamp == HORNER_CLAMP_ROUNDING && is_near)
        answer_row(self->rows, row, nearest.x, NAN, ROW_CLAMPED);
    else if (is_near)
        flag_row(self->rows, 0, row, FOUND_NEAR_END);
}

static void clamp_some_to_interval(void *shared, int64_t begin, int64_t end)
{
    const rootless_rows *self = shared;
    const bool are_alike = rows_are_alike(self->rows);
    const bool clamps_all = self->problem->options.clamp == HORNER_CLAMP_ALWAYS;
    endpoint low = {0}, high = {0};
    for (int64_t row = begin; row < end; row++) {
        const double y = gathered_real(self->rows, POINTS, row, 0);
        if (row == begin || !are_alike) {
            const stored_series series = series_of_row(self->rows, row);
            const interval ends = interval_of_row(self->rows, row);
            if (!are_alike && !clamps_all && !may_be_near_value(&series, ends.low, y) &&
                !may_be_near_value(&series, ends.high, y))
                continue;
            low = endpoint_at(&series, ends.low);
            high = endpoint_at(&series, ends.high);
        }
        clamp_to_endpoint(self, row, nearer_endpoint(low, high, y));
    }
}

static void clamp_some_to_pieces(void *shared, int64_t begin, int64_t end)
{
    const rootless_rows *self = shared;
    const inverse_settings *curve = self->problem->curve;
    const bool clamps_all = self->problem->options.clamp == HORNER_CLAMP_ALWAYS;
    for (int64_t row = begin; row < end; row++) {
        function_view view;
        double y;
        if (read_curve_row(&curve->functions, self->rows, row, &view, &y) != ROW_OK)
            continue;
        if (!interval_holds(hull_of_endpoints(&view), y))
            *status_at(self->rows, 0, row) = ROW_OUT_OF_RANGE;
        view.extrapolates |= curve->extrapolates_if_rootless;
        clamp_to_endpoint(self, row, nearest_endpoint(&view, y, !clamps_all));
    }
}

static horner_status clamp_rows(const horner_context *context, rootless_rows self,
                                parallel_body *clamp_some)
{
    parallel_for(context->threads, self.rows->inner_count,
                 TERMS_A_THREAD / (self.rows->degree + 1) + 1, clamp_some, &self);
    return HORNER_OK;
}

horner_status clamp_to_interval(horner_context *context, const task *rows, const void *settings)
{
    return clamp_rows(context, (rootless_rows){rows, settings}, clamp_some_to_interval);
}

horner_status clamp_to_pieces(horner_context *context, const task *rows, const void *settings)
{
    return clamp_rows(context, (rootless_rows){rows, settings}, clamp_some_to_pieces);
}
