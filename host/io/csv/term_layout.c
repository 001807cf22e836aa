#include "io/csv/term_layout.h"

#include "io/csv/columns.h"
#include "io/csv/powers.h"

/* The ways to name the columns of the powers of several variables, the surest first. */
enum {
    AS_VARIABLES,
    AS_VARIABLES_IN_ANY_CASE,
    AS_INDICES,
    NAMING_COUNT
};

/* What the header and the first rows show of one column. */
typedef struct column_evidence {
    int value_rank; /* how surely its name is that of the coefficients: 0, 1 or 2 */
    int power_rank; /* and that of the powers: 0 to 3 */
    bool is_statistic, is_list, is_named, is_called_term;
    size_t number_count, whole_count, list_count;
    size_t constant_count, power_count, indexed_count;
    bool has_zero, has_index_zero, has_second, has_intercept;
    /* In several variables. For each way to name a column of powers, the variable whose powers it
     * would hold, from 1; the cells that name a term; those of them with a variable in it; and
     * those that are a variable alone. */
    int variable_by[NAMING_COUNT];
    size_t term_count, product_count, variable_count;
} column_evidence;

typedef struct table_evidence {
    const io_variables *variables;
    column_evidence columns[CSV_MAX_TERM_COLUMNS];
    size_t column_count, row_count;
    size_t header_term_count; /* of the names that are terms in several variables */
} table_evidence;

static void weigh_name(const io_variables *variables, io_text name, column_evidence *column)
{
    static const char *const indices[HORNER_MAX_VARIABLES] = {"i", "j", "k", "l"};
    static const char *const sure_values[] = {
        "estimate",    "estimates",    "coefficient",  "coefficients",
        "coef",        "coef.",        "coef_",        "coefs",
        "coeff",       "coeffs",       "koeffizient",  "koeffizienten",
        "coeficiente", "coeficientes", "coefficienti", NULL};
    static const char *const values[] = {"value", "values", "beta", "params", "weight", NULL};
    static const char *const sure_powers[] = {"power", "exponent", NULL};
    static const char *const powers[] = {"degree", "order", NULL};
    name = csv_has_factor(name) ? name : csv_without_unit(io_trim(name));
    column->value_rank = io_text_is_one_of(name, sure_values) ? 2 : io_text_is_one_of(name, values);
    column->power_rank = io_text_is_one_of(name, sure_powers) ? 3
                         : io_text_is_one_of(name, powers)    ? 2
                                                              : csv_names_the_power(name);
    column->is_statistic = csv_names_a_statistic(name) || csv_has_factor(name);
    column->is_list = csv_names_a_list(name);
    column->is_named = name.length > 0;
    column->is_called_term = io_text_equals_any_case(name, "term");
    for (int v = 0; v < variables->count && v < HORNER_MAX_VARIABLES; v++) {
        if (io_text_equals(name, variables->names[v]))
            column->variable_by[AS_VARIABLES] = v + 1;
        if (io_text_equals_any_case(name, variables->names[v]))
            column->variable_by[AS_VARIABLES_IN_ANY_CASE] = v + 1;
        if (io_text_equals_any_case(name, indices[v]))
            column->variable_by[AS_INDICES] = v + 1;
    }
}

static void weigh_cell(const io_variables *variables, io_text cell, io_buffer *scratch,
                       column_evidence *column)
{
    io_term_key key = 0;
    if (variables->count > 0 && csv_read_product(variables, cell, &key)) {
        int first = io_leading_variable(variables, cell);
        column->term_count++;
        column->variable_count += first >= 0 && io_text_equals(cell, variables->names[first]);
        column->product_count += key != 0;
    }
    csv_content content = csv_content_of(cell, scratch);
    column->number_count += content == CSV_NUMBER;
    column->list_count += content == CSV_LIST;
    io_text digits = cell;
    io_take_prefix(&digits, "-");
    size_t count = io_count_digits(digits);
    column->whole_count +=
        count > 0 && (count == digits.length || io_text_equals(io_text_after(digits, count), ".0"));
    column->has_zero |= count == 1 && digits.data[0] == '0';
    if (content == CSV_NUMBER)
        return;
    csv_name name = csv_read_name(cell);
    column->constant_count += name.kind == CSV_NAME_CONSTANT;
    column->has_intercept |= name.kind == CSV_NAME_CONSTANT && cell.length > strlen("constant");
    column->power_count += name.kind == CSV_NAME_POWER || csv_is_orthogonal_term(cell);
    column->indexed_count += name.kind == CSV_NAME_INDEXED;
    column->has_index_zero |= name.kind == CSV_NAME_INDEXED && name.number == 0;
    column->has_second |= name.kind == CSV_NAME_NUMBERED && name.number == 2;
}

/* The rows down to the first empty line: a report has other tables after that. */
static void weigh_rows(const csv_sample *sample, size_t first, csv_record *record,
                       table_evidence *table)
{
    for (const csv_line *row = &sample->lines[first]; row < sample->lines + sample->count; row++) {
        if ((table->row_count > 1 && row[-1].end != row->begin) ||
            csv_split(row->begin, row->end, sample->delimiter, record) != CSV_RECORD ||
            io_last_of(record->cells[0].text) == ':')
            break;
        for (size_t i = 0; i < record->width && i < table->column_count; i++)
            weigh_cell(table->variables, io_trim(record->cells[i].text), &record->scratch,
                       &table->columns[i]);
        table->row_count++;
    }
}

static size_t find_term_column(const table_evidence *table, bool has_header)
{
    for (size_t i = 0; i < table->column_count; i++) {
        const column_evidence *column = &table->columns[i];
        bool has_indices = column->indexed_count > 1 && column->has_index_zero;
        if (column->power_count > 0 || column->has_intercept ||
            (has_header &&
             (column->constant_count > 0 || has_indices ||
              (column->is_called_term && column->indexed_count + column->number_count == 0))))
            return i;
    }
    return CSV_NO_COLUMN;
}

/* Under `order` or `i`, 1, 2, 3 may only number the rows. */
static size_t find_power_column(const table_evidence *table, int rank)
{
    for (size_t i = 0; i < table->column_count; i++) {
        const column_evidence *column = &table->columns[i];
        if (column->power_rank == rank && 2 * column->whole_count > table->row_count &&
            (rank == 3 || column->has_zero))
            return i;
    }
    return CSV_NO_COLUMN;
}

/* The first column in which most rows name a term in the variables. One that has only the variables
 * themselves may label the parts of a map, and is taken only if `takes_bare`. */
static size_t find_product_column(const table_evidence *table, bool takes_bare)
{
    for (size_t i = 0; i < table->column_count; i++) {
        const column_evidence *column = &table->columns[i];
        if (column->product_count > 0 && 2 * column->term_count >= table->row_count &&
            (takes_bare || column->is_called_term || column->term_count > column->variable_count))
            return i;
    }
    return CSV_NO_COLUMN;
}

/* Sets the columns of the powers, if each variable has one. */
static bool find_power_columns(const table_evidence *table, csv_term_layout *layout)
{
    for (int naming = 0; naming < NAMING_COUNT; naming++) {
        int found = 0;
        for (int v = 0; v < table->variables->count; v++) {
            size_t i = 0;
            while (i < table->column_count && table->columns[i].variable_by[naming] != v + 1)
                i++;
            layout->power_columns[v] = i;
            found +=
                i < table->column_count && 2 * table->columns[i].whole_count > table->row_count;
        }
        if (found == table->variables->count)
            return true;
    }
    return false;
}

/* The one column that has the best name for it, or else the one other column of numbers. */
static size_t find_value_column(const table_evidence *table, size_t terms, int least_rank)
{
    for (int rank = 2; rank >= least_rank; rank--) {
        size_t found = CSV_NO_COLUMN, count = 0;
        for (size_t i = 0; i < table->column_count; i++) {
            const column_evidence *column = &table->columns[i];
            bool is_index = i < terms && !column->is_named;
            if (i != terms && column->value_rank == rank && column->number_count > 0 &&
                !column->is_statistic && !is_index && count++ == 0)
                found = i;
        }
        if (count > 0)
            return count == 1 ? found : CSV_NO_COLUMN;
    }
    return CSV_NO_COLUMN;
}

/* Sets the layout's column of terms, and raises `least_rank` where their name is weak evidence. */
static void choose_powers(const table_evidence *table, int *least_rank, csv_term_layout *layout)
{
    /* Beside named terms, a `degree` is more likely that of the whole model. */
    size_t terms = find_power_column(table, 3);
    terms = terms != CSV_NO_COLUMN ? terms : find_term_column(table, layout->header != NULL);
    terms = terms != CSV_NO_COLUMN ? terms : find_power_column(table, 2);
    if (terms == CSV_NO_COLUMN) { /* i, k or n */
        terms = find_power_column(table, 1);
        *least_rank = 2;
    }
    layout->term_column = terms;
    if (terms == CSV_NO_COLUMN)
        return;
    const column_evidence *term = &table->columns[terms];
    layout->has_numeric_powers = term->power_rank > 0 &&
                                 term->power_count + term->constant_count == 0 &&
                                 term->whole_count > 0;
    layout->has_numbered_terms = term->has_second && term->power_count == 0;
}

/* The same in several variables. Terms in other variables are found too, to be refused by name. */
static void choose_products(const table_evidence *table, int *least_rank, csv_term_layout *layout)
{
    size_t terms = find_product_column(table, false);
    layout->has_numeric_powers = terms == CSV_NO_COLUMN && find_power_columns(table, layout);
    if (layout->has_numeric_powers) {
        layout->term_column = layout->power_columns[0];
        *least_rank = *least_rank > 0 ? *least_rank : 1;
        return;
    }
    terms = terms != CSV_NO_COLUMN ? terms : find_product_column(table, true);
    /* R writes a vector of coefficients under "","x". Any other term there heads its column. */
    const column_evidence *first = &table->columns[0], *last = first + table->column_count - 1;
    bool is_vector = table->column_count == 2 && last->variable_by[AS_VARIABLES] > 0;
    if (terms == CSV_NO_COLUMN && (is_vector || table->header_term_count == 0))
        terms = is_vector && !first->is_named && first->number_count == 0
                    ? 0
                    : find_term_column(table, layout->header != NULL);
    layout->term_column = table->header_term_count <= 1 ? terms : CSV_NO_COLUMN;
}

/* A value column must be named as one if `least_rank` is 1. */
static bool choose_columns(const table_evidence *table, int least_rank, csv_term_layout *layout)
{
    if (table->variables->count == 0)
        choose_powers(table, &least_rank, layout);
    else
        choose_products(table, &least_rank, layout);
    layout->value_column = layout->term_column != CSV_NO_COLUMN
                               ? find_value_column(table, layout->term_column, least_rank)
                               : CSV_NO_COLUMN;
    if (layout->value_column == CSV_NO_COLUMN)
        return false;
    /* Under `coefficients`, a cell may be a whole polynomial in one variable, beside its degree. */
    const column_evidence *value = &table->columns[layout->value_column];
    return !value->is_list || table->variables->count > 0 ||
           (value->list_count == 0 && value->number_count == table->row_count &&
            table->row_count > 1);
}

static size_t count_products(const io_variables *variables, const csv_record *header)
{
    size_t count = 0;
    for (size_t i = 0; variables->count > 0 && i < header->width; i++)
        count += io_read_term_name(variables, header->cells[i].text, &(io_term_key){0});
    return count;
}

static bool try_header(const io_variables *variables, const csv_sample *sample, int least_rank,
                       csv_record *record, csv_term_layout *layout)
{
    const csv_line *header = layout->header, *row = &sample->lines[layout->first_row];
    if (csv_split(header->begin, header->end, layout->header_delimiter, record) != CSV_RECORD ||
        record->width >= CSV_MAX_TERM_COLUMNS || row->count < 2)
        return false;
    /* R leaves out the name of its row names. Printed, its other names have spaces in them. */
    column_evidence first = {0};
    weigh_name(variables, record->cells[0].text, &first);
    bool is_printed =
        csv_is_spaced(sample->delimiter) && first.value_rank == 2 && !(row->numeric_cells & 1);
    layout->unnamed_count = layout->unnamed_count > 0 || is_printed ||
                            (header->is_quoted && row->count == header->count + 1);
    table_evidence table = {.variables = variables,
                            .column_count = is_printed ? 2 : layout->unnamed_count + record->width,
                            .header_term_count =
                                is_printed ? 0 : count_products(variables, record)};
    layout->column_count = is_printed ? 0 : table.column_count;
    int best_rank = 0;
    for (size_t i = layout->unnamed_count; i < table.column_count; i++) {
        weigh_name(variables, record->cells[i - layout->unnamed_count].text, &table.columns[i]);
        best_rank =
            table.columns[i].value_rank > best_rank ? table.columns[i].value_rank : best_rank;
    }
    if (best_rank < least_rank || (!is_printed && row->width > table.column_count))
        return false;
    weigh_rows(sample, layout->first_row, record, &table);
    return choose_columns(&table, least_rank, layout);
}

static bool names_powers(const io_variables *variables, const csv_structure *structure,
                         csv_record *record)
{
    io_text names[CSV_MAX_TERM_COLUMNS];
    int64_t powers[CSV_MAX_TERM_COLUMNS];
    const csv_line *header = &structure->header;
    if (header->width > CSV_MAX_TERM_COLUMNS ||
        csv_split(header->begin, header->end, structure->header_delimiter, record) != CSV_RECORD)
        return true;
    if (variables->count > 0) /* the variables alone may stand over their powers */
        return count_products(variables, record) > (size_t)variables->count;
    bool has_whole_polynomials = false;
    for (size_t i = 0; i < record->width; i++) {
        names[i] = record->cells[i].text;
        has_whole_polynomials |=
            csv_names_a_list(names[i]) && !io_text_equals_any_case(names[i], "coefficients");
    }
    return has_whole_polynomials || csv_find_powers(names, record->width, powers).count > 0;
}

/* With no header, a first row whose estimate is blank has passed for a title. */
static bool is_blank_term(const io_variables *variables, const csv_sample *sample, size_t index,
                          csv_record *record)
{
    const csv_line *line = &sample->lines[index];
    if (line->count != 2 || line->width != 1 ||
        csv_split(line->begin, line->end, sample->delimiter, record) != CSV_RECORD)
        return false;
    column_evidence cell = {0};
    io_text name = io_trim(record->cells[0].text);
    weigh_cell(variables, name, &record->scratch, &cell);
    return name.length == 1 || cell.term_count + cell.constant_count + cell.power_count > 0;
}

bool csv_find_term_layout(const io_variables *variables, const csv_structure *structure,
                          csv_record *record, csv_term_layout *layout)
{
    const csv_sample *sample = &structure->sample;
    if (structure->lines != CSV_LINES_OF_CELLS || structure->first_row >= sample->count ||
        (structure->has_header && names_powers(variables, structure, record)))
        return false;
    *layout = (csv_term_layout){.header = &structure->header,
                                .header_delimiter = structure->header_delimiter,
                                .unnamed_count = structure->has_row_names,
                                .first_row = structure->first_row};
    if (structure->has_header && try_header(variables, sample, 0, record, layout))
        return true;
    /* A report has other tables above that of the coefficients. */
    for (size_t i = 0; i + 1 < sample->count; i++) {
        io_text below = io_text_between(sample->lines[i + 1].begin, sample->lines[i + 1].end);
        bool has_rule = i + 2 < sample->count && sample->lines[i + 1].width == 1 &&
                        io_take_prefix(&below, "---");
        *layout = (csv_term_layout){.header = &sample->lines[i],
                                    .header_delimiter = sample->delimiter,
                                    .first_row = i + 1 + has_rule};
        if (!(sample->lines[i].numeric_cells & 3) &&
            try_header(variables, sample, 2, record, layout))
            return true;
    }
    /* With no header, longer rows in one variable are polynomials, whatever their labels. */
    size_t width = variables->count > 0 ? sample->lines[structure->first_row].width : 2;
    if (structure->has_header || width >= CSV_MAX_TERM_COLUMNS)
        return false;
    for (size_t i = structure->first_row; variables->count == 0 && i < sample->count; i++)
        if (sample->lines[i].width != width && sample->lines[i].count != width)
            return false;
    *layout = (csv_term_layout){.column_count = width, .first_row = structure->first_row};
    while (layout->first_row > 0 && is_blank_term(variables, sample, layout->first_row - 1, record))
        layout->first_row--;
    table_evidence table = {.variables = variables, .column_count = width};
    weigh_rows(sample, layout->first_row, record, &table);
    return choose_columns(&table, 0, layout) &&
           (variables->count > 0 || (table.row_count > 1 && layout->term_column == 0));
}
