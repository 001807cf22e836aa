#include "io/numbers/numeral.h"

#include "io/numbers/rational.h"

#include <stdint.h>

int io_take_sign(io_text *text)
{
    if (text->length == 0 || io_is_digit(text->data[0]))
        return 0;
    if (io_take_prefix(text, "+"))
        return 1;
    /* Word processors turn a minus into an en dash. */
    return -(io_take_prefix(text, "-") || io_take_prefix(text, "\u2212") ||
             io_take_prefix(text, "\u2013"));
}

static long long append_digit(long long value, int digit)
{
    const long long most = INT64_MAX / 10;
    value = value < 0 ? digit : value >= most / 10 ? most : value * 10 + digit;
    return value;
}

long long io_take_superscript(io_text *text)
{
    static const char *const digits[] = {"\u2070", "\u00b9", "\u00b2", "\u00b3", "\u2074",
                                         "\u2075", "\u2076", "\u2077", "\u2078", "\u2079"};
    for (long long value = -1;;) {
        int digit = 0;
        while (digit < 10 && !io_take_prefix(text, digits[digit]))
            digit++;
        if (digit == 10)
            return value;
        value = append_digit(value, digit);
    }
}

long long io_take_whole_number(io_text *text)
{
    long long value = -1;
    for (; text->length > 0 && io_is_digit(text->data[0]); *text = io_text_after(*text, 1))
        value = append_digit(value, text->data[0] - '0');
    return value;
}

static io_text take_digits(io_text *text)
{
    io_text digits = {text->data, io_count_digits(*text)};
    *text = io_text_after(*text, digits.length);
    return digits;
}

static io_text without_leading_zeros(io_text digits)
{
    while (digits.length > 1 && digits.data[0] == '0')
        digits = io_text_after(digits, 1);
    return digits;
}

typedef struct fraction {
    io_text whole, numerator, denominator;
} fraction;

/* Takes 3/4 or 17 37/89. A mixed number's fraction is proper: 1 21500/3 is two numbers. */
static bool take_fraction(io_text *text, fraction *parts)
{
    *parts = (fraction){.numerator = take_digits(text)};
    bool mixed = false;
    while (io_take_prefix(text, " ") || io_take_prefix(text, "\u00a0"))
        mixed = true;
    if (mixed) {
        parts->whole = parts->numerator;
        parts->numerator = take_digits(text);
    }
    if (!io_take_prefix(text, "/") && !io_take_prefix(text, "\u2044"))
        return false;
    io_text above = parts->numerator = without_leading_zeros(parts->numerator);
    io_text below = parts->denominator = without_leading_zeros(take_digits(text));
    if (above.length == 0 || below.length == 0)
        return false;
    bool proper = above.length != below.length ? above.length < below.length
                                               : memcmp(above.data, below.data, above.length) < 0;
    return !mixed || (parts->whole.length > 0 && proper);
}

size_t io_mixed_number_length(io_text text)
{
    io_text rest = text;
    fraction parts;
    return take_fraction(&rest, &parts) && parts.whole.length > 0 ? text.length - rest.length : 0;
}

static io_numeral_kind spell_fraction(fraction parts, io_buffer *plain)
{
    if (io_text_equals(parts.denominator, "0"))
        return IO_NUMERAL_OVER_ZERO;
    if (parts.whole.length == 0)
        io_buffer_append(plain, parts.numerator.data, parts.numerator.length);
    else
        io_append_product_sum(plain, parts.whole, parts.denominator, parts.numerator);
    io_buffer_append(plain, "/", 1);
    io_buffer_append(plain, parts.denominator.data, parts.denominator.length);
    return IO_NUMERAL_FRACTION;
}

/* Takes a mark that stands before exactly three digits. Spaces and apostrophes count as '\''. */
static char take_group_mark(io_text *text)
{
    io_text rest = *text;
    char mark = 0;
    if (io_take_prefix(&rest, ",") || io_take_prefix(&rest, "."))
        mark = text->data[0];
    else if (io_take_prefix(&rest, "'") || io_take_prefix(&rest, "\u2019") ||
             io_take_prefix(&rest, "\u00a0") || io_take_prefix(&rest, "\u202f") ||
             io_take_prefix(&rest, "\u2009"))
        mark = '\'';
    if (!mark || io_count_digits(rest) != 3)
        return 0;
    *text = rest;
    return mark;
}

static io_mark meaning(io_notation notation, char mark)
{
    return mark == '.' ? notation.point : mark == ',' ? notation.comma : IO_MARK_GROUP;
}

/* Takes the groups of three digits that follow the first digits, if they are that. */
static void take_groups(io_text *text, io_notation notation, io_numeral *numeral, io_buffer *plain)
{
    io_text rest = *text;
    char mark = take_group_mark(&rest);
    if (!mark || notation.comma == IO_MARK_FORBIDDEN)
        return;
    rest = io_text_after(rest, 3);
    bool more_marks = rest.length > 0 && (rest.data[0] == '.' || rest.data[0] == ',');
    if (!more_marks && mark != '\'') {
        if (rest.length == 0 && meaning(notation, mark) == IO_MARK_UNKNOWN)
            numeral->kind = IO_NUMERAL_AMBIGUOUS;
        if (rest.length > 0 || meaning(notation, mark) != IO_MARK_GROUP)
            return;
    }
    numeral->group_mark = mark;
    for (rest = *text; take_group_mark(&rest) == mark; *text = rest)
        io_buffer_append(plain, take_digits(&rest).data, 3);
}

/* Takes the "x 10" of a number that was set in type. */
static bool take_times_ten(io_text *text)
{
    io_text rest = io_trim(*text);
    if (!io_take_prefix(&rest, "\u00d7") && !io_take_prefix(&rest, "\u00b7") &&
        !io_take_prefix(&rest, "\u22c5") && !io_take_prefix(&rest, "*"))
        return false;
    rest = io_trim(rest);
    if (!io_take_prefix(&rest, "10"))
        return false;
    *text = rest;
    return true;
}

static bool take_raised_exponent(io_text *text, io_buffer *plain)
{
    const char *sign = io_take_prefix(text, "\u207b") ? "-" : "";
    long long size = io_take_superscript(text);
    io_buffer_print(plain, "e%s%lld", sign, size);
    return size >= 0;
}

/* Takes e-3, Fortran's D-03, Mathematica's *^-3, or a printed power of ten. */
static bool take_exponent(io_text *text, io_buffer *plain)
{
    if (text->length == 0)
        return true;
    if (io_lower(text->data[0]) == 'e' || io_lower(text->data[0]) == 'd')
        *text = io_text_after(*text, 1);
    else if (!io_take_prefix(text, "*^") && !take_times_ten(text))
        return false;
    else if (text->data[-1] != '^' && !io_take_prefix(text, "^"))
        return take_raised_exponent(text, plain);
    io_buffer_append(plain, "e-", io_take_sign(text) < 0 ? 2 : 1);
    io_text digits = without_leading_zeros(take_digits(text));
    io_buffer_append(plain, digits.data, digits.length);
    return digits.length > 0;
}

static io_numeral spell_decimal(io_text text, io_notation notation, io_buffer *plain)
{
    const io_numeral none = {IO_NUMERAL_NONE, 0, 0};
    io_numeral numeral = {IO_NUMERAL_DECIMAL, 0, 0};
    io_text whole = take_digits(&text);
    io_text shown = whole.length > 0 ? without_leading_zeros(whole) : io_text_of("0");
    io_buffer_append(plain, shown.data, shown.length);
    if (whole.length >= 1 && whole.length <= 3 && whole.data[0] != '0')
        take_groups(&text, notation, &numeral, plain);
    io_text places = {0};
    if (text.length > 0 && (text.data[0] == '.' || text.data[0] == ',')) {
        char mark = numeral.decimal_mark = text.data[0];
        text = io_text_after(text, 1);
        places = take_digits(&text);
        io_mark use = meaning(notation, mark);
        if (use == IO_MARK_GROUP || use == IO_MARK_FORBIDDEN || mark == numeral.group_mark ||
            (mark == ',' && (places.length == 0 || (whole.length == 0 && use != IO_MARK_DECIMAL))))
            return none;
        io_buffer_append(plain, ".", places.length > 0);
        io_buffer_append(plain, places.data, places.length);
    }
    bool valid = whole.length + places.length > 0 && take_exponent(&text, plain);
    return valid && text.length == 0 ? numeral : none;
}

io_numeral io_spell_plainly(io_text text, io_notation notation, io_buffer *plain)
{
    static const char *const nans[] = {"nan", "nan(ind)", NULL};
    static const char *const infinities[] = {"inf", "infinity", "\u221e", NULL};
    if (text.length == 0)
        return (io_numeral){IO_NUMERAL_NONE, 0, 0};
    /* What repr gives for a numpy scalar, and so what a list of them is written as. */
    if (text.data[text.length - 1] == ')' &&
        (io_take_prefix(&text, "np.float64(") || io_take_prefix(&text, "np.float32(") ||
         io_take_prefix(&text, "np.int64(")))
        text.length--;
    io_buffer_append(plain, "-", io_take_sign(&text) < 0);
    if (io_text_is_one_of(text, nans) || io_text_is_one_of(text, infinities)) {
        io_buffer_append(plain, io_lower(text.data[0]) == 'n' ? "nan" : "inf", 3);
        return (io_numeral){IO_NUMERAL_SPECIAL, 0, 0};
    }
    io_text rest = text;
    fraction parts;
    if (take_fraction(&rest, &parts) && rest.length == 0)
        return (io_numeral){spell_fraction(parts, plain), 0, 0};
    return spell_decimal(text, notation, plain);
}
