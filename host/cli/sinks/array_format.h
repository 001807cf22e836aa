/* Results as the elements of a .npy array. */
#ifndef HORNER_CLI_ARRAY_FORMAT_H
#define HORNER_CLI_ARRAY_FORMAT_H

#include "cli/pipeline/operation.h"
#include "io/npy_writer.h"

typedef struct array_format {
    io_array array; /* at most one extent is UNKNOWN */
    int64_t width;  /* elements a row */
    int64_t row_bytes;
    bool holds_roots;
    int64_t terms; /* of each polynomial, if the results are polynomials; or else 0 */
} array_format;

/* Measures the inputs if the shape cannot be left open. */
exit_status describe_array(const operation *task, inputs *given, array_format *format);

/* The bytes of `rows` rows, or INT64_MAX if that is less. */
int64_t array_bytes(const array_format *format, int64_t rows);

/* Puts the batch's elements in `elements`: by an exchange of buffers, where a field is just that.
 */
exit_status pack_array(const array_format *format, results *found, buffer *elements);

#endif
