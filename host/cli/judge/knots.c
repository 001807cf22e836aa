#include "cli/judge/algebra.h"

#include <float.h>
#include <math.h>

/* In units of roundoff of a piece's rounding scale. The library's margin is 8. */
static const double narrow_margin = 4, wide_margin = 16;

typedef struct piece_value {
    double residual; /* p - y; NaN if it is not known */
    double scale;    /* u (|p| + the sizes of the terms + (|x| + |offset|) |p'|) */
} piece_value;

static double middle_of(const acb_t ball)
{
    return acb_is_finite(ball) ? arf_get_d(arb_midref(acb_realref(ball)), ARF_RND_NEAR) : NAN;
}

static double sum_of_term_sizes(const exact_piece *piece, double t)
{
    long double previous = 0, latest = powl(t, piece->given.lowest_power), sum = 0;
    for (slong k = 0; k <= piece->degree; k++) {
        sum += fabsl(piece_coefficient(piece, k).real * latest);
        const three_term_step step = step_of_basis(piece->given.basis, k);
        const long double next = (step.of_latest * (t * latest) - step.of_previous * previous) /
                                 (long double)step.divisor;
        previous = latest;
        latest = next;
    }
    return (double)sum;
}

static piece_value value_of_piece(const question *asked, int64_t index, double x)
{
    piece_value found = {NAN, NAN};
    exact_piece piece;
    if (open_exact_piece(&piece, asked, index)) {
        /* The balls of a three-term recurrence lose under two bits a term. */
        const slong bits = FIRST_BALL_BITS + 2 * piece.degree;
        acb_t at, value;
        acb_init(at);
        acb_init(value);
        acb_set_d(at, x);
        enclose_variable(value, &piece, at, bits);
        double size = sum_of_term_sizes(&piece, middle_of(value));
        enclose_piece(value, &piece, at, 1, bits);
        size += (fabs(x) + fabs(arf_get_d(piece.offset, ARF_RND_NEAR))) * fabs(middle_of(value));
        enclose_piece(value, &piece, at, 0, bits);
        size += fabs(middle_of(value));
        acb_set_d(at, asked->point.real);
        acb_sub(value, value, at, bits);
        found = (piece_value){middle_of(value),
                              size * (is_in_f32(asked) ? FLT_EPSILON : DBL_EPSILON) / 2};
        acb_clear(at);
        acb_clear(value);
    }
    close_exact_piece(&piece);
    return found;
}

static bool agree_within(piece_value left, piece_value right, double margin)
{
    return fabs(left.residual - right.residual) <= margin * (left.scale + right.scale) &&
           (fabs(left.residual) <= margin * left.scale ||
            fabs(right.residual) <= margin * right.scale);
}

bool is_empty_piece(const question *asked, int64_t index)
{
    const piece_range range = range_asked(asked, index);
    return range.low == range.high && (range.low_is_open || range.high_is_open);
}

judged_knot knot_of_piece(const question *asked, int64_t index, int direction)
{
    const piece_range range = range_asked(asked, index);
    judged_knot knot = {-1, -1, direction > 0 ? range.high : range.low, false, false, 0};
    int64_t other = index + direction;
    while (0 <= other && other < asked->piece_count && is_empty_piece(asked, other))
        other += direction;
    if (other < 0 || other >= asked->piece_count || knot.x < asked->low || knot.x > asked->high ||
        (direction > 0 ? range_asked(asked, other).low : range_asked(asked, other).high) != knot.x)
        return knot;
    knot.below = direction > 0 ? index : other;
    knot.above = direction > 0 ? other : index;
    const piece_value left = value_of_piece(asked, knot.below, knot.x);
    const piece_value right = value_of_piece(asked, knot.above, knot.x);
    knot.may_meet = agree_within(left, right, wide_margin);
    knot.margin = wide_margin * (left.scale + right.scale);
    knot.must_meet = isfinite(knot.margin) && agree_within(left, right, narrow_margin);
    return knot;
}

double work_at_knot(const question *asked, int64_t index)
{
    const int64_t degree = piece_asked(asked, index).degree;
    return 4 * (double)(degree + 4) * ball_step_work(FIRST_BALL_BITS + 2 * degree);
}

bool may_take_knot(const question *asked, double x)
{
    const int64_t index = piece_holding(asked, x);
    if (index < 0 || !(asked->low < x && x < asked->high))
        return false;
    const piece_range range = range_asked(asked, index);
    return (x == range.low && knot_of_piece(asked, index, -1).may_meet) ||
           (x == range.high && knot_of_piece(asked, index, 1).may_meet);
}

double edge_of_knot(const question *asked, const judged_knot *knot, int direction, int *sign)
{
    const int64_t index = direction > 0 ? knot->above : knot->below;
    const piece_range range = range_asked(asked, index);
    const double half = fmin(range.high / 2 - range.low / 2, DBL_MAX / 4);
    const double epsilon = is_in_f32(asked) ? FLT_EPSILON : DBL_EPSILON;
    double distance = fmax(2 * epsilon * fmax(fabs(knot->x), fmin(half, 1)), DBL_MIN);
    while (distance < half) {
        const double x = knot->x + direction * distance;
        const double residual = value_of_piece(asked, index, x).residual;
        *sign = residual > 0 ? 1 : -1;
        if (fabs(residual) > 4 * knot->margin)
            return x;
        distance *= 4;
    }
    *sign = 0;
    return knot->x + direction * half;
}
