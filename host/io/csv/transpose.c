#include "io/csv/transpose.h"

#include "io/csv/names.h"
#include "io/csv/record.h"

typedef struct transpose {
    io_buffer rows; /* of new_row, one for each column of the file */
    size_t row_count, cell_count;
    char delimiter;
    bool has_powers; /* the first column holds them as numbers */
    bool was_repaired;
    csv_record record;
} transpose;

typedef struct new_row {
    io_buffer text;
    size_t delimiter_count;
} new_row;

static bool add_cell(transpose *table, size_t column, io_text cell)
{
    for (; table->row_count <= column; table->row_count++)
        io_buffer_append(&table->rows, &(new_row){0}, sizeof(new_row));
    if (table->rows.failed)
        return false;
    new_row *row = (new_row *)table->rows.data + column;
    for (; row->delimiter_count < table->cell_count; row->delimiter_count++)
        io_buffer_append(&row->text, &table->delimiter, 1);
    if (table->has_powers && column == 0 && io_count_digits(cell) > 0)
        io_buffer_append(&row->text, "x^", 2);
    csv_put_text(&row->text, cell, false);
    return !row->text.failed;
}

static bool add_record(transpose *table, size_t first_column, int64_t line, io_buffer *lines)
{
    bool done = true;
    for (size_t i = 0; done && i < table->record.width; i++)
        done = add_cell(table, first_column + i, table->record.cells[i].text);
    table->cell_count++;
    table->was_repaired |= table->record.was_repaired;
    io_buffer_append(lines, &line, sizeof line);
    return done && !lines->failed;
}

static bool add_header(transpose *table, const csv_structure *structure, io_buffer *lines)
{
    const csv_line *header = &structure->header;
    if (csv_split(header->begin, header->end, structure->header_delimiter, &table->record) !=
            CSV_RECORD ||
        !add_record(table, structure->has_row_names, header->number, lines))
        return false;
    table->has_powers = header->width > 1 && !structure->has_row_names &&
                        csv_names_the_power(table->record.cells[0].text);
    return true;
}

static bool add_body(const io_reader *reader, transpose *table, const csv_structure *structure,
                     const char *limit, io_buffer *lines, io_error *error)
{
    const char delimiter = structure->sample.delimiter;
    csv_record *record = &table->record;
    int64_t line = structure->body_line;
    size_t width = 0;
    for (const char *at = structure->body; at < limit; at = record->end) {
        csv_outcome outcome = csv_split(at, limit, delimiter, record);
        width = width > 0 ? width : record->width;
        bool done = outcome <= CSV_COMMENT || csv_fail_split(outcome, error);
        if (outcome == CSV_RECORD && csv_is_spaced(delimiter) && record->width != width)
            done =
                io_fail(error, IO_FAULT_DATA,
                        "a cell seems to be left blank, which spaces cannot show; write 0 in it");
        if (!done)
            return io_locate(error, "%s: line %lld", reader->info.name, (long long)line);
        if (outcome == CSV_RECORD && !add_record(table, 0, line, lines))
            return io_fail_memory(error);
        line += record->line_count;
    }
    return true;
}

/* Frees the rows, whether or not they are wanted. */
static bool join_rows(transpose *table, bool is_wanted, io_buffer *text)
{
    for (size_t i = 0; i < table->rows.length / sizeof(new_row); i++) {
        new_row *row = (new_row *)table->rows.data + i;
        for (; is_wanted && row->delimiter_count + 1 < table->cell_count; row->delimiter_count++)
            io_buffer_append(&row->text, &table->delimiter, 1);
        io_buffer_append(text, row->text.data, row->text.length);
        io_buffer_append(text, "\n", 1);
        is_wanted &= !row->text.failed;
        io_buffer_free(&row->text);
    }
    return is_wanted && !text->failed;
}

bool csv_transpose(io_reader *reader, const csv_structure *structure, io_text text,
                   csv_hints *hints, io_buffer *lines, io_error *error)
{
    transpose table = {.delimiter = structure->sample.delimiter == ';' ? ';' : '\t'};
    bool done =
        (!structure->has_header || add_header(&table, structure, lines) || io_fail_memory(error)) &&
        add_body(reader, &table, structure, text.data + text.length, lines, error);
    if (table.was_repaired)
        io_note_repair(reader, "");
    io_buffer turned = {0};
    bool is_joined = join_rows(&table, done, &turned);
    done =
        done && ((is_joined && io_input_replace(&reader->input, &turned)) || io_fail_memory(error));
    hints->delimiter = table.delimiter;
    io_buffer_free(&turned);
    io_buffer_free(&table.rows);
    csv_free_record(&table.record);
    return done;
}
