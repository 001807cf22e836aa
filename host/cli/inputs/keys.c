#include "cli/inputs/keys.h"

#include "cli/frame/numbers.h"

#include <inttypes.h>
#include <math.h>

enum {
    MOST_KEYS_EXAMINED =
        16 /* of those that are unknown; each is compared with all that are known */
};

static bool is_combining_mark(uint32_t code)
{
    return (code >= 0x300 && code < 0x370) || code == 0x3099 || code == 0x309a;
}

/* Removes one character of a text that is not empty, with the combining marks that follow it. */
static io_text take_letter(io_text *text, int *mark_count)
{
    io_text letter = {text->data, 0};
    for (*mark_count = -1; text->length > 0; ++*mark_count) {
        uint32_t code = 0;
        size_t length = io_decode_character(*text, &code);
        if (letter.length > 0 && !is_combining_mark(code))
            break;
        letter.length += length > 0 ? length : 1;
        *text = io_text_after(*text, length > 0 ? length : 1);
    }
    return letter;
}

/* Whether the texts differ only where one has combining marks, and the other a letter beyond ASCII
 * with fewer. Unicode's tables would be needed to say that the two are the same letter. */
static bool may_differ_by_composition(io_text a, io_text b)
{
    while (a.length > 0 && b.length > 0) {
        int a_marks = 0, b_marks = 0;
        io_text a_letter = take_letter(&a, &a_marks), b_letter = take_letter(&b, &b_marks);
        io_text composed = a_marks < b_marks ? a_letter : b_letter;
        if (!io_texts_equal(a_letter, b_letter) &&
            (a_marks == b_marks || io_character_length(composed) == 1))
            return false;
    }
    return a.length + b.length == 0;
}

/* A whole number without the zeros that do not change it: 7 for 007 and for 7.0. */
static io_text without_idle_zeros(io_text key)
{
    while (io_count_digits(key) > 1 && key.data[0] == '0')
        key = io_text_after(key, 1);
    io_text whole = key;
    while (io_last_of(whole) == '0')
        whole.length--;
    bool has_point = whole.length > 1 && (io_last_of(whole) == '.' || io_last_of(whole) == ',') &&
                     io_is_digit(whole.data[whole.length - 2]);
    return has_point ? (io_text){key.data, whole.length - 1} : key;
}

/* Why two keys that look alike do not match; NULL if they do not look alike. */
static const char *explain_difference(io_text a, io_text b)
{
    if (io_texts_equal(without_idle_zeros(a), without_idle_zeros(b)))
        return "keys are compared as text, not as numbers, so write them alike (pandas writes 7.0 "
               "for 7 once a key is missing, unless the column is Int64)";
    if (io_texts_equal_any_case(io_trim(a), io_trim(b)))
        return "keys are compared as text, in which letter case and quoted spaces count";
    if (may_differ_by_composition(a, b))
        return "one has a decomposed accent, which is a character of its own, and keys are "
               "compared as text; save both files in one Unicode form, such as NFC";
    return NULL;
}

/* Notes the first unknown key, and the first that looks like a known one. */
static void note_unknown(const function_table *table, const io_info *functions,
                         const io_info *points, int64_t row, io_text key, key_matches *matches)
{
    if (matches->examined_count++ == 0)
        note("%s: row %" PRId64 " (counting from 0) is the first whose key, '%s', is not in %s",
             points->name, row, io_excerpt_of(key).string, functions->name);
    for (int32_t i = 0; i < table->keys.count; i++) {
        io_text known = indexed_text(&table->keys, i);
        const char *cause = explain_difference(key, known);
        if (cause == NULL)
            continue;
        note("%s has the key '%s' and %s has '%s': %s", points->name, io_excerpt_of(key).string,
             functions->name, io_excerpt_of(known).string, cause);
        matches->examined_count = MOST_KEYS_EXAMINED;
        return;
    }
}

static exit_status copy_origins(const function_table *table, int label_count, key_matches *matches)
{
    io_block *block = &matches->functions;
    const int32_t *keys = matches->keys.data;
    int64_t *rows = buffer_fit(&matches->rows, (size_t)block->count * sizeof *rows);
    io_text *labels =
        buffer_fit(&matches->labels, (size_t)(block->count * label_count) * sizeof *labels);
    if (rows == NULL || labels == NULL)
        return fail_memory();
    block->rows = rows;
    block->labels = labels;
    for (int64_t i = 0; i < block->count; i++) {
        rows[i] = keys[i] >= 0 ? table->functions.rows[keys[i]] : -1;
        for (int j = 0; j < label_count; j++)
            *labels++ = keys[i] >= 0 ? table->functions.labels[(int64_t)keys[i] * label_count + j]
                                     : io_text_of("");
    }
    return EXIT_DONE;
}

static exit_status copy_extra(const void *values, int extra, key_matches *matches)
{
    io_block *block = &matches->functions;
    const int32_t *keys = matches->keys.data;
    horner_type real = io_real_type(block->type);
    void *own = buffer_fit(&matches->extras[extra], (size_t)block->count * horner_type_size(real));
    if (own == NULL)
        return fail_memory();
    block->extras[extra] = own;
    for (int64_t i = 0; i < block->count; i++)
        set_number(real, own, i,
                   keys[i] >= 0 ? get_number(real, values, keys[i]) : (number){NAN, 0});
    return EXIT_DONE;
}

static exit_status copy_coefficients(const function_table *table, key_matches *matches)
{
    io_block *block = &matches->functions;
    const int32_t *keys = matches->keys.data;
    size_t size = horner_type_size(block->type), row_bytes = (size_t)block->stride * size;
    char *row = block->values = buffer_fit(&matches->values, (size_t)block->count * row_bytes);
    if (row == NULL)
        return fail_memory();
    memset(row, 0, (size_t)block->count * row_bytes);
    for (int64_t i = 0; i < block->count; i++, row += row_bytes) {
        if (keys[i] < 0) {
            set_number(block->type, row, 0, (number){NAN, 0});
            continue;
        }
        const int64_t *starts = table->starts + keys[i];
        memcpy(row, table->coefficients + (size_t)starts[0] * size,
               (size_t)(starts[1] - starts[0]) * size);
    }
    return EXIT_DONE;
}

exit_status match_keys(const function_table *table, const io_info *functions, const io_info *points,
                       const span *rows, bool copies_polynomials, key_matches *matches)
{
    int32_t *keys = buffer_fit(&matches->keys, (size_t)rows->count * sizeof *keys);
    if (keys == NULL)
        return fail_memory();
    for (int64_t i = 0; i < rows->count; i++) {
        io_text key =
            rows->block->labels[(rows->start + i) * points->label_count + points->key_label];
        keys[i] = find_in_index(&table->keys, key);
        if (keys[i] < 0 && matches->examined_count < (key.length > 0 ? MOST_KEYS_EXAMINED : 1))
            note_unknown(table, functions, points, io_row_number(rows->block, rows->start + i), key,
                         matches);
    }
    matches->functions = (io_block){.count = rows->count,
                                    .type = table->functions.type,
                                    .degree = table->functions.degree,
                                    .stride = table->functions.degree + 1,
                                    .power_stride = 1};
    exit_status status = copy_origins(table, functions->label_count, matches);
    for (int extra = 0; extra < EXTRA_COUNT && status == EXIT_DONE; extra++) {
        const void *values = copies_polynomials && is_mapping(extra)
                                 ? table->mappings[extra]
                                 : table->functions.extras[extra];
        if (values != NULL)
            status = copy_extra(values, extra, matches);
    }
    return status == EXIT_DONE && copies_polynomials ? copy_coefficients(table, matches) : status;
}

void free_matches(key_matches *matches)
{
    buffer_free(&matches->keys);
    buffer_free(&matches->rows);
    buffer_free(&matches->labels);
    buffer_free(&matches->values);
    for (int extra = 0; extra < EXTRA_COUNT; extra++)
        buffer_free(&matches->extras[extra]);
}
