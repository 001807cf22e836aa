#include "io/csv/names.h"

#include "io/numbers/numeral.h"

#include <stdint.h>
#include <string.h>

io_text csv_without_unit(io_text text)
{
    char last = io_last_of(text);
    const char *open = last == ')' || last == ']'
                           ? memrchr(text.data, last == ')' ? '(' : '[', text.length)
                           : NULL;
    if (!open || open == text.data || open[-1] == '^' ||
        (open[-1] == '*' && open - text.data > 1 && open[-2] == '*'))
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

static csv_name name_of(csv_name_kind kind, io_text stem, int64_t number)
{
    return (csv_name){.kind = kind, .stem = stem, .number = number};
}

/* Of the kind OTHER, with `text` for its stem, if the factor is no power. */
static csv_name name_of_factor(io_factor factor, io_text text)
{
    return factor.base.data ? name_of(CSV_NAME_POWER, factor.base, factor.power)
                            : name_of(CSV_NAME_OTHER, text, 0);
}

static csv_name read_raised(io_text text)
{
    return name_of_factor(io_read_raised(text), text);
}

bool csv_is_orthogonal_term(io_text name)
{
    io_poly_call call;
    name = io_trim(name);
    return io_take_poly_call(&name, &call) && !call.is_raw;
}

/* x^2, x * x, 1/x or 1/x^2. */
static csv_name read_monomial(io_text text)
{
    bool is_reciprocal = io_take_token(&text, "1") && io_take_token(&text, "/");
    text = io_trim(text);
    if (is_reciprocal && io_first_of(text) == '(' && io_last_of(text) == ')')
        text = (io_text){text.data + 1, text.length - 2};
    csv_name name = read_raised(text);
    if (name.kind == CSV_NAME_OTHER) {
        name = name_of(CSV_NAME_POWER, io_trim(io_take_until(&text, '*')), 1);
        for (; text.data; name.number++)
            if (!io_texts_equal(io_trim(io_take_until(&text, '*')), name.stem))
                return name_of(CSV_NAME_OTHER, name.stem, 0);
    }
    if (is_reciprocal && name.number != CSV_NO_POWER)
        name.number = -name.number;
    return name;
}

/* The ways in which R's and statsmodels' formulas write a power, and 1/T. */
static csv_name read_formula(io_text text)
{
    io_text rest = text, inside = text;
    io_factor factor = {0};
    io_poly_call call;
    if (io_take_poly_call(&rest, &call) && call.is_raw) {
        factor.base = io_trim(io_take_until(&call.arguments, ','));
        factor.power = call.degrees.length > 0 ? io_take_whole_number(&call.degrees) : 1;
        factor.power = call.degrees.length + rest.length == 0 ? factor.power : CSV_NO_POWER;
        return name_of_factor(factor, text);
    }
    if (io_take_power_call(&rest, &factor) && rest.length == 0)
        return name_of_factor(factor, text);
    /* I(mA) is a current. */
    bool is_wrapped =
        io_take_identity(&rest, &inside) && rest.length == 0 && io_text_has_any(inside, "^*/");
    text = is_wrapped ? inside : text;
    io_text start = text;
    bool is_reciprocal = io_take_token(&start, "1") && io_take_token(&start, "/");
    if (!(is_reciprocal || (is_wrapped && io_count_digits(text) == 0)))
        return name_of(CSV_NAME_OTHER, text, 0);
    return read_monomial(is_wrapped ? text : csv_without_unit(text));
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
        return name_of(CSV_NAME_VARIABLE, text, 1);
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

/* Without the marks of LaTeX's $x^2$, or single quotes. */
static io_text without_marks(io_text text)
{
    bool has_marks =
        text.length > 2 && ends_in_one_of(text, "$'") && text.data[0] == text.data[text.length - 1];
    return has_marks ? (io_text){text.data + 1, text.length - 2} : text;
}

csv_name csv_read_name(io_text text)
{
    static const char *const words[] = {"slope", "quadratic", "cubic", "quartic", "quintic"};
    text = io_trim(text);
    csv_name name = text.length <= 100 ? read_formula(text) : name_of(CSV_NAME_OTHER, text, 0);
    name.is_formula = true;
    if (name.kind == CSV_NAME_POWER && csv_is_plain_variable(name.stem))
        return name;
    text = without_marks(csv_without_unit(text));
    if (text.length == 0 || text.length > 100)
        return name_of(CSV_NAME_OTHER, text, 0);
    if (io_names_the_constant(text))
        return name_of(CSV_NAME_CONSTANT, text, 0);
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (io_text_equals_any_case(text, words[i]) ||
            (i == 0 && io_text_equals_any_case(text, "linear")))
            return name_of(CSV_NAME_WORD, io_text_of(words[0]), (int64_t)i + 1);
    name = read_raised(text);
    return name.kind == CSV_NAME_POWER ? name : read_index(text);
}

io_text csv_without_spaced_unit(io_text name)
{
    io_text bare = csv_without_unit(name);
    return bare.length < name.length && name.data[bare.length] != '(' ? bare : name;
}

bool csv_read_product(const io_variables *variables, io_text name, io_term_key *key)
{
    if (io_read_term_name(variables, without_marks(name), key))
        return true;
    /* The brackets of x (y - 1) hold no unit. */
    io_text bare = csv_without_spaced_unit(name), unit = io_trim(io_text_after(name, bare.length));
    return unit.length > 0 && !csv_has_factor(name) && !io_text_has_any(unit, "+-") &&
           io_leading_variable(variables, io_text_after(unit, 1)) < 0 &&
           io_read_term_name(variables, without_marks(bare), key);
}

bool csv_is_plain_variable(io_text stem)
{
    return stem.length > 0 && !io_text_has_any(stem, "()/*+-") && io_count_digits(stem) == 0;
}

/* Whether a name is one of `words`, given in lower case, whatever its spaces and punctuation. */
static bool has_letters_of_one(io_text name, const char *const *words)
{
    char letters[32];
    size_t count = 0;
    for (size_t i = 0; i < name.length && count < sizeof letters; i++)
        if (io_is_letter(name.data[i]) || io_is_digit(name.data[i]))
            letters[count++] = name.data[i];
    return io_text_is_one_of((io_text){letters, count}, words);
}

bool csv_names_a_statistic(io_text name)
{
    static const char *const words[] = {"stderr",
                                        "stderror",
                                        "standarderror",
                                        "se",
                                        "bse",
                                        "sd",
                                        "std",
                                        "stddev",
                                        "sigma",
                                        "error",
                                        "err",
                                        "uncertainty",
                                        "statistic",
                                        "tvalue",
                                        "tvalues",
                                        "tstat",
                                        "zvalue",
                                        "pvalue",
                                        "pvalues",
                                        "pval",
                                        "prt",
                                        "prz",
                                        "pt",
                                        "pz",
                                        "conflow",
                                        "confhigh",
                                        "cilow",
                                        "cihigh",
                                        "cilower",
                                        "ciupper",
                                        "lower95",
                                        "upper95",
                                        "lower950",
                                        "upper950",
                                        "0025",
                                        "0975",
                                        "25",
                                        "975",
                                        "signif",
                                        "stars",
                                        "r2",
                                        "rsquared",
                                        "rsquare",
                                        "adjrsquared",
                                        "adjr2",
                                        "chi2",
                                        "rmse",
                                        "mse",
                                        "aic",
                                        "bic",
                                        "nobs",
                                        "observations",
                                        "standardfehler",
                                        "tstatistik",
                                        "pwert",
                                        NULL};
    return has_letters_of_one(name, words) || io_text_equals_any_case(name, "R\u00b2") ||
           io_text_equals_any_case(name, "\u03c7\u00b2");
}

bool csv_names_an_identifier(io_text name)
{
    static const char *const words[] = {"id",      "sensor",  "sensorid", "probe",   "channel",
                                        "device",  "serial",  "model",    "group",   "species",
                                        "type",    "project", "country",  "company", "station",
                                        "dataset", "curve",   "poly",     "axis",    NULL};
    return has_letters_of_one(name, words);
}

bool csv_is_numbered(io_text text)
{
    return csv_read_name(text).kind >= CSV_NAME_POWER;
}

bool csv_is_series(const io_text *names, size_t count)
{
    bool letters = count > 1, numbered = count > 1, counting = count > 1;
    long long step = 1;
    for (size_t i = 1; i < count; i++) {
        io_text before = names[i - 1], after = names[i];
        letters = letters && before.length == 1 && after.length == 1 &&
                  io_lower(after.data[0]) == io_lower(before.data[0]) + 1;
        csv_name first = csv_read_name(before), second = csv_read_name(after);
        numbered = numbered && first.kind >= CSV_NAME_INDEXED && second.kind == first.kind &&
                   io_texts_equal_any_case(first.stem, second.stem) &&
                   second.number == first.number + 1;
        long long position = io_take_whole_number(&before);
        long long rise = io_take_whole_number(&after) - position;
        step =
            i == 1 && position >= 1900 && rise > 0 ? rise : step; /* years may be several apart */
        counting = counting && position >= 0 && rise == step && before.length + after.length == 0;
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

/* Code points that look like the characters of `plain` in turn, and then round again. A tilde
 * there stands for one that passes for nothing. */
typedef struct lookalike_run {
    uint32_t first, last;
    const char *plain;
} lookalike_run;

#define DIGITS "0123456789"
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

static const lookalike_run runs[] = {
    {0x00a0, 0x00a0, " "}, /* no-break space */
    {0x00ad, 0x00ad, ""},  /* soft hyphen */
    {0x00d7, 0x00d7, "x"}, /* times sign */
    {0x02c6, 0x02c6, "^"},
    {0x0391, 0x03a7, "AB~~EZH~IK~MN~O~P~~TY~X"}, /* Greek capitals */
    {0x0410, 0x0425, "A~B~~E~~~~K~MHO~PCTY~X"},  /* Cyrillic capitals */
    {0x0430, 0x0445, "a~~~~e~~~~k~~~o~pc~y~x"},  /* and small letters */
    {0x0660, 0x0669, DIGITS},                    /* Arabic-Indic */
    {0x06f0, 0x06f9, DIGITS},                    /* Persian */
    {0x0966, 0x096f, DIGITS},                    /* Devanagari */
    {0x2000, 0x200a, " "},                       /* typeset spaces */
    {0x200b, 0x200f, ""},                        /* of no width */
    {0x202a, 0x202e, ""},                        /* directions of writing */
    {0x2060, 0x2069, ""},                        /* joiners, invisible signs */
    {0x2212, 0x2217, "-~~/~*"},                  /* mathematical signs */
    {0x3000, 0x3000, " "},                       /* ideographic space */
    {0xfeff, 0xfeff, ""},                        /* byte-order mark */
    {0x1d400, 0x1d6a3, LETTERS},                 /* bold, italic and so on */
    {0x1d7ce, 0x1d7ff, DIGITS}};

/* The ASCII character for a code point; 0 for one that does not show; or else '~'. */
static char plain_character(uint32_t code)
{
    if (code >= 0xff01 && code <= 0xff5e) /* the full-width copy of ASCII */
        return (char)(code - 0xff01 + '!');
    for (const lookalike_run *run = runs; run < runs + sizeof runs / sizeof *runs; run++)
        if (code >= run->first && code <= run->last)
            return run->plain[run->plain[0] ? (code - run->first) % strlen(run->plain) : 0];
    return '~';
}

csv_plain_name csv_as_it_looks(io_text name)
{
    csv_plain_name result = {{0}};
    for (size_t used = 0; name.length > 0 && used + 4 < sizeof result.string;) {
        uint32_t code = 0;
        size_t length = io_decode_character(name, &code);
        length += length == 0;
        char plain = plain_character(code);
        if (plain == '~') {
            memcpy(result.string + used, name.data, length);
            used += length;
        } else if (plain != '\0') {
            result.string[used++] = plain;
        }
        name = io_text_after(name, length);
    }
    return result;
}
