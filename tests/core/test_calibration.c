/* NIST's thermocouple tables, there and back. */
#include "oracle.h"

enum {
    MOST_PIECES = 3,
    TERMS = 15,
    MOST_ROWS = 2000,
    LINE_SIZE = 1024
};

typedef struct thermocouple {
    double ranges[2 * MOST_PIECES], coefficients[MOST_PIECES * TERMS];
    double celsius[MOST_ROWS], millivolts[MOST_ROWS];
    int64_t piece_count, row_count;
} thermocouple;

/* Reads the numbers of the next line for this type; empty cells are zero. */
static bool next_line(FILE *file, char type, double *cells, int count)
{
    char line[LINE_SIZE];
    while (fgets(line, sizeof line, file) != NULL) {
        char *at = line + 1;
        for (int i = 0; line[0] == type && i < count; i++)
            cells[i] = at[1] == '\n' ? 0 : strtod(at + 1, &at);
        if (line[0] == type)
            return true;
    }
    return false;
}

static void read_thermocouple(FILE *coefficients, FILE *tables, char type, thermocouple *read)
{
    double cells[2 + TERMS];
    read->piece_count = read->row_count = 0;
    CU_ASSERT(fseek(coefficients, 0, SEEK_SET) == 0 && fseek(tables, 0, SEEK_SET) == 0);
    for (; read->piece_count < MOST_PIECES && next_line(coefficients, type, cells, 2 + TERMS);
         read->piece_count++) {
        memcpy(read->ranges + 2 * read->piece_count, cells, 2 * sizeof *cells);
        memcpy(read->coefficients + TERMS * read->piece_count, cells + 2, TERMS * sizeof *cells);
    }
    while (read->row_count < MOST_ROWS && next_line(tables, type, cells, 2)) {
        /* Above 0 degrees type K has an exponential term too, and type B turns back below 43. */
        if ((type == 'K' && cells[0] > 0) || (type == 'B' && cells[0] < 43))
            continue;
        read->celsius[read->row_count] = cells[0];
        read->millivolts[read->row_count++] = cells[1];
    }
}

static void check_thermocouple(const thermocouple *given, char type)
{
    horner_polynomials p = horner_rows(HORNER_F64, given->coefficients,
                                       type == 'K' ? 1 : given->piece_count, TERMS - 1);
    p.ranges = given->ranges;
    horner_points celsius = horner_array(HORNER_F64, given->celsius, given->row_count);
    evaluated there =
        evaluate_everywhere(&p, &celsius, (horner_evaluate_options){.derivative_count = 1}, true);
    CU_ASSERT(given->row_count > 200);
    for (int64_t row = 0; row < given->row_count; row++)
        CHECK(fabs(get(HORNER_F64, there.values, row) - given->millivolts[row]) <=
                  0.0005 + get(HORNER_F64, there.bounds, row),
              "type %c at %g", type, given->celsius[row]);

    /* The printed voltages are rounded to 0.0005, which the slope turns into degrees; at the
     * flattest ends the slope changes by a tenth over that step. The two end rows may round to
     * voltages outside the function's range. */
    horner_points millivolts = horner_array(HORNER_F64, given->millivolts, given->row_count);
    EACH_SETUP (index) {
        double *back = numbers(HORNER_F64, given->row_count);
        uint8_t *statuses = numbers(HORNER_F32, given->row_count);
        horner_solve_options options = {
            .has_interval = 1, .low = type == 'B' ? 22 : -HUGE_VAL, .high = HUGE_VAL};
        SUCCEEDS(setup(index),
                 horner_solve(setup(index), &p, &millivolts, &options,
                              &(horner_solutions){.x = {back, 0}, .statuses = {statuses, 0}}));
        for (int64_t row = 0; row < given->row_count; row++) {
            if ((row == 0 || row == given->row_count - 1) &&
                statuses[row] == HORNER_ROW_OUT_OF_RANGE)
                continue;
            CHECK(statuses[row] == HORNER_ROW_OK &&
                      fabs(back[row] - given->celsius[row]) <=
                          1.2 * 0.0005 / get(HORNER_F64, there.derivatives, row),
                  "%s, type %c at %g: %g, status %d", setup_name(index), type, given->celsius[row],
                  back[row], statuses[row]);
        }
    }
}

static void nist_tables_there_and_back(void)
{
    static thermocouple read;
    FILE *coefficients = open_shared_data("its90_coefficients.csv");
    FILE *tables = coefficients == NULL ? NULL : open_shared_data("its90_tables.csv");
    for (const char *type = "BEJKNRST"; tables != NULL && *type != '\0'; type++) {
        read_thermocouple(coefficients, tables, *type, &read);
        check_thermocouple(&read, *type);
    }
    if (coefficients != NULL)
        (void)fclose(coefficients);
    if (tables != NULL)
        (void)fclose(tables);
}

int main(void)
{
    return RUN_TESTS(TEST(nist_tables_there_and_back));
}
