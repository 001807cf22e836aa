/* The one reader: polynomials, points and matrices, from an argument, CSV or .npy.
 *
 *     io_reader *reader = io_open(&options, &error);
 *     io_block block = {0};
 *     while (io_read(reader, limit, &block, &error) && block.count > 0)
 *         use(&block);
 *     io_free_block(&block);
 *     io_close(reader);
 *
 * A file's format is told from its contents, never from its name. */
#ifndef HORNER_IO_READER_H
#define HORNER_IO_READER_H

#include "io/number.h"

#define IO_MAX_DEGREE 10000000
#define IO_MAX_LINE_BYTES (256 << 20)
#define IO_MAX_RANK 32
#define IO_MAX_EXTRAS 4

typedef enum io_content {
    IO_POLYNOMIALS = 0, /* a row is a polynomial */
    IO_POINTS,          /* a row is one number; every element of a .npy is a row, in C order */
    IO_MATRIX           /* a row is the numbers of one line, as written; all have one length */
} io_content;

/* How CSV is written: the values of the options of these names, as typed. NULL means detect. */
typedef struct io_dialect {
    const char *delimiter; /* one character, or comma, semicolon, tab, space */
    const char *decimal;   /* point or comma (or the character) */
    const char *encoding;  /* any name that iconv knows */
    const char *header;    /* yes or no */
    const char *skip;      /* the number of lines to pass over first */
} io_dialect;

/* A named column that is read as a number instead of becoming a label: x, y, guess, t_min. One that
 * is a coefficient (x in `x^2,x,1`) does not count as found. An empty cell is NaN. */
typedef struct io_extra {
    const char *name;
    const char *required_by; /* the option to blame if it is missing; NULL if it may be */
    bool always_f64;         /* real f64, whatever the precision, and also under `exact` */
} io_extra;

/* All zero means the defaults. The strings must outlast the reader. */
typedef struct io_options {
    io_content content;
    const char *path; /* a file, or "-" for standard input; or else */
    /* One polynomial a string (a list or polynomial text); a list of points a string; or a matrix
     * with `;` between its rows. `option` names them in messages: "-p", "--at". */
    const char *const *arguments;
    int argument_count;
    const char *option;

    horner_type precision; /* HORNER_F64 or HORNER_F32 */
    bool allow_complex;    /* the type is complex if the first megabyte holds a complex number */
    bool force_complex;    /* --complex */
    bool exact;            /* give `texts` instead of `values` */

    const char *columns; /* --columns A,B,C for polynomials and matrices; --column for points */
    const char *order;   /* --order: asc or desc */
    const char *axis;    /* --axis; in CSV, 0 means that a column is a polynomial */
    const char *const *where; /* each --where NAME=VALUE; see docs/formats.md */
    int where_count;
    io_extra extras[IO_MAX_EXTRAS]; /* a NULL name leaves its place unused */
    /* For points: "x" or "y", the column that is taken if there are several and none is named. */
    const char *default_column;
    io_dialect dialect;

    int threads; /* 0: every core */
    /* Called with each note for the user, on the thread that opens or reads. May be NULL. */
    void (*note)(void *listener, const char *text);
    void *listener;
} io_options;

/* What is known once a reader is open. */
typedef struct io_info {
    const char *name; /* for messages: the path, "standard input" or the option */
    horner_type type;
    bool is_array;  /* a .npy */
    bool can_seek;  /* io_seek goes anywhere; otherwise only forward */
    int64_t count;  /* rows that will be given; -1 if that is known only at the end */
    int64_t degree; /* no block's is higher; -1 if rows may be of any length */
    /* The rows' arrangement, if `count` is known: an array's shape without its coefficient axis
     * (rank 0 for a single polynomial or a scalar), and otherwise (count). */
    int rank;
    int64_t shape[IO_MAX_RANK];
    int label_count;
    const char *const *label_names;
    bool has_extra[IO_MAX_EXTRAS];
    horner_type extra_types[IO_MAX_EXTRAS];
} io_info;

/* Some consecutive rows. A block owns its memory, which the next io_read into it reuses; so several
 * blocks of one reader can be alive at once, and they outlast it. Start with all zero. */
typedef struct io_block {
    int64_t count;
    int64_t first;       /* how many rows were given before these */
    const int64_t *rows; /* each one's 0-based row in the file; NULL if that is first + i */
    horner_type type;
    /* Number k of row i is at index i * stride + k * power_stride of `values` or `texts`, for k up
     * to `degree`. For a polynomial it is the coefficient of x^k, and short rows are padded with
     * zeros. Points have degree 0 and stride 1; a matrix has degree + 1 columns. */
    int64_t degree, stride, power_stride;
    void *values;
    const char *const *texts;                      /* under `exact`; see below */
    void *extras[IO_MAX_EXTRAS];                   /* packed; NULL if not found */
    const char *const *extra_texts[IO_MAX_EXTRAS]; /* under `exact`; "" for an empty cell */
    const io_text *labels; /* label j of row i is labels[i * label_count + j] */
    struct io_storage *storage;
} io_block;
/* An exact text is as io_parse_exact writes it, or nan, inf or -inf; or, if the type is complex, it
 * may have two such parts: "1/2-3i". */

typedef struct io_reader io_reader;

io_reader *io_open(const io_options *options, io_error *error);
void io_close(io_reader *reader); /* takes NULL */
const io_info *io_describe(const io_reader *reader);

/* Gives the next rows: at most `limit`, and fewer whenever that keeps the block to some tens of
 * megabytes. The count is 0 only at the end. An input with no rows at all, or none that match
 * --where, is an error, except for points. */
bool io_read(io_reader *reader, int64_t limit, io_block *block, io_error *error);

/* Gives exactly `count` rows, fewer only at the end, whatever memory that takes. With INT64_MAX it
 * loads everything that is left. */
bool io_read_fully(io_reader *reader, int64_t count, io_block *block, io_error *error);

/* Makes the next block start at `first` = row. Immediate in a .npy file; CSV is read up to it. */
bool io_seek(io_reader *reader, int64_t row, io_error *error);

/* The share of the input that has been given, from 0 to 1; negative if its size is unknown. */
double io_progress(const io_reader *reader);

void io_free_block(io_block *block);

static inline horner_polynomials io_polynomials(const io_block *block)
{
    horner_polynomials batch = horner_rows(block->type, block->values, block->count, block->degree);
    batch.stride = block->stride;
    batch.power_stride = block->power_stride;
    return batch;
}

static inline horner_points io_points(const io_block *block)
{
    return horner_array(block->type, block->values, block->count);
}

static inline int64_t io_row_number(const io_block *block, int64_t i)
{
    return block->rows ? block->rows[i] : block->first + i;
}

#endif
