/* The results of one batch: a few packed arrays, described so that any sink can write them. */
#ifndef HORNER_CLI_RESULTS_H
#define HORNER_CLI_RESULTS_H

#include "cli/frame/buffer.h"
#include "cli/frame/messages.h"
#include "cli/frame/numbers.h"

#include <horner/exact.h>
#include <horner/statistics.h>

#define MAX_FIELDS 5

typedef struct field {
    const char *name; /* its column; NULL if it is not shown */
    int64_t width;    /* elements a row; 0 if it is not wanted */
    horner_type type;
    bool is_integer;      /* int32_t, whatever the type */
    bool is_numbered;     /* the columns are name1, name2, ... */
    bool is_by_variable;  /* the columns are the name followed by each of the --variables */
    bool is_polynomial;   /* ascending coefficients, written highest first; in CSV, in one cell */
    bool is_stored;       /* in a .npy array */
    const void *constant; /* if not NULL, the value of every row; it needs no memory */
} field;

/* The fields in the order of their columns. */
typedef struct layout {
    field fields[MAX_FIELDS];
    int answer; /* the field that is summarised and drawn */
    bool shows_status;
} layout;

/* A column of exact answers, which are lists of texts. Line n of a row shows entry first + n * step
 * of the field's list. The first column's list decides how many lines a row has; one with no answer
 * keeps one line, of empty cells. */
typedef struct answer_column {
    const char *name; /* NULL ends a list of columns */
    horner_field field;
    int64_t first, step;
    bool is_polynomial; /* the whole list in one cell, highest power first */
    /* If set, `count` columns of neighbouring entries, each named with its number. */
    bool is_numbered;
    int64_t count;
} answer_column;

/* All zero is empty. */
typedef struct results {
    layout parts;
    int64_t row_count; /* 0 if only `statistics` is wanted */
    buffer arrays[MAX_FIELDS], statuses;
    horner_answers *answers;       /* of an exact operation, in place of the arrays */
    horner_statistics *statistics; /* NULL unless wanted */
    int64_t nearly_real_rows, near_end_rows, flat_rows;
} results;

size_t bytes_per_row(const layout *parts);

exit_status fit_results(results *found, const layout *parts, int64_t row_count);
void free_results(results *found);

/* For the library; empty if that result is not wanted. */
horner_output field_output(const results *found, int index);
horner_output status_output(const results *found);

static inline horner_row_status status_of_row(const results *found, int64_t row)
{
    return (horner_row_status)((const uint8_t *)found->statuses.data)[row];
}

static inline bool has_answer(horner_row_status status)
{
    return status == HORNER_ROW_OK || status == HORNER_ROW_INEXACT || status == HORNER_ROW_CLAMPED;
}

number field_number(const results *found, int index, int64_t element);

/* Adds the rows to their counts by status, and makes NaN the numbers of those with no answer. */
void settle_statuses(results *found, int64_t counts[HORNER_ROW_STATUS_SLOTS]);

#endif
