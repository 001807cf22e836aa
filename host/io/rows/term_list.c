#include "io/rows/term_list.h"

#include <stdlib.h>

static bool fail_too_many(const io_reader *reader, io_error *error)
{
    return io_fail(error, IO_FAULT_DATA, "%s: the terms are beyond the limit of %d",
                   reader->info.name, HORNER_MAX_TERMS);
}

static bool append_key(io_reader *reader, io_term_key key, io_error *error)
{
    const io_variables *variables = &reader->options.variables;
    for (int v = 0; v < variables->count; v++)
        io_buffer_append(&reader->term_powers, &(int32_t){io_power_in_key(variables, key, v)},
                         sizeof(int32_t));
    io_buffer_append(&reader->term_keys, &key, sizeof key);
    reader->info.term_powers = (const int32_t *)reader->term_powers.data;
    return !(reader->term_powers.failed || reader->term_keys.failed) || io_fail_memory(error);
}

bool io_add_row_term(io_reader *reader, io_term_key key, io_error *error)
{
    reader->layout.width = (int64_t)(reader->term_keys.length / sizeof key) + 1;
    return reader->layout.width <= HORNER_MAX_TERMS ? append_key(reader, key, error)
                                                    : fail_too_many(reader, error);
}

static int by_key(const void *left, const void *right)
{
    io_term_key a = *(const io_term_key *)left, b = *(const io_term_key *)right;
    return (a > b) - (a < b);
}

void io_sort_term_keys(io_buffer *keys)
{
    if (keys->length > 0)
        qsort(keys->data, keys->length / sizeof(io_term_key), sizeof(io_term_key), by_key);
}

bool io_check_terms_differ(const io_reader *reader, io_error *error)
{
    io_buffer sorted = {0}, name = {0};
    io_buffer_append(&sorted, reader->term_keys.data, reader->term_keys.length);
    io_sort_term_keys(&sorted);
    const io_term_key *keys = (const io_term_key *)sorted.data;
    for (size_t i = 1; name.length == 0 && i < sorted.length / sizeof *keys; i++)
        if (keys[i] == keys[i - 1])
            io_print_term_name(&reader->options.variables, keys[i], &name);
    bool done = !(sorted.failed || name.failed) || io_fail_memory(error);
    if (name.length > 0)
        done = io_fail(error, IO_FAULT_USAGE, "%s: the term %s is named twice", reader->info.name,
                       io_buffer_string(&name));
    io_buffer_free(&sorted);
    io_buffer_free(&name);
    return done;
}

bool io_add_section(io_reader *reader, const io_term_key *keys, size_t count, int64_t end_row,
                    io_error *error)
{
    io_section section = {(int64_t)(reader->term_keys.length / sizeof *keys), end_row};
    io_buffer_append(&reader->sections, &section, sizeof section);
    bool done = count <= HORNER_MAX_TERMS ? !reader->sections.failed || io_fail_memory(error)
                                          : fail_too_many(reader, error);
    for (size_t i = 0; done && i < count; i++)
        done = append_key(reader, keys[i], error);
    if ((int64_t)count - 1 > reader->info.degree)
        reader->info.degree = (int64_t)count - 1;
    return done;
}

io_section io_section_of(const io_reader *reader, int64_t row)
{
    const io_section *sections = (const io_section *)reader->sections.data;
    size_t low = 0, high = reader->sections.length / sizeof *sections;
    if (high == 0)
        return (io_section){0, INT64_MAX};
    for (high--; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (row < sections[middle].end_row)
            high = middle;
        else
            low = middle + 1;
    }
    return sections[low];
}

bool io_add_listed_terms(io_reader *reader, int64_t width, io_error *error)
{
    for (io_text list = io_text_of(reader->options.terms); list.data;) {
        io_text name = io_take_until(&list, ',');
        io_term_key key = 0;
        if (!io_read_term_name(&reader->options.variables, name, &key))
            return io_fail(error, IO_FAULT_USAGE,
                           "--terms: '%s' is not 1, or a product of powers, up to %d, of the "
                           "--variables",
                           io_excerpt_of(name).string, HORNER_MAX_POWER);
        if (!io_add_row_term(reader, key, error))
            return false;
    }
    if (!io_check_terms_differ(reader, error))
        return false;
    return reader->layout.width == width ||
           io_fail(error, IO_FAULT_USAGE, "--terms names %lld terms, and %s has %lld coefficients",
                   (long long)reader->layout.width, reader->info.name, (long long)width);
}

bool io_add_table_terms(io_reader *reader, const int64_t *extents, io_error *error)
{
    const io_variables *variables = &reader->options.variables;
    int64_t count = 1;
    for (int v = 0; v < variables->count; v++) {
        if (extents[v] > HORNER_MAX_POWER + 1)
            return io_fail(error, IO_FAULT_DATA,
                           "%s: the power %lld of %s is beyond the limit of %d", reader->info.name,
                           (long long)extents[v] - 1, variables->names[v], HORNER_MAX_POWER);
        count *= extents[v];
    }
    if (count > HORNER_MAX_TERMS)
        return fail_too_many(reader, error);
    for (int64_t term = 0; term < count; term++) {
        int64_t rest = reader->order == IO_ORDER_DESCENDING ? count - 1 - term : term;
        io_term_key key = 0;
        for (int v = variables->count - 1; v >= 0; rest /= extents[v--])
            key |= io_key_of_power(variables, v, (int)(rest % extents[v]));
        if (!io_add_row_term(reader, key, error))
            return false;
    }
    return true;
}
