/* The layout of CURVE_TABLE, in the words of kernels/table/interface.h.
 *
 * Each function cuts the line into cells, of which each lies in one piece or in none. A row finds
 * its cell's record, which leads to coefficients. A task on a curve has the curve's highest degree,
 * and its `mapped` says which words of a mapping matter. */
#ifndef HORNER_KERNELS_CURVE_INTERFACE_H
#define HORNER_KERNELS_CURVE_INTERFACE_H

#include "kernels/interface.h"
#include "kernels/table/interface.h"

/* Coefficients lie in blocks of this many, lowest first, with zeros to fill the last. */
enum {
    BLOCK_WORDS = 4
};

/* The table starts with a block for each row status, so that a cell without a piece has
 * coefficients too, and their address tells its status. That of ROW_OK holds zeros, and the others
 * NaN. */
enum {
    ZERO_BLOCK = ROW_OK * BLOCK_WORDS,
    CURVE_HEAD = 16 * BLOCK_WORDS
};

/* Whole numbers. */
enum {
    CURVE_FUNCTION_COUNT = CURVE_HEAD,
    CURVE_HAS_RANGES,
    /* An entry for each function, and a last one for unknown keys. With ranges it is the header of
     * a search index, which neighbours with the same edges share; without, the record of the
     * function's one cell. */
    CURVE_FUNCTIONS = CURVE_HEAD + BLOCK_WORDS
};

/* The spare words of a function's index. */
enum {
    FUNCTION_CELLS = INDEX_SPARE, /* the address of its first record */
    FUNCTION_EDGE_COUNT
};

/* A cell's record. */
enum {
    CELL_COEFFICIENTS, /* an address */
    CELL_DEGREE,       /* whole */
    CELL_OFFSET,
    CELL_SCALE,
    CELL_WORDS
};

/* Under MAPPED_BY_DOMAIN, the block before a piece's coefficients. */
enum {
    PIECE_OFFSET_TAIL,
    PIECE_SCALE_TAIL
};

#endif
