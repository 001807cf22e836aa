#include "io/csv/powers.h"

#include "io/numbers/numeral.h"
#include "io/reader.h"

#include <stdlib.h>

typedef enum name_kind {
    NAME_OTHER,
    NAME_CONSTANT, /* 1, constant */
    NAME_VARIABLE, /* x */
    NAME_POWER,    /* x^2, x**2, x followed by a superscript */
    NAME_INDEXED,  /* c2, coef_2, a[2]: a stem whose index is a power by custom */
    NAME_NUMBERED  /* any other stem: p2 is a power to some, and a position to others */
} name_kind;

typedef struct name {
    name_kind kind;
    io_text stem;
    int64_t number; /* -1 for a power that is negative or not whole */
    bool is_padded; /* c01 */
} name;

io_text csv_without_unit(io_text text)
{
    char last = text.length > 0 ? text.data[text.length - 1] : '\0';
    const char *open = last == ')' || last == ']'
                           ? memrchr(text.data, last == ')' ? '(' : '[', text.length)
                           : NULL;
    if (!open || open == text.data || open[-1] == '^')
        return text;
    io_text inside = io_text_between(open + 1, text.data + text.length - 1);
    return io_count_digits(inside) == inside.length ? text
                                                    : io_trim(io_text_between(text.data, open));
}

static bool is_customary_stem(io_text stem)
{
    static const char *const stems[] = {"a",     "b",      "c",           "k",    "coef", "coeff",
                                        "coefs", "coeffs", "coefficient", "beta", NULL};
    for (const char *delimiter = ",;|\t "; *delimiter; delimiter++)
        if (io_text_has(stem, *delimiter))
            return false;       /* a whole line, split at the wrong delimiter */
    size_t start = stem.length; /* of the last word: cal_c, fit.a */
    while (start > 0 && io_is_letter(stem.data[start - 1]))
        start--;
    return io_text_is_one_of(io_text_after(stem, start), stems);
}

static name read_power(io_text stem, io_text exponent)
{
    exponent = io_trim(exponent);
    if (io_take_prefix(&exponent, "(") || io_take_prefix(&exponent, "{"))
        exponent.length -= exponent.length > 0;
    int64_t number = io_take_whole_number(&exponent);
    return (name){NAME_POWER, io_trim(stem), exponent.length == 0 ? number : -1, false};
}

static name read_index(io_text text)
{
    bool is_enclosed = text.data[text.length - 1] == ']' || text.data[text.length - 1] == ')';
    text.length -= is_enclosed;
    io_text stem = text;
    while (stem.length > 0 && io_is_digit(stem.data[stem.length - 1]))
        stem.length--;
    io_text digits = io_text_after(text, stem.length);
    if (digits.length == 0)
        return (name){NAME_VARIABLE, text, 1, false};
    if (stem.length > 0 && stem.data[stem.length - 1] &&
        strchr("_ [(.", stem.data[stem.length - 1]))
        stem.length--;
    name result = {is_customary_stem(stem) ? NAME_INDEXED : NAME_NUMBERED, stem, 0,
                   digits.length > 1 && digits.data[0] == '0'};
    result.number = io_take_whole_number(&digits);
    return result;
}

static name read_name(io_text text)
{
    static const char *const constants[] = {"1",         "constant",      "const",       "const.",
                                            "intercept", "constant term", "(intercept)", NULL};
    text = csv_without_unit(io_trim(text));
    if (text.length == 0 || text.length > 100)
        return (name){NAME_OTHER, text, 0, false};
    if (io_text_is_one_of(text, constants))
        return (name){NAME_CONSTANT, text, 0, false};
    for (size_t at = 1; at < text.length; at++) {
        io_text stem = {text.data, at}, rest = io_text_after(text, at);
        if (io_take_prefix(&rest, "^") || io_take_prefix(&rest, "**"))
            return read_power(stem, rest);
        int64_t number = (unsigned char)rest.data[0] >= 0x80 ? io_take_superscript(&rest) : -1;
        if (number >= 0 && rest.length == 0)
            return (name){NAME_POWER, stem, number, false};
    }
    return read_index(text);
}

bool csv_is_numbered(io_text text)
{
    return read_name(text).kind >= NAME_POWER;
}

typedef struct family {
    name_kind kind;
    io_text stem;
    size_t size;
    bool has_first_power;
} family;

enum {
    MAX_FAMILIES = 64
};

typedef struct census {
    family families[MAX_FAMILIES];
    size_t family_count;
    bool has_constant, has_one;
} census;

static family *find_family(census *all, name_kind kind, io_text stem, bool add)
{
    for (size_t i = 0; i < all->family_count; i++)
        if (all->families[i].kind == kind && io_texts_equal_any_case(all->families[i].stem, stem))
            return &all->families[i];
    if (!add || all->family_count == MAX_FAMILIES)
        return NULL;
    all->families[all->family_count] = (family){kind, stem, 0, false};
    return &all->families[all->family_count++];
}

static void take_census(const io_text *names, size_t count, census *all)
{
    for (size_t i = 0; i < count; i++) {
        name next = read_name(names[i]);
        all->has_constant |= next.kind == NAME_CONSTANT;
        all->has_one |= io_text_equals(names[i], "1");
        family *kin = next.kind == NAME_POWER || next.kind == NAME_INDEXED
                          ? find_family(all, next.kind, next.stem, true)
                          : NULL;
        if (kin) {
            kin->size++;
            kin->has_first_power |= next.number == 1;
        }
    }
    /* x is the first power, unless x^1 is: then it is the row's point. */
    for (size_t i = 0; i < count; i++) {
        name next = read_name(names[i]);
        bool founds = all->has_constant && io_text_equals_any_case(next.stem, "x");
        family *kin =
            next.kind == NAME_VARIABLE ? find_family(all, NAME_POWER, next.stem, founds) : NULL;
        if (kin && !kin->has_first_power)
            kin->size++;
    }
}

/* A lone R^2 or a1 beside a whole set is a label. */
static const family *choose_family(census *all, csv_powers *result)
{
    const family *chosen = NULL;
    for (size_t i = 0; i < all->family_count; i++) {
        if (all->families[i].size < 2)
            continue;
        if (chosen) {
            result->doubt = "it has more than one set of coefficients";
            return NULL;
        }
        chosen = &all->families[i];
    }
    if (chosen)
        return chosen;
    result->is_tentative = !all->has_one;
    chosen = find_family(all, NAME_POWER, io_text_of("x"), false);
    for (size_t i = 0; !chosen && i < all->family_count; i++)
        if (all->families[i].kind == NAME_INDEXED)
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
    if (own[result->count - 1] > IO_MAX_DEGREE)
        return "it names a power beyond the limit on the degree";
    if (is_padded && own[result->count - 1] - own[0] >= (int64_t)result->count)
        return "its numbers may be pairs of indices";
    if (own[0] > 0 && !result->is_explicit)
        return "its numbering does not start at 0";
    result->is_tentative |= own[0] > 0;
    return NULL;
}

static int64_t power_in(const family *chosen, name next)
{
    if (next.kind == NAME_CONSTANT)
        return 0;
    bool is_variable =
        next.kind == NAME_VARIABLE && chosen->kind == NAME_POWER && !chosen->has_first_power;
    return (next.kind == chosen->kind || is_variable) &&
                   io_texts_equal_any_case(next.stem, chosen->stem)
               ? next.number
               : -1;
}

csv_powers csv_find_powers(const io_text *names, size_t count, int64_t *powers)
{
    csv_powers result = {0};
    census all = {0};
    take_census(names, count, &all);
    const family *chosen = choose_family(&all, &result);
    bool is_padded = false;
    for (size_t i = 0; chosen && i < count; i++) {
        name next = read_name(names[i]);
        powers[i] = power_in(chosen, next);
        result.count += powers[i] >= 0;
        is_padded |= powers[i] >= 0 && next.is_padded;
        if (next.number < 0 && io_texts_equal_any_case(next.stem, chosen->stem))
            result.doubt = "it names a power that is negative or not whole";
    }
    result.is_explicit = chosen && chosen->kind == NAME_POWER;
    if (result.count > 0 && !result.doubt)
        result.doubt = check_powers(powers, count, is_padded, &result);
    if (result.doubt)
        result.count = 0;
    for (size_t i = 0; i < count; i++)
        powers[i] = chosen && result.count > 0 ? power_in(chosen, read_name(names[i])) : -1;
    return result;
}

bool csv_is_series(const io_text *names, size_t count)
{
    bool letters = count > 1, numbered = count > 1, counting = count > 1;
    for (size_t i = 1; i < count; i++) {
        io_text before = names[i - 1], after = names[i];
        letters = letters && before.length == 1 && after.length == 1 &&
                  io_lower(after.data[0]) == io_lower(before.data[0]) + 1;
        name first = read_name(before), second = read_name(after);
        numbered = numbered && first.kind >= NAME_INDEXED && second.kind == first.kind &&
                   io_texts_equal_any_case(first.stem, second.stem) &&
                   second.number == first.number + 1;
        long long position = io_take_whole_number(&before);
        counting = counting && position >= 0 && io_take_whole_number(&after) == position + 1 &&
                   before.length + after.length == 0;
    }
    return letters || numbered || counting;
}
