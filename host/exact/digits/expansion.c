#include "exact/digits/expansion.h"

#include "exact/digits/board.h"
#include "exact/digits/isolated_root.h"
#include "exact/writing/numbers.h"

/* A digit on the board costs degree^2 operations, on numbers that grow by `degree` digits each
 * time. These bounds leave to the board what it does about as fast as blocks would. */
enum {
    BOARD_DIGITS = 32,
    BOARD_OPERATIONS = 2048,
    BOARD_BITS = 4096
};

/* Takes the first digits on the board. Returns true if they are all that is wanted. */
static bool truncate_on_board(fmpz_t magnitude, isolated_root *root, int base, slong places)
{
    slong degree = fmpz_poly_degree(root->factor), exponent = isolated_root_exponent(root);
    slong count = FLINT_MIN(BOARD_DIGITS, BOARD_OPERATIONS / (degree * degree));
    double bits = integer_polynomial_bits(root->factor) + (double)(degree * FLINT_ABS(exponent));
    if (count == 0 || bits > BOARD_BITS)
        return false;
    counting_board board;
    lay_out_board(&board, root, base);
    extract_digits(&board, FLINT_MAX(board.place + 1 - count, -places), NULL, NULL);
    record_board(root, &board);
    fmpz_swap(magnitude, board.digits);
    bool is_complete = board.place < -places;
    clear_board(&board);
    return is_complete;
}

bool put_expansion(exact_text *text, isolated_root *root, int base, slong places)
{
    fmpz_t magnitude;
    fmpz_init(magnitude);
    bool is_complete = !root->is_rational && truncate_on_board(magnitude, root, base, places);
    decide_rationality(root);
    bool ends = false;
    if (root->is_rational) {
        slong needed = places_before_period(magnitude, fmpq_denref(root->value), base);
        ends = fmpz_is_one(magnitude) && needed <= places;
        places = ends ? needed : places;
        truncate_rational(magnitude, root->value, base, places);
    } else if (!is_complete) {
        truncate_by_blocks(magnitude, root, base, places);
    }
    text_put(text, isolated_root_sign(root) < 0 ? "-" : "");
    put_positional(text, magnitude, base, places, 0);
    fmpz_clear(magnitude);
    return ends;
}

/* Sets `fraction` to -p(n) / (p(n + 1) - p(n)), unreduced, counting n away from zero. */
static void interpolate(fmpq_t fraction, const fmpz *coefficients, slong length, const fmpz_t whole,
                        int sign)
{
    fmpz *shortfall = fmpq_numref(fraction), *rise = fmpq_denref(fraction);
    fmpz_t point;
    fmpz_init(point);
    fmpz_mul_si(point, whole, sign);
    _fmpz_poly_evaluate_fmpz(shortfall, coefficients, length, point);
    fmpz_add_si(point, point, sign);
    _fmpz_poly_evaluate_fmpz(rise, coefficients, length, point);
    fmpz_sub(rise, rise, shortfall);
    fmpz_mul_si(shortfall, shortfall, -fmpz_sgn(rise));
    fmpz_abs(rise, rise);
    fmpz_clear(point);
}

bool put_qin_fraction(exact_text *text, isolated_root *root, const fmpq_poly_t polynomial,
                      refusal *why)
{
    if (root->is_rational && fmpz_is_one(fmpq_denref(root->value))) {
        put_integer(text, fmpq_numref(root->value));
        return true;
    }
    /* At a multiple root the polynomial may keep its sign; the root's own factor cannot. */
    bool is_simple = root->multiplicity == 1;
    const fmpz *coefficients = is_simple ? polynomial->coeffs : root->factor->coeffs;
    slong length = is_simple ? polynomial->length : root->factor->length;
    slong exponent = isolated_root_exponent(root);
    double bits = polynomial_bits(polynomial) + (double)length * (double)FLINT_MAX(exponent, 1);
    if (!size_allowed(2, bits, "Qin's fraction", why))
        return false;
    fmpz_t whole;
    fmpq_t rest;
    fmpz_init(whole);
    fmpq_init(rest);
    if (root->is_rational)
        truncate_rational(whole, root->value, 10, 0);
    else
        truncate_by_blocks(whole, root, 10, 0);
    interpolate(rest, coefficients, length, whole, isolated_root_sign(root));
    if (fmpq_sgn(rest) > 0 && fmpz_cmp(fmpq_numref(rest), fmpq_denref(rest)) < 0) {
        text_put(text, isolated_root_sign(root) < 0 ? "-" : "");
        put_integer(text, whole);
        text_put(text, " ");
        put_rational(text, rest, false);
    }
    fmpz_clear(whole);
    fmpq_clear(rest);
    return true;
}
