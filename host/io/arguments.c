#include "io/arguments.h"

#include "io/numbers/expression.h"
#include "io/numbers/list.h"
#include "io/rows/term_list.h"

#include <stdlib.h>

/* Arguments in several variables: polynomials, and points such as "2,3;4,5". */

/* Appends a list as one row, and gives the count of its numbers. */
static bool read_row(io_parser *parser, io_text text, io_rows *rows, int64_t *width,
                     io_error *error)
{
    size_t start = rows->elements.length;
    bool done = io_read_list(parser, text, false, &rows->elements, error);
    *width = (int64_t)((rows->elements.length - start) / io_element_size(parser));
    rows->count++;
    return done;
}

static bool read_tuples(io_reader *reader, io_parser *parser, io_rows *rows, io_error *error)
{
    int count = reader->options.variables.count;
    reader->layout.width = count;
    for (int i = 0; i < reader->options.argument_count; i++) {
        io_text text = io_text_of(reader->options.arguments[i]);
        do {
            io_text tuple = io_trim(io_take_until(&text, ';'));
            if (io_first_of(tuple) == '(' && io_last_of(tuple) == ')')
                tuple = (io_text){tuple.data + 1, tuple.length - 2};
            int64_t width = 0;
            if (!read_row(parser, tuple, rows, &width, error))
                return false;
            if (width != count)
                return io_fail(error, IO_FAULT_USAGE,
                               "'%s' has %lld number%s, and there are %d variables; put ; between "
                               "points, in quotes: \"2,3;4,5\"",
                               io_excerpt_of(tuple).string, (long long)width, width == 1 ? "" : "s",
                               count);
        } while (io_trim(text).length > 0);
    }
    return true;
}

static bool read_lists(io_reader *reader, io_parser *parser, io_rows *rows, io_error *error)
{
    for (int i = 0; i < reader->options.argument_count; i++) {
        int64_t width = 0;
        if (!read_row(parser, io_text_of(reader->options.arguments[i]), rows, &width, error) ||
            (i == 0 && !io_add_listed_terms(reader, width, error)))
            return false;
        if (width != reader->layout.width)
            return io_fail(error, IO_FAULT_USAGE, "a list has %lld numbers, and --terms names %lld",
                           (long long)width, (long long)reader->layout.width);
    }
    return true;
}

static bool key_of_term(const io_variables *variables, const io_term *term, io_term_key *key,
                        io_error *error)
{
    *key = 0;
    for (int v = 0; v < variables->count; v++) {
        int64_t power = term->monomial.powers[v];
        if (power < 0 || power > HORNER_MAX_POWER)
            return io_fail(
                error, IO_FAULT_USAGE,
                "it has the power %lld of %s; in several variables a power may be 0 to %d",
                (long long)power, variables->names[v], HORNER_MAX_POWER);
        *key |= io_key_of_power(variables, v, (int)power);
    }
    return true;
}

/* The terms of all the polynomials, in ascending order. The constant is always one. */
static bool unite_terms(io_reader *reader, const io_terms *polynomials, io_error *error)
{
    io_buffer list = {0};
    io_term_key key = 0;
    io_buffer_append(&list, &key, sizeof key);
    bool done = true;
    for (int i = 0; i < reader->options.argument_count; i++) {
        for (size_t k = 0; done && k < io_term_count(&polynomials[i]); k++) {
            done = key_of_term(&reader->options.variables, io_term_at(&polynomials[i], k), &key,
                               error);
            io_buffer_append(&list, &key, sizeof key);
        }
    }
    done = done && (!list.failed || io_fail_memory(error));
    io_term_key *keys = (io_term_key *)list.data;
    size_t count = list.length / sizeof key;
    if (done)
        io_sort_term_keys(&list);
    for (size_t k = 0; done && k < count; k++)
        done = (k > 0 && keys[k] == keys[k - 1]) || io_add_row_term(reader, keys[k], error);
    io_buffer_free(&list);
    return done;
}

static bool store_row(io_reader *reader, io_parser *parser, const io_terms *terms, io_rows *rows,
                      io_error *error)
{
    size_t size = io_element_size(parser), width = (size_t)reader->layout.width;
    const io_term_key *keys = (const io_term_key *)reader->term_keys.data;
    char *row = io_buffer_append_zeros(&rows->elements, width * size);
    if (!row)
        return io_fail_memory(error);
    rows->count++;
    size_t place = 0; /* both lists ascend */
    for (size_t k = 0; k < io_term_count(terms); k++) {
        const io_term *term = io_term_at(terms, k);
        io_term_key key = 0;
        if (!key_of_term(&reader->options.variables, term, &key, error))
            return false;
        while (keys[place] != key)
            place++;
        if (!io_store_rational(parser, term->real, term->imaginary, row + place * size, error))
            return false;
    }
    return true;
}

static bool read_texts(io_reader *reader, io_parser *parser, io_rows *rows, io_error *error)
{
    const io_options *options = &reader->options;
    io_terms *polynomials = calloc((size_t)options->argument_count, sizeof *polynomials);
    if (!polynomials)
        return io_fail_memory(error);
    bool done = true;
    for (int i = 0; done && i < options->argument_count; i++) {
        io_text text = io_text_of(options->arguments[i]);
        done = (!io_text_has(text, ',') || io_text_has(text, '=') ||
                io_fail(error, IO_FAULT_USAGE,
                        "'%s' has a comma; a list of coefficients needs --terms, such as 1,x,y,x*y",
                        io_excerpt_of(text).string)) &&
               io_expand_expression(parser, &options->variables, text, &polynomials[i], error);
    }
    done = done && unite_terms(reader, polynomials, error);
    for (int i = 0; i < options->argument_count; i++) {
        done = done && store_row(reader, parser, &polynomials[i], rows, error);
        io_free_terms(&polynomials[i]);
    }
    free(polynomials);
    return done;
}

/* Fills the rows and the reader's width. Polynomials that are text each get the terms of all. */
static bool io_read_term_arguments(io_reader *reader, io_parser *parser, io_rows *rows,
                                   io_error *error)
{
    if (reader->options.content == IO_POINTS)
        return read_tuples(reader, parser, rows, error);
    return reader->options.terms ? read_lists(reader, parser, rows, error)
                                 : read_texts(reader, parser, rows, error);
}

static bool append(io_reader *reader, io_block *block, io_request *request, io_error *error)
{
    int64_t next = reader->next_row;
    return io_gather_rows(block, &reader->layout, reader->state, &next, request, error);
}

static void close_arguments(void *state)
{
    io_free_rows(state);
    free(state);
}

static bool read_matrix(io_reader *reader, io_parser *parser, io_text text, io_error *error)
{
    io_rows *rows = reader->state;
    text = io_trim(text);
    if (text.length > 1 && text.data[0] == '[' && text.data[text.length - 1] == ']')
        text = (io_text){text.data + 1, text.length - 2};
    do {
        size_t start = rows->elements.length;
        if (!io_read_list(parser, io_take_until(&text, ';'), false, &rows->elements, error))
            return io_locate(error, "row %lld", (long long)rows->count + 1);
        int64_t width = (int64_t)((rows->elements.length - start) / io_element_size(parser));
        if (rows->count++ == 0)
            reader->layout.width = width;
        if (width != reader->layout.width)
            return io_fail(error, IO_FAULT_DATA, "row %lld has %lld numbers, and row 1 has %lld",
                           (long long)rows->count, (long long)width,
                           (long long)reader->layout.width);
    } while (io_trim(text).length > 0);
    return true;
}

static bool read_argument(io_reader *reader, io_parser *parser, io_text text, io_error *error)
{
    io_rows *rows = reader->state;
    size_t start = rows->elements.length, size = io_element_size(parser);
    if (reader->options.content == IO_MATRIX)
        return read_matrix(reader, parser, text, error);
    if (reader->options.content == IO_POINTS) {
        bool done = io_read_list(parser, text, false, &rows->elements, error);
        rows->count = (int64_t)(rows->elements.length / size);
        return done;
    }
    if (!io_read_polynomial(parser, text, false, reader->order == IO_ORDER_ASCENDING,
                            &rows->elements, error))
        return false;
    int64_t degree = (int64_t)((rows->elements.length - start) / size) - 1;
    reader->info.degree = degree > reader->info.degree ? degree : reader->info.degree;
    rows->count++;
    io_buffer_append(&rows->ends, &rows->elements.length, sizeof(size_t));
    return !rows->ends.failed || io_fail_memory(error);
}

static bool read_arguments(io_reader *reader, io_parser *parser, io_error *error)
{
    io_rows *rows = reader->state;
    io_clear_rows(rows);
    io_free_parser(parser);
    *parser = io_parser_for(reader, IO_PLAIN_NOTATION);
    parser->exact = reader->layout.exact ? &rows->text : NULL;
    reader->info.degree = -1;
    if (reader->options.variables.count > 0)
        return io_read_term_arguments(reader, parser, rows, error);
    for (int i = 0; i < reader->options.argument_count; i++)
        if (!read_argument(reader, parser, io_text_of(reader->options.arguments[i]), error))
            return false;
    return true;
}

bool io_open_arguments(io_reader *reader, io_error *error)
{
    static const io_source_operations operations = {append, close_arguments};
    if (!io_refuse_named_columns(reader, "not a file", error))
        return false;
    io_rows *rows = calloc(1, sizeof *rows);
    if (!rows)
        return io_fail_memory(error);
    reader->operations = &operations;
    reader->state = rows;
    reader->layout.width = reader->options.content == IO_POINTS;
    io_parser parser = {0};
    bool done = read_arguments(reader, &parser, error);
    while (!done && io_widen_layout(reader, &parser))
        done = read_arguments(reader, &parser, error);
    if (done)
        io_note_each_line(reader, "", &parser.notes);
    io_free_parser(&parser);
    if (!done) {
        error->fault = IO_FAULT_USAGE;
        return io_locate(error, "%s", reader->info.name);
    }
    if (parser.met_underflow)
        io_note_underflow(reader, "");
    reader->info.count = rows->count;
    reader->info.can_seek = true;
    return true;
}
