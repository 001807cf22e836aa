#include "core/pieces/pieces.h"

#include "common/rounding.h"
#include "kernels/roots/interface.h"

function_view view_of_function(const curve_settings *settings, int64_t function)
{
    const curve_function *pieces = &settings->curve->functions[function];
    function_view view = {.curve = settings->curve,
                          .bounds = settings->bounds,
                          .extrapolates = settings->extrapolates,
                          .function = function,
                          .first = pieces->first_piece,
                          .last = pieces->first_piece + pieces->piece_count - 1,
                          .range = settings->range,
                          .pick_point = settings->pick_point};
    if (settings->of_functions != NULL) {
        const double *numbers = settings->of_functions + 3 * function;
        view.range = (interval){numbers[0], numbers[1]};
        view.pick_point = numbers[2];
    }
    return view;
}

bool is_valid_view(const function_view *view)
{
    return view->curve->functions[view->function].is_valid && holds_a_number(view->range) &&
           !isnan(view->pick_point);
}

uint8_t read_curve_row(const curve_settings *settings, const task *rows, int64_t row,
                       function_view *view, double *y)
{
    const operand *keys = &rows->operands[KEYS];
    const int32_t key = keys->data == NULL ? 0 : *(const int32_t *)operand_at(keys, 0, row, 0);
    if (key < 0 || key >= settings->curve->summary.function_count)
        return ROW_UNKNOWN_KEY;
    *view = view_of_function(settings, key);
    const bool function_is_valid = is_valid_view(view);
    view->range.low = task_real_or(rows, ROOTS_LOWS, 0, row, view->range.low);
    view->range.high = task_real_or(rows, ROOTS_HIGHS, 0, row, view->range.high);
    view->pick_point = task_real_or(rows, PICK_POINTS, 0, row, view->pick_point);
    double target[2];
    task_point(rows, 0, row, target);
    *y = target[0];
    return function_is_valid && is_valid_view(view) && isfinite(*y) ? ROW_OK : ROW_INVALID;
}

interval range_of_piece(const function_view *view, int64_t piece)
{
    const curve_piece *given = &view->curve->pieces[piece];
    return (interval){view->extrapolates && piece == view->first ? -HUGE_VAL : given->low,
                      view->extrapolates && piece == view->last ? HUGE_VAL : given->high};
}

interval part_of_piece(const function_view *view, int64_t piece)
{
    return intersection(view->range, range_of_piece(view, piece));
}

interval numbers_of_piece(const function_view *view, int64_t piece)
{
    const curve_piece *given = &view->curve->pieces[piece];
    interval part = part_of_piece(view, piece);
    if (!given->owns_low && part.low == given->low && isfinite(part.low))
        part.low = next_number(view->curve->precision, part.low, HUGE_VAL);
    if (!given->owns_high && part.high == given->high && isfinite(part.high))
        part.high = next_number(view->curve->precision, part.high, -HUGE_VAL);
    return part;
}

piece_span pieces_in_view(const function_view *view)
{
    piece_span span = {view->first, view->last};
    if (span.first < span.last && view->range.low > -HUGE_VAL)
        span.first = first_piece_up_to(view->curve, span.first, span.last, view->range.low);
    if (span.first < span.last && view->range.high < HUGE_VAL)
        span.last = first_piece_up_to(view->curve, span.first, span.last,
                                      nextafter(view->range.high, HUGE_VAL));
    return span;
}

int64_t adjoining_piece(const function_view *view, int64_t piece, int direction)
{
    const interval range = range_of_piece(view, piece);
    const double knot = direction > 0 ? range.high : range.low;
    for (int64_t next = piece + direction; view->first <= next && next <= view->last;
         next += direction) {
        const interval other = range_of_piece(view, next);
        if ((direction > 0 ? other.low : other.high) != knot)
            break;
        if (other.low < other.high || !is_foreign_end(&view->curve->pieces[next], knot))
            return next;
    }
    return -1;
}
