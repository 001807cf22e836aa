#include "cli/inputs/curve.h"

#include "cli/frame/running.h"
#include "cli/inputs/pieces.h"
#include "io/csv/source.h"
#include "io/output.h"

#include <math.h>

/* Notes on pieces that seem to be written in another variable than x itself. */

enum {
    MOST_LABELS = 32, /* that are examined */
    MOST_OFFERS = 4
};

/* A function's label as a number, or NaN. The reader has not settled the decimal mark of labels. */
static double label_number(const inputs *given, int64_t function, int label)
{
    const io_info *info = source_info(&given->polynomials);
    io_text text = io_trim(given->table.functions.labels[function * info->label_count + label]);
    io_parser parser = {
        .type = HORNER_F64, .notation = {IO_MARK_DECIMAL, IO_MARK_DECIMAL}, .dialect_prefix = ""};
    io_error ignored;
    double value = 0;
    bool is_number = label != info->key_label && !(given->table.index_labels >> label & 1) &&
                     io_store_text(&parser, text, &value, &ignored);
    io_free_parser(&parser);
    return is_number ? value : (double)NAN;
}

/* Whether the interval from one label to another holds each function's pieces. */
static bool encloses_pieces(const inputs *given, int low, int high)
{
    const function_table *table = &given->table;
    bool holds = low != high;
    for (int64_t f = 0; holds && f < table->functions.count; f++)
        holds = label_number(given, f, low) <= table->ranges[2 * table->first_pieces[f]] &&
                label_number(given, f, high) >= table->ranges[2 * table->first_pieces[f + 1] - 1];
    return holds;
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
    const io_reader *reader = given->polynomials.reader;
    int count = io_describe(reader)->label_count, offer_count = 0;
    count = count < MOST_LABELS ? count : MOST_LABELS;
    io_buffer offers = {0}, others = {0};
    for (int a = 0; a < count; a++)
        for (int b = 0; b < count && offer_count < MOST_OFFERS; b++)
            if (encloses_pieces(given, a, b))
                io_buffer_print(&offers, "%s--domain %s:%s", offer_count++ > 0 ? " or " : "",
                                io_spell_label(reader, a).string, io_spell_label(reader, b).string);
    if (offer_count > 0)
        io_buffer_print(&offers, " if it is over the interval in those columns, or ");
    for (int a = 0; offer_count == 0 && count > 1 && a < count; a++)
        if (!isnan(label_number(given, 0, a)))
            io_buffer_print(&others, "%s%s",
                            others.length > 0 ? ", "
                                              : "; other ends, or a centre for --offset and a "
                                                "radius for --scale, may be among ",
                            io_spell_label(reader, a).string);
    bool has_cause = offer_count > 0 || leaves_unit_interval(&given->table);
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

/* `meets_if_shifted` is that of the curve's summary. */
static void note_missing_mapping(const inputs *given, bool meets_if_shifted)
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

enum {
    FIRST_ROOT_SLOTS = 8,
    ENDS_OF_A_FLAT_PIECE = 2
};

static int64_t most_roots_of_a_function(const inputs *given)
{
    const function_table *table = &given->table;
    int64_t most = 1;
    for (int64_t function = 0; function < table->functions.count; function++) {
        int64_t sum = 0;
        for (int64_t i = table->first_pieces[function]; i < table->first_pieces[function + 1];
             i++) {
            horner_polynomials piece = piece_in_table(given, i);
            sum += piece.degree > 0 ? horner_most_roots(&piece) : ENDS_OF_A_FLAT_PIECE;
        }
        most = sum > most ? sum : most;
    }
    return most;
}

exit_status prepare_job_curve(inputs *given, horner_context *context)
{
    if (!given->uses_curve)
        return EXIT_DONE;
    const function_table *table = &given->table;
    horner_column mappings[EXTRA_COUNT] = {0};
    for (int extra = 0; extra < EXTRA_COUNT; extra++) {
        if (table->mappings[extra] != NULL)
            mappings[extra] = (horner_column){table->mappings[extra], table->piece_count, 1,
                                              HORNER_EACH_POLYNOMIAL};
    }
    horner_polynomials pieces = as_series(
        given, horner_rows(table->functions.type, table->coefficients, table->piece_count, 0),
        mappings);
    horner_curve_options options = {.size = sizeof options,
                                    .starts = table->starts,
                                    .extrapolate = given->call->mapping.extrapolate};
    if (given->is_piecewise) {
        pieces.ranges = table->ranges;
        options.function_count = table->functions.count;
        options.first_pieces = table->first_pieces;
        given->root_slots = most_roots_of_a_function(given);
        /* A long curve seldom has as many roots as it could; but an array's shape must allow them.
         */
        if (given->root_slots > FIRST_ROOT_SLOTS &&
            !io_has_extension(given->call->output.path, ".npy"))
            given->root_slots = FIRST_ROOT_SLOTS;
    }
    horner_curve_summary summary = {.size = sizeof summary};
    exit_status status =
        check_call(context, horner_curve_create(context, &pieces, &options, &given->curve));
    if (status == EXIT_DONE)
        status = check_call(context, horner_curve_describe(context, given->curve, &summary));
    if (status == EXIT_DONE)
        note_missing_mapping(given, summary.meets_if_shifted);
    return status;
}
