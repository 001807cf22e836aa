/* The steps by which create.c makes a curve. */
#ifndef HORNER_CORE_CURVE_MAKING_H
#define HORNER_CORE_CURVE_MAKING_H

#include "core/curve/curve.h"

/* A long curve is made on all threads, each of which takes this many pieces at a time. */
enum {
    PIECES_A_SHARE = 1 << 15
};

/* ---- source.c: the caller's description, checked and then read a piece at a time ---- */

typedef struct curve_source {
    horner_polynomials pieces;
    horner_curve_options options; /* with function_count set */
    given_mapping mapping;
    precision precision;
} curve_source;

horner_status read_curve_source(horner_context *context, const horner_polynomials *pieces,
                                const horner_curve_options *options, curve_source *source);

/* The first piece of a function; that of one past the last is the number of pieces. */
int64_t source_first_piece(const curve_source *source, int64_t function);

/* Without leading zeros. */
int64_t source_degree(const curve_source *source, int64_t piece);
double source_coefficient(const curve_source *source, int64_t piece, int64_t k);
double source_mapping_number(const curve_source *source, int64_t piece, int which); /* 0 or 1 */
task_mapping source_mapping(const curve_source *source, int64_t piece);

/* One end of a piece's range, rounded to the precision; infinite if there are no ranges. */
double source_end(const curve_source *source, int64_t piece, bool is_high);

/* See meets_if_shifted in horner_curve_summary. It is judged from the first knots. */
bool source_meets_if_shifted(const curve_source *source);

/* ---- cells.c: the kernels' table; see kernels/curve/interface.h ---- */

/* Starts the table, with an entry for each function and then `coefficient_words` that are not set.
 * Returns the address of the first coefficient word, or -1 if there is no room. */
int64_t start_table(horner_curve *curve, int64_t coefficient_words);

/* Fills the functions' entries from the finished pieces. False if there is no room. */
bool add_cells(horner_curve *curve, int threads);

#endif
