#include "core/table/table.h"

#include <stdlib.h>
#include <sys/mman.h>

enum {
    CACHE_LINE = 64,
    HUGE_PAGE = 2 << 20
};

void *allocate_large(size_t bytes)
{
    bool is_large = bytes >= 2 * (size_t)HUGE_PAGE;
    void *memory = NULL;
    if (posix_memalign(&memory, is_large ? HUGE_PAGE : CACHE_LINE, bytes) != 0)
        return NULL;
#ifdef MADV_HUGEPAGE
    if (is_large)
        madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return memory;
}

void table_reserve(word_table *table, int64_t capacity)
{
    if (table->words != NULL && capacity <= table->capacity)
        return;
    size_t size = (size_t)real_size(table->precision);
    capacity = smaller(capacity, INT32_MAX) / CACHE_LINE * CACHE_LINE + CACHE_LINE;
    char *words = allocate_large((size_t)capacity * size);
    if (words == NULL)
        return;
    if (table->words != NULL)
        memcpy(words, table->words, (size_t)table->count * size);
    free(table->words);
    table->words = words;
    table->capacity = capacity;
}

int64_t table_append_unset(word_table *table, int64_t count)
{
    size_t size = (size_t)real_size(table->precision);
    int64_t first = (table->count + 3) / 4 * 4;
    if (count > INT32_MAX - first)
        return -1;
    if (table->words == NULL || first + count > table->capacity)
        table_reserve(table, first + count + table->capacity);
    if (table->words == NULL || first + count > table->capacity)
        return -1;
    memset(table->words + (size_t)table->count * size, 0, (size_t)(first - table->count) * size);
    table->count = first + count;
    return first;
}

int64_t table_append(word_table *table, int64_t count)
{
    int64_t size = real_size(table->precision);
    int64_t first = table_append_unset(table, count);
    if (first >= 0)
        memset(table->words + first * size, 0, (size_t)(count * size));
    return first;
}
