/* What the reader and its three sources (arguments, CSV and .npy) share. */
#ifndef HORNER_IO_ROWS_SOURCE_H
#define HORNER_IO_ROWS_SOURCE_H

#include "io/input.h"
#include "io/numbers/parse.h"
#include "io/rows/gather.h"

typedef struct io_reader io_reader;

typedef enum io_order {
    IO_ORDER_OPEN,
    IO_ORDER_ASCENDING,
    IO_ORDER_DESCENDING
} io_order;

typedef struct io_source_operations {
    /* Adds rows, from next_row on, until the request is met or full, or the source ends. */
    bool (*append)(io_reader *reader, io_block *block, io_request *request, io_error *error);
    /* Frees the state, which may be half made. */
    void (*close)(void *state);
} io_source_operations;

/* A source's opening function finds the fields down to `next_row` set, and sets the rest. */
struct io_reader {
    io_options options;
    io_order order;     /* --order */
    int64_t list_power; /* --lowest-power, or 0 */
    bool is_series;     /* --basis names another than the monomials */
    io_input input;
    int64_t next_row;

    io_info info; /* the reader derives the type, degree and extras from the layout */
    io_layout layout;
    io_buffer term_keys, term_powers, sections; /* see term_list.h */
    const io_source_operations *operations;
    void *state;
    const char *order_assumed; /* why the highest power was put first unasked; or NULL */
};

/* Tells the user something about the input, after its name. */
void io_note(const io_reader *reader, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Gives each line of a parser's notes, after `place`. */
void io_note_each_line(const io_reader *reader, const char *place, const io_buffer *notes);
void io_note_repair(const io_reader *reader, const char *place);
void io_note_comment(const io_reader *reader, const char *place);
void io_note_underflow(const io_reader *reader, const char *place);
/* Shows the block's first polynomial, so that the user can see the order that was assumed. */
void io_note_order(const io_reader *reader, const io_block *block);

/* A parser for the reader's elements, as its layout now stands. */
io_parser io_parser_for(const io_reader *reader, io_notation notation);
/* If the parser failed at a complex number or a negative power, and the options allow that, widens
 * the layout to hold it. The rows must then be parsed again. */
bool io_widen_layout(io_reader *reader, const io_parser *parser);

/* Fails if an option was given that picks columns by name; `what` has none. */
bool io_refuse_named_columns(const io_reader *reader, const char *what, io_error *error);

/* How the options for this input's dialect begin, and the option that picks its columns. */
static inline const char *io_dialect_prefix(const io_options *options)
{
    return options->content == IO_POINTS ? "--points-" : "--";
}

static inline const char *io_columns_option(const io_options *options)
{
    return options->content == IO_POINTS ? "--column" : "--columns";
}

#endif
