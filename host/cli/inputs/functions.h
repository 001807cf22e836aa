/* The whole file of polynomials, for --piecewise and --key, in memory that follows the coefficients
 * given. With --piecewise the rows that share their labels, wherever they stand, are the pieces of
 * one function; without it each row is a function of one piece. */
#ifndef HORNER_CLI_INPUTS_FUNCTIONS_H
#define HORNER_CLI_INPUTS_FUNCTIONS_H

#include "cli/inputs/extras.h"
#include "cli/inputs/source.h"
#include "cli/inputs/text_index.h"

/* The pieces stand by function, and within one by range. All zero is empty. */
typedef struct function_table {
    /* A row for each function, in the order of the file: its labels, its first row there, and its
     * extras that choose a root. The degree is that of the input. It has no values. */
    io_block functions;
    int64_t *first_pieces; /* function f has the pieces from first_pieces[f] up to [f + 1] */
    bool *is_invalid;      /* for each function: a range is blank or reversed, or two overlap */
    int64_t invalid_count;
    bool *is_trimmed; /* for each piece: its low end was raised to end a slight overlap */
    int64_t trimmed_count;

    int64_t piece_count;
    int64_t *order;  /* each piece's place among the rows read */
    int64_t *starts; /* piece i has the coefficients from starts[i] up to [i + 1], lowest first */
    char *coefficients;
    double *ranges;              /* two a piece; NULL without --piecewise */
    void *mappings[EXTRA_COUNT]; /* each piece's extras of the mapping, where it has them */

    uint32_t index_labels; /* a bit for each label that has no name and counts the rows */
    text_index labels;     /* the rows', joined */
    text_index keys;       /* a key's number is its function's */
} function_table;

/* Reads the input to its end. Extras get the precision of the coefficients, and exact numbers are
 * rounded. The table is to be freed even after a failure. */
exit_status read_functions(source *input, function_table *table);
void free_functions(function_table *table);

#endif
