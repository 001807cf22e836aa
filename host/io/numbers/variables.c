#include "io/numbers/variables.h"

#include "io/numbers/numeral.h"

_Static_assert(HORNER_MAX_POWER <= UINT8_MAX && HORNER_MAX_VARIABLES <= sizeof(io_term_key),
               "a key has a byte for each power");

int io_leading_variable(const io_variables *variables, io_text text)
{
    int found = -1;
    for (int v = 0; v < variables->count; v++) {
        io_text rest = text;
        if (io_take_prefix(&rest, variables->names[v]) &&
            (found < 0 || strlen(variables->names[v]) > strlen(variables->names[found])))
            found = v;
    }
    return found;
}

/* Multiplies a term by a factor, whose base must be one of the variables. */
static bool multiply_term(const io_variables *variables, io_factor factor, io_term_key *key)
{
    int variable = io_leading_variable(variables, factor.base);
    if (variable < 0 || !io_text_equals(factor.base, variables->names[variable]) ||
        factor.power < 0 ||
        factor.power > HORNER_MAX_POWER - io_power_in_key(variables, *key, variable))
        return false;
    *key += io_key_of_power(variables, variable, (int)factor.power);
    return true;
}

/* The variables are the call's first arguments, and each has one of its degrees. */
static bool multiply_by_poly(const io_variables *variables, io_poly_call call, io_term_key *key)
{
    bool holds = call.is_raw;
    for (io_text degrees = call.degrees.length > 0 ? call.degrees : io_text_of("1");
         holds && degrees.data;) {
        io_text degree = io_take_until(&degrees, '.');
        io_factor factor = {io_trim(io_take_until(&call.arguments, ',')),
                            io_take_whole_number(&degree)};
        holds = call.arguments.data && multiply_term(variables, factor, key);
    }
    return holds;
}

static bool take_factor(const io_variables *variables, io_text *rest, io_term_key *key)
{
    io_factor factor = {.power = 1};
    io_poly_call call;
    *rest = io_trim(*rest);
    if (io_take_poly_call(rest, &call))
        return multiply_by_poly(variables, call, key);
    if (io_take_power_call(rest, &factor))
        return multiply_term(variables, factor, key);
    int variable = io_leading_variable(variables, *rest);
    if (variable < 0)
        return false;
    factor.base = io_text_of(variables->names[variable]);
    *rest = io_text_after(*rest, factor.base.length);
    io_take_exponent(rest, &factor.power);
    return multiply_term(variables, factor, key);
}

/* Removes the sign, if any, between two factors. False at the end of the product. */
static bool goes_on(io_text *rest)
{
    static const char *const times_signs[] = {"*", ":", "\u00b7", "\u00d7", NULL};
    *rest = io_trim(*rest);
    return io_take_any_prefix(rest, times_signs) || rest->length > 0;
}

bool io_read_term_name(const io_variables *variables, io_text name, io_term_key *key)
{
    *key = 0;
    io_text rest = io_trim(name);
    if (io_names_the_constant(rest))
        return true;
    bool holds = true;
    do {
        io_text inside;
        rest = io_trim(rest);
        if (io_take_identity(&rest, &inside)) {
            do
                holds = take_factor(variables, &inside, key);
            while (holds && goes_on(&inside));
        } else {
            holds = take_factor(variables, &rest, key);
        }
    } while (holds && goes_on(&rest));
    return holds;
}

void io_print_term_name(const io_variables *variables, io_term_key key, io_buffer *out)
{
    const char *separator = "";
    for (int v = 0; v < variables->count; v++) {
        int power = io_power_in_key(variables, key, v);
        if (power == 0)
            continue;
        io_buffer_print(out, "%s%s", separator, variables->names[v]);
        if (power > 1)
            io_buffer_print(out, "^%d", power);
        separator = "*";
    }
    if (key == 0)
        io_buffer_print(out, "1");
}

bool io_names_the_constant(io_text name)
{
    static const char *const names[] = {
        "const",           "const.",     "constant",          "constant term", "intercept",
        "_cons",           "konstante",  "constante",         "costante",      "schnittpunkt",
        "achsenabschnitt", "intercepto", "intercepci\u00f3n", "intercetta",    NULL};
    bool is_bracketed = io_first_of(name) == '(' && io_last_of(name) == ')';
    return io_text_equals(name, "1") ||
           io_text_is_one_of(is_bracketed ? (io_text){name.data + 1, name.length - 2} : name,
                             names);
}

/* Removes 2, -2, (-2) or {2}. */
static int64_t take_signed_power(io_text *text)
{
    const char *closing = io_take_token(text, "(") ? ")" : io_take_token(text, "{") ? "}" : NULL;
    int64_t sign = io_take_sign(text) < 0 ? -1 : 1, size = io_take_whole_number(text);
    return size >= 0 && (!closing || io_take_token(text, closing)) ? sign * size : IO_NO_POWER;
}

bool io_take_exponent(io_text *text, int64_t *power)
{
    io_text rest = *text;
    int64_t sign = io_take_prefix(&rest, "\u207b") ? -1 : 1, size = io_take_superscript(&rest);
    if (size >= 0)
        *power = sign * size;
    else if (sign > 0 && (io_take_token(&rest, "^") || io_take_token(&rest, "**")))
        *power = take_signed_power(&rest);
    else
        return false;
    *text = rest;
    return true;
}

io_factor io_read_raised(io_text text)
{
    for (size_t at = 1; at < text.length; at++) {
        io_text rest = io_text_after(text, at);
        int64_t power = 0;
        bool is_sign = rest.data[0] == '^' || rest.data[0] == '*';
        /* A superscript inside a name is part of the name. */
        if ((is_sign || (unsigned char)rest.data[0] >= 0x80) && io_take_exponent(&rest, &power) &&
            (is_sign || rest.length == 0))
            return (io_factor){io_trim((io_text){text.data, at}),
                               io_trim(rest).length == 0 ? power : IO_NO_POWER};
    }
    return (io_factor){0};
}

/* Removes one of the `openings`, which end in a bracket, and all up to the bracket that closes it.
 */
static bool take_call(io_text *text, const char *const *openings, io_text *inside)
{
    io_text rest = *text;
    if (!io_take_any_prefix(&rest, openings))
        return false;
    for (size_t at = 0, depth = 1; at < rest.length; at++) {
        depth += rest.data[at] == '(';
        depth -= rest.data[at] == ')';
        if (depth == 0) {
            *inside = io_trim((io_text){rest.data, at});
            *text = io_text_after(rest, at + 1);
            return true;
        }
    }
    return false;
}

bool io_take_identity(io_text *text, io_text *inside)
{
    return take_call(text, (const char *const[]){"I(", NULL}, inside);
}

bool io_take_power_call(io_text *text, io_factor *factor)
{
    static const char *const openings[] = {"np.power(", "numpy.power(", "pow(", "power(", NULL};
    io_text rest = *text, inside;
    if (!take_call(&rest, openings, &inside) || !io_text_has(inside, ','))
        return false;
    factor->base = io_trim(io_take_until(&inside, ','));
    factor->power = take_signed_power(&inside);
    factor->power = inside.length == 0 ? factor->power : IO_NO_POWER;
    *text = rest;
    return true;
}

bool io_take_poly_call(io_text *text, io_poly_call *call)
{
    static const char *const openings[] = {"poly(", "stats::poly(", "polym(", NULL};
    *call = (io_poly_call){0};
    if (!take_call(text, openings, &call->arguments))
        return false;
    call->degrees.data = text->data;
    for (; io_is_digit(io_first_of(*text)) || io_first_of(*text) == '.'; call->degrees.length++)
        *text = io_text_after(*text, 1);
    for (io_text rest = call->arguments; rest.data;) {
        io_text argument = io_take_until(&rest, ',');
        call->is_raw |= io_take_token(&argument, "raw") && io_take_token(&argument, "=") &&
                        io_take_token(&argument, "T");
    }
    return true;
}
