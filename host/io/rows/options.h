/* What a reader is asked for, and what it knows once it is open. */
#ifndef HORNER_IO_ROWS_OPTIONS_H
#define HORNER_IO_ROWS_OPTIONS_H

#include "io/limits.h"
#include "io/numbers/variables.h"
#include "io/precision.h"
#include "io/text.h"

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
    bool may_share;          /* it may also be a coefficient, the point, the key or another extra */
} io_extra;

/* All zero means the defaults. The strings must outlast the reader. */
typedef struct io_options {
    io_content content;
    const char *path; /* a file, or "-" for standard input; NULL for `arguments` */
    io_text
        contents; /* if its data is not NULL, CSV to read in place of the file that `path` names */
    /* One polynomial a string (a list or polynomial text); a list of points a string; or a matrix
     * with `;` between its rows. `option` names them in messages: "-p", "--at". */
    const char *const *arguments;
    int argument_count;
    const char *option;

    horner_type precision; /* HORNER_F64 or HORNER_F32 */
    bool allow_complex;    /* the type is complex if the first megabyte holds a complex number */
    bool force_complex;    /* --complex */
    bool exact;            /* give `texts` instead of `values` */
    bool allow_negative_powers;

    const char *columns; /* --columns A,B,C for polynomials and matrices; --column for points */
    const char *order;   /* --order: asc or desc */
    const char *axis;    /* --axis; in CSV, 0 means that a column is a polynomial */
    const char *lowest_power; /* --lowest-power: of the first coefficient of a list or a row */
    const char *basis;        /* --basis; NULL means monomial */
    const char *key;          /* --key: the name of a column, which stays a label */
    const char *const *where; /* each --where NAME=VALUE; see docs/formats.md */
    int where_count;
    io_extra extras[IO_MAX_EXTRAS]; /* a NULL name leaves its place unused */
    /* For points: "x" or "y", the column that is taken if there are several and none is named. */
    const char *default_column;
    /* With several variables, a row of points has a number for each, and these are their columns'
     * usual names. A row of polynomials has a coefficient for each of io_info's terms. */
    io_variables variables;
    const char *terms;   /* --terms */
    bool allow_sections; /* blocks may differ in their terms; see io_term_powers */
    io_dialect dialect;

    int threads; /* 0: every core */
    /* Called with each note for the user, on the thread that opens or reads. May be NULL. */
    void (*note)(void *listener, const char *text);
    void *listener;
} io_options;

static inline bool io_has_one_number_a_row(const io_options *options)
{
    return options->content == IO_POINTS && options->variables.count == 0;
}

/* What is known once a reader is open. */
typedef struct io_info {
    const char *name; /* for messages: the path, "standard input" or the option */
    horner_type type;
    bool is_array;        /* a .npy */
    bool can_seek;        /* io_seek goes anywhere; otherwise only forward */
    int64_t count;        /* rows that will be given; -1 if that is known only at the end */
    int64_t degree;       /* no block's is higher; -1 if rows may be of any length */
    int64_t lowest_power; /* coefficient k of every row is that of x^(lowest_power + k) */
    /* The rows' arrangement, if `count` is known: an array's shape without its coefficient axis
     * (rank 0 for a single polynomial or a scalar), and otherwise (count). */
    int rank;
    int64_t shape[IO_MAX_RANK];
    int label_count;
    const char *const *label_names;
    int key_label; /* which of the labels is the key; -1 if there is none */
    /* With several variables: the powers of each term, as in horner_multivariate (with
     * `allow_sections`, see io_term_powers); or the names of the points' columns, which are NULL if
     * they have none. */
    const int32_t *term_powers;
    const char *coordinate_names[HORNER_MAX_VARIABLES];
    bool has_extra[IO_MAX_EXTRAS];
    horner_type extra_types[IO_MAX_EXTRAS];
} io_info;

#endif
