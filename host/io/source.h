/* What the reader and its three sources (arguments, CSV and .npy) share. */
#ifndef HORNER_IO_SOURCE_H
#define HORNER_IO_SOURCE_H

#include "io/block.h"
#include "io/input.h"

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

/* A source's opening function finds the first four fields set, and sets the rest. */
struct io_reader {
    io_options options;
    io_order order; /* --order */
    io_input input;
    int64_t next_row;

    io_info info; /* the reader derives the type, degree and extras from the layout */
    io_layout layout;
    const io_source_operations *operations;
    void *state;
    const char *order_assumed; /* why the highest power was put first unasked; or NULL */
};

bool io_open_arguments(io_reader *reader, io_error *error);
bool io_open_csv(io_reader *reader, io_error *error);
bool io_open_npy(io_reader *reader, io_error *error);

/* Tells the user something about the input, after its name. */
void io_note(const io_reader *reader, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void io_note_underflow(const io_reader *reader, const char *place);
/* Shows the block's first polynomial, so that the user can see the order that was assumed. */
void io_note_order(const io_reader *reader, const io_block *block);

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
