#include "io/csv/term_rows.h"

#include "io/csv/columns.h"
#include "io/csv/names.h"
#include "io/csv/units.h"
#include "io/numbers/scalar.h"

typedef struct term_reading {
    const io_reader *reader;
    const csv_term_layout *layout;
    csv_term_rows *table;
    csv_record record;
    io_error *error;
} term_reading;

static io_text cell_at(const csv_record *record, size_t column)
{
    return column < record->count ? io_trim(record->cells[column].text) : io_text_of("");
}

static void keep_cells(csv_term_rows *table, const csv_record *record, size_t unnamed_count)
{
    for (size_t i = 0; i < table->width; i++) {
        io_text cell = i < unnamed_count ? io_text_of("") : cell_at(record, i - unnamed_count);
        io_span span = {table->text.length, cell.length};
        io_buffer_append(&table->cells, &span, sizeof span);
        io_buffer_append(&table->text, cell.data, cell.length);
    }
}

void csv_leave_out(csv_term_rows *table, io_text name)
{
    io_buffer *list = &table->left_out;
    if (name.length > 0 && list->length < 200)
        io_buffer_print(list, "%s%s", list->length > 0 ? ", " : "", io_excerpt_of(name).string);
}

static bool check_variable(term_reading *reading, io_text variable, io_text term)
{
    io_buffer *known = &reading->table->variable;
    if (known->length == 0)
        io_buffer_append(known, variable.data, variable.length);
    if (io_texts_equal(variable, (io_text){known->data, known->length}) || known->failed)
        return true;
    bool may_be_powers =
        reading->layout->has_numbered_terms && reading->reader->order != IO_ORDER_ASCENDING;
    return io_fail(reading->error, may_be_powers ? IO_FAULT_USAGE : IO_FAULT_DATA,
                   "'%s' is not a power of %s, and a polynomial has one variable; %s",
                   io_excerpt_of(term).string,
                   io_excerpt_of((io_text){known->data, known->length}).string,
                   may_be_powers ? "if the numbers in these names are powers, give --order asc"
                                 : "a power is written x^2 or I(x^2)");
}

/* In several variables, a term's key stands for its power. */
static bool read_key_of(term_reading *reading, io_text term, int64_t *power)
{
    const io_variables *variables = &reading->reader->options.variables;
    const csv_term_layout *layout = reading->layout;
    io_term_key key = 0;
    for (int v = 0; layout->has_numeric_powers && v < variables->count; v++) {
        if (!io_parse_integer(cell_at(&reading->record, layout->power_columns[v]), 0,
                              HORNER_MAX_POWER, power, reading->error))
            return false;
        key |= io_key_of_power(variables, v, (int)*power);
    }
    if (!layout->has_numeric_powers && !csv_read_product(variables, term, &key))
        return io_fail(reading->error, IO_FAULT_DATA,
                       "'%s' is not a product of powers, up to %d, of the --variables",
                       io_excerpt_of(term).string, HORNER_MAX_POWER);
    *power = key;
    return true;
}

static bool read_power_of(term_reading *reading, io_text term, int64_t *power)
{
    static const char *const constants[] = {"intercept_", "bias", NULL};
    *power = 0;
    if (!reading->layout->has_numeric_powers && io_text_is_one_of(term, constants) &&
        !csv_read_product(&reading->reader->options.variables, term, &(io_term_key){0}))
        return true;
    if (reading->reader->options.variables.count > 0)
        return read_key_of(reading, term, power);
    if (reading->layout->has_numeric_powers)
        return io_parse_integer(term, -IO_MAX_DEGREE, IO_MAX_DEGREE, power, reading->error);
    csv_name name = csv_read_name(term);
    if (name.kind == CSV_NAME_CONSTANT)
        return true;
    bool is_numbered = name.kind == CSV_NAME_NUMBERED && name.number > 0 &&
                       reading->layout->has_numbered_terms &&
                       reading->reader->order == IO_ORDER_ASCENDING;
    if (name.kind <= CSV_NAME_OTHER || name.kind == CSV_NAME_VARIABLE ||
        (name.kind == CSV_NAME_NUMBERED && !is_numbered))
        name = (csv_name){.kind = CSV_NAME_VARIABLE, .stem = term, .number = 1};
    reading->table->is_indexed |= name.kind == CSV_NAME_INDEXED;
    io_text variable = csv_without_spaced_unit(name.stem);
    *power = name.number;
    if (!csv_is_plain_variable(variable) || io_text_has_any(variable, ":[^") ||
        csv_has_factor(term) || name.number < -IO_MAX_DEGREE || name.number > IO_MAX_DEGREE)
        return io_fail(reading->error, IO_FAULT_DATA,
                       "'%s' is not a whole power of a plain variable, such as x^2 or I(x^2)",
                       io_excerpt_of(term).string);
    return check_variable(reading, variable, term);
}

/* R^2 or sigma, unless that is a power of a variable, or may yet turn out to be. */
static bool is_statistic_of_fit(const term_reading *reading, io_text term)
{
    const io_variables *variables = &reading->reader->options.variables;
    io_text variable = {reading->table->variable.data, reading->table->variable.length};
    if (reading->layout->has_numeric_powers || !csv_names_a_statistic(term))
        return false;
    return variables->count > 0
               ? !csv_read_product(variables, term, &(io_term_key){0})
               : variable.length > 0 && !io_texts_equal(csv_read_name(term).stem, variable);
}

static bool add_row(term_reading *reading, int64_t line)
{
    static const char *const captions[] = {"unit", "units", "[-]", NULL};
    csv_term_rows *table = reading->table;
    const csv_term_layout *layout = reading->layout;
    csv_record *record = &reading->record;
    io_text term = cell_at(record, layout->term_column),
            value = cell_at(record, layout->value_column);
    if (layout->header && io_texts_equal(term, csv_term_cell(table, 0, layout->term_column)) &&
        io_texts_equal(value, csv_term_cell(table, 0, layout->value_column)))
        return true; /* files that were joined end to end each bring their header */
    if (is_statistic_of_fit(reading, term)) {
        csv_leave_out(table, term);
        return true;
    }
    if (layout->column_count > 0 &&
        (record->width > layout->column_count || record->count <= layout->value_column ||
         record->count <= layout->term_column))
        return io_fail(reading->error, IO_FAULT_DATA,
                       "the row has %zu cells, and the table %zu columns", record->count,
                       layout->column_count);
    csv_content content = csv_content_of(value, &record->scratch);
    if (table->rows.length == 0 && content != CSV_NUMBER && content != CSV_DAMAGED_NUMBER &&
        !csv_has_factor(value) && (csv_is_dashes(term) || io_text_is_one_of(term, captions))) {
        io_note(reading->reader, "line %lld is passed over as units", (long long)line);
        return true;
    }
    if (content != CSV_NUMBER && content != CSV_EMPTY)
        return io_fail(reading->error, IO_FAULT_DATA, "'%s' is not a number",
                       io_excerpt_of(value).string);
    csv_term_row row = {.line = line, .first_cell = table->cells.length / sizeof(io_span)};
    if (!read_power_of(reading, term, &row.power))
        return false;
    io_buffer_append(&table->rows, &row, sizeof row);
    keep_cells(table, record, 0);
    return true;
}

/* Under the terms, a report goes on with a rule, with "Omnibus:", or after a gap with a title. */
static bool ends_terms(term_reading *reading, bool follows_gap)
{
    csv_record *record = &reading->record;
    io_text first = cell_at(record, 0);
    if (reading->layout->has_numeric_powers || reading->table->rows.length == 0)
        return false;
    if (io_last_of(first) == ':' || io_take_prefix(&first, "---") || io_take_prefix(&first, "==="))
        return true;
    return follows_gap && record->width <= reading->layout->value_column;
}

static bool read_rows(term_reading *reading, const csv_sample *sample, const char *limit)
{
    const io_reader *reader = reading->reader;
    csv_record *record = &reading->record;
    const csv_line *first = &sample->lines[reading->layout->first_row];
    int64_t line = first->number;
    bool follows_gap = false, was_repaired = false, met_row_like_comment = false;
    for (const char *at = first->begin; at < limit; at = record->end, line += record->line_count) {
        csv_outcome outcome = csv_split(at, limit, sample->delimiter, record);
        if (outcome == CSV_RECORD && ends_terms(reading, follows_gap)) {
            io_note(reader, "line %lld and those after it are not terms, and are not read",
                    (long long)line);
            break;
        }
        io_text term =
            outcome == CSV_RECORD ? cell_at(record, reading->layout->term_column) : io_text_of("");
        if (csv_is_orthogonal_term(term))
            return csv_fail_orthogonal(reader, term, reading->error);
        if (outcome > CSV_COMMENT ? !csv_fail_split(outcome, reading->error)
                                  : outcome == CSV_RECORD && !add_row(reading, line))
            return io_locate(reading->error, "%s: line %lld", reader->info.name, (long long)line);
        follows_gap = outcome == CSV_BLANK;
        was_repaired |= record->was_repaired;
        met_row_like_comment |=
            outcome == CSV_COMMENT &&
            csv_is_row_like(io_text_between(at, record->end), sample->delimiter);
    }
    if (was_repaired)
        io_note_repair(reader, "");
    if (met_row_like_comment)
        io_note_comment(reader, "");
    return true;
}

bool csv_read_term_rows(const io_reader *reader, const csv_sample *sample,
                        const csv_term_layout *layout, const char *limit, csv_term_rows *table,
                        io_error *error)
{
    term_reading reading = {.reader = reader, .layout = layout, .table = table, .error = error};
    const csv_line *header = layout->header;
    table->width = layout->column_count > 0 ? layout->column_count : layout->value_column + 1;
    bool done = !header || csv_split(header->begin, header->end, layout->header_delimiter,
                                     &reading.record) == CSV_RECORD;
    if (done)
        keep_cells(table, &reading.record, layout->unnamed_count);
    done = done && !table->cells.failed && !table->text.failed ? read_rows(&reading, sample, limit)
                                                               : io_fail_memory(error);
    csv_free_record(&reading.record);
    return done && (!(table->rows.failed || table->cells.failed || table->text.failed) ||
                    io_fail_memory(error));
}

void csv_free_term_rows(csv_term_rows *table)
{
    io_buffer_free(&table->rows);
    io_buffer_free(&table->cells);
    io_buffer_free(&table->text);
    io_buffer_free(&table->variable);
    io_buffer_free(&table->left_out);
}
