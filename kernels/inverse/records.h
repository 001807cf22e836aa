/* Finds the records of a tile's targets in a prepared inverse, and reads their words.
 *
 * Every way gives the same words. Gathering serves any tile, but is slowest. Its words are stored
 * until they are needed, so that the loads from a large table overlap; the other ways read each
 * word where it is used. */
#ifndef HORNER_KERNELS_INVERSE_RECORDS_H
#define HORNER_KERNELS_INVERSE_RECORDS_H

#include "kernels/inverse/interface.h"
#include "kernels/inverse/quarters.h"

/* With one lane, coefficients are read from the table at each step, to save registers. */
#define HOLDS_COEFFICIENTS (GATHERS && LANES > 1)
/* One piece has a small table. With AVX2 it is quicker to gather its words where they are used, and
 * never to ask which way a tile takes. */
#define GATHERS_AT_USE (!GATHERS && HAS_QUARTERS)
enum {
    HELD_WORDS = !GATHERS              ? STRETCH_WORDS
                 : !HOLDS_COEFFICIENTS ? RECORD_COEFFICIENTS
                                       : RECORD_COEFFICIENTS + MOST_PREPARED_DEGREE + 1
};

enum {
    GATHERED,
    IN_ONE_RECORD, /* as the targets of a grid or of a slow signal mostly are */
    IN_NARROW_WINDOW,
    IN_WIDE_WINDOW
};

typedef struct tile_records {
    int way;
    GLOBAL const real *source; /* the one record, the window, or the table */
#if GATHERS_AT_USE
    union {
        vbits cells[CHAINS];
        lane_addresses addresses[CHAINS]; /* the same, for scalar loads */
    };
#else
    vbits cells[CHAINS]; /* addresses of records, or paths through the window */
#endif
    /* A piece's words are always here, since every step needs them. */
    vreal held[HELD_WORDS][CHAINS];
} tile_records;

/* One word of the records of `count` chains from `base` on. Pass a constant for `count`. */
FUNCTION void read_words(const tile_records *records, int64_t word, int base, int count,
                         vreal words[CHAINS])
{
#if GATHERS_AT_USE
    /* The compiler shares the loads of neighbouring words, and drops those that are not needed. */
    EACH_CHAIN (i, count) {
        vreal four[4];
        gather_four(records->source + word / 4 * 4, &records->addresses[base + i], four);
        words[i] = four[word % 4];
    }
    return;
#elif HAS_WINDOWS
    if (records->way == IN_NARROW_WINDOW) {
        read_window(records->source, false, word, records->cells + base, count, words);
        return;
    }
    if (records->way == IN_WIDE_WINDOW) {
        read_window(records->source, true, word, records->cells + base, count, words);
        return;
    }
#endif
    if (LANES > 1 && records->way == IN_ONE_RECORD) {
        EACH_CHAIN (i, count)
            words[i] = splat(records->source[word]);
        return;
    }
    EACH_CHAIN (i, count)
        words[i] = records->held[word][base + i];
}

FUNCTION vreal read_word(const tile_records *records, int64_t word, int c)
{
    vreal words[CHAINS];
    read_words(records, word, c, 1, words);
    return words[0];
}

FUNCTION vreal record_coefficient(const kernel_job *job, place first, const tile_records *records,
                                  int c, int64_t k)
{
    (void)job, (void)first, (void)records, (void)c;
#if !GATHERS
    return load_coefficient(job, first, k, true);
#elif HOLDS_COEFFICIENTS
    return records->held[RECORD_COEFFICIENTS + k][c];
#else
    return table_of(job, CURVE_TABLE)[records->cells[c] + RECORD_COEFFICIENTS + k];
#endif
}

FUNCTION vbits find_record(const kernel_job *job, place at, vreal y)
{
    GLOBAL const real *table = table_of(job, CURVE_TABLE);
    index_header index = shared_index(table, 0);
    if (GATHERS && has_operand(job, KEYS)) {
        /* The index after the last function's serves unknown keys. */
        vbits key = load_int32(job, KEYS, at);
        vbits count = splat_bits((real_word)job->arguments.integers[FUNCTION_COUNT]);
        index = gathered_index(table, choose_bits(bits_less(key, count), key, count) *
                                          splat_bits(INDEX_WORDS));
    }
    vbits words = splat_bits((real_word)RECORD_WORDS(GATHERS, job->arguments.degree));
    return find_cell(table, &index, y) * words + bits_of(index.words[INDEX_RECORDS]);
}

/* The words of a piece that a tile needs: from this one up to end_of_piece. */
FUNCTION int64_t start_of_piece(const kernel_job *job)
{
    return job->arguments.mapped != NOT_MAPPED ? RECORD_MAPPING : RECORD_COEFFICIENTS;
}

FUNCTION int64_t end_of_piece(const kernel_job *job)
{
    return HOLDS_COEFFICIENTS ? RECORD_COEFFICIENTS + job->arguments.degree + 1 : HELD_WORDS;
}

FUNCTION void gather_words(GLOBAL const real *table, const lane_addresses *addresses, int64_t first,
                           tile_records *records, int c)
{
    vreal words[4];
    gather_four(table + first, addresses, words);
    UNROLLED for (int i = 0; i < 4; i++) records->held[first + i][c] = words[i];
}

FUNCTION void gather_records(const kernel_job *job, tile_records *records)
{
    GLOBAL const real *table = table_of(job, CURVE_TABLE);
    EACH_GROUP (c, 1) {
        lane_addresses addresses = addresses_of(records->cells[c]);
        UNROLLED for (int word = 0; word < STRETCH_WORDS; word += 4)
            gather_words(table, &addresses, word, records, c);
#if HOLDS_COEFFICIENTS
        for (int64_t word = start_of_piece(job); word < end_of_piece(job); word += 4)
            gather_words(table, &addresses, word, records, c);
#elif GATHERS
        gather_words(table, &addresses, RECORD_MAPPING, records, c);
#endif
    }
}

/* Sets `cells` to the addresses of the records. */
FUNCTION void find_addresses(const kernel_job *job, place first, const vreal y[CHAINS],
                             tile_records *records)
{
#if HAS_QUARTERS
    const real *table = table_of(job, CURVE_TABLE);
    const index_header index = shared_index(table, 0);
    const real *window = table + bits_of(index.words[INDEX_WINDOW])[0];
    if (!has_operand(job, KEYS) && window[WINDOW_IS_WIDE] == 0) {
        const quarter_edges edges = edges_of_quarters(window);
        const int words = RECORD_WORDS(GATHERS, (int)job->arguments.degree);
        EACH_CHAIN (c, CHAINS)
            records->cells[c] =
                find_in_quarters(&edges, y[c], words) + bits_of(index.words[INDEX_RECORDS]);
        return;
    }
#endif
    EACH_GROUP (c, 1)
        records->cells[c] = find_record(job, chain_place(first, c), y[c]);
}

FUNCTION void look_in_index(const kernel_job *job, place first, const vreal y[CHAINS],
                            tile_records *records)
{
    find_addresses(job, first, y, records);
    real_word address = addresses_of(records->cells[0]).of[0];
    vbits differences = splat_bits(0);
    EACH_CHAIN (c, CHAINS)
        differences |= records->cells[c] ^ splat_bits(address);
    bool is_one = LANES > 1 && !any_lane(mask_not(bits_equal(differences, splat_bits(0))));
    records->way = is_one ? IN_ONE_RECORD : GATHERED;
    records->source = table_of(job, CURVE_TABLE) + address;
}

/* Returns false if there is no window, or some target lies outside it. */
FUNCTION bool look_in_window(const kernel_job *job, const vreal y[CHAINS], tile_records *records)
{
    (void)job, (void)y, (void)records;
#if HAS_WINDOWS
    GLOBAL const real *table = table_of(job, CURVE_TABLE);
    GLOBAL const real *window = table + ((GLOBAL const real_word *)table)[INDEX_WINDOW];
    if (has_operand(job, KEYS) || !fit_window(window, y))
        return false;
    records->way = window[WINDOW_IS_WIDE] != 0 ? IN_WIDE_WINDOW : IN_NARROW_WINDOW;
    records->source = window;
    find_window_paths(window, y, records->cells);
#endif
    return HAS_WINDOWS;
}

FUNCTION void find_records(const kernel_job *job, place first, const vreal y[CHAINS],
                           tile_records *records)
{
#if GATHERS_AT_USE
    find_addresses(job, first, y, records);
    records->source = table_of(job, CURVE_TABLE);
    KEEP_IN_MEMORY(records->addresses);
    return;
#endif
    if (!look_in_window(job, y, records))
        look_in_index(job, first, y, records);
    if (LANES == 1 || records->way == GATHERED) {
        gather_records(job, records);
        return;
    }
    for (int64_t word = start_of_piece(job); word < end_of_piece(job); word++)
        read_words(records, word, 0, CHAINS, records->held[word]);
}

#endif
