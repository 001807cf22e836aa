/* Long expansions: blocks of digits that double in length, each one proved.
 *
 * Horner's contraction. Once the roots are reduced by the digits m found so far, the constant term
 * is p(m) and the next one up, the trial divisor, is p'(m). Their quotient gives about as many new
 * digits as are known. Only those two terms are worked out, and only as far as the block needs, in
 * ball arithmetic. */
#include "exact/digits/isolated_root.h"

#include <math.h>

typedef struct contraction {
    isolated_root *root;
    fmpz_poly_t derivative;
    arb_t middle, constant; /* m and p(m) */
    arb_t ball, divisor, estimate;
    arf_t endpoint;
} contraction;

static void take_middle(contraction *work, slong known)
{
    arf_struct *middle = arb_midref(work->middle);
    arf_add(middle, work->root->low, work->root->high, known + 8, ARF_RND_NEAR);
    arf_mul_2exp_si(middle, middle, -1);
}

/* estimate = m - p(m) / p'(over). Fails if the divisor may be zero. */
static bool divide_by_trial_divisor(contraction *work, const arb_t over, slong length, slong goal)
{
    slong precision = length + work->root->guard;
    arb_set_round(work->ball, over, precision);
    arb_fmpz_poly_evaluate_arb(work->divisor, work->derivative, work->ball, precision);
    if (arb_contains_zero(work->divisor))
        return false;
    arb_div(work->estimate, work->constant, work->divisor, length + 16);
    arb_sub(work->estimate, work->middle, work->estimate, goal + 16);
    return true;
}

/* By the mean value theorem the root is m - p(m) / p'(t) for some t in the isolating interval. So a
 * divisor that covers the whole isolating interval gives a block that needs no check. */
static void take_covered_block(contraction *work, slong length, slong goal)
{
    isolated_root *root = work->root;
    arb_set_interval_arf(work->ball, root->low, root->high, length + root->guard);
    if (!divide_by_trial_divisor(work, work->ball, length, goal))
        return;
    /* The root may be an end of the ball, and must not be one of the isolating interval. */
    arb_add_error_2exp_si(work->estimate, isolated_root_exponent(root) - goal - 16);
    arb_get_lbound_arf(work->endpoint, work->estimate, goal + 16);
    arf_max(root->low, root->low, work->endpoint);
    arb_get_ubound_arf(work->endpoint, work->estimate, goal + 16);
    arf_min(root->high, root->high, work->endpoint);
}

/* Where the terms of p' cancel, its ball over the isolating interval is too wide. Then the block is
 * a guess, proved by the signs at its two ends. */
static void take_checked_block(contraction *work, slong length, slong goal)
{
    isolated_root *root = work->root;
    if (!divide_by_trial_divisor(work, work->middle, length, goal))
        return;
    slong exponent = isolated_root_exponent(root) - goal - 2;
    for (slong side = -1; side <= 1; side += 2) {
        arf_set_si_2exp_si(work->endpoint, side, exponent);
        arf_add(work->endpoint, work->endpoint, arb_midref(work->estimate), goal + 8, ARF_RND_NEAR);
        cut_isolating_interval(root, work->endpoint);
    }
}

static bool has_reached(const isolated_root *root, slong bits)
{
    return root->is_rational || isolated_root_known_bits(root) >= bits;
}

/* The bits to know after the next block. Halving down from the target spares a short last block,
 * which would cost as much as a long one. */
static slong next_goal(const isolated_root *root, slong known, slong target)
{
    slong reach = known + root->block, goal = target;
    while (goal > reach && goal > 4 * root->guard)
        goal = goal / 2 + root->guard;
    return goal > known + root->guard ? FLINT_MIN(goal, reach) : FLINT_MIN(target, reach);
}

/* A block that holds lets the next be twice as long. One that fails halves the next, and the
 * isolating interval is halved instead, so every call gains. */
static void take_block(contraction *work, slong target)
{
    isolated_root *root = work->root;
    slong known = isolated_root_known_bits(root), goal = next_goal(root, known, target);
    slong length = goal - known, enough = goal - length / 4;
    take_middle(work, known);
    arb_fmpz_poly_evaluate_arb(work->constant, root->factor, work->middle, goal + root->guard);
    take_covered_block(work, length, goal);
    if (!has_reached(root, enough))
        take_checked_block(work, length, goal);
    if (has_reached(root, enough)) {
        root->block = FLINT_MAX(root->block + length, 4);
        return;
    }
    root->block = FLINT_MAX(length / 2, 2);
    take_middle(work, isolated_root_known_bits(root));
    cut_isolating_interval(root, arb_midref(work->middle));
}

void refine_isolated_root(isolated_root *root, slong bits)
{
    if (has_reached(root, bits))
        return;
    contraction work = {.root = root};
    arb_ptr balls[] = {work.middle, work.constant, work.ball, work.divisor, work.estimate, NULL};
    for (size_t i = 0; balls[i] != NULL; i++)
        arb_init(balls[i]);
    arf_init(work.endpoint);
    fmpz_poly_init(work.derivative);
    fmpz_poly_derivative(work.derivative, root->factor);
    while (!has_reached(root, bits))
        take_block(&work, bits);
    fmpz_poly_clear(work.derivative);
    arf_clear(work.endpoint);
    for (size_t i = 0; balls[i] != NULL; i++)
        arb_clear(balls[i]);
}

/* The denominator of a rational root divides the leading coefficient L, so an isolating interval
 * narrower than 1 / L holds at most one candidate. */
void decide_rationality(isolated_root *root)
{
    const fmpz *leading = root->factor->coeffs + fmpz_poly_degree(root->factor);
    if (!root->is_rational)
        refine_isolated_root(root, isolated_root_exponent(root) + (slong)fmpz_bits(leading) + 4);
    if (root->is_rational)
        return;
    arf_t scaled;
    fmpz_t first, last;
    arf_init(scaled);
    fmpz_init(first);
    fmpz_init(last);
    bool ascends = fmpz_sgn(leading) > 0;
    arf_mul_fmpz(scaled, ascends ? root->low : root->high, leading, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_get_fmpz(first, scaled, ARF_RND_CEIL);
    arf_mul_fmpz(scaled, ascends ? root->high : root->low, leading, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_get_fmpz(last, scaled, ARF_RND_FLOOR);
    if (fmpz_equal(first, last)) {
        fmpq_t candidate;
        fmpq_init(candidate);
        fmpq_set_fmpz_frac(candidate, first, leading);
        compare_isolated_root(root, candidate);
        fmpq_clear(candidate);
    }
    arf_clear(scaled);
    fmpz_clear(first);
    fmpz_clear(last);
}

/* An irrational root is no multiple of base^-places, so in the end the isolating interval holds
 * none. */
void truncate_by_blocks(fmpz_t magnitude, isolated_root *root, int base, slong places)
{
    slong needed = isolated_root_exponent(root) + (slong)ceil((double)places * log2(base));
    arb_t scaled, power;
    arb_init(scaled);
    arb_init(power);
    slong spare = 16;
    do {
        slong precision = FLINT_MAX(needed, 0) + spare;
        refine_isolated_root(root, precision);
        arb_set_interval_arf(scaled, root->low, root->high, precision + 8);
        arb_abs(scaled, scaled);
        arb_ui_pow_ui(power, (ulong)base, (ulong)places, precision + 64);
        arb_mul(scaled, scaled, power, precision + 8);
        arb_floor(scaled, scaled, precision + 8);
        spare *= 2;
    } while (!arb_get_unique_fmpz(magnitude, scaled));
    arb_clear(scaled);
    arb_clear(power);
}
