/* How a source fills a block: rows are parsed into several io_rows at once, and gathered in order.
 */
#ifndef HORNER_IO_ROWS_GATHER_H
#define HORNER_IO_ROWS_GATHER_H

#include "io/error.h"
#include "io/rows/block.h"

/* What every row of one source consists of. For elements, see io_parser. */
typedef struct io_layout {
    horner_type type;
    bool exact;
    int64_t width;         /* elements a row; 0 if rows differ */
    const int64_t *powers; /* each element's, ascending; NULL if they are 0, 1, 2, ... */
    int64_t lowest_power;  /* of the first element of a row */
    int label_count;
    bool has_extra[IO_MAX_EXTRAS], extra_is_f64[IO_MAX_EXTRAS];
    bool has_places;  /* rows differ, and list only some of their elements; the rest are zero */
    bool is_filtered; /* some rows of the file are left out */
} io_layout;

typedef struct io_span {
    size_t offset, length;
} io_span;

typedef struct io_rows {
    int64_t count;
    int64_t first_number; /* added to `numbers` */
    io_buffer elements;
    io_buffer ends;   /* size_t, if rows differ: the length of `elements` after each */
    io_buffer places; /* uint32_t, if the layout has them: each element's index in its row */
    io_buffer extras[IO_MAX_EXTRAS];
    io_buffer labels;  /* io_span, in `text` */
    io_buffer text;    /* of labels and exact numbers */
    io_buffer numbers; /* int64_t, if filtered: each row's place in the file */
} io_rows;

/* How much one call of io_read or io_read_fully may still add to its block. */
typedef struct io_request {
    int64_t count;
    bool is_bounded; /* stop early to save memory */
    int64_t end_row; /* if it is not 0, also stop at this row of the file */
    bool is_full;    /* set when it has stopped for either cause */
} io_request;

#define IO_BLOCK_BYTES (16 << 20)

static inline size_t io_layout_element_size(const io_layout *layout)
{
    return layout->exact ? sizeof(size_t) : horner_type_size(layout->type);
}

static inline size_t io_layout_extra_size(const io_layout *layout, int extra)
{
    return layout->extra_is_f64[extra] ? sizeof(double) : io_layout_element_size(layout);
}

void io_clear_rows(io_rows *rows);
void io_free_rows(io_rows *rows);
size_t io_rows_bytes(const io_rows *rows);
bool io_rows_failed(const io_rows *rows);
int64_t io_number_in_file(const io_layout *layout, const io_rows *rows, int64_t row);

bool io_begin_block(io_block *block, const io_layout *layout, int64_t first, io_error *error);
/* Adds rows from `*next` on, as many as `request` allows, and advances both. */
bool io_gather_rows(io_block *block, const io_layout *layout, const io_rows *rows, int64_t *next,
                    io_request *request, io_error *error);
/* Adds rows that have neither labels nor extras, and returns their elements to be set; or NULL. */
void *io_extend_block(io_block *block, const io_layout *layout, int64_t count, io_error *error);
/* Where the exact texts of such elements go. */
io_buffer *io_block_text(io_block *block);
/* Sets the block's pointers. */
bool io_end_block(io_block *block, const io_layout *layout, io_error *error);
void io_free_storage(struct io_storage *storage); /* takes NULL */

#endif
