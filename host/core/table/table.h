/* Builds a table from which kernels gather: words that are each a real of one precision, or a whole
 * number of the same width. An address counts words from the start. */
#ifndef HORNER_CORE_TABLE_H
#define HORNER_CORE_TABLE_H

#include "common/task.h"

#include <string.h>

/* All zero but for the precision is the empty table. Its owner frees `words`. */
typedef struct word_table {
    precision precision;
    char *words;
    int64_t count, capacity;
} word_table;

/* Appends `count` words of zero bits, and returns the address of the first, which is a multiple of
 * 4. Returns -1 if there is no memory, or if an address would reach 2^31. */
int64_t table_append(word_table *table, int64_t count);

/* The same, but the caller must set every word. */
int64_t table_append_unset(word_table *table, int64_t count);

/* Makes room for `capacity` words in all if it can, so that appending need not move the table. */
void table_reserve(word_table *table, int64_t capacity);

/* As malloc, for an array that may be large and will be filled at once. It starts on a cache line,
 * and a large one lies on huge pages, since page faults would take longer than the filling. */
void *allocate_large(size_t bytes);

static inline int64_t table_whole(const word_table *table, int64_t address)
{
    int64_t wide;
    int32_t narrow;
    if (table->precision == PRECISION_F64) {
        memcpy(&wide, table->words + 8 * address, 8);
        return wide;
    }
    memcpy(&narrow, table->words + 4 * address, 4);
    return narrow;
}

static inline double table_real(const word_table *table, int64_t address)
{
    return real_in(table->precision, table->words, address);
}

static inline void table_set_real(const word_table *table, int64_t address, double value)
{
    if (table->precision == PRECISION_F64)
        memcpy(table->words + 8 * address, &value, 8);
    else
        memcpy(table->words + 4 * address, &(float){(float)value}, 4);
}

static inline void table_set_whole(const word_table *table, int64_t address, int64_t value)
{
    if (table->precision == PRECISION_F64)
        memcpy(table->words + 8 * address, &value, 8);
    else
        memcpy(table->words + 4 * address, &(int32_t){(int32_t)value}, 4);
}

static inline operand words_operand(const word_table *table)
{
    return table_operand(table->words, real_size(table->precision), table->count);
}

/* For a table that is finished, so that a device may keep it under that serial number. */
static inline task_table lasting_table(const word_table *table, uint64_t serial)
{
    return (task_table){serial,
                        {table->words, (size_t)(table->count * real_size(table->precision))}};
}

#endif
