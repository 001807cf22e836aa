/* A request holds the arguments of one call of the library. Python fills it by name, from a dict
 * of the settings that differ from the library's defaults, whose values it has checked. */
#ifndef HORNER_PYTHON_REQUEST_H
#define HORNER_PYTHON_REQUEST_H

#include "python/native/array.h"

#include <horner/horner.h>

typedef struct request {
    horner_context_options context;
    horner_polynomials polynomials;
    horner_points points;
    horner_pairing pairing;
    int32_t detail;       /* which results are returned: see `result` in operations.h */
    int32_t is_ascending; /* whether the array of coefficients starts with the lowest */
    bool is_batch;        /* whether there are several polynomials, in this call or in others */
    const horner_curve *curve;
    horner_column guesses, keys;
    horner_exact_polynomials typed; /* for numbers as typed: the offset and scale */
    int64_t nearly_real_rows;
    union {
        struct {
            horner_evaluate_options options;
            horner_evaluation results;
            int32_t derivative_alone; /* the first derivative takes the place of the values */
            int64_t component_count;
        } evaluate;
        struct {
            horner_solve_options options;
            horner_exact_solve_options typed;
            horner_solutions results;
        } solve;
        struct {
            horner_roots_options options;
            horner_exact_roots_options typed;
            horner_root_sets results;
            int64_t width; /* for a curve */
        } roots;
        horner_digits_options digits;
        struct {
            horner_curve_options options;
            horner_column ranges, starts, first_pieces;
        } creation;
    };
} request;

typedef enum setting_kind {
    SETTING_INT32, /* or an enum */
    SETTING_INT64,
    SETTING_DOUBLE,
    SETTING_TEXT,   /* from bytes */
    SETTING_COLUMN, /* from an array that broadcasts with the rows */
} setting_kind;

/* Lists of settings end with a NULL name. */
typedef struct setting {
    const char *name;
    setting_kind kind;
    size_t offset;
} setting;

/* clang-format off */
#define SETTING(name, member) {name, _Generic(((request *)0)->member, \
    int32_t: SETTING_INT32, uint32_t: SETTING_INT32, int64_t: SETTING_INT64, \
    double: SETTING_DOUBLE, const char *: SETTING_TEXT, horner_column: SETTING_COLUMN), \
    offsetof(request, member)}
/* clang-format on */

/* Takes the value of a SETTING_COLUMN, which only a batch can place. */
typedef bool column_reader(void *reader, const setting *column, PyObject *value);

/* Clears the request and applies the dict, whose names are in `own` or are those of the context and
 * the polynomials. The request borrows from the dict's values. */
bool read_request(request *self, PyObject *settings, const setting *own, column_reader *read_column,
                  void *reader);

/* The request's polynomials, whose elements are ELEMENT_TEXT. */
horner_exact_polynomials typed_polynomials(const request *self);

#endif
