#include "io/csv/powers.h"

#include "io/csv/names.h"
#include "io/limits.h"

#include <stdlib.h>

/* The names of one kind that share a stem: c0 and c1, or x and x^2. */
typedef struct family {
    csv_name_kind kind;
    io_text stem;
    size_t size, formula_count;
    bool has_first_power;
} family;

enum {
    MAX_FAMILIES = 64
};

typedef struct family_list {
    family families[MAX_FAMILIES];
    size_t family_count;
    bool has_constant, has_one;
} family_list;

/* In a series whose terms are written T0, T1, ..., the number is an index, as that of c0 is. */
static csv_name read_term(io_text text, const char *symbol)
{
    csv_name name = csv_read_name(text);
    if (symbol && name.kind == CSV_NAME_NUMBERED && io_text_equals(name.stem, symbol))
        name.kind = CSV_NAME_INDEXED;
    return name;
}

static family *find_family(family_list *all, csv_name_kind kind, io_text stem, bool add)
{
    for (size_t i = 0; i < all->family_count; i++)
        if (all->families[i].kind == kind && io_texts_equal_any_case(all->families[i].stem, stem))
            return &all->families[i];
    if (!add || all->family_count == MAX_FAMILIES)
        return NULL;
    all->families[all->family_count] = (family){.kind = kind, .stem = stem};
    return &all->families[all->family_count++];
}

static void group_into_families(const io_text *names, size_t count, const char *symbol,
                                family_list *all)
{
    for (size_t i = 0; i < count; i++) {
        csv_name next = read_term(names[i], symbol);
        all->has_constant |= next.kind == CSV_NAME_CONSTANT;
        all->has_one |= io_text_equals(names[i], "1");
        family *own = next.kind == CSV_NAME_POWER || next.kind == CSV_NAME_INDEXED ||
                              next.kind == CSV_NAME_WORD
                          ? find_family(all, next.kind, next.stem, true)
                          : NULL;
        if (own) {
            own->size++;
            own->formula_count += next.is_formula;
            own->has_first_power |= next.number == 1;
        }
    }
    /* x is the first power, unless x^1 is: then it is the row's point. */
    for (size_t i = 0; i < count; i++) {
        csv_name next = csv_read_name(names[i]);
        bool starts_family = all->has_constant && io_text_equals_any_case(next.stem, "x");
        family *own = next.kind == CSV_NAME_VARIABLE
                          ? find_family(all, CSV_NAME_POWER, next.stem, starts_family)
                          : NULL;
        if (own && !own->has_first_power)
            own->size++;
    }
}

/* The one family of two or more, if there is one. */
static const family *find_whole_set(const family_list *all, bool counts_formulas,
                                    csv_powers *result)
{
    const family *found = NULL;
    for (const family *each = all->families; each < all->families + all->family_count; each++) {
        if (each->kind == CSV_NAME_WORD ||
            each->size - (counts_formulas ? 0 : each->formula_count) < 2)
            continue;
        if (found) {
            result->doubt = "it has more than one set of coefficients";
            return NULL;
        }
        found = each;
    }
    return found;
}

/* Beside a whole set, a lone R^2 or a1 is a label, and so are a slope, and T with 1/T. */
static const family *choose_family(family_list *all, csv_powers *result)
{
    const family *chosen = find_whole_set(all, false, result);
    if (!chosen && !result->doubt)
        chosen = find_whole_set(all, true, result);
    if (!chosen && !result->doubt && all->has_constant && !all->has_one)
        chosen = find_family(all, CSV_NAME_WORD, io_text_of("slope"), false);
    if (chosen || result->doubt)
        return chosen;
    result->is_tentative = !all->has_one;
    chosen = find_family(all, CSV_NAME_POWER, io_text_of("x"), false);
    for (size_t i = 0; !chosen && i < all->family_count; i++)
        if (all->families[i].kind == CSV_NAME_INDEXED)
            chosen = &all->families[i];
    /* Unlike a0, the Bohr radius or a lattice constant, c0 is seldom anything else. */
    result->is_tentative &=
        !chosen || all->has_constant || !io_text_equals_any_case(chosen->stem, "c");
    return chosen;
}

static int compare_powers(const void *left, const void *right)
{
    int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

/* What is wrong with the powers, or NULL. Sorts them. */
static const char *check_powers(int64_t *powers, size_t count, bool is_padded, csv_powers *result)
{
    qsort(powers, count, sizeof *powers, compare_powers);
    const int64_t *own = powers + count - result->count;
    for (size_t i = 1; i < result->count; i++)
        if (own[i] == own[i - 1])
            return "it names one power twice";
    if (own[result->count - 1] - (own[0] < 0 ? own[0] : 0) > IO_MAX_DEGREE ||
        own[0] < -IO_MAX_DEGREE)
        return "it names a power beyond the limit on the degree";
    if (is_padded && own[result->count - 1] - own[0] >= (int64_t)result->count)
        return "its numbers may be pairs of indices";
    if (own[0] > 0 && !result->is_explicit)
        return "its numbering does not start at 0";
    result->lowest = own[0];
    result->is_tentative |= own[0] > 0 || own[result->count - 1] < 0;
    result->has_gap = own[result->count - 1] - (own[0] < 0 ? own[0] : 0) >= (int64_t)result->count;
    return NULL;
}

static int64_t power_in(const family *chosen, csv_name next)
{
    if (next.kind == CSV_NAME_CONSTANT)
        return 0;
    bool is_variable = next.kind == CSV_NAME_VARIABLE && chosen->kind == CSV_NAME_POWER &&
                       !chosen->has_first_power;
    return (next.kind == chosen->kind || is_variable) &&
                   io_texts_equal_any_case(next.stem, chosen->stem)
               ? next.number
               : CSV_NO_POWER;
}

csv_powers csv_find_series(const io_text *names, size_t count, const char *symbol, int64_t *powers)
{
    csv_powers result = {0};
    family_list all = {0};
    group_into_families(names, count, symbol, &all);
    const family *chosen = choose_family(&all, &result);
    bool is_padded = false;
    for (size_t i = 0; chosen && i < count; i++) {
        csv_name next = read_term(names[i], symbol);
        powers[i] = power_in(chosen, next);
        result.count += powers[i] != CSV_NO_POWER;
        is_padded |= powers[i] != CSV_NO_POWER && next.is_padded;
        if (next.number == CSV_NO_POWER && io_texts_equal_any_case(next.stem, chosen->stem))
            result.doubt = "it names a power that is not whole";
        if (powers[i] != CSV_NO_POWER && csv_has_factor(names[i]))
            result.doubt = "a name has a power of ten, and numbers are read as they are written";
    }
    result.stem = chosen ? chosen->stem : io_text_of("");
    result.is_explicit = chosen && chosen->kind != CSV_NAME_INDEXED;
    result.has_formula = chosen && chosen->formula_count > 0;
    result.has_symbol = symbol && io_text_equals(result.stem, symbol);
    result.is_in_words = chosen && chosen->kind == CSV_NAME_WORD;
    if (result.is_explicit && !csv_is_plain_variable(result.stem))
        result.doubt = "its powers are not those of a plain variable (see --offset and --scale)";
    if (result.count > 0 && !result.doubt)
        result.doubt = check_powers(powers, count, is_padded, &result);
    if (result.doubt)
        result.count = 0;
    for (size_t i = 0; i < count; i++)
        powers[i] = chosen && result.count > 0 ? power_in(chosen, read_term(names[i], symbol))
                                               : CSV_NO_POWER;
    return result;
}

csv_powers csv_find_powers(const io_text *names, size_t count, int64_t *powers)
{
    return csv_find_series(names, count, NULL, powers);
}

/* Whether a column beside a slope and an intercept may make the line a curve. */
static bool may_be_curvature(io_text name)
{
    static const char *const starts[] = {"curv",   "quad",   "cub",  "second", "square",
                                         "nonlin", "Curv",   "Quad", "Cub",    "Second",
                                         "Square", "Nonlin", NULL};
    csv_name read = csv_read_name(name);
    bool is_numbered =
        read.kind == CSV_NAME_POWER || read.kind == CSV_NAME_INDEXED ||
        (read.kind == CSV_NAME_NUMBERED &&
         (io_text_equals_any_case(read.stem, "slope") || io_text_equals_any_case(read.stem, "x")));
    return !csv_names_a_statistic(name) && (is_numbered || io_take_any_prefix(&name, starts));
}

/* The power that a name would give if it were what it looks like; or CSV_NO_POWER. */
static int64_t apparent_power(io_text looks, io_text stem, const csv_powers *found)
{
    csv_name_kind kind = found->is_in_words   ? CSV_NAME_WORD
                         : found->is_explicit ? CSV_NAME_POWER
                                              : CSV_NAME_INDEXED;
    return power_in(&(family){.kind = kind, .stem = stem}, csv_read_name(looks));
}

static bool has_power(const int64_t *powers, size_t count, int64_t power)
{
    for (size_t i = 0; i < count; i++)
        if (powers[i] == power)
            return true;
    return false;
}

bool csv_may_be_term(io_text name, const csv_powers *found, const int64_t *powers, size_t count)
{
    csv_plain_name plain = csv_as_it_looks(name), plain_stem = csv_as_it_looks(found->stem);
    io_text stem = io_text_of(plain_stem.string);
    name = io_text_of(plain.string);
    int64_t apparent = apparent_power(name, stem, found);
    if (apparent != CSV_NO_POWER)
        return !has_power(powers, count, apparent);
    if (found->is_in_words)
        return may_be_curvature(name);
    if (found->is_explicit && csv_is_foreign_term(name, stem))
        return true;
    int64_t number = csv_number_after(name, stem), highest = 0;
    for (size_t i = 0; i < count; i++)
        highest = powers[i] > highest ? powers[i] : highest;
    /* c1_error goes with c1. */
    return number >= 0 && number <= highest + 1 && !has_power(powers, count, number);
}
