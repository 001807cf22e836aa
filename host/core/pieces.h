/* Sends each row of a piecewise function to its piece, so that the ordinary kernels can run it. */
#ifndef HORNER_CORE_PIECES_H
#define HORNER_CORE_PIECES_H

#include "core/chunks.h"

enum {
    NO_PIECE = -1
};

/* The number line, cut at `edges` into cells that each belong to one piece or to none. Cell i is
 * [edges[i], edges[i + 1]); the first edge is minus infinity and the last is infinity. */
typedef struct piece_map {
    int64_t piece_count, cell_count;
    double *edges;
    int64_t *pieces;
} piece_map;

/* Piece i claims the closed interval [claims[2i], claims[2i+1]], or nothing if an end is NaN; the
 * lowest piece wins. Call piece_map_free after a failure too. */
horner_status piece_map_make(horner_context *context, const double *claims, int64_t piece_count,
                             piece_map *map);
void piece_map_free(piece_map *map);

/* Runs some rows on one piece, whose coefficients it has yet to select. NO_PIECE gets the rest,
 * and points that are not finite. */
typedef horner_status piece_function(horner_context *context, const task *rows, int64_t piece,
                                     const void *settings);

/* Splits a chunk of one line by its points. */
horner_status run_by_piece(horner_context *context, const task *chunk, const piece_map *map,
                           piece_function *run, const void *settings);

/* `rows` with the coefficients of one piece. */
task with_piece(const task *rows, const horner_polynomials *polynomials, int64_t piece);

#endif
