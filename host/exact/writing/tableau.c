#include "exact/writing/tableau.h"

#include "exact/refusal.h"

#include <stdlib.h>

enum {
    INDENT = 4,
    GAP = 2
};

typedef struct grid_line {
    bool has_bar;    /* between the label and the numbers */
    slong rule_span; /* columns to rule off below this line */
} grid_line;

/* Column 0 holds the labels; the numbers stand in columns 1 to `columns`. */
typedef struct grid {
    slong rows, columns;
    bool decimal;
    exact_text *cells;
    grid_line *lines;
    size_t *widths;
} grid;

static exact_text *cell(const grid *table, slong row, slong column)
{
    return &table->cells[row * (table->columns + 1) + column];
}

static void set_cell(const grid *table, slong row, slong column, const fmpq_t value)
{
    put_rational(cell(table, row, column), value, table->decimal);
}

static void free_grid(grid *table)
{
    for (slong i = 0; table->cells != NULL && i < table->rows * (table->columns + 1); i++)
        text_free(&table->cells[i]);
    free(table->cells);
    free(table->lines);
    free(table->widths);
}

/* Makes room for numbers of up to `bits` bits, if the steps may grow by that much. */
static bool open_grid(grid *table, exact_text *steps, double bits)
{
    if (!steps_have_room(steps, (double)table->rows * (double)table->columns, bits))
        return false;
    table->cells = calloc((size_t)(table->rows * (table->columns + 1)), sizeof *table->cells);
    table->lines = calloc((size_t)table->rows, sizeof *table->lines);
    table->widths = calloc((size_t)table->columns + 1, sizeof *table->widths);
    if (table->cells != NULL && table->lines != NULL && table->widths != NULL)
        return true;
    steps->failed = true;
    free_grid(table);
    return false;
}

static void put_line(exact_text *steps, const grid *table, slong row)
{
    slong last = table->columns;
    while (last > 0 && cell(table, row, last)->length == 0)
        last--;
    for (slong column = 0; column <= last; column++) {
        const exact_text *number = cell(table, row, column);
        size_t margin = column == 0 ? INDENT : GAP;
        text_repeat(steps, ' ', margin + table->widths[column] - number->length);
        text_append(steps, number);
        if (column == 0)
            text_put(steps, table->lines[row].has_bar ? " |" : "  ");
    }
    text_put(steps, "\n");
    if (table->lines[row].rule_span == 0)
        return;
    text_repeat(steps, ' ', INDENT + table->widths[0]);
    text_put(steps, " +");
    for (slong column = 1; column <= table->lines[row].rule_span; column++)
        text_repeat(steps, '-', GAP + table->widths[column]);
    text_put(steps, "\n");
}

static void put_and_free_grid(exact_text *steps, grid *table)
{
    for (slong row = 0; row < table->rows; row++)
        for (slong column = 0; column <= table->columns; column++)
            if (cell(table, row, column)->length > table->widths[column])
                table->widths[column] = cell(table, row, column)->length;
    for (slong row = 0; row < table->rows; row++)
        put_line(steps, table, row);
    free_grid(table);
}

/* Writes the top line, and returns its numbers by column; entry 0 is spare. */
static fmpq *start_sums(const grid *table, const fmpq_poly_t polynomial)
{
    fmpq *sums = _fmpq_vec_init(table->columns + 1);
    for (slong column = 1; column <= table->columns; column++) {
        fmpq_poly_get_coeff_fmpq(sums + column, polynomial, table->columns - column);
        set_cell(table, 0, column, sums + column);
    }
    table->lines[0].has_bar = true;
    return sums;
}

void put_division_rounds(exact_text *steps, const fmpq_poly_t polynomial, const fmpq_t point,
                         slong rounds)
{
    slong degree = FLINT_MAX(fmpq_poly_degree(polynomial), 0);
    rounds = FLINT_MAX(FLINT_MIN(rounds, degree), 1);
    grid table = {.rows = 2 * rounds + 1, .columns = degree + 1};
    table.decimal = ends_in_base_ten(polynomial->den) && ends_in_base_ten(fmpq_denref(point));
    if (!open_grid(&table, steps,
                   polynomial_bits(polynomial) + (double)degree * rational_bits(point)))
        return;
    fmpq *sums = start_sums(&table, polynomial);
    fmpq *product = sums;
    for (slong round = 0; round < rounds; round++) {
        slong row = 2 * round + 1, span = table.columns - round;
        table.lines[row] = (grid_line){.has_bar = true, .rule_span = span};
        set_cell(&table, row, 0, point);
        set_cell(&table, row + 1, 1, sums + 1);
        for (slong column = 2; column <= span; column++) {
            fmpq_mul(product, sums + column - 1, point);
            fmpq_add(sums + column, sums + column, product);
            set_cell(&table, row, column, product);
            set_cell(&table, row + 1, column, sums + column);
        }
    }
    _fmpq_vec_clear(sums, table.columns + 1);
    put_and_free_grid(steps, &table);
}

/* Line j multiplies by the divisor's j-th lower coefficient, negated. Each column's sum, over the
 * leading coefficient, is a term of the quotient, and its products go j columns to the right. */
static void fill_division(const grid *table, const fmpq_poly_t polynomial, const fmpq *multipliers,
                          slong order)
{
    fmpq *sums = start_sums(table, polynomial);
    fmpq *product = sums;
    for (slong column = 1; column <= table->columns; column++) {
        set_cell(table, order + 1, column, sums + column);
        if (column > table->columns - order)
            continue;
        fmpq_div(sums + column, sums + column, multipliers);
        if (!fmpq_is_one(multipliers))
            set_cell(table, order + 2, column, sums + column);
        for (slong line = 1; line <= order; line++) {
            fmpq_mul(product, sums + column, multipliers + line);
            fmpq_add(sums + column + line, sums + column + line, product);
            set_cell(table, line, column + line, product);
        }
    }
    _fmpq_vec_clear(sums, table->columns + 1);
}

void put_division_tableau(exact_text *steps, const fmpq_poly_t polynomial,
                          const fmpq_poly_t divisor)
{
    slong order = fmpq_poly_degree(divisor);
    bool is_monic = fmpq_poly_is_monic(divisor);
    grid table = {.rows = order + (is_monic ? 2 : 3), .columns = fmpq_poly_length(polynomial)};
    table.decimal = ends_in_base_ten(polynomial->den) && ends_in_base_ten(divisor->den) &&
                    ends_in_base_ten(divisor->coeffs + order);
    double growth = 2 * (double)(table.columns - order) * polynomial_bits(divisor);
    if (!open_grid(&table, steps, polynomial_bits(polynomial) + growth))
        return;
    fmpq *multipliers = _fmpq_vec_init(order + 1);
    fmpq_poly_get_coeff_fmpq(multipliers, divisor, order);
    for (slong line = 1; line <= order; line++) {
        fmpq_poly_get_coeff_fmpq(multipliers + line, divisor, order - line);
        fmpq_neg(multipliers + line, multipliers + line);
        set_cell(&table, line, 0, multipliers + line);
        table.lines[line].has_bar = true;
    }
    table.lines[order].rule_span = table.columns;
    if (!is_monic) {
        text_put(cell(&table, order + 2, 0), "/ ");
        set_cell(&table, order + 2, 0, multipliers);
    }
    fill_division(&table, polynomial, multipliers, order);
    _fmpq_vec_clear(multipliers, order + 1);
    put_and_free_grid(steps, &table);
}
