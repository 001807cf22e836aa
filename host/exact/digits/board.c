#include "exact/digits/board.h"

#include "exact/digits/isolated_root.h"

/* Whether `digit` in the next place stays at or below the root. Outside the isolating interval, its
 * ends decide. Inside it, the step is too large just when it would turn the sign of the constant
 * term: the classical test, which is sound because no other root is there. */
static bool digit_fits(counting_board *board, int digit)
{
    fmpz_mul_ui(board->step, board->unit, (ulong)digit);
    fmpz_mul(board->scratch, board->step, board->denominator);
    if (fmpz_cmp(board->scratch, board->low) <= 0)
        return true;
    if (fmpz_cmp(board->scratch, board->high) >= 0)
        return false;
    fmpz_poly_evaluate_horner_fmpz(board->scratch, board->rods, board->step);
    return fmpz_sgn(board->scratch) != -board->sign_below;
}

/* The largest digit that fits. */
static int choose_digit(counting_board *board)
{
    int fits = 0, too_large = board->base;
    while (too_large - fits > 1) {
        int digit = (fits + too_large) / 2;
        if (digit_fits(board, digit))
            fits = digit;
        else
            too_large = digit;
    }
    fmpz_mul_ui(board->step, board->unit, (ulong)fits);
    return fits;
}

/* Substitutes x + step for x. Each round is a synthetic division in place, which leaves its
 * remainder, the next coefficient, on the lowest rod that it touches. */
static void reduce_roots(counting_board *board)
{
    fmpz *rods = board->rods->coeffs;
    slong degree = fmpz_poly_degree(board->rods);
    for (slong round = 0; round < degree; round++)
        for (slong power = degree - 1; power >= round; power--)
            fmpz_addmul(rods + power, rods + power + 1, board->step);
    fmpz_submul(board->low, board->step, board->denominator);
    fmpz_submul(board->high, board->step, board->denominator);
}

/* Multiplies the roots by the base, so that the next digit is a whole number too. On a real board,
 * each row of rods moves one column further than the row before. */
static void multiply_roots(counting_board *board)
{
    fmpz_one(board->scratch);
    for (slong power = fmpz_poly_degree(board->rods) - 1; power >= 0; power--) {
        fmpz_mul_ui(board->scratch, board->scratch, (ulong)board->base);
        fmpz_mul(board->rods->coeffs + power, board->rods->coeffs + power, board->scratch);
    }
    fmpz_mul_ui(board->low, board->low, (ulong)board->base);
    fmpz_mul_ui(board->high, board->high, (ulong)board->base);
}

void extract_digits(counting_board *board, slong last_place, board_watcher *watch, void *watcher)
{
    while (board->place >= last_place && !board->has_ended) {
        if (board->place < 0)
            multiply_roots(board);
        int digit = choose_digit(board);
        if (watch != NULL && !watch(watcher, board, digit))
            return;
        if (digit > 0)
            reduce_roots(board);
        fmpz_mul_ui(board->digits, board->digits, (ulong)board->base);
        fmpz_add_ui(board->digits, board->digits, (ulong)digit);
        /* A constant term of zero outside the isolating interval belongs to a smaller root. */
        board->has_ended = fmpz_is_zero(board->rods->coeffs) && fmpz_sgn(board->low) <= 0;
        if (board->place-- > 0)
            fmpz_divexact_ui(board->unit, board->unit, (ulong)board->base);
    }
}

static void lay_out_interval(counting_board *board, const isolated_root *root)
{
    fmpq_t low, high;
    fmpq_init(low);
    fmpq_init(high);
    isolated_root_bounds(low, high, root);
    fmpz_lcm(board->denominator, fmpq_denref(low), fmpq_denref(high));
    fmpz_divexact(board->low, board->denominator, fmpq_denref(low));
    fmpz_mul(board->low, board->low, fmpq_numref(low));
    fmpz_divexact(board->high, board->denominator, fmpq_denref(high));
    fmpz_mul(board->high, board->high, fmpq_numref(high));
    fmpq_clear(low);
    fmpq_clear(high);
}

void lay_out_board(counting_board *board, const isolated_root *root, int base)
{
    *board = (counting_board){.base = base, .sign_below = root->sign_below}; /* each fmpz is 0 */
    fmpz_poly_init(board->rods);
    fmpz_poly_set(board->rods, root->factor);
    lay_out_interval(board, root);
    if (isolated_root_sign(root) < 0) {
        reflect_polynomial(board->rods);
        fmpz_swap(board->low, board->high);
        fmpz_neg(board->low, board->low);
        fmpz_neg(board->high, board->high);
        board->sign_below = -board->sign_below;
    }
    fmpz_fdiv_q(board->scratch, board->high, board->denominator);
    board->place = fmpz_is_zero(board->scratch) ? 0 : fmpz_flog_ui(board->scratch, (ulong)base);
    fmpz_set_ui(board->unit, (ulong)base);
    fmpz_pow_ui(board->unit, board->unit, (ulong)board->place);
}

void clear_board(counting_board *board)
{
    fmpz_poly_clear(board->rods);
    fmpz *numbers[] = {board->low,    board->high, board->denominator, board->unit,
                       board->digits, board->step, board->scratch};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        fmpz_clear(numbers[i]);
}

/* The digits so far, plus `more` in their last place, with the root's sign. Not reduced. */
static void digits_value(fmpq_t value, const counting_board *board, int sign, ulong more)
{
    slong place = board->place + 1;
    fmpz_set_ui(fmpq_denref(value), (ulong)board->base);
    fmpz_pow_ui(fmpq_denref(value), fmpq_denref(value), (ulong)FLINT_ABS(place));
    fmpz_add_ui(fmpq_numref(value), board->digits, more);
    fmpz_mul_si(fmpq_numref(value), fmpq_numref(value), sign);
    if (place > 0) {
        fmpz_mul(fmpq_numref(value), fmpq_numref(value), fmpq_denref(value));
        fmpz_one(fmpq_denref(value));
    }
}

void record_board(isolated_root *root, const counting_board *board)
{
    int sign = isolated_root_sign(root);
    if (board->has_ended) {
        digits_value(root->value, board, sign, 0);
        fmpq_canonicalise(root->value);
        root->is_rational = true;
        return;
    }
    slong precision = (slong)fmpz_bits(board->digits) + 8;
    fmpq_t end;
    arf_t endpoint;
    fmpq_init(end);
    arf_init(endpoint);
    digits_value(end, board, sign, sign < 0);
    arf_fmpz_div_fmpz(endpoint, fmpq_numref(end), fmpq_denref(end), precision, ARF_RND_FLOOR);
    arf_max(root->low, root->low, endpoint);
    digits_value(end, board, sign, sign > 0);
    arf_fmpz_div_fmpz(endpoint, fmpq_numref(end), fmpq_denref(end), precision, ARF_RND_CEIL);
    arf_min(root->high, root->high, endpoint);
    root->block = FLINT_MAX(root->block, isolated_root_known_bits(root) - 8);
    fmpq_clear(end);
    arf_clear(endpoint);
}
