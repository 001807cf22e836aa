/* Finds a file's delimiter, its header and where its rows begin. */
#ifndef HORNER_IO_CSV_STRUCTURE_H
#define HORNER_IO_CSV_STRUCTURE_H

#include "io/csv/sample.h"

typedef enum csv_lines {
    CSV_LINES_OF_CELLS,
    CSV_LINES_OF_LISTS, /* each is a polynomial: [1, 2, 3], or "1,2,3" in quotes */
    CSV_LINES_OF_TEXT   /* each is a polynomial: x^2 + 2x + 3 */
} csv_lines;

typedef enum csv_header_choice {
    CSV_HEADER_DETECT,
    CSV_HEADER_YES,
    CSV_HEADER_NO
} csv_header_choice;

/* What options, or a sep= line, have settled. */
typedef struct csv_hints {
    char delimiter;    /* 0 if open */
    char decimal_mark; /* 0 if open */
    csv_header_choice header;
} csv_hints;

typedef struct csv_structure {
    csv_sample sample;
    csv_lines lines;
    int64_t remark_count; /* of the lines at the top that are comments in another language */
    size_t first_row;     /* in the sample */
    size_t title_count;   /* the sample's first lines, which are passed over */
    const char *body;     /* what follows the titles and the header */
    int64_t body_line;

    bool has_header;
    csv_line header;       /* its `begin` is after the #, if it is a comment */
    char header_delimiter; /* numpy.savetxt takes the header as typed, so it may be another */
    bool has_row_names;    /* the rows have a first column that the header leaves out, as in R */
} csv_structure;

/* Fills a structure that starts as all zero. False if memory ran out. */
bool csv_find_structure(const io_options *options, csv_hints hints, io_text text,
                        int64_t first_line, csv_record *record, csv_structure *structure);

#endif
