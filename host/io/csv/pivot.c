#include "io/csv/pivot.h"

#include "io/csv/coefficients.h"
#include "io/csv/names.h"
#include "io/csv/record.h"
#include "io/csv/term_rows.h"
#include "io/rows/term_list.h"

#include <stdio.h>
#include <stdlib.h>

#define ORDER_OF(a, b) (((a) > (b)) - ((a) < (b)))

/* The section that is being written, in several variables; see rows/term_list.h. */
typedef struct section {
    io_buffer keys;   /* io_term_key */
    uint32_t *places; /* for each of the pivot's powers, its place among those keys, from 1; or 0 */
    size_t polynomial_count, given_count; /* the second of their terms */
} section;

enum {
    /* A section ends before its rows, padded with zeros, have this many times the numbers given, */
    MOST_PADDING = 8,
    FREE_PADDING = 1 << 14 /* and this many more. */
};

typedef struct pivot {
    io_reader *reader;
    const csv_term_layout *layout;
    csv_term_rows table;
    csv_term_row *rows;
    size_t row_count;
    uint64_t keys;   /* a bit for each column that tells the polynomials apart */
    int64_t *powers; /* all that occur, ascending; in several variables they are keys */
    size_t power_count;
    section section;
    char delimiter;
    size_t constant_count; /* of the polynomials that list a constant term */
} pivot;

static int compare_keys(const pivot *job, const csv_term_row *a, const csv_term_row *b)
{
    int order = 0;
    for (uint64_t keys = job->keys; keys != 0 && order == 0; keys &= keys - 1) {
        size_t column = (size_t)__builtin_ctzll(keys);
        io_text left = csv_term_cell(&job->table, a->first_cell, column);
        io_text right = csv_term_cell(&job->table, b->first_cell, column);
        order = left.length != right.length ? ORDER_OF(left.length, right.length)
                                            : memcmp(left.data, right.data, left.length);
    }
    return order;
}

static int by_keys_and_line(const void *left, const void *right, void *job)
{
    const csv_term_row *a = left, *b = right;
    int order = compare_keys(job, a, b);
    return order != 0 ? order : ORDER_OF(a->line, b->line);
}

static int by_leader_and_power(const void *left, const void *right)
{
    const csv_term_row *a = left, *b = right;
    if (a->leader != b->leader)
        return ORDER_OF(a->leader, b->leader);
    return a->power != b->power ? ORDER_OF(a->power, b->power) : ORDER_OF(a->line, b->line);
}

/* Sorts the rows into polynomials, in the order of the file, and each by its powers. Returns the
 * number of polynomials. */
static size_t group_rows(pivot *job, uint64_t keys)
{
    size_t count = 0;
    job->keys = keys;
    qsort_r(job->rows, job->row_count, sizeof *job->rows, by_keys_and_line, job);
    for (csv_term_row *row = job->rows; row < job->rows + job->row_count; row++) {
        bool is_first = row == job->rows || compare_keys(job, row - 1, row) != 0;
        row->leader = is_first ? row->line : row[-1].leader;
        count += is_first;
    }
    qsort(job->rows, job->row_count, sizeof *job->rows, by_leader_and_power);
    return count;
}

/* Whether two terms of one polynomial, as the rows are now grouped, have the same power or not. */
static bool has_neighbours(const pivot *job, bool of_same_power)
{
    for (const csv_term_row *row = job->rows + 1; row < job->rows + job->row_count; row++)
        if (row->leader == row[-1].leader && (row->power == row[-1].power) == of_same_power)
            return true;
    return false;
}

static bool is_asked_for(const io_options *options, io_text name)
{
    bool is_asked = options->key && io_text_equals_any_case(name, options->key);
    for (int i = 0; i < IO_MAX_EXTRAS; i++)
        is_asked |=
            options->extras[i].name && io_text_equals_any_case(name, options->extras[i].name);
    return is_asked;
}

static bool gives_term(const pivot *job, size_t column)
{
    const csv_term_layout *layout = job->layout;
    bool gives = column == layout->term_column || column == layout->value_column;
    for (int v = 0; layout->has_numeric_powers && v < job->reader->options.variables.count; v++)
        gives |= column == layout->power_columns[v];
    return gives;
}

/* A column is about a polynomial, and not about one term, if its name says so; or if it is the same
 * all through; or if there are several polynomials and some value of it is shared by two powers. */
static uint64_t choose_keys(pivot *job)
{
    uint64_t keys = 0;
    group_rows(job, 0);
    bool has_several = has_neighbours(job, true);
    for (size_t i = 0; i < job->table.width; i++) {
        io_text name = csv_term_cell(&job->table, 0, i);
        if (gives_term(job, i))
            continue;
        bool is_key = csv_names_an_identifier(name) || is_asked_for(&job->reader->options, name);
        /* A column with no name may number the rows, or be the margin of a Markdown table. */
        io_text first = csv_term_cell(&job->table, job->rows[0].first_cell, i);
        bool is_index = name.length == 0 && io_count_digits(first) == first.length;
        if (!is_key && !is_index && !csv_names_a_statistic(name)) {
            size_t count = group_rows(job, UINT64_C(1) << i);
            is_key = count == 1 || (has_several && has_neighbours(job, false));
        } else if (is_key && io_text_equals_any_case(name, "id") && !has_several &&
                   io_count_digits(first) > 0) {
            is_key =
                group_rows(job, UINT64_C(1) << i) < job->row_count; /* or it numbers the rows */
        }
        keys |= (uint64_t)is_key << i;
        if (!is_key)
            csv_leave_out(&job->table, name);
    }
    return keys;
}

/* The list always has 0 and 1: the fingerprint of a checkpoint depends on it. */
static bool list_powers(pivot *job)
{
    job->powers = calloc(job->row_count + 2, sizeof *job->powers);
    job->section.places = calloc(job->row_count + 2, sizeof *job->section.places);
    if (!job->powers || !job->section.places)
        return false;
    group_rows(job, 0);
    int64_t needed = 0;
    for (size_t i = 0; i < job->row_count || needed <= 1;) {
        bool is_own = i < job->row_count && (needed > 1 || job->rows[i].power <= needed);
        int64_t power = is_own ? job->rows[i++].power : needed;
        needed += power == needed;
        if (job->power_count == 0 || job->powers[job->power_count - 1] != power)
            job->powers[job->power_count++] = power;
    }
    return true;
}

static void put_keys(const pivot *job, size_t first_cell, io_buffer *out)
{
    for (uint64_t keys = job->keys; keys != 0; keys &= keys - 1) {
        csv_put_text(out, csv_term_cell(&job->table, first_cell, (size_t)__builtin_ctzll(keys)),
                     false);
        io_buffer_append(out, &job->delimiter, 1);
    }
}

/* Tells the reader of the powers in one variable. Only a power of x says what the basis is. */
static bool accept_powers(const pivot *job, io_error *error)
{
    io_reader *reader = job->reader;
    int64_t lowest = job->powers[0];
    reader->info.degree = job->powers[job->power_count - 1] - lowest;
    if (reader->info.degree > IO_MAX_DEGREE)
        return io_fail_degree(error) || io_locate(error, "%s", reader->info.name);
    return (lowest == 0 &&
            (job->table.is_indexed || (job->layout->has_numeric_powers && reader->is_series))) ||
           csv_accept_named_powers(reader, "the table", lowest, error);
}

static int by_power(const void *left, const void *right)
{
    return ORDER_OF(*(const int64_t *)left, *(const int64_t *)right);
}

/* Where a term's place in the section is kept. */
static uint32_t *place_of(const pivot *job, int64_t power)
{
    const int64_t *found = bsearch(&power, job->powers, job->power_count, sizeof power, by_power);
    return &job->section.places[found - job->powers];
}

/* The element of a row that holds this term. In several variables, it joins the section's list. */
static int64_t place_term(pivot *job, int64_t power)
{
    if (job->reader->options.variables.count == 0)
        return power - job->powers[0];
    uint32_t *place = place_of(job, power);
    if (*place == 0) {
        io_buffer_append(&job->section.keys, &(io_term_key){(io_term_key)power},
                         sizeof(io_term_key));
        *place = (uint32_t)(job->section.keys.length / sizeof(io_term_key));
    }
    return (int64_t)*place - 1;
}

static bool end_section(pivot *job, int64_t end_row, io_error *error)
{
    section *own = &job->section;
    const io_term_key *keys = (const io_term_key *)own->keys.data;
    size_t count = own->keys.length / sizeof *keys;
    for (size_t i = 0; i < count; i++)
        *place_of(job, keys[i]) = 0;
    own->keys.length = own->polynomial_count = own->given_count = 0;
    return own->keys.failed ? io_fail_memory(error)
                            : io_add_section(job->reader, keys, count, end_row, error);
}

/* Counts the polynomial of these rows, number `index`, in the section; or in a new one, if this one
 * would then be mostly zeros. */
static bool join_section(pivot *job, const csv_term_row *first, const csv_term_row *end,
                         int64_t index, io_error *error)
{
    section *own = &job->section;
    size_t term_count = own->keys.length / sizeof(io_term_key), given = (size_t)(end - first);
    for (const csv_term_row *row = first; row < end; row++)
        term_count += *place_of(job, row->power) == 0;
    bool is_full =
        own->polynomial_count > 0 && (term_count > HORNER_MAX_TERMS ||
                                      (own->polynomial_count + 1) * term_count >
                                          MOST_PADDING * (own->given_count + given) + FREE_PADDING);
    if (is_full && !end_section(job, index, error))
        return false;
    own->polynomial_count++;
    own->given_count += given;
    return true;
}

/* scikit-learn lists the feature 1 with the coefficient 0, and keeps the intercept apart. */
static bool is_unused_constant(const pivot *job, const csv_term_row *row)
{
    io_text value = csv_term_cell(&job->table, row->first_cell, job->layout->value_column);
    io_take_prefix(&value, "-");
    return row->power == 0 &&
           io_text_equals(csv_term_cell(&job->table, row->first_cell, job->layout->term_column),
                          "1") &&
           (io_text_equals(value, "0") || io_text_equals(value, "0.0") ||
            io_text_equals(value, "0,0"));
}

static bool fail_repeated(const pivot *job, const csv_term_row *first, const csv_term_row *second,
                          io_error *error)
{
    char what[48] = "give the same term";
    if (job->reader->options.variables.count == 0)
        (void)snprintf(what, sizeof what, "both give power %lld", (long long)second->power);
    return io_fail(error, IO_FAULT_DATA,
                   "%s: lines %lld and %lld %s of one polynomial; a column such as `id` tells "
                   "polynomials apart",
                   job->reader->info.name, (long long)first->line, (long long)second->line, what);
}

/* Writes the polynomial of these rows: its labels, and then each term's place and number. */
static bool put_polynomial(pivot *job, const csv_term_row *first, const csv_term_row *end,
                           io_buffer *out, io_error *error)
{
    put_keys(job, first->first_cell, out);
    for (const csv_term_row *row = first; row < end;) {
        const csv_term_row *given = row;
        for (row++; row < end && row->power == given->power; row++) {
            if (!is_unused_constant(job, given) && !is_unused_constant(job, row))
                return fail_repeated(job, given, row, error);
            given = is_unused_constant(job, row) ? given : row;
        }
        job->constant_count += given->power == 0 && !is_unused_constant(job, given);
        io_text value = csv_term_cell(&job->table, given->first_cell, job->layout->value_column);
        /* pandas leaves the cell empty for an estimate that a fit could not make. */
        bool is_missing =
            value.length == 0 && !job->layout->has_numeric_powers && !job->table.is_indexed;
        io_buffer_print(out, "%lld%c", (long long)place_term(job, given->power), job->delimiter);
        csv_put_text(out, is_missing ? io_text_of("NA") : value, false);
        io_buffer_append(out, row < end ? &job->delimiter : "\n", 1);
    }
    return true;
}

static bool put_polynomials(pivot *job, io_buffer *out, io_buffer *lines, io_error *error)
{
    const io_options *options = &job->reader->options;
    bool has_several = options->variables.count > 0;
    for (size_t k = 0; has_several && !options->allow_sections && k < job->power_count; k++)
        place_term(job, job->powers[k]);
    int64_t index = 0;
    const csv_term_row *last = job->rows + job->row_count;
    for (const csv_term_row *first = job->rows, *end = first; first < last; first = end, index++) {
        while (end < last && end->leader == first->leader)
            end++;
        io_buffer_append(lines, &first->leader, sizeof(int64_t));
        if ((has_several && options->allow_sections &&
             !join_section(job, first, end, index, error)) ||
            !put_polynomial(job, first, end, out, error))
            return false;
    }
    return has_several ? end_section(job, index, error) : accept_powers(job, error);
}

static void note_reading(pivot *job, size_t polynomial_count)
{
    io_buffer text = {0};
    io_text variable = {job->table.variable.data, job->table.variable.length};
    io_text values = csv_term_cell(&job->table, 0, job->layout->value_column);
    io_buffer_print(&text, "each row is read as one term");
    if (polynomial_count > 1)
        io_buffer_print(&text, ", of %zu polynomials in all", polynomial_count);
    if (variable.length > 0 && !job->table.is_indexed && !io_text_equals(variable, "slope"))
        io_buffer_print(&text, ", in powers of %s", io_excerpt_of(variable).string);
    if (values.length > 0)
        io_buffer_print(&text, ", with its coefficient under '%s'", io_excerpt_of(values).string);
    if (job->constant_count == 0)
        io_buffer_print(&text, "; there is no intercept, so the constant term is 0");
    else if (job->constant_count < polynomial_count)
        io_buffer_print(&text, "; the constant term is 0 in %zu that list none",
                        polynomial_count - job->constant_count);
    if (job->table.left_out.length > 0)
        io_buffer_print(&text, "; not used: %s", io_buffer_string(&job->table.left_out));
    io_note(job->reader, "%s", io_buffer_string(&text));
    io_buffer_free(&text);
}

static bool put_table(pivot *job, io_buffer *out, io_buffer *lines, io_error *error)
{
    const io_reader *reader = job->reader;
    if (job->row_count == 0)
        return io_fail(error, IO_FAULT_DATA, "%s: it has no rows of numbers", reader->info.name);
    if (job->table.is_indexed && reader->order == IO_ORDER_DESCENDING)
        return io_fail(error, IO_FAULT_USAGE,
                       "%s: --order %s contradicts the powers that the rows name; leave it out",
                       reader->info.name, reader->options.order);
    if (!list_powers(job))
        return io_fail_memory(error);
    size_t count = group_rows(job, choose_keys(job));
    put_keys(job, 0, out);
    io_buffer_print(out, "terms\n");
    if (!put_polynomials(job, out, lines, error))
        return false;
    note_reading(job, count);
    return !(out->failed || lines->failed) || io_fail_memory(error);
}

bool csv_pivot(io_reader *reader, const csv_sample *sample, const csv_term_layout *layout,
               const char *limit, csv_hints *hints, io_buffer *lines, io_error *error)
{
    pivot job = {
        .reader = reader, .layout = layout, .delimiter = sample->delimiter == ';' ? ';' : '\t'};
    io_buffer out = {0};
    bool done = csv_read_term_rows(reader, sample, layout, limit, &job.table, error);
    job.rows = (csv_term_row *)job.table.rows.data;
    job.row_count = job.table.rows.length / sizeof *job.rows;
    done = done && put_table(&job, &out, lines, error) &&
           (io_input_replace(&reader->input, &out) || io_fail_memory(error));
    *hints = (csv_hints){job.delimiter, hints->decimal_mark, CSV_HEADER_YES};
    reader->order = IO_ORDER_OPEN; /* each term has named its power */
    io_buffer_free(&out);
    free(job.powers);
    free(job.section.places);
    io_buffer_free(&job.section.keys);
    csv_free_term_rows(&job.table);
    return done;
}
