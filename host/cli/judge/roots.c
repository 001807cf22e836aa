#include "cli/judge/roots.h"

#include "cli/judge/algebra.h"
#include "cli/judge/values.h"

#include <float.h>
#include <math.h>

static const char no_root_within_error[] = "no root is within the error";

/* The claim that `multiplicity` roots lie within `error` of the centre. */
typedef struct stated_disc {
    number centre;
    double error;
    int64_t multiplicity;
} stated_disc;

/* ---- Intervals ---- */

static void init_interval(real_interval *where, double low, double high)
{
    *where = (real_interval){0};
    arf_init(where->low);
    arf_init(where->high);
    arf_set_d(where->low, low);
    arf_set_d(where->high, high);
}

static void clear_interval(real_interval *where)
{
    arf_clear(where->low);
    arf_clear(where->high);
}

static void widen_interval(real_interval *where, double distance)
{
    arf_t exact;
    arf_init(exact);
    arf_set_d(exact, distance);
    arf_sub(where->low, where->low, exact, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_add(where->high, where->high, exact, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_clear(exact);
}

/* Where a piece's root may be stated: also on a knot at which the pieces and the target meet. */
static piece_range range_with_knots(const question *asked, int64_t index)
{
    piece_range range = range_asked(asked, index);
    if (!is_empty_piece(asked, index)) {
        range.low_is_open = range.low_is_open && !may_take_knot(asked, range.low);
        range.high_is_open = range.high_is_open && !may_take_knot(asked, range.high);
    }
    return range;
}

/* Sets `common` to the part of `where` in a range and in the question's interval; false if none. */
static bool intersect(real_interval *common, const real_interval *where, const question *asked,
                      piece_range range)
{
    double low = fmax(range.low, asked->low), high = fmin(range.high, asked->high);
    arf_set_d(common->low, low);
    arf_set_d(common->high, high);
    int low_order = arf_cmp(where->low, common->low);
    int high_order = arf_cmp(where->high, common->high);
    common->low_is_open = (low_order >= 0 && where->low_is_open) ||
                          (low_order <= 0 && range.low_is_open && low == range.low);
    common->high_is_open = (high_order <= 0 && where->high_is_open) ||
                           (high_order >= 0 && range.high_is_open && high == range.high);
    arf_max(common->low, common->low, where->low);
    arf_min(common->high, common->high, where->high);
    int order = arf_cmp(common->low, common->high);
    return order < 0 || (order == 0 && !common->low_is_open && !common->high_is_open);
}

/* ---- Real roots of the whole function ---- */

/* The signs of p - y and of t at x; 0 where a ball leaves one open. */
static int sign_of_residual(const exact_piece *piece, double y, const arf_t x, slong bits,
                            int *sign_of_t)
{
    acb_t at, value;
    acb_init(at);
    acb_init(value);
    arb_set_arf(acb_realref(at), x);
    enclose_variable(value, piece, at, FIRST_BALL_BITS);
    *sign_of_t = arb_sgn_nonzero(acb_realref(value));
    enclose_piece(value, piece, at, 0, bits);
    acb_set_d(at, y);
    acb_sub(value, value, at, FIRST_BALL_BITS);
    int sign = acb_is_real(value) ? arb_sgn_nonzero(acb_realref(value)) : 0;
    acb_clear(at);
    acb_clear(value);
    return sign;
}

/* A change of sign, unless across a pole, shows a root at a cost that is linear in the degree. */
static bool ends_differ_in_sign(question *asked, int64_t index, const real_interval *where)
{
    exact_piece piece;
    bool differ = open_exact_piece(&piece, asked, index) && arf_is_finite(where->low) &&
                  arf_is_finite(where->high);
    /* The balls of a three-term recurrence lose under two bits a term. */
    bool has_three_terms = piece.given.basis != HORNER_BASIS_MONOMIAL;
    slong bits = FIRST_BALL_BITS + (has_three_terms ? 2 * piece.degree : 0);
    if (differ && afford(asked, 2 * (double)(piece.degree + 4) * ball_step_work(bits))) {
        int low_side, high_side;
        int low = sign_of_residual(&piece, asked->point.real, where->low, bits, &low_side);
        int high = sign_of_residual(&piece, asked->point.real, where->high, bits, &high_side);
        differ = low * high < 0 && (piece.given.lowest_power >= 0 || low_side * high_side > 0);
    } else {
        differ = false;
    }
    close_exact_piece(&piece);
    return differ;
}

static bool is_flat_at(exact_equation *equation, int64_t index)
{
    (void)turn_to_piece(equation, index);
    return equation->is_flat;
}

enum {
    ONE_SUFFICES = 1, /* the count stops at the first root */
    WITH_KNOTS = 2    /* see range_with_knots */
};

/* Counts the roots in `where` that the question allows. A flat piece counts as one. */
static root_count count_allowed_roots(exact_equation *equation, const real_interval *where,
                                      unsigned manner)
{
    const bool one_suffices = (manner & ONE_SUFFICES) != 0;
    question *asked = equation->asked;
    root_count total = {.is_known = true};
    real_interval common;
    init_interval(&common, 0, 0);
    int64_t first = piece_holding(asked, arf_get_d(where->low, ARF_RND_FLOOR));
    while (first > 0 && arf_cmp_d(where->low, range_asked(asked, first - 1).high) <= 0)
        first--;
    double end = arf_get_d(where->high, ARF_RND_CEIL);
    for (int64_t index = FLINT_MAX(first, 0);
         index < asked->piece_count && !(range_asked(asked, index).low > end); index++) {
        if (!afford(asked, ball_step_work(0))) {
            total.is_known = false;
            break;
        }
        if (!intersect(&common, where, asked,
                       (manner & WITH_KNOTS) != 0 ? range_with_knots(asked, index)
                                                  : range_asked(asked, index)))
            continue;
        root_count count = (one_suffices && ends_differ_in_sign(asked, index, &common)) ||
                                   is_flat_at(equation, index)
                               ? (root_count){true, 1, 1}
                               : count_real_roots(equation, index, &common);
        if (one_suffices && count.is_known && count.distinct > 0) {
            total = count;
            break;
        }
        total.is_known &= count.is_known;
        total.distinct += count.distinct;
        total.with_multiplicity += count.with_multiplicity;
    }
    clear_interval(&common);
    return total;
}

/* A demand that rests on a count leaves the verdict open if the count is not known. */
static void demand_of_count(verdict *found, root_count count, bool is_kept, const char *fault)
{
    found->is_open |= !count.is_known;
    demand(found, is_kept || !count.is_known, fault);
}

static root_count count_in_range(exact_equation *equation, piece_range range, unsigned manner)
{
    real_interval where;
    init_interval(&where, range.low, range.high);
    where.low_is_open = range.low_is_open;
    where.high_is_open = range.high_is_open;
    root_count count = count_allowed_roots(equation, &where, manner);
    clear_interval(&where);
    return count;
}

static root_count count_everywhere(exact_equation *equation, unsigned manner)
{
    return count_in_range(equation, (piece_range){-INFINITY, INFINITY, false, false}, manner);
}

/* No root lies where it would beat every point of the stated disc. */
static void judge_pick(verdict *found, exact_equation *equation, stated_disc stated)
{
    const question *asked = equation->asked;
    double x = stated.centre.real;
    double from = asked->pick == HORNER_PICK_NEAREST    ? asked->nearest_to
                  : asked->pick == HORNER_PICK_SMALLEST ? -HUGE_VAL
                                                        : HUGE_VAL;
    /* From x to its mirror image in `from`, less the error at each end. */
    real_interval better;
    init_interval(&better, from, x);
    arf_mul_2exp_si(better.low, better.low, 1);
    arf_sub(better.low, better.low, better.high, ARF_PREC_EXACT, ARF_RND_DOWN);
    if (from > x)
        arf_swap(better.low, better.high);
    /* A flat stretch whose open end is 0 is given by the next number. */
    const double least = is_in_f32(asked) ? FLT_TRUE_MIN : DBL_TRUE_MIN;
    widen_interval(&better, -fmax(stated.error, fabs(x) == least ? least : 0));
    better.low_is_open = better.high_is_open = true;
    root_count count = count_allowed_roots(equation, &better, ONE_SUFFICES);
    demand_of_count(found, count, count.distinct == 0, "another root should have been picked");
    clear_interval(&better);
}

/* ---- Discs ---- */

/* Newton's step on the derivative in which the root is simple: its error, to first order. */
static double estimate_error(question asked, stated_disc stated)
{
    number y = stated.multiplicity == 1 ? asked.point : (number){0, 0};
    acb_t step, other;
    acb_init(step);
    acb_init(other);
    asked.point = stated.centre;
    asked.derivative = (int)stated.multiplicity - 1;
    bool is_known = true_value(step, &asked, FIRST_BALL_BITS);
    acb_set_d_d(other, y.real, y.imaginary);
    acb_sub(step, step, other, FIRST_BALL_BITS);
    asked.derivative++;
    is_known = is_known && true_value(other, &asked, FIRST_BALL_BITS);
    acb_div(step, step, other, FIRST_BALL_BITS);
    acb_abs(acb_realref(other), step, FIRST_BALL_BITS);
    double size = arf_get_d(arb_midref(acb_realref(other)), ARF_RND_DOWN);
    acb_clear(step);
    acb_clear(other);
    return is_known && isfinite(size) ? size : 0;
}

static bool is_well_formed(stated_disc stated)
{
    return isfinite(stated.centre.real) && isfinite(stated.centre.imaginary) && stated.error >= 0 &&
           stated.multiplicity >= 1;
}

/* If `is_real`, the roots must be real ones that the question allows. */
static void judge_disc(verdict *found, exact_equation *equation, stated_disc stated, bool is_real)
{
    if (isinf(stated.error))
        return;
    real_interval where;
    init_interval(&where, is_real ? stated.centre.real : 0, is_real ? stated.centre.real : 0);
    widen_interval(&where, stated.error);
    unsigned manner = WITH_KNOTS | (stated.multiplicity == 1 ? ONE_SUFFICES : 0);
    root_count count = is_real ? count_allowed_roots(equation, &where, manner)
                               : count_roots_in_disc(equation, stated.centre, where.high);
    demand_of_count(found, count, count.with_multiplicity > 0, no_root_within_error);
    demand_of_count(found, count, count.with_multiplicity >= stated.multiplicity,
                    "fewer roots are within the error than the multiplicity says");
    clear_interval(&where);
}

static void judge_accuracy(verdict *found, const question *asked, horner_row_status status,
                           stated_disc stated)
{
    /* The factor covers the rounding of this line, and of the tolerance to f32. */
    double size = hypot(stated.centre.real, stated.centre.imaginary);
    double margin = 1 + (is_in_f32(asked) ? FLT_EPSILON : 4 * DBL_EPSILON);
    demand(found, status != HORNER_ROW_OK || !(stated.error > asked->tolerance * size * margin),
           "the row is ok, but its error is above the tolerance");
    if (asked->measures_errors && stated.error > 0) {
        double share = estimate_error(*asked, stated) / stated.error;
        found->bound_used = fmax(found->bound_used, found->fault == NULL ? fmin(share, 1) : share);
    }
}

static stated_disc disc_at(const stated_roots *stated, const question *asked, int64_t slot)
{
    horner_type real = is_in_f32(asked) ? HORNER_F32 : HORNER_F64;
    return (stated_disc){get_number(stated->type, stated->roots, slot),
                         get_number(real, stated->errors, slot).real, stated->multiplicities[slot]};
}

/* Discs that overlap could all be counting the same root. This is one round a slot's centre that
 * holds every disc that meets the slot's own, and so must hold all their roots. */
static stated_disc disc_with_neighbours(const stated_roots *stated, const question *asked,
                                        int64_t slot)
{
    const double rounding = 1 + 8 * DBL_EPSILON;
    stated_disc own = disc_at(stated, asked, slot), all = {own.centre, 0, 0};
    for (int64_t i = 0; i < stated->count; i++) {
        stated_disc other = disc_at(stated, asked, i);
        double apart = hypot(other.centre.real - own.centre.real,
                             other.centre.imaginary - own.centre.imaginary);
        if (apart <= (own.error + other.error) * rounding) {
            all.error = fmax(all.error, (apart + other.error) * rounding);
            all.multiplicity += other.multiplicity;
        }
    }
    return all;
}

/* No root is missing. In an ok row each has a slot of its own, and is real if it is stated so. */
static void judge_totals(verdict *found, exact_equation *equation, const stated_roots *stated)
{
    const question *asked = equation->asked;
    int64_t total = 0, real = 0;
    for (int64_t slot = 0; slot < stated->count; slot++) {
        total += stated->multiplicities[slot];
        real += disc_at(stated, asked, slot).centre.imaginary == 0;
    }
    root_count all = asked->real_only ? count_everywhere(equation, 0) : count_all_roots(equation);
    bool is_ok = stated->status == HORNER_ROW_OK;
    demand_of_count(found, all, !is_ok || all.distinct < 0 || all.distinct == stated->count,
                    "the number of roots is wrong");
    demand_of_count(found, all, all.with_multiplicity == total,
                    "a root is missing, or has the wrong multiplicity");
    if (is_ok && !asked->real_only && has_real_coefficients(equation)) {
        root_count count = count_everywhere(equation, 0);
        demand_of_count(found, count, count.distinct == real, "the number of real roots is wrong");
    }
}

/* ---- All roots of a piecewise function ---- */

/* What the stated roots must add up to. */
typedef struct tally {
    verdict *found;
    exact_equation *equation;
    const stated_roots *stated;
    root_count expected;
} tally;

static void expect_roots(tally *self, root_count more)
{
    self->expected.is_known &= more.is_known;
    self->expected.distinct += more.distinct;
    self->expected.with_multiplicity += more.with_multiplicity;
}

static root_count count_stated(const tally *self, double low, double high)
{
    root_count count = {.is_known = true};
    for (int64_t slot = 0; slot < self->stated->count; slot++) {
        const stated_disc disc = disc_at(self->stated, self->equation->asked, slot);
        if (low <= disc.centre.real && disc.centre.real <= high) {
            count.distinct++;
            count.with_multiplicity += disc.multiplicity;
        }
    }
    return count;
}

/* Near a knot at which the pieces meet the target, roots may be merged and the knot may stand for
 * one. So the stated roots there are taken as they are, if each crossing is stated once. Returns
 * the closed range that this covers. */
static piece_range expect_at_knot(tally *self, const judged_knot *knot)
{
    const question *asked = self->equation->asked;
    const bool is_flat[] = {is_flat_at(self->equation, knot->below),
                            is_flat_at(self->equation, knot->above)};
    int signs[2] = {1, 1};
    const piece_range near = {is_flat[0] ? knot->x : edge_of_knot(asked, knot, -1, &signs[0]),
                              is_flat[1] ? knot->x : edge_of_knot(asked, knot, 1, &signs[1]), false,
                              false};
    root_count stated = count_stated(self, near.low, near.high);
    stated.is_known = signs[0] != 0 && signs[1] != 0;
    expect_roots(self, stated);
    const bool is_inner = asked->low < knot->x && knot->x < asked->high;
    const bool is_inside_stretch = is_flat[0] && is_flat[1] && is_inner;
    demand(self->found, !is_inside_stretch || stated.distinct == 0,
           "a point inside a flat stretch is stated");
    if (!stated.is_known || is_inside_stretch)
        return near;
    const root_count exact = count_in_range(self->equation, near, 0);
    demand_of_count(self->found, exact,
                    stated.distinct > 0 || !(exact.distinct > 0 || (knot->must_meet && is_inner)),
                    "a crossing at a knot is missing");
    demand_of_count(self->found, exact,
                    stated.distinct < 2 || !knot->must_meet || signs[0] == signs[1] ||
                        exact.distinct > 2,
                    "a crossing at a knot is stated twice");
    return near;
}

/* `rest` is the piece's range, with an open end where expect_at_knot has covered the remainder. */
static void expect_in_piece(tally *self, int64_t index, piece_range rest, const bool is_covered[2])
{
    const question *asked = self->equation->asked;
    const double low = fmax(rest.low, asked->low), high = fmin(rest.high, asked->high);
    if (!(low < high) || !is_flat_at(self->equation, index)) {
        if (low <= high)
            expect_roots(self, count_in_range(self->equation, rest, 0));
        return;
    }
    const int64_t ends = (isfinite(low) && !is_covered[0]) + (isfinite(high) && !is_covered[1]);
    expect_roots(self, (root_count){true, ends, ends});
}

static void judge_totals_of_pieces(verdict *found, exact_equation *equation,
                                   const stated_roots *stated)
{
    question *asked = equation->asked;
    tally self = {found, equation, stated, {.is_known = true}};
    bool is_covered[2] = {false, false};
    double covered_up_to = 0;
    for (int64_t index = 0; index < asked->piece_count && self.expected.is_known; index++) {
        if (is_empty_piece(asked, index))
            continue;
        piece_range rest = range_asked(asked, index);
        is_covered[0] = is_covered[1];
        if (is_covered[0])
            rest = (piece_range){covered_up_to, rest.high, true, rest.high_is_open};
        const judged_knot knot = knot_of_piece(asked, index, 1);
        is_covered[1] = knot.may_meet;
        if (is_covered[1]) {
            const piece_range near = expect_at_knot(&self, &knot);
            rest = (piece_range){rest.low, near.low, rest.low_is_open, true};
            covered_up_to = near.high;
        }
        expect_in_piece(&self, index, rest, is_covered);
        self.expected.is_known &= afford(asked, work_at_knot(asked, index));
    }
    const root_count all = count_stated(&self, -INFINITY, INFINITY);
    demand_of_count(found, self.expected, self.expected.distinct == all.distinct,
                    "the number of roots is wrong");
    demand_of_count(found, self.expected, self.expected.with_multiplicity == all.with_multiplicity,
                    "a root is missing, or has the wrong multiplicity");
}

/* ---- Rows ---- */

bool denies_root(horner_row_status status)
{
    return status == HORNER_ROW_NO_ROOT || status == HORNER_ROW_OUT_OF_RANGE ||
           status == HORNER_ROW_CLAMPED;
}

/* Whether or not the row has taken a knot. */
static verdict judge_absence_of_roots(question *asked)
{
    verdict found = {0};
    exact_equation equation;
    open_equation(&equation, asked);
    root_count count =
        asked->real_only ? count_everywhere(&equation, ONE_SUFFICES) : count_all_roots(&equation);
    demand_of_count(&found, count, count.with_multiplicity == 0, "there is a root");
    close_equation(&equation);
    return found;
}

verdict judge_no_root(question *asked)
{
    verdict found = judge_absence_of_roots(asked);
    for (int64_t index = 0; index + 1 < asked->piece_count && !found.is_open; index++) {
        found.is_open = !afford(asked, work_at_knot(asked, index));
        const judged_knot knot = knot_of_piece(asked, index, 1);
        demand(&found,
               is_empty_piece(asked, index) || !knot.must_meet || knot.x == asked->low ||
                   knot.x == asked->high,
               "the pieces meet the target at a knot");
    }
    return found;
}

/* A knot is taken if a pick names it, or else if there is no root. Any other end that a row is
 * clamped to says that there is no crossing at all. */
static verdict judge_clamped(question *asked, double x)
{
    if (!may_take_knot(asked, x))
        return judge_no_root(asked);
    if (asked->pick == HORNER_PICK_ALL)
        return judge_absence_of_roots(asked);
    verdict found = {0};
    exact_equation equation;
    open_equation(&equation, asked);
    judge_pick(&found, &equation, (stated_disc){{x, 0}, 0, 1});
    close_equation(&equation);
    return found;
}

verdict judge_solution(question *asked, horner_row_status status, double x, double error)
{
    if (status == HORNER_ROW_CLAMPED)
        return judge_clamped(asked, x);
    stated_disc stated = {{x, 0}, error, 1};
    if (!is_well_formed(stated))
        return (verdict){.fault = no_root_within_error};
    verdict found = {0};
    exact_equation equation;
    open_equation(&equation, asked);
    judge_disc(&found, &equation, stated, true);
    if (asked->pick != HORNER_PICK_ALL && status == HORNER_ROW_OK && isfinite(error))
        judge_pick(&found, &equation, stated);
    judge_accuracy(&found, asked, status, stated);
    close_equation(&equation);
    return found;
}

/* A knot in place of a root has no error. It is never in an ok row, and always in a clamped one. */
static const char *fault_of_slots(const question *asked, const stated_roots *stated)
{
    bool has_knot = false;
    for (int64_t slot = 0; slot < stated->count; slot++) {
        const stated_disc disc = disc_at(stated, asked, slot);
        if (is_well_formed(disc))
            continue;
        if (stated->status == HORNER_ROW_OK || !isnan(disc.error) || disc.multiplicity != 1 ||
            !may_take_knot(asked, disc.centre.real))
            return no_root_within_error;
        has_knot = true;
    }
    if (stated->count < 1)
        return "the number of roots is wrong";
    return stated->status == HORNER_ROW_CLAMPED && !has_knot ? "it states no knot" : NULL;
}

/* An inexact row does not prove which of its roots are real, or in the interval. */
verdict judge_roots(question *asked, const stated_roots *stated)
{
    verdict found = {.fault = fault_of_slots(asked, stated)};
    if (found.fault != NULL)
        return found;
    if (stated->status == HORNER_ROW_CLAMPED && asked->pick != HORNER_PICK_ALL)
        return judge_clamped(asked, disc_at(stated, asked, 0).centre.real);
    bool is_ok = stated->status != HORNER_ROW_INEXACT;
    exact_equation equation;
    open_equation(&equation, asked);
    bool has_pieces = piece_asked(asked, 0).ranges != NULL;
    found.is_open |= has_pieces && !is_ok;
    for (int64_t slot = 0; slot < stated->count && (is_ok || !has_pieces); slot++) {
        if (!afford(asked, 30 * (double)stated->count)) {
            found.is_open = true;
            break;
        }
        stated_disc own = disc_at(stated, asked, slot);
        if (isnan(own.error))
            continue;
        stated_disc all = disc_with_neighbours(stated, asked, slot);
        bool is_real =
            asked->real_only || (own.centre.imaginary == 0 && has_real_coefficients(&equation));
        judge_disc(&found, &equation, own, is_ok && is_real);
        if ((is_ok || !asked->real_only) && all.multiplicity > own.multiplicity) {
            verdict shared = {0};
            judge_disc(&shared, &equation, all, asked->real_only);
            shared.fault =
                shared.fault != NULL ? "a root is missing, and another stated twice" : NULL;
            merge_verdicts(&found, shared);
        }
        if (is_ok && asked->pick != HORNER_PICK_ALL && isfinite(own.error))
            judge_pick(&found, &equation, own);
        judge_accuracy(&found, asked, is_ok ? HORNER_ROW_OK : stated->status, own);
    }
    if (asked->pick == HORNER_PICK_ALL && is_ok && has_pieces)
        judge_totals_of_pieces(&found, &equation, stated);
    else if (asked->pick == HORNER_PICK_ALL && (is_ok || !asked->real_only))
        judge_totals(&found, &equation, stated);
    close_equation(&equation);
    return found;
}
