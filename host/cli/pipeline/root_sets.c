#include "cli/pipeline/root_sets.h"

#include "cli/pipeline/verification.h"

#include <float.h>
#include <math.h>
#include <string.h>

const char *const root_column_names[ROOT_COLUMN_COUNT] = {"re", "im", "multiplicity", "error"};

layout lay_out_root_sets(horner_type precision, bool real_only, int64_t width)
{
    horner_type type = real_only ? precision : io_complex_type(precision);
    return (layout){.fields = {[ROOT_VALUES] = {.width = width, .type = type},
                               [ROOT_ERRORS] = {.width = width, .type = precision},
                               [ROOT_MULTIPLICITIES] = {.width = width, .is_integer = true},
                               [ROOT_COUNTS] = {.width = 1, .is_integer = true}},
                    .answer = ROOT_VALUES,
                    .shows_status = true};
}

horner_root_sets root_sets_of(results *found)
{
    return (horner_root_sets){.size = sizeof(horner_root_sets),
                              .roots = field_output(found, ROOT_VALUES),
                              .errors = field_output(found, ROOT_ERRORS),
                              .multiplicities = field_output(found, ROOT_MULTIPLICITIES),
                              .counts = field_output(found, ROOT_COUNTS),
                              .statuses = status_output(found),
                              .nearly_real_rows = &found->nearly_real_rows,
                              .conditions = field_output(found, ROOT_CONDITIONS)};
}

int64_t root_slots_needed(const results *found)
{
    const int32_t *counts = found->arrays[ROOT_COUNTS].data;
    int64_t most = 0;
    for (int64_t row = 0; row < found->row_count; row++) {
        if (status_of_row(found, row) == HORNER_ROW_OVERFLOW && counts[row] > most)
            most = counts[row];
    }
    return most;
}

static int64_t distinct_roots(const results *found, int64_t row)
{
    const int32_t *counts = found->arrays[ROOT_COUNTS].data;
    return has_answer(status_of_row(found, row)) ? counts[row] : 0;
}

static int64_t first_slot(const results *found, int64_t row)
{
    return row * found->parts.fields[ROOT_VALUES].width;
}

static int32_t multiplicity_at(const results *found, int64_t slot)
{
    return ((const int32_t *)found->arrays[ROOT_MULTIPLICITIES].data)[slot];
}

exit_status list_root_lines(const results *found, root_lines *lines)
{
    size_t most = (size_t)(first_slot(found, found->row_count) + found->row_count);
    int64_t *rows = buffer_fit(&lines->rows, most * sizeof *rows);
    int64_t *slots = buffer_fit(&lines->slots, most * sizeof *slots);
    uint8_t *empty = buffer_fit(&lines->empty, most);
    if (rows == NULL || slots == NULL || empty == NULL)
        return fail_memory();
    int64_t line = 0;
    for (int64_t row = 0; row < found->row_count; row++) {
        int64_t count = distinct_roots(found, row);
        for (int64_t k = 0; k == 0 || k < count; k++, line++) {
            rows[line] = row;
            slots[line] = first_slot(found, row) + k;
            empty[line] = count == 0;
        }
    }
    lines->count = line;
    return EXIT_DONE;
}

void free_root_lines(root_lines *lines)
{
    buffer_free(&lines->rows);
    buffer_free(&lines->slots);
    buffer_free(&lines->empty);
}

void describe_root_columns(const results *found, const root_lines *lines, io_column *columns)
{
    static const double zero = 0;
    horner_type type = found->parts.fields[ROOT_VALUES].type;
    const char *roots = found->arrays[ROOT_VALUES].data;
    io_column slot = {
        .type = io_real_type(type), .index = lines->slots.data, .empty = lines->empty.data};
    for (int i = 0; i < ROOT_COLUMN_COUNT; i++)
        columns[i] = slot;
    columns[0].data = roots;
    if (io_is_complex(type)) {
        columns[0].stride = columns[1].stride = 2;
        columns[1].data = roots + horner_type_size(slot.type);
    } else {
        columns[1] =
            (io_column){.type = HORNER_F64, .data = &zero, .period = 1, .empty = slot.empty};
    }
    columns[2].cell = IO_CELL_INT32;
    columns[2].data = found->arrays[ROOT_MULTIPLICITIES].data;
    columns[3].data = found->arrays[ROOT_ERRORS].data;
    if (found->parts.fields[ROOT_CONDITIONS].name != NULL) {
        columns[ROOT_COLUMN_COUNT] = slot;
        columns[ROOT_COLUMN_COUNT].data = found->arrays[ROOT_CONDITIONS].data;
    }
}

void pack_roots(const results *found, int64_t width, void *array)
{
    horner_type type = io_complex_type(found->parts.fields[ROOT_VALUES].type);
    size_t size = horner_type_size(type);
    bool is_complex = type == found->parts.fields[ROOT_VALUES].type;
    for (int64_t row = 0; row < found->row_count; row++) {
        int64_t next = row * width;
        int64_t end = next + width;
        int64_t first = first_slot(found, row);
        if (is_complex && distinct_roots(found, row) == width) { /* so all are simple */
            memcpy((char *)array + (size_t)next * size,
                   (const char *)found->arrays[ROOT_VALUES].data + (size_t)first * size,
                   (size_t)width * size);
            continue;
        }
        for (int64_t slot = first; slot < first + distinct_roots(found, row); slot++) {
            number root = field_number(found, ROOT_VALUES, slot);
            for (int32_t i = multiplicity_at(found, slot); i > 0 && next < end; i--)
                set_number(type, array, next++, root);
        }
        while (next < end)
            set_number(type, array, next++, (number){NAN, NAN});
    }
}

void summarise_roots(const results *found, horner_statistics *statistics)
{
    enum {
        GROUP = 1024
    };
    double values[GROUP];
    uint8_t statuses[GROUP];
    int64_t count = 0;
    bool is_complex = io_is_complex(found->parts.fields[ROOT_VALUES].type);
    for (int64_t row = 0; row < found->row_count; row++) {
        int64_t roots = distinct_roots(found, row);
        for (int64_t k = 0; k == 0 || k < roots; k++) {
            number root = {NAN, 0};
            if (roots > 0)
                root = field_number(found, ROOT_VALUES, first_slot(found, row) + k);
            values[count] = is_complex ? hypot(root.real, root.imaginary) : root.real;
            statuses[count++] = (uint8_t)status_of_row(found, row);
            if (count == GROUP) {
                horner_statistics_add(statistics, HORNER_F64, values, statuses, count);
                count = 0;
            }
        }
    }
    horner_statistics_add(statistics, HORNER_F64, values, statuses, count);
}

/* Each disc holds a true root, which lies in one of the other set's discs too. Returns the number
 * of roots of `from`, with multiplicity. */
static int64_t match_discs(const results *from, int64_t from_row, const results *to, int64_t to_row,
                           comparison *result)
{
    int64_t total = 0;
    for (int64_t i = 0; i < distinct_roots(from, from_row); i++) {
        int64_t slot = first_slot(from, from_row) + i;
        double nearest = INFINITY;
        bool touches = false;
        for (int64_t j = 0; j < distinct_roots(to, to_row); j++) {
            int64_t other = first_slot(to, to_row) + j;
            double distance = distance_between(field_number(from, ROOT_VALUES, slot),
                                               field_number(to, ROOT_VALUES, other));
            /* A knot that stands for a crossing has NaN for its error. */
            double reach = fmax(field_number(from, ROOT_ERRORS, slot).real, 0) +
                           fmax(field_number(to, ROOT_ERRORS, other).real, 0);
            touches |= distance <= reach * (1 + 8 * DBL_EPSILON); /* this line's own rounding */
            nearest = fmin(nearest, distance);
        }
        result->agrees &= touches;
        result->difference = fmax(result->difference, isinf(nearest) ? 0 : nearest);
        total += multiplicity_at(from, slot);
    }
    return total;
}

comparison compare_root_sets(const operation *self, const row_pair *pair)
{
    (void)self;
    horner_row_status found = status_of_row(pair->found, pair->row);
    horner_row_status expected = status_of_row(pair->expected, pair->expected_row);

    /* An inexact row does not prove which of its roots are real. */
    bool is_complex = io_is_complex(pair->found->parts.fields[ROOT_VALUES].type);
    if (!is_complex && (found == HORNER_ROW_INEXACT || expected == HORNER_ROW_INEXACT))
        return (comparison){.agrees =
                                found != HORNER_ROW_INVALID && expected != HORNER_ROW_INVALID};
    if (!has_answer(found) || !has_answer(expected))
        return (comparison){.agrees = statuses_agree(found, expected)};

    comparison result = {.agrees = true};
    int64_t found_total =
        match_discs(pair->found, pair->row, pair->expected, pair->expected_row, &result);
    int64_t expected_total =
        match_discs(pair->expected, pair->expected_row, pair->found, pair->row, &result);
    result.agrees &= found_total == expected_total;
    return result;
}

stated_roots roots_of_row(const results *found, int64_t row)
{
    const field *parts = found->parts.fields;
    int64_t first = first_slot(found, row);
    return (stated_roots){
        .status = status_of_row(found, row),
        .count = ((const int32_t *)found->arrays[ROOT_COUNTS].data)[row],
        .type = parts[ROOT_VALUES].type,
        .roots = io_element_at(parts[ROOT_VALUES].type, found->arrays[ROOT_VALUES].data, first),
        .errors = io_element_at(parts[ROOT_ERRORS].type, found->arrays[ROOT_ERRORS].data, first),
        .multiplicities = (const int32_t *)found->arrays[ROOT_MULTIPLICITIES].data + first};
}

verdict judge_root_set(const operation *self, const row_pair *pair, question *asked)
{
    stated_roots stated = roots_of_row(pair->found, pair->row);
    narrow_to_roots(asked, self->options);
    return has_answer(stated.status) ? judge_roots(asked, &stated) : judge_no_root(asked);
}
