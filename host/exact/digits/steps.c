#include "exact/digits/expansion.h"

#include "exact/digits/board.h"
#include "exact/digits/isolated_root.h"
#include "exact/writing/tableau.h"

enum {
    MOST_DIGITS_SHOWN = 120,
    MOST_ROUNDS_SHOWN = 12
};

typedef struct lesson {
    exact_text *steps;
    cleared_equation equation;
    char variable; /* x, or y once fractions are cleared */
    int base;
    slong places;
    /* Of the root in hand: */
    bool is_negative, shows_wang_step;
    slong digits_shown;
} lesson;

static void put_equation(exact_text *steps, const fmpz_poly_t polynomial, char variable)
{
    fmpq_poly_t rational;
    fmpq_poly_init(rational);
    fmpq_poly_set_fmpz_poly(rational, polynomial);
    text_put(steps, "    ");
    put_polynomial(steps, rational, variable);
    text_put(steps, " = 0\n");
    fmpq_poly_clear(rational);
}

static void put_named(exact_text *steps, const char *before, const fmpz_t number)
{
    text_put(steps, before);
    put_integer(steps, number);
}

static void put_clearing(const lesson *page)
{
    const cleared_equation *equation = &page->equation;
    if (fmpz_is_one(equation->scale) && fmpq_is_one(equation->multiplier))
        return;
    if (fmpz_is_one(equation->scale)) {
        text_put(page->steps, "Multiply by ");
    } else {
        put_named(page->steps, "Clear the fractions: put y = ", equation->scale);
        text_put(page->steps, "x and multiply by ");
    }
    put_rational(page->steps, equation->multiplier, false);
    text_put(page->steps, ".\n");
    put_equation(page->steps, equation->polynomial, page->variable);
}

static void put_wang_form(const lesson *page)
{
    exact_text *steps = page->steps;
    const fmpz *rods = page->equation.polynomial->coeffs;
    char y = page->variable;
    fmpz_t c, estimate;
    fmpz_init(c);
    fmpz_init(estimate);
    fmpz_neg(c, rods);
    fmpz_root(estimate, c, 3);
    text_format(steps, "This is a cubic of Wang Xiaotong's form, %c^3 + a%c^2 + b%c = c, with\n", y,
                y, y);
    put_named(steps, "    a = ", rods + 2);
    put_named(steps, ", b = ", rods + 1);
    put_named(steps, ", c = ", c);
    text_put(steps, "\nIt has one positive root, at most the cube root of c.");
    put_named(steps, " That estimate has the whole part ", estimate);
    text_put(steps, ".\nEach step d takes three multiplications, and one that is too large would "
                    "turn c negative.\n");
    fmpz_clear(c);
    fmpz_clear(estimate);
}

/* Writes "name = left * step = product". */
static void put_product(exact_text *steps, const char *name, const fmpz_t left, const fmpz_t step,
                        fmpz_t product)
{
    fmpz_mul(product, left, step);
    put_named(steps, name, left);
    put_named(steps, " * ", step);
    put_named(steps, " = ", product);
    text_put(steps, "\n");
}

static void put_wang_step(exact_text *steps, const counting_board *board)
{
    const fmpz *a = board->rods->coeffs + 2, *b = board->rods->coeffs + 1, *d = board->step;
    fmpz_t sum, product;
    fmpz_init(sum);
    fmpz_init(product);
    fmpz_add(sum, a, d);
    put_product(steps, "    add to b:     (a + d) d        = ", sum, d, product);
    fmpz_add(sum, b, product);
    put_product(steps, "    take from c:  (b + ad + d^2) d = ", sum, d, product);
    fmpz_add(sum, a, d);
    fmpz_add(sum, sum, d);
    put_product(steps, "    add to b:     (a + 2d) d       = ", sum, d, product);
    fmpz_clear(sum);
    fmpz_clear(product);
}

static void put_reduction(const lesson *page, const counting_board *board)
{
    fmpq_poly_t rods;
    fmpq_t step;
    fmpq_poly_init(rods);
    fmpq_init(step);
    fmpq_poly_set_fmpz_poly(rods, board->rods);
    fmpz_set(fmpq_numref(step), board->step);
    slong degree = fmpq_poly_degree(rods);
    put_division_rounds(page->steps, rods, step, degree <= MOST_ROUNDS_SHOWN ? degree : 1);
    if (degree > MOST_ROUNDS_SHOWN)
        text_format(page->steps, "    and %ld more rounds\n", (long)degree - 1);
    if (page->shows_wang_step)
        put_wang_step(page->steps, board);
    fmpq_poly_clear(rods);
    fmpq_clear(step);
}

/* The board as the digit leaves it, and the root so far. */
static void put_outcome(const lesson *page, const counting_board *board, int digit)
{
    fmpz_poly_t reduced;
    fmpz_t so_far;
    fmpz_poly_init(reduced);
    fmpz_init(so_far);
    fmpz_poly_taylor_shift(reduced, board->rods, board->step);
    text_put(page->steps, "    board:");
    for (slong power = fmpz_poly_degree(reduced); power >= 0; power--)
        put_named(page->steps, "  ", reduced->coeffs + power);
    fmpz_mul_ui(so_far, board->digits, (ulong)board->base);
    fmpz_add_ui(so_far, so_far, (ulong)digit);
    fmpz_mul(so_far, so_far, board->unit);
    text_format(page->steps, "\n    so far: %c = %s", page->variable, page->is_negative ? "-" : "");
    put_positional(page->steps, so_far, board->base, FLINT_MAX(-board->place, 0), 0);
    text_put(page->steps, "\n");
    fmpz_poly_clear(reduced);
    fmpz_clear(so_far);
}

static bool show_digit(void *watcher, const counting_board *board, int digit)
{
    lesson *page = watcher;
    if (digit == 0 && board->place >= 0 && fmpz_is_zero(board->digits))
        return true;
    double length = (double)board->rods->length;
    double bits = integer_polynomial_bits(board->rods) + length * (double)fmpz_bits(board->step);
    if (page->digits_shown++ == MOST_DIGITS_SHOWN ||
        !steps_have_room(page->steps, 4 * length, bits))
        return false;
    text_format(page->steps, "\n  Digit %d: ", digit);
    if (board->place < 0)
        text_format(page->steps, "multiply the roots by %d; ", board->base);
    if (digit == 0) {
        text_put(page->steps, "there is nothing to take off.\n");
    } else {
        put_named(page->steps, board->place < 0 ? "reduce them by " : "reduce the roots by ",
                  board->step);
        text_put(page->steps, ".\n");
        put_reduction(page, board);
    }
    if (!page->steps->is_cut)
        put_outcome(page, board, digit);
    return true;
}

/* The same root in y: of the whole equation or, if it is multiple, of its own factor. */
static void scale_root(isolated_root *scaled, fmpz_poly_t polynomial, const isolated_root *root,
                       const cleared_equation *equation)
{
    fmpz_poly_set(polynomial, root->multiplicity == 1 ? equation->polynomial : root->factor);
    if (root->multiplicity > 1) {
        scale_roots(polynomial, equation->scale);
        fmpz_poly_primitive_part(polynomial, polynomial);
    }
    init_isolated_root(scaled, polynomial, 1);
    scaled->is_rational = root->is_rational;
    if (root->is_rational) {
        fmpq_mul_fmpz(scaled->value, root->value, equation->scale);
        return;
    }
    arf_mul_fmpz(scaled->low, root->low, equation->scale, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_mul_fmpz(scaled->high, root->high, equation->scale, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_get_fmpq(scaled->value, scaled->low);
    scaled->sign_below = polynomial_sign_at(polynomial, scaled->value);
}

static void put_boards(lesson *page, const isolated_root *root)
{
    exact_text *steps = page->steps;
    fmpz_poly_t polynomial;
    isolated_root scaled;
    counting_board board;
    fmpz_poly_init(polynomial);
    scale_root(&scaled, polynomial, root, &page->equation);
    lay_out_board(&board, &scaled, page->base);
    page->is_negative = isolated_root_sign(root) < 0;
    page->shows_wang_step = page->equation.is_wang_cubic && !page->is_negative;
    page->digits_shown = 0;
    if (root->multiplicity > 1) {
        text_format(steps, "  It has multiplicity %ld, and is a simple root of the factor\n",
                    (long)root->multiplicity);
        put_equation(steps, polynomial, page->variable);
    }
    if (page->is_negative) {
        text_format(steps, "  It is negative, so put -%c for %c:\n", page->variable,
                    page->variable);
        put_equation(steps, board.rods, page->variable);
    }
    extract_digits(&board, -page->places, show_digit, page);
    if (board.has_ended && !steps->is_cut)
        text_put(steps, "\n  The constant term is 0, so the root ends here.\n");
    else if (page->digits_shown > MOST_DIGITS_SHOWN)
        text_put(steps, "\n  The other digits come in blocks that double in length.\n");
    else
        text_put(steps, "\n");
    clear_board(&board);
    clear_isolated_root(&scaled);
    fmpz_poly_clear(polynomial);
}

static void put_result(const lesson *page, isolated_root *root)
{
    text_put(page->steps, "  x = ");
    if (page->variable == 'y') {
        put_named(page->steps, "y / ", page->equation.scale);
        text_put(page->steps, " = ");
    }
    slong places = FLINT_MIN(page->places, MOST_DIGITS_SHOWN);
    bool ends = put_expansion(page->steps, root, page->base, places);
    text_put(page->steps, ends ? "" : "...");
    if (root->is_rational && !ends) {
        text_put(page->steps, " = ");
        put_rational(page->steps, root->value, false);
    }
    text_put(page->steps, "\n");
}

static void put_count(exact_text *steps, slong wanted, slong real_count, int base)
{
    if (real_count == 0)
        text_put(steps, "Exact counting finds no real root");
    else if (real_count == 1)
        text_put(steps, "Exact counting finds 1 real root");
    else
        text_format(steps, "Exact counting finds %ld distinct real roots", (long)real_count);
    if (wanted < real_count)
        text_format(steps, ", of which %ld %s asked for", (long)wanted, wanted == 1 ? "is" : "are");
    text_put(steps, ".\n");
    if (base != 10 && wanted > 0)
        text_format(steps, "The roots are written in base %d, and the board in base ten.\n", base);
}

void put_extraction_steps(exact_text *steps, const fmpq_poly_t polynomial, isolated_roots *list,
                          slong real_count, int base, slong places)
{
    double length = (double)fmpq_poly_length(polynomial);
    double bits = polynomial_bits(polynomial) + length * (double)(fmpz_bits(polynomial->den) - 1);
    if (!steps_have_room(steps, 3 * length, bits))
        return;
    text_put(steps, "Solve\n    ");
    put_polynomial(steps, polynomial, 'x');
    text_put(steps, " = 0\n");
    if (list->count == 0) {
        put_count(steps, 0, real_count, base);
        return;
    }
    lesson page = {.steps = steps, .base = base, .places = places};
    clear_fractions(&page.equation, polynomial);
    page.variable = fmpz_is_one(page.equation.scale) ? 'x' : 'y';
    put_clearing(&page);
    if (page.equation.is_wang_cubic)
        put_wang_form(&page);
    put_count(steps, list->count, real_count, base);
    for (slong i = 0; i < list->count && !steps->is_cut; i++) {
        text_format(steps, "\nRoot %ld of %ld\n", (long)i + 1, (long)list->count);
        put_boards(&page, &list->roots[i]);
        if (!steps->is_cut)
            put_result(&page, &list->roots[i]);
    }
    free_cleared_equation(&page.equation);
}
