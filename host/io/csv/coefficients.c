#include "io/csv/coefficients.h"

#include "io/csv/columns.h"
#include "io/csv/powers.h"

#include <stdlib.h>

/* The columns under consideration. */
typedef struct choice {
    io_buffer list; /* of size_t */
    size_t count;
    io_text *names;
    int64_t *powers; /* CSV_NO_POWER for a column that is not a coefficient */
} choice;

static bool describe_choice(const csv_plan *plan, choice *chosen, io_error *error)
{
    free(chosen->names);
    free(chosen->powers);
    chosen->count = csv_count_indices(&chosen->list);
    chosen->names = calloc(chosen->count + 1, sizeof *chosen->names);
    chosen->powers = calloc(chosen->count + 1, sizeof *chosen->powers);
    if (!chosen->names || !chosen->powers || chosen->list.failed) {
        io_fail_memory(error);
        return false;
    }
    for (size_t i = 0; i < chosen->count; i++) {
        const csv_column *column = &plan->columns[csv_index_at(&chosen->list, i)];
        chosen->names[i] = column->is_named ? column->name : io_text_of("");
    }
    return true;
}

static int by_slot(const void *left, const void *right)
{
    int64_t a = (*(csv_column *const *)left)->slot, b = (*(csv_column *const *)right)->slot;
    return (a > b) - (a < b);
}

/* Gives the coefficient columns their roles, and slots in the order of their powers. */
static bool assign(io_reader *reader, csv_plan *plan, const choice *chosen, io_error *error)
{
    csv_column **sorted = calloc(chosen->count + 1, sizeof(csv_column *));
    plan->powers = calloc(chosen->count + 1, sizeof *plan->powers);
    size_t count = 0;
    for (size_t i = 0; sorted && plan->powers && i < chosen->count; i++) {
        if (chosen->powers[i] != CSV_NO_POWER) {
            sorted[count] = &plan->columns[csv_index_at(&chosen->list, i)];
            sorted[count]->role = CSV_ELEMENT;
            sorted[count++]->slot = chosen->powers[i];
        }
    }
    if (count > 0)
        qsort(sorted, count, sizeof(csv_column *), by_slot);
    for (size_t i = 0; i < count; i++) {
        plan->powers[i] = sorted[i]->slot;
        sorted[i]->slot = (int64_t)i;
    }
    free(sorted);
    if (count == 0)
        return io_fail_memory(error);
    reader->layout.width = (int64_t)count;
    reader->layout.powers = plan->powers[count - 1] >= (int64_t)count ? plan->powers : NULL;
    return true;
}

static bool assign_in_order(io_reader *reader, csv_plan *plan, choice *chosen, io_error *error)
{
    for (size_t i = 0; i < chosen->count; i++)
        chosen->powers[i] =
            (int64_t)(reader->order == IO_ORDER_ASCENDING ? i : chosen->count - 1 - i);
    return assign(reader, plan, chosen, error);
}

bool csv_accept_named_powers(io_reader *reader, const char *where, int64_t lowest, io_error *error)
{
    const io_options *options = &reader->options;
    if (reader->is_series)
        return io_fail(error, IO_FAULT_USAGE,
                       "%s: %s names powers of x, which contradicts --basis %s; leave it out",
                       reader->info.name, where, options->basis);
    if (options->lowest_power && reader->list_power != lowest)
        return io_fail(error, IO_FAULT_USAGE,
                       "%s: %s's lowest power is %lld, which contradicts --lowest-power %s; leave "
                       "it out",
                       reader->info.name, where, (long long)lowest, options->lowest_power);
    reader->layout.lowest_power = lowest < 0 ? lowest : 0;
    return lowest >= 0 || options->allow_negative_powers ||
           io_fail(error, IO_FAULT_DATA, "%s: %s names a negative power, which is not taken here",
                   reader->info.name, where);
}

static bool assign_by_name(io_reader *reader, csv_plan *plan, choice *chosen,
                           const csv_powers *found, io_error *error)
{
    if (!found->is_explicit)
        return assign(reader, plan, chosen, error);
    /* Rows of lower degree leave their high powers empty, but a line needs both of its numbers. */
    plan->empty_is_zero = !found->is_in_words || found->count > 2 || reader->options.columns;
    if (!csv_accept_named_powers(reader, "the header", found->lowest, error))
        return false;
    for (size_t i = 0; i < chosen->count; i++)
        if (chosen->powers[i] != CSV_NO_POWER)
            chosen->powers[i] -= reader->layout.lowest_power;
    return assign(reader, plan, chosen, error);
}

/* Whether --order says that the powers run the opposite way to their names. */
static bool is_contradicted(const io_reader *reader, const choice *chosen)
{
    bool rises = false, falls = false;
    int64_t previous = CSV_NO_POWER;
    for (size_t i = 0; i < chosen->count; i++) {
        if (chosen->powers[i] == CSV_NO_POWER)
            continue;
        rises |= previous != CSV_NO_POWER && chosen->powers[i] > previous;
        falls |= chosen->powers[i] < previous;
        previous = chosen->powers[i];
    }
    return rises != falls && reader->order == (rises ? IO_ORDER_DESCENDING : IO_ORDER_ASCENDING);
}

static bool fail_contradiction(const io_reader *reader, bool can_overrule, io_error *error)
{
    return io_fail(error, IO_FAULT_USAGE,
                   "%s: --order %s contradicts the powers that the header names; leave it out%s",
                   reader->info.name, reader->options.order,
                   can_overrule ? ", or overrule the header with --columns as well" : "");
}

static bool assign_list(io_reader *reader, csv_plan *plan, size_t index, io_error *error)
{
    static const char *const our_result_columns[] = {"quotient", "remainder", "polynomial", NULL};
    io_text name = plan->columns[index].name;
    io_order named = io_text_equals_any_case(name, "ascending")    ? IO_ORDER_ASCENDING
                     : io_text_equals_any_case(name, "descending") ? IO_ORDER_DESCENDING
                                                                   : IO_ORDER_OPEN;
    if (named != IO_ORDER_OPEN && reader->order != IO_ORDER_OPEN && named != reader->order)
        return fail_contradiction(reader, false, error);
    if (named == IO_ORDER_OPEN && reader->order == IO_ORDER_OPEN &&
        !io_text_is_one_of(name, our_result_columns))
        reader->order_assumed = "the column names no order";
    plan->columns[index].role = CSV_ALL_ELEMENTS;
    plan->is_ascending = named == IO_ORDER_ASCENDING || reader->order == IO_ORDER_ASCENDING;
    return true;
}

/* A digital filter is b0 + b1/z + ... over a0 + a1/z + ..., so as polynomials in z both have the
 * highest power first. Its header is told by having both sets. */
static void note_filter(const io_reader *reader, const csv_plan *plan, io_text stem)
{
    char own = io_last_of(stem);
    size_t other_count = 0;
    for (size_t i = 0; (own == 'a' || own == 'b') && i < plan->column_count; i++) {
        csv_name name = csv_read_name(plan->columns[i].name);
        other_count += name.kind == CSV_NAME_INDEXED && name.stem.length == stem.length &&
                       io_last_of(name.stem) == (own == 'a' ? 'b' : 'a');
    }
    if (other_count > 0 && reader->order == IO_ORDER_OPEN)
        io_note(
            reader,
            "%c0 is read as the constant term; a digital filter lists %c0 first, as the highest "
            "power of z, so for its poles and zeros add --order desc (--order asc confirms this "
            "reading)",
            own, own);
}

static size_t find_list_column(const csv_plan *plan, const char **doubt)
{
    size_t found = CSV_NO_COLUMN;
    for (size_t i = 0; i < plan->column_count; i++) {
        const csv_column *column = &plan->columns[i];
        if (!csv_names_a_list(column->name))
            continue;
        if (found != CSV_NO_COLUMN)
            *doubt = "it has more than one set of coefficients";
        found = i;
    }
    return *doubt ? CSV_NO_COLUMN : found;
}

static void note_overruled(const io_reader *reader)
{
    io_note(reader, "--order %s overrules the powers in the columns' names", reader->options.order);
}

/* The powers that the names give: by themselves, or as T0,T1,T2 or P0,P1,P2 under their --basis. */
static csv_powers find_named_powers(const io_reader *reader, const csv_plan *plan, choice *chosen)
{
    static const char *const symbols[][2] = {{"T", "chebyshev"}, {"P", "legendre"}};
    const char *basis = reader->options.basis;
    csv_powers found = csv_find_powers(chosen->names, chosen->count, chosen->powers);
    if (found.count > 1 || found.doubt ||
        (!reader->options.columns &&
         find_list_column(plan, &(const char *){NULL}) != CSV_NO_COLUMN))
        return found;
    for (size_t i = 0; i < sizeof symbols / sizeof *symbols; i++) {
        csv_powers series =
            csv_find_series(chosen->names, chosen->count, symbols[i][0], chosen->powers);
        if (series.count < 2 || !series.has_symbol)
            continue;
        if (basis && strcmp(basis, symbols[i][1]) == 0)
            return series;
        if (!basis || reader->is_series)
            io_note(reader, "if %s0, ... are the terms of a series, and not %s, give --basis %s",
                    symbols[i][0], basis ? "of this one" : "powers of x", symbols[i][1]);
    }
    return csv_find_powers(chosen->names, chosen->count, chosen->powers);
}

static bool choose_as_told(io_reader *reader, csv_plan *plan, choice *chosen, io_error *error)
{
    if (!csv_find_columns(reader, plan, &chosen->list, error) ||
        !describe_choice(plan, chosen, error))
        return false;
    csv_powers found = find_named_powers(reader, plan, chosen);
    bool is_named = found.count == chosen->count;
    if (is_named && !found.is_explicit)
        note_filter(reader, plan, found.stem);
    /* 1,1/T,1/T^2 in ascending order is a polynomial in 1/T, which every command can take. */
    bool is_overruled =
        is_contradicted(reader, chosen) || (reader->order != IO_ORDER_OPEN && found.lowest < 0 &&
                                            !reader->options.allow_negative_powers);
    if (is_named && !is_overruled)
        return assign_by_name(reader, plan, chosen, &found, error);
    if (is_named && found.is_explicit && found.lowest >= 0 && !found.is_in_words &&
        !found.has_formula)
        return fail_contradiction(reader, false, error);
    if (is_named)
        note_overruled(reader);
    if (chosen->count == 1)
        return assign_list(reader, plan, csv_index_at(&chosen->list, 0), error);
    if (reader->order == IO_ORDER_OPEN && plan->has_header)
        return io_fail(
            error, IO_FAULT_USAGE,
            "%s: the names in --columns do not say which power is which; add --order asc "
            "if the first is the constant term, or --order desc if the last is",
            reader->info.name);
    if (reader->order == IO_ORDER_OPEN)
        reader->order_assumed = "there is no header";
    return assign_in_order(reader, plan, chosen, error);
}

static bool has_other_numbers(const csv_plan *plan, const choice *all)
{
    for (size_t i = 0; i < all->count; i++)
        if (all->powers[i] == CSV_NO_POWER && csv_is_spare_number(plan, i))
            return true;
    return false;
}

/* Whether a column of numbers would become a label though it may hold a term: by its name, or
 * because it stands among coefficients that lack a power. */
static bool has_stray_term(const csv_plan *plan, const choice *all, const csv_powers *found)
{
    size_t passed = 0;
    for (size_t i = 0; i < all->count; i++) {
        passed += all->powers[i] != CSV_NO_POWER;
        bool fills_gap = found->has_gap && passed > 0 && passed < found->count;
        if (all->powers[i] == CSV_NO_POWER && csv_is_spare_number(plan, i) &&
            (fills_gap || csv_may_be_term(all->names[i], found, all->powers, all->count)))
            return true;
    }
    return false;
}

/* Whether the series goes on in a column that shows no number in the sample. */
static bool has_unread_neighbour(const csv_plan *plan, const choice *series)
{
    for (size_t i = 0; i < plan->column_count; i++) {
        io_text before[] = {plan->columns[i].name, series->names[0]};
        io_text after[] = {series->names[series->count - 1], plan->columns[i].name};
        if (csv_is_series(before, 2) || csv_is_series(after, 2))
            return true;
    }
    return false;
}

/* The header names no powers. If its numeric columns form one series, --order may. */
static bool choose_series(io_reader *reader, csv_plan *plan, choice *chosen, const char *doubt,
                          io_error *error)
{
    csv_list_spare_numbers(plan, &chosen->list);
    if (!describe_choice(plan, chosen, error))
        return false;
    bool is_series =
        csv_is_series(chosen->names, chosen->count) && !has_unread_neighbour(plan, chosen);
    if (is_series && reader->order != IO_ORDER_OPEN)
        return assign_in_order(reader, plan, chosen, error);
    return io_fail(error, IO_FAULT_USAGE,
                   "%s: the header %s does not say which column holds which power%s%s; name the "
                   "coefficients with --columns, and give --order asc if the first is the constant "
                   "term or --order desc if the last is",
                   reader->info.name, csv_list_names(plan, false).string, doubt ? ": " : "",
                   doubt ? doubt : "");
}

static bool choose_by_header(io_reader *reader, csv_plan *plan, choice *chosen, io_error *error)
{
    for (size_t i = 0; i < plan->column_count; i++)
        io_buffer_append(&chosen->list, &i, sizeof i);
    if (!describe_choice(plan, chosen, error))
        return false;
    for (size_t i = 0; i < plan->column_count; i++) /* a range may run from T0 to T1 */
        if (plan->columns[i].is_reserved &&
            csv_read_name(chosen->names[i]).kind == CSV_NAME_NUMBERED)
            chosen->names[i] = io_text_of("");
    csv_powers found = find_named_powers(reader, plan, chosen);
    if (found.count > 0 && has_stray_term(plan, chosen, &found)) {
        found.doubt = "another column of numbers may be a term too";
    } else if (found.count > 0 && !(found.is_tentative && has_other_numbers(plan, chosen))) {
        if (!is_contradicted(reader, chosen))
            return assign_by_name(reader, plan, chosen, &found, error);
        if (!found.has_symbol || reader->order == IO_ORDER_ASCENDING)
            return fail_contradiction(reader, !found.is_explicit, error);
        note_overruled(reader); /* T0,T1,T2 is also a numbered series, which takes either order */
    }
    size_t list = find_list_column(plan, &found.doubt);
    if (list != CSV_NO_COLUMN)
        return assign_list(reader, plan, list, error);
    chosen->list.length = 0;
    return choose_series(reader, plan, chosen, found.doubt, error);
}

static bool fail_unlisted(const io_reader *reader, const csv_plan *plan, const char *option,
                          io_error *error)
{
    size_t first = 0, last = plan->column_count - 1;
    while (first < last && !csv_is_spare_number(plan, first))
        first++;
    size_t end = first;
    while (end < last && csv_is_spare_number(plan, end + 1))
        end++;
    return io_fail(error, IO_FAULT_USAGE,
                   "%s: %s has no header, so all of its numbers are taken for coefficients; say "
                   "which columns are, as in --columns %zu..%zu",
                   option, reader->info.name, first + 1, end + 1);
}

/* Leading columns that never hold a number are labels. */
static bool choose_without_header(io_reader *reader, csv_plan *plan, io_error *error)
{
    size_t count = 0;
    while (count + 1 < plan->column_count && plan->columns[count].has_text &&
           !plan->columns[count].has_numbers)
        count++;
    if (plan->key_column != CSV_NO_COLUMN && plan->key_column >= count)
        count = plan->key_column + 1;
    bool is_reserved = false;
    for (size_t i = count; i < plan->column_count; i++)
        is_reserved |= plan->columns[i].is_reserved;
    for (int i = 0; is_reserved && i < IO_MAX_EXTRAS; i++)
        if (reader->options.extras[i].required_by)
            return fail_unlisted(reader, plan, reader->options.extras[i].required_by, error);
    plan->column_count = count;
    plan->has_open_end = true;
    plan->is_ascending = reader->order == IO_ORDER_ASCENDING;
    if (reader->order == IO_ORDER_OPEN)
        reader->order_assumed = "there is no header";
    return true;
}

static void choose_whole_lines(io_reader *reader, csv_plan *plan, csv_lines lines)
{
    plan->columns[0].role = CSV_ALL_ELEMENTS;
    plan->is_ascending = reader->order == IO_ORDER_ASCENDING;
    if (reader->order == IO_ORDER_OPEN && lines == CSV_LINES_OF_LISTS)
        reader->order_assumed = "there is no header";
}

bool csv_choose_coefficients(io_reader *reader, csv_plan *plan, csv_lines lines, io_error *error)
{
    choice chosen = {0};
    bool done = true;
    if (reader->options.columns)
        done = choose_as_told(reader, plan, &chosen, error);
    else if (plan->has_header)
        done = choose_by_header(reader, plan, &chosen, error);
    else if (lines != CSV_LINES_OF_CELLS)
        choose_whole_lines(reader, plan, lines);
    else
        done = choose_without_header(reader, plan, error);
    io_buffer_free(&chosen.list);
    free(chosen.names);
    free(chosen.powers);
    return done;
}
