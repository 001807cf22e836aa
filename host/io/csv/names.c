#include "io/csv/names.h"

#include "io/numbers/numeral.h"

io_text csv_without_unit(io_text text)
{
    char last = io_last_of(text);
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

static csv_name read_power(io_text stem, io_text exponent)
{
    exponent = io_trim(exponent);
    if (io_take_prefix(&exponent, "(") || io_take_prefix(&exponent, "{"))
        exponent.length -= exponent.length > 0;
    int64_t number = io_take_whole_number(&exponent);
    return (csv_name){CSV_NAME_POWER, io_trim(stem), exponent.length == 0 ? number : -1, false};
}

/* Removes the digits, or the subscript digits, that end `text`. */
static csv_name take_index(io_text *text)
{
    csv_name index = {.number = -1};
    size_t end = text->length;
    while (text->length > 0 && io_is_digit(text->data[text->length - 1]))
        text->length--;
    io_text digits = {text->data + text->length, end - text->length};
    index.is_padded = digits.length > 1 && digits.data[0] == '0';
    index.number = io_take_whole_number(&digits);
    if (index.number >= 0)
        return index;
    for (int64_t place = 1; text->length >= 3 && place < 1000000; place *= 10) {
        const char *last = text->data + text->length - 3; /* U+2080 to U+2089 */
        int digit = (unsigned char)last[2] - 0x80;
        if (memcmp(last, "\xe2\x82", 2) != 0 || digit < 0 || digit > 9)
            break;
        index.number = (index.number < 0 ? 0 : index.number) + digit * place;
        text->length -= 3;
    }
    return index;
}

static bool ends_in_one_of(io_text text, const char *characters)
{
    return text.length > 0 && io_text_has(io_text_of(characters), text.data[text.length - 1]);
}

static csv_name read_index(io_text text)
{
    io_text stem = {text.data, text.length - ends_in_one_of(text, "])}")};
    csv_name result = take_index(&stem);
    if (result.number < 0)
        return (csv_name){CSV_NAME_VARIABLE, text, 1, false};
    stem.length -= ends_in_one_of(stem, "{");
    stem.length -= ends_in_one_of(stem, "_ [(.");
    /* Cyrillic has letters that look the same as a and c. */
    if (io_text_equals(stem, "\u0430") || io_text_equals(stem, "\u0410"))
        stem = io_text_of("a");
    if (io_text_equals(stem, "\u0441") || io_text_equals(stem, "\u0421"))
        stem = io_text_of("c");
    result.kind = is_customary_stem(stem) ? CSV_NAME_INDEXED : CSV_NAME_NUMBERED;
    result.stem = stem;
    return result;
}

csv_name csv_read_name(io_text text)
{
    static const char *const constants[] = {"1",         "constant",      "const",       "const.",
                                            "intercept", "constant term", "(intercept)", NULL};
    text = csv_without_unit(io_trim(text));
    if (text.length > 2 && ends_in_one_of(text, "$'") && text.data[0] == text.data[text.length - 1])
        text = (io_text){text.data + 1, text.length - 2};
    if (text.length == 0 || text.length > 100)
        return (csv_name){CSV_NAME_OTHER, text, 0, false};
    if (io_text_is_one_of(text, constants))
        return (csv_name){CSV_NAME_CONSTANT, text, 0, false};
    for (size_t at = 1; at < text.length; at++) {
        io_text stem = {text.data, at}, rest = io_text_after(text, at);
        if (io_take_prefix(&rest, "^") || io_take_prefix(&rest, "**"))
            return read_power(stem, rest);
        int64_t number = (unsigned char)rest.data[0] >= 0x80 ? io_take_superscript(&rest) : -1;
        if (number >= 0 && rest.length == 0)
            return (csv_name){CSV_NAME_POWER, stem, number, false};
    }
    return read_index(text);
}

bool csv_is_numbered(io_text text)
{
    return csv_read_name(text).kind >= CSV_NAME_POWER;
}

bool csv_is_series(const io_text *names, size_t count)
{
    bool letters = count > 1, numbered = count > 1, counting = count > 1;
    for (size_t i = 1; i < count; i++) {
        io_text before = names[i - 1], after = names[i];
        letters = letters && before.length == 1 && after.length == 1 &&
                  io_lower(after.data[0]) == io_lower(before.data[0]) + 1;
        csv_name first = csv_read_name(before), second = csv_read_name(after);
        numbered = numbered && first.kind >= CSV_NAME_INDEXED && second.kind == first.kind &&
                   io_texts_equal_any_case(first.stem, second.stem) &&
                   second.number == first.number + 1;
        long long position = io_take_whole_number(&before);
        counting = counting && position >= 0 && io_take_whole_number(&after) == position + 1 &&
                   before.length + after.length == 0;
    }
    return letters || numbered || counting;
}

bool csv_names_a_list(io_text name)
{
    static const char *const names[] = {"descending", "ascending", "coefficients", "polynomial",
                                        NULL};
    return io_text_is_one_of(name, names);
}

bool csv_names_the_power(io_text name)
{
    static const char *const names[] = {"power", "exponent", "degree", "order",
                                        "i",     "k",        "n",      NULL};
    return io_text_is_one_of(io_trim(name), names);
}

bool csv_has_factor(io_text name)
{
    static const char *const factors[] = {"10^", "10*", "10-", "10\u2212", "10\u207b", "100", NULL};
    name = io_trim(name);
    for (size_t at = csv_without_unit(name).length; at < name.length; at++) {
        io_text rest = io_text_after(name, at);
        for (const char *const *factor = factors; *factor; factor++)
            if (io_take_prefix(&rest, *factor))
                return true;
        if (io_take_prefix(&rest, "10") && io_take_superscript(&rest) >= 0)
            return true;
        if (rest.length > 0 && io_lower(rest.data[0]) == 'e' && !io_is_letter(rest.data[-1]) &&
            (io_is_digit(rest.data[-1]) || (rest.length > 1 && !io_is_digit(rest.data[1])))) {
            rest = io_text_after(rest, 1);
            io_take_sign(&rest);
            if (io_count_digits(rest) > 0)
                return true;
        }
    }
    return false;
}

int64_t csv_number_after(io_text name, io_text stem)
{
    for (size_t at = 0; at + stem.length < name.length; at++) {
        if ((at > 0 && io_is_letter(name.data[at - 1])) ||
            !io_texts_equal_any_case((io_text){name.data + at, stem.length}, stem))
            continue;
        io_text rest = io_text_after(name, at + stem.length);
        if (!io_take_prefix(&rest, "_") && !io_take_prefix(&rest, "^"))
            io_take_prefix(&rest, "**");
        int64_t number = io_take_whole_number(&rest);
        if (number >= 0)
            return number;
    }
    return -1;
}

bool csv_is_foreign_term(io_text name, io_text variable)
{
    static const char *const starts[] = {"1/", "ln", "log10", "log", "sqrt", "exp", NULL};
    for (const char *const *start = starts; *start; start++) {
        if (!io_take_prefix(&name, *start))
            continue;
        io_take_prefix(&name, "(");
        name = io_trim(name);
        return name.length >= variable.length &&
               io_texts_equal_any_case((io_text){name.data, variable.length}, variable) &&
               (name.length == variable.length || !io_is_letter(name.data[variable.length]));
    }
    return false;
}
