#include "io/csv/several_variables.h"

#include "io/csv/columns.h"
#include "io/csv/names.h"
#include "io/rows/term_list.h"

/* Whether a column of numbers by this name is more likely a term than a label: z, x2, c3, x*z. */
static bool may_be_term(io_text name)
{
    name = csv_without_unit(name);
    return name.length == 1 || io_text_has_any(name, "^*:/(") || csv_is_numbered(name) ||
           (name.length == 2 && !csv_names_an_identifier(name));
}

static bool fail_unnamed_terms(const io_reader *reader, const csv_plan *plan, io_error *error)
{
    return io_fail(error, IO_FAULT_USAGE,
                   "%s: %s%s does not say which column holds which term; name the terms in order "
                   "with --terms, such as 1,x,y,x*y, and their columns with --columns",
                   reader->info.name, plan->has_header ? "the header " : "a table with no header",
                   plan->has_header ? csv_list_names(plan, false).string : "");
}

/* A column that names no term becomes a label, but not in silence if it has numbers. */
static bool pass_over(const io_reader *reader, const csv_plan *plan, size_t index, io_error *error)
{
    const csv_column *column = &plan->columns[index];
    csv_plain_name plain = csv_as_it_looks(column->name);
    io_text looks = io_text_of(plain.string);
    bool is_listed = reader->options.columns != NULL, is_spare = csv_is_spare_number(plan, index);
    if ((is_spare || !column->has_text) && column->is_named &&
        io_read_term_name(&reader->options.variables, looks, &(io_term_key){0}))
        return io_fail(error, IO_FAULT_USAGE,
                       "%s: the name of column %zu, '%s', looks like the term %s, but has other "
                       "characters; type it again, or name the terms with --terms",
                       reader->info.name, index + 1, io_excerpt_of(column->name).string,
                       io_excerpt_of(looks).string);
    if (is_listed || (is_spare && may_be_term(looks)))
        return io_fail(error, IO_FAULT_USAGE,
                       "%s: the column '%s' is not a product of powers, up to %d, of the "
                       "--variables; list the coefficients with --columns, and if their names "
                       "are not terms, give --terms too",
                       reader->info.name, io_excerpt_of(column->name).string, HORNER_MAX_POWER);
    if (is_spare && !csv_names_an_identifier(looks) && !csv_names_a_statistic(looks))
        io_note(reader,
                "the column '%s' names no term, so its numbers are labels; --columns lists the "
                "coefficients, and --terms names their terms",
                io_excerpt_of(column->name).string);
    return true;
}

static bool choose_by_names(io_reader *reader, const csv_plan *plan, io_buffer *chosen,
                            io_error *error)
{
    bool are_listed = reader->options.columns != NULL;
    size_t count = are_listed ? csv_count_indices(chosen) : plan->column_count;
    bool has_variable = false;
    io_buffer others = {0};
    bool done = true;
    for (size_t i = 0; done && i < count; i++) {
        size_t index = are_listed ? csv_index_at(chosen, i) : i;
        const csv_column *column = &plan->columns[index];
        io_term_key key = 0;
        bool is_term =
            column->is_named && io_read_term_name(&reader->options.variables, column->name, &key);
        done = !is_term || io_add_row_term(reader, key, error);
        has_variable |= is_term && key != 0;
        if (!is_term || !are_listed)
            io_buffer_append(is_term ? chosen : &others, &index, sizeof index);
    }
    done = done && (!others.failed || io_fail_memory(error)) &&
           io_check_terms_differ(reader, error) &&
           (has_variable || fail_unnamed_terms(reader, plan, error));
    for (size_t i = 0; done && i < csv_count_indices(&others); i++)
        done = pass_over(reader, plan, csv_index_at(&others, i), error);
    io_buffer_free(&others);
    return done;
}

bool csv_choose_terms(io_reader *reader, csv_plan *plan, io_error *error)
{
    const io_options *options = &reader->options;
    io_buffer chosen = {0};
    bool done = !options->columns || csv_find_columns(reader, plan, &chosen, error);
    if (options->terms && !options->columns)
        csv_list_spare_numbers(plan, &chosen);
    done = done &&
           (options->terms ? io_add_listed_terms(reader, (int64_t)csv_count_indices(&chosen), error)
                           : choose_by_names(reader, plan, &chosen, error));
    return csv_make_elements(plan, &chosen, done, error);
}

/* The columns with the usual names, if all of them are there. */
static void match_usual_names(const io_reader *reader, const csv_plan *plan, io_buffer *chosen)
{
    for (int v = 0; v < reader->options.variables.count && plan->has_header; v++) {
        size_t count = 0;
        size_t found =
            csv_match_column(plan, io_text_of(reader->options.variables.names[v]), &count);
        if (count == 1)
            io_buffer_append(chosen, &found, sizeof found);
    }
}

/* Tells which columns were taken by position, and whether their names suggest another order. */
static void note_coordinates(const io_reader *reader, const csv_plan *plan, const io_buffer *chosen)
{
    size_t count = csv_count_indices(chosen), sorted[HORNER_MAX_VARIABLES] = {0};
    bool is_reversed = false;
    for (size_t i = 0; i < count; i++) {
        size_t place = i, index = csv_index_at(chosen, i);
        for (; place > 0 &&
               csv_looks_reversed(&reader->options.variables, plan->columns[sorted[place - 1]].name,
                                  plan->columns[index].name);
             place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = index;
        is_reversed |= place < i;
    }
    io_buffer list = {0};
    for (size_t i = 0; i < count; i++)
        io_buffer_print(&list, "%s%s", i > 0 ? "," : "", csv_spell_column(plan, sorted[i]).string);
    if (is_reversed)
        io_note(reader,
                "the numbers are taken from the columns %s by position, and that order looks "
                "reversed; give --column %s if it is",
                csv_list_names(plan, true).string, io_buffer_string(&list));
    else
        io_note(reader, "the numbers are taken from the columns %s; --column picks others",
                csv_list_names(plan, true).string);
    io_buffer_free(&list);
}

bool csv_choose_coordinates(io_reader *reader, csv_plan *plan, io_error *error)
{
    const io_options *options = &reader->options;
    size_t wanted = (size_t)options->variables.count;
    io_buffer chosen = {0};
    bool done = !options->columns || csv_find_columns(reader, plan, &chosen, error);
    if (!options->columns)
        match_usual_names(reader, plan, &chosen);
    /* With only some of the names, the order of the rest would be a guess. */
    bool is_by_position = !options->columns && csv_count_indices(&chosen) == 0;
    if (is_by_position)
        csv_list_spare_numbers(plan, &chosen);
    if (done && csv_count_indices(&chosen) != wanted)
        done = io_fail(error, IO_FAULT_USAGE,
                       "%s: each row needs %zu numbers; list %zu of the columns %s with --column",
                       reader->info.name, wanted, wanted, csv_list_names(plan, false).string);
    if (done && is_by_position && plan->has_header)
        note_coordinates(reader, plan, &chosen);
    for (size_t i = 0; done && i < wanted; i++) {
        const csv_column *column = &plan->columns[csv_index_at(&chosen, i)];
        reader->info.coordinate_names[i] = column->is_named ? column->name.data : NULL;
    }
    reader->layout.width = (int64_t)wanted;
    return csv_make_elements(plan, &chosen, done, error);
}

/* Whether `word` stands in `name`, in any case, with no letter next to it. */
static bool has_word(io_text name, const char *word)
{
    size_t length = strlen(word);
    for (size_t at = 0; at + length <= name.length; at++)
        if (io_text_equals_any_case((io_text){name.data + at, length}, word) &&
            (at == 0 || !io_is_letter(name.data[at - 1])) &&
            !io_is_letter(io_first_of(io_text_after(name, at + length))))
            return true;
    return false;
}

/* Whether the names have these words in turn, or differ only by them, as posX and posY do. */
static bool suggest(io_text first, io_text second, const char *first_word, const char *second_word)
{
    if (has_word(first, first_word) && has_word(second, second_word))
        return !has_word(first, second_word) || !has_word(second, first_word);
    while (first.length > 1 && second.length > 1 && io_first_of(first) == io_first_of(second)) {
        first = io_text_after(first, 1);
        second = io_text_after(second, 1);
    }
    while (first.length > 1 && second.length > 1 && io_last_of(first) == io_last_of(second)) {
        first.length--;
        second.length--;
    }
    return io_text_equals_any_case(first, first_word) &&
           io_text_equals_any_case(second, second_word);
}

bool csv_looks_reversed(const io_variables *variables, io_text first, io_text second)
{
    const io_variables orders[] = {*variables,
                                   {3, {"x", "y", "z"}},
                                   {3, {"u", "v", "w"}},
                                   {2, {"p", "q"}},
                                   {2, {"xi", "eta"}}};
    for (const io_variables *order = orders; order < orders + sizeof orders / sizeof *orders;
         order++)
        for (int i = 0; i < order->count; i++)
            for (int j = 0; j < order->count; j++)
                if (i != j && suggest(first, second, order->names[i], order->names[j]))
                    return i > j;
    return false;
}
