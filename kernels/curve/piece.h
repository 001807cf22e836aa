/* Finds each lane's piece of a prepared curve, and gathers its coefficients; see interface.h. */
#ifndef HORNER_KERNELS_CURVE_PIECE_H
#define HORNER_KERNELS_CURVE_PIECE_H

#include "kernels/arithmetic/mapping.h"
#include "kernels/curve/interface.h"
#include "kernels/table/search.h"

typedef struct lane_piece {
    vbits coefficients, degree;
    mapping map;
} lane_piece;

FUNCTION int64_t curve_word(const kernel_job *job, int64_t address)
{
    return (int64_t)((GLOBAL const real_word *)table_of(job, CURVE_TABLE))[address];
}

FUNCTION int64_t first_lane(vbits words)
{
#if LANES == 1
    return (int64_t)words;
#elif defined(__OPENCL_VERSION__)
    return (int64_t)words.s0;
#else
    return (int64_t)words[0];
#endif
}

/* The block at each lane's address. Pass a constant for `is_one_address`. */
FUNCTION void read_block(const kernel_job *job, vbits addresses, bool is_one_address,
                         vreal words[BLOCK_WORDS])
{
    GLOBAL const real *table = table_of(job, CURVE_TABLE);
    if (is_one_address) {
        GLOBAL const real_word *block = (GLOBAL const real_word *)table + first_lane(addresses);
        UNROLLED for (int word = 0; word < BLOCK_WORDS; word++) words[word] =
            vreal_of(splat_bits(block[word]));
        return;
    }
    lane_addresses at = addresses_of(addresses);
    gather_four(table, &at, words);
}

/* ---- A row's function: its key, or the number of functions if that names none ---- */

FUNCTION bool lanes_share_function(const kernel_job *job)
{
    return !has_operand(job, KEYS) || is_shared(job, KEYS);
}

/* Where the lanes share one. A row's components are the functions from that of its key on. */
FUNCTION int64_t shared_function(const kernel_job *job, place at, int64_t component)
{
    if (!has_operand(job, KEYS))
        return 0;
    int64_t key = ((GLOBAL const int32_t *)job->operands[KEYS])[element_index(job, KEYS, at, 0)];
    int64_t count = curve_word(job, CURVE_FUNCTION_COUNT);
    return key >= 0 && key < count ? key + component : count;
}

FUNCTION vbits functions_of_lanes(const kernel_job *job, place at)
{
    vbits key = load_int32(job, KEYS, at);
    vbits count = splat_bits((real_word)curve_word(job, CURVE_FUNCTION_COUNT));
    return choose_bits(bits_less(key, count), key, count);
}

/* ---- Its cell and its piece ---- */

FUNCTION int64_t index_address(int64_t function)
{
    return CURVE_FUNCTIONS + function * INDEX_WORDS;
}

FUNCTION vbits cell_address(const kernel_job *job, place at, int64_t component, vreal x)
{
    GLOBAL const real *table = table_of(job, CURVE_TABLE);
    bool is_shared_function = lanes_share_function(job);
    vbits function = is_shared_function ? splat_bits((real_word)shared_function(job, at, component))
                                        : functions_of_lanes(job, at);
    if (!curve_word(job, CURVE_HAS_RANGES))
        return splat_bits(CURVE_FUNCTIONS) + function * splat_bits(CELL_WORDS);
    index_header index;
    if (is_shared_function)
        index = shared_index(table, index_address(shared_function(job, at, component)));
    else
        index =
            gathered_index(table, splat_bits(CURVE_FUNCTIONS) + function * splat_bits(INDEX_WORDS));
    return bits_of(index.words[FUNCTION_CELLS]) +
           find_cell(table, &index, x) * splat_bits(CELL_WORDS);
}

/* The mapping's floor is left to the caller: only a bound needs it. Pass a constant for
 * `is_one_cell`. */
FUNCTION lane_piece piece_of_cell(const kernel_job *job, vbits records, bool is_one_cell)
{
    vreal words[CELL_WORDS];
    read_block(job, records, is_one_cell, words);
    lane_piece piece;
    piece.coefficients = bits_of(words[CELL_COEFFICIENTS]);
    piece.degree = bits_of(words[CELL_DEGREE]);
    piece.map = shared_mapping(job);
    piece.map.offset = words[CELL_OFFSET];
    piece.map.scale = words[CELL_SCALE];
    if (piece.map.kind == MAPPED_BY_DOMAIN) {
        read_block(job, piece.coefficients - splat_bits(BLOCK_WORDS), is_one_cell, words);
        piece.map.offset_tail = words[PIECE_OFFSET_TAIL];
        piece.map.scale_tail = words[PIECE_SCALE_TAIL];
    }
    return piece;
}

FUNCTION lane_piece find_piece(const kernel_job *job, place at, vreal x)
{
    return piece_of_cell(job, cell_address(job, at, 0, x), false);
}

FUNCTION vbits higher_degree(vbits a, vbits b)
{
    return choose_bits(bits_less(a, b), b, a);
}

FUNCTION int64_t highest_lane(vbits degrees)
{
    lane_addresses lanes = addresses_of(degrees);
    real_word highest = 0;
    UNROLLED for (int lane = 0; lane < LANES; lane++) highest =
        lanes.of[lane] > highest ? lanes.of[lane] : highest;
    return (int64_t)highest;
}

/* The address of coefficient k. Above a lane's degree it is that of zeros, which change no bit. */
FUNCTION vbits coefficient_address(const lane_piece *piece, int64_t k)
{
    vbits index = splat_bits((real_word)k);
    return choose_bits(bits_less(piece->degree, index), splat_bits(ZERO_BLOCK),
                       piece->coefficients + index);
}

FUNCTION vmask has_status(const lane_piece *piece, int status)
{
    return bits_equal(piece->coefficients, splat_bits((real_word)status * BLOCK_WORDS));
}

/* The status of a row whose input or cell is at fault, and elsewhere `otherwise`. */
FUNCTION vreal status_in_piece(const lane_piece *piece, vreal x, vreal otherwise)
{
    vreal status = choose(has_status(piece, ROW_OUT_OF_RANGE), splat(ROW_OUT_OF_RANGE), otherwise);
    status =
        choose(has_status(piece, ROW_INVALID) | mask_not(is_finite(x)), splat(ROW_INVALID), status);
    return choose(has_status(piece, ROW_UNKNOWN_KEY), splat(ROW_UNKNOWN_KEY), status);
}

#endif
