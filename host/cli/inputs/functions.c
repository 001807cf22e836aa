#include "cli/inputs/functions.h"

#include "cli/frame/numbers.h"
#include "io/csv/source.h"

#include <horner/curve.h>

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_FUNCTIONS_NAMED = 5,
    MOST_INDEX_LABELS = 32 /* only a label before this may be an index */
};

typedef struct piece {
    double low, high;
    int64_t index, row;  /* among the rows read, and in the file */
    size_t start, bytes; /* of its coefficients */
    int32_t labels;      /* the number of its labels in the table's index */
    int32_t function;
} piece;

/* The rows as they are read. */
typedef struct gathering {
    const io_info *input;
    function_table *table;
    io_buffer pieces, coefficients, extras[EXTRA_COUNT]; /* the extras are doubles */
    io_buffer joined;                                    /* the latest row's labels */
    /* A bit for each label without a name that has so far been a whole number; and for each of
     * those that has been the row's number, from 0 and from 1. */
    uint32_t whole_labels, counting_labels[2];
} gathering;

static bool is_piecewise(const gathering *self)
{
    return self->input->has_extra[EXTRA_LOW];
}

/* Exact numbers are rounded only to put the pieces in order and to see whether they meet; the
 * library takes them as typed. */
static double rounded(const char *text)
{
    double value = 0;
    io_error error;
    return text == NULL || io_parse_number(io_text_of(text), HORNER_F64, &value, &error)
               ? value
               : (double)NAN;
}

static double extra_of(const gathering *self, const io_block *block, int extra, int64_t i)
{
    if (block->extras[extra] == NULL)
        return rounded(block->extra_texts[extra][i]);
    return get_number(self->input->extra_types[extra], block->extras[extra], i).real;
}

static void add_coefficients(io_buffer *all, const io_block *block, int64_t i, piece *added)
{
    static const char zero[16] = {0};
    size_t size = horner_type_size(block->type);
    added->start = all->length;
    added->bytes = size;
    char *own = io_buffer_reserve(all, (size_t)(block->degree + 1) * size);
    for (int64_t k = 0; own != NULL && k <= block->degree; k++) {
        int64_t index = i * block->stride + k * block->power_stride;
        if (block->texts != NULL)
            set_number(block->type, own, k, (number){rounded(block->texts[index]), 0});
        else
            memcpy(own + (size_t)k * size, io_element_at(block->type, block->values, index), size);
        if (memcmp(own + (size_t)k * size, zero, size) != 0)
            added->bytes = (size_t)(k + 1) * size;
    }
    all->length += own != NULL ? added->bytes : 0;
}

static void join_label(io_buffer *joined, io_text label)
{
    io_buffer_append(joined, &label.length, sizeof label.length);
    io_buffer_append(joined, label.data, label.length);
}

/* Gives the next label of those that were joined. */
static io_text take_label(const char **joined)
{
    io_text label = {*joined + sizeof label.length, 0};
    memcpy(&label.length, *joined, sizeof label.length);
    *joined = label.data + label.length;
    return label;
}

/* With --piecewise, a row starts a new function if its labels are new; and otherwise always. */
static exit_status find_function(gathering *self, const io_text *labels, piece *added)
{
    self->joined.length = 0;
    for (int j = 0; j < self->input->label_count; j++)
        join_label(&self->joined, labels[j]);
    for (uint32_t rest = self->whole_labels; rest != 0; rest &= rest - 1) {
        uint32_t others = ~(UINT32_C(1) << __builtin_ctz(rest));
        io_error ignored;
        int64_t value = -1;
        if (!io_parse_integer(labels[__builtin_ctz(rest)], 0, INT64_MAX, &value, &ignored))
            self->whole_labels &= others;
        for (int start = 0; start < 2; start++)
            self->counting_labels[start] &=
                value == added->row + start ? self->whole_labels : others;
    }
    added->labels =
        add_to_index(&self->table->labels, (io_text){self->joined.data, self->joined.length});
    added->function = is_piecewise(self) ? added->labels : (int32_t)added->index;
    return added->labels < 0 || self->joined.failed ? fail_memory() : EXIT_DONE;
}

static exit_status add_row(gathering *self, const io_block *block, int64_t i)
{
    piece added = {.index = self->table->piece_count++, .row = io_row_number(block, i)};
    if (is_piecewise(self)) {
        added.low = extra_of(self, block, EXTRA_LOW, i);
        added.high = extra_of(self, block, EXTRA_HIGH, i);
    }
    add_coefficients(&self->coefficients, block, i, &added);
    exit_status status = find_function(self, block->labels + i * self->input->label_count, &added);
    io_buffer_append(&self->pieces, &added, sizeof added);
    bool failed = self->pieces.failed || self->coefficients.failed;
    for (int extra = 0; extra < EXTRA_COUNT; extra++) {
        if (!self->input->has_extra[extra] || !(is_mapping(extra) || chooses_root(extra)))
            continue;
        double value = extra_of(self, block, extra, i);
        io_buffer_append(&self->extras[extra], &value, sizeof value);
        failed |= self->extras[extra].failed;
    }
    return status == EXIT_DONE && failed ? fail_memory() : status;
}

/* A total order, with NaN last. */
static int order_of(double a, double b)
{
    return isnan(a) || isnan(b) ? !!isnan(a) - !!isnan(b) : (a > b) - (a < b);
}

static int by_function_and_range(const void *first, const void *second)
{
    const piece *a = first, *b = second;
    int order = order_of(a->function, b->function);
    order = order != 0 ? order : order_of(a->low, b->low);
    return order != 0 ? order : order_of(a->high, b->high);
}

static bool overlap_slightly(const piece *lower, const piece *upper)
{
    return horner_is_slight_overlap((const double[]){lower->low, lower->high},
                                    (const double[]){upper->low, upper->high});
}

static bool overlap(const piece *lower, const piece *upper)
{
    return lower->high > upper->low && !overlap_slightly(lower, upper);
}

/* Numbers the functions of a copy of the pieces as if the `ignored` labels were not there. Returns
 * their count, or -1 if memory ran out. */
static int32_t group_without(gathering *self, uint32_t ignored, piece *pieces)
{
    text_index groups = {0};
    bool failed = false;
    for (piece *each = pieces; !failed && each < pieces + self->table->piece_count; each++) {
        const char *joined = indexed_text(&self->table->labels, each->labels).data;
        self->joined.length = 0;
        for (int j = 0; j < self->input->label_count; j++) {
            io_text label = take_label(&joined);
            if (j >= MOST_INDEX_LABELS || !(ignored >> j & 1))
                join_label(&self->joined, label);
        }
        each->function = add_to_index(&groups, (io_text){self->joined.data, self->joined.length});
        failed = each->function < 0 || self->joined.failed;
    }
    int32_t count = failed ? -1 : groups.count;
    free_index(&groups);
    return count;
}

/* pandas and R write an index in front of each row, which as a label makes each piece a function.
 * It is passed over if it counts the rows, and the pieces that this brings together do not overlap.
 * Other whole numbers may tell functions apart, and only draw a note. */
static exit_status pass_over_index(gathering *self, const io_reader *reader)
{
    function_table *table = self->table;
    uint32_t counting = self->counting_labels[0] | self->counting_labels[1];
    uint32_t ignored = counting != 0 ? counting : self->whole_labels;
    if (ignored == 0)
        return EXIT_DONE;
    piece *pieces = (void *)self->pieces.data, *trial = malloc(self->pieces.length);
    int32_t count = trial != NULL
                        ? group_without(self, ignored, memcpy(trial, pieces, self->pieces.length))
                        : -1;
    bool joins = count >= 0 && count < table->labels.count;
    if (joins)
        qsort(trial, (size_t)table->piece_count, sizeof *trial, by_function_and_range);
    for (int64_t i = 1; joins && i < table->piece_count; i++)
        joins = trial[i - 1].function != trial[i].function || !overlap(&trial[i - 1], &trial[i]);
    for (int64_t i = 0; joins && counting != 0 && i < table->piece_count; i++)
        pieces[trial[i].index].function = trial[i].function;
    table->functions.count = joins && counting != 0 ? count : table->functions.count;
    free(trial);
    table->index_labels = counting;
    io_word column = io_spell_label(reader, __builtin_ctz(ignored));
    if (joins && counting != 0)
        note("%s: %s has no name and counts the rows, so it is taken for an index, which does not "
             "tell functions apart",
             self->input->name, column.string);
    else if (joins)
        note("%s: %s has no name, and tells functions apart as every label does; if it is only an "
             "index, save the table without it",
             self->input->name, column.string);
    return count < 0 ? fail_memory() : EXIT_DONE;
}

/* `lower` is the piece before it in its function, or NULL. */
static void check_range(const gathering *self, const piece *lower, const piece *each)
{
    function_table *table = self->table;
    bool has_ends = each->low <= each->high;
    if (table->is_invalid[each->function] || (has_ends && (lower == NULL || !overlap(lower, each))))
        return;
    table->is_invalid[each->function] = true;
    if (table->invalid_count++ >= MOST_FUNCTIONS_NAMED)
        return;
    if (has_ends)
        note("%s: rows %" PRId64 " and %" PRId64
             " (counting from 0) have the same labels, so they are "
             "pieces of one function, but their ranges overlap from %s; that function is invalid",
             self->input->name, lower->row, each->row, io_show(HORNER_F64, &each->low).string);
    else
        note("%s: the range of row %" PRId64 " (counting from 0) is %s to %s, so its function is "
             "invalid; --piecewise needs two ends, the low one first (an end may be inf)",
             self->input->name, each->row, io_show(HORNER_F64, &each->low).string,
             io_show(HORNER_F64, &each->high).string);
}

/* A piece that overlaps the lower one slightly starts where that ends, as it would in the library.
 * The table must say so too, since --verify and exact arithmetic read it. */
static void trim_slight_overlap(const gathering *self, const piece *lower, const piece *each,
                                int64_t place)
{
    function_table *table = self->table;
    if (lower == NULL || !overlap_slightly(lower, each))
        return;
    table->ranges[2 * place] = lower->high;
    table->is_trimmed[place] = true;
    if (table->trimmed_count++ == 0)
        note("%s: the ranges of rows %" PRId64 " and %" PRId64
             " (counting from 0) overlap by %.2g, "
             "under a millionth of the shorter, so they are taken to meet at %s",
             self->input->name, lower->row, each->row, lower->high - each->low,
             io_show(HORNER_F64, &lower->high).string);
}

static exit_status place_extras(const gathering *self, const piece *lower, const piece *each,
                                int64_t place)
{
    function_table *table = self->table;
    horner_type real = io_real_type(table->functions.type);
    for (int extra = 0; extra < EXTRA_COUNT; extra++) {
        const double *values = (const void *)self->extras[extra].data;
        if (values == NULL)
            continue;
        number value = {values[each->index], 0};
        if (is_mapping(extra))
            set_number(real, table->mappings[extra], place, value);
        else if (lower == NULL || order_of(values[lower->index], value.real) == 0)
            set_number(real, table->functions.extras[extra], each->function, value);
        else
            return fail("%s: rows %" PRId64 " and %" PRId64 " (counting from 0) are pieces of one "
                        "function, so they must agree in the column that %s names",
                        self->input->name, lower->row, each->row, option_of_extra(extra));
    }
    return EXIT_DONE;
}

static exit_status place_pieces(const gathering *self, const piece *pieces)
{
    function_table *table = self->table;
    size_t size = horner_type_size(table->functions.type);
    exit_status status = EXIT_DONE;
    for (int64_t i = 0; i < table->piece_count && status == EXIT_DONE; i++) {
        const piece *each = &pieces[i];
        const piece *lower = i > 0 && each[-1].function == each->function ? each - 1 : NULL;
        table->first_pieces[each->function + 1] = i + 1;
        table->order[i] = each->index;
        table->starts[i + 1] = table->starts[i] + (int64_t)(each->bytes / size);
        memcpy(table->coefficients + (size_t)table->starts[i] * size,
               self->coefficients.data + each->start, each->bytes);
        if (table->ranges != NULL) {
            table->ranges[2 * i] = each->low;
            table->ranges[2 * i + 1] = each->high;
            trim_slight_overlap(self, lower, each, i);
            check_range(self, lower, each);
        }
        status = place_extras(self, lower, each, i);
    }
    if (table->trimmed_count > 1)
        note("%s: %" PRId64
             " pairs of ranges in all overlap so slightly, and each meets at the end "
             "of its lower piece",
             self->input->name, table->trimmed_count);
    if (table->invalid_count > MOST_FUNCTIONS_NAMED)
        note("%s: %" PRId64 " functions in all are invalid for their ranges", self->input->name,
             table->invalid_count);
    return status;
}

static exit_status fail_repeated_key(const gathering *self, int64_t first, int64_t second)
{
    const io_info *input = self->input;
    const io_block *functions = &self->table->functions;
    const io_text *a = functions->labels + first * input->label_count;
    const io_text *b = functions->labels + second * input->label_count;
    int other = input->label_count - 1;
    while (other > 0 && io_texts_equal(a[other], b[other]))
        other--;
    char remedy[256] = "; keep one with --where, or give --piecewise if they are pieces";
    if (is_piecewise(self))
        (void)snprintf(remedy, sizeof remedy,
                       ", but differ in the column '%s', so they are not one function; keep one "
                       "with --where",
                       io_excerpt_of(io_text_of(input->label_names[other])).string);
    return fail("%s: rows %" PRId64 " and %" PRId64 " (counting from 0) have the same key, '%s'%s",
                input->name, functions->rows[first], functions->rows[second],
                io_excerpt_of(a[input->key_label]).string, remedy);
}

/* Gives each function the row number, the labels and the key of its first row in the file. */
static exit_status name_functions(const gathering *self, int64_t *rows, io_text *labels)
{
    function_table *table = self->table;
    const piece *pieces = (const void *)self->pieces.data;
    int32_t next = 0;
    for (const piece *each = pieces; each < pieces + table->piece_count; each++) {
        if (each->function < next)
            continue;
        io_text *own = labels + (int64_t)next * self->input->label_count;
        rows[next++] = each->row;
        const char *joined = indexed_text(&table->labels, each->labels).data;
        for (int j = 0; j < self->input->label_count; j++)
            own[j] = take_label(&joined);
        if (self->input->key_label < 0)
            continue;
        int32_t owner = add_to_index(&table->keys, own[self->input->key_label]);
        if (owner != each->function)
            return owner < 0 ? fail_memory() : fail_repeated_key(self, owner, each->function);
    }
    return EXIT_DONE;
}

static void *take_memory(int64_t count, size_t size, bool *failed)
{
    void *memory = calloc((size_t)count + 1, size);
    *failed |= memory == NULL;
    return memory;
}

static exit_status fill_table(gathering *self)
{
    function_table *table = self->table;
    int64_t functions = table->functions.count, pieces = table->piece_count;
    size_t real = horner_type_size(io_real_type(table->functions.type));
    bool failed = false;
    io_text *labels = take_memory(functions * self->input->label_count, sizeof *labels, &failed);
    int64_t *rows = take_memory(functions, sizeof *rows, &failed);
    table->functions.labels = labels;
    table->functions.rows = rows;
    table->first_pieces = take_memory(functions, sizeof(int64_t), &failed);
    table->is_invalid = take_memory(functions, sizeof(bool), &failed);
    table->is_trimmed = take_memory(pieces, sizeof(bool), &failed);
    table->order = take_memory(pieces, sizeof(int64_t), &failed);
    table->starts = take_memory(pieces, sizeof(int64_t), &failed);
    table->coefficients = take_memory((int64_t)self->coefficients.length, 1, &failed);
    if (is_piecewise(self))
        table->ranges = take_memory(2 * pieces, sizeof(double), &failed);
    for (int extra = 0; extra < EXTRA_COUNT; extra++) {
        if (self->extras[extra].data != NULL && is_mapping(extra))
            table->mappings[extra] = take_memory(pieces, real, &failed);
        else if (self->extras[extra].data != NULL)
            table->functions.extras[extra] = take_memory(functions, real, &failed);
    }
    if (failed)
        return fail_memory();
    exit_status status = name_functions(self, rows, labels);
    if (status != EXIT_DONE)
        return status;
    qsort(self->pieces.data, (size_t)pieces, sizeof(piece), by_function_and_range);
    return place_pieces(self, (const void *)self->pieces.data);
}

exit_status read_functions(source *input, function_table *table)
{
    gathering self = {.input = source_info(input), .table = table};
    *table = (function_table){.functions.type = self.input->type,
                              .functions.degree = self.input->degree};
    for (int j = 0; is_piecewise(&self) && j < self.input->label_count && j < MOST_INDEX_LABELS;
         j++) {
        if (j != self.input->key_label && !io_is_label_named(input->reader, j))
            self.whole_labels |= UINT32_C(1) << j;
    }
    self.counting_labels[0] = self.counting_labels[1] = self.whole_labels;
    exit_status status = EXIT_DONE;
    for (span rest = {.count = 1}; status == EXIT_DONE && rest.count > 0;) {
        status = source_at(input, table->piece_count, &rest);
        for (int64_t i = 0; status == EXIT_DONE && i < rest.count; i++)
            status = add_row(&self, rest.block, rest.start + i);
        if (rest.count > 0 && rest.block->degree > table->functions.degree)
            table->functions.degree = rest.block->degree;
    }
    input->degree = input->degree != UNKNOWN ? input->degree : table->functions.degree;
    table->functions.count = is_piecewise(&self) ? table->labels.count : table->piece_count;
    if (status == EXIT_DONE && table->piece_count == 0)
        status = fail("%s: there is no polynomial", self.input->name);
    if (status == EXIT_DONE)
        status = pass_over_index(&self, input->reader);
    if (status == EXIT_DONE)
        status = fill_table(&self);
    io_buffer_free(&self.pieces);
    io_buffer_free(&self.coefficients);
    io_buffer_free(&self.joined);
    for (int extra = 0; extra < EXTRA_COUNT; extra++)
        io_buffer_free(&self.extras[extra]);
    return status;
}

void free_functions(function_table *table)
{
    free((void *)table->functions.rows);
    free((void *)table->functions.labels);
    free(table->first_pieces);
    free(table->is_invalid);
    free(table->is_trimmed);
    free(table->order);
    free(table->starts);
    free(table->coefficients);
    free(table->ranges);
    for (int extra = 0; extra < EXTRA_COUNT; extra++) {
        free(table->functions.extras[extra]);
        free(table->mappings[extra]);
    }
    free_index(&table->labels);
    free_index(&table->keys);
}
