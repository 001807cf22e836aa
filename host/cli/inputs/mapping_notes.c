#include "cli/inputs/mapping_notes.h"

#include "io/csv/source.h"

#include <math.h>

enum {
    MOST_LABELS = 32,    /* that are examined */
    MOST_FUNCTIONS = 64, /* likewise */
    MOST_OFFERS = 4
};

/* What the first functions show of the labels that are numbers, and could give a mapping. */
typedef struct label_numbers {
    int count, labels[MOST_LABELS];
    int64_t function_count;
    double values[MOST_LABELS][MOST_FUNCTIONS];
} label_numbers;

/* A label is only copied, so the reader has not settled its decimal mark. */
static bool read_label(io_text text, double *value)
{
    io_error ignored;
    io_parser parser = {
        .type = HORNER_F64, .notation = {IO_MARK_DECIMAL, IO_MARK_DECIMAL}, .dialect_prefix = ""};
    bool is_number = io_store_text(&parser, io_trim(text), value, &ignored);
    io_free_parser(&parser);
    return is_number;
}

static void find_label_numbers(const inputs *given, label_numbers *found)
{
    const io_info *info = source_info(&given->polynomials);
    const io_block *functions = &given->table.functions;
    found->count = 0;
    found->function_count = functions->count < MOST_FUNCTIONS ? functions->count : MOST_FUNCTIONS;
    for (int j = 0; j < info->label_count && j < MOST_LABELS; j++) {
        bool holds = j != info->key_label && !(given->table.index_labels >> j & 1);
        for (int64_t f = 0; holds && f < found->function_count; f++)
            holds = read_label(functions->labels[f * info->label_count + j],
                               &found->values[found->count][f]);
        found->labels[found->count] = j;
        found->count += holds;
    }
}

/* Whether the interval from one of those labels to another holds each function's pieces. */
static bool encloses_pieces(const function_table *table, const label_numbers *numbers, int low,
                            int high)
{
    for (int64_t f = 0; f < numbers->function_count; f++) {
        if (numbers->values[low][f] > table->ranges[2 * table->first_pieces[f]] ||
            numbers->values[high][f] < table->ranges[2 * table->first_pieces[f + 1] - 1])
            return false;
    }
    return true;
}

/* Neighbours in rising order may be a domain too: a fit is sometimes used beyond its data. */
static bool are_rising_neighbours(const label_numbers *numbers, int low, int high)
{
    bool holds = high == low + 1;
    for (int64_t f = 0; holds && f < numbers->function_count; f++)
        holds = numbers->values[low][f] < numbers->values[high][f];
    return holds;
}

/* Appends a --domain for each pair of labels that could be one. Those that enclose the pieces
 * come alone, if there are any; the result says whether there are. */
static bool offer_domains(const inputs *given, const label_numbers *numbers, io_buffer *offers)
{
    const io_reader *reader = given->polynomials.reader;
    for (int encloses = 1; encloses >= 0; encloses--) {
        int count = 0;
        for (int pair = 0; pair < numbers->count * numbers->count && count < MOST_OFFERS; pair++) {
            int low = pair / numbers->count, high = pair % numbers->count;
            if (low == high || !(encloses ? encloses_pieces(&given->table, numbers, low, high)
                                          : are_rising_neighbours(numbers, low, high)))
                continue;
            io_buffer_print(offers, "%s--domain %s:%s", count++ > 0 ? " or " : "",
                            io_spell_label(reader, numbers->labels[low]).string,
                            io_spell_label(reader, numbers->labels[high]).string);
        }
        if (count > 0)
            return encloses;
    }
    return false;
}

static bool leaves_unit_interval(const function_table *table)
{
    bool leaves = false;
    for (int64_t i = 0; i < 2 * table->piece_count; i++)
        leaves |= fabs(table->ranges[i]) > 1;
    return leaves;
}

/* Returns whether there was cause for the note. */
static bool note_missing_domain(const inputs *given, const char *low, const char *high)
{
    label_numbers numbers;
    find_label_numbers(given, &numbers);
    io_buffer offers = {0}, others = {0};
    bool is_enclosed = offer_domains(given, &numbers, &offers);
    bool has_cause = is_enclosed || leaves_unit_interval(&given->table);
    if (offers.length > 0)
        io_buffer_print(&offers, " if it is over the interval in those columns, or ");
    for (int i = 0; !is_enclosed && numbers.count > 1 && i < numbers.count && i < 2 * MOST_OFFERS;
         i++)
        io_buffer_print(&others, "%s%s",
                        i > 0 ? ", "
                              : "; a centre for --offset and a radius for --scale may be among ",
                        io_spell_label(given->polynomials.reader, numbers.labels[i]).string);
    if (has_cause)
        note("%s: each series is taken in x itself; add %s--domain %s:%s if it is over its piece's "
             "range%s",
             source_info(&given->polynomials)->name, io_buffer_string(&offers), low, high,
             io_buffer_string(&others));
    io_buffer_free(&offers);
    io_buffer_free(&others);
    return has_cause;
}

/* --piecewise 1,2 gives positions, but in --offset 1 and --domain 1:2 they are numbers. */
static void note_positions_as_numbers(const inputs *given, const char *low, const char *high)
{
    const mapping_settings *mapping = &given->call->mapping;
    const io_extra *typed = given->polynomials.options.extras;
    io_text domain = io_text_of(mapping->domain.text != NULL ? mapping->domain.text : "");
    if (given->sides[EXTRA_OFFSET] == SIDE_NEITHER && mapping->offset.text != NULL &&
        strcmp(mapping->offset.text, typed[EXTRA_LOW].name) == 0)
        note("the offset is the number %s; for that column, give --offset %s", mapping->offset.text,
             low);
    if (given->sides[EXTRA_DOMAIN_LOW] == SIDE_NEITHER &&
        io_text_equals(io_take_until(&domain, ':'), typed[EXTRA_LOW].name) &&
        io_text_equals(domain, typed[EXTRA_HIGH].name))
        note("the domain is the numbers %s; for those columns, give --domain %s:%s",
             mapping->domain.text, low, high);
}

void note_missing_mapping(const inputs *given, bool meets_if_shifted)
{
    const mapping_settings *mapping = &given->call->mapping;
    if (!given->is_piecewise)
        return;
    io_word low = io_spell_extra(given->polynomials.reader, EXTRA_LOW);
    io_word high = io_spell_extra(given->polynomials.reader, EXTRA_HIGH);
    note_positions_as_numbers(given, low.string, high.string);
    if (mapping->offset.text != NULL || mapping->scale.text != NULL || mapping->domain.text != NULL)
        return;
    if (mapping->basis != HORNER_BASIS_MONOMIAL &&
        note_missing_domain(given, low.string, high.string))
        return;
    if (meets_if_shifted)
        note("%s: the pieces do not meet at their ends, but would in powers of x - %s, as a "
             "spline's do; if they are, add --offset %s%s",
             source_info(&given->polynomials)->name, low.string, low.string,
             given->needs.exact ? " and leave out exact arithmetic" : "");
}
