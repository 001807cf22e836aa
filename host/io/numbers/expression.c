/* equation = [name "="] sum ["=" sum]
 * sum      = product {sign product}
 * product  = signed {("*" | "/") signed | power}
 * signed   = {sign} power
 * power    = (number | variable | "i" | "j" | "(" sum ")") [("^" | "**") integer | superscript] */
#include "io/numbers/expression.h"

#include "io/numbers/terms.h"

#include <math.h>

enum {
    MAX_DEPTH = 1000
};

typedef struct scanner {
    io_text rest;
    io_text variable;
    bool met_exponent; /* in a number, as in 2e-3 */
    int depth;
    io_budget budget;
    io_buffer *scratch;
} scanner;

static bool read_sum(scanner *input, io_terms *sum);

static bool fail(scanner *input, const char *cause)
{
    return io_fail(input->budget.error, IO_FAULT_DATA, "%s", cause);
}

static bool take(scanner *input, const char *token)
{
    input->rest = io_trim(input->rest);
    return io_take_prefix(&input->rest, token);
}

static int take_sign(scanner *input)
{
    input->rest = io_trim(input->rest);
    return io_take_sign(&input->rest);
}

/* The length of the Latin or Greek letter that starts `text`, or 0. */
static size_t letter_length(io_text text)
{
    if (text.length == 0)
        return 0;
    unsigned char first = (unsigned char)text.data[0];
    return first == 0xce || first == 0xcf ? io_character_length(text) : io_is_letter(text.data[0]);
}

/* Fortran's D counts as an exponent only after a point: 2d+1 is a polynomial in d. */
static size_t decimal_length(scanner *input)
{
    io_text rest = io_text_after(input->rest, io_count_digits(input->rest));
    bool has_point = io_take_prefix(&rest, ".");
    rest = io_text_after(rest, io_count_digits(rest));
    char marker = io_first_of(rest);
    if (rest.length < input->rest.length && (marker == 'e' || (marker == 'd' && has_point))) {
        io_text exponent = io_text_after(rest, 1);
        io_take_sign(&exponent);
        if (io_take_whole_number(&exponent) >= 0) {
            input->met_exponent = true;
            rest = exponent;
        }
    }
    return input->rest.length - rest.length;
}

/* 0.1(6) or 1.234(5). */
static bool has_bracketed_digits(io_text number, io_text rest)
{
    return io_text_has(number, '.') && io_take_prefix(&rest, "(") &&
           io_take_whole_number(&rest) >= 0 && io_take_prefix(&rest, ")");
}

static bool read_number(scanner *input, io_terms *value)
{
    size_t length = io_mixed_number_length(input->rest);
    io_text text = {input->rest.data, length > 0 ? length : decimal_length(input)};
    if (text.length == 0)
        return fail(input, "a number, a variable or ( is needed");
    if (has_bracketed_digits(text, io_text_after(input->rest, text.length)))
        return fail(input, "digits in brackets after a decimal may repeat, or be an uncertainty or "
                           "a factor; write a fraction such as 1/6, or * for a product");
    io_buffer *plain = input->scratch;
    plain->length = 0;
    if (!io_parse_exact(text, plain, input->budget.error))
        return false;
    double limbs = ((double)io_exponent_size(plain->data) + (double)text.length) / 19;
    if (!io_charge(&input->budget, limbs * sqrt(limbs) / 8))
        return false;
    io_term *term = io_add_term(value, 0, &input->budget);
    if (!term)
        return false;
    io_set_rational(term->real, plain->data);
    input->rest = io_text_after(input->rest, text.length);
    return io_collect_terms(value, &input->budget);
}

static bool read_letter(scanner *input, io_terms *value)
{
    io_text letter = {input->rest.data, letter_length(input->rest)};
    bool is_unit = io_text_equals(letter, "i") || io_text_equals(letter, "j");
    if (!is_unit && input->variable.length == 0)
        input->variable = letter;
    if (!is_unit && (letter.length != input->variable.length ||
                     memcmp(letter.data, input->variable.data, letter.length) != 0))
        return io_fail(input->budget.error, IO_FAULT_DATA,
                       "there are two variables, %s and %s, and a polynomial has one",
                       io_excerpt_of(input->variable).string, io_excerpt_of(letter).string);
    io_term *term = io_add_term(value, !is_unit, &input->budget);
    if (!term)
        return false;
    mpq_set_ui(is_unit ? term->imaginary : term->real, 1, 1);
    input->rest = io_text_after(input->rest, letter.length);
    return true;
}

// NOLINTBEGIN(misc-no-recursion): the grammar nests, no deeper than MAX_DEPTH

static bool read_atom(scanner *input, io_terms *value)
{
    if (!take(input, "("))
        return letter_length(input->rest) > 0 ? read_letter(input, value)
                                              : read_number(input, value);
    if (++input->depth > MAX_DEPTH)
        return fail(input, "the parentheses are nested beyond the limit of 1000");
    bool done = read_sum(input, value) && (take(input, ")") || fail(input, ") is needed"));
    input->depth--;
    return done;
}

static bool read_exponent(scanner *input, io_terms *value)
{
    const char *closing = take(input, "(") ? ")" : take(input, "{") ? "}" : "";
    int sign = take_sign(input);
    long long exponent = io_take_whole_number(&input->rest);
    if (exponent < 0 || io_take_prefix(&input->rest, ".") || !take(input, closing))
        return fail(input, "a power must be a whole number");
    return (sign >= 0 || exponent == 0 || io_invert_terms(value, &input->budget)) &&
           io_raise_terms(value, exponent, &input->budget);
}

static bool read_power(scanner *input, io_terms *value)
{
    bool is_mixed = io_mixed_number_length(io_trim(input->rest)) > 0;
    if (!read_atom(input, value))
        return false;
    long long superscript = io_take_superscript(&input->rest);
    if (superscript < 0 && !take(input, "^") && !take(input, "**") && !take(input, ".^"))
        return true;
    if (is_mixed)
        return fail(input, "a mixed number needs parentheses to be raised to a power");
    return superscript >= 0 ? io_raise_terms(value, superscript, &input->budget)
                            : read_exponent(input, value);
}

static bool read_signed(scanner *input, io_terms *value)
{
    int sign = 1;
    for (int next = take_sign(input); next != 0; next = take_sign(input))
        sign *= next;
    io_terms power = {0};
    bool done = read_power(input, &power) && io_move_terms(value, &power, sign, &input->budget);
    io_free_terms(&power);
    return done;
}

static bool read_product(scanner *input, io_terms *product)
{
    bool done = read_signed(input, product);
    while (done) {
        bool divides = take(input, "/");
        bool multiplies =
            !divides && (take(input, "*") || take(input, ".*") || take(input, "\u00b7") ||
                         take(input, "\u00d7") || take(input, "\u22c5"));
        /* A number never multiplies by standing next to something: x2 is a slip for x^2. */
        bool adjacent = letter_length(input->rest) > 0 ||
                        (input->rest.length > 0 && input->rest.data[0] == '(');
        if (!divides && !multiplies && !adjacent)
            break;
        io_terms factor = {0};
        done = read_signed(input, &factor) &&
               (!divides || io_invert_terms(&factor, &input->budget)) &&
               io_multiply_terms(product, &factor, &input->budget);
        io_free_terms(&factor);
    }
    return done;
}

static bool read_sum(scanner *input, io_terms *sum)
{
    bool done = true;
    for (int sign = 1; done && sign != 0; sign = done ? take_sign(input) : 0) {
        io_terms product = {0};
        done = read_product(input, &product) && io_move_terms(sum, &product, sign, &input->budget);
        io_free_terms(&product);
    }
    return done && io_collect_terms(sum, &input->budget);
}

// NOLINTEND(misc-no-recursion)

/* Passes over "p(x) =", or over "y =" if the rest has a variable and it is not y. */
static void skip_name(scanner *input)
{
    scanner ahead = *input;
    if (letter_length(ahead.rest) != 1)
        return;
    char name = ahead.rest.data[0];
    ahead.rest = io_text_after(ahead.rest, 1);
    bool is_name = false;
    if (take(&ahead, "(")) {
        size_t length = letter_length(ahead.rest);
        is_name = length > 0 && ahead.rest.data[0] != name;
        ahead.rest = io_text_after(ahead.rest, length);
        is_name = is_name && take(&ahead, ")") && take(&ahead, "=");
    } else if (take(&ahead, "=") && !io_text_has(ahead.rest, name)) {
        for (size_t i = 0; i < ahead.rest.length; i++)
            is_name |= letter_length(io_text_after(ahead.rest, i)) > 0 &&
                       !strchr("deij", io_lower(ahead.rest.data[i]));
    }
    if (is_name)
        input->rest = ahead.rest;
}

static bool read_equation(scanner *input, io_terms *terms)
{
    skip_name(input);
    io_terms right = {0};
    bool done = read_sum(input, terms);
    if (done && take(input, "="))
        done = read_sum(input, &right) && io_move_terms(terms, &right, -1, &input->budget) &&
               io_collect_terms(terms, &input->budget);
    io_free_terms(&right);
    if (done && input->rest.length > 0)
        return fail(input, io_is_digit(input->rest.data[0])
                               ? "an operator is needed; a power is written x^2"
                               : "this was not expected");
    if (done && input->met_exponent &&
        (io_text_equals_any_case(input->variable, "e") ||
         io_text_equals_any_case(input->variable, "d")))
        return fail(input, "the variable could be taken for an exponent; call it x");
    return done;
}

static bool locate(io_text text, io_text rest, io_error *error)
{
    size_t position = 1;
    for (const char *at = text.data; at < rest.data; at++)
        position += ((unsigned char)*at & 0xc0) != 0x80;
    if (rest.length == 0)
        return io_locate(error, "at the end of '%s'", io_excerpt_of(text).string);
    return io_locate(error, "at character %zu of '%s'", position, io_excerpt_of(text).string);
}

static bool store_terms(io_parser *parser, const io_terms *terms, io_buffer *elements,
                        io_error *error)
{
    size_t size = io_element_size(parser), bytes = (size_t)(io_terms_degree(terms) + 1) * size;
    char *place = io_buffer_extend(elements, bytes);
    if (!place)
        return io_fail_memory(error);
    memset(place, 0, bytes);
    for (size_t i = 0; i < io_term_count(terms); i++) {
        const io_term *term = io_term_at(terms, i);
        if (!io_store_rational(parser, term->real, term->imaginary,
                               place + (size_t)term->power * size, error))
            return io_locate(error, "the coefficient of power %lld", (long long)term->power);
    }
    return true;
}

bool io_read_expression(io_parser *parser, io_text text, io_buffer *elements, io_error *error)
{
    text = io_trim(text);
    /* Under half a second for a short text, and ample for a long one that is already expanded. */
    io_budget budget = {3e7 + 100 * (double)text.length, error};
    scanner input = {.rest = text, .budget = budget, .scratch = &parser->scratch};
    io_terms terms = {0};
    bool done = read_equation(&input, &terms) ? store_terms(parser, &terms, elements, error)
                                              : locate(text, input.rest, error);
    io_free_terms(&terms);
    return done;
}
