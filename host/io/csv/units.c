#include "io/csv/units.h"

static bool is_symbol(io_text word)
{
    /* The last few are how a logger says what it did with its samples. */
    static const char *const symbols[] = {
        "V",       "A",      "K",       "C",       "F",       "s",      "m",    "g",      "W",
        "J",       "N",      "T",       "H",       "S",       "L",      "h",    "Hz",     "Pa",
        "eV",      "dB",     "lx",      "bar",     "mol",     "rad",    "ohm",  "\u03a9", "\u2126",
        "%",       "ppm",    "ppb",     "psi",     "rpm",     "min",    "sec",  "deg",    "degC",
        "degF",    "Deg C",  "\u00b0",  "\u00b0C", "\u00b0F", "\u2103", "volt", "volts",  "second",
        "seconds", "kelvin", "celsius", "count",   "counts",  "ADU",    "DN",   "px",     "a.u.",
        "Smp",     "Avg",    NULL};
    static const char *const prefixes[] = {"p", "n", "u", "\u00b5", "\u03bc", "m",
                                           "c", "h", "k", "M",      "G",      NULL};
    bool found = io_text_is_one_of(word, symbols);
    for (const char *const *prefix = prefixes; !found && *prefix; prefix++) {
        io_text rest = word;
        found = io_take_prefix(&rest, *prefix) && io_text_is_one_of(rest, symbols);
    }
    return found;
}

/* A symbol and its exponent: K, K2, K^-2. */
static bool is_factor(io_text factor)
{
    for (size_t length = factor.length; length > 0; length--) {
        io_text exponent = io_text_after(factor, length);
        io_take_prefix(&exponent, "^");
        io_take_sign(&exponent);
        if (io_take_superscript(&exponent) < 0)
            io_take_whole_number(&exponent);
        if (exponent.length == 0 && is_symbol((io_text){factor.data, length}))
            return true;
    }
    return false;
}

static bool is_unit(io_text text)
{
    if (text.length > 32)
        return false;
    char first = text.data[0], last = text.data[text.length - 1];
    if ((first == '[' && last == ']') || (first == '(' && last == ')'))
        text = io_trim((io_text){text.data + 1, text.length - 2});
    if (io_text_equals(text, "-"))
        return true;
    io_take_prefix(&text, "1/");
    bool holds = true;
    while (holds && text.data)
        holds = is_factor(io_trim(io_take_until(&text, '/')));
    return holds;
}

static bool is_dashes(io_text text)
{
    size_t count = 0;
    while (count < text.length && io_text_has(io_text_of("-=:"), text.data[count]))
        count++;
    return count == text.length;
}

bool csv_is_row_of_units(const csv_plan *plan, csv_record *record)
{
    bool has_unit = false, has_name = false;
    size_t dash_count = 0;
    for (size_t i = 0; i < record->width; i++) {
        io_text text = io_trim(record->cells[i].text);
        csv_role role = i < plan->column_count ? plan->columns[i].role : CSV_ELEMENT;
        if (is_dashes(text))
            dash_count += text.length;
        else if (role == CSV_ALL_ELEMENTS || csv_content_of(text, &record->scratch) == CSV_NUMBER ||
                 (role != CSV_LABEL && !is_unit(text)))
            return false;
        else if (role == CSV_LABEL)
            has_name = true;
        else
            has_unit = true;
    }
    /* A lone dash, or dashes after a name, may stand for missing numbers. */
    return has_unit || (dash_count > 1 && !has_name);
}
